/* What is out of balance in one stance, and the tangent of that. */
#pragma once

#include "analysis/nonlinear/inertia.h"

typedef struct {
    const ChPace *pace; /* NULL in statics */
    /* The change along which `rates` are wanted: of the factors, and of what is prescribed. Either
     * may be NULL. */
    const double *factor_rates;
    const ChWrench *shift;
    gboolean
        slack; /* cables and membranes get a little tension in the tangent, to start from rest */
} ChTrial;

/* At the nodes, in global axes. */
typedef struct {
    ChWrench *forces; /* of the elements and the ties, less the loads */
    ChWrench *inertia, *rates, *loads;
    ChWrench *grounded;          /* what springs to the ground put on the nodes */
    ChWrench *diagonal, *masses; /* of the tangent, and of the mass */
    double *gaps, *gap_rates;    /* of the ties */
    double scale;                /* the largest single force */
    double strain, plastic_strain;
    int broken;            /* a piece that has no answer, or −1 */
    gboolean conservative; /* the symmetric part of the tangent tells whether it is stable */
} ChImbalance;

ChImbalance *ch_imbalance_new(const ChMechanics *mechanics);
void ch_imbalance_free(ChImbalance *imbalance);

/* Fills it and the tangent, and what `now` remembers. FALSE if a piece is broken. */
gboolean ch_imbalance_find(const ChMechanics *mechanics, const ChStance *start, ChStance *now,
                           const ChTrial *trial, ChImbalance *imbalance);

/* The stiffness that the loads and the ties have in a stance. It need not be symmetric. */
void ch_mechanics_stiffen(const ChMechanics *mechanics, const ChStance *stance, ChMatrixSink *sink,
                          gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChImbalance, ch_imbalance_free)
