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
    gboolean checked;     /* otherwise the findings and the mass are those of an earlier model */
} ChInspection;

/* `look` may be NULL for the usual one. */
ChInspection *ch_inspection_new(const ChModel *model, const ChLook *look);
/* The next after `earlier`, sharing what it can. A large model is first only drawn, so that an edit
 * shows at once; the inspection after that one checks it. */
ChInspection *ch_inspection_new_after(const ChInspection *earlier, const ChModel *model,
                                      const ChLook *look);
ChInspection *ch_inspection_ref(const ChInspection *inspection);
void ch_inspection_unref(ChInspection *inspection);

static inline const ChModel *ch_inspection_model(const ChInspection *inspection)
{
    return inspection->surface->structure->model;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChInspection, ch_inspection_unref)
