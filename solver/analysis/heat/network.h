/* The temperatures of a structure as equations, with the heat that flows between them and is
 * stored. */
#pragma once

#include "algebra/tangent.h"
#include "analysis/structure.h"
#include "elements/conduction.h"

typedef struct {
    const ChStructure *structure;
    int count;
    int *first; /* [node_count + 1] the equation of each node's lowest level; it may have none */
    int most_levels;
    gboolean varies;                    /* some material does, with temperature */
    ChTriplets *conductance, *capacity; /* of the materials that do not, whole */
    GHashTable *tables;                 /* ChTabulation by shape */
} ChNetwork;

/* One layer of one element. */
typedef struct {
    int count; /* of its functions */
    int equations[CH_MOST_NODES];
    const ChMaterial *material;
    ChConductor conductor;
} ChHeatCell;

/* It fails where a material has no conductivity, or `in_time` cannot store heat. */
ChNetwork *ch_network_new(const ChStructure *structure, gboolean in_time, ChMessages *messages,
                          GError **error);
void ch_network_free(ChNetwork *network);

/* 0 for an element that does not conduct. */
int ch_network_count_layers(const ChNetwork *network, int element);
ChHeatCell ch_network_cell(const ChNetwork *network, int element, int layer);
int ch_network_fill(const ChNetwork *network, const ChHeatCell *cell, int layer,
                    ChHeatPoint *points);

static inline int ch_network_count_levels(const ChNetwork *network, int node)
{
    return network->first[node + 1] - network->first[node];
}

/* The state in which heat is to balance. */
typedef struct {
    const double *temperatures, *rates; /* the second is NULL if it is steady */
    double pace;                        /* what a degree adds to its rate */
    const int *free;                    /* each equation, or −1 where it is prescribed */
    double *flows;                      /* what leaves each */
    double stored, scale;               /* all that is stored, and the largest single flow */
    ChTangent *tangent;
} ChHeatState;

/* Adds to its flows, and to its tangent unless that is NULL. */
void ch_network_add(const ChNetwork *network, ChHeatState *state);

/* What multiplies a property at a temperature, by one column of a table; and the slope of that. */
double ch_heat_factor(const GArray *rows, int width, int column, double temperature, double *slope);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChNetwork, ch_network_free)
