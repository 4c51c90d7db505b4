#include "model/journal.h"

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "model/record.h"

#include <string.h>

static const struct {
    const char *word;
    gboolean has_word, has_values; /* after the name */
} VERBS[] = {
    [CH_EDIT_ADD] = {"add", TRUE, TRUE},        [CH_EDIT_SET] = {"set", FALSE, TRUE},
    [CH_EDIT_RENAME] = {"rename", TRUE, FALSE}, [CH_EDIT_REMOVE] = {"remove", FALSE, FALSE},
    [CH_EDIT_MESH] = {"edit", FALSE, TRUE},     [CH_EDIT_FREEZE] = {"freeze", FALSE, TRUE},
};

static gboolean can_stand_bare(const char *text)
{
    static const char *const RESERVED[] = {"true", "false", "null", NULL};
    return g_ascii_isalpha(*text) &&
           !text[strspn(text, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_-")] &&
           !g_strv_contains(RESERVED, text);
}

static void append_word(GString *journal, const json_t *value)
{
    if (json_is_string(value) && can_stand_bare(json_string_value(value)))
        g_string_append(journal, json_string_value(value));
    else
        ch_json_append_line(journal, value);
}

void ch_journal_append(GString *journal, const ChEdit *edit)
{
    g_string_append_printf(journal, "%s %s", VERBS[edit->verb].word,
                           ch_category_info(edit->category)->singular);
    const char *words[] = {edit->category == CH_SETTINGS ? NULL : edit->name,
                           VERBS[edit->verb].has_word ? edit->word : NULL};
    for (int i = 0; i < 2 && words[i]; i++) {
        g_autoptr(json_t) word = json_string(words[i]);
        append_word(g_string_append_c(journal, ' '), word);
    }
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)edit->values, key, value) {
        g_string_append_printf(journal, " %s=", key);
        append_word(journal, value);
    }
    g_string_append_c(journal, '\n');
}

char *ch_journal_dup_of_model(const ChModel *model)
{
    GString *journal = g_string_new(NULL);
    for (int category = 0; category < CH_CATEGORY_COUNT; category++) {
        for (int i = 0; i < ch_model_count(model, category); i++) {
            const ChItem *item = ch_model_item(model, category, i);
            g_autoptr(json_t) values = ch_item_dup_values(item);
            ch_journal_append(journal,
                              &(ChEdit){category == CH_SETTINGS ? CH_EDIT_SET : CH_EDIT_ADD,
                                        category, item->name, item->kind->key, values});
        }
    }
    return g_string_free(journal, FALSE);
}

static gboolean at_end(const char **at)
{
    *at += strspn(*at, " \t");
    return !**at || **at == '#';
}

json_t *ch_journal_read_word(const char **at, GError **error)
{
    if (at_end(at)) {
        ch_fail(error, CH_ERROR_INPUT, "the line ends too soon");
        return NULL;
    }
    if (strchr("\"[{", **at)) {
        json_error_t problem;
        json_t *value = json_loads(*at, JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, &problem);
        if (!value)
            ch_fail(error, CH_ERROR_INPUT, "a value is not valid JSON: %s", problem.text);
        *at += value ? problem.position : 0;
        return value;
    }
    g_autofree char *word = g_strndup(*at, strcspn(*at, " \t"));
    *at += strlen(word);
    json_t *value = json_loads(word, JSON_DECODE_ANY, NULL);
    double number = 0;
    return value ? value : ch_number_parse(word, &number) ? json_real(number) : json_string(word);
}

static char *read_name(const char **at, GError **error)
{
    at_end(at);
    const char *start = *at;
    g_autoptr(json_t) word = ch_journal_read_word(at, error);
    if (!word)
        return NULL;
    return json_is_string(word) ? g_strdup(json_string_value(word))
                                : g_strndup(start, (gsize)(*at - start));
}

static json_t *read_values(const char *at, gboolean allowed, GError **error)
{
    g_autoptr(json_t) values = json_object();
    while (!at_end(&at)) {
        g_autofree char *key = g_strndup(at, strcspn(at, "= \t"));
        at += strlen(key);
        at_end(&at);
        if (*at != '=' || !allowed) {
            ch_fail(error, CH_ERROR_INPUT,
                    "“%s” is out of place; put names with blanks in quotes, and give fields as "
                    "key=value",
                    key);
            return NULL;
        }
        at++;
        if (json_object_set_new(values, key, ch_journal_read_word(&at, error)) != 0)
            return NULL;
    }
    return g_steal_pointer(&values);
}

