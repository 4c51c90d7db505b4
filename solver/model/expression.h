/* Arithmetic with units, as typed into a form: "3*25.4", "210 GPa", "1 ft + 2 in". */
#pragma once

#include "model/units.h"

/* Gives the value in the model's units. A bare number is in those already. */
gboolean ch_expression_evaluate(const char *text, ChDimension dimension, ChUnits units,
                                double *value, GError **error);
