#include "widgets/document.h"

#include "analysis/ready.h"

struct _ChDocument {
    GObject parent;
    ChState state;
    ChHistory *history;
    ChModel *saved; /* the model that is on disk */
    gboolean amendable;
    ChJobs *jobs;
};

G_DEFINE_FINAL_TYPE(ChDocument, ch_document, G_TYPE_OBJECT)

static void announce(ChDocument *self, ChChange changes)
{
    g_signal_emit_by_name(self, "changed", changes);
}

static void inspect(ChDocument *self);

typedef struct {
    ChModel *model;
    ChLook look;
    ChInspection *earlier;
} Request;

static void free_request(gpointer data)
{
    Request *request = data;
    ch_model_unref(request->model);
    ch_inspection_unref(request->earlier);
    g_clear_pointer(&request->look.hidden, g_bytes_unref);
    g_free(request);
}

static gpointer inspect_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    Request *request = input;
    return ch_inspection_new_after(request->earlier, request->model, &request->look);
}

static void replace_inspection(ChInspection **slot, ChInspection *inspection)
{
    ch_inspection_unref(*slot);
    *slot = ch_inspection_ref(inspection);
}

static void inspected(gpointer owner, gpointer input, gpointer inspection, const GError *error)
{
    ChDocument *self = owner;
    ChState *state = &self->state;
    const ChModel *model = ch_inspection_model(inspection);
    gboolean of_results = state->results && state->results->model == model;
    if (of_results)
        replace_inspection(&state->results_inspection, inspection);
    if (!of_results || model == state->model) {
        if (model->mesh != ch_inspection_model(state->inspection)->mesh)
            g_clear_pointer(&state->picked, ch_members_free);
        replace_inspection(&state->inspection, inspection);
    }
    inspect(self);
    announce(self, CH_CHANGE_INSPECTION | CH_CHANGE_MESSAGES | (of_results ? CH_CHANGE_STEP : 0));
}

static const ChJobKind INSPECTING = {NULL, inspect_in_thread, free_request,
                                     (GDestroyNotify)ch_inspection_unref, inspected};

static gboolean is_current(const ChInspection *inspection, const ChModel *model, ChLook look)
{
    return ch_inspection_model(inspection) == model && inspection->checked &&
           ch_look_equal(inspection->surface->look, look);
}

/* One at a time: edits that come meanwhile are caught up with when it ends. */
static void inspect(ChDocument *self)
{
    const ChState *state = &self->state;
    gboolean model_waits = !is_current(state->inspection, state->model, state->look);
    gboolean results_wait = state->results && !is_current(state->results_inspection,
                                                          state->results->model, state->look);
    const ChModel *model = results_wait && (state->showing_results || !model_waits)
                               ? state->results->model
                           : model_waits ? state->model
                                         : NULL;
    if (!model || ch_jobs_running(self->jobs, &INSPECTING))
        return;
    Request request = {
        ch_model_ref(model), ch_look_copy(state->look),
        ch_inspection_ref(model == state->model ? state->inspection : state->results_inspection)};
    ch_jobs_start(self->jobs, &INSPECTING, self, g_memdup2(&request, sizeof request));
}

static void clear_results(ChState *state)
{
    g_clear_pointer(&state->results, ch_results_unref);
    g_clear_pointer(&state->results_inspection, ch_inspection_unref);
    state->provisional = state->showing_results = FALSE;
}

static void clear(ChDocument *self)
{
    ChState *state = &self->state;
    ch_jobs_cancel(self->jobs, NULL);
    clear_results(state);
    g_clear_pointer(&self->history, ch_history_free);
    g_clear_pointer(&self->saved, ch_model_unref);
    g_clear_pointer(&state->inspection, ch_inspection_unref);
    g_clear_pointer(&state->picked, ch_members_free);
    g_clear_pointer(&state->file_messages, g_ptr_array_unref);
    g_clear_pointer(&state->run_messages, g_ptr_array_unref);
    g_clear_pointer(&state->look.hidden, g_bytes_unref);
    g_clear_pointer(&state->display, ch_item_unref);
    g_free(state->path);
    g_free(state->name);
    g_free(state->selected);
    *state = (ChState){0};
}

