/* Reading .inp decks. */
#include "elements/beam_section.h"
#include "formats/native/native.h"
#include "model/set.h"
#include "model/support.h"
#include "support/support.h"

static const char DECK[] = "*HEADING\n"
                           "Bar, für Prüfung\n"
                           "*NODE, NSET=Nall\n"
                           "1, 0., 0., 0.\n"
                           "2, 0.5, 0., 0.\n"
                           "3, 1., 0., 0.\n"
                           "*ELEMENT, TYPE=T3D2, ELSET=Bars\n"
                           "1, 1, 2\n"
                           "2, 2, 3\n"
                           "*MATERIAL, NAME=Steel\n"
                           "*ELASTIC\n"
                           "2.e11, 0.3\n"
                           "*DENSITY\n"
                           "8000.\n"
                           "*SOLID SECTION, ELSET=Bars, MATERIAL=Steel\n"
                           "0.001\n"
                           "*BOUNDARY\n"
                           "1, 1\n"
                           "Nall, 2, 3\n"
                           "*STEP\n"
                           "*FREQUENCY\n"
                           "2\n"
                           "*END STEP\n";

static ChContents *read_changed(const char *from, const char *to)
{
    g_autofree char *text = replaced(DECK, from, to);
    return read_text("deck.inp", text);
}

static void assert_is_the_clean_deck(const ChContents *contents)
{
    g_autoptr(ChContents) clean = read_text("deck.inp", DECK);
    g_autofree char *expected = ch_native_dup_text(clean->model);
    g_autofree char *found = ch_native_dup_text(contents->model);
    g_assert_cmpstr(found, ==, expected);
}

/* Two linear elements: λ = 6 (5 − 3√2) / 7 in units of E / (ρ h²). */
static void test_a_deck_solves_to_the_closed_form(void)
{
    g_autoptr(ChContents) contents = read_text("deck.dat", DECK);
    g_autoptr(ChResults) results = solve(contents->model);
    g_assert_cmpstr(ch_model_settings(contents->model)->title, ==, "Bar, für Prüfung");
    assert_close(frequency(results, 1),
                 sqrt(6 * (5 - 3 * sqrt(2)) / 7 * YOUNG / DENSITY / 0.25) / (2 * G_PI), 1e-12);
}

static void test_other_spellings_read_as_the_clean_deck(void)
{
    static const char *const CHANGES[][2] = {
        {"2.e11", "2.0D+11"},
        {"0.001", "1.-3"},
        {"2, 0.5, 0., 0.", "2,\t.5"},
        {"3, 1., 0., 0.", "  +3 ,1,,0,"},
        {"*SOLID SECTION, ELSET=Bars, MATERIAL=Steel",
         "*solidsection , material = STEEL,\n elset=\"bars\""},
        {"2, 2, 3", "2, 2,\n** a remark\n\n3,"},
        {"*DENSITY", "*Density,"},
        {"*HEADING", "\xef\xbb\xbf*HEADING"},
        {"*END STEP\n", "*NODE PRINT, NSET=Nall\nU\n*EL FILE\nS\n*End Step\x1a"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CHANGES); i++) {
        g_autoptr(ChContents) contents = read_changed(CHANGES[i][0], CHANGES[i][1]);
        assert_is_the_clean_deck(contents);
        g_assert_cmpuint(contents->messages->len, ==, i + 1 == G_N_ELEMENTS(CHANGES));
    }
}

static void test_encodings_and_line_ends_read_as_the_clean_deck(void)
{
    static const char *const FORMS[][2] = {{"UTF-8", "\r\n"},  {"UTF-8", "\r"},
                                           {"UTF-16", "\r\n"}, {"UTF-16BE", "\n"},
                                           {"UTF-16LE", "\n"}, {"ISO-8859-1", "\n"}};
    for (gsize i = 0; i < G_N_ELEMENTS(FORMS); i++) {
        g_autoptr(GString) text = g_string_new(DECK);
        g_string_replace(text, "\n", FORMS[i][1], 0);
        gsize size = 0;
        g_autofree char *bytes = g_convert(text->str, -1, FORMS[i][0], "UTF-8", NULL, &size, NULL);
        g_autofree char *path = scratch_path("deck.txt");
        g_assert_true(g_file_set_contents(path, bytes, (gssize)size, NULL));
        g_autoptr(ChContents) contents = ch_contents_read(path, NULL, NULL, NULL);
        assert_is_the_clean_deck(contents);
    }
}

