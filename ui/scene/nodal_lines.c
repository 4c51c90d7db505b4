#include "scene/nodal_lines.h"

#include "scene/pose.h"

/* Lines are traced this share of the swing to either side of zero, so that a face which only moves
 * in its plane has none, and a line along the edges of elements is not lost to rounding. */
static const double QUIET = 1e-5;

typedef struct {
    const ChGeometry *model;
    const ChPose *pose;
    ChGeometry *lines;
    GArray *motions;
} Tracer;

static void trace(const Tracer *tracer, const guint32 *corners, double level)
{
    double heights[3];
    for (int i = 0; i < 3; i++)
        heights[i] = ch_vec3_dot(ch_vec3_from_floats(tracer->pose->motions[corners[i]].shift[0]),
                                 ch_vec3_from_floats(
                                     ch_geometry_vertex(tracer->model, corners[i])->normal)) -
                     level;
    guint32 first = tracer->motions->len;
    for (int i = 0; i < 3; i++) {
        int next = (i + 1) % 3;
        if ((heights[i] < 0) == (heights[next] < 0))
            continue;
        double share = heights[i] / (heights[i] - heights[next]);
        ChMotion motion = tracer->pose->motions[corners[i]];
        for (int k = 0; k < 6; k++)
            motion.shift[k / 3][k % 3] +=
                (float)share * (tracer->pose->motions[corners[next]].shift[k / 3][k % 3] -
                                motion.shift[k / 3][k % 3]);
        g_array_append_val(tracer->motions, motion);
        ch_geometry_add_vertex(tracer->lines,
                               ch_vec3_mix(ch_geometry_point(tracer->model, corners[i]),
                                           ch_geometry_point(tracer->model, corners[next]), share),
                               ch_vec3(0, 0, 0), (ChColour){0});
    }
    if (tracer->motions->len > first)
        ch_geometry_add(tracer->lines, CH_LIST_EDGES, (guint32[]){first, first + 1});
}

ChProp ch_nodal_lines_of(const ChSurface *surface, const ChPose *pose)
{
    const ChGeometry *model = surface->geometry;
    g_autoptr(GArray) motions = g_array_new(FALSE, FALSE, sizeof(ChMotion));
    Tracer tracer = {model, pose, ch_geometry_new(model->centre, model->radius), motions};
    for (guint p = 0; p < surface->skin->faces->len; p++) {
        const ChPatch *patch = ch_surface_patch(surface, p);
        for (ChList list = CH_LIST_CLOSED; list <= CH_LIST_OPEN; list++)
            for (guint i = patch->first[list]; i < patch->end[list]; i += 3)
                for (int side = -1; side <= 1; side += 2)
                    trace(&tracer, &g_array_index(model->lists[list], guint32, i),
                          side * QUIET * CH_SWING);
    }
    return ch_prop_of(tracer.lines, motions);
}
