#include "analysis/nonlinear/balance.h"

#include "analysis/nonlinear/ties.h"
#include "analysis/projection.h"
#include "elements/dense.h"

#include <cblas.h>
#include <string.h>

/* The strain of the tension that a slack element is lent. */
static const double SLACK_STRAIN = 1e-4;
static const double SMALL_FACTOR = 1e-6;

enum {
    NODAL_ARRAYS = 7,
    BATCH = 64
};

typedef struct {
    const ChMechanics *mechanics;
    const ChStance *start;
    ChStance *now;
    const ChTrial *trial;
    ChImbalance *out;
} Sum;

typedef struct {
    ChPiece piece;
    ChReply reply;
    gboolean sound;
    double inertia[CH_MOST_FREEDOMS], masses[CH_MOST_FREEDOMS], rates[CH_MOST_FREEDOMS];
} Answer;

ChImbalance *ch_imbalance_new(const ChMechanics *mechanics)
{
    gsize n = (gsize)mechanics->nodes;
    ChWrench *all = g_new0(ChWrench, NODAL_ARRAYS * n + 1);
    double *gaps = g_new0(double, 2 * (gsize)mechanics->ties->len + 1);
    ChImbalance *imbalance = g_new(ChImbalance, 1);
    *imbalance = (ChImbalance){all,         all + n,     all + 2 * n,
                               all + 3 * n, all + 4 * n, all + 5 * n,
                               all + 6 * n, gaps,        gaps + mechanics->ties->len};
    return imbalance;
}

void ch_imbalance_free(ChImbalance *imbalance)
{
    g_free(imbalance->forces);
    g_free(imbalance->gaps);
    g_free(imbalance);
}

static void add_any(const Sum *sum, const int *nodes, int count, int freedoms, double *matrix,
                    gboolean is_symmetric)
{
    int n = count * freedoms;
    int equations[CH_MOST_FREEDOMS];
    for (int i = 0; i < n; i++) {
        int node = nodes[i / freedoms];
        equations[i] = sum->mechanics->equations->of[node][i % freedoms];
        sum->out->diagonal[node].at[i % freedoms] += fabs(matrix[i * n + i]);
        for (int j = 0; sum->trial->shift && j < n; j++)
            sum->out->rates[node].at[i % freedoms] +=
                matrix[i * n + j] * sum->trial->shift[nodes[j / freedoms]].at[j % freedoms];
    }
    ch_project_turn(sum->mechanics->equations, nodes, count, freedoms, matrix);
    ch_tangent_add_block(sum->mechanics->tangent, equations, n, matrix, is_symmetric);
}

static void add_matrix(gpointer sum, const int *nodes, int count, int freedoms, double *matrix)
{
    int n = count * freedoms;
    gboolean is_symmetric = TRUE;
    for (int i = 0; i < n * n; i++)
        is_symmetric &= fabs(matrix[i] - matrix[i % n * n + i / n]) <=
                        1e-12 * (fabs(matrix[i]) + fabs(matrix[i / n * (n + 1)]));
    add_any(sum, nodes, count, freedoms, matrix, is_symmetric);
}

static void lend_tension(const ChElementType *type, double *k)
{
    int n = 3 * type->nodes;
    double mean = cblas_dasum(n, k, n + 1) / n;
    for (int a = 0; a < type->nodes; a++)
        for (int b = 0; b < type->nodes; b++)
            ch_dense_add_identity(k, n, 3 * a, 3 * b,
                                  SLACK_STRAIN * mean * ((a == b) - 1.0 / type->nodes));
}

static void find_thermal_rates(const Sum *sum, int index, const ChDeformation *deformation,
                               Answer *answer)
{
    ChHeating later;
    ChDeformation heated = *deformation;
    g_autofree double *memory = g_new(double, ch_element_count_memory(answer->piece.type) + 1);
    ChReply reply = {.memory = memory};
    ch_mechanics_find_heating(sum->mechanics, sum->trial->factor_rates, index, &later);
    for (int a = 0; a < CH_MOST_NODES; a++)
        later.mean[a] = deformation->state.heating->mean[a] + SMALL_FACTOR * later.mean[a];
    for (int c = 0; c < 3; c++)
        later.slopes[c] = deformation->state.heating->slopes[c] + SMALL_FACTOR * later.slopes[c];
    heated.state.heating = &later;
    answer->sound &= ch_piece_deform(&answer->piece, &heated, &reply);
    for (int i = 0; i < ch_element_type_size(answer->piece.type); i++)
        answer->rates[i] = (reply.forces[i] - answer->reply.forces[i]) / SMALL_FACTOR;
}

