/* Solves a document's model on a worker thread, showing results as soon as there are any. */
#pragma once

#include "widgets/document.h"

/* It fails into the document's run messages. */
void ch_solving_start(ChDocument *document);
gboolean ch_solving_is_running(ChDocument *document);
