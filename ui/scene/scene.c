#include "scene/scene.h"

#include "scene/orbits.h"

const ChChoice CH_STYLES[] = {
    [CH_STYLE_EDGES] = {"edges", "Shaded with Edges"},
    [CH_STYLE_SHADED] = {"shaded", "Shaded"},
    [CH_STYLE_HIDDEN_LINE] = {"hidden-line", "Hidden Line"},
    [CH_STYLE_WIREFRAME] = {"wireframe", "Wireframe"},
    {NULL, NULL},
};

const ChVec3 CH_LIGHT = {.at = {-0.28, 0.48, 0.8314}};

ChScene *ch_scene_new(void)
{
    ChScene *scene = g_new(ChScene, 1);
    *scene = (ChScene){.camera.span = 1, .amplitude = 1, .legend = TRUE, .triad = TRUE};
    ch_camera_set_view(&scene->camera, CH_STANDARD_VIEWS[0].key);
    return scene;
}

ChScene *ch_scene_copy(const ChScene *scene)
{
    ChScene *copy = g_memdup2(scene, sizeof *scene);
    copy->surface = scene->surface ? ch_surface_ref(scene->surface) : NULL;
    copy->pose = scene->pose ? ch_pose_ref(scene->pose) : NULL;
    for (int layer = 0; layer < CH_LAYER_COUNT; layer++)
        copy->layers[layer] = scene->layers[layer] ? ch_geometry_ref(scene->layers[layer]) : NULL;
    copy->field = scene->field ? ch_result_field_ref(scene->field) : NULL;
    copy->orbits = scene->orbits ? ch_geometry_ref(scene->orbits) : NULL;
    copy->diagram = scene->diagram ? ch_geometry_ref(scene->diagram) : NULL;
    copy->marker = scene->marker ? ch_geometry_ref(scene->marker) : NULL;
    copy->marker_pose = scene->marker_pose ? ch_pose_ref(scene->marker_pose) : NULL;
    copy->steady = (ChSteady){0};
    copy->caption = g_strdup(scene->caption);
    copy->subcaption = g_strdup(scene->subcaption);
    copy->legend_title = g_strdup(scene->legend_title);
    copy->legend_unit = g_strdup(scene->legend_unit);
    return copy;
}

void ch_scene_free(ChScene *scene)
{
    ch_scene_show_mesh(scene, NULL);
    for (int layer = 0; layer < CH_LAYER_COUNT; layer++)
        ch_scene_set_layer(scene, layer, NULL);
    g_clear_pointer(&scene->steady.result, ch_result_unref);
    g_free(scene);
}

void ch_scene_show_mesh(ChScene *scene, const ChSurface *surface)
{
    ChSurface *kept = surface ? ch_surface_ref(surface) : NULL;
    g_clear_pointer(&scene->surface, ch_surface_unref);
    g_clear_pointer(&scene->pose, ch_pose_unref);
    g_clear_pointer(&scene->field, ch_result_field_unref);
    g_clear_pointer(&scene->orbits, ch_geometry_unref);
    g_clear_pointer(&scene->diagram, ch_geometry_unref);
    g_clear_pointer(&scene->marker, ch_geometry_unref);
    g_clear_pointer(&scene->marker_pose, ch_pose_unref);
    scene->to_scale = FALSE;
    g_clear_pointer(&scene->caption, g_free);
    g_clear_pointer(&scene->subcaption, g_free);
    g_clear_pointer(&scene->legend_title, g_free);
    g_clear_pointer(&scene->legend_unit, g_free);
    scene->surface = kept;
    scene->caption = surface ? g_strdup(ch_model_settings(surface->structure->model)->title) : NULL;
}

void ch_scene_set_amplitude(ChScene *scene, double amplitude)
{
    scene->amplitude = amplitude;
    g_clear_pointer(&scene->orbits, ch_geometry_unref);
    if (scene->field)
        scene->orbits = ch_orbits_new(scene->surface, scene->field, amplitude * scene->pose->factor,
                                      ch_colour_from_hex(0xe01b24, 0.85F));
}

