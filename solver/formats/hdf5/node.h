/* The few HDF5 operations that the results file needs. A failure sets a flag that the caller tests
 * once at the end, and later calls on what failed do nothing. */
#pragma once

#include "base/json.h"

#include <glib.h>
#include <hdf5.h>

/* An open file or group. */
typedef struct {
    hid_t id;
    gboolean *failed;
} ChNode;

void ch_node_close(ChNode *node);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ChNode, ch_node_close)

ChNode ch_node_add_group(ChNode parent, const char *name);
ChNode ch_node_open_group(ChNode parent, const char *name);

/* The members of a list are groups named "1", "2" and so on. */
ChNode ch_node_add_member(ChNode list, int index);
ChNode ch_node_open_member(ChNode list, int index);
int ch_node_count_members(ChNode list);

gboolean ch_node_has(ChNode node, const char *name);

/* Attributes. */
void ch_node_set_text(ChNode node, const char *name, const char *text);
void ch_node_set_number(ChNode node, const char *name, double value);
char *ch_node_dup_text(ChNode node, const char *name); /* "" on failure */
double ch_node_get_number(ChNode node, const char *name);

void ch_node_set_json(ChNode node, const char *name, const json_t *value);
json_t *ch_node_dup_json(ChNode node, const char *name); /* an empty list on failure */
const char *ch_node_get_interned(ChNode node, const char *name);

/* The index of `key` in a list that ends with NULL; it is a failure, and 0, if it is not there. */
int ch_node_find_key(ChNode node, const char *const *keys, const char *key);

/* Datasets of `rows` by `columns`, or of one dimension if `columns` is 0. */
void ch_node_write(ChNode node, const char *name, hid_t type, const void *data, gsize rows,
                   gsize columns);

/* The data, followed by a zero element; NULL on failure. */
gpointer ch_node_read(ChNode node, const char *name, hid_t type, gsize *rows, gsize *columns);
