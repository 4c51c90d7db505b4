/* The edits that keep a model ready to solve while it is built. */
#pragma once

#include "model/edit.h"

/* For a model that has just gained elements in `part`: gives those without a section the usual
 * one for their shape, with a set and a material if need be, and removes the sections and sets of
 * parts that have been used up. */
void ch_ready_add_edits(const ChModel *model, const char *part, ChEdits *edits);
