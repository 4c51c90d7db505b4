#include "algebra/supernodes.h"

#include "base/rows.h"

#include <omp.h>

int ch_supernodes_find_tallest(const ChSupernodes *l)
{
    int tallest = 1;
    for (int s = 0; s < l->count; s++)
        tallest = MAX(tallest, ch_supernode_height(l, s));
    return tallest;
}

int ch_supernodes_count_lanes(const ChSupernodes *l)
{
    return l->size > 1000 ? omp_get_max_threads() : 1;
}

int *ch_supernodes_dup_holders(const ChSupernodes *l)
{
    int *holders = g_new0(int, l->size + 1);
    for (int s = 0; s < l->count; s++)
        for (gint64 column = l->columns[s]; column < l->columns[s + 1]; column++)
            holders[column] = s;
    return holders;
}

static int *find_parents(const ChSupernodes *l)
{
    g_autofree int *holders = ch_supernodes_dup_holders(l);
    int *parents = g_new0(int, l->count + 1);
    for (int s = 0; s < l->count; s++) {
        gint64 below = l->row_starts[s] + ch_supernode_width(l, s);
        parents[s] = below < l->row_starts[s + 1] ? holders[l->rows[below]] : -1;
    }
    return parents;
}

/* Cuts the tree where subtrees become light, and deals them out, the heaviest first. */
int *ch_supernodes_dup_owners(const ChSupernodes *l, const double *costs, int lanes)
{
    g_autofree int *parents = find_parents(l);
    g_autofree double *weights = g_new0(double, l->count + 1);
    double light = 0;
    for (int s = 0; s < l->count; s++) {
        weights[s] += costs[s];
        light += costs[s] / (4 * lanes);
        if (parents[s] >= 0)
            weights[parents[s]] += weights[s];
    }
    int *owners = g_new0(int, l->count + 1);
    g_autoptr(GArray) branches = g_array_new(FALSE, FALSE, sizeof(int));
    for (int s = 0; s < l->count; s++) {
        owners[s] = CH_TRUNK;
        if (weights[s] <= light && (parents[s] < 0 || weights[parents[s]] > light))
            g_array_append_val(branches, s);
    }
    g_array_sort_with_data(branches, ch_indices_larger_first, weights);
    g_autofree double *loads = g_new0(double, lanes);
    for (guint i = 0; i < branches->len; i++) {
        int lane = 0;
        for (int other = 1; other < lanes; other++)
            lane = loads[other] < loads[lane] ? other : lane;
        owners[g_array_index(branches, int, i)] = lane;
        loads[lane] += weights[g_array_index(branches, int, i)];
    }
    for (int s = l->count - 1; s >= 0; s--)
        if (parents[s] >= 0 && owners[parents[s]] != CH_TRUNK)
            owners[s] = owners[parents[s]];
    return owners;
}
