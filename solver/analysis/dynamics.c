#include "analysis/dynamics.h"

#include "analysis/findings.h"
#include "analysis/motion_terms.h"
#include "analysis/projection.h"
#include "analysis/spin.h"
#include "base/error.h"
#include "model/bearing.h"

const char *const CH_WHIRL_KEYS[] = {"none", "forward", "backward", "mixed", NULL};

enum {
    MOST_ROUNDS = 12,
    MOST_RESTARTS = 3
};

void ch_dynamics_free(ChDynamics *dynamics)
{
    g_clear_pointer(&dynamics->reduced, ch_reduced_free);
    g_clear_pointer(&dynamics->base, ch_problem_free);
    for (int term = CH_TERM_DAMPING; term < CH_TERM_COUNT; term++)
        g_array_unref(dynamics->problem.lists[term]);
    g_free(dynamics->axes);
    g_free(dynamics);
}

void ch_dynamics_add_link(const ChDynamics *dynamics, const ChLink *link, const double *matrix,
                          ChTriplets *whole)
{
    int count = link->nodes[1] < 0 ? 1 : 2;
    double both[36];
    for (int i = 0; i < 3 * count; i++)
        for (int j = 0; j < 3 * count; j++)
            both[i * 3 * count + j] = (i / 3 == j / 3 ? 1 : -1) * matrix[i % 3 * 3 + j % 3];
    ch_project_into_triplets(dynamics->equations, link->nodes, count, 3, both, whole);
}

static void add_bearings(gconstpointer data, double speed, ChTriplets *coupling,
                         ChTriplets *damping)
{
    const ChDynamics *dynamics = data;
    const GArray *links = dynamics->equations->restraints->links;
    for (guint i = 0; i < links->len; i++) {
        const ChLink *link = &g_array_index(links, ChLink, i);
        ChBearingMatrices matrices = ch_bearing_at(link->bearing->data, speed / CH_RPM);
        ch_dynamics_add_link(dynamics, link, matrices.coupling, coupling);
        ch_dynamics_add_link(dynamics, link, matrices.damping, damping);
    }
}

static void check_tables(const ChModel *model, double lowest, double highest, ChMessages *messages)
{
    for (int i = 0; i < ch_model_count(model, CH_SUPPORTS); i++) {
        const ChItem *item = ch_model_item(model, CH_SUPPORTS, i);
        double ends[] = {ch_number_round(lowest / CH_RPM, 12),
                         ch_number_round(highest / CH_RPM, 12)};
        for (int end = 0; item->kind == &CH_BEARING.kind && end < (highest > lowest ? 2 : 1); end++)
            if (!ch_bearing_covers(item->data, ends[end]))
                ch_findings_add(
                    messages, CH_WARNING, item,
                    "has no coefficients for %s rpm, so those at the end of its table are used",
                    ch_number_rounded(ends[end], 6).text);
    }
}

/* Returns the highest |s| of those wanted. */
static double refine_at(ChReduced *reduced, double speed, int wanted)
{
    double highest = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        g_autoptr(ChRoots) roots = ch_reduced_solve(reduced, speed);
        for (int i = 0; i < MIN(wanted, roots->count); i++) {
            ch_reduced_check(reduced, speed, roots, i, CH_DYNAMICS_TOLERANCE / 2);
            highest = cabs(roots->values[i]);
        }
        if (!ch_reduced_grow(reduced))
            break;
    }
    return highest;
}

gboolean ch_dynamics_find_basis(ChDynamics *dynamics, double lowest, double highest, GError **error)
{
    const double speeds[] = {lowest, highest};
    const ChProgress *progress = &dynamics->base->options->progress;
    int wanted = ((const ChDynamicsSettings *)dynamics->analysis->data)->modes;
    for (int restart = 0; restart <= MOST_RESTARTS && !dynamics->holds_all; restart++) {
        int singular = -1;
        g_clear_pointer(&dynamics->reduced, ch_reduced_free);
        dynamics->reduced = ch_reduced_new(&dynamics->problem, (wanted + 10) << restart, &singular,
                                           progress, error);
        if (singular >= 0)
            ch_problem_fail_at(dynamics->base, singular, error, CH_NO_STIFFNESS_OR_MASS);
        if (!dynamics->reduced)
            return FALSE;
        dynamics->holds_all = TRUE;
        for (int end = 0; end < (speeds[1] > speeds[0] ? 2 : 1); end++) {
            double omega = refine_at(dynamics->reduced, speeds[end], wanted);
            dynamics->holds_all &=
                omega == 0 || !ch_dynamics_is_counted(dynamics) ||
                ch_reduced_holds_all(dynamics->reduced, speeds[end], 1.001 * omega);
        }
    }
    return TRUE;
}

