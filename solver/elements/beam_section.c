#include "elements/beam_section.h"

static const ChChoice PROFILES[] = {
    [CH_PROFILE_RECTANGLE] = {"rectangle", "Rectangle"},
    [CH_PROFILE_ROUND] = {"round", "Round"},
    [CH_PROFILE_TUBE] = {"tube", "Tube"},
    [CH_PROFILE_BOX] = {"box", "Box"},
    [CH_PROFILE_I] = {"i", "I"},
    [CH_PROFILE_CHANNEL] = {"channel", "Channel"},
    [CH_PROFILE_TEE] = {"tee", "Tee"},
    [CH_PROFILE_ANGLE] = {"angle", "Angle"},
    [CH_PROFILE_GENERAL] = {"general", "By numbers"},
    {NULL, NULL},
};

#define PROFILE_NUMBER(name, member, text, shapes)                                                 \
    .key = (name), .offset = offsetof(ChBeamSection, profile.member), .type = CH_FIELD_NUMBER,     \
    .label = (text), .range = CH_RANGE_POSITIVE, .when = "profile", .is = (shapes)
#define SIZE(member, text, value, shapes)                                                          \
    PROFILE_NUMBER(#member, member, text, shapes), .dimension = CH_DIMENSION_LENGTH,               \
                                                   .initial = (value), .required = TRUE
#define PROPERTY(member, text, value)                                                              \
    PROFILE_NUMBER(#member, given.member, text, CH_BIT(CH_PROFILE_GENERAL)), .initial = (value)

#define FIBRE(member, text)                                                                        \
    .key = #member, .offset = offsetof(ChBeamSection, profile.member), .type = CH_FIELD_NUMBER,    \
    .label = (text), .dimension = CH_DIMENSION_LENGTH, .range = CH_RANGE_NOT_NEGATIVE,             \
    .when = "profile", .is = CH_BIT(CH_PROFILE_GENERAL)

enum {
    WALLED = CH_BIT(CH_PROFILE_GENERAL) - CH_BIT(CH_PROFILE_BOX),
    ANGULAR = WALLED | CH_BIT(CH_PROFILE_RECTANGLE),
    CIRCULAR = CH_BIT(CH_PROFILE_ROUND) | CH_BIT(CH_PROFILE_TUBE),
};

const ChField CH_BEAM_FIELDS[] = {
    {CH_SECTION_SET_FIELD(ChBeamSection)},
    {CH_SECTION_MATERIAL_FIELD(ChBeamSection)},
    {CH_FIELD(ChBeamSection, profile, CHOICE, "Profile"), .choices = PROFILES, .required = TRUE,
     .help = "The shape of the cross-section."},
    {SIZE(width, "Width", "0.05", ANGULAR), .help = "Overall, along axis 1."},
    {SIZE(height, "Height", "0.1", ANGULAR), .help = "Overall, along axis 2."},
    {SIZE(diameter, "Diameter", "0.05", CIRCULAR), .help = "On the outside."},
    {SIZE(wall, "Wall", "0.005", CH_BIT(CH_PROFILE_TUBE)), .help = "The thickness of the tube."},
    {SIZE(web, "Web", "0.005", WALLED),
     .help = "The thickness of walls that run along the height."},
    {SIZE(flange, "Flange", "0.005", WALLED),
     .help = "The thickness of walls that run along the width."},
    {PROPERTY(area, "Area", "1e-3"), .dimension = CH_DIMENSION_AREA, .required = TRUE,
     .help = "Of the cross-section."},
    {PROPERTY(inertia_1, "I about 1", "1e-6"), .dimension = CH_DIMENSION_SECOND_MOMENT,
     .required = TRUE, .help = "The second moment of area about axis 1, for bending along axis 2."},
    {PROPERTY(inertia_2, "I about 2", "1e-6"), .dimension = CH_DIMENSION_SECOND_MOMENT,
     .required = TRUE, .help = "The second moment of area about axis 2, for bending along axis 1."},
    {PROPERTY(torsion, "Torsion constant", "1e-6"), .dimension = CH_DIMENSION_SECOND_MOMENT,
     .required = TRUE,
     .help = "Saint-Venant’s. The inertia in twisting comes from the two second moments."},
    {PROPERTY(shear_factor_1, "Shear factor 1", "0.85"),
     .help = "The share of the area that carries shear along axis 1."},
    {PROPERTY(shear_factor_2, "Shear factor 2", "0.85"),
     .help = "The share of the area that carries shear along axis 2."},
    {FIBRE(fibre_1, "Fibre along 1"), .help = "From the centroid to the corners. With 0, bending "
                                              "along axis 1 adds nothing to the stress."},
    {FIBRE(fibre_2, "Fibre along 2"), .help = "Likewise along axis 2."},
    {CH_FIELD(ChBeamSection, axis_1, VECTOR, "Axis 1"),
     .help = "The direction of the width, roughly. With zeros it is level (z is up), and along y "
             "in an upright beam."},
    {CH_FIELD(ChBeamSection, shear, BOOLEAN, "Shear deformation"), .initial = "true",
     .help = "Timoshenko’s theory, and not Euler’s and Bernoulli’s."},
    {CH_FIELD(ChBeamSection, rotary_inertia, BOOLEAN, "Rotary inertia"), .initial = "true",
     .help = "Of the section in bending. That in twisting always counts."},
    {0},
};

const ChField CH_SHAFT_FIELDS[] = {
    {CH_SECTION_SET_FIELD(ChBeamSection)},
    {CH_SECTION_MATERIAL_FIELD(ChBeamSection)},
    {CH_FIELD(ChBeamSection, shear, BOOLEAN, "Shear deformation"), .initial = "true",
     .help = "Timoshenko’s theory, and not Rayleigh’s."},
    {CH_FIELD(ChBeamSection, rotary_inertia, BOOLEAN, "Rotary inertia"), .initial = "true",
     .help = "With it comes the shaft’s own gyroscopic moment."},
    {0},
};

const char *ch_beam_section_find_conflict(gconstpointer data)
{
    return ch_profile_find_conflict(&((const ChBeamSection *)data)->profile);
}

static gboolean is_circular(const ChBeamSection *section)
{
    return (CH_BIT(section->profile.shape) & CIRCULAR) != 0;
}

gboolean ch_beam_section_frame(const ChBeamSection *section, ChVec3 tangent, ChVec3 *frame)
{
    static const double LEAST_SINE = 1e-4;
    frame[0] = ch_vec3_unit(tangent);
    ChVec3 across = ch_vec3_reject(ch_vec3_unit(section->axis_1), frame[0]);
    gboolean usable = ch_vec3_length(across) > LEAST_SINE;
    if (!usable)
        across = ch_vec3_cross(ch_vec3_axis(2), frame[0]);
    if (ch_vec3_length(across) <= LEAST_SINE)
        across = ch_vec3_reject(ch_vec3_axis(1), frame[0]);
    frame[1] = ch_vec3_unit(across);
    frame[2] = ch_vec3_cross(frame[0], frame[1]);
    return usable || is_circular(section) || ch_vec3_length(section->axis_1) == 0;
}
