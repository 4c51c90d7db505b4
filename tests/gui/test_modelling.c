/* Building models in the real window, from nothing to frequencies. */
#include "gui/driver.h"
#include "model/part.h"
#include "widgets/tree.h"

#include <signal.h>

/* √(E / 12 ρ) of the library's steel, which a new part is given. */
static const double STEEL_SPEED = 1493.0796;

static Driver start_empty(void)
{
    Driver driver = start_window(NULL);
    click("New Model");
    wait_until(driver.state->model);
    settle(&driver);
    return driver;
}

static void add_part(const Driver *driver, const char *kind)
{
    click("Add part");
    click(kind);
    settle(driver);
}

static void open_item(const char *name)
{
    wait_until(find_control_in(CH_TYPE_TREE, name));
    click_widget(find_control_in(CH_TYPE_TREE, name));
}

static void clamp_selection(const Driver *driver)
{
    click("Support the selection");
    click("Clamped");
    settle(driver);
}

static guint count_held(const Driver *driver)
{
    g_autoptr(ChMembers) held = ch_item_dup_members(
        driver->state->model, ch_model_item(driver->state->model, CH_SUPPORTS, 0));
    return held->nodes->len;
}

/* The converged values of ωa²√(ρh / D) for a square cantilever are 3.471, 8.507 and 21.29. */
static void test_a_plate_is_clamped_by_picking_its_edge(void)
{
    g_auto(Driver) driver = start_empty();
    add_part(&driver, "Plate");
    fill("Length", "200 mm");
    open_item("Plate shell");
    fill("Thickness", "1/1000");
    point_at_model(&driver, ch_vec3(0, 0.09, 0), CLICK);
    clamp_selection(&driver);
    g_assert_cmpuint(count_held(&driver), ==, 17);
    solve_in(&driver);
    double hertz = 0.001 * STEEL_SPEED / sqrt(1 - 0.09) / 0.04 / (2 * G_PI);
    assert_frequencies(driver.state->results, 1,
                       (double[]){3.471 * hertz, 8.507 * hertz, 21.29 * hertz}, 3, 3e-3);

    click("Show the model at rest");
    click("Select parts");
    point_at_model(&driver, ch_vec3(0.1, 0.1, 0), CLICK);
    fill("Divisions in y", "2*8");
    settle(&driver);
    g_assert_cmpuint(count_held(&driver), ==, 33);
}

/* Of three equal members with clamped feet, sway has ωL²√(ρA / EI) = 3.204. */
static void test_a_portal_frame_is_drawn_node_by_node(void)
{
    g_auto(Driver) driver = start_empty();
    click("Draw");
    point_at_model(&driver, ch_vec3(0.04, 0, 0.03), CLICK);
    point_at_model(&driver, ch_vec3(-0.03, 0, 2.96), CLICK);
    point_at_model(&driver, ch_vec3(3.05, 0, 3), CLICK);
    fill("The next point, by its coordinates", "3, 0, 0");
    open_item("Drawing beam");
    fill("Width", "0.2");
    fill("Height", "2 cm");
    click("Select nodes");
    point_at_model(&driver, ch_vec3(0, 0, 0), CLICK);
    point_at_model(&driver, ch_vec3(3, 0, 0), "keydown shift " CLICK " keyup shift");
    clamp_selection(&driver);
    g_assert_cmpuint(count_held(&driver), ==, 2);
    solve_in(&driver);
    assert_close(frequency(driver.state->results, 1), 3.204 * 0.02 * STEEL_SPEED / 9 / (2 * G_PI),
                 1e-3);
}

static void test_a_step_part_is_meshed_and_clamped_on_a_face(void)
{
    g_autofree char *path = write_cad("bar.step", "Box(1) = {0, 0, 0, 400, 30, 20};");
    g_auto(Driver) driver = start_empty();
    click("Add part");
    click("CAD file");
    choose_file(path);
    wait_until(driver.state->model->mesh->element_count > 0);
    point_at_model(&driver, ch_vec3(0.4, 0.015, 0.01), CLICK);
    clamp_selection(&driver);
    guint coarse = count_held(&driver);
    click("Select parts");
    point_at_model(&driver, ch_vec3(0.2, 0.015, 0.02), CLICK);
    fill("Element size", "10 mm");
    wait_until(!ch_part_needs_meshing(ch_model_item(driver.state->model, CH_PARTS, 0)));
    settle(&driver);
    g_assert_cmpuint(count_held(&driver), >, coarse);
    solve_in(&driver);
    double hertz = 3.51602 * STEEL_SPEED / 0.16 / (2 * G_PI);
    assert_frequencies(driver.state->results, 1, (double[]){0.02 * hertz, 0.03 * hertz}, 2, 5e-3);
}

static void paste(const Driver *driver, const char *tab, const char *rows)
{
    gdk_clipboard_set_text(gdk_display_get_clipboard(gdk_display_get_default()), rows);
    click(tab);
    click("Paste Rows");
    settle(driver);
}

