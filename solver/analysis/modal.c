/* Natural frequencies and real modes. */
#include "algebra/eigen.h"
#include "analysis/analysis.h"
#include "analysis/findings.h"
#include "analysis/modal_result.h"
#include "analysis/spin.h"
#include "model/bearing.h"

enum {
    CONSISTENT,
    LUMPED
};

typedef struct {
    int modes;
    double min_frequency, max_frequency;
    int mass;
    gboolean inertia_check;
    GStrv ignored_supports;
} Modal;

typedef struct {
    ChModalProblem problem;
    const ChRunOptions *options;
} Preview;

static void preview(const ChEigenpairs *modes, gpointer data)
{
    const Preview *context = data;
    g_autoptr(ChMessages) unused = ch_messages_new();
    g_autoptr(ChResult) result = ch_modal_result_new(&context->problem, modes, FALSE, unused);
    context->options->preview(result, context->options->progress.data);
}

static void note_what_is_left_out(const ChModalProblem *problem, ChMessages *messages)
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

static ChResult *solve(const ChModalProblem *problem, const ChRunOptions *options,
                       ChMessages *messages, GError **error)
{
    const Modal *modal = problem->analysis->data;
    Preview context = {*problem, options};
    ChEigenRequest request = {
        .count = modal->modes ? modal->modes : G_MAXINT,
        .lower = modal->min_frequency > 0 ? pow(2 * G_PI * modal->min_frequency, 2) : -INFINITY,
        .upper = isnan(modal->max_frequency) ? INFINITY : pow(2 * G_PI * modal->max_frequency, 2),
        .prove = modal->inertia_check,
        .preview = options->preview ? preview : NULL,
        .data = &context,
    };
    ChEigenReport report;
    g_autoptr(ChEigenpairs) modes =
        ch_eigen_solve(problem->matrices->stiffness, problem->matrices->mass, &request, &report,
                       &options->progress, error);
    if (!modes) {
        if (report.singular >= 0)
            ch_equations_name_singularity(problem->equations, problem->structure->mesh,
                                          report.singular, problem->analysis, messages, error);
        return NULL;
    }
    note_what_is_left_out(problem, messages);
    give_verdict(problem->analysis, modes, &report, messages);
    return ch_modal_result_new(problem, modes, report.complete, messages);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Modal *modal = analysis->data;
    if (!ch_progress_report(&options->progress, "Ordering", CH_PROGRESS_UNKNOWN, error))
        return NULL;
    g_autoptr(ChEquations) equations =
        ch_equations_new(structure, (const char *const *)modal->ignored_supports, error);
    if (!equations)
        return NULL;
    g_autoptr(ChMatrices) matrices =
        ch_assemble(structure, equations, modal->mass == LUMPED, &options->progress, error);
    if (!matrices ||
        (options->matrices_folder && !ch_matrices_write(matrices, options->matrices_folder, error)))
        return NULL;
    return solve(&(ChModalProblem){analysis, structure, equations, matrices}, options, messages,
                 error);
}

static const char *find_conflict(gconstpointer data)
{
    const Modal *modal = data;
    if (modal->modes == 0 && isnan(modal->max_frequency))
        return "Give a number of modes, or a highest frequency";
    return modal->min_frequency >= modal->max_frequency ? "The band must end above its start"
                                                        : NULL;
}

static const ChChoice MASSES[] = {{"consistent", "Consistent"}, {"lumped", "Lumped"}, {NULL, NULL}};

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
    {CH_FIELD(Modal, mass, CHOICE, "Mass matrix"), .choices = MASSES,
     .help = "Lumped mass couples no two nodes."},
    {CH_FIELD(Modal, inertia_check, BOOLEAN, "Prove completeness"), .initial = "true",
     .help = "Counts the eigenvalues by a second factorisation, and goes back for any that were "
             "missed."},
    {CH_FIELD(Modal, ignored_supports, REFERENCES, "Ignore supports"), .target = CH_SUPPORTS,
     .help = "Supports that do not act in this analysis."},
    {0},
};

const ChAnalysisKind CH_MODAL = {
    {CH_ANALYSES, "modal", "Modes",
     "Natural frequencies and mode shapes. Loads do not change them.", sizeof(Modal), FIELDS,
     find_conflict},
    run,
};
