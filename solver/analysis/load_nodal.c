/* Loads that are stated at nodes: forces, prescribed displacements and initial conditions. */
#include "analysis/load.h"

#include "analysis/spread.h"
#include "base/error.h"
#include "model/axes.h"

#include <lapacke.h>

typedef struct {
    ChLoad common;
    ChVec3 force, moment;
    gboolean each;
} Force;

typedef struct {
    ChLoad common;
    guint freedoms;
    ChVec3 displacement, turn;
    ChAxes axes;
    gboolean holds;
} Displacement;

/* Nodes without rotations take a moment as forces that grow with the distance from their centre. */
static gboolean add_couple(ChVec3 moment, const ChMesh *mesh, const GArray *nodes,
                           const ChSpread *spread, ChWrench *nodal, GError **error)
{
    double inertia[9];
    memcpy(inertia, spread->inertia, sizeof inertia);
    ChVec3 rate = moment;
    double singular_values[3];
    int rank = 0;
    LAPACKE_dgelss(LAPACK_COL_MAJOR, 3, 3, 1, inertia, 3, rate.at, 3, singular_values, 1e-12,
                   &rank);
    ChVec3 carried = ch_vec3(0, 0, 0);
    for (guint n = 0; n < nodes->len; n++) {
        int node = g_array_index(nodes, int, n);
        ChVec3 arm = ch_vec3_subtract(mesh->points[node], spread->centre);
        ChVec3 force = ch_vec3_cross(rate, spread->levers[node]);
        nodal[node].force = ch_vec3_add(nodal[node].force, force);
        carried = ch_vec3_add(carried, ch_vec3_cross(arm, force));
    }
    return ch_vec3_distance(carried, moment) <= 1e-8 * ch_vec3_length(moment) ||
           ch_fail(error, CH_ERROR_MODEL,
                   "its nodes have no rotations to take this moment; apply it to a face");
}

static gboolean add_force(const ChApplication *to, GError **error)
{
    const Force *load = to->load->data;
    const ChStructure *structure = to->loading->structure;
    const GArray *nodes = to->nodes;
    ChWrench *nodal = to->loading->nodal;
    g_autoptr(ChSpread) spread = ch_spread_new(structure, nodes);
    gboolean all_turn = TRUE;
    for (guint n = 0; n < nodes->len; n++) {
        if (!structure->freedoms[g_array_index(nodes, int, n)])
            return ch_fail(error, CH_ERROR_MODEL, "node %d belongs to no element with a section",
                           structure->mesh->node_ids[g_array_index(nodes, int, n)]);
        all_turn &= structure->freedoms[g_array_index(nodes, int, n)] == 6;
    }
    for (guint n = 0; n < nodes->len; n++) {
        int node = g_array_index(nodes, int, n);
        double share = to->factor * (load->each ? 1 : spread->shares[node]);
        nodal[node].force = ch_vec3_step(nodal[node].force, share, load->force);
        nodal[node].moment = ch_vec3_step(nodal[node].moment, all_turn ? share : 0, load->moment);
    }
    return all_turn ||
           add_couple(ch_vec3_scale(load->moment, to->factor * (load->each ? nodes->len : 1)),
                      structure->mesh, nodes, spread, nodal, error);
}

static ChRestraint prescribe(gconstpointer data, ChVec3 point, double *values)
{
    const Displacement *load = data;
    ChRestraint restraint = {.held = load->freedoms};
    ch_axes_at(&load->axes, point, restraint.axes);
    for (int i = 0; i < 6; i++)
        values[i] = (i < 3 ? load->displacement : load->turn).at[i % 3];
    return restraint;
}

static gboolean check_displacement(const ChApplication *to, GError **error)
{
    double values[6];
    guint held = prescribe(to->load->data, ch_vec3(0, 0, 0), values).held;
    gboolean any_turns = FALSE;
    for (guint n = 0; n < to->nodes->len; n++)
        any_turns |= to->loading->structure->freedoms[g_array_index(to->nodes, int, n)] == 6;
    for (int i = 0; i < 6; i++) {
        if (values[i] != 0 && !(held & CH_BIT(i)))
            return ch_fail(error, CH_ERROR_MODEL,
                           "it gives a value for %s, which is not among those prescribed",
                           CH_FREEDOM_CHOICES[i].key);
        if (values[i] != 0 && i >= 3 && !any_turns)
            return ch_fail(error, CH_ERROR_MODEL,
                           "its nodes have no rotations; turn them through a rigid body");
    }
    return TRUE;
}

