/* The loads of heat, and what each comes to on nodes, elements and their sides. */
#pragma once

#include "analysis/load.h"

/* What one side of an element meets. */
typedef struct {
    int element, side;
    double flux;                     /* inward */
    ChVec3 direction;                /* in which that travels; zero for square on */
    double coefficient, ambient;     /* of convection */
    double emissivity, surroundings; /* of radiation */
    const GArray *by_temperature;    /* rows of what multiplies the coefficient; or NULL */
} ChExposure;

/* The temperatures at a node count from 1 at the bottom of a shell. */
enum {
    CH_ALL_LEVELS = 0,
    CH_TOP_LEVEL = -1
};

typedef struct {
    int index, level; /* of a node, or of an element */
    double value;
} ChHeatValue;

struct ChHeatApplication {
    const ChItem *load;
    const ChStructure *structure;
    GArray *nodes;     /* of its set, or all */
    GArray *exposures; /* ChExposure */
    /* ChHeatValue: prescribed and first temperatures, and heat at nodes and in units of volume. */
    GArray *held, *initial, *powers, *sources;
};

/* For a load that has `heat`. */
ChHeatApplication *ch_heat_application_new(const ChItem *load, const ChStructure *structure,
                                           GError **error);
void ch_heat_application_free(ChHeatApplication *application);

extern const ChLoadKind CH_HEAT_LOADS[8];

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChHeatApplication, ch_heat_application_free)
