#include "export/typesetter.h"

#include "render/ink.h"

static const double MARGIN = 72;
static const double TERM_WIDTH = 170;

static void set_ink(const ChTypesetter *setter, guint32 rgb)
{
    ch_ink_set(setter->cr, ch_colour_from_hex(rgb, 1));
}

double ch_typesetter_width(const ChTypesetter *setter)
{
    return setter->page.width - 2 * MARGIN;
}

void ch_typesetter_begin(ChTypesetter *setter)
{
    g_autofree char *number = g_strdup_printf("%d", setter->number + 1);
    double y = setter->page.height - 0.75 * MARGIN;
    set_ink(setter, 0x777777);
    ch_ink_text(setter->cr, MARGIN, y, setter->footer,
                (ChTextStyle){CH_FONT - 1.5, .most_width = ch_typesetter_width(setter) - 50});
    ch_ink_text(setter->cr, setter->page.width - MARGIN, y, number,
                (ChTextStyle){CH_FONT - 1.5, .align_x = 1});
    setter->y = MARGIN;
}

/* Turns the page if it has no room for this much. FALSE if nothing more is to be drawn. */
static gboolean make_room(ChTypesetter *setter, double height)
{
    if (setter->y + height > setter->page.height - MARGIN && setter->y > MARGIN &&
        !ch_typesetter_is_full(setter)) {
        setter->number++;
        if (!setter->one_page) {
            cairo_show_page(setter->cr);
            ch_typesetter_begin(setter);
        }
    }
    set_ink(setter, 0x222222);
    return !ch_typesetter_is_full(setter);
}

static void rule(const ChTypesetter *setter, double width, double weight)
{
    cairo_move_to(setter->cr, MARGIN, setter->y);
    cairo_rel_line_to(setter->cr, width, 0);
    ch_ink_stroke(setter->cr, ch_colour_from_hex(0x222222, 1), weight);
}

void ch_typesetter_heading(ChTypesetter *setter, int level, const char *text)
{
    static const double SIZES[] = {26, 18, 13.5};
    static const double FOLLOWING[] = {0, 330, 90};
    setter->y += setter->y > MARGIN ? SIZES[level] : 0;
    if (!make_room(setter, 2 * SIZES[level] + FOLLOWING[level]))
        return;
    setter->y += ch_ink_paragraph(
                     setter->cr, MARGIN, setter->y, text,
                     (ChTextStyle){SIZES[level], TRUE, .most_width = ch_typesetter_width(setter)}) +
                 3;
    if (level == 1)
        rule(setter, ch_typesetter_width(setter), 0.8);
    setter->y += level == 1 ? 9 : 2;
}

void ch_typesetter_paragraph(ChTypesetter *setter, const char *term, const char *text)
{
    double indent = term ? TERM_WIDTH : 0;
    ChTextStyle style = {CH_FONT, .most_width = ch_typesetter_width(setter) - indent};
    double height = ch_ink_paragraph(setter->cr, 0, NAN, text, style);
    if (!make_room(setter, height))
        return;
    if (term)
        ch_ink_text(setter->cr, MARGIN, setter->y, term,
                    (ChTextStyle){CH_FONT, TRUE, .most_width = TERM_WIDTH - 10});
    setter->y += ch_ink_paragraph(setter->cr, MARGIN + indent, setter->y, text, style) + 3;
}

typedef struct {
    const ChTable *table;
    double *widths, whole, size;
} Columns;

/* Row −1 has the labels, and each unit below its own. */
static void set_row(ChTypesetter *setter, const Columns *columns, int row)
{
    double x = MARGIN;
    for (guint c = 0; c < columns->table->columns->len; c++) {
        const ChColumn *column = &g_array_index(columns->table->columns, ChColumn, c);
        ChTextStyle style = {columns->size, row < 0, .align_x = column->style != CH_COLUMN_WORD};
        double at = style.align_x > 0 ? x + columns->widths[c] - 0.3 * columns->size
                                      : x + 0.7 * columns->size;
        ch_ink_text(setter->cr, at, setter->y,
                    row < 0 ? column->label : ch_table_format(columns->table, row, (int)c).text,
                    style);
        style.bold = FALSE;
        if (row < 0)
            ch_ink_text(setter->cr, at, setter->y + 1.25 * columns->size, column->unit, style);
        x += columns->widths[c];
    }
    setter->y += (row < 0 ? 2.8 : 1.35) * columns->size;
    if (row < 0)
        rule(setter, columns->whole, 0.5);
    setter->y += row < 0 ? 2 : 0;
}

void ch_typesetter_table(ChTypesetter *setter, const ChTable *table, int most_rows)
{
    int rows = MIN(ch_table_count_rows(table), most_rows);
    g_autofree double *widths = g_new0(double, table->columns->len + 1);
    Columns columns = {table, widths, 0, CH_FONT - 1};
    for (guint c = 0; c < table->columns->len; c++) {
        const ChColumn *column = &g_array_index(table->columns, ChColumn, c);
        for (int row = -2; row < rows; row++)
            widths[c] =
                fmax(widths[c],
                     1.6 * columns.size +
                         ch_ink_text_width(setter->cr,
                                           row == -2   ? column->label
                                           : row == -1 ? column->unit
                                                       : ch_table_format(table, row, (int)c).text,
                                           (ChTextStyle){columns.size, row == -2}));
        columns.whole += widths[c];
    }
    double shrinkage = fmin(ch_typesetter_width(setter) / columns.whole, 1);
    columns.whole *= shrinkage;
    columns.size *= shrinkage;
    for (guint c = 0; c < table->columns->len; c++)
        widths[c] *= shrinkage;
    ch_typesetter_heading(setter, 2, table->title);
    for (int row = 0, page = -1; row < rows && make_room(setter, 1.35 * columns.size);
         row++, page = setter->number) {
        if (page != setter->number)
            set_row(setter, &columns, -1);
        set_row(setter, &columns, row);
    }
    g_autofree char *rest = g_strdup_printf("and %d more rows", ch_table_count_rows(table) - rows);
    if (rows < ch_table_count_rows(table))
        ch_typesetter_paragraph(setter, NULL, rest);
}

void ch_typesetter_figure(ChTypesetter *setter, double height, ChPainter *paint, gconstpointer data)
{
    setter->y += 6;
    if (!make_room(setter, height))
        return;
    cairo_save(setter->cr);
    cairo_translate(setter->cr, MARGIN, setter->y);
    paint(setter->cr, (ChFrame){ch_typesetter_width(setter), height}, data);
    cairo_restore(setter->cr);
    setter->y += height;
}
