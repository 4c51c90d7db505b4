/* Pressures on faces, and on the edges of shells. */
#include "analysis/load_table.h"

#include "base/error.h"
#include "elements/dense.h"

typedef struct {
    ChLoad common;
    double pressure, density;
    ChVec3 gravity, surface;
    gboolean follows;
} Pressure;

/* A pressure on one face, or on one edge of a surface. */
typedef struct {
    ChFace face;
    int edge;              /* or −1 */
    double pressures[4];   /* at its corners */
    ChVec3 direction;      /* zero for the normal */
    const Pressure *fluid; /* or NULL */
} Patch;

/* A point of a face's rule. */
typedef struct {
    ChBasis basis;
    ChVec3 tangents[2];
    double push;  /* the pressure times the weight */
    ChVec3 slope; /* of that in space */
} Point;

/* One with a direction of its own stays as it was where the structure has moved. */
static void find_points(const ChApplication *to, const Patch *patch, ChVec3 *x)
{
    ChStructure structure = *to->loading->structure;
    structure.mesh = ch_vec3_length(patch->direction) > 0 ? structure.model->mesh : structure.mesh;
    ch_structure_find_face(&structure, &patch->face, x);
}

static Point sample(const ChApplication *to, const Patch *patch, const ChRule *rule, int p)
{
    const ChFace *face = &patch->face;
    int count = ch_shape_node_count(face->shape);
    ChVec3 x[CH_MOST_FACE_NODES];
    Point point;
    find_points(to, patch, x);
    ch_basis_evaluate(ch_shape_linear(face->shape), rule->points[p], &point.basis);
    point.push = ch_dense_dot(point.basis.values, patch->pressures,
                              ch_shape_info(face->shape)->cell->corner_count);
    ch_basis_evaluate(face->shape, rule->points[p], &point.basis);
    for (int axis = 0; axis < 2; axis++)
        point.tangents[axis] = ch_vec3_combine(x, point.basis.slopes[axis], count);
    double head = patch->fluid
                      ? ch_vec3_dot(patch->fluid->gravity,
                                    ch_vec3_subtract(ch_vec3_combine(x, point.basis.values, count),
                                                     patch->fluid->surface))
                      : 0;
    point.slope = ch_vec3(0, 0, 0);
    if (patch->fluid && head > 0) {
        point.push += patch->fluid->density * head;
        point.slope = ch_vec3_scale(patch->fluid->gravity,
                                    patch->fluid->density * to->factor * rule->weights[p]);
    }
    point.push *= to->factor * rule->weights[p];
    return point;
}

static ChVec3 aim(const Patch *patch, ChVec3 inward)
{
    return ch_vec3_length(patch->direction) > 0
               ? ch_vec3_scale(ch_vec3_unit(patch->direction), ch_vec3_length(inward))
               : inward;
}

static void press_face(const ChApplication *to, const Patch *patch)
{
    ChRule rule = ch_rule_for_mass(patch->face.shape);
    for (int p = 0; p < rule.count; p++) {
        Point point = sample(to, patch, &rule, p);
        ChVec3 inward = aim(patch, ch_vec3_cross(point.tangents[1], point.tangents[0]));
        for (int a = 0; a < ch_shape_node_count(patch->face.shape); a++)
            ch_loading_add_to_nodes(to->loading, patch->face.nodes + a, 1, 3,
                                    ch_vec3_scale(inward, point.push * point.basis.values[a]).at);
    }
}

/* Adds to the forces on the nodes of its face, which lie at `x`. */
static void add_edge_forces(const ChApplication *to, const Patch *patch, const ChVec3 *x,
                            ChVec3 *forces)
{
    const ChFace *face = &patch->face;
    const ChElementType *type = to->loading->structure->types[face->element];
    int local[4] = {0};
    ChRule rule = ch_rule_for(ch_shape_edge(face->shape, patch->edge, local), 0, 4);
    ChVec3 ends[] = {ch_shape_node(face->shape, local[0]), ch_shape_node(face->shape, local[1])};
    int count = ch_shape_node_count(face->shape);
    for (int p = 0; p < rule.count; p++) {
        ChBasis basis;
        double share = (1 + rule.points[p].x) / 2;
        ch_basis_evaluate(face->shape, ch_vec3_mix(ends[0], ends[1], share), &basis);
        ChVec3 t[] = {ch_vec3_combine(x, basis.slopes[0], count),
                      ch_vec3_combine(x, basis.slopes[1], count)};
        ChVec3 along =
            ch_vec3_combine(t, ch_vec3_scale(ch_vec3_subtract(ends[1], ends[0]), 0.5).at, 2);
        ChVec3 inward = aim(patch, ch_vec3_cross(ch_vec3_unit(ch_vec3_cross(t[0], t[1])), along));
        double push =
            to->factor * rule.weights[p] *
            ((1 - share) * patch->pressures[0] + share * patch->pressures[1]) *
            type->family->depth(type, ch_vec3_combine(x, basis.values, count), basis.values);
        for (int a = 0; a < count; a++)
            forces[a] = ch_vec3_step(forces[a], push * basis.values[a], inward);
    }
}

