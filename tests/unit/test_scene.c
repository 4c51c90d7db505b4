/* What a scene shows of fields that are known in closed form. */
#include "scene/inspection.h"
#include "scene/labels.h"
#include "scene/magnitude.h"
#include "scene/portrayal.h"
#include "support/responses.h"

static ChScene *new_scene(const ChResults *results, int step, const char *quantity,
                          const char *display)
{
    ChScene *scene = ch_scene_new();
    ch_scene_adjust(scene, parse_json("{%s}", display));
    ChLook look = ch_look_of(scene->view, NULL);
    g_autoptr(ChInspection) inspection = ch_inspection_new(results->model, &look);
    ch_scene_show_step(scene, inspection->surface, first_result(results), step,
                       ch_quantity_find(quantity));
    return scene;
}

/* Within the closed triangles, by the divergence theorem. */
static double find_volume(const ChGeometry *geometry)
{
    const GArray *list = geometry->lists[CH_LIST_CLOSED];
    double sum = 0;
    for (guint i = 0; i < list->len; i += 3) {
        const guint32 *at = &g_array_index(list, guint32, i);
        sum += ch_vec3_dot(ch_vec3_add(ch_geometry_point(geometry, at[0]), ch_vec3(3, 5, 7)),
                           ch_vec3_cross(ch_vec3_subtract(ch_geometry_point(geometry, at[1]),
                                                          ch_geometry_point(geometry, at[0])),
                                         ch_vec3_subtract(ch_geometry_point(geometry, at[2]),
                                                          ch_geometry_point(geometry, at[0]))));
    }
    return sum / 6;
}

/* A block of 2 × 1 × 1, pulled along x to a strain of 0.001. */
static ChResults *pull_block(ChShape shape)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(shape, ch_vec3(2, 1, 1), 4, 2, 2));
    add_section(&model, "solid", "'integration': 'full'");
    hold(&model, AT_X(0), CLAMPED);
    change(&model, "set settings units=si\nset material Steel poissons_ratio=0\nadd set End plane "
                   "point=[2,0,0] normal=[1,0,0]\nadd load L pressure set=End pressure=-2e8\nadd "
                   "analysis A static");
    return solve(model);
}

static void test_a_cut_closes_every_solid_and_shows_the_field_inside(void)
{
    static const char *const CUTS[] = {"'cut': 'x', 'cut_at': 25", "'cut': 'y', 'cut_at': 30",
                                       "'cut': 'z', 'cut_at': 30, 'cut_flip': true",
                                       "'cut': 'free', 'cut_normal': [1, 2, 3]", "'shrink': true"};
    const double volumes[] = {0.5, 1.4, 1.4, 1, 2 * pow(0.82, 3)};
    for (ChShape shape = 0; shape < CH_SHAPE_COUNT; shape++) {
        g_autoptr(ChResults) results = ch_shape_dimension(shape) == 3 ? pull_block(shape) : NULL;
        for (gsize i = 0; results && i < G_N_ELEMENTS(CUTS); i++) {
            g_autoptr(ChScene) moved = new_scene(results, 0, "ux", CUTS[i]);
            g_autoptr(ChScene) stressed = new_scene(results, 0, "sxx", CUTS[i]);
            const ChGeometry *geometry = moved->surface->geometry;
            assert_close(find_volume(geometry), volumes[i], 2e-4);
            for (guint v = 0; v < geometry->vertices->len && !moved->view->shrink; v++) {
                g_assert_cmpfloat_with_epsilon(moved->pose->motions[v].value[0],
                                               1e-3 * ch_geometry_point(geometry, v).x, 1e-8);
                assert_close(stressed->pose->motions[v].value[0], 2e8, 1e-5);
            }
        }
    }
}

/* Its second mode is sin(2π x / 15) sin(π y / 10). */
static void test_the_nodal_line_of_a_plate_is_its_middle(void)
{
    g_autoptr(ChModel) model =
        build(THIN_PLATE
              "set part P length=15 divisions_1=9 divisions_2=6\nadd analysis A modal modes=2");
    g_autoptr(ChResults) results = solve(model);
    g_autoptr(ChScene) scene =
        new_scene(results, 1, "displacement", "'nodal_lines': true, 'sections': false");
    const ChGeometry *lines = scene->props[CH_PROP_NODAL_LINES].geometry;
    int crossings = 0;
    for (guint v = 0; v < lines->vertices->len; v += 2) {
        ChVec3 from = ch_geometry_point(lines, v);
        gboolean on_edge = fmin(fmin(from.x, 15 - from.x), fmin(from.y, 10 - from.y)) < 0.02;
        g_assert_true(on_edge || fabs(from.x - 7.5) < 0.01);
        for (int y = 0; y < 10 && fabs(from.x - 7.5) < 0.01; y++)
            crossings += (from.y < y + 0.51) != (ch_geometry_point(lines, v + 1).y < y + 0.51);
    }
    g_assert_cmpint(crossings, ==, 2 * 10); /* to either side of zero */
}

