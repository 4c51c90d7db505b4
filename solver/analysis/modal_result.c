#include "analysis/modal_result.h"

#include "analysis/findings.h"
#include "analysis/participation.h"
#include "analysis/projection.h"
#include "results/values.h"

/* A frequency that rounding could move by more than this share draws a warning. */
static const double DOUBTFUL = 1e-3;

double ch_frequency_of(double eigenvalue)
{
    return copysign(sqrt(fabs(eigenvalue)), eigenvalue) / (2 * G_PI);
}

static int count_motions(const ChEigenpairs *modes, const ChParticipation *participation,
                         const char **remarks)
{
    int mechanisms = 0;
    for (int mode = 0; mode < modes->count; mode++)
        mechanisms += modes->values[mode] == 0 &&
                      ch_participation_rigid_share(participation, mode) < 1 - 1e-4;
    for (int mode = 0; mode < modes->count; mode++) {
        /* Modes of one frequency mix freely, so with one mechanism none is surely rigid. */
        if (modes->values[mode] == 0)
            remarks[mode] = mechanisms ? "no stiffness" : "rigid";
        else if (modes->values[mode] < 0)
            remarks[mode] = "unstable";
    }
    return mechanisms;
}

static int find_busiest_node(const ChResultField *shape)
{
    int busiest = 0;
    double most = 0;
    for (gsize i = 0; i < (gsize)shape->count * shape->components; i++) {
        double size = fabs(shape->real[i]) * (i % shape->components < 3 ? 1 : 1e-9);
        if (size > most) {
            most = size;
            busiest = (int)(i / shape->components);
        }
    }
    return busiest;
}

static void warn_of_mechanism(const ChProblem *problem, const ChResult *result,
                              const ChEigenpairs *modes, const ChParticipation *participation,
                              ChMessages *messages)
{
    int worst = -1;
    for (int mode = 0; mode < modes->count; mode++)
        if (modes->values[mode] == 0 &&
            (worst < 0 || ch_participation_rigid_share(participation, mode) <
                              ch_participation_rigid_share(participation, worst)))
            worst = mode;
    g_autoptr(ChResultField) shape = ch_result_dup_field(result, worst, CH_DISPLACEMENT);
    int id = problem->structure->mesh->node_ids[find_busiest_node(shape)];
    ChMessage *message =
        ch_findings_add(messages, CH_WARNING, problem->analysis,
                        "found a mechanism, a loose part or a stiffness lost in rounding: mode %d "
                        "has no frequency, yet is no rigid motion of the whole; node %d moves most",
                        worst + 1, id);
    g_array_append_val(message->nodes, id);
}

static void warn_of_doubts(const ChProblem *problem, const ChEigenpairs *modes,
                           ChMessages *messages)
{
    if (modes->count > 0 && modes->values[0] < 0)
        ch_findings_add(messages, CH_WARNING, problem->analysis,
                        "found the structure unstable: mode 1 has the eigenvalue %s, which is "
                        "shown as a negative frequency",
                        ch_number_rounded(modes->values[0], 6).text);
    for (int mode = 0; mode < modes->count; mode++) {
        double doubt = modes->values[mode] != 0
                           ? modes->uncertainties[mode] / fabs(2 * modes->values[mode])
                           : 0;
        if (doubt <= DOUBTFUL)
            continue;
        ch_findings_add(messages, CH_WARNING, problem->analysis,
                        "is ill-conditioned: rounding alone may move the frequency of mode %d by "
                        "%s %%; avoid very short beams and very stiff links",
                        mode + 1, ch_number_rounded(100 * doubt, 2).text);
        break;
    }
}

