/* Loads throughout the material: weight, the inertia of a spin or of moving ground, and heat. */
#include "analysis/load.h"

#include "base/error.h"
#include "elements/dense.h"
#include "elements/rotation.h"

enum {
    MOST_ENTRIES = CH_MOST_FREEDOMS * CH_MOST_FREEDOMS
};

typedef struct {
    ChLoad common;
    double speed;
    ChVec3 axis, point;
} Centrifugal;

typedef struct {
    ChLoad common;
    double rise, through_shell, along_1, along_2;
    ChVec3 slope;
} Temperature;

/* The pieces of the load's set, with the masses on its nodes; or all. */
static GArray *dup_pieces(const ChApplication *to)
{
    const ChStructure *structure = to->loading->structure;
    gboolean whole = !((const ChLoad *)to->load->data)->set;
    g_autoptr(ChMembers) members =
        whole ? ch_members_new() : ch_item_dup_members(structure->model, to->load);
    g_autofree guint8 *nodes = ch_indices_dup_mask(to->nodes, structure->mesh->node_count);
    g_autofree guint8 *listed =
        ch_indices_dup_mask(members->elements, ch_structure_count_pieces(structure));
    GArray *pieces = ch_indices_new();
    for (int index = 0; index < ch_structure_count_pieces(structure); index++) {
        ChPiece piece = ch_structure_piece(structure, index);
        if (piece.type && piece.type->family->mass &&
            (whole || listed[index] || (piece.type->nodes == 1 && nodes[*piece.nodes])))
            g_array_append_val(pieces, index);
    }
    return pieces;
}

static gboolean check_pieces(const ChApplication *to, const GArray *pieces, GError **error)
{
    return pieces->len > 0 || !((const ChLoad *)to->load->data)->set ||
           ch_fail(error, CH_ERROR_MODEL, "its set holds no whole element or mass");
}

static gboolean accelerate(const ChApplication *to, double sign, GError **error)
{
    ChVec3 pull =
        ch_vec3_scale(((const ChAcceleration *)to->load->data)->acceleration, sign * to->factor);
    g_autoptr(GArray) pieces = dup_pieces(to);
    for (guint i = 0; i < pieces->len; i++) {
        ChPiece piece = ch_structure_piece(to->loading->structure, g_array_index(pieces, int, i));
        double m[MOST_ENTRIES];
        double f[CH_MOST_FREEDOMS] = {0};
        int size = ch_element_type_size(piece.type);
        ch_piece_mass(&piece, to->loading->lumping, m);
        for (int row = 0; row < size; row++)
            for (int first = 0; first < size; first += piece.type->freedoms)
                f[row] += ch_dense_dot(&m[row * size + first], pull.at, 3);
        if (to->loading->lumping) {
            ch_loading_add_to_nodes(to->loading, piece.nodes, piece.type->nodes,
                                    piece.type->freedoms, f);
            continue;
        }
        ChMemberLoad *member =
            ch_loading_add_to_piece(to->loading, g_array_index(pieces, int, i), f);
        if (member)
            member->body[3] = ch_vec3_add(member->body[3], pull);
    }
    return check_pieces(to, pieces, error);
}

static gboolean add_gravity(const ChApplication *to, GError **error)
{
    return accelerate(to, 1, error);
}

static gboolean add_ground(const ChApplication *to, GError **error)
{
    return accelerate(to, -1, error);
}

static ChVec3 get_velocity(const Centrifugal *load)
{
    return ch_vec3_scale(ch_vec3_unit(load->axis), load->speed * G_PI / 30);
}

/* Adds to both, which the factor then multiplies. */
static void spin_piece(const ChApplication *to, const ChPiece *piece, double *f, double *softening)
{
    const Centrifugal *load = to->load->data;
    g_autofree double *coriolis = ch_element_new_matrix(piece->type);
    ch_element_rotate(piece->type, piece->x,
                      &(ChRotation){get_velocity(load), load->point, coriolis, softening, f});
    double factor = to->factor * (piece->attachment ? piece->attachment->share : 1);
    int size = ch_element_type_size(piece->type);
    for (int i = 0; i < size * size; i++)
        softening[i] *= factor;
    for (int i = 0; i < size; i++)
        f[i] *= factor;
}

