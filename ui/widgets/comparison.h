/* A second view beside the first, with the same camera. It keeps what was shown when it opened,
 * even through another solve. */
#pragma once

#include "widgets/canvas.h"
#include "widgets/document.h"

#define CH_TYPE_COMPARISON (ch_comparison_get_type())
G_DECLARE_FINAL_TYPE(ChComparison, ch_comparison, CH, COMPARISON, AdwBin)

/* Adds the action "compare". It must be bound after whatever fills the scene of `canvas`. */
void ch_comparison_bind(ChComparison *self, ChDocument *document, ChCanvas *canvas,
                        GActionMap *actions);

/* NULL while it is closed. */
const ChScene *ch_comparison_scene(ChComparison *self);
