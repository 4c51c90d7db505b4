#include "formats/nastran/bulk.h"

#include "base/number.h"
#include "model/field.h"

#include <string.h>

/* The name may be quoted, and may then run over several lines. */
static void include(ChLines *in, const char *rest)
{
    g_autoptr(GString) name = g_string_new(rest + strspn(rest, " \t"));
    char quote = *name->str;
    if (quote == '\'' || quote == '"') {
        g_string_erase(name, 0, 1);
        for (char *more; !strchr(name->str, quote) && (more = ch_lines_take(in));)
            g_string_append(name, g_strchug(more));
        g_string_truncate(name, strcspn(name->str, (char[]){quote, '\0'}));
    }
    ch_lines_include(in, name->str);
}

char *ch_bulk_take_line(ChLines *in)
{
    for (char *line; (line = ch_lines_take(in));) {
        const char *start = line + strspn(line, " \t");
        if (g_ascii_strncasecmp(start, "INCLUDE", 7) == 0 && strchr(" \t'\"", start[7])) {
            include(in, start + 7);
            continue;
        }
        line[strcspn(line, "$")] = '\0';
        if (*g_strchomp(line))
            return line;
    }
    return NULL;
}

typedef struct {
    ChBulk *bulk;
    GPtrArray *parts;  /* of one line: its head, its fields and perhaps a marker */
    GPtrArray *fields; /* of the open card */
    ChBulkCard card;
    const char *marker;
    gboolean runs_on; /* the last line ended in a comma */
} Cutter;

static void add_part(Cutter *cutter, const char *start, gsize length)
{
    while (length > 0 && g_ascii_isspace(*start))
        start++, length--;
    while (length > 0 && g_ascii_isspace(start[length - 1]))
        length--;
    char *part =
        length ? g_string_chunk_insert_len(cutter->bulk->text, start, (gssize)length) : (char *)"";
    for (gsize i = 0; i < length; i++)
        part[i] = g_ascii_toupper(part[i]);
    g_ptr_array_add(cutter->parts, part);
}

/* A tab moves on to the next eighth column. */
static void cut_fixed(Cutter *cutter, const char *line)
{
    char columns[81];
    memset(columns, ' ', sizeof columns);
    for (gsize column = 0; *line && column < 80; line++) {
        if (*line != '\t')
            columns[column] = *line;
        column += *line == '\t' ? 8 - column % 8 : 1;
    }
    gsize width = memchr(columns, '*', 8) ? 16 : 8;
    add_part(cutter, columns, 8);
    for (gsize column = 8; column < 72; column += width)
        add_part(cutter, columns + column, width);
    add_part(cutter, columns + 72, 8);
}

static void cut_free(Cutter *cutter, const char *line)
{
    if (cutter->runs_on &&
        (g_ascii_isdigit(line[strspn(line, " \t")]) || strchr("-.", line[strspn(line, " \t")])))
        add_part(cutter, "", 0);
    for (const char *start = line;; start++) {
        add_part(cutter, start, strcspn(start, ","));
        start += strcspn(start, ",");
        if (!*start)
            return;
    }
}

static void close_card(Cutter *cutter)
{
    GPtrArray *fields = cutter->fields;
    while (fields->len > 0 && !*(char *)fields->pdata[fields->len - 1])
        g_ptr_array_set_size(fields, (int)fields->len - 1);
    if (cutter->card.name) {
        cutter->card.count = (int)fields->len;
        cutter->card.fields = g_memdup2(fields->pdata, fields->len * sizeof(char *));
        g_array_append_val(cutter->bulk->cards, cutter->card);
    }
    g_ptr_array_set_size(fields, 0);
}

/* What follows a full line is a marker, unless more data follows it or it is a plain number. */
static void add_line(Cutter *cutter, ChLines *in, gboolean is_free)
{
    char *head = cutter->parts->pdata[0];
    guint width = strchr(head, '*') ? 4 : 8;
    gboolean continues = !*head || *head == '+' || *head == '*';
    if (continues && !cutter->card.name)
        ch_lines_fail(in, "this line continues no card");
    if (continues && *head && head[1] && *cutter->marker && cutter->marker[1] &&
        strcmp(head + 1, cutter->marker + 1) != 0)
        ch_lines_fail(in, "the continuation “%s” must follow its own card, and follows “%s”", head,
                      cutter->marker);
    if (!continues) {
        close_card(cutter);
        head[strcspn(head, "*")] = '\0';
        cutter->card = (ChBulkCard){g_strchomp(head), in, in->place};
    }
    while (cutter->fields->len % width)
        g_ptr_array_add(cutter->fields, (char *)"");
    guint count = cutter->parts->len - 1;
    const char *last = cutter->parts->pdata[count];
    double number = 0;
    gboolean has_marker =
        count % width == 1 && count > 1 &&
        (!is_free || !*last || strchr("+*", *last) ||
         (count == width + 1 && !ch_number_parse(last, &number) && strcmp(last, "THRU") != 0));
    cutter->marker = has_marker ? last : "";
    for (guint i = 1; i + has_marker <= count; i++)
        g_ptr_array_add(cutter->fields, cutter->parts->pdata[i]);
}

