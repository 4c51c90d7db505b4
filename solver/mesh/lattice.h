/* Structured meshes: a line, square or cube of cells, mapped into space. */
#pragma once

#include "model/mesh.h"

typedef struct {
    ChShape shape;
    int divisions[3];   /* as many as the shape has dimensions */
    gboolean closed[3]; /* the last nodes in this direction are the first */
    /* The point for parameters from 0 to 1. Solids come out the right way out whatever it does. */
    ChVec3 (*map)(ChVec3 parameters, gconstpointer data);
    gconstpointer data;
    double grading[3];       /* the last cell over the first; 0 counts as 1 */
    const char *sides[3][2]; /* names for the nodes at the ends of each direction, or NULL */
    /* With 1, only the half where x ≥ y is meshed; with 2, the sixth where also y ≥ z. The shape
     * must be able to fill it, and those directions must be divided alike. */
    int cuts;
    const char *cut_sides[2];
} ChLattice;

ChMesh *ch_lattice_build(const ChLattice *lattice, GError **error);

/* The parameter at the end of `steps` of a graded direction, with `per_cell` in each cell. */
double ch_lattice_parameter(int steps, int per_cell, int cells, double grading);

/* Fails if that many elements are past the limit. */
gboolean ch_lattice_check_count(double count, GError **error);

/* Turns every inverted solid the right way out. */
void ch_mesh_orient_solids(ChMesh *mesh);

/* Takes a mesh, and returns it with the nodes that lie in one place made one. */
ChMesh *ch_mesh_weld(ChMesh *mesh);
