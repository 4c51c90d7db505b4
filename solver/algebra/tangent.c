#include "algebra/tangent.h"

#include "algebra/mumps.h"

#include <math.h>
#include <string.h>

/* A pivot below this, where the diagonal has been scaled to 1, is rounding error. */
static const double NULL_PIVOT = 1e-13;

typedef struct {
    int row, column, slot;
} Place;

typedef struct {
    DMUMPS_STRUC_C mumps;
    gboolean started, factorised;
    /* Entries at one place are summed for MUMPS, which is slow at that. */
    GArray *places; /* Place: one for each entry, in their order */
} Factor;

struct ChTangent {
    int size;
    ChTriplets *symmetric, *skew; /* the lower triangles of the two parts */
    double *scales, *floors;
    guint8 *empty;
    Factor factors[2]; /* of the symmetric part, and of the whole */
    gboolean whole;    /* the second is the one to solve with */
};

ChTangent *ch_tangent_new(int size)
{
    ChTangent *tangent = g_new(ChTangent, 1);
    *tangent = (ChTangent){size,
                           ch_triplets_new(),
                           ch_triplets_new(),
                           g_new0(double, size + 1),
                           g_new0(double, size + 1),
                           g_new0(guint8, size + 1)};
    return tangent;
}

void ch_tangent_free(ChTangent *tangent)
{
    for (Factor *factor = tangent->factors; factor < tangent->factors + 2; factor++) {
        if (factor->started)
            ch_mumps_call(&factor->mumps, CH_MUMPS_END);
        g_clear_pointer(&factor->places, g_array_unref);
        g_free(factor->mumps.irn);
        g_free(factor->mumps.jcn);
        g_free(factor->mumps.a);
    }
    g_array_unref(tangent->symmetric);
    g_array_unref(tangent->skew);
    g_free(tangent->scales);
    g_free(tangent->floors);
    g_free(tangent->empty);
    g_free(tangent);
}

void ch_tangent_clear(ChTangent *tangent)
{
    g_array_set_size(tangent->symmetric, 0);
    g_array_set_size(tangent->skew, 0);
    memset(tangent->floors, 0, tangent->size * sizeof(double));
}

/* Zeros are kept, so that the places do not change. */
static void append(ChTriplets *list, int row, int column, double value)
{
    if (row >= 0 && column >= 0)
        g_array_append_vals(list, (&(ChTriplet){MAX(row, column), MIN(row, column), value}), 1);
}

void ch_tangent_add_pair(ChTangent *tangent, int row, int column, double value)
{
    append(tangent->symmetric, row, column, value);
}

void ch_tangent_raise_scale(ChTangent *tangent, int equation, double diagonal)
{
    if (equation >= 0)
        tangent->floors[equation] = fmax(tangent->floors[equation], diagonal);
}

void ch_tangent_add_block(ChTangent *tangent, const int *equations, int count, const double *matrix,
                          gboolean is_symmetric)
{
    guint used = tangent->symmetric->len;
    g_array_set_size(tangent->symmetric, used + (guint)(count * count));
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++) {
            if (equations[j] < 0 || equations[i] < equations[j])
                continue;
            double mean = (matrix[i * count + j] + matrix[j * count + i]) / 2;
            g_array_index(tangent->symmetric, ChTriplet, used++) =
                (ChTriplet){equations[i], equations[j], mean};
            if (!is_symmetric && equations[i] != equations[j])
                append(tangent->skew, equations[i], equations[j], matrix[i * count + j] - mean);
        }
    g_array_set_size(tangent->symmetric, used);
}

/* To a diagonal of 1, and where there is none, as in a constraint, to a largest entry of 1. */
static gboolean find_scales(ChTangent *tangent)
{
    const ChTriplet *entries = (const ChTriplet *)(gpointer)tangent->symmetric->data;
    double *scales = memcpy(tangent->scales, tangent->floors, tangent->size * sizeof(double));
    g_autofree double *largest = g_new0(double, tangent->size + 1);
    double sum = 0;
    for (guint e = 0; e < tangent->symmetric->len; e++) {
        sum += fabs(entries[e].value);
        scales[entries[e].row] += entries[e].row == entries[e].column ? fabs(entries[e].value) : 0;
    }
    for (int i = 0; i < tangent->size; i++)
        scales[i] = scales[i] > 0 ? 1 / sqrt(scales[i]) : 0;
    for (guint e = 0; e < tangent->symmetric->len; e++) {
        ChTriplet entry = entries[e];
        largest[entry.row] = MAX(largest[entry.row], fabs(entry.value) * scales[entry.column]);
        largest[entry.column] = MAX(largest[entry.column], fabs(entry.value) * scales[entry.row]);
    }
    for (int i = 0; i < tangent->size; i++) {
        scales[i] = scales[i] == 0 && largest[i] > 0 ? 1 / largest[i] : scales[i];
        tangent->empty[i] = scales[i] == 0;
    }
    return isfinite(sum);
}

