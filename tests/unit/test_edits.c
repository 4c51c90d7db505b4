/* Undo, the journal, recovery, and what people type or paste. */
#include "analysis/check.h"
#include "formats/native/native.h"
#include "model/describe.h"
#include "model/expression.h"
#include "model/history.h"
#include "model/journal.h"
#include "model/pasted.h"
#include "model/recovery.h"
#include "support/support.h"

#include <sys/wait.h>

static int below(GRand *random, int count)
{
    return g_rand_int_range(random, 0, count);
}

static const char *any_name(GRand *random, const ChModel *model, ChCategory category)
{
    int count = ch_model_count(model, category);
    return count ? ch_model_item(model, category, below(random, count))->name : NULL;
}

static json_t *any_value(GRand *random, const ChModel *model, const ChField *field)
{

    switch (field->type) {
    case CH_FIELD_NUMBER:
        return json_real(g_rand_double_range(random, 0.01, 0.5));
    case CH_FIELD_INTEGER:
        return json_integer(1 + below(random, 4));
    case CH_FIELD_BOOLEAN:
        return json_boolean(below(random, 2));
    case CH_FIELD_CHOICE: {
        int count = 1;
        while (field->choices[count].key)
            count++;
        return json_string(field->choices[below(random, count)].key);
    }
    case CH_FIELD_VECTOR:
        return json_pack("[fff]", g_rand_double(random), g_rand_double(random),
                         g_rand_double(random));
    case CH_FIELD_REFERENCE:
        return json_pack("s?", any_name(random, model, field->target));
    case CH_FIELD_REFERENCES:
        return json_pack("[s*]", any_name(random, model, field->target));
    case CH_FIELD_TEXT:
        return json_string("# a \"quoted\" =\\ é\n");
    default:
        return NULL;
    }
}

static json_t *any_values(GRand *random, const ChModel *model, const ChKind *kind)
{
    json_t *values = json_object();
    for (const ChField *field = kind->fields; field->key; field++)
        if (field->type == CH_FIELD_INTEGER || field->type == CH_FIELD_REFERENCE ||
            below(random, 3) == 0)
            json_object_set_new(values, field->key, any_value(random, model, field));
    return values;
}

static void add_any_handwork(GRand *random, const ChModel *model, ChEdits *edits)
{
    g_autoptr(ChHandwork) work = ch_handwork_new(model);
    ChVec3 ends[2] = {ch_vec3(below(random, 3), below(random, 3), 0),
                      ch_vec3(below(random, 3), 0, 1)};
    int choice = model->mesh->element_count ? below(random, 4) : 0;
    g_autoptr(ChMembers) members = ch_members_new();
    int element = below(random, MAX(model->mesh->element_count, 1));
    g_array_append_vals(members->elements, &element, choice > 0);
    ch_members_add_nodes_of_elements(members, model->mesh);
    if (choice == 0)
        ch_handwork_draw(work, CH_SHAPE_LINE2, ends, 2);
    else if (choice == 1)
        ch_handwork_put_node(work, model->mesh->node_ids[g_array_index(members->nodes, int, 0)],
                             ends[1]);
    else if (choice == 2)
        ch_handwork_delete(work, members, below(random, 2));
    else
        g_free(ch_describe_members(model, members, below(random, 2), edits));
    ch_handwork_finish(work, edits);
}

static ChEdits *any_edits(GRand *random, const ChModel *model)
{
    static const char *const NAMES[] = {"A", "two words", "\"q\"", "x=1", "#", "1", "null", "é\\"};
    ChEdits *edits = ch_edits_new();
    ChCategory category = below(random, 3) ? below(random, CH_CATEGORY_COUNT) : CH_PARTS;
    g_autofree char *fresh =
        ch_model_dup_free_name(model, category, NAMES[below(random, G_N_ELEMENTS(NAMES))]);
    const char *name = any_name(random, model, category);
    const ChKind *const *kinds = ch_catalog()->kinds[category];
    const ChKind *kind = kinds[below(random, (int)g_strv_length((char **)kinds))];
    int choice = name ? below(random, 10) : 0;
    if (choice < 3)
        ch_edits_add(edits, CH_EDIT_ADD, category, fresh, kind->key,
                     any_values(random, model, kind));
    else if (choice < 6)
        ch_edits_add(edits, CH_EDIT_SET, category, name, NULL,
                     any_values(random, model, ch_model_find(model, category, name)->kind));
    else if (choice < 8)
        ch_edits_add(edits, choice == 6 ? CH_EDIT_RENAME : CH_EDIT_REMOVE, category, name,
                     choice == 6 ? fresh : NULL, NULL);
    else
        add_any_handwork(random, model, edits);
    return edits;
}