static void ask(const Sum *sum, int index, Answer *answer)
{
    const ChMechanics *mechanics = sum->mechanics;
    *answer = (Answer){ch_mechanics_piece(mechanics, index)};
    const ChElementType *type = answer->piece.type;
    if (!type)
        return;
    ChDeformation deformation;
    ChHeating heating;
    ch_mechanics_describe(mechanics, sum->start, sum->now, index, &answer->piece, &deformation);
    deformation.state.heating =
        ch_mechanics_find_heating(mechanics, sum->now->factors, index, &heating);
    answer->reply = (ChReply){.tangent = ch_element_new_matrix(type),
                              .memory = sum->now->memory + mechanics->memory_starts[index]};
    answer->sound = ch_piece_deform(&answer->piece, &deformation, &answer->reply);
    if (answer->sound && deformation.state.heating && sum->trial->factor_rates)
        find_thermal_rates(sum, index, &deformation, answer);
    if (sum->trial->slack && type->freedoms == 3 && ch_shape_dimension(type->shape) < 3 &&
        type->family && !type->family->find_plane)
        lend_tension(type, answer->reply.tangent);
    if (answer->sound && sum->trial->pace)
        ch_inertia_add(sum->trial->pace, sum->now, &answer->piece, &deformation, &answer->reply,
                       answer->inertia, answer->masses);
}

static void add_answer(const Sum *sum, int index, const Answer *answer)
{
    const ChElementType *type = answer->piece.type;
    ChImbalance *out = sum->out;
    int f = type->freedoms;
    out->broken = answer->sound ? out->broken : index;
    out->strain = fmax(out->strain, answer->reply.strain);
    out->plastic_strain = fmax(out->plastic_strain, answer->reply.plastic_strain);
    for (int i = 0; i < type->nodes * f; i++) {
        int node = answer->piece.nodes[i / f];
        out->forces[node].at[i % f] += answer->reply.forces[i];
        out->inertia[node].at[i % f] += answer->inertia[i];
        out->masses[node].at[i % f] += answer->masses[i];
        out->rates[node].at[i % f] += answer->rates[i];
        out->grounded[node].at[i % f] -=
            ch_piece_is_spring(&answer->piece) && type->nodes == 1 ? answer->reply.forces[i] : 0;
        out->scale =
            fmax(out->scale, fmax(fabs(answer->reply.forces[i]), fabs(answer->inertia[i])) /
                                 (i % f < 3 ? 1 : sum->mechanics->lever));
    }
    add_any(sum, answer->piece.nodes, type->nodes, f, answer->reply.tangent, TRUE);
}

static void add_pieces(const Sum *sum)
{
    int pieces = sum->mechanics->pieces;
    g_autofree Answer *batch = g_new(Answer, MIN(BATCH, pieces) + 1);
    for (int first = 0; first < pieces && sum->out->broken < 0; first += BATCH) {
        int count = MIN(BATCH, pieces - first);
#pragma omp parallel for schedule(dynamic, 4)
        for (int i = 0; i < count; i++)
            ask(sum, first + i, &batch[i]);
        for (int i = 0; i < count; i++) {
            if (batch[i].piece.type)
                add_answer(sum, first + i, &batch[i]);
            g_free(batch[i].reply.tangent);
        }
    }
}

/* The structure where it now is. It borrows all but its points. */
typedef struct {
    ChMesh mesh;
    ChStructure structure;
} Moved;

static ChVec3 *move_structure(const ChMechanics *mechanics, const ChStance *stance, Moved *moved)
{
    *moved = (Moved){*mechanics->structure->mesh, *mechanics->structure};
    moved->structure.mesh = &moved->mesh;
    return moved->mesh.points = ch_stance_dup_points(mechanics, stance);
}

/* How a load changes in large displacements. */
typedef enum {
    DEAD,
    FOLLOWS,
    GROWS
} Habit;

