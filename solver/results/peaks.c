#include "results/peaks.h"

#include <cblas.h>
#include <math.h>

enum {
    SITES = 32,
    STEPS = 128,
    HASTY_SAMPLES = 2000000
};

static double size_of(double complex value)
{
    return cimag(value) == 0 ? creal(value) : cabs(value);
}

static void consider(ChPeak *peak, double complex value, int site, int step)
{
    double size = size_of(value);
    if (fabs(size) > fabs(peak->value) || (peak->site < 0 && !isnan(size)))
        *peak = (ChPeak){size, site, step};
}

/* Keeps a peak for each site. */
static void scan(const ChSource *source, const ChResult *result, const int *steps, int step_count,
                 const int *sites, int site_count, ChPeak *peaks)
{
    for (int first = 0; first < step_count; first += STEPS) {
        double complex values[STEPS * SITES];
        int count = MIN(STEPS, step_count - first);
        ch_source_sample(source, result, steps + first, count, sites, site_count, values);
        for (int s = 0; s < count; s++)
            for (int i = 0; i < site_count; i++)
                consider(&peaks[i], values[s * site_count + i], sites[i], steps[first + s]);
    }
}

/* No value exceeds the sum over the shapes of its size in each, times the size of that one's
 * weight. That rules out most sites and steps before they are worked out. */
typedef struct {
    const ChSource *source;
    const ChResult *result;
    int first, count, shapes;
    double *weights; /* [count × shapes] */
    double *bounds;  /* for each site, over all steps */
} Search;

static double size_in_shape(const ChSource *source, const ChResultField *field, int offset)
{
    const double *v = field->real + (gsize)offset * field->components + source->first;
    const ChReducer *reducer = source->reducer;
    if (!reducer)
        return fabs(*v);
    double bound = 0;
    ChSource fitted = ch_source_fit(source, field->components);
    for (int first = 0; first < ch_source_width(&fitted); first += reducer->count)
        bound = fmax(bound, reducer->bound(v + first));
    return bound;
}

static void find_bounds(Search *search, int sites)
{
    int order = ch_source_order(search->source);
    for (gsize s = 0; s < (gsize)search->count; s++) {
        const ChStep *step = ch_result_step(search->result, search->first + (int)s);
        for (int row = 0; row < step->rows * step->groups; row++)
            for (int shape = 0; shape < search->shapes; shape++)
                search->weights[s * search->shapes + shape] +=
                    fabs(ch_step_weights(search->result, step, row, order)[shape]);
    }
    for (int shape = 0; shape < search->shapes; shape++) {
        const ChResultField *field = ch_source_get_shape(search->source, search->result, shape);
        const double *column = search->weights + shape;
        double most = column[cblas_idamax(search->count, column, search->shapes) * search->shapes];
        for (int i = 0; i < sites; i++)
            search->bounds[i] += most * size_in_shape(search->source, field, i);
    }
}

static int larger_first(gconstpointer a, gconstpointer b, gpointer data)
{
    const double *bounds = data;
    return (bounds[*(const int *)a] < bounds[*(const int *)b]) -
           (bounds[*(const int *)a] > bounds[*(const int *)b]);
}

/* Those at which any of these sites could pass `best`. */
static int list_steps(const Search *search, const int *sites, int site_count, double best,
                      int *steps)
{
    g_autofree double *sizes = g_new0(double, search->shapes + 1);
    g_autofree double *bounds = g_new0(double, search->count + 1);
    for (int shape = 0; shape < search->shapes; shape++) {
        const ChResultField *field = ch_source_get_shape(search->source, search->result, shape);
        for (int i = 0; i < site_count; i++)
            sizes[shape] =
                fmax(sizes[shape], size_in_shape(search->source, field, sites[i] - field->first));
    }
    cblas_dgemv(CblasColMajor, CblasTrans, search->shapes, search->count, 1, search->weights,
                search->shapes, sizes, 1, 0, bounds, 1);
    int count = 0;
    for (int s = 0; s < search->count; s++)
        if (bounds[s] > best)
            steps[count++] = search->first + s;
    return count;
}

