/* Additions to Jansson: a layout made for reading and diffing, and line numbers for errors. */
#pragma once

#include <glib.h>
#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* Indents objects, keeps arrays of plain values on one line, and writes the shortest numbers. */
char *ch_json_format(const json_t *value);

/* The same numbers, all on one line. */
void ch_json_append_line(GString *out, const json_t *value);

json_t *ch_json_numbers(const double *values, int count);

/* A number, or null for what JSON cannot hold. */
json_t *ch_json_number(double value);

/* A string from bytes that may not be UTF-8, such as a file name. */
json_t *ch_json_text(const char *text);

/* In valid JSON `text`, the start of member `key` of the object at `value`; NULL if absent. */
const char *ch_json_locate_member(const char *value, const char *key);

/* Likewise, the first entry of the array at `value`, and the entry after the one at `entry`. */
const char *ch_json_locate_first(const char *value);
const char *ch_json_locate_next(const char *entry);
