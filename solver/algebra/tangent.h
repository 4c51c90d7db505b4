/* The matrix of a step of Newton's method: filled again and again, indefinite, and perhaps not
 * symmetric. MUMPS factorises it, and keeps its ordering while the entries keep their places. */
#pragma once

#include "algebra/triplets.h"

typedef struct ChTangent ChTangent;

ChTangent *ch_tangent_new(int size);
void ch_tangent_free(ChTangent *tangent);
void ch_tangent_clear(ChTangent *tangent);

/* These pass over an equation below 0. The first adds to an entry and to its mirror image. */
void ch_tangent_add_pair(ChTangent *tangent, int row, int column, double value);

/* The equation is scaled as if its diagonal were at least this, which suits one that constraints
 * hold. */
void ch_tangent_raise_scale(ChTangent *tangent, int equation, double diagonal);

/* A square matrix by rows, over these equations, of which some may be the same. */
void ch_tangent_add_block(ChTangent *tangent, const int *equations, int count, const double *matrix,
                          gboolean is_symmetric);

/* FALSE if an entry is not finite, or with an error if memory runs out. An equation that depends
 * on others is held at zero. */
gboolean ch_tangent_factorise(ChTangent *tangent, GError **error);
void ch_tangent_solve(ChTangent *tangent, double *x);

/* In these two, the equations from `count` on are constraints on those before. */
/* One of the others that was held so, though it has entries; or −1. */
int ch_tangent_find_loose(const ChTangent *tangent, int count);
/* The negative eigenvalues of the symmetric part under those constraints; −1 on failure. */
int ch_tangent_count_negative(ChTangent *tangent, int count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChTangent, ch_tangent_free)
