#include "scene/pick.h"

static const double REACH_PIXELS = 7;

/* In the coordinates of the geometry's vertices. */
typedef struct {
    const ChGeometry *geometry;
    ChVec3 origin, direction;
    double reach;
    const ChPose *pose; /* or NULL */
    const float *weights;
} Ray;

static ChVec3 position(const Ray *ray, guint32 vertex)
{
    ChVec3 point = ch_vec3_subtract(
        ch_vec3_from_floats(ch_geometry_vertex(ray->geometry, vertex)->position), ray->origin);
    for (int part = 0; ray->pose && part < 2; part++)
        point = ch_vec3_step(point, ray->weights[part],
                             ch_vec3_from_floats(ray->pose->motions[vertex].shift[part]));
    return point;
}

/* How far along the ray it meets a triangle, by Möller and Trumbore; INFINITY if it does not. */
static double meet_triangle(const Ray *ray, const guint32 *corners)
{
    ChVec3 a = position(ray, corners[0]);
    ChVec3 ab = ch_vec3_subtract(position(ray, corners[1]), a);
    ChVec3 ac = ch_vec3_subtract(position(ray, corners[2]), a);
    ChVec3 across = ch_vec3_cross(ray->direction, ac);
    double determinant = ch_vec3_dot(ab, across);
    double u = -ch_vec3_dot(a, across) / determinant;
    if (!(u >= -1e-6 && u <= 1 + 1e-6))
        return INFINITY;
    ChVec3 other = ch_vec3_cross(ab, a);
    double v = ch_vec3_dot(ray->direction, other) / determinant;
    return v >= -1e-6 && u + v <= 1 + 1e-6 ? ch_vec3_dot(ac, other) / determinant : INFINITY;
}

/* Likewise for a segment. The nearer the ray passes, the more it is favoured over what it lies on.
 */
static double meet_segment(const Ray *ray, guint32 from, guint32 to, ChVec3 *nearest)
{
    ChVec3 a = position(ray, from);
    ChVec3 b = position(ray, to);
    ChVec3 side = ch_vec3_reject(ch_vec3_subtract(b, a), ray->direction);
    double share = -ch_vec3_dot(a, side) / fmax(ch_vec3_dot(side, side), G_MINDOUBLE);
    *nearest = ch_vec3_mix(a, b, CLAMP(share, 0, 1));
    double miss = ch_vec3_length(ch_vec3_reject(*nearest, ray->direction));
    return miss <= ray->reach ? ch_vec3_dot(*nearest, ray->direction) - 4 * (ray->reach - miss)
                              : INFINITY;
}

static guint32 find_nearest(const Ray *ray, const guint32 *vertices, guint count)
{
    guint32 nearest = vertices[0];
    for (guint i = 1; i < count; i++)
        if (ch_vec3_length(ch_vec3_reject(position(ray, vertices[i]), ray->direction)) <
            ch_vec3_length(ch_vec3_reject(position(ray, nearest), ray->direction)))
            nearest = vertices[i];
    return nearest;
}

ChProbe ch_pick_probe(const ChSurface *surface, ChHit hit)
{
    const ChPatch *patch = ch_surface_patch(surface, hit.patch);
    ChVec3 place = ch_vec3_from_floats(g_array_index(surface->anchors, ChAnchor, hit.vertex).at);
    ChShape shape;
    const int *nodes = ch_patch_nodes(surface, patch, &shape);
    int nearest = 0;
    for (int a = 1; a < ch_shape_node_count(shape); a++)
        if (ch_vec3_distance(ch_shape_node(shape, a), place) <
            ch_vec3_distance(ch_shape_node(shape, nearest), place))
            nearest = a;
    return (ChProbe){nodes[nearest], patch->face.element, (1 + place.x) / 2};
}

ChHit ch_pick(const ChSurface *surface, const ChCamera *camera, ChFrame frame, double x, double y)
{
    return ch_pick_moved(surface, NULL, NULL, camera, frame, x, y);
}

ChHit ch_pick_moved(const ChSurface *surface, const ChPose *pose, const float *weights,
                    const ChCamera *camera, ChFrame frame, double x, double y)
{
    const ChGeometry *geometry = surface->geometry;
    Ray ray = {geometry, .reach = REACH_PIXELS * camera->span / frame.height / geometry->radius,
               .pose = pose, .weights = weights};
    ChVec3 origin;
    ch_camera_ray(camera, frame, x, y, &origin, &ray.direction);
    ray.origin = ch_vec3_scale(ch_vec3_subtract(origin, geometry->centre), 1 / geometry->radius);
    ChHit hit = {-1};
    double least = INFINITY;
    static const ChList LISTS[] = {CH_LIST_CLOSED, CH_LIST_OPEN, CH_LIST_BARS, CH_LIST_POINTS};
    for (gsize l = 0; l < G_N_ELEMENTS(LISTS); l++) {
        const GArray *list = geometry->lists[LISTS[l]];
        guint arity = (guint)ch_list_arity(LISTS[l]);
        for (guint i = 0; i < list->len; i += arity) {
            const guint32 *vertices = &g_array_index(list, guint32, i);
            ChVec3 nearest = {0};
            double distance = arity == 3
                                  ? meet_triangle(&ray, vertices)
                                  : meet_segment(&ray, vertices[0], vertices[arity - 1], &nearest);
            if (distance >= least)
                continue;
            least = distance;
            hit.vertex = find_nearest(&ray, vertices, arity);
            hit.patch = g_array_index(surface->anchors, ChAnchor, vertices[0]).patch;
            hit.point = ch_vec3_step(origin, geometry->radius,
                                     arity == 3 ? ch_vec3_scale(ray.direction, distance) : nearest);
        }
    }
    return hit;
}
