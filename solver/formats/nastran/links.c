/* Rigid elements, and the sets of SPC and MPC. */
#include "formats/nastran/reader.h"

#include <math.h>
#include <string.h>

static void follow(ChNasReader *reader, int node, guint freedoms, int leader)
{
    ChVec3 axes[3];
    ch_nas_node_axes(reader, node, axes);
    ch_import_follow(reader->import, node, freedoms, axes, leader);
}

static void read_rbe2(ChNasReader *reader, const ChBulkCard *card)
{
    g_autoptr(GArray) nodes = ch_nas_dup_list(reader, card, 3, CH_NAS_GRIDS);
    guint freedoms = ch_bulk_freedoms(card, 2);
    g_autofree char *name = g_strdup_printf("RBE2 %d", ch_bulk_id(card, 0));
    if (freedoms == 077 && nodes->len > 0)
        ch_import_rigid_body(reader->import, name, ch_bulk_id(card, 1),
                             &g_array_index(nodes, int, 0), (int)nodes->len);
    for (guint i = 0; freedoms != 077 && i < nodes->len; i++)
        follow(reader, g_array_index(nodes, int, i), freedoms, ch_bulk_id(card, 1));
}

static void read_rbar(ChNasReader *reader, const ChBulkCard *card)
{
    int leader = ch_bulk_freedoms(card, 4) == 077;
    if (ch_bulk_freedoms(card, 4 - leader) ||
        (ch_bulk_has(card, 3 + leader) && ch_bulk_freedoms(card, 3 + leader) != 077))
        ch_bulk_fail(card, "all six independent freedoms must be at one end");
    guint freedoms = ch_bulk_freedoms(card, 6 - leader);
    follow(reader, ch_bulk_id(card, 2 - leader), freedoms ? freedoms : 077,
           ch_bulk_id(card, 1 + leader));
}

static void read_rrod(ChNasReader *reader, const ChBulkCard *card)
{
    const int nodes[] = {ch_bulk_id(card, 1), ch_bulk_id(card, 2)};
    ChVec3 along = ch_vec3_unit(ch_vec3_subtract(ch_import_point(reader->import, nodes[1]),
                                                 ch_import_point(reader->import, nodes[0])));
    ch_import_equation(reader->import,
                       (const ChImportTerm[]){{nodes[0], FALSE, along},
                                              {nodes[1], FALSE, ch_vec3_scale(along, -1)}},
                       2, NULL);
}

/* UM only chooses which freedoms are eliminated. A rotation weighs as the motion that it gives at
 * the mean distance. */
static void read_rbe3(ChNasReader *reader, const ChBulkCard *card)
{
    int hub = ch_bulk_id(card, 2);
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(ChImportTerm));
    ChVec3 axes[3];
    double weight = 0;
    double reach[2] = {0};
    guint freedoms = 0;
    for (int field = 4; field < card->count && ch_words_find("UM ALPHA", card->fields[field]) < 0;
         field++) {
        if (ch_bulk_has(card, field) && !ch_bulk_has_integer(card, field)) {
            weight = ch_bulk_real(card, field, 0);
            freedoms = ch_bulk_freedoms(card, ++field);
        } else if (ch_bulk_has(card, field)) {
            int node = ch_bulk_id(card, field);
            ch_nas_node_axes(reader, node, axes);
            reach[0] += ch_vec3_distance(ch_import_point(reader->import, node),
                                         ch_import_point(reader->import, hub));
            reach[1]++;
            for (int f = 0; f < 6; f++)
                g_array_append_vals(terms,
                                    (ChImportTerm[]){ch_import_term(node, axes, f, sqrt(weight))},
                                    freedoms >> f & 1);
        }
    }
    if (terms->len == 0) {
        ch_bulk_fail(card, "it needs a weight with a decimal point, freedoms and nodes");
        return;
    }
    for (ChImportTerm *term = &g_array_index(terms, ChImportTerm, 0);
         term < &g_array_index(terms, ChImportTerm, terms->len); term++)
        term->vector =
            ch_vec3_scale(term->vector, term->turning && reach[0] > 0 ? reach[0] / reach[1] : 1);
    ch_nas_node_axes(reader, hub, axes);
    ch_import_fit(reader->import, hub, ch_bulk_freedoms(card, 3), axes,
                  &g_array_index(terms, ChImportTerm, 0), (int)terms->len);
}