static void test_includes_are_followed(void)
{
    g_free(write_scratch("parts/rows.inc", "2, 0.5, 0., 0.\n*INCLUDE, INPUT=more rows.inc\n"));
    g_free(write_scratch("parts/more rows.inc", "3, 1., 0., 0."));
    g_autoptr(ChContents) contents =
        read_changed("2, 0.5, 0., 0.\n3, 1., 0., 0.", "*Include, input=parts\\rows.inc");
    assert_is_the_clean_deck(contents);

    g_free(write_scratch("bad.inc", "\n2, zero\n"));
    g_autofree char *text = replaced(DECK, "2, 0.5, 0., 0.", "*INCLUDE, INPUT=bad.inc");
    g_autofree char *message = read_error("deck.inp", text);
    assert_contains(message, "bad.inc:2: field 2 must be a number");
}

static void assert_members(const ChModel *model, const char *name, const int *ids, guint count)
{
    g_autoptr(GArray) nodes = ch_set_dup_nodes(model, ch_model_find(model, CH_SETS, name), NULL);
    g_assert_cmpuint(nodes->len, ==, count);
    for (guint i = 0; i < count; i++)
        g_assert_cmpint(model->mesh->node_ids[g_array_index(nodes, int, i)], ==, ids[i]);
}

static void test_sets_have_the_right_members(void)
{
    g_autoptr(ChContents) contents = read_changed(
        "*MATERIAL",
        "*NODE\n2000000000, 5\n70, 6\n"
        "*NSET, GENERATE, NSET=Odd\n1, 3, 2\n*NSET, NSET=Far, GENERATE\n4, 2000000000\n"
        "*NSET, NSET=Both\nodd, FAR, 1,\n*NSET, NSET=bars\n2\n*MATERIAL");
    assert_members(contents->model, "Odd", (int[]){1, 3}, 2);
    assert_members(contents->model, "Both", (int[]){1, 3, 2000000000, 70}, 4);
    assert_members(contents->model, "bars nodes", (int[]){2}, 1);
}

