/* Springs and dashpots between two nodes, or from one node to the ground. */
#include "base/rows.h"
#include "elements/corotation.h"
#include "elements/dense.h"

enum {
    AXIAL,
    FIRST_TRANSLATION,
    ALONG = 4,
    FIRST_ROTATION,
    ABOUT = 8
};
enum {
    TURNING = 15U << FIRST_ROTATION,
    MOVING = CH_BIT(FIRST_ROTATION) - 1
};

typedef struct {
    char *set;
    int direction;
    ChVec3 vector;
    double stiffness, rotary_stiffness, damping, rotary_damping, loss_factor;
    GArray *by_frequency;
} Section;

static void prepare(ChElementType *type)
{
    type->freedoms = ((const Section *)type->section)->direction >= FIRST_ROTATION ? 6 : 3;
    type->grounded = TRUE;
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    gboolean has_axis = type->nodes == 2 && ch_vec3_distance(x[0], x[1]) > 0;
    if (((const Section *)type->section)->direction == AXIAL && !has_axis)
        return "has no length for an axial spring to act along; give the spring a direction";
    return NULL;
}

static ChVec3 find_direction(const Section *spring, const ChVec3 *x)
{
    if (spring->direction == ALONG || spring->direction == ABOUT)
        return ch_vec3_unit(spring->vector);
    return spring->direction == AXIAL ? ch_vec3_unit(ch_vec3_subtract(x[1], x[0]))
                                      : ch_vec3_axis((spring->direction - FIRST_TRANSLATION) % 4);
}

static void add_rate(const ChElementType *type, const ChVec3 *x, double rate, double *matrix)
{
    ChVec3 along = find_direction(type->section, x);
    int f = type->freedoms;
    for (int a = 0; a < type->nodes; a++)
        for (int b = 0; b < type->nodes; b++)
            ch_dense_add_dyad(matrix, f * type->nodes, f * a + f - 3, f * b + f - 3,
                              a == b ? rate : -rate, along, along);
}

static double get_stiffness(const ChElementType *type)
{
    const Section *spring = type->section;
    return type->freedoms == 6 ? spring->rotary_stiffness : spring->stiffness;
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    add_rate(type, x, get_stiffness(type), k);
}

static gboolean damping(const ChElementType *type, const ChVec3 *x, ChLoss loss, double *c)
{
    const Section *spring = type->section;
    double rate = loss == CH_LOSS_STRUCTURAL ? spring->loss_factor * get_stiffness(type)
                  : type->freedoms == 6      ? spring->rotary_damping
                                             : spring->damping;
    add_rate(type, x, rate, c);
    return rate != 0;
}

static gboolean retune(const ChElementType *type, const ChVec3 *x, double hertz, double *c)
{
    const Section *spring = type->section;
    double row[2];
    if (spring->by_frequency->len == 0)
        return FALSE;
    ch_rows_interpolate(spring->by_frequency, 2, hertz, row);
    add_rate(type, x,
             (row[1] - 1) * (type->freedoms == 6 ? spring->rotary_damping : spring->damping), c);
    return TRUE;
}

static const char *find_conflict(gconstpointer data)
{
    return ch_rows_ascend(((const Section *)data)->by_frequency, 2) ? NULL
                                                                    : "The frequencies must ascend";
}

/* Along or about its direction, from the motion of the second node beyond that of the first. */
static double find_force(const ChElementType *type, const ChVec3 *x, const double *u)
{
    const double *first = u + type->freedoms - 3;
    const double *second = first + type->freedoms;
    ChVec3 stretch = ch_vec3(second[0] - first[0], second[1] - first[1], second[2] - first[2]);
    return get_stiffness(type) * ch_vec3_dot(stretch, find_direction(type->section, x));
}

static void geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                      double *k)
{
    if (((const Section *)type->section)->direction == AXIAL)
        ch_dense_add_string(k, ch_vec3_subtract(x[1], x[0]), find_force(type, x, state->u));
}