static gboolean add_centrifugal(const ChApplication *to, GError **error)
{
    const Centrifugal *load = to->load->data;
    ChVec3 w = get_velocity(load);
    g_autoptr(GArray) pieces = dup_pieces(to);
    for (guint i = 0; i < pieces->len; i++) {
        ChPiece piece = ch_structure_piece(to->loading->structure, g_array_index(pieces, int, i));
        double f[CH_MOST_FREEDOMS] = {0};
        g_autofree double *softening = ch_element_new_matrix(piece.type);
        if (ch_piece_is_shapeless(&piece))
            return ch_fail(error, CH_ERROR_MODEL,
                           "a mass that is given as a matrix cannot spin; use a point mass, or "
                           "leave it out of the set");
        spin_piece(to, &piece, f, softening);
        ChMemberLoad *member =
            ch_loading_add_to_piece(to->loading, g_array_index(pieces, int, i), f);
        for (int c = 0; member && c < 4; c++)
            member->body[c] = ch_vec3_step(
                member->body[c], to->factor,
                ch_vec3_cross(
                    ch_vec3_cross(w, c < 3 ? ch_vec3_axis(c) : ch_vec3_scale(load->point, -1)), w));
    }
    return check_pieces(to, pieces, error);
}

static void soften(const ChApplication *to, ChMatrixSink *sink, gpointer data)
{
    g_autoptr(GArray) pieces = dup_pieces(to);
    for (guint i = 0; i < pieces->len; i++) {
        ChPiece piece = ch_structure_piece(to->loading->structure, g_array_index(pieces, int, i));
        double f[CH_MOST_FREEDOMS] = {0};
        g_autofree double *softening = ch_element_new_matrix(piece.type);
        spin_piece(to, &piece, f, softening);
        sink(data, piece.nodes, piece.type->nodes, piece.type->freedoms, softening);
    }
}

/* For each section, whether any of its materials expands. */
static guint8 *dup_expanding(const ChModel *model)
{
    guint8 *expands = g_new0(guint8, ch_model_count(model, CH_SECTIONS) + 1);
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++) {
        g_autoptr(GPtrArray) names =
            ch_item_dup_references(ch_model_item(model, CH_SECTIONS, i), CH_MATERIALS);
        for (guint n = 0; n < names->len; n++)
            expands[i] |=
                names->pdata[n] &&
                ch_material_expands(ch_model_find(model, CH_MATERIALS, names->pdata[n])->data);
    }
    return expands;
}

/* A set of elements warms those alone, and a set of nodes whatever has them. */
static gboolean add_temperature(const ChApplication *to, GError **error)
{
    const Temperature *load = to->load->data;
    const ChStructure *structure = to->loading->structure;
    const ChMesh *mesh = structure->mesh;
    const ChItem *set = ch_model_find(structure->model, CH_SETS, load->common.set);
    g_autoptr(ChMembers) members =
        set ? ch_item_dup_members(structure->model, set) : ch_members_new();
    g_autofree guint8 *listed = ch_indices_dup_mask(members->elements, mesh->element_count);
    g_autofree guint8 *warm = ch_indices_dup_mask(to->nodes, mesh->node_count);
    gboolean by_elements = set && ((const ChSetKind *)set->kind)->list_elements;
    g_autofree guint8 *expands = dup_expanding(structure->model);
    gboolean any = FALSE;
    if (!to->loading->heatings)
        to->loading->heatings = g_new0(ChHeating, mesh->element_count + 1);
    for (int element = 0; element < mesh->element_count; element++) {
        const ChElementType *type = structure->types[element];
        ChHeating *heating = &to->loading->heatings[element];
        if (!type || !type->family->thermal || (by_elements && !listed[element]))
            continue;
        for (int a = 0; a < type->nodes; a++) {
            int node = ch_mesh_element_nodes(mesh, element)[a];
            heating->mean[a] += warm[node] * to->factor *
                                (load->rise + ch_vec3_dot(load->slope, mesh->points[node]));
            any |= warm[node] && expands[structure->sections[element]];
        }
        for (int i = 0; i < 3 && (!set || listed[element]); i++)
            heating->slopes[i] +=
                to->factor * (const double[]){load->through_shell, load->along_1, load->along_2}[i];
    }
    return any || ch_fail(error, CH_ERROR_MODEL,
                          "nothing in its set expands; give the material an expansion");
}

