#include "analysis/heat/boundary.h"

#include "base/error.h"
#include "elements/dense.h"
#include "model/function.h"

enum {
    MOST = CH_MOST_FACE_NODES
};

typedef struct {
    int count, equations[MOST];
    double values[MOST], area;
    const ChExposure *exposure;
} Film;

static void clear_load(gpointer data)
{
    ChHeatLoad *load = data;
    ch_heat_application_free(load->application);
    g_free(load->powers);
    g_array_unref(load->films);
}

void ch_boundary_free(ChBoundary *boundary)
{
    g_array_unref(boundary->loads);
    g_free(boundary->free);
    g_free(boundary->holders);
    g_free(boundary->held);
    g_free(boundary);
}

/* Returns the first equation of a value at a node, and sets how many it has. */
static int locate(const ChNetwork *network, ChHeatValue value, int *count)
{
    int levels = ch_network_count_levels(network, value.index);
    *count = value.level == CH_ALL_LEVELS ? levels : MIN(levels, 1);
    return network->first[value.index] +
           (value.level == CH_TOP_LEVEL ? levels - 1 : CLAMP(value.level, 1, MAX(levels, 1)) - 1);
}

static void add_exposure(ChBoundary *boundary, ChHeatLoad *load, const ChExposure *exposure,
                         const ChHeatCell *cell, const ChHeatPoint *point)
{
    ChVec3 way = ch_vec3_unit(exposure->direction);
    double facing = ch_vec3_length(way) == 0 ? 1 : fmax(-ch_vec3_dot(way, point->normal), 0);
    /* A ray meets a round bar over its width. */
    if (ch_vec3_length(way) > 0 && ch_vec3_length(point->normal) == 0)
        facing =
            ch_vec3_length(ch_vec3_cross(
                way, ch_vec3_unit(ch_vec3_subtract(cell->conductor.x[1], cell->conductor.x[0])))) /
            G_PI;
    Film film = {.area = point->measure, .exposure = exposure};
    for (int i = 0; i < cell->count; i++) {
        load->powers[cell->equations[i]] +=
            exposure->flux * facing * point->measure * point->values[i];
        if (fabs(point->values[i]) < 1e-13 || film.count == MOST)
            continue;
        film.equations[film.count] = cell->equations[i];
        film.values[film.count++] = point->values[i];
    }
    g_array_append_vals(load->films, &film, exposure->coefficient > 0 || exposure->emissivity > 0);
    boundary->radiating += load->factor * exposure->emissivity * point->measure;
    if (exposure->emissivity > 0)
        boundary->most_ambient = fmax(boundary->most_ambient, exposure->surroundings);
}

static void add_elements(ChBoundary *boundary, ChHeatLoad *load)
{
    const ChNetwork *network = boundary->network;
    const ChHeatApplication *given = load->application;
    ChHeatPoint points[CH_MOST_HEAT_POINTS];
    for (guint i = 0; i < given->exposures->len; i++) {
        const ChExposure *exposure = &g_array_index(given->exposures, ChExposure, i);
        for (int layer = 0; layer < ch_network_count_layers(network, exposure->element); layer++) {
            ChHeatCell cell = ch_network_cell(network, exposure->element, layer);
            for (int p = 0,
                     count = ch_conductor_fill_side(&cell.conductor, layer, exposure->side, points);
                 p < count; p++)
                add_exposure(boundary, load, exposure, &cell, &points[p]);
        }
    }
    for (guint i = 0; i < given->sources->len; i++) {
        ChHeatValue source = g_array_index(given->sources, ChHeatValue, i);
        for (int layer = 0; layer < ch_network_count_layers(network, source.index); layer++) {
            ChHeatCell cell = ch_network_cell(network, source.index, layer);
            for (int k = 0, count = ch_network_fill(network, &cell, layer, points);
                 k < count * cell.count; k++)
                load->powers[cell.equations[k % cell.count]] +=
                    source.value * points[k / cell.count].measure *
                    points[k / cell.count].values[k % cell.count];
        }
    }
}

