#include "analysis/pairing.h"

#include "algebra/block.h"
#include "results/assurance.h"

#include <cblas.h>
#include <lapacke.h>

/* Frequencies that only the mesh tells apart. */
static const double REPEATED = 2e-4;

enum {
    MOST_REPEATS = 8
};

static const ChResultField *field_of(const ChResult *modes, int step)
{
    return ch_step_get_field(ch_result_step(modes, step), CH_DISPLACEMENT);
}

/* The real weights of `count` shapes that come nearest to one more, turned to its phase. Returns
 * the share of it that they explain. */
static double fit(const double complex *shapes, int count, int size, const double complex *target,
                  double *weights)
{
    double gram[MOST_REPEATS * MOST_REPEATS];
    double complex products[MOST_REPEATS];
    double complex squares = 0;
    for (gsize i = 0; i < (gsize)count; i++) {
        products[i] = ch_shapes_dot(shapes + i * size, target, size);
        squares += products[i] * products[i];
        for (gsize j = 0; j < (gsize)count; j++)
            gram[i * count + j] = creal(ch_shapes_dot(shapes + i * size, shapes + j * size, size));
    }
    double real[MOST_REPEATS];
    for (int i = 0; i < count; i++)
        weights[i] = real[i] = creal(products[i] * cexp(-I * carg(squares) / 2));
    double length = creal(ch_shapes_dot(target, target, size));
    if (!(length > 0) ||
        LAPACKE_dposv(LAPACK_COL_MAJOR, 'U', count, 1, gram, count, weights, count) != 0)
        return 0;
    double share = cblas_ddot(count, weights, 1, real, 1) / length;
    if (share > 0)
        cblas_dscal(count, share / cblas_dnrm2(count, weights, 1), weights, 1);
    return share;
}

/* The orthogonal matrix that is nearest to the weights of the measured modes that fit best. */
static void find_rotation(const double complex *shapes, int count, const ChSensors *sensors,
                          double *rotation)
{
    int size = (int)sensors->list->len;
    double weights[MOST_REPEATS * MOST_REPEATS] = {0};
    double shares[MOST_REPEATS] = {0};
    for (gsize mode = 0; mode < (gsize)sensors->mode_count; mode++) {
        double own[MOST_REPEATS];
        double share = fit(shapes, count, size, sensors->shapes + mode * size, own);
        gsize worst = 0;
        for (gsize k = 1; k < (gsize)count; k++)
            worst = shares[k] < shares[worst] ? k : worst;
        if (share > fmax(shares[worst], 0.5)) {
            shares[worst] = share;
            cblas_dcopy(count, own, 1, weights + worst * count, 1);
        }
    }
    double u[MOST_REPEATS * MOST_REPEATS];
    double vt[MOST_REPEATS * MOST_REPEATS];
    double work[MOST_REPEATS];
    LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'A', 'A', count, count, weights, count, shares, u, count, vt,
                   count, work);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, count, count, count, 1, u, count, vt,
                count, 0, rotation, count);
}

static ChResultField *dup_mixed(const ChResult *modes, int first, int count, const double *weights)
{
    const ChResultField *like = field_of(modes, first);
    ChResultField *mixed =
        ch_result_field_new(CH_DISPLACEMENT, like->count, like->components, FALSE);
    for (int k = 0; k < count; k++)
        cblas_daxpy(like->count * like->components, weights[k], field_of(modes, first + k)->real, 1,
                    mixed->real, 1);
    return mixed;
}

ChResult *ch_pairing_dup_turned(const ChResult *modes, const ChSensors *sensors,
                                const ChItem *analysis)
{
    ChResult *result = ch_result_new(analysis->name, analysis->kind->key, "Mode", "Hz");
    g_autofree double complex *readings = ch_sensors_dup_readings(sensors, modes);
    result->normalised = TRUE;
    for (int first = 0, count = 1; first < (int)modes->steps->len; first += count) {
        double hertz = ch_result_step(modes, first)->value;
        count = 1;
        while (count < MOST_REPEATS && first + count < (int)modes->steps->len &&
               !field_of(modes, first)->imaginary &&
               fabs(ch_result_step(modes, first + count)->value - hertz) < REPEATED * hertz)
            count++;
        double rotation[MOST_REPEATS * MOST_REPEATS];
        if (count > 1)
            find_rotation(readings + (gsize)first * sensors->list->len, count, sensors, rotation);
        for (int k = 0; k < count; k++) {
            const ChStep *step = ch_result_step(modes, first + k);
            g_ptr_array_add(ch_result_add_step(result, step->value, step->remark)->fields,
                            count > 1 ? dup_mixed(modes, first, count, rotation + (gsize)k * count)
                                      : ch_result_field_ref(field_of(modes, first)));
        }
    }
    return result;
}

int *ch_pairing_dup_partners(const ChResult *modes, const ChTest *test, const ChSensors *sensors,
                             double least_mac, double tolerance)
{
    gsize size = sensors->list->len;
    gsize count = modes->steps->len;
    gsize measured = (gsize)sensors->mode_count;
    g_autofree double complex *readings = ch_sensors_dup_readings(sensors, modes);
    g_autofree double *scores = g_new0(double, count *measured + 1);
    int *partners = g_new(int, measured + 1);
    for (gsize mode = 0; mode < measured; mode++) {
        partners[mode] = -1;
        for (gsize step = 0; step < count; step++) {
            double mac =
                ch_shapes_mac(readings + step * size, sensors->shapes + mode * size, (int)size);
            double error = fabs(ch_result_step(modes, (int)step)->value /
                                    g_array_index(test->modes, double, CH_TEST_MODE *mode) -
                                1);
            /* Where too few sensors make two modes look alike, the nearer frequency wins. */
            scores[mode * count + step] =
                mac >= least_mac && error <= tolerance ? mac / (1 + error) : 0;
        }
    }
    for (gsize best;
         count > 0 && scores[best = cblas_idamax((int)(count * measured), scores, 1)] > 0;) {
        partners[best / count] = (int)(best % count);
        cblas_dscal((int)count, 0, scores + best / count * count, 1);
        cblas_dscal((int)measured, 0, scores + best % count, (int)count);
    }
    return partners;
}
