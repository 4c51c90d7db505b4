/* The button that chooses what the colours show, and which puts the document's step into the view.
 */
#pragma once

#include "widgets/canvas.h"
#include "widgets/document.h"

#define CH_TYPE_CONTOURS (ch_contours_get_type())
G_DECLARE_FINAL_TYPE(ChContours, ch_contours, CH, CONTOURS, AdwBin)

/* Adds its actions to `actions`. */
void ch_contours_bind(ChContours *self, ChDocument *document, ChCanvas *canvas,
                      GActionMap *actions);

/* The document must be showing a step. */
void ch_contours_show(ChContours *self);

/* Lets a click in the view choose the place that is charted. */
void ch_contours_start_probing(ChContours *self);