static ChTable *tabulate_modes(const ChEigenpairs *modes, const ChParticipation *participation)
{
    static const char *const LABELS[] = {"Mass x", "Mass y", "Mass z",
                                         "Rot. x", "Rot. y", "Rot. z"};
    ChTable *table = ch_table_new("modes", "Modes and effective masses", TRUE);
    ch_table_add_column(table, "mode", "Mode", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "frequency_hz", "Frequency", "Hz", CH_COLUMN_NUMBER);
    for (int motion = 0; motion < 6; motion++) {
        g_autofree char *key =
            g_strdup_printf("effective_%s_percent", CH_FREEDOM_CHOICES[motion].key);
        ch_table_add_column(table, key, LABELS[motion], "%", CH_COLUMN_PERCENT);
    }
    ch_table_add_column(table, "residual", "Residual", "", CH_COLUMN_MAGNITUDE);
    for (int mode = 0; mode < modes->count; mode++) {
        double row[9] = {mode + 1,
                         ch_frequency_of(modes->values[mode]), [8] = modes->residuals[mode]};
        for (int motion = 0; motion < 6; motion++)
            row[2 + motion] = ch_participation_percent(participation, mode, motion);
        ch_table_add_row(table, row);
    }
    return table;
}

static ChTable *tabulate_factors(const ChParticipation *participation)
{
    static const char *const LABELS[] = {"Along x", "Along y", "Along z",
                                         "About x", "About y", "About z"};
    ChTable *table = ch_table_new("participation", "Participation factors", TRUE);
    ch_table_add_column(table, "mode", "Mode", "", CH_COLUMN_INTEGER);
    for (int motion = 0; motion < 6; motion++)
        ch_table_add_column(table, CH_FREEDOM_CHOICES[motion].key, LABELS[motion], "",
                            CH_COLUMN_NUMBER);
    for (int mode = 0; mode < participation->count; mode++) {
        double row[7] = {mode + 1};
        /* What symmetry makes zero comes out as the error of the iteration. */
        for (int motion = 0; motion < 6; motion++)
            row[1 + motion] = ch_participation_percent(participation, mode, motion) > 1e-12
                                  ? participation->factors[mode][motion]
                                  : 0;
        ch_table_add_row(table, row);
    }
    return table;
}

static void summarise(json_t *summary, const ChEigenpairs *modes,
                      const ChParticipation *participation, gboolean complete)
{
    json_t *frequencies = json_array();
    json_t *factors = json_array();
    json_t *masses = json_array();
    for (int mode = 0; mode < modes->count; mode++) {
        double squares[6];
        for (int motion = 0; motion < 6; motion++)
            squares[motion] = pow(participation->factors[mode][motion], 2);
        json_array_append_new(frequencies, ch_json_number(ch_frequency_of(modes->values[mode])));
        json_array_append_new(factors, ch_json_numbers(participation->factors[mode], 6));
        json_array_append_new(masses, ch_json_numbers(squares, 6));
    }

    json_object_set_new(summary, "frequencies_hz", frequencies);
    json_object_set_new(summary, "residuals", ch_json_numbers(modes->residuals, modes->count));
    json_object_set_new(summary, "complete", json_boolean(complete));
    json_object_set_new(summary, "participation_factors", factors);
    json_object_set_new(summary, "effective_masses", masses);
}

ChResult *ch_modal_result_new(const ChProblem *problem, const ChEigenpairs *modes,
                              gboolean complete, ChMessages *messages)
{
    g_autoptr(ChParticipation) participation = ch_participation_new(problem->matrices, modes);
    g_autofree const char **remarks = g_new0(const char *, modes->count + 1);
    int mechanisms = count_motions(modes, participation, remarks);

    ChResult *result =
        ch_result_new(problem->analysis->name, problem->analysis->kind->key, "Mode", "Hz");
    result->normalised = TRUE;
    for (int mode = 0; mode < modes->count; mode++) {
        ChStep *step =
            ch_result_add_step(result, ch_frequency_of(modes->values[mode]), remarks[mode]);
        g_ptr_array_add(step->fields,
                        ch_project_expand(problem->equations,
                                          modes->vectors + (gsize)mode * modes->size, NULL));
    }
    g_ptr_array_add(result->tables, tabulate_modes(modes, participation));
    g_ptr_array_add(result->tables, tabulate_factors(participation));
    json_object_set_new(result->summary, "equations", json_integer(problem->equations->count));
    summarise(result->summary, modes, participation, complete);
    if (mechanisms)
        warn_of_mechanism(problem, result, modes, participation, messages);
    warn_of_doubts(problem, modes, messages);
    return result;
}
