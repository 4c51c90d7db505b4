/* A beam's cross-section, drawn to scale beside its properties. */
#pragma once

#include "model/model.h"

#include <gtk/gtk.h>

#define CH_TYPE_PROFILE_VIEW (ch_profile_view_get_type())
G_DECLARE_FINAL_TYPE(ChProfileView, ch_profile_view, CH, PROFILE_VIEW, GtkBox)

/* It hides itself for an item that is not a beam's section. */
void ch_profile_view_show(ChProfileView *self, const ChModel *model, const ChItem *item);
