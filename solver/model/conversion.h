/* Restates a model in other units. */
#pragma once

#include "model/model.h"

/* Replaces every item of an unfinished model that has a dimension. */
void ch_model_convert_units(ChModel *model, ChUnits from, ChUnits to);
