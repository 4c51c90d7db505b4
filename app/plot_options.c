#include "plot_options.h"

#include "base/number.h"
#include "command.h"

enum {
    SMALLEST = 64,
    MOST_STEPS = 100000,
    MOST_DISPLAY_FIELDS = 48
};

static const double MM_PER_INCH = 25.4;

/* As they were typed. */
typedef struct {
    char *steps, *size, *paper, **pins;
    double dpi, font_size, seconds;
    int columns;
    gboolean sheet, report, animate, transparent, rainbow;
    char *texts[MOST_DISPLAY_FIELDS];
    gboolean switches[MOST_DISPLAY_FIELDS];
    GStringChunk *words;
} Typed;

static void clear_typed(Typed *typed)
{
    g_free(typed->steps);
    g_free(typed->size);
    g_free(typed->paper);
    g_strfreev(typed->pins);
    for (int i = 0; i < MOST_DISPLAY_FIELDS; i++)
        g_free(typed->texts[i]);
    g_string_chunk_free(typed->words);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Typed, clear_typed)

void ch_plot_options_clear(ChPlotOptions *options)
{
    char *texts[] = {options->output, options->analysis, options->field,    options->view,
                     options->chart,  options->unit,     options->envelope, options->function};
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_clear_pointer(&options->steps, g_array_unref);
    g_clear_pointer(&options->order, ch_item_unref);
    json_decref(options->display);
}

int ch_plot_options_refuse(const GError *error, const char *key)
{
    g_autofree char *option =
        g_strdelimit(g_strdup(!key ? ""
                              : g_str_equal(key, "width") || g_str_equal(key, "height") ||
                                      g_str_equal(key, "pixels")
                                  ? "size"
                                  : key),
                     "_", '-');
    return ch_command_misuse("%s%s%s%s", key ? "--" : "", option, key ? ": " : "", error->message);
}

static void add_display_entries(GArray *entries, Typed *typed)
{
    for (int i = 0; CH_DISPLAY.fields[i].key; i++) {
        const ChField *field = &CH_DISPLAY.fields[i];
        gboolean is_switch = field->type == CH_FIELD_BOOLEAN;
        gboolean turns_off = is_switch && field->initial;
        g_autofree char *name =
            g_strdelimit(g_strconcat(turns_off ? "no-" : "", field->key, NULL), "_", '-');
        g_autofree char *help = g_strdup_printf(
            "%s%c%s", turns_off ? "Leaves out " : "",
            turns_off ? g_ascii_tolower(*field->help) : *field->help, field->help + 1);
        g_autoptr(GString) values = g_string_new(field->choices                   ? ""
                                                 : field->type == CH_FIELD_VECTOR ? "X,Y,Z"
                                                                                  : "N");
        for (const ChChoice *choice = field->choices; choice && choice->key; choice++)
            g_string_append_printf(values, "%s%s", values->len ? "|" : "", choice->key);
        GOptionEntry entry = {g_string_chunk_insert(typed->words, name),
                              0,
                              0,
                              is_switch ? G_OPTION_ARG_NONE : G_OPTION_ARG_STRING,
                              is_switch ? (gpointer)&typed->switches[i]
                                        : (gpointer)&typed->texts[i],
                              g_string_chunk_insert(typed->words, help),
                              is_switch ? NULL : g_string_chunk_insert(typed->words, values->str)};
        g_array_append_vals(entries, &entry, field->type != CH_FIELD_ROWS);
    }
}

/* A number, or else the text, which its field will refuse or take as a word. */
static json_t *new_value(const char *text)
{
    double number = 0;
    return ch_number_parse(text, &number) ? ch_json_number(number) : ch_json_text(text);
}

static json_t *new_values(const char *text, const char *separator)
{
    g_auto(GStrv) parts = g_strsplit(text, separator, -1);
    json_t *values = json_array();
    for (char **part = parts; *part; part++)
        json_array_append_new(values, new_value(*part));
    return values;
}

static json_t *new_display_values(const Typed *typed)
{
    json_t *values = typed->rainbow ? json_pack("{ss}", "colours", "rainbow") : json_object();
    for (int i = 0; CH_DISPLAY.fields[i].key; i++) {
        const ChField *field = &CH_DISPLAY.fields[i];
        if (typed->switches[i])
            json_object_set_new(values, field->key, json_boolean(!field->initial));
        else if (typed->texts[i])
            json_object_set_new(values, field->key,
                                field->type == CH_FIELD_VECTOR ? new_values(typed->texts[i], ",")
                                                               : new_value(typed->texts[i]));
    }
    if (json_object_get(values, "cut_normal") && !json_object_get(values, "cut"))
        json_object_set_new(values, "cut", json_string("free"));
    g_autoptr(json_t) pins = json_array();
    for (char **pin = typed->pins; pin && *pin; pin++) {
        g_autofree char *pair = g_strconcat(*pin, strchr(*pin, ':') ? "" : ":0", NULL);
        json_array_append_new(pins, new_values(pair, ":"));
        json_object_set(values, "pins", pins);
    }
    return values;
}

