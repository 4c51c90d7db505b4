/* Vertices with lists of triangles, lines and points: all that a renderer knows of a model. Not
 * changed once it is shared. */
#pragma once

#include "base/vector.h"
#include "scene/colour.h"

typedef struct {
    float position[3]; /* from the geometry's centre, in its radii, so that floats are enough */
    float normal[3];
    guint8 colour[4];
} ChVertex;

typedef enum {
    CH_LIST_CLOSED, /* triangles that are seen only from the front */
    CH_LIST_OPEN,   /* triangles that are seen from both sides */
    CH_LIST_MESH_LINES,
    CH_LIST_EDGES,
    CH_LIST_RULINGS, /* along round bars, which a line drawing would otherwise show as rings */
    CH_LIST_BARS,    /* lines that are elements */
    CH_LIST_POINTS,
    CH_LIST_COUNT,
} ChList;

typedef struct {
    ChVec3 centre;
    double radius;
    GArray *vertices;             /* ChVertex */
    GArray *lists[CH_LIST_COUNT]; /* guint32 */
} ChGeometry;

/* How one vertex moves: Re(z e^{iθ}) of each pair of real and imaginary parts. */
typedef struct {
    float shift[2][3];
    float tilt[2][3]; /* of the normal, to first order */
    float value[2];
} ChMotion;

/* The motion of every vertex of a geometry, for an amplitude of 1. */
typedef struct {
    ChMotion *motions;
    gboolean has_values;
    gboolean values_swing; /* with the motion; otherwise they stand still */
    double low, high;      /* of the values, over a cycle */
    double factor;         /* the length that is drawn for one unit of the field */
    double value_factor;   /* the value for one unit of its quantity */
} ChPose;

/* A small geometry that goes with the model. */
typedef struct {
    ChGeometry *geometry; /* or NULL */
    ChPose *pose;         /* or NULL */
} ChProp;

void ch_prop_clear(ChProp *prop);

/* Takes the geometry, and a motion for each of its vertices; it is empty if there are none. */
ChProp ch_prop_of(ChGeometry *geometry, const GArray *motions);

ChGeometry *ch_geometry_new(ChVec3 centre, double radius);
ChGeometry *ch_geometry_ref(const ChGeometry *geometry);
void ch_geometry_unref(ChGeometry *geometry);

/* Takes a point in the model's coordinates. */
guint32 ch_geometry_add_vertex(ChGeometry *geometry, ChVec3 point, ChVec3 normal, ChColour colour);
void ch_geometry_recolour(ChGeometry *geometry, guint first_vertex, ChColour colour);
void ch_geometry_add(ChGeometry *geometry, ChList list, const guint32 *indices);

/* 3, 2 or 1. */
int ch_list_arity(ChList list);

static inline ChVec3 ch_vec3_from_floats(const float *values)
{
    return ch_vec3(values[0], values[1], values[2]);
}

static inline const ChVertex *ch_geometry_vertex(const ChGeometry *geometry, guint index)
{
    return &g_array_index(geometry->vertices, ChVertex, index);
}

/* In the model's coordinates. */
static inline ChVec3 ch_geometry_point(const ChGeometry *geometry, guint index)
{
    return ch_vec3_step(geometry->centre, geometry->radius,
                        ch_vec3_from_floats(ch_geometry_vertex(geometry, index)->position));
}

ChPose *ch_pose_new(guint vertex_count);
ChPose *ch_pose_ref(const ChPose *pose);
void ch_pose_unref(ChPose *pose);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChGeometry, ch_geometry_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChPose, ch_pose_unref)
