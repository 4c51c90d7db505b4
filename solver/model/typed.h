/* The value of a field as a person types or pastes it, and back. */
#pragma once

#include "model/field.h"

/* For fields of numbers, text, ids and points. A component of a vector goes as a number. */
char *ch_typed_format(const ChField *field, const json_t *value);
json_t *ch_typed_parse(const ChField *field, const char *text, ChUnits units, GError **error);

/* "1-20, 31" as a list. */
json_t *ch_typed_parse_ids(const char *text, GError **error);

/* The cells of one row of a table. Tabs or semicolons separate them if there are any; else commas
 * and blanks do, unless the commas are plainly decimal ones. */
GStrv ch_typed_split_row(const char *line);

/* Three coordinates from such cells; missing ones are 0. */
gboolean ch_typed_parse_point(char **cells, ChUnits units, double *coordinates, GError **error);
