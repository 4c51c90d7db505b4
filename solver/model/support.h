/* The kinds of support. */
#pragma once

#include "base/vector.h"
#include "model/item.h"

/* The struct of every support begins like this. */
typedef struct {
    char *set;
} ChSupport;

/* What a support does at one node: along, and then about, three orthonormal axes. */
typedef struct {
    ChVec3 axes[3];
    guint held;          /* a bit for each of the six */
    double stiffness[6]; /* of the whole set, or at each node for a bearing */

} ChRestraint;

typedef struct {
    ChKind kind;
    ChRestraint (*restrain)(gconstpointer data,
                            ChVec3 point); /* NULL for a constraint between nodes */
} ChSupportKind;

/* Those that act on each node by itself. */
extern const ChSupportKind CH_PLAIN_SUPPORTS[5];

static inline ChRestraint ch_support_restrain(const ChItem *support, ChVec3 point)
{
    const ChSupportKind *kind = (const ChSupportKind *)support->kind;
    return kind->restrain ? kind->restrain(support->data, point) : (ChRestraint){0};
}