static gboolean add_nodes(ChBoundary *boundary, ChHeatLoad *load, GError **error)
{
    const ChNetwork *network = boundary->network;
    for (int holds = 0; holds < 2; holds++) {
        const GArray *values = holds ? load->application->held : load->application->powers;
        for (guint i = 0; i < values->len; i++) {
            ChHeatValue value = g_array_index(values, ChHeatValue, i);
            int levels = ch_network_count_levels(network, value.index);
            int count = 0;
            int first = locate(network, value, &count);
            if ((!holds && levels == 0) || (levels > 1 && value.level > levels))
                return ch_fail(
                    error, CH_ERROR_MODEL, "“%s” acts on a temperature that node %d has not",
                    load->application->load->name, network->structure->mesh->node_ids[value.index]);
            for (int e = first; e < first + count; e++) {
                load->powers[e] += holds ? 0 : value.value / count;
                if (!holds)
                    continue;
                boundary->free[e] = -1;
                boundary->holders[e] = (int)boundary->loads->len - 1;
                boundary->held[e] = load->factor * value.value;
            }
        }
    }
    return TRUE;
}

ChBoundary *ch_boundary_new(const ChNetwork *network, const ChItem *analysis, const double *factors,
                            GError **error)
{
    const ChModel *model = network->structure->model;
    g_autoptr(ChBoundary) boundary = g_new(ChBoundary, 1);
    *boundary = (ChBoundary){network,
                             *(const double *)ch_item_get_slot(analysis, "absolute_zero"),
                             *(const double *)ch_item_get_slot(analysis, "stefan_boltzmann"),
                             g_array_new(FALSE, FALSE, sizeof(ChHeatLoad)),
                             g_new0(int, network->count),
                             g_new0(int, network->count),
                             g_new0(double, network->count),
                             .most_ambient = -INFINITY};
    g_array_set_clear_func(boundary->loads, clear_load);
    for (int e = 0; e < network->count; e++)
        boundary->free[e] = e;
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++) {
        const ChItem *item = ch_model_item(model, CH_LOADS, i);
        if (factors[i] == 0 || !ch_load_kind(item)->heat)
            continue;
        ChHeatApplication *application = ch_heat_application_new(item, network->structure, error);
        if (!application)
            return NULL;
        ChHeatLoad load = {
            application,
            factors[i],
            ch_model_find(model, CH_FUNCTIONS, ch_item_get_text(item, "function")),
            ch_model_find(model, CH_FUNCTIONS, ch_item_get_text(item, "coefficient_function")),
            g_new0(double, network->count),
            g_array_new(FALSE, FALSE, sizeof(Film))};
        g_array_append_val(boundary->loads, load);
        add_elements(boundary, &load);
        if (!add_nodes(boundary, &load, error))
            return NULL;
    }
    return g_steal_pointer(&boundary);
}

static double evaluate(const ChItem *function, double time)
{
    return isnan(time) ? 1 : ch_function_value(function, time);
}

void ch_boundary_prescribe(const ChBoundary *boundary, double time, double *temperatures)
{
    for (int e = 0; e < boundary->network->count; e++)
        if (boundary->free[e] < 0)
            temperatures[e] =
                boundary->held[e] *
                evaluate(g_array_index(boundary->loads, ChHeatLoad, boundary->holders[e]).function,
                         time);
}

void ch_boundary_start(const ChBoundary *boundary, double *temperatures)
{
    for (guint l = 0; l < boundary->loads->len; l++) {
        const GArray *values = g_array_index(boundary->loads, ChHeatLoad, l).application->initial;
        for (guint i = 0; i < values->len; i++) {
            int count = 0;
            for (int e = locate(boundary->network, g_array_index(values, ChHeatValue, i), &count);
                 count-- > 0; e++)
                temperatures[e] = g_array_index(values, ChHeatValue, i).value;
        }
    }
}

/* `scales` multiply the temperatures round about, and the coefficient. Returns the heat that
 * enters. */
