#include "scene/inspection.h"

#include "analysis/check.h"

ChInspection *ch_inspection_new(const ChModel *model)
{
    ChInspection *inspection = g_atomic_rc_box_new(ChInspection);
    inspection->findings = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_check_model(model, inspection->findings);
    inspection->surface = ch_surface_new(structure);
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
    g_ptr_array_unref(inspection->findings);
}

void ch_inspection_unref(ChInspection *inspection)
{
    g_atomic_rc_box_release_full(inspection, clear);
}