static void adopt_results(ChState *state, const ChResults *results, const ChInspection *inspection)
{
    ChInspection *kept = ch_inspection_ref(inspection);
    clear_results(state);
    state->results = ch_results_ref(results);
    state->results_inspection = kept;
}

static void find_site(ChState *state)
{
    const ChResult *result = ch_state_result(state);
    state->site = state->site_node = -1;
    if (!result || !*result->abscissa || result->steps->len == 0)
        return;
    const ChQuantity *quantity = ch_state_quantity(state);
    const ChResultField *layout = ch_quantity_get_layout(quantity, result, 0);
    int element = -1;
    state->site = ch_probe_choose_site(state->probe, quantity, result, state->results->model->mesh);
    if (layout && state->site >= 0)
        ch_result_locate(result, state->results->model->mesh, layout->location, state->site,
                         &state->site_node, &element);
}

static void find_partner(ChState *state)
{
    const ChChartCell *pair =
        ch_state_result(state) ? ch_result_find_pair(ch_state_result(state), state->step) : NULL;
    state->partner = pair ? pair->steps[pair->steps[0] == state->step] : -1;
    state->partner_phase = 0;
}

/* Whoever has edited an analysis, or was looking at it, wants to see that one. */
static void show_first_step(ChState *state, const char *wanted)
{
    state->result = 0;
    for (guint i = 0; i < state->results->results->len; i++)
        if (g_strcmp0(((const ChResult *)state->results->results->pdata[i])->name, wanted) == 0)
            state->result = (int)i;
    const ChResult *result = ch_state_result(state);
    state->showing_results = result != NULL;
    state->step = result ? ch_result_find_first_step(result) : 0;
    state->span = CH_SPAN_STEP;
    find_partner(state);
    if (result && state->quantity == CH_QUANTITIES)
        state->quantity = ch_result_choose_quantity(result, state->step);
}

void ch_document_load(ChDocument *self, const ChContents *contents, const ChInspection *inspection,
                      const char *path, const char *name, gboolean unsaved)
{

    clear(self);
    ChState *state = &self->state;
    self->history = ch_history_new(contents->model);
    self->saved = unsaved ? NULL : ch_model_ref(contents->model);
    self->amendable = FALSE;
    *state =
        (ChState){.model = contents->model,
                  .path = g_strdup(path),
                  .name = g_strdup(name),
                  .native = path && contents->format == &CH_FORMAT_NATIVE,
                  .modified = unsaved,
                  .display = ch_display_new(NULL),
                  .quantity = CH_QUANTITIES,
                  .partner = -1,
                  .probe = CH_NO_PROBE,
                  .inspection = ch_inspection_ref(inspection),
                  .selected = g_strdup(ch_model_item(contents->model, CH_SETTINGS, 0)->name),
                  .file_messages = contents->messages ? g_ptr_array_ref(contents->messages) : NULL};
    if (contents->results) {
        adopt_results(state, contents->results, inspection);
        show_first_step(state, NULL);
        find_site(state);
        state->run_messages = g_ptr_array_ref(contents->results->messages);
    }
    inspect(self);
    announce(self, CH_CHANGE_ALL);
}

void ch_document_mark_saved(ChDocument *self, const ChModel *model, const char *path)
{
    ChState *state = &self->state;
    g_clear_pointer(&self->saved, ch_model_unref);
    self->saved = ch_model_ref(model);
    g_free(state->path);
    g_free(state->name);
    state->path = g_strdup(path);
    state->name = g_filename_display_basename(path);
    state->native = TRUE;
    state->modified = state->model != self->saved;
    announce(self, CH_CHANGE_FILE);
}

static void set_selected(ChState *state, ChCategory category, const char *name)
{
    char *copy = g_strdup(name);
    g_free(state->selected);
    state->category = category;
    state->selected = copy;
}

