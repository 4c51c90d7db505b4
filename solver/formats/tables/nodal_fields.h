/* The fields of a step, brought to the nodes for other programs. */
#pragma once

#include "formats/format.h"

typedef struct {
    const char *name;
    const char *const *components;
    int width;
    double
        *parts[2]; /* [nodes × width]: the real, and the imaginary or NULL; NAN where it has none */
} ChNodalField;

/* ChNodalField. A node with several points of stress gets their mean. */
GArray *ch_nodal_fields_new(const ChResult *result, int step, const ChMesh *mesh);

/* Fails unless there are results; else names the fields of theirs that are left out. */
gboolean ch_nodal_fields_check(const ChContents *contents, const char *path, GError **error);
