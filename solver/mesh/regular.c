/* Plates, cylinders and blocks. */
#include "mesh/lattice.h"
#include "mesh/parts.h"

typedef struct {
    double length, width, height;
    int element, divisions[3];
} Regular;

static const ChChoice SURFACES[] = {{"tri3", "3-node triangles"}, {"tri6", "6-node triangles"},
                                    {"quad4", "4-node quads"},    {"quad8", "8-node quads"},
                                    {"quad9", "9-node quads"},    {NULL, NULL}};
static const ChChoice SOLIDS[] = {{"tet4", "4-node tets"},
                                  {"tet10", "10-node tets"},
                                  {"wedge6", "6-node wedges"},
                                  {"wedge15", "15-node wedges"},
                                  {"hex8", "8-node bricks"},
                                  {"hex20", "20-node bricks"},
                                  {NULL, NULL}};

static ChVec3 map_box(ChVec3 p, gconstpointer data)
{
    const Regular *box = data;
    return ch_vec3(p.x * box->length, p.y * box->width, p.z * box->height);
}

static ChVec3 map_cylinder(ChVec3 p, gconstpointer data)
{
    const Regular *cylinder = data;
    return ch_vec3_rotate(ch_vec3(cylinder->width, 0, p.y * cylinder->length), ch_vec3_axis(2),
                          2 * G_PI * p.x);
}

static ChMesh *build(const ChItem *part, GError **error)
{
    const Regular *regular = part->data;
    gboolean round = ch_kind_find_field(part->kind, "radius") != NULL;
    ChLattice lattice = {
        .divisions = {regular->divisions[0], regular->divisions[1], regular->divisions[2]},
        .closed = {round},
        .map = round ? map_cylinder : map_box,
        .data = regular};
    ch_shape_from_key(ch_kind_find_field(part->kind, "element")->choices[regular->element].key,
                      &lattice.shape);
    return ch_lattice_build(&lattice, error);
}

#define SIZE(name, member, text, value)                                                            \
    .key = (name), .offset = offsetof(Regular, member), .label = (text),                           \
    .dimension = CH_DIMENSION_LENGTH, .initial = (value), .required = TRUE,                        \
    .range = CH_RANGE_POSITIVE, .help = "Its size."
#define DIVISIONS(name, axis, text, value)                                                         \
    .key = (name), .offset = offsetof(Regular, divisions[axis]), .type = CH_FIELD_INTEGER,         \
    .label = (text), .initial = (value), .range = CH_RANGE_CLOSED, .low = 1, .high = 100000,       \
    .help = "The number of elements."

static const ChField PLATE_FIELDS[] = {
    {SIZE("length", length, "Length", "0.3")},
    {SIZE("width", width, "Width", "0.2")},
    {CH_FIELD(Regular, element, CHOICE, "Elements"), .choices = SURFACES, .initial = "\"quad8\"",
     .help = "Their shape."},
    {DIVISIONS("divisions_1", 0, "Along x", "12")},
    {DIVISIONS("divisions_2", 1, "Along y", "8")},
    {0},
};
static const ChField CYLINDER_FIELDS[] = {
    {SIZE("radius", width, "Radius", "0.1")},
    {SIZE("length", length, "Length", "0.3")},
    {CH_FIELD(Regular, element, CHOICE, "Elements"), .choices = SURFACES, .initial = "\"quad8\"",
     .help = "Their shape."},
    {DIVISIONS("divisions_1", 0, "Around", "24")},
    {DIVISIONS("divisions_2", 1, "Along", "8")},
    {0},
};
static const ChField BLOCK_FIELDS[] = {
    {SIZE("length", length, "Length", "0.3")},
    {SIZE("width", width, "Width", "0.2")},
    {SIZE("height", height, "Height", "0.1")},
    {CH_FIELD(Regular, element, CHOICE, "Elements"), .choices = SOLIDS, .initial = "\"hex20\"",
     .help = "Their shape."},
    {DIVISIONS("divisions_1", 0, "Along x", "6")},
    {DIVISIONS("divisions_2", 1, "Along y", "4")},
    {DIVISIONS("divisions_3", 2, "Along z", "2")},
    {0},
};

const ChPartKind CH_PLATE = {
    {CH_PARTS, "plate", "Plate", "A rectangle.", sizeof(Regular), PLATE_FIELDS}, build};
const ChPartKind CH_CYLINDER = {
    {CH_PARTS, "cylinder", "Cylinder", "A tube about z.", sizeof(Regular), CYLINDER_FIELDS}, build};
const ChPartKind CH_BLOCK = {
    {CH_PARTS, "block", "Block", "A rectangular solid.", sizeof(Regular), BLOCK_FIELDS}, build};
