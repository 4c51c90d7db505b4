/* A rotor from an empty window to an exported Campbell diagram. */
#include "gui/driver.h"
#include "widgets/chart_view.h"

static void build_two_disc_rotor(const Driver *driver)
{
    static const char *const CELLS[][2] = {{"Disc: Diameter", "280 mm"}, {"Disc: Width", "0.07"},
                                           {"Disc 2: Diameter", "0.35"}, {"Disc 2: Width", "0.07"},
                                           {"Bearing: Station", "1, 4"}, {"Bearing: kxx", "1 MN/m"},
                                           {"Bearing: kyy", "1e6"}};
    click("New Model");
    click("Add part");
    click("Rotor shaft");
    click("Add a segment");
    click("Add a disc");
    click("Add a disc");
    click("Add a bearing");
    fill("Disc: Station", "9");
    g_assert_nonnull(find_control("The stations run from 1 to 4"));
    wait_until(!find_control("The stations run from 1 to 4"));
    for (gsize i = 0; i < G_N_ELEMENTS(CELLS); i++)
        fill(CELLS[i][0], CELLS[i][1]);
    settle(driver);
}

/* Friswell's rotor 5.9.1 whirls forward at 294.71 rad/s at 4000 rpm; the library's steel is 0.4 %
 * slower than his. */
static void test_a_rotor_is_built_swept_clicked_and_exported(void)
{
    g_auto(Driver) driver = start_window(NULL);
    build_two_disc_rotor(&driver);
    click("Solve");
    wait_until(driver.state->results && !driver.state->provisional);
    settle(&driver);

    GtkWidget *curves = find_control("Curves");
    ChFrame frame;
    ChPlot plot = ch_chart_view_get_plot(CH_CHART_VIEW(gtk_widget_get_parent(curves)), &frame);
    ChVec3 at = ch_plot_place(&plot, frame, 4000, 294.71 / (2 * G_PI));
    point_at(curves, at.x, at.y, CLICK);
    const ChStep *step = ch_state_result(driver.state)->steps->pdata[driver.state->step];
    g_assert_cmpstr(step->title, ==, "Branch 4 at 4000 rpm");
    g_assert_cmpstr(step->remark, ==, "forward");
    assert_close(2 * G_PI * step->value, 294.71, 5e-3);
    assert_contains(ch_canvas_scene(ch_window_canvas(driver.window))->caption, step->title);

    g_autofree char *path = scratch_path("campbell.svg");
    g_autofree char *text = NULL;
    click("Save the chart");
    click("Picture of the Chart…");
    click("Format");
    click("SVG Drawing");
    click("Save As…");
    choose_file(path);
    wait_until(g_file_get_contents(path, &text, NULL, NULL));
    assert_contains(text, "stroke-dasharray");
}

int main(int argc, char **argv)
{
    start_gui_tests(&argc, &argv);
    g_test_add_func("/rotor-window/a-rotor-is-built-swept-clicked-and-exported",
                    test_a_rotor_is_built_swept_clicked_and_exported);
    return g_test_run();
}
