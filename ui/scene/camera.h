/* Where the model is seen from. The camera turns about the global z, which stays upright. */
#pragma once

#include "base/vector.h"

#include <glib.h>
#include <graphene.h>

typedef struct {
    ChVec3 target;             /* at the middle of the picture */
    double azimuth, elevation; /* of the eye, in radians from x toward y, and toward z */
    double span;               /* the height of the picture at the target, in the model's units */
    gboolean perspective;
} ChCamera;

typedef struct {
    const char *key, *label;
    double azimuth, elevation; /* degrees */
} ChStandardView;

/* The first is the usual one. Ends with a NULL key. */
extern const ChStandardView CH_STANDARD_VIEWS[];

/* The size of a picture. Its origin is at the top left, and y runs down. */
typedef struct {
    double width, height;
} ChFrame;

/* FALSE if there is no such view. */
gboolean ch_camera_set_view(ChCamera *camera, const char *key);

/* Right, up, and toward the eye. */
void ch_camera_axes(const ChCamera *camera, ChVec3 *axes);

/* Turns by angles in radians, keeping `pivot` where it is in the picture. */
void ch_camera_orbit(ChCamera *camera, ChVec3 pivot, double sideways, double upward);
void ch_camera_pan(ChCamera *camera, ChFrame frame, double dx, double dy);

/* Magnifies about a point of the picture. */
void ch_camera_zoom(ChCamera *camera, ChFrame frame, double x, double y, double factor);

/* Where a point is in the picture; z grows toward the eye, and varies linearly over a flat face. */
ChVec3 ch_camera_project(const ChCamera *camera, const ChVec3 *axes, ChFrame frame, ChVec3 point);

/* The line of sight through a point of the picture; `origin` is level with the target. */
void ch_camera_ray(const ChCamera *camera, ChFrame frame, double x, double y, ChVec3 *origin,
                   ChVec3 *direction);

/* From coordinates measured from `centre` in units of `radius`, to clip space. */
void ch_camera_matrix(const ChCamera *camera, ChFrame frame, ChVec3 centre, double radius,
                      graphene_matrix_t *matrix);