static const ChField GRAVITY_FIELDS[] = {
    {CH_FIELD(ChAcceleration, acceleration, VECTOR, "Acceleration"),
     .dimension = CH_DIMENSION_ACCELERATION, .initial = "[0, 0, -9.80665]", .required = TRUE,
     .help = "The way that things fall."},
    CH_LOAD_OPTIONAL_SET_FIELD,
    CH_LOAD_FIELDS,
    {0},
};

static const ChField GROUND_FIELDS[] = {
    {CH_FIELD(ChAcceleration, acceleration, VECTOR, "Acceleration"),
     .dimension = CH_DIMENSION_ACCELERATION, .initial = "[9.80665, 0, 0]", .required = TRUE,
     .range = CH_RANGE_NOT_ZERO,
     .help = "Where its function is 1. For a record in g, leave it at 1 g."},
    CH_LOAD_FIELDS,
    {0},
};

static const ChField CENTRIFUGAL_FIELDS[] = {
    CH_LOAD_OPTIONAL_SET_FIELD,
    {CH_FIELD(Centrifugal, speed, NUMBER, "Speed"), .dimension = CH_DIMENSION_SPEED,
     .initial = "3000", .required = TRUE,
     .help = "A factor on this load multiplies the square of its speed."},
    {CH_FIELD(Centrifugal, axis, VECTOR, "Axis"), .initial = "[0, 0, 1]", .required = TRUE,
     .range = CH_RANGE_NOT_ZERO, .help = "Its direction."},
    {CH_FIELD(Centrifugal, point, VECTOR, "Through"), .dimension = CH_DIMENSION_LENGTH,
     .help = "Any point of the axis."},
    CH_LOAD_FIELDS,
    {0},
};

#define SLOPE(member, TYPE, label)                                                                 \
    CH_FIELD(Temperature, member, TYPE, label), .dimension = CH_DIMENSION_TEMPERATURE_SLOPE

static const ChField TEMPERATURE_FIELDS[] = {
    CH_LOAD_OPTIONAL_SET_FIELD,
    {CH_FIELD(Temperature, rise, NUMBER, "Rise"), .dimension = CH_DIMENSION_TEMPERATURE,
     .initial = "50", .required = TRUE,
     .help = "Above the temperature at which there is no stress."},
    {SLOPE(through_shell, NUMBER, "Through a shell"), .help = "The gradient along its normal."},
    {SLOPE(along_1, NUMBER, "Along axis 1"), .help = "The gradient across a beam."},
    {SLOPE(along_2, NUMBER, "Along axis 2"), .help = "Likewise."},
    {SLOPE(slope, VECTOR, "In space"), .advanced = TRUE,
     .help = "How the rise at the nodes grows along x, y and z from the origin."},
    CH_LOAD_FIELDS,
    {0},
};

const ChLoadKind CH_GRAVITY = {{CH_LOADS, "gravity", "Gravity",
                                "The weight of the model, or of a set.", sizeof(ChAcceleration),
                                GRAVITY_FIELDS},
                               add_gravity};

const ChLoadKind CH_GROUND = {{CH_LOADS, "ground", "Ground acceleration",
                               "Shakes all supports together. Add one for each direction.",
                               sizeof(ChAcceleration), GROUND_FIELDS},
                              add_ground};

const ChLoadKind CH_CENTRIFUGAL = {{CH_LOADS, "centrifugal", "Centrifugal",
                                    "The pull of a steady spin. For Coriolis forces, use Spin.",
                                    sizeof(Centrifugal), CENTRIFUGAL_FIELDS,
                                    .menu = "Other forces"},
                                   add_centrifugal,
                                   soften};

const ChLoadKind CH_TEMPERATURE = {{CH_LOADS, "temperature", "Temperature",
                                    "Makes the material expand, evenly or with a gradient.",
                                    sizeof(Temperature), TEMPERATURE_FIELDS},
                                   add_temperature};
