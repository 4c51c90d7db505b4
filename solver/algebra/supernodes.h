/* The layout of a supernodal factor, and the sharing of its elimination tree among threads. */
#pragma once

#include <glib.h>

/* A lower triangular matrix as runs of columns that share a pattern, in postorder. */
typedef struct {
    int size, count;
    const gint64 *columns;      /* [count + 1] the first column of each supernode */
    const gint64 *row_starts;   /* [count + 1] into rows */
    const gint64 *rows;         /* ascending, beginning with the supernode's own columns */
    const gint64 *value_starts; /* [count + 1] into values */
    double *values;             /* each supernode dense, by columns */
} ChSupernodes;

/* The owner of the supernodes above the branches; all threads share each of them. */
enum {
    CH_TRUNK = -1
};

static inline int ch_supernode_width(const ChSupernodes *l, int s)
{
    return (int)(l->columns[s + 1] - l->columns[s]);
}

static inline int ch_supernode_height(const ChSupernodes *l, int s)
{
    return (int)(l->row_starts[s + 1] - l->row_starts[s]);
}

/* The most rows in a supernode, and at least one. */
int ch_supernodes_find_tallest(const ChSupernodes *l);

/* One for each thread, unless the factor is too small to share. */
int ch_supernodes_count_lanes(const ChSupernodes *l);

/* [size] The supernode of each column. */
int *ch_supernodes_dup_holders(const ChSupernodes *l);

/* [count] For each supernode a lane, or CH_TRUNK. Lanes hold whole branches, and are about equal in
 * the sum of `costs`. */
int *ch_supernodes_dup_owners(const ChSupernodes *l, const double *costs, int lanes);
