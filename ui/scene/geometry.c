#include "scene/geometry.h"

ChGeometry *ch_geometry_new(ChVec3 centre, double radius)
{
    ChGeometry *geometry = g_atomic_rc_box_new(ChGeometry);
    geometry->centre = centre;
    geometry->radius = radius;
    geometry->vertices = g_array_new(FALSE, FALSE, sizeof(ChVertex));
    for (int list = 0; list < CH_LIST_COUNT; list++)
        geometry->lists[list] = g_array_new(FALSE, FALSE, sizeof(guint32));
    return geometry;
}

ChGeometry *ch_geometry_ref(const ChGeometry *geometry)
{
    return g_atomic_rc_box_acquire((ChGeometry *)geometry);
}

static void clear_geometry(gpointer data)
{
    ChGeometry *geometry = data;
    g_array_unref(geometry->vertices);
    for (int list = 0; list < CH_LIST_COUNT; list++)
        g_array_unref(geometry->lists[list]);
}

void ch_geometry_unref(ChGeometry *geometry)
{
    g_atomic_rc_box_release_full(geometry, clear_geometry);
}

static void paint(ChVertex *vertex, ChColour colour)
{
    memcpy(vertex->colour,
           (guint8[]){(guint8)(255 * colour.red), (guint8)(255 * colour.green),
                      (guint8)(255 * colour.blue), (guint8)(255 * colour.alpha)},
           4);
}

void ch_geometry_recolour(ChGeometry *geometry, guint first_vertex, ChColour colour)
{
    for (guint i = first_vertex; i < geometry->vertices->len; i++)
        paint(&g_array_index(geometry->vertices, ChVertex, i), colour);
}

guint32 ch_geometry_add_vertex(ChGeometry *geometry, ChVec3 point, ChVec3 normal, ChColour colour)
{
    ChVertex vertex;
    paint(&vertex, colour);
    for (int i = 0; i < 3; i++) {
        vertex.position[i] = (float)((point.at[i] - geometry->centre.at[i]) / geometry->radius);
        vertex.normal[i] = (float)normal.at[i];
    }
    g_array_append_val(geometry->vertices, vertex);
    return geometry->vertices->len - 1;
}

int ch_list_arity(ChList list)
{
    return list <= CH_LIST_OPEN ? 3 : list == CH_LIST_POINTS ? 1 : 2;
}

void ch_geometry_add(ChGeometry *geometry, ChList list, const guint32 *indices)
{
    g_array_append_vals(geometry->lists[list], indices, (guint)ch_list_arity(list));
}

ChPose *ch_pose_new(guint vertex_count)
{
    ChPose *pose = g_atomic_rc_box_new0(ChPose);
    pose->motions = g_new0(ChMotion, vertex_count + 1);
    return pose;
}

ChProp ch_prop_of(ChGeometry *geometry, const GArray *motions)
{
    ChProp prop = {geometry, ch_pose_new(motions->len)};
    if (motions->len > 0)
        memcpy(prop.pose->motions, motions->data, motions->len * sizeof(ChMotion));
    else
        ch_prop_clear(&prop);
    return prop;
}

void ch_prop_clear(ChProp *prop)
{
    g_clear_pointer(&prop->geometry, ch_geometry_unref);
    g_clear_pointer(&prop->pose, ch_pose_unref);
}

ChPose *ch_pose_ref(const ChPose *pose)
{
    return g_atomic_rc_box_acquire((ChPose *)pose);
}

static void clear_pose(gpointer data)
{
    g_free(((ChPose *)data)->motions);
}

void ch_pose_unref(ChPose *pose)
{
    g_atomic_rc_box_release_full(pose, clear_pose);
}
