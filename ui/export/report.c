#include "export/report.h"

#include "charts/plot.h"
#include "config.h"
#include "export/sheet.h"
#include "export/typesetter.h"

#include "render/figure.h"
#include "results/probe.h"
#include "scene/inspection.h"
#include "scene/portrayal.h"

enum {
    MOST_ITEMS = 60,
    MOST_ROWS = 100,
    MOST_MODES = 12,
    MOST_CASES = 6,
    MOST_DRAWN_VERTICES = 60000, /* past this a figure is an image, which keeps the file small */
};

typedef struct {
    const ChReport *report;
    ChTypesetter setter;
    ChScene *scene;
    ChOffscreen *offscreen; /* or NULL */
    const ChModel *model;
} Writer;

static const char *get_unit(const Writer *writer, ChDimension dimension)
{
    return ch_units_symbol(ch_model_settings(writer->model)->units, dimension);
}

static char *dup_value(const ChField *field, const ChItem *item)
{
    if (field->type == CH_FIELD_MESH || field->hidden)
        return NULL;
    if (field->type == CH_FIELD_CHOICE)
        return g_strdup(field->choices[*(int *)ch_field_slot(field, item->data)].label);
    g_autoptr(json_t) value = ch_field_dup_value(field, item->data);
    if (json_is_null(value) || (json_is_array(value) && json_array_size(value) == 0))
        return NULL;
    if (json_is_boolean(value))
        return g_strdup(json_is_true(value) ? "yes" : "no");
    if (json_array_size(value) > 8)
        return g_strdup_printf("%zu entries", json_array_size(value));
    if (json_is_string(value))
        return g_strdup(json_string_value(value));
    GString *text = g_string_new(NULL);
    ch_json_append_line(text, value);
    g_string_replace(text, "\"", "", 0);
    return g_string_free(text, FALSE);
}

/* What is required, and what differs from the usual. */
static void write_item(Writer *writer, const ChItem *item, const char *term)
{
    g_autoptr(ChItem) usual =
        ch_item_new(item->kind, item->name, ch_model_settings(writer->model)->units);
    g_autoptr(GString) text = g_string_new(item->kind->label);
    for (const ChField *field = item->kind->fields; field->key; field++) {
        g_autofree char *value = ch_item_uses_field(item, field) ? dup_value(field, item) : NULL;
        g_autofree char *otherwise = dup_value(field, usual);
        const char *unit = get_unit(writer, field->dimension);
        if (value &&
            (field->required || (item->kind->category == CH_ANALYSES && !field->advanced) ||
             g_strcmp0(value, otherwise) != 0))
            g_string_append_printf(text, " · %s: %s%s%s", field->label, value, *unit ? " " : "",
                                   unit);
    }
    ch_typesetter_paragraph(&writer->setter, term, text->str);
}

static void write_scenes(Writer *writer, GPtrArray *scenes, int columns, double height)
{
    ch_typesetter_figure(&writer->setter, height, ch_figure_paint,
                         &(ChFigure){scenes, columns, writer->offscreen, 2});
}

static void write_scene(Writer *writer, double height)
{
    g_autoptr(GPtrArray) scenes = g_ptr_array_new();
    g_clear_pointer(writer->scene->pose ? &writer->scene->subcaption : &writer->scene->caption,
                    g_free);
    ch_scene_fit_closely(writer->scene, (ChFrame){ch_typesetter_width(&writer->setter), height});
    g_ptr_array_add(scenes, writer->scene);
    write_scenes(writer, scenes, 1, height);
}

static void write_numbers(Writer *writer, const char *term, const double *values, int count,
                          double size, ChDimension dimension)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < count; i++)
        g_string_append_printf(
            text, "%s%s", i ? ", " : "",
            ch_number_rounded(fabs(values[i]) > 1e-9 * size ? values[i] : 0, 6).text);
    g_string_append_printf(text, " %s", get_unit(writer, dimension));
    ch_typesetter_paragraph(&writer->setter, term, text->str);
}

