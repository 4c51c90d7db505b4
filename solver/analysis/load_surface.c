/* Pressures on faces, and on the edges of shells. */
#include "analysis/load.h"

#include "base/error.h"
#include "elements/dense.h"

typedef struct {
    ChLoad common;
    double pressure, density;
    ChVec3 gravity, surface;
    gboolean follows;
} Pressure;

/* A point of a face's rule. */
typedef struct {
    ChBasis basis;
    ChVec3 tangents[2];
    double push; /* the pressure times the weight */
} Point;

static Point sample(const ChApplication *to, const ChFace *face, const ChRule *rule, int p)
{
    const Pressure *load = to->load->data;
    int count = ch_shape_node_count(face->shape);
    ChVec3 x[CH_MOST_FACE_NODES];
    ch_structure_find_face(to->loading->structure, face, x);
    Point point;
    ch_basis_evaluate(face->shape, rule->points[p], &point.basis);
    for (int axis = 0; axis < 2; axis++)
        point.tangents[axis] = ch_vec3_combine(x, point.basis.slopes[axis], count);
    double head =
        ch_vec3_dot(load->gravity,
                    ch_vec3_subtract(ch_vec3_combine(x, point.basis.values, count), load->surface));
    point.push = to->factor * rule->weights[p] * (load->pressure + load->density * fmax(head, 0));
    return point;
}

static GPtrArray *dup_faces(const ChApplication *to)
{
    const ChStructure *structure = to->loading->structure;
    g_autofree guint8 *inside = ch_indices_dup_mask(to->nodes, structure->mesh->node_count);
    GPtrArray *faces = g_ptr_array_new();
    for (guint i = 0; i < structure->skin->faces->len; i++) {
        ChFace *face = &g_array_index(structure->skin->faces, ChFace, i);
        if (!structure->types[face->element]->family->find_plane &&
            ch_mask_has_all(inside, face->nodes, face->shape))
            g_ptr_array_add(faces, face);
    }
    return faces;
}

static gboolean add_pressure(const ChApplication *to, GError **error)
{
    g_autoptr(GPtrArray) faces = dup_faces(to);
    for (guint i = 0; i < faces->len; i++) {
        const ChFace *face = faces->pdata[i];
        ChRule rule = ch_rule_for_mass(face->shape);
        for (int p = 0; p < rule.count; p++) {
            Point point = sample(to, face, &rule, p);
            ChVec3 area = ch_vec3_cross(point.tangents[0], point.tangents[1]);
            for (int a = 0; a < ch_shape_node_count(face->shape); a++)
                ch_loading_add_to_nodes(
                    to->loading, face->nodes + a, 1, 3,
                    ch_vec3_scale(area, -point.push * point.basis.values[a]).at);
        }
    }
    return faces->len > 0 || ch_fail(error, CH_ERROR_MODEL,
                                     "its set holds no whole face of a solid, shell or membrane");
}

/* The symmetric part, which is all of it on a closed surface or one with held edges. */
static void follow(const ChApplication *to, ChMatrixSink *sink, gpointer data)
{
    g_autoptr(GPtrArray) faces = dup_faces(to);
    for (guint i = 0; ((const Pressure *)to->load->data)->follows && i < faces->len; i++) {
        const ChFace *face = faces->pdata[i];
        int count = ch_shape_node_count(face->shape);
        double k[9 * CH_MOST_FACE_NODES * CH_MOST_FACE_NODES] = {0};
        ChRule rule = ch_rule_for_mass(face->shape);
        for (int p = 0; p < rule.count; p++) {
            Point point = sample(to, face, &rule, p);
            for (int entry = 0; entry < 3 * count * count; entry++) {
                int a = entry / 3 / count;
                int b = entry / 3 % count;
                ChVec3 axis = ch_vec3_axis(entry % 3);
                ChVec3 change = ch_vec3_cross(
                    ch_vec3_combine(point.tangents,
                                    (double[]){point.basis.slopes[1][b], -point.basis.slopes[0][b]},
                                    2),
                    axis);
                double half = point.push * point.basis.values[a] / 2;
                ch_dense_add_dyad(k, 3 * count, 3 * a, 3 * b, half, change, axis);
                ch_dense_add_dyad(k, 3 * count, 3 * b, 3 * a, half, axis, change);
            }
        }
        sink(data, face->nodes, count, 3, k);
    }
}

