/* Puts reduced parts into a structure, wherever their meshes have been moved, turned or copied. */
#pragma once

#include "analysis/structure.h"
#include "results/result.h"

/* An array of the copies. */
GArray *ch_inserts_new(void);

/* Gives the section its elements, and attaches its matrices for each copy. */
void ch_inserts_add(ChStructure *structure, const ChItem *section, ChMessages *findings);

/* Once all is attached: nothing may be joined, held or loaded where a part has no freedoms. */
void ch_inserts_check(const ChStructure *structure, ChMessages *findings);

/* Fills in the motion of those nodes from that of the masters. */
void ch_inserts_recover(const GArray *inserts, ChResultField *field);
