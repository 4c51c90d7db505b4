/* The selected item: its name, what it is for, and its form. */
#pragma once

#include "widgets/document.h"

#include <adwaita.h>

#define CH_TYPE_INSPECTOR (ch_inspector_get_type())
G_DECLARE_FINAL_TYPE(ChInspector, ch_inspector, CH, INSPECTOR, AdwBin)

void ch_inspector_bind(ChInspector *self, ChDocument *document);

/* Applies what is still being typed. FALSE if any value is marked as bad. */
gboolean ch_inspector_settle(ChInspector *self);
