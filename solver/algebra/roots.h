/* The roots s and vectors q of (M s² + D s + K) q = 0, for small dense matrices. */
#pragma once

#include "base/complexes.h"

#include <glib.h>
#include <math.h>

typedef struct {
    int size, count;
    double complex *values;   /* [count] */
    double complex *vectors;  /* [count × size], with qᴴ M q = 1 */
    double complex *weighted; /* [count × size] M q */
    gboolean divergent;       /* there is also a real root above zero */
} ChRoots;

/* By columns. */
typedef struct {
    int size;
    const double *mass, *damping;
    const double complex *stiffness;
    /* Skew. The vectors of a repeated root are chosen to make −i times it diagonal and ascending.
     */
    const double *splitter;
    /* About the size of the lowest root. Those a thousand times smaller count as rigid motion. */
    double scale;
} ChDenseQuadratic;

ChRoots *ch_roots_new(int size, int count);

/* One of each pair that oscillates, by ascending |s|. M may be singular. */
ChRoots *ch_roots_find(const ChDenseQuadratic *problem);
void ch_roots_free(ChRoots *roots);

void ch_roots_copy_one(ChRoots *to, int to_index, const ChRoots *from, int from_index);

/* From 0 to 1: the modal assurance criterion, weighted by mass and by nearness of |s|. */
double ch_roots_likeness(const ChRoots *a, int i, const ChRoots *b, int j);

static inline const double complex *ch_roots_vector(const ChRoots *roots, int index)
{
    return roots->vectors + (gsize)index * roots->size;
}

static inline double ch_root_hertz(double complex s)
{
    return cimag(s) / (2 * G_PI);
}

static inline double ch_root_damping_ratio(double complex s)
{
    return fabs(creal(s)) < 1e-10 * cabs(s) ? 0 : -creal(s) / cabs(s);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChRoots, ch_roots_free)
