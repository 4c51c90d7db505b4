/* Operations on the small symmetric matrices of elements, which are `n` by `n` and stored whole. */
#pragma once

#include "elements/quadrature.h"
#include "elements/state.h"

/* A += factor b bᵀ, in the lower triangle only; finish with ch_dense_mirror(). */
void ch_dense_add_square(double *restrict a, int n, double factor, const double *restrict b);

/* Likewise A += factor Bᵀ D B, for a D of `m` by `m`, up to 8, with no negative eigenvalue. The
 * rows of B lie `stride` apart. */
void ch_dense_add_form(double *a, int n, double factor, const double *d, int m, const double *b,
                       int stride);

/* Writes Tᵀ A T, which is `columns` square, for a T of `n` rows. A need not be symmetric. */
void ch_dense_transform(const double *a, int n, const double *t, int columns, double *out);

/* Copies the lower triangle to the upper. */
void ch_dense_mirror(double *a, int n);

/* Eliminates the freedoms from `kept` on, using the lower triangle of `a`, and writes what is left
 * to `condensed`, which is `kept` by `kept`. Freedoms with no stiffness are passed over. */
void ch_dense_condense(double *a, int n, int kept, double *condensed);

/* With `a` as that leaves it: condenses a load in place, and returns the energy that the eliminated
 * freedoms release. */
double ch_dense_condense_load(const double *a, int n, int kept, double *f);

/* `u` holds the kept displacements, and then that load, which becomes the other displacements. */
void ch_dense_expand(const double *a, int n, int kept, double *u);

static inline double ch_dense_dot(const double *a, const double *b, int n)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Adds factor u vᵀ to the 3 × 3 block that begins at `row`, `column`. */
void ch_dense_add_dyad(double *a, int n, int row, int column, double factor, ChVec3 u, ChVec3 v);

/* Adds `value` to the diagonal of such a block. */
void ch_dense_add_identity(double *a, int n, int row, int column, double value);

/* ∫ N Nᵀ, `nodes` by `nodes`, from the measure (weight included) at each point of a table. Scaled,
 * its diagonal keeps the total: Hinton, Rock and Zienkiewicz, Earthquake Eng. Struct. Dyn. 4 (1976)
 * 245. That also stands in for the sums of its rows, where one of those is not positive. */
void ch_dense_integrate_products(const ChTabulation *table, const double *measures, int nodes,
                                 ChLumping lumping, double *products);

/* A += factor u vᵀ. */
void ch_dense_add_outer(double *a, int n, double factor, const double *u, const double *v);

/* Adds to the block on the diagonal at `first` how a steady force on the end of a rigid arm resists
 * its turning. */
void ch_dense_add_swing(double *k, int n, int first, ChVec3 arm, ChVec3 force);

/* Adds the stiffness across a taut string between two nodes of three freedoms. */
void ch_dense_add_string(double *k, ChVec3 chord, double tension);
