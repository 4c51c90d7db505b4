#include "formats/native/native.h"

#include "analysis/analysis.h"
#include "base/error.h"
#include "base/safe_file.h"
#include "base/text.h"
#include "formats/format.h"

#include <string.h>

#define FORMAT_NAME "chladni-model"
enum {
    VERSION = 1
};

char *ch_native_dup_text(const ChModel *model)
{
    g_autoptr(json_t) root =
        json_pack("{sssiso}", "format", FORMAT_NAME, "version", VERSION, "settings",
                  ch_item_dup_values(ch_model_item(model, CH_SETTINGS, 0)));
    for (int category = CH_SETTINGS + 1; category < CH_CATEGORY_COUNT; category++) {
        json_t *list = json_array();
        for (int i = 0; i < ch_model_count(model, category); i++) {
            const ChItem *item = ch_model_item(model, category, i);
            json_t *entry = json_pack("{ssss}", "name", item->name, "kind", item->kind->key);
            json_object_update_new(entry, ch_item_dup_values(item));
            json_array_append_new(list, entry);
        }
        json_object_set_new(root, ch_category_info(category)->key, list);
    }
    return ch_json_format(root);
}

typedef struct {
    ChModel *model;
    const char *text;
    /* The last position whose line was asked for; positions mostly come in order. */
    const char *mark;
    ChPlace place;
} Parser;

static ChPlace place_of(Parser *parser, const char *position)
{
    if (!position)
        return parser->place;
    for (; parser->mark < position; parser->mark++)
        parser->place.line += *parser->mark == '\n';
    for (; parser->mark > position; parser->mark--)
        parser->place.line -= parser->mark[-1] == '\n';
    return parser->place;
}

/* Takes `item`, and adds it to the model in place of any settings. */
static gboolean fill_item(Parser *parser, ChItem *item, const json_t *values, const char *source,
                          GError **error)
{
    item->place = place_of(parser, source);
    if (item->kind->category == CH_SETTINGS)
        ch_model_replace(parser->model, ch_model_item(parser->model, CH_SETTINGS, 0), item);
    else
        ch_model_add(parser->model, item);
    const char *bad_key = NULL;
    if (ch_item_set_values(item, values, &bad_key, error) &&
        ch_item_check_given(item, values, error))
        return TRUE;
    if (bad_key && source)
        item->place = place_of(parser, ch_json_locate_member(source, bad_key));
    ch_item_prefix_error(item, error);
    return FALSE;
}

static gboolean read_item(Parser *parser, ChCategory category, json_t *entry, const char *source,
                          GError **error)
{
    const char *singular = ch_category_info(category)->singular;
    const char *name = json_string_value(json_object_get(entry, "name"));
    const char *key = json_string_value(json_object_get(entry, "kind"));
    if (!name || !*name || !key)
        return ch_fail_at(error, place_of(parser, source),
                          "each %s needs a \"name\" and a \"kind\"", singular);
    const ChKind *kind = ch_catalog_find(parser->model->catalog, category, key);
    if (!kind)
        return ch_fail_at(error, place_of(parser, source), "there is no kind of %s called \"%s\"",
                          singular, key);
    if (ch_model_find(parser->model, category, name))
        return ch_fail_at(error, place_of(parser, source), "there is already a %s named “%s”",
                          singular, name);
    ChItem *item = ch_item_new(kind, name, ch_model_settings(parser->model)->units);
    json_object_del(entry, "name");
    json_object_del(entry, "kind");
    return fill_item(parser, item, entry, source, error);
}

static gboolean read_category(Parser *parser, ChCategory category, json_t *value, GError **error)
{
    const char *key = ch_category_info(category)->key;
    const char *source = ch_json_locate_member(parser->text, key);
    if (!(category == CH_SETTINGS ? json_is_object(value) : json_is_array(value)))
        return ch_fail_at(error, place_of(parser, source), "\"%s\" must be %s", key,
                          category == CH_SETTINGS ? "an object" : "a list");
    if (category == CH_SETTINGS)
        return fill_item(parser, ch_item_copy(ch_model_item(parser->model, CH_SETTINGS, 0)), value,
                         source, error);
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (source)
            source = i == 0 ? ch_json_locate_first(source) : ch_json_locate_next(source);
        if (!read_item(parser, category, json_array_get(value, i), source, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_root(Parser *parser, json_t *root, GError **error)
{
    if (g_strcmp0(json_string_value(json_object_get(root, "format")), FORMAT_NAME) != 0)
        return ch_fail_at(error, parser->place,
                          "this is not a Chladni model: \"format\" must be \"" FORMAT_NAME "\"");
    json_int_t version = json_integer_value(json_object_get(root, "version"));
    if (version < 1 || version > VERSION)
        return ch_fail_at(error, place_of(parser, ch_json_locate_member(parser->text, "version")),
                          version < 1
                              ? "\"version\" must be a whole number from 1"
                              : "this model was saved by a newer Chladni; upgrade to open it");
    json_object_del(root, "format");
    json_object_del(root, "version");
    for (int category = 0; category < CH_CATEGORY_COUNT; category++) {
        json_t *value = json_object_get(root, ch_category_info(category)->key);
        if (value && !read_category(parser, category, value, error))
            return FALSE;
        json_object_del(root, ch_category_info(category)->key);
    }
    const char *unknown = json_object_iter_key(json_object_iter(root));
    if (unknown)
        return ch_fail_at(error, place_of(parser, ch_json_locate_member(parser->text, unknown)),
                          "a model has no \"%s\"", unknown);
    return ch_model_finish(parser->model, error);
}

ChModel *ch_native_parse(const char *text, const char *path, GError **error)
{
    json_error_t problem;
    g_autoptr(json_t) root = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    if (!root) {
        g_autofree char *cause = g_utf8_make_valid(problem.text, -1);
        ch_fail_at(error, (ChPlace){path, MAX(problem.line, 1)}, "the JSON is damaged: %s", cause);
        return NULL;
    }
    g_autoptr(ChModel) model = ch_model_new(ch_catalog());
    Parser parser = {model, text, text, {g_intern_string(path), 1}};
    return read_root(&parser, root, error) ? g_steal_pointer(&model) : NULL;
}

static gboolean recognise(GBytes *start, const char *text)
{
    return text[strspn(text, " \t\n")] == '{' && strstr(text, "\"" FORMAT_NAME "\"");
}

static gboolean read_file(const char *path, ChContents *contents, const ChProgress *progress,
                          GError **error)
{
    g_autoptr(ChText) text = ch_text_open(path, error);
    contents->model = text ? ch_native_parse(text->contents, path, error) : NULL;
    return contents->model != NULL;
}

static gboolean write_file(const char *path, const ChContents *contents, GError **error)
{
    g_autofree char *text = ch_native_dup_text(contents->model);
    return ch_safe_file_write(path, text, strlen(text), error);
}

const ChFormat CH_FORMAT_NATIVE = {"chladni", "Chladni model", ".chladni",
                                   recognise, read_file,       write_file};
