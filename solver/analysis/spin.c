#include "analysis/spin.h"

#include "analysis/findings.h"
#include "model/bearing.h"

static const ChChoice FRAMES[] = {
    {"fixed", "Fixed: a rotor"}, {"rotating", "Rotating"}, {NULL, NULL}};

static const ChField FIELDS[] = {
    {CH_FIELD(ChSpin, set, REFERENCE, "Set"), .target = CH_SETS,
     .help = "The elements that spin. Discs and masses on their nodes spin with them."},
    {CH_FIELD(ChSpin, frame, CHOICE, "Frame"), .choices = FRAMES,
     .help = "The fixed frame is for round shafts on bearings. The rotating one is for any shape, "
             "and its supports turn too."},
    {CH_FIELD(ChSpin, axis, VECTOR, "Axis"), .initial = "[1, 0, 0]", .required = TRUE,
     .range = CH_RANGE_NOT_ZERO, .help = "By the right-hand rule."},
    {CH_FIELD(ChSpin, point, VECTOR, "Through"), .dimension = CH_DIMENSION_LENGTH, .when = "frame",
     .is = CH_BIT(CH_FRAME_ROTATING), .help = "Any point of the axis."},
    {CH_FIELD(ChSpin, ratio, NUMBER, "Speed ratio"), .initial = "1", .range = CH_RANGE_NOT_ZERO,
     .help = "Its speed over that of the analysis. Negative to turn the other way."},
    {0},
};

const ChLoadKind CH_SPIN = {
    {CH_LOADS, "spin", "Spin", "Turns a set at the speed that an analysis gives.", sizeof(ChSpin),
     FIELDS},
};

static const ChField UNBALANCE_FIELDS[] = {
    {CH_FIELD(ChUnbalance, set, REFERENCE, "Set"), .target = CH_SETS,
     .help = "Each of its nodes gets this unbalance."},
    {CH_FIELD(ChUnbalance, amount, NUMBER, "Amount"), .dimension = CH_DIMENSION_UNBALANCE,
     .initial = "1e-4", .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "A mass times its distance from the axis."},
    {CH_FIELD(ChUnbalance, phase, NUMBER, "Phase"), .dimension = CH_DIMENSION_ANGLE,
     .help = "From the x of a bearing on that shaft, in the direction of spin."},
    {0},
};

const ChLoadKind CH_UNBALANCE = {
    {CH_LOADS, "unbalance", "Unbalance", "On a rotor, for its unbalance response.",
     sizeof(ChUnbalance), UNBALANCE_FIELDS},
};

const ChSpin *ch_spin_get_first(const ChModel *model)
{
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++)
        if (ch_model_item(model, CH_LOADS, i)->kind == &CH_SPIN.kind)
            return ch_model_item(model, CH_LOADS, i)->data;
    return NULL;
}

const ChSpin **ch_spin_dup_of_pieces(const ChStructure *structure)
{
    int count = ch_structure_count_pieces(structure);
    const ChSpin **spins = g_new0(const ChSpin *, count + 1);
    for (int i = 0; i < ch_model_count(structure->model, CH_LOADS); i++) {
        const ChItem *load = ch_model_item(structure->model, CH_LOADS, i);
        if (load->kind != &CH_SPIN.kind)
            continue;
        g_autoptr(ChMembers) members = ch_item_dup_members(structure->model, load);
        g_autofree guint8 *nodes = ch_indices_dup_mask(members->nodes, structure->mesh->node_count);
        for (guint e = 0; e < members->elements->len; e++)
            spins[g_array_index(members->elements, int, e)] = load->data;
        for (int index = 0; index < count; index++) {
            ChPiece piece = ch_structure_piece(structure, index);
            if (piece.type && piece.type->nodes == 1 && nodes[*piece.nodes])
                spins[index] = load->data;
        }
    }
    return spins;
}

/* A tilt θ turns the angular momentum Ip Ω, which takes the moment Ip θ̇ × Ω. */
static gboolean spin_body(const ChPiece *piece, ChVec3 velocity, double *g)
{
    double m[36];
    ch_piece_mass(piece, CH_LUMPING_NONE, m);
    ChVec3 axis = ch_vec3_unit(velocity);
    double trace = m[21] + m[28] + m[35];
    double polar = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            polar += axis.at[i] * m[(3 + i) * 6 + 3 + j] * axis.at[j];
    double diametral = (trace - polar) / 2;
    gboolean round = TRUE;
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            double expected = diametral * (i == j) + (polar - diametral) * axis.at[i] * axis.at[j];
            round &= fabs(m[(3 + i) * 6 + 3 + j] - expected) <= 1e-3 * trace;
            g[(3 + i) * 6 + 3 + j] = polar * ch_vec3_cross(ch_vec3_axis(j), velocity).at[i];
        }
    }
    return round;
}

