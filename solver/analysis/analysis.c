#include "analysis/analysis.h"

#include "analysis/check.h"
#include "analysis/constraint.h"
#include "analysis/findings.h"
#include "analysis/heat/coupling.h"
#include "analysis/load.h"
#include "analysis/test_data.h"
#include "base/error.h"
#include "mesh/parts.h"
#include "model/case.h"
#include "model/function.h"
#include "model/set.h"
#include "model/support.h"
#include "model/view.h"

#include <omp.h>

extern const ChAnalysisKind CH_MODAL, CH_STATIC, CH_BUCKLING, CH_TRANSIENT, CH_DIRECT_TRANSIENT,
    CH_HARMONIC, CH_DIRECT_HARMONIC, CH_RESPONSE_SPECTRUM, CH_RANDOM, CH_COMPLEX_MODES, CH_CAMPBELL,
    CH_UNBALANCE_RESPONSE, CH_SPEED_MAP, CH_CONDENSATION, CH_SYNTHESIS, CH_REDUCTION,
    CH_CORRELATION, CH_SENSOR_PLAN, CH_NONLINEAR_STATIC, CH_NONLINEAR_TRANSIENT, CH_STEADY_HEAT,
    CH_HEAT_HISTORY;

static const ChKind *const ANALYSIS_KINDS[] = {&CH_MODAL.kind,
                                               &CH_STATIC.kind,
                                               &CH_BUCKLING.kind,
                                               &CH_TRANSIENT.kind,
                                               &CH_DIRECT_TRANSIENT.kind,
                                               &CH_NONLINEAR_STATIC.kind,
                                               &CH_NONLINEAR_TRANSIENT.kind,
                                               &CH_STEADY_HEAT.kind,
                                               &CH_HEAT_HISTORY.kind,
                                               &CH_HARMONIC.kind,
                                               &CH_DIRECT_HARMONIC.kind,
                                               &CH_RESPONSE_SPECTRUM.kind,
                                               &CH_RANDOM.kind,
                                               &CH_COMPLEX_MODES.kind,
                                               &CH_CAMPBELL.kind,
                                               &CH_UNBALANCE_RESPONSE.kind,
                                               &CH_SPEED_MAP.kind,
                                               &CH_CONDENSATION.kind,
                                               &CH_SYNTHESIS.kind,
                                               &CH_REDUCTION.kind,
                                               &CH_CORRELATION.kind,
                                               &CH_SENSOR_PLAN.kind,
                                               NULL};

enum {
    SMALL_MODEL = 200
};

const ChCatalog *ch_catalog(void)
{
    static const ChCatalog CATALOG = {{
        [CH_SETTINGS] = CH_SETTINGS_KINDS,
        [CH_PARTS] = CH_PART_KINDS,
        [CH_SETS] = CH_SET_KINDS,
        [CH_MATERIALS] = CH_MATERIAL_KINDS,
        [CH_SECTIONS] = CH_SECTION_KINDS,
        [CH_SUPPORTS] = CH_SUPPORT_KINDS,
        [CH_FUNCTIONS] = CH_FUNCTION_KINDS,
        [CH_LOADS] = CH_LOAD_KINDS,
        [CH_CASES] = CH_CASE_KINDS,
        [CH_TESTS] = CH_TEST_KINDS,
        [CH_ANALYSES] = ANALYSIS_KINDS,
        [CH_VIEWS] = CH_VIEW_KINDS,
    }};
    return &CATALOG;
}

ChModel *ch_model_dup_with_analysis(const ChModel *model)
{
    if (ch_model_count(model, CH_ANALYSES) > 0)
        return ch_model_ref(model);
    ChModel *copy = ch_model_copy(model);
    ch_model_add(copy, ch_item_new(&CH_MODAL.kind, "Modes", ch_model_settings(model)->units));
    return copy;
}

/* Several analyses may say the same of one load or section. */
static void drop_repeats(ChMessages *messages)
{
    g_autoptr(ChMessages) unique = ch_messages_new();
    ch_messages_merge(unique, messages);
    g_ptr_array_set_size(messages, 0);
    ch_messages_merge(messages, unique);
}

