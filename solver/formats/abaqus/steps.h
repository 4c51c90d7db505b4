/* The steps of a deck, and the supports and loads that pass from one to the next. */
#pragma once

#include "formats/abaqus/reader.h"

typedef enum {
    CH_INP_FORCE,     /* on a node, with `part` its freedom */
    CH_INP_MOTION,    /* likewise */
    CH_INP_HEAT,      /* of a node, with its gradients in `more` */
    CH_INP_PRESSURE,  /* on an element, with `part` its side and any direction in `more` */
    CH_INP_TRACTION,  /* likewise */
    CH_INP_LINE,      /* along an element, in the direction `more` */
    CH_INP_GRAVITY,   /* likewise */
    CH_INP_SPIN,      /* the square of its speed, with a point and the axis in `more` */
    CH_INP_GROUND,    /* in the direction `more`; `part` is its power of frequency */
                      /* Those of heat transfer. */
    CH_INP_HELD,      /* the temperature of a node, with `part` its level */
    CH_INP_POWER,     /* into a node, likewise */
    CH_INP_SOURCE,    /* within an element */
    CH_INP_FLUX,      /* into an element, with `part` its side */
    CH_INP_FILM,      /* likewise: the fluid's temperature, with the coefficient in `more` */
    CH_INP_RADIATION, /* likewise, with the emissivity */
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
    gboolean is_perturbation, is_ramped;
    gboolean is_large, is_nonlinear; /* it has NLGEOM; it is general, and has that or can yield */
    double most_factor;              /* of its load, with RIKS */
    const char *kind;                /* of its analysis, once it has one */
    json_t *values;
    double period, start_time;
    json_t *cases; /* the names of its load cases, if it has several */
                   /* Its analysis of heat, if it has one. */
    const char *heat_kind;
    char *heat_name;
    json_t *heat;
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
    gboolean is_moving;  /* the last step ended in motion */
    ChInpStep *path;     /* the nonlinear static one that has led to `base`, or NULL */
    ChInpStep *heat;     /* the last that has found temperatures */
    double constants[2]; /* absolute zero, and that of Stefan and Boltzmann; or NAN */
} ChInpSteps;

#define CH_INP_STEP_CARD(keyword, parameters, read)                                                \
    {                                                                                              \
        keyword, CH_INP_STEPS, CH_INP_STEP, parameters, read                                       \
    }

/* Gives the open step its procedure. */
ChInpStep *ch_inp_begin_step(ChInpReader *reader, const char *kind);

/* What the parameters of a card give each of its loads. `types` are those that OP=NEW removes. */
ChInpLoad ch_inp_open_load(ChInpReader *reader, guint types);

void ch_inp_add_load(ChInpReader *reader, ChInpLoad load);
/* At each node that the first field of the present row names. */
void ch_inp_load_nodes(ChInpReader *reader, ChInpLoad load);
/* Removes those of earlier steps whose types have a bit in `types`. */
void ch_inp_drop_loads(ChInpReader *reader, guint types);
void ch_inp_loads_reset(ChInpLoads *loads);
/* Puts them in the model as part of a load case of the open step. */
void ch_inp_apply_loads(ChInpReader *reader, const ChInpLoads *loads, const char *load_case);

/* The name of the function that a load follows in the open step, or NULL. */
const char *ch_inp_add_time_function(ChInpReader *reader, const ChInpLoad *load);
/* Leaves a load as later steps find it, and returns its amplitude at the end of this one. */
double ch_inp_pass_on(const ChInpStep *step, ChInpLoad *load);

/* From the present row of *STATIC. */
void ch_inp_read_increments(ChInpReader *reader, ChInpStep *step);
/* Ends a nonlinear static step. */
void ch_inp_extend_path(ChInpReader *reader, ChInpStep *step);
/* Fails unless the last case alone gives the shape that the steps so far have left. */
void ch_inp_check_path(ChInpReader *reader);

/* From the present row of *BOUNDARY. */
void ch_inp_hold_temperatures(ChInpReader *reader, ChInpLoad load);
void ch_inp_end_heat(ChInpReader *reader, ChInpStep *step);
/* Those of the last heat transfer, unless *TEMPERATURE has replaced them. */
void ch_inp_add_computed_temperatures(ChInpReader *reader, const char *load_case);

/* Sums of these tell sets of freedoms apart. */
static inline guint64 ch_inp_mix_freedom(int node, int freedom)
{
    guint64 mixed = (8 * (guint64)node + (guint64)freedom) * 0x9e3779b97f4a7c15U;
    return mixed ^ mixed >> 29;
}

/* Adds the supports, and returns [from, until] under the name of each. */
json_t *ch_inp_add_supports(ChInpReader *reader);

static inline gboolean ch_inp_step_is(const ChInpStep *step, const char *kinds)
{
    return step->kind && ch_words_find(kinds, step->kind) >= 0;
}
