/* What one window shows: a model with its history, its results, and what is selected. Panels never
 * talk to each other; each changes the document and follows its "changed" signal. */
#pragma once

#include "formats/format.h"
#include "model/history.h"
#include "model/set.h"
#include "results/probe.h"
#include "scene/inspection.h"
#include "widgets/job.h"

/* The argument of "changed". */
typedef enum {
    CH_CHANGE_OPENED = 1 << 0, /* another model altogether */
    CH_CHANGE_MODEL = 1 << 1,
    CH_CHANGE_FILE = 1 << 2,
    CH_CHANGE_INSPECTION = 1 << 3,
    CH_CHANGE_RESULTS = 1 << 4,
    CH_CHANGE_STEP = 1 << 5, /* or whether results are shown */
    CH_CHANGE_SELECTION = 1 << 6,
    CH_CHANGE_MESSAGES = 1 << 7,
    CH_CHANGE_SITE = 1 << 8, /* or the quantity that is charted there */
    CH_CHANGE_DISPLAY = 1 << 9,
    CH_CHANGE_ALL = (1 << 10) - 1,
    CH_CHANGE_EDITED = 1 << 10, /* by the user just now, and not by undo */
    CH_CHANGE_CAMERA = 1 << 11, /* to that of the selected view */
} ChChange;

typedef enum {
    CH_SPAN_STEP,
    CH_SPAN_PEAK,
    CH_SPAN_WHEN
} ChSpanOfSteps;

typedef struct {
    const ChModel *model; /* NULL before anything is opened */
    char *path;           /* that it came from or was saved to, or NULL */
    char *name;           /* to show */
    gboolean native;      /* saving may write to `path` */
    gboolean modified;
    ChInspection *inspection; /* may lag behind the model for a moment */

    ChResults *results; /* or NULL */
    ChInspection *results_inspection;
    gboolean provisional; /* they are still being checked */
    gboolean showing_results;
    int result, step;
    int partner;                /* the step that is to move beside that one, or −1 */
    double partner_phase;       /* by which it leads */
    const ChQuantity *quantity; /* that the user chose for the contours, or NULL */
    ChSpanOfSteps span;         /* an envelope, in place of the step */
    ChProbe probe;              /* that the user chose */
    int site, site_node; /* that is charted: the probe's, or else that of the peak; or −1 */

    ChCategory category; /* of the selected item */
    char *selected;      /* its name */
    ChMembers *picked;   /* in the mesh of `inspection`; lit in place of the item, or NULL */

    gboolean picked_elements; /* they were picked as elements, and not as nodes */
    ChItem *display;
    ChLook look; /* follows from that, and from what is hidden */

    ChMessages *file_messages, *run_messages;
} ChState;

#define CH_TYPE_DOCUMENT (ch_document_get_type())
G_DECLARE_FINAL_TYPE(ChDocument, ch_document, CH, DOCUMENT, GObject)

ChDocument *ch_document_new(void);
const ChState *ch_document_state(ChDocument *self);
ChJobs *ch_document_jobs(ChDocument *self);

/* Calls `follow(panel, changes)` now with everything, and after each change while `panel` lives. */
void ch_document_follow(ChDocument *self, gpointer panel,
                        void (*follow)(gpointer panel, ChChange changes));

/* `path` may be NULL for a model that has no file yet. */
void ch_document_load(ChDocument *self, const ChContents *contents, const ChInspection *inspection,
                      const char *path, const char *name, gboolean unsaved);
void ch_document_mark_saved(ChDocument *self, const ChModel *model, const char *path);

/* One step of undo. With `amend` it joins the last step, if that too set the same item. */
gboolean ch_document_edit(ChDocument *self, const ChEdit *edits, int count, gboolean amend,
                          GError **error);
/* These join the last step, whatever it was, and leave the selection alone. The second gives a
 * part's new elements their usual sections. */
gboolean ch_document_complete(ChDocument *self, const ChEdit *edits, int count, GError **error);
void ch_document_make_ready(ChDocument *self, const char *part);

const ChHistory *ch_document_history(ChDocument *self);
gboolean ch_document_can_move(ChDocument *self, int steps);
void ch_document_move(ChDocument *self, int steps);

/* New results are shown from their first step that is not rigid. */
void ch_document_set_results(ChDocument *self, const ChResults *results,
                             const ChInspection *inspection, gboolean provisional);
void ch_document_set_run_messages(ChDocument *self, const ChMessages *messages);
void ch_document_show_step(ChDocument *self, int result, int step);
/* The two steps of a cell of the present result. */
void ch_document_show_cell(ChDocument *self, const ChChartCell *cell);
void ch_document_show_quantity(ChDocument *self, const ChQuantity *quantity, ChSpanOfSteps span);
void ch_document_probe(ChDocument *self, ChProbe probe);
void ch_document_show_model(ChDocument *self);

/* A view that is selected is also shown. */
void ch_document_select(ChDocument *self, ChCategory category, const char *name);

/* Takes `members`, which may be NULL. */
void ch_document_pick(ChDocument *self, ChMembers *members, gboolean as_elements);

/* `hidden` has a byte for each element, or is NULL. */
void ch_document_hide(ChDocument *self, GBytes *hidden);

/* Changes the display. */
gboolean ch_document_adjust(ChDocument *self, const json_t *values, GError **error);

static inline const ChView *ch_state_view(const ChState *state)
{
    return state->display->data;
}

/* NULL if there is none. */
const ChItem *ch_state_item(const ChState *state);
const ChResult *ch_state_result(const ChState *state);

static inline gboolean ch_state_shows_step(const ChState *state)
{
    return state->showing_results && ch_state_result(state) &&
           state->step < (int)ch_state_result(state)->steps->len;
}

/* The chosen one if the step has it, and else the displacement. */
const ChQuantity *ch_state_quantity(const ChState *state);

static inline gboolean ch_state_is_stale(const ChState *state)
{
    return state->results && !ch_model_same_but_views(state->results->model, state->model);
}
