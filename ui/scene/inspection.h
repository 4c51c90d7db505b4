/* All that is worked out about a model in order to show it. */
#pragma once

#include "analysis/load.h"
#include "analysis/rigid_mass.h"
#include "scene/surface.h"

typedef struct {
    ChSurface *surface;
    ChGeometry *glyphs;
    ChMessages *findings;
    ChRigidMass mass;
    ChWrench *resultants; /* one for each load */
} ChInspection;

/* `look` may be NULL for the usual one. */
ChInspection *ch_inspection_new(const ChModel *model, const ChLook *look);
ChInspection *ch_inspection_ref(const ChInspection *inspection);
void ch_inspection_unref(ChInspection *inspection);

static inline const ChModel *ch_inspection_model(const ChInspection *inspection)
{
    return inspection->surface->structure->model;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChInspection, ch_inspection_unref)
