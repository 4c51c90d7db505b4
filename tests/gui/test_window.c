/* Opening, solving, watching and exporting, in the real window. */
#include "gui/driver.h"
#include "widgets/solving.h"
#include "widgets/table_view.h"
#include "widgets/tree.h"

/* A steel strip of 1 × 0.2 × 0.01 in four shells, clamped at one end, with ν = 0. */
static char *write_strip(const char *name, const char *density)
{
    g_autoptr(GString) deck = g_string_new("*HEADING\n=Strip <b>&\n*NODE\n");
    for (int i = 0; i <= 8; i++)
        for (int j = 0; j <= 2; j++)
            g_string_append_printf(deck, "%d, %g, %g\n", 10 * i + j + 1, i / 8.0, j / 10.0);
    g_string_append(deck, "*ELEMENT, TYPE=S9R5, ELSET=Strip\n");
    for (int n = 1; n < 80; n += 20)
        g_string_append_printf(deck, "%d, %d, %d, %d, %d, %d, %d, %d, %d, %d\n", n, n, n + 20,
                               n + 22, n + 2, n + 10, n + 21, n + 12, n + 1, n + 11);
    g_string_append_printf(deck,
                           "*NSET, NSET=Root\n1, 2, 3\n*MATERIAL, NAME=Steel\n*ELASTIC\n2e11, 0\n%s"
                           "*SHELL SECTION, ELSET=Strip, MATERIAL=Steel\n0.01\n*BOUNDARY\nRoot, 1, "
                           "6\n*STEP\n*FREQUENCY\n4\n*END STEP\n",
                           density);
    return write_scratch(name, deck->str);
}

static const double STRIP_HERTZ = 3.51602 / (2 * G_PI) * 0.01 * 1443.376; /* √(E / 12 ρ) */

static void export_as(const Driver *driver, const char *item, const char *name,
                      const char *signature)
{
    g_autofree char *path = scratch_path(name);
    click("Export");
    click("Picture…");
    click("Format");
    click(item);
    wait_until(gtk_picture_get_paintable(GTK_PICTURE(find_control("Preview"))));
    click("Save As…");
    choose_file(path);
    settle(driver);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    g_assert_true(g_str_has_prefix(bytes, signature));
    g_assert_cmpuint(size, >, 10000);
}

static void test_a_deck_is_opened_solved_watched_and_exported(void)
{
    g_autofree char *path = write_strip("strip.inp", "*DENSITY\n8000\n");
    g_auto(Driver) driver = start_window(NULL);
    click("Open…");
    choose_file(path);
    wait_until(driver.state->model);
    click("Solve");
    wait_until(driver.state->results && !driver.state->provisional);
    assert_close(frequency(driver.state->results, 1), STRIP_HERTZ, 1e-3);
    settle(&driver);

    GtkWidget *canvas = GTK_WIDGET(ch_window_canvas(driver.window));
    g_autoptr(GBytes) first = grab_pixels(canvas);
    double most = 0;
    for (int look = 0; look < 4; look++) {
        run_for(230);
        g_autoptr(GBytes) later = grab_pixels(canvas);
        most = fmax(most, share_changed(first, later));
    }
    g_assert_cmpfloat(most, >, 0.005);
    click("Pause");
    run_for(400);
    g_autoptr(GBytes) paused = grab_pixels(canvas);
    run_for(300);
    g_autoptr(GBytes) still = grab_pixels(canvas);
    g_assert_cmpfloat(share_changed(paused, still), ==, 0);

    click_widget(find_control_in(CH_TYPE_TABLE_VIEW, "3"));
    wait_until(driver.state->step == 2);
    export_as(&driver, "PNG Image", "mode.png", "\x89PNG");
    export_as(&driver, "SVG Drawing", "mode.svg", "<?xml");
    export_as(&driver, "PDF Document", "mode.pdf", "%PDF");
}

static void test_an_edit_makes_results_stale_and_can_be_undone(void)
{
    g_autofree char *path = write_strip("strip.inp", "*DENSITY\n8000\n");
    g_auto(Driver) driver = start_window(path);
    press("F5");
    wait_until(driver.state->results && !driver.state->provisional);
    click_widget(find_control_in(CH_TYPE_TREE, "Steel"));
    fill("Density", "-1");
    g_assert_nonnull(find_control("Density must be 0 or more, not -1"));
    g_assert_false(driver.state->modified);
    fill("Density", "2000,0");
    click("Show the results");
    g_assert_nonnull(find_control("These results are older than the model"));
    click("Solve");
    wait_until(!ch_state_is_stale(driver.state));
    assert_close(frequency(driver.state->results, 1), 2 * STRIP_HERTZ, 1e-3);

    press("ctrl+q");
    click("Cancel");
    click("Undo");
    wait_until(!driver.state->modified);
}

static void test_a_fault_is_shown_and_lights_up_its_place(void)
{
    g_autofree char *path = write_strip("light.inp", "");
    g_auto(Driver) driver = start_window(path);
    click("Solve");
    settle(&driver);
    g_assert_null(driver.state->results);
    click("Material “Steel” has no density, so its elements have no mass");
    wait_until(driver.state->picked);
    g_assert_cmpuint(driver.state->picked->elements->len, ==, 4);
}

static void test_a_long_solve_leaves_the_view_free_and_can_be_cancelled(void)
{
    g_autoptr(ChModel) model = ch_model_new(ch_catalog());
    add_item(&model, CH_PARTS, "plate", "Plate", "{'divisions_1': 90, 'divisions_2': 60}");
    add_item(&model, CH_SETS, "part", "All", "{'part': 'Plate'}");
    add_item(&model, CH_MATERIALS, "isotropic", "Steel", "{}");
    add_section(&model, "shell", "'thickness': 0.001");
    add_item(&model, CH_ANALYSES, "modal", "Modes", "{'modes': 2000}");
    g_autofree char *path = scratch_path("large.chladni");
    g_assert_true(ch_contents_write(&(ChContents){model}, path, NULL, NULL));
    g_auto(Driver) driver = start_window(path);
    ChDocument *document = ch_window_document(driver.window);
    ChCanvas *canvas = ch_window_canvas(driver.window);
    double azimuth = ch_canvas_scene(canvas)->camera.azimuth;
    click("Solve");
    point_at(GTK_WIDGET(canvas), 300, 200,
             "mousedown 1 sleep 0.1 mousemove_relative 60 0 sleep 0.1 mouseup 1");
    wait_until(ch_canvas_scene(canvas)->camera.azimuth != azimuth);
    g_assert_true(ch_solving_is_running(document));
    click("Cancel");
    wait_until(!ch_solving_is_running(document));
    wait_until(!ch_jobs_have_threads(ch_document_jobs(document)));
    g_assert_null(driver.state->results);
}

int main(int argc, char **argv)
{
    start_gui_tests(&argc, &argv);
    g_test_add_func("/window/a-deck-is-opened-solved-watched-and-exported",
                    test_a_deck_is_opened_solved_watched_and_exported);
    g_test_add_func("/window/an-edit-makes-results-stale-and-can-be-undone",
                    test_an_edit_makes_results_stale_and_can_be_undone);
    g_test_add_func("/window/a-fault-is-shown-and-lights-up-its-place",
                    test_a_fault_is_shown_and_lights_up_its_place);
    g_test_add_func("/window/a-long-solve-leaves-the-view-free-and-can-be-cancelled",
                    test_a_long_solve_leaves_the_view_free_and_can_be_cancelled);
    return g_test_run();
}
