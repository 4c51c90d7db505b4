/* Brings the internal freedoms of an element to rest under any law, and condenses them. */
#pragma once

#include "elements/deformation.h"
#include "elements/quadrature.h"

enum {
    CH_MOST_INTERNAL = 24,
    CH_MOST_STRAINS = 8
};

typedef struct {
    int count, width;                   /* of points, and of the strains at each */
    int size, kept;                     /* with and without the internal freedoms */
    int stride;                         /* from one row to the next */
    const double *rows[CH_MOST_POINTS]; /* the rates of the strains */
    double measures[CH_MOST_POINTS];
    double strains[CH_MOST_POINTS][CH_MOST_STRAINS]; /* while the internal freedoms are zero */
    /* A stiffness besides, in its lower triangle, and the displacements that it feels; or NULL. */
    const double *springs, *u;
    /* Writes the stresses, and their rates as a square of `width`. */
    void (*law)(gpointer data, int point, const double *strain, double *stress, double *rates);
    gpointer data;
    double stresses[CH_MOST_POINTS][CH_MOST_STRAINS];
} ChSettling;

/* The internal freedoms are the first that it remembers. It fills the forces and any tangent of
 * `reply`, and adds those freedoms' share to the strains. FALSE if they do not come to rest. */
gboolean ch_settle(ChSettling *settling, const ChDeformation *deformation, ChReply *reply);

/* Values that are carried to the nodes can overshoot, so this scales the deviator of a stress down
 * to a von Mises stress of `most`. A `sheet` has all of it scaled. */
void ch_stress_limit(double *stress, double most, gboolean sheet);
