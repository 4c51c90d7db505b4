/* Has Gmsh mesh a document's parts in the background whenever an edit calls for it. */
#pragma once

#include "widgets/document.h"

/* Starts on the first part that needs it. It fails into the document's run messages. */
void ch_meshing_start(ChDocument *document);
gboolean ch_meshing_is_running(ChDocument *document);