/* "1,4,7-9" */
static GArray *parse_steps(const char *text)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(int));
    g_auto(GStrv) runs = g_strsplit(text, ",", -1);
    for (char **run = runs; *run; run++) {
        g_auto(GStrv) ends = g_strsplit(*run, "-", 2);
        int first = 0;
        int last = 0;
        if (!ends[0] || !ch_number_parse_integer(ends[0], &first) ||
            !ch_number_parse_integer(ends[ends[1] ? 1 : 0], &last) || first < 1 || last < first ||
            last - first + steps->len >= MOST_STEPS)
            return NULL;
        for (int step = first - 1; step < last; step++)
            g_array_append_val(steps, step);
    }
    return steps->len ? g_steal_pointer(&steps) : NULL;
}

/* Pixels are 1/96 inch unless there is a resolution, and their text is as large as on a screen. */
static gboolean add_size(const Typed *typed, const char *size, json_t *values)
{
    gboolean in_mm = g_str_has_suffix(size, "mm");
    g_autofree char *bare = g_strndup(size, strlen(size) - (in_mm ? 2 : 0));
    g_auto(GStrv) sides = g_strsplit_set(bare, "xX", 2);
    double dpi = !isnan(typed->dpi) ? typed->dpi : in_mm ? 300 : 96;
    for (int i = 0; i < 2 && (i == 0 || sides[1]); i++) {
        double length = 0;
        if (!sides[0] || !ch_number_parse(sides[i], &length) || (!in_mm && length < SMALLEST))
            return FALSE;
        json_object_set_new(values, i ? "height" : "width",
                            json_real(in_mm ? length : length * MM_PER_INCH / dpi));
    }
    json_object_update_new(values, json_pack("{sssf}", "paper", "custom", "dpi", dpi));
    return TRUE;
}

static int make_order(ChPlotOptions *options, const Typed *typed)
{
    gboolean moves =
        typed->animate || ch_path_choose(options->output, CH_MOVIE_FORMATS) < CH_MOVIE_FRAMES;
    gboolean charts = options->chart || options->function;
    if (moves + charts + typed->sheet + typed->report > 1)
        return ch_command_misuse(
            "an animation, a chart, a sheet and a report each need a command of their own");
    if (moves ? ch_path_choose(options->output, CH_MOVIE_FORMATS) == CH_MOVIE_UNKNOWN
              : ch_path_choose(options->output, CH_FIGURE_FORMATS) == CH_FIGURE_UNKNOWN &&
                    !(charts && ch_plot_is_csv(options->output)))
        return ch_command_misuse("-o must end in .png, .svg, .pdf or .eps; for an animation .gif, "
                                 ".mp4 or .png; for a chart also .csv");
    g_autoptr(json_t) values = json_pack("{sssb}", "content",
                                         moves           ? "animation"
                                         : charts        ? "chart"
                                         : typed->sheet  ? "sheet"
                                         : typed->report ? "report"
                                                         : "picture",
                                         "transparent", typed->transparent);
    const char *size = typed->size    ? typed->size
                       : typed->paper ? NULL
                       : moves        ? "900x600"
                       : typed->sheet ? "190mm"
                                      : "1200x800";
    if (size && !add_size(typed, size, values))
        return ch_command_misuse("--size must be like 1200x800, each %d or more, or like 90x60mm",
                                 SMALLEST);
    const struct {
        const char *key;
        double value;
    } NUMBERS[] = {{"dpi", typed->dpi},
                   {"font_size", typed->font_size},
                   {"seconds", typed->seconds},
                   {"columns", typed->columns ? typed->columns : NAN}};
    for (gsize i = 0; i < G_N_ELEMENTS(NUMBERS); i++)
        if (!isnan(NUMBERS[i].value))
            json_object_set_new(values, NUMBERS[i].key, ch_json_number(NUMBERS[i].value));
    if (typed->paper && !typed->size)
        json_object_set_new(values, "paper", ch_json_text(typed->paper));
    g_autoptr(GError) error = NULL;
    const char *key = NULL;
    options->order = ch_item_new(&CH_ORDER, "plot", CH_UNITS_NONE);
    if (!ch_item_set_values(options->order, values, &key, &error))
        return ch_plot_options_refuse(error, key);
    ((ChOrder *)options->order->data)->pixels = 0;
    return CH_EXIT_DONE;
}