typedef struct {
    Place *next;
    double *sums; /* NULL while only the places are written */
    gboolean moved;
} Filling;

static inline void put(Filling *filling, int row, int column, double value)
{
    Place *place = filling->next++;
    filling->moved |= place->row != row || place->column != column;
    place->row = row;
    place->column = column;
    if (filling->sums)
        filling->sums[place->slot] += value;
}

/* Returns whether any entry has another place than before. */
static gboolean fill(const ChTangent *tangent, Factor *factor, gboolean whole, double *sums)
{
    Filling filling = {&g_array_index(factor->places, Place, 0), sums};
    for (int i = 0; i < tangent->size; i++)
        put(&filling, i, i, tangent->empty[i]);
    for (int part = 0; part <= whole; part++) {
        const ChTriplets *list = part ? tangent->skew : tangent->symmetric;
        for (guint e = 0; e < list->len; e++) {
            ChTriplet entry = g_array_index(list, ChTriplet, e);
            double value = entry.value * tangent->scales[entry.row] * tangent->scales[entry.column];
            put(&filling, entry.row, entry.column, value);
            if (whole)
                put(&filling, entry.column, entry.row,
                    entry.row == entry.column ? 0
                    : part                    ? -value
                                              : value);
        }
    }
    return filling.moved;
}

static void assign_slots(Factor *factor)
{
    DMUMPS_STRUC_C *mumps = &factor->mumps;
    Place *places = &g_array_index(factor->places, Place, 0);
    g_autofree guint *firsts = g_new0(guint, mumps->n + 1); /* of each row's list, from 1 */
    g_autofree guint *links = g_new0(guint, factor->places->len + 1);
    g_autofree int *latest = g_new0(int, mumps->n + 1); /* the slot of each column, from 1 */
    for (guint e = 0; e < factor->places->len; e++) {
        links[e + 1] = firsts[places[e].row];
        firsts[places[e].row] = e + 1;
    }
    int count = 0;
    for (int row = 0, before = 0; row < mumps->n; row++, before = count)
        for (guint e = firsts[row]; e > 0; e = links[e]) {
            int *slot = &latest[places[e - 1].column];
            *slot = *slot > before ? *slot : ++count;
            places[e - 1].slot = *slot - 1;
        }
    mumps->nnz = count;
    mumps->irn = g_renew(int, mumps->irn, count + 1);
    mumps->jcn = g_renew(int, mumps->jcn, count + 1);
    for (guint e = 0; e < factor->places->len; e++) {
        mumps->irn[places[e].slot] = places[e].row + 1;
        mumps->jcn[places[e].slot] = places[e].column + 1;
    }
}

typedef enum {
    SAME,
    NEW_VALUES,
    NEW_PLACES
} Change;

static Change hand_over(const ChTangent *tangent, Factor *factor, gboolean whole)
{
    DMUMPS_STRUC_C *mumps = &factor->mumps;
    guint count = (guint)tangent->size + (whole ? 2 * (tangent->symmetric->len + tangent->skew->len)
                                                : tangent->symmetric->len);
    gboolean resized = count != factor->places->len || !mumps->a;
    g_array_set_size(factor->places, count);
    g_autofree double *before = mumps->a;
    mumps->a = resized ? NULL : g_new0(double, mumps->nnz + 1);
    if (!fill(tangent, factor, whole, mumps->a) && !resized)
        return memcmp(before, mumps->a, mumps->nnz * sizeof(double)) ? NEW_VALUES : SAME;
    assign_slots(factor);
    g_free(mumps->a);
    mumps->a = g_new0(double, mumps->nnz + 1);
    fill(tangent, factor, whole, mumps->a);
    return NEW_PLACES;
}

