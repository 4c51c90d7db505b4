#include "analysis/frequencies.h"

#include "analysis/findings.h"
#include "base/error.h"
#include "base/rows.h"

GArray *ch_frequencies_new(double low, double high, int count, gboolean logarithmic)
{
    GArray *frequencies = g_array_new(FALSE, FALSE, sizeof(double));
    for (int i = 0; i < count; i++) {
        double share = count > 1 ? i / (count - 1.0) : 0;
        double hertz = ch_number_round(
            logarithmic ? low * pow(high / low, share) : low + (high - low) * share, 12);
        g_array_append_val(frequencies, hertz);
    }
    return frequencies;
}

void ch_frequencies_refine(GArray *frequencies, const ChResponse *response,
                           const ChSuperposition *modes)
{
    enum {
        MOST_ROWS = 2000,
        OFFSETS = 40
    };
    double low = g_array_index(frequencies, double, 0);
    double high = g_array_index(frequencies, double, frequencies->len - 1);
    for (int i = 0; modes && i < modes->count; i++) {
        double centre = ch_root_hertz(modes->roots[i]);
        double width = fabs(creal(modes->roots[i])) / (2 * G_PI);
        /* An undamped peak has no top to find. */
        gboolean damped = width > 1e-9 * centre;
        g_array_append_vals(frequencies, &centre, damped);
        for (int k = 0; k < OFFSETS; k++) {
            double offset = (damped ? width / 4 : 0.002 * centre) * pow(1.6, k);
            g_array_append_vals(frequencies, ((double[]){centre - offset, centre + offset}),
                                offset < 0.15 * centre ? 2 : 0);
        }
    }
    for (int i = 0; modes && i < response->count; i++) {
        const GArray *rows = ch_function_extent(response->drivers[i].function).rows;
        for (guint k = 0; rows && rows->len < 2 * MOST_ROWS && k < rows->len; k += 2)
            g_array_append_val(frequencies, g_array_index(rows, double, k));
    }
    g_array_sort(frequencies, ch_numbers_compare);
    guint kept = 0;
    for (guint i = 0; i < frequencies->len; i++) {
        double hertz = g_array_index(frequencies, double, i);
        if (hertz >= low && hertz <= high &&
            (kept == 0 || hertz > g_array_index(frequencies, double, kept - 1) * (1 + 1e-9)))
            g_array_index(frequencies, double, kept++) = hertz;
    }
    g_array_set_size(frequencies, kept);
}

void ch_frequencies_check_reach(const ChSuperposition *modes, double highest)
{
    const ChProblem *problem = modes->response->problem;
    int last = modes->count - 1;
    double top = (modes->eigenvalues ? sqrt(modes->eigenvalues[last])
                  : last >= 0        ? cabs(modes->roots[last])
                                     : 0) /
                 (2 * G_PI);
    if (!modes->has_all && top < 1.5 * highest)
        ch_findings_add(problem->messages, CH_WARNING, problem->analysis,
                        "has modes only up to %s Hz; use enough to reach %s Hz, which is half as "
                        "far again as its range",
                        ch_number_rounded(top, 4).text, ch_number_rounded(1.5 * highest, 4).text);
}

double complex *ch_frequencies_dup_response(const ChSuperposition *modes, double hertz,
                                            const double complex *values, GError **error)
{
    int m = modes->system->size;
    g_autofree double complex *q = g_new0(double complex, m + 1);
    for (int driver = 0; driver < modes->response->count; driver++)
        for (int i = 0; i < m; i++)
            q[i] += values[driver] * modes->loads[driver * m + i];
    if ((hertz > 0 || creal(modes->system->stiffness[0]) > 0) &&
        ch_modal_system_respond(modes->system, 2 * G_PI * hertz, q, 1))
        return g_steal_pointer(&q);
    ch_fail(error, CH_ERROR_SOLVE, "the response at %s Hz has no bound; %s",
            ch_number_rounded(hertz, 6).text,
            hertz > 0 ? "add damping" : "start above 0, or add supports");
    return NULL;
}

void ch_frequencies_fill(const ChResponse *response, const ChResult *result, const ChStep *step,
                         int row, double hertz, const double complex *coordinates, int count,
                         const double complex *values)
{
    g_autofree double complex *scaled = g_new0(double complex, count + response->count + 1);
    double complex factor = 1;
    for (int order = 0; order < CH_ORDERS; order++) {
        for (int i = 0; i < count + response->count; i++)
            scaled[i] = factor * (i < count ? coordinates[i] : values[i - count]);
        for (int part = 0; part < 2; part++)
            ch_response_fill(response, result, step, row + part, order, (double *)scaled + part,
                             count, (double *)(scaled + count) + part, 2);
        factor *= 2 * G_PI * hertz * I;
    }
}
