/* What an analysis yields, alike for every kind: steps with fields, tables and charts.
 * Nothing here is changed once it is shared. */
#pragma once

#include "model/model.h"
#include "results/chart.h"
#include "results/table.h"

/* The field that moves the mesh: ux, uy, uz, and rx, ry, rz if it has six components. */
#define CH_DISPLACEMENT "displacement"

/* Through a basis, these two have the displacement's components. */
#define CH_VELOCITY "velocity"
#define CH_ACCELERATION "acceleration"

typedef enum {
    CH_AT_NODES,
    CH_AT_ELEMENTS,
    CH_AT_POINTS, /* of stress */
    CH_AT_SUPPORTS,
    CH_AT_WHOLE,
    CH_LOCATION_COUNT,
} ChLocation;

typedef struct {
    const char *name; /* interned */
    int count, components;
    double *real;      /* [count × components] */
    double *imaginary; /* likewise, or NULL */
    ChLocation location;
    int first; /* of those sites: it covers `count` from there on */
} ChResultField;

/* Elements of one section share a point of stress at a node, unless they fold there. A line has
 * points of its own, evenly spaced. */
typedef struct {
    GArray *starts;   /* int, one more than there are elements: into `members` */
    GArray *members;  /* int: the point of each node, or station, of an element */
    GArray *nodes;    /* int: the node nearest to each point */
    GArray *supports; /* int: the nodes that have a reaction */
} ChSites;

/* How the rows of a step's weights, or groups of them, make one value. */
typedef enum {
    CH_MIX_PLAIN,   /* there is one */
    CH_MIX_COMPLEX, /* there are two: the real and the imaginary part */
    CH_MIX_SRSS,
    CH_MIX_ABSOLUTE,
    CH_MIX_THIRTY, /* the largest, and 30 % of the others */
    CH_MIX_COUNT,
} ChMix;

/* A row has weights for the displacement, with all that follows from it; for the velocity; and for
 * the acceleration. */
enum {
    CH_ORDERS = 3
};

typedef struct {
    double value;      /* its frequency, time or load level; or NAN */
    char *remark;      /* "rigid", or NULL */
    GPtrArray *fields; /* ChResultField */
    char *title;       /* in place of "Mode 3", or NULL */
    /* In place of fields: [groups × rows × CH_ORDERS × shapes] of the result's basis. */
    double *weights;
    int rows, groups;
    ChMix within, across;
} ChStep;

/* How the steps of a result move. */
typedef enum {
    CH_MOTION_CYCLE,
    CH_MOTION_LOADING, /* from rest to the step */
    CH_MOTION_TIME,    /* one after another */
    CH_MOTION_NONE,    /* their fields are sizes, without sign or phase */
    CH_MOTION_COUNT,
} ChMotionKind;

typedef struct {
    char *name;            /* of the analysis */
    const char *type;      /* interned, like the next two: the key of its kind */
    const char *step_name; /* "Mode" */
    const char *step_unit; /* "Hz" */
    gboolean normalised;   /* the size of the fields means nothing */
    GPtrArray *steps;      /* ChStep */
    GPtrArray *tables;     /* ChTable */
    GPtrArray *charts;     /* ChChart */
    json_t *summary;       /* an object: the figures that `--json` prints */
    ChMotionKind motion;
    /* Interned: "Time" if the steps that have a value lie along such an axis; else "". Where there
     * is no motion, those are roots of spectral densities. */
    const char *abscissa;
    GPtrArray *basis; /* ChStep: the shapes that weights multiply */
    ChSites sites;
    GPtrArray *matrices; /* ChResultField, with a site for each row: those of a reduced model */
} ChResult;

typedef struct {
    ChModel *model;     /* that made them */
    GPtrArray *results; /* ChResult, one for each analysis that was run */
    ChMessages *messages;
} ChResults;

/* At the nodes, and filled with zeros. */
ChResultField *ch_result_field_new(const char *name, int count, int components,
                                   gboolean is_complex);
ChResultField *ch_result_field_ref(const ChResultField *field);
void ch_result_field_unref(ChResultField *field);

ChResult *ch_result_new(const char *name, const char *type, const char *step_name,
                        const char *step_unit);
/* A result that shares the fields of its steps, and its sites, and has nothing else. */
ChResult *ch_result_dup_steps(const ChResult *result);
ChResult *ch_result_ref(const ChResult *result);
void ch_result_unref(ChResult *result);
ChStep *ch_result_add_step(ChResult *result, double value, const char *remark);

ChStep *ch_result_add_shape(ChResult *result, double value);

/* Its weights are zero. */
ChStep *ch_result_add_mix(ChResult *result, double value, ChMix within, int rows, int groups);

static inline const ChStep *ch_result_step(const ChResult *result, int step)
{
    return result->steps->pdata[step];
}

/* `row` counts through all groups. */
static inline double *ch_step_weights(const ChResult *result, const ChStep *step, int row,
                                      int order)
{
    return step->weights + ((gsize)row * CH_ORDERS + order) * result->basis->len;
}

/* A field that the step or shape itself holds, or NULL. */
const ChResultField *ch_step_get_field(const ChStep *step, const char *name);

/* Takes `values`, by rows. */
void ch_result_add_matrix(ChResult *result, const char *name, int rows, int columns,
                          double *values);

/* NULL if there is none. */
const ChResultField *ch_result_find_matrix(const ChResult *result, const char *name);
const ChTable *ch_result_find_table(const ChResult *result, const char *key);

/* In the summary of a result that was found step by step: whether it reached its end. */
#define CH_FINISHED "finished"
/* Likewise, whether it is to be drawn at its true size, with finite rotations. */
#define CH_LARGE_DISPLACEMENTS "large_displacements"
/* The abscissa of a static path. */
#define CH_LOAD_FACTOR "Load factor"

static inline gboolean ch_result_ended_early(const ChResult *result)
{
    return json_is_false(json_object_get(result->summary, CH_FINISHED));
}

/* The list in a summary of the ids of masters or sensors, which are drawn. */
#define CH_MARKED_NODES "marked_nodes"
void ch_result_mark_node(ChResult *result, int id);

/* The cell of its first chart that pairs a step with another, or NULL. */
const ChChartCell *ch_result_find_pair(const ChResult *result, int step);

/* Where to begin looking: past rigid modes, at the greatest steady response, or where a path ends.
 */
int ch_result_find_first_step(const ChResult *result);

int ch_result_count_sites(const ChResult *result, const ChMesh *mesh, ChLocation location);

/* The node at or nearest to a site, and an element that has it; −1 for none. */
void ch_result_locate(const ChResult *result, const ChMesh *mesh, ChLocation location, int site,
                      int *node, int *element);

/* "Mode 3 · 619.7 Hz" */
char *ch_result_dup_step_label(const ChResult *result, int step);

ChResults *ch_results_new(const ChModel *model);
ChResults *ch_results_ref(const ChResults *results);
void ch_results_unref(ChResults *results);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChResultField, ch_result_field_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChResult, ch_result_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChResults, ch_results_unref)
