/* Component mode synthesis. Every method keeps the static shapes of the interfaces, and they differ
 * in which modes they add: Craig and Bampton, AIAA J. 6 (1968) 1313; Rubin, 13 (1975) 995; Benfield
 * and Hruda, 9 (1971) 1255. */
#include "algebra/block.h"
#include "algebra/triplets.h"
#include "analysis/approximation.h"
#include "analysis/findings.h"
#include "analysis/modal_result.h"
#include "analysis/partition.h"
#include "base/error.h"
#include "model/part.h"

#include <math.h>
#include <string.h>

enum {
    FIXED,
    FREE,
    LOADED
};

typedef struct {
    int modes, method, kept;
    json_t *components;
    GArray *chosen;
    gboolean compare;
    int mass;
    GStrv ignored_supports;
} Synthesis;

typedef struct {
    const ChDivision *division;
    int kept;
    GArray *chosen; /* int */
    ChComponent *component;
    double *matrices[2]; /* of its basis */
    int order;           /* of those */
    int first_mode;      /* among the coordinates */
    double highest;      /* the eigenvalue of the last mode that it keeps */
} Part;

/* The coordinates are those of the interfaces, and then the modes of each part. */
typedef struct {
    const ChProblem *problem;
    GArray *parts;
    GArray *interface; /* int: equations */
    int *coordinates;  /* of each equation, or −1 */
    int size;
} Assembly;

static void clear_part(gpointer data)
{
    Part *part = data;
    g_array_unref(part->chosen);
    g_clear_pointer(&part->component, ch_component_free);
    g_free(part->matrices[0]);
    g_free(part->matrices[1]);
}

static Part *part_at(const Assembly *assembly, guint index)
{
    return &g_array_index(assembly->parts, Part, index);
}

static int equation_of(const Part *part, int own)
{
    return g_array_index(part->division->equations, int, own);
}

static int coordinate_of(const Assembly *assembly, const Part *part, int shape)
{
    const GArray *boundary = part->component->boundary;
    return shape < (int)boundary->len
               ? assembly->coordinates[equation_of(part, g_array_index(boundary, int, shape))]
               : part->first_mode + shape - (int)boundary->len;
}

static void project(Part *part)
{
    const ChComponent *component = part->component;
    part->order = component->count;
    for (int k = 0; k < 2; k++) {
        g_free(part->matrices[k]);
        part->matrices[k] = ch_block_dup_congruence(k ? component->mass : component->stiffness,
                                                    component->basis, component->count);
    }
}

static gboolean condense_parts(Assembly *assembly, GError **error)
{
    int n = assembly->problem->equations->count;
    g_autofree int *users = g_new0(int, n + 1);
    for (guint p = 0; p < assembly->parts->len; p++)
        for (int i = 0; i < part_at(assembly, p)->division->stiffness->size; i++)
            users[equation_of(part_at(assembly, p), i)]++;
    int shared = 0;
    for (int i = 0; i < n; i++)
        shared += users[i] > 1;
    if (assembly->parts->len < 2 || shared > CH_MOST_MASTERS)
        return ch_fail(
            error, CH_ERROR_MODEL,
            shared
                ? "its interfaces have over 4000 freedoms; cut the model where it is narrow"
                : "it needs two components or more; give a number of modes to each of their sets");
    for (guint p = 0; p < assembly->parts->len; p++) {
        Part *part = part_at(assembly, p);
        g_autofree guint8 *is_bound = g_new(guint8, part->division->stiffness->size);
        for (int i = 0; i < part->division->stiffness->size; i++)
            is_bound[i] = users[equation_of(part, i)] > 1;
        part->component = ch_component_new(part->division->stiffness, part->division->mass,
                                           is_bound, &assembly->problem->options->progress, error);
        if (!part->component)
            return FALSE;
        project(part);
        for (guint b = 0; b < part->component->boundary->len; b++)
            users[equation_of(part, g_array_index(part->component->boundary, int, b))] = 2;
    }
    for (int i = 0; i < n; i++) {
        assembly->coordinates[i] = users[i] > 1 ? assembly->size++ : -1;
        g_array_append_vals(assembly->interface, &i, users[i] > 1);
    }
    return TRUE;
}