static void test_bad_decks_get_the_line_and_the_cause(void)
{
    static const char *const CASES[][3] = {
        {"2, 0.5,", "2, 0.5x,", ":5: field 2 must be a number, not “0.5x”"},
        {"2, 0.5, 0., 0.", "2, 0,5, 0,0, 0,0", ":5: *NODE needs an id and up to three coordinates"},
        {"2, 0.5,", "1, 0.5,", ":5: node 1 is defined twice"},
        {"2, 0.5,", "3000000000, 0.5,", ":5: field 1 must be a whole number"},
        {"2, 2, 3", "2, 2, 4", ":9: element 2 uses node 4"},
        {"2, 2, 3", "2, 2", ":9: element 2 must have the 2 nodes"},
        {"T3D2", "AC3D8", ":7: elements of type AC3D8 are not supported"},
        {"2.e11, 0.3", "2.e11, 0.5",
         ":10: material “Steel”: Poisson’s ratio must be above -1 and below 0.5"},
        {"2.e11, 0.3", "2.e11, 0.3, 500.\n1.e11, 0.3, 20.",
         ":13: the temperatures of *ELASTIC must ascend"},
        {"2.e11", "1e999", ":12: field 1 must be a number"},
        {"*DENSITY", "*CREEP", ":13: *CREEP is not supported"},
        {"MATERIAL=Steel", "MATERIAL=Iron", ":15: there is no material “Iron”"},
        {"MATERIAL=Steel", "MATERIAL=Steel, ORIENTATION=O", ":15: there is no orientation “O”"},
        {"MATERIAL=Steel", "MATERIAL=Steel, COMPOSITE", ":15: the parameter COMPOSITE"},
        {"*SOLID SECTION", "*SHELL SECTION", ":15: this section does not suit element 1"},
        {"0.001\n", "", ":15: the section of a truss needs"},
        {"1, 1\nNall", "9, 1\nNall", ":18: node 9 is not defined"},
        {"Nall, 2, 3", "Top, 2, 3", ":19: there is no node set “Top”"},
        {"Nall, 2, 3", "Nall, 7", ":19: freedoms run upward from 1 to 6"},
        {"*END STEP\n", "", ":21: this step has no *END STEP"},
        {"*STEP", "*NODE\n9, 1\n*NGEN\n3, 2000000003\n*STEP", "limit of 20 000 000"},
        {"*FREQUENCY\n2", "*STATIC, STABILIZE",
         ":21: the parameter STABILIZE of *STATIC is not supported"},
        {"*HEADING", "*INCLUDE, INPUT=deck.inp", "includes itself"},
        {"*STEP", "*INCLUDE, INPUT=none.inp", ":20: the included file"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *text = replaced(DECK, CASES[i][0], CASES[i][1]);
        g_autofree char *message = read_error("deck.inp", text);
        assert_contains(message, CASES[i][2]);
    }
}

static void test_supports_belong_to_their_steps(void)
{
    g_autoptr(ChContents) contents = read_changed(
        "*END STEP", "*END STEP\n*STEP\n*FREQUENCY\n1\n*BOUNDARY\n3, PINNED\n*END STEP\n"
                     "*STEP\n*FREQUENCY\n, 1., 9e9\n*BOUNDARY, OP=NEW\nNall, 2, 3\n*END STEP");
    g_autoptr(ChResults) results = solve(contents->model);
    for (guint i = 0; i < 3; i++) {
        const ChResult *result = results->results->pdata[i];
        g_assert_cmpint(json_integer_value(json_object_get(result->summary, "equations")), ==,
                        ((int[]){2, 1, 3})[i]);
        g_assert_cmpuint(result->steps->len, ==, ((guint[]){2, 1, 2})[i]);
    }
}

static void test_beams_springs_and_masses(void)
{
    g_autoptr(ChContents) contents = read_text(
        "deck.inp", "*NODE\n1\n2, 0.5\n3, 1\n*ELEMENT, TYPE=B32, ELSET=B\n1, 1, 2, 3\n*ELEMENT, "
                    "TYPE=MASS, ELSET=M\n2, 3\n"
                    "*ELEMENT, TYPE=SPRING1, ELSET=S\n3, 3\n*ELEMENT, TYPE=ROTARYI, ELSET=R\n4, 3\n"
                    "*BEAM GENERAL SECTION, ELSET=B\n0.01, 2e-6, 0, 3e-6, 4e-6\n0, 1, 0\n1e9, 4e8\n"
                    "*MASS, ELSET=M\n5.\n*SPRING, ELSET=S\n1\n1.e7\n*ROTARY INERTIA, "
                    "ELSET=R\n16\n*BOUNDARY\n1, ENCASTRE\n3, 2, 3\n");
    const ChBeamSection *beam = ch_model_find(contents->model, CH_SECTIONS, "B")->data;
    g_assert_cmpfloat(beam->profile.given.inertia_2, ==, 3e-6);
    g_assert_cmpfloat(beam->axis_1.y, ==, 1);
    g_autoptr(ChResults) results = solve_modes(contents->model, "'modes': 2");
    assert_frequencies(results, 1,
                       (double[]){sqrt(4e8 * 4e-6 / 16) / (2 * G_PI), sqrt(2e7 / 5) / (2 * G_PI)},
                       2, 1e-10);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/abaqus/a-deck-solves-to-the-closed-form",
                    test_a_deck_solves_to_the_closed_form);
    g_test_add_func("/abaqus/other-spellings-read-as-the-clean-deck",
                    test_other_spellings_read_as_the_clean_deck);
    g_test_add_func("/abaqus/encodings-and-line-ends-read-as-the-clean-deck",
                    test_encodings_and_line_ends_read_as_the_clean_deck);
    g_test_add_func("/abaqus/includes-are-followed", test_includes_are_followed);
    g_test_add_func("/abaqus/sets-have-the-right-members", test_sets_have_the_right_members);
    g_test_add_func("/abaqus/bad-decks-get-the-line-and-the-cause",
                    test_bad_decks_get_the_line_and_the_cause);
    g_test_add_func("/abaqus/supports-belong-to-their-steps", test_supports_belong_to_their_steps);
    g_test_add_func("/abaqus/beams-springs-and-masses", test_beams_springs_and_masses);
    return g_test_run();
}
