/* The picture of a function, beside its form. */
#pragma once

#include "model/item.h"

#include <adwaita.h>

#define CH_TYPE_FUNCTION_VIEW (ch_function_view_get_type())
G_DECLARE_FINAL_TYPE(ChFunctionView, ch_function_view, CH, FUNCTION_VIEW, GtkBox)

/* It hides for an item of another category. */
void ch_function_view_show(ChFunctionView *self, const ChItem *item);
