#include "model/pasted.h"

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "model/layout.h"
#include "model/typed.h"

static gboolean read_id(const char *cell, int *id, GError **error)
{
    double value = 0;
    if (!ch_number_parse_typed(cell, &value) || value != floor(value) || value < 1 ||
        value > G_MAXINT)
        return ch_fail(error, CH_ERROR_INPUT, "“%s” is not an id", cell);
    *id = (int)value;
    return TRUE;
}

static gboolean read_node(ChHandwork *work, char **cells, ChUnits units, GError **error)
{
    guint count = g_strv_length(cells);
    int id = 0;
    ChVec3 point;
    if (count != 3 && count != 4)
        return ch_fail(error, CH_ERROR_INPUT,
                       "A node needs x, y and z, with or without an id before them");
    if ((count == 4 && !read_id(cells[0], &id, error)) ||
        !ch_typed_parse_point(cells + count - 3, units, point.at, error))
        return FALSE;
    ch_handwork_put_node(work, id, point);
    return TRUE;
}

static gboolean read_element(ChHandwork *work, char **cells, ChUnits units, GError **error)
{
    /* The nodes may share one cell, as they do in the table. */
    g_autofree char *joined = g_strjoinv(" ", cells);
    g_auto(GStrv) words = ch_typed_split_row(joined);
    g_autofree char *key = g_ascii_strdown(words[0] && words[1] ? words[1] : "", -1);
    ChLayout layout;
    gboolean named = ch_layout_from_key(key, &layout);
    int count = (int)g_strv_length(words) - 1 - named;
    int matches = 0;
    for (ChShape other = 0; other < CH_SHAPE_COUNT && !named; other++)
        if (ch_shape_node_count(other) == count)
            matches += ch_layout_from_key(ch_shape_info(other)->key, &layout);
    if (named ? count != layout.length : matches != 1)
        return ch_fail(
            error, CH_ERROR_INPUT,
            "An element needs an id, a shape such as line2, quad4 or hex8, and that shape’s nodes");
    int id = 0;
    int nodes[CH_MOST_NODES] = {0};
    ChShape shape = CH_SHAPE_POINT;
    for (int a = 0; a < count; a++)
        if (!g_str_equal(words[1 + named + a], "0") &&
            !read_id(words[1 + named + a], &nodes[a], error))
            return FALSE;
    if (!ch_layout_read_row(&layout, nodes, &shape, error)) {
        g_prefix_error(error, "The element ");
        return FALSE;
    }
    return read_id(words[0], &id, error) && ch_handwork_put_element(work, id, shape, nodes, error);
}

static int read_rows(ChHandwork *work, const char *text, ChUnits units,
                     gboolean (*read)(ChHandwork *, char **, ChUnits, GError **), GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autofree char *plain = ch_text_decode(bytes);
    g_auto(GStrv) lines = g_strsplit(plain, "\n", -1);
    int count = 0;
    for (int i = 0; lines[i]; i++) {
        g_auto(GStrv) cells = ch_typed_split_row(lines[i]);
        g_autofree char *joined = g_strjoinv("", cells);
        if (!*joined || (count == 0 && g_unichar_isalpha(g_utf8_get_char(joined)) && lines[i + 1]))
            continue;
        if (!read(work, cells, units, error)) {
            if (lines[1])
                g_prefix_error(error, "Row %d: ", i + 1);
            return -1;
        }
        count++;
    }
    return count;
}

int ch_paste_nodes(ChHandwork *work, const char *text, ChUnits units, GError **error)
{
    return read_rows(work, text, units, read_node, error);
}

int ch_paste_elements(ChHandwork *work, const char *text, GError **error)
{
    return read_rows(work, text, CH_UNITS_NONE, read_element, error);
}