void ch_scene_set_layer(ChScene *scene, ChLayer layer, ChGeometry *geometry)
{
    g_clear_pointer(&scene->layers[layer], ch_geometry_unref);
    scene->layers[layer] = geometry;
}

void ch_scene_fit(ChScene *scene, ChFrame frame)
{
    /* Room for the legend, the captions and the swing of a mode, as shares of the frame. */
    static const double FILL_ACROSS = 0.7;
    static const double FILL_UP = 0.7;
    const ChGeometry *geometry = scene->surface ? scene->surface->geometry : NULL;
    ChCamera *camera = &scene->camera;
    if (!geometry || geometry->vertices->len == 0) {
        camera->target = geometry ? geometry->centre : ch_vec3(0, 0, 0);
        camera->span = geometry ? 3 * geometry->radius : 1;
        return;
    }
    /* In a low frame the share above the model would not hold a caption. */
    double caption = scene->caption ? CLAMP(60 - 0.1 * frame.height, 0, 0.2 * frame.height) : 0;
    ChVec3 axes[3];
    ch_camera_axes(camera, axes);
    double low[3] = {INFINITY, INFINITY, INFINITY};
    double high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (guint vertex = 0; vertex < geometry->vertices->len; vertex++) {
        for (int i = 0; i < 3; i++) {
            double along = ch_vec3_dot(axes[i], ch_geometry_point(geometry, vertex));
            low[i] = MIN(low[i], along);
            high[i] = MAX(high[i], along);
        }
    }
    camera->target = ch_vec3_combine(
        axes, (double[]){(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2},
        3);
    camera->span = fmax((high[0] - low[0]) / FILL_ACROSS * frame.height / frame.width,
                        (high[1] - low[1]) / FILL_UP / (1 - caption / frame.height));
    camera->span = fmax(camera->span, 0.6 * geometry->radius) * (camera->perspective ? 1.1 : 1);
    ch_camera_pan(camera, frame, 0, caption / 2);
    if (scene->legend && ch_scene_has_contours(scene))
        ch_camera_pan(camera, frame, -0.04 * frame.width, 0);
}

gboolean ch_scene_has_contours(const ChScene *scene)
{
    return scene->pose && scene->pose->has_values && scene->style != CH_STYLE_HIDDEN_LINE;
}

ChColourScale ch_scene_colour_scale(const ChScene *scene)
{
    ChColourScale scale = {CH_COLOURS_UNIFORM, 10, 0, 1};
    if (scene->pose && scene->pose->high > scene->pose->low) {
        scale.low = scene->pose->low;
        scale.high = scene->pose->high;
    }
    /* An odd number keeps zero inside a band, where rounding error cannot speckle it. */
    if (scale.low < 0)
        scale = (ChColourScale){CH_COLOURS_DIVERGING, 11, scale.low, scale.high};
    if (scene->rainbow)
        scale.map = CH_COLOURS_RAINBOW;
    return scale;
}

void ch_scene_weights(const ChScene *scene, float *of_motion, float *of_value)
{
    double turn[] = {cos(scene->phase), -sin(scene->phase)};
    /* A static shape grows from rest toward its load, and never swings against it. */
    if (scene->motion != CH_MOTION_CYCLE)
        turn[0] = scene->motion == CH_MOTION_LOADING ? (1 + turn[0]) / 2 : 1;
    for (int part = 0; part < 2; part++) {
        of_motion[part] = (float)(scene->amplitude * turn[part]);
        of_value[part] = scene->pose && scene->pose->values_swing ? (float)turn[part]
                         : part == 0                              ? 1.0F
                                                                  : 0.0F;
    }
}

static void add_pass(GArray *passes, ChPass pass, ChList list)
{
    pass.list = list;
    if (pass.geometry->lists[list]->len > 0)
        g_array_append_val(passes, pass);
}

static void add_faces(const ChScene *scene, ChPass pass, GArray *passes)
{
    pass.shading = pass.paint == CH_PAINT_CONTOUR ? 0.38 : 0.5;
    if (scene->style == CH_STYLE_HIDDEN_LINE)
        pass = (ChPass){pass.geometry, pass.pose, .colour = ch_palette(scene->dark).background};
    if (scene->style == CH_STYLE_WIREFRAME)
        return;
    add_pass(passes, pass, CH_LIST_CLOSED);
    add_pass(passes, pass, CH_LIST_OPEN);
}

static void add_lines(const ChScene *scene, ChPass painted, GArray *passes)
{
    ChPalette palette = ch_palette(scene->dark);
    gboolean filled = scene->style == CH_STYLE_EDGES || scene->style == CH_STYLE_SHADED;
    ChPass line = {painted.geometry, painted.pose,
                   .colour = filled ? palette.mesh_line : palette.wire, .width = 0.8};
    if (scene->style == CH_STYLE_WIREFRAME && painted.paint == CH_PAINT_CONTOUR)
        line.paint = CH_PAINT_CONTOUR;
    if (scene->style != CH_STYLE_SHADED)
        add_pass(passes, line, CH_LIST_MESH_LINES);
    line.colour = filled ? palette.edge : palette.wire;
    line.width = 1.2;
    add_pass(passes, line, CH_LIST_EDGES);

    /* Bars and points are cased, so that any colour shows on any ground. */
    for (ChList list = CH_LIST_BARS; list <= CH_LIST_POINTS; list++) {
        double width = list == CH_LIST_BARS ? (filled ? 3.4 : 2) : 9;
        add_pass(passes,
                 (ChPass){line.geometry, line.pose, .colour = palette.wire,
                          .width = filled ? width + 1.6 : width},
                 list);
        painted.width = width;
        if (filled || line.paint == CH_PAINT_CONTOUR)
            add_pass(passes, painted, list);
    }
}

static void add_layer(const ChGeometry *geometry, GArray *passes)
{
    ChPass pass = {geometry, .paint = CH_PAINT_VERTEX, .shading = 0.4};
    add_pass(passes, pass, CH_LIST_CLOSED);
    pass.decal = TRUE;
    add_pass(passes, pass, CH_LIST_OPEN);
    pass.width = 1;
    add_pass(passes, pass, CH_LIST_MESH_LINES);
    pass.width = 2;
    add_pass(passes, pass, CH_LIST_EDGES);
    pass.ghost = TRUE;
    pass.width = 4;
    add_pass(passes, pass, CH_LIST_BARS);
    pass.width = geometry->lists[CH_LIST_POINTS]->len > 200 ? 4 : 7;
    add_pass(passes, pass, CH_LIST_POINTS);
}

static void add_diagram(const ChGeometry *diagram, GArray *passes)
{
    ChPass pass = {diagram, .paint = CH_PAINT_VERTEX, .width = 0.7, .decal = TRUE};
    add_pass(passes, pass, CH_LIST_OPEN);
    add_pass(passes, pass, CH_LIST_MESH_LINES);
    pass.width = 1.5;
    add_pass(passes, pass, CH_LIST_EDGES);
}

GArray *ch_scene_dup_passes(const ChScene *scene)
{
    GArray *passes = g_array_new(FALSE, FALSE, sizeof(ChPass));
    if (scene->surface) {
        ChPass painted = {scene->surface->geometry, scene->pose,
                          .paint =
                              ch_scene_has_contours(scene) ? CH_PAINT_CONTOUR : CH_PAINT_VERTEX};
        add_faces(scene, painted, passes);
        add_lines(scene, painted, passes);
    }
    if (scene->orbits)
        add_pass(passes, (ChPass){scene->orbits, .paint = CH_PAINT_VERTEX, .width = 1.1},
                 CH_LIST_EDGES);
    for (int layer = 0; layer < CH_LAYER_COUNT; layer++)
        if (scene->layers[layer])
            add_layer(scene->layers[layer], passes);
    if (scene->diagram)
        add_diagram(scene->diagram, passes);
    for (int casing = 1; scene->marker && casing >= 0; casing--)
        add_pass(passes,
                 (ChPass){scene->marker, scene->marker_pose,
                          .paint = casing ? CH_PAINT_FLAT : CH_PAINT_VERTEX,
                          .colour = ch_palette(scene->dark).text, .width = casing ? 13 : 10,
                          .ghost = TRUE},
                 CH_LIST_POINTS);
    return passes;
}
