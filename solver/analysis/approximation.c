#include "analysis/approximation.h"

#include "algebra/block.h"
#include "analysis/findings.h"
#include "analysis/modal_result.h"
#include "analysis/stored_modes.h"
#include "base/error.h"

#include <math.h>
#include <string.h>

static const double NOTABLE_PERCENT = 2;
/* Modes this near in eigenvalue can mix, so a shape is compared with them all. */
static const double NEIGHBOURS = 0.02;

static ChEigenpairs *dup_lowest(const ChProblem *problem, const ChSparse *stiffness,
                                const ChSparse *mass, int count, GError **error)
{
    return ch_eigen_solve(stiffness, mass, &(ChEigenRequest){count, -INFINITY, INFINITY, TRUE},
                          &(ChEigenReport){0}, &problem->options->progress, error);
}

ChEigenpairs *ch_approximation_solve(const ChProblem *problem, const ChSparse *stiffness,
                                     const ChSparse *mass, GError **error)
{
    int count = *(const int *)ch_item_get_slot(problem->analysis, "modes");
    ChEigenReport report;
    ChEigenpairs *modes = ch_eigen_solve(
        stiffness, mass, &(ChEigenRequest){count, -INFINITY, INFINITY, TRUE, .indefinite = TRUE},
        &report, &problem->options->progress, error);
    if (!modes && report.singular >= 0) {
        g_clear_error(error);
        ch_fail(error, CH_ERROR_SOLVE,
                "part of the reduced model can move " CH_NO_STIFFNESS_OR_MASS);
    }
    if (modes && modes->count < count)
        ch_findings_add(problem->messages, CH_WARNING, problem->analysis,
                        "asks for %d modes, but the reduced model has only %d", count,
                        modes->count);
    return modes;
}

static double *dup_overlaps(const ChProblem *problem, const ChEigenpairs *full,
                            const ChEigenpairs *modes)
{
    g_autofree double *loads = g_new(double, (gsize)modes->size * modes->count + 1);
    ch_sparse_multiply(problem->matrices->mass, modes->vectors, loads, modes->count);
    return ch_block_dup_products(modes->size, full->vectors, full->count, loads, modes->count);
}

static void compare(ChResult *result, const ChProblem *problem, const ChEigenpairs *modes,
                    const ChEigenpairs *full)
{
    g_autofree double *overlaps = dup_overlaps(problem, full, modes);
    ChTable *table = ch_table_new("errors", "Against the full model", TRUE);
    ch_table_add_column(table, "mode", "Mode", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "frequency_hz", "Reduced", "Hz", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "full_frequency_hz", "Full", "Hz", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "error_percent", "Error", "%", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "shape_percent", "Shape agrees", "%", CH_COLUMN_PERCENT);
    int first_poor = 0;
    for (int mode = 0; mode < MIN(modes->count, full->count); mode++) {
        double own = ch_frequency_of(modes->values[mode]);
        double exact = ch_frequency_of(full->values[mode]);
        double percent = own == exact ? 0
                         : exact != 0 ? ch_number_round(100 * (own / exact - 1), 4)
                                      : NAN;
        double agreement = 0;
        for (int k = 0; k < full->count; k++)
            if (fabs(full->values[k] - full->values[mode]) <= NEIGHBOURS * fabs(full->values[mode]))
                agreement += 100 * pow(overlaps[mode * full->count + k], 2);
        ch_table_add_row(
            table, (double[]){mode + 1, own, exact, fabs(percent) < 1e-7 ? 0 : percent, agreement});
        first_poor = first_poor || fabs(percent) <= NOTABLE_PERCENT ? first_poor : mode + 1;
    }
    g_autoptr(json_t) columns = ch_table_to_json(table);
    json_object_set(result->summary, "full_frequencies_hz",
                    json_object_get(columns, "full_frequency_hz"));
    json_object_set(result->summary, "errors_percent", json_object_get(columns, "error_percent"));
    g_ptr_array_insert(result->tables, 0, table);
    if (first_poor)
        ch_findings_add(
            problem->messages, CH_WARNING, problem->analysis,
            "is more than %.0f %% off the full model at mode %d; keep more freedoms or modes",
            NOTABLE_PERCENT, first_poor);
}

