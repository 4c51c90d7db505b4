#include "analysis/heat/fields.h"

#include "elements/dense.h"
#include "results/quantity.h"

#include <cblas.h>

static ChResultField *add_field(ChStep *step, const char *name, int count, int components)
{
    ChResultField *field = ch_result_field_new(name, count, components, FALSE);
    g_ptr_array_add(step->fields, field);
    return field;
}

/* For each of the element's nodes, to the flux and the temperature. */
static void add_layer(const ChNetwork *network, int element, int layer, const double *temperatures,
                      ChVec3 *fluxes, ChResultField *field)
{
    ChHeatCell cell = ch_network_cell(network, element, layer);
    const ChElementType *type = cell.conductor.type;
    double t[CH_MOST_NODES] = {0};
    double heights[2];
    ch_conductor_find_heights(type, layer, heights);
    double share = heights[1] - heights[0];
    for (int i = 0; i < cell.count; i++)
        t[i] = temperatures[cell.equations[i]];
    for (int a = 0; a < type->nodes; a++) {
        gsize node = (gsize)ch_mesh_element_nodes(network->structure->mesh, element)[a];
        const double faces[] = {t[a], t[a + cell.count - type->nodes]};
        ChBasis basis;
        /* Just inside, since a collapsed corner has no gradient. */
        ch_basis_evaluate(
            type->shape,
            ch_vec3_mix(ch_shape_node(type->shape, a), ch_shape_centre(type->shape), 1e-7), &basis);
        ChHeatPoint point = ch_conductor_sample(&cell.conductor, layer, &basis, 0);
        double factor = ch_heat_factor(cell.material->by_temperature, 3, 1,
                                       (faces[0] + faces[1]) / 2, &(double){0});
        fluxes[node] =
            ch_vec3_step(fluxes[node], -share * factor,
                         ch_vec3_combine(point.conductivity,
                                         ch_vec3_combine(point.gradients, t, cell.count).at, 3));
        double *values = field->real + node * field->components;
        values[CH_MEAN_TEMPERATURE] += share * (faces[0] + faces[1]) / 2;
        if (cell.count > type->nodes && field->components > 1)
            values[CH_TEMPERATURE_GRADIENT] +=
                2 * share *
                (faces[0] * (2 * heights[0] + heights[1]) +
                 faces[1] * (heights[0] + 2 * heights[1])) /
                type->family->depth(type, cell.conductor.x[a], basis.values);
    }
}

void ch_heat_fields_add(const ChNetwork *network, const double *temperatures, ChStep *step)
{
    const ChMesh *mesh = network->structure->mesh;
    gboolean layered = network->most_levels > 1;
    ChResultField *field = add_field(step, CH_TEMPERATURE_FIELD, mesh->node_count,
                                     layered ? CH_TEMPERATURE_COMPONENTS : 1);
    ChResultField *layers =
        layered ? add_field(step, CH_LAYER_TEMPERATURES, mesh->node_count, network->most_levels)
                : NULL;
    ChVec3 *fluxes = (ChVec3 *)add_field(step, CH_HEAT_FLUX, mesh->node_count, 3)->real;
    g_autofree int *sharers = g_new0(int, mesh->node_count + 1);
    for (int element = 0; element < mesh->element_count; element++) {
        int count = ch_network_count_layers(network, element);
        for (int layer = 0; layer < count; layer++)
            add_layer(network, element, layer, temperatures, fluxes, field);
        for (int a = 0; count > 0 && a < network->structure->types[element]->nodes; a++)
            sharers[ch_mesh_element_nodes(mesh, element)[a]]++;
    }
    for (int node = 0; node < mesh->node_count; node++) {
        int levels = ch_network_count_levels(network, node);
        const double *own = temperatures + network->first[node];
        double *values = field->real + (gsize)node * field->components;
        fluxes[node] = ch_vec3_scale(fluxes[node], 1.0 / MAX(sharers[node], 1));
        cblas_dscal(field->components, 1.0 / MAX(sharers[node], 1), values, 1);
        values[CH_MEAN_TEMPERATURE] = levels > 1 ? values[CH_MEAN_TEMPERATURE]
                                      : levels   ? *own
                                                 : NAN;
        if (!layers)
            continue;
        values[CH_TOP_TEMPERATURE] = levels ? own[levels - 1] : NAN;
        values[CH_BOTTOM_TEMPERATURE] = levels ? *own : NAN;
        for (int level = 0; level < layers->components; level++)
            layers->real[(gsize)node * layers->components + level] =
                levels ? own[MIN(level, levels - 1)] : NAN;
    }
}