/* Takes `display`. */
static void set_display(ChDocument *self, ChItem *display)
{
    ch_item_unref(self->state.display);
    self->state.display = display;
    self->state.look = ch_look_of(display->data, self->state.look.hidden);
    inspect(self);
}

/* Returns what has changed: nothing, unless the selected item is a view. */
static ChChange show_selected_view(ChDocument *self)
{
    ChState *state = &self->state;
    const ChItem *item = ch_state_item(state);
    if (!item || state->category != CH_VIEWS)
        return 0;
    const ChView *view = item->data;
    int before = state->result;
    if (view->field && *view->field)
        state->quantity = ch_quantity_find(view->field);
    for (int i = 0; state->results && i < (int)state->results->results->len; i++) {
        const ChResult *result = state->results->results->pdata[i];
        if (g_strcmp0(result->name, view->analysis) != 0)
            continue;
        state->step = view->step > 0 && view->step <= (int)result->steps->len ? view->step - 1
                      : i == state->result                                    ? state->step
                                           : ch_result_find_first_step(result);
        state->result = i;
        state->showing_results = TRUE;
        state->span = CH_SPAN_STEP;
    }
    find_site(state);
    find_partner(state);
    set_display(self, ch_display_new(item));
    return CH_CHANGE_DISPLAY | CH_CHANGE_CAMERA | CH_CHANGE_STEP | CH_CHANGE_SITE |
           (state->result != before ? CH_CHANGE_RESULTS : 0);
}

static void follow_history(ChDocument *self, ChChange more)
{
    ChState *state = &self->state;
    state->model = ch_history_model(self->history);
    state->modified = state->model != self->saved;
    if (!ch_state_item(state))
        set_selected(state, CH_SETTINGS, ch_model_item(state->model, CH_SETTINGS, 0)->name);
    /* A change of the structure is to be seen; one of an analysis has nothing to show. */
    state->showing_results &= state->category == CH_ANALYSES || !ch_state_is_stale(state);
    if (!state->results || state->run_messages != state->results->messages)
        g_clear_pointer(&state->run_messages, g_ptr_array_unref);
    if (state->look.hidden &&
        g_bytes_get_size(state->look.hidden) != (gsize)state->model->mesh->element_count)
        g_clear_pointer(&state->look.hidden, g_bytes_unref);
    more |= show_selected_view(self);
    inspect(self);
    announce(self, more | CH_CHANGE_MODEL | CH_CHANGE_FILE | CH_CHANGE_SELECTION | CH_CHANGE_STEP |
                       CH_CHANGE_MESSAGES);
}

gboolean ch_document_edit(ChDocument *self, const ChEdit *edits, int count, gboolean amend,
                          GError **error)
{
    /* The edits may borrow from the model that amending drops. */
    g_autoptr(ChModel) before = ch_model_ref(self->state.model);
    if (!ch_history_apply(self->history, edits, count, amend && self->amendable, error))
        return FALSE;
    const ChEdit *last = &edits[count - 1];
    self->amendable = last->verb == CH_EDIT_SET;
    if (last->verb != CH_EDIT_REMOVE)
        set_selected(&self->state, last->category,
                     last->verb == CH_EDIT_RENAME ? last->word : last->name);
    follow_history(self, CH_CHANGE_EDITED);
    return TRUE;
}

gboolean ch_document_complete(ChDocument *self, const ChEdit *edits, int count, GError **error)
{
    g_autoptr(ChModel) before = ch_model_ref(self->state.model);
    if (!ch_history_apply(self->history, edits, count, TRUE, error))
        return FALSE;
    follow_history(self, 0);
    return TRUE;
}

void ch_document_make_ready(ChDocument *self, const char *part)
{
    g_autoptr(ChEdits) edits = ch_edits_new();
    ch_ready_add_edits(self->state.model, part, edits);
    if (edits->len > 0)
        ch_document_complete(self, ch_edits_get(edits), (int)edits->len, NULL);
}

