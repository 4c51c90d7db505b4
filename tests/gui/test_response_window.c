/* An earthquake, from a record on disc to the history of a node that was clicked. */
#include "gui/driver.h"
#include "model/function.h"
#include "widgets/chart_view.h"

/* A sine of 0.1 g at 1 Hz, as a spreadsheet with decimal commas saves it. */
static char *write_record(void)
{
    g_autoptr(GString) text = g_string_new("Zeit;Beschleunigung\r\n");
    for (int i = 0; i <= 200; i++)
        g_string_append_printf(text, "%d,%02d;%lde-6\r\n", i / 50, i % 50 * 2,
                               lround(1e5 * sin(2 * G_PI * i / 50)));
    return write_scratch("record.csv", text->str);
}

static void shake_the_frame(const Driver *driver)
{
    g_autofree char *record = write_record();
    click("Frame");
    settle(driver);
    click("Add function");
    click("Record");
    click("Read from File…");
    choose_file(record);
    wait_until(ch_function_extent(ch_model_item(driver->state->model, CH_FUNCTIONS, 0)).end == 4);
    click("Add load");
    click("Ground acceleration");
    click("Add analysis");
    click("Time history");
    fill("Damping ratio", "0.05");
    click("Solve");
    wait_until(driver->state->results && !driver->state->provisional);
    settle(driver);
}

static void test_a_record_shakes_a_frame_whose_contours_play_and_whose_node_is_charted(void)
{
    g_auto(Driver) driver = start_window(NULL);
    shake_the_frame(&driver);
    const ChResult *result = ch_state_result(driver.state);
    g_assert_cmpstr(result->type, ==, "transient");
    GtkWidget *canvas = GTK_WIDGET(ch_window_canvas(driver.window));
    const ChScene *scene = ch_canvas_scene(ch_window_canvas(driver.window));
    click("What the colours show");
    click("Acceleration");
    g_autoptr(GBytes) before = grab_pixels(canvas);
    int step = driver.state->step;
    double range = ch_scene_colour_scale(scene).high;
    wait_until(ABS(driver.state->step - step) > 40);
    click("Pause");
    g_autoptr(GBytes) after = grab_pixels(canvas);
    g_assert_cmpfloat(share_changed(before, after), >, 0.002);
    g_assert_cmpfloat(ch_scene_colour_scale(scene).high, ==, range);

    /* Far below its first frequency, the frame has the acceleration of the ground. */
    ch_document_show_step(ch_window_document(driver.window), driver.state->result, 0);
    point_at_model(&driver, ch_vec3(4, 0, 1.5), CLICK);
    wait_until(driver.state->site_node == node_near(driver.state->model->mesh, ch_vec3(4, 0, 1.5)));
    GtkWidget *curves = find_control("Curves");
    ChFrame frame;
    ChPlot plot = ch_chart_view_get_plot(CH_CHART_VIEW(gtk_widget_get_parent(curves)), &frame);
    ChVec3 at = ch_plot_place(&plot, frame, 2.25, 0.981);
    point_at(curves, at.x, at.y, CLICK);
    g_assert_cmpfloat_with_epsilon(ch_result_step(result, driver.state->step)->value, 2.25, 0.02);
    plot = ch_chart_view_get_plot(CH_CHART_VIEW(gtk_widget_get_parent(curves)), &frame);
    assert_close(plot.hovered->y, 0.981, 0.02);

    click("What the colours show");
    click("Envelope of All Steps");
    wait_until(strstr(scene->caption, "peak at any time"));
}

#define PLY "'Carbon-epoxy ply'"

static void test_plies_are_laid_up_and_their_stresses_shown(void)
{
    g_auto(Driver) driver = start_window(NULL);
    click("Plate");
    settle(&driver);
    click("Add material");
    click("Carbon-epoxy ply");
    click("Add section");
    click("Surfaces");
    click("Laminate");
    click("Set");
    click("Plate");
    fill("Lay-up", "0/+-45/90");
    click("Remove ply 4");
    click("Add Ply");
    fill("Angle of ply 4", "30");
    fill("Thickness of ply 1", "1 mm");
    const ChModel *model = driver.state->model;
    g_autoptr(json_t) expected = parse_json("[[" PLY ", 0.001, 0.0], [" PLY ", 0.0005, 45.0], [" PLY
                                            ", 0.0005, -45.0], [" PLY ", 0.0005, 30.0]]");
    g_assert_true(json_equal(
        *(json_t *const *)ch_item_get_slot(
            ch_model_item(model, CH_SECTIONS, ch_model_count(model, CH_SECTIONS) - 1), "plies"),
        expected));
    click("Modes");
    click("Stress and strain energy");
    click("Solve");
    wait_until(driver.state->results && !driver.state->provisional);
    g_assert_nonnull(ch_quantity_get_layout(ch_quantity_find("ply-tension-1"),
                                            driver.state->results->results->pdata[0], 0));
}

int main(int argc, char **argv)
{
    start_gui_tests(&argc, &argv);
    g_test_add_func(
        "/response-window/a-record-shakes-a-frame-whose-contours-play-and-whose-node-is-charted",
        test_a_record_shakes_a_frame_whose_contours_play_and_whose_node_is_charted);
    g_test_add_func("/response-window/plies-are-laid-up-and-their-stresses-shown",
                    test_plies_are_laid_up_and_their_stresses_shown);
    return g_test_run();
}