static gboolean run_one(const ChItem *analysis, const ChStructure *structure,
                        const ChRunOptions *options, ChResults *results, GError **error)
{
    g_autoptr(GError) failure = NULL;
    const ChAnalysisKind *kind = (const ChAnalysisKind *)analysis->kind;
    g_autoptr(ChStructure) coupled =
        kind->of_heat ? ch_structure_ref(structure)
                      : ch_coupling_dup_structure(structure, options, results->messages, &failure);
    ChResult *result =
        coupled ? kind->run(analysis, coupled, options, results->messages, &failure) : NULL;
    if (result) {
        drop_repeats(results->messages);
        g_ptr_array_add(results->results, result);
        return TRUE;
    }
    g_assert(failure);
    if (!g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_CANCELLED) &&
        !ch_messages_get_fault(results->messages)) {
        ch_findings_add(results->messages, CH_FAULT, analysis, "failed: %s", failure->message);
        ch_item_prefix_error(analysis, &failure);
    }
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

ChResult *ch_analysis_dup_result(const ChItem *analysis, const ChStructure *structure,
                                 const ChRunOptions *options, ChMessages *messages, GError **error)
{
    for (guint i = 0; i < options->present->results->len; i++)
        if (g_str_equal(((const ChResult *)options->present->results->pdata[i])->name,
                        analysis->name))
            return ch_result_ref(options->present->results->pdata[i]);
    ChRunOptions quiet = *options;
    quiet.preview = NULL;
    return ((const ChAnalysisKind *)analysis->kind)
        ->run(analysis, structure, &quiet, messages, error);
}

static gboolean run_all(const ChRunOptions *options, ChResults *results, GError **error)
{
    const ChModel *model = results->model;
    if (options->analysis && !ch_model_find(model, CH_ANALYSES, options->analysis))
        ch_messages_add(results->messages, CH_FAULT, CH_NOWHERE,
                        "there is no analysis named “%s”; the first is “%s”", options->analysis,
                        ch_model_item(model, CH_ANALYSES, 0)->name);
    if (!ch_progress_report(&options->progress, "Checking the model", CH_PROGRESS_UNKNOWN, error))
        return FALSE;
    g_autoptr(ChStructure) structure = ch_check_model(model, results->messages);
    const ChMessage *fault = ch_messages_get_fault(results->messages);
    if (fault)
        return ch_fail(error, CH_ERROR_MODEL, "%s", fault->text);
    /* Waking threads would cost more than such small products do. */
    if (structure->mesh->node_count < SMALL_MODEL)
        omp_set_num_threads(1);
    for (int i = 0; i < ch_model_count(model, CH_ANALYSES); i++) {
        const ChItem *analysis = ch_model_item(model, CH_ANALYSES, i);
        if ((!options->analysis || g_str_equal(options->analysis, analysis->name)) &&
            !run_one(analysis, structure, options, results, error))
            return FALSE;
        if (g_cancellable_is_cancelled(options->progress.cancellable) &&
            results->results->len > 0 &&
            ch_result_ended_early(results->results->pdata[results->results->len - 1]))
            break;
    }
    return TRUE;
}

ChResults *ch_run_analyses(const ChModel *model, const ChRunOptions *options, ChMessages *messages,
                           GError **error)
{
    /* The number of threads belongs to the calling thread, and OpenBLAS follows it. */
    int usual_threads = omp_get_max_threads();
    if (options->threads > 0)
        omp_set_num_threads(options->threads);
    g_autoptr(ChModel) complete = ch_model_dup_with_analysis(model);
    g_autoptr(ChResults) results = ch_results_new(complete);
    ChRunOptions own = *options;
    own.present = results;
    gboolean done = run_all(&own, results, error);
    ch_messages_merge(messages, results->messages);
    omp_set_num_threads(usual_threads);
    return done ? g_steal_pointer(&results) : NULL;
}