static void search_basis(Search *search, const ChResultField *layout, gboolean hasty, ChPeak *peak)
{
    g_autofree double *weights = search->weights =
        g_new0(double, (gsize)search->count * search->shapes + 1);
    g_autofree double *bounds = search->bounds = g_new0(double, layout->count + 1);
    g_autofree int *order = g_new0(int, layout->count + 1);
    g_autofree int *steps = g_new0(int, search->count + 1);
    find_bounds(search, layout->count);
    for (int i = 0; i < layout->count; i++)
        order[i] = i;
    g_qsort_with_data(order, layout->count, sizeof(int), larger_first, bounds);
    gint64 samples = 0;
    for (int offset = 0; offset < layout->count && !(hasty && samples > HASTY_SAMPLES);
         offset += SITES) {
        double best = peak->site < 0 ? -1 : fabs(peak->value);
        if (!(bounds[order[offset]] > best))
            break;
        int count = MIN(SITES, layout->count - offset);
        int sites[SITES] = {0};
        ChPeak peaks[SITES];
        for (int i = 0; i < count; i++) {
            sites[i] = layout->first + order[offset + i];
            peaks[i] = (ChPeak){0, -1};
        }
        int step_count = list_steps(search, sites, count, best, steps);
        scan(search->source, search->result, steps, step_count, sites, count, peaks);
        for (int i = 0; i < count && step_count > 0; i++)
            consider(peak, peaks[i].value, sites[i], peaks[i].step);
        samples += (gint64)count * step_count + search->count;
    }
}

ChPeak ch_peak_find(const ChQuantity *quantity, const ChResult *result, int first, int count,
                    gboolean hasty)
{
    ChPeak peak = {0, -1, first};
    for (int step = first; result->basis->len == 0 && step < first + count; step++) {
        g_autoptr(ChValues) values = ch_quantity_is_in(quantity, result, step)
                                         ? ch_values_of_step(quantity, result, step)
                                         : NULL;
        for (int site = 0; values && site < values->count; site++)
            consider(&peak, values->at[site], site, step);
    }
    for (int i = 0; result->basis->len > 0 && i < CH_MOST_SOURCES; i++) {
        const ChResultField *layout = ch_source_get_layout(&quantity->sources[i], result, first);
        if (layout)
            search_basis(
                &(Search){&quantity->sources[i], result, first, count, (int)result->basis->len},
                layout, hasty, &peak);
    }
    return peak;
}

static void envelop_block(const ChSource *source, const ChResult *result, const int *steps,
                          int first, int count, ChEnvelope *envelope)
{
    int sites[SITES] = {0};
    ChPeak peaks[SITES];
    for (int i = 0; i < count; i++) {
        sites[i] = first + i;
        peaks[i] = (ChPeak){0, -1};
    }
    scan(source, result, steps, (int)result->steps->len, sites, count, peaks);
    for (int i = 0; i < count; i++) {
        envelope->peaks->at[first + i] = peaks[i].value;
        envelope->when->at[first + i] =
            peaks[i].value != 0 ? ch_result_step(result, peaks[i].step)->value : NAN;
    }
}

ChEnvelope *ch_envelope_new(const ChQuantity *quantity, const ChResult *result,
                            const ChProgress *progress, GError **error)
{
    enum {
        BETWEEN_REPORTS = 32 * SITES
    };
    g_autoptr(ChEnvelope) envelope = g_atomic_rc_box_new(ChEnvelope);
    *envelope = (ChEnvelope){quantity, ch_values_new(quantity, result, 0),
                             ch_values_new(quantity, result, 0)};
    g_autofree int *steps = g_new(int, result->steps->len);
    for (guint step = 0; step < result->steps->len; step++)
        steps[step] = (int)step;
    for (const ChSource *source = quantity->sources; source < quantity->sources + CH_MOST_SOURCES;
         source++) {
        const ChResultField *layout = ch_source_get_layout(source, result, 0);
        for (int start = 0; layout && start < layout->count; start += BETWEEN_REPORTS) {
            int end = MIN(start + BETWEEN_REPORTS, layout->count);
            if (!ch_progress_report(progress, "Finding the envelope",
                                    (layout->first + start) / (double)envelope->peaks->count,
                                    error))
                return NULL;
#pragma omp parallel for schedule(dynamic)
            for (int offset = start; offset < end; offset += SITES)
                envelop_block(source, result, steps, layout->first + offset,
                              MIN(SITES, end - offset), envelope);
        }
    }
    return g_steal_pointer(&envelope);
}

ChEnvelope *ch_envelope_ref(const ChEnvelope *envelope)
{
    return g_atomic_rc_box_acquire((ChEnvelope *)envelope);
}

static void clear(gpointer data)
{
    ch_values_unref(((ChEnvelope *)data)->peaks);
    ch_values_unref(((ChEnvelope *)data)->when);
}

void ch_envelope_unref(ChEnvelope *envelope)
{
    g_atomic_rc_box_release_full(envelope, clear);
}
