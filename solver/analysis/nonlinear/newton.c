#include "analysis/nonlinear/newton.h"

#include "analysis/constraint.h"
#include "analysis/findings.h"
#include "analysis/projection.h"
#include "base/number.h"

#include <cblas.h>
#include <float.h>

/* What may be out of balance at a node, as a share of the largest force. */
static const double TOLERANCE = 1e-8;

/* One correction moves no node further than this share of the model, nor turns it by more radians.
 */
static const double MOST_SHIFT = 0.3;
static const double MOST_TURN = 0.7;

/* Past this plastic strain a structure has collapsed, and any balance is one of rounding. */
static const double MOST_FLOW = 1;

static const double LARGE_STRAIN = 0.1;
static const double LARGE_TURN = 0.1;

enum {
    MOST_ROUNDS = 20
};

ChNewton *ch_newton_new(const ChMechanics *mechanics)
{
    ChNewton *newton = g_new(ChNewton, 1);
    *newton = (ChNewton){mechanics,
                         ch_stance_new(mechanics),
                         ch_stance_new(mechanics),
                         ch_imbalance_new(mechanics),
                         g_array_new(FALSE, FALSE, sizeof(ChChartPoint)),
                         .loose = -1};
    return newton;
}

void ch_newton_free(ChNewton *newton)
{
    ch_stance_free(newton->start);
    ch_stance_free(newton->now);
    ch_imbalance_free(newton->imbalance);
    g_array_unref(newton->iterations);
    g_free(newton->trouble);
    g_free(newton);
}

ChWrench *ch_newton_dup_solution(const ChMechanics *mechanics, const ChWrench *forces,
                                 const double *gaps, double *multipliers)
{
    const ChEquations *equations = mechanics->equations;
    int ties = (int)mechanics->ties->len;
    g_autofree double *x = g_new0(double, equations->count + ties + 1);
    ChWrench *motion = g_new0(ChWrench, mechanics->nodes + 1);
    for (int node = 0; node < mechanics->nodes; node++)
        ch_project_load(equations, &node, 1, 6, forces[node].at, x);
    if (gaps)
        cblas_dcopy(ties, gaps, 1, x + equations->count, 1);
    cblas_dscal(equations->count + ties, -1, x, 1);
    ch_tangent_solve(mechanics->tangent, x);
    for (int node = 0; node < mechanics->nodes; node++) {
        for (int f = 0; f < 6; f++)
            motion[node].at[f] = equations->of[node][f] >= 0 ? x[equations->of[node][f]] : 0;
        ch_node_frame_turn(ch_restraints_frame(equations->restraints, node), TRUE, motion[node].at,
                           6, 1);
    }
    if (multipliers)
        cblas_dcopy(ties, x + equations->count, 1, multipliers, 1);
    return motion;
}

void ch_newton_move(ChNewton *newton, const ChPace *pace, double share, const ChWrench *motion)
{
    int n = 6 * newton->mechanics->nodes;
    ch_stance_move(newton->mechanics, newton->now, share, motion);
    if (!pace)
        return;
    cblas_daxpy(n, share * pace->velocity, (const double *)motion, 1,
                (double *)newton->now->velocity, 1);
    cblas_daxpy(n, share * pace->acceleration, (const double *)motion, 1,
                (double *)newton->now->acceleration, 1);
}

static ChWrench *dup_residual(const ChNewton *newton, const ChPace *pace)
{
    int n = 6 * newton->mechanics->nodes;
    ChWrench *residual = g_memdup2(newton->imbalance->forces, (n + 6) * sizeof(double));
    if (pace)
        cblas_daxpy(n, pace->weight, (const double *)newton->imbalance->inertia, 1,
                    (double *)residual, 1);
    if (pace && pace->carried)
        cblas_daxpy(n, 1, (const double *)pace->carried, 1, (double *)residual, 1);
    return residual;
}

typedef struct {
    double excess; /* over what is allowed, at the worst place */
    double share;  /* of the largest force */
    int node, freedom;
} Verdict;

