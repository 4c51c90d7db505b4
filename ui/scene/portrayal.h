/* Puts a step of a result, or an envelope over its steps, into a scene, as its display says.
 * `surface` must be of the model that made the result. */
#pragma once

#include "scene/scene.h"

/* `quantity` may be NULL. The steps of a time history all get one scale and one colour range. */
void ch_scene_show_step(ChScene *scene, const ChSurface *surface, const ChResult *result, int step,
                        const ChQuantity *quantity);

/* The peaks, or with `when` the times or frequencies at which they come. */
void ch_scene_show_envelope(ChScene *scene, const ChSurface *surface, const ChResult *result,
                            const ChEnvelope *envelope, gboolean when);

/* Shows the same again, after a change of the display or on another surface of that model. */
void ch_scene_show_again(ChScene *scene, const ChSurface *surface);

void ch_scene_set_amplitude(ChScene *scene, double amplitude);

/* Marks a node of what is shown, and moves with it. */
void ch_scene_mark_node(ChScene *scene, int node);
