/* The kinds of support. */
#pragma once

#include "model/item.h"

typedef struct {
    char *set;
    guint freedoms; /* a bit for each of ux, uy, uz, rx, ry, rz */
} ChSupport;

extern const ChKind *const CH_SUPPORT_KINDS[];