static int check(ChPlotOptions *options, const Typed *typed)
{
    if (!options->output)
        return ch_command_misuse("name the figure with -o");
    if (options->unit && !g_strv_contains(CH_RATE_UNITS, options->unit))
        return ch_command_misuse("--unit must be rpm, Hz or rad/s");
    if (typed->steps && !(options->steps = parse_steps(typed->steps)))
        return ch_command_misuse("--mode must be a number from 1, or a list like 1,4,7-10");
    if (options->field && !ch_quantity_find(options->field) &&
        !g_str_equal(options->field, "none")) {
        g_autoptr(GString) keys = g_string_new("none");
        for (const ChQuantity *quantity = CH_QUANTITIES; quantity->key; quantity++)
            g_string_append_printf(keys, ", %s", quantity->key);
        return ch_command_misuse("--field must be one of %s", keys->str);
    }
    if (options->envelope &&
        (typed->sheet ||
         !g_strv_contains((const char *[]){"peak", "when", NULL}, options->envelope)))
        return ch_command_misuse("--envelope must be peak or when, and is no sheet");
    if (fabs(options->amplitude) > 20)
        return ch_command_misuse("--amplitude must be from -20 to 20");
    options->display = new_display_values(typed);
    return make_order(options, typed);
}

int ch_plot_options_parse(ChPlotOptions *options, int argc, char **argv)
{
    *options = (ChPlotOptions){.at = NAN, .amplitude = NAN};
    g_auto(Typed) typed = {
        .dpi = NAN, .font_size = NAN, .seconds = NAN, .words = g_string_chunk_new(4096)};
#define OPTION(name, TYPE, target, help, value)                                                    \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_##TYPE, &(target), help, value                                    \
    }
    const GOptionEntry fixed[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options->output,
         ".png, .svg, .pdf, .eps, .gif or .mp4", "FIGURE"},
        OPTION("analysis", FILENAME, options->analysis, "Draw this analysis and not the first",
               "NAME"),
        CH_PROBLEM_OPTION(&options->problem),
        OPTION("mode", STRING, typed.steps, "Draw this mode; 1,4,7-10 gives numbered files", "N"),
        OPTION("step", STRING, typed.steps, "The same as --mode", "N"),
        OPTION("at", DOUBLE, options->at, "Draw the step nearest to this time or frequency",
               "VALUE"),
        OPTION("field", STRING, options->field, "displacement, ux, von-mises, …, or none", "NAME"),
        OPTION("envelope", STRING, options->envelope, "Draw the peaks, or when they come",
               "peak|when"),
        OPTION("undeformed", NONE, options->undeformed, "Draw the mesh, without solving", NULL),
        OPTION("sheet", NONE, typed.sheet, "Put the modes on one page", NULL),
        OPTION("columns", INT, typed.columns, "Of a sheet", "N"),
        OPTION("animate", NONE, typed.animate, "Write numbered frames", NULL),
        OPTION("seconds", DOUBLE, typed.seconds, "The length of an animation", "S"),
        OPTION("report", NONE, typed.report, "Write a PDF of the model and all its results", NULL),
        OPTION("chart", STRING, options->chart, "Draw a chart, such as campbell or history",
               "NAME"),
        OPTION("node", INT, options->node, "Chart the field at this node", "ID"),
        OPTION("element", INT, options->element, "Chart the field in this element", "ID"),
        OPTION("function", FILENAME, options->function, "Chart a function of the model", "NAME"),
        OPTION("unit", STRING, options->unit, "Of a chart’s rates: rpm, Hz or rad/s", "UNIT"),
        OPTION("size", STRING, typed.size, "Like 1200x800 in pixels, 90x60mm or 90mm", "WxH"),
        OPTION("paper", STRING, typed.paper, "A usual size: column, wide, page or slide", "NAME"),
        OPTION("dpi", DOUBLE, typed.dpi, "Pixels in an inch", "N"),
        OPTION("font-size", DOUBLE, typed.font_size, "Of ordinary text, in points", "PT"),
        OPTION("transparent", NONE, typed.transparent, "Leave the white ground out", NULL),
        OPTION("view", FILENAME, options->view, "A saved view, or iso, front, right, top, …",
               "NAME"),
        OPTION("amplitude", DOUBLE, options->amplitude, "Multiply the usual deformation", "FACTOR"),
        OPTION("pin", STRING_ARRAY, typed.pins, "Label the value here", "NODE[:ELEMENT]"),
        OPTION("rainbow", NONE, typed.rainbow, "The same as --colours rainbow", NULL),
    };
    g_autoptr(GArray) entries = g_array_append_vals(g_array_new(TRUE, TRUE, sizeof(GOptionEntry)),
                                                    fixed, G_N_ELEMENTS(fixed));
    add_display_entries(entries, &typed);
    return ch_command_parse(argc, argv, "FILE -o FIGURE",
                            "Draw a result, solving the model first unless FILE holds results.",
                            &g_array_index(entries, GOptionEntry, 0), 1)
               ? check(options, &typed)
               : CH_EXIT_USAGE;
}
