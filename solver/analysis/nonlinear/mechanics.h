/* A structure whose forces depend on how far it has moved and on what it has been through. Its
 * constraints change as it turns, so they act through multipliers, which follow the equations. */
#pragma once

#include "algebra/tangent.h"
#include "analysis/analysis.h"
#include "analysis/equations.h"
#include "analysis/load.h"

typedef struct {
    ChLoading *loading;     /* at a factor of 1; NULL if the load takes no part */
    ChResultField *imposed; /* or NULL */
    GArray *nodes;
} ChLoadPattern;

typedef struct {
    const ChItem *analysis;
    const ChStructure *structure;
    const ChRunOptions *options;
    ChMessages *messages;
    gboolean large, yields;
    int nodes, loads, pieces; /* those of the structure, and then the springs of its supports */
    double extent, lever;     /* the second makes a rotation comparable with a translation */
    ChEquations *equations;
    GArray *ties;            /* ChTie */
    ChLoadPattern *patterns; /* [loads] */
    gsize *memory_starts;    /* [pieces + 1] */
    ChTangent *tangent;
} ChMechanics;

/* All that changes. Rotations are the sums of the small ones, about global axes. */
typedef struct {
    ChWrench *u, *velocity, *acceleration;
    ChTurn *turns;
    double *factors, *multipliers, *memory;
    gsize size; /* of the one block that begins at `u` */
} ChStance;

/* `used` is not zero for each load that will act. It takes "large_displacements", "plasticity" and
 * "ignored_supports" from the analysis; the first two are on if it has none such. */
ChMechanics *ch_mechanics_new(const ChItem *analysis, const ChStructure *structure,
                              const double *used, const ChRunOptions *options, ChMessages *messages,
                              GError **error);
void ch_mechanics_free(ChMechanics *mechanics);

int ch_mechanics_count_unknowns(const ChMechanics *mechanics);
ChPiece ch_mechanics_piece(const ChMechanics *mechanics, int index);

/* The motion that the prescribed displacements give, each times its factor. */
ChWrench *ch_mechanics_dup_imposed(const ChMechanics *mechanics, const double *factors);

/* The sum of the heatings of a piece; NULL if it has none. */
const ChHeating *ch_mechanics_find_heating(const ChMechanics *mechanics, const double *factors,
                                           int index, ChHeating *room);

/* How a piece has moved since `start`. It flows if the analysis has plasticity. */
void ch_mechanics_describe(const ChMechanics *mechanics, const ChStance *start, const ChStance *now,
                           int index, const ChPiece *piece, ChDeformation *deformation);

/* Its answer, with its material as the heating leaves it. */
gboolean ch_piece_deform(const ChPiece *piece, const ChDeformation *deformation, ChReply *reply);

/* At rest. */
ChStance *ch_stance_new(const ChMechanics *mechanics);
void ch_stance_free(ChStance *stance);
void ch_stance_copy(ChStance *to, const ChStance *from);
void ch_stance_move(const ChMechanics *mechanics, ChStance *stance, double share,
                    const ChWrench *motion);

/* Where the nodes are. */
ChVec3 *ch_stance_dup_points(const ChMechanics *mechanics, const ChStance *stance);

/* The largest translation, or rotation times `lever`, of so many nodes. */
double ch_motion_largest(const ChWrench *motion, int nodes, double lever);
double ch_motion_dot(const ChMechanics *mechanics, const ChWrench *a, const ChWrench *b);

#define CH_NONLINEAR_FIELDS(Struct)                                                                \
    {CH_FIELD(Struct, large_displacements, BOOLEAN, "Large displacements"), .initial = "true",     \
     .help = "Forces balance on the shape that the structure takes. Strains must stay small."},    \
    {                                                                                              \
        CH_FIELD(Struct, plasticity, BOOLEAN, "Plasticity"),                                       \
            .initial = "true", .help = "Materials that have a yield stress yield."                 \
    }

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChMechanics, ch_mechanics_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChStance, ch_stance_free)
