/* The examples of heat and of a snap, and a run that is cancelled on its way. */
#include "gui/driver.h"
#include "widgets/chart_view.h"

static void solve_example(const Driver *driver)
{
    click("Solve");
    wait_until(driver->state->results && !driver->state->provisional);
    settle(driver);
}

/* Sze, Liu and Lo give its limit load as 0.742 of 3000 N, at a deflection of 10.8 mm. */
static void test_roof_snaps_and_its_chart_picks_the_step(void)
{
    g_auto(Driver) driver = start_window(NULL);
    click("Snapping roof");
    settle(&driver);
    solve_example(&driver);
    click("Pause");
    GtkWidget *curves = find_control("Curves");
    ChFrame frame;
    ChPlot plot = ch_chart_view_get_plot(CH_CHART_VIEW(gtk_widget_get_parent(curves)), &frame);
    const double points[][2] = {{0.0108, 0.742}, {0.0152, 0.5055}};
    for (int i = 0; i < 2; i++) {
        ChVec3 at = ch_plot_place(&plot, frame, points[i][0], points[i][1]);
        point_at(curves, at.x, at.y, CLICK);
        const ChStep *step = ch_result_step(ch_state_result(driver.state), driver.state->step);
        assert_close(step->value, points[i][1], i ? 0.1 : 0.005);
        g_assert_true(i == 0 || g_str_equal(step->remark, "unstable"));
    }
}

static void test_cancelled_run_shows_its_steps(void)
{
    g_auto(Driver) driver = start_window(NULL);
    click("Snapping roof");
    settle(&driver);
    click("Snap");
    fill("Steps", "5000");
    click("More");
    fill("Most steps", "50000");
    click("Solve");
    wait_until(driver.state->results && ch_state_result(driver.state)->steps->len > 3);
    click("Cancel");
    settle(&driver);
    g_assert_true(ch_result_ended_early(ch_state_result(driver.state)));
    g_assert_cmpuint(ch_state_result(driver.state)->steps->len, >, 3);
    g_assert_nonnull(find_message(driver.state->results->messages, "it was cancelled"));
}

static void test_heated_plate_shows_its_flux(void)
{
    g_auto(Driver) driver = start_window(NULL);
    click("Heated plate");
    settle(&driver);
    solve_example(&driver);
    const ChScene *scene = ch_canvas_scene(ch_window_canvas(driver.window));
    assert_close(ch_scene_colour_scale(scene).low, 20, 0.05);
    click("What the colours show");
    click("Heat flux");
    wait_until(driver.state->quantity == ch_quantity_find("heat-flux"));
    g_assert_cmpfloat(ch_scene_colour_scale(scene).high, >, 3e5 / 2);
}

int main(int argc, char **argv)
{
    start_gui_tests(&argc, &argv);
    g_test_add_func("/nonlinear-window/roof-snaps-and-its-chart-picks-the-step",
                    test_roof_snaps_and_its_chart_picks_the_step);
    g_test_add_func("/nonlinear-window/cancelled-run-shows-its-steps",
                    test_cancelled_run_shows_its_steps);
    g_test_add_func("/nonlinear-window/heated-plate-shows-its-flux",
                    test_heated_plate_shows_its_flux);
    return g_test_run();
}