/* The cards of a set, with those of the sets that an SPCADD or MPCADD names. */
static GPtrArray *dup_cards(ChNasReader *reader, ChNasGroup group, int id, const ChBulkCard *from)
{
    GPtrArray *all = g_ptr_array_new();
    const GPtrArray *cards = id ? ch_nas_find_all(reader, group, id, from) : NULL;
    for (guint i = 0; cards && i < cards->len; i++) {
        const ChBulkCard *card = cards->pdata[i];
        if (!ch_bulk_is(card, "SPCADD MPCADD")) {
            g_ptr_array_add(all, (gpointer)card);
            continue;
        }
        for (int field = 1; field < card->count; field++) {
            const GPtrArray *more =
                ch_bulk_has(card, field)
                    ? ch_nas_find_all(reader, group, ch_bulk_id(card, field), card)
                    : NULL;
            for (guint k = 0; more && k < more->len; k++)
                if (ch_bulk_is(more->pdata[k], "SPCADD MPCADD"))
                    ch_bulk_fail(card, "it cannot name another %s", card->name);
                else
                    g_ptr_array_add(all, more->pdata[k]);
        }
    }
    return all;
}

static void hold(ChNasReader *reader, int node, guint freedoms, const char *scope, json_t *names)
{
    ChVec3 axes[3];
    ChAxes frame = ch_nas_node_axes(reader, node, axes);
    json_object_set_new(
        names, ch_import_hold(reader->import, node, freedoms ? freedoms : 1, &frame, scope),
        json_true());
}

static const char *add_mpc(ChNasReader *reader, const ChBulkCard *card, const char *scope)
{
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(ChImportTerm));
    for (int field = 1; field < card->count; field += field % 8 == 1 ? 3 : 5) {
        ChImportTerm term = ch_nas_term(reader, card, field, ch_bulk_real(card, field + 2, 0));
        g_array_append_vals(terms, &term, term.node != 0);
    }
    return ch_import_equation(reader->import, (const ChImportTerm *)(gconstpointer)terms->data,
                              (int)terms->len, scope);
}

void ch_nas_add_supports(ChNasReader *reader, ChNasGroup group, int id, json_t *names,
                         const ChBulkCard *from)
{
    g_autoptr(GPtrArray) cards = dup_cards(reader, group, id, from);
    g_autofree char *scope = g_strdup_printf("%d", id);
    for (guint i = 0; i < cards->len; i++) {
        const ChBulkCard *card = cards->pdata[i];
        reader->in->place = card->place;
        g_autoptr(GArray) nodes =
            ch_bulk_is(card, "SPC1") ? ch_nas_dup_list(reader, card, 2, CH_NAS_GRIDS) : NULL;
        for (guint n = 0; nodes && n < nodes->len; n++)
            hold(reader, g_array_index(nodes, int, n), ch_bulk_freedoms(card, 1), scope, names);
        for (int field = 1; ch_bulk_is(card, "SPC") && ch_bulk_has(card, field); field += 3)
            hold(reader, ch_bulk_id(card, field), ch_bulk_freedoms(card, field + 1), scope, names);
        if (group == CH_NAS_MPCS)
            json_object_set_new(names, add_mpc(reader, card, scope), json_true());
    }
}

/* `given` has the freedoms of each node that have their values already. */
static void displace(ChNasReader *reader, const GPtrArray *cards, const char *name,
                     GHashTable *given)
{
    for (guint i = 0; cards && i < cards->len; i++) {
        const ChBulkCard *card = cards->pdata[i];
        reader->in->place = card->place;
        for (int field = 1; ch_bulk_is(card, name) && ch_bulk_has(card, field); field += 3) {
            int node = ch_bulk_id(card, field);
            guint known = GPOINTER_TO_UINT(g_hash_table_lookup(given, GINT_TO_POINTER(node)));
            guint freedoms = MAX(ch_bulk_freedoms(card, field + 1), 1) & ~known;
            ChVec3 axes[3];
            ChAxes frame = ch_nas_node_axes(reader, node, axes);
            for (int f = 0; f < 6; f++)
                if (freedoms & CH_BIT(f))
                    ch_import_displace(reader->import, node, &frame, f,
                                       ch_bulk_real(card, field + 2, 0));
            g_hash_table_insert(given, GINT_TO_POINTER(node), GUINT_TO_POINTER(known | freedoms));
        }
    }
}

void ch_nas_displace(ChNasReader *reader, int spc, int load, const ChBulkCard *from)
{
    g_autoptr(GHashTable) given = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) held = dup_cards(reader, CH_NAS_SPCS, spc, from);
    displace(reader, g_hash_table_lookup(reader->groups[CH_NAS_LOADS], GINT_TO_POINTER(load)),
             "SPCD", given);
    displace(reader, held, "SPC", given);
}

const ChNasCardKind CH_NAS_LINK_CARDS[] = {
    {"RBE2", CH_NAS_UNNAMED, read_rbe2},
    {"RBAR", CH_NAS_UNNAMED, read_rbar},
    {"RROD", CH_NAS_UNNAMED, read_rrod},
    {"RBE3", CH_NAS_UNNAMED, read_rbe3},
    {0},
};
