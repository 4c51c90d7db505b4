/* The kinds of load, as forces and moments at the nodes. */
#pragma once

#include "analysis/structure.h"

/* A force and a moment in global axes. */
typedef struct {
    ChVec3 force, moment;
} ChWrench;

typedef struct {
    ChKind kind;
    /* Adds to each node's wrench. `nodes` are those of its set; NULL for a kind without one. Is
     * itself NULL for a kind that acts only at speed. */
    gboolean (*add)(gconstpointer data, const ChStructure *structure, const GArray *nodes,
                    ChWrench *nodal, GError **error);
} ChLoadKind;

extern const ChKind *const CH_LOAD_KINDS[];

/* One for each node. */
ChWrench *ch_load_dup_nodal(const ChItem *load, const ChStructure *structure, GError **error);

/* About the origin, with what is only rounding error made zero. */
ChWrench ch_load_resultant(const ChWrench *nodal, const ChMesh *mesh);
