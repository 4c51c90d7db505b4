#include "analysis/heat/network.h"

#include "analysis/findings.h"
#include "base/error.h"
#include "base/rows.h"
#include "elements/dense.h"
#include "model/set.h"

#include <string.h>

enum {
    MOST = CH_MOST_NODES
};

double ch_heat_factor(const GArray *rows, int width, int column, double temperature, double *slope)
{
    double h = 1e-7 * (1 + fabs(temperature));
    double found[3][3];
    *slope = 0;
    if (!rows || rows->len == 0)
        return 1;
    for (int i = 0; i < 3; i++)
        ch_rows_interpolate(rows, width, temperature + (i - 1) * h, found[i]);
    *slope = (found[2][column] - found[0][column]) / (2 * h);
    return found[1][column];
}

int ch_network_count_layers(const ChNetwork *network, int element)
{
    const ChElementType *type = network->structure->types[element];
    return type && type->family->conducts ? ch_conductor_count_layers(type) : 0;
}

ChHeatCell ch_network_cell(const ChNetwork *network, int element, int layer)
{
    const ChStructure *structure = network->structure;
    const ChElementType *type = structure->types[element];
    const double *angle = ch_item_get_slot(
        ch_model_item(structure->model, CH_SECTIONS, structure->sections[element]), "angle");
    ChHeatCell cell = {ch_conductor_count_levels(type) > 1 ? 2 * type->nodes : type->nodes,
                       .material = ch_conductor_get_material(type, layer),
                       .conductor = {type, .angle = angle ? *angle : 0}};
    ch_structure_find_body(structure, element, cell.conductor.x);
    for (int i = 0; i < cell.count; i++) {
        int node = ch_mesh_element_nodes(structure->mesh, element)[i % type->nodes];
        cell.equations[i] =
            network->first[node] +
            (ch_network_count_levels(network, node) > 1 ? layer + i / type->nodes : 0);
    }
    return cell;
}

int ch_network_fill(const ChNetwork *network, const ChHeatCell *cell, int layer,
                    ChHeatPoint *points)
{
    return ch_conductor_fill(
        &cell->conductor, layer,
        g_hash_table_lookup(network->tables, GUINT_TO_POINTER(cell->conductor.type->shape)),
        points);
}

/* The matrices of a cell at some temperatures: the heat that leaves is K T + C Ṫ, and `rest` is
 * what their own change adds to the tangent. */
typedef struct {
    double k[MOST * MOST], c[MOST * MOST], rest[MOST * MOST];
} Matrices;

/* A linear element has its capacity lumped, or a sudden heat would cool its neighbours. */
static void add_point(const ChHeatCell *cell, const ChHeatPoint *point, const double *t,
                      const double *rates, Matrices *out)
{
    int n = cell->count;
    gboolean lumped = !ch_shape_can_curve(cell->conductor.type->shape);
    double temperature = ch_dense_dot(point->values, t, n);
    double slopes[2];
    double conducts =
        point->measure * ch_heat_factor(cell->material->by_temperature, 3, 1, temperature, slopes);
    double stores = ch_heat_factor(cell->material->by_temperature, 3, 2, temperature, slopes + 1);
    double capacity = point->measure * cell->material->density * cell->material->specific_heat;
    ChVec3 gradient = ch_vec3_combine(point->gradients, t, n);
    for (int i = 0; i < n; i++) {
        ChVec3 flux = ch_vec3_combine(point->conductivity, point->gradients[i].at, 3);
        double rate = lumped ? rates[i] : ch_dense_dot(point->values, rates, n);
        double change = point->measure * slopes[0] * ch_vec3_dot(flux, gradient) +
                        capacity * slopes[1] * point->values[i] * rate;
        for (int j = 0; j < n; j++) {
            out->k[i * n + j] += conducts * ch_vec3_dot(flux, point->gradients[j]);
            out->c[i * n + (lumped ? i : j)] +=
                capacity * stores * point->values[i] * point->values[j];
            out->rest[i * n + j] += change * point->values[j];
        }
    }
}

static void find_matrices(const ChNetwork *network, const ChHeatCell *cell, int layer,
                          const double *t, const double *rates, Matrices *out)
{
    ChHeatPoint points[CH_MOST_HEAT_POINTS];
    memset(out, 0, sizeof *out);
    for (int p = 0, count = ch_network_fill(network, cell, layer, points); p < count; p++)
        add_point(cell, &points[p], t, rates, out);
}

