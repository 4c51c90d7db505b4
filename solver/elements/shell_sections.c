/* What the user states about a shell: one wall, a sandwich, or a stack of plies. */
#include "elements/shell.h"

typedef struct {
    char *set, *material;
    double thickness, angle, offset, added_mass;
    char *bending_material, *shear_material, *core_material;
    double bending_thickness, shear_thickness, core_thickness, top_thickness;
    GArray *node_thicknesses, *directors;
    json_t *plies;
    gboolean symmetric, from_edge;
    int heat_layers;
} Section;

static ChPly ply_of(const ChElementType *type, const char *material, double thickness, double angle)
{
    const Section *section = type->section;
    return (ChPly){material ? ch_model_find(type->model, CH_MATERIALS, material)->data
                            : type->material,
                   isnan(thickness) ? section->thickness : thickness, section->angle + angle};
}

static void finish(ChElementType *type, gboolean by_ply)
{
    ChShellType *whole = (ChShellType *)type;
    whole->head.offset = ((const Section *)type->section)->offset;
    whole->head.added_mass = ((const Section *)type->section)->added_mass;
    whole->head.from_edge = ((const Section *)type->section)->from_edge;
    whole->head.heat_layers = ((const Section *)type->section)->heat_layers;
    ch_shell_prepare(whole, by_ply);
}

static void prepare_wall(ChElementType *type)
{
    const Section *section = type->section;
    ChShellLaw *law = &((ChShellType *)type)->tables.law;
    ch_shell_law_init_apart(
        law, (const ChPly[]){ply_of(type, NULL, NAN, 0),
                             ply_of(type, section->bending_material, section->bending_thickness, 0),
                             ply_of(type, section->shear_material, section->shear_thickness, 0)});
    finish(type, !ch_material_is_isotropic(law->reference));
}

static void prepare_sandwich(ChElementType *type)
{
    const Section *section = type->section;
    ch_shell_law_init(
        &((ChShellType *)type)->tables.law,
        (const ChPly[]){ply_of(type, NULL, NAN, 0),
                        ply_of(type, section->core_material, section->core_thickness, 0),
                        ply_of(type, NULL, section->top_thickness, 0)},
        3);
    finish(type, TRUE);
}

static int count_plies(const Section *section)
{
    return (int)json_array_size(section->plies) * (section->symmetric ? 2 : 1);
}

static void prepare_laminate(ChElementType *type)
{
    const Section *section = type->section;
    ChPly plies[CH_MOST_PLIES];
    int count = count_plies(section);
    for (int i = 0; i < count; i++) {
        const json_t *row = json_array_get(
            section->plies, (size_t)(section->symmetric ? MIN(i, count - 1 - i) : i));
        plies[i] = ply_of(type, json_string_value(json_array_get(row, 0)),
                          json_number_value(json_array_get(row, 1)),
                          json_number_value(json_array_get(row, 2)));
    }
    ch_shell_law_init(&((ChShellType *)type)->tables.law, plies, count);
    finish(type, TRUE);
}

static const char *check_laminate(gconstpointer data)
{
    return count_plies(data) > 0 && count_plies(data) <= CH_MOST_PLIES
               ? NULL
               : "A laminate has from 1 to 200 plies";
}

#define SIZE(member, text)                                                                         \
    CH_FIELD(Section, member, NUMBER, text), .dimension = CH_DIMENSION_LENGTH,                     \
                                             .range = CH_RANGE_POSITIVE
#define MATERIAL(member, text) CH_FIELD(Section, member, REFERENCE, text), .target = CH_MATERIALS
#define OTHERWISE .optional = TRUE, .blank = "The same", .advanced = TRUE
#define PLACE                                                                                      \
    {CH_FIELD(Section, offset, NUMBER, "Offset"), .dimension = CH_DIMENSION_LENGTH,                \
     .advanced = TRUE, .help = "From the nodes to the middle of the wall, along the normal."},     \
        {CH_FIELD(Section, angle, NUMBER, "Angle"), .dimension = CH_DIMENSION_ANGLE,               \
         .advanced = TRUE, .help = "Turns the material’s axes about the normal."},                 \
        {CH_FIELD(Section, from_edge, BOOLEAN, "From the first edge"), .advanced = TRUE,           \
         .help =                                                                                   \
             "Angles then start from each element’s edge 1-2, and not from the material’s axes."}, \
        {CH_FIELD(Section, heat_layers, INTEGER, "Layers for heat"), .advanced = TRUE,             \
         .range = CH_RANGE_CLOSED, .high = 20,                                                     \
         .help = "In each ply, with a temperature on each of their faces. With 0 the wall has "    \
                 "one temperature."},                                                              \
    {                                                                                              \
        CH_FIELD(Section, added_mass, NUMBER, "Added mass"),                                       \
            .dimension = CH_DIMENSION_AREA_MASS, .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE, \
            .help = "On each unit of area, with no stiffness."                                     \
    }
