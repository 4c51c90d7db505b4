#include "model/support.h"

#include "model/axes.h"

typedef struct {
    char *set;
    guint freedoms;
    ChVec3 normal, stiffness, rotary_stiffness;
    ChAxes axes;
} Support;

static ChRestraint in_frame(const Support *support, ChVec3 point)
{
    ChRestraint restraint = {0};
    ch_axes_at(&support->axes, point, restraint.axes);
    return restraint;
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

#define SET_FIELD                                                                                  \
    {                                                                                              \
        CH_FIELD(Support, set, REFERENCE, "Set"), .target = CH_SETS,                               \
                                                  .help = "The nodes that are supported."          \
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
    CH_AXES_FIELDS(Support),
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
    CH_AXES_FIELDS(Support),
    {0},
};

const ChSupportKind CH_PLAIN_SUPPORTS[] = {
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
