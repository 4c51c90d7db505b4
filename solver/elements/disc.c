/* A rigid disc at a node, by its dimensions. */
#include "elements/dense.h"
#include "elements/family.h"

typedef struct {
    char *set, *material;
    double diameter, bore, width;
    ChVec3 axis;
} Section;

static void prepare(ChElementType *type)
{
    type->freedoms = 6;
}

static void mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    const Section *disc = type->section;
    double outer = disc->diameter * disc->diameter;
    double inner = disc->bore * disc->bore;
    double total = type->material->density * G_PI / 4 * (outer - inner) * disc->width;
    double polar = total * (outer + inner) / 8;
    double diametral = polar / 2 + total * disc->width * disc->width / 12;
    ch_dense_add_identity(m, 6, 0, 0, total);
    ch_dense_add_identity(m, 6, 3, 3, diametral);
    ch_dense_add_dyad(m, 6, 3, 3, polar - diametral, ch_vec3_unit(disc->axis),
                      ch_vec3_unit(disc->axis));
}

static ChOutline outline(const ChElementType *type, double at, ChVec3 tangent, ChVec3 *frame)
{
    const Section *disc = type->section;
    ch_vec3_frame_about(disc->axis, frame);
    return ch_profile_outline(&(ChProfile){disc->bore > 0 ? CH_PROFILE_TUBE : CH_PROFILE_ROUND,
                                           .diameter = disc->diameter,
                                           .wall = (disc->diameter - disc->bore) / 2});
}

static void reach(const ChElementType *type, int node, double *heights)
{
    heights[1] = ((const Section *)type->section)->width / 2;
    heights[0] = -heights[1];
}

static const char *find_conflict(gconstpointer data)
{
    const Section *disc = data;
    return disc->bore < disc->diameter ? NULL : "The bore must be less than the diameter";
}

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_SECTION_MATERIAL_FIELD(Section)},
    {CH_FIELD(Section, diameter, NUMBER, "Diameter"), .dimension = CH_DIMENSION_LENGTH,
     .initial = "0.3", .required = TRUE, .range = CH_RANGE_POSITIVE, .help = "Of the rim."},
    {CH_FIELD(Section, bore, NUMBER, "Bore"), .dimension = CH_DIMENSION_LENGTH,
     .range = CH_RANGE_NOT_NEGATIVE,
     .help = "The diameter of the hole, which is usually that of the shaft."},
    {CH_FIELD(Section, width, NUMBER, "Width"), .dimension = CH_DIMENSION_LENGTH, .initial = "0.05",
     .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "Along the axis. It does not stiffen the shaft."},
    {CH_FIELD(Section, axis, VECTOR, "Axis"), .initial = "[1, 0, 0]", .required = TRUE,
     .range = CH_RANGE_NOT_ZERO, .help = "Along the shaft."},
    {0},
};

const ChFamily CH_RIGID_DISC = {
    {CH_SECTIONS, "disc", "Disc",
     "A rigid disc on each node of a set. For one by its inertia, use a point mass.",
     sizeof(Section), FIELDS, find_conflict, "Others"},
    .shapes = CH_BIT(CH_SHAPE_POINT),
    .type_size = sizeof(ChElementType),
    .prepare = prepare,
    .mass = mass,
    .rotate = ch_point_rotate,
    .outline = outline,
    .reach = reach,
};
