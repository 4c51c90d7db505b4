/* Arrows of a vector field, thinned to an even spread. They swing with the model. */
#pragma once

#include "scene/scene.h"

/* The vector of which a quantity is the length or a component; else the displacement. */
const ChQuantity *ch_arrows_choose_vector(const ChQuantity *quantity);

/* For the scene's step. The longest stands for `range`, or with 0 for the step's largest. Their
 * pose already holds the scene's amplitude. */
ChProp ch_arrows_of(const ChScene *scene, const ChQuantity *vector, double range);
