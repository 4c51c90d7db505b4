/* What the generators of meshes share: their settings, and the descriptions of them. Each kind
 * lists the members that it uses. */
#pragma once

#include "mesh/lattice.h"
#include "model/basis.h"
#include "model/coordinates.h"
#include "model/part.h"

typedef struct {
    ChPlacement placement;
    int coordinates;
    GArray *points;
    double length, width, height;
    double radius, radius_y, inner_radius, top_radius;
    double start_angle, angle;
    int element;
    int divisions_1, divisions_2, divisions_3;
    double grading_1, grading_2, grading_3;
} ChRecipe;

/* Keyed by shape. */
extern const ChChoice CH_LINE_ELEMENTS[], CH_SURFACE_ELEMENTS[], CH_SOLID_ELEMENTS[];
/* The tails of the last serve parts that bricks cannot fill. */
enum {
    CH_FIRST_WEDGE = 4,
    CH_FIRST_TETRAHEDRON = 8
};

#define CH_RECIPE_SIZE(member, text, value, sentence)                                              \
    {                                                                                              \
        CH_FIELD(ChRecipe, member, NUMBER, text), .dimension = CH_DIMENSION_LENGTH,                \
                                                  .initial = (value), .required = TRUE,            \
                                                  .range = CH_RANGE_POSITIVE, .help = (sentence)   \
    }

#define CH_RECIPE_ANGLE(value)                                                                     \
    {                                                                                              \
        CH_FIELD(ChRecipe, angle, NUMBER, "Angle"),                                                \
            .dimension = CH_DIMENSION_ANGLE, .initial = (value), .range = CH_RANGE_CLOSED,         \
            .low = 0.001, .high = 360, .help = "How far it runs about z."                          \
    }

#define CH_RECIPE_POINTS(value, sentence)                                                          \
    {CH_FIELD(ChRecipe, coordinates, CHOICE, "Coordinates"), .choices = CH_COORDINATE_CHOICES,     \
     .help = "The points are joined in these coordinates, so a line of constant r is an arc. φ "  \
             "is measured from z."},                                                               \
    {                                                                                              \
        CH_FIELD(ChRecipe, points, POINTS, "Points"), .dimension = CH_DIMENSION_LENGTH,            \
                                                      .initial = (value), .required = TRUE,        \
                                                      .help = (sentence)                           \
    }

#define CH_RECIPE_ELEMENT(list, value)                                                             \
    {                                                                                              \
        CH_FIELD(ChRecipe, element, CHOICE, "Elements"),                                           \
            .choices = (list), .initial = "\"" value "\"", .help = "Their shape."                  \
    }

#define CH_DIVISIONS_FIELD(Struct, member, text, value)                                            \
    {                                                                                              \
        CH_FIELD(Struct, member, INTEGER, text),                                                   \
            .initial = (value), .range = CH_RANGE_CLOSED, .low = 1, .high = 100000,                \
            .help = "The number of elements in this direction."                                    \
    }

#define CH_GRADING_FIELD(Struct, member, text)                                                     \
    {                                                                                              \
        CH_FIELD(Struct, member, NUMBER, text),                                                    \
            .initial = "1", .range = CH_RANGE_CLOSED, .low = 0.001, .high = 1000,                  \
            .advanced = TRUE, .help = "The size of the last element over that of the first."       \
    }

#define CH_RECIPE_DIVISIONS(axis, text, value)                                                     \
    CH_DIVISIONS_FIELD(ChRecipe, divisions_##axis, "Divisions " text, value),                      \
        CH_GRADING_FIELD(ChRecipe, grading_##axis, "Grading " text)

/* With the part's shape, divisions and grading, and its recipe as the data of `map`. */
ChLattice ch_recipe_lattice(const ChItem *part, ChVec3 (*map)(ChVec3, gconstpointer));

static inline ChVec3 ch_recipe_point(const ChRecipe *recipe, int index)
{
    return g_array_index(recipe->points, ChVec3, index);
}
