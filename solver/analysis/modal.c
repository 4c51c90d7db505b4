/* Natural frequencies and real modes. */
#include "algebra/eigen.h"
#include "analysis/analysis.h"
#include "analysis/dynamic_elements.h"
#include "analysis/findings.h"
#include "analysis/modal_result.h"
#include "analysis/spin.h"
#include "analysis/stored_modes.h"
#include "analysis/stresses.h"
#include "model/bearing.h"

typedef struct {
    int modes;
    double min_frequency, max_frequency;
    int mass;
    gboolean inertia_check;
    GStrv ignored_supports;
    char *preload;
    gboolean stresses;
    int solver;
} Modal;

static void preview(const ChEigenpairs *modes, gpointer data)
{
    const ChProblem *problem = data;
    g_autoptr(ChMessages) unused = ch_messages_new();
    g_autoptr(ChResult) result = ch_modal_result_new(problem, modes, FALSE, unused);
    problem->options->preview(result, problem->options->progress.data);
}

static void note_what_is_left_out(const ChProblem *problem, ChMessages *messages)
{
    gboolean coupled = FALSE;
    const GArray *links = problem->equations->restraints->links;
    for (guint i = 0; i < 9 * links->len; i++)
        coupled |=
            ch_bearing_at(g_array_index(links, ChLink, i / 9).bearing->data, 0).coupling[i % 9] !=
            0;
    if (coupled || ch_spin_get_first(problem->structure->model))
        ch_findings_add(messages, coupled ? CH_WARNING : CH_NOTE, problem->analysis,
                        "leaves out spin, damping and one-sided coupling; complex modes have them");
}

static void give_verdict(const ChItem *analysis, const ChEigenpairs *modes,
                         const ChEigenReport *report, ChMessages *messages)
{
    const Modal *modal = analysis->data;
    if (modes->count < modal->modes && isnan(modal->max_frequency))
        ch_findings_add(
            messages, CH_WARNING, analysis, "asks for %d modes, but %s %d", modal->modes,
            report->exhausted ? "the model has only" : "the iteration found only", modes->count);
    else if (modes->count == 0)
        ch_findings_add(messages, CH_WARNING, analysis, "found no mode in its band");
    if (report->complete)
        ch_findings_add(messages, CH_NOTE, analysis,
                        "is complete: an inertia count proves that no mode was missed");
    else if (modal->inertia_check)
        ch_findings_add(messages, CH_WARNING, analysis,
                        "may have missed modes: the inertia count does not agree with those found");
    else
        ch_findings_add(messages, CH_NOTE, analysis, "was not checked for missed modes");
    if (report->skipped > 0)
        ch_findings_add(messages, CH_NOTE, analysis, "leaves out %d modes below its band",
                        report->skipped);
}

static ChEigenpairs *dup_modes(ChProblem *problem, ChEigenReport *report, GError **error)
{
    const Modal *modal = problem->analysis->data;
    ChEigenRequest request = {
        .count = modal->modes ? modal->modes : G_MAXINT,
        .lower = modal->min_frequency > 0 ? pow(2 * G_PI * modal->min_frequency, 2) : -INFINITY,
        .upper = isnan(modal->max_frequency) ? INFINITY : pow(2 * G_PI * modal->max_frequency, 2),
        .prove = modal->inertia_check,
        .preview = problem->options->preview ? preview : NULL,
        .data = problem,
        .method = modal->solver,
    };
    *report = (ChEigenReport){.complete = TRUE, .singular = -1};
    ChEigenpairs *modes = isinf(request.lower) && isinf(request.upper) && !problem->dynamic
                              ? ch_stored_modes_dup(problem, request.count)
                              : NULL;
    g_autoptr(ChEigenpairs) start =
        modes || problem->dynamic || !request.prove || request.method >= CH_EIGEN_BISECTION
            ? NULL
            : ch_stored_modes_dup_start(problem, request.count);
    request.start = start;
    if (problem->dynamic && request.method)
        ch_findings_add(problem->messages, CH_NOTE, problem->analysis,
                        "has dynamic elements, so it is solved by Lanczos");
    if (problem->dynamic)
        modes = ch_dynamic_elements_solve(problem, &request, report, error);
    else if (!modes)
        modes = ch_eigen_solve(problem->matrices->stiffness, problem->matrices->mass, &request,
                               report, &problem->options->progress, error);
    if (!modes && report->singular >= 0)
        ch_problem_fail_at(problem, report->singular, error, CH_NO_STIFFNESS_OR_MASS);
    return modes;
}

