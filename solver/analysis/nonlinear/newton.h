/* Newton's method, from the last stance that was in balance to the next. */
#pragma once

#include "analysis/nonlinear/balance.h"

typedef struct {
    const ChMechanics *mechanics;
    ChStance *start, *now;
    ChImbalance *imbalance;
    GArray *iterations;            /* ChChartPoint, of the whole run */
    int step;                      /* of the result, for those points */
    int rounds;                    /* that the last search took */
    double scale;                  /* the largest force of any stance in balance */
    double strain, plastic_strain; /* likewise */
    int loose;                     /* an equation that nothing resisted, or −1 */
    char *trouble;                 /* why the last search failed */
} ChNewton;

/* With it the loads vary too, so that all corrections stay at right angles to the prediction. */
typedef struct {
    const double *factor_rates;
    const ChWrench *shift, *prediction;
    double level; /* the search adds to it */
} ChArc;

ChNewton *ch_newton_new(const ChMechanics *mechanics);
void ch_newton_free(ChNewton *newton);

/* Brings `now` into balance, after first moving what is prescribed by `shift`. That, `pace` and
 * `arc` may be NULL. If it does not converge it returns FALSE with no error. */
gboolean ch_newton_search(ChNewton *newton, const ChWrench *shift, const ChPace *pace, ChArc *arc,
                          GError **error);

/* Solves the factorised tangent for the reverse of these forces and gaps, which may be NULL.
 * `multipliers` likewise. */
ChWrench *ch_newton_dup_solution(const ChMechanics *mechanics, const ChWrench *forces,
                                 const double *gaps, double *multipliers);

/* Moves `now`, with its velocity and acceleration if there is a pace. */
void ch_newton_move(ChNewton *newton, const ChPace *pace, double share, const ChWrench *motion);

void ch_newton_accept(ChNewton *newton);

/* Warns of what the stances so far make doubtful. */
void ch_newton_comment(const ChNewton *newton);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChNewton, ch_newton_free)
