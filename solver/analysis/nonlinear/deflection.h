/* A structure as a nonlinear preload leaves it, for the linear analyses to vibrate or buckle. */
#pragma once

#include "analysis/nonlinear/newton.h"

typedef struct {
    ChMechanics *mechanics;
    ChNewton *newton;
    /* Its nodes have moved, and each element has the elastic tangent of its stance. */
    ChStructure *structure;
} ChDeflection;

ChDeflection *ch_deflection_new(const ChItem *analysis, const ChStructure *structure,
                                const char *load_case, const ChRunOptions *options,
                                ChMessages *messages, GError **error);
void ch_deflection_free(ChDeflection *deflection);

/* The symmetric part of what its loads and ties add, in `pattern`. */
double *ch_deflection_dup_stiffening(const ChDeflection *deflection, const ChEquations *equations,
                                     const ChSparse *pattern);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChDeflection, ch_deflection_free)
