/* The actions that add, remove and undo. */
#include "analysis/heat/coupling.h"
#include "elements/reduced.h"
#include "formats/borrow.h"
#include "model/describe.h"
#include "model/record.h"
#include "widgets/common.h"
#include "widgets/meshing.h"
#include "widgets/window_private.h"

/* The selected item if it is of the right category; else the last part, or the only candidate. */
static const char *guess_reference(const ChState *state, ChCategory target)
{
    int count = ch_model_count(state->model, target);
    if (state->category == target)
        return state->selected;
    return count == 1 || (count > 0 && target != CH_SETS)
               ? ch_model_item(state->model, target, count - 1)->name
               : NULL;
}

/* An axis along which the nodes lie at one end of the model, or else x. */
static int guess_normal(const ChMesh *mesh, const GArray *nodes)
{
    ChVec3 low;
    ChVec3 high;
    double tolerance = 1e-6 * ch_mesh_bounds(mesh, &low, &high);
    for (int axis = 2; axis > 0; axis--) {
        gboolean flat = high.at[axis] - low.at[axis] > tolerance;
        for (guint i = 0; i < nodes->len; i++)
            flat &= fabs(mesh->points[g_array_index(nodes, int, i)].at[axis] -
                         mesh->points[g_array_index(nodes, int, 0)].at[axis]) <= tolerance;
        if (flat)
            return axis;
    }
    return 0;
}

/* What is selected in the view becomes the new item's set. */
static json_t *guess_values(ChWindow *self, const ChKind *kind, ChEdits *edits)
{
    const ChState *state = ch_document_state(self->document);
    const ChMembers *picked = ch_window_get_picked(self);
    json_t *values = json_object();
    for (const ChField *field = kind->fields; field->key; field++) {
        gboolean is_first = field == kind->fields;
        gboolean is_set =
            field->type == CH_FIELD_REFERENCE && field->target == CH_SETS &&
            (is_first || g_str_equal(field->key, "set") || kind->category == CH_ANALYSES);
        if (field->suggested) {
            json_object_set_new(values, field->key,
                                json_loads(field->suggested, JSON_DECODE_ANY, NULL));
        } else if (field->target == CH_FUNCTIONS &&
                   (state->category == CH_FUNCTIONS || kind == &CH_GROUND.kind)) {
            json_object_set_new(values, field->key,
                                json_pack("s?", guess_reference(state, CH_FUNCTIONS)));
        } else if (field->target == CH_TESTS) {
            json_object_set_new(values, field->key,
                                json_pack("s?", guess_reference(state, CH_TESTS)));
        } else if (is_set && picked) {
            if (ch_kind_find_field(kind, "masters"))
                json_object_set_new(values, "masters", json_string("set"));
            gboolean of_elements = state->picked_elements && kind->category == CH_SECTIONS;
            g_autofree char *set = ch_describe_members(state->model, picked, of_elements, edits);
            json_object_set_new(values, field->key, json_string(set));
        } else if (field->type == CH_FIELD_REFERENCE && !field->optional &&
                   (is_first || field->target != CH_PARTS) &&
                   (field->target != CH_SETS || state->category == CH_SETS ||
                    kind->category == CH_SECTIONS)) {
            json_object_set_new(values, field->key,
                                json_pack("s?", guess_reference(state, field->target)));
        } else if (field->type == CH_FIELD_NAMED_ROWS) {
            g_autoptr(ChItem) fresh = ch_item_new(kind, "", ch_model_settings(state->model)->units);
            json_t *rows = ch_field_dup_value(field, fresh->data);
            for (size_t i = 0; i < json_array_size(rows); i++)
                json_array_set_new(json_array_get(rows, i), 0,
                                   json_pack("s?", guess_reference(state, field->target)));
            json_object_set_new(values, field->key, rows);
        } else if (field->type == CH_FIELD_REFERENCES && field->target == CH_PARTS) {
            json_object_set_new(values, field->key,
                                json_pack("[s*]", guess_reference(state, CH_PARTS)));
        } else if (picked && kind->category == CH_SUPPORTS && g_str_equal(field->key, "normal")) {
            json_object_set_new(
                values, field->key,
                ch_json_numbers(ch_vec3_axis(guess_normal(state->model->mesh, picked->nodes)).at,
                                3));
        }
    }
    return values;
}

/* Takes `values`, and adds the item after `edits`. */
static void add(ChWindow *self, ChEdits *edits, ChCategory category, const char *kind,
                const char *wish, json_t *values)
{
    g_autofree char *name =
        ch_model_dup_free_name(ch_document_state(self->document)->model, category, wish);
    ch_edits_add(edits, CH_EDIT_ADD, category, name, kind, values);
    if (!ch_widget_apply_edits(GTK_WIDGET(self), self->document, edits))
        return;
    if (category == CH_PARTS)
        ch_document_make_ready(self->document, name);
    ch_document_select(self->document, category, name);
    if (category != CH_VIEWS)
        ch_document_show_model(self->document);
}

