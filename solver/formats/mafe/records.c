/* Keywords, lines of data, and the generation of lines between those that are given. */
#include "formats/mafe/reader.h"
#include "model/basis.h"

#include <string.h>

static const char *look(ChMafeReader *reader)
{
    const char *line = NULL;
    while ((line = ch_lines_look(reader->in)) && !*line)
        ch_lines_take(reader->in);
    return line ? line + strspn(line, " \t") : NULL;
}

gboolean ch_mafe_has_data(ChMafeReader *reader)
{
    const char *line = look(reader);
    return line && !g_ascii_isalpha(*line);
}

int ch_mafe_take_keyword(ChMafeReader *reader, const char *keywords)
{
    const char *line = look(reader);
    ch_lines_take(reader->in);
    g_autofree char *word = g_strndup(line ? line : "", 4);
    int found = ch_words_find(keywords, g_strchomp(word));
    g_autofree char *list = g_strdelimit(g_strdup(keywords), "/", ' ');
    if (!line)
        ch_lines_fail(reader->in, "the file ends where it should have one of %s", list);
    else if (found < 0)
        ch_lines_fail(reader->in, "“%.20s” is not supported here; expected one of %s", line, list);
    return reader->in->error ? -1 : found;
}

ChCard ch_mafe_card(ChMafeReader *reader, const char *widths, const char *name)
{
    return ch_mafe_has_data(reader) ? ch_card_take(reader->in, widths, name)
                                    : ch_card_cut(reader->in, "", widths, name);
}

void ch_mafe_digits(const ChCard *card, int index, int count, int highest, int *digits)
{
    const char *text = ch_card_has(card, index) ? card->fields[index] : "";
    int length = (int)strlen(text);
    /* Blanks at the end of the field are digits too. */
    int missing = card->is_free || length == 0 ? 0 : card->trailing[index];
    for (int i = 0; i < count; i++) {
        int at = length + missing - count + i;
        digits[i] = at >= 0 && at < length && text[at] != ' ' ? text[at] - '0' : 0;
        if (digits[i] < 0 || digits[i] > highest || length + missing > count) {
            ch_lines_fail(
                card->lines,
                "in %s, the code must be %d digits from 0 to %d that end in column %d, not “%s”",
                card->name, count, highest, card->columns[index + 1] - 1, text);
            digits[i] = 0;
        }
    }
}

int ch_mafe_count_steps(ChMafeReader *reader, int from, int to, int step)
{
    gint64 gap = (gint64)to - from;
    step = step ? step : 1;
    if (gap % step != 0 || gap / step < 0 || gap / step > 99999)
        ch_lines_fail(reader->in, "steps of %d do not lead from %d to %d", step, from, to);
    return reader->in->error ? 0 : (int)(gap / step);
}

/* Its directions run from the first line to the second, the second to the third, and the first to
 * the fifth. */
static void generate(ChMafeReader *reader, ChShape shape, const ChMafeRecord *masters,
                     ChMafeEmit *emit, gpointer data)
{
    static const int ENDS[3][2] = {{0, 1}, {1, 2}, {0, 4}};
    int counts[3] = {0};
    for (int k = 0; k < 3 && k < ch_shape_dimension(shape); k++)
        counts[k] = ch_mafe_count_steps(reader, masters[ENDS[k][0]].id, masters[ENDS[k][1]].id,
                                        masters[k].step);
    double total = (counts[0] + 1.0) * (counts[1] + 1) * (counts[2] + 1);
    if (total > 99999)
        ch_lines_fail(reader->in, "this generates more than 99 999 lines");
    for (int n = 0; !reader->in->error && n < (int)total; n++) {
        ChMafeRecord record = {masters->id, .place = masters->place};
        ChVec3 at = ch_vec3(0, 0, 0);
        for (int k = 0, rest = n; k < 3; rest /= counts[k++] + 1) {
            int index = rest % (counts[k] + 1);
            at.at[k] = counts[k] ? 2.0 * index / counts[k] - 1 : -1;
            record.id += index * (index && masters[k].step ? masters[k].step : 1);
        }
        ChBasis basis;
        ch_basis_evaluate(shape, at, &basis);
        for (int v = 0; v < CH_MAFE_VALUES; v++) {
            record.values[v] = masters->values[v];
            for (int a = 1; a < ch_shape_node_count(shape); a++)
                record.values[v] += basis.values[a] * (masters[a].values[v] - masters->values[v]);
        }
        /* The first has been emitted already. */
        if (n > 0)
            emit(reader, &record, data);
    }
}

static ChMafeRecord read_record(ChMafeReader *reader, const ChMafeTable *table)
{
    ChCard card = ch_card_take(reader->in, table->widths, table->name);
    int most = 0;
    while (table->shapes[most] != CH_SHAPE_POINT)
        most++;
    ChMafeRecord record = {ch_card_int(&card, 0),
                           ch_card_within(&card, table->count + 1, 0, most, "IGENE"),
                           ch_card_int(&card, table->count + 2), .place = card.place};
    for (int i = 0; i < table->count; i++)
        record.values[i] = ch_card_real(&card, 1 + i);
    return record;
}

void ch_mafe_read_table(ChMafeReader *reader, const ChMafeTable *table, ChMafeEmit *emit,
                        gpointer data)
{
    ChMafeRecord masters[20];
    while (ch_mafe_has_data(reader)) {
        masters[0] = read_record(reader, table);
        emit(reader, masters, data);
        while (masters->generator && !reader->in->error) {
            ChShape shape = table->shapes[masters->generator - 1];
            int count = ch_shape_node_count(shape);
            for (int i = 1; i < count; i++) {
                if (!ch_mafe_has_data(reader))
                    ch_lines_fail(reader->in, "this generation of %s needs %d lines", table->name,
                                  count);
                masters[i] = read_record(reader, table);
            }
            generate(reader, shape, masters, emit, data);
            masters[0] = masters[count - 1];
        }
    }
}

void ch_mafe_append(ChMafeReader *reader, const ChMafeRecord *record, gpointer array)
{
    g_array_append_vals(array, record, 1);
}