const ChHistory *ch_document_history(ChDocument *self)
{
    return self->history;
}

gboolean ch_document_can_move(ChDocument *self, int steps)
{
    return self->history && ch_history_can_move(self->history, steps);
}

void ch_document_move(ChDocument *self, int steps)
{
    ch_history_move(self->history, steps);
    self->amendable = FALSE;
    follow_history(self, 0);
}

void ch_document_set_results(ChDocument *self, const ChResults *results,
                             const ChInspection *inspection, gboolean provisional)
{
    ChState *state = &self->state;
    ChState before = *state;
    gboolean same_run = before.provisional && before.results->model == results->model;
    g_autofree char *wanted = g_strdup(before.showing_results && ch_state_result(state) && !same_run
                                           ? ch_state_result(state)->name
                                       : state->category == CH_ANALYSES ? state->selected
                                                                        : NULL);
    if (state->category == CH_VIEWS)
        set_selected(state, CH_SETTINGS, ch_model_item(state->model, CH_SETTINGS, 0)->name);
    if (before.results && before.results->model->mesh != results->model->mesh)
        state->probe = CH_NO_PROBE;
    const char *previewed =
        same_run && ch_state_result(state) ? g_intern_string(ch_state_result(state)->name) : NULL;
    /* Whoever watches the last step of what unfolds goes on with it. */
    gboolean follows = previewed && ch_result_ended_early(ch_state_result(state)) &&
                       state->step + 1 == (int)ch_state_result(state)->steps->len;
    adopt_results(state, results, inspection);
    state->provisional = provisional;
    state->showing_results = before.showing_results;
    /* Whoever is already looking through a preview is not sent back to its start. */
    const ChResult *result = ch_state_result(state);
    if (!result || g_strcmp0(result->name, previewed) != 0 ||
        state->step >= (int)result->steps->len ||
        (wanted && !provisional && g_strcmp0(wanted, previewed) != 0))
        show_first_step(state, wanted);
    else if (follows)
        state->step = (int)result->steps->len - 1;
    find_site(state);
    g_clear_pointer(&state->run_messages, g_ptr_array_unref);
    state->run_messages = g_ptr_array_ref(results->messages);
    inspect(self);
    announce(self, CH_CHANGE_RESULTS | CH_CHANGE_STEP | CH_CHANGE_SITE | CH_CHANGE_MESSAGES);
}

void ch_document_set_run_messages(ChDocument *self, const ChMessages *messages)
{
    g_clear_pointer(&self->state.run_messages, g_ptr_array_unref);
    self->state.run_messages = g_ptr_array_ref((ChMessages *)messages);
    announce(self, CH_CHANGE_MESSAGES);
}

void ch_document_show_step(ChDocument *self, int result, int step)
{
    ChState *state = &self->state;
    if (!state->results || (state->showing_results && state->result == result &&
                            state->step == step && state->span == CH_SPAN_STEP))
        return;
    gboolean other = state->result != result;
    state->result = result;
    state->step = step;
    state->span = CH_SPAN_STEP;
    state->showing_results = TRUE;
    find_partner(state);
    if (other)
        find_site(state);
    announce(self, CH_CHANGE_STEP | (other ? CH_CHANGE_RESULTS | CH_CHANGE_SITE : 0));
}

void ch_document_show_cell(ChDocument *self, const ChChartCell *cell)
{
    ChState *state = &self->state;
    state->step = cell->steps[0];
    state->partner = cell->steps[1];
    state->partner_phase = cell->phase;
    state->span = CH_SPAN_STEP;
    state->showing_results = TRUE;
    announce(self, CH_CHANGE_STEP);
}