static void start(Factor *factor, int size, gboolean whole)
{
    DMUMPS_STRUC_C *mumps = &factor->mumps;
    *mumps = (DMUMPS_STRUC_C){.par = 1, .sym = whole ? 0 : CH_MUMPS_SYMMETRIC};
    ch_mumps_call(&factor->mumps, CH_MUMPS_START);

    mumps->ICNTL(6) = 0;                    /* no matching */
    mumps->ICNTL(7) = size < 20000 ? 6 : 4; /* minimum degree that minds dense rows; or PORD */
    mumps->ICNTL(8) = 0;                    /* the matrix is scaled already */
    mumps->ICNTL(12) = 1;                   /* no compression of the graph */
    mumps->ICNTL(13) = 1;                   /* the root's pivots are counted too */
    mumps->ICNTL(24) = 1;                   /* null pivots are found and held */
    mumps->CNTL(3) = -NULL_PIVOT;
    mumps->n = size;
    mumps->nnz = 0;
    mumps->irn = mumps->jcn = NULL;
    mumps->a = NULL;
    factor->places = g_array_new(FALSE, TRUE, sizeof(Place));
    factor->started = TRUE;
}

static gboolean factorise(ChTangent *tangent, gboolean whole, GError **error)
{
    Factor *factor = &tangent->factors[whole];
    DMUMPS_STRUC_C *mumps = &factor->mumps;
    if (!factor->started)
        start(factor, tangent->size, whole);
    Change change = hand_over(tangent, factor, whole);
    if (factor->factorised && change == SAME)
        return TRUE;
    if (change == NEW_PLACES || !factor->factorised) {
        factor->factorised = FALSE;
        ch_mumps_call(&factor->mumps, CH_MUMPS_ANALYSE);
        if (mumps->INFOG(1) >= 0 &&
            !ch_mumps_plan((ChMumpsPlan){mumps->icntl, mumps->infog, mumps->n, sizeof(double)},
                           error))
            return FALSE;
    }
    gboolean analysed = mumps->INFOG(1) >= 0;
    for (int attempt = 0; analysed && attempt < 2 * CH_MUMPS_ATTEMPTS; attempt++) {
        ch_mumps_call(&factor->mumps, CH_MUMPS_FACTORISE);
        if (!ch_mumps_wants_more_room(mumps->INFOG(1)))
            break;
        mumps->ICNTL(14) = 2 * mumps->ICNTL(14) + 50;
    }
    factor->factorised = mumps->INFOG(1) >= 0;
    return factor->factorised ||
           (mumps->INFOG(1) != CH_MUMPS_SINGULAR && ch_mumps_fail(mumps->INFOG(1), error));
}

gboolean ch_tangent_factorise(ChTangent *tangent, GError **error)
{
    tangent->whole = tangent->skew->len > 0;
    return tangent->size == 0 ||
           (find_scales(tangent) && factorise(tangent, tangent->whole, error));
}

void ch_tangent_solve(ChTangent *tangent, double *x)
{
    Factor *factor = &tangent->factors[tangent->whole];
    factor->mumps.rhs = x;
    factor->mumps.nrhs = 1;
    factor->mumps.lrhs = tangent->size;
    for (int pass = 0; pass < 2 && tangent->size > 0; pass++) {
        if (pass)
            ch_mumps_call(&factor->mumps, CH_MUMPS_SOLVE);
        for (int i = 0; i < tangent->size; i++)
            x[i] *= tangent->scales[i];
    }
}

int ch_tangent_find_loose(const ChTangent *tangent, int count)
{
    const Factor *factor = &tangent->factors[tangent->whole];
    for (int i = 0; factor->factorised && i < factor->mumps.INFOG(28); i++)
        if (factor->mumps.pivnul_list[i] <= count)
            return factor->mumps.pivnul_list[i] - 1;
    return -1;
}

/* Each constraint that repeats no others has a negative pivot of its own. */
int ch_tangent_count_negative(ChTangent *tangent, int count)
{
    const DMUMPS_STRUC_C *mumps = &tangent->factors->mumps;
    if (tangent->size == 0)
        return 0;
    if (!find_scales(tangent) || !factorise(tangent, FALSE, NULL))
        return -1;
    int negative = mumps->INFOG(12);
    for (int i = count; i < tangent->size; i++)
        negative -= !tangent->empty[i];
    for (int i = 0; i < mumps->INFOG(28); i++)
        negative += mumps->pivnul_list[i] > count;
    return negative;
}
