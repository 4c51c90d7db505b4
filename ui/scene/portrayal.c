#include "scene/portrayal.h"

#include "scene/contour.h"
#include "scene/diagram.h"
#include "scene/pose.h"

static const ChSteady *get_steady(ChScene *scene, const ChResult *result,
                                  const ChQuantity *quantity)
{
    ChSteady *steady = &scene->steady;
    int count = (int)result->steps->len;
    if (steady->result != result) {
        g_clear_pointer(&steady->result, ch_result_unref);
        *steady = (ChSteady){
            ch_result_ref(result),
            .shift = ch_peak_find(CH_QUANTITIES, result, 0, count, TRUE).value,
            .turn = ch_peak_find(ch_quantity_find("rotation"), result, 0, count, TRUE).value};
    }
    if (quantity && steady->quantity != quantity)
        steady->range = quantity == CH_QUANTITIES
                            ? steady->shift
                            : fabs(ch_peak_find(quantity, result, 0, count, TRUE).value);
    steady->quantity = quantity;
    return steady;
}

static void set_legend(ChScene *scene, const char *title, const char *unit, double high,
                       gboolean is_signed)
{
    scene->legend_title = g_strdup(title);
    scene->legend_unit = g_strdup(unit);
    scene->pose->has_values = TRUE;
    scene->pose->high = high > 0 ? high : 1;
    scene->pose->low = is_signed ? -scene->pose->high : 0;
}

static const char *get_unit(const ChScene *scene, const ChQuantity *quantity)
{
    return ch_units_symbol(ch_model_settings(scene->surface->structure->model)->units,
                           quantity->dimension);
}

/* The size of a mode means nothing, so its values are shares: of the whole energy, or of the peak.
 */
static double find_divisor(const ChValues *values, double largest)
{
    double sum = 0;
    for (int i = 0; values->location == CH_AT_ELEMENTS && i < values->count; i++)
        sum += creal(values->at[i]) / 100;
    return sum > 0 ? sum : largest > 0 ? largest : 1;
}

static void paint_values(ChScene *scene, const ChResult *result, const ChQuantity *quantity,
                         const ChValues *values, double range, gboolean is_signed)
{
    double high = fmax(ch_values_largest(values), range);
    double divisor = result->normalised ? find_divisor(values, high) : 1;
    if (values->location == CH_AT_WHOLE)
        return;
    set_legend(scene, quantity->label,
               !result->normalised                  ? get_unit(scene, quantity)
               : values->location == CH_AT_ELEMENTS ? "% of the whole"
                                                    : "relative",
               high / divisor, is_signed);
    ch_contour_fill(scene->surface, result, values, 1 / divisor, CH_NO_VALUE * scene->pose->high,
                    scene->pose);
    if (ch_quantity_has_diagram(quantity))
        scene->diagram = ch_diagram_new(scene->surface, result, quantity, values, high);
}

static gboolean has_sign(const ChQuantity *quantity, const ChResult *result)
{
    return quantity->is_signed && quantity->dimension != CH_DIMENSION_ENERGY &&
           result->motion != CH_MOTION_NONE;
}

void ch_scene_show_step(ChScene *scene, const ChSurface *surface, const ChResult *result, int step,
                        const ChQuantity *quantity)
{
    ch_scene_show_mesh(scene, surface);
    const ChSteady *steady =
        result->motion == CH_MOTION_TIME ? get_steady(scene, result, quantity) : &(ChSteady){0};
    /* Sizes without signs are no shape, and a diagram stands on the beams at rest. */
    gboolean moves = result->motion != CH_MOTION_NONE && !ch_quantity_has_diagram(quantity);
    gboolean of_motion =
        moves && quantity && g_str_equal(quantity->sources[0].field, CH_DISPLACEMENT);
    scene->field = moves ? ch_result_dup_field(result, step, CH_DISPLACEMENT) : NULL;
    scene->pose = ch_pose_of_field(surface, scene->field, result->normalised, steady->shift,
                                   steady->turn, of_motion ? quantity : NULL);
    scene->motion = result->motion;
    scene->to_scale = scene->field && !result->normalised;
    scene->subcaption = scene->caption;
    scene->caption = ch_result_dup_step_label(result, step);
    ch_scene_set_amplitude(scene, scene->amplitude);
    if (!quantity)
        return;
    g_autoptr(ChValues) values = of_motion ? NULL : ch_values_of_step(quantity, result, step);
    scene->pose->values_swing = moves && result->motion == CH_MOTION_CYCLE &&
                                has_sign(quantity, result) && !quantity->sources[0].reducer;
    if (values)
        paint_values(scene, result, quantity, values, steady->range,
                     has_sign(quantity, result) &&
                         (moves || result->motion != CH_MOTION_CYCLE || result->normalised));
    else
        set_legend(scene, quantity->label,
                   result->normalised ? "relative" : get_unit(scene, quantity),
                   steady->range > 0 ? steady->range : scene->pose->high, quantity->is_signed);
    if (values && !moves && result->motion == CH_MOTION_CYCLE && !result->normalised)
        ch_pose_take_sizes(scene->pose, surface->geometry->vertices->len);
    if (scene->legend_unit && result->motion == CH_MOTION_NONE &&
        isfinite(ch_result_step(result, step)->value)) {
        g_autofree char *unit = scene->legend_unit;
        scene->legend_unit = g_strdup_printf("%s/√Hz", *unit ? unit : "1");
    }
}

void ch_scene_show_envelope(ChScene *scene, const ChSurface *surface, const ChResult *result,
                            const ChEnvelope *envelope, gboolean when)
{
    ch_scene_show_mesh(scene, surface);
    scene->pose = ch_pose_new(surface->geometry->vertices->len);
    scene->motion = CH_MOTION_NONE;
    scene->subcaption = scene->caption;
    g_autofree char *axis = g_utf8_strdown(result->abscissa, -1);
    scene->caption =
        when ? g_strdup_printf("%s · the %s of its peak", envelope->quantity->label, axis)
             : g_strdup_printf("%s · peak at any %s", envelope->quantity->label, axis);
    if (!when) {
        paint_values(scene, result, envelope->quantity, envelope->peaks, 0,
                     has_sign(envelope->quantity, result) && result->motion == CH_MOTION_TIME);
    } else if (envelope->when->location != CH_AT_WHOLE) {
        set_legend(scene, result->abscissa, result->step_unit, ch_values_largest(envelope->when),
                   FALSE);
        ch_contour_fill(surface, result, envelope->when, 1, CH_NO_VALUE * scene->pose->high,
                        scene->pose);
    }
}

void ch_scene_mark_node(ChScene *scene, int node)
{
    const ChGeometry *model = scene->surface->geometry;
    const ChResultField *field = scene->field;
    g_clear_pointer(&scene->marker, ch_geometry_unref);
    g_clear_pointer(&scene->marker_pose, ch_pose_unref);
    if (node < 0)
        return;
    scene->marker = ch_geometry_new(model->centre, model->radius);
    scene->marker_pose = ch_pose_new(1);
    guint32 vertex =
        ch_geometry_add_vertex(scene->marker, scene->surface->structure->mesh->points[node],
                               ch_vec3(0, 0, 0), ch_colour_from_hex(CH_SELECTION_COLOUR, 1));
    ch_geometry_add(scene->marker, CH_LIST_POINTS, &vertex);
    for (int i = 0; field && i < (field->imaginary ? 6 : 3); i++)
        scene->marker_pose->motions->shift[i / 3][i % 3] =
            (float)((i < 3 ? field->real
                           : field->imaginary)[(gsize)node * field->components + i % 3] *
                    scene->pose->factor / model->radius);
}
