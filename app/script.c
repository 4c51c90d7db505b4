/* chladni script */
#include "base/text.h"
#include "command.h"
#include "formats/borrow.h"
#include "formats/gmsh/mesher.h"
#include "model/journal.h"
#include "model/part.h"

#include <stdio.h>

/* A journal may begin with `open FILE`; this then cuts that line out of the text. */
static ChModel *dup_start(ChText *text, const char *folder, GError **error)
{
    ChPlace place = {text->place.file, 1};
    char *line = text->contents;
    for (line += strspn(line, " \t"); *line == '\n' || *line == '#';
         line += strspn(line, " \t"), place.line++) {
        line += strcspn(line, "\n");
        line += *line != '\0';
    }
    if (!g_str_has_prefix(line, "open "))
        return ch_model_new_empty(ch_catalog());
    g_autofree char *words = g_strndup(line + 5, strcspn(line + 5, "\n"));
    const char *at = words;
    g_autoptr(json_t) name = ch_journal_read_word(&at, NULL);
    if (!json_is_string(name)) {
        ch_fail_at(error, place, "open needs the name of a file");
        return NULL;
    }
    *line = '#';
    g_autofree char *path = g_canonicalize_filename(json_string_value(name), folder);
    g_autoptr(ChContents) contents = ch_contents_read(path, NULL, NULL, error);
    if (contents)
        ch_command_print_messages(contents->messages, path);
    return contents ? ch_model_ref(contents->model) : NULL;
}

static ChModel *dup_meshed(const ChModel *model, const char *folder, GError **error)
{
    g_autoptr(ChEdits) edits = ch_edits_new();
    for (int i = 0; i < ch_model_count(model, CH_PARTS); i++) {
        const ChItem *part = ch_model_item(model, CH_PARTS, i);
        if (!ch_part_needs_meshing(part))
            continue;
        json_t *values = ch_mesher_run(model, part, folder, NULL, error);
        if (!values)
            return NULL;
        ch_edits_add(edits, CH_EDIT_SET, CH_PARTS, part->name, NULL, values);
    }
    return ch_edits_apply(ch_edits_get(edits), (int)edits->len, model, error);
}

int ch_command_script(int argc, char **argv)
{
    g_autofree char *output = NULL;
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, "Write the model to this file", "MODEL"},
        {0}};
    if (!ch_command_parse(argc, argv, "JOURNAL -o MODEL",
                          "Build a model by replaying edit commands.", entries, 1))
        return CH_EXIT_USAGE;
    if (!output || ch_command_same_file(argv[1], output))
        return ch_command_misuse("name a new file for the model with -o");
    g_autoptr(GError) error = NULL;
    g_autofree char *absolute = g_canonicalize_filename(argv[1], NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_autoptr(ChText) text = ch_text_open(argv[1], &error);
    if (text && !text->contents[strspn(text->contents, " \t\n")])
        ch_fail_at(&error, text->place, "the journal is empty");
    g_autoptr(ChModel) start = text && !error ? dup_start(text, folder, &error) : NULL;
    g_autoptr(ChModel) edited =
        start ? ch_journal_replay_with(start, text->contents, text->place, ch_borrow, &error)
              : NULL;
    g_autoptr(ChModel) meshed = edited ? dup_meshed(edited, folder, &error) : NULL;
    if (!meshed ||
        !ch_contents_write(&(ChContents){meshed}, output,
                           ch_format_for_extension(output) ? NULL : &CH_FORMAT_NATIVE, &error))
        return ch_command_fail(error);
    return CH_EXIT_DONE;
}
