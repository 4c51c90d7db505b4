#include "analysis/superposition.h"

#include "algebra/eigen.h"
#include "analysis/findings.h"
#include "analysis/stored_modes.h"
#include "base/error.h"

#include <cblas.h>
#include <string.h>

/* Without a static correction, a load that loses more of its deflection draws a warning. */
static const double POOR_PERCENT = 5;

void ch_superposition_free(ChSuperposition *modes)
{
    g_clear_pointer(&modes->system, ch_modal_system_free);
    g_free(modes->vectors);
    g_free(modes->loads);
    g_free(modes->roots);
    g_free(modes->eigenvalues);
    g_free(modes->corrections);
    g_free(modes);
}

static double get_ratio(const ChResponseSettings *settings, int mode)
{
    double ratio = settings->damping_ratio;
    for (guint i = 0; i < settings->mode_damping->len; i += 2)
        ratio = g_array_index(settings->mode_damping, double, i) == mode + 1
                    ? g_array_index(settings->mode_damping, double, i + 1)
                    : ratio;
    return ratio;
}

/* Φ Φᵀ x, for modes of these masses or else of 1. */
static double *dup_modal_part(const double *vectors, const double *masses, int count, int n,
                              const double *x)
{
    double *part = g_new0(double, n + 1);
    for (gsize i = 0; i < (gsize)count; i++)
        cblas_daxpy(n, cblas_ddot(n, vectors + i * n, 1, x, 1) / (masses ? masses[i] : 1),
                    vectors + i * n, 1, part, 1);
    return part;
}

/* What the modes do not carry of a load: f − M Φ Φᵀ f. */
static void find_rest(const ChSparse *mass, const double *vectors, const double *masses, int count,
                      const double *load, double *rest)
{
    g_autofree double *part = dup_modal_part(vectors, masses, count, mass->size, load);
    ch_sparse_multiply(mass, part, rest, 1);
    for (int i = 0; i < mass->size; i++)
        rest[i] = load[i] - rest[i];
}

static void find_corrections(const ChCholesky *factor, const ChEigenpairs *pairs, gpointer data)
{
    ChSuperposition *modes = data;
    const ChResponse *response = modes->response;
    const ChSparse *mass = response->problem->matrices->mass;
    gsize n = (gsize)pairs->size;
    g_autofree double *inertia = g_new0(double, n + 1);
    for (int i = 0; i < response->count; i++)
        find_rest(mass, pairs->vectors, NULL, pairs->count, response->loads + i * n,
                  modes->corrections + i * n);
    ch_cholesky_solve(factor, modes->corrections, response->count);
    /* Rounding leaves a little of the modes in, and a rigid one grows without bound. */
    for (int i = 0; i < response->count; i++) {
        ch_sparse_multiply(mass, modes->corrections + i * n, inertia, 1);
        g_autofree double *part =
            dup_modal_part(pairs->vectors, NULL, pairs->count, pairs->size, inertia);
        cblas_daxpy(pairs->size, -1, part, 1, modes->corrections + i * n, 1);
    }
}

