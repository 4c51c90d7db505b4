/* Forces and temperatures that are listed by node or by element, as decks have them. */
#include "analysis/load_table.h"

#include "base/error.h"
#include "elements/dense.h"

gboolean ch_load_table_find(const ChApplication *to, const double *row, gboolean of_elements,
                            int *index, GError **error)
{
    const ChStructure *structure = to->loading->structure;
    *index = of_elements ? ch_mesh_find_element(structure->mesh, (int)*row)
                         : ch_mesh_find_node(structure->mesh, (int)*row);
    if (*index < 0)
        return ch_fail(error, CH_ERROR_MODEL, "there is no %s %d", of_elements ? "element" : "node",
                       (int)*row);
    return !of_elements || structure->types[*index] ||
           ch_fail(error, CH_ERROR_MODEL, "element %d has no section", (int)*row);
}

static gboolean add_forces(const ChApplication *to, GError **error)
{
    const GArray *cells = ((const ChLoadTable *)to->load->data)->rows;
    for (guint first = 0; first < cells->len; first += 7) {
        const double *row = &g_array_index(cells, double, first);
        int node = 0;
        if (!ch_load_table_find(to, row, FALSE, &node, error))
            return FALSE;
        for (int i = 0; i < 6; i++) {
            if (row[1 + i] != 0 && i >= to->loading->structure->freedoms[node])
                return ch_fail(error, CH_ERROR_MODEL, "node %d has no freedom %s to take it",
                               (int)*row, CH_FREEDOM_CHOICES[i].key);
            to->loading->nodal[node].at[i] += to->factor * row[1 + i];
        }
    }
    return TRUE;
}

/* A quadratic brick cannot strain quadratically, so such a rise would only stress it. What is kept
 * is the trilinear field through its values at the eight points of Gauss. */
static void flatten(double *rises)
{
    double corners[8];
    ChBasis basis;
    for (int p = 0; p < 8; p++) {
        ch_basis_evaluate(CH_SHAPE_HEX20,
                          ch_vec3_scale(ch_shape_node(CH_SHAPE_HEX8, p), 1 / sqrt(3)), &basis);
        corners[p] = ch_dense_dot(basis.values, rises, 20);
    }
    for (int a = 0; a < 20; a++) {
        ch_basis_evaluate(CH_SHAPE_HEX8, ch_vec3_scale(ch_shape_node(CH_SHAPE_HEX20, a), sqrt(3)),
                          &basis);
        rises[a] = ch_dense_dot(basis.values, corners, 8);
    }
}

static gboolean add_temperatures(const ChApplication *to, GError **error)
{
    const ChLoadTable *load = to->load->data;
    const ChMesh *mesh = to->loading->structure->mesh;
    g_autofree double(*at_nodes)[4] = g_malloc0_n(mesh->node_count + 1, sizeof *at_nodes);
    g_autofree double(*at_elements)[4] = g_malloc0_n(mesh->element_count + 1, sizeof *at_elements);
    for (int of_elements = 0; of_elements < 2; of_elements++) {
        const GArray *cells = of_elements ? load->more_rows : load->rows;
        for (guint first = 0; first < cells->len; first += 5) {
            int index = 0;
            if (!ch_load_table_find(to, &g_array_index(cells, double, first), of_elements, &index,
                                    error))
                return FALSE;
            for (guint i = 0; i < 4; i++)
                (of_elements ? at_elements : at_nodes)[index][i] +=
                    to->factor * g_array_index(cells, double, first + 1 + i);
        }
    }
    if (!to->loading->heatings)
        to->loading->heatings = g_new0(ChHeating, mesh->element_count + 1);
    for (int element = 0; element < mesh->element_count; element++) {
        const ChElementType *type = to->loading->structure->types[element];
        ChHeating *heating = &to->loading->heatings[element];
        for (int a = 0; type && type->family->thermal && a < type->nodes; a++) {
            const double *own = at_nodes[ch_mesh_element_nodes(mesh, element)[a]];
            heating->mean[a] += own[0] + at_elements[element][0];
            for (int i = 0; i < 3; i++)
                heating->slopes[i] += (own[1 + i] + at_elements[element][1 + i]) / type->nodes;
        }
        if (type && type->shape == CH_SHAPE_HEX20)
            flatten(heating->mean);
    }
    return TRUE;
}

#define HEAT                                                                                       \
    CH_COLUMN("Rise", TEMPERATURE), CH_COLUMN("Through a shell", TEMPERATURE_SLOPE),               \
        CH_COLUMN("Along 1", TEMPERATURE_SLOPE), CH_COLUMN("Along 2", TEMPERATURE_SLOPE),          \
    {                                                                                              \
        0                                                                                          \
    }

static const ChField FORCES[] = {CH_NODE_COLUMN,          CH_COLUMN("Fx", FORCE),
                                 CH_COLUMN("Fy", FORCE),  CH_COLUMN("Fz", FORCE),
                                 CH_COLUMN("Mx", MOMENT), CH_COLUMN("My", MOMENT),
                                 CH_COLUMN("Mz", MOMENT), {0}};
static const ChField BY_NODE[] = {CH_NODE_COLUMN, HEAT};
static const ChField BY_ELEMENT[] = {CH_ELEMENT_COLUMN, HEAT};

static const ChField FORCE_FIELDS[] = {
    {CH_FIELD(ChLoadTable, rows, ROWS, "Forces"), .columns = FORCES,
     .help = "In global axes. Lines for one node add up."},
    CH_LOAD_FIELDS,
    {0},
};

static const ChField TEMPERATURE_FIELDS[] = {
    {CH_FIELD(ChLoadTable, rows, ROWS, "By node"), .columns = BY_NODE,
     .help = "An element takes the mean of its nodes’ gradients."},
    {.key = "by_element",
     .offset = offsetof(ChLoadTable, more_rows),
     .type = CH_FIELD_ROWS,
     .label = "By element",
     .columns = BY_ELEMENT,
     .help = "These add to those of the nodes."},
    CH_LOAD_FIELDS,
    {0},
};

const ChLoadKind CH_FORCE_TABLE = {{CH_LOADS, "force-table", "Forces by node",
                                    "A force and a moment for each of a list of nodes.",
                                    sizeof(ChLoadTable), FORCE_FIELDS, .menu = "Tables"},
                                   add_forces};
const ChLoadKind CH_TEMPERATURE_TABLE = {
    {CH_LOADS, "temperature-table", "Temperatures by node",
     "A rise and its gradients for each of a list of nodes or elements.", sizeof(ChLoadTable),
     TEMPERATURE_FIELDS, .menu = "Tables"},
    add_temperatures};
