/* The passes of a scene as they lie in the picture, with what hides what. */
#pragma once

#include "render/depth_map.h"
#include "scene/passes.h"

typedef struct {
    ChVec3 point;    /* as ch_camera_project() gives it */
    double value[2]; /* real and imaginary */
    double facing;   /* 1 when the normal is along the light */
    ChColour colour;
} ChCorner;

/* A triangle that faces the eye, with its corners in the order that gives a positive area. */
typedef struct {
    const ChPass *pass;
    const ChCorner *corners[3];
} ChFacet;

typedef struct {
    const ChScene *scene;
    ChFrame frame;
    ChVec3 axes[3];
    ChColourScale scale;
    GArray *passes;     /* ChPass */
    GPtrArray *corners; /* for each pass, a ChCorner for each vertex; passes may share them */
    GArray *facets;     /* ChFacet, of all passes */
    ChDepthMap *map;    /* of those that are no decals; its owners are their indices */
    GPtrArray *owned;
} ChProjection;

/* `fineness` is the cells of the depth map in one unit of the frame. It borrows the scene. */
ChProjection *ch_projection_new(const ChScene *scene, ChFrame frame, double fineness);
void ch_projection_free(ChProjection *projection);

ChVec3 ch_projection_place(const ChProjection *projection, ChVec3 point);

/* `band` counts only for contours. */
ChColour ch_projection_colour(const ChProjection *projection, const ChPass *pass,
                              const ChCorner *corner, int band);

ChCorner ch_corner_between(const ChCorner *a, const ChCorner *b, double share);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChProjection, ch_projection_free)
