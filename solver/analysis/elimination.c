#include "analysis/elimination.h"

#include <math.h>

/* A factor this far below the largest that went into its relation is rounding error. */
static const double NEGLIGIBLE = 1e-11;

/* The node that should follow does so unless its factor is this many times too small. */
static const double PREFERENCE = 1e3;

/* A sum of shares while it is being made. */
typedef struct {
    ChElimination *elimination;
    GArray *shares;
    int (*slot)[6]; /* one more than an index into `shares` */
    double lever;   /* makes a rotation comparable with a translation */
    double largest;
} Row;

void ch_elimination_free(ChElimination *elimination)
{
    g_array_unref(elimination->followers);
    g_ptr_array_unref(elimination->leaders);
    g_ptr_array_unref(elimination->among_held);
    g_free(elimination->index);
    g_free(elimination->tied);
    g_free(elimination);
}

static double size_of(const Row *row, ChShare share)
{
    return fabs(share.factor) / (share.freedom < 3 ? 1 : row->lever);
}

static void add(Row *row, ChShare share)
{
    int *slot = &row->slot[share.node][share.freedom];
    row->largest = fmax(row->largest, size_of(row, share));
    if (*slot) {
        g_array_index(row->shares, ChShare, *slot - 1).factor += share.factor;
    } else if (share.factor != 0) {
        g_array_append_val(row->shares, share);
        *slot = (int)row->shares->len;
    }
}

/* The earliest follower first, since its leaders can hold only later ones. */
static void substitute(Row *row)
{
    for (;;) {
        ChShare *first = NULL;
        int earliest = G_MAXINT;
        for (guint i = 0; i < row->shares->len; i++) {
            ChShare *share = &g_array_index(row->shares, ChShare, i);
            int index = row->elimination->index[share->node][share->freedom];
            if (index && index < earliest && share->factor != 0) {
                earliest = index;
                first = share;
            }
        }
        if (!first)
            return;
        double factor = first->factor;
        const GArray *leaders = row->elimination->leaders->pdata[earliest - 1];
        first->factor = 0;
        for (guint i = 0; i < leaders->len; i++) {
            ChShare leader = g_array_index(leaders, ChShare, i);
            add(row, (ChShare){leader.node, leader.freedom, factor * leader.factor});
        }
    }
}

/* Empties the row into `kept`, with no follower left in it. */
static void finish(Row *row, GArray *kept)
{
    substitute(row);
    g_array_set_size(kept, 0);
    for (guint i = 0; i < row->shares->len; i++) {
        ChShare share = g_array_index(row->shares, ChShare, i);
        row->slot[share.node][share.freedom] = 0;
        g_array_append_vals(kept, &share, size_of(row, share) > NEGLIGIBLE * row->largest);
    }
    g_array_set_size(row->shares, 0);
    row->largest = 0;
}

/* Spoils `relation`. */
static void eliminate(Row *row, const ChRestraints *restraints, GArray *relation)
{
    ChElimination *elimination = row->elimination;
    ChShare wanted = g_array_index(relation, ChShare, 0);
    for (guint i = 0; i < relation->len; i++) {
        ChShare share = g_array_index(relation, ChShare, i);
        double turned[6] = {0};
        turned[share.freedom] = share.factor;
        ch_node_frame_turn(ch_restraints_frame(restraints, share.node), FALSE, turned, 6, 1);
        for (int f = 0; f < 6; f++)
            add(row, (ChShare){share.node, f, turned[f]});
    }
    finish(row, relation);
    guint pivot = 0;
    double best = 0;
    for (guint i = 0; i < relation->len; i++) {
        ChShare share = g_array_index(relation, ChShare, i);
        gboolean is_wanted = share.node == wanted.node && share.freedom / 3 == wanted.freedom / 3;
        double score = restraints->held[share.node] & CH_BIT(share.freedom)
                           ? 0
                           : size_of(row, share) * (is_wanted ? PREFERENCE : 1);
        pivot = score > best ? i : pivot;
        best = fmax(best, score);
    }
    if (relation->len > 0)
        g_ptr_array_add(best > 0 ? elimination->leaders : elimination->among_held,
                        g_array_ref(relation));
    if (best == 0)
        return;
    ChShare follower = g_array_index(relation, ChShare, pivot);
    g_array_remove_index(relation, pivot);
    for (guint i = 0; i < relation->len; i++)
        g_array_index(relation, ChShare, i).factor /= -follower.factor;
    g_array_append_val(elimination->followers, follower);
    elimination->index[follower.node][follower.freedom] = (int)elimination->followers->len;
    elimination->tied[follower.node] = TRUE;
}

ChElimination *ch_elimination_new(const ChStructure *structure, const ChRestraints *restraints,
                                  const char *const *ignored)
{
    const ChModel *model = structure->model;
    gsize count = (gsize)model->mesh->node_count + 1;
    ChElimination *elimination = g_new(ChElimination, 1);
    *elimination = (ChElimination){g_array_new(FALSE, FALSE, sizeof(ChShare)), ch_relations_new(),
                                   ch_relations_new(), g_malloc0_n(count, sizeof(int[6])),
                                   g_new0(guint8, count)};
    g_autoptr(GPtrArray) relations = ch_relations_new();
    for (int i = 0; i < ch_model_count(model, CH_SUPPORTS); i++) {
        const ChItem *item = ch_model_item(model, CH_SUPPORTS, i);
        if (ch_constraint_kind(item) && !(ignored && g_strv_contains(ignored, item->name)))
            ch_constraint_kind(item)->relate(item, structure, relations, NULL);
    }
    ChVec3 low;
    ChVec3 high;
    double size = ch_mesh_bounds(model->mesh, &low, &high);
    g_autoptr(GArray) shares = g_array_new(FALSE, FALSE, sizeof(ChShare));
    g_autofree gpointer slots = g_malloc0_n(count, sizeof(int[6]));
    Row row = {elimination, shares, slots, size > 0 ? size / 10 : 1};
    for (guint i = 0; i < relations->len; i++)
        if (((GArray *)relations->pdata[i])->len > 0)
            eliminate(&row, restraints, relations->pdata[i]);
    for (guint i = elimination->leaders->len; i-- > 0;) {
        GArray *leaders = elimination->leaders->pdata[i];
        for (guint k = 0; k < leaders->len; k++)
            add(&row, g_array_index(leaders, ChShare, k));
        finish(&row, leaders);
    }
    return elimination;
}
