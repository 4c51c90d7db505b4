#include "export/export.h"

#include "base/error.h"
#include "export/animation.h"
#include "export/report.h"
#include "export/sheet.h"

ChExport *ch_export_new(const ChItem *order, const ChScene *scene)
{
    return ch_export_copy(
        &(ChExport){(ChItem *)order, (ChScene *)scene, .fitted = TRUE, .view = {840, 560}});
}

ChExport *ch_export_copy(const ChExport *export)
{
    ChExport *copy = g_memdup2(export, sizeof *export);
    copy->order = ch_item_ref(export->order);
    copy->scene = ch_scene_copy(export->scene);
    copy->beside = export->beside ? ch_scene_copy(export->beside) : NULL;
    copy->steps = export->steps ? g_array_ref(export->steps) : NULL;
    copy->chart = export->chart ? ch_chart_dup_in(export->chart, NULL) : NULL;
    copy->results = export->results ? ch_results_ref(export->results) : NULL;
    copy->surface = export->surface ? ch_surface_ref(export->surface) : NULL;
    return copy;
}

void ch_export_free(ChExport *export)
{
    ch_item_unref(export->order);
    ch_scene_free(export->scene);
    g_clear_pointer(&export->beside, ch_scene_free);
    g_clear_pointer(&export->steps, g_array_unref);
    g_clear_pointer(&export->chart, ch_chart_free);
    g_clear_pointer(&export->results, ch_results_unref);
    g_clear_pointer(&export->surface, ch_surface_unref);
    g_free(export);
}

char *ch_path_dup_numbered(const char *path, int number, int last)
{
    const char *dot = strrchr(path, '.');
    return g_strdup_printf("%.*s-%0*d%s", (int)(dot - path), path, (int)log10(last) + 1, number,
                           dot);
}

static const ChOrder *get_order(const ChExport *export)
{
    return export->order->data;
}

static GArray *dup_steps(const ChExport *export)
{
    if (export->steps)
        return g_array_ref(export->steps);
    const ChOrder *order = get_order(export);
    const ChResult *result = export->scene->subject.result;
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(int));
    for (int step = order->first - 1;
         result && step < (int)result->steps->len && (int)steps->len < order->count; step++)
        g_array_append_val(steps, step);
    return steps;
}

gboolean ch_export_check(const ChExport *export, GError **error)
{
    ChContent content = get_order(export)->content;
    const ChResult *result = export->scene->subject.result;
    g_autoptr(GArray) steps = dup_steps(export);
    if (content == CH_CONTENT_CHART && !export->chart)
        return ch_fail(error, CH_ERROR_OUTPUT, "there is no chart; sweeps and responses have them");
    if (content == CH_CONTENT_ANIMATION && (!result || export->scene->motion == CH_MOTION_NONE))
        return ch_fail(error, CH_ERROR_OUTPUT,
                       "nothing moves in this picture; show a mode, a load case or a time history");
    if (content == CH_CONTENT_SHEET && steps->len == 0)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s",
                       result ? "the result ends before that step"
                              : "a sheet needs a result; show one first");
    return TRUE;
}

static int count_columns(const ChExport *export)
{
    g_autoptr(GArray) steps = dup_steps(export);
    const ChOrder *order = get_order(export);
    return order->content != CH_CONTENT_SHEET ? 1 + (export->beside != NULL)
           : order->columns                   ? order->columns
                                              : ch_sheet_choose_columns((int)steps->len);
}

ChPaper ch_export_paper(const ChExport *export)
{
    g_autoptr(GArray) steps = dup_steps(export);
    const ChOrder *order = get_order(export);
    double columns = count_columns(export);
    double shape = order->content == CH_CONTENT_CHART ? 0.62
                   : order->content == CH_CONTENT_SHEET
                       ? CH_SHEET_CELL_SHAPE * fmax(ceil(steps->len / columns), 1) / columns
                   : export->beside ? 0.42
                                    : 2.0 / 3;
    return ch_order_paper(
        order, (ChFrame){export->view.width * (1 + (export->beside != NULL)), export->view.height},
        shape);
}