ChBulk *ch_bulk_read(ChLines *in, char *first)
{
    ChBulk *bulk = g_new(ChBulk, 1);
    *bulk = (ChBulk){g_array_new(FALSE, FALSE, sizeof(ChBulkCard)), g_string_chunk_new(1 << 16)};
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    g_autoptr(GPtrArray) fields = g_ptr_array_new();
    Cutter cutter = {bulk, parts, fields, .marker = ""};
    for (char *line = first ? first : ch_bulk_take_line(in);
         line && g_ascii_strncasecmp(line + strspn(line, " "), "ENDDATA", 7) != 0;
         line = ch_bulk_take_line(in)) {
        gboolean is_free = strcspn(line, ",") < MIN(strlen(line), 72);
        g_ptr_array_set_size(parts, 0);
        (is_free ? cut_free : cut_fixed)(&cutter, line);
        add_line(&cutter, in, is_free);
        cutter.runs_on = is_free && g_str_has_suffix(line, ",");
    }
    close_card(&cutter);
    return bulk;
}

void ch_bulk_free(ChBulk *bulk)
{
    for (guint i = 0; i < bulk->cards->len; i++)
        g_free(g_array_index(bulk->cards, ChBulkCard, i).fields);
    g_array_unref(bulk->cards);
    g_string_chunk_free(bulk->text);
    g_free(bulk);
}

void ch_bulk_fail(const ChBulkCard *card, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    card->in->place = card->place;
    ch_lines_fail(card->in, "%s %.16s: %s", card->name, ch_bulk_text(card, 0), message);
}

static void refuse_field(const ChBulkCard *card, int index, const char *expected)
{
    g_autofree char *line =
        index < 8 ? g_strdup("") : g_strdup_printf(" of continuation %d", index / 8);
    ch_bulk_fail(card, "field %d%s must be %s, not “%.40s”", index % 8 + 2, line, expected,
                 ch_bulk_text(card, index));
}

gboolean ch_bulk_is(const ChBulkCard *card, const char *names)
{
    return ch_words_find(names, card->name) >= 0;
}

gboolean ch_bulk_has_integer(const ChBulkCard *card, int index)
{
    return ch_number_parse_integer(ch_bulk_text(card, index), &(int){0});
}

double ch_bulk_real(const ChBulkCard *card, int index, double absent)
{
    double value = absent;
    if (ch_bulk_has(card, index) && !ch_number_parse(card->fields[index], &value))
        refuse_field(card, index, "a number");
    return card->in->error ? absent : value;
}

int ch_bulk_int(const ChBulkCard *card, int index, int absent)
{
    int value = absent;
    if (ch_bulk_has(card, index) && !ch_number_parse_integer(card->fields[index], &value))
        refuse_field(card, index, "a whole number");
    return card->in->error ? absent : value;
}

int ch_bulk_id(const ChBulkCard *card, int index)
{
    int id = ch_bulk_int(card, index, 0);
    if (id <= 0)
        refuse_field(card, index, "an id, which is 1 or more");
    return MAX(id, 1);
}

ChVec3 ch_bulk_vector(const ChBulkCard *card, int first)
{
    ChVec3 vector;
    for (int i = 0; i < 3; i++)
        vector.at[i] = ch_bulk_real(card, first + i, 0);
    return vector;
}

guint ch_bulk_freedoms(const ChBulkCard *card, int index)
{
    const char *text = ch_bulk_text(card, index);
    guint freedoms = 0;
    if (text[strspn(text, "0123456")])
        refuse_field(card, index, "digits from 1 to 6");
    for (; *text; text++)
        freedoms |= *text >= '1' && *text <= '6' ? CH_BIT(*text - '1') : 0;
    return freedoms;
}

int ch_bulk_choose(const ChBulkCard *card, int index, const char *choices)
{
    int found = ch_bulk_has(card, index) ? ch_words_find(choices, card->fields[index]) : 0;
    if (found < 0)
        ch_bulk_fail(card, "%.20s is not supported; this field takes %s", card->fields[index],
                     choices);
    return MAX(found, 0);
}

void ch_bulk_refuse(const ChBulkCard *card, int index, const char *what)
{
    double value = 0;
    if (ch_bulk_has(card, index) && (!ch_number_parse(card->fields[index], &value) || value != 0))
        ch_bulk_fail(card, "%s is not supported, and could change the answer", what);
}