gboolean ch_journal_parse_line(const char *line, ChEdits *edits, GError **error)
{
    if (at_end(&line))
        return TRUE;
    g_autofree char *verb_word = read_name(&line, error);
    if (!verb_word)
        return FALSE;
    ChEditVerb verb = 0;
    while (verb < G_N_ELEMENTS(VERBS) && g_ascii_strcasecmp(VERBS[verb].word, verb_word) != 0)
        verb++;
    if (verb == G_N_ELEMENTS(VERBS))
        return ch_fail(
            error, CH_ERROR_INPUT,
            "“%.40s” is not a command; they are add, set, rename, remove, edit, freeze and read",
            verb_word);
    ChCategory category = CH_SETTINGS;
    g_autofree char *singular = read_name(&line, error);
    if (!singular)
        return FALSE;
    if (!ch_category_from_singular(singular, &category))
        return ch_fail(error, CH_ERROR_INPUT,
                       "“%.40s” is not settings, part, set, material, section, support, function, "
                       "load, case, test, analysis or view",
                       singular);
    g_autofree char *name =
        category == CH_SETTINGS ? g_strdup(CH_SETTINGS_NAME) : read_name(&line, error);
    g_autofree char *word = name && VERBS[verb].has_word ? read_name(&line, error) : NULL;
    json_t *values = name && (word || !VERBS[verb].has_word)
                         ? read_values(line, VERBS[verb].has_values, error)
                         : NULL;
    if (values)
        ch_edits_add(edits, verb, category, name, word, values);
    return values != NULL;
}

typedef struct {
    const char *journal;
    const ChModel *model;
    ChJournalReader *reader;
} Context;

/* What follows `read` becomes edits that hold the data, so the model does not need the file. */
static gboolean parse_reading(const char *line, const Context *context, ChEdits *edits,
                              GError **error)
{
    g_autofree char *category = read_name(&line, error);
    g_autofree char *name = category ? read_name(&line, error) : NULL;
    g_autofree char *file = name ? read_name(&line, error) : NULL;
    g_autoptr(json_t) options = file ? read_values(line, TRUE, error) : NULL;
    int column = 0;
    if (!options)
        return FALSE;
    g_autofree char *folder = g_path_get_dirname(context->journal ? context->journal : ".");
    g_autofree char *path =
        g_path_is_absolute(file) ? g_strdup(file) : g_build_filename(folder, file, NULL);
    ChCategory wanted = CH_SETTINGS;
    ch_category_from_singular(category, &wanted);
    if (context->reader && json_object_size(options) == 0 &&
        (wanted == CH_TESTS || wanted == CH_PARTS || wanted == CH_LOADS))
        return context->reader(context->model, wanted, name, path, edits, error);
    if (!g_str_equal(category, "function") ||
        json_unpack(options, "{s?i!}", "column", &column) != 0 || column < 0 || column == 1)
        return ch_fail(error, CH_ERROR_INPUT,
                       "write read function NAME FILE, and perhaps column=2 or more; or read part, "
                       "test or load, with a name and a file");
    json_t *values = ch_record_dup_values(path, column, error);
    if (values)
        ch_edits_add(edits, CH_EDIT_SET, CH_FUNCTIONS, name, NULL, values);
    return values != NULL;
}

static gboolean parse_any(const char *line, const Context *context, ChEdits *edits, GError **error)
{
    gboolean reads =
        !at_end(&line) && g_ascii_strncasecmp(line, "read", 4) == 0 && g_ascii_isspace(line[4]);
    return reads ? parse_reading(line + 4, context, edits, error)
                 : ch_journal_parse_line(line, edits, error);
}

ChModel *ch_journal_replay(const ChModel *model, const char *text, ChPlace place, GError **error)
{
    return ch_journal_replay_with(model, text, place, NULL, error);
}

ChModel *ch_journal_replay_with(const ChModel *model, const char *text, ChPlace place,
                                ChJournalReader *reader, GError **error)
{
    g_autoptr(ChModel) present = ch_model_ref(model);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_autoptr(ChEdits) edits = ch_edits_new();
        g_autoptr(GError) failure = NULL;
        place.line++;
        if (parse_any(*line, &(Context){place.file, present, reader}, edits, &failure) &&
            edits->len > 0) {
            g_autoptr(ChModel) before = present;
            present = ch_edits_apply(ch_edits_get(edits), (int)edits->len, before, &failure);
        }
        if (failure) {
            ch_fail_at(error, place, "%s", failure->message);
            return NULL;
        }
    }
    return g_steal_pointer(&present);
}
