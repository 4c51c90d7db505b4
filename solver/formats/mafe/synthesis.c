/* A deck that joins substructures. MAFE passed them on in binary files that its manual does not
 * describe, so their own decks are read instead. */
#include "formats/mafe/reader.h"
#include "model/set.h"

#include <string.h>

enum {
    LOADED_INTERFACES = 8
};

/* A line of ITFD or of SUBM, which owns the next so many numbers of ITFC or of MODE. */
typedef struct {
    int own, other, count, first;
    ChPlace place;
} Run;

typedef struct {
    ChMafeReader *reader;
    GArray *interfaces, *nodes; /* Run, and ChMafeRecord */
    GArray *selections, *modes;
    GPtrArray *maps; /* for each substructure that has been read, a GArray of its nodes' new ids */
    int top;         /* of those */
} Synthesis;

static void read_runs(ChMafeReader *reader, GArray *runs, gboolean has_other)
{
    int most = (int)reader->substructures->len;
    while (ch_mafe_has_data(reader)) {
        ChCard card = ch_card_take(reader->in, "3*5", has_other ? "ITFD" : "SUBM");
        const Run *last = runs->len ? &g_array_index(runs, Run, runs->len - 1) : &(Run){0};
        Run run = {ch_card_within(&card, 0, 1, most, "ISUBC"),
                   has_other ? ch_card_within(&card, 1, 1, most, "ISUBA") : 0,
                   ch_card_within(&card, 1 + has_other, 0, has_other ? 99999 : 1000,
                                  has_other ? "NINOD" : "NMODS"),
                   MIN(last->first + last->count, G_MAXINT / 2), card.place};
        g_array_append_val(runs, run);
    }
}

static void check_total(ChMafeReader *reader, const GArray *runs, const GArray *numbers,
                        const char *name)
{
    const Run *last = runs->len ? &g_array_index(runs, Run, runs->len - 1) : &(Run){0};
    if (last->first + last->count != (int)numbers->len)
        ch_lines_fail(reader->in, "%s must list %d numbers in all, and has %u", name,
                      last->first + last->count, numbers->len);
}

static void read_lists(const Synthesis *synthesis)
{
    static const ChMafeTable NUMBERS = {"ITFC or MODE", "3*5", 0, {CH_SHAPE_LINE2}};
    ChMafeReader *reader = synthesis->reader;
    ch_mafe_take_keyword(reader, "NODE");
    for (int kind; (kind = ch_mafe_take_keyword(reader, "EXIT SUBN ITFD ITFC")) > 0;) {
        while (kind == 1 && ch_mafe_has_data(reader))
            ch_lines_take(reader->in);
        if (kind == 2)
            read_runs(reader, synthesis->interfaces, TRUE);
        if (kind == 3)
            ch_mafe_read_table(reader, &NUMBERS, ch_mafe_append, synthesis->nodes);
    }
    check_total(reader, synthesis->interfaces, synthesis->nodes, "ITFC");
    ch_mafe_take_keyword(reader, "VECT");
    for (int kind; (kind = ch_mafe_take_keyword(reader, "EXIT SUBM MODE")) > 0;)
        if (kind == 1)
            read_runs(reader, synthesis->selections, FALSE);
        else
            ch_mafe_read_table(reader, &NUMBERS, ch_mafe_append, synthesis->modes);
    if (synthesis->modes->len > 0)
        check_total(reader, synthesis->selections, synthesis->modes, "MODE");
}

/* The nodes of an interface pair off, in order, with those of the same one as seen from an earlier
 * substructure. */
static void join(const Synthesis *synthesis, const ChMafeReader *part, const Run *run, GArray *map)
{
    ChLines *in = synthesis->reader->in;
    const Run *mirror = NULL;
    for (guint i = 0; i < synthesis->interfaces->len; i++) {
        const Run *other = &g_array_index(synthesis->interfaces, Run, i);
        mirror = other->own == run->other && other->other == run->own &&
                         other->count == run->count && other != run
                     ? other
                     : mirror;
    }
    in->place = run->place;
    if (!mirror)
        ch_lines_fail(in, "this interface needs a line from substructure %d, with as many nodes",
                      run->other);
    for (int k = 0; mirror && run->other < run->own && k < run->count && !in->error; k++) {
        const GArray *earlier = synthesis->maps->pdata[run->other - 1];
        int own = g_array_index(synthesis->nodes, ChMafeRecord, run->first + k).id;
        int other = g_array_index(synthesis->nodes, ChMafeRecord, mirror->first + k).id;
        const ChMesh *mesh = synthesis->reader->import->mesh;
        int node = other > 0 && other < (int)earlier->len
                       ? ch_mesh_find_node(mesh, g_array_index(earlier, int, other))
                       : -1;
        ChVec3 box[2];
        if (node < 0 || own < 1 || own > part->node_count ||
            ch_vec3_distance(mesh->points[node], part->nodes[own].point) >
                1e-3 * ch_mesh_bounds(mesh, box, box + 1))
            ch_lines_fail(in, "node %d of substructure %d is not at node %d of substructure %d",
                          own, run->own, other, run->other);
        else
            g_array_index(map, int, own) = mesh->node_ids[node];
    }
}

