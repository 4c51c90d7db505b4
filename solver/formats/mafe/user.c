/* User elements, whose matrices lie in the file of a Fortran unit: fort.12 for unit 12. */
#include "base/number.h"
#include "formats/mafe/reader.h"
#include "model/set.h"

#include <string.h>

enum {
    MOST_FREEDOMS = 3000
};

/* A freedom here is eight times its node, plus its number from 0. */
typedef struct {
    gboolean is_mass;
    int row, column;
    double value;
} Entry;

static ChLines *open_tape(ChMafeReader *reader, int unit)
{
    ChLines *tape = g_hash_table_lookup(reader->tapes, GINT_TO_POINTER(unit));
    if (tape)
        return tape;
    g_autofree char *folder = g_path_get_dirname(reader->in->place.file);
    g_autofree char *path = g_strdup_printf("%s/fort.%d", folder, unit);
    tape = ch_lines_open(path, NULL);
    if (tape)
        g_hash_table_insert(reader->tapes, GINT_TO_POINTER(unit), tape);
    else
        ch_lines_fail(reader->in, "the matrices of unit %d must be in “%s”", unit, path);
    return tape;
}

static gboolean take_word(ChLines *tape, const char *word)
{
    const char *line = ch_lines_look(tape);
    gboolean found = line && g_ascii_strncasecmp(line + strspn(line, " \t"), word, 4) == 0;
    return found && ch_lines_take(tape);
}

static void read_numbers(ChLines *tape, GArray *numbers, guint count)
{
    while (numbers->len < count && !tape->error) {
        ChCard card = ch_card_take(tape, "4*20", "a matrix");
        for (int i = 0; i < 4 && ch_card_has(&card, i); i++)
            g_array_append_vals(numbers, (double[]){ch_card_real(&card, i)}, 1);
    }
}

static void read_matrices(ChMafeReader *reader, int unit, guint size, GArray **matrices)
{
    ChLines *tape = open_tape(reader, unit);
    if (!tape)
        return;
    if (!take_word(tape, "ELEM"))
        ch_lines_fail(tape, "expected ELEM");
    for (int k = 0; k < 2; k++) {
        g_array_set_size(matrices[k], 0);
        if (take_word(tape, k ? "MASS" : "STIF"))
            read_numbers(tape, matrices[k], k && reader->mass < 3 ? size : size * (size + 1) / 2);
    }
    if (tape->error && !reader->in->error)
        reader->in->error = g_error_copy(tape->error);
}

static GArray *dup_freedoms(ChMafeReader *reader, int size)
{
    GArray *freedoms = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(int)), (guint)size);
    ChMafeRecord last = {0};
    while (last.id != size && !reader->in->error) {
        ChCard card = ch_card_take(reader->in, "6*5", "a freedom of a user element");
        ChMafeRecord own = {ch_card_within(&card, 0, 1, size, "IMUSR"),
                            ch_card_within(&card, 3, 0, 2, "IGENE"),
                            ch_card_int(&card, 4),
                            {ch_card_int(&card, 1), ch_card_within(&card, 2, 1, 6, "IDIRC") - 1}};
        int count = last.generator ? ch_mafe_count_steps(reader, last.id, own.id, last.step) : 1;
        for (int i = 1; i <= count; i++) {
            int id = (int)(last.values[0] + (own.values[0] - last.values[0]) * i / count);
            int freedom = (int)(i == count || last.generator == 2 ? own : last).values[1];
            ChMafeNode *node = ch_mafe_node(reader, id);
            node->is_used = TRUE;
            node->turns |= freedom > 2;
            g_array_index(freedoms, int, last.id + (own.id - last.id) * i / count - 1) =
                reader->in->error ? 0 : 8 * id + freedom;
        }
        last = own;
    }
    ch_indices_make_unique(freedoms);
    if ((int)freedoms->len != size || g_array_index(freedoms, int, 0) == 0)
        ch_lines_fail(reader->in, "this element needs %d different freedoms", size);
    return freedoms;
}

void ch_mafe_read_user(ChMafeReader *reader, ChMafeSet *set)
{
    GArray *matrices[] = {g_array_new(FALSE, FALSE, sizeof(double)),
                          g_array_new(FALSE, FALSE, sizeof(double))};
    if (!reader->entries)
        reader->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    for (int n = 0; n < set->count && !reader->in->error; n++) {
        ChCard card = ch_card_take(reader->in, "4*5", "CNTV");
        guint size = (guint)ch_card_within(&card, 1, 1, MOST_FREEDOMS, "NMUSR");
        if (n == 0 || !ch_card_int(&card, 2))
            read_matrices(reader, ch_card_int(&card, 3), size, matrices);
        g_autoptr(GArray) freedoms = dup_freedoms(reader, (int)size);
        for (int k = 0; k < (reader->mass ? 2 : 1) && !reader->in->error; k++)
            for (guint row = 0, at = 0; row < size; row++)
                for (guint column = row;
                     column < (k && reader->mass < 3 ? row + 1 : size) && at < matrices[k]->len;
                     column++) {
                    Entry entry = {k, g_array_index(freedoms, int, row),
                                   g_array_index(freedoms, int, column),
                                   g_array_index(matrices[k], double, at++)};
                    g_array_append_val(reader->entries, entry);
                }
    }
    g_array_unref(matrices[0]);
    g_array_unref(matrices[1]);
}

void ch_mafe_renumber_user_entries(ChMafeReader *reader, const int *ids)
{
    for (guint i = 0; reader->entries && i < reader->entries->len; i++) {
        Entry *entry = &g_array_index(reader->entries, Entry, i);
        entry->row = 8 * ids[entry->row / 8] + entry->row % 8;
        entry->column = 8 * ids[entry->column / 8] + entry->column % 8;
    }
}

static ChImportTerm term_of(ChMafeReader *reader, int freedom)
{
    ChVec3 axes[3];
    ch_mafe_axes(reader, freedom / 8, freedom % 8, axes);
    return ch_import_term(freedom / 8, axes, freedom % 8, 1);
}

void ch_mafe_add_user_entries(ChMafeReader *reader)
{
    for (guint i = 0; reader->entries && i < reader->entries->len && !reader->in->error; i++) {
        const Entry *entry = &g_array_index(reader->entries, Entry, i);
        ch_import_entry(reader->import, "User elements", entry->is_mass ? "mass" : "stiffness",
                        term_of(reader, entry->row), term_of(reader, entry->column), entry->value);
    }
}