/* Beside the tolerance, a force may be off by the rounding of the displacements that give it. */
static Verdict judge(const ChNewton *newton, const ChWrench *residual)
{
    const ChMechanics *mechanics = newton->mechanics;
    const ChImbalance *imbalance = newton->imbalance;
    double scale = fmax(newton->scale, imbalance->scale);
    double reach = ch_motion_largest(newton->now->u, mechanics->nodes, mechanics->lever) +
                   mechanics->large * mechanics->lever;
    Verdict verdict = {0};
    for (int node = 0; node < mechanics->nodes; node++) {
        ChWrench left = residual[node];
        double stiffness =
            ch_vec3_length(imbalance->diagonal[node].force) +
            ch_vec3_length(imbalance->diagonal[node].moment) / pow(mechanics->lever, 2);
        ch_node_frame_turn(ch_restraints_frame(mechanics->equations->restraints, node), FALSE,
                           left.at, 6, 1);
        for (int f = 0; f < 6; f++) {
            double size = mechanics->equations->of[node][f] >= 0
                              ? fabs(left.at[f]) / (f < 3 ? 1 : mechanics->lever)
                              : 0;
            double excess =
                size != 0 ? size / (TOLERANCE * scale + 10 * DBL_EPSILON * stiffness * reach) : 0;
            if (!(excess <= verdict.excess))
                verdict = (Verdict){isnan(excess) ? INFINITY : excess, size / scale, node, f};
        }
    }
    for (guint t = 0; t < mechanics->ties->len; t++) {
        const GArray *shares = g_array_index(mechanics->ties, ChTie, t).shares;
        double size = 0;
        for (guint i = 0; i < shares->len; i++)
            size += fabs(g_array_index(shares, ChShare, i).factor) * reach /
                    (g_array_index(shares, ChShare, i).freedom < 3 ? 1 : mechanics->lever);
        if (fabs(imbalance->gaps[t]) > 1e-11 * size * verdict.excess && size > 0)
            verdict = (Verdict){fabs(imbalance->gaps[t]) / (1e-11 * size),
                                fabs(imbalance->gaps[t]) / size,
                                g_array_index(shares, ChShare, 0).node, -1};
    }
    return verdict;
}

static gboolean give_up(ChNewton *newton, Verdict verdict)
{
    const ChMechanics *mechanics = newton->mechanics;
    const ChMesh *mesh = mechanics->structure->mesh;
    int broken = newton->imbalance->broken;
    int id = mesh->node_ids[verdict.node];
    g_free(newton->trouble);
    if (broken >= 0 && broken < mesh->element_count)
        newton->trouble =
            g_strdup_printf("element %d is crushed or bent too far", mesh->elements[broken].id);
    else if (newton->imbalance->plastic_strain > MOST_FLOW)
        newton->trouble = g_strdup("the plastic strain passes 100 %");
    else if (verdict.freedom < 0)
        newton->trouble = g_strdup_printf("the link at node %d cannot hold", id);
    else
        newton->trouble = g_strdup_printf(
            "the forces on node %d do not balance in %s%s", id,
            CH_FREEDOM_CHOICES[verdict.freedom].key,
            ch_tangent_find_loose(mechanics->tangent, mechanics->equations->count) >= 0 ||
                    newton->imbalance->diagonal[verdict.node].at[verdict.freedom] == 0
                ? ", and something can move against no stiffness"
                : "");
    return FALSE;
}

/* `pending` is what remains of a prescribed motion, or NULL. Returns the share that was taken. */
static double correct(ChNewton *newton, ChWrench *residual, ChWrench *pending, const ChPace *pace,
                      ChArc *arc)
{
    const ChMechanics *mechanics = newton->mechanics;
    ChImbalance *imbalance = newton->imbalance;
    int n = 6 * mechanics->nodes;
    int ties = (int)mechanics->ties->len;
    g_autofree double *multipliers = g_new0(double, 2 * (gsize)ties + 1);
    if (pending) {
        cblas_daxpy(n, 1, (const double *)imbalance->rates, 1, (double *)residual, 1);
        cblas_daxpy(ties, 1, imbalance->gap_rates, 1, imbalance->gaps, 1);
    }
    g_autofree ChWrench *motion =
        ch_newton_dup_solution(mechanics, residual, imbalance->gaps, multipliers);
    double gain = 0;
    if (pending)
        cblas_daxpy(n, 1, (const double *)pending, 1, (double *)motion, 1);
    if (arc) {
        g_autofree ChWrench *along = ch_newton_dup_solution(
            mechanics, imbalance->rates, imbalance->gap_rates, multipliers + ties);
        cblas_daxpy(n, 1, (const double *)arc->shift, 1, (double *)along, 1);
        gain = -ch_motion_dot(mechanics, arc->prediction, motion) /
               ch_motion_dot(mechanics, arc->prediction, along);
        cblas_daxpy(n, gain, (const double *)along, 1, (double *)motion, 1);
        cblas_daxpy(ties, gain, multipliers + ties, 1, multipliers, 1);
    }
    double reach =
        MOST_SHIFT * (mechanics->extent + ch_motion_largest(newton->now->u, mechanics->nodes, 0));
    double share =
        mechanics->large && mechanics->extent > 0
            ? fmin(1, reach / ch_motion_largest(motion, mechanics->nodes, reach / MOST_TURN))
            : 1;
    ch_newton_move(newton, pace, share, motion);
    cblas_daxpy(ties, share, multipliers, 1, newton->now->multipliers, 1);
    if (pending)
        cblas_dscal(n, 1 - share, (double *)pending, 1);
    if (arc) {
        cblas_daxpy(mechanics->loads, share * gain, arc->factor_rates, 1, newton->now->factors, 1);
        arc->level += share * gain;
    }
    return share;
}

