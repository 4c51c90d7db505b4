#include "results/values.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum {
    BLOCK = 128,
    WIDEST = 12 /* of one run of components */
};

int ch_source_order(const ChSource *source)
{
    return g_str_equal(source->field, CH_VELOCITY)       ? 1
           : g_str_equal(source->field, CH_ACCELERATION) ? 2
                                                         : 0;
}

const ChResultField *ch_source_get_shape(const ChSource *source, const ChResult *result, int shape)
{
    return ch_step_get_field(result->basis->pdata[shape],
                             ch_source_order(source) ? CH_DISPLACEMENT : source->field);
}

const ChResultField *ch_source_get_layout(const ChSource *source, const ChResult *result, int step)
{
    const ChStep *entry = ch_result_step(result, step);
    if (!source->field ||
        (source->reducer && source->reducer->needs_signs && result->motion == CH_MOTION_NONE))
        return NULL;
    const ChResultField *field = entry->weights ? ch_source_get_shape(source, result, 0)
                                                : ch_step_get_field(entry, source->field);
    return field && field->components >= source->first + ch_source_width(source) ? field : NULL;
}

const ChResultField *ch_quantity_get_layout(const ChQuantity *quantity, const ChResult *result,
                                            int step)
{
    const ChResultField *field = NULL;
    for (int i = 0; i < CH_MOST_SOURCES && !field; i++)
        field = ch_source_get_layout(&quantity->sources[i], result, step);
    return field;
}

/* For every row of every step, `width` components at each site. */
static double *dup_rows(const ChSource *source, int width, const ChResult *result, const int *steps,
                        int step_count, const int *sites, int site_count)
{
    gsize shapes = result->basis->len;
    gsize length = (gsize)site_count * width;
    int order = ch_source_order(source);
    gsize rows = 0;
    for (int s = 0; s < step_count; s++)
        rows += (gsize)ch_result_step(result, steps[s])->rows *
                ch_result_step(result, steps[s])->groups;
    g_autofree double *weights = g_new(double, rows *shapes + 1);
    double *next = weights;
    for (int s = 0; s < step_count; s++) {
        const ChStep *step = ch_result_step(result, steps[s]);
        for (int row = 0; row < step->rows * step->groups; row++, next += shapes)
            memcpy(next, ch_step_weights(result, step, row, order), shapes * sizeof(double));
    }
    g_autofree double *packed = g_new(double, shapes *length + 1);
    for (gsize shape = 0; shape < shapes; shape++) {
        const ChResultField *field = ch_source_get_shape(source, result, (int)shape);
        for (gsize i = 0; i < (gsize)site_count; i++) {
            const double *own =
                field->real + (gsize)(sites[i] - field->first) * field->components + source->first;
            for (int c = 0; c < width; c++)
                packed[shape * length + i * width + c] = own[c];
        }
    }
    double *products = g_new0(double, rows *length + 1);
    if (rows == 1)
        cblas_dgemv(CblasColMajor, CblasNoTrans, (int)length, (int)shapes, 1, packed, (int)length,
                    weights, 1, 0, products, 1);
    else
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, (int)length, (int)rows, (int)shapes,
                    1, packed, (int)length, weights, (int)shapes, 0, products, (int)length);
    return products;
}

typedef struct {
    double sum, squares, largest;
} Tally;

static void count_in(Tally *tally, double value)
{
    *tally = (Tally){tally->sum + fabs(value), tally->squares + value * value,
                     MAX(tally->largest, fabs(value))};
}

static double total(Tally tally, ChMix mix)
{
    return mix == CH_MIX_SRSS     ? sqrt(tally.squares)
           : mix == CH_MIX_THIRTY ? 0.7 * tally.largest + 0.3 * tally.sum
                                  : tally.sum;
}

/* The size of one component, or with a reducer of its quadratic form, over rows `stride` apart. */
static double combine(const ChStep *step, const ChReducer *reducer, const double *rows,
                      gsize stride)
{
    Tally all = {0};
    for (int group = 0; group < step->groups; group++) {
        Tally own = {0};
        for (int row = 0; row < step->rows; row++, rows += stride)
            count_in(&own, reducer ? reducer->value(rows) : *rows);
        count_in(&all, total(own, step->within));
    }
    return total(all, step->across);
}

static double complex reduce(const ChSource *source, const ChStep *step, const double *rows,
                             gsize stride)
{
    if (step->within <= CH_MIX_COMPLEX)
        return ch_source_evaluate(source, rows,
                                  step->within == CH_MIX_COMPLEX ? rows + stride : NULL);
    const ChReducer *reducer = source->reducer;
    ChSource one = {source->field, source->first, reducer};
    double largest = -INFINITY;
    for (int first = 0; first < ch_source_width(source); first += ch_source_width(&one)) {
        double sizes[WIDEST] = {0};
        for (int c = 0; c < ch_source_width(&one) && !(reducer && reducer->quadratic); c++)
            sizes[c] = combine(step, NULL, rows + first + c, stride);
        largest = fmax(largest, reducer && reducer->quadratic
                                    ? combine(step, reducer, rows + first, stride)
                                    : creal(ch_source_evaluate(&one, sizes, NULL)));
    }
    return largest;
}

static void sample_stored(const ChSource *source, const ChResultField *field, const int *sites,
                          int site_count, double complex *out)
{
    for (int i = 0; i < site_count; i++) {
        gboolean covered =
            field && sites[i] >= field->first && sites[i] < field->first + field->count;
        gsize at =
            covered ? (gsize)(sites[i] - field->first) * field->components + source->first : 0;
        out[i] = covered ? ch_source_evaluate(source, field->real + at,
                                              field->imaginary ? field->imaginary + at : NULL)
                         : NAN;
    }
}

