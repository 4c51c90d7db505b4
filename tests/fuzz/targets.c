#include "fuzz/targets.h"

#include "analysis/analysis.h"
#include "base/text.h"
#include "formats/format.h"
#include "model/expression.h"
#include "model/journal.h"
#include "model/pasted.h"
#include "model/record.h"
#include "model/typed.h"

/* Past this, checking a model would take the fuzzer's time from its parser. */
enum {
    MOST_CHECKED = 2000
};

static void check(const ChModel *model)
{
    g_autoptr(ChMessages) messages = ch_messages_new();
    if (model->mesh->node_count + model->mesh->element_count < MOST_CHECKED)
        ch_structure_unref(ch_structure_new(model, NULL, messages));
}

/* Whatever a person can type or paste. It counts as refused if it is no number. */
static gboolean parse_typed(const ChModel *model, const char *text, GError **error)
{
    static const ChFieldType TYPES[] = {CH_FIELD_INTEGER, CH_FIELD_IDS};
    g_autoptr(ChHandwork) work = ch_handwork_new(model);
    for (gsize i = 0; i < G_N_ELEMENTS(TYPES); i++)
        json_decref(ch_typed_parse(&(ChField){.type = TYPES[i]}, text, CH_UNITS_SI, NULL));
    ch_paste_nodes(work, text, CH_UNITS_SI, NULL);
    ch_paste_elements(work, text, NULL);
    return ch_expression_evaluate(text, CH_DIMENSION_LENGTH, CH_UNITS_SI, &(double){0}, error);
}

gboolean fuzz_parse(const char *name, const char *path, GError **error)
{
    if (ch_format_find(name)) {
        g_autoptr(GBytes) start = ch_file_read_start(path, 1000, NULL);
        g_autofree char *text = ch_text_decode(start);
        if (ch_format_find(name)->recognise)
            ch_format_find(name)->recognise(start, text ? text : "");
        g_autoptr(ChContents) contents = ch_contents_read(path, ch_format_find(name), NULL, error);
        if (contents)
            check(contents->model);
        return contents != NULL;
    }
    if (g_str_equal(name, "record")) {
        g_autoptr(json_t) values = ch_record_dup_values(path, 0, error);
        return values != NULL;
    }
    g_autoptr(GBytes) bytes = ch_file_read(path, NULL);
    g_autofree char *text = ch_text_decode(bytes);
    g_autoptr(ChModel) empty = ch_model_new_empty(ch_catalog());
    if (g_str_equal(name, "typed"))
        return parse_typed(empty, text ? text : "", error);
    g_assert_cmpstr(name, ==, "journal");
    g_autoptr(ChModel) model = ch_journal_replay(empty, text ? text : "", (ChPlace){path}, error);
    if (model)
        check(model);
    return model != NULL;
}