gboolean ch_newton_search(ChNewton *newton, const ChWrench *shift, const ChPace *pace, ChArc *arc,
                          GError **error)
{
    const ChMechanics *mechanics = newton->mechanics;
    g_autofree ChWrench *pending =
        shift ? g_memdup2(shift, (mechanics->nodes + 1) * sizeof(ChWrench)) : NULL;
    gboolean at_rest = ch_motion_largest(newton->now->u, mechanics->nodes, 1) == 0;
    Verdict verdict = {INFINITY};
    for (newton->rounds = 0; newton->rounds <= MOST_ROUNDS; newton->rounds++) {
        ChTrial trial = {pace, arc ? arc->factor_rates : NULL, arc ? arc->shift : pending,
                         mechanics->large && at_rest && !pace && newton->rounds == 0};
        if (g_cancellable_set_error_if_cancelled(mechanics->options->progress.cancellable, error) ||
            !ch_imbalance_find(mechanics, newton->start, newton->now, &trial, newton->imbalance))
            break;
        g_autofree ChWrench *residual = dup_residual(newton, pace);
        double before = verdict.excess;
        verdict = judge(newton, residual);
        if (isfinite(verdict.share))
            g_array_append_vals(
                newton->iterations,
                (&(ChChartPoint){newton->iterations->len + 1, fmax(verdict.share, DBL_EPSILON),
                                 newton->step,
                                 newton->rounds ? CH_STROKE_SOLID : CH_STROKE_DOTTED}),
                1);
        /* Within a hundred times the allowance, no progress means that only rounding is left. */
        if (newton->rounds > 0 && !pending &&
            (verdict.excess <= 1 || (verdict.excess < 100 && verdict.excess > before / 2)))
            return newton->imbalance->plastic_strain <= MOST_FLOW || give_up(newton, verdict);
        if (isinf(verdict.excess) || !ch_tangent_factorise(mechanics->tangent, error))
            break;
        if (correct(newton, residual, pending, pace, arc) == 1)
            g_clear_pointer(&pending, g_free);
    }
    return give_up(newton, verdict);
}

void ch_newton_accept(ChNewton *newton)
{
    const ChMechanics *mechanics = newton->mechanics;
    ch_stance_copy(newton->start, newton->now);
    newton->scale = fmax(newton->scale, newton->imbalance->scale);
    newton->strain = fmax(newton->strain, newton->imbalance->strain);
    newton->plastic_strain = fmax(newton->plastic_strain, newton->imbalance->plastic_strain);
    newton->loose =
        MAX(newton->loose, ch_tangent_find_loose(mechanics->tangent, mechanics->equations->count));
}

void ch_newton_comment(const ChNewton *newton)
{
    const ChMechanics *mechanics = newton->mechanics;
    const ChItem *warned = NULL;
    if (newton->strain > LARGE_STRAIN)
        ch_findings_add(
            mechanics->messages, CH_WARNING, mechanics->analysis,
            "reaches a strain of %s %%, though its materials are meant for a few per cent",
            ch_number_rounded(100 * newton->strain, 2).text);
    if (newton->loose >= 0) {
        int node = 0;
        int freedom = 0;
        ch_equations_locate(mechanics->equations, newton->loose, &node, &freedom);
        ch_findings_add(mechanics->messages, CH_WARNING, mechanics->analysis,
                        "holds node %d in %s, where it can move against no stiffness",
                        mechanics->structure->mesh->node_ids[node],
                        CH_FREEDOM_CHOICES[freedom].key);
    }
    for (guint t = 0; mechanics->large && t < mechanics->ties->len; t++) {
        const ChTie *tie = &g_array_index(mechanics->ties, ChTie, t);
        if (tie->form == CH_TIE_LINEAR && tie->shares->len > 0 && tie->support != warned &&
            ch_constraint_kind(tie->support)->is_geometric &&
            ch_vec3_length(newton->start->u[g_array_index(tie->shares, ChShare, 0).node].moment) >
                LARGE_TURN)
            ch_findings_add(
                mechanics->messages, CH_WARNING, warned = tie->support,
                "does not turn with the structure, which turns far in “%s”; use a rigid body",
                mechanics->analysis->name);
    }
}
