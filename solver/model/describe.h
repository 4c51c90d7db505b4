/* Turns a selection into a set that will still mean the same after the mesh changes. */
#pragma once

#include "model/edit.h"
#include "model/set.h"

/* Returns the name of a set of these nodes, or elements. Unless the model has one, edits that add
 * it go to `edits`: as a part or its sides if it can be, else by ids where those are the user's
 * own, else as a box, else by places. */
char *ch_describe_members(const ChModel *model, const ChMembers *members, gboolean of_elements,
                          ChEdits *edits);
