/* A vibration test, as a model holds it: points, modes and frequency responses. */
#pragma once

#include "results/result.h"

typedef enum {
    CH_ALIGN_AUTOMATIC,
    CH_ALIGN_PLACED,
    CH_ALIGN_PAIRS
} ChAlign;

/* The widths of the rows. */
enum {
    CH_TEST_POINT = 4,
    CH_TEST_MODE = 2,
    CH_TEST_SHAPE = 8,
    CH_TEST_RESPONSE = 9,
    CH_TEST_VALUE = 4
};

enum {
    CH_MOST_TEST_POINTS = 1000,
    CH_MOST_TEST_MODES = 500
};

/* The list in the summary of a file's functions that has its frequency responses: objects with
 * "nodes" and "directions", each of the response and then the force; "order", the derivatives of
 * the displacement; "in_g"; and "rows" of a frequency, a real and an imaginary part. */
#define CH_MEASURED_RESPONSES "responses"

typedef struct {
    int align;
    ChVec3 origin, rotation;
    double scale;
    GArray *pairs, *points, *modes, *shapes, *responses, *response_values;
    int response_units;
} ChTest;

extern const ChKind *const CH_TEST_KINDS[];

/* The fields for the first modes of `results`, which may be NULL, in these units. Of computed modes
 * it takes some nodes that are spread over the mesh. */
json_t *ch_test_dup_values(const ChResults *results, ChUnits units, GError **error);

/* Whether its steps are modes of vibration. */
gboolean ch_result_has_modes(const ChResult *result);
