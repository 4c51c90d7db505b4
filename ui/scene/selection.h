/* What a point or a box of the picture selects. */
#pragma once

#include "model/set.h"
#include "scene/pick.h"

typedef enum {
    CH_SELECT_NODE,
    CH_SELECT_FACE, /* the nodes of a whole smooth face, or of an edge when the pointer is on one */
    CH_SELECT_ELEMENT,
    CH_SELECT_PART,
} ChSelectMode;

typedef struct {
    const ChSurface *surface;
    const ChCamera *camera;
    ChFrame frame;
} ChSight;

static inline gboolean ch_select_mode_is_of_elements(ChSelectMode mode)
{
    return mode >= CH_SELECT_ELEMENT;
}

/* What is under the pointer, found quickly; equal seeds select the same. */
typedef struct {
    enum {
        CH_SEED_NONE,
        CH_SEED_NODE,
        CH_SEED_EDGE,
        CH_SEED_PATCH
    } kind;
    int index;
} ChSeed;

ChSeed ch_select_seed(ChSight sight, ChSelectMode mode, double x, double y);

/* NULL for no seed. */
ChMembers *ch_select_grow(const ChSurface *surface, ChSelectMode mode, ChSeed seed);

/* Whatever is shown and lies wholly in the box, front or back. */
ChMembers *ch_select_box(ChSight sight, ChSelectMode mode, const double *corners);

/* "1-20, 31" for ids, or "x = 0.5" for a plane. */
ChMembers *ch_select_by_text(const ChModel *model, ChSelectMode mode, const char *text,
                             GError **error);

/* Takes `more`. Adds it to `members`, which may be NULL, or takes it away if it is all there. */
ChMembers *ch_select_toggle(const ChMesh *mesh, ChSelectMode mode, const ChMembers *members,
                            ChMembers *more);