/* Adds the reduced matrices of all parts but one, with their coordinates moved on by `offset`. Both
 * lists get every place, so that they have one pattern. */
static void add_reduced(const Assembly *assembly, const Part *except, int offset,
                        ChTriplets *const *lists)
{
    for (guint p = 0; p < assembly->parts->len; p++) {
        const Part *part = part_at(assembly, p);
        for (int k = 0; part != except && k < part->order * part->order; k++) {
            int row = offset + coordinate_of(assembly, part, k % part->order);
            int column = offset + coordinate_of(assembly, part, k / part->order);
            for (int m = 0; m < 2 && row >= column; m++)
                g_array_append_vals(lists[m], &(ChTriplet){row, column, part->matrices[m][k]}, 1);
        }
    }
}

/* Those of the part whole, with all the others condensed onto the interfaces. */
static ChEigenpairs *dup_loaded_modes(const Assembly *assembly, const Part *part, int count,
                                      GError **error)
{
    const ChSparse *const own[] = {part->division->stiffness, part->division->mass};
    gsize n = (gsize)own[0]->size;
    int inner = (int)(n - part->component->boundary->len);
    g_autofree int *places = g_new0(int, n);
    for (int i = 0, next = 0; i < (int)n; i++)
        places[i] = part->component->is_bound[i]
                        ? inner + assembly->coordinates[equation_of(part, i)]
                        : next++;
    g_autoptr(ChTriplets) k = ch_triplets_new();
    g_autoptr(ChTriplets) m = ch_triplets_new();
    ChTriplets *const lists[] = {k, m};
    add_reduced(assembly, part, inner, lists);
    for (int which = 0; which < 2; which++)
        for (gsize column = 0; column < n; column++)
            for (gint64 p = own[which]->starts[column]; p < own[which]->starts[column + 1]; p++) {
                int row = places[own[which]->rows[p]];
                g_array_append_vals(lists[which],
                                    &(ChTriplet){MAX(row, places[column]), MIN(row, places[column]),
                                                 own[which]->values[p]},
                                    1);
            }
    int size = inner + (int)assembly->interface->len;
    g_autoptr(ChSparse) stiffness = ch_triplets_dup_symmetric(k, size);
    g_autoptr(ChSparse) mass = ch_triplets_dup_symmetric(m, size);
    ChEigenpairs *modes =
        ch_approximation_dup_free_modes(assembly->problem, stiffness, mass, count, error);
    if (!modes)
        return NULL;
    g_autofree double *whole = modes->vectors;
    modes->vectors = g_new(double, n * modes->count + 1);
    modes->size = (int)n;
    for (gsize i = 0; i < n * modes->count; i++)
        modes->vectors[i] = whole[i / n * size + places[i % n]];
    return modes;
}

static gboolean keep_modes(Assembly *assembly, Part *part, GError **error)
{
    const ChProblem *problem = assembly->problem;
    int method = ((const Synthesis *)problem->analysis->data)->method;
    int count = part->chosen->len ? 0 : part->kept;
    for (guint i = 0; i < part->chosen->len; i++)
        count = MAX(count, g_array_index(part->chosen, int, i));
    g_autoptr(ChEigenpairs) modes =
        method == FIXED
            ? ch_component_dup_modes(part->component, count, &problem->options->progress, error)
        : method == FREE ? ch_approximation_dup_free_modes(problem, part->division->stiffness,
                                                           part->division->mass, count, error)
                         : dup_loaded_modes(assembly, part, count, error);
    if (!modes)
        return FALSE;
    for (int mode = 0, elastic = 0;
         mode < modes->count && elastic<count; elastic += modes->values[mode++]> 0)
        part->highest = modes->values[mode];
    g_autofree double *kept = ch_approximation_dup_kept(modes, &count, part->chosen);
    if (!ch_component_keep_modes(part->component, kept, count, error))
        return FALSE;
    part->first_mode = assembly->size;
    assembly->size += part->component->count - (int)part->component->boundary->len;
    return TRUE;
}

