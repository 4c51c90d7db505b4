/* Springs between two nodes, or from one node to the ground. */
#include "elements/dense.h"
#include "elements/family.h"

enum {
    AXIAL,
    FIRST_TRANSLATION,
    FIRST_ROTATION = 4
};
enum {
    TURNING = 7U << FIRST_ROTATION,
    MOVING = CH_BIT(FIRST_ROTATION) - 1
};

typedef struct {
    char *set;
    int direction;
    double stiffness, rotary_stiffness;
} Section;

static void prepare(ChElementType *type)
{
    type->freedoms = ((const Section *)type->section)->direction >= FIRST_ROTATION ? 6 : 3;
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
    return spring->direction == AXIAL ? ch_vec3_unit(ch_vec3_subtract(x[1], x[0]))
                                      : ch_vec3_axis((spring->direction - FIRST_TRANSLATION) % 3);
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    const Section *spring = type->section;
    ChVec3 along = find_direction(spring, x);
    int f = type->freedoms;
    double rate = f == 6 ? spring->rotary_stiffness : spring->stiffness;
    for (int a = 0; a < type->nodes; a++)
        for (int b = 0; b < type->nodes; b++)
            ch_dense_add_dyad(k, f * type->nodes, f * a + f - 3, f * b + f - 3,
                              a == b ? rate : -rate, along, along);
}

/* Along or about its direction, from the motion of the second node beyond that of the first. */
static double find_force(const ChElementType *type, const ChVec3 *x, const double *u)
{
    const Section *spring = type->section;
    const double *first = u + type->freedoms - 3;
    const double *second = first + type->freedoms;
    ChVec3 stretch = ch_vec3(second[0] - first[0], second[1] - first[1], second[2] - first[2]);
    return (type->freedoms == 6 ? spring->rotary_stiffness : spring->stiffness) *
           ch_vec3_dot(stretch, find_direction(spring, x));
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

static const ChChoice DIRECTIONS[] = {
    {"axial", "Between its nodes"},
    {"ux", "Along x"},
    {"uy", "Along y"},
    {"uz", "Along z"},
    {"rx", "About x"},
    {"ry", "About y"},
    {"rz", "About z"},
    {NULL, NULL},
};

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_FIELD(Section, direction, CHOICE, "Direction"), .choices = DIRECTIONS, .required = TRUE,
     .help = "The motion that the spring resists."},
    {CH_FIELD(Section, stiffness, NUMBER, "Stiffness"), .dimension = CH_DIMENSION_STIFFNESS,
     .initial = "1e6", .required = TRUE, .when = "direction", .is = MOVING,
     .help = "Force over displacement."},
    {CH_FIELD(Section, rotary_stiffness, NUMBER, "Stiffness"),
     .dimension = CH_DIMENSION_ROTARY_STIFFNESS, .initial = "1e3", .required = TRUE,
     .when = "direction", .is = TURNING, .help = "Moment over rotation."},
    {0},
};

const ChFamily CH_SPRING = {
    {CH_SECTIONS, "spring", "Spring",
     "For two-node lines, and for points, which it ties to the ground.", sizeof(Section), FIELDS},
    .shapes = CH_BIT(CH_SHAPE_POINT) | CH_BIT(CH_SHAPE_LINE2),
    .type_size = sizeof(ChElementType),
    .prepare = prepare,
    .find_fault = find_fault,
    .stiffness = stiffness,
    .geometric = geometric,
    .recover = recover,
    .stress_kind = CH_STRESS_LINE,
};