static ChEigenpairs *dup_real_modes(ChSuperposition *modes, GError **error)
{
    const ChProblem *problem = modes->response->problem;
    const ChDynamicsSettings *settings = &modes->response->settings->dynamics;
    const ChMatrices *matrices = problem->matrices;
    ChEigenReport report = {.complete = TRUE, .singular = -1};
    g_autoptr(ChEigenpairs) pairs = ch_stored_modes_dup(problem, settings->modes);
    gboolean stored = pairs != NULL;
    if (!stored)
        pairs = ch_eigen_solve(matrices->stiffness, matrices->mass,
                               &(ChEigenRequest){settings->modes, -INFINITY, INFINITY,
                                                 settings->inertia_check, .data = modes,
                                                 .borrow_factor = find_corrections},
                               &report, &problem->options->progress, error);
    if (!pairs && report.singular >= 0)
        ch_problem_fail_at(problem, report.singular, error, CH_NO_STIFFNESS_OR_MASS);
    if (!pairs)
        return NULL;
    if (pairs->count == 0 || pairs->values[0] < 0) {
        ch_fail(error, CH_ERROR_SOLVE,
                pairs->count ? "the structure is unstable; lower the preload, or check the springs"
                             : "no mode was found");
        return NULL;
    }
    if ((stored || report.recovered > 0) && modes->response->count > 0) {
        g_autoptr(ChCholesky) factor = ch_eigen_dup_factor(matrices->stiffness, matrices->mass,
                                                           &problem->options->progress, error);
        if (!factor)
            return NULL;
        find_corrections(factor, pairs, modes);
    }
    modes->complete = report.complete;
    modes->has_all = report.exhausted || pairs->count == pairs->size;
    if (!report.complete && settings->inertia_check)
        ch_findings_add(problem->messages, CH_WARNING, problem->analysis,
                        "may have missed modes: the inertia count does not agree with those found");
    return g_steal_pointer(&pairs);
}

static gboolean use_real_modes(ChSuperposition *modes, GError **error)
{
    const ChResponseSettings *settings = modes->response->settings;
    modes->corrections = g_new0(
        double, (gsize)modes->response->problem->equations->count * modes->response->count + 1);
    g_autoptr(ChEigenpairs) pairs = dup_real_modes(modes, error);
    if (!pairs)
        return FALSE;
    ChModalSystem *system = modes->system = ch_modal_system_new(pairs->count, FALSE);
    modes->count = pairs->count;
    modes->vectors = g_steal_pointer(&pairs->vectors);
    modes->eigenvalues = g_steal_pointer(&pairs->values);
    modes->roots = g_new0(double complex, modes->count + 1);
    for (int i = 0; i < modes->count; i++) {
        double square = modes->eigenvalues[i];
        system->mass[i] = 1;
        system->stiffness[i] = square * CMPLX(1, settings->dynamics.loss_factor);
        system->damping[i] = 2 * get_ratio(settings, i) * sqrt(square) + settings->dynamics.alpha +
                             settings->dynamics.beta * square;
        double decay = (system->damping[i] + settings->dynamics.loss_factor * sqrt(square)) / 2;
        modes->roots[i] = square > 0 ? -decay + csqrt(decay * decay - square) : 0;
    }
    return TRUE;
}

static gboolean use_complex_modes(ChSuperposition *modes, GError **error)
{
    const ChResponse *response = modes->response;
    ChDynamics *dynamics = response->dynamics;
    gsize n = (gsize)dynamics->equations->count;
    if (!ch_dynamics_find_basis(dynamics, response->speed, response->speed, error))
        return FALSE;
    g_autofree double *load = g_new0(double, 2 * n + 1);
    double residual = 0;
    for (int i = 0; i < response->count; i++) {
        memcpy(load, response->loads + i * n, n * sizeof(double));
        g_free(ch_reduced_dup_response(dynamics->reduced, response->speed,
                                       ch_reduced_get_scale(dynamics->reduced) / 2, load, 1e-4,
                                       &residual));
    }
    ChModalSystem *system = modes->system =
        ch_reduced_dup_modal(dynamics->reduced, response->speed, &modes->vectors);
    for (int i = 0; i < system->size; i++)
        system->damping[i] = 2 * get_ratio(response->settings, i) *
                             sqrt(system->mass[i] * creal(system->stiffness[i]));
    g_autoptr(ChRoots) roots = ch_modal_system_dup_roots(system);
    modes->count = MIN(response->settings->dynamics.modes, roots->count);
    while (modes->count < roots->count &&
           cabs(roots->values[modes->count]) < 1.001 * cabs(roots->values[modes->count - 1]))
        modes->count++;
    modes->has_all =
        modes->count == roots->count && system->size < response->settings->dynamics.modes + 10;
    if (modes->count < roots->count)
        system->cutoff = sqrt(cabs(roots->values[modes->count - 1] * roots->values[modes->count]));
    modes->roots = g_memdup2(roots->values, (modes->count + 1) * sizeof(double complex));
    gboolean unstable = roots->divergent;
    for (int i = 0; i < modes->count; i++)
        unstable |= ch_root_damping_ratio(modes->roots[i]) < CH_UNSTABLE;
    if (unstable)
        ch_findings_add(dynamics->messages, CH_WARNING, dynamics->analysis,
                        "finds the structure unstable: its motion grows, and never settles");
    if (!dynamics->holds_all)
        ch_findings_add(dynamics->messages, CH_WARNING, dynamics->analysis,
                        "may have missed modes: the inertia count does not agree with those found");
    ch_findings_add(dynamics->messages, CH_NOTE, dynamics->analysis,
                    "uses complex modes, since damping or spin couples the real ones");
    return TRUE;
}

