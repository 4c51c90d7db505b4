#include "model/support.h"

static const ChField FIXED_FIELDS[] = {
    {CH_FIELD(ChSupport, set, REFERENCE, "Set"), .target = CH_SETS,
     .help = "The nodes that are held."},
    {CH_FIELD(ChSupport, freedoms, FLAGS, "Held"), .choices = CH_FREEDOM_CHOICES,
     .initial = "[\"ux\", \"uy\", \"uz\", \"rx\", \"ry\", \"rz\"]", .required = TRUE,
     .help = "Translations along, and rotations about, the global axes."},
    {0},
};

static const ChKind FIXED = {CH_SUPPORTS,       "fixed",
                             "Fixed",           "Holds chosen freedoms of a set’s nodes at zero.",
                             sizeof(ChSupport), FIXED_FIELDS};

const ChKind *const CH_SUPPORT_KINDS[] = {&FIXED, NULL};
