#include "scene/highlight.h"

/* `copies` gives the copy of each vertex plus one, or 0 while it has none. */
static void copy_list(ChGeometry *copy, guint32 *copies, const ChSurface *surface,
                      const ChPatch *patch, ChList list, ChColour colour)
{
    const ChGeometry *geometry = surface->geometry;
    GArray *target = copy->lists[list == CH_LIST_CLOSED ? CH_LIST_OPEN : list];
    guint end = target->len;
    if (patch->first[list] == patch->end[list])
        return;
    g_array_set_size(target, end + patch->end[list] - patch->first[list]);
    for (guint i = patch->first[list]; i < patch->end[list]; i++) {
        guint32 from = g_array_index(geometry->lists[list], guint32, i);
        if (!copies[from])
            copies[from] =
                1 + ch_geometry_add_vertex(
                        copy, ch_geometry_point(geometry, from),
                        ch_vec3_from_floats(ch_geometry_vertex(geometry, from)->normal), colour);
        g_array_index(target, guint32, end++) = copies[from] - 1;
    }
}

ChGeometry *ch_highlight_new(const ChSurface *surface, const ChMembers *members, ChColour colour)
{
    const ChMesh *mesh = surface->structure->mesh;
    ChGeometry *highlight = ch_geometry_new(surface->geometry->centre, surface->geometry->radius);
    g_autofree guint8 *elements = ch_indices_dup_mask(members->elements, mesh->element_count);
    g_autofree guint8 *nodes = ch_indices_dup_mask(members->nodes, mesh->node_count);
    g_autofree guint32 *copies = g_new0(guint32, surface->geometry->vertices->len + 1);
    ChColour tint = colour;
    tint.alpha *= 0.55F;
    gboolean any_element_seen = FALSE;
    for (guint p = 0; p < surface->patches->len; p++) {
        const ChPatch *patch = ch_surface_patch(surface, p);
        gboolean lit = !patch->inside;
        for (int a = 0; a < ch_shape_node_count(patch->face.shape); a++)
            lit &= nodes[patch->face.nodes[a]];
        /* A solid's face is lit by its nodes alone, since a face is no element. */
        if (!elements[patch->face.element] &&
            !(lit && ch_shape_dimension(mesh->elements[patch->face.element].shape) == 3))
            continue;
        any_element_seen |= elements[patch->face.element];
        copy_list(highlight, copies, surface, patch, CH_LIST_CLOSED, tint);
        copy_list(highlight, copies, surface, patch, CH_LIST_OPEN, tint);
        copy_list(highlight, copies, surface, patch, CH_LIST_BARS, colour);
        copy_list(highlight, copies, surface, patch, CH_LIST_POINTS, colour);
    }
    for (guint i = 0; i < members->nodes->len && !any_element_seen; i++) {
        guint32 dot =
            ch_geometry_add_vertex(highlight, mesh->points[g_array_index(members->nodes, int, i)],
                                   ch_vec3(0, 0, 0), colour);
        ch_geometry_add(highlight, CH_LIST_POINTS, &dot);
    }
    return highlight;
}