static void press_edge(const ChApplication *to, const Patch *patch)
{
    ChVec3 x[CH_MOST_FACE_NODES];
    ChVec3 forces[CH_MOST_FACE_NODES] = {0};
    find_points(to, patch, x);
    add_edge_forces(to, patch, x, forces);
    ch_loading_add_to_nodes(to->loading, patch->face.nodes, ch_shape_node_count(patch->face.shape),
                            3, (const double *)forces);
}

/* By central differences, since there are few edges. */
static void follow_edge(const ChApplication *to, const Patch *patch, double *k)
{
    int n = 3 * ch_shape_node_count(patch->face.shape);
    ChVec3 x[CH_MOST_FACE_NODES];
    find_points(to, patch, x);
    double h = 1e-5 * ch_vec3_distance(x[0], x[2]);
    for (int j = 0; j < 2 * n; j++) {
        ChVec3 forces[CH_MOST_FACE_NODES] = {0};
        double *moved = &x[j % n / 3].at[j % 3];
        double was = *moved;
        *moved += j < n ? h : -h;
        add_edge_forces(to, patch, x, forces);
        *moved = was;
        for (int i = 0; i < n; i++)
            k[i * n + j % n] -= forces[i / 3].at[i % 3] / (j < n ? 2 * h : -2 * h);
    }
}

static void follow_face(const ChApplication *to, const Patch *patch, double *k)
{
    int count = ch_shape_node_count(patch->face.shape);
    ChRule rule = ch_rule_for_mass(patch->face.shape);
    for (int p = 0; p < rule.count; p++) {
        Point point = sample(to, patch, &rule, p);
        for (int entry = 0; entry < 3 * count * count; entry++) {
            int a = entry / 3 / count;
            int b = entry / 3 % count;
            ChVec3 axis = ch_vec3_axis(entry % 3);
            ChVec3 change = ch_vec3_cross(
                ch_vec3_combine(point.tangents,
                                (double[]){point.basis.slopes[1][b], -point.basis.slopes[0][b]}, 2),
                axis);
            change = ch_vec3_step(ch_vec3_scale(change, point.push),
                                  point.basis.values[b] * ch_vec3_dot(point.slope, axis),
                                  ch_vec3_cross(point.tangents[0], point.tangents[1]));
            ch_dense_add_dyad(k, 3 * count, 3 * a, 3 * b, point.basis.values[a], change, axis);
        }
    }
}

extern const ChLoadKind CH_EDGE_PRESSURE, CH_PRESSURE_TABLE;

static gboolean list_set(const ChApplication *to, GArray *patches, GError **error)
{
    const ChStructure *structure = to->loading->structure;
    const ChSkin *skin = structure->skin;
    const Pressure *load = to->load->data;
    gboolean of_edges = to->load->kind == &CH_EDGE_PRESSURE.kind;
    g_autofree guint8 *inside = ch_indices_dup_mask(to->nodes, structure->mesh->node_count);
    for (guint i = 0; i < (of_edges ? skin->edges : skin->faces)->len; i++) {
        const ChEdge *edge = of_edges ? &g_array_index(skin->edges, ChEdge, i) : NULL;
        const ChFace *face = &g_array_index(skin->faces, ChFace, edge ? (guint)edge->faces[0] : i);
        const ChFamily *family = structure->types[face->element]->family;
        if (edge ? edge->face_count == 1 && family->depth &&
                       ch_mask_has_all(inside, edge->nodes, edge->shape)
                 : !family->find_plane && ch_mask_has_all(inside, face->nodes, face->shape))
            g_array_append_vals(
                patches,
                (&(Patch){*face,
                          edge ? edge->side : -1,
                          {load->pressure, load->pressure, load->pressure, load->pressure},
                          .fluid = load}),
                1);
    }
    return patches->len > 0 ||
           ch_fail(error, CH_ERROR_MODEL,
                   of_edges ? "its set holds no free edge of a surface"
                            : "its set holds no whole face of a solid, shell or membrane");
}