static double *dup_expanded(const Assembly *assembly, const ChEigenpairs *reduced)
{
    gsize n = (gsize)assembly->problem->equations->count;
    double *expanded = g_new0(double, n * reduced->count + 1);
    for (guint p = 0; p < assembly->parts->len; p++) {
        const Part *part = part_at(assembly, p);
        gsize own = part->division->equations->len;
        gsize order = (gsize)part->order;
        g_autofree double *weights = g_new(double, order * reduced->count + 1);
        for (gsize k = 0; k < order * reduced->count; k++)
            weights[k] = reduced->vectors[k / order * reduced->size +
                                          coordinate_of(assembly, part, (int)(k % order))];
        g_autofree double *shapes = ch_block_dup_combined((int)own, part->component->basis,
                                                          part->order, weights, reduced->count);
        for (gsize k = 0; k < own * reduced->count; k++)
            expanded[k / own * n + equation_of(part, (int)(k % own))] = shapes[k];
    }
    return expanded;
}

static ChTable *tabulate_parts(const Assembly *assembly)
{
    g_autofree const char **names = g_new0(const char *, assembly->parts->len + 1);
    for (guint p = 0; p < assembly->parts->len; p++)
        names[p] = part_at(assembly, p)->division->name;
    ChTable *table = ch_table_new("components", "Components", FALSE);
    ch_table_add_words(table, "component", "Component", names);
    ch_table_add_column(table, "equations", "Equations", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "interface", "On interfaces", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "shapes", "Inner shapes", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "highest_hz", "Highest mode", "Hz", CH_COLUMN_NUMBER);
    for (guint p = 0; p < assembly->parts->len; p++) {
        const Part *part = part_at(assembly, p);
        double boundary = part->component->boundary->len;
        ch_table_add_row(
            table, (double[]){p, part->division->equations->len, boundary, part->order - boundary,
                              part->highest > 0 ? ch_frequency_of(part->highest) : NAN});
    }
    return table;
}

static ChResult *synthesise(Assembly *assembly, GError **error)
{
    for (guint p = 0; p < assembly->parts->len; p++)
        if (!keep_modes(assembly, part_at(assembly, p), error))
            return NULL;
    for (guint p = 0; p < assembly->parts->len; p++)
        project(part_at(assembly, p));
    g_autoptr(ChTriplets) k = ch_triplets_new();
    g_autoptr(ChTriplets) m = ch_triplets_new();
    add_reduced(assembly, NULL, 0, (ChTriplets *const[]){k, m});
    g_autoptr(ChSparse) stiffness = ch_triplets_dup_symmetric(k, assembly->size);
    g_autoptr(ChSparse) mass = ch_triplets_dup_symmetric(m, assembly->size);
    g_autoptr(ChEigenpairs) reduced =
        ch_approximation_solve(assembly->problem, stiffness, mass, error);
    ChResult *result = reduced ? ch_approximation_new_result(assembly->problem, reduced,
                                                             dup_expanded(assembly, reduced),
                                                             assembly->size, error)
                               : NULL;
    if (!result)
        return NULL;
    g_ptr_array_add(result->tables, tabulate_parts(assembly));
    ch_approximation_add_masters(result, assembly->problem, assembly->interface);
    ch_result_add_matrix(result, "K", assembly->size, assembly->size,
                         ch_sparse_dup_dense(stiffness));
    ch_result_add_matrix(result, "M", assembly->size, assembly->size, ch_sparse_dup_dense(mass));
    return result;
}

