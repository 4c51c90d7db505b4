#include "scene/inspection.h"

#include "analysis/check.h"
#include "scene/glyphs.h"

/* A model of fewer nodes is checked in about the time of a frame. */
enum {
    LARGE_MODEL = 5000
};

ChInspection *ch_inspection_new(const ChModel *model, const ChLook *look)
{
    return ch_inspection_new_after(NULL, model, look);
}

ChInspection *ch_inspection_new_after(const ChInspection *earlier, const ChModel *model,
                                      const ChLook *look)
{
    const ChStructure *before = earlier ? earlier->surface->structure : NULL;
    g_autoptr(ChMessages) findings = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_structure_new(model, before, findings);
    gboolean same = before && before->model == model;
    gboolean borrows = before && (same ? earlier->checked : model->mesh->node_count > LARGE_MODEL);
    if (borrows)
        structure->sound = before->sound;
    else
        ch_check_structure(structure, findings);

    ChInspection *inspection = g_atomic_rc_box_new(ChInspection);
    *inspection = (ChInspection){
        .surface = ch_surface_new(structure, look, earlier ? earlier->surface : NULL),
        .findings = g_ptr_array_ref(borrows ? earlier->findings : findings),
        .mass = borrows ? earlier->mass : ch_rigid_mass_of(structure),
        .resultants = g_new0(ChWrench, ch_model_count(model, CH_LOADS) + 1),
        .checked = same || !borrows};
    inspection->glyphs = ch_glyphs_new(inspection->surface, inspection->resultants);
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