static void write_messages(Writer *writer, const ChMessages *messages, gboolean notes)
{
    int count = 0;
    for (guint i = 0; i < messages->len; i++) {
        const ChMessage *message = messages->pdata[i];
        g_autofree char *text = g_strconcat(message->text + message->place_length, ".", NULL);
        *text = g_ascii_toupper(*text);
        if ((message->severity == CH_NOTE) != notes)
            continue;
        if (count++ == 0)
            ch_typesetter_heading(&writer->setter, 2, notes ? "Notes" : "Warnings");
        ch_typesetter_paragraph(&writer->setter, NULL, text);
    }
    if (count == 0 && !notes)
        ch_typesetter_paragraph(&writer->setter, "Warnings", "None");
}

static void write_summary(Writer *writer)
{
    g_autoptr(ChInspection) inspection =
        ch_inspection_new(writer->model, &writer->report->surface->look);
    const ChMessages *messages =
        writer->report->results ? writer->report->results->messages : inspection->findings;
    ChRigidMass mass = ch_rigid_mass_centred(&inspection->mass);
    g_autofree char *counts = g_strdup_printf(
        "%s nodes, %s elements", ch_number_grouped(writer->model->mesh->node_count).text,
        ch_number_grouped(writer->model->mesh->element_count).text);
    ch_scene_show_mesh(writer->scene, inspection->surface);
    ch_scene_set_layer(writer->scene, CH_LAYER_GLYPHS, ch_geometry_ref(inspection->glyphs));
    write_scene(writer, 380);
    ch_scene_set_layer(writer->scene, CH_LAYER_GLYPHS, NULL);
    ch_typesetter_paragraph(&writer->setter, "Mesh", counts);
    write_numbers(writer, "Mass", mass.matrix[0], 1, 0, CH_DIMENSION_MASS);
    if (ch_rigid_mass_total(&mass) > 0) {
        write_numbers(writer, "Centre of gravity", mass.about.at, 3,
                      inspection->surface->geometry->radius, CH_DIMENSION_LENGTH);
        write_numbers(writer, "Inertia about it (x, y, z)",
                      (double[]){mass.matrix[3][3], mass.matrix[4][4], mass.matrix[5][5]}, 3, 0,
                      CH_DIMENSION_INERTIA);
    }
    write_messages(writer, messages, FALSE);
    write_messages(writer, messages, TRUE);
}

static void write_model(Writer *writer)
{
    ch_typesetter_heading(&writer->setter, 1, "Model");
    for (ChCategory category = CH_PARTS; category < CH_ANALYSES; category++) {
        int count = ch_model_count(writer->model, category);
        g_autofree char *rest = g_strdup_printf("and %d more", count - MOST_ITEMS);
        if (count > 0)
            ch_typesetter_heading(&writer->setter, 2, ch_category_info(category)->label);
        for (int i = 0; i < MIN(count, MOST_ITEMS); i++)
            write_item(writer, ch_model_item(writer->model, category, i),
                       ch_model_item(writer->model, category, i)->name);
        if (count > MOST_ITEMS)
            ch_typesetter_paragraph(&writer->setter, NULL, rest);
    }
}

static void write_charts(Writer *writer, const GPtrArray *charts)
{
    for (guint i = 0; i < charts->len; i++) {
        ChPlot plot = ch_plot_of(charts->pdata[i]);
        plot.clear = TRUE;
        ch_typesetter_figure(&writer->setter, 320, ch_plot_paint, &plot);
    }
}

