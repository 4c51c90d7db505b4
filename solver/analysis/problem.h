/* The equations and matrices with which an analysis begins. */
#pragma once

#include "analysis/analysis.h"
#include "analysis/assembly.h"
#include "analysis/condition.h"

/* An analysis has whichever of these fields it needs, and they are found by key. */
extern const ChChoice CH_MASS_CHOICES[];

#define CH_MASS_FIELD(Struct)                                                                      \
    CH_FIELD(Struct, mass, CHOICE, "Mass matrix"),                                                 \
        .choices = CH_MASS_CHOICES,                                                                \
        .help = "Lumped mass couples no two nodes. It scales the diagonal, or sums the rows of "   \
                "elements where all those sums are positive."
#define CH_CASE_FIELD(Struct)                                                                      \
    .key = "case", .offset = offsetof(Struct, load_case), .type = CH_FIELD_REFERENCE,              \
    .label = "Load case", .target = CH_CASES, .optional = TRUE, .blank = "All loads",              \
    .help = "Blank for all loads together."
#define CH_PRELOAD_FIELD(Struct)                                                                   \
    CH_FIELD(Struct, preload, REFERENCE, "Preload"),                                               \
        .target = CH_CASES, .optional = TRUE,                                                      \
        .help = "A steady load case whose stress stiffens or softens the structure. The results "  \
                "do not include its own."
#define CH_IGNORED_FIELD(Struct)                                                                   \
    CH_FIELD(Struct, ignored_supports, REFERENCES, "Ignore supports"),                             \
        .target = CH_SUPPORTS, .help = "Supports that do not act in this analysis."

typedef struct {
    const ChItem *analysis;
    ChStructure *structure; /* at the temperatures of its preload, or of its static case */
    const ChRunOptions *options;
    ChMessages *messages;
    ChLumping lumping;
    gboolean dynamic; /* the corrections of dynamic elements count */
    ChEquations *equations;
    ChMatrices *matrices; /* with the stiffening of any preload */
} ChProblem;

ChProblem *ch_problem_new(const ChItem *analysis, const ChStructure *structure,
                          const ChRunOptions *options, ChMessages *messages, GError **error);
void ch_problem_free(ChProblem *problem);

/* Fails if a section's material is for heat alone. */
gboolean ch_problem_check_materials(const ChStructure *structure, GError **error);

/* Of the model's loads, each times its factor. */
ChLoading *ch_problem_dup_loading(const ChProblem *problem, const double *factors, GError **error);

/* Fills the load on the equations of a condition whose displacement is what is prescribed, or NULL.
 */
void ch_problem_find_load(const ChProblem *problem, const ChCondition *condition, double *load);

/* An equation that is loaded, though nothing stiffens it, nor unless `statically` weighs it; or −1.
 */
int ch_problem_find_unresisted(const ChProblem *problem, const double *load, gboolean statically);

/* Replaces `error` by a fault of the analysis: "node 7 can move in ux", and then the cause. */
gboolean ch_problem_fail_at(const ChProblem *problem, int equation, GError **error,
                            const char *cause);

#define CH_NO_STIFFNESS_OR_MASS                                                                    \
    "against neither stiffness nor mass; hold it, or give its material a density"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChProblem, ch_problem_free)
