/* The value of a field as a person types it, and back. */
#pragma once

#include "model/field.h"

/* For fields of numbers, text and ids. A component of a vector goes as a number. */
char *ch_typed_format(const ChField *field, const json_t *value);
json_t *ch_typed_parse(const ChField *field, const char *text, ChUnits units, GError **error);
