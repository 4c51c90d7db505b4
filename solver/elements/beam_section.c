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

static const ChChoice FORMS[] = {{"usual", "Usual"},
                                 {"reduced", "Isoparametric, reduced"},
                                 {"full", "Isoparametric, full"},
                                 {NULL, NULL}};

static const ChChoice FORCES[] = {{"n", "N"},   {"v1", "V1"}, {"v2", "V2"}, {"t", "T"},
                                  {"m1", "M1"}, {"m2", "M2"}, {NULL, NULL}};

#define FORM                                                                                       \
    {                                                                                              \
        CH_FIELD(ChBeamSection, form, CHOICE, "Formulation"),                                      \
            .choices = FORMS, .advanced = TRUE,                                                    \
            .help = "Usually two nodes make the exact cubic, and more an isoparametric beam with " \
                    "reduced integration. Full integration locks a slender one."                   \
    }
#define ADDED_MASS                                                                                 \
    {                                                                                              \
        CH_FIELD(ChBeamSection, added_mass, NUMBER, "Added mass"),                                 \
            .dimension = CH_DIMENSION_LINE_MASS, .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE, \
            .help = "On each unit of length, with no stiffness."                                   \
    }
#define SHIFT(index, name)                                                                         \
    .key = "shift_" name, .offset = offsetof(ChBeamSection, shifts[index]),                        \
    .label = "Shift along " name, .dimension = CH_DIMENSION_LENGTH, .advanced = TRUE
#define CENTRE(index, name)                                                                        \
    .key = "shear_centre_" name,                                                                   \
    .offset = offsetof(ChBeamSection, profile.given.shear_centre[index]),                          \
    .label = "Shear centre along " name, .dimension = CH_DIMENSION_LENGTH, .advanced = TRUE,       \
    .when = "profile", .is = CH_BIT(CH_PROFILE_GENERAL)
#define JOINTED .when = "jointed", .is = CH_BIT(TRUE)
#define END(index, prefix, member, TYPE, text)                                                     \
    .key = prefix "_" #member, .offset = offsetof(ChBeamSection, ends[index].member),              \
    .type = CH_FIELD_##TYPE, .label = (text), JOINTED
#define END_FIELDS(index, prefix, title)                                                           \
    {END(index, prefix, released, FLAGS, title ": released"), .choices = FORCES,                   \
     .help = "The forces and moments that do not pass: axial, shear, torque and bending."},        \
        {END(index, prefix, offset, VECTOR, title ": offset"), .dimension = CH_DIMENSION_LENGTH,   \
         .help = "A rigid arm from the node to the beam, in global axes."},                        \
        {END(index, prefix, springs, VECTOR, title ": springs N, V1, V2"),                         \
         .dimension = CH_DIMENSION_STIFFNESS, .range = CH_RANGE_NOT_NEGATIVE, .advanced = TRUE,    \
         .help = "Of a flexible end. With 0 it is rigid, unless released."},                       \
    {                                                                                              \
        END(index, prefix, rotary_springs, VECTOR, title ": springs T, M1, M2"),                   \
            .dimension = CH_DIMENSION_ROTARY_STIFFNESS, .range = CH_RANGE_NOT_NEGATIVE,            \
            .advanced = TRUE, .help = "Likewise."                                                  \
    }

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
    {.key = "product",
     .offset = offsetof(ChBeamSection, profile.product),
     .label = "Product of inertia",
     .dimension = CH_DIMENSION_SECOND_MOMENT,
     .when = "profile",
     .is = CH_BIT(CH_PROFILE_GENERAL),
     .help = "∫ x₁ x₂ dA. Unless it is 0, the shear factors are those along the principal axes."},
    {PROPERTY(torsion, "Torsion constant", "1e-6"), .dimension = CH_DIMENSION_SECOND_MOMENT,
     .required = TRUE,
     .help = "Saint-Venant’s. The inertia in twisting comes from the two second moments."},
    {PROPERTY(shear_factor_1, "Shear factor 1", "0.85"),
     .help = "The share of the area that carries shear along axis 1."},
    {PROPERTY(shear_factor_2, "Shear factor 2", "0.85"),
     .help = "The share of the area that carries shear along axis 2."},
    {CENTRE(0, "1"), .help = "From the centroid to the point about which it twists."},
    {CENTRE(1, "2"), .help = "Likewise."},
    {FIBRE(fibre_1, "Fibre along 1"), .help = "From the centroid to the corners. With 0, bending "
                                              "along axis 1 adds nothing to the stress."},
    {FIBRE(fibre_2, "Fibre along 2"), .help = "Likewise along axis 2."},
    {CH_FIELD(ChBeamSection, axis_1, VECTOR, "Axis 1"),
     .help = "The direction of the width, roughly. With zeros it is level (z is up), and along y "
             "in an upright beam."},
    {CH_FIELD(ChBeamSection, shear, BOOLEAN, "Shear deformation"), .initial = "true",
     .help = "Timoshenko’s theory, and not Euler’s and Bernoulli’s."},
    {CH_FIELD(ChBeamSection, rotary_inertia, BOOLEAN, "Rotary inertia"), .initial = "true",
     .help = "Of the section in bending."},
    {CH_FIELD(ChBeamSection, massless_twist, BOOLEAN, "No inertia in twisting"), .advanced = TRUE,
     .help = "As in the bars of Nastran and SAP IV."},
    {CH_FIELD(ChBeamSection, jointed, BOOLEAN, "Releases or offsets"),
     .help = "At the start and the end of its elements."},
    {CH_FIELD(ChBeamSection, joints, REFERENCE, "Only at"), .target = CH_SETS, .optional = TRUE,
     .blank = "Every element’s ends", JOINTED,
     .help = "The nodes that have them. Give these if a member is divided into several elements."},
    END_FIELDS(0, "start", "Start"),
    END_FIELDS(1, "end", "End"),
    {SHIFT(0, "1"), .help = "From the nodes to the centroid, as for a stiffener."},
    {SHIFT(1, "2"), .help = "Likewise."},
    ADDED_MASS,
    FORM,
    {CH_SECTION_DYNAMIC_FIELD(ChBeamSection),
     .help = "The cubic then changes with the frequency, which makes a coarse mesh more exact in "
             "Modes."},
    {0},
};

