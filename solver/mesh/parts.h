/* The kinds of part: generators of meshes, and the mesh that is given node by node. */
#pragma once

#include "model/model.h"

extern const ChKind *const CH_PART_KINDS[];

/* A part of the kind "mesh" that shares `mesh`. */
ChItem *ch_part_new_of_mesh(const char *name, const ChMesh *mesh);

/* The build operation of parts that hold their mesh. */
ChMesh *ch_part_build_given(const ChItem *part, const ChModel *model, GError **error);

/* The extension of a STEP, IGES or BREP file, in lower case; NULL for any other. */
const char *ch_cad_extension(const char *path);
