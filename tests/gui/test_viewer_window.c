/* Looking at results in the real window. */
#include "gui/driver.h"
#include "widgets/gallery.h"
#include "widgets/table_view.h"
#include "widgets/tree.h"

static Driver start_solved(const char *example)
{
    Driver driver = start_window(NULL);
    click(example);
    settle(&driver);
    press("F5");
    wait_until(driver.state->results && !driver.state->provisional);
    settle(&driver);
    click("Pause");
    return driver;
}

static void keep_text(GObject *clipboard, GAsyncResult *result, gpointer text)
{
    *(char **)text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
}

static void test_modes_are_browsed_compared_sorted_and_copied(void)
{
    g_auto(Driver) driver = start_solved("Plate");
    const ChScene *scene = ch_canvas_scene(ch_window_canvas(driver.window));
    g_autofree char *third = ch_result_dup_step_label(ch_state_result(driver.state), 2);
    click("Gallery");
    settle(&driver);
    click_widget(find_control_in(CH_TYPE_GALLERY, third));
    g_assert_cmpint(driver.state->step, ==, 2);

    click("Compare");
    ChCanvas *kept = CH_CANVAS(find_control("Kept view"));
    g_assert_cmpstr(ch_canvas_scene(kept)->caption, ==, third);
    g_assert_cmpint(scene->subject.step, ==, 3);
    double azimuth = scene->camera.azimuth;
    point_at(GTK_WIDGET(kept), 150, 150,
             "mousedown 1 sleep 0.1 mousemove_relative 60 0 sleep 0.1 mouseup 1");
    g_assert_cmpfloat(scene->camera.azimuth, <, azimuth - 0.2);
    g_assert_cmpfloat(scene->camera.azimuth, ==, ch_canvas_scene(kept)->camera.azimuth);
    click("Style");
    click("Nodal Lines");
    g_assert_nonnull(ch_canvas_scene(kept)->props[CH_PROP_NODAL_LINES].geometry);

    click("Table");
    click("Frequency (Hz)");
    run_for(500);
    click("Frequency (Hz)");
    click_widget(find_control_in(CH_TYPE_TABLE_VIEW, "9"));
    g_assert_cmpint(driver.state->step, ==, 8);
    click("Copy the table");
    GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(driver.window));
    g_autofree char *text = NULL;
    gdk_clipboard_read_text_async(clipboard, NULL, keep_text, &text);
    wait_until(text);
    g_assert_true(g_str_has_prefix(text, "Mode\tFrequency (Hz)\t"));
    g_assert_cmpfloat(g_ascii_strtod(strstr(text, "\n10\t") + 4, NULL), ==,
                      frequency(driver.state->results, 10));
    g_assert_true(strchr(text, '\n') == strstr(text, "\n10\t"));

    press("ctrl+shift+c");
    wait_until(
        gdk_content_formats_contain_gtype(gdk_clipboard_get_formats(clipboard), GDK_TYPE_TEXTURE));
    press("ctrl+question");
    wait_until(find_control("Pin a label"));
    press("Escape");
}

static void test_a_solid_is_cut_probed_and_kept_as_a_view(void)
{
    g_auto(Driver) driver = start_solved("Block");
    ChCanvas *canvas = ch_window_canvas(driver.window);
    const ChScene *scene = ch_canvas_scene(canvas);
    click("Style");
    click("Section Plane");
    click("Across x");
    wait_until(scene->surface->look.cut.x == 1);
    double level = scene->surface->cut_level;
    click("Position");
    press("Right Right Right Right Right Right Right Right Right Right");
    wait_until(scene->surface->cut_level > 1.1 * level);
    fill("Maximum", "0,25");
    g_assert_cmpfloat(ch_scene_colour_scale(scene).high, ==, 0.25);

    ChVec3 inside = scene->surface->geometry->centre;
    inside.x = scene->surface->cut_level;
    point_at_model(&driver, inside, "");
    g_assert_true(g_str_has_prefix(scene->probe.place, "Node "));
    run_xdotool(CLICK);
    g_assert_cmpuint(scene->labels->len, ==, 1);

    press("ctrl+Next ctrl+2");
    point_at(GTK_WIDGET(canvas), 200, 200, "click 4");
    ChCamera camera = scene->camera;
    click("View");
    click("Save This View");
    g_assert_true(driver.state->modified && driver.state->showing_results &&
                  !ch_state_is_stale(driver.state));
    press("ctrl+Next ctrl+1 ctrl+d");
    fill("Maximum", "");
    click_widget(find_control_in(CH_TYPE_TREE, "Steel"));
    click_widget(find_control_in(CH_TYPE_TREE, "View"));
    settle(&driver);
    g_assert_cmpint(scene->subject.step, ==, 1);
    g_assert_cmpfloat(scene->view->maximum, ==, 0.25);
    assert_close(scene->camera.span, camera.span, 1e-4);
    assert_close(scene->camera.azimuth, camera.azimuth, 1e-4);
}

int main(int argc, char **argv)
{
    start_gui_tests(&argc, &argv);
    g_test_add_func("/viewer-window/modes-are-browsed-compared-sorted-and-copied",
                    test_modes_are_browsed_compared_sorted_and_copied);
    g_test_add_func("/viewer-window/a-solid-is-cut-probed-and-kept-as-a-view",
                    test_a_solid_is_cut_probed_and_kept_as_a_view);
    return g_test_run();
}
