/* Turns the stances of a nonlinear analysis into the steps of its result. */
#pragma once

#include "analysis/nonlinear/newton.h"
#include "analysis/stresses.h"

typedef struct ChRecord ChRecord;

struct ChRecord {
    ChNewton *newton;
    ChResult *result; /* with steps, and nothing else */
    ChStressSites *sites;
    GArray *rows; /* double: what the table of steps needs of each */
    gint64 shown;
    /* Adds the charts and figures of its kind to a result with those steps; or NULL. */
    void (*describe)(const ChRecord *record, ChResult *result);
    gpointer data;
};

ChRecord *ch_record_new(ChNewton *newton, gboolean in_time);
void ch_record_free(ChRecord *record);

/* Of the stance that was accepted last. It may send a preview, and fails if memory is short. */
gboolean ch_record_add(ChRecord *record, double value, const char *remark, GError **error);

/* With its steps so far, which ended with `failure` unless that is NULL. If nothing but the start
 * was reached, that failure is the error. */
ChResult *ch_record_dup_result(const ChRecord *record, const GError *failure, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChRecord, ch_record_free)
