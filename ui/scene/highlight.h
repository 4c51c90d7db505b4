/* Lights up chosen nodes and elements. */
#pragma once

#include "model/set.h"
#include "scene/surface.h"

/* Elements are tinted where they are on the skin. Nodes that no tinted face shows are dots. */
ChGeometry *ch_highlight_new(const ChSurface *surface, const ChMembers *members, ChColour colour);