#define THICKNESS_COLUMN                                                                           \
    {                                                                                              \
        .key = "thickness", .label = "Thickness", .dimension = CH_DIMENSION_LENGTH,                \
        .range = CH_RANGE_POSITIVE, .initial = "0.000125"                                          \
    }

static const ChField THICKNESSES[] = {CH_NODE_COLUMN, THICKNESS_COLUMN, {0}};
static const ChField DIRECTORS[] = {CH_NODE_COLUMN,
                                    {.key = "x", .label = "x"},
                                    {.key = "y", .label = "y"},
                                    {.key = "z", .label = "z"},
                                    {0}};
static const ChField PLIES[] = {
    {.key = "material", .label = "Material", .type = CH_FIELD_REFERENCE},
    THICKNESS_COLUMN,
    {.key = "angle", .label = "Angle", .dimension = CH_DIMENSION_ANGLE},
    {0}};

static const ChField WALL_FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_SECTION_MATERIAL_FIELD(Section)},
    {SIZE(thickness, "Thickness"), .initial = "0.005", .required = TRUE,
     .help = "Without an offset, the nodes lie halfway through it."},
    PLACE,
    {SIZE(bending_thickness, "Bends like"), OTHERWISE,
     .help = "The thickness of a solid plate that is as stiff in bending."},
    {MATERIAL(bending_material, "Bending of"), OTHERWISE, .help = "The material of that plate."},
    {SIZE(shear_thickness, "Shears like"), OTHERWISE,
     .help = "The thickness of a solid plate that is as stiff in shear across it."},
    {MATERIAL(shear_material, "Shear of"), OTHERWISE, .help = "The material of that plate."},
    {CH_FIELD(Section, node_thicknesses, ROWS, "Thickness by node"), .columns = THICKNESSES,
     .advanced = TRUE, .help = "For nodes that differ from the rest."},
    {CH_FIELD(Section, directors, ROWS, "Director by node"), .columns = DIRECTORS, .advanced = TRUE,
     .help = "The direction of the thickness, in place of each element’s own normal."},
    {0},
};

static const ChField SANDWICH_FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {MATERIAL(material, "Faces of"), .help = "The material of both faces."},
    {SIZE(thickness, "Face"), .initial = "0.001", .required = TRUE,
     .help = "The thickness of the bottom face."},
    {SIZE(top_thickness, "Top face"), .optional = TRUE, .blank = "The same",
     .help = "The thickness of the face toward the normal."},
    {MATERIAL(core_material, "Core of"), .help = "The material between them."},
    {SIZE(core_thickness, "Core"), .initial = "0.02", .required = TRUE, .help = "Its thickness."},
    PLACE,
    {0},
};

static const ChField LAMINATE_FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_FIELD(Section, plies, NAMED_ROWS, "Plies"), .columns = PLIES, .target = CH_MATERIALS,
     .required = TRUE, .initial = "[[null, 0.0005, 0], [null, 0.0005, 90]]",
     .help = "From the bottom up. An angle turns a ply about the normal, from its material’s first "
             "axis."},
    {CH_FIELD(Section, symmetric, BOOLEAN, "Symmetric"), .suggested = "true",
     .help = "The plies are then the lower half, and the upper mirrors it."},
    PLACE,
    {0},
};

#define OPERATIONS                                                                                 \
    .shapes = CH_SHAPES_OF_SURFACES, .type_size = sizeof(ChShellType),                             \
    .head_size = sizeof(ChShell), .find_fault = ch_shell_find_fault,                               \
    .stiffness = ch_shell_stiffness, .damping = ch_shell_damping, .mass = ch_shell_mass,           \
    .geometric = ch_shell_geometric, .thermal = ch_shell_thermal, .recover = ch_shell_recover,     \
    .stress_kind = CH_STRESS_SHELL, .depth = ch_shell_depth, .reach = ch_shell_reach,              \
    .deform = ch_shell_deform, .count_memory = ch_shell_count_memory, .conducts = TRUE

const ChFamily CH_SHELL = {
    {CH_SECTIONS, "shell", "Shell",
     "For triangles and quadrilaterals: plates and shells, thin or thick.", sizeof(Section),
     WALL_FIELDS},
    OPERATIONS,
    .prepare = prepare_wall,
};

const ChFamily CH_SANDWICH = {
    {CH_SECTIONS, "sandwich", "Sandwich", "For shells of two faces on a core.", sizeof(Section),
     SANDWICH_FIELDS, .menu = "Surfaces"},
    OPERATIONS,
    .prepare = prepare_sandwich,
};

const ChFamily CH_LAMINATE = {
    {CH_SECTIONS, "laminate", "Laminate", "For shells of plies, each with its material and angle.",
     sizeof(Section), LAMINATE_FIELDS, check_laminate, "Surfaces"},
    OPERATIONS,
    .prepare = prepare_laminate,
};
