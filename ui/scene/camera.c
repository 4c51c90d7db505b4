#include "scene/camera.h"

/* In perspective, the eye is this many spans from the target. */
static const double EYE_DISTANCE = 2.2;
/* How far from the centre things are drawn, in radii: a mode can swing well outside the mesh. */
static const double REACH = 6;

const ChStandardView CH_STANDARD_VIEWS[] = {
    {"iso", "Isometric", -55, 28},  {"front", "Front", -90, 0},
    {"right", "Right", 0, 0},       {"top", "Top", -90, 90},
    {"back", "Back", 90, 0},        {"left", "Left", 180, 0},
    {"bottom", "Bottom", -90, -90}, {0},
};

gboolean ch_camera_set_view(ChCamera *camera, const char *key)
{
    for (const ChStandardView *view = CH_STANDARD_VIEWS; view->key; view++) {
        if (g_str_equal(view->key, key)) {
            camera->azimuth = view->azimuth * G_PI / 180;
            camera->elevation = view->elevation * G_PI / 180;
            return TRUE;
        }
    }
    return FALSE;
}

void ch_camera_axes(const ChCamera *camera, ChVec3 *axes)
{
    double level = cos(camera->elevation);
    axes[0] = ch_vec3(-sin(camera->azimuth), cos(camera->azimuth), 0);
    axes[2] =
        ch_vec3(level * cos(camera->azimuth), level * sin(camera->azimuth), sin(camera->elevation));
    axes[1] = ch_vec3_cross(axes[2], axes[0]);
}

void ch_camera_orbit(ChCamera *camera, ChVec3 pivot, double sideways, double upward)
{
    ChVec3 axes[3];
    double offset[3];
    ch_camera_axes(camera, axes);
    for (int i = 0; i < 3; i++)
        offset[i] = ch_vec3_dot(axes[i], ch_vec3_subtract(camera->target, pivot));
    camera->azimuth += sideways;
    camera->elevation += upward;
    ch_camera_axes(camera, axes);
    camera->target = ch_vec3_add(pivot, ch_vec3_combine(axes, offset, 3));
}

void ch_camera_pan(ChCamera *camera, ChFrame frame, double dx, double dy)
{
    ChVec3 axes[3];
    ch_camera_axes(camera, axes);
    double pixel = camera->span / frame.height;
    camera->target =
        ch_vec3_add(camera->target, ch_vec3_combine(axes, (double[]){-dx * pixel, dy * pixel}, 2));
}

void ch_camera_zoom(ChCamera *camera, ChFrame frame, double x, double y, double factor)
{
    ch_camera_pan(camera, frame, frame.width / 2 - x, frame.height / 2 - y);
    camera->span /= factor;
    ch_camera_pan(camera, frame, x - frame.width / 2, y - frame.height / 2);
}

ChVec3 ch_camera_project(const ChCamera *camera, const ChVec3 *axes, ChFrame frame, ChVec3 point)
{
    ChVec3 offset = ch_vec3_subtract(point, camera->target);
    double toward = ch_vec3_dot(offset, axes[2]);
    double scale = frame.height / camera->span;
    if (camera->perspective)
        scale /= fmax(1 - toward / (EYE_DISTANCE * camera->span), 0.01);
    return ch_vec3(frame.width / 2 + scale * ch_vec3_dot(offset, axes[0]),
                   frame.height / 2 - scale * ch_vec3_dot(offset, axes[1]), scale * toward);
}

void ch_camera_ray(const ChCamera *camera, ChFrame frame, double x, double y, ChVec3 *origin,
                   ChVec3 *direction)
{
    ChVec3 axes[3];
    ch_camera_axes(camera, axes);
    double pixel = camera->span / frame.height;
    ChVec3 across = ch_vec3_combine(
        axes, (double[]){(x - frame.width / 2) * pixel, (frame.height / 2 - y) * pixel}, 2);
    *origin = ch_vec3_add(camera->target, across);
    *direction = camera->perspective
                     ? ch_vec3_unit(ch_vec3_step(across, -EYE_DISTANCE * camera->span, axes[2]))
                     : ch_vec3_scale(axes[2], -1);
}

void ch_camera_matrix(const ChCamera *camera, ChFrame frame, ChVec3 centre, double radius,
                      graphene_matrix_t *matrix)
{
    ChVec3 axes[3];
    ch_camera_axes(camera, axes);
    double distance = EYE_DISTANCE * camera->span / radius;
    ChVec3 eye = ch_vec3_step(ch_vec3_scale(ch_vec3_subtract(camera->target, centre), 1 / radius),
                              distance, axes[2]);
    float entries[16] = {[15] = 1};
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            entries[4 * j + i] = (float)axes[i].at[j];
        entries[12 + i] = (float)-ch_vec3_dot(axes[i], eye);
    }
    graphene_matrix_t view;
    graphene_matrix_t projection;
    graphene_matrix_init_from_float(&view, entries);
    float depth = (float)ch_vec3_dot(axes[2], eye);
    double reach = fmax(REACH, 3 * camera->span / radius);
    float top = (float)(camera->span / radius / 2);
    float aspect = (float)(frame.width / frame.height);
    if (camera->perspective)
        graphene_matrix_init_perspective(
            &projection, (float)(360 / G_PI * atan(0.5 / EYE_DISTANCE)), aspect,
            (float)fmax(depth - reach, distance / 100), (float)fmax(depth + reach, distance));
    else
        graphene_matrix_init_ortho(&projection, -top * aspect, top * aspect, -top, top,
                                   (float)(depth - reach), (float)(depth + reach));
    graphene_matrix_multiply(&view, &projection, matrix);
}
