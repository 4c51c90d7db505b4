/* Turns subcases into load cases and analyses. */
#include "base/json.h"
#include "formats/nastran/reader.h"
#include "model/set.h"

#include <math.h>

typedef struct {
    ChNasReader *reader;
    ChNasSubcase *all;
    int count;
    json_t *supports; /* under each SPC or MPC set, an object with the names of its supports */
} Plan;

static char *dup_name(const ChNasSubcase *subcase)
{
    return subcase->label ? g_strdup(subcase->label) : g_strdup_printf("Subcase %d", subcase->id);
}

static char *dup_key(const ChNasSubcase *subcase, ChNasChoice choice)
{
    return g_strdup_printf("%d %d", choice, subcase->chosen[choice]);
}

static json_t *list_ignored(const Plan *plan, const ChNasSubcase *subcase)
{
    g_autofree char *spc = dup_key(subcase, CH_NAS_SPC);
    g_autofree char *mpc = dup_key(subcase, CH_NAS_MPC);
    json_t *ignored = json_array();
    const char *key = NULL;
    json_t *names = NULL;
    json_object_foreach (plan->supports, key, names)
        for (void *at = json_object_iter(names);
             at && !g_str_equal(key, spc) && !g_str_equal(key, mpc);
             at = json_object_iter_next(names, at))
            json_array_append_new(ignored, json_string(json_object_iter_key(at)));
    return ignored;
}

static void add_supports(Plan *plan, const ChNasSubcase *subcase, const ChBulkCard *from)
{
    for (ChNasChoice choice = CH_NAS_SPC; choice <= CH_NAS_MPC; choice++) {
        g_autofree char *key = dup_key(subcase, choice);
        if (json_object_get(plan->supports, key))
            continue;
        json_object_set_new(plan->supports, key, json_object());
        ch_nas_add_supports(plan->reader, choice == CH_NAS_SPC ? CH_NAS_SPCS : CH_NAS_MPCS,
                            subcase->chosen[choice], json_object_get(plan->supports, key), from);
    }
}

static gboolean is_static(const Plan *plan, const ChNasSubcase *subcase)
{
    if (plan->reader->solution == 101 || !subcase->chosen[CH_NAS_METHOD])
        return TRUE;
    for (int i = 0; i < plan->count; i++)
        if (plan->all[i].chosen[CH_NAS_STATSUB] == subcase->id ||
            plan->all[i].chosen[CH_NAS_PRELOAD] == subcase->id)
            return TRUE;
    return plan->reader->solution == 105 && subcase == plan->all && plan->count > 1;
}

static gboolean hold_alike(const ChNasSubcase *a, const ChNasSubcase *b)
{
    return a->chosen[CH_NAS_SPC] == b->chosen[CH_NAS_SPC] &&
           a->chosen[CH_NAS_MPC] == b->chosen[CH_NAS_MPC];
}

/* The factors of a SUBCOM are for the last subcases before it. */
static void add_combined(const Plan *plan, ChNasSubcase *subcase, json_t *factors,
                         const ChBulkCard *from)
{
    int left = subcase->factors ? (int)subcase->factors->len : 0;
    gboolean first = TRUE;
    for (int i = (int)(subcase - plan->all); i-- > 0 && left > 0;) {
        const ChNasSubcase *other = &plan->all[i];
        double factor = other->combines ? 0 : g_array_index(subcase->factors, double, --left);
        if (factor == 0 || !other->load_case)
            continue;
        if (!first && !hold_alike(subcase, other))
            ch_bulk_fail(from, "the subcases that it adds up must have the same SPC and MPC");
        subcase->chosen[CH_NAS_SPC] = other->chosen[CH_NAS_SPC];
        subcase->chosen[CH_NAS_MPC] = other->chosen[CH_NAS_MPC];
        json_object_set_new(factors, other->load_case, json_real(factor));
        first = FALSE;
    }
    if (left > 0 || first)
        ch_bulk_fail(from, "it needs a SUBSEQ with a factor for each subcase before it");
}

static void add_load_case(const Plan *plan, ChNasSubcase *subcase, const ChBulkCard *from)
{
    ChNasReader *reader = plan->reader;
    ChImport *import = reader->import;
    g_autofree char *name = dup_name(subcase);
    json_t *factors = json_object();
    if (subcase->combines) {
        add_combined(plan, subcase, factors, from);
    } else {
        if (subcase->chosen[CH_NAS_LOAD])
            json_object_set_new(factors,
                                ch_nas_load_case(reader, subcase->chosen[CH_NAS_LOAD], from),
                                json_real(1));
        g_autofree char *rest = g_strconcat(name, ", imposed", NULL);
        const char *imposed = ch_import_case(import, rest);
        ch_import_enter(import, imposed, NULL, 0);
        ch_nas_displace(reader, subcase->chosen[CH_NAS_SPC], subcase->chosen[CH_NAS_LOAD], from);
        if (subcase->chosen[CH_NAS_HEAT])
            ch_nas_heat(reader, subcase, from);
        if (ch_import_keep_case(import, imposed))
            json_object_set_new(factors, imposed, json_real(1));
    }
    reader->in->place = subcase->place;
    if (json_object_size(factors) == 0)
        ch_bulk_fail(from, reader->solution == 101 ? "it has no load"
                                                   : "it has neither a load nor a METHOD");
    subcase->load_case = ch_import_item(import, CH_CASES, "combination", name,
                                        json_pack("{so}", "factors", factors));
}

