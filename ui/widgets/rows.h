/* A list model of rows that hold nothing: their position is all that a view needs. */
#pragma once

#include <gio/gio.h>

#define CH_TYPE_ROWS (ch_rows_get_type())
G_DECLARE_FINAL_TYPE(ChRows, ch_rows, CH, ROWS, GObject)

ChRows *ch_rows_new(void);

/* Every row is then new, and is bound again. */
void ch_rows_reset(ChRows *self, guint count);
