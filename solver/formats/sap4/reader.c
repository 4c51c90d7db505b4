#include "formats/sap4/reader.h"

#include <math.h>
#include <string.h>

ChSapNode *ch_sap_node(ChSapReader *reader, double id)
{
    if (id < 1 || id > reader->node_count)
        ch_lines_fail(reader->in, "node %.0f lies outside 1 to NUMNP, which is %d", id,
                      reader->node_count);
    return &reader->nodes[reader->in->error ? 0 : (int)id];
}

/* Returns its id. A code of −1 holds the nodes that follow too, until one has a code of its own. */
static int read_node(ChSapReader *reader, int last)
{
    ChCard card = ch_card_take(reader->in, "1 4 6*5 3*10 5 10", "a node");
    gboolean is_cylindrical = g_ascii_toupper(*card.fields[0]) == 'C';
    int at = card.is_free && !is_cylindrical && ch_card_has(&card, 0) ? 0 : 1;
    int id = ch_card_within(&card, at, 1, reader->node_count, "a node");
    ChSapNode node = {TRUE, .point = ch_card_vector(&card, at + 7),
                      .temperature = ch_card_real(&card, at + 11)};
    ChSapNode before = reader->nodes[last];
    if (is_cylindrical)
        node.point = ch_vec3(node.point.x * sin(node.point.z * G_PI / 180), node.point.y,
                             node.point.x * cos(node.point.z * G_PI / 180));
    for (int f = 0; f < 6; f++) {
        node.codes[f] = ch_card_within(&card, at + 1 + f, -1, reader->node_count, "a code");
        node.codes[f] = node.codes[f] == 0 && before.codes[f] < 0 ? -1 : node.codes[f];
    }
    reader->nodes[id] = node;
    int step = last ? ch_card_int(&card, at + 10) : 0;
    if (step && ((id - last) % step != 0 || (id - last) / step < 1))
        ch_lines_fail(reader->in, "steps of %d do not lead from node %d to node %d", step, last,
                      id);
    for (int i = 1; step && !reader->in->error && i < (id - last) / step; i++) {
        double share = (double)i * step / (id - last);
        ChSapNode *own = &reader->nodes[last + i * step];
        *own = before;
        own->point = ch_vec3_mix(before.point, node.point, share);
        own->temperature += share * (node.temperature - before.temperature);
    }
    return id;
}

static void read_nodes(ChSapReader *reader)
{
    for (int last = 0, missing = 1; missing <= reader->node_count && !reader->in->error;) {
        last = read_node(reader, last);
        while (missing <= reader->node_count && reader->nodes[missing].is_defined)
            missing++;
    }
    for (int id = 1; id <= reader->node_count && !reader->in->error; id++)
        ch_import_node(reader->import, id, reader->nodes[id].point);
    for (int id = 1; id <= reader->node_count && !reader->in->error; id++) {
        guint held = 0;
        for (int f = 0; f < 6; f++) {
            int code = reader->nodes[id].codes[f];
            held |= ABS(code) == 1 ? CH_BIT(f) : 0;
            if (code > 1)
                ch_import_follow(reader->import, id, CH_BIT(f), NULL, code);
        }
        if (held)
            ch_import_hold(reader->import, id, held, NULL, NULL);
    }
}

static void read_master(ChSapReader *reader)
{
    ChCard card = ch_card_take(reader->in, "8*5", "the master card");
    reader->node_count = ch_card_within(&card, 0, 1, 99999, "NUMNP");
    reader->group_count = ch_card_within(&card, 1, 1, 99999, "NELTYP");
    if (ch_card_int(&card, 4) < 0)
        ch_lines_fail(
            reader->in,
            "a restart is not supported; give the whole model, and NDYN without its sign");
    reader->analysis = ch_card_within(&card, 4, 0, 4, "NDYN");
    reader->case_count = reader->analysis ? 0 : ch_card_within(&card, 2, 1, 9999, "LL");
    reader->modes = reader->analysis % 4 ? ch_card_within(&card, 3, 1, G_MAXINT, "NF") : 0;
}

/* A deck ends with a master card of no nodes, or with nothing but blank cards. */
static gboolean has_more(ChLines *in)
{

    const char *master = ch_lines_look(in) ? ((const ChText *)in->files->pdata[0])->next : NULL;
    return master && g_regex_match_simple("\\A[ \\t]*[1-9]", master, G_REGEX_RAW, 0);
}

static gboolean read_one(ChImport *import, const char **title)
{
    ChSapReader reader = {import->in, import, .ring = 1};
    *title = ch_lines_take(import->in);
    read_master(&reader);
    reader.nodes = g_new0(ChSapNode, reader.node_count + 1);
    read_nodes(&reader);
    for (int i = 0; i < CH_SAP_CASES && !reader.analysis; i++) {
        g_autofree char *name = g_strdup_printf("Element loads %c", 'A' + i);
        reader.cases[i] = ch_import_case(import, name);
    }
    for (int i = 1; i <= reader.group_count && !import->in->error; i++)
        ch_sap_read_group(&reader, i);
    ch_sap_finish_heats(&reader);
    ch_sap_read_analysis(&reader);
    g_free(reader.nodes);
    return has_more(import->in);
}

static gboolean read_file(const char *path, ChContents *contents, const ChProgress *progress,
                          GError **error)
{
    return ch_import_problems(path, read_one, contents, error);
}

/* A title, a line of whole numbers, and a node. */
static gboolean recognise(GBytes *bytes, const char *text)
{
    return g_regex_match_simple("\\A.*\\n[ \\t]*\\d+[ ,\\t]+\\d+([ ,\\t]+-?\\d+){1,6}[ "
                                ",\\t]*\\n[Cc ]?[ \\t]*\\d+([ ,\\t]|\\n)",
                                text, G_REGEX_RAW, 0);
}

const ChFormat CH_FORMAT_SAP4 = {"sap4", "SAP IV deck", ".sap", recognise, read_file};
