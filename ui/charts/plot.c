#include "charts/plot.h"

#include "base/number.h"
#include "base/safe_file.h"
#include "charts/matrix.h"
#include "render/ink.h"

/* After Okabe and Ito, so that most people can tell them apart. */
static const guint32 COLOURS[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                  0xe69f00, 0x56b4e9, 0x8c6d31, 0x8e6bd8};
static const double TEXT = 12;

typedef struct {
    const ChPlot *plot;
    double left, top, width, height;
} Area;

ChPlot ch_plot_of(const ChChart *chart)
{
    double low[2] = {INFINITY, INFINITY};
    double high[2] = {-INFINITY, -INFINITY};
    for (guint s = 0; s < chart->series->len; s++) {
        const ChSeries *series = &g_array_index(chart->series, ChSeries, s);
        for (guint i = 0; i < 2 * series->points->len; i += 1 + (series->role == CH_SERIES_GUIDE)) {
            ChChartPoint point = g_array_index(series->points, ChChartPoint, i / 2);
            low[i % 2] = fmin(low[i % 2], i % 2 ? point.y : point.x);
            high[i % 2] =
                fmax(high[i % 2], i % 2 ? point.y : point.x + (series->role == CH_SERIES_BARS));
            low[i % 2] = series->role == CH_SERIES_BARS ? fmin(low[i % 2], 0) : low[i % 2];
        }
    }
    return (ChPlot){chart,
                    NULL,
                    {ch_axis_around(low[0], high[0], chart->logarithmic[0]),
                     ch_axis_around(low[1], high[1], chart->logarithmic[1])},
                    .titled = TRUE,
                    .step = -1,
                    .partner = -1};
}

static Area lay_out(const ChPlot *plot, ChFrame frame)
{
    double top = plot->titled ? 60 : plot->compact ? 28 : 32;
    double left = plot->compact ? 48 : 64;
    return (Area){plot, left, top, fmax(frame.width - left - (plot->compact ? 16 : 28), 1),
                  fmax(frame.height - top - 42, 1)};
}

static ChVec3 place(Area area, double x, double y)
{
    return ch_vec3(area.left + area.width * ch_axis_share(area.plot->axes[0], x),
                   area.top + area.height * (1 - ch_axis_share(area.plot->axes[1], y)), 0);
}

ChVec3 ch_plot_place(const ChPlot *plot, ChFrame frame, double x, double y)
{
    return place(lay_out(plot, frame), x, y);
}

static gboolean is_inside(Area area, ChVec3 at)
{
    return at.x > area.left - 0.5 && at.x < area.left + area.width + 0.5 && at.y > area.top - 0.5 &&
           at.y < area.top + area.height + 0.5;
}

static void set_ink(cairo_t *cr, Area area, float alpha)
{
    ChColour colour = ch_palette(area.plot->dark).text;
    colour.alpha = alpha;
    ch_ink_set(cr, colour);
}

static void set_stroke(cairo_t *cr, ChStroke stroke)
{
    static const double DASHES[][2] = {{0}, {6, 3.5}, {1.8, 3}};
    cairo_set_dash(cr, DASHES[stroke], stroke == CH_STROKE_SOLID ? 0 : 2, 0);
}

