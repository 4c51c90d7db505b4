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

static void draw(cairo_surface_t *target, const ChScene *scene, ChFrame frame, double scale,
                 gboolean has_model)
{
    g_autoptr(cairo_t) cr = cairo_create(target);
    cairo_scale(cr, scale, scale);
    if (!has_model) {
        ch_ink_set(cr, ch_palette(scene->dark).background);
        cairo_paint(cr);
        ch_vector_draw(cr, scene, frame);
    }
    ch_overlay_draw(cr, scene, frame);
}

cairo_surface_t *ch_figure_rasterise(const ChScene *scene, ChFrame frame, double scale)
{
    int width = (int)lround(frame.width * scale);
    int height = (int)lround(frame.height * scale);
    cairo_surface_t *rendered = ch_offscreen_render(scene, width, height, scale, NULL);
    cairo_surface_t *image =
        rendered ? rendered : cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    draw(image, scene, frame, scale, rendered != NULL);
    return image;
}

static cairo_status_t collect(void *closure, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(closure, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t encode(const ChScene *scene, ChFrame frame, double scale,
                             ChFigureFormat format, GByteArray *bytes)
{
    if (format == CH_FIGURE_PNG) {
        g_autoptr(cairo_surface_t) image = ch_figure_rasterise(scene, frame, scale);
        return cairo_surface_write_to_png_stream(image, collect, bytes);
    }
    double points = scale * POINTS_PER_PIXEL;
    g_autoptr(cairo_surface_t) page =
        (format == CH_FIGURE_SVG ? cairo_svg_surface_create_for_stream
                                 : cairo_pdf_surface_create_for_stream)(
            collect, bytes, frame.width * points, frame.height * points);
    draw(page, scene, frame, points, FALSE);
    cairo_surface_finish(page);
    return cairo_surface_status(page);
}

gboolean ch_figure_write(const ChScene *scene, ChFrame frame, double scale, const char *path,
                         GError **error)
{
    ChFigureFormat format = ch_figure_format_of(path);
    if (format == CH_FIGURE_UNKNOWN)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: a figure’s name must end in .png, .svg or .pdf",
                       path);
    g_autoptr(ChScene) on_paper = ch_scene_copy(scene);
    on_paper->dark = FALSE;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_status_t status = encode(on_paper, frame, scale, format, bytes);
    if (status != CAIRO_STATUS_SUCCESS)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: the figure cannot be drawn: %s", path,
                       cairo_status_to_string(status));
    return ch_safe_file_write(path, bytes->data, bytes->len, error);
}
