/* The kinds of analysis, and the running of a model's analyses. */
#pragma once

#include "analysis/structure.h"
#include "base/progress.h"
#include "results/result.h"

typedef struct {
    const char *analysis;        /* the only one to run, or NULL for all */
    int threads;                 /* 0 for one on each core */
    const char *matrices_folder; /* for K.mtx and M.mtx, or NULL */
    ChProgress progress;
    /* Shown a result that is still being checked, on the working thread; or NULL. It gets the data
     * of `progress`. */
    void (*preview)(const ChResult *result, gpointer data);
    const ChResults *earlier; /* whose modes may be reused, or NULL */
    const ChResults *present; /* likewise; the run sets it to its own */
} ChRunOptions;

typedef struct {
    ChKind kind;
    ChResult *(*run)(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error);
    gboolean of_heat;
} ChAnalysisKind;

/* Every kind of item that this program knows. */
const ChCatalog *ch_catalog(void);

/* Checks the model and runs its analyses in order; a model with none gets a modal one. Whatever is
 * found on the way is added to `messages`, also on failure, when the error is among them. */
ChResults *ch_run_analyses(const ChModel *model, const ChRunOptions *options, ChMessages *messages,
                           GError **error);

/* For an analysis that builds on another, which is run if it has not been. */
ChResult *ch_analysis_dup_result(const ChItem *analysis, const ChStructure *structure,
                                 const ChRunOptions *options, ChMessages *messages, GError **error);

/* The model itself if it has an analysis, and else with the usual modal one. */
ChModel *ch_model_dup_with_analysis(const ChModel *model);