gboolean ch_piece_gyroscopic(const ChPiece *piece, ChVec3 velocity, double *g)
{
    const ChElementType *type = piece->type;
    memset(g, 0, sizeof(double) * ch_element_type_size(type) * ch_element_type_size(type));
    if (type->nodes == 1)
        return type->freedoms == 3 || spin_body(piece, velocity, g);
    if (!type->family->mass)
        return TRUE;
    return type->family->gyroscopic && type->family->gyroscopic(type, piece->x, velocity, g);
}

static void check_pieces(const ChStructure *structure, ChVec3 *axes, ChMessages *findings)
{
    const ChMesh *mesh = structure->mesh;
    g_autofree const ChSpin **spins = ch_spin_dup_of_pieces(structure);
    g_autoptr(GArray) elements = ch_indices_new();
    g_autoptr(GArray) lossy = ch_indices_new();
    g_autoptr(GArray) shapeless = ch_indices_new();
    g_autoptr(GArray) nodes = ch_indices_new();
    for (int index = 0; index < ch_structure_count_pieces(structure); index++) {
        ChPiece piece = ch_structure_piece(structure, index);
        double g[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
        if (piece.type && spins[index] && ch_piece_is_shapeless(&piece))
            g_array_append_val(shapeless, *piece.nodes);
        if (!piece.type || !spins[index] || spins[index]->frame != CH_FRAME_FIXED)
            continue;
        if (!ch_piece_gyroscopic(&piece, ch_spin_velocity(spins[index]), g))
            g_array_append_vals(piece.attachment ? nodes : elements,
                                piece.attachment ? piece.nodes : &index, 1);
        if (!piece.attachment && piece.type->material && piece.type->material->loss_factor > 0)
            g_array_append_val(lossy, index);
        for (int a = 0; a < piece.type->nodes; a++)
            axes[piece.nodes[a]] = ch_vec3_unit(spins[index]->axis);
    }
    ch_findings_add_for_elements(
        findings, CH_FAULT, mesh, elements,
        "is not a round beam along the axis of spin; check the axis, or use the rotating frame");
    ch_findings_add_for_elements(
        findings, CH_WARNING, mesh, lossy,
        "spins, but its loss factor acts as if it stood still, and cannot show an instability");
    if (shapeless->len > 0)
        ch_findings_point_at_nodes(
            ch_messages_add(
                findings, CH_FAULT, CH_NOWHERE,
                "the mass on node %d is given as a matrix, which cannot spin; use a point mass",
                mesh->node_ids[g_array_index(shapeless, int, 0)]),
            mesh, shapeless);
    else if (nodes->len > 0)
        ch_findings_point_at_nodes(
            ch_messages_add(
                findings, CH_FAULT, CH_NOWHERE,
                "the disc or mass on node %d is not round about the axis of spin; check both axes",
                mesh->node_ids[g_array_index(nodes, int, 0)]),
            mesh, nodes);
}

static void check_bearing(const ChStructure *structure, const ChItem *item, const ChVec3 *axes,
                          ChMessages *findings)
{
    g_autoptr(ChMembers) members = ch_item_dup_members(structure->model, item);
    ChVec3 axis = ch_vec3_unit(((const ChBearing *)item->data)->axis);
    gboolean crooked = FALSE;
    for (guint i = 0; i < members->nodes->len; i++)
        crooked |=
            ch_vec3_length(ch_vec3_cross(axis, axes[g_array_index(members->nodes, int, i)])) > 1e-3;
    if (crooked)
        ch_findings_point_at_nodes(
            ch_findings_add(findings, CH_FAULT, item, "has an axis other than that of its shaft"),
            structure->mesh, members->nodes);
}

void ch_spin_check(const ChStructure *structure, ChMessages *findings)
{
    const ChModel *model = structure->model;
    const ChSpin *first = ch_spin_get_first(model);
    if (!first || !structure->sound)
        return;
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++) {
        const ChItem *load = ch_model_item(model, CH_LOADS, i);
        if (load->kind == &CH_SPIN.kind && ((const ChSpin *)load->data)->frame != first->frame)
            ch_findings_add(findings, CH_FAULT, load,
                            "must be in the same frame as the first spin");
    }
    g_autofree ChVec3 *axes = g_new0(ChVec3, structure->mesh->node_count + 1);
    check_pieces(structure, axes, findings);
    for (int i = 0; i < ch_model_count(model, CH_SUPPORTS); i++)
        if (ch_model_item(model, CH_SUPPORTS, i)->kind == &CH_BEARING.kind)
            check_bearing(structure, ch_model_item(model, CH_SUPPORTS, i), axes, findings);
}
