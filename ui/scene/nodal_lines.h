/* Chladni's figure: the lines along which a mode moves its surface neither in nor out. */
#pragma once

#include "scene/surface.h"

/* Of a complex mode, they are those of its real part. */
ChProp ch_nodal_lines_of(const ChSurface *surface, const ChPose *pose);
