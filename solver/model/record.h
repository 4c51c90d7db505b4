/* Reads the rows of a function from a file: a table as spreadsheets save it, or a PEER record. */
#pragma once

#include "base/json.h"

/* Returns the function's values, for an edit. `column` counts from 1, and is 0 for a table that
 * must have only two. */
json_t *ch_record_dup_values(const char *path, int column, GError **error);

/* The cells of a line of a spreadsheet, without their quotes and the blanks around them. */
GStrv ch_record_split(const char *line, char separator);
