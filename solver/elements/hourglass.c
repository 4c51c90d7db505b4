#include "elements/hourglass.h"

#include "elements/dense.h"
#include "elements/family.h"

#include <lapacke.h>

#include <string.h>

/* The last two are those of a brick of 20 nodes. */
enum {
    BRICK_FREEDOMS = 24,
    RIGID_MODES = 6,
    MOST_NULLS = 12,
    MOST = 60
};

/* A spurious mode gets this share of its true energy. It then rings at a third of the element's
 * own frequency, above every mode that the mesh resolves, while the element stays as flexible as
 * reduced integration is meant to make it. */
static const double RESTORED_SHARE = 0.1;

typedef struct {
    ChVec3 axes[3];
    double half[3];      /* half the length along each axis */
    double gammas[4][8]; /* amplitudes of ηζ, ζξ, ξη and ξηζ, blind to linear fields */
} Block;

static Block describe_block(const ChVec3 *x, const double *gradients)
{
    const ChCell *cell = ch_shape_info(CH_SHAPE_HEX8)->cell;
    Block block = {0};
    ChVec3 tangents[3] = {0};
    for (int i = 0; i < 3; i++) {
        for (int a = 0; a < 8; a++)
            tangents[i] = ch_vec3_step(tangents[i], cell->corners[a][i] / 8, x[a]);
        block.axes[i] = tangents[i];
    }
    ch_axes_orthonormalise(block.axes);
    for (int i = 0; i < 3; i++)
        block.half[i] = ch_vec3_dot(tangents[i], block.axes[i]);
    for (int mode = 0; mode < 4; mode++) {
        double *gamma = block.gammas[mode];
        for (int a = 0; a < 8; a++) {
            const double *c = cell->corners[a];
            gamma[a] = c[0] * c[1] * c[2] * (mode < 3 ? c[mode] : 1) / 8;
        }
        ChVec3 moment = ch_vec3_combine(x, gamma, 8);
        for (int a = 0; a < 8; a++)
            for (int i = 0; i < 3; i++)
                gamma[a] -= moment.at[i] * gradients[3 * a + i];
    }
    return block;
}

/* Adds to `row` the amplitude of `mode` along `axis`, times `factor`. */
static void add_amplitude(double *row, const Block *block, int mode, int axis, double factor)
{
    for (int a = 0; a < 8; a++)
        for (int i = 0; i < 3; i++)
            row[3 * a + i] += factor * block->gammas[mode][a] * block->axes[axis].at[i];
}

void ch_hourglass_stiffen_brick(const ChMaterial *material, const ChVec3 *x,
                                const double *gradients, double volume, double *k)
{
    Block block = describe_block(x, gradients);
    double e = material->youngs_modulus;
    double nu = material->poissons_ratio;
    for (int across = 0; across < 3; across++) {
        /* Strains in the plane i, j that grow linearly across it, as in a plate. */
        int i = (across + 1) % 3;
        int j = (across + 2) % 3;
        double sum[BRICK_FREEDOMS] = {0};
        double difference[BRICK_FREEDOMS] = {0};
        double twist[BRICK_FREEDOMS] = {0};
        double warp[BRICK_FREEDOMS] = {0};
        add_amplitude(sum, &block, j, i, 1 / block.half[i]);
        add_amplitude(sum, &block, i, j, 1 / block.half[j]);
        add_amplitude(difference, &block, j, i, 1 / block.half[i]);
        add_amplitude(difference, &block, i, j, -1 / block.half[j]);
        add_amplitude(twist, &block, i, i, 1 / block.half[j]);
        add_amplitude(twist, &block, j, j, 1 / block.half[i]);
        add_amplitude(warp, &block, 3, across, 1 / block.half[across]);
        ch_dense_add_square(k, BRICK_FREEDOMS, volume / 3 * e / (2 * (1 - nu)), sum);
        ch_dense_add_square(k, BRICK_FREEDOMS, volume / 3 * e / (2 * (1 + nu)), difference);
        ch_dense_add_square(k, BRICK_FREEDOMS, volume / 3 * e / (2 * (1 + nu)), twist);
        ch_dense_add_square(k, BRICK_FREEDOMS, volume / 9 * e, warp);
    }
    ch_dense_mirror(k, BRICK_FREEDOMS);
}