static double add_film(const ChBoundary *boundary, const Film *film, double factor,
                       const double *scales, ChHeatState *state)
{
    const ChExposure *exposure = film->exposure;
    double t = 0;
    double slope = 0;
    for (int i = 0; i < film->count; i++)
        t += film->values[i] * state->temperatures[film->equations[i]];
    double coefficient = scales[1] * exposure->coefficient;
    double h = coefficient * ch_heat_factor(exposure->by_temperature, 2, 1, t, &slope);
    double excess = t - scales[0] * exposure->ambient;
    double absolute = t - boundary->absolute_zero;
    double cube = fabs(absolute) * absolute * absolute;
    double grey = exposure->emissivity * boundary->stefan_boltzmann;
    /* Made odd, so that an iterate below absolute zero is driven back. */
    double emitted = grey * absolute * cube;
    double leaving = factor * film->area *
                     (h * excess + emitted -
                      grey * pow(scales[0] * exposure->surroundings - boundary->absolute_zero, 4));
    double rate = factor * film->area * (h + coefficient * slope * excess + 4 * grey * cube);

    int equations[MOST];
    for (int i = 0; i < film->count; i++) {
        state->flows[film->equations[i]] += film->values[i] * leaving;
        equations[i] = state->free[film->equations[i]];
    }
    state->scale = fmax(state->scale, fabs(leaving));
    if (!state->tangent)
        return -leaving;
    double k[MOST * MOST] = {0};
    ch_dense_add_outer(k, film->count, rate, film->values, film->values);
    ch_tangent_add_block(state->tangent, equations, film->count, k, TRUE);
    return -leaving;
}

void ch_boundary_add(ChBoundary *boundary, double time, ChHeatState *state)
{
    for (guint l = 0; l < boundary->loads->len; l++) {
        ChHeatLoad *load = &g_array_index(boundary->loads, ChHeatLoad, l);
        const double scales[] = {evaluate(load->function, time),
                                 evaluate(load->coefficient_function, time)};
        load->entering = 0;
        for (int e = 0; e < boundary->network->count; e++) {
            double power = load->factor * scales[0] * load->powers[e];
            state->flows[e] -= power;
            state->scale = fmax(state->scale, fabs(power));
            load->entering += power;
        }
        for (guint f = 0; f < load->films->len; f++)
            load->entering += add_film(boundary, &g_array_index(load->films, Film, f), load->factor,
                                       scales, state);
    }
    for (int e = 0; e < boundary->network->count; e++)
        if (boundary->free[e] < 0)
            g_array_index(boundary->loads, ChHeatLoad, boundary->holders[e]).entering +=
                state->flows[e];
}

static int find_root(int *parents, int e)
{
    while (parents[e] != e)
        e = parents[e] = parents[parents[e]];
    return e;
}

int ch_boundary_find_adrift(const ChBoundary *boundary)
{
    const ChNetwork *network = boundary->network;
    const ChMesh *mesh = network->structure->mesh;
    int ground = network->count;
    g_autofree int *parents = g_new0(int, ground + 1);
    for (int e = 0; e <= ground; e++)
        parents[e] = e < ground && boundary->free[e] >= 0 ? e : ground;
    for (guint l = 0; l < boundary->loads->len; l++) {
        const GArray *films = g_array_index(boundary->loads, ChHeatLoad, l).films;
        for (guint f = 0; f < films->len; f++)
            if (g_array_index(films, Film, f).area > 0)
                parents[g_array_index(films, Film, f).equations[0]] = ground;
    }
    for (int element = 0; element < mesh->element_count; element++)
        for (int layer = 0; layer < ch_network_count_layers(network, element); layer++) {
            ChHeatCell cell = ch_network_cell(network, element, layer);
            for (int i = 1; i < cell.count; i++) {
                int root = find_root(parents, cell.equations[i]);
                parents[root] = find_root(parents, cell.equations[0]);
            }
        }
    for (int node = 0; node < mesh->node_count; node++)
        if (ch_network_count_levels(network, node) > 0 &&
            find_root(parents, network->first[node]) != find_root(parents, ground))
            return node;
    return -1;
}
