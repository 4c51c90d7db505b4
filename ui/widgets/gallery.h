/* Every mode or case of a result as a small picture, drawn in the background while it is seen. */
#pragma once

#include "widgets/canvas.h"
#include "widgets/document.h"

#define CH_TYPE_GALLERY (ch_gallery_get_type())
G_DECLARE_FINAL_TYPE(ChGallery, ch_gallery, CH, GALLERY, AdwBin)

/* The pictures have the direction of view that `canvas` had when they were drawn. It hides itself
 * for a result whose steps lie along an axis. */
void ch_gallery_bind(ChGallery *self, ChDocument *document, ChCanvas *canvas);
