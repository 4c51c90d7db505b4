#include "model/view.h"

static const ChChoice STYLES[] = {{"edges", "Shaded with Edges"},
                                  {"shaded", "Shaded"},
                                  {"hidden-line", "Hidden Line"},
                                  {"wireframe", "Wireframe"},
                                  {0}};
static const ChChoice CONTOURS[] = {{"banded", "Bands"},
                                    {"smooth", "Smooth"},
                                    {"outlined", "Bands and Isolines"},
                                    {"isolines", "Isolines"},
                                    {0}};
static const ChChoice PARTS[] = {
    {"moving", "As It Swings"}, {"amplitude", "Amplitude"}, {"phase", "Phase"}, {0}};
static const ChChoice COLOURS[] = {
    {"automatic", "Automatic"}, {"viridis", "Viridis"}, {"diverging", "Blue to Red"},
    {"rainbow", "Rainbow"},     {"grey", "Grey"},       {0}};
static const ChChoice CUTS[] = {{"none", "None"},  {"x", "Across x"},         {"y", "Across y"},
                                {"z", "Across z"}, {"free", "Any Direction"}, {0}};

static const ChField PIN_COLUMNS[] = {
    {.key = "node", .label = "Node", .type = CH_FIELD_INTEGER, .range = CH_RANGE_POSITIVE},
    {.key = "element",
     .label = "Element (or 0)",
     .type = CH_FIELD_INTEGER,
     .range = CH_RANGE_NOT_NEGATIVE},
    {0},
};

#define SWITCH(member, label, on, text)                                                            \
    CH_FIELD(ChView, member, BOOLEAN, label), .initial = (on), .help = (text)
#define WHILE_CUT .when = "cut", .is = ~CH_BIT(CH_CUT_NONE)

enum {
    SAVED_ONLY = 8
};