ChSuperposition *ch_superposition_new(ChResponse *response, gboolean real_only, GError **error)
{
    ChQuadratic plain = response->dynamics->problem;
    plain.alpha = plain.beta = plain.loss_factor = 0;
    gboolean coupled = response->speed > 0 || !ch_quadratic_is_conservative(&plain, 0);
    if (coupled && real_only)
        ch_findings_add(response->problem->messages, CH_WARNING, response->problem->analysis,
                        "leaves out the damping of materials and bearings, and one-sided coupling");
    g_autoptr(ChSuperposition) modes = g_new0(ChSuperposition, 1);
    modes->response = response;
    if (!(coupled && !real_only ? use_complex_modes : use_real_modes)(modes, error))
        return NULL;
    int n = response->problem->equations->count;
    int m = modes->system->size;
    modes->loads = g_new0(double, (gsize)m * response->count + 1);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, m, response->count, n, 1, modes->vectors,
                n, response->loads, n, 0, modes->loads, m);
    return g_steal_pointer(&modes);
}

double ch_superposition_mass_share(const ChSuperposition *modes, int driver, int mode)
{
    ChVec3 ground = modes->response->drivers[driver].ground;
    double whole = ch_rigid_mass_total(&modes->response->problem->matrices->rigid_mass) *
                   ch_vec3_dot(ground, ground);
    return pow(modes->loads[driver * modes->system->size + mode], 2) / modes->system->mass[mode] /
           (whole > 0 ? whole : NAN);
}

/* In per cent: of the force, of the static deflection under it, and of the mass. */
static void find_errors(const ChSuperposition *modes, int driver, double *errors)
{
    const ChModalSystem *system = modes->system;
    const ChSparse *mass = modes->response->problem->matrices->mass;
    gsize n = (gsize)mass->size;
    const double *load = modes->response->loads + driver * n;
    int kept = 0;
    while (kept < system->size &&
           creal(system->stiffness[kept]) <
               pow(fmin(system->cutoff, 1e6 * system->scale), 2) * system->mass[kept])
        kept++;
    kept = modes->eigenvalues ? system->size : kept;
    g_autofree double *rest = g_new0(double, n + 1);
    find_rest(mass, modes->vectors, system->mass, kept, load, rest);
    double works[] = {0, modes->corrections
                             ? fabs(cblas_ddot((int)n, load, 1, modes->corrections + driver * n, 1))
                             : 0};
    double carried = 0;
    for (int i = 0; i < system->size; i++) {
        works[i >= kept] +=
            creal(system->stiffness[i]) > 0
                ? pow(modes->loads[driver * system->size + i], 2) / creal(system->stiffness[i])
                : 0;
        carried += i < kept ? ch_superposition_mass_share(modes, driver, i) : 0;
    }
    errors[0] = 100 * cblas_dnrm2((int)n, rest, 1) / cblas_dnrm2((int)n, load, 1);
    errors[1] = works[1] > 0 ? 100 * works[1] / (works[0] + works[1]) : 0;
    errors[2] = 100 * (1 - carried);
}

