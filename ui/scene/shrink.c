#include "scene/shrink.h"

static const double SHRINKAGE = 0.18;

enum {
    MOST_WHOLE = 5000
};

ChSkin *ch_shrink_new_skin(const ChStructure *structure, const guint8 *shown)
{
    const ChMesh *mesh = structure->mesh;
    if (mesh->element_count <= MOST_WHOLE)
        return ch_skin_new_apart(mesh, shown);
    g_autoptr(ChSkin) skin = ch_skin_new(mesh, shown);
    g_autofree guint8 *outer = g_new0(guint8, mesh->node_count);
    g_autofree guint8 *included = g_new0(guint8, mesh->element_count);
    for (guint i = 0; i < skin->edges->len; i++)
        for (int end = 0; end < 2; end++)
            outer[g_array_index(skin->edges, ChEdge, i).nodes[end]] = TRUE;
    for (int element = 0; element < mesh->element_count; element++) {
        ChShape shape = mesh->elements[element].shape;
        for (int a = 0; shown[element] && a < ch_shape_node_count(shape); a++)
            included[element] |=
                outer[ch_mesh_element_nodes(mesh, element)[a]] || ch_shape_dimension(shape) < 2;
    }
    return ch_skin_new_apart(mesh, included);
}

void ch_shrink_surface(ChSurface *surface)
{
    ChGeometry *geometry = surface->geometry;
    for (guint vertex = 0; vertex < surface->anchors->len; vertex++) {
        ChAnchor *anchor = &g_array_index(surface->anchors, ChAnchor, vertex);
        ChPatch *patch = &g_array_index(surface->patches, ChPatch, anchor->patch);
        ChVec3 point = ch_vec3_subtract(ch_geometry_point(geometry, vertex),
                                        ch_vec3_from_floats(anchor->offset));
        ChVec3 inward = ch_vec3_subtract(
            ch_mesh_element_centre(surface->structure->mesh, patch->face.element), point);
        for (int i = 0; i < 3; i++) {
            anchor->offset[i] += (float)(SHRINKAGE * inward.at[i]);
            g_array_index(geometry->vertices, ChVertex, vertex).position[i] +=
                (float)(SHRINKAGE * inward.at[i] / geometry->radius);
        }
    }
}