void ch_source_sample(const ChSource *source, const ChResult *result, const int *steps,
                      int step_count, const int *sites, int site_count, double complex *out)
{
    const ChResultField *layout =
        step_count > 0 ? ch_source_get_layout(source, result, *steps) : NULL;
    const ChSource fitted = ch_source_fit(source, layout ? layout->components : 0);
    source = &fitted;
    gsize width = (gsize)ch_source_width(source);
    g_autofree double *products = result->basis->len ? dup_rows(source, (int)width, result, steps,
                                                                step_count, sites, site_count)
                                                     : NULL;
    const double *rows = products;
    for (int s = 0; s < step_count; s++, out += site_count) {
        const ChStep *step = ch_result_step(result, steps[s]);
        if (!products) {
            sample_stored(source, ch_source_get_layout(source, result, steps[s]), sites, site_count,
                          out);
            continue;
        }
        for (int i = 0; i < site_count; i++)
            out[i] = reduce(source, step, rows + i * width, site_count * width);
        rows += site_count * width * step->rows * step->groups;
    }
}

/* Lists the sites of the block that begins `offset` into a field, and returns how many. */
static int list_block(const ChResultField *field, int offset, int *sites)
{
    int count = MIN(BLOCK, field->count - offset);
    for (int i = 0; i < count; i++)
        sites[i] = field->first + offset + i;
    return count;
}

ChResultField *ch_result_dup_field(const ChResult *result, int step, const char *name)
{
    const ChSource source = {name};
    const ChStep *entry = ch_result_step(result, step);
    const ChResultField *layout = ch_source_get_layout(&source, result, step);
    if (!layout || !entry->weights)
        return layout ? ch_result_field_ref(layout) : NULL;
    ChResultField *field = ch_result_field_new(name, layout->count, layout->components,
                                               entry->within == CH_MIX_COMPLEX);
    field->location = layout->location;
    field->first = layout->first;
#pragma omp parallel for schedule(dynamic, 8) if (layout->count > 5000)
    for (int offset = 0; offset < layout->count; offset += BLOCK) {
        int sites[BLOCK];
        int count = list_block(layout, offset, sites);
        gsize length = (gsize)count * layout->components;
        gsize at = (gsize)offset * layout->components;
        g_autofree double *rows =
            dup_rows(&source, layout->components, result, &step, 1, sites, count);
        for (gsize i = 0; i < length; i++)
            field->real[at + i] =
                entry->within <= CH_MIX_COMPLEX ? rows[i] : combine(entry, NULL, rows + i, length);
        if (field->imaginary)
            memcpy(field->imaginary + at, rows + length, length * sizeof(double));
    }
    return field;
}

ChValues *ch_values_new(const ChQuantity *quantity, const ChResult *result, int step)
{
    const ChResultField *layout = ch_quantity_get_layout(quantity, result, step);
    ChValues *values = g_atomic_rc_box_new(ChValues);
    *values = (ChValues){layout->location, layout->location == CH_AT_POINTS
                                               ? (int)result->sites.nodes->len
                                               : layout->count};
    values->at = g_new(double complex, values->count + 1);
    for (int i = 0; i < values->count; i++)
        values->at[i] = NAN;
    return values;
}

ChValues *ch_values_of_step(const ChQuantity *quantity, const ChResult *result, int step)
{
    ChValues *values = ch_values_new(quantity, result, step);
    for (const ChSource *source = quantity->sources; source < quantity->sources + CH_MOST_SOURCES;
         source++) {
        const ChResultField *layout = ch_source_get_layout(source, result, step);
        int count = layout ? layout->count : 0;
#pragma omp parallel for schedule(dynamic, 8) if (count > 5000)
        for (int offset = 0; offset < count; offset += BLOCK) {
            int sites[BLOCK];
            ch_source_sample(source, result, &step, 1, sites, list_block(layout, offset, sites),
                             values->at + layout->first + offset);
        }
    }
    return values;
}

ChValues *ch_values_ref(const ChValues *values)
{
    return g_atomic_rc_box_acquire((ChValues *)values);
}

static void clear(gpointer data)
{
    g_free(((ChValues *)data)->at);
}

void ch_values_unref(ChValues *values)
{
    g_atomic_rc_box_release_full(values, clear);
}

double complex *ch_values_dup_history(const ChQuantity *quantity, const ChResult *result, int site)
{
    int count = (int)result->steps->len;
    for (int i = 0; i < CH_MOST_SOURCES && count > 0; i++) {
        const ChResultField *layout = ch_source_get_layout(&quantity->sources[i], result, 0);
        if (!layout || site < layout->first || site >= layout->first + layout->count)
            continue;
        g_autofree int *steps = g_new(int, count);
        double complex *history = g_new(double complex, count);
        for (int step = 0; step < count; step++)
            steps[step] = step;
        ch_source_sample(&quantity->sources[i], result, steps, count, &site, 1, history);
        return history;
    }
    return NULL;
}

const ChQuantity *ch_result_choose_quantity(const ChResult *result, int step)
{
    const ChQuantity *temperature = ch_quantity_find("temperature");
    return step < (int)result->steps->len && ch_quantity_is_in(temperature, result, step)
               ? temperature
               : CH_QUANTITIES;
}
