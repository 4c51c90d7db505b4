#include "charts/rotor_drawing.h"

#include "analysis/rotor_edits.h"
#include "base/number.h"
#include "render/ink.h"

static const double BEARING_PIXELS = 9;

typedef struct {
    cairo_t *cr;
    const ChModel *model;
    const ChItem *shaft;
    ChColour line;
    double left, middle, scale;
} Sheet;

static double get_number(const ChItem *item, const char *key)
{
    return *(const double *)ch_field_slot(ch_kind_find_field(item->kind, key), item->data);
}

static double find_position(const ChShaft *shaft, int station)
{
    double x = 0;
    for (int s = 0; s < MIN(station - 1, ch_shaft_count_segments(shaft)); s++)
        x += ch_shaft_segment(shaft, s).length;
    return x;
}

/* Above and below the axis. */
static void draw_ring(const Sheet *sheet, double start, ChSegment ring, ChColour colour)
{
    const double corners[][2] = {{0, ring.bore},
                                 {0, ring.diameter},
                                 {ring.length, ring.diameter + ring.taper},
                                 {ring.length, ring.bore + ring.bore_taper}};
    for (int side = -1; side <= 1; side += 2) {
        cairo_new_sub_path(sheet->cr);
        for (int i = 0; i < 4; i++)
            cairo_line_to(sheet->cr, sheet->left + sheet->scale * (start + corners[i][0]),
                          sheet->middle + side * sheet->scale * corners[i][1] / 2);
        if (ring.bore + ring.bore_taper > 0 || ring.bore > 0)
            cairo_close_path(sheet->cr);
    }
    ch_ink_set(sheet->cr, colour);
    cairo_fill_preserve(sheet->cr);
    ch_ink_set(sheet->cr, sheet->line);
    cairo_stroke(sheet->cr);
}

static void draw_bearing(const Sheet *sheet, int station)
{
    const ChShaft *shaft = sheet->shaft->data;
    ChSegment segment =
        ch_shaft_segment(shaft, CLAMP(station - 2, 0, ch_shaft_count_segments(shaft) - 1));
    for (int side = -1; side <= 1; side += 2) {
        cairo_move_to(sheet->cr, sheet->left + sheet->scale * find_position(shaft, station),
                      sheet->middle + side * sheet->scale *
                                          (segment.diameter + (station > 1) * segment.taper) / 2);
        cairo_rel_line_to(sheet->cr, -0.7 * BEARING_PIXELS, side * BEARING_PIXELS);
        cairo_rel_line_to(sheet->cr, 1.4 * BEARING_PIXELS, 0);
    }
    ch_ink_set(sheet->cr, ch_colour_from_hex(0x26a269, 1));
    cairo_fill(sheet->cr);
}

static void draw_fittings(const Sheet *sheet, ChCategory category, const char *kind)
{
    for (int i = 0; i < ch_model_count(sheet->model, category); i++) {
        const ChItem *item = ch_model_item(sheet->model, category, i);
        g_autoptr(json_t) stations = g_str_equal(item->kind->key, kind)
                                         ? ch_rotor_dup_stations(sheet->model, sheet->shaft, item)
                                         : NULL;
        for (size_t s = 0; s < json_array_size(stations); s++) {
            int station = (int)json_integer_value(json_array_get(stations, s));
            if (category == CH_SUPPORTS)
                draw_bearing(sheet, station);
            else
                draw_ring(sheet,
                          find_position(sheet->shaft->data, station) -
                              get_number(item, "width") / 2,
                          (ChSegment){get_number(item, "width"), get_number(item, "diameter"),
                                      get_number(item, "bore")},
                          ch_colour_of_section(i));
        }
    }
}

void ch_rotor_drawing_paint(cairo_t *cr, ChFrame frame, const ChModel *model, const ChItem *shaft,
                            gboolean dark)
{
    int count = ch_shaft_count_segments(shaft->data);
    double length = find_position(shaft->data, count + 1);
    double widest = 0;
    for (int s = 0; s < count; s++)
        widest = fmax(widest, ch_shaft_segment(shaft->data, s).diameter +
                                  fmax(ch_shaft_segment(shaft->data, s).taper, 0));
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++)
        if (g_str_equal(ch_model_item(model, CH_SECTIONS, i)->kind->key, "disc"))
            widest = fmax(widest, get_number(ch_model_item(model, CH_SECTIONS, i), "diameter"));
    double scale =
        fmin((frame.width - 40) / length, (frame.height - 24 - 2 * BEARING_PIXELS) / widest);
    Sheet sheet = {cr,
                   model,
                   shaft,
                   ch_palette(dark).text,
                   (frame.width - scale * length) / 2,
                   frame.height / 2 - 8,
                   scale};
    sheet.line.alpha = 0.7F;
    cairo_set_line_width(cr, 1);
    for (int s = 0; s < count; s++)
        draw_ring(&sheet, find_position(shaft->data, s + 1), ch_shaft_segment(shaft->data, s),
                  ch_colour_of_section(0));
    draw_fittings(&sheet, CH_SECTIONS, "disc");
    draw_fittings(&sheet, CH_SUPPORTS, "bearing");
    ch_ink_set(cr, sheet.line);
    double free_from = 0;
    for (int station = 1; station <= count + 1; station++) {
        double x = sheet.left + scale * find_position(shaft->data, station);
        if (x < free_from)
            continue;
        ch_ink_text(cr, x, sheet.middle + scale * widest / 2 + BEARING_PIXELS + 2,
                    ch_number_grouped(station).text, (ChTextStyle){11, FALSE, 0.5, 0});
        free_from = x + (station < 9 ? 9 : 15);
    }
}