/* One step of symmetric elimination on the largest diagonal that is left. Returns that freedom,
 * and its row divided by the pivot in `multipliers`. */
static int eliminate_largest(double *a, int n, double *multipliers, double *pivot)
{
    int p = 0;
    for (int i = 1; i < n; i++)
        p = a[i * n + i] > a[p * n + p] ? i : p;
    *pivot = a[p * n + p];
    for (int i = 0; i < n; i++)
        multipliers[i] = a[MAX(i, p) * n + MIN(i, p)] / *pivot;
    ch_dense_add_square(a, n, -*pivot, multipliers);
    for (int i = 0; i < n; i++)
        a[MAX(i, p) * n + MIN(i, p)] = 0;
    a[p * n + p] = -G_MAXDOUBLE;
    return p;
}

/* The `count` vectors that K resists least, by back substitution from the freedoms left over. */
static void find_null_space(const double *k, int n, int count, double (*nulls)[MOST])
{
    double work[MOST * MOST];
    double multipliers[MOST][MOST] = {0};
    int order[MOST] = {0};
    memcpy(work, k, sizeof(double) * n * n);
    for (int step = 0; step < n - count; step++) {
        double pivot = 0;
        order[step] = eliminate_largest(work, n, multipliers[step], &pivot);
    }
    for (int freedom = 0, found = 0; freedom < n && found < count; freedom++) {
        if (work[freedom * n + freedom] == -G_MAXDOUBLE)
            continue;
        double *z = nulls[found++];
        z[freedom] = 1;
        for (int step = n - count - 1; step >= 0; step--) {
            double sum = 0;
            for (int i = 0; i < n; i++)
                sum += multipliers[step][i] * z[i];
            z[order[step]] = -sum;
        }
    }
}

/* The `count` modes lie `stride` apart. */
static void stiffen(double *k, const double *varying, int n, const double *modes, gsize stride,
                    int count, int spurious)
{
    g_autofree double *forces = g_new0(double, (gsize)count *(n + count + 1) + 1);
    double *energies = forces + (gsize)count * n;
    double *multipliers = energies + (gsize)count * count;
    for (gsize c = 0; c < (gsize)count; c++) {
        for (gsize i = 0; i < (gsize)n; i++)
            forces[c * n + i] = ch_dense_dot(varying + i * n, modes + c * stride, n);
        for (gsize d = 0; d <= c; d++)
            energies[c * count + d] = ch_dense_dot(forces + c * n, modes + d * stride, n);
    }
    for (int step = 0; step < spurious; step++) {
        double pivot = 0;
        int p = eliminate_largest(energies, count, multipliers, &pivot);
        ch_dense_add_square(k, n, RESTORED_SHARE / pivot, forces + (gsize)p * n);
        for (int c = 0; c < count; c++)
            for (int i = 0; i < n && c != p; i++)
                forces[c * n + i] -= multipliers[c] * forces[p * n + i];
    }
    ch_dense_mirror(k, n);
}

void ch_hourglass_restore_rank(double *k, const double *varying, int n, int spurious)
{
    double nulls[MOST_NULLS][MOST] = {0};
    find_null_space(k, n, RIGID_MODES + spurious, nulls);
    stiffen(k, varying, n, (const double *)nulls, MOST, RIGID_MODES + spurious, spurious);
}

void ch_hourglass_restore_weakest(double *k, double *full, const double *varying, int n, int nulls,
                                  int spurious)
{
    g_autofree double *modes = g_memdup2(k, sizeof(double) * n * n);
    double shares[CH_MOST_FREEDOMS];
    double trace = 0;
    for (int i = 0; i < n; i++)
        trace += full[i * n + i];
    for (int i = 0; i < n; i++)
        full[i * n + i] += 1e-7 * trace / n;
    if (LAPACKE_dsygv(LAPACK_COL_MAJOR, 1, 'V', 'U', n, modes, n, full, n, shares) == 0)
        stiffen(k, varying, n, modes, (gsize)n, nulls + spurious, spurious);
}