static Habit find_habit(const ChMechanics *mechanics, const ChItem *load)
{
    const gboolean *follows = ch_item_get_slot(load, "follows");
    return !mechanics->large || !ch_load_kind(load)->stiffen ? DEAD
           : !follows                                        ? GROWS
           : *follows                                        ? FOLLOWS
                                                             : DEAD;
}

void ch_mechanics_stiffen(const ChMechanics *mechanics, const ChStance *stance, ChMatrixSink *sink,
                          gpointer data)
{
    Moved moved;
    g_autofree ChVec3 *points = move_structure(mechanics, stance, &moved);
    for (int i = 0; mechanics->large && points && i < mechanics->loads; i++) {
        const ChItem *load = ch_model_item(mechanics->structure->model, CH_LOADS, i);
        const ChLoadKind *kind = ch_load_kind(load);
        const ChLoadPattern *pattern = &mechanics->patterns[i];
        Habit habit = pattern->loading ? find_habit(mechanics, load) : DEAD;
        if (habit != DEAD)
            kind->stiffen(&(ChApplication){load, pattern->nodes, stance->factors[i],
                                           habit == FOLLOWS ? &(ChLoading){&moved.structure}
                                                            : pattern->loading},
                          sink, data);
    }
    for (guint t = 0; t < mechanics->ties->len; t++)
        ch_tie_stiffen(&g_array_index(mechanics->ties, ChTie, t), mechanics->structure->mesh,
                       stance, stance->multipliers[t], sink, data);
}

typedef struct {
    const ChWrench *u;
    ChWrench *nodal;
} Change;

static void subtract_product(gpointer data, const int *nodes, int count, int freedoms,
                             double *matrix)
{
    const Change *change = data;
    int n = count * freedoms;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            change->nodal[nodes[i / freedoms]].at[i % freedoms] -=
                matrix[i * n + j] * change->u[nodes[j / freedoms]].at[j % freedoms];
}

/* A pressure is applied anew where the faces are. The pull of a spin grows evenly with the motion.
 */
static void add_load(const Sum *sum, const ChStructure *moved, int index)
{
    const ChMechanics *mechanics = sum->mechanics;
    const ChItem *load = ch_model_item(mechanics->structure->model, CH_LOADS, index);
    const ChLoadKind *kind = ch_load_kind(load);
    const ChLoadPattern *pattern = &mechanics->patterns[index];
    int n = 6 * mechanics->nodes;
    g_autoptr(ChLoading) now = ch_loading_new(moved, CH_LUMPING_NONE);
    if (find_habit(mechanics, load) == FOLLOWS)
        kind->add(&(ChApplication){load, pattern->nodes, 1, now}, NULL);
    else
        memcpy(now->nodal, pattern->loading->nodal, n * sizeof(double));
    if (find_habit(mechanics, load) == GROWS)
        kind->stiffen(&(ChApplication){load, pattern->nodes, 1, pattern->loading}, subtract_product,
                      &(Change){sum->now->u, now->nodal});
    cblas_daxpy(n, sum->now->factors[index], (const double *)now->nodal, 1,
                (double *)sum->out->loads, 1);
    if (sum->trial->factor_rates)
        cblas_daxpy(n, -sum->trial->factor_rates[index], (const double *)now->nodal, 1,
                    (double *)sum->out->rates, 1);
}

static void add_tie(const Sum *sum, guint t, double stiffness, GArray *shares)
{
    const ChMechanics *mechanics = sum->mechanics;
    const ChEquations *equations = mechanics->equations;
    ChImbalance *out = sum->out;
    double largest = 0;
    out->gaps[t] = ch_tie_measure(&g_array_index(mechanics->ties, ChTie, t),
                                  mechanics->structure->mesh, sum->now, shares);
    out->gap_rates[t] = 0;
    for (guint i = 0; i < shares->len; i++) {
        ChShare share = g_array_index(shares, ChShare, i);
        double lever = share.freedom < 3 ? 1 : mechanics->lever;
        double turned[6] = {0};
        turned[share.freedom] = share.factor;
        largest = fmax(largest, fabs(share.factor) / lever);
        out->forces[share.node].at[share.freedom] += sum->now->multipliers[t] * share.factor;
        out->gap_rates[t] +=
            sum->trial->shift ? share.factor * sum->trial->shift[share.node].at[share.freedom] : 0;
        const ChNodeFrame *frame = ch_restraints_frame(equations->restraints, share.node);
        ch_node_frame_turn(frame, FALSE, turned, 6, 1);
        for (int f = 0; f < 6; f++)
            if (f == share.freedom || (frame && f / 3 == share.freedom / 3)) {
                ch_tangent_add_pair(mechanics->tangent, equations->count + (int)t,
                                    equations->of[share.node][f], turned[f]);
                ch_tangent_raise_scale(mechanics->tangent, equations->of[share.node][f],
                                       stiffness * lever * lever);
            }
    }
    out->scale = fmax(out->scale, fabs(sum->now->multipliers[t]) * largest);
}

