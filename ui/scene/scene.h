/* Everything that one picture shows. Both renderers draw its passes, so they agree. */
#pragma once

#include "scene/camera.h"
#include "scene/pose.h"

typedef enum {
    CH_STYLE_EDGES,
    CH_STYLE_SHADED,
    CH_STYLE_HIDDEN_LINE,
    CH_STYLE_WIREFRAME
} ChStyle;

/* By ChStyle; ends with a NULL key. */
extern const ChChoice CH_STYLES[];

/* Drawn over the model, in this order. */
typedef enum {
    CH_LAYER_GLYPHS,
    CH_LAYER_SELECTION,
    CH_LAYER_HOVER,
    CH_LAYER_COUNT
} ChLayer;

/* The largest values of a time history, kept from one of its steps to the next. */
typedef struct {
    ChResult *result;
    const ChQuantity *quantity;
    double shift, turn, range;
} ChSteady;

typedef struct {
    ChSurface *surface;                                      /* or NULL */
    ChPose *pose;                                            /* or NULL, for the mesh at rest */
    ChGeometry *layers[CH_LAYER_COUNT];                      /* or NULL */
    char *caption, *subcaption, *legend_title, *legend_unit; /* or NULL */
    ChResultField *field;                                    /* that the pose is of, or NULL */
    ChGeometry *orbits, *diagram, *marker;                   /* or NULL */
    ChPose *marker_pose;
    ChMotionKind motion;
    gboolean to_scale; /* the field is a real displacement */
    ChSteady steady;
    ChCamera camera;
    ChStyle style;
    double phase, amplitude;
    gboolean dark, rainbow, legend, triad;
} ChScene;

typedef enum {
    CH_PAINT_FLAT,
    CH_PAINT_VERTEX,
    CH_PAINT_CONTOUR
} ChPaint;

/* One list of one geometry, drawn in one way. */
typedef struct {
    const ChGeometry *geometry;
    const ChPose *pose; /* or NULL */
    ChList list;
    ChPaint paint;
    ChColour colour; /* for CH_PAINT_FLAT */
    double shading;  /* how much darker a face is when it turns from the light, from 0 to 1 */
    double width;    /* of lines and points */
    gboolean decal;  /* it lies on the model's faces, and hides nothing */
    gboolean ghost;  /* nothing hides it */
} ChPass;

/* The direction of the light along the camera's axes. */
extern const ChVec3 CH_LIGHT;

ChScene *ch_scene_new(void);
ChScene *ch_scene_copy(const ChScene *scene);
void ch_scene_free(ChScene *scene);

/* Shows the mesh at rest; `surface` may be NULL. */
void ch_scene_show_mesh(ChScene *scene, const ChSurface *surface);

void ch_scene_set_amplitude(ChScene *scene, double amplitude);

/* Takes `geometry`, which may be NULL. */
void ch_scene_set_layer(ChScene *scene, ChLayer layer, ChGeometry *geometry);

/* Moves the camera, without turning it, so that the model fills the frame clear of the legend. */
void ch_scene_fit(ChScene *scene, ChFrame frame);

gboolean ch_scene_has_contours(const ChScene *scene);
ChColourScale ch_scene_colour_scale(const ChScene *scene);

/* The weights of the real and imaginary parts of a pose at this moment. */
void ch_scene_weights(const ChScene *scene, float *of_motion, float *of_value);

/* ChPass, in order of drawing. They borrow from the scene. */
GArray *ch_scene_dup_passes(const ChScene *scene);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChScene, ch_scene_free)