static const ChField FORCE_FIELDS[] = {
    CH_LOAD_SET_FIELD("The nodes that are loaded."),
    {CH_FIELD(Force, force, VECTOR, "Force"), .dimension = CH_DIMENSION_FORCE,
     .initial = "[0, 0, -100]", .required = TRUE, .help = "Along the global axes."},
    {CH_FIELD(Force, moment, VECTOR, "Moment"), .dimension = CH_DIMENSION_MOMENT,
     .help = "About the global axes. On a solid it becomes a couple of forces."},
    {CH_FIELD(Force, each, BOOLEAN, "On each node"),
     .help = "Otherwise these are totals, spread over the set’s area, length or nodes."},
    CH_LOAD_FIELDS,
    {0},
};

static const ChField DISPLACEMENT_FIELDS[] = {
    CH_LOAD_SET_FIELD("The nodes that are moved."),
    {CH_FIELD(Displacement, freedoms, FLAGS, "Prescribed"), .choices = CH_FREEDOM_CHOICES,
     .initial = "[\"uz\"]", .required = TRUE, .help = "The freedoms that it moves."},
    {CH_FIELD(Displacement, holds, BOOLEAN, "Holds them"), .initial = "true", .advanced = TRUE,
     .help = "In every analysis and case, at zero where this load does not act. Otherwise a "
             "support must hold them."},
    {CH_FIELD(Displacement, displacement, VECTOR, "Displacement"), .dimension = CH_DIMENSION_LENGTH,
     .help = "Along the axes of the frame."},
    {CH_FIELD(Displacement, turn, VECTOR, "Rotation"), .dimension = CH_DIMENSION_RADIANS,
     .help = "About those axes."},
    CH_AXES_FIELDS(Displacement),
    {CH_FIELD(ChLoad, function, REFERENCE, "Function"), .target = CH_FUNCTIONS, .optional = TRUE,
     .advanced = TRUE, .help = "What multiplies it in a nonlinear time history."},
    {0},
};

#define TRIPLE(name, DIMENSION)                                                                    \
    CH_COLUMN(name "x", DIMENSION), CH_COLUMN(name "y", DIMENSION), CH_COLUMN(name "z", DIMENSION)

static const ChField MOTIONS[] = {
    CH_NODE_COLUMN,        TRIPLE("u", LENGTH),           TRIPLE("r", RADIANS),
    TRIPLE("v", VELOCITY), TRIPLE("ω", ANGULAR_VELOCITY), {0}};

static const ChField INITIAL_FIELDS[] = {
    CH_LOAD_OPTIONAL_SET_FIELD,
    {CH_FIELD(ChInitial, velocity, VECTOR, "Velocity"), .dimension = CH_DIMENSION_VELOCITY,
     .help = "Along the global axes. What is held stays at rest."},
    {CH_FIELD(ChInitial, angular_velocity, VECTOR, "Angular velocity"),
     .dimension = CH_DIMENSION_ANGULAR_VELOCITY, .help = "Of the set as a rigid body."},
    {CH_FIELD(ChInitial, centre, VECTOR, "About"), .dimension = CH_DIMENSION_LENGTH,
     .help = "The point that has only the velocity."},
    {CH_FIELD(ChInitial, displacement, VECTOR, "Displacement"), .dimension = CH_DIMENSION_LENGTH,
     .help = "Of every node alike. To release a bent shape, name a case in the analysis."},
    {CH_FIELD(ChInitial, by_node, ROWS, "By node"), .columns = MOTIONS, .advanced = TRUE,
     .help = "What single nodes have besides."},
    {0},
};

const ChLoadKind CH_FORCE = {{CH_LOADS, "force", "Force and moment",
                              "On a node, an edge or a face.", sizeof(Force), FORCE_FIELDS},
                             add_force};

const ChLoadKind CH_PRESCRIBED = {
    {CH_LOADS, "displacement", "Prescribed displacement",
     "Moves nodes by a given amount, in statics, a preload or a nonlinear time history.",
     sizeof(Displacement), DISPLACEMENT_FIELDS},
    check_displacement,
    .prescribe = prescribe};

const ChLoadKind CH_INITIAL = {{CH_LOADS, "initial", "Initial motion",
                                "How a set moves when a time history begins.", sizeof(ChInitial),
                                INITIAL_FIELDS}};
