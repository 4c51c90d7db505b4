/* The modes on which an analysis builds. */
#pragma once

#include "analysis/analysis.h"

#define CH_EARLIER_MODES_FIELD(Struct)                                                             \
    CH_FIELD(Struct, analysis, REFERENCE, "Model’s modes"),                                        \
        .target = CH_ANALYSES, .optional = TRUE, .blank = "Solve for them",                        \
        .help = "An earlier analysis of real or complex modes."

/* The earlier analysis that `user` names, or else a modal one under its name for so many modes. */
ChItem *ch_earlier_modes_dup_analysis(const ChItem *user, const ChModel *model, int count);

/* Fails unless the analysis yields a mode that is not rigid. */
ChResult *ch_earlier_modes_dup(const ChItem *analysis, const ChStructure *structure,
                               const ChRunOptions *options, ChMessages *messages, GError **error);
