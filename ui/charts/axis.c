#include "charts/axis.h"

#include <math.h>

/* 1, 2 or 5 times a power of ten. */
static double round_step(double rough)
{
    double decade = pow(10, floor(log10(rough)));
    double lead = rough / decade;
    return decade * (lead < 1.5 ? 1 : lead < 3.2 ? 2 : lead < 7.1 ? 5 : 10);
}

ChAxis ch_axis_around(double low, double high, gboolean logarithmic)
{
    if (logarithmic && high > 0 && low <= high)
        return (ChAxis){pow(10, floor(log10(fmax(low, 1e-6 * high)))),
                        pow(10, ceil(log10(high) + (high > low ? -1e-9 : 1))), TRUE};
    if (low > 0 && (low < 0.5 * high || high - low < 1e-9 * high))
        low = 0;
    if (!(high > low))
        return (ChAxis){isfinite(low) ? low : 0, isfinite(low) ? low + 1 : 1};
    double step = round_step((high - low) / 10);
    return (ChAxis){floor(low / step + 1e-9) * step, ceil(high / step - 1e-9) * step};
}

double ch_axis_share(ChAxis axis, double value)
{
    double share = axis.logarithmic
                       ? log(fmax(value, G_MINDOUBLE) / axis.low) / log(axis.high / axis.low)
                       : (value - axis.low) / (axis.high - axis.low);
    /* Cairo's coordinates overflow. */
    return CLAMP(share, -1e3, 1e3);
}

double ch_axis_value(ChAxis axis, double share)
{
    return axis.logarithmic ? axis.low * pow(axis.high / axis.low, share)
                            : axis.low + share * (axis.high - axis.low);
}

GArray *ch_axis_dup_ticks(ChAxis axis, double wanted)
{
    GArray *ticks = g_array_new(FALSE, FALSE, sizeof(double));
    gboolean by_decades = axis.logarithmic && axis.high > 30 * axis.low;
    double low = by_decades ? log10(axis.low) : axis.low;
    double high = by_decades ? log10(axis.high) : axis.high;
    double step = round_step((high - low) / fmax(wanted, 2));
    step = by_decades ? ceil(step) : step;
    for (int i = 0; i < 100 && ceil(low / step - 1e-9) + i <= high / step + 1e-9; i++) {
        double value = (ceil(low / step - 1e-9) + i) * step;
        value = by_decades ? pow(10, value) : value + 0.0;
        g_array_append_val(ticks, value);
    }
    return ticks;
}