/* Its force counts as an axial one, and its moment as a torque. */
static void recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                    int count, int stations, double *out)
{
    for (int row = 0; row < count * stations; row++, out += CH_LINE_WIDTH)
        for (int c = 0; c < CH_LINE_WIDTH; c++)
            out[c] = c == type->freedoms - 3 ? find_force(type, x, states[row / stations].u) : 0;
}

/* Only an axial one turns with its nodes. */
static gboolean deform(const ChElementType *type, const ChVec3 *x, const ChDeformation *deformation,
                       ChReply *reply)
{
    if (((const Section *)type->section)->direction != AXIAL)
        return ch_element_deform_linearly(type, x, deformation, reply);
    ChVec3 chord;
    double stretch = ch_bar_find_stretch(x, deformation, &chord);
    ch_bar_reply(chord, deformation, get_stiffness(type) * stretch, get_stiffness(type), reply);
    return ch_vec3_length(chord) > 0;
}

static const ChChoice DIRECTIONS[] = {
    {"axial", "Between its nodes"}, {"ux", "Along x"}, {"uy", "Along y"}, {"uz", "Along z"},
    {"along", "Along a vector"},    {"rx", "About x"}, {"ry", "About y"}, {"rz", "About z"},
    {"about", "About a vector"},    {NULL, NULL},
};

static const ChField FACTORS[] = {
    CH_COLUMN("Frequency", FREQUENCY),
    {.key = "factor", .label = "Damping ×", .range = CH_RANGE_NOT_NEGATIVE},
    {0}};

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_FIELD(Section, direction, CHOICE, "Direction"), .choices = DIRECTIONS, .required = TRUE,
     .help = "The motion that the spring resists."},
    {CH_FIELD(Section, vector, VECTOR, "Vector"), .initial = "[1, 0, 0]", .required = TRUE,
     .range = CH_RANGE_NOT_ZERO, .when = "direction", .is = CH_BIT(ALONG) | CH_BIT(ABOUT),
     .help = "In global axes."},
    {CH_FIELD(Section, stiffness, NUMBER, "Stiffness"), .dimension = CH_DIMENSION_STIFFNESS,
     .initial = "1e6", .required = TRUE, .when = "direction", .is = MOVING,
     .help = "Force over displacement."},
    {CH_FIELD(Section, rotary_stiffness, NUMBER, "Stiffness"),
     .dimension = CH_DIMENSION_ROTARY_STIFFNESS, .initial = "1e3", .required = TRUE,
     .when = "direction", .is = TURNING, .help = "Moment over rotation."},
    {CH_FIELD(Section, damping, NUMBER, "Damping"), .dimension = CH_DIMENSION_DAMPING,
     .range = CH_RANGE_NOT_NEGATIVE, .when = "direction", .is = MOVING,
     .help = "Force over velocity. For a dashpot alone, make the stiffness 0."},
    {CH_FIELD(Section, rotary_damping, NUMBER, "Damping"), .dimension = CH_DIMENSION_ROTARY_DAMPING,
     .range = CH_RANGE_NOT_NEGATIVE, .when = "direction", .is = TURNING,
     .help = "Moment over angular velocity."},
    {CH_FIELD(Section, loss_factor, NUMBER, "Loss factor"), .advanced = TRUE,
     .range = CH_RANGE_NOT_NEGATIVE, .help = "Structural damping, as of a material."},
    {CH_FIELD(Section, by_frequency, ROWS, "By frequency"), .columns = FACTORS, .advanced = TRUE,
     .help = "What multiplies the damping in a direct harmonic response. Other analyses take it as "
             "it stands."},
    {0},
};

const ChFamily CH_SPRING = {
    {CH_SECTIONS, "spring", "Spring or dashpot",
     "For two-node lines. It ties points, or a set of nodes alone, to the ground.", sizeof(Section),
     FIELDS, find_conflict},
    .shapes = CH_BIT(CH_SHAPE_POINT) | CH_BIT(CH_SHAPE_LINE2),
    .type_size = sizeof(ChElementType),
    .prepare = prepare,
    .find_fault = find_fault,
    .stiffness = stiffness,
    .damping = damping,
    .retune = retune,
    .geometric = geometric,
    .recover = recover,
    .deform = deform,
    .stress_kind = CH_STRESS_LINE,
};
