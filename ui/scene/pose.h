/* Carries one step of a result onto the vertices of a surface. */
#pragma once

#include "results/quantity.h"
#include "scene/surface.h"

/* At an amplitude of 1 the largest motion is a set share of the model's size. The values of a
 * normalised result are relative to that largest motion. `quantity` may be NULL. */
ChPose *ch_pose_of_step(const ChSurface *surface, const ChResult *result, int step,
                        const ChQuantity *quantity);
