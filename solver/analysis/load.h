/* The kinds of load, and what any sum of them puts on the nodes and elements. */
#pragma once

#include "analysis/structure.h"
#include "model/support.h"

/* A force and a moment in global axes. */
typedef union {
    struct {
        ChVec3 force, moment;
    };
    double at[6];
} ChWrench;

/* The struct of every load with a function begins like this. */
typedef struct {
    char *set, *function;
    double phase;
} ChLoad;

#define CH_LOAD_SET_FIELD(sentence)                                                                \
    {                                                                                              \
        CH_FIELD(ChLoad, set, REFERENCE, "Set"), .target = CH_SETS, .help = (sentence)             \
    }
#define CH_LOAD_OPTIONAL_SET_FIELD                                                                 \
    {                                                                                              \
        CH_FIELD(ChLoad, set, REFERENCE, "Set"), .target = CH_SETS, .optional = TRUE,              \
                                                 .blank = "Whole model",                           \
                                                 .help = "Blank for the whole model."              \
    }
#define CH_LOAD_FIELDS                                                                             \
    {CH_FIELD(ChLoad, function, REFERENCE, "Function"), .target = CH_FUNCTIONS, .optional = TRUE,  \
     .help = "What multiplies it in a dynamic analysis. A static one takes the whole load."},      \
    {                                                                                              \
        CH_FIELD(ChLoad, phase, NUMBER, "Phase"),                                                  \
            .dimension = CH_DIMENSION_ANGLE, .advanced = TRUE,                                     \
            .help = "How far it leads, in a harmonic response."                                    \
    }

typedef struct {
    ChLoad common;
    ChVec3 acceleration;
} ChAcceleration;

typedef struct {
    ChLoad common;
    ChVec3 velocity, angular_velocity, centre, displacement;
    GArray *by_node; /* rows of an id, six displacements and six velocities */
} ChInitial;

/* A sum of loads, without its prescribed displacements. */
typedef struct {
    const ChStructure *structure;
    ChLumping lumping;   /* the mass that gravity acts on */
    ChWrench *nodal;     /* [node_count] all but the heatings */
    GHashTable *members; /* from the index of a beam to its ChMemberLoad */
    ChHeating *heatings; /* [element_count], or NULL */
} ChLoading;

/* One load on its way into a sum. */
typedef struct {
    const ChItem *load;
    const GArray *nodes; /* of its set, or all */
    double factor;
    ChLoading *loading;
} ChApplication;

typedef struct ChHeatApplication ChHeatApplication;

/* Takes a matrix over these nodes, in global axes, and may spoil it. */
typedef void ChMatrixSink(gpointer data, const int *nodes, int count, int freedoms, double *matrix);

typedef struct {
    ChKind kind;
    gboolean (*add)(const ChApplication *to,
                    GError **error); /* NULL, like the others, for nothing */
    /* The stiffness that comes of its changing as the structure moves. If that has the field
     * "follows", it need not be symmetric, and large displacements add the load anew where the
     * structure is. */
    void (*stiffen)(const ChApplication *to, ChMatrixSink *sink, gpointer data);
    /* Which freedoms it holds at a point, and at what six values. */
    ChRestraint (*prescribe)(gconstpointer data, ChVec3 point, double *values);
    /* What it does in an analysis of heat, which is all that such a load does. */
    gboolean (*heat)(const ChHeatApplication *to, GError **error);
} ChLoadKind;

extern const ChKind *const CH_LOAD_KINDS[];
extern const ChLoadKind CH_GROUND, CH_INITIAL;

static inline const ChLoadKind *ch_load_kind(const ChItem *load)
{
    return (const ChLoadKind *)load->kind;
}

/* NULL, with an error, if it needs a set and has none or an empty one. */
GArray *ch_load_dup_nodes(const ChItem *load, const ChModel *model, GError **error);

ChLoading *ch_loading_new(const ChStructure *structure, ChLumping lumping);
void ch_loading_free(ChLoading *loading);
gboolean ch_loading_add(ChLoading *loading, const ChItem *load, double factor, GError **error);

/* For the kinds. The second returns the load along the piece if it is a beam, and else NULL. */
void ch_loading_add_to_nodes(ChLoading *loading, const int *nodes, int count, int freedoms,
                             const double *f);
ChMemberLoad *ch_loading_add_to_piece(ChLoading *loading, int index, const double *f);

/* Of a piece; NULL if it has none. `loading` may be NULL. */
const ChHeating *ch_loading_get_heating(const ChLoading *loading, int index);

/* One for each node. */
ChWrench *ch_load_dup_nodal(const ChItem *load, const ChStructure *structure, GError **error);

/* About the origin, with what is only rounding error made zero. */
ChWrench ch_load_resultant(const ChWrench *nodal, const ChMesh *mesh);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChLoading, ch_loading_free)
