/* Cuts line and point elements into what is drawn: a line, or the beam's real section. */
#pragma once

#include "scene/surface.h"

/* For the surface's last patch, whose nodes are at `x`. */
void ch_bar_add(ChSurface *surface, const ChVec3 *x);

/* Adds a disc to that patch, at the line's node of this index. */
void ch_bar_add_disc(ChSurface *surface, const ChVec3 *x, int node, const ChAttachment *disc);