static GPtrArray *dup_divisions(const ChProblem *problem)
{
    const ChModel *model = problem->structure->model;
    const json_t *counts = ((const Synthesis *)problem->analysis->data)->components;
    ChCategory category = json_object_size(counts) ? CH_SETS : CH_PARTS;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GPtrArray) elements = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < ch_model_count(model, category); i++) {
        const ChItem *item = ch_model_item(model, category, i);
        if (category == CH_SETS && !json_object_get(counts, item->name))
            continue;
        g_autoptr(ChMembers) members =
            category == CH_SETS ? ch_item_dup_members(model, item) : ch_members_new();
        for (int element = 0; category == CH_PARTS && element < model->mesh->element_count;
             element++)
            g_array_append_vals(members->elements, &element,
                                model->mesh->elements[element].part == i);
        g_ptr_array_add(names, item->name);
        g_ptr_array_add(elements, g_array_ref(members->elements));
    }
    return ch_partition_new(problem, names, elements);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Synthesis *own = analysis->data;
    g_autoptr(ChProblem) problem = ch_problem_new(analysis, structure, options, messages, error);
    if (!problem)
        return NULL;
    g_autoptr(GPtrArray) divisions = dup_divisions(problem);
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(Part));
    g_array_set_clear_func(parts, clear_part);
    for (guint d = 0; d < divisions->len; d++) {
        const ChDivision *division = divisions->pdata[d];
        const json_t *count = json_object_get(own->components, division->name);
        if (!division->stiffness)
            continue;
        Part part = {division, count ? (int)json_number_value(count) : own->kept, ch_indices_new()};
        for (guint first = 0; first < own->chosen->len; first += 2)
            g_array_append_vals(part.chosen,
                                &(int){(int)g_array_index(own->chosen, double, first + 1)},
                                g_array_index(own->chosen, double, first) == parts->len + 1);
        g_array_append_val(parts, part);
    }
    g_autoptr(GArray) interface = ch_indices_new();
    g_autofree int *coordinates = g_new(int, problem->equations->count + 1);
    Assembly assembly = {problem, parts, interface, coordinates};
    return condense_parts(&assembly, error) ? synthesise(&assembly, error) : NULL;
}

enum {
    MOST_KEPT = 1000
};

static const char *find_conflict(gconstpointer data)
{
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (((const Synthesis *)data)->components, name, value) {
        double count = json_number_value(value);
        if (count != floor(count) || count < 0 || count > MOST_KEPT)
            return "A component keeps a whole number of modes, from 0 to 1000";
    }
    return NULL;
}

static const ChChoice METHODS[] = {{"fixed", "Fixed (Craig–Bampton)"},
                                   {"free", "Free, with residuals"},
                                   {"loaded", "Loaded"},
                                   {NULL, NULL}};
static const ChField COLUMNS[] = {
    {.key = "component",
     .label = "Component",
     .type = CH_FIELD_INTEGER,
     .range = CH_RANGE_POSITIVE},
    {.key = "mode",
     .label = "Mode",
     .type = CH_FIELD_INTEGER,
     .range = CH_RANGE_CLOSED,
     .low = 1,
     .high = MOST_KEPT},
    {0},
};

static const ChField FIELDS[] = {
    {CH_REDUCED_MODES_FIELD(Synthesis)},
    {CH_FIELD(Synthesis, method, CHOICE, "Interfaces"), .choices = METHODS,
     .help = "How they are held while a component’s modes are found. Loaded ones carry the "
             "stiffness and mass of the other components."},
    {CH_FIELD(Synthesis, kept, INTEGER, "Modes of each"), .initial = "10", .range = CH_RANGE_CLOSED,
     .high = MOST_KEPT,
     .help = "For a component with no number of its own. Rigid modes come on top."},
    {CH_FIELD(Synthesis, components, WEIGHTS, "Components and their modes"), .target = CH_SETS,
     .help = "Each set with a number is a component that keeps so many modes. With none, each part "
             "is a component."},
    {CH_COMPARE_FIELD(Synthesis)},
    {CH_MASS_FIELD(Synthesis)},
    {CH_FIELD(Synthesis, chosen, ROWS, "Chosen modes"), .columns = COLUMNS, .advanced = TRUE,
     .help = "A component, by its row in the table of the result, keeps only these. Rigid modes "
             "are not counted."},
    {CH_IGNORED_FIELD(Synthesis), .advanced = TRUE},
    {0},
};

const ChAnalysisKind CH_SYNTHESIS = {
    {CH_ANALYSES, "synthesis", "Mode synthesis",
     "The modes of the model, put together from a few modes of each component.", sizeof(Synthesis),
     FIELDS, find_conflict, "Reduction"},
    run,
};
