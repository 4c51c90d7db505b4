/* The tables of the result that is shown. Choosing a row shows its step. */
#pragma once

#include "widgets/document.h"

#include <adwaita.h>

#define CH_TYPE_TABLE_VIEW (ch_table_view_get_type())
G_DECLARE_FINAL_TYPE(ChTableView, ch_table_view, CH, TABLE_VIEW, AdwBin)

/* `chooser` is filled with the titles of the tables, and picks among them. */
void ch_table_view_bind(ChTableView *self, ChDocument *document, GtkDropDown *chooser);
