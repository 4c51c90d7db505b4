#include "formats/mafe/reader.h"

#include "formats/mafe/writer.h"

#include <string.h>

static void read_mesh(ChMafeReader *reader)
{
    ChCard card = ch_mafe_card(reader, "5 10 5*5", "MESH");
    reader->substructure_count = ch_card_within(&card, 6, 0, CH_MAFE_MOST_SETS, "NSUBS");
    int digits[6];
    reader->node_count = ch_card_within(&card, 0, 1, 99999, "NNODE");
    ch_mafe_digits(&card, 1, 6, 1, digits);
    for (int f = 0; f < 6; f++)
        reader->deleted |= (guint)digits[f] << f;
    reader->set_count = MAX(ch_card_within(&card, 2, 0, CH_MAFE_MOST_SETS, "NELST"), 1);
}

static void read_problem(ChMafeReader *reader)
{
    ch_mafe_take_keyword(reader, "PROB");
    for (int kind; (kind = ch_mafe_take_keyword(
                        reader, "EXIT TITL MESH DYNA MASS SUBF EXEC/PRNT/PLOT")) > 0;) {
        if (kind == 1) {
            reader->title = ch_lines_take(reader->in);
        } else if (kind == 2) {
            read_mesh(reader);
        } else if (kind == 3) {
            ChCard card = ch_mafe_card(reader, "4*5", "DYNA");
            reader->condensation = ch_card_within(&card, 0, 0, 8, "ICOND");
            reader->eigensolver = ch_card_within(&card, 1, 0, 6, "IEIGV");
            reader->integrator = ch_card_within(&card, 2, 0, 2, "IMSUP");
            reader->modes = MAX(ch_card_within(&card, 3, 0, 99999, "NFREQ"), 1);
        } else if (kind == 4) {
            ChCard card = ch_mafe_card(reader, "2*5", "MASS");
            reader->mass = ch_card_within(&card, 0, 0, 3, "IMASS");
        } else if (kind == 5) {
            for (int i = 0; i < reader->substructure_count && ch_lines_look(reader->in); i++)
                g_ptr_array_add(reader->substructures, g_strstrip(ch_lines_take(reader->in)));
        } else {
            ch_mafe_card(reader, "5", "the directives");
        }
    }
    if (reader->node_count == 0)
        ch_lines_fail(reader->in, "PROB needs a MESH");
}

void ch_mafe_reader_free(ChMafeReader *reader)
{
    g_ptr_array_unref(reader->substructures);
    json_decref(reader->reduction);
    g_free(reader->nodes);
    g_hash_table_unref(reader->directors);
    g_hash_table_unref(reader->tapes);
    g_array_unref(reader->springs);
    g_array_unref(reader->masses);
    g_clear_pointer(&reader->entries, g_array_unref);
    for (int i = 0; i < CH_MAFE_MOST_SETS; i++)
        g_clear_pointer(&reader->sets[i].elements, g_array_unref);
    g_free(reader);
}

ChMafeReader *ch_mafe_reader_new(ChImport *import)
{
    ChMafeReader *reader = g_new(ChMafeReader, 1);
    *reader = (ChMafeReader){
        import->in,
        import,
        .mass = 3,
        .modes = 1,
        .directors = g_hash_table_new_full(NULL, NULL, NULL, g_free),
        .springs = g_array_new(FALSE, FALSE, sizeof(ChMafeRecord)),
        .masses = g_array_new(FALSE, FALSE, sizeof(ChMafeRecord)),
        .tapes = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)ch_lines_free),
        .substructures = g_ptr_array_new()};
    ch_vec3_frame_about(ch_vec3_axis(0), reader->cylinder);
    read_problem(reader);
    reader->nodes = g_new0(ChMafeNode, reader->node_count + 1);
    return reader;
}

void ch_mafe_read_structure(ChMafeReader *reader)
{
    ch_mafe_read_nodes(reader);
    ch_mafe_read_elements(reader);
}

void ch_mafe_add_structure(ChMafeReader *reader)
{
    ch_mafe_add_nodes(reader);
    ch_mafe_add_sets(reader);
    ch_mafe_add_user_entries(reader);
}

static gboolean read_one(ChImport *import, const char **title)
{
    g_autoptr(ChMafeReader) reader = ch_mafe_reader_new(import);
    if (reader->condensation >= CH_MAFE_SYNTHESIS && reader->condensation < CH_MAFE_SYNTHESIS + 3) {
        ch_mafe_read_synthesis(reader);
    } else {
        ch_mafe_read_structure(reader);
        ch_mafe_add_structure(reader);
    }
    *title = reader->title;
    return ch_mafe_read_algorithms(reader);
}

static gboolean read_file(const char *path, ChContents *contents, const ChProgress *progress,
                          GError **error)
{
    return ch_import_problems(path, read_one, contents, error);
}

static gboolean recognise(GBytes *bytes, const char *text)
{
    return g_regex_match_simple("\\A\\s*PROB\\s+(TITL|MESH)", text, G_REGEX_CASELESS | G_REGEX_RAW,
                                0);
}

const ChFormat CH_FORMAT_MAFE = {"mafe", "MAFE deck", ".mafe", recognise, read_file, ch_mafe_write};