static void draw_axes(cairo_t *cr, Area area)
{
    const ChPlot *plot = area.plot;
    double bottom = area.top + area.height;
    cairo_set_line_width(cr, 1);
    for (int axis = 0; axis < 2; axis++) {
        g_autoptr(GArray) ticks =
            ch_axis_dup_ticks(plot->axes[axis], axis ? area.height / 45 : area.width / 90);
        for (guint i = 0; i < ticks->len; i++) {
            double value = g_array_index(ticks, double, i);
            ChVec3 at = place(area, value, value);
            cairo_move_to(cr, axis ? area.left : floor(at.x) + 0.5,
                          axis ? floor(at.y) + 0.5 : area.top);
            cairo_rel_line_to(cr, axis ? area.width : 0, axis ? 0 : area.height);
            set_ink(cr, area, value == 0 ? 0.5F : 0.12F);
            cairo_stroke(cr);
            set_ink(cr, area, 0.8F);
            ch_ink_text(cr, axis ? area.left - 6 : at.x, axis ? at.y : bottom + 4,
                        ch_number_rounded(value, 9).text,
                        (ChTextStyle){TEXT - 1, FALSE, axis ? 1 : 0.5, axis ? 0.5 : 0});
        }
        g_autofree char *heading = ch_chart_dup_heading(plot->chart, axis);
        set_ink(cr, area, 1);
        ch_ink_text(cr, axis ? 12 : area.left + area.width / 2, axis ? area.top - 18 : bottom + 29,
                    heading, (ChTextStyle){TEXT, FALSE, axis ? 0 : 0.5, 0.5});
    }
}

static void draw_curve(cairo_t *cr, Area area, const GArray *points)
{
    const ChChartPoint *p = (const ChChartPoint *)(gconstpointer)points->data;
    for (guint i = 1; i < points->len; i++) {
        ChVec3 from = place(area, p[i - 1].x, p[i - 1].y);
        ChVec3 to = place(area, p[i].x, p[i].y);
        if (!cairo_has_current_point(cr))
            cairo_move_to(cr, from.x, from.y);
        cairo_line_to(cr, to.x, to.y);
        if (i + 1 == points->len || p[i + 1].stroke != p[i].stroke) {
            set_stroke(cr, p[i].stroke);
            cairo_stroke(cr);
        }
    }
    set_stroke(cr, CH_STROKE_SOLID);
}

/* Where it leaves the chart. */
static void label_guide(cairo_t *cr, Area area, const ChSeries *guide)
{
    const ChChartPoint *p = (const ChChartPoint *)(gconstpointer)guide->points->data;
    ChVec3 from = place(area, p[0].x, p[0].y);
    ChVec3 to = place(area, p[guide->points->len - 1].x, p[guide->points->len - 1].y);
    double share = fmin(1, fmin((area.left + area.width - from.x) / (to.x - from.x),
                                (area.top - from.y) / (to.y - from.y)));
    ChVec3 at = ch_vec3_mix(from, to, share);
    gboolean at_top = at.y < area.top + 14;
    if (is_inside(area, at))
        ch_ink_text(cr, at.x - (at_top ? -2 : 4), at.y + (at_top ? 4 : -3), guide->label,
                    (ChTextStyle){TEXT - 1, FALSE, at_top ? 0 : 1, at_top ? 0 : 1});
}

static ChNumberText name_mark(ChChartPoint point)
{
    return ch_number_rounded(point.x >= 1000 ? round(point.x) : point.x, point.x >= 1000 ? 9 : 4);
}

/* A label goes below its mark or above, and is left out if both places are taken, or if the mark
 * before has said it there. */
static void draw_marks(cairo_t *cr, Area area, const GArray *points, GArray *labelled)
{
    for (guint i = 0; i < points->len; i++) {
        ChChartPoint point = g_array_index(points, ChChartPoint, i);
        ChVec3 at = place(area, point.x, point.y);
        cairo_arc(cr, at.x, at.y, 3.2, 0, 2 * G_PI);
        cairo_fill(cr);
        ChNumberText label = name_mark(point);
        ChChartPoint before = g_array_index(points, ChChartPoint, MAX(i, 1) - 1);
        if (i > 0 && g_str_equal(label.text, name_mark(before).text) &&
            fabs(place(area, before.x, before.y).y - at.y) < 3)
            continue;
        gboolean clear = FALSE;
        for (int side = -1; side <= 1 && !clear; side += 2) {
            ChVec3 middle = ch_vec3(at.x + 17 * side, at.y + 10 * side, 0);
            clear = is_inside(area, ch_vec3(middle.x + 15 * side, middle.y + 5 * side, 0));
            for (guint k = 0; k < labelled->len; k++)
                clear &= fabs(g_array_index(labelled, ChVec3, k).x - middle.x) > 34 ||
                         fabs(g_array_index(labelled, ChVec3, k).y - middle.y) > 12;
            if (!clear)
                continue;
            g_array_append_val(labelled, middle);
            ChTextStyle style = {TEXT - 2, FALSE, 0.5, 0.5};
            double width = ch_ink_text_width(cr, label.text, style) + 2;
            ch_ink_set(cr, ch_palette(area.plot->dark).background);
            cairo_rectangle(cr, middle.x - width / 2, middle.y - 5, width, 10);
            cairo_fill(cr);
            set_ink(cr, area, 1);
            ch_ink_text(cr, middle.x, middle.y, label.text, style);
        }
    }
}

