/* Carries one step of a result onto the vertices of a surface. */
#pragma once

#include "results/quantity.h"
#include "scene/surface.h"

/* The largest motion, in radii of the model. */
#define CH_SWING 0.13

/* At an amplitude of 1 the largest motion is a set share of the model's size: the field's own, or
 * one of this `shift` and `turn` unless both are 0. With `normalised` the values are relative to
 * it. `quantity` is of the displacement, or NULL; `field` may be NULL for rest. */
ChPose *ch_pose_of_field(const ChSurface *surface, const ChResultField *field, gboolean normalised,
                         double shift, double turn, const ChQuantity *quantity);

/* The same at its true size, with rotations that may be of any size. */
ChPose *ch_pose_of_large_field(const ChSurface *surface, const ChResultField *field, double shift,
                               const ChQuantity *quantity);

/* Replaces complex values by their sizes. */
void ch_pose_take_sizes(ChPose *pose, guint count);