static void press_edge(const ChApplication *to, const ChFace *face, int side, double push)
{
    const ChMesh *mesh = to->loading->structure->mesh;
    const ChElementType *type = to->loading->structure->types[face->element];
    int local[4] = {0};
    ChShape shape = ch_shape_edge(face->shape, side, local);
    ChRule rule = ch_rule_for(shape, 0, 4);
    ChVec3 ends[] = {ch_shape_node(face->shape, local[0]), ch_shape_node(face->shape, local[1])};
    ChVec3 x[CH_MOST_NODES];
    int count = ch_shape_node_count(face->shape);
    for (int a = 0; a < count; a++)
        x[a] = mesh->points[face->nodes[a]];
    for (int p = 0; p < rule.count; p++) {
        ChBasis basis;
        ch_basis_evaluate(face->shape, ch_vec3_mix(ends[0], ends[1], (1 + rule.points[p].x) / 2),
                          &basis);
        ChVec3 t[] = {ch_vec3_combine(x, basis.slopes[0], count),
                      ch_vec3_combine(x, basis.slopes[1], count)};
        ChVec3 along =
            ch_vec3_combine(t, ch_vec3_scale(ch_vec3_subtract(ends[1], ends[0]), 0.5).at, 2);
        ChVec3 inward = ch_vec3_cross(ch_vec3_unit(ch_vec3_cross(t[0], t[1])), along);
        double depth =
            type->family->depth(type, ch_vec3_combine(x, basis.values, count), basis.values);
        for (int a = 0; a < count; a++)
            ch_loading_add_to_nodes(
                to->loading, face->nodes + a, 1, 3,
                ch_vec3_scale(inward, push * depth * rule.weights[p] * basis.values[a]).at);
    }
}

static gboolean add_edge_pressure(const ChApplication *to, GError **error)
{
    const ChStructure *structure = to->loading->structure;
    g_autofree guint8 *inside = ch_indices_dup_mask(to->nodes, structure->mesh->node_count);
    gboolean any = FALSE;
    for (guint i = 0; i < structure->skin->edges->len; i++) {
        const ChEdge *edge = &g_array_index(structure->skin->edges, ChEdge, i);
        const ChFace *face = &g_array_index(structure->skin->faces, ChFace, edge->faces[0]);
        const ChElementType *type = structure->types[face->element];
        if (edge->face_count > 1 || !type->family->depth ||
            !ch_mask_has_all(inside, edge->nodes, edge->shape))
            continue;
        press_edge(to, face, edge->side, to->factor * ((const Pressure *)to->load->data)->pressure);
        any = TRUE;
    }
    return any || ch_fail(error, CH_ERROR_MODEL, "its set holds no free edge of a surface");
}

#define FACES CH_LOAD_SET_FIELD("It acts on every face whose nodes are all in this set.")
#define PRESSURE(sentence)                                                                         \
    {                                                                                              \
        CH_FIELD(Pressure, pressure, NUMBER, "Pressure"), .dimension = CH_DIMENSION_STRESS,        \
                                                          .initial = "1000", .required = TRUE,     \
                                                          .help = (sentence)                       \
    }
#define FOLLOWS                                                                                    \
    {                                                                                              \
        CH_FIELD(Pressure, follows, BOOLEAN, "Turns with the face"),                               \
            .initial = "true", .advanced = TRUE,                                                   \
            .help = "As a fluid’s does. It matters in buckling and under a preload."             \
    }

static const ChField PRESSURE_FIELDS[] = {
    FACES,
    PRESSURE("It pushes into a solid, and on a shell against its normal."),
    CH_LOAD_FIELDS,
    FOLLOWS,
    {0}};

static const ChField HYDROSTATIC_FIELDS[] = {
    FACES,
    {CH_FIELD(Pressure, density, NUMBER, "Density"), .dimension = CH_DIMENSION_DENSITY,
     .initial = "1000", .required = TRUE,
     .help = "Of the fluid. Negative if it lies behind a shell’s normal."},
    {CH_FIELD(Pressure, surface, VECTOR, "Surface at"), .dimension = CH_DIMENSION_LENGTH,
     .required = TRUE, .help = "Any point of the fluid’s surface. There is no pressure above it."},
    {CH_FIELD(Pressure, gravity, VECTOR, "Gravity"), .dimension = CH_DIMENSION_ACCELERATION,
     .initial = "[0, 0, -9.80665]", .required = TRUE, .help = "The way that things fall."},
    CH_LOAD_FIELDS,
    FOLLOWS,
    {0},
};

static const ChField EDGE_FIELDS[] = {
    CH_LOAD_SET_FIELD("It acts on every free edge whose nodes are all in this set."),
    PRESSURE("It pushes inward, over the thickness, or all round a ring."),
    CH_LOAD_FIELDS,
    {0}};

const ChLoadKind CH_PRESSURE = {{CH_LOADS, "pressure", "Pressure",
                                 "Uniform, on faces of solids and on shells.", sizeof(Pressure),
                                 PRESSURE_FIELDS},
                                add_pressure,
                                follow};

const ChLoadKind CH_HYDROSTATIC = {{CH_LOADS, "hydrostatic", "Fluid pressure",
                                    "Grows with the depth. It adds no mass.", sizeof(Pressure),
                                    HYDROSTATIC_FIELDS},
                                   add_pressure,
                                   follow};

const ChLoadKind CH_EDGE_PRESSURE = {
    {CH_LOADS, "edge-pressure", "Edge pressure",
     "On the edge of a shell, a membrane or a plane model, at right angles to it.",
     sizeof(Pressure), EDGE_FIELDS},
    add_edge_pressure};
