#include "formats/gmsh/scanner.h"

#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_WORD = 64
};

ChPlace ch_scanner_place(const ChScanner *scanner)
{
    return (ChPlace){scanner->path, scanner->line};
}

void ch_scanner_fail(ChScanner *scanner, const char *format, ...)
{
    if (scanner->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *message = g_utf8_make_valid(raw, -1);
    if (scanner->binary)
        ch_fail_at(&scanner->error, ch_scanner_place(scanner), "at byte %td: %s",
                   scanner->at - scanner->start, message);
    else
        ch_fail_at(&scanner->error, ch_scanner_place(scanner), "%s", message);
}

static void skip_blanks(ChScanner *scanner)
{
    for (; scanner->at < scanner->end && g_ascii_isspace(*scanner->at); scanner->at++)
        scanner->line += *scanner->at == '\n';
}

char *ch_scanner_dup_line(ChScanner *scanner)
{
    skip_blanks(scanner);
    if (scanner->error || scanner->at == scanner->end)
        return NULL;
    const char *from = scanner->at;
    const char *newline = memchr(from, '\n', (size_t)(scanner->end - from));
    scanner->at = newline ? newline + 1 : scanner->end;
    scanner->line += newline != NULL;
    return g_strchomp(g_strndup(from, (gsize)(scanner->at - from)));
}

void ch_scanner_end_section(ChScanner *scanner, const char *section, gboolean strict)
{
    g_autofree char *wanted = g_strconcat("$End", section, NULL);
    scanner->binary = FALSE;
    while (!scanner->error) {
        g_autofree char *line = ch_scanner_dup_line(scanner);
        if (line && g_ascii_strcasecmp(line, wanted) == 0)
            return;
        if (line && strict) {
            scanner->line--;
            ch_scanner_fail(scanner, "expected %s; the section holds more than its count says",
                            wanted);
        } else if (!line) {
            ch_scanner_fail(scanner, "the file ends before %s", wanted);
        }
    }
}

static gboolean read_word(ChScanner *scanner, char *word)
{
    skip_blanks(scanner);
    int length = 0;
    while (scanner->at < scanner->end && !g_ascii_isspace(*scanner->at) &&
           length < LONGEST_WORD - 1)
        word[length++] = *scanner->at++;
    word[length] = '\0';
    if (length == 0)
        ch_scanner_fail(scanner, "the file ends in the middle of a section");
    return !scanner->error;
}

static void read_bytes(ChScanner *scanner, gpointer value, int size)
{
    if (scanner->end - scanner->at < size)
        ch_scanner_fail(scanner, "the file ends in the middle of a section");
    if (scanner->error)
        return;
    for (int i = 0; i < size; i++)
        ((char *)value)[i] = scanner->at[scanner->swapped ? size - 1 - i : i];
    scanner->at += size;
}

int ch_scanner_int(ChScanner *scanner)
{
    gint32 value = 0;
    char word[LONGEST_WORD];
    if (scanner->binary)
        read_bytes(scanner, &value, sizeof value);
    else if (read_word(scanner, word) && !ch_number_parse_integer(word, &value))
        ch_scanner_fail(scanner, "expected a whole number up to %d, not “%s”", G_MAXINT, word);
    return value;
}

double ch_scanner_double(ChScanner *scanner)
{
    double value = 0;
    char word[LONGEST_WORD];
    if (scanner->binary)
        read_bytes(scanner, &value, sizeof value);
    else if (read_word(scanner, word) && !ch_number_parse(word, &value))
        ch_scanner_fail(scanner, "expected a number, not “%s”", word);
    return scanner->error ? 0 : value;
}

int ch_scanner_size(ChScanner *scanner)
{
    gint64 value = 0;
    if (scanner->binary && scanner->size_bytes == sizeof value)
        read_bytes(scanner, &value, sizeof value);
    else
        value = ch_scanner_int(scanner);
    if (value < 0 || value > G_MAXINT)
        ch_scanner_fail(scanner, "a count or an id must be from 0 to %d", G_MAXINT);
    return scanner->error ? 0 : (int)value;
}

int ch_scanner_count_line(ChScanner *scanner)
{
    int count = 0;
    g_autofree char *line = ch_scanner_dup_line(scanner);
    if (!line || !ch_number_parse_integer(line, &count) || count < 0) {
        scanner->line -= line != NULL;
        ch_scanner_fail(scanner, "expected a count");
    }
    return scanner->error ? 0 : count;
}