void ch_document_show_quantity(ChDocument *self, const ChQuantity *quantity, ChSpanOfSteps span)
{
    ChState *state = &self->state;
    /* The range of one field means nothing for another. */
    gboolean resets =
        (quantity != state->quantity || (span == CH_SPAN_WHEN) != (state->span == CH_SPAN_WHEN)) &&
        !(isnan(ch_state_view(state)->minimum) && isnan(ch_state_view(state)->maximum));
    g_autoptr(json_t) values = json_pack("{snsn}", "minimum", "maximum");
    if (resets)
        set_display(self, ch_item_dup_changed(state->display, values, NULL));
    state->quantity = quantity;
    state->span = span;
    find_site(state);
    announce(self, CH_CHANGE_STEP | CH_CHANGE_SITE | (resets ? CH_CHANGE_DISPLAY : 0));
}

void ch_document_probe(ChDocument *self, ChProbe probe)
{
    self->state.probe = probe;
    find_site(&self->state);
    announce(self, CH_CHANGE_SITE);
}

const ChQuantity *ch_state_quantity(const ChState *state)
{
    const ChResult *result = ch_state_result(state);
    if (!result || state->step >= (int)result->steps->len)
        return CH_QUANTITIES;
    return state->quantity && ch_quantity_suits(state->quantity, result, state->step)
               ? state->quantity
               : ch_result_choose_quantity(result, state->step);
}

void ch_document_show_model(ChDocument *self)
{
    if (!self->state.showing_results)
        return;
    self->state.showing_results = FALSE;
    announce(self, CH_CHANGE_STEP);
}

void ch_document_select(ChDocument *self, ChCategory category, const char *name)
{
    set_selected(&self->state, category, name);
    g_clear_pointer(&self->state.picked, ch_members_free);
    self->amendable = FALSE;
    announce(self, CH_CHANGE_SELECTION | show_selected_view(self));
}

void ch_document_pick(ChDocument *self, ChMembers *members, gboolean as_elements)
{
    g_clear_pointer(&self->state.picked, ch_members_free);
    if (members && members->nodes->len == 0)
        g_clear_pointer(&members, ch_members_free);
    self->state.picked = members;
    self->state.picked_elements = as_elements;
    announce(self, CH_CHANGE_SELECTION);
}

void ch_document_hide(ChDocument *self, GBytes *hidden)
{
    g_autoptr(GBytes) before = self->state.look.hidden;
    self->state.look.hidden = hidden ? g_bytes_ref(hidden) : NULL;
    inspect(self);
}

gboolean ch_document_adjust(ChDocument *self, const json_t *values, GError **error)
{
    ChItem *display =
        self->state.model ? ch_item_dup_changed(self->state.display, values, error) : NULL;
    if (!display)
        return FALSE;
    set_display(self, display);
    announce(self, CH_CHANGE_DISPLAY);
    return TRUE;
}

const ChItem *ch_state_item(const ChState *state)
{
    return state->model ? ch_model_find(state->model, state->category, state->selected) : NULL;
}

const ChResult *ch_state_result(const ChState *state)
{
    return state->results && state->result < (int)state->results->results->len
               ? state->results->results->pdata[state->result]
               : NULL;
}

const ChState *ch_document_state(ChDocument *self)
{
    return &self->state;
}

ChJobs *ch_document_jobs(ChDocument *self)
{
    return self->jobs;
}

void ch_document_follow(ChDocument *self, gpointer panel,
                        void (*follow)(gpointer panel, ChChange changes))
{
    g_signal_connect_object(self, "changed", G_CALLBACK(follow), panel, G_CONNECT_SWAPPED);
    follow(panel, CH_CHANGE_ALL);
}

static void finalize(GObject *object)
{
    ChDocument *self = CH_DOCUMENT(object);
    clear(self);
    g_object_unref(self->jobs);
    G_OBJECT_CLASS(ch_document_parent_class)->finalize(object);
}

static void ch_document_class_init(ChDocumentClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", CH_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_UINT);
}

static void ch_document_init(ChDocument *self)
{
    self->jobs = ch_jobs_new();
    self->state.display = ch_display_new(NULL);
}

ChDocument *ch_document_new(void)
{
    return g_object_new(CH_TYPE_DOCUMENT, NULL);
}