static ChScene *dup_on_paper(const ChScene *scene)
{
    ChScene *copy = ch_scene_copy(scene);
    copy->dark = FALSE;
    copy->transparent = TRUE;
    copy->probe = (ChLabel){0};
    ch_scene_set_layer(copy, CH_LAYER_HOVER, NULL);
    return copy;
}

static GPtrArray *dup_scenes(const ChExport *export, ChFrame frame)
{
    g_autoptr(ChScene) scene = dup_on_paper(export->scene);
    ChContent content = get_order(export)->content;
    if (content == CH_CONTENT_SHEET) {
        g_autoptr(GArray) steps = dup_steps(export);
        return ch_sheet_dup_scenes(scene, steps, count_columns(export), frame, export->fitted);
    }
    GPtrArray *scenes = g_ptr_array_new_with_free_func((GDestroyNotify)ch_scene_free);
    frame.width /= count_columns(export);
    if (export->fitted)
        (export->beside ? ch_scene_fit : ch_scene_fit_closely)(scene, frame);
    g_ptr_array_add(scenes, ch_scene_copy(scene));
    if (export->beside) {
        g_ptr_array_insert(scenes, 0, dup_on_paper(export->beside));
        ((ChScene *)scenes->pdata[0])->camera = scene->camera;
    }
    return scenes;
}

/* What it takes to paint an export's page. */
typedef struct {
    ChPaper paper;
    ChPainter *paint;
    gconstpointer data; /* one of the next three */
    ChFigure figure;
    ChPlot plot;
    ChReport report;
} Page;

static void clear_page(Page *page)
{
    g_clear_pointer(&page->figure.scenes, g_ptr_array_unref);
    g_clear_pointer(&page->figure.offscreen, ch_offscreen_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Page, clear_page)

static void prepare(const ChExport *export, gboolean as_pixels, const ChProgress *progress,
                    Page *page)
{
    ChContent content = get_order(export)->content;
    const ChSurface *surface = export->surface ? export->surface : export->scene->surface;
    page->paper = ch_export_paper(export);
    if (content == CH_CONTENT_CHART) {
        page->plot = (ChPlot){export->chart,
                              surface ? ch_model_settings(surface->structure->model)->title : NULL,
                              {export->axes[0], export->axes[1]},
                              .titled = export->scene->view->captions,
                              .clear = TRUE,
                              .step = -1};
        page->paint = ch_plot_paint;
        page->data = &page->plot;
    } else if (content == CH_CONTENT_REPORT) {
        page->report = (ChReport){surface, export->results, export->scene, as_pixels, progress};
        page->paint = ch_report_paint;
        page->data = &page->report;
    } else {
        page->figure = (ChFigure){dup_scenes(export, page->paper.frame), count_columns(export),
                                  as_pixels ? ch_offscreen_new() : NULL};
        page->paint = ch_figure_paint;
        page->data = &page->figure;
    }
}

cairo_surface_t *ch_export_dup_image(const ChExport *export, ChFrame room)
{
    g_auto(Page) page = {0};
    prepare(export, TRUE, NULL, &page);
    if (room.width > 0)
        page.paper.pixels =
            fmin(room.width / page.paper.frame.width, room.height / page.paper.frame.height);
    return ch_paper_dup_image(page.paper, page.paint, page.data);
}

gboolean ch_export_write(const ChExport *export, const char *path, const ChProgress *progress,
                         GError **error)
{
    const ChOrder *order = get_order(export);
    gboolean moves = order->content == CH_CONTENT_ANIMATION;
    ChFigureFormat format = ch_path_choose(path, CH_FIGURE_FORMATS);
    if (!ch_export_check(export, error))
        return FALSE;
    if (order->content == CH_CONTENT_REPORT && format != CH_FIGURE_PDF)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: a report’s name must end in .pdf", path);
    g_auto(Page) page = {0};
    prepare(export, moves || format == CH_FIGURE_PNG, progress, &page);
    return moves
               ? ch_animation_write(&page.figure, page.paper, order->seconds, path, progress, error)
               : ch_paper_write(page.paper, page.paint, page.data, path, progress, error);
}
