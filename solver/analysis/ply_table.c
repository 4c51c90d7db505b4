#include "analysis/ply_table.h"

#include "analysis/extremes.h"
#include "results/quantity.h"

enum {
    LEADING = 3,
    FIGURES = 7
};

/* Widens the figures of each ply to take in one element. */
static void take_in(const ChResult *result, const ChStep *step, int element, int plies,
                    double (*figures)[FIGURES])
{
    const int *starts = &g_array_index(result->sites.starts, int, element);
    for (int c = 0; c < CH_PLY_STRESSES; c++) {
        const ChResultField *field = ch_step_get_field(step, CH_PLY_FIELDS[c]);
        for (int member = starts[0]; member < starts[1]; member++) {
            const double *values =
                field->real +
                (gsize)(g_array_index(result->sites.members, int, member) - field->first) *
                    field->components;
            for (int i = 0; i < 2 * plies; i++) {
                double *own = figures[i / 2] + (c < 2 ? 2 * c : c + 2);
                own[0] = fmax(own[0], c < 2 ? values[i] : fabs(values[i]));
                if (c < 2)
                    own[1] = fmin(own[1], values[i]);
            }
        }
    }
}

static void add_section(ChTable *table, const ChResult *result, int step,
                        const ChStructure *structure, int section)
{
    double figures[CH_MOST_PLIES][FIGURES];
    int plies = 0;
    double largest = 0;
    for (int i = 0; i < CH_MOST_PLIES * FIGURES; i++)
        figures[i / FIGURES][i % FIGURES] = NAN;
    for (int element = 0; element < structure->mesh->element_count; element++) {
        if (structure->sections[element] != section || !structure->types[element] ||
            !structure->types[element]->by_ply)
            continue;
        plies = ch_element_count_plies(structure->types[element]);
        take_in(result, ch_result_step(result, step), element, plies, figures);
    }
    for (int i = 0; i < plies * FIGURES; i++)
        largest = fmax(largest, fabs(figures[i / FIGURES][i % FIGURES]));
    for (int ply = 0; ply < plies; ply++) {
        double row[LEADING + FIGURES] = {step, section, ply + 1};
        for (int i = 0; i < FIGURES; i++)
            row[LEADING + i] = fabs(figures[ply][i]) > 1e-9 * largest ? figures[ply][i] : 0;
        ch_table_add_row(table, row);
    }
}

ChTable *ch_ply_table_new(const ChResult *result, const ChStructure *structure)
{
    static const char *const KEYS[FIGURES] = {"s1_max", "s1_min", "s2_max", "s2_min",
                                              "s12",    "s13",    "s23"};
    static const char *const LABELS[FIGURES] = {"Max σ₁", "Min σ₁", "Max σ₂", "Min σ₂",
                                                "|τ₁₂|",  "|τ₁₃|",  "|τ₂₃|"};
    const ChModel *model = structure->model;
    if (!ch_step_get_field(ch_result_step(result, 0), CH_PLY_FIELDS[0]))
        return NULL;
    ChTable *table = ch_table_new("plies", "Stresses of plies", FALSE);
    g_autofree const char **names = g_new0(const char *, ch_model_count(model, CH_SECTIONS) + 1);
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++)
        names[i] = ch_model_item(model, CH_SECTIONS, i)->name;
    ch_extremes_add_titles(table, result);
    ch_table_add_words(table, "section", "Section", names);
    ch_table_add_column(table, "ply", "Ply", "", CH_COLUMN_INTEGER);
    for (int i = 0; i < FIGURES; i++)
        ch_table_add_column(table, KEYS[i], LABELS[i],
                            ch_units_symbol(ch_model_settings(model)->units, CH_DIMENSION_STRESS),
                            CH_COLUMN_NUMBER);
    for (int step = 0; step < (int)result->steps->len; step++)
        for (int section = 0; section < ch_model_count(model, CH_SECTIONS); section++)
            add_section(table, result, step, structure, section);
    return table;
}
