#include "analysis/shock.h"

#include "algebra/exponential.h"
#include "algebra/stepping.h"
#include "base/error.h"

#include <math.h>

/* Peaks are read at the record's own samples, and between them if a period would have fewer. */
enum {
    SAMPLES_IN_A_PERIOD = 20,
    MOST_SUBSTEPS = 2000,
    MOST_SAMPLES = 2000000,
    FEWEST_SAMPLES = 200
};

struct ChShock {
    const ChItem *function;
    int count;
    double step;
    double (*ends)[2]; /* the values just inside each step; NULL for a spectrum */
    double peak;
};

ChShock *ch_shock_new(const ChItem *function, GError **error)
{
    ChExtent extent = ch_function_extent(function);
    if (isinf(extent.end)) {
        ch_fail(error, CH_ERROR_MODEL, "“%s” never ends, so it has no spectrum; give it a duration",
                function->name);
        return NULL;
    }
    ChShock *shock = g_new0(ChShock, 1);
    shock->function = function;
    if (ch_function_domain(function) == CH_OF_PERIOD)
        return shock;
    double samples = fmax(ceil((extent.end - extent.start) / extent.resolution - 1e-4), 1);
    shock->count = (int)fmin(samples * ceil(FEWEST_SAMPLES / samples), MOST_SAMPLES);
    shock->step = (extent.end - extent.start) / shock->count;
    shock->ends = g_malloc0_n(shock->count + 1, sizeof *shock->ends);
    for (int i = 0; i < 2 * shock->count; i++) {
        int index = i / 2;
        double *value = &shock->ends[index][i % 2];
        *value = ch_function_value(
            function, extent.start + (index + (i % 2 ? 1 - CH_INSTANT : CH_INSTANT)) * shock->step);
        shock->peak = fmax(shock->peak, fabs(*value));
    }
    return shock;
}

void ch_shock_free(ChShock *shock)
{
    g_free(shock->ends);
    g_free(shock);
}

double ch_shock_acceleration(const ChShock *shock, double period, double damping_ratio)
{
    if (!shock->ends || period == 0)
        return shock->ends ? shock->peak : ch_function_value(shock->function, period);
    double omega = 2 * G_PI / period;
    int substeps = (int)fmin(ceil(SAMPLES_IN_A_PERIOD * shock->step / period),
                             fmin(MOST_SUBSTEPS, ceil((double)MOST_SAMPLES / shock->count)));
    ChOscillator oscillator =
        ch_oscillator_of(omega * omega, 2 * damping_ratio * omega, shock->step / substeps);
    double q = 0;
    double velocity = 0;
    double largest = 0;
    for (int i = 0; i < shock->count; i++) {
        double rise = (shock->ends[i][1] - shock->ends[i][0]) / substeps;
        for (int k = 0; k < substeps; k++) {
            ch_oscillator_advance(&oscillator, &q, &velocity, shock->ends[i][0] + k * rise,
                                  shock->ends[i][0] + (k + 1) * rise);
            largest = MAX(largest, fabs(q));
        }
    }
    /* The peak of a short pulse comes after it. */
    oscillator =
        ch_oscillator_of(omega * omega, 2 * damping_ratio * omega, period / FEWEST_SAMPLES);
    for (int i = 0; i < FEWEST_SAMPLES; i++) {
        ch_oscillator_advance(&oscillator, &q, &velocity, 0, 0);
        largest = MAX(largest, fabs(q));
    }
    return omega * omega * largest;
}
