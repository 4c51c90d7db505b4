/* How a model and its results are drawn. It has no bearing on any analysis. */
#pragma once

#include "base/vector.h"
#include "model/item.h"

typedef enum {
    CH_STYLE_EDGES,
    CH_STYLE_SHADED,
    CH_STYLE_HIDDEN_LINE,
    CH_STYLE_WIREFRAME
} ChStyle;

typedef enum {
    CH_CONTOURS_BANDED,
    CH_CONTOURS_SMOOTH,
    CH_CONTOURS_OUTLINED,
    CH_CONTOURS_ISOLINES
} ChContourStyle;

typedef enum {
    CH_SHOW_MOVING,
    CH_SHOW_AMPLITUDE,
    CH_SHOW_PHASE
} ChCyclePart;

typedef enum {
    CH_COLOURS_AUTOMATIC,
    CH_COLOURS_UNIFORM,
    CH_COLOURS_DIVERGING,
    CH_COLOURS_RAINBOW,
    CH_COLOURS_GREY,
    CH_COLOURS_CYCLIC
} ChColourMap;

typedef enum {
    CH_CUT_NONE,
    CH_CUT_X,
    CH_CUT_Y,
    CH_CUT_Z,
    CH_CUT_FREE
} ChCut;

typedef struct {
    /* Only a saved view has these. */
    char *analysis, *field;
    int step;
    double azimuth, elevation, span, amplitude;
    ChVec3 target;

    int style, contours, part, colours, cut; /* each of its enumeration above */
    int bands;
    double minimum, maximum, cut_at;
    ChVec3 cut_normal;
    gboolean logarithmic, cut_flip, nodal_lines, arrows, ghost, shrink, sections, perspective;
    gboolean extremes, node_numbers, element_numbers, legend, captions, axes;
    GArray *pins; /* double: pairs of the ids of a node and of an element, or 0 */
} ChView;

/* The settings of a picture, which belong to no model. */
extern const ChKind CH_DISPLAY;

/* Those with a camera and a step, under a name in a model. */
extern const ChKind CH_SAVED_VIEW;

extern const ChKind *const CH_VIEW_KINDS[];

/* The display's share of a saved view; or with NULL, the usual display. */
ChItem *ch_display_new(const ChItem *saved);
