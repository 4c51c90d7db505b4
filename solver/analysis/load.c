#include "analysis/load.h"

#include "analysis/heat/coupling.h"
#include "analysis/heat/loads.h"
#include "analysis/spin.h"
#include "base/error.h"

extern const ChLoadKind CH_FORCE, CH_PRESCRIBED, CH_PRESSURE, CH_HYDROSTATIC, CH_EDGE_PRESSURE,
    CH_LINE_LOAD, CH_BEAM_FORCE, CH_GRAVITY, CH_CENTRIFUGAL, CH_TEMPERATURE, CH_FORCE_TABLE,
    CH_PRESSURE_TABLE, CH_LINE_TABLE, CH_TEMPERATURE_TABLE;

const ChKind *const CH_LOAD_KINDS[] = {&CH_FORCE.kind,
                                       &CH_PRESSURE.kind,
                                       &CH_HYDROSTATIC.kind,
                                       &CH_EDGE_PRESSURE.kind,
                                       &CH_LINE_LOAD.kind,
                                       &CH_BEAM_FORCE.kind,
                                       &CH_GRAVITY.kind,
                                       &CH_CENTRIFUGAL.kind,
                                       &CH_TEMPERATURE.kind,
                                       &CH_COMPUTED_TEMPERATURE.kind,
                                       &CH_MAPPED_TEMPERATURE.kind,
                                       &CH_PRESCRIBED.kind,
                                       &CH_GROUND.kind,
                                       &CH_INITIAL.kind,
                                       &CH_SPIN.kind,
                                       &CH_UNBALANCE.kind,
                                       &CH_HEAT_LOADS[0].kind,
                                       &CH_HEAT_LOADS[1].kind,
                                       &CH_HEAT_LOADS[2].kind,
                                       &CH_HEAT_LOADS[3].kind,
                                       &CH_HEAT_LOADS[4].kind,
                                       &CH_HEAT_LOADS[5].kind,
                                       &CH_HEAT_LOADS[6].kind,
                                       &CH_HEAT_LOADS[7].kind,
                                       &CH_FORCE_TABLE.kind,
                                       &CH_PRESSURE_TABLE.kind,
                                       &CH_LINE_TABLE.kind,
                                       &CH_TEMPERATURE_TABLE.kind,
                                       NULL};

static void free_member(gpointer data)
{
    g_array_unref(((ChMemberLoad *)data)->spans);
    g_free(data);
}

ChLoading *ch_loading_new(const ChStructure *structure, ChLumping lumping)
{
    ChLoading *loading = g_new(ChLoading, 1);
    *loading = (ChLoading){structure, lumping, g_new0(ChWrench, structure->mesh->node_count + 1),
                           g_hash_table_new_full(NULL, NULL, NULL, free_member)};
    return loading;
}

void ch_loading_free(ChLoading *loading)
{
    g_free(loading->nodal);
    g_free(loading->heatings);
    g_hash_table_unref(loading->members);
    g_free(loading);
}

GArray *ch_load_dup_nodes(const ChItem *load, const ChModel *model, GError **error)
{
    const ChField *field = ch_kind_find_field(load->kind, "set");
    const ChItem *set = ch_model_find(model, CH_SETS, ch_item_get_text(load, "set"));
    if (!set && field && !field->optional) {
        ch_fail(error, CH_ERROR_MODEL, "it has no set; choose one");
        return NULL;
    }
    g_autoptr(GArray) nodes = set ? ch_set_dup_nodes(model, set, error) : ch_indices_new();
    for (int node = 0; !set && node < model->mesh->node_count; node++)
        g_array_append_val(nodes, node);
    if (!set || !nodes || nodes->len > 0)
        return g_steal_pointer(&nodes);
    ch_fail(error, CH_ERROR_MODEL, "its set is empty");
    return NULL;
}

gboolean ch_loading_add(ChLoading *loading, const ChItem *load, double factor, GError **error)
{
    g_autoptr(GArray) nodes = ch_load_dup_nodes(load, loading->structure->model, error);
    return nodes &&
           (!ch_load_kind(load)->add ||
            ch_load_kind(load)->add(&(ChApplication){load, nodes, factor, loading}, error));
}

void ch_loading_add_to_nodes(ChLoading *loading, const int *nodes, int count, int freedoms,
                             const double *f)
{
    for (int i = 0; i < count * freedoms; i++)
        loading->nodal[nodes[i / freedoms]].at[i % freedoms] += f[i];
}

ChMemberLoad *ch_loading_add_to_piece(ChLoading *loading, int index, const double *f)
{
    ChPiece piece = ch_structure_piece(loading->structure, index);
    ch_loading_add_to_nodes(loading, piece.nodes, piece.type->nodes, piece.type->freedoms, f);
    if (!piece.type->family->spread)
        return NULL;
    ChMemberLoad *member = g_hash_table_lookup(loading->members, GINT_TO_POINTER(index));
    if (!member) {
        member = g_new0(ChMemberLoad, 1);
        member->spans = g_array_new(FALSE, FALSE, sizeof(ChSpan));
        g_hash_table_insert(loading->members, GINT_TO_POINTER(index), member);
    }
    for (int i = 0; i < ch_element_type_size(piece.type); i++)
        member->equivalent[i] += f[i];
    return member;
}

const ChHeating *ch_loading_get_heating(const ChLoading *loading, int index)
{
    if (!loading || !loading->heatings || index >= loading->structure->mesh->element_count)
        return NULL;
    const ChHeating *heating = &loading->heatings[index];
    gboolean any = FALSE;
    for (int i = 0; i < CH_MOST_NODES; i++)
        any |= heating->mean[i] != 0 || heating->slopes[i % 3] != 0;
    return any ? heating : NULL;
}

ChWrench *ch_load_dup_nodal(const ChItem *load, const ChStructure *structure, GError **error)
{
    g_autoptr(ChLoading) loading = ch_loading_new(structure, CH_LUMPING_NONE);
    return ch_loading_add(loading, load, 1, error) ? g_steal_pointer(&loading->nodal) : NULL;
}

ChWrench ch_load_resultant(const ChWrench *nodal, const ChMesh *mesh)
{
    ChWrench sum = {0};
    double sizes[2] = {0};
    for (int node = 0; node < mesh->node_count; node++) {
        ChVec3 moment =
            ch_vec3_add(nodal[node].moment, ch_vec3_cross(mesh->points[node], nodal[node].force));
        sum.force = ch_vec3_add(sum.force, nodal[node].force);
        sum.moment = ch_vec3_add(sum.moment, moment);
        sizes[0] += ch_vec3_length(nodal[node].force);
        sizes[1] += ch_vec3_length(moment);
    }
    for (int i = 0; i < 6; i++)
        sum.at[i] = fabs(sum.at[i]) > 1e-11 * sizes[i / 3] ? sum.at[i] : 0;
    return sum;
}
