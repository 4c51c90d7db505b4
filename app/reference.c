/* chladni reference: every kind of item with its fields, as Markdown. It is docs/reference.md. */
#include "command.h"

#include <stdio.h>

static void print_values(const ChField *field)
{
    static const char *const TYPES[CH_FIELD_TYPE_COUNT] = {
        [CH_FIELD_NUMBER] = "number",         [CH_FIELD_INTEGER] = "whole number",
        [CH_FIELD_BOOLEAN] = "true or false", [CH_FIELD_CHOICE] = "one of",
        [CH_FIELD_FLAGS] = "list of",         [CH_FIELD_TEXT] = "text",
        [CH_FIELD_VECTOR] = "[x, y, z]",      [CH_FIELD_REFERENCE] = "name in",
        [CH_FIELD_REFERENCES] = "names in",   [CH_FIELD_WEIGHTS] = "numbers by name in",
        [CH_FIELD_IDS] = "list of ids",       [CH_FIELD_MESH] = "mesh",
        [CH_FIELD_FILE] = "file name",        [CH_FIELD_POINTS] = "list of [x, y, z]",
        [CH_FIELD_ROWS] = "rows of ",         [CH_FIELD_SIDES] = "list of names",
        [CH_FIELD_NAMED_ROWS] = "rows of ",
    };
    g_autofree char *headings = field->columns ? ch_field_dup_headings(field, CH_UNITS_SI) : NULL;
    printf("%s%s", TYPES[field->type], headings ? headings : "");
    for (int i = 0; field->choices && field->choices[i].key; i++)
        printf("%s `%s`", i ? "," : "", field->choices[i].key);
    if (field->target != CH_SETTINGS)
        printf(headings ? "; names in `%s`" : " `%s`", ch_category_info(field->target)->key);
    g_autofree char *range = ch_field_dup_range_text(field);
    if (range)
        printf(", %s", range);
    if (field->optional)
        fputs(", or null", stdout);
    if (field->dimension != CH_DIMENSION_NONE)
        printf(" (%s)", ch_units_symbol(CH_UNITS_SI, field->dimension));
}

static void print_condition(const ChKind *kind, const ChField *field)
{
    static const ChChoice BOOLEANS[] = {{"false", NULL}, {"true", NULL}, {NULL, NULL}};
    const ChField *master = ch_kind_find_field(kind, field->when);
    const ChChoice *choices = master->choices ? master->choices : BOOLEANS;
    const char *separator = "";
    printf(" With `%s` =", master->key);
    for (int i = 0; choices[i].key; i++) {
        if (field->is & CH_BIT(i)) {
            printf("%s `%s`", separator, choices[i].key);
            separator = ",";
        }
    }
    putchar('.');
}

static void print_kind(const ChKind *kind)
{
    g_autoptr(ChItem) item = ch_item_new(kind, kind->label, CH_UNITS_SI);
    printf("\n### `%s`\n\n%s\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n",
           kind->key, kind->help);
    for (const ChField *field = kind->fields; field->key; field++) {
        g_autoptr(json_t) value = ch_field_dup_value(field, item->data);
        g_autoptr(GString) initial = g_string_new(json_is_object(value) ? "empty" : "");
        if (!json_is_object(value))
            ch_json_append_line(initial, value);
        printf("| `%s` | ", field->key);
        print_values(field);
        printf(" | %s | %s", field->required ? "required" : initial->str, field->help);
        if (field->when)
            print_condition(kind, field);
        puts(" |");
    }
}

int ch_command_reference(int argc, char **argv)
{
    if (!ch_command_parse(argc, argv, "", "Print every kind of item in a model, with its fields.",
                          (const GOptionEntry[]){{0}}, 0))
        return CH_EXIT_USAGE;
    puts("# Reference of items\n\nEvery kind of item that a model can hold, under the keys of the "
         "[model file](files.md).\n"
         "Units are shown in SI; numbers are in the model's own. `chladni reference` prints this "
         "page.");
    for (int category = 0; category < CH_CATEGORY_COUNT; category++) {
        printf("\n## %s\n", ch_category_info(category)->label);
        for (const ChKind *const *kind = ch_catalog()->kinds[category]; *kind; kind++)
            print_kind(*kind);
    }
    return CH_EXIT_DONE;
}
