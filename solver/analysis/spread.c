#include "analysis/spread.h"

#include "elements/dense.h"
#include "model/set.h"

typedef struct {
    const ChMesh *mesh;
    guint8 *inside;
    gboolean positive;
    double *shares;
    guint8 *reached;
    ChTabulation *tables[CH_SHAPE_COUNT];
} Spreader;

static void add_cell(Spreader *spreader, ChShape shape, const int *nodes)
{
    if (!ch_mask_has_all(spreader->inside, nodes, shape))
        return;
    if (!spreader->tables[shape]) {
        spreader->tables[shape] = g_new(ChTabulation, 1);
        ch_tabulation_init(spreader->tables[shape], shape, ch_rule_for_mass(shape));
    }
    const ChTabulation *table = spreader->tables[shape];
    int count = ch_shape_node_count(shape);
    int dimension = ch_shape_dimension(shape);
    ChVec3 x[CH_MOST_NODES];
    for (int a = 0; a < count; a++)
        x[a] = spreader->mesh->points[nodes[a]];
    double measures[CH_MOST_POINTS];
    for (int p = 0; p < table->rule.count; p++) {
        ChVec3 t[3];
        for (int axis = 0; axis < 3; axis++)
            t[axis] = ch_vec3_combine(x, table->bases[p].slopes[axis], count);
        ChVec3 area = ch_vec3_cross(t[0], t[1]);
        measures[p] = table->rule.weights[p] * (dimension == 3
                                                    ? fabs(ch_vec3_dot(area, t[2]))
                                                    : ch_vec3_length(dimension == 2 ? area : t[0]));
    }
    double products[CH_MOST_NODES * CH_MOST_NODES];
    ch_dense_integrate_products(table, measures, count, spreader->positive, products);
    for (int i = 0; i < count * count; i++) {
        spreader->shares[nodes[i / count]] += products[i];
        spreader->reached[nodes[i / count]] = TRUE;
    }
}

static void add_cells(Spreader *spreader, const ChStructure *structure, int dimension)
{
    const ChMesh *mesh = structure->mesh;
    const ChSkin *skin = structure->skin;
    for (int element = 0; dimension != 2 && element < mesh->element_count; element++)
        if (structure->active[element] &&
            ch_shape_dimension(mesh->elements[element].shape) == dimension)
            add_cell(spreader, mesh->elements[element].shape, ch_mesh_element_nodes(mesh, element));
    for (guint i = 0; dimension == 2 && i < skin->faces->len; i++)
        add_cell(spreader, g_array_index(skin->faces, ChFace, i).shape,
                 g_array_index(skin->faces, ChFace, i).nodes);
    for (guint i = 0; dimension == 1 && i < skin->edges->len; i++)
        add_cell(spreader, g_array_index(skin->edges, ChEdge, i).shape,
                 g_array_index(skin->edges, ChEdge, i).nodes);
}

double *ch_spread_dup_shares(const ChStructure *structure, const GArray *nodes, gboolean positive)
{
    const ChMesh *mesh = structure->mesh;
    g_autofree guint8 *inside = ch_indices_dup_mask(nodes, mesh->node_count);
    g_autofree guint8 *reached = g_new0(guint8, mesh->node_count + 1);
    Spreader spreader = {mesh, inside, positive, g_new0(double, mesh->node_count + 1), reached};
    double total = 0;
    for (int dimension = 3; dimension >= 0 && !(total > 0); dimension--) {
        if (dimension > 0)
            add_cells(&spreader, structure, dimension);
        gboolean covered = TRUE;
        for (guint i = 0; i < nodes->len; i++) {
            int node = g_array_index(nodes, int, i);
            spreader.shares[node] += dimension == 0 && structure->freedoms[node];
            covered &= dimension == 0 || reached[node] || !structure->freedoms[node];
            total += spreader.shares[node];
        }
        total = covered ? total : 0;
        for (guint i = 0; i < nodes->len; i++) {
            spreader.shares[g_array_index(nodes, int, i)] *= total > 0 ? 1 / total : 0;
            reached[g_array_index(nodes, int, i)] = FALSE;
        }
    }
    for (ChShape shape = 0; shape < CH_SHAPE_COUNT; shape++)
        g_free(spreader.tables[shape]);
    return spreader.shares;
}

ChVec3 ch_spread_find_inertia(const ChMesh *mesh, const GArray *nodes, const double *shares,
                              double inertia[3][3])
{
    ChVec3 centre = ch_vec3_combine(mesh->points, shares, mesh->node_count);
    for (int entry = 0; entry < 9; entry++) {
        int i = entry / 3;
        int j = entry % 3;
        inertia[i][j] = 0;
        for (guint n = 0; n < nodes->len; n++) {
            int node = g_array_index(nodes, int, n);
            ChVec3 arm = ch_vec3_subtract(mesh->points[node], centre);
            inertia[i][j] +=
                shares[node] * ((i == j) * ch_vec3_dot(arm, arm) - arm.at[i] * arm.at[j]);
        }
    }
    return centre;
}
