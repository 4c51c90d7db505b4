#include "analysis/spread.h"

#include "elements/dense.h"
#include "model/set.h"

typedef struct {
    const ChMesh *mesh;
    guint8 *inside;
    gboolean positive;
    double *shares;
    ChVec3 *moments; /* ∫ N (x − origin), for each node */
    ChVec3 origin;
    guint8 *reached;
    GHashTable *tables; /* from a shape to its ChTabulation */
} Spreader;

/* `body` is where its material lies, or NULL for where its nodes do. */
static void add_cell(Spreader *spreader, ChShape shape, const int *nodes, const ChVec3 *body)
{
    ChTabulation *table = g_hash_table_lookup(spreader->tables, GUINT_TO_POINTER(shape));
    if (!table) {
        table = g_new(ChTabulation, 1);
        ch_tabulation_init(table, shape, ch_rule_for_mass(shape));
        g_hash_table_insert(spreader->tables, GUINT_TO_POINTER(shape), table);
    }
    int count = ch_shape_node_count(shape);
    int dimension = ch_shape_dimension(shape);
    ChVec3 x[CH_MOST_NODES];
    for (int a = 0; a < count; a++)
        x[a] = spreader->mesh->points[nodes[a]];
    double measures[CH_MOST_POINTS];
    for (int p = 0; p < table->rule.count; p++) {
        ChVec3 t[3];
        for (int axis = 0; axis < 3; axis++)
            t[axis] = ch_vec3_combine(body ? body : x, table->bases[p].slopes[axis], count);
        ChVec3 area = ch_vec3_cross(t[0], t[1]);
        measures[p] = table->rule.weights[p] * (dimension == 3
                                                    ? fabs(ch_vec3_dot(area, t[2]))
                                                    : ch_vec3_length(dimension == 2 ? area : t[0]));
    }
    double products[CH_MOST_NODES * CH_MOST_NODES];
    ch_dense_integrate_products(table, measures, count,
                                spreader->positive ? CH_LUMPING_SCALED : CH_LUMPING_NONE, products);
    for (int i = 0; i < count * count; i++) {
        ChVec3 *moment = &spreader->moments[nodes[i / count]];
        *moment =
            ch_vec3_step(*moment, products[i], ch_vec3_subtract(x[i % count], spreader->origin));
        spreader->shares[nodes[i / count]] += products[i];
        spreader->reached[nodes[i / count]] = TRUE;
    }
}

static void add_cells(Spreader *spreader, const ChStructure *structure, int dimension)
{
    const ChMesh *mesh = structure->mesh;
    const ChSkin *skin = structure->skin;
    ChVec3 body[CH_MOST_NODES];
    for (int element = 0; dimension != 2 && element < mesh->element_count; element++) {
        ChShape shape = mesh->elements[element].shape;
        if (!structure->active[element] || ch_shape_dimension(shape) != dimension ||
            !ch_mask_has_all(spreader->inside, ch_mesh_element_nodes(mesh, element), shape))
            continue;
        ch_structure_find_body(structure, element, body);
        add_cell(spreader, shape, ch_mesh_element_nodes(mesh, element), body);
    }
    for (guint i = 0; dimension == 2 && i < skin->faces->len; i++) {
        const ChFace *face = &g_array_index(skin->faces, ChFace, i);
        if (!ch_mask_has_all(spreader->inside, face->nodes, face->shape))
            continue;
        ch_structure_find_face(structure, face, body);
        add_cell(spreader, face->shape, face->nodes, body);
    }
    for (guint i = 0; dimension == 1 && i < skin->edges->len; i++) {
        const ChEdge *edge = &g_array_index(skin->edges, ChEdge, i);
        if (ch_mask_has_all(spreader->inside, edge->nodes, edge->shape))
            add_cell(spreader, edge->shape, edge->nodes, NULL);
    }
}

static ChSpread *new_spread(const ChStructure *structure, const GArray *nodes, gboolean positive)
{
    const ChMesh *mesh = structure->mesh;
    g_autofree guint8 *inside = ch_indices_dup_mask(nodes, mesh->node_count);
    g_autofree guint8 *reached = g_new0(guint8, mesh->node_count + 1);
    ChSpread *spread = g_new0(ChSpread, 1);
    spread->shares = g_new0(double, mesh->node_count + 1);
    spread->levers = g_new0(ChVec3, mesh->node_count + 1);
    if (nodes->len > 0)
        spread->centre = mesh->points[g_array_index(nodes, int, 0)];
    g_autoptr(GHashTable) tables = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    Spreader spreader = {mesh,           inside,         positive, spread->shares,
                         spread->levers, spread->centre, reached,  tables};
    double total = 0;
    for (int dimension = 3; dimension >= 0 && !(total > 0); dimension--) {
        if (dimension > 0)
            add_cells(&spreader, structure, dimension);
        gboolean covered = TRUE;
        for (guint i = 0; i < nodes->len; i++) {
            int node = g_array_index(nodes, int, i);
            if (dimension == 0 && structure->freedoms[node]) {
                spread->shares[node] = 1;
                spread->levers[node] = ch_vec3_subtract(mesh->points[node], spread->centre);
            }
            covered &= dimension == 0 || reached[node] || !structure->freedoms[node];
            total += spread->shares[node];
        }
        total = covered ? total : 0;
        for (guint i = 0; i < nodes->len; i++) {
            int node = g_array_index(nodes, int, i);
            spread->shares[node] *= total > 0 ? 1 / total : 0;
            spread->levers[node] = ch_vec3_scale(spread->levers[node], total > 0 ? 1 / total : 0);
            reached[node] = FALSE;
        }
    }

    return spread;
}

double *ch_spread_dup_shares(const ChStructure *structure, const GArray *nodes, gboolean positive)
{
    g_autoptr(ChSpread) spread = new_spread(structure, nodes, positive);
    return g_steal_pointer(&spread->shares);
}

ChSpread *ch_spread_new(const ChStructure *structure, const GArray *nodes)
{
    ChSpread *spread = new_spread(structure, nodes, FALSE);
    ChVec3 shift = ch_vec3(0, 0, 0);
    for (guint n = 0; n < nodes->len; n++)
        shift = ch_vec3_add(shift, spread->levers[g_array_index(nodes, int, n)]);
    spread->centre = ch_vec3_add(spread->centre, shift);
    for (guint n = 0; n < nodes->len; n++) {
        int node = g_array_index(nodes, int, n);
        ChVec3 arm = ch_vec3_subtract(structure->mesh->points[node], spread->centre);
        ChVec3 lever = spread->levers[node] =
            ch_vec3_step(spread->levers[node], -spread->shares[node], shift);
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                spread->inertia[i][j] +=
                    (i == j) * ch_vec3_dot(arm, lever) - arm.at[i] * lever.at[j];
    }
    return spread;
}

void ch_spread_free(ChSpread *spread)
{
    g_free(spread->shares);
    g_free(spread->levers);
    g_free(spread);
}
