#include "elements/dense.h"

#include "base/vectorised.h"

#include <cblas.h>

#include <string.h>

CH_VECTORISED void ch_dense_add_square(double *restrict a, int n, double factor,
                                       const double *restrict b)
{
    for (int i = 0; i < n; i++) {
        double scaled = factor * b[i];
        if (scaled == 0)
            continue;
        for (int j = 0; j <= i; j++)
            a[i * n + j] += scaled * b[j];
    }
}

/* Four squares in one pass over `a`, whose short rows cost more to visit than to sum. */
CH_VECTORISED static void add_four_squares(double *restrict a, int n, const double *factors,
                                           double (*restrict b)[CH_MOST_FREEDOMS])
{
    for (int i = 0; i < n; i++) {
        double s[4];
        for (int k = 0; k < 4; k++)
            s[k] = factors[k] * b[k][i];
        if (s[0] == 0 && s[1] == 0 && s[2] == 0 && s[3] == 0)
            continue;
        for (int j = 0; j <= i; j++)
            a[i * n + j] =
                a[i * n + j] + s[0] * b[0][j] + s[1] * b[1][j] + s[2] * b[2][j] + s[3] * b[3][j];
    }
}

/* As a sum of squares, by D = L diag Lᵀ. */
CH_VECTORISED void ch_dense_add_form(double *a, int n, double factor, const double *d, int m,
                                     const double *b, int stride)
{
    double left[8 * 8];
    double rows[8][CH_MOST_FREEDOMS];
    double factors[8] = {0};
    int count = 0;
    memcpy(left, d, sizeof(double) * m * m);
    for (int p = 0; p < m; p++) {
        double pivot = left[p * m + p];
        if (!(pivot > 1e-12 * d[p * m + p]))
            continue;
        double *row = memcpy(rows[count], b + (gsize)p * stride, n * sizeof(double));
        factors[count++] = factor * pivot;
        for (int i = p + 1; i < m; i++) {
            double share = left[p * m + i] / pivot;
            for (int j = i; share != 0 && j < m; j++)
                left[i * m + j] -= share * left[p * m + j];
            for (int j = 0; share != 0 && j < n; j++)
                row[j] += share * b[i * stride + j];
        }
    }
    for (; count % 4 != 0; count++)
        memset(rows[count], 0, n * sizeof(double));
    for (int first = 0; first < count; first += 4)
        add_four_squares(a, n, factors + first, rows + first);
}

void ch_dense_transform(const double *a, int n, const double *t, int columns, double *out)
{
    g_autofree double *half = g_new(double, (gsize)n *columns + 1);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, columns, n, 1, a, n, t, columns, 0,
                half, columns);
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, columns, columns, n, 1, t, columns, half,
                columns, 0, out, columns);
}

void ch_dense_mirror(double *a, int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++)
            a[j * n + i] = a[i * n + j];
}

CH_VECTORISED void ch_dense_condense(double *a, int n, int kept, double *condensed)
{
    for (int p = n - 1; p >= kept; p--) {
        double pivot = a[p * n + p];
        for (int i = 0; i < p && pivot > 0; i++) {
            double factor = a[p * n + i] / pivot;
            for (int j = 0; j <= i; j++)
                a[i * n + j] -= factor * a[p * n + j];
        }
    }
    for (int i = 0; i < kept; i++)
        for (int j = 0; j <= i; j++)
            condensed[i * kept + j] = condensed[j * kept + i] = a[i * n + j];
}

double ch_dense_condense_load(const double *a, int n, int kept, double *f)
{
    double released = 0;
    for (int p = n - 1; p >= kept; p--) {
        double shift = a[p * n + p] > 0 ? f[p] / a[p * n + p] : 0;
        released += shift * f[p] / 2;
        for (int i = 0; i < p; i++)
            f[i] -= a[p * n + i] * shift;
    }
    return released;
}

void ch_dense_expand(const double *a, int n, int kept, double *u)
{
    for (int p = kept; p < n; p++) {
        const double *row = a + (gsize)p * n;
        u[p] = row[p] > 0 ? (u[p] - ch_dense_dot(row, u, p)) / row[p] : 0;
    }
}

void ch_dense_add_dyad(double *a, int n, int row, int column, double factor, ChVec3 u, ChVec3 v)
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            a[(row + i) * n + column + j] += factor * u.at[i] * v.at[j];
}

void ch_dense_add_identity(double *a, int n, int row, int column, double value)
{
    for (int i = 0; i < 3; i++)
        a[(row + i) * n + column + i] += value;
}

void ch_dense_integrate_products(const ChTabulation *table, const double *measures, int nodes,
                                 ChLumping lumping, double *products)
{
    memset(products, 0, sizeof(double) * nodes * nodes);
    double total = 0;
    for (int p = 0; p < table->rule.count; p++) {
        ch_dense_add_square(products, nodes, measures[p], table->bases[p].values);
        total += measures[p];
    }
    ch_dense_mirror(products, nodes);
    if (!lumping)
        return;
    double trace = 0;
    double sums[CH_MOST_NODES] = {0};
    gboolean by_rows = lumping == CH_LUMPING_ROW_SUM;
    for (int a = 0; a < nodes; a++) {
        trace += products[a * nodes + a];
        for (int b = 0; b < nodes; b++)
            sums[a] += products[a * nodes + b];
        by_rows &= sums[a] > 0.02 * total / nodes;
    }
    for (int a = 0; a < nodes; a++)
        for (int b = 0; b < nodes; b++)
            products[a * nodes + b] = a != b || !(trace > 0) ? 0
                                      : by_rows              ? sums[a]
                                                : products[a * nodes + a] * total / trace;
}

void ch_dense_add_outer(double *a, int n, double factor, const double *u, const double *v)
{
    for (int i = 0; factor != 0 && i < n; i++)
        for (int j = 0; j < n; j++)
            a[i * n + j] += factor * u[i] * v[j];
}

void ch_dense_add_swing(double *k, int n, int first, ChVec3 arm, ChVec3 force)
{
    ch_dense_add_identity(k, n, first, first, ch_vec3_dot(force, arm));
    ch_dense_add_dyad(k, n, first, first, -0.5, force, arm);
    ch_dense_add_dyad(k, n, first, first, -0.5, arm, force);
}

void ch_dense_add_string(double *k, ChVec3 chord, double tension)
{
    for (int block = 0; block < 4; block++) {
        double rate = (block % 3 ? -tension : tension) / ch_vec3_length(chord);
        ch_dense_add_identity(k, 6, block / 2 * 3, block % 2 * 3, rate);
        ch_dense_add_dyad(k, 6, block / 2 * 3, block % 2 * 3, -rate, ch_vec3_unit(chord),
                          ch_vec3_unit(chord));
    }
}
