/* A rigid body at a node. */
#include "elements/dense.h"
#include "elements/rotation.h"

typedef struct {
    char *set;
    double mass;
    ChVec3 inertia, products, offset;
    gboolean spread;
} Section;

static void prepare(ChElementType *type)
{
    const Section *body = type->section;
    type->freedoms = ch_vec3_length(body->inertia) + ch_vec3_length(body->offset) > 0 ? 6 : 3;
}

static void mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    const Section *body = type->section;
    ch_dense_add_identity(m, type->freedoms, 0, 0, body->mass);
    if (type->freedoms == 3)
        return;
    for (int i = 0; i < 3; i++)
        m[(3 + i) * 6 + 3 + i] = body->inertia.at[i];
    m[4 * 6 + 3] = body->products.x;
    m[5 * 6 + 3] = body->products.y;
    m[5 * 6 + 4] = body->products.z;
    for (int i = 0; i < 3; i++) {
        ChVec3 lever = ch_vec3_cross(body->offset, ch_vec3_axis(i));
        ch_dense_add_dyad(m, 6, 3, 0, body->mass, lever, ch_vec3_axis(i));
        ch_dense_add_dyad(m, 6, 3, 3, body->mass, lever, lever);
    }
    ch_dense_mirror(m, 6);
}

void ch_point_rotate(const ChElementType *type, const ChVec3 *x, const ChRotation *rotation)
{
    int f = type->freedoms;
    double m[36];
    double motion[36] = {0};
    ChVec3 inertia[3] = {0};
    ch_element_mass(type, x, CH_LUMPING_NONE, m);
    ChVec3 arm = f == 6 && m[0] > 0
                     ? ch_vec3_scale(ch_vec3(m[1 * 6 + 5], m[2 * 6 + 3], m[0 * 6 + 4]), 1 / m[0])
                     : ch_vec3(0, 0, 0);
    for (int i = 0; i < f; i++)
        motion[i * 6 + i] = 1;
    for (int i = 0; f == 6 && i < 3; i++) {
        ChVec3 lever = ch_vec3_cross(arm, ch_vec3_axis(i));
        ch_dense_add_dyad(motion, 6, 0, 3, 1, ch_vec3_axis(i), lever);
        ch_dense_add_dyad(m, 6, 3, 3, -m[0], lever, lever);
    }
    for (int i = 0; f == 6 && i < 9; i++)
        inertia[i / 3].at[i % 3] = m[(3 + i / 3) * 6 + 3 + i % 3];
    ChVec3 centre = ch_vec3_add(*x, arm);
    ch_rotation_add_body(rotation, centre,
                         (ChVec3[]){ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)}, m[0],
                         inertia, motion, 6, f);
    if (f == 6)
        ch_dense_add_swing(rotation->softening, 6, 3, arm,
                           ch_vec3_scale(ch_rotation_pull_at(rotation, centre), m[0]));
}

static const char *find_conflict(gconstpointer data)
{
    static const double SLACK = 1 + 1e-9;
    ChVec3 d = ((const Section *)data)->inertia;
    ChVec3 p = ((const Section *)data)->products;
    gboolean minors_hold = p.x * p.x <= SLACK * d.x * d.y && p.y * p.y <= SLACK * d.x * d.z &&
                           p.z * p.z <= SLACK * d.y * d.z;
    double determinant = SLACK * d.x * d.y * d.z + 2 * p.x * p.y * p.z - d.z * p.x * p.x -
                         d.y * p.y * p.y - d.x * p.z * p.z;
    return minors_hold && determinant >= 0
               ? NULL
               : "The products of inertia are too large for the moments";
}

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_FIELD(Section, mass, NUMBER, "Mass"), .dimension = CH_DIMENSION_MASS, .initial = "1",
     .required = TRUE, .range = CH_RANGE_NOT_NEGATIVE, .help = "At each point."},
    {CH_FIELD(Section, inertia, VECTOR, "Inertia"), .dimension = CH_DIMENSION_INERTIA,
     .range = CH_RANGE_NOT_NEGATIVE,
     .help = "The moments of inertia about x, y and z through its centre."},
    {CH_FIELD(Section, products, VECTOR, "Products"), .dimension = CH_DIMENSION_INERTIA,
     .help = "The entries xy, xz and yz of the inertia tensor: −∫ x y dm and so on."},
    {CH_FIELD(Section, offset, VECTOR, "Offset"), .dimension = CH_DIMENSION_LENGTH,
     .advanced = TRUE, .help = "From the node to its centre."},
    {CH_FIELD(Section, spread, BOOLEAN, "Spread over the set"),
     .help = "The figures are then totals, shared out over the area, length or nodes of a set "
             "without point elements."},
    {0},
};

const ChFamily CH_POINT_MASS = {
    {CH_SECTIONS, "mass", "Point mass",
     "Mass and inertia on the point elements of a set, or else on its nodes.", sizeof(Section),
     FIELDS, find_conflict},
    .shapes = CH_BIT(CH_SHAPE_POINT),
    .type_size = sizeof(ChElementType),
    .prepare = prepare,
    .mass = mass,
    .rotate = ch_point_rotate,
};