static const ChField FIELDS[] = {
    {CH_FIELD(ChView, analysis, REFERENCE, "Analysis"), .target = CH_ANALYSES, .optional = TRUE,
     .blank = "Any", .help = "Whose result is shown."},
    {CH_FIELD(ChView, step, INTEGER, "Step"), .optional = TRUE, .blank = "Any",
     .range = CH_RANGE_POSITIVE, .help = "The mode, case or step of that result."},
    {CH_FIELD(ChView, field, TEXT, "Field"), .hidden = TRUE,
     .help = "The key of the contours’ field, or none."},
    {CH_FIELD(ChView, azimuth, NUMBER, "Azimuth"), .dimension = CH_DIMENSION_ANGLE,
     .initial = "-55", .help = "Of the eye, from x toward y."},
    {CH_FIELD(ChView, elevation, NUMBER, "Elevation"), .dimension = CH_DIMENSION_ANGLE,
     .initial = "28", .help = "Of the eye, toward z."},
    {CH_FIELD(ChView, span, NUMBER, "Height"), .dimension = CH_DIMENSION_LENGTH, .optional = TRUE,
     .blank = "Fit", .range = CH_RANGE_POSITIVE,
     .help = "Of the picture at its middle. Blank to fit the model."},
    {CH_FIELD(ChView, target, VECTOR, "Middle"), .dimension = CH_DIMENSION_LENGTH,
     .help = "Of the picture, if it has a height."},
    {CH_FIELD(ChView, amplitude, NUMBER, "Scale"), .initial = "1", .range = CH_RANGE_CLOSED,
     .low = -20, .high = 20, .help = "Multiplies the usual deformation."},

    [SAVED_ONLY] = {CH_FIELD(ChView, contours, CHOICE, "Contours"), .choices = CONTOURS,
                    .heading = "Legend", .help = "How the field is coloured."},
    {CH_FIELD(ChView, part, CHOICE, "Value"), .choices = PARTS,
     .help = "Of a mode or a harmonic response. The phase of a vector is that of its largest "
             "component."},
    {CH_FIELD(ChView, colours, CHOICE, "Colours"), .choices = COLOURS,
     .help = "Automatic is viridis, or blue to red for a field with signs."},
    {CH_FIELD(ChView, bands, INTEGER, "Bands"), .optional = TRUE, .blank = "Automatic",
     .range = CH_RANGE_CLOSED, .low = 2, .high = 64, .help = "How many steps the legend has."},
    {CH_FIELD(ChView, maximum, NUMBER, "Maximum"), .optional = TRUE, .blank = "Automatic",
     .help = "The top of the legend. What lies above is pink."},
    {CH_FIELD(ChView, minimum, NUMBER, "Minimum"), .optional = TRUE, .blank = "Automatic",
     .help = "The foot of the legend. What lies below is brown."},
    {SWITCH(logarithmic, "Logarithmic", NULL,
            "Colours the size of the field, over three decades unless there is a minimum.")},

    {CH_FIELD(ChView, cut, CHOICE, "Plane"), .choices = CUTS, .heading = "Section",
     .help = "Cuts the model open, and shows the field inside solids."},
    {CH_FIELD(ChView, cut_normal, VECTOR, "Normal"), .initial = "[1, -1, 0]",
     .range = CH_RANGE_NOT_ZERO, .when = "cut", .is = CH_BIT(CH_CUT_FREE),
     .help = "Toward the side that is cut away."},
    {CH_FIELD(ChView, cut_at, NUMBER, "Position"), .initial = "50", .range = CH_RANGE_CLOSED,
     .high = 100, .slider = TRUE, WHILE_CUT,
     .help = "In per cent of the way across the model at rest."},
    {SWITCH(cut_flip, "Other Side", NULL, "Keeps the other side of the plane."), WHILE_CUT},

    {CH_FIELD(ChView, style, CHOICE, "Style"), .choices = STYLES, .heading = "Drawing",
     .help = "How faces and lines are drawn."},
    {SWITCH(nodal_lines, "Nodal Lines", NULL,
            "Where a mode does not move its surface in or out: Chladni’s figure.")},
    {SWITCH(arrows, "Arrows", NULL,
            "Of the field if it is a vector, and else of the displacement.")},
    {SWITCH(ghost, "Undeformed Ghost", NULL, "The model at rest, in faint lines.")},
    {SWITCH(shrink, "Shrunk Elements", NULL, "Draws each element apart from its neighbours.")},
    {SWITCH(sections, "Real Sections", "true",
            "Beams with their section, and shells with their thickness.")},
    {SWITCH(perspective, "Perspective", NULL, "In place of a parallel projection.")},

    {SWITCH(extremes, "Extremes", NULL, "Marks the greatest and the least value that is shown."),
     .heading = "Labels"},
    {SWITCH(node_numbers, "Node Numbers", NULL, "As many of those in sight as there is room for.")},
    {SWITCH(element_numbers, "Element Numbers", NULL,
            "As many of those in sight as there is room for.")},
    {SWITCH(legend, "Legend", "true", "The scale of colours.")},
    {SWITCH(captions, "Captions", "true", "The title, the step and the scale of the motion.")},
    {SWITCH(axes, "Axes", "true", "The directions of x, y and z.")},
    {CH_FIELD(ChView, pins, ROWS, "Pinned Labels"), .columns = PIN_COLUMNS,
     .help = "The value at these nodes is always shown. An element says whose stress is meant."},
    {0},
};

static const char *find_conflict(gconstpointer data)
{
    const ChView *view = data;
    if (view->minimum >= view->maximum)
        return "the minimum must be below the maximum";
    return view->logarithmic && (view->minimum <= 0 || view->maximum <= 0)
               ? "a logarithmic legend must begin and end above 0"
               : NULL;
}

const ChKind CH_DISPLAY = {
    CH_VIEWS,       "display",           "Display",    "How the picture is drawn.",
    sizeof(ChView), FIELDS + SAVED_ONLY, find_conflict};
const ChKind CH_SAVED_VIEW = {
    CH_VIEWS,       "view", "View",       "A picture to come back to, or to draw by its name.",
    sizeof(ChView), FIELDS, find_conflict};
const ChKind *const CH_VIEW_KINDS[] = {&CH_SAVED_VIEW, NULL};

ChItem *ch_display_new(const ChItem *saved)
{
    ChItem *display = ch_item_new(&CH_DISPLAY, CH_DISPLAY.label, CH_UNITS_NONE);
    for (const ChField *field = CH_DISPLAY.fields; saved && field->key; field++) {
        g_autoptr(json_t) value = ch_field_dup_value(field, saved->data);
        ch_field_set_value(field, display->data, value, NULL);
    }
    return display;
}
