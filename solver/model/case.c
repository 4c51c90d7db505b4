#include "model/case.h"

typedef struct {
    GStrv loads;
    json_t *factors;
    gboolean deflects, nonlinear;
} Case;

static const ChField CASE_FIELDS[] = {
    {CH_FIELD(Case, loads, REFERENCES, "Loads"), .target = CH_LOADS,
     .help = "Those that act together."},
    {CH_FIELD(Case, nonlinear, BOOLEAN, "Nonlinear as a preload"),
     .help = "Modes and the rest are then those of the shape that it gives, with large "
             "displacements and yielding."},
    {CH_FIELD(Case, deflects, BOOLEAN, "Deflects as a preload"), .advanced = TRUE,
     .help = "Solids then take the stiffness of the shape that it gives them, as in CalculiX, "
             "besides that of its stress."},
    {0},
};

static const ChField COMBINATION_FIELDS[] = {
    {CH_FIELD(Case, factors, WEIGHTS, "Factors"), .target = CH_CASES,
     .help = "What multiplies each earlier case. Blank for one that has no part."},
    {0},
};

static const ChKind CASE = {CH_CASES,     "loads",    "Load case", "Loads that act together.",
                            sizeof(Case), CASE_FIELDS};
static const ChKind COMBINATION = {CH_CASES,      "combination",
                                   "Combination", "A sum of cases, each times a factor.",
                                   sizeof(Case),  COMBINATION_FIELDS};

const ChKind *const CH_CASE_KINDS[] = {&CASE, &COMBINATION, NULL};

/* A case refers only to earlier ones, so one pass from the last reaches all. */
double *ch_case_dup_factors(const ChModel *model, const char *name)
{
    double *of_loads = g_new0(double, ch_model_count(model, CH_LOADS) + 1);
    g_autofree double *of_cases = g_new0(double, ch_model_count(model, CH_CASES) + 1);
    int last = ch_model_index_of(model, ch_model_find(model, CH_CASES, name));
    for (int i = 0; !name && i < ch_model_count(model, CH_LOADS); i++)
        of_loads[i] = 1;
    for (int i = last; i >= 0; i--) {
        const Case *entry = ch_model_item(model, CH_CASES, i)->data;
        double own = i == last ? 1 : of_cases[i];
        const char *other = NULL;
        json_t *factor = NULL;
        json_object_foreach (entry->factors, other, factor)
            of_cases[ch_model_index_of(model, ch_model_find(model, CH_CASES, other))] +=
                own * json_number_value(factor);
        for (char **load = entry->loads; load && *load; load++)
            of_loads[ch_model_index_of(model, ch_model_find(model, CH_LOADS, *load))] += own;
    }
    return of_loads;
}
