#include "analysis/load.h"

#include "analysis/spin.h"
#include "analysis/spread.h"
#include "base/error.h"
#include "elements/quadrature.h"
#include "model/set.h"

#include <lapacke.h>

typedef struct {
    char *set;
    ChVec3 force, moment, acceleration;
    double pressure;
    gboolean each;
} Load;

/* Nodes without rotations take a moment as forces that grow with the distance from their centre. */
static gboolean add_couple(ChVec3 moment, const ChMesh *mesh, const GArray *nodes,
                           const double *shares, ChWrench *nodal, GError **error)
{
    ChVec3 centre = ch_vec3_combine(mesh->points, shares, mesh->node_count);
    double spread[3][3] = {0};
    for (guint n = 0; n < nodes->len; n++) {
        int node = g_array_index(nodes, int, n);
        ChVec3 arm = ch_vec3_subtract(mesh->points[node], centre);
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                spread[i][j] +=
                    shares[node] * ((i == j) * ch_vec3_dot(arm, arm) - arm.at[i] * arm.at[j]);
    }
    ChVec3 rate = moment;
    double singular_values[3];
    int rank = 0;
    LAPACKE_dgelss(LAPACK_COL_MAJOR, 3, 3, 1, spread[0], 3, rate.at, 3, singular_values, 1e-12,
                   &rank);
    ChVec3 carried = ch_vec3(0, 0, 0);
    for (guint n = 0; n < nodes->len; n++) {
        int node = g_array_index(nodes, int, n);
        ChVec3 arm = ch_vec3_subtract(mesh->points[node], centre);
        ChVec3 force = ch_vec3_scale(ch_vec3_cross(rate, arm), shares[node]);
        nodal[node].force = ch_vec3_add(nodal[node].force, force);
        carried = ch_vec3_add(carried, ch_vec3_cross(arm, force));
    }
    return ch_vec3_distance(carried, moment) <= 1e-8 * ch_vec3_length(moment) ||
           ch_fail(error, CH_ERROR_MODEL,
                   "its nodes have no rotations to take this moment; apply it to a face");
}

static gboolean add_force(gconstpointer data, const ChStructure *structure, const GArray *nodes,
                          ChWrench *nodal, GError **error)
{
    const Load *load = data;
    g_autofree double *shares = ch_spread_dup_shares(structure, nodes, FALSE);
    gboolean all_turn = TRUE;
    for (guint n = 0; n < nodes->len; n++) {
        if (!structure->freedoms[g_array_index(nodes, int, n)])
            return ch_fail(error, CH_ERROR_MODEL, "node %d belongs to no element with a section",
                           structure->mesh->node_ids[g_array_index(nodes, int, n)]);
        all_turn &= structure->freedoms[g_array_index(nodes, int, n)] == 6;
    }
    for (guint n = 0; n < nodes->len; n++) {
        int node = g_array_index(nodes, int, n);
        double share = load->each ? 1 : shares[node];
        nodal[node].force = ch_vec3_step(nodal[node].force, share, load->force);
        nodal[node].moment = ch_vec3_step(nodal[node].moment, all_turn ? share : 0, load->moment);
    }
    return all_turn || add_couple(ch_vec3_scale(load->moment, load->each ? nodes->len : 1),
                                  structure->mesh, nodes, shares, nodal, error);
}

static void press_face(const ChFace *face, const ChMesh *mesh, double pressure, ChWrench *nodal)
{
    ChRule rule = ch_rule_for_mass(face->shape);
    int count = ch_shape_node_count(face->shape);
    ChVec3 x[CH_MOST_FACE_NODES];
    for (int a = 0; a < count; a++)
        x[a] = mesh->points[face->nodes[a]];
    for (int p = 0; p < rule.count; p++) {
        ChBasis basis;
        ch_basis_evaluate(face->shape, rule.points[p], &basis);
        ChVec3 area = ch_vec3_cross(ch_vec3_combine(x, basis.slopes[0], count),
                                    ch_vec3_combine(x, basis.slopes[1], count));
        for (int a = 0; a < count; a++)
            nodal[face->nodes[a]].force = ch_vec3_step(
                nodal[face->nodes[a]].force, -pressure * rule.weights[p] * basis.values[a], area);
    }
}

static gboolean add_pressure(gconstpointer data, const ChStructure *structure, const GArray *nodes,
                             ChWrench *nodal, GError **error)
{
    g_autofree guint8 *inside = ch_indices_dup_mask(nodes, structure->mesh->node_count);
    gboolean any = FALSE;
    for (guint i = 0; i < structure->skin->faces->len; i++) {
        const ChFace *face = &g_array_index(structure->skin->faces, ChFace, i);
        if (ch_mask_has_all(inside, face->nodes, face->shape)) {
            press_face(face, structure->mesh, ((const Load *)data)->pressure, nodal);
            any = TRUE;
        }
    }
    return any || ch_fail(error, CH_ERROR_MODEL, "its set holds no whole face");
}

