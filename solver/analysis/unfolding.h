/* What the analyses share that find one step after another: they show what they have so far, and
 * keep it if they cannot go on. */
#pragma once

#include "analysis/analysis.h"

/* Whether it is time for a preview. `last` starts at 0. */
gboolean ch_unfolding_is_due(const ChRunOptions *options, gint64 *last);

/* Marks a result as finished, or if there is a `failure` says where and why it ended. */
void ch_unfolding_conclude(ChResult *result, const ChItem *analysis, const GError *failure,
                           ChMessages *messages);

/* The chart of what was out of balance at each iteration, in ChChartPoint, for a result of so many
 * steps. */
ChChart *ch_unfolding_new_convergence(const GArray *iterations, int steps);
