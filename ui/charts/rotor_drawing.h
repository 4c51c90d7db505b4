/* A section through a shaft, to scale, with its discs, bearings and station numbers. */
#pragma once

#include "model/model.h"
#include "render/paper.h"

void ch_rotor_drawing_paint(cairo_t *cr, ChFrame frame, const ChModel *model, const ChItem *shaft,
                            gboolean dark);
