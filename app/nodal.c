#include "nodal.h"

#include "results/values.h"

#include <string.h>

static void set_by_id(json_t *object, int id, json_t *value)
{
    g_autofree char *key = g_strdup_printf("%d", id);
    json_object_set_new(object, key, value);
}

/* Motions always have six components. A node with several points of stress gets their mean. */
static json_t *list_by_node(const ChResult *result, const ChResultField *field, const double *part,
                            const ChMesh *mesh)
{
    gsize width = (gsize)MAX(field->components, 6);
    g_autofree double *sums = g_new0(double, width * mesh->node_count + 1);
    g_autofree int *counts = g_new0(int, mesh->node_count + 1);
    const GArray *nodes =
        field->location == CH_AT_POINTS ? result->sites.nodes : result->sites.supports;
    for (gsize i = 0; i < (gsize)field->count; i++) {
        gsize node =
            field->location == CH_AT_NODES ? i : (gsize)g_array_index(nodes, int, field->first + i);
        counts[node]++;
        for (int c = 0; c < field->components; c++)
            sums[node * width + c] +=
                (part[i * field->components + c] - sums[node * width + c]) / counts[node];
    }
    json_t *list = json_object();
    for (gsize node = 0; node < (gsize)mesh->node_count; node++)
        if (counts[node])
            set_by_id(list, mesh->node_ids[node], ch_json_numbers(sums + node * width, (int)width));
    return list;
}

/* A temperature is one number, and the rest are lists. Nodes that do not conduct are left out. */
static json_t *list_heat(const ChResult *result, const ChResultField *field, const double *part,
                         const ChMesh *mesh)
{
    json_t *list = json_object();
    for (int node = 0; node < mesh->node_count; node++, part += field->components)
        if (!isnan(*part))
            set_by_id(list, mesh->node_ids[node],
                      g_str_equal(field->name, CH_TEMPERATURE_FIELD)
                          ? json_real(*part)
                          : ch_json_numbers(part, field->components));
    return list;
}

static json_t *list_by_element(const ChResult *result, const ChResultField *field,
                               const double *part, const ChMesh *mesh)
{
    json_t *list = json_object();
    for (int element = 0; element < mesh->element_count; element++) {
        if (field->location == CH_AT_ELEMENTS) {
            set_by_id(list, mesh->elements[element].id, ch_json_number(part[element]));
            continue;
        }
        const int *starts = &g_array_index(result->sites.starts, int, element);
        g_autoptr(json_t) stations = json_array();
        for (int i = starts[0];
             i < starts[1] && g_array_index(result->sites.members, int, i) >= field->first; i++)
            json_array_append_new(
                stations,
                ch_json_numbers(
                    part + (gsize)(g_array_index(result->sites.members, int, i) - field->first) *
                               field->components,
                    field->components));
        if (json_array_size(stations) > 0)
            set_by_id(list, mesh->elements[element].id, json_incref(stations));
    }
    return list;
}

void ch_nodal_add(json_t *entry, const ChResult *result, int step, const ChMesh *mesh)
{
    static const struct {
        const char *field, *key;
        json_t *(*list)(const ChResult *, const ChResultField *, const double *, const ChMesh *);
    } FIELDS[] = {
        {CH_DISPLACEMENT, "displacements", list_by_node},
        {CH_VELOCITY, "velocities", list_by_node},
        {CH_ACCELERATION, "accelerations", list_by_node},
        {CH_REACTION, "reactions", list_by_node},
        {CH_STRESS, "stresses", list_by_node},
        {CH_SHELL_STRESS, "shell_stresses", list_by_node},
        {CH_SHELL_RESULTANTS, "shell_resultants", list_by_node},
        {CH_BEAM_FORCES, "beam_forces", list_by_element},
        {CH_STRAIN_ENERGY, "strain_energies", list_by_element},
        {CH_PLASTIC_STRAIN, "plastic_strains", list_by_element},
        {CH_TEMPERATURE_FIELD, "temperatures", list_heat},
        {CH_LAYER_TEMPERATURES, "layer_temperatures", list_heat},
        {CH_HEAT_FLUX, "heat_fluxes", list_heat},
    };
    /* Nothing moves in an analysis of heat. */
    for (gsize i = ch_result_is_of_heat(result); i < G_N_ELEMENTS(FIELDS); i++) {
        g_autoptr(ChResultField) field = ch_result_dup_field(result, step, FIELDS[i].field);
        const char *key = i == 0 && result->normalised ? "shape" : FIELDS[i].key;
        g_autofree char *imaginary = g_strconcat(key, "_imaginary", NULL);
        if (field)
            json_object_set_new(entry, key, FIELDS[i].list(result, field, field->real, mesh));
        if (field && field->imaginary)
            json_object_set_new(entry, imaginary,
                                FIELDS[i].list(result, field, field->imaginary, mesh));
    }
}