static ChDynamics *assemble(const ChItem *analysis, const ChStructure *structure, gboolean spinning,
                            const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const ChDynamicsSettings *settings = analysis->data;
    g_autoptr(ChDynamics) dynamics = g_new(ChDynamics, 1);
    *dynamics = (ChDynamics){analysis, structure, messages,
                             .problem = {.alpha = settings->alpha,
                                         .beta = settings->beta,
                                         .loss_factor = settings->loss_factor,
                                         .add_varying = add_bearings,
                                         .data = dynamics},
                             .axes = g_new0(ChVec3, structure->mesh->node_count + 1)};
    for (int term = CH_TERM_DAMPING; term < CH_TERM_COUNT; term++)
        dynamics->problem.lists[term] = ch_triplets_new();
    dynamics->base = ch_problem_new(analysis, structure, options, messages, error);
    if (!dynamics->base)
        return NULL;
    dynamics->equations = dynamics->base->equations;
    dynamics->problem.stiffness = dynamics->base->matrices->stiffness;
    dynamics->problem.mass = dynamics->base->matrices->mass;
    return ch_motion_terms_assemble(structure, dynamics->equations, spinning, &dynamics->problem,
                                    dynamics->axes, error)
               ? g_steal_pointer(&dynamics)
               : NULL;
}

static gboolean check_speeds(const ChModel *model, double lowest, double highest,
                             ChMessages *messages, GError **error)
{
    check_tables(model, lowest, highest, messages);
    return highest == 0 || ch_spin_get_first(model) ||
           ch_fail(error, CH_ERROR_MODEL, "nothing spins; add a load of the kind Spin");
}

ChDynamics *ch_dynamics_new_bare(const ChItem *analysis, const ChStructure *structure,
                                 double lowest, double highest, const ChRunOptions *options,
                                 ChMessages *messages, GError **error)
{
    return check_speeds(structure->model, lowest, highest, messages, error)
               ? assemble(analysis, structure, highest > 0, options, messages, error)
               : NULL;
}

/* The terms of spin tell the whirl even at rest. */
ChDynamics *ch_dynamics_new(const ChItem *analysis, const ChStructure *structure, double lowest,
                            double highest, const ChRunOptions *options, ChMessages *messages,
                            GError **error)
{
    g_autoptr(ChDynamics) dynamics =
        check_speeds(structure->model, lowest, highest, messages, error)
            ? assemble(analysis, structure, TRUE, options, messages, error)
            : NULL;
    return dynamics && ch_dynamics_find_basis(dynamics, lowest, highest, error)
               ? g_steal_pointer(&dynamics)
               : NULL;
}

ChDynamics *ch_dynamics_new_undamped(const ChItem *analysis, const ChStructure *structure,
                                     const ChRunOptions *options, ChMessages *messages,
                                     GError **error)
{
    static const ChTerm LOSSES[] = {CH_TERM_DAMPING, CH_TERM_STRUCTURAL, CH_TERM_CIRCULATORY};
    g_autoptr(ChDynamics) dynamics = assemble(analysis, structure, TRUE, options, messages, error);
    for (gsize i = 0; dynamics && i < G_N_ELEMENTS(LOSSES); i++)
        g_array_set_size(dynamics->problem.lists[LOSSES[i]], 0);
    return dynamics && ch_dynamics_find_basis(dynamics, 0, 0, error) ? g_steal_pointer(&dynamics)
                                                                     : NULL;
}

/* A rotation counts as the motion of a point a hundredth of the model away. */
static double find_lever(const ChDynamics *dynamics)
{
    ChVec3 low;
    ChVec3 high;
    double size = ch_mesh_bounds(dynamics->structure->mesh, &low, &high);
    return size > 0 ? size / 100 : 1;
}

