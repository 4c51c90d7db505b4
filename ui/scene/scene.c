#include "scene/scene.h"

#include "base/number.h"

enum {
    SMOOTH_BANDS = 64,
    PHASE_BANDS = 12
};

ChScene *ch_scene_new(void)
{
    ChScene *scene = g_new(ChScene, 1);
    *scene = (ChScene){.display = ch_display_new(NULL), .camera.span = 1, .amplitude = 1};
    scene->view = scene->display->data;
    ch_camera_set_view(&scene->camera, CH_STANDARD_VIEWS[0].key);
    return scene;
}

ChScene *ch_scene_copy(const ChScene *scene)
{
    ChScene *copy = g_memdup2(scene, sizeof *scene);
    copy->display = ch_item_ref(scene->display);
    copy->surface = scene->surface ? ch_surface_ref(scene->surface) : NULL;
    copy->subject.result = scene->subject.result ? ch_result_ref(scene->subject.result) : NULL;
    copy->subject.envelope =
        scene->subject.envelope ? ch_envelope_ref(scene->subject.envelope) : NULL;
    copy->pose = scene->pose ? ch_pose_ref(scene->pose) : NULL;
    copy->field = scene->field ? ch_result_field_ref(scene->field) : NULL;
    copy->values = scene->values ? ch_values_ref(scene->values) : NULL;
    for (int layer = 0; layer < CH_LAYER_COUNT; layer++)
        copy->layers[layer] = scene->layers[layer] ? ch_geometry_ref(scene->layers[layer]) : NULL;
    for (ChProp *prop = copy->props; prop < copy->props + CH_PROP_COUNT; prop++)
        *prop = (ChProp){prop->geometry ? ch_geometry_ref(prop->geometry) : NULL,
                         prop->pose ? ch_pose_ref(prop->pose) : NULL};
    copy->steady.result = scene->steady.result ? ch_result_ref(scene->steady.result) : NULL;
    copy->labels = scene->labels ? g_array_ref(scene->labels) : NULL;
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
    ch_item_unref(scene->display);
    g_free(scene);
}

void ch_scene_set_display(ChScene *scene, const ChItem *display)
{
    g_autoptr(ChItem) before = scene->display;
    scene->display = ch_item_ref(display);
    scene->view = display->data;
    scene->camera.perspective = scene->view->perspective;
}

void ch_scene_adjust(ChScene *scene, json_t *values)
{
    g_autoptr(ChItem) display = ch_item_dup_changed(scene->display, values, NULL);
    json_decref(values);
    g_assert(display);
    ch_scene_set_display(scene, display);
}

void ch_scene_show_mesh(ChScene *scene, const ChSurface *surface)
{
    ChSurface *kept = surface ? ch_surface_ref(surface) : NULL;
    g_clear_pointer(&scene->surface, ch_surface_unref);
    g_clear_pointer(&scene->subject.result, ch_result_unref);
    g_clear_pointer(&scene->subject.envelope, ch_envelope_unref);
    g_clear_pointer(&scene->pose, ch_pose_unref);
    g_clear_pointer(&scene->field, ch_result_field_unref);
    g_clear_pointer(&scene->values, ch_values_unref);
    g_clear_pointer(&scene->labels, g_array_unref);
    for (int prop = 0; prop < CH_PROP_COUNT; prop++)
        ch_prop_clear(&scene->props[prop]);
    g_clear_pointer(&scene->caption, g_free);
    g_clear_pointer(&scene->subcaption, g_free);
    g_clear_pointer(&scene->legend_title, g_free);
    g_clear_pointer(&scene->legend_unit, g_free);
    scene->painted = NULL;
    scene->part = CH_SHOW_MOVING;
    scene->probe = (ChLabel){0};
    scene->to_scale = FALSE;
    scene->surface = kept;
    scene->caption = surface ? g_strdup(ch_model_settings(surface->structure->model)->title) : NULL;
}

void ch_scene_set_layer(ChScene *scene, ChLayer layer, ChGeometry *geometry)
{
    g_clear_pointer(&scene->layers[layer], ch_geometry_unref);
    scene->layers[layer] = geometry;
}

gboolean ch_scene_look_as(ChScene *scene, const ChView *saved)
{
    scene->amplitude = saved->amplitude;
    scene->camera.azimuth = saved->azimuth * G_PI / 180;
    scene->camera.elevation = saved->elevation * G_PI / 180;
    if (isnan(saved->span))
        return FALSE;
    scene->camera.target = saved->target;
    scene->camera.span = saved->span;
    return TRUE;
}

json_t *ch_scene_dup_view_values(const ChScene *scene, gboolean fitted)
{
    const ChCamera *camera = &scene->camera;
    double target[3];
    for (int i = 0; i < 3; i++)
        target[i] = fitted ? 0 : ch_number_round(camera->target.at[i], 7);
    json_t *values = ch_item_dup_values(scene->display);
    json_object_update_new(
        values,
        json_pack("{sfsfsososf}", "azimuth", ch_number_round(camera->azimuth * 180 / G_PI, 5),
                  "elevation", ch_number_round(camera->elevation * 180 / G_PI, 5), "span",
                  fitted ? json_null() : json_real(ch_number_round(camera->span, 5)), "target",
                  ch_json_numbers(target, 3), "amplitude", ch_number_round(scene->amplitude, 3)));
    return values;
}