static ChColour colour_of_curve(guint index)
{
    return ch_colour_from_hex(COLOURS[index % G_N_ELEMENTS(COLOURS)], 1);
}

static void draw_bars(cairo_t *cr, Area area, const GArray *points)
{
    ch_ink_set(cr, colour_of_curve(0));
    for (guint i = 0; i < points->len; i++) {
        ChChartPoint point = g_array_index(points, ChChartPoint, i);
        ChVec3 from = place(area, point.x - 0.4, 0);
        ChVec3 to = place(area, point.x + 0.4, point.y);
        cairo_rectangle(cr, from.x, from.y, to.x - from.x, to.y - from.y);
    }
    cairo_fill(cr);
}

static void draw_series(cairo_t *cr, Area area, ChSeriesRole role)
{
    const GArray *all = area.plot->chart->series;
    g_autoptr(GArray) labelled = g_array_new(FALSE, FALSE, sizeof(ChVec3));
    guint curves = 0;
    for (guint s = 0; s < all->len; s++) {
        const ChSeries *series = &g_array_index(all, ChSeries, s);
        if (series->role != role)
            continue;
        cairo_set_line_width(cr, role != CH_SERIES_CURVE            ? 1
                                 : series->points->len > area.width ? 1.1
                                                                    : 1.8);
        set_ink(cr, area, role == CH_SERIES_GUIDE ? 0.6F : 1);
        if (role == CH_SERIES_CURVE)
            ch_ink_set(cr, colour_of_curve(curves++));
        cairo_new_path(cr);
        if (role == CH_SERIES_MARKS)
            draw_marks(cr, area, series->points, labelled);
        else if (role == CH_SERIES_BARS)
            draw_bars(cr, area, series->points);
        else
            draw_curve(cr, area, series->points);
        if (role == CH_SERIES_GUIDE && series->points->len > 1)
            label_guide(cr, area, series);
    }
}

/* Returns where the next entry ends, further left. */
static double draw_key(cairo_t *cr, Area area, double right, const char *label, ChColour colour,
                       ChStroke stroke)
{
    ChTextStyle style = {TEXT - 1, FALSE, 1, 0.5};
    double left = right - ch_ink_text_width(cr, label, style) - 28;
    if (left < area.left + 70)
        return 0;
    set_ink(cr, area, 0.8F);
    ch_ink_text(cr, right, area.top - 18, label, style);
    ch_ink_set(cr, colour);
    set_stroke(cr, stroke);
    cairo_move_to(cr, left, area.top - 18);
    cairo_rel_line_to(cr, 23, 0);
    cairo_stroke(cr);
    set_stroke(cr, CH_STROKE_SOLID);
    return left - 14;
}