static void write_modes(Writer *writer, const ChResult *result)
{
    ChFrame row = {ch_typesetter_width(&writer->setter),
                   CH_SHEET_CELL_SHAPE * ch_typesetter_width(&writer->setter) / 3};
    int first = ch_result_find_first_step(result);
    ch_scene_show_step(writer->scene, writer->report->surface, result, first, CH_QUANTITIES);
    g_autoptr(ChScene) scene = ch_scene_copy(writer->scene);
    ch_scene_adjust(scene, json_pack("{sbsb}", "legend", FALSE, "axes", FALSE));
    for (int step = first; step < MIN(first + MOST_MODES, (int)result->steps->len);) {
        g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(int));
        for (; steps->len < 3 && step < (int)result->steps->len; step++)
            g_array_append_val(steps, step);
        g_autoptr(GPtrArray) scenes = ch_sheet_dup_scenes(scene, steps, 3, row, TRUE);
        write_scenes(writer, scenes, 3, row.height);
    }
}

/* Displacement and stress: of each case, or at the step where they peak. */
static void write_fields(Writer *writer, const ChResult *result)
{
    const ChQuantity *quantities[] = {CH_QUANTITIES, ch_quantity_find("von-mises")};
    int count = (int)result->steps->len;
    for (int i = 0; i < 2 * (*result->abscissa ? 1 : MIN(count, MOST_CASES)); i++) {
        const ChQuantity *quantity = quantities[i % 2];
        if (!ch_quantity_is_in(quantity, result, i / 2))
            continue;
        int step = ch_result_has_envelopes(result)
                       ? ch_peak_find(quantity, result, 0, count, FALSE).step
                       : i / 2;
        ch_scene_show_step(writer->scene, writer->report->surface, result, step, quantity);
        write_scene(writer, 330);
    }
    g_autoptr(GPtrArray) charts =
        ch_probe_dup_charts(CH_QUANTITIES, result, writer->model,
                            *result->abscissa ? ch_probe_choose_site(CH_NO_PROBE, CH_QUANTITIES,
                                                                     result, writer->model->mesh)
                                              : -1);
    write_charts(writer, charts);
}

static void write_result(Writer *writer, const ChResult *result)
{
    const ChItem *analysis = ch_model_find(writer->model, CH_ANALYSES, result->name);
    ch_typesetter_heading(&writer->setter, 1, result->name);
    if (analysis)
        write_item(writer, analysis, NULL);
    write_charts(writer, result->charts);
    if (result->steps->len > 0 && !result->normalised)
        write_fields(writer, result);
    else if (result->steps->len > 0 && result->charts->len == 0)
        write_modes(writer, result);
    for (guint i = 0; i < result->tables->len; i++)
        if (ch_table_count_rows(result->tables->pdata[i]) > 0)
            ch_typesetter_table(&writer->setter, result->tables->pdata[i], MOST_ROWS);
}

void ch_report_paint(cairo_t *cr, ChFrame page, gconstpointer data)
{
    const ChReport *report = data;
    const ChModel *model = report->surface->structure->model;
    const char *title = ch_model_settings(model)->title && *ch_model_settings(model)->title
                            ? ch_model_settings(model)->title
                            : "Report";
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%F");
    g_autofree char *footer = g_strdup_printf("Chladni %s · %s · %s", CH_VERSION, date, title);
    g_autoptr(ChScene) scene = ch_scene_new();
    g_autoptr(ChOffscreen) offscreen =
        report->surface->anchors->len > MOST_DRAWN_VERTICES ? ch_offscreen_new() : NULL;
    Writer writer = {report, {cr, page, footer, report->one_page}, scene, offscreen, model};
    ch_scene_set_display(scene, report->scene->display);
    ch_scene_adjust(
        scene, json_pack("{snsnsbsb}", "minimum", "maximum", "captions", TRUE, "legend", TRUE));
    scene->camera = report->scene->camera;
    ch_typesetter_begin(&writer.setter);
    ch_typesetter_heading(&writer.setter, 0, title);
    write_summary(&writer);
    write_model(&writer);
    guint count = report->results ? report->results->results->len : 0;
    for (guint i = 0;
         i < count && !ch_typesetter_is_full(&writer.setter) &&
         ch_progress_report(report->progress, "Writing the report", i / (double)count, NULL);
         i++)
        write_result(&writer, report->results->results->pdata[i]);
}