static gboolean add_comparison(ChResult *result, const ChProblem *problem,
                               const ChEigenpairs *modes, GError **error)
{
    enum {
        SPARE = 5
    }; /* so that the last has its neighbours */
    if (!*(const gboolean *)ch_item_get_slot(problem->analysis, "compare")) {
        ch_findings_add(problem->messages, CH_NOTE, problem->analysis,
                        "was not compared with the full model, so its frequencies are too high by "
                        "an unknown amount");
        return TRUE;
    }
    g_autoptr(ChEigenpairs) full = ch_stored_modes_dup(problem, modes->count);
    if (!full)
        full = dup_lowest(problem, problem->matrices->stiffness, problem->matrices->mass,
                          modes->count + SPARE, error);
    if (full)
        compare(result, problem, modes, full);
    return full != NULL;
}

ChResult *ch_approximation_new_result(const ChProblem *problem, ChEigenpairs *reduced,
                                      double *expanded, int size, GError **error)
{
    const ChMatrices *matrices = problem->matrices;
    double largest = reduced->count ? fabs(reduced->values[reduced->count - 1]) : 0;
    g_autoptr(ChEigenpairs) modes = ch_eigenpairs_new_take(
        matrices->stiffness, matrices->mass, expanded, reduced->count, 1e-16 * largest);
    for (int mode = 0; mode < modes->count; mode++) {
        if (modes->values[mode] == 0) {
            reduced->values[mode] = 0;
            continue;
        }
        modes->values[mode] = reduced->values[mode];
        modes->residuals[mode] = reduced->residuals[mode];
    }
    g_autoptr(ChResult) result = ch_modal_result_new(problem, modes, FALSE, problem->messages);
    json_object_set_new(result->summary, "reduced_equations", json_integer(size));
    ch_findings_add(problem->messages, CH_NOTE, problem->analysis, "reduces %d equations to %d",
                    problem->equations->count, size);
    return add_comparison(result, problem, modes, error) ? g_steal_pointer(&result) : NULL;
}

void ch_approximation_add_masters(ChResult *result, const ChProblem *problem,
                                  const GArray *equations)
{
    const ChMesh *mesh = problem->structure->mesh;
    g_autofree int *places = g_new(int, problem->equations->count + 1);
    for (int i = 0; i < 6 * mesh->node_count; i++)
        if (problem->equations->of[i / 6][i % 6] >= 0)
            places[problem->equations->of[i / 6][i % 6]] = i;
    ChTable *table = ch_table_new("masters", "Masters", FALSE);
    ch_table_add_column(table, "row", "Row", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "node", "Node", "", CH_COLUMN_INTEGER);
    ch_table_add_words(table, "freedom", "Freedom",
                       (const char *const[]){"ux", "uy", "uz", "rx", "ry", "rz", NULL});
    for (guint row = 0; row < equations->len; row++) {
        int node = places[g_array_index(equations, int, row)] / 6;
        ch_table_add_row(table, (double[]){row + 1, mesh->node_ids[node],
                                           places[g_array_index(equations, int, row)] % 6});
        ch_result_mark_node(result, mesh->node_ids[node]);
    }
    g_ptr_array_add(result->tables, table);
}

static int count_rigid(const ChEigenpairs *modes)
{
    int rigid = 0;
    while (rigid < modes->count && modes->values[rigid] <= 0)
        rigid++;
    return rigid;
}

double *ch_approximation_dup_kept(const ChEigenpairs *modes, int *count, const GArray *chosen)
{
    gsize n = (gsize)modes->size;
    int rigid = count_rigid(modes);
    double *kept = g_new(double, n * modes->count + 1);
    int next = 0;
    for (int mode = 0; mode < modes->count; mode++) {
        gboolean is_kept = mode < rigid + (chosen && chosen->len ? 0 : *count);
        for (guint i = 0; chosen && i < chosen->len; i++)
            is_kept |= g_array_index(chosen, int, i) == mode - rigid + 1;
        if (is_kept)
            memcpy(kept + next++ * n, modes->vectors + mode * n, n * sizeof(double));
    }
    *count = next;
    return kept;
}

ChEigenpairs *ch_approximation_dup_free_modes(const ChProblem *problem, const ChSparse *stiffness,
                                              const ChSparse *mass, int count, GError **error)
{
    gboolean has_mass = FALSE;
    for (int i = 0; i < mass->size; i++)
        has_mass |= ch_sparse_diagonal(mass, i) > 0;
    if (!has_mass)
        return ch_eigenpairs_new_take(stiffness, mass, NULL, 0, 0);
    for (int rigid = 6;; rigid *= 2) {
        g_autoptr(ChEigenpairs) modes =
            dup_lowest(problem, stiffness, mass, rigid + MAX(count, 1), error);
        if (!modes || count_rigid(modes) <= rigid)
            return g_steal_pointer(&modes);
    }
}
