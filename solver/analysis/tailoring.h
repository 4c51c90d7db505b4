/* Gives single elements types of their own, where their section differs from one to the next. */
#pragma once

#include "analysis/structure.h"

/* For the diameters of shafts, the joints of beams, and tables of values by node. */
void ch_tailor_types(ChStructure *structure, ChMessages *findings);

/* A type whose material is as this heating leaves it. Free it with g_free(). */
ChElementType *ch_tailor_dup_heated_type(const ChElementType *type, const ChHeating *heating);

/* The same structure under the temperatures of a load case, which is all loads if NULL. It is the
 * structure itself if they change no material. */
ChStructure *ch_tailor_dup_heated(const ChStructure *structure, const char *load_case,
                                  GError **error);
