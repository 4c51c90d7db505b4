#include "mesh/recipe.h"

#include "model/layout.h"

const ChChoice CH_LINE_ELEMENTS[] = {
    {"line2", "2 nodes"}, {"line3", "3 nodes"}, {"line4", "4 nodes"}, {NULL, NULL}};

const ChChoice CH_SURFACE_ELEMENTS[] = {
    {"quad8", "Quads, 8 nodes"},
    {"quad9", "Quads, 9 nodes"},
    {"quad4", "Quads, 4 nodes"},
    {"quad12", "Quads, 12 nodes"},
    {"quad16", "Quads, 16 nodes"},
    {"tri6", "Triangles, 6 nodes"},
    {"tri3", "Triangles, 3 nodes"},
    {"tri10", "Triangles, 10 nodes"},
    {NULL, NULL},
};

const ChChoice CH_SOLID_ELEMENTS[] = {
    {"hex20", "Bricks, 20 nodes"},
    {"hex8", "Bricks, 8 nodes"},
    {"hex27", "Bricks, 27 nodes"},
    {"hex18", "Bricks, 18 nodes"},
    [CH_FIRST_WEDGE] = {"wedge15", "Wedges, 15 nodes"},
    {"wedge6", "Wedges, 6 nodes"},
    {"wedge18", "Wedges, 18 nodes"},
    {"wedge12", "Wedges, 12 nodes"},
    [CH_FIRST_TETRAHEDRON] = {"tet10", "Tetrahedra, 10 nodes"},
    {"tet4", "Tetrahedra, 4 nodes"},
    {NULL, NULL},
};

ChLattice ch_recipe_lattice(const ChItem *part, ChVec3 (*map)(ChVec3, gconstpointer))
{
    const ChRecipe *recipe = part->data;
    ChLattice lattice = {
        .divisions = {recipe->divisions_1, recipe->divisions_2, recipe->divisions_3},
        .map = map,
        .data = recipe,
        .grading = {recipe->grading_1, recipe->grading_2, recipe->grading_3}};
    ChLayout layout;
    ch_layout_from_key(ch_kind_find_field(part->kind, "element")->choices[recipe->element].key,
                       &layout);
    lattice.shape = layout.shape;
    return lattice;
}
