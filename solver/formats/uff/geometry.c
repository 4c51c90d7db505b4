/* Nodes, coordinate systems, trace lines and elements. */
#include "formats/import_beams.h"
#include "formats/uff/uff.h"

#include <math.h>

typedef struct {
    int id;
    ChShape shape;
    int nodes[20];
    ChPlace place;
} Element;

/* A file goes round a face with the middles between the corners. */
static const struct {
    ChShape shape;
    int descriptor;
    int order[20];
} TYPES[] = {
    {CH_SHAPE_POINT, 161, {0}},
    {CH_SHAPE_LINE2, 21, {0, 1}},
    {CH_SHAPE_LINE3, 24, {0, 2, 1}},
    {CH_SHAPE_TRI3, 91, {0, 1, 2}},
    {CH_SHAPE_TRI6, 92, {0, 3, 1, 4, 2, 5}},
    {CH_SHAPE_QUAD4, 94, {0, 1, 2, 3}},
    {CH_SHAPE_QUAD8, 95, {0, 4, 1, 5, 2, 6, 3, 7}},
    {CH_SHAPE_TET4, 111, {0, 1, 2, 3}},
    {CH_SHAPE_TET10, 118, {0, 4, 1, 5, 2, 6, 7, 8, 9, 3}},
    {CH_SHAPE_WEDGE6, 112, {0, 1, 2, 3, 4, 5}},
    {CH_SHAPE_WEDGE15, 113, {0, 6, 1, 7, 2, 8, 12, 13, 14, 3, 9, 4, 10, 5, 11}},
    {CH_SHAPE_HEX8, 115, {0, 1, 2, 3, 4, 5, 6, 7}},
    {CH_SHAPE_HEX20, 116, {0, 8, 1, 9, 2, 10, 3, 11, 16, 17, 18, 19, 4, 12, 5, 13, 6, 14, 7, 15}},
};

int ch_uff_describe(ChShape shape, const int **order)
{
    for (gsize i = 0; i < G_N_ELEMENTS(TYPES); i++)
        if (TYPES[i].shape == shape) {
            *order = TYPES[i].order;
            return TYPES[i].descriptor;
        }
    return 0;
}

static ChVec3 vector_at(const double *numbers)
{
    return ch_vec3(numbers[0], numbers[1], numbers[2]);
}

/* Dataset 2411 has its points in the part's own axes, whatever its first frame. */
static void read_node(ChUffReader *reader, int dataset)
{
    double n[CH_UFF_MOST_NUMBERS];
    ch_uff_line(reader, dataset == 15 ? 7 : 3, n);
    ChUffNode node = {ch_uff_int(reader, n[0]),
                      {dataset == 15 ? ch_uff_int(reader, n[1]) : 0, ch_uff_int(reader, n[2])},
                      vector_at(n + 4),
                      reader->in->place};
    if (dataset != 15 && ch_uff_line(reader, 3, n))
        node.point = vector_at(n);
    g_array_append_val(reader->nodes, node);
}

/* Dataset 18 has an origin, a point on x and one toward z; dataset 2420 has axes and an origin. */
static void read_frame(ChUffReader *reader, int dataset)
{
    double n[CH_UFF_MOST_NUMBERS];
    ch_uff_line(reader, 2, n);
    ChUffFrame *frame = g_new(ChUffFrame, 1);
    *frame = (ChUffFrame){ch_uff_int(reader, n[1]),
                          .parent = dataset == 18 ? ch_uff_int(reader, n[2]) : 0};
    g_hash_table_insert(reader->frames, GINT_TO_POINTER(ch_uff_int(reader, n[0])), frame);
    ch_uff_text(reader);
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    ch_uff_numbers(reader, dataset == 18 ? 9 : 12, numbers);
    if (reader->in->error)
        return;
    const double *v = &g_array_index(numbers, double, 0);
    frame->origin = vector_at(v + (dataset == 18 ? 0 : 9));
    ChVec3 from = dataset == 18 ? frame->origin : ch_vec3(0, 0, 0);
    frame->axes[0] = ch_vec3_unit(ch_vec3_subtract(vector_at(v + (dataset == 18 ? 3 : 0)), from));
    frame->axes[2] =
        ch_import_across(reader->import, frame->axes[0], ch_vec3_subtract(vector_at(v + 6), from));
    frame->axes[1] = ch_vec3_cross(frame->axes[2], frame->axes[0]);
}

/* A node of 0 lifts the pen. */
static void read_trace(ChUffReader *reader, int dataset)
{
    double n[CH_UFF_MOST_NUMBERS];
    ch_uff_line(reader, 2, n);
    ch_uff_text(reader);
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(double));
    ch_uff_numbers(reader, n[1], nodes);
    for (guint i = 1; i < nodes->len; i++) {
        Element line = {0,
                        CH_SHAPE_LINE2,
                        {ch_uff_int(reader, g_array_index(nodes, double, i - 1)),
                         ch_uff_int(reader, g_array_index(nodes, double, i))},
                        reader->in->place};
        g_array_append_vals(reader->elements, &line,
                            line.nodes[0] && line.nodes[1] && line.nodes[0] != line.nodes[1]);
    }
    while (ch_uff_has_line(reader))
        ch_lines_take(reader->in);
}

