/* Follows the static path of a structure as its loads go from one set of factors to another. */
#pragma once

#include "analysis/nonlinear/newton.h"

typedef struct {
    int steps;         /* the fewest from one set to the other */
    gboolean by_arc;   /* the loads may fall again on the way */
    int most_steps;    /* by arc */
    double most_shift; /* it ends once a node has moved so far; NAN for no limit */
    /* Told of each stance in balance, and how far along it is; or NULL. */
    gboolean (*reached)(gpointer data, double level, GError **error);
    gpointer data;
} ChPath;

/* From the stance `start` of `newton`, which it leaves at the last one that was in balance. */
gboolean ch_path_follow(ChNewton *newton, const double *factors, const ChPath *path,
                        GError **error);

/* The same, to a load case, for an analysis that only starts from there. */
gboolean ch_path_reach(ChNewton *newton, const char *load_case, GError **error);