static gboolean list_table(const ChApplication *to, GArray *patches, GError **error)
{
    const ChStructure *structure = to->loading->structure;
    const GArray *cells = ((const ChLoadTable *)to->load->data)->rows;
    for (guint first = 0; first < cells->len; first += 9) {
        const double *row = &g_array_index(cells, double, first);
        Patch patch = {.edge = -1,
                       .pressures = {row[2], row[3], row[4], row[5]},
                       .direction = ch_vec3(row[6], row[7], row[8])};
        if (!ch_load_table_find(to, row, TRUE, &patch.face.element, error))
            return FALSE;
        const ChElementType *type = structure->types[patch.face.element];
        const ChCell *cell = ch_shape_info(type->shape)->cell;
        int side = (int)row[1] - 1;
        if (cell->dimension < 2 ||
            (side < 0 && (cell->dimension == 3 || type->family->find_plane)) ||
            side >= (cell->dimension == 3 ? cell->face_count : cell->edge_count))
            return ch_fail(error, CH_ERROR_MODEL, "element %d has no side %d to take a pressure",
                           (int)*row, side + 1);
        *(cell->dimension == 3 ? &patch.face.side : &patch.edge) = side;
        patch.face.shape = ch_shape_face(type->shape, patch.face.side, patch.face.nodes);
        for (int a = 0; a < ch_shape_node_count(patch.face.shape); a++)
            patch.face.nodes[a] =
                ch_mesh_element_nodes(structure->mesh, patch.face.element)[patch.face.nodes[a]];
        g_array_append_val(patches, patch);
    }
    return TRUE;
}

static GArray *dup_patches(const ChApplication *to, GError **error)
{
    g_autoptr(GArray) patches = g_array_new(FALSE, FALSE, sizeof(Patch));
    return (to->load->kind == &CH_PRESSURE_TABLE.kind ? list_table : list_set)(to, patches, error)
               ? g_steal_pointer(&patches)
               : NULL;
}

static gboolean add_pressure(const ChApplication *to, GError **error)
{
    g_autoptr(GArray) patches = dup_patches(to, error);
    for (guint i = 0; patches && i < patches->len; i++)
        (g_array_index(patches, Patch, i).edge < 0 ? press_face : press_edge)(
            to, &g_array_index(patches, Patch, i));
    return patches != NULL;
}

static void follow(const ChApplication *to, ChMatrixSink *sink, gpointer data)
{
    g_autoptr(GArray) patches =
        *(const gboolean *)ch_item_get_slot(to->load, "follows") ? dup_patches(to, NULL) : NULL;
    for (guint i = 0; patches && i < patches->len; i++) {
        const Patch *patch = &g_array_index(patches, Patch, i);
        double k[9 * CH_MOST_FACE_NODES * CH_MOST_FACE_NODES] = {0};
        if (ch_vec3_length(patch->direction) > 0)
            continue;
        (patch->edge < 0 ? follow_face : follow_edge)(to, patch, k);
        sink(data, patch->face.nodes, ch_shape_node_count(patch->face.shape), 3, k);
    }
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
            .help = "As a fluid’s does. It matters in buckling, under a preload and in large "   \
                    "displacements."                                                               \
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
    FOLLOWS,
    {0}};

const ChLoadKind CH_PRESSURE = {{CH_LOADS, "pressure", "Pressure",
                                 "Uniform, on faces of solids and on shells.", sizeof(Pressure),
                                 PRESSURE_FIELDS},
                                add_pressure,
                                follow};

const ChLoadKind CH_HYDROSTATIC = {{CH_LOADS, "hydrostatic", "Fluid pressure",
                                    "Grows with the depth. It adds no mass.", sizeof(Pressure),
                                    HYDROSTATIC_FIELDS, .menu = "Other forces"},
                                   add_pressure,
                                   follow};

const ChLoadKind CH_EDGE_PRESSURE = {
    {CH_LOADS, "edge-pressure", "Edge pressure",
     "On the edge of a shell, a membrane or a plane model, at right angles to it.",
     sizeof(Pressure), EDGE_FIELDS, .menu = "Other forces"},
    add_pressure,
    follow};

static const ChField SIDES[] = {
    CH_ELEMENT_COLUMN,
    {.key = "side", .label = "Side", .type = CH_FIELD_INTEGER, .range = CH_RANGE_CLOSED, .high = 6},
    CH_COLUMN("P1", STRESS),
    CH_COLUMN("P2", STRESS),
    CH_COLUMN("P3", STRESS),
    CH_COLUMN("P4", STRESS),
    CH_COLUMN("x", NONE),
    CH_COLUMN("y", NONE),
    CH_COLUMN("z", NONE),
    {0}};

static const ChField TABLE_FIELDS[] = {
    {CH_FIELD(ChLoadTable, rows, ROWS, "Pressures"), .columns = SIDES,
     .help =
         "A side is a solid’s face or a surface’s edge, as in Abaqus, or 0 for the surface itself. "
         "Then the pressure at each of its corners, and a direction, or zeros for the normal."},
    CH_LOAD_FIELDS,
    {CH_FIELD(ChLoadTable, follows, BOOLEAN, "Turns with the face"), .initial = "true",
     .advanced = TRUE, .help = "As for a pressure, where no direction is given."},
    {0},
};

const ChLoadKind CH_PRESSURE_TABLE = {{CH_LOADS, "pressure-table", "Pressures by element",
                                       "A pressure for each of a list of faces or edges.",
                                       sizeof(ChLoadTable), TABLE_FIELDS, .menu = "Tables"},
                                      add_pressure,
                                      follow};
