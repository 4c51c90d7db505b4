/* The values of a scene's contours, put into words: at the extremes, at pins, under the pointer. */
#pragma once

#include "results/probe.h"
#include "scene/scene.h"

/* Without contours there, it only names the place. */
ChLabel ch_label_of_probe(ChScene *scene, ChProbe probe);

/* ChLabel: those that the scene's display asks for; NULL if there are none. */
GArray *ch_labels_new(ChScene *scene);

/* The display's pins, with this one added, or taken away if its node has one. */
json_t *ch_labels_dup_toggled_pins(const ChScene *scene, ChProbe probe);
