/* What the analyses of forced motion share: their loads, and a result of weights on a basis. The
 * basis holds the coordinates' shapes, then one for each driver, then three translations. */
#pragma once

#include "analysis/dynamics.h"
#include "model/function.h"

/* The struct of every such analysis begins like this. */
typedef struct {
    ChDynamicsSettings dynamics;
    char *load_case;
    double damping_ratio;
    GArray *mode_damping;
    gboolean static_correction;
    double speed;
    int mass;
    GStrv ignored_supports;
} ChResponseSettings;

#define CH_RESPONSE_CASE_FIELD                                                                     \
    {                                                                                              \
        CH_CASE_FIELD(ChResponseSettings)                                                          \
    }

#define CH_RESPONSE_MODES_FIELD                                                                    \
    {                                                                                              \
        CH_FIELD(ChDynamicsSettings, modes, INTEGER, "Modes"),                                     \
            .initial = "20", .range = CH_RANGE_CLOSED, .low = 1, .high = 5000,                     \
            .help = "How many of the lowest take part."                                            \
    }

#define CH_DAMPING_RATIO_FIELD                                                                     \
    CH_FIELD(ChResponseSettings, damping_ratio, NUMBER, "Damping ratio"),                          \
        .range = CH_RANGE_NOT_NEGATIVE,                                                            \
        .help = "Of every mode: 0.02 is 2 % of critical. All kinds of damping add up."

#define CH_CORRECTION_FIELD                                                                        \
    {                                                                                              \
        CH_FIELD(ChResponseSettings, static_correction, BOOLEAN, "Static correction"),             \
            .initial = "true",                                                                     \
            .help = "Adds what the modes that are left out would do if they followed the load at " \
                    "once."                                                                        \
    }

extern const ChField CH_MODE_DAMPING_COLUMNS[];

#define CH_MODAL_RESPONSE_FIELDS                                                                   \
    {CH_FIELD(ChResponseSettings, mode_damping, ROWS, "Damping by mode"),                          \
     .columns = CH_MODE_DAMPING_COLUMNS, .advanced = TRUE,                                         \
     .help = "For these modes, in place of the damping ratio."},                                   \
    {                                                                                              \
        CH_FIELD(ChDynamicsSettings, inertia_check, BOOLEAN, "Check for missed modes"),            \
            .initial = "true", .advanced = TRUE,                                                   \
            .help = "By an inertia count. Only modes that have passed it are reused."              \
    }

#define CH_SPEED_FIELD                                                                             \
    {                                                                                              \
        CH_FIELD(ChResponseSettings, speed, NUMBER, "Speed"),                                      \
            .dimension = CH_DIMENSION_SPEED, .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE,     \
            .help = "Of a spin whose ratio is 1."                                                  \
    }

#define CH_RESPONSE_FIELDS                                                                         \
    {CH_PRELOAD_FIELD(ChDynamicsSettings), .advanced = TRUE},                                      \
        {CH_MASS_FIELD(ChResponseSettings), .advanced = TRUE},                                     \
    {                                                                                              \
        CH_IGNORED_FIELD(ChResponseSettings), .advanced = TRUE                                     \
    }

/* With no modes to damp, these are not advanced. */
#define CH_DIRECT_DAMPING_FIELDS                                                                   \
    {CH_FIELD(ChDynamicsSettings, alpha, NUMBER, "Damping α"), .dimension = CH_DIMENSION_RATE,     \
     .range = CH_RANGE_NOT_NEGATIVE,                                                               \
     .help = "Rayleigh damping is α M + β K, which gives the ratio α / 2ω + β ω / 2."},            \
    {                                                                                              \
        CH_FIELD(ChDynamicsSettings, beta, NUMBER, "Damping β"),                                   \
            .dimension = CH_DIMENSION_TIME, .range = CH_RANGE_NOT_NEGATIVE,                        \
            .help = "Materials and bearings add their own."                                        \
    }

/* Loads that follow one function in one phase; or one ground acceleration. */
typedef struct {
    const ChItem *load;     /* the first of them */
    const ChItem *function; /* or NULL */
    double phase;           /* in radians */
    ChVec3 ground;          /* zero unless it is that */
    ChLoading *loading;
} ChDriver;

typedef struct {
    const ChResponseSettings *settings;
    ChDynamics *dynamics;
    const ChProblem *problem; /* of that */
    double speed;             /* in rad/s */
    int count;                /* of drivers */
    ChDriver *drivers;
    double *loads; /* [count × equations] */
} ChResponse;

/* What an analysis does with a load, by its function. */
typedef enum {
    CH_LOAD_ACTS,
    CH_LOAD_ACTS_PLAINLY,
    CH_LOAD_IS_LEFT_OUT
} ChLoadUse;

typedef ChLoadUse ChLoadFilter(const ChItem *load, const ChItem *function);

ChResponse *ch_response_new(const ChItem *analysis, const ChStructure *structure,
                            ChLoadFilter *filter, const ChRunOptions *options, ChMessages *messages,
                            GError **error);
void ch_response_free(ChResponse *response);

/* The shapes of a result, as vectors of the equations. The last three may be NULL. */
typedef struct {
    int count;
    const double *vectors;
    const double *eigenvalues; /* if they are real modes */
    const double *corrections; /* a displacement for each driver */
    const double *inertias;    /* and the acceleration that its load gives the modes */
} ChShapes;

/* With its basis, and no steps yet. It takes the drivers' loadings. */
ChResult *ch_response_new_result(ChResponse *response, const ChShapes *shapes,
                                 const char *step_name, const char *step_unit, GError **error);

/* Sets one order of a row from `count` coordinates and the drivers' values at that order, each
 * `stride` apart. The displacement must come first, since the ground's acceleration follows it. */
void ch_response_fill(const ChResponse *response, const ChResult *result, const ChStep *step,
                      int row, int order, const double *coordinates, int count,
                      const double *values, int stride);

/* Adds the largest values over all steps to the tables and the summary. */
void ch_response_add_extremes(const ChResponse *response, ChResult *result);

/* Fails if so many numbers would not fit in memory beside a solve. */
gboolean ch_response_check_size(double numbers, const char *advice, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChResponse, ch_response_free)
