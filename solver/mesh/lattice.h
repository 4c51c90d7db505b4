/* Structured meshes: a line, square or cube of cells, mapped into space. */
#pragma once

#include "model/mesh.h"

typedef struct {
    ChShape shape;
    int divisions[3];   /* as many as the shape has dimensions */
    gboolean closed[3]; /* the last nodes in this direction are the first */
    /* The point for parameters from 0 to 1. It must keep a right-handed frame right-handed. */
    ChVec3 (*map)(ChVec3 parameters, gconstpointer data);
    gconstpointer data;
} ChLattice;

ChMesh *ch_lattice_build(const ChLattice *lattice, GError **error);
