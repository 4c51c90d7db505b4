#include "scene/work_plane.h"

#include "base/number.h"

static const double SNAP_PIXELS = 10;

gboolean ch_work_plane_snap(ChWorkPlane plane, ChSight sight, double x, double y, ChVec3 *point)
{
    ChSeed seed = ch_select_seed(sight, CH_SELECT_NODE, x, y);
    if (seed.kind == CH_SEED_NODE) {
        ChVec3 axes[3];
        ch_camera_axes(sight.camera, axes);
        *point = sight.surface->structure->mesh->points[seed.index];
        ChVec3 seen = ch_camera_project(sight.camera, axes, sight.frame, *point);
        if (hypot(seen.x - x, seen.y - y) < SNAP_PIXELS)
            return TRUE;
    }
    ChVec3 origin;
    ChVec3 direction;
    ch_camera_ray(sight.camera, sight.frame, x, y, &origin, &direction);
    if (fabs(direction.at[plane.normal]) < 0.02)
        return FALSE;
    *point = ch_vec3_step(
        origin, (plane.offset - origin.at[plane.normal]) / direction.at[plane.normal], direction);
    for (int axis = 0; axis < 3; axis++)
        point->at[axis] =
            axis == plane.normal
                ? plane.offset
                : ch_number_round(round(point->at[axis] / plane.spacing) * plane.spacing, 12);
    return TRUE;
}

static void add_line(ChGeometry *geometry, ChList list, ChVec3 from, ChVec3 to, ChColour colour)
{
    guint32 first = ch_geometry_add_vertex(geometry, from, ch_vec3(0, 0, 0), colour);
    ch_geometry_add(
        geometry, list,
        (guint32[]){first, ch_geometry_add_vertex(geometry, to, ch_vec3(0, 0, 0), colour)});
}

ChGeometry *ch_work_plane_draw(ChWorkPlane plane, ChSight sight, const ChVec3 *chain, int count,
                               ChColour colour)
{
    ChGeometry *geometry =
        ch_geometry_new(sight.surface->geometry->centre, sight.surface->geometry->radius);
    /* A grid too fine to see is drawn at every tenth line. */
    double pitch = plane.spacing;
    while (pitch * sight.frame.height / sight.camera->span < 6)
        pitch *= 10;
    int reach = (int)fmin(1.5 * sight.camera->span / pitch + 1, 400);
    for (int turn = 1; turn <= 2; turn++) {
        int across = (plane.normal + turn) % 3;
        ChVec3 along = ch_vec3_scale(ch_vec3_axis(3 - plane.normal - across), reach * pitch);
        ChVec3 middle = sight.camera->target;
        middle.at[plane.normal] = plane.offset;
        for (int i = -reach; i <= reach; i++) {
            double line = round(sight.camera->target.at[across] / pitch) + i;
            middle.at[across] = line * pitch;
            add_line(geometry, CH_LIST_MESH_LINES, ch_vec3_subtract(middle, along),
                     ch_vec3_add(middle, along),
                     ch_colour_from_hex(0x808080, line == 0            ? 0.8F
                                                  : fmod(line, 5) == 0 ? 0.4F
                                                                       : 0.18F));
        }
    }
    for (int i = 0; i < count; i++) {
        ch_geometry_add(
            geometry, CH_LIST_POINTS,
            (guint32[]){ch_geometry_add_vertex(geometry, chain[i], ch_vec3(0, 0, 0), colour)});
        if (i > 0)
            add_line(geometry, CH_LIST_BARS, chain[i - 1], chain[i], colour);
    }
    return geometry;
}