gboolean ch_scene_has_contours(const ChScene *scene)
{
    return scene->pose && scene->pose->has_values &&
           (scene->view->style != CH_STYLE_HIDDEN_LINE ||
            scene->view->contours == CH_CONTOURS_ISOLINES);
}

/* One end that is given may lie beyond the other, which then gives way. */
static void set_range(const ChView *view, ChColourScale *scale)
{
    scale->high = isnan(view->maximum) ? scale->high : view->maximum;
    scale->low = !isnan(view->minimum) ? view->minimum
                 : view->logarithmic   ? scale->high / 1000
                                       : scale->low;
    if (scale->low >= scale->high && isnan(view->maximum))
        scale->high = scale->low + fabs(scale->low) + G_MINFLOAT;
    else if (scale->low >= scale->high)
        scale->low = scale->high - fmax(fabs(scale->high), 1e-6 * scale->none / CH_NO_VALUE);
}

ChColourScale ch_scene_colour_scale(const ChScene *scene)
{
    const ChView *view = scene->view;
    gboolean has_range = scene->pose && scene->pose->high > scene->pose->low;
    double low = has_range ? scene->pose->low : 0;
    double high = has_range ? scene->pose->high : 1;
    ChColourScale scale = {view->colours,
                           view->logarithmic ? CH_SPACING_LOGARITHMIC : CH_SPACING_EVEN, .low = low,
                           .high = high, .none = 1e-6 * CH_NO_VALUE * high};
    /* A real mode's phases, 0 and 180°, lie in the middle of bands. */
    if (scene->part == CH_SHOW_PHASE)
        return (ChColourScale){
            CH_COLOURS_CYCLIC, CH_SPACING_PHASE, PHASE_BANDS, PHASE_BANDS, -165, 195, scale.none};
    set_range(view, &scale);
    scale.cut_low = !view->logarithmic || !isnan(view->minimum) ? scale.low > low : FALSE;
    scale.cut_high = scale.high < high * (1 - 1e-6);
    gboolean about_zero = scale.low < 0 && scale.high == -scale.low;
    if (scale.map == CH_COLOURS_AUTOMATIC)
        scale.map = about_zero ? CH_COLOURS_DIVERGING : CH_COLOURS_UNIFORM;
    /* An odd number keeps zero inside a band, where rounding error cannot speckle it. */
    scale.steps = view->bands ? view->bands : view->logarithmic ? 9 : about_zero ? 11 : 10;
    scale.bands = view->contours == CH_CONTOURS_SMOOTH ? SMOOTH_BANDS - about_zero : scale.steps;
    return scale;
}

void ch_scene_turn(const ChScene *scene, float *weights)
{
    /* A static shape grows from rest toward its load, and never swings against it. */
    double swing = cos(scene->phase);
    weights[0] = (float)(scene->motion == CH_MOTION_CYCLE     ? swing
                         : scene->motion == CH_MOTION_LOADING ? (1 + swing) / 2
                                                              : 1);
    weights[1] = (float)-sin(scene->phase);
}

void ch_scene_weights(const ChScene *scene, float *of_motion, float *of_value)
{
    ch_scene_turn(scene, of_motion);
    for (int part = 0; part < 2; part++) {
        of_value[part] = scene->pose && scene->pose->values_swing ? of_motion[part]
                         : part == 0                              ? 1.0F
                                                                  : 0.0F;
        of_motion[part] *= (float)scene->amplitude;
    }
}

void ch_scene_find_shifts(const ChScene *scene, int node, ChVec3 *shifts)
{
    const ChResultField *field = scene->field;
    shifts[0] = shifts[1] = ch_vec3(0, 0, 0);
    for (int i = 0; field && i < (field->imaginary ? 6 : 3); i++)
        shifts[i / 3].at[i % 3] =
            scene->pose->factor *
            (i < 3 ? field->real : field->imaginary)[(gsize)node * field->components + i % 3];
}

ChVec3 ch_scene_place_node(const ChScene *scene, int node, const float *weights)
{
    ChVec3 shifts[2];
    ch_scene_find_shifts(scene, node, shifts);
    return ch_vec3_add(scene->surface->structure->mesh->points[node],
                       ch_vec3_combine(shifts, (double[]){weights[0], weights[1]}, 2));
}

ChVec3 ch_scene_place_vertex(const ChScene *scene, guint vertex, const float *weights)
{
    const ChGeometry *geometry = scene->surface->geometry;
    ChVec3 point = ch_geometry_point(geometry, vertex);
    for (int part = 0; scene->pose && part < 2; part++)
        point = ch_vec3_step(point, weights[part] * geometry->radius,
                             ch_vec3_from_floats(scene->pose->motions[vertex].shift[part]));
    return point;
}
