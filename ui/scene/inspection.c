#include "scene/inspection.h"

#include "analysis/check.h"
#include "scene/glyphs.h"

ChInspection *ch_inspection_new(const ChModel *model, const ChLook *look)
{
    ChInspection *inspection = g_atomic_rc_box_new(ChInspection);
    inspection->findings = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_check_model(model, inspection->findings);
    inspection->surface = ch_surface_new(structure, look);
    inspection->resultants = g_new0(ChWrench, ch_model_count(model, CH_LOADS) + 1);
    inspection->glyphs = ch_glyphs_new(inspection->surface, inspection->resultants);
    inspection->mass = ch_rigid_mass_of(structure);
    return inspection;
}

ChInspection *ch_inspection_ref(const ChInspection *inspection)
{
    return g_atomic_rc_box_acquire((ChInspection *)inspection);
}

static void clear(gpointer data)
{
    ChInspection *inspection = data;
    ch_surface_unref(inspection->surface);
    ch_geometry_unref(inspection->glyphs);
    g_free(inspection->resultants);
    g_ptr_array_unref(inspection->findings);
}

void ch_inspection_unref(ChInspection *inspection)
{
    g_atomic_rc_box_release_full(inspection, clear);
}
