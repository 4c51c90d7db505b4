/* A row of the elements that join a solid to a shell, or one that joins it to a beam. */
#include "mesh/recipe.h"

#include "model/layout.h"

enum {
    FIRST_TO_BEAM = 4
};

static const ChChoice ELEMENTS[] = {
    {"t531", "hex20 to shell"},
    {"t530", "hex27 to shell"},
    {"t532", "hex18 to shell"},
    {"t520", "hex8 to shell"},
    [FIRST_TO_BEAM] = {"t631", "hex20 to beam"},
    {"t630", "hex27 to beam"},
    {"t632", "hex18 to beam"},
    {"t620", "hex8 to beam"},
    {"t641", "hex20 to cubic beam"},
    {"t640", "hex27 to cubic beam"},
    {"t642", "hex18 to cubic beam"},
    {NULL, NULL},
};

static ChMesh *build(const ChItem *part, const ChModel *model, GError **error)
{
    const ChRecipe *recipe = part->data;
    gboolean to_beam = recipe->element >= FIRST_TO_BEAM;
    int count = to_beam ? 1 : recipe->divisions_2;
    ChLayout layout;
    ch_layout_from_key(ELEMENTS[recipe->element].key, &layout);
    ChMesh *mesh = ch_mesh_new();
    GArray *ends[] = {ch_mesh_open_group(mesh, NULL, "solid"),
                      ch_mesh_open_group(mesh, NULL, "end")};
    for (int element = 0; element < count; element++) {
        int nodes[CH_MOST_NODES];
        for (int a = 0; a < ch_shape_node_count(layout.shape); a++) {
            ChVec3 at = ch_shape_node(layout.shape, a);
            if (at.x > -1)
                at = ch_vec3(at.x, to_beam ? 0 : at.y, 0);
            nodes[a] = ch_mesh_add_node(mesh, 0,
                                        ch_vec3(recipe->length * (1 + at.x) / 2,
                                                recipe->width * (element + (1 + at.y) / 2) / count,
                                                recipe->height * (1 + at.z) / 2));
            g_array_append_vals(ends[at.x > 0], &nodes[a], fabs(at.x) == 1);
        }
        ch_mesh_add_element(mesh, 0, layout.shape, nodes, CH_NOWHERE);
    }
    return ch_mesh_weld(mesh);
}

static const ChField FIELDS[] = {
    CH_RECIPE_ELEMENT(ELEMENTS, "t531"),
    CH_RECIPE_SIZE(length, "Length", "0.05", "Along x, from the solid to the shell or beam."),
    CH_RECIPE_SIZE(width, "Width", "0.2",
                   "Of the solid’s face, along y. A beam starts halfway across it."),
    CH_RECIPE_SIZE(height, "Height", "0.02",
                   "Of that face, along z. The shell or beam starts halfway up it."),
    {CH_FIELD(ChRecipe, divisions_2, INTEGER, "Divisions in y"), .initial = "4",
     .range = CH_RANGE_CLOSED, .low = 1, .high = 100000, .when = "element",
     .is = CH_BIT(FIRST_TO_BEAM) - 1, .help = "As many as the solid and the shell have."},
    CH_PLACEMENT_FIELDS,
    {0},
};

const ChPartKind CH_TRANSITION_PART = {
    {CH_PARTS, "transition", "Transition",
     "Joins the face of a solid that is one element high to a shell, or one face to a beam.",
     sizeof(ChRecipe), FIELDS, .menu = "Solids"},
    build,
};
