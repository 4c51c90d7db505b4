/* The largest that a quantity gets over steps, and where and when. */
#pragma once

#include "base/progress.h"
#include "results/values.h"

/* The value has its sign, unless it was complex. */
typedef struct {
    double value;
    int site, step;
} ChPeak;

/* Over `count` steps from `first` on, all of which must have the quantity. With `hasty` the search
 * ends after the likeliest sites, and may fall a little short on a large model. */
ChPeak ch_peak_find(const ChQuantity *quantity, const ChResult *result, int first, int count,
                    gboolean hasty);

/* The peak at each site over all steps, and the value of the step that has it. */
typedef struct {
    const ChQuantity *quantity;
    ChValues *peaks, *when;
} ChEnvelope;

static inline gboolean ch_result_has_envelopes(const ChResult *result)
{
    return *result->abscissa && result->motion != CH_MOTION_NONE;
}

/* NULL if cancelled. */
ChEnvelope *ch_envelope_new(const ChQuantity *quantity, const ChResult *result,
                            const ChProgress *progress, GError **error);
ChEnvelope *ch_envelope_ref(const ChEnvelope *envelope);
void ch_envelope_unref(ChEnvelope *envelope);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChEnvelope, ch_envelope_unref)