/* It explains the strokes that are used if they have meanings, and else the colours. */
static void draw_legend(cairo_t *cr, Area area)
{
    const ChChart *chart = area.plot->chart;
    double right = area.left + area.width;
    double needed = 0;
    guint used = 0;
    guint curves = 0;
    for (guint s = 0; s < chart->series->len; s++) {
        const ChSeries *series = &g_array_index(chart->series, ChSeries, s);
        curves += series->role == CH_SERIES_CURVE;
        needed += series->role == CH_SERIES_CURVE
                      ? ch_ink_text_width(cr, series->label, (ChTextStyle){TEXT - 1}) + 42
                      : 0;
        for (guint i = 1; series->role == CH_SERIES_CURVE && i < series->points->len; i++)
            used |= CH_BIT(g_array_index(series->points, ChChartPoint, i).stroke);
    }
    cairo_set_line_width(cr, 1.8);
    for (int stroke = CH_STROKE_COUNT - 1; *chart->strokes[0] && stroke >= 0; stroke--)
        if (used & CH_BIT(stroke))
            right = draw_key(cr, area, right, chart->strokes[stroke],
                             ch_palette(area.plot->dark).text, stroke);
    /* A legend with some curves missing would mislead; the pointer names them all. */
    gboolean by_colour =
        !*chart->strokes[0] && curves <= G_N_ELEMENTS(COLOURS) && needed < area.width - 70;
    for (guint s = chart->series->len; by_colour && s-- > 0;)
        if (g_array_index(chart->series, ChSeries, s).role == CH_SERIES_CURVE)
            right = draw_key(cr, area, right, g_array_index(chart->series, ChSeries, s).label,
                             colour_of_curve(--curves), CH_STROKE_SOLID);
}

static void draw_readout(cairo_t *cr, Area area, const ChSeries *series, const ChChartPoint *point)
{
    const ChChart *chart = area.plot->chart;
    g_autofree char *text =
        g_strdup_printf("%s · %s %s · %s %s", series->label, ch_number_rounded(point->x, 5).text,
                        chart->units[0], ch_number_rounded(point->y, 5).text, chart->units[1]);
    ChTextStyle style = {TEXT, FALSE, 0, 0.5};
    ChVec3 at = place(area, point->x, point->y);
    double width = ch_ink_text_width(cr, text, style) + 12;
    double left = fmax(fmin(at.x - width / 2, area.left + area.width - width), 0);
    double middle = at.y + (at.y > area.top + 36 ? -22 : 22);
    set_ink(cr, area, 0.92F);
    cairo_rectangle(cr, left, middle - 11, width, 22);
    cairo_fill(cr);
    ch_ink_set(cr, ch_palette(area.plot->dark).background);
    ch_ink_text(cr, left + 6, middle, text, style);
}

void ch_plot_paint_cursors(cairo_t *cr, ChFrame frame, const ChPlot *plot)
{
    if (plot->chart->cells->len > 0)
        ch_matrix_paint_cursors(cr, frame, plot);
    Area area = lay_out(plot, frame);
    for (guint s = 0; s < plot->chart->series->len; s++) {
        const ChSeries *series = &g_array_index(plot->chart->series, ChSeries, s);
        for (guint i = 0; i < series->points->len; i++) {
            const ChChartPoint *point = &g_array_index(series->points, ChChartPoint, i);
            if (point != plot->hovered && (point->step < 0 || point->step != plot->step))
                continue;
            ChVec3 at = place(area, point->x, point->y);
            if (!is_inside(area, at))
                continue;
            ch_ink_set(cr,
                       ch_colour_from_hex(
                           point->step == plot->step ? CH_SELECTION_COLOUR : CH_HOVER_COLOUR, 1));
            if (plot->chart->tab && point->step == plot->step) {
                cairo_rectangle(cr, at.x - 0.5, area.top, 1, area.height);
                cairo_fill(cr);
            }
            cairo_set_line_width(cr, 2.5);
            cairo_new_path(cr);
            cairo_arc(cr, at.x, at.y, 6, 0, 2 * G_PI);
            cairo_stroke(cr);
            if (point == plot->hovered)
                draw_readout(cr, area, series, point);
        }
    }
}

void ch_plot_paint(cairo_t *cr, ChFrame frame, gconstpointer data)
{
    ch_plot_paint_curves(cr, frame, data);
    ch_plot_paint_cursors(cr, frame, data);
}