static void assert_same(const ChModel *found, const ChModel *expected)
{
    g_autofree char *one = ch_native_dup_text(found);
    g_autofree char *other = ch_native_dup_text(expected);
    g_assert_cmpstr(one, ==, other);
    const ChMesh *a = found->mesh;
    const ChMesh *b = expected->mesh;
    g_assert_cmpmem(a->points, a->node_count * sizeof(ChVec3), b->points,
                    b->node_count * sizeof(ChVec3));
    g_assert_cmpmem(a->node_ids, a->node_count * sizeof(int), b->node_ids,
                    b->node_count * sizeof(int));
    g_assert_cmpmem(a->connectivity, a->connectivity_count * sizeof(int), b->connectivity,
                    b->connectivity_count * sizeof(int));
}

static void check_random_edits(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(ChModel) first = build("set settings units=si merge_tolerance=1e-6");
    g_autoptr(ChHistory) history = ch_history_new(first);
    int steps = 0;
    while (steps < 40) {
        g_autoptr(ChEdits) edits = any_edits(random, ch_history_model(history));
        steps += edits->len > 0 &&
                 ch_history_apply(history, ch_edits_get(edits), (int)edits->len, FALSE, NULL);
        if (steps > 0 && below(random, 12) == 0) {
            ch_history_move(history, -1);
            steps--;
        }
    }
    g_autoptr(ChModel) last = ch_model_ref(ch_history_model(history));
    g_autoptr(ChMessages) findings = ch_messages_new();
    ch_structure_unref(ch_check_model(last, findings));

    g_autofree char *journal = ch_history_dup_journal(history);
    g_autoptr(ChModel) replayed = ch_model_ref(first);
    change(&replayed, "%s", journal);
    assert_same(replayed, last);
    g_autofree char *whole = ch_journal_dup_of_model(last);
    g_autoptr(ChModel) rebuilt = build("%s", whole);
    assert_same(rebuilt, last);
    g_autofree char *text = ch_native_dup_text(last);
    g_autoptr(ChContents) loaded = read_text("model.chladni", text);
    assert_same(loaded->model, last);

    for (steps = 0; ch_history_can_move(history, -1); steps++)
        ch_history_move(history, -1);
    g_autoptr(ChModel) untouched = build("set settings units=si merge_tolerance=1e-6");
    assert_same(ch_history_model(history), untouched);
    ch_history_move(history, steps);
    assert_same(ch_history_model(history), replayed);
}

static void test_random_edits_undo_replay_and_save(void)
{
    for (guint32 seed = 1; seed <= (g_test_slow() ? 3000U : 100U); seed++) {
        g_test_message("seed %u", seed);
        check_random_edits(seed);
    }
}

/* Reports the number of each edit on `pipe` once it is finished. */
G_NORETURN static void edit_for_ever(const char *folder, int pipe)
{
    ChHistory *history = ch_history_new(build("add part P plate"));
    ChRecovery *record = ch_recovery_new(folder, "Plate", NULL, NULL);
    ch_recovery_write_start(ch_recovery_get_folder(record), ch_history_model(history), NULL);
    for (int edit = 1;; edit++) {
        g_autoptr(json_t) values = json_pack("{si}", "length", edit);
        ch_history_apply(history, &(ChEdit){CH_EDIT_SET, CH_PARTS, "P", NULL, values}, 1, FALSE,
                         NULL);
        g_autofree char *journal = ch_history_dup_journal(history);
        if (!ch_recovery_write_edits(record, journal, NULL) || write(pipe, &edit, sizeof edit) < 0)
            _exit(1);
    }
}

