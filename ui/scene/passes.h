/* A scene as a list of things to draw. Both renderers draw these, so they agree. */
#pragma once

#include "scene/scene.h"

typedef enum {
    CH_PAINT_FLAT,
    CH_PAINT_VERTEX,
    CH_PAINT_CONTOUR
} ChPaint;

/* One list of one geometry, drawn in one way. */
typedef struct {
    const ChGeometry *geometry;
    const ChPose *pose; /* or NULL */
    float motion[2];    /* the weights of its real and imaginary parts */
    ChList list;
    ChPaint paint;
    ChColour colour;   /* for CH_PAINT_FLAT */
    double shading;    /* how much darker a face is when it turns from the light, from 0 to 1 */
    double width;      /* of lines and points */
    gboolean decal;    /* it lies on the model's faces, and hides nothing */
    gboolean ghost;    /* nothing hides it */
    gboolean blank;    /* its faces only hide what is behind them */
    gboolean isolines; /* of its triangles, only the lines between the steps of the legend */
} ChPass;

/* The direction of the light along the camera's axes. */
extern const ChVec3 CH_LIGHT;

/* ChPass, in order of drawing. They borrow from the scene. */
GArray *ch_scene_dup_passes(const ChScene *scene, ChFrame frame);
