#include "render/figure.h"

#include "base/error.h"
#include "base/safe_file.h"
#include "render/ink.h"
#include "render/offscreen.h"
#include "render/overlay.h"
#include "render/vector.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <string.h>

static const double POINTS_PER_PIXEL = 0.75;

const ChChoice CH_FIGURE_FORMATS[] = {
    [CH_FIGURE_PNG] = {".png", "PNG image"},
    [CH_FIGURE_SVG] = {".svg", "SVG drawing"},
    [CH_FIGURE_PDF] = {".pdf", "PDF document"},
    {NULL, NULL},
};

ChFigureFormat ch_figure_format_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    ChFigureFormat format = 0;
    while (format < CH_FIGURE_UNKNOWN &&
           !(dot && g_ascii_strcasecmp(dot, CH_FIGURE_FORMATS[format].key) == 0))
        format++;
    return format;
}

static void paint_vectors(cairo_t *cr, ChFrame frame, gconstpointer data)
{
    const ChScene *scene = data;
    ch_ink_set(cr, ch_palette(scene->dark).background);
    cairo_paint(cr);
    ch_vector_draw(cr, scene, frame);
    ch_overlay_draw(cr, scene, frame);
}

cairo_surface_t *ch_figure_rasterise(const ChScene *scene, ChFrame frame, double scale)
{
    int width = (int)lround(frame.width * scale);
    int height = (int)lround(frame.height * scale);
    g_autoptr(ChOffscreen) offscreen = ch_offscreen_new();
    cairo_surface_t *rendered =
        offscreen ? ch_offscreen_render(offscreen, scene, width, height, scale, TRUE) : NULL;
    cairo_surface_t *image =
        rendered ? rendered : cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    g_autoptr(cairo_t) cr = cairo_create(image);
    cairo_scale(cr, scale, scale);
    if (rendered)
        ch_overlay_draw(cr, scene, frame);
    else
        paint_vectors(cr, frame, scene);
    return image;
}

static void paint_pixels(cairo_t *cr, ChFrame frame, gconstpointer scene)
{
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    g_autoptr(cairo_surface_t) image = ch_figure_rasterise(scene, frame, matrix.xx);
    cairo_identity_matrix(cr);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_paint(cr);
}

static cairo_status_t collect(void *closure, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(closure, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t encode(ChPainter *paint, gconstpointer data, ChFrame frame, double scale,
                             ChFigureFormat format, GByteArray *bytes)
{
    scale *= format == CH_FIGURE_PNG ? 1 : POINTS_PER_PIXEL;
    double width = frame.width * scale;
    double height = frame.height * scale;
    g_autoptr(cairo_surface_t) page =
        format == CH_FIGURE_PNG ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)lround(width),
                                                             (int)lround(height))
        : format == CH_FIGURE_SVG
            ? cairo_svg_surface_create_for_stream(collect, bytes, width, height)
            : cairo_pdf_surface_create_for_stream(collect, bytes, width, height);
    g_autoptr(cairo_t) cr = cairo_create(page);
    cairo_scale(cr, scale, scale);
    paint(cr, frame, data);
    if (format == CH_FIGURE_PNG)
        return cairo_surface_write_to_png_stream(page, collect, bytes);
    cairo_surface_finish(page);
    return cairo_surface_status(page);
}

gboolean ch_figure_write(const ChScene *scene, ChFrame frame, double scale, const char *path,
                         GError **error)
{
    g_autoptr(ChScene) on_paper = ch_scene_copy(scene);
    on_paper->dark = FALSE;
    return ch_figure_write_painted(ch_figure_format_of(path) == CH_FIGURE_PNG ? paint_pixels
                                                                              : paint_vectors,
                                   on_paper, frame, scale, path, error);
}

gboolean ch_figure_write_painted(ChPainter *paint, gconstpointer data, ChFrame frame, double scale,
                                 const char *path, GError **error)
{
    ChFigureFormat format = ch_figure_format_of(path);
    if (format == CH_FIGURE_UNKNOWN)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: a figure’s name must end in .png, .svg or .pdf",
                       path);
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_status_t status = encode(paint, data, frame, scale, format, bytes);
    if (status != CAIRO_STATUS_SUCCESS)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: the figure cannot be drawn: %s", path,
                       cairo_status_to_string(status));
    return ch_safe_file_write(path, bytes->data, bytes->len, error);
}
