#include "formats/lines.h"

#include "base/number.h"

#include <glib/gstdio.h>
#include <string.h>

enum {
    DEEPEST_INCLUDE = 32,
    MOST_INCLUDES = 10000
};

int ch_words_find(const char *words, const char *word)
{
    gsize wanted = strlen(word);
    for (int index = 0; *words; words += *words != '\0') {
        gsize length = strcspn(words, " /");
        if (length == wanted && g_ascii_strncasecmp(words, word, length) == 0)
            return index;
        words += length;
        index += *words == ' ';
    }
    return -1;
}

static void add_file(ChLines *lines, ChText *text)
{
    if (!text)
        return;
    g_ptr_array_add(lines->files, text);
    g_ptr_array_add(lines->open, text);
}

ChLines *ch_lines_new(ChText *text)
{
    if (!text)
        return NULL;
    ChLines *lines = g_new0(ChLines, 1);
    lines->files = g_ptr_array_new_with_free_func((GDestroyNotify)ch_text_free);
    lines->open = g_ptr_array_new();
    lines->place = (ChPlace){text->place.file, 1};
    add_file(lines, text);
    return lines;
}

ChLines *ch_lines_open(const char *path, GError **error)
{
    return ch_lines_new(ch_text_open(path, error));
}

void ch_lines_free(ChLines *lines)
{
    g_ptr_array_unref(lines->files);
    g_ptr_array_unref(lines->open);
    g_clear_error(&lines->error);
    g_free(lines);
}