static ChTable *tabulate_loads(const ChSuperposition *modes)
{
    const ChResponse *response = modes->response;
    g_autofree const char **names = g_new0(const char *, response->count + 1);
    for (int i = 0; i < response->count; i++)
        names[i] = response->drivers[i].load->name;
    ChTable *table = ch_table_new("representation", "What the modes leave out", FALSE);
    ch_table_add_words(table, "load", "Load", names);
    ch_table_add_column(table, "force_percent", "Force", "%", CH_COLUMN_PERCENT);
    ch_table_add_column(table, "deflection_percent", "Static deflection", "%", CH_COLUMN_PERCENT);
    ch_table_add_column(table, "mass_percent", "Mass", "%", CH_COLUMN_PERCENT);
    for (int i = 0; i < response->count; i++) {
        double row[4] = {i};
        find_errors(modes, i, row + 1);
        ch_table_add_row(table, row);
        if (!response->settings->static_correction &&
            (row[2] > POOR_PERCENT || row[3] > 2 * POOR_PERCENT))
            ch_findings_add(
                response->problem->messages, CH_WARNING, response->problem->analysis,
                "leaves out %s %% of the %s “%s”; use more modes, or the correction for the rest",
                ch_number_rounded(row[2] > POOR_PERCENT ? row[2] : row[3], 2).text,
                row[2] > POOR_PERCENT ? "static deflection under" : "mass in the direction of",
                names[i]);
    }
    return table;
}

static ChTable *tabulate_modes(const ChSuperposition *modes)
{
    const ChModalSystem *system = modes->system;
    ChTable *table = ch_table_new("modes", modes->eigenvalues ? "Modes" : "Complex modes", FALSE);
    ch_table_add_column(table, "mode", "Mode", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "frequencies_hz", "Frequency", "Hz", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "damping_ratios", "Damping ratio", "", CH_COLUMN_NUMBER);
    for (int i = 0; i < modes->count; i++) {
        double omega = modes->eigenvalues ? sqrt(modes->eigenvalues[i]) : cimag(modes->roots[i]);
        double ratio =
            modes->eigenvalues
                ? (system->damping[i] + cimag(system->stiffness[i]) / omega) / (2 * omega)
                : ch_root_damping_ratio(modes->roots[i]);
        ch_table_add_row(table, (double[]){i + 1, omega / (2 * G_PI), omega > 0 ? ratio : NAN});
    }
    return table;
}

ChResult *ch_superposition_new_result(const ChSuperposition *modes, const char *step_name,
                                      const char *step_unit, GError **error)
{
    ChResponse *response = modes->response;
    gsize n = (gsize)response->problem->equations->count;
    int m = modes->system->size;
    g_autofree double *inertias =
        modes->eigenvalues ? g_new0(double, n * response->count + 1) : NULL;
    if (inertias)
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, (int)n, response->count, m, 1,
                    modes->vectors, (int)n, modes->loads, m, 0, inertias, (int)n);
    ChResult *result = ch_response_new_result(
        response,
        &(ChShapes){m, modes->vectors, modes->eigenvalues,
                    response->settings->static_correction ? modes->corrections : NULL, inertias},
        step_name, step_unit, error);
    if (!result)
        return NULL;
    ChTable *tables[] = {tabulate_modes(modes), tabulate_loads(modes)};
    json_object_update_new(result->summary, ch_table_to_json(tables[0]));
    json_object_del(result->summary, "mode");
    json_object_update_new(result->summary,
                           json_pack("{sosbsi}", "representation", ch_table_to_json(tables[1]),
                                     "complete", modes->complete, "lowest_modes",
                                     modes->complete ? m : 0));
    g_ptr_array_add(result->tables, tables[0]);
    g_ptr_array_add(result->tables, tables[1]);
    return result;
}
