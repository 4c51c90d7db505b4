/* The steps of a deck, and the supports and loads that pass from one to the next. */
#pragma once

#include "formats/abaqus/reader.h"

typedef enum {
    CH_INP_FORCE,    /* on a node, with `part` its freedom */
    CH_INP_MOTION,   /* likewise */
    CH_INP_HEAT,     /* of a node, with its gradients in `more` */
    CH_INP_PRESSURE, /* on an element, with `part` its side and any direction in `more` */
    CH_INP_TRACTION, /* likewise */
    CH_INP_LINE,     /* along an element, in the direction `more` */
    CH_INP_GRAVITY,  /* likewise */
    CH_INP_SPIN,     /* the square of its speed, with a point and the axis in `more` */
    CH_INP_GROUND,   /* in the direction `more`; `part` is its power of frequency */
} ChInpLoadType;

/* One that has the type, id, part and group of another adds to it in the same step, and replaces
 * it in a later one. */
typedef struct ChInpLoad {
    ChInpLoadType type;
    int id, part;
    int group; /* its load case: 2 is the imaginary part of a harmonic load */
    double value;
    ChVec3 more[2];
    const ChInpCurve *curve;
    int step;
    gboolean is_gone;
    struct ChInpLoad *beside; /* the one of its step that it adds to */
    ChPlace place;
} ChInpLoad;

typedef struct {
    GPtrArray *all; /* ChInpLoad */
    GHashTable *latest;
} ChInpLoads;

typedef struct {
    char *name;
    int number;
    ChPlace place;
    gboolean is_perturbation, is_ramped, is_nonlinear;
    const char *kind; /* of its analysis, once it has one */
    json_t *values;
    double period, start_time;
    json_t *cases; /* the names of its load cases, if it has several */
} ChInpStep;

/* It acts from step `from` (0: the start) up to but not in step `until`. */
typedef struct {
    const ChInpSet *set; /* NULL for a single node */
    int node;
    guint freedoms;
    int from, until;
    ChPlace place;
} ChInpBoundary;

typedef struct ChInpSteps {
    GPtrArray *all; /* ChInpStep */
    ChInpStep *open;
    GArray *boundaries; /* ChInpBoundary */
    /* Those that pass from step to step; those of a perturbation; those of one load case. */
    ChInpLoads lasting, passing, of_case;
    ChInpLoads *loads;        /* which of them takes new ones */
    char *case_name;          /* while one is open */
    guint64 case_supports[2]; /* sums that tell whether load cases hold the same freedoms */
    GArray *velocities;       /* ChInpLoad: initial ones */
    GHashTable *densities;    /* group → the name of its function, in a random response */

    const char *base; /* the load case of the last general step */
    double time;
    int modes; /* of the last *FREQUENCY */
    const char *modal_preload;
    json_t *modal_damping;
    gboolean is_moving; /* the last step ended in motion */
} ChInpSteps;

void ch_inp_add_load(ChInpReader *reader, ChInpLoad load);
/* Removes those of earlier steps whose types have a bit in `types`. */
void ch_inp_drop_loads(ChInpReader *reader, guint types);
void ch_inp_loads_reset(ChInpLoads *loads);
/* Puts them in the model as part of a load case of the open step. */
void ch_inp_apply_loads(ChInpReader *reader, const ChInpLoads *loads, const char *load_case);

/* Adds the supports, and returns [from, until] under the name of each. */
json_t *ch_inp_add_supports(ChInpReader *reader);

static inline gboolean ch_inp_step_is(const ChInpStep *step, const char *kinds)
{
    return step->kind && ch_words_find(kinds, step->kind) >= 0;
}