static gboolean is_varying(const ChMaterial *material)
{
    return material->by_temperature->len > 0;
}

static void add_flow(ChHeatState *state, int equation, double flow)
{
    state->flows[equation] += flow;
    state->scale = MAX(state->scale, fabs(flow));
}

static void add_varying(const ChNetwork *network, const ChHeatCell *cell, int layer,
                        ChHeatState *state)
{
    int n = cell->count;
    double t[MOST] = {0};
    double rates[MOST] = {0};
    int equations[MOST];
    Matrices m;
    for (int i = 0; i < n; i++) {
        t[i] = state->temperatures[cell->equations[i]];
        rates[i] = state->rates ? state->rates[cell->equations[i]] : 0;
        equations[i] = state->free[cell->equations[i]];
    }
    find_matrices(network, cell, layer, t, rates, &m);
    for (int i = 0; i < n * n; i++) {
        add_flow(state, cell->equations[i / n],
                 m.k[i] * (t[i % n] - t[i / n]) + m.c[i] * rates[i % n]);
        state->stored += m.c[i] * rates[i % n];
        m.rest[i] += m.k[i] + state->pace * m.c[i];
    }
    if (state->tangent)
        ch_tangent_add_block(state->tangent, equations, n, m.rest, FALSE);
}

void ch_network_add(const ChNetwork *network, ChHeatState *state)
{
    const double *t = state->temperatures;
    for (int stores = 0; stores <= (state->rates != NULL); stores++) {
        const ChTriplets *matrix = stores ? network->capacity : network->conductance;
        for (guint e = 0; e < matrix->len; e++) {
            ChTriplet entry = g_array_index(matrix, ChTriplet, e);
            /* Rows of conductance add up to zero, so differences keep the digits. */
            double flow = entry.value *
                          (stores ? state->rates[entry.column] : t[entry.column] - t[entry.row]);
            add_flow(state, entry.row, flow);
            state->stored += stores ? flow : 0;
            if (state->tangent && entry.row >= entry.column)
                ch_tangent_add_pair(state->tangent, state->free[entry.row],
                                    state->free[entry.column],
                                    entry.value * (stores ? state->pace : 1));
        }
    }
    for (int element = 0; network->varies && element < network->structure->mesh->element_count;
         element++)
        for (int layer = 0; layer < ch_network_count_layers(network, element); layer++) {
            ChHeatCell cell = ch_network_cell(network, element, layer);
            if (is_varying(cell.material))
                add_varying(network, &cell, layer, state);
        }
}

/* Levels pass from one shell to the next only where both have as many, the same way up. */
static void tie_junctions(const ChStructure *structure, int *levels, GArray *tied)
{
    const ChSkin *skin = structure->skin;
    for (guint i = 0; i < skin->edges->len; i++) {
        const ChEdge *edge = &g_array_index(skin->edges, ChEdge, i);
        gboolean opposed =
            edge->face_count == 2 &&
            ch_face_runs_along(&g_array_index(skin->faces, ChFace, edge->faces[1]), edge);
        for (int a = 0; (opposed || edge->face_count > 2) && a < ch_shape_node_count(edge->shape);
             a++) {
            g_array_append_vals(tied, &edge->nodes[a], levels[edge->nodes[a]] > 1);
            levels[edge->nodes[a]] = MIN(levels[edge->nodes[a]], 1);
        }
    }
}

