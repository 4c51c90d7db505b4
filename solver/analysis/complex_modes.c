/* Complex modes at one speed. */
#include "analysis/dynamics.h"
#include "analysis/findings.h"

typedef struct {
    ChDynamicsSettings common;
    double speed;
} Settings;

static ChTable *new_table(void)
{
    ChTable *table = ch_table_new("modes", "Complex modes", TRUE);
    ch_table_add_column(table, "mode", "Mode", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "frequencies_hz", "Frequency", "Hz", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "damping_ratios", "Damping ratio", "", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "log_decrements", "Log decrement", "", CH_COLUMN_NUMBER);
    ch_table_add_words(table, "whirl", "Whirl", CH_WHIRL_KEYS);
    ch_table_add_column(table, "residuals", "Residual", "", CH_COLUMN_MAGNITUDE);
    return table;
}

/* The two of a repeated root stay in their order. */
static int by_frequency(gconstpointer a, gconstpointer b, gpointer data)
{
    const double complex *values = data;
    double ratio = cimag(values[*(const int *)a]) / cimag(values[*(const int *)b]);
    return (ratio > 1 + 1e-5) - (ratio < 1 - 1e-5);
}

/* The count is one of modes only while spin has not softened the structure past a critical speed.
 */
static gboolean accounts_for_all(const ChReduced *reduced, double speed, const ChRoots *roots,
                                 int count)
{
    double limit = count > 0 ? 1.001 * cabs(roots->values[count - 1]) : 0;
    while (count < roots->count && cabs(roots->values[count]) < limit)
        count++;
    return count > 0 &&
           ch_reduced_count_below(reduced, speed, limit) == count + ch_reduced_count_rigid(reduced);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    double speed = settings->speed * CH_RPM;
    g_autoptr(ChDynamics) dynamics =
        ch_dynamics_new(analysis, structure, speed, speed, options, messages, error);
    if (!dynamics)
        return NULL;
    g_autoptr(ChRoots) roots = ch_reduced_solve(dynamics->reduced, speed);
    int count = MIN(settings->common.modes, roots->count);
    g_autofree int *order = g_new0(int, count + 1);
    for (int i = 0; i < count; i++)
        order[i] = i;
    g_qsort_with_data(order, count, sizeof(int), by_frequency, roots->values);
    ChResult *result = ch_result_new(analysis->name, analysis->kind->key, "Mode", "Hz");
    ChTable *table = new_table();
    result->normalised = TRUE;
    g_ptr_array_add(result->tables, table);
    double worst = 0;
    for (int i = 0; i < count; i++) {
        double complex s = roots->values[order[i]];
        double residual = ch_reduced_check(dynamics->reduced, speed, roots, order[i], INFINITY);
        ChWhirl whirl = CH_WHIRL_NONE;
        ChResultField *shape =
            ch_dynamics_dup_shape(dynamics, ch_roots_vector(roots, order[i]), &whirl);
        g_ptr_array_add(
            ch_result_add_step(result, ch_root_hertz(s), whirl ? CH_WHIRL_KEYS[whirl] : NULL)
                ->fields,
            shape);
        double ratio = ch_root_damping_ratio(s);
        ch_table_add_row(table, (double[]){i + 1, ch_root_hertz(s), ratio,
                                           2 * G_PI * ratio * cabs(s) / cimag(s), whirl, residual});
        worst = fmax(worst, residual);
        if (ratio < CH_UNSTABLE)
            ch_findings_add(messages, CH_WARNING, analysis, "finds mode %d unstable", i + 1);
    }
    if (count < settings->common.modes)
        ch_findings_add(messages, CH_WARNING, analysis, "asks for %d modes, but only %d oscillate",
                        settings->common.modes, count);
    gboolean complete = dynamics->holds_all && ch_dynamics_is_counted(dynamics) &&
                        ch_quadratic_is_conservative(&dynamics->problem, speed) &&
                        accounts_for_all(dynamics->reduced, speed, roots, count);
    if (complete)
        ch_findings_add(messages, CH_NOTE, analysis,
                        "is complete: an inertia count proves that no mode was missed");
    json_object_update_new(result->summary, ch_table_to_json(table));
    json_object_del(result->summary, "mode");
    json_object_update_new(result->summary,
                           json_pack("{sfsb}", "speed_rpm", settings->speed, "complete", complete));
    ch_dynamics_give_verdict(dynamics, worst, roots->divergent, result->summary);
    return result;
}

static const ChField FIELDS[] = {
    {CH_FIELD(ChDynamicsSettings, modes, INTEGER, "Modes"), .initial = "8",
     .range = CH_RANGE_CLOSED, .low = 1, .high = 200,
     .help = "How many of the lowest to find. Rigid and overdamped motions are left out."},
    {CH_FIELD(Settings, speed, NUMBER, "Speed"), .dimension = CH_DIMENSION_SPEED,
     .range = CH_RANGE_NOT_NEGATIVE, .help = "Of a spin whose ratio is 1."},
    {CH_FIELD(ChDynamicsSettings, inertia_check, BOOLEAN, "Check for missed modes"),
     .initial = "true", .help = "By an inertia count, which is a proof where there is no damping."},
    CH_RAYLEIGH_FIELDS,
    {CH_PRELOAD_FIELD(ChDynamicsSettings), .advanced = TRUE},
    {0},
};

const ChAnalysisKind CH_COMPLEX_MODES = {
    {CH_ANALYSES, "complex", "Complex modes",
     "Frequencies, damping and whirl at one speed, or at rest.", sizeof(Settings), FIELDS,
     .menu = "Spinning and damped"},
    run,
};
