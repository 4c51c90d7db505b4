#include "elements/settling.h"

#include "elements/dense.h"
#include "model/plasticity.h"

#include <string.h>

enum {
    MOST_ROUNDS = 40,
    RATES = CH_MOST_STRAINS * CH_MOST_STRAINS
};

typedef struct {
    ChSettling *element;
    double rates[CH_MOST_POINTS][RATES];
    double u[CH_MOST_FREEDOMS], forces[CH_MOST_FREEDOMS];
    double work;
} Trial;

static const double *get_row(const ChSettling *element, int p, int c)
{
    return element->rows[p] + (gsize)c * element->stride;
}

static void move(Trial *trial, double share, const double *change)
{
    ChSettling *element = trial->element;
    int internal = element->size - element->kept;
    for (int i = 0; i < internal; i++)
        trial->u[element->kept + i] += share * change[i];
    memset(trial->forces, 0, sizeof trial->forces);
    trial->work = 0;
    for (int p = 0; p < element->count; p++) {
        for (int c = 0; c < element->width; c++)
            element->strains[p][c] +=
                share * ch_dense_dot(get_row(element, p, c) + element->kept, change, internal);
        element->law(element->data, p, element->strains[p], element->stresses[p], trial->rates[p]);
        for (int c = 0; c < element->width; c++) {
            double push = element->measures[p] * element->stresses[p][c];
            const double *row = get_row(element, p, c);
            trial->work += fabs(push * element->strains[p][c]);
            for (int i = 0; i < element->size; i++)
                trial->forces[i] += push * row[i];
        }
    }
    for (int i = 0; element->springs && i < element->size; i++)
        for (int j = 0; j < element->size; j++) {
            double push = element->springs[MAX(i, j) * element->size + MIN(i, j)] * trial->u[j];
            trial->forces[i] += push;
            trial->work += i == j ? push * trial->u[j] : 0;
        }
}

/* The lower triangle over the freedoms from `first` on. */
static void integrate(const Trial *trial, int first, double *k)
{
    const ChSettling *element = trial->element;
    int n = element->size - first;
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            k[i * n + j] =
                element->springs ? element->springs[(first + i) * element->size + first + j] : 0;
    for (int p = 0; p < element->count; p++)
        ch_dense_add_form(k, n, element->measures[p], trial->rates[p], element->width,
                          element->rows[p] + first, element->stride);
}

/* Newton's method, which steps back along a change that has gone well past the least energy. */
static gboolean come_to_rest(Trial *trial)
{
    int kept = trial->element->kept;
    int internal = trial->element->size - kept;
    double first_gain = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double k[CH_MOST_INTERNAL * CH_MOST_INTERNAL];
        double change[CH_MOST_INTERNAL] = {0};
        for (int i = 0; i < internal; i++)
            change[i] = -trial->forces[kept + i];
        integrate(trial, kept, k);
        ch_dense_condense(k, internal, 0, NULL);
        double gain = 2 * ch_dense_condense_load(k, internal, 0, change);
        first_gain = fmax(first_gain, gain);
        if (gain <= 1e-24 * (trial->work + first_gain))
            return TRUE;
        ch_dense_expand(k, internal, 0, change);
        move(trial, 1, change);
        for (double share = 1;
             ch_dense_dot(trial->forces + kept, change, internal) > gain / 2 && share > 1e-6;) {
            share /= 2;
            move(trial, -share, change);
        }
        if (gain <= 1e-16 * trial->work)
            return TRUE;
    }
    return FALSE;
}

gboolean ch_settle(ChSettling *settling, const ChDeformation *deformation, ChReply *reply)
{
    Trial trial;
    int kept = settling->kept;
    trial.element = settling;
    for (int i = 0; i < CH_MOST_FREEDOMS; i++)
        trial.u[i] = settling->springs && i < kept ? settling->u[i] : 0;
    move(&trial, 1, deformation->memory);
    if (settling->size > kept && !come_to_rest(&trial))
        return FALSE;
    memcpy(reply->memory, trial.u + kept, (settling->size - kept) * sizeof(double));
    memcpy(reply->forces, trial.forces, kept * sizeof(double));
    if (reply->tangent) {
        g_autofree double *whole = g_new(double, (gsize)settling->size * settling->size);
        integrate(&trial, 0, whole);
        ch_dense_condense(whole, settling->size, kept, reply->tangent);
    }
    return TRUE;
}

void ch_stress_limit(double *stress, double most, gboolean sheet)
{
    double size = ch_stress_von_mises(stress);
    double mean = sheet ? 0 : (stress[0] + stress[1] + stress[2]) / 3;
    for (int c = 0; c < 6 && size > most; c++)
        stress[c] -= (1 - most / size) * (stress[c] - (c < 3 ? mean : 0));
}
