/* Fits the model of a scene into a frame. */
#include "scene/scene.h"

static const double MARGIN = 10;

/* Along the camera's axes. */
typedef struct {
    double low[3], high[3];
} Extent;

static Extent find_extent(const ChScene *scene, const ChVec3 *axes, gboolean closely)
{
    const ChGeometry *geometry = scene->surface->geometry;
    Extent extent = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    /* Without `closely`, there is room for most modes, and for the glyphs of the mesh at rest. */
    double room = geometry->radius * (closely && scene->pose ? 0.02 : 0.65 * CH_SWING);
    room += scene->props[CH_PROP_ARROWS].geometry || scene->props[CH_PROP_DIAGRAM].geometry
                ? 0.1 * geometry->radius
                : 0;
    for (guint vertex = 0; vertex < geometry->vertices->len; vertex++) {
        const ChMotion *motion = closely && scene->pose ? &scene->pose->motions[vertex] : NULL;
        for (int i = 0; i < 3; i++) {
            double along = ch_vec3_dot(axes[i], ch_geometry_point(geometry, vertex));
            double swing =
                !motion ? 0
                        : fabs(scene->amplitude) * geometry->radius *
                              hypot(ch_vec3_dot(axes[i], ch_vec3_from_floats(motion->shift[0])),
                                    ch_vec3_dot(axes[i], ch_vec3_from_floats(motion->shift[1])));
            extent.low[i] = MIN(extent.low[i], along - swing - room);
            extent.high[i] = MAX(extent.high[i], along + swing + room);
        }
    }
    return extent;
}

/* The model goes below the captions, or beside them if that leaves it larger. */
static void fit(ChScene *scene, ChFrame frame, gboolean closely)
{
    const ChGeometry *geometry = scene->surface ? scene->surface->geometry : NULL;
    ChCamera *camera = &scene->camera;
    if (!geometry || geometry->vertices->len == 0) {
        camera->target = geometry ? geometry->centre : ch_vec3(0, 0, 0);
        camera->span = geometry ? 3 * geometry->radius : 1;
        return;
    }
    ChVec3 axes[3];
    ch_camera_axes(camera, axes);
    Extent extent = find_extent(scene, axes, closely);
    double middle[3];
    for (int i = 0; i < 3; i++)
        middle[i] = (extent.low[i] + extent.high[i]) / 2;
    camera->target = ch_vec3_combine(axes, middle, 3);
    int lines = scene->view->captions
                    ? (scene->caption != NULL) + (scene->subcaption != NULL) + scene->to_scale
                    : 0;
    double margin = fmin(MARGIN, 0.03 * frame.height);
    double right = scene->view->legend && ch_scene_has_contours(scene)
                       ? fmin(CH_LEGEND_WIDTH, 0.4 * frame.width)
                       : margin;
    double tops[] = {fmin(margin + lines * (CH_CAPTION_HEIGHT - MARGIN) / 3, 0.4 * frame.height),
                     margin};
    double lefts[] = {margin, CH_CAPTION_WIDTH};
    double scales[2];
    for (int i = 0; i < 2; i++)
        scales[i] = fmin((frame.width - lefts[i] - right) / (extent.high[0] - extent.low[0]),
                         (frame.height - tops[i] - margin) / (extent.high[1] - extent.low[1]));
    int best = scales[1] > 1.1 * scales[0];
    camera->span = fmax(frame.height / scales[best], 0.3 * geometry->radius) *
                   (camera->perspective ? 1.12 : 1);
    /* It stays in the middle if there is room. */
    double half = (extent.high[0] - extent.low[0]) * frame.height / camera->span / 2;
    double across = fmin(fmax(frame.width / 2, lefts[best] + half), frame.width - right - half);
    ch_camera_pan(camera, frame, across - frame.width / 2, (tops[best] - margin) / 2);
}

void ch_scene_fit(ChScene *scene, ChFrame frame)
{
    fit(scene, frame, FALSE);
}

void ch_scene_fit_closely(ChScene *scene, ChFrame frame)
{
    fit(scene, frame, scene->motion == CH_MOTION_CYCLE);
}
