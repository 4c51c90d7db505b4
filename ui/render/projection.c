#include "render/projection.h"

ChVec3 ch_projection_place(const ChProjection *projection, ChVec3 point)
{
    return ch_camera_project(&projection->scene->camera, projection->axes, projection->frame,
                             point);
}

ChColour ch_projection_colour(const ChProjection *projection, const ChPass *pass,
                              const ChCorner *corner, int band)
{
    if (pass->paint == CH_PAINT_CONTOUR)
        return ch_colour_scale_colour(&projection->scale, band);
    return pass->paint == CH_PAINT_FLAT ? pass->colour : corner->colour;
}

ChCorner ch_corner_between(const ChCorner *a, const ChCorner *b, double share)
{
    ChCorner corner = *a;
    corner.point = ch_vec3_mix(a->point, b->point, share);
    for (int part = 0; part < 2; part++)
        corner.value[part] += share * (b->value[part] - a->value[part]);
    return corner;
}

static ChCorner *dup_corners(const ChProjection *projection, const ChPass *pass)
{
    ChVec3 light = ch_vec3_combine(projection->axes, CH_LIGHT.at, 3);
    float unused[2];
    float weights[2];
    ch_scene_weights(projection->scene, unused, weights);
    ChCorner *corners = g_new0(ChCorner, pass->geometry->vertices->len + 1);
    for (guint v = 0; v < pass->geometry->vertices->len; v++) {
        const ChVertex *vertex = ch_geometry_vertex(pass->geometry, v);
        ChVec3 point = ch_geometry_point(pass->geometry, v);
        ChVec3 normal = ch_vec3_from_floats(vertex->normal);
        for (int part = 0; pass->pose && part < 2; part++) {
            const ChMotion *motion = &pass->pose->motions[v];
            point = ch_vec3_step(point, pass->motion[part] * pass->geometry->radius,
                                 ch_vec3_from_floats(motion->shift[part]));
            normal =
                ch_vec3_step(normal, pass->motion[part], ch_vec3_from_floats(motion->tilt[part]));
            corners[v].value[0] += weights[part] * motion->value[part];
            corners[v].value[1] = motion->value[1];
        }
        const guint8 *bytes = vertex->colour;
        corners[v].point = ch_projection_place(projection, point);
        corners[v].facing = fabs(ch_vec3_dot(ch_vec3_unit(normal), light));
        corners[v].colour = ch_colour_from_hex(
            (guint32)bytes[0] << 16 | (guint32)bytes[1] << 8 | bytes[2], (float)bytes[3] / 255);
    }
    return corners;
}

static void add_facets(ChProjection *projection, const ChPass *pass, const ChCorner *corners)
{
    const GArray *list = pass->geometry->lists[pass->list];
    for (guint i = 0; i < list->len; i += 3) {
        const guint32 *at = &g_array_index(list, guint32, i);
        ChVec3 points[] = {corners[at[0]].point, corners[at[1]].point, corners[at[2]].point};
        /* With y downward, a front face has a negative area. */
        double area = ch_vec3_cross(ch_vec3_subtract(points[1], points[0]),
                                    ch_vec3_subtract(points[2], points[0]))
                          .z;
        if (!(fabs(area) > 1e-7) || (pass->list == CH_LIST_CLOSED && area > 0))
            continue;
        ChFacet facet = {
            pass,
            {&corners[at[0]], &corners[at[area > 0 ? 1 : 2]], &corners[at[area > 0 ? 2 : 1]]}};
        if (!pass->decal)
            ch_depth_map_add_triangle(projection->map, points, (int)projection->facets->len);
        g_array_append_val(projection->facets, facet);
    }
}

ChProjection *ch_projection_new(const ChScene *scene, ChFrame frame, double fineness)
{
    ChProjection *projection = g_new(ChProjection, 1);
    *projection = (ChProjection){scene,
                                 frame,
                                 .scale = ch_scene_colour_scale(scene),
                                 .passes = ch_scene_dup_passes(scene, frame),
                                 .corners = g_ptr_array_new(),
                                 .facets = g_array_new(FALSE, FALSE, sizeof(ChFacet)),
                                 .map = ch_depth_map_new(frame, fineness),
                                 .owned = g_ptr_array_new_with_free_func(g_free)};
    ch_camera_axes(&scene->camera, projection->axes);
    for (guint i = 0; i < projection->passes->len; i++) {
        const ChPass *pass = &g_array_index(projection->passes, ChPass, i);
        if (i == 0 || pass[-1].geometry != pass->geometry ||
            pass[-1].motion[0] != pass->motion[0] || pass[-1].motion[1] != pass->motion[1])
            g_ptr_array_add(projection->owned, dup_corners(projection, pass));
        g_ptr_array_add(projection->corners, projection->owned->pdata[projection->owned->len - 1]);
        if (ch_list_arity(pass->list) == 3)
            add_facets(projection, pass, projection->corners->pdata[i]);
    }
    return projection;
}

void ch_projection_free(ChProjection *projection)
{
    g_array_unref(projection->passes);
    g_ptr_array_unref(projection->corners);
    g_array_unref(projection->facets);
    ch_depth_map_free(projection->map);
    g_ptr_array_unref(projection->owned);
    g_free(projection);
}