void ch_plot_paint_curves(cairo_t *cr, ChFrame frame, const ChPlot *plot)
{
    Area area = lay_out(plot, frame);
    ch_ink_set(cr, ch_palette(plot->dark).background);
    if (!plot->clear)
        cairo_paint(cr);
    if (plot->titled) {
        g_autofree char *title = g_strjoin(" · ", plot->chart->title, plot->subtitle, NULL);
        set_ink(cr, area, 1);
        ch_ink_text(cr, 12, 8, title, (ChTextStyle){15, TRUE, .most_width = frame.width - 24});
    }
    if (plot->chart->cells->len > 0) {
        ch_matrix_paint(cr, frame, plot);
        return;
    }
    draw_axes(cr, area);
    if (!plot->compact)
        draw_legend(cr, area);
    cairo_save(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_rectangle(cr, area.left - 1, area.top - 1, area.width + 2, area.height + 2);
    cairo_clip(cr);
    if (plot->chart->band[0] < plot->chart->band[1]) {
        double from = place(area, plot->chart->band[0], 1).x;
        cairo_rectangle(cr, from, area.top, place(area, plot->chart->band[1], 1).x - from,
                        area.height);
        ch_ink_set(cr, ch_colour_from_hex(0x33d17a, 0.13F));
        cairo_fill(cr);
    }
    draw_series(cr, area, CH_SERIES_BARS);
    draw_series(cr, area, CH_SERIES_GUIDE);
    draw_series(cr, area, CH_SERIES_CURVE);
    draw_series(cr, area, CH_SERIES_MARKS);
    cairo_restore(cr);
}

const ChChartPoint *ch_plot_find_point(const ChPlot *plot, ChFrame frame, double x, double y,
                                       double reach)
{
    Area area = lay_out(plot, frame);
    const ChChartPoint *nearest = NULL;
    for (guint s = 0; s < plot->chart->series->len; s++) {
        const ChSeries *series = &g_array_index(plot->chart->series, ChSeries, s);
        for (guint i = 0; i < series->points->len; i++) {
            const ChChartPoint *point = &g_array_index(series->points, ChChartPoint, i);
            ChVec3 at = place(area, point->x, point->y);
            /* A mark lies on a curve, and is the likelier target. */
            double distance = hypot(at.x - x, (at.y - y) * (plot->chart->tab ? 0.02 : 1)) *
                              (series->role == CH_SERIES_MARKS ? 0.6 : 1);
            if (point->step >= 0 && distance < reach && is_inside(area, at)) {
                reach = distance;
                nearest = point;
            }
        }
    }
    return nearest;
}

void ch_plot_zoom(ChPlot *plot, ChFrame frame, double x, double y, double factor)
{
    Area area = lay_out(plot, frame);
    const double shares[] = {(x - area.left) / area.width, 1 - (y - area.top) / area.height};
    ChPlot whole = ch_plot_of(plot->chart);
    for (int i = 0; i < 2; i++) {
        ChAxis axis = plot->axes[i];
        double at = CLAMP(shares[i], 0, 1);
        axis.low = fmax(ch_axis_value(plot->axes[i], at - at / factor), whole.axes[i].low);
        axis.high = fmin(ch_axis_value(plot->axes[i], at + (1 - at) / factor), whole.axes[i].high);
        if (ch_axis_share(whole.axes[i], axis.high) - ch_axis_share(whole.axes[i], axis.low) > 2e-3)
            plot->axes[i] = axis;
    }
}

gboolean ch_plot_is_csv(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && g_ascii_strcasecmp(dot, ".csv") == 0;
}

gboolean ch_plot_write_csv(const ChChart *chart, const char *path, GError **error)
{
    g_autofree char *text = ch_chart_dup_csv(chart);
    return ch_safe_file_write(path, text, strlen(text), error);
}