static void test_a_kill_in_the_middle_of_an_edit_loses_no_finished_one(void)
{
    g_autofree char *folder = scratch_path("records");
    for (int trial = 0; trial < 12; trial++) {
        int ends[2];
        int finished = 0;
        g_assert_cmpint(pipe(ends), ==, 0);
        pid_t child = fork();
        if (child == 0)
            edit_for_ever(folder, ends[1]);
        close(ends[1]);
        g_assert_cmpint(read(ends[0], &finished, sizeof finished), >, 0);
        g_assert_null(ch_recovery_find(folder));
        g_usleep(trial * 370UL);
        kill(child, SIGKILL);
        waitpid(child, NULL, 0);
        while (read(ends[0], &finished, sizeof finished) > 0)
            continue;
        close(ends[0]);
        ChRecovery *record = ch_recovery_find(folder);
        g_autofree char *path = NULL;
        g_autoptr(ChModel) model =
            ch_recovery_replay(ch_recovery_get_folder(record), ch_catalog(), &path, NULL);
        g_autoptr(json_t) values = ch_item_dup_values(ch_model_item(model, CH_PARTS, 0));
        double length = json_number_value(json_object_get(values, "length"));
        g_assert_true(length == finished || length == finished + 1);
        ch_recovery_close(record, FALSE);
    }
}