#define DIAMETER(text, RANGE)                                                                      \
    {                                                                                              \
        .key = (text), .label = (text), .dimension = CH_DIMENSION_LENGTH,                          \
        .range = CH_RANGE_##RANGE                                                                  \
    }

static const ChField DIAMETERS[] = {
    {.key = "element", .label = "Element", .type = CH_FIELD_INTEGER, .range = CH_RANGE_POSITIVE},
    DIAMETER("Diameter 1", POSITIVE),
    DIAMETER("Bore 1", NOT_NEGATIVE),
    DIAMETER("Diameter 2", POSITIVE),
    DIAMETER("Bore 2", NOT_NEGATIVE),
    {0}};

const ChField CH_SHAFT_FIELDS[] = {
    {CH_SECTION_SET_FIELD(ChBeamSection)},
    {CH_SECTION_MATERIAL_FIELD(ChBeamSection)},
    {CH_FIELD(ChBeamSection, shear, BOOLEAN, "Shear deformation"), .initial = "true",
     .help = "Timoshenko’s theory, and not Rayleigh’s."},
    {CH_FIELD(ChBeamSection, rotary_inertia, BOOLEAN, "Rotary inertia"), .initial = "true",
     .help = "With it comes the shaft’s own gyroscopic moment."},
    {CH_FIELD(ChBeamSection, diameters, ROWS, "By element"), .columns = DIAMETERS, .advanced = TRUE,
     .help = "At each end of the elements that are of no rotor shaft, as those of a deck."},
    FORM,
    {0},
};

#define PIPE_SIZE(member, text, value)                                                             \
    .key = #member, .offset = offsetof(ChBeamSection, profile.member), .label = (text),            \
    .range = CH_RANGE_POSITIVE, .dimension = CH_DIMENSION_LENGTH, .initial = (value),              \
    .required = TRUE

const ChField CH_PIPE_FIELDS[] = {
    {CH_SECTION_SET_FIELD(ChBeamSection)},
    {CH_SECTION_MATERIAL_FIELD(ChBeamSection)},
    {PIPE_SIZE(diameter, "Diameter", "0.1143"), .help = "On the outside."},
    {PIPE_SIZE(wall, "Wall", "0.006"), .help = "Its thickness."},
    {CH_FIELD(ChBeamSection, pressure, NUMBER, "Pressure"), .dimension = CH_DIMENSION_STRESS,
     .range = CH_RANGE_NOT_NEGATIVE, .help = "Within. It stiffens a bend, and is no load."},
    {CH_FIELD(ChBeamSection, contents, NUMBER, "Contents"), .dimension = CH_DIMENSION_DENSITY,
     .range = CH_RANGE_NOT_NEGATIVE, .help = "The density of what fills it."},
    {CH_FIELD(ChBeamSection, shear, BOOLEAN, "Shear deformation"), .initial = "true",
     .advanced = TRUE, .help = "As for a beam."},
    {CH_FIELD(ChBeamSection, rotary_inertia, BOOLEAN, "Rotary inertia"), .initial = "true",
     .advanced = TRUE, .help = "Likewise."},
    ADDED_MASS,
    {0},
};

const char *ch_pipe_section_find_conflict(gconstpointer data)
{
    ChProfile profile = ((const ChBeamSection *)data)->profile;
    profile.shape = CH_PROFILE_TUBE;
    return ch_profile_find_conflict(&profile);
}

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
