#include "mesh/layers.h"

#include "base/error.h"
#include "mesh/lattice.h"

/* CH_SHAPE_POINT stands for none. */
static const ChShape RAISED[CH_SHAPE_COUNT] = {
    [CH_SHAPE_POINT] = CH_SHAPE_LINE2,  [CH_SHAPE_LINE2] = CH_SHAPE_QUAD4,
    [CH_SHAPE_LINE3] = CH_SHAPE_QUAD8,  [CH_SHAPE_TRI3] = CH_SHAPE_WEDGE6,
    [CH_SHAPE_TRI6] = CH_SHAPE_WEDGE15, [CH_SHAPE_QUAD4] = CH_SHAPE_HEX8,
    [CH_SHAPE_QUAD8] = CH_SHAPE_HEX20,  [CH_SHAPE_QUAD9] = CH_SHAPE_HEX27,
};

typedef struct {
    const ChLayers *layers;
    ChMesh *mesh;
    int *nodes; /* for each half layer and source node, the new node plus one; 0 while there is none
                 */
} Builder;

static int *slot_of(const Builder *builder, int node, int half_layers)
{
    return &builder->nodes[(gsize)half_layers * builder->layers->source->node_count + node];
}

static void add_column(Builder *builder, int element)
{
    const ChLayers *layers = builder->layers;
    ChShape base = layers->source->elements[element].shape;
    ChShape shape = RAISED[base];
    int up = ch_shape_dimension(base);
    int sources[CH_MOST_NODES] = {0};
    int heights[CH_MOST_NODES] = {0};
    for (int a = 0; a < ch_shape_node_count(shape); a++) {
        ChVec3 at = ch_shape_node(shape, a);
        heights[a] = (int)at.at[up] + 1;
        at.at[up] = 0;
        sources[a] = ch_mesh_element_nodes(layers->source, element)[ch_shape_find_node(base, at)];
    }
    for (int layer = 0; layer < layers->count; layer++) {
        int nodes[CH_MOST_NODES];
        for (int a = 0; a < ch_shape_node_count(shape); a++) {
            int half_layers = (2 * layer + heights[a]) % (2 * layers->count + !layers->closed);
            int *slot = slot_of(builder, sources[a], half_layers);
            if (!*slot)
                *slot = 1 + ch_mesh_add_node(builder->mesh, 0,
                                             layers->place(sources[a], half_layers, layers->data));
            nodes[a] = *slot - 1;
        }
        ch_mesh_add_element(builder->mesh, 0, shape, nodes, CH_NOWHERE);
    }
}

static void add_member(const Builder *builder, GArray *members, int node, int half_layers)
{
    int added = *slot_of(builder, node, half_layers) - 1;
    if (added >= 0)
        g_array_append_val(members, added);
}

static void name_sides(const Builder *builder)
{
    const ChMesh *source = builder->layers->source;
    int top = 2 * builder->layers->count;
    for (int end = 0; end < 2 && !builder->layers->closed; end++) {
        GArray *members = ch_mesh_open_group(builder->mesh, NULL, end ? "end" : "start");
        for (int node = 0; node < source->node_count; node++)
            add_member(builder, members, node, end * top);
    }
    for (guint g = 0; g < source->groups->len; g++) {
        const ChGroup *group = &g_array_index(source->groups, ChGroup, g);
        if (!group->side)
            continue;
        g_autofree char *name = g_strconcat("along ", group->side, NULL);
        GArray *members = ch_mesh_open_group(builder->mesh, NULL, name);
        for (guint i = 0; i < group->members->len; i++)
            for (int half_layers = 0; half_layers <= top; half_layers++)
                add_member(builder, members, g_array_index(group->members, int, i), half_layers);
    }
}

ChMesh *ch_layers_build(const ChLayers *layers, GError **error)
{
    const ChMesh *source = layers->source;
    gboolean suits = TRUE;
    for (int element = 0; element < source->element_count; element++)
        suits &= source->elements[element].shape < CH_SHAPE_COUNT &&
                 RAISED[source->elements[element].shape] != CH_SHAPE_POINT;
    if (!suits || (layers->closed && layers->count < 3)) {
        ch_fail(
            error, CH_ERROR_MODEL,
            suits ? "a closed ring needs at least 3 divisions"
                  : "its source must be points, or complete linear or quadratic lines or surfaces");
        return NULL;
    }
    if (!ch_lattice_check_count(
            (double)MAX(source->element_count, source->node_count / 8) * layers->count, error))
        return NULL;
    g_autofree int *nodes = g_new0(int, (gsize)source->node_count *(2 * layers->count + 1) + 1);
    Builder builder = {layers, ch_mesh_new(), nodes};
    for (int element = 0; element < source->element_count; element++)
        add_column(&builder, element);
    name_sides(&builder);
    ch_mesh_orient_solids(builder.mesh);
    return ch_mesh_weld(builder.mesh);
}
