/* The scalars that can be drawn as contours and charted, each derived from fields. */
#pragma once

#include "base/complexes.h"
#include "results/result.h"

/* The other fields of a result. docs/files.md gives their components. */
#define CH_STRESS "stress"
#define CH_SHELL_STRESS "shell_stress"
#define CH_SHELL_RESULTANTS "shell_resultants"
#define CH_BEAM_FORCES "beam_forces"
#define CH_BEAM_STRESS "beam_stress"
#define CH_REACTION "reaction"
#define CH_TOTAL_REACTION "total_reaction"
#define CH_STRAIN_ENERGY "strain_energy"
#define CH_PLASTIC_STRAIN "plastic_strain"
#define CH_TEMPERATURE_FIELD "temperature"
#define CH_LAYER_TEMPERATURES "layer_temperatures"
#define CH_HEAT_FLUX "heat_flux"
/* Those of σ₁, σ₂, τ₁₂, τ₁₃ and τ₂₃, with two components for each ply. */
extern const char *const CH_PLY_FIELDS[];

/* Makes one number of several components. */
typedef struct {
    int count;
    double (*value)(const double *v);
    double (*bound)(const double *v); /* a seminorm that its size never exceeds */
    gboolean quadratic;               /* it is the root of a quadratic form */
    gboolean needs_signs;             /* it means nothing for components that are only sizes */
} ChReducer;

typedef struct {
    const char *field;
    int first;
    const ChReducer *reducer; /* NULL for one component */
    int layers;               /* of runs of components to take the largest of, or CH_ALL_LAYERS */
} ChSource;

enum {
    CH_MOST_SOURCES = 3,
    CH_ALL_LAYERS = -1
};

typedef struct {
    const char *key, *label;
    const char *group; /* the heading under which it is offered, or NULL */
    ChDimension dimension;
    gboolean is_signed;
    ChSource sources[CH_MOST_SOURCES]; /* at one location, each for other sites */
} ChQuantity;

/* Ends with a NULL key. The first is the displacement, and a vector's components follow it. */
extern const ChQuantity CH_QUANTITIES[];

const ChQuantity *ch_quantity_find(const char *key);

static inline int ch_source_width(const ChSource *source)
{
    return source->reducer ? source->reducer->count * MAX(source->layers, 1) : 1;
}

/* With as many layers as a field of so many components has. */
static inline ChSource ch_source_fit(const ChSource *source, int components)
{
    ChSource fitted = *source;
    fitted.layers =
        source->layers == CH_ALL_LAYERS ? components / source->reducer->count : source->layers;
    return fitted;
}

/* Whether it is the length of a vector. */
gboolean ch_quantity_is_length(const ChQuantity *quantity);

/* A single component is complex. Anything else is real: the value of largest size in a cycle.
 * `imaginary` may be NULL. Both begin at the source's first component. */
double complex ch_source_evaluate(const ChSource *source, const double *real,
                                  const double *imaginary);
