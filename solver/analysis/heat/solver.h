/* Balances the heat of a model at one time, by Newton's method. */
#pragma once

#include "analysis/analysis.h"
#include "analysis/heat/boundary.h"

typedef struct {
    const ChItem *analysis;
    const ChRunOptions *options;
    ChNetwork *network;
    ChBoundary *boundary;
    double *temperatures, *rates; /* [equations] */
    ChHeatState state;
    GArray *iterations; /* ChChartPoint, of the whole run */
    int step;           /* of the result, for those points */
    ChTangent *tangent;
    double factored_pace; /* that of the tangent's factor; NAN while that is not worth keeping */
} ChHeatSolver;

/* For the "case" of an analysis, at its "initial" temperature. */
ChHeatSolver *ch_heat_solver_new(const ChItem *analysis, const ChStructure *structure,
                                 gboolean in_time, const ChRunOptions *options,
                                 ChMessages *messages, GError **error);
void ch_heat_solver_free(ChHeatSolver *solver);

/* Fills the state, where the rates are `pace` times the temperatures less `past`. That is NULL, and
 * the time NAN, if it is steady. */
void ch_heat_solver_evaluate(ChHeatSolver *solver, double time, double pace, const double *past);

/* Likewise, until it balances. If it does not converge it returns FALSE with no error. */
gboolean ch_heat_solver_search(ChHeatSolver *solver, double time, double pace, const double *past,
                               GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChHeatSolver, ch_heat_solver_free)
