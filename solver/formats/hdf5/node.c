#include "formats/hdf5/node.h"

#include <string.h>

static hid_t checked(ChNode node, hid_t status)
{
    *node.failed |= status < 0;
    return status;
}

static void release(hid_t id)
{
    if (id >= 0)
        H5Idec_ref(id);
}

void ch_node_close(ChNode *node)
{
    release(node->id);
}

ChNode ch_node_add_group(ChNode parent, const char *name)
{
    return (ChNode){
        checked(parent, H5Gcreate2(parent.id, name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)),
        parent.failed};
}

ChNode ch_node_open_group(ChNode parent, const char *name)
{
    return (ChNode){checked(parent, H5Gopen2(parent.id, name, H5P_DEFAULT)), parent.failed};
}

ChNode ch_node_add_member(ChNode list, int index)
{
    g_autofree char *name = g_strdup_printf("%d", index + 1);
    return ch_node_add_group(list, name);
}

ChNode ch_node_open_member(ChNode list, int index)
{
    g_autofree char *name = g_strdup_printf("%d", index + 1);
    return ch_node_open_group(list, name);
}

int ch_node_count_members(ChNode list)
{
    H5G_info_t info;
    return checked(list, H5Gget_info(list.id, &info)) < 0 ? 0 : (int)MIN(info.nlinks, G_MAXINT);
}

gboolean ch_node_has(ChNode node, const char *name)
{
    return H5Lexists(node.id, name, H5P_DEFAULT) > 0;
}

static void set_attribute(ChNode node, const char *name, hid_t type, const void *value)
{
    hid_t space = H5Screate(H5S_SCALAR);
    hid_t attribute = H5Acreate2(node.id, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    checked(node, H5Awrite(attribute, type, value));
    release(attribute);
    release(space);
}

static gboolean get_attribute(ChNode node, const char *name, hid_t type, void *value)
{
    hid_t attribute = H5Aopen(node.id, name, H5P_DEFAULT);
    hid_t space = H5Aget_space(attribute);
    gboolean read =
        H5Sget_simple_extent_npoints(space) == 1 && H5Aread(attribute, type, value) >= 0;
    release(space);
    release(attribute);
    *node.failed |= !read;
    return read;
}

static hid_t new_text_type(void)
{
    hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

void ch_node_set_text(ChNode node, const char *name, const char *text)
{
    hid_t type = new_text_type();
    set_attribute(node, name, type, (const void *)&text);
    release(type);
}

void ch_node_set_number(ChNode node, const char *name, double value)
{
    set_attribute(node, name, H5T_NATIVE_DOUBLE, &value);
}

char *ch_node_dup_text(ChNode node, const char *name)
{
    hid_t type = new_text_type();
    char *stored = NULL;
    char *text = g_utf8_make_valid(
        get_attribute(node, name, type, (void *)&stored) && stored ? stored : "", -1);
    H5free_memory(stored);
    release(type);
    return text;
}

double ch_node_get_number(ChNode node, const char *name)
{
    double value = 0;
    get_attribute(node, name, H5T_NATIVE_DOUBLE, &value);
    return value;
}

void ch_node_write(ChNode node, const char *name, hid_t type, const void *data, gsize rows,
                   gsize columns)
{
    hid_t space = H5Screate_simple(columns ? 2 : 1, (hsize_t[]){rows, columns}, NULL);
    hid_t dataset = checked(
        node, H5Dcreate2(node.id, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    if (rows > 0)
        checked(node, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data));
    release(dataset);
    release(space);
}

gpointer ch_node_read(ChNode node, const char *name, hid_t type, gsize *rows, gsize *columns)
{
    hid_t dataset = H5Dopen2(node.id, name, H5P_DEFAULT);
    hid_t space = H5Dget_space(dataset);
    int rank = H5Sget_simple_extent_ndims(space);
    hsize_t extent[2] = {0, 1};
    gpointer data = NULL;
    if ((rank == 1 || rank == 2) && H5Sget_simple_extent_dims(space, extent, NULL) >= 0 &&
        extent[0] <= G_MAXINT && extent[1] <= G_MAXINT)
        data = g_try_malloc0_n(extent[0] * extent[1] + 1, H5Tget_size(type));
    if (data && extent[0] > 0 && H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) < 0)
        g_clear_pointer(&data, g_free);
    release(space);
    release(dataset);
    *node.failed |= !data;
    *rows = data ? extent[0] : 0;
    *columns = data ? extent[1] : 0;
    return data;
}

void ch_node_set_json(ChNode node, const char *name, const json_t *value)
{
    g_autofree char *text = ch_json_format(value);
    ch_node_set_text(node, name, text);
}

json_t *ch_node_dup_json(ChNode node, const char *name)
{
    g_autofree char *text = ch_node_dup_text(node, name);
    json_t *value = json_loads(text, 0, NULL);
    *node.failed |= !value;
    return value ? value : json_array();
}

const char *ch_node_get_interned(ChNode node, const char *name)
{
    g_autofree char *text = ch_node_dup_text(node, name);
    return g_intern_string(text);
}

int ch_node_find_key(ChNode node, const char *const *keys, const char *key)
{
    for (int i = 0; keys[i]; i++)
        if (g_strcmp0(keys[i], key) == 0)
            return i;
    *node.failed = TRUE;
    return 0;
}