static void test_bad_journals_get_the_line_and_the_cause(void)
{
    static const char *const CASES[][2] = {
        {"# note\n\nmake part P plate", "journal:3:"},
        {"add part P plat", "plat"},
        {"add part P plate lenght=2", "lenght"},
        {"add part P plate length=-2", "greater than 0"},
        {"add part P plate origin=[1, 2", "journal:1:"},
        {"add part P plate\nadd part P plate", "journal:2:"},
        {"set part Q length=1", "“Q”"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *message = build_error(CASES[i][0]);
        assert_contains(message, CASES[i][1]);
    }
}

static void test_fields_take_units_and_arithmetic(void)
{
    static const struct {
        const char *text;
        ChDimension dimension;
        ChUnits units;
        double value; /* NAN if it must be refused */
    } CASES[] = {
        {"210 GPa", CH_DIMENSION_STRESS, CH_UNITS_MM_TONNE, 210e3},
        {"3*25.4", CH_DIMENSION_LENGTH, CH_UNITS_MM_TONNE, 76.2},
        {"1 ft + 2 in", CH_DIMENSION_LENGTH, CH_UNITS_SI, 0.3556},
        {"1/2 in", CH_DIMENSION_LENGTH, CH_UNITS_MM_TONNE, 12.7},
        {"7850 kg/m³", CH_DIMENSION_DENSITY, CH_UNITS_MM_TONNE, 7.85e-9},
        {"0.283 lb/in^3", CH_DIMENSION_DENSITY, CH_UNITS_INCH_POUND, 0.283 / 386.08858},
        {"30e6 psi", CH_DIMENSION_STRESS, CH_UNITS_SI, 2.0684272e11},
        {"2 kN/mm", CH_DIMENSION_STIFFNESS, CH_UNITS_SI, 2e6},
        {"-2^2", CH_DIMENSION_NONE, CH_UNITS_SI, -4},
        {"(1 + 2) / 4", CH_DIMENSION_NONE, CH_UNITS_NONE, 0.75},
        {"1 rad", CH_DIMENSION_ANGLE, CH_UNITS_SI, 180 / G_PI},
        {"3000 rpm", CH_DIMENSION_FREQUENCY, CH_UNITS_SI, 50},
        {"2,5 mm", CH_DIMENSION_LENGTH, CH_UNITS_SI, 0.0025},
        {"3 kg", CH_DIMENSION_LENGTH, CH_UNITS_SI, NAN},
        {"3 mm", CH_DIMENSION_LENGTH, CH_UNITS_NONE, NAN},
        {"1/0", CH_DIMENSION_NONE, CH_UNITS_SI, NAN},
        {"1 2", CH_DIMENSION_NONE, CH_UNITS_SI, NAN},
        {"1,000.5", CH_DIMENSION_NONE, CH_UNITS_SI, NAN},
        {"(3", CH_DIMENSION_NONE, CH_UNITS_SI, NAN},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_test_message("%s", CASES[i].text);
        double value = 0;
        g_assert_cmpint(
            ch_expression_evaluate(CASES[i].text, CASES[i].dimension, CASES[i].units, &value, NULL),
            ==, !isnan(CASES[i].value));
        if (!isnan(CASES[i].value))
            assert_close(value, CASES[i].value, 1e-7);
    }
}

static void finish(ChModel **model, ChHandwork *work)
{
    g_autoptr(ChModel) old = *model;
    g_autoptr(ChEdits) edits = ch_edits_new();
    ch_handwork_finish(work, edits);
    ch_handwork_free(work);
    *model = ch_edits_apply(ch_edits_get(edits), (int)edits->len, old, NULL);
    g_assert_nonnull(*model);
}

static void test_rows_are_pasted_as_spreadsheets_write_them(void)
{
    static const char *const TEXTS[] = {
        "Node\tx\ty\tz\r\n7\t0\t0\t0\r\n9\t1,5\t0\t2\r\n\r\n",
        "\uFEFF7,0,0,0\n9,1.5,0,2",
        "7;0;0;0\r9;1,5;0;2\r",
        "\"7\",\"0\",\"0\",\"0\"\n\"9\",\"1.5\",\"0\",\"2\"\n",
        " 7  0 0 0\n 9  1.5 0 2e0\n",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(TEXTS); i++) {
        g_test_message("text %zu", i);
        g_autoptr(ChModel) model = build("set settings units=si");
        ChHandwork *work = ch_handwork_new(model);
        g_assert_cmpint(ch_paste_nodes(work, TEXTS[i], CH_UNITS_SI, NULL), ==, 2);
        finish(&model, work);
        work = ch_handwork_new(model);
        g_assert_cmpint(ch_paste_elements(work, "4\tline2\t7\t9", NULL), ==, 1);
        g_autoptr(GError) error = NULL;
        g_assert_cmpint(ch_paste_elements(work, "id\ta\tb\n5\t7\t8", &error), ==, -1);
        assert_contains(error->message, "node 8");
        finish(&model, work);
        g_assert_cmpint(model->mesh->elements[0].id, ==, 4);
        g_assert_cmpfloat(ch_vec3_distance(model->mesh->points[ch_mesh_find_node(model->mesh, 9)],
                                           ch_vec3(1.5, 0, 2)),
                          ==, 0);
    }
}

static void test_the_check_points_at_what_is_wrong(void)
{
    static const char *const CASES[][2] = {
        {"add part Q copy sources=[\"P\"] step=[0.3,0,0]", "not joined"},
        {"set part P width=1e-4", "times as long"},
        {"freeze part P\nedit part P flip=[20]", "normal opposite"},
        {"freeze part P\nedit part P nodes=[[900,1,1,1]]", "node 900 belongs to no element"},
        {"add part Q block origin=[1,1,1]", "no section"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_test_message("%s", CASES[i][1]);
        g_autoptr(ChModel) model = build("add part P plate\nadd set P part part=P\n" ADD_STEEL
                                         "add section S shell set=P material=Steel\n%s",
                                         CASES[i][0]);
        g_autoptr(ChMessages) findings = ch_messages_new();
        ch_structure_unref(ch_check_model(model, findings));
        const ChMessage *message = find_message(findings, CASES[i][1]);
        g_assert_nonnull(message);
        g_assert_cmpuint(message->nodes->len + message->elements->len, >, 0);
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/edits/random-edits-undo-replay-and-save",
                    test_random_edits_undo_replay_and_save);
    g_test_add_func("/edits/a-kill-in-the-middle-of-an-edit-loses-no-finished-one",
                    test_a_kill_in_the_middle_of_an_edit_loses_no_finished_one);
    g_test_add_func("/edits/bad-journals-get-the-line-and-the-cause",
                    test_bad_journals_get_the_line_and_the_cause);
    g_test_add_func("/edits/fields-take-units-and-arithmetic",
                    test_fields_take_units_and_arithmetic);
    g_test_add_func("/edits/rows-are-pasted-as-spreadsheets-write-them",
                    test_rows_are_pasted_as_spreadsheets_write_them);
    g_test_add_func("/edits/the-check-points-at-what-is-wrong",
                    test_the_check_points_at_what_is_wrong);
    return g_test_run();
}
