/* The equations of a damped, spinning structure, ready to give its complex modes at any speed. */
#pragma once

#include "algebra/reduced.h"
#include "analysis/problem.h"

/* The struct of every analysis with complex modes begins like this. */
typedef struct {
    int modes;
    double alpha, beta, loss_factor;
    char *preload;
    gboolean inertia_check; /* at any size */
    gboolean count_large;   /* for kinds without that, which count small models anyway */
} ChDynamicsSettings;

#define CH_COUNT_LARGE_FIELD                                                                       \
    {                                                                                              \
        CH_FIELD(ChDynamicsSettings, count_large, BOOLEAN, "Check large models"),                  \
            .advanced = TRUE,                                                                      \
            .help = "Checks for missed modes above 20 000 equations too, which can take longer "   \
                    "than the sweep."                                                              \
    }

#define CH_RAYLEIGH_FIELDS                                                                         \
    {CH_FIELD(ChDynamicsSettings, alpha, NUMBER, "Damping α"), .dimension = CH_DIMENSION_RATE,     \
     .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE,                                             \
     .help = "Rayleigh damping is α M + β K. It does not turn with a shaft."},                     \
        {CH_FIELD(ChDynamicsSettings, beta, NUMBER, "Damping β"), .dimension = CH_DIMENSION_TIME,  \
         .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE,                                         \
         .help = "K includes the springs of supports and bearings."},                              \
    {                                                                                              \
        CH_FIELD(ChDynamicsSettings, loss_factor, NUMBER, "Loss factor"),                          \
            .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE,                                      \
            .help = "Structural damping: K becomes K (1 + i times this). It does not turn with a " \
                    "shaft."                                                                       \
    }

/* The basis is grown until no residual is larger. */
#define CH_DYNAMICS_TOLERANCE 2e-3

/* A damping ratio below this is instability, and not rounding error. */
#define CH_UNSTABLE (-1e-7)

#define CH_RPM (G_PI / 30)

typedef enum {
    CH_WHIRL_NONE, /* no shaft moves sideways */
    CH_WHIRL_FORWARD,
    CH_WHIRL_BACKWARD,
    CH_WHIRL_MIXED
} ChWhirl;

extern const char *const CH_WHIRL_KEYS[];

typedef struct {
    const ChItem *analysis;
    const ChStructure *structure;
    ChMessages *messages;
    ChProblem *base;
    const ChEquations *equations; /* of that */
    ChQuadratic problem;
    ChReduced *reduced;
    ChVec3 *axes;       /* [node_count] about which forward whirl turns; zero where nothing spins */
    gboolean holds_all; /* by inertia counts */
} ChDynamics;

/* Without a basis, for speeds from `lowest` to `highest`. */
ChDynamics *ch_dynamics_new_bare(const ChItem *analysis, const ChStructure *structure,
                                 double lowest, double highest, const ChRunOptions *options,
                                 ChMessages *messages, GError **error);
gboolean ch_dynamics_find_basis(ChDynamics *dynamics, double lowest, double highest,
                                GError **error);

/* With a basis for the lowest modes from `lowest` to `highest`, in rad/s. */
ChDynamics *ch_dynamics_new(const ChItem *analysis, const ChStructure *structure, double lowest,
                            double highest, const ChRunOptions *options, ChMessages *messages,
                            GError **error);
/* At rest, and with the damping of its materials left out. */
ChDynamics *ch_dynamics_new_undamped(const ChItem *analysis, const ChStructure *structure,
                                     const ChRunOptions *options, ChMessages *messages,
                                     GError **error);
void ch_dynamics_free(ChDynamics *dynamics);

/* An inertia count with gyroscopic terms takes four times the memory of a real one, and eight times
 * the work. */
static inline gboolean ch_dynamics_is_counted(const ChDynamics *dynamics)
{
    const ChDynamicsSettings *settings = dynamics->analysis->data;
    return ch_kind_find_field(dynamics->analysis->kind, "count_large")
               ? settings->count_large || dynamics->equations->count <= 20000
               : settings->inertia_check;
}

/* Adds a matrix that acts on the motion across a bearing. */
void ch_dynamics_add_link(const ChDynamics *dynamics, const ChLink *link, const double *matrix,
                          ChTriplets *whole);

ChResultField *ch_dynamics_dup_motion(const ChDynamics *dynamics, const double complex *q);

/* Its largest component is 1. */
ChResultField *ch_dynamics_dup_shape(const ChDynamics *dynamics, const double complex *q,
                                     ChWhirl *whirl);

/* Says how far the modes can be trusted, in the messages and in the summary. */
void ch_dynamics_give_verdict(const ChDynamics *dynamics, double residual, gboolean divergent,
                              json_t *summary);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChDynamics, ch_dynamics_free)