static json_t *describe_picture(ChWindow *self)
{
    ChCanvas *canvas = ch_window_canvas(self);
    ChSubject subject = ch_canvas_scene(canvas)->subject;
    gboolean named = subject.result && ch_model_find(ch_document_state(self->document)->model,
                                                     CH_ANALYSES, subject.result->name);
    json_t *values = ch_scene_dup_view_values(ch_canvas_scene(canvas), ch_canvas_is_fitted(canvas));
    json_object_update_new(
        values, json_pack("{ss?soss}", "analysis", named ? subject.result->name : NULL, "step",
                          named ? json_integer(subject.step + 1) : json_null(), "field",
                          !subject.result    ? ""
                          : subject.quantity ? subject.quantity->key
                                             : "none"));
    return values;
}

void ch_window_add_cad(ChWindow *self, const char *path)
{
    g_autoptr(ChEdits) edits = ch_edits_new();
    g_autofree char *stem = ch_path_dup_stem(path);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    add(self, edits, CH_PARTS, "cad", stem, json_pack("{so}", "file", ch_json_text(absolute)));
}

static void choose_cad(ChWindow *self, ChSequel *chosen)
{
    ch_window_choose_file(self, "CAD File", NULL,
                          (const char *[]){"STEP, IGES and BREP files", CH_CAD_EXTENSIONS, NULL},
                          chosen);
}

static void borrow_as(ChWindow *self, ChCategory category, const char *name, const char *path)
{
    const ChModel *model = ch_document_state(self->document)->model;
    g_autoptr(ChEdits) edits = ch_edits_new();
    g_autoptr(GError) error = NULL;
    if (!ch_borrow(model, category, name, path, edits, &error))
        ch_window_show_error(self, "The File Cannot Be Used", error);
    else if (ch_widget_apply_edits(GTK_WIDGET(self), self->document, edits))
        ch_document_select(self->document, category, name);
    if (!error)
        ch_document_show_model(self->document);
}

static void borrow(ChWindow *self, ChCategory category, const char *path)
{
    g_autofree char *stem = ch_path_dup_stem(path);
    g_autofree char *name =
        ch_model_dup_free_name(ch_document_state(self->document)->model, category, stem);
    borrow_as(self, category, name, path);
}

static void add_test(ChWindow *self, const char *path)
{
    borrow(self, CH_TESTS, path);
}

static void add_reduced_part(ChWindow *self, const char *path)
{
    borrow(self, CH_PARTS, path);
}

static void add_temperatures(ChWindow *self, const char *path)
{
    borrow(self, CH_LOADS, path);
}

/* For a test, or else for a mapped temperature. */
static void choose_values(ChWindow *self, ChCategory category, ChSequel *chosen)
{
    if (category == CH_TESTS)
        ch_window_choose_file(self, "Modes of a Test", NULL,
                              (const char *[]){"Universal files, tables and results",
                                               ".uff .unv .csv .h5", "All files", "", NULL},
                              chosen);
    else
        ch_window_choose_file(
            self, "Results of Heat", NULL,
            (const char *[]){"Results and universal files", ".h5 .uff .unv", NULL}, chosen);
}

static void reread(ChWindow *self, const char *path)
{
    const ChState *state = ch_document_state(self->document);
    g_autofree char *name = g_strdup(state->selected);
    borrow_as(self, state->category, name, path);
}

static void activate_reread(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    choose_values(self, ch_document_state(self->document)->category, reread);
}

/* The parameter is like "section shell". */
static void activate_add(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    g_auto(GStrv) words = g_strsplit(g_variant_get_string(parameter, NULL), " ", 2);
    ChCategory category = CH_SETTINGS;
    ch_category_from_singular(words[0], &category);
    const ChKind *kind =
        ch_catalog_find(ch_document_state(self->document)->model->catalog, category, words[1]);
    g_autoptr(ChEdits) edits = ch_edits_new();
    if (ch_kind_find_field(kind, "file"))
        choose_cad(self, ch_window_add_cad);
    else if (category == CH_TESTS)
        choose_values(self, category, add_test);
    else if (kind == &CH_MAPPED_TEMPERATURE.kind)
        choose_values(self, category, add_temperatures);
    else if (kind == &CH_REDUCED.kind)
        ch_window_choose_file(
            self, "Reduced Part", NULL,
            (const char *[]){"Reduced parts", CH_FORMAT_REDUCED_PART.extension, NULL},
            add_reduced_part);
    else
        add(self, edits, category, kind->key, kind->label,
            category == CH_VIEWS ? describe_picture(self) : guess_values(self, kind, edits));
}

