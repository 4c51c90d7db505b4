/* One state of a structure: how it has moved, and what loads it. */
#pragma once

#include "analysis/equations.h"
#include "analysis/load.h"

/* It owns its members. */
typedef struct {
    ChResultField *displacement;
    ChResultField *acceleration; /* or NULL */
    ChLoading *loading;          /* or NULL */
} ChCondition;

void ch_condition_clear(ChCondition *condition);

/* A vector of the equations that swings with this ω². */
ChCondition ch_condition_of_mode(const ChEquations *equations, const double *vector,
                                 double eigenvalue);

/* An array of ChCondition that clears them. */
GArray *ch_conditions_new(void);

/* The values of a field at a piece's freedoms; zeros if it is NULL. */
void ch_piece_gather(const ChPiece *piece, const ChResultField *field, double *values);

/* `index` is that of the piece, or −1 for a spring of the supports. */
ChElementState ch_condition_of_piece(const ChCondition *condition, const ChPiece *piece, int index);

/* K u + M a less the loads of its heating, for a piece with these matrices; `m` may be NULL without
 * an acceleration. Returns its strain energy. */
double ch_condition_resist(const ChCondition *condition, const ChPiece *piece, int index,
                           const double *k, const double *m, double *forces);

/* The stiffness that comes of its stress, and of the model's loads, each times its factor, turning
 * with the structure; and if `deflected`, of its new shape. The values are in `pattern`. */
double *ch_condition_dup_stiffening(const ChCondition *condition, const double *factors,
                                    const ChEquations *equations, const ChSparse *pattern,
                                    gboolean deflected);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ChCondition, ch_condition_clear)
