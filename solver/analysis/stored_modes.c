#include "analysis/stored_modes.h"

#include "analysis/findings.h"
#include "analysis/projection.h"

/* Models share the items that an edit did not touch. */
static gboolean have_same_items(const ChModel *a, const ChModel *b, ChCategory category,
                                gboolean only_prescribed)
{
    for (int pass = 0; pass < 2; pass++) {
        const ChModel *own = pass ? a : b;
        for (int i = 0; i < ch_model_count(own, category); i++) {
            const ChItem *item = ch_model_item(own, category, i);
            if (ch_model_find(pass ? b : a, category, item->name) != item &&
                !(only_prescribed && !ch_load_kind(item)->prescribe))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean have_same_value(const ChItem *a, const ChItem *b, const char *key)
{
    const ChField *fields[] = {ch_kind_find_field(a->kind, key), ch_kind_find_field(b->kind, key)};
    g_autoptr(json_t) one = fields[0] ? ch_field_dup_value(fields[0], a->data) : NULL;
    g_autoptr(json_t) other = fields[1] ? ch_field_dup_value(fields[1], b->data) : NULL;
    return json_equal(one, other);
}

static gboolean is_same_problem(const ChProblem *problem, const ChModel *model,
                                const ChItem *analysis)
{
    const ChModel *own = problem->structure->model;
    gboolean preloaded = ch_item_get_text(problem->analysis, "preload") != NULL;
    gboolean same = analysis && own->mesh == model->mesh &&
                    have_same_items(own, model, CH_LOADS, !preloaded) &&
                    (!preloaded || have_same_items(own, model, CH_CASES, FALSE));
    for (ChCategory category = CH_SETS; same && category <= CH_SUPPORTS; category++)
        same = have_same_items(own, model, category, FALSE);
    return same && have_same_value(problem->analysis, analysis, "mass") &&
           have_same_value(problem->analysis, analysis, "preload") &&
           have_same_value(problem->analysis, analysis, "ignored_supports");
}

static ChEigenpairs *dup_gathered(const ChProblem *problem, const ChResult *result, int count)
{
    const GPtrArray *shapes = result->basis->len ? result->basis : result->steps;
    gsize n = (gsize)problem->equations->count;
    g_autofree double *vectors = g_new0(double, n *count + 1);
    for (int i = 0; i < count; i++) {
        const ChResultField *field =
            i < (int)shapes->len ? ch_step_get_field(shapes->pdata[i], CH_DISPLACEMENT) : NULL;
        if (!field || (field->components < 6 && problem->equations->has_rotations))
            return NULL;
        ch_project_gather(problem->equations, field, vectors + i * n);
    }
    return ch_eigenpairs_new_take(problem->matrices->stiffness, problem->matrices->mass,
                                  g_steal_pointer(&vectors), count, 0);
}

static ChEigenpairs *dup_pairs(const ChProblem *problem, const ChResult *result, int count)
{
    g_autoptr(ChEigenpairs) pairs = dup_gathered(problem, result, count);
    /* A file may come from a release with other elements, so the modes must also fit the matrices.
     */
    const json_t *frequencies = json_object_get(result->summary, "frequencies_hz");
    gboolean fit = pairs && pairs->count == count;
    for (int i = 0; fit && i < count; i++) {
        double omega = 2 * G_PI * json_number_value(json_array_get(frequencies, (size_t)i));
        fit = fabs(pairs->values[i] - omega * fabs(omega)) <=
              1e-8 * omega * omega + 8 * pairs->uncertainties[i];
    }
    return fit ? g_steal_pointer(&pairs) : NULL;
}

ChEigenpairs *ch_stored_modes_dup(const ChProblem *problem, int count)
{
    const ChResults *sources[] = {problem->options->present, problem->options->earlier};
    for (int s = 0; s < 2; s++) {
        for (guint i = 0; sources[s] && i < sources[s]->results->len; i++) {
            const ChResult *result = sources[s]->results->pdata[i];
            gboolean suits =
                json_integer_value(json_object_get(result->summary, "lowest_modes")) >= count &&
                is_same_problem(problem, sources[s]->model,
                                ch_model_find(sources[s]->model, CH_ANALYSES, result->name));
            ChEigenpairs *pairs = suits ? dup_pairs(problem, result, count) : NULL;
            if (!pairs)
                continue;
            ch_findings_add(problem->messages, CH_NOTE, problem->analysis,
                            "reuses the stored modes of “%s”", result->name);
            return pairs;
        }
    }
    return NULL;
}

static gboolean have_same_nodes(const ChMesh *a, const ChMesh *b)
{
    return a->node_count == b->node_count &&
           memcmp(a->node_ids, b->node_ids, a->node_count * sizeof(int)) == 0;
}

ChEigenpairs *ch_stored_modes_dup_start(const ChProblem *problem, int count)
{
    const ChResults *earlier = problem->options->earlier;
    const ChResult *best = NULL;
    int most = 0;
    for (guint i = 0; earlier && i < earlier->results->len &&
                      have_same_nodes(earlier->model->mesh, problem->structure->mesh);
         i++) {
        const ChResult *result = earlier->results->pdata[i];
        int known = (int)json_integer_value(json_object_get(result->summary, "lowest_modes"));
        if (known > 0 && (!best || g_str_equal(result->name, problem->analysis->name))) {
            best = result;
            most = MIN(known, count);
        }
    }
    ChEigenpairs *pairs = best ? dup_gathered(problem, best, most) : NULL;
    if (pairs)
        ch_findings_add(problem->messages, CH_NOTE, problem->analysis,
                        "starts from the earlier modes of “%s”", best->name);
    return pairs;
}
