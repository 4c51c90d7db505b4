#include "scene/portrayal.h"

#include "scene/arrows.h"
#include "scene/contour.h"
#include "scene/diagram.h"
#include "scene/labels.h"
#include "scene/nodal_lines.h"
#include "scene/orbits.h"
#include "scene/pose.h"

static void widen(double *ends, const ChValues *values)
{
    for (int i = 0; i < values->count; i++) {
        ends[0] = fmin(ends[0], creal(values->at[i]));
        ends[1] = fmax(ends[1], creal(values->at[i]));
    }
}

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
    if (quantity && steady->quantity != quantity) {
        steady->ends[0] = steady->ends[1] = NAN;
        for (int step = 0; quantity->dimension == CH_DIMENSION_DEGREES && step < count; step++) {
            g_autoptr(ChValues) values = ch_values_of_step(quantity, result, step);
            widen(steady->ends, values);
        }
    }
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
    /* The zero of a temperature means nothing. */
    if (quantity->dimension == CH_DIMENSION_DEGREES) {
        double ends[] = {range > 0 ? scene->steady.ends[0] : NAN,
                         range > 0 ? scene->steady.ends[1] : NAN};
        widen(ends, values);
        double margin = ends[1] - ends[0] > 1e-6 * high ? 0 : 1;
        scene->pose->low = ends[0] - margin;
        scene->pose->high = ends[1] + margin;
    }
    scene->pose->value_factor = 1 / divisor;
    scene->values = ch_values_ref(values);
    if (ch_quantity_has_diagram(quantity))
        scene->props[CH_PROP_DIAGRAM].geometry =
            ch_diagram_new(scene->surface, result, quantity, values, high);
}

static gboolean has_sign(const ChQuantity *quantity, const ChResult *result)
{
    return quantity->is_signed && quantity->dimension != CH_DIMENSION_ENERGY &&
           result->motion != CH_MOTION_NONE;
}

/* A length has no phase, so that of its largest component stands for it. */
static const ChQuantity *choose_component(const ChQuantity *vector, const ChResult *result,
                                          int step)
{
    const ChQuantity *best = vector + 1;
    double largest = 0;
    for (const ChQuantity *component = best; component <= vector + 3; component++) {
        g_autoptr(ChValues) values = ch_values_of_step(component, result, step);
        best = ch_values_largest(values) > largest ? component : best;
        largest = fmax(largest, ch_values_largest(values));
    }
    return best;
}

/* Turns the signed values of the contours into what the display asks for, and ends the portrayal.
 */
static void finish(ChScene *scene, const ChQuantity *quantity, gboolean only_sizes)
{
    ChPose *pose = scene->pose;
    gboolean cyclic = scene->motion == CH_MOTION_CYCLE && pose->has_values &&
                      !quantity->sources[0].reducer && quantity->dimension != CH_DIMENSION_ENERGY;
    gboolean sizes = only_sizes || (cyclic && scene->view->part == CH_SHOW_AMPLITUDE) ||
                     (scene->view->logarithmic && pose->low < 0);
    scene->painted = pose->has_values ? quantity : NULL;
    scene->part = cyclic && scene->view->part == CH_SHOW_PHASE ? CH_SHOW_PHASE
                  : sizes && pose->has_values                  ? CH_SHOW_AMPLITUDE
                                                               : CH_SHOW_MOVING;
    if (scene->part != CH_SHOW_MOVING) {
        g_autofree char *title = scene->legend_title;
        scene->legend_title = g_strdup_printf("%s, %s", title,
                                              scene->part == CH_SHOW_PHASE ? "phase"
                                              : cyclic                     ? "amplitude"
                                                                           : "size");
        pose->values_swing = FALSE;
        pose->low = 0;
    }
    if (scene->part == CH_SHOW_AMPLITUDE)
        ch_pose_take_sizes(pose, scene->surface->geometry->vertices->len);
    scene->labels = ch_labels_new(scene);
}

static double get_vector_range(ChScene *scene, const ChQuantity *vector)
{
    ChSteady *steady = &scene->steady;
    if (scene->motion != CH_MOTION_TIME)
        return 0;
    if (steady->vector != vector)
        steady->vector_range =
            ch_peak_find(vector, steady->result, 0, (int)steady->result->steps->len, TRUE).value;
    steady->vector = vector;
    return steady->vector_range;
}

void ch_scene_set_amplitude(ChScene *scene, double amplitude)
{
    const ChQuantity *vector = ch_arrows_choose_vector(scene->subject.quantity);
    scene->amplitude = amplitude;
    ch_prop_clear(&scene->props[CH_PROP_ORBITS]);
    ch_prop_clear(&scene->props[CH_PROP_ARROWS]);
    if (!scene->field)
        return;
    scene->props[CH_PROP_ORBITS].geometry =
        ch_orbits_new(scene->surface, scene->field, amplitude * scene->pose->factor,
                      ch_colour_from_hex(0xe01b24, 0.85F));
    if (scene->view->arrows)
        scene->props[CH_PROP_ARROWS] = ch_arrows_of(scene, vector, get_vector_range(scene, vector));
}

