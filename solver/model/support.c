#include "model/bearing.h"

#include "model/mesh_join.h"

enum {
    GLOBAL,
    TURNED,
    CYLINDRICAL
};

typedef struct {
    char *set;
    guint freedoms;
    ChVec3 normal, stiffness, rotary_stiffness;
    int frame;
    ChVec3 rotation, axis_point, axis;
} Support;

static ChRestraint in_frame(const Support *support, ChVec3 point)
{
    ChTransform turned = ch_transform_of_placement(
        point, support->frame == TURNED ? support->rotation : ch_vec3(0, 0, 0));
    ChRestraint restraint = {{turned.axes[0], turned.axes[1], turned.axes[2]}};
    if (support->frame != CYLINDRICAL)
        return restraint;
    ChVec3 axis = ch_vec3_unit(support->axis);
    ChVec3 offset = ch_vec3_subtract(point, support->axis_point);
    ChVec3 radial = ch_vec3_reject(offset, axis);
    radial = ch_vec3_length(radial) > 1e-9 * ch_vec3_length(offset) ? ch_vec3_unit(radial)
                                                                    : ch_vec3_perpendicular(axis);
    return (ChRestraint){{radial, ch_vec3_cross(axis, radial), axis}};
}

static ChRestraint restrain_fixed(gconstpointer data, ChVec3 point)
{
    ChRestraint restraint = in_frame(data, point);
    restraint.held = ((const Support *)data)->freedoms;
    return restraint;
}

static ChRestraint restrain_clamped(gconstpointer data, ChVec3 point)
{
    return restrain_fixed(&(Support){.freedoms = 077}, point);
}

static ChRestraint restrain_pinned(gconstpointer data, ChVec3 point)
{
    return restrain_fixed(&(Support){.freedoms = 007}, point);
}

static ChRestraint restrain_symmetric(gconstpointer data, ChVec3 point)
{
    ChVec3 normal = ch_vec3_unit(((const Support *)data)->normal);
    ChVec3 along = ch_vec3_perpendicular(normal);
    return (ChRestraint){{normal, along, ch_vec3_cross(normal, along)},
                         CH_BIT(0) | CH_BIT(4) | CH_BIT(5)};
}

static ChRestraint restrain_elastic(gconstpointer data, ChVec3 point)
{
    const Support *support = data;
    ChRestraint restraint = in_frame(support, point);
    for (int axis = 0; axis < 3; axis++) {
        restraint.stiffness[axis] = support->stiffness.at[axis];
        restraint.stiffness[3 + axis] = support->rotary_stiffness.at[axis];
    }
    return restraint;
}

static const ChChoice FRAMES[] = {{"global", "Global axes"},
                                  {"turned", "Turned axes"},
                                  {"cylindrical", "Cylindrical"},
                                  {NULL, NULL}};

#define SET_FIELD                                                                                  \
    {                                                                                              \
        CH_FIELD(Support, set, REFERENCE, "Set"), .target = CH_SETS,                               \
                                                  .help = "The nodes that are supported."          \
    }

#define FRAME_FIELDS                                                                               \
    {CH_FIELD(Support, frame, CHOICE, "Frame"), .choices = FRAMES,                                 \
     .help = "In a cylindrical frame x is radial, y is tangential and z is axial."},               \
        {CH_FIELD(Support, rotation, VECTOR, "Rotation"), .dimension = CH_DIMENSION_ANGLE,         \
         .when = "frame", .is = CH_BIT(TURNED),                                                    \
         .help = "The axes are turned about x, then y, then z."},                                  \
        {CH_FIELD(Support, axis_point, VECTOR, "Point on the axis"),                               \
         .dimension = CH_DIMENSION_LENGTH, .when = "frame", .is = CH_BIT(CYLINDRICAL),             \
         .help = "Any point of the cylinder’s axis."},                                             \
    {                                                                                              \
        CH_FIELD(Support, axis, VECTOR, "Axis"),                                                   \
            .initial = "[0, 0, 1]", .range = CH_RANGE_NOT_ZERO, .when = "frame",                   \
            .is = CH_BIT(CYLINDRICAL), .help = "The direction of the cylinder’s axis."           \
    }

static const ChField PLAIN_FIELDS[] = {SET_FIELD, {0}};

static const ChField SYMMETRIC_FIELDS[] = {
    SET_FIELD,
    {CH_FIELD(Support, normal, VECTOR, "Normal"), .initial = "[1, 0, 0]", .required = TRUE,
     .range = CH_RANGE_NOT_ZERO, .help = "At right angles to the plane of symmetry."},
    {0},
};

static const ChField FIXED_FIELDS[] = {
    SET_FIELD,
    {CH_FIELD(Support, freedoms, FLAGS, "Held"), .choices = CH_FREEDOM_CHOICES,
     .initial = "[\"ux\", \"uy\", \"uz\", \"rx\", \"ry\", \"rz\"]", .required = TRUE,
     .help = "Translations along, and rotations about, the axes of the frame."},
    FRAME_FIELDS,
    {0},
};

static const ChField ELASTIC_FIELDS[] = {
    SET_FIELD,
    {CH_FIELD(Support, stiffness, VECTOR, "Stiffness"), .dimension = CH_DIMENSION_STIFFNESS,
     .initial = "[1e6, 1e6, 1e6]", .required = TRUE, .range = CH_RANGE_NOT_NEGATIVE,
     .help = "Of the whole set along each axis, spread over its area, length or nodes."},
    {CH_FIELD(Support, rotary_stiffness, VECTOR, "Rotary stiffness"),
     .dimension = CH_DIMENSION_ROTARY_STIFFNESS, .range = CH_RANGE_NOT_NEGATIVE,
     .help = "Likewise about each axis, at nodes that have rotations."},
    FRAME_FIELDS,
    {0},
};

static const ChSupportKind KINDS[] = {
    {{CH_SUPPORTS, "clamped", "Clamped", "Holds every freedom.", sizeof(Support), PLAIN_FIELDS},
     restrain_clamped},
    {{CH_SUPPORTS, "pinned", "Pinned", "Holds the translations, and leaves the rotations free.",
      sizeof(Support), PLAIN_FIELDS},
     restrain_pinned},
    {{CH_SUPPORTS, "symmetric", "Symmetric",
      "Lets the nodes move only as on a plane of symmetry. Antisymmetric modes are then not found.",
      sizeof(Support), SYMMETRIC_FIELDS},
     restrain_symmetric},
    {{CH_SUPPORTS, "fixed", "Chosen freedoms", "Holds chosen freedoms, in any frame.",
      sizeof(Support), FIXED_FIELDS},
     restrain_fixed},
    {{CH_SUPPORTS, "elastic", "Elastic", "Ties the nodes to the ground by springs.",
      sizeof(Support), ELASTIC_FIELDS},
     restrain_elastic},
};

const ChKind *const CH_SUPPORT_KINDS[] = {&KINDS[0].kind,
                                          &KINDS[1].kind,
                                          &KINDS[2].kind,
                                          &KINDS[3].kind,
                                          &KINDS[4].kind,
                                          &CH_BEARING.kind,
                                          NULL};
