/* What an analysis yields, alike for every kind: steps with fields on the nodes, tables and charts.
 * Nothing here is changed once it is shared. */
#pragma once

#include "model/model.h"
#include "results/chart.h"
#include "results/table.h"

/* The field that moves the mesh: ux, uy, uz, and rx, ry, rz if it has six components. */
#define CH_DISPLACEMENT "displacement"

typedef struct {
    const char *name; /* interned */
    int count;        /* of nodes, in the order of the mesh */
    int components;
    double *real;      /* [count × components] */
    double *imaginary; /* likewise, or NULL */
} ChNodalField;

typedef struct {
    double value;      /* its frequency, time or load level */
    char *remark;      /* "rigid", or NULL */
    GPtrArray *fields; /* ChNodalField */
    char *title;       /* in place of "Mode 3", or NULL */
} ChStep;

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
} ChResult;

typedef struct {
    ChModel *model;     /* that made them */
    GPtrArray *results; /* ChResult, one for each analysis that was run */
    ChMessages *messages;
} ChResults;

/* Filled with zeros. */
ChNodalField *ch_nodal_field_new(const char *name, int count, int components, gboolean is_complex);
ChNodalField *ch_nodal_field_ref(const ChNodalField *field);
void ch_nodal_field_unref(ChNodalField *field);

ChResult *ch_result_new(const char *name, const char *type, const char *step_name,
                        const char *step_unit);
ChResult *ch_result_ref(const ChResult *result);
void ch_result_unref(ChResult *result);
ChStep *ch_result_add_step(ChResult *result, double value, const char *remark);

/* NULL if the step has no such field. */
ChNodalField *ch_result_dup_field(const ChResult *result, int step, const char *name);

/* "Mode 3 · 619.7 Hz" */
char *ch_result_dup_step_label(const ChResult *result, int step);

ChResults *ch_results_new(const ChModel *model);
ChResults *ch_results_ref(const ChResults *results);
void ch_results_unref(ChResults *results);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChNodalField, ch_nodal_field_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChResult, ch_result_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChResults, ch_results_unref)