static ChProp mark_nodes(const ChScene *scene, const int *nodes, guint count, guint32 colour)
{
    const ChGeometry *model = scene->surface->geometry;
    ChProp marks = {ch_geometry_new(model->centre, model->radius), ch_pose_new(count)};
    for (guint k = 0; k < count; k++) {
        guint32 vertex = ch_geometry_add_vertex(marks.geometry,
                                                scene->surface->structure->mesh->points[nodes[k]],
                                                ch_vec3(0, 0, 0), ch_colour_from_hex(colour, 1));
        ch_geometry_add(marks.geometry, CH_LIST_POINTS, &vertex);
        ChVec3 shifts[2];
        ch_scene_find_shifts(scene, nodes[k], shifts);
        for (int i = 0; i < 6; i++)
            marks.pose->motions[k].shift[i / 3][i % 3] =
                (float)(shifts[i / 3].at[i % 3] / model->radius);
    }
    return marks;
}

/* Its masters or sensors. */
static void mark_result(ChScene *scene, const ChResult *result)
{
    const json_t *ids = json_object_get(result->summary, CH_MARKED_NODES);
    g_autoptr(GArray) nodes = ch_indices_new();
    for (size_t i = 0; i < json_array_size(ids); i++) {
        int node = ch_mesh_find_node(scene->surface->structure->mesh,
                                     (int)json_integer_value(json_array_get(ids, i)));
        g_array_append_vals(nodes, &node, node >= 0 && scene->surface->shown_nodes[node]);
    }
    if (nodes->len > 0)
        scene->props[CH_PROP_MARKS] =
            mark_nodes(scene, &g_array_index(nodes, int, 0), nodes->len, 0xe01b24);
}

/* Large displacements are drawn at their true size, unless they could then hardly be seen. */
static ChPose *pose_step(const ChScene *scene, const ChResult *result, const ChSteady *steady,
                         const ChQuantity *quantity)
{
    gboolean is_large =
        scene->field && json_is_true(json_object_get(result->summary, CH_LARGE_DISPLACEMENTS)) &&
        (steady->shift > CH_SWING / 3 * scene->surface->geometry->radius || steady->turn > 0.3);
    return is_large ? ch_pose_of_large_field(scene->surface, scene->field, steady->shift, quantity)
                    : ch_pose_of_field(scene->surface, scene->field, result->normalised,
                                       steady->shift, steady->turn, quantity);
}

void ch_scene_show_step(ChScene *scene, const ChSurface *surface, const ChResult *result, int step,
                        const ChQuantity *quantity)
{
    ChSubject subject = {ch_result_ref(result), step, quantity};
    ch_scene_show_mesh(scene, surface);
    scene->subject = subject;
    if (quantity && scene->view->part == CH_SHOW_PHASE && result->motion == CH_MOTION_CYCLE &&
        ch_quantity_is_length(quantity))
        quantity = choose_component(quantity, result, step);
    const ChSteady *steady =
        result->motion == CH_MOTION_TIME ? get_steady(scene, result, quantity) : &(ChSteady){0};
    /* Sizes without signs are no shape, and a diagram stands on the beams at rest. */
    gboolean moves = result->motion != CH_MOTION_NONE && !ch_quantity_has_diagram(quantity);
    gboolean of_motion =
        moves && quantity && g_str_equal(quantity->sources[0].field, CH_DISPLACEMENT);
    scene->field = moves ? ch_result_dup_field(result, step, CH_DISPLACEMENT) : NULL;
    scene->pose = pose_step(scene, result, steady, of_motion ? quantity : NULL);
    scene->motion = result->motion;
    scene->to_scale = scene->field && !result->normalised;
    scene->subcaption = scene->caption;
    scene->caption = ch_result_dup_step_label(result, step);
    ch_scene_set_amplitude(scene, scene->amplitude);
    mark_result(scene, result);
    if (scene->view->nodal_lines && scene->field && result->motion == CH_MOTION_CYCLE)
        scene->props[CH_PROP_NODAL_LINES] = ch_nodal_lines_of(surface, scene->pose);
    if (!quantity) {
        scene->labels = ch_labels_new(scene);
        return;
    }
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

    if (scene->legend_unit && result->motion == CH_MOTION_NONE &&
        isfinite(ch_result_step(result, step)->value)) {
        g_autofree char *unit = scene->legend_unit;
        scene->legend_unit = g_strdup_printf("%s/√Hz", *unit ? unit : "1");
    }
    finish(scene, quantity, !moves && result->motion == CH_MOTION_CYCLE && !result->normalised);
}

void ch_scene_show_envelope(ChScene *scene, const ChSurface *surface, const ChResult *result,
                            const ChEnvelope *envelope, gboolean when)
{
    ChSubject subject = {ch_result_ref(result), 0, envelope->quantity, ch_envelope_ref(envelope),
                         when};
    ch_scene_show_mesh(scene, surface);
    scene->subject = subject;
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
        scene->pose->value_factor = 1;
        scene->values = ch_values_ref(envelope->when);
    }
    finish(scene, envelope->quantity, FALSE);
}

void ch_scene_show_again(ChScene *scene, const ChSurface *surface)
{
    ChSubject subject = scene->subject;
    if (subject.envelope)
        ch_scene_show_envelope(scene, surface, subject.result, subject.envelope, subject.when);
    else if (subject.result)
        ch_scene_show_step(scene, surface, subject.result, subject.step, subject.quantity);
    else
        ch_scene_show_mesh(scene, surface);
}

void ch_scene_mark_node(ChScene *scene, int node)
{
    ch_prop_clear(&scene->props[CH_PROP_MARKER]);
    if (node >= 0)
        scene->props[CH_PROP_MARKER] = mark_nodes(scene, &node, 1, CH_SELECTION_COLOUR);
}