static void activate_add_material(GSimpleAction *action, GVariant *name, gpointer data)
{
    ChWindow *self = data;
    ChUnits units = ch_model_settings(ch_document_state(self->document)->model)->units;
    g_autoptr(ChEdits) edits = ch_edits_new();
    for (const ChLibraryMaterial *entry = CH_MATERIAL_LIBRARY; entry->name; entry++)
        if (g_str_equal(entry->name, g_variant_get_string(name, NULL)))
            add(self, edits, CH_MATERIALS, ch_library_material_get_kind(entry), entry->name,
                ch_library_material_dup_values(entry, units));
    if (units == CH_UNITS_NONE)
        ch_widget_notify(GTK_WIDGET(self), "The model states no units, so these values are in SI");
}

/* Takes `values`. */
static void edit_selected(ChWindow *self, ChEditVerb verb, json_t *values)
{
    const ChState *state = ch_document_state(self->document);
    g_autoptr(ChEdits) edits = ch_edits_new();
    ch_edits_add(edits, verb, state->category, state->selected, NULL, values);
    ch_widget_apply_edits(GTK_WIDGET(self), self->document, edits);
}

static void set_file(ChWindow *self, const char *path)
{
    edit_selected(self, CH_EDIT_SET, json_pack("{so}", "file", ch_json_text(path)));
}

static void activate_browse(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    choose_cad(self, set_file);
}

static void read_rows(ChWindow *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    json_t *values = ch_record_dup_values(path, 0, &error);
    if (values)
        edit_selected(self, CH_EDIT_SET, values);
    else
        ch_window_show_error(self, "The Table Cannot Be Read", error);
}

static void activate_read_rows(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    ch_window_choose_file(
        self, "Read a Table or a Record", NULL,
        (const char *[]){"Tables and PEER records", ".csv .txt .tsv .dat .at2", NULL}, read_rows);
}

static void activate_update_view(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    edit_selected(self, CH_EDIT_SET, describe_picture(self));
}

static void activate_remesh(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    edit_selected(self, CH_EDIT_SET, json_pack("{sn}", "meshed_as"));
}

/* A part takes along the sets that name it, and whatever is applied to them. */
static void activate_remove(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const ChState *state = ch_document_state(self->document);
    const ChModel *model = state->model;
    g_autoptr(ChEdits) edits = ch_edits_new();
    if (state->category == CH_SETTINGS)
        return;
    for (int category = CH_CATEGORY_COUNT - 1; state->category == CH_PARTS && category >= CH_SETS;
         category--) {
        for (int i = 0; i < ch_model_count(model, category); i++) {
            const ChItem *item = ch_model_item(model, category, i);
            const ChItem *set = category == CH_SETS
                                    ? item
                                    : ch_model_find(model, CH_SETS, ch_item_get_text(item, "set"));
            if (set && g_strcmp0(ch_item_get_text(set, "part"), state->selected) == 0)
                ch_edits_add(edits, CH_EDIT_REMOVE, category, item->name, NULL, NULL);
        }
    }
    if (edits->len > 0)
        ch_widget_notify(GTK_WIDGET(self), "Removed “%s”, and %u items that applied to it",
                         state->selected, edits->len);
    ch_edits_add(edits, CH_EDIT_REMOVE, state->category, state->selected, NULL, NULL);
    ch_widget_apply_edits(GTK_WIDGET(self), self->document, edits);
}

static void activate_merge(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    ch_window_ask_merge(self);
}

static void activate_move(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    int steps = g_str_equal(g_action_get_name(G_ACTION(action)), "undo") ? -1 : 1;
    ch_inspector_settle(self->inspector);
    if (ch_document_can_move(self->document, steps))
        ch_document_move(self->document, steps);
}

static void follow(gpointer panel, ChChange changes)
{
    ChWindow *self = panel;
    const ChState *state = ch_document_state(self->document);
    if (state->model && changes & CH_CHANGE_EDITED && state->category == CH_PARTS)
        ch_meshing_start(self->document);
}

void ch_window_add_edit_actions(ChWindow *self)
{
    static const GActionEntry ENTRIES[] = {
        {"add", activate_add, "s"},  {"add-material", activate_add_material, "s"},
        {"browse", activate_browse}, {"read-rows", activate_read_rows},
        {"remesh", activate_remesh}, {"remove", activate_remove},
        {"merge", activate_merge},   {"undo", activate_move},
        {"redo", activate_move},     {"update-view", activate_update_view},
        {"reread", activate_reread},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), ENTRIES, G_N_ELEMENTS(ENTRIES), self);
    ch_document_follow(self->document, self, follow);
}