static void read_element(ChUffReader *reader, int dataset)
{
    double n[CH_UFF_MOST_NUMBERS];
    ch_uff_line(reader, 6, n);
    Element element = {ch_uff_int(reader, n[0]), .place = reader->in->place};
    int descriptor = ch_uff_int(reader, n[1]);
    int dimension = descriptor < 40 || descriptor > 120 ? n[5] > 1 : descriptor < 100 ? 2 : 3;
    if (descriptor < 40)
        ch_uff_text(reader); /* the section of a beam */
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(double));
    ch_uff_numbers(reader, n[5], nodes);
    for (gsize i = 0; i < G_N_ELEMENTS(TYPES); i++) {
        if (ch_shape_dimension(TYPES[i].shape) != dimension ||
            ch_shape_node_count(TYPES[i].shape) != (int)nodes->len)
            continue;
        element.shape = TYPES[i].shape;
        for (guint a = 0; a < nodes->len; a++)
            element.nodes[TYPES[i].order[a]] = ch_uff_int(reader, g_array_index(nodes, double, a));
        g_array_append_val(reader->elements, element);
        return;
    }
    ch_import_remark(reader->import, CH_WARNING,
                     "elements of descriptor %d with %u nodes are passed over", descriptor,
                     nodes->len);
}

gboolean ch_uff_read_geometry(ChUffReader *reader, int dataset)
{
    void (*read)(ChUffReader *, int) = dataset == 15 || dataset == 2411   ? read_node
                                       : dataset == 18 || dataset == 2420 ? read_frame
                                       : dataset == 82                    ? read_trace
                                       : dataset == 2412                  ? read_element
                                                                          : NULL;
    if (!reader->elements)
        reader->elements = g_array_new(FALSE, FALSE, sizeof(Element));
    for (int i = 0; dataset == 2420 && i < 2; i++)
        ch_uff_text(reader);
    while (read && ch_uff_has_line(reader))
        read(reader, dataset);
    return read != NULL;
}

/* A frame that the file does not define is the global one. */
static ChUffFrame find_frame(ChUffReader *reader, int id)
{
    ChUffFrame whole = {.axes = {ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)}};
    for (int depth = 0; id && depth < 100; depth++) {
        const ChUffFrame *frame = g_hash_table_lookup(reader->frames, GINT_TO_POINTER(id));
        if (!frame)
            break;
        if (depth > 0 && frame->type != 0)
            ch_lines_fail(reader->in,
                          "a coordinate system must be stated in a Cartesian one, and %d is not",
                          id);
        whole.type = depth == 0 ? frame->type : whole.type;
        whole.origin = ch_vec3_add(frame->origin, ch_vec3_combine(frame->axes, whole.origin.at, 3));
        for (int i = 0; i < 3; i++)
            whole.axes[i] = ch_vec3_combine(frame->axes, whole.axes[i].at, 3);
        id = frame->parent == id ? 0 : frame->parent;
    }
    return whole;
}

void ch_uff_axes(ChUffReader *reader, int frame, ChVec3 point, ChVec3 *axes)
{
    ChUffFrame found = find_frame(reader, frame);
    for (int i = 0; i < 3; i++)
        axes[i] = found.axes[i];
    ch_axes_curve(found.type, ch_vec3_subtract(point, found.origin), axes);
}

/* Shapes without a geometry get their nodes in a row, so that they can be seen at all. */
static void line_up_nodes(ChUffReader *reader)
{
    const ChUffShape *shape = &g_array_index(reader->shapes, ChUffShape, 0);
    ChMesh *mesh = reader->import->mesh;
    reader->in->place = shape->place;
    ch_import_remark(reader->import, CH_WARNING,
                     "the file has no geometry, so its nodes are drawn in a row");
    for (guint i = 0; i < shape->rows->len;
         i += 1 + (guint)shape->width * (1 + shape->is_complex)) {
        ch_import_node(reader->import, ch_uff_int(reader, g_array_index(shape->rows, double, i)),
                       ch_vec3(mesh->node_count, 0, 0));
        if (mesh->node_count > 1 && !reader->in->error)
            ch_import_element(reader->import, 0, "line2",
                              (const int[]){mesh->node_ids[mesh->node_count - 2],
                                            mesh->node_ids[mesh->node_count - 1]});
    }
}

/* Trace lines have no ids, so they come last. A sensor that nothing joins becomes a point. */
void ch_uff_add_mesh(ChUffReader *reader)
{
    ChImport *import = reader->import;
    for (guint i = 0; i < reader->nodes->len; i++) {
        const ChUffNode *node = &g_array_index(reader->nodes, ChUffNode, i);
        reader->in->place = node->place;
        ChUffFrame frame = find_frame(reader, node->frames[0]);
        ch_import_node(
            import, node->id,
            ch_vec3_add(
                frame.origin,
                ch_vec3_combine(frame.axes, ch_axes_straighten(frame.type, node->point).at, 3)));
    }
    if (reader->nodes->len == 0 && reader->shapes->len > 0)
        line_up_nodes(reader);
    for (int is_trace = 0; reader->elements && is_trace < 2; is_trace++)
        for (guint i = 0; i < reader->elements->len && !reader->in->error; i++) {
            const Element *element = &g_array_index(reader->elements, Element, i);
            reader->in->place = element->place;
            if ((element->id == 0) == is_trace)
                ch_import_element(import, element->id, ch_shape_info(element->shape)->key,
                                  element->nodes);
        }
    g_clear_pointer(&reader->elements, g_array_unref);
    g_autofree guint8 *is_used = g_new0(guint8, import->mesh->node_count + 1);
    for (int i = 0; i < import->mesh->connectivity_count; i++)
        is_used[import->mesh->connectivity[i]] = TRUE;
    for (int node = 0; node < import->mesh->node_count && reader->shapes->len > 0; node++)
        if (!is_used[node])
            ch_import_element(import, 0, "point", (const int[]){import->mesh->node_ids[node]});
}
