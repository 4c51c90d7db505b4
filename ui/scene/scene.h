/* Everything that one picture shows. */
#pragma once

#include "results/peaks.h"
#include "scene/camera.h"
#include "scene/pose.h"

/* Drawn over the model, in this order. */
typedef enum {
    CH_LAYER_GLYPHS,
    CH_LAYER_SELECTION,
    CH_LAYER_HOVER,
    CH_LAYER_COUNT
} ChLayer;

typedef enum {
    CH_PROP_ORBITS,
    CH_PROP_DIAGRAM,
    CH_PROP_NODAL_LINES,
    CH_PROP_ARROWS,
    CH_PROP_MARKER,
    CH_PROP_MARKS,
    CH_PROP_COUNT
} ChPropKind;

/* The room that the legend and the captions are given, in the units of a frame. */
enum {
    CH_LEGEND_WIDTH = 96,
    CH_CAPTION_WIDTH = 290,
    CH_CAPTION_HEIGHT = 62
};

/* What of a result is shown. */
typedef struct {
    ChResult *result; /* or NULL, for the mesh at rest */
    int step;
    const ChQuantity *quantity; /* or NULL */
    ChEnvelope *envelope;       /* in place of the step, or NULL */
    gboolean when;              /* the envelope's times or frequencies, and not its peaks */
} ChSubject;

/* The largest values of a time history, kept from one of its steps to the next. */
typedef struct {
    ChResult *result;
    const ChQuantity *quantity, *vector;
    double shift, turn, range, vector_range;
    double ends[2]; /* of a temperature */
} ChSteady;

/* A value that is written beside its place. */
typedef struct {
    int node;
    char place[64], value[80];
} ChLabel;

typedef struct {
    ChItem *display;
    const ChView *view; /* its data */
    ChCamera camera;
    double phase, amplitude;
    gboolean dark, transparent;
    ChGeometry *layers[CH_LAYER_COUNT]; /* or NULL */
    ChSteady steady;

    /* What ch_scene_show_mesh() clears. */
    ChSurface *surface; /* or NULL */
    ChSubject subject;
    ChPose *pose;              /* or NULL, for the mesh at rest */
    ChResultField *field;      /* that the pose is of, or NULL */
    ChValues *values;          /* that the contours are of; NULL until they are needed */
    const ChQuantity *painted; /* theirs */
    ChCyclePart part;          /* that the contours show of them */
    ChProp props[CH_PROP_COUNT];
    GArray *labels; /* ChLabel, or NULL */
    ChLabel probe;  /* under the pointer, if it has a place */
    char *caption, *subcaption, *legend_title, *legend_unit; /* or NULL */
    ChMotionKind motion;
    gboolean to_scale; /* the field is a real displacement */
} ChScene;

ChScene *ch_scene_new(void);
ChScene *ch_scene_copy(const ChScene *scene);
void ch_scene_free(ChScene *scene);

/* What is shown of a result follows it only when that is shown again. */
void ch_scene_set_display(ChScene *scene, const ChItem *display);

/* Changes the display by the members of a JSON object, which it takes and which must be right. */
void ch_scene_adjust(ChScene *scene, json_t *values);

/* Shows the mesh at rest; `surface` may be NULL. */
void ch_scene_show_mesh(ChScene *scene, const ChSurface *surface);

/* Takes `geometry`, which may be NULL. */
void ch_scene_set_layer(ChScene *scene, ChLayer layer, ChGeometry *geometry);

/* Moves the camera, without turning it, so that the model fills the frame clear of the legend. */
void ch_scene_fit(ChScene *scene, ChFrame frame);

/* The same for a mode, by how far it really swings, for a picture that stands alone. */
void ch_scene_fit_closely(ChScene *scene, ChFrame frame);

/* Sets the camera and the amplitude. FALSE if the view is still to be fitted. */
gboolean ch_scene_look_as(ChScene *scene, const ChView *saved);

/* The values of a saved view that shows this, less the analysis, step and field. */
json_t *ch_scene_dup_view_values(const ChScene *scene, gboolean fitted);

gboolean ch_scene_has_contours(const ChScene *scene);
ChColourScale ch_scene_colour_scale(const ChScene *scene);

/* The weights of the real and imaginary parts of a pose at this moment, for an amplitude of 1. */
void ch_scene_turn(const ChScene *scene, float *weights);

/* Those of the motion as it is drawn, and of the values. */
void ch_scene_weights(const ChScene *scene, float *of_motion, float *of_value);

/* The real and imaginary parts of a node's motion as it is drawn at an amplitude of 1. */
void ch_scene_find_shifts(const ChScene *scene, int node, ChVec3 *shifts);

/* Where a node, and a vertex of the surface, are with those weights of the motion. */
ChVec3 ch_scene_place_node(const ChScene *scene, int node, const float *weights);
ChVec3 ch_scene_place_vertex(const ChScene *scene, guint vertex, const float *weights);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChScene, ch_scene_free)
