#include "render/paper.h"

#include "base/error.h"
#include "base/safe_file.h"
#include "render/ink.h"

#include <cairo-pdf.h>
#include <cairo-ps.h>
#include <cairo-svg.h>
#include <zlib.h>

/* Cairo's limit on a side, and about 1.6 GB in all. */
static const double MOST_PIXELS_ACROSS = 32000;
static const double MOST_PIXELS = 4e8;

const ChChoice CH_FIGURE_FORMATS[] = {
    [CH_FIGURE_PNG] = {".png", "PNG Image"},
    [CH_FIGURE_SVG] = {".svg", "SVG Drawing"},
    [CH_FIGURE_PDF] = {".pdf", "PDF Document"},
    [CH_FIGURE_EPS] = {".eps", "EPS Drawing"},
    {NULL, NULL},
};

int ch_path_choose(const char *path, const ChChoice *extensions)
{
    const char *dot = strrchr(path, '.');
    int index = 0;
    while (extensions[index].key && !(dot && g_ascii_strcasecmp(dot, extensions[index].key) == 0))
        index++;
    return index;
}

static void cover(cairo_surface_t *page, ChPaper paper, double scale, ChPainter *paint,
                  gconstpointer data)
{
    g_autoptr(cairo_t) cr = cairo_create(page);
    cairo_set_source_rgb(cr, 1, 1, 1);
    if (!paper.clear)
        cairo_paint(cr);
    cairo_scale(cr, scale, scale);
    paint(cr, paper.frame, data);
}

cairo_surface_t *ch_paper_dup_image(ChPaper paper, ChPainter *paint, gconstpointer data)
{
    cairo_surface_t *image =
        cairo_image_surface_create(paper.clear ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
                                   (int)fmax(round(paper.frame.width * paper.pixels), 1),
                                   (int)fmax(round(paper.frame.height * paper.pixels), 1));
    cover(image, paper, paper.pixels, paint, data);
    cairo_surface_flush(image);
    return image;
}

static cairo_status_t collect(void *closure, const unsigned char *data, unsigned int length)
{
    g_string_append_len(closure, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

/* A pHYs chunk after the header, which cairo does not write, gives a PNG its size in print. */
static void state_resolution(GString *png, ChPaper paper)
{
    enum {
        HEADER_END = 33
    };
    guint32 per_metre = GUINT32_TO_BE((guint32)lround(paper.pixels / paper.points * 72 / 0.0254));
    guchar chunk[21] = {0, 0, 0, 9, 'p', 'H', 'Y', 's', [16] = 1};
    memcpy(chunk + 8, &per_metre, 4);
    memcpy(chunk + 12, &per_metre, 4);
    guint32 check = GUINT32_TO_BE((guint32)crc32(0, chunk + 4, 13));
    memcpy(chunk + 17, &check, 4);
    g_string_insert_len(png, HEADER_END, (const char *)chunk, sizeof chunk);
}

static cairo_status_t encode_drawing(ChPaper paper, ChPainter *paint, gconstpointer data,
                                     ChFigureFormat format, GString *bytes)
{
    g_autoptr(GString) texts =
        g_string_new("<g font-family=\"Cantarell, Helvetica, Arial, sans-serif\">\n");
    ChInkHabits habits = {format == CH_FIGURE_EPS, format == CH_FIGURE_SVG ? texts : NULL};
    g_autoptr(cairo_surface_t) page =
        (format == CH_FIGURE_SVG   ? cairo_svg_surface_create_for_stream
         : format == CH_FIGURE_PDF ? cairo_pdf_surface_create_for_stream
                                   : cairo_ps_surface_create_for_stream)(
            collect, bytes, round(1000 * paper.frame.width * paper.points) / 1000,
            round(1000 * paper.frame.height * paper.points) / 1000);
    if (format == CH_FIGURE_EPS)
        cairo_ps_surface_set_eps(page, TRUE);
    if (format == CH_FIGURE_SVG)
        cairo_svg_surface_set_document_unit(page, CAIRO_SVG_UNIT_PT);
    ch_ink_set_habits(page, &habits);
    cover(page, paper, paper.points, paint, data);
    cairo_surface_finish(page);
    const char *end = format == CH_FIGURE_SVG ? g_strrstr(bytes->str, "</svg>") : NULL;
    if (end)
        g_string_insert(bytes, end - bytes->str, g_string_append(texts, "</g>\n")->str);
    return cairo_surface_status(page);
}

gboolean ch_paper_write(ChPaper paper, ChPainter *paint, gconstpointer data, const char *path,
                        const ChProgress *progress, GError **error)
{
    ChFigureFormat format = ch_path_choose(path, CH_FIGURE_FORMATS);
    double width = paper.frame.width * paper.pixels;
    double height = paper.frame.height * paper.pixels;
    if (format == CH_FIGURE_UNKNOWN)
        return ch_fail(error, CH_ERROR_OUTPUT,
                       "%s: a figure’s name must end in .png, .svg, .pdf or .eps", path);
    if (format == CH_FIGURE_PNG &&
        (fmax(width, height) > MOST_PIXELS_ACROSS || width * height > MOST_PIXELS))
        return ch_fail(error, CH_ERROR_OUTPUT,
                       "%s: %.0f × %.0f pixels are too many; an image may have %.0f across, and "
                       "%.0f million in all",
                       path, width, height, MOST_PIXELS_ACROSS, MOST_PIXELS / 1e6);
    g_autoptr(GString) bytes = g_string_new(NULL);
    g_autoptr(cairo_surface_t) image =
        format == CH_FIGURE_PNG ? ch_paper_dup_image(paper, paint, data) : NULL;
    cairo_status_t status = image ? cairo_surface_write_to_png_stream(image, collect, bytes)
                                  : encode_drawing(paper, paint, data, format, bytes);
    if (status != CAIRO_STATUS_SUCCESS)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: the figure cannot be drawn: %s", path,
                       cairo_status_to_string(status));
    if (image)
        state_resolution(bytes, paper);
    return ch_progress_report(progress, "Writing", CH_PROGRESS_UNKNOWN, error) &&
           ch_safe_file_write(path, bytes->str, bytes->len, error);
}
