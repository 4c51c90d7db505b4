/* A test from its file to the export of its MAC chart, and a reduced part into another model. */
#include "charts/matrix.h"
#include "gui/driver.h"
#include "support/rig.h"
#include "widgets/chart_view.h"

static void test_a_test_is_correlated_and_its_mac_exported(void)
{
    g_autofree char *test = write_rig_test(TRUE);
    g_autofree char *picture = scratch_path("mac.svg");
    g_auto(Driver) driver = start_with(RIG_PLATE);
    click("Add test");
    click("Modes from a file…");
    choose_file(test);
    wait_until(ch_model_count(driver.state->model, CH_TESTS) == 1);
    click("Add analysis");
    click("Testing");
    click("Correlation");
    solve_in(&driver);
    click("Pause");
    const ChResult *result = ch_state_result(driver.state);
    for (int k = 0; k < RIG_MODES; k++)
        g_assert_cmpint(ch_result_find_pair(result, RIG_ORDER[k] - 1)->column, ==, k + 1);

    GtkWidget *area = find_control("Curves");
    ChFrame frame;
    ChPlot plot = ch_chart_view_get_plot(CH_CHART_VIEW(gtk_widget_get_parent(area)), &frame);
    const ChChartCell *cell = ch_result_find_pair(result, 4);
    ChVec3 at = ch_matrix_place(&plot, frame, cell);
    point_at(area, at.x, at.y, CLICK);
    const ChScene *own = ch_canvas_scene(ch_window_canvas(driver.window));
    const ChScene *other = ch_canvas_scene(CH_CANVAS(find_control("Kept view")));
    g_assert_true(g_str_has_prefix(own->caption, "Mode 5"));
    g_assert_true(g_str_has_prefix(other->caption, "Test mode 4"));
    g_assert_cmpfloat_with_epsilon(other->phase, own->phase, 1e-9);

    click("Save the chart");
    click("Picture of the Chart…");
    click("Format");
    click("SVG Drawing");
    click("Save As…");
    choose_file(picture);
    wait_until(g_file_test(picture, G_FILE_TEST_EXISTS));
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(picture, &text, NULL, NULL));
    assert_contains(text, ">Test mode<");

    /* With the pair gone, there is nothing to compare. */
    g_assert_nonnull(find_control("Compare"));
    ch_document_show_model(ch_window_document(driver.window));
    g_assert_null(find_control("Compare"));
}

static void test_a_part_is_reduced_saved_and_placed(void)
{
    g_autofree char *part = scratch_path("wing.chladni-part");
    g_auto(Driver) driver =
        start_with(RIG_PLATE "remove support Root\nadd analysis A reduction set=Root");
    solve_in(&driver);
    double hertz = frequency(driver.state->results, 7);
    click("Main Menu");
    click("Export For");
    click("Other Models, as a Reduced Part…");
    choose_file(part);
    wait_until(g_file_test(part, G_FILE_TEST_EXISTS));
    settle(&driver);
    close_window(&driver);
    driver = start_with("set settings units=si");
    click("Add part");
    click("Reduced part…");
    choose_file(part);
    wait_until(ch_model_count(driver.state->model, CH_PARTS) == 1);
    solve_in(&driver);
    assert_close(frequency(driver.state->results, 7), hertz, 1e-6);
}

int main(int argc, char **argv)
{
    start_gui_tests(&argc, &argv);
    g_test_add_func("/correlation/a-test-is-correlated-and-its-mac-exported",
                    test_a_test_is_correlated_and_its_mac_exported);
    g_test_add_func("/correlation/a-part-is-reduced-saved-and-placed",
                    test_a_part_is_reduced_saved_and_placed);
    return g_test_run();
}