static gboolean add_gravity(gconstpointer data, const ChStructure *structure, const GArray *unused,
                            ChWrench *nodal, GError **error)
{
    ChVec3 acceleration = ((const Load *)data)->acceleration;
    for (int index = 0; index < ch_structure_count_pieces(structure); index++) {
        ChPiece piece = ch_structure_piece(structure, index);
        if (!piece.type)
            continue;
        double m[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
        int size = ch_element_type_size(piece.type);
        int f = piece.type->freedoms;
        ch_piece_mass(&piece, FALSE, m);
        for (int row = 0; row < size; row++) {
            ChWrench *wrench = &nodal[piece.nodes[row / f]];
            for (int column = 0; column < size; column++)
                if (column % f < 3)
                    (row % f < 3 ? &wrench->force : &wrench->moment)->at[row % 3] +=
                        m[row * size + column] * acceleration.at[column % f];
        }
    }
    return TRUE;
}

ChWrench *ch_load_dup_nodal(const ChItem *load, const ChStructure *structure, GError **error)
{
    const ChItem *set = ch_model_find(structure->model, CH_SETS, ch_item_get_text(load, "set"));
    g_autoptr(GArray) nodes = set ? ch_set_dup_nodes(structure->model, set, error) : NULL;
    if (ch_kind_find_field(load->kind, "set") && !(nodes && nodes->len > 0)) {
        if (nodes || !set)
            ch_fail(error, CH_ERROR_MODEL, set ? "its set is empty" : "it has no set; choose one");
        return NULL;
    }
    g_autofree ChWrench *nodal = g_new0(ChWrench, structure->mesh->node_count + 1);
    const ChLoadKind *kind = (const ChLoadKind *)load->kind;
    return !kind->add || kind->add(load->data, structure, nodes, nodal, error)
               ? g_steal_pointer(&nodal)
               : NULL;
}

ChWrench ch_load_resultant(const ChWrench *nodal, const ChMesh *mesh)
{
    ChWrench sum = {0};
    double forces = 0;
    double moments = 0;
    for (int node = 0; node < mesh->node_count; node++) {
        ChVec3 moment =
            ch_vec3_add(nodal[node].moment, ch_vec3_cross(mesh->points[node], nodal[node].force));
        sum =
            (ChWrench){ch_vec3_add(sum.force, nodal[node].force), ch_vec3_add(sum.moment, moment)};
        forces += ch_vec3_length(nodal[node].force);
        moments += ch_vec3_length(moment);
    }
    for (int axis = 0; axis < 3; axis++) {
        sum.force.at[axis] = fabs(sum.force.at[axis]) > 1e-11 * forces ? sum.force.at[axis] : 0;
        sum.moment.at[axis] = fabs(sum.moment.at[axis]) > 1e-11 * moments ? sum.moment.at[axis] : 0;
    }
    return sum;
}

#define SET_FIELD(sentence)                                                                        \
    {                                                                                              \
        CH_FIELD(Load, set, REFERENCE, "Set"), .target = CH_SETS, .help = (sentence)               \
    }

static const ChField FORCE_FIELDS[] = {
    SET_FIELD("The nodes that are loaded."),
    {CH_FIELD(Load, force, VECTOR, "Force"), .dimension = CH_DIMENSION_FORCE,
     .initial = "[0, 0, -100]", .required = TRUE, .help = "Along the global axes."},
    {CH_FIELD(Load, moment, VECTOR, "Moment"), .dimension = CH_DIMENSION_MOMENT,
     .help = "About the global axes. On a solid it becomes a couple of forces."},
    {CH_FIELD(Load, each, BOOLEAN, "On each node"),
     .help = "Otherwise these are totals, spread over the set’s area, length or nodes."},
    {0},
};

static const ChField PRESSURE_FIELDS[] = {
    SET_FIELD("It acts on every face whose nodes are all in this set."),
    {CH_FIELD(Load, pressure, NUMBER, "Pressure"), .dimension = CH_DIMENSION_STRESS,
     .initial = "1000", .required = TRUE,
     .help = "It pushes into a solid, and on a shell against its normal."},
    {0},
};

static const ChField GRAVITY_FIELDS[] = {
    {CH_FIELD(Load, acceleration, VECTOR, "Acceleration"), .dimension = CH_DIMENSION_ACCELERATION,
     .initial = "[0, 0, -9.80665]", .required = TRUE, .help = "The way that things fall."},
    {0},
};

static const ChLoadKind KINDS[] = {
    {{CH_LOADS, "force", "Force and moment", "On a node, an edge or a face.", sizeof(Load),
      FORCE_FIELDS},
     add_force},
    {{CH_LOADS, "pressure", "Pressure", "Uniform, on faces of solids and on shells.", sizeof(Load),
      PRESSURE_FIELDS},
     add_pressure},
    {{CH_LOADS, "gravity", "Gravity", "The weight of the whole model.", sizeof(Load),
      GRAVITY_FIELDS},
     add_gravity},
};

const ChKind *const CH_LOAD_KINDS[] = {&KINDS[0].kind, &KINDS[1].kind,     &KINDS[2].kind,
                                       &CH_SPIN.kind,  &CH_UNBALANCE.kind, NULL};
