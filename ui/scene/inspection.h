/* All that is worked out about a model in order to show it. */
#pragma once

#include "analysis/rigid_mass.h"
#include "scene/surface.h"

typedef struct {
    ChSurface *surface;
    ChMessages *findings;
    ChRigidMass mass;
} ChInspection;

ChInspection *ch_inspection_new(const ChModel *model);
ChInspection *ch_inspection_ref(const ChInspection *inspection);
void ch_inspection_unref(ChInspection *inspection);

static inline const ChModel *ch_inspection_model(const ChInspection *inspection)
{
    return inspection->surface->structure->model;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChInspection, ch_inspection_unref)
