/* The loads of heat on the equations of a network. */
#pragma once

#include "analysis/heat/loads.h"
#include "analysis/heat/network.h"

typedef struct {
    ChHeatApplication *application;
    double factor;
    const ChItem *function, *coefficient_function; /* either may be NULL */
    double *powers;                                /* [equations] */
    GArray *films;   /* the points of its sides that convect or radiate */
    double entering; /* all that it gave, when the boundary was last added */
} ChHeatLoad;

typedef struct {
    const ChNetwork *network;
    double absolute_zero, stefan_boltzmann;
    GArray *loads;                  /* ChHeatLoad */
    int *free;                      /* [equations] itself, or −1 if it is prescribed */
    int *holders;                   /* [equations] the index of the load that prescribes it */
    double *held;                   /* [equations] at its function's 1 */
    double radiating, most_ambient; /* the area times the emissivity; the hottest surroundings */
} ChBoundary;

/* Of the heat loads among the model's, each times its factor. It takes "absolute_zero" and
 * "stefan_boltzmann" from the analysis. */
ChBoundary *ch_boundary_new(const ChNetwork *network, const ChItem *analysis, const double *factors,
                            GError **error);
void ch_boundary_free(ChBoundary *boundary);

/* In these, a `time` of NAN leaves out the functions. */
void ch_boundary_prescribe(const ChBoundary *boundary, double time, double *temperatures);

/* After the network's. It sets what each load gives, from the flows at what is prescribed too. */
void ch_boundary_add(ChBoundary *boundary, double time, ChHeatState *state);

/* Replaces those for which a load gives a first temperature. */
void ch_boundary_start(const ChBoundary *boundary, double *temperatures);

/* A node whose steady temperature nothing settles, or −1. */
int ch_boundary_find_adrift(const ChBoundary *boundary);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChBoundary, ch_boundary_free)