/* One analysis serves all that are held alike. */
static void add_statics(const Plan *plan, const ChNasSubcase *subcase)
{
    g_autoptr(json_t) cases = json_array();
    for (const ChNasSubcase *other = plan->all; other < plan->all + plan->count; other++) {
        if (!other->load_case || !hold_alike(subcase, other))
            continue;
        if (other < subcase)
            return;
        json_array_append_new(cases, json_string(other->load_case));
    }
    ch_import_item(
        plan->reader->import, CH_ANALYSES, "static", "Statics",
        json_pack("{sOso}", "cases", cases, "ignored_supports", list_ignored(plan, subcase)));
}

static const char *find_static(const Plan *plan, const ChNasSubcase *subcase, int id,
                               const ChBulkCard *from)
{
    for (int i = 0; i < plan->count; i++) {
        if (!plan->all[i].load_case || (id && plan->all[i].id != id))
            continue;
        if (!hold_alike(subcase, &plan->all[i]))
            ch_bulk_fail(from, "it must have the SPC and MPC of subcase %d, which loads it",
                         plan->all[i].id);
        return plan->all[i].load_case;
    }
    ch_bulk_fail(from, "there is no static subcase to load it");
    return "";
}

static void add_eigenproblem(const Plan *plan, const ChNasSubcase *subcase, const ChBulkCard *from)
{
    ChNasReader *reader = plan->reader;
    gboolean buckles = reader->solution == 105;
    const ChBulkCard *card = ch_nas_find(reader, CH_NAS_METHODS, subcase->chosen[CH_NAS_METHOD],
                                         buckles ? "EIGRL EIGB" : "EIGRL EIGR", from);
    if (!card)
        return;
    int first = ch_bulk_is(card, "EIGRL") ? 1 : 2;
    double low = ch_bulk_real(card, first, 0);
    double high = ch_bulk_real(card, first + 1, 0);
    int modes = ch_bulk_int(card, first == 1 ? 3 : 5,
                            first == 2 && buckles ? 3 * ch_bulk_int(card, 4, 1) : 0);
    json_t *values = json_pack("{so}", "ignored_supports", list_ignored(plan, subcase));
    int preload =
        subcase
            ->chosen[buckles || subcase->chosen[CH_NAS_PRELOAD] ? CH_NAS_PRELOAD : CH_NAS_STATSUB];
    if (preload)
        json_object_set_new(values, "preload",
                            json_string(find_static(plan, subcase, preload, from)));
    if (buckles && (low != 0 || high != 0))
        ch_import_remark(reader->import, CH_WARNING,
                         "the lowest positive buckling factors are found, whatever the range of %s",
                         card->name);
    json_object_update_new(
        values,
        buckles
            ? json_pack("{siss}", "modes",
                        modes > 0  ? modes
                        : high > 0 ? 10
                                   : 1,
                        "case", find_static(plan, subcase, subcase->chosen[CH_NAS_STATSUB], from))
            : json_pack("{sososo"
                        "ss}",
                        "modes", modes > 0 || high <= 0 ? json_integer(MAX(modes, 1)) : json_null(),
                        "min_frequency", ch_json_number(low > 0 ? low : NAN), "max_frequency",
                        ch_json_number(high > 0 ? high : NAN), "mass",
                        reader->coupled_mass ? "consistent" : "lumped"));
    reader->in->place = card->place;
    ch_import_item(reader->import, CH_ANALYSES, buckles ? "buckling" : "modal",
                   subcase->label ? subcase->label
                   : buckles      ? "Buckling"
                                  : "Modes",
                   values);
}

/* Without case control every set of supports acts, and every set of loads is a case. */
static void add_all_sets(ChNasReader *reader)
{
    g_autoptr(json_t) names = json_object();
    for (ChNasGroup group = CH_NAS_SPCS; group <= CH_NAS_LOADS; group++) {
        g_autoptr(GArray) ids = ch_indices_new();
        ch_nas_add_range(reader, ids, 1, G_MAXINT, group);
        ch_indices_make_unique(ids);
        for (guint i = 0; i < ids->len && !reader->in->error; i++) {
            const ChBulkCard *card =
                ch_nas_find(reader, group, g_array_index(ids, int, i), NULL, NULL);
            if (group == CH_NAS_LOADS)
                ch_nas_load_case(reader, g_array_index(ids, int, i), card);
            else if (!ch_bulk_is(card, "SPCADD MPCADD"))
                ch_nas_add_supports(reader, group, g_array_index(ids, int, i), names, card);
        }
    }
}

void ch_nas_add_analyses(ChNasReader *reader)
{
    g_autoptr(json_t) supports = json_object();
    int first = reader->subcases->len > 1;
    Plan plan = {reader, &g_array_index(reader->subcases, ChNasSubcase, first),
                 (int)reader->subcases->len - first, supports};
    for (int k = 0; k < 2; k++)
        if (reader->matrices[k] && !reader->matrix_found[k])
            ch_lines_fail(reader->in, "there is no DMIG “%.40s”", reader->matrices[k]);
    if (!reader->solution)
        add_all_sets(reader);
    for (int pass = 0; reader->solution && pass < 2; pass++)
        for (ChNasSubcase *subcase = plan.all;
             subcase < plan.all + plan.count && !reader->in->error; subcase++) {
            g_autofree char *id = g_strdup_printf("%d", subcase->id);
            const ChBulkCard from = {"SUBCASE", reader->in, subcase->place, 1,
                                     (const char *[]){id}};
            reader->in->place = subcase->place;
            if (pass == 0 && is_static(&plan, subcase))
                add_load_case(&plan, subcase, &from);
            if (pass == 0)
                add_supports(&plan, subcase, &from);
            else if (subcase->load_case)
                add_statics(&plan, subcase);
            else
                add_eigenproblem(&plan, subcase, &from);
        }
}