static void add_ties(const Sum *sum)
{
    g_autoptr(GArray) shares = g_array_new(FALSE, FALSE, sizeof(ChShare));
    double mean = 0;
    for (int node = 0; node < sum->mechanics->nodes; node++)
        mean += ch_vec3_length(sum->out->diagonal[node].force) / sum->mechanics->nodes;
    for (guint t = 0; t < sum->mechanics->ties->len; t++)
        add_tie(sum, t, mean > 0 ? mean : 1, shares);
}

/* The moment that a load or a support puts on a node keeps its axis as the node turns, which no
 * potential describes. */
static void add_moment(const Sum *sum, int node)
{
    const ChRestraints *restraints = sum->mechanics->equations->restraints;
    const ChNodeFrame *frame = ch_restraints_frame(restraints, node);
    guint held = restraints->held[node] >> 3;
    ChWrench loads = sum->out->loads[node];
    ChWrench left = sum->out->forces[node];
    if (sum->mechanics->structure->freedoms[node] < 6 || held & (held - 1))
        return;
    ch_node_frame_turn(frame, FALSE, left.at, 6, 1);
    for (int i = 0; i < 3; i++)
        left.moment.at[i] *= held >> i & 1;
    ch_node_frame_turn(frame, TRUE, left.at, 6, 1);
    ChVec3 moment = ch_vec3_add(loads.moment, left.moment);
    if (ch_vec3_length(moment) <= 1e-9 * sum->out->scale * sum->mechanics->lever)
        return;
    double k[6 * 6] = {0};
    for (int i = 0; i < 3; i++)
        ch_dense_add_dyad(k, 6, 3, 3, -0.5, ch_vec3_cross(moment, ch_vec3_axis(i)),
                          ch_vec3_axis(i));
    add_any(sum, &node, 1, 6, k, FALSE);
    sum->out->conservative &=
        ch_vec3_length(loads.moment) * ch_vec3_length(sum->now->u[node].moment) <=
        1e-2 * sum->out->scale * sum->mechanics->lever;
}

gboolean ch_imbalance_find(const ChMechanics *mechanics, const ChStance *start, ChStance *now,
                           const ChTrial *trial, ChImbalance *imbalance)
{
    Sum sum = {mechanics, start, now, trial, imbalance};
    memset(imbalance->forces, 0, sizeof(ChWrench) * NODAL_ARRAYS * mechanics->nodes);
    imbalance->scale = imbalance->strain = imbalance->plastic_strain = 0;
    imbalance->broken = -1;
    imbalance->conservative = TRUE;
    ch_tangent_clear(mechanics->tangent);
    add_pieces(&sum);
    if (imbalance->broken >= 0)
        return FALSE;
    Moved moved;
    g_autofree ChVec3 *points = move_structure(mechanics, now, &moved);
    for (int i = 0; points && i < mechanics->loads; i++)
        if (mechanics->patterns[i].loading)
            add_load(&sum, &moved.structure, i);
    cblas_daxpy(6 * mechanics->nodes, -1, (const double *)imbalance->loads, 1,
                (double *)imbalance->forces, 1);
    imbalance->scale = fmax(imbalance->scale, ch_motion_largest(imbalance->loads, mechanics->nodes,
                                                                1 / mechanics->lever));
    add_ties(&sum);
    ch_mechanics_stiffen(mechanics, now, add_matrix, &sum);
    for (int node = 0; mechanics->large && node < mechanics->nodes; node++)
        add_moment(&sum, node);
    return TRUE;
}
