/* The examples of heat and of a snap, and a run that is cancelled on its way. */
#include "gui/driver.h"
#include "widgets/chart_view.h"

/* Sze, Liu and Lo give its limit load as 0.742 of 3000 N, at a deflection of 10.8 mm. */
static void test_roof_snaps_and_its_chart_picks_the_step(void)
{
    g_auto(Driver) driver = start_window(NULL);
    click("Snapping roof");
    settle(&driver);
    solve_in(&driver);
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
    solve_in(&driver);
    const ChScene *scene = ch_canvas_scene(ch_window_canvas(driver.window));
    assert_close(ch_scene_colour_scale(scene).low, 20, 0.05);
    click("What the colours show");
    click("Heat flux");
    wait_until(driver.state->quantity == ch_quantity_find("heat-flux"));
    g_assert_cmpfloat(ch_scene_colour_scale(scene).high, >, 3e5 / 2);
}

#define BAR                                                                                        \
    "set settings units=si\nadd part P line points=[[0,0,0],[2,0,0]]\nadd set P part part=P\n"     \
    "add set A sides part=P sides=[\"start\"]\nadd set B sides part=P sides=[\"end\"]\n"           \
    "add material Metal isotropic youngs_modulus=200e9 poissons_ratio=0.3 density=7800 "           \
    "expansion=1e-5 conductivity=50\n"                                                             \
    "add section S truss set=P material=Metal area=1\nadd support A clamped set=A\n"

static double highest_colour(const Driver *driver, const char *key)
{
    wait_until(driver->state->quantity == ch_quantity_find(key));
    return ch_scene_colour_scale(ch_canvas_scene(ch_window_canvas(driver->window))).high;
}

/* From 20 to 120 degrees along it, so it grows by 50 α L. */
static void test_an_empty_mapped_load_is_filled_from_a_file(void)
{
    g_autoptr(ChModel) heated = build(
        BAR "set part P divisions_1=3\nadd load A prescribed-temperature set=A temperature=20\n"
            "add load B prescribed-temperature set=B temperature=120\nadd analysis H heat");
    g_autoptr(ChResults) heat = solve(heated);
    g_autofree char *path = scratch_path("heat.h5");
    g_assert_true(ch_contents_write(&(ChContents){heated, heat}, path, NULL, NULL));
    g_auto(Driver) driver =
        start_with(BAR "add load Warmth mapped-temperature reference=20\nadd analysis S static");
    click("Warmth");
    const ChModel *before = driver.state->model;
    click("Read from File…");
    choose_file(path);
    wait_until(driver.state->model != before);
    solve_in(&driver);
    assert_close(creal(value_at(driver.state->results, "ux", 0, ch_vec3(2, 0, 0))), 50 * 1e-5 * 2,
                 1e-9);
}

static void test_a_yield_stress_is_typed_and_its_strain_shown(void)
{
    g_auto(Driver) driver = start_with(BAR "add load L force set=B force=[300e6,0,0]\nadd analysis "
                                           "N nonlinear-static large_displacements=false steps=4");
    click("Metal");
    fill("Yield stress", "200 MPa");
    fill("Hardening", "10 GPa");
    solve_in(&driver);
    click("What the colours show");
    click("Plastic strain");
    assert_close(highest_colour(&driver, "plastic-strain"), (300e6 - 200e6) / 10e9, 1e-6);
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
    g_test_add_func("/nonlinear-window/an-empty-mapped-load-is-filled-from-a-file",
                    test_an_empty_mapped_load_is_filled_from_a_file);
    g_test_add_func("/nonlinear-window/a-yield-stress-is-typed-and-its-strain-shown",
                    test_a_yield_stress_is_typed_and_its_strain_shown);
    return g_test_run();
}