static gboolean add_stresses(const ChProblem *problem, const ChEigenpairs *modes, ChResult *result,
                             GError **error)
{
    g_autoptr(GArray) conditions = ch_conditions_new();
    for (int i = 0; i < modes->count; i++) {
        ChCondition condition = ch_condition_of_mode(
            problem->equations, modes->vectors + (gsize)i * modes->size, modes->values[i]);
        g_array_append_val(conditions, condition);
    }
    ch_stresses_add_energies(problem, conditions, result->steps);
    return ch_stresses_add(problem, conditions, result->steps, result, error);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    ChEigenReport report;
    g_autoptr(ChProblem) problem = ch_problem_new(analysis, structure, options, messages, error);
    g_autoptr(ChEigenpairs) modes = problem ? dup_modes(problem, &report, error) : NULL;
    if (!modes)
        return NULL;
    note_what_is_left_out(problem, messages);
    give_verdict(analysis, modes, &report, messages);
    g_autoptr(ChResult) result = ch_modal_result_new(problem, modes, report.complete, messages);
    json_object_set_new(result->summary, "lowest_modes",
                        json_integer(report.complete && report.skipped == 0 && !problem->dynamic
                                         ? modes->count
                                         : 0));
    json_object_set_new(result->summary, "solves", json_integer(report.solves));
    return !((const Modal *)analysis->data)->stresses || add_stresses(problem, modes, result, error)
               ? g_steal_pointer(&result)
               : NULL;
}

static const char *find_conflict(gconstpointer data)
{
    const Modal *modal = data;
    if (modal->modes == 0 && isnan(modal->max_frequency))
        return "Give a number of modes, or a highest frequency";
    return modal->min_frequency >= modal->max_frequency ? "The band must end above its start"
                                                        : NULL;
}

static const ChChoice SOLVERS[CH_EIGEN_METHOD_COUNT + 1] = {
    [CH_EIGEN_LANCZOS] = {"lanczos", "Lanczos"},
    [CH_EIGEN_SUBSPACE] = {"subspace", "Subspace iteration"},
    [CH_EIGEN_ACCELERATED] = {"accelerated", "Subspace, accelerated"},
    [CH_EIGEN_BISECTION] = {"sturm", "Sturm bisection"},
    [CH_EIGEN_SLICES] = {"slices", "Lanczos in slices"},
};

static const ChField FIELDS[] = {
    {CH_FIELD(Modal, modes, INTEGER, "Modes"), .initial = "10", .optional = TRUE,
     .range = CH_RANGE_POSITIVE,
     .help = "How many of the lowest to find, rigid ones included. Blank for all in the band."},
    {CH_FIELD(Modal, min_frequency, NUMBER, "From"), .dimension = CH_DIMENSION_FREQUENCY,
     .optional = TRUE, .range = CH_RANGE_NOT_NEGATIVE,
     .help = "Modes below this frequency are left out."},
    {CH_FIELD(Modal, max_frequency, NUMBER, "Up to"), .dimension = CH_DIMENSION_FREQUENCY,
     .optional = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "Modes above this frequency are left out."},
    {CH_MASS_FIELD(Modal)},
    {CH_PRELOAD_FIELD(Modal)},
    {CH_FIELD(Modal, stresses, BOOLEAN, "Stress and strain energy"),
     .help = "Of each mode, at a modal mass of 1."},
    {CH_FIELD(Modal, inertia_check, BOOLEAN, "Prove completeness"), .initial = "true",
     .help = "Counts the eigenvalues by a second factorisation, and goes back for any that were "
             "missed."},
    {CH_IGNORED_FIELD(Modal)},
    {CH_FIELD(Modal, solver, CHOICE, "Eigensolver"), .choices = SOLVERS, .advanced = TRUE,
     .help = "All give the same modes, and Lanczos is the quickest. Slices suit a band high in the "
             "spectrum."},
    {0},
};

const ChAnalysisKind CH_MODAL = {
    {CH_ANALYSES, "modal", "Modes",
     "Natural frequencies and mode shapes. Only a preload changes them.", sizeof(Modal), FIELDS,
     find_conflict},
    run,
};
