#include "analysis/overlay.h"

#include "base/error.h"

static char *dup_freedom(const ChSensor *sensor)
{
    int axis = 0;
    for (int i = 1; i < 3; i++)
        axis = fabs(sensor->own.at[i]) > fabs(sensor->own.at[axis]) ? i : axis;
    return g_strdup_printf("%d%s%c", sensor->id, sensor->own.at[axis] < 0 ? "−" : "+", 'X' + axis);
}

/* Sets the points of the measured and the computed size, and then of the phases. */
static void add_charts(ChResult *result, const ChSensor *ends, int order, ChUnits units,
                       GArray **curves)
{
    static const char *const LABELS[] = {"Displacement over force", "Velocity over force",
                                         "Acceleration over force"};
    static const ChDimension DIMENSIONS[] = {CH_DIMENSION_LENGTH, CH_DIMENSION_VELOCITY,
                                             CH_DIMENSION_ACCELERATION};
    g_autofree char *response = dup_freedom(ends);
    g_autofree char *force = dup_freedom(ends + 1);
    g_autofree char *title = g_strdup_printf("Response %s / %s", response, force);
    g_autofree char *unit =
        units ? g_strdup_printf("%s per %s", ch_units_symbol(units, DIMENSIONS[order]),
                                ch_units_symbol(units, CH_DIMENSION_FORCE))
              : g_strdup("");
    for (int is_phase = 0; is_phase < 2; is_phase++) {
        ChChart *chart =
            ch_chart_new(is_phase ? "response-phase" : "response", is_phase ? "Phase" : title,
                         (const char *[]){"Frequency", is_phase ? "Phase" : LABELS[order]},
                         (const char *[]){"Hz", is_phase ? "°" : unit});
        chart->logarithmic[1] = !is_phase;
        *curves++ = ch_chart_add_series(chart, "Measured", CH_SERIES_CURVE);
        *curves++ = ch_chart_add_series(chart, "Computed", CH_SERIES_CURVE);
        g_ptr_array_add(result->charts, chart);
    }
}

static void add_point(GArray *const *curves, double hertz, double complex value, ChStroke stroke)
{
    if (!(cabs(value) > 0 && isfinite(cabs(value))))
        return;
    g_array_append_vals(curves[0], &(ChChartPoint){hertz, cabs(value), -1, stroke}, 1);
    g_array_append_vals(curves[2], &(ChChartPoint){hertz, carg(value) * 180 / G_PI, -1, stroke}, 1);
}

gboolean ch_overlay_add(ChResult *result, int count, const double *damping, const ChTest *test,
                        int number, const ChExpansion *expansion, const ChNearest *nearest,
                        ChAlignment alignment, GError **error)
{
    const ChModel *model = expansion->problem->structure->model;
    if ((guint)number > test->responses->len / CH_TEST_RESPONSE)
        return ch_fail(error, CH_ERROR_MODEL, "its test has only %u frequency responses",
                       test->responses->len / CH_TEST_RESPONSE);
    const double *head =
        &g_array_index(test->responses, double, (gsize)(number - 1) * CH_TEST_RESPONSE);
    ChSensor ends[] = {{(int)head[0], ch_vec3(head[1], head[2], head[3])},
                       {(int)head[4], ch_vec3(head[5], head[6], head[7])}};
    for (int end = 0; end < 2; end++)
        if (!ch_sensor_place(test, nearest, alignment, ch_sensors_reach(model->mesh), ends + end))
            return ch_fail(error, CH_ERROR_MODEL,
                           "point %d of its frequency response is not on the model", ends[end].id);
    g_autofree double *flexibility = ch_expansion_dup_flexibility(expansion, ends, 2, error);
    if (!flexibility)
        return FALSE;
    g_autofree double *residues = g_new(double, count + 1);
    double rest = flexibility[1]; /* of the modes that are left out */
    for (int mode = 0; mode < count; mode++) {
        const ChResultField *field =
            ch_step_get_field(ch_result_step(result, mode), CH_DISPLACEMENT);
        residues[mode] = creal(ch_sensor_read(ends, model->mesh, field) *
                               ch_sensor_read(ends + 1, model->mesh, field));
        rest -= residues[mode] /
                (pow(2 * G_PI * ch_result_step(result, mode)->value, 2) - expansion->shift);
    }
    ChUnits units = ch_model_settings(model)->units;
    double factor = units && test->response_units
                        ? ch_units_factor(units, test->response_units, CH_DIMENSION_STIFFNESS)
                        : 1;
    GArray *curves[4];
    add_charts(result, ends, (int)head[8], units, curves);
    for (guint first = 0; first < test->response_values->len; first += CH_TEST_VALUE) {
        const double *row = &g_array_index(test->response_values, double, first);
        double omega = 2 * G_PI * row[1];
        double complex sum = rest;
        if (row[0] != number)
            continue;
        for (int mode = 0; mode < count; mode++) {
            double natural = 2 * G_PI * ch_result_step(result, mode)->value;
            sum += residues[mode] /
                   (natural * natural - omega * omega + 2 * I * damping[mode] * natural * omega);
        }
        add_point(curves, row[1], factor * (row[2] + I * row[3]), CH_STROKE_SOLID);
        if (row[1] <= ch_result_step(result, count - 1)->value)
            add_point(curves + 1, row[1], sum * cpow(I * omega, head[8]), CH_STROKE_SOLID);
    }
    return TRUE;
}