static void number(ChNetwork *network, ChMessages *messages)
{
    const ChStructure *structure = network->structure;
    const ChMesh *mesh = structure->mesh;
    g_autofree int *levels = g_new0(int, mesh->node_count + 1);
    g_autoptr(GArray) tied = ch_indices_new();
    for (int element = 0; element < mesh->element_count; element++) {
        int own = ch_network_count_layers(network, element)
                      ? ch_conductor_count_levels(structure->types[element])
                      : 0;
        for (int a = 0; own && a < structure->types[element]->nodes; a++) {
            int node = ch_mesh_element_nodes(mesh, element)[a];
            g_array_append_vals(tied, &node, levels[node] && levels[node] != own);
            levels[node] = levels[node] && levels[node] != own ? 1 : own;
        }
    }
    tie_junctions(structure, levels, tied);
    ch_indices_make_unique(tied);
    if (tied->len > 0)
        ch_findings_point_at_nodes(
            ch_messages_add(messages, CH_WARNING, CH_NOWHERE,
                            "a layered shell has one temperature at node %d%s, where it meets "
                            "other layers or is the other way up",
                            mesh->node_ids[g_array_index(tied, int, 0)],
                            tied->len > 1 ? " and others" : ""),
            mesh, tied);
    for (int node = 0; node < mesh->node_count; node++) {
        network->first[node + 1] = network->count += levels[node];
        network->most_levels = MAX(network->most_levels, levels[node]);
    }
}

static gboolean check_material(const ChModel *model, const ChMaterial *material, gboolean in_time,
                               GError **error)
{
    ChVec3 k[3];
    ch_material_find_conductivity(material, k);
    gboolean conducts = k[0].x > 0 && k[1].y > 0 && k[2].z > 0;
    for (int i = 0; !(conducts && (!in_time || material->density * material->specific_heat > 0)) &&
                    i < ch_model_count(model, CH_MATERIALS);
         i++)
        if (ch_model_item(model, CH_MATERIALS, i)->data == material)
            return ch_fail(error, CH_ERROR_MODEL, "the material “%s” needs %s",
                           ch_model_item(model, CH_MATERIALS, i)->name,
                           conducts ? "a density and a specific heat" : "a conductivity");
    return TRUE;
}

static gboolean add_element(ChNetwork *network, int element, gboolean in_time, GError **error)
{
    const ChElementType *type = network->structure->types[element];
    if (type && !type->family->conducts && type->material)
        return ch_fail(error, CH_ERROR_MODEL, "element %d is a transition, which does not conduct",
                       network->structure->mesh->elements[element].id);
    if (ch_network_count_layers(network, element) &&
        !g_hash_table_contains(network->tables, GUINT_TO_POINTER(type->shape))) {
        ChTabulation *table = g_new(ChTabulation, 1);
        ch_tabulation_init(table, type->shape, ch_rule_for_mass(type->shape));
        g_hash_table_insert(network->tables, GUINT_TO_POINTER(type->shape), table);
    }
    for (int layer = 0; layer < ch_network_count_layers(network, element); layer++) {
        ChHeatCell cell = ch_network_cell(network, element, layer);
        const double zeros[MOST] = {0};
        Matrices m;
        if (!check_material(network->structure->model, cell.material, in_time, error))
            return FALSE;
        network->varies |= is_varying(cell.material);
        if (is_varying(cell.material))
            continue;
        find_matrices(network, &cell, layer, zeros, zeros, &m);
        for (int i = 0; i < cell.count * cell.count; i++) {
            ch_triplets_add(network->conductance, cell.equations[i / cell.count],
                            cell.equations[i % cell.count], m.k[i]);
            ch_triplets_add(network->capacity, cell.equations[i / cell.count],
                            cell.equations[i % cell.count], in_time ? m.c[i] : 0);
        }
    }
    return TRUE;
}

ChNetwork *ch_network_new(const ChStructure *structure, gboolean in_time, ChMessages *messages,
                          GError **error)
{
    g_autoptr(ChNetwork) network = g_new(ChNetwork, 1);
    *network = (ChNetwork){structure, .first = g_new0(int, structure->mesh->node_count + 1),
                           .conductance = ch_triplets_new(), .capacity = ch_triplets_new(),
                           .tables = g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    number(network, messages);
    for (int element = 0; element < structure->mesh->element_count; element++)
        if (!add_element(network, element, in_time, error))
            return NULL;
    if (network->count == 0) {
        ch_fail(error, CH_ERROR_MODEL, "nothing in the model conducts heat");
        return NULL;
    }
    ch_triplets_merge(network->conductance, network->count);
    ch_triplets_merge(network->capacity, network->count);
    return g_steal_pointer(&network);
}

void ch_network_free(ChNetwork *network)
{
    g_free(network->first);
    g_array_unref(network->conductance);
    g_array_unref(network->capacity);
    g_hash_table_unref(network->tables);
    g_free(network);
}