/* By the areas that the orbits of the spinning nodes sweep, each way. */
static ChWhirl find_whirl(const ChDynamics *dynamics, const ChResultField *shape, double lever)
{
    double areas[2] = {0};
    double sideways = 0;
    for (int i = 0; i < shape->count * shape->components; i += 3) {
        ChVec3 axis = dynamics->axes[i / shape->components];
        ChVec3 real =
            ch_vec3_cross(axis, ch_vec3(shape->real[i], shape->real[i + 1], shape->real[i + 2]));
        ChVec3 imaginary = ch_vec3_cross(
            axis, ch_vec3(shape->imaginary[i], shape->imaginary[i + 1], shape->imaginary[i + 2]));
        double weight = i % shape->components ? lever * lever : 1;
        double area = weight * ch_vec3_dot(ch_vec3_cross(imaginary, real), axis);
        areas[area < 0] += fabs(area);
        sideways += weight * (ch_vec3_dot(real, real) + ch_vec3_dot(imaginary, imaginary));
    }
    if (sideways < 1e-6)
        return CH_WHIRL_NONE;
    if (areas[0] + areas[1] < 1e-5 * sideways ||
        fmin(areas[0], areas[1]) > 0.01 * fmax(areas[0], areas[1]))
        return CH_WHIRL_MIXED;
    return areas[0] > areas[1] ? CH_WHIRL_FORWARD : CH_WHIRL_BACKWARD;
}

ChResultField *ch_dynamics_dup_motion(const ChDynamics *dynamics, const double complex *q)
{
    g_autofree double *x = ch_reduced_dup_expanded(dynamics->reduced, q);
    g_autoptr(ChResultField) imaginary =
        ch_project_expand(dynamics->equations, x + dynamics->equations->count, NULL);
    ChResultField *motion = ch_project_expand(dynamics->equations, x, NULL);
    motion->imaginary = g_steal_pointer(&imaginary->real);
    return motion;
}

ChResultField *ch_dynamics_dup_shape(const ChDynamics *dynamics, const double complex *q,
                                     ChWhirl *whirl)
{
    ChResultField *shape = ch_dynamics_dup_motion(dynamics, q);
    double lever = find_lever(dynamics);
    double complex peak = 0;
    double largest = 0;
    /* The first of those that are about equal, so that rounding does not choose the phase. */
    for (int i = 0; i < shape->count * shape->components; i++) {
        double complex value =
            CMPLX(shape->real[i], shape->imaginary[i]) * (i % shape->components < 3 ? 1 : lever);
        double square = creal(value * conj(value));
        peak = square > 1.002 * largest ? value : peak;
        largest = square > 1.002 * largest ? square : largest;
    }
    double complex factor = 1 / peak;
    for (int i = 0; i < shape->count * shape->components; i++) {
        double complex value = CMPLX(shape->real[i], shape->imaginary[i]) * factor;
        shape->real[i] = creal(value);
        shape->imaginary[i] = cimag(value);
    }
    *whirl = find_whirl(dynamics, shape, lever);
    return shape;
}

void ch_dynamics_give_verdict(const ChDynamics *dynamics, double residual, gboolean divergent,
                              json_t *summary)
{
    const ChItem *analysis = dynamics->analysis;
    ChMessages *messages = dynamics->messages;
    int rigid = ch_reduced_count_rigid(dynamics->reduced);
    json_object_set_new(summary, "equations", json_integer(dynamics->equations->count));
    if (!dynamics->holds_all)
        ch_findings_add(messages, CH_WARNING, analysis,
                        "may have missed modes: the inertia count does not agree with those found");
    if (!ch_dynamics_is_counted(dynamics))
        ch_findings_add(messages, CH_NOTE, analysis, "was not checked for missed modes");
    if (residual > 2 * CH_DYNAMICS_TOLERANCE)
        ch_findings_add(messages, CH_WARNING, analysis,
                        "has a residual of %s, so its frequencies may be inexact",
                        ch_number_rounded(residual, 2).text);
    if (divergent)
        ch_findings_add(messages, CH_WARNING, analysis,
                        "finds a motion that grows without oscillating");
    if (rigid > 0)
        ch_findings_add(messages, CH_NOTE, analysis, "leaves out %d rigid motion%s", rigid,
                        rigid == 1 ? "" : "s");
}