void ch_lines_fail(ChLines *lines, const char *format, ...)
{
    if (lines->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    ch_fail_at(&lines->error, lines->place, "%s", valid);
}

char *ch_lines_look(ChLines *lines)
{
    while (!lines->pending && !lines->error && lines->open->len > 0) {
        ChText *text = lines->open->pdata[lines->open->len - 1];
        char *start = text->next;
        if (ch_text_next_line(text)) {
            lines->pending = g_strchomp(start);
            lines->pending_place = text->place;
        } else {
            g_ptr_array_set_size(lines->open, (int)lines->open->len - 1);
        }
    }
    return lines->error ? NULL : lines->pending;
}

char *ch_lines_take(ChLines *lines)
{
    if (!ch_lines_look(lines))
        return NULL;
    lines->place = lines->pending_place;
    return g_steal_pointer(&lines->pending);
}

/* Decks from Windows have its slashes, and care nothing for letter case. */
static char *dup_beside(const char *other, const char *name)
{
    g_autofree char *folder = g_path_get_dirname(other);
    g_autofree char *path = g_path_is_absolute(name) || g_str_equal(folder, ".")
                                ? g_strdup(name)
                                : g_build_filename(folder, name, NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *wanted = g_path_get_basename(path);
    g_autoptr(GDir) entries = g_dir_open(parent, 0, NULL);
    for (const char *entry; entries && (entry = g_dir_read_name(entries));)
        if (g_ascii_strcasecmp(entry, wanted) == 0)
            return g_build_filename(parent, entry, NULL);
    return NULL;
}

static gboolean is_open(const ChLines *lines, const char *path)
{
    GStatBuf own;
    GStatBuf other;
    for (guint i = 0; i < lines->open->len && g_stat(path, &own) == 0; i++)
        if (g_stat(((const ChText *)lines->open->pdata[i])->place.file, &other) == 0 &&
            own.st_dev == other.st_dev && own.st_ino == other.st_ino)
            return TRUE;
    return FALSE;
}

void ch_lines_include(ChLines *lines, const char *name)
{
    g_autofree char *portable = g_strdelimit(g_strdup(name), "\\", '/');
    g_autofree char *path = dup_beside(lines->place.file, portable);
    path = path ? path : dup_beside(((const ChText *)lines->files->pdata[0])->place.file, portable);
    if (!path || !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        ch_lines_fail(lines, "the included file “%s” is not there", portable);
    else if (is_open(lines, path))
        ch_lines_fail(lines, "“%s” includes itself", portable);
    else if (lines->open->len > DEEPEST_INCLUDE || lines->files->len > MOST_INCLUDES)
        ch_lines_fail(lines, "includes go more than %d deep or %d in all", DEEPEST_INCLUDE,
                      MOST_INCLUDES);
    else if (!lines->error)
        add_file(lines, ch_text_open(path, &lines->error));
}

static void put_field(ChCard *card, const char *start, gsize length)
{
    g_autofree char *text = g_strstrip(g_strndup(start, length));
    if (card->count < CH_CARD_FIELDS)
        g_strlcpy(card->fields[card->count++], text, CH_CARD_WIDTH);
}

static void cut_freely(ChCard *card, const char *line)
{
    const char *separators = strchr(line, ',') ? "," : "\t";
    card->is_free = TRUE;
    for (const char *start = line;; start++) {
        put_field(card, start, strcspn(start, separators));
        start += strcspn(start, separators);
        if (!*start)
            return;
    }
}

static void cut_at_blanks(ChCard *card, const char *line)
{
    card->is_free = TRUE;
    for (line += strspn(line, " \t"); *line; line += strspn(line, " \t")) {
        put_field(card, line, strcspn(line, ", \t"));
        line += strcspn(line, ", \t");
        line += strspn(line, " \t");
        line += *line == ',';
    }
}

ChCard ch_card_cut(ChLines *lines, const char *line, const char *widths, const char *name)
{
    ChCard card = {lines, name, lines->place};
    if (!widths) {
        cut_at_blanks(&card, line);
        return card;
    }
    gsize length = strlen(line);
    gsize column = 0;
    for (char *at = (char *)widths; *at; at += *at == ' ') {
        gboolean skipped = *at == 'x';
        gsize width = strtoul(at + skipped, &at, 10);
        gsize count = *at == '*' ? width : 1;
        width = *at == '*' ? strtoul(at + 1, &at, 10) : width;
        for (; count > 0; count--, column += width) {
            card.columns[card.count] = (int)column + 1;
            gsize used = column < length ? MIN(width, length - column) : 0;
            while (used > 0 && line[column + used - 1] == ' ')
                used--;
            card.trailing[card.count] = (int)(width - used);
            if (!skipped)
                put_field(&card, line + MIN(column, length), used);
        }
    }
    card.columns[card.count] = (int)column + 1;
    if (strcspn(line, ",\t") < MIN(column, length)) {
        card = (ChCard){lines, name, lines->place};
        cut_freely(&card, line);
    }
    return card;
}

ChCard ch_card_take(ChLines *lines, const char *widths, const char *name)
{
    const char *line = ch_lines_take(lines);
    if (!line)
        ch_lines_fail(lines, "the file ends where it should have %s", name);
    return ch_card_cut(lines, line ? line : "", widths, name);
}

static void refuse(const ChCard *card, int index, const char *expected)
{
    if (card->lines->error)
        return;
    card->lines->place = card->place;
    if (card->is_free)
        ch_lines_fail(card->lines, "in %s, field %d must be %s, not “%s”", card->name, index + 1,
                      expected, card->fields[index]);
    else
        ch_lines_fail(card->lines, "in %s, the field from column %d must be %s, not “%s”",
                      card->name, card->columns[index], expected, card->fields[index]);
}

double ch_card_real(const ChCard *card, int index)
{
    double value = 0;
    char text[CH_CARD_WIDTH];
    if (!ch_card_has(card, index))
        return 0;
    /* Old programs print a blank for the plus of an exponent. */
    g_strlcpy(text, card->fields[index], sizeof text);
    char *blank = strchr(text, ' ');
    if (blank && strchr("EeDd", blank[-1]))
        *blank = '+';
    if (!ch_number_parse(text, &value))
        refuse(card, index, "a number");
    return card->lines->error ? 0 : value;
}

int ch_card_int(const ChCard *card, int index)
{
    int value = 0;
    if (ch_card_has(card, index) && !ch_number_parse_integer(card->fields[index], &value))
        refuse(card, index, "a whole number");
    return card->lines->error ? 0 : value;
}

ChVec3 ch_card_vector(const ChCard *card, int first)
{
    ChVec3 vector;
    for (int i = 0; i < 3; i++)
        vector.at[i] = ch_card_real(card, first + i);
    return vector;
}

int ch_card_within(const ChCard *card, int index, int low, int high, const char *what)
{
    int value = ch_card_int(card, index);
    if (value >= low && value <= high)
        return value;
    g_autofree char *expected = high == G_MAXINT
                                    ? g_strdup_printf("%s, which is %d or more", what, low)
                                    : g_strdup_printf("%s, from %d to %d", what, low, high);
    refuse(card, index, expected);
    return low;
}