static void test_rows_are_pasted_then_boxed_hidden_moved_and_deleted(void)
{
    g_auto(Driver) driver = start_empty();
    paste(&driver, "Nodes", "id\tx\ty\tz\n1\t0\t0\t0\n2\t1\t0\t0\n3\t2\t0\t0\n");
    paste(&driver, "Elements", "1\t1\t2\n2\t2\t3\n");
    g_assert_cmpint(driver.state->model->mesh->element_count, ==, 2);
    click("Fit");
    click("Select nodes");
    point_at_model(&driver, ch_vec3(0.9, 0, 0.1),
                   "keydown ctrl mousedown 1 sleep 0.1 mousemove_relative 90 90 sleep 0.1 mouseup "
                   "1 keyup ctrl");
    g_assert_cmpuint(driver.state->picked->nodes->len, ==, 1);
    click("Move the selection");
    type_text("0, 0, 250 mm");
    press("Return");
    wait_until(driver.state->model->mesh->points[1].z == 0.25);

    click("Select elements");
    click("Select by id or plane");
    type_text("2");
    press("Return");
    click("More for the selection");
    click("Hide");
    click("Show Hidden Elements");
    point_at_model(&driver, ch_vec3(1.5, 0, 0.125), CLICK " key Delete");
    wait_until(driver.state->model->mesh->element_count == 1);
    press("ctrl+z");
    wait_until(driver.state->model->mesh->element_count == 2);
}

static void test_a_cell_is_edited_and_may_vanish_as_it_is_left(void)
{
    g_auto(Driver) driver = start_empty();
    paste(&driver, "Nodes", "1 0 0 0\n2 1 0 0\n3 2.5 0 0\n");
    click("2.5");
    wait_until(GTK_IS_TEXT(gtk_root_get_focus(GTK_ROOT(driver.window))));
    type_text("7.5");
    press("Return");
    wait_until(driver.state->model->mesh->points[2].x == 7.5);
    settle(&driver);
    click("7.5");
    wait_until(GTK_IS_TEXT(gtk_root_get_focus(GTK_ROOT(driver.window))));
    /* Quicker than a key can be sent. */
    gtk_root_set_focus(GTK_ROOT(driver.window), NULL);
    for (int i = 0; i < 2; i++)
        gtk_widget_activate_action(GTK_WIDGET(driver.window), "win.undo", NULL);
    settle(&driver);
    run_for(400);
    g_assert_cmpint(driver.state->model->mesh->node_count, ==, 0);
}

static void test_every_template_solves_as_it_comes(void)
{
    static const char *const NAMES[] = {"Beam",  "Frame",       "Plate", "Cylinder",
                                        "Block", "Bladed disc", "Rotor"};
    for (gsize i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        g_auto(Driver) driver = start_window(NULL);
        click(NAMES[i]);
        wait_until(driver.state->model);
        solve_in(&driver);
        g_assert_cmpfloat(frequency(driver.state->results, 1), >, 0);
        for (guint m = 0; m < driver.state->results->messages->len; m++)
            g_assert_cmpint(((ChMessage *)driver.state->results->messages->pdata[m])->severity, ==,
                            CH_NOTE);
    }
}

/* The first window is another process, whose controls are where this one's were. */
static void test_edits_outlive_a_kill(void)
{
    g_autoptr(ChModel) model = build("add part P plate");
    g_autofree char *path = scratch_path("plate.chladni");
    g_assert_true(ch_contents_write(&(ChContents){model}, path, NULL, NULL));
    g_auto(Driver) driver = start_window(path);
    open_item("P");
    double x = 0;
    double y = 0;
    find_on_screen(find_control("Length"), &x, &y);
    double row_x = 0;
    double row_y = 0;
    find_on_screen(find_control_in(CH_TYPE_TREE, "P"), &row_x, &row_y);
    close_window(&driver);

    g_autoptr(GSubprocess) doomed = g_subprocess_new(0, NULL, g_getenv("CHLADNI"), path, NULL);
    run_xdotool("search --sync --onlyvisible --name plate.chladni sleep 1.5");
    g_autofree char *words = g_strdup_printf("mousemove %.0f %.0f sleep 0.2 " CLICK
                                             " sleep 0.5 mousemove %.0f %.0f sleep 0.2 " CLICK
                                             " key ctrl+a 7 Return sleep 0.5 key Tab ctrl+a minus",
                                             row_x, row_y, x, y);
    run_xdotool(words);
    g_subprocess_send_signal(doomed, SIGKILL);
    g_assert_true(g_subprocess_wait(doomed, NULL, NULL));

    driver = start_window(NULL);
    ch_window_offer_recovery(driver.window);
    click("Recover");
    wait_until(driver.state->model);
    ChVec3 low;
    ChVec3 high;
    ch_mesh_bounds(driver.state->model->mesh, &low, &high);
    assert_close(high.x, 7, 1e-12);
    assert_close(high.y, 0.2, 1e-12);
    g_assert_true(driver.state->modified);
}

int main(int argc, char **argv)
{
    start_gui_tests(&argc, &argv);
    /* First, since the others leave unsaved models behind. */
    g_test_add_func("/modelling/edits-outlive-a-kill", test_edits_outlive_a_kill);
    g_test_add_func("/modelling/a-plate-is-clamped-by-picking-its-edge",
                    test_a_plate_is_clamped_by_picking_its_edge);
    g_test_add_func("/modelling/a-portal-frame-is-drawn-node-by-node",
                    test_a_portal_frame_is_drawn_node_by_node);
    g_test_add_func("/modelling/a-step-part-is-meshed-and-clamped-on-a-face",
                    test_a_step_part_is_meshed_and_clamped_on_a_face);
    g_test_add_func("/modelling/rows-are-pasted-then-boxed-hidden-moved-and-deleted",
                    test_rows_are_pasted_then_boxed_hidden_moved_and_deleted);
    g_test_add_func("/modelling/every-template-solves-as-it-comes",
                    test_every_template_solves_as_it_comes);
    g_test_add_func("/modelling/a-cell-is-edited-and-may-vanish-as-it-is-left",
                    test_a_cell_is_edited_and_may_vanish_as_it_is_left);
    return g_test_run();
}
