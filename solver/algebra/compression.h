/* Keeps a long run of vectors as weights on the few that span them. The basis is orthonormal in
 * energy, so that what is dropped is as small in stress as in motion. */
#pragma once

#include "algebra/sparse.h"

typedef struct {
    ChSparse *metric;
    int count;
    GArray *basis, *images; /* double: the vectors, and the metric times them */
} ChCompression;

/* `omega` is about the lowest frequency of interest, and weighs rigid motion. */
ChCompression *ch_compression_new(const ChSparse *stiffness, const ChSparse *mass, double omega);
void ch_compression_free(ChCompression *compression);

/* Returns `count` weights, as it then is. They give `x` within 1e-7 of `largest`, which is first
 * raised to the length of `x`. */
GArray *ch_compression_dup_weights(ChCompression *compression, const double *x, double *largest);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChCompression, ch_compression_free)
