/* The part of the model check that looks at how well a mesh is made. */
#pragma once

#include "analysis/structure.h"

/* Poor shapes, repeated elements, unmerged seams, free edges, opposed normals and loose nodes. */
void ch_check_mesh(const ChStructure *structure, ChMessages *findings);
