/* How the stiffness of a continuum is integrated. Fewer points along a direction keep only the
 * strains of a lower degree there. So strains are found at all points and then projected, which is
 * the same on a regular element, and passes the patch test on any. */
#pragma once

#include "elements/quadrature.h"
#include "model/field.h"

typedef enum {
    CH_INTEGRATE_INCOMPATIBLE,
    CH_INTEGRATE_FULL,
    CH_INTEGRATE_REDUCED,
    CH_INTEGRATE_SELECTIVE,
    CH_INTEGRATE_BY_DIRECTION,
    CH_INTEGRATE_PLAIN,
} ChIntegrationKind;

typedef struct {
    int kind;     /* ChIntegrationKind */
    int along[3]; /* likewise, counted from CH_INTEGRATE_FULL */
} ChIntegration;

extern const ChChoice CH_INTEGRATION_CHOICES[], CH_DIRECTION_CHOICES[];

/* For a struct with the member `integration`. */
#define CH_INTEGRATION_FIELD(Struct)                                                               \
    CH_FIELD(Struct, integration, CHOICE, "Integration"),                                          \
        .choices = CH_INTEGRATION_CHOICES,                                                         \
        .help =                                                                                    \
            "Incompatible modes let linear bricks and quadrilaterals bend, and solids that "       \
            "are linear only in their thickness, and leave other "                                 \
            "shapes fully integrated. Selective reduces only shear. All but plain are stabilised."
#define CH_DIRECTION_FIELD(Struct, index, name, sentence)                                          \
    .key = "along_" name, .offset = offsetof(Struct, integration.along[index]),                    \
    .type = CH_FIELD_CHOICE, .label = "Along " name, .choices = CH_DIRECTION_CHOICES,              \
    .when = "integration", .is = CH_BIT(CH_INTEGRATE_BY_DIRECTION), .help = (sentence)
#define CH_INTEGRATION_FIELDS(Struct)                                                              \
    {CH_INTEGRATION_FIELD(Struct)},                                                                \
        {CH_DIRECTION_FIELD(Struct, 0, "r",                                                        \
                            "From node 1 to node 2. A triangle follows the lower of r and s.")},   \
    {                                                                                              \
        CH_DIRECTION_FIELD(Struct, 1, "s", "From node 2 to node 3.")                               \
    }
#define CH_THIRD_DIRECTION_FIELD(Struct)                                                           \
    CH_DIRECTION_FIELD(Struct, 2, "t", "From the first face to the one opposite.")

/* Of a solid that is curved, but linear in its third direction. */
enum {
    CH_THICKNESS_MODES = 6
};

/* What that comes to on one shape. */
typedef struct {
    int modes; /* incompatible ones */
    gboolean lowers;
    int simplex_dimension;
    int degrees[6][3]; /* the highest that each strain keeps along each direction; −1 for all */
} ChSmoothing;

ChSmoothing ch_smoothing_of(const ChIntegration *integration, ChShape shape);

/* `strains` has six rows of `size` for each point of the rule. */
void ch_smoothing_apply(const ChSmoothing *smoothing, const ChRule *rule, const double *measures,
                        double *strains, int size);
