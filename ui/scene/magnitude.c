#include "scene/magnitude.h"

#include <math.h>

ChMagnitude ch_magnitude_of(double largest, const char *unit)
{
    static const char *const PREFIXES[] = {"n", "µ", "m", "", "k", "M", "G"};
    static const char *const TAKERS[] = {"m",   "m/s",   "m/s²", "rad", "Pa", "N", "N·m",
                                         "N/m", "N·m/m", "J",    "s",   "Hz", NULL};
    static const char *const DIGITS[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    gboolean takes_prefix = g_strv_contains(TAKERS, unit);
    gboolean plain =
        !(largest > 0) || isinf(largest) ||
        (largest >= (takes_prefix ? 0.1 : 0.01) && largest < (takes_prefix ? 1e4 : 1e5));
    int thousands = plain ? 0 : (int)floor(log10(largest) / 3 + 1e-7);
    /* Nobody wants a length in kilometres. */
    ChMagnitude magnitude = {pow(1000, thousands),
                             .prefixed = plain || (takes_prefix && ABS(thousands) <= 3 &&
                                                   (thousands < 0 || *unit != 'm'))};
    g_autoptr(GString) text = g_string_new(magnitude.prefixed ? PREFIXES[thousands + 3]
                                           : thousands < 0    ? "× 10⁻"
                                                              : "× 10");
    g_autofree char *exponent = g_strdup_printf("%d", 3 * ABS(thousands));
    for (const char *digit = exponent; !magnitude.prefixed && *digit; digit++)
        g_string_append(text, DIGITS[*digit - '0']);
    g_snprintf(magnitude.unit, sizeof magnitude.unit, "%s%s%s", text->str,
               !magnitude.prefixed && *unit ? " " : "", unit);
    return magnitude;
}