static void renumber(ChMafeReader *part, const GArray *map, int top)
{
    g_autofree ChMafeNode *old = part->nodes;
    const int *ids = &g_array_index(map, int, 0);
    part->nodes = g_new0(ChMafeNode, top + 1);
    for (int id = 1; id <= part->node_count; id++)
        part->nodes[ids[id]] = old[id];
    for (int k = 0; k < 2; k++)
        for (guint i = 0; i < (k ? part->masses : part->springs)->len; i++) {
            int *id = &g_array_index(k ? part->masses : part->springs, ChMafeRecord, i).id;
            *id = *id > 0 && *id <= part->node_count ? ids[*id] : 0;
        }
    for (const ChMafeSet *set = part->sets; set < part->sets + part->set_count; set++)
        for (guint i = 0; set->elements && i < set->elements->len * CH_MAFE_VALUES; i++) {
            double *id = &g_array_index(set->elements, ChMafeRecord, i / CH_MAFE_VALUES)
                              .values[i % CH_MAFE_VALUES];
            *id = *id > 0 && *id <= part->node_count ? ids[(int)*id] : 0;
        }
    part->node_count = top;
    ch_mafe_renumber_user_entries(part, ids);
}

static ChLines *open_deck(ChLines *in, const char *root)
{
    static const char *const ENDINGS[] = {".dat", ".mafe", ".inp", ""};
    g_autofree char *folder = g_path_get_dirname(in->place.file);
    for (gsize i = 0; i < G_N_ELEMENTS(ENDINGS); i++) {
        g_autofree char *path = g_strconcat(folder, "/", root, ENDINGS[i], NULL);
        ChLines *lines = ch_lines_open(path, NULL);
        if (lines)
            return lines;
    }
    ch_lines_fail(in, "the deck of the substructure must be beside this one, as “%s.dat”", root);
    return NULL;
}

static void add_part(Synthesis *synthesis, ChMafeReader *part, int number)
{
    ChImport *import = part->import;
    GArray *map =
        g_array_set_size(g_array_new(FALSE, TRUE, sizeof(int)), (guint)part->node_count + 1);
    g_ptr_array_add(synthesis->maps, map);
    for (guint i = 0; i < synthesis->interfaces->len && !part->in->error; i++)
        if (g_array_index(synthesis->interfaces, Run, i).own == number)
            join(synthesis, part, &g_array_index(synthesis->interfaces, Run, i), map);
    for (int id = 1; id <= part->node_count; id++)
        g_array_index(map, int, id) =
            g_array_index(map, int, id) ? g_array_index(map, int, id) : synthesis->top + id;
    synthesis->top += part->node_count;
    if (part->in->error || synthesis->reader->in->error)
        return;
    renumber(part, map, synthesis->top);
    int first = import->mesh->element_count;
    part->substructure = number;
    ch_mafe_add_structure(part);
    g_autoptr(GArray) ids = ch_indices_new();
    for (int element = first; element < import->mesh->element_count; element++)
        g_array_append_val(ids, import->mesh->elements[element].id);
    int kept = 10;
    for (guint i = 0; i < synthesis->selections->len; i++) {
        Run run = g_array_index(synthesis->selections, Run, i);
        kept = run.own == number ? run.count : kept;
        for (int k = 0; run.own == number && synthesis->modes->len && k < run.count; k++)
            json_array_append_new(
                json_object_get(synthesis->reader->reduction, "chosen"),
                json_pack("[ii]", number,
                          g_array_index(synthesis->modes, ChMafeRecord, run.first + k).id));
    }
    g_autofree char *name = g_strdup_printf("Substructure %d", number);
    json_object_set_new(
        json_object_get(synthesis->reader->reduction, "components"),
        ch_import_set(import, name, TRUE, &g_array_index(ids, int, 0), (int)ids->len),
        json_integer(kept));
}

void ch_mafe_read_synthesis(ChMafeReader *reader)
{
    g_autoptr(GArray) interfaces = g_array_new(FALSE, FALSE, sizeof(Run));
    g_autoptr(GArray) selections = g_array_new(FALSE, FALSE, sizeof(Run));
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(ChMafeRecord));
    g_autoptr(GArray) modes = g_array_new(FALSE, FALSE, sizeof(ChMafeRecord));
    g_autoptr(GPtrArray) maps = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    Synthesis synthesis = {reader, interfaces, nodes, selections, modes, maps};
    if (reader->substructures->len < 2)
        ch_lines_fail(reader->in, "a synthesis needs two or more substructures, in NSUBS and SUBF");
    read_lists(&synthesis);
    reader->reduction = json_pack("{sss{}s[]}", "method",
                                  reader->condensation == CH_MAFE_SYNTHESIS ? "fixed" : "free",
                                  "components", "chosen");
    ChPlace place = reader->in->place;
    for (guint i = 0; i < reader->substructures->len && !reader->in->error; i++) {
        reader->in->place = place;
        g_autoptr(ChLines) in = open_deck(reader->in, reader->substructures->pdata[i]);
        if (!in)
            break;
        reader->import->in = in;
        g_autoptr(ChMafeReader) part = ch_mafe_reader_new(reader->import);
        ch_mafe_read_structure(part);
        add_part(&synthesis, part, (int)i + 1);
        if (part->condensation == LOADED_INTERFACES)
            json_object_set_new(reader->reduction, "method", json_string("loaded"));
        reader->import->in = reader->in;
        if (in->error && !reader->in->error)
            reader->in->error = g_error_copy(in->error);
    }
    reader->in->place = place;
}