static void test_labels_give_the_values_of_the_legend_at_what_is_shown(void)
{
    g_autoptr(ChResults) results = pull_block(CH_SHAPE_HEX8);
    g_autofree char *display = g_strdup_printf(
        "'extremes': true, 'cut': 'x', 'cut_at': 75, 'pins': [[%d, 0], [9999, 0]]",
        results->model->mesh->node_ids[node_near(results->model->mesh, ch_vec3(0.5, 1, 1))]);
    g_autoptr(ChScene) scene = new_scene(results, 0, "ux", display);
    static const char *const VALUES[] = {"1.5 mm", "0 mm", "0.5 mm"};
    g_assert_cmpuint(scene->labels->len, ==, 3);
    for (guint i = 0; i < 3; i++)
        g_assert_cmpstr(g_array_index(scene->labels, ChLabel, i).value, ==, VALUES[i]);
    g_autoptr(ChScene) stressed = new_scene(results, 0, "von-mises", "");
    g_assert_cmpstr(ch_label_of_probe(stressed, (ChProbe){0, 0, NAN}).value, ==, "200 MPa");
    g_assert_cmpstr(ch_magnitude_of(3e7, "psi").unit, ==, "× 10⁶ psi");
    g_assert_cmpstr(ch_magnitude_of(3e-4, "").unit, ==, "× 10⁻⁶");
}

/* At resonance a force of 2 moves it by F / 2ζk = 0.1, a quarter of a cycle late. */
static void test_a_complex_field_has_its_amplitude_and_phase(void)
{
    g_autoptr(ChModel) model =
        build(OSCILLATOR "add load L force set=P force=[2,0,0]\nadd analysis A harmonic "
                         "damping_ratio=0.05 min_frequency=1.591549431 max_frequency=1.591549431");
    g_autoptr(ChResults) results = solve(model);
    g_autoptr(ChScene) sizes = new_scene(results, 0, "ux", "'part': 'amplitude'");
    assert_close(sizes->pose->motions->value[0], 0.1, 1e-6);
    g_assert_false(sizes->pose->values_swing);
    g_autoptr(ChScene) phases = new_scene(results, 0, "displacement", "'part': 'phase'");
    ChColourScale scale = ch_scene_colour_scale(phases);
    int band = ch_colour_scale_band(&scale, phases->pose->motions->value[0],
                                    phases->pose->motions->value[1]);
    assert_close(ch_colour_scale_level(&scale, (band + 0.5) / scale.bands), -90, 1e-9);
    g_assert_cmpstr(phases->legend_title, ==, "Displacement x, phase");
    g_assert_cmpstr(ch_label_of_probe(phases, (ChProbe){0, 0, NAN}).value, ==, "0.1 ∠ -90°");
}

static void test_the_legend_follows_its_range_and_marks_what_lies_beyond(void)
{
    g_autoptr(ChResults) results = pull_block(CH_SHAPE_HEX8);
    g_autoptr(ChScene) scene =
        new_scene(results, 0, "displacement",
                  "'logarithmic': true, 'minimum': 1e-6, 'maximum': 1e-3, 'bands': 3");
    ChColourScale scale = ch_scene_colour_scale(scene);
    static const double VALUES[] = {0, 9e-6, 1.1e-5, 9e-4, 2e-3};
    for (int i = 0; i < 5; i++)
        g_assert_cmpint(ch_colour_scale_band(&scale, VALUES[i], 0), ==, i - 1);
    g_assert_cmpfloat(ch_colour_scale_colour(&scale, 3).blue, !=,
                      ch_colour_scale_colour(&scale, 2).blue);
    g_assert_cmpfloat(ch_colour_scale_colour(&scale, -1).blue, !=,
                      ch_colour_scale_colour(&scale, 0).blue);
}

static void test_arrows_are_in_proportion_to_their_vectors(void)
{
    g_autoptr(ChResults) results = pull_block(CH_SHAPE_HEX20);
    g_autoptr(ChScene) scene = new_scene(results, 0, "sxx", "'arrows': true");
    ChProp arrows = scene->props[CH_PROP_ARROWS];
    const GArray *lines = arrows.geometry->lists[CH_LIST_EDGES];
    double ratio = 0;
    g_assert_cmpuint(lines->len, >, 200);
    for (guint i = 0; i < lines->len; i += 10) {
        const guint32 *ends = &g_array_index(lines, guint32, i);
        ChVec3 shaft =
            ch_vec3_subtract(ch_vec3_from_floats(arrows.pose->motions[ends[1]].shift[0]),
                             ch_vec3_from_floats(arrows.pose->motions[ends[0]].shift[0]));
        ratio = i ? ratio : shaft.x / ch_geometry_point(arrows.geometry, ends[0]).x;
        assert_close(ch_vec3_length(shaft), ratio * ch_geometry_point(arrows.geometry, ends[0]).x,
                     1e-4);
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/scene/a-cut-closes-every-solid-and-shows-the-field-inside",
                    test_a_cut_closes_every_solid_and_shows_the_field_inside);
    g_test_add_func("/scene/the-nodal-line-of-a-plate-is-its-middle",
                    test_the_nodal_line_of_a_plate_is_its_middle);
    g_test_add_func("/scene/labels-give-the-values-of-the-legend-at-what-is-shown",
                    test_labels_give_the_values_of_the_legend_at_what_is_shown);
    g_test_add_func("/scene/a-complex-field-has-its-amplitude-and-phase",
                    test_a_complex_field_has_its_amplitude_and_phase);
    g_test_add_func("/scene/the-legend-follows-its-range-and-marks-what-lies-beyond",
                    test_the_legend_follows_its_range_and_marks_what_lies_beyond);
    g_test_add_func("/scene/arrows-are-in-proportion-to-their-vectors",
                    test_arrows_are_in_proportion_to_their_vectors);
    return g_test_run();
}
