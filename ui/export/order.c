#include "export/order.h"

#include "render/ink.h"

static const double POINTS_PER_MM = 72 / 25.4;
static const double POINTS_PER_PIXEL = 0.75;

enum {
    COLUMN,
    WIDE,
    PAGE,
    SLIDE,
    WINDOW,
    CUSTOM
};

static const ChChoice PAPERS[] = {{"column", "One Column, 90 mm"},
                                  {"wide", "1½ Columns, 140 mm"},
                                  {"page", "Two Columns, 190 mm"},
                                  {"slide", "Slide, 16 : 9"},
                                  {"window", "As in the Window"},
                                  {"custom", "Other"},
                                  {0}};
static const double WIDTHS[] = {90, 140, 190, 254};

static const ChChoice CONTENTS[] = {{"picture", "Picture"},      {"animation", "Animation"},
                                    {"sheet", "Sheet of Modes"}, {"chart", "Chart"},
                                    {"report", "Report"},        {0}};

const ChChoice CH_MOVIE_FORMATS[] = {
    {".gif", "GIF Animation"}, {".mp4", "MP4 Video"}, {".png", "Numbered PNG Frames"}, {0}};

#define ONLY(kind) .when = "content", .is = CH_BIT(CH_CONTENT_##kind)
#define OF_STILLS                                                                                  \
    .when = "content",                                                                             \
    .is = CH_BIT(CH_CONTENT_PICTURE) | CH_BIT(CH_CONTENT_SHEET) | CH_BIT(CH_CONTENT_CHART)
#define WITHIN(from, to) .range = CH_RANGE_CLOSED, .low = (from), .high = (to)
#define AUTOMATIC .optional = TRUE, .blank = "Automatic"

static const ChField FIELDS[] = {
    {CH_FIELD(ChOrder, content, CHOICE, "Content"), .choices = CONTENTS,
     .help = "What is exported."},
    {CH_FIELD(ChOrder, format, CHOICE, "Format"), .choices = CH_FIGURE_FORMATS, OF_STILLS,
     .help = "All but PNG are drawings, which can be enlarged and edited."},
    {CH_FIELD(ChOrder, movie, CHOICE, "Format"), .choices = CH_MOVIE_FORMATS, ONLY(ANIMATION),
     .help = "A mode runs round without a seam."},
    {CH_FIELD(ChOrder, first, INTEGER, "First"), .initial = "1", .range = CH_RANGE_POSITIVE,
     ONLY(SHEET), .help = "The mode or step that the sheet begins with."},
    {CH_FIELD(ChOrder, count, INTEGER, "How many"), .initial = "6", WITHIN(1, 100), ONLY(SHEET),
     .help = "Or as many as there are."},
    {CH_FIELD(ChOrder, columns, INTEGER, "Columns"), AUTOMATIC, WITHIN(1, 10), ONLY(SHEET),
     .help = "How many stand side by side."},
    {CH_FIELD(ChOrder, paper, CHOICE, "Size"), .choices = PAPERS, .initial = "\"page\"", OF_STILLS,
     .help = "The usual widths of figures in journals."},
    {CH_FIELD(ChOrder, width, NUMBER, "Width (mm)"), .initial = "160", WITHIN(10, 10000),
     .when = "paper", .is = CH_BIT(CUSTOM), .help = "On the page."},
    {CH_FIELD(ChOrder, height, NUMBER, "Height (mm)"), AUTOMATIC, WITHIN(10, 10000), OF_STILLS,
     .help = "On the page."},
    {CH_FIELD(ChOrder, font_size, NUMBER, "Text (pt)"), AUTOMATIC, WITHIN(3, 1000), OF_STILLS,
     .help = "The size of ordinary text. Lines grow with it."},
    {CH_FIELD(ChOrder, dpi, NUMBER, "Pixels per inch"), .initial = "300", WITHIN(30, 4800),
     .when = "format", .is = CH_BIT(CH_FIGURE_PNG), .help = "Journals ask for 300 to 600."},
    {CH_FIELD(ChOrder, transparent, BOOLEAN, "Transparent"), OF_STILLS,
     .help = "Otherwise the ground is white, whatever the theme."},
    {CH_FIELD(ChOrder, pixels, INTEGER, "Width (pixels)"), .initial = "900", WITHIN(64, 4096),
     ONLY(ANIMATION), .help = "Of each frame."},
    {CH_FIELD(ChOrder, seconds, NUMBER, "Length (s)"), AUTOMATIC, WITHIN(0.2, 300), ONLY(ANIMATION),
     .help = "Of one cycle, or of a whole time history, at 25 frames a second."},
    {0},
};

const ChKind CH_ORDER = {CH_VIEWS,        "export", "Export", "What is exported, and at what size.",
                         sizeof(ChOrder), FIELDS};

const ChChoice *ch_order_format(const ChOrder *order)
{
    return order->content == CH_CONTENT_ANIMATION
               ? &CH_MOVIE_FORMATS[order->movie]
               : &CH_FIGURE_FORMATS[order->content == CH_CONTENT_REPORT ? CH_FIGURE_PDF
                                                                        : order->format];
}

ChPaper ch_order_paper(const ChOrder *order, ChFrame view, double shape)
{
    static const double REPORT_POINTS = 9 / CH_FONT;
    if (order->content == CH_CONTENT_REPORT)
        return (ChPaper){{210 * POINTS_PER_MM / REPORT_POINTS, 297 * POINTS_PER_MM / REPORT_POINTS},
                         REPORT_POINTS,
                         1};
    if (order->content == CH_CONTENT_ANIMATION && order->pixels > 0) {
        double scale = fmax(order->pixels / 840.0, 0.75);
        return (ChPaper){{order->pixels / scale, 2 * round(order->pixels * shape / 2) / scale},
                         POINTS_PER_PIXEL * scale,
                         scale};
    }
    double width =
        order->paper == WINDOW
            ? view.width * POINTS_PER_PIXEL
            : POINTS_PER_MM * (order->paper == CUSTOM ? order->width : WIDTHS[order->paper]);
    shape = order->paper == SLIDE ? 9.0 / 16
            : order->paper == WINDOW && order->content == CH_CONTENT_PICTURE
                ? view.height / view.width
                : shape;
    double height = isnan(order->height) ? shape * width : POINTS_PER_MM * order->height;
    /* In print text is of one size; on a slide or a poster it keeps its share of the picture. */
    double automatic = order->paper == WINDOW   ? CH_FONT * POINTS_PER_PIXEL
                       : order->paper == SLIDE  ? 12
                       : order->paper == COLUMN ? 7
                                                : fmax(fmin(width / 67.2, height / 44.8),
                                                       order->paper == CUSTOM ? 7 : 8);
    double points = (isnan(order->font_size) ? automatic : order->font_size) / CH_FONT;
    return (ChPaper){
        {width / points, height / points}, points, points * order->dpi / 72, order->transparent};
}
