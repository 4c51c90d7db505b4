#include "mesh/fit.h"

#include <lapacke.h>

static ChVec3 find_centre(const ChVec3 *points, int count)
{
    ChVec3 centre = ch_vec3(0, 0, 0);
    for (int i = 0; i < count; i++)
        centre = ch_vec3_step(centre, 1.0 / count, points[i]);
    return centre;
}

/* Σ b aᵀ = U S Vᵀ about the centroids, with both frames made right-handed. */
static void decompose(const ChVec3 *a, const ChVec3 *b, int count, ChTransform *frames,
                      double *values)
{
    double products[9] = {0};
    double u[9] = {0};
    double vt[9] = {0};
    double work[3];
    frames[0].origin = find_centre(a, count);
    frames[1].origin = find_centre(b, count);
    for (int i = 0; i < count; i++)
        for (int k = 0; k < 9; k++)
            products[k] += (b[i].at[k % 3] - frames[1].origin.at[k % 3]) *
                           (a[i].at[k / 3] - frames[0].origin.at[k / 3]);
    LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'A', 'A', 3, 3, products, 3, values, u, 3, vt, 3, work);
    for (gsize k = 0; k < 2; k++) {
        frames[0].axes[k] = ch_vec3(vt[k], vt[3 + k], vt[6 + k]);
        frames[1].axes[k] = ch_vec3(u[3 * k], u[3 * k + 1], u[3 * k + 2]);
    }
    for (int side = 0; side < 2; side++)
        frames[side].axes[2] = ch_vec3_cross(frames[side].axes[0], frames[side].axes[1]);
}

ChTransform ch_fit_rigidly(const ChVec3 *from, const ChVec3 *to, int count)
{
    ChTransform frames[2];
    ChTransform fitted;
    double values[3];
    decompose(from, to, count, frames, values);
    for (int i = 0; i < 3; i++)
        fitted.axes[i] = ch_vec3_combine(
            frames[1].axes,
            (double[]){frames[0].axes[0].at[i], frames[0].axes[1].at[i], frames[0].axes[2].at[i]},
            3);
    fitted.origin =
        ch_vec3_subtract(frames[1].origin, ch_vec3_combine(fitted.axes, frames[0].origin.at, 3));
    return fitted;
}

ChTransform ch_fit_axes(const ChVec3 *points, int count, double *spreads)
{
    ChTransform frames[2];
    decompose(points, points, count, frames, spreads);
    for (int i = 0; i < 3; i++)
        spreads[i] = sqrt(spreads[i] / MAX(count, 1));
    return frames[0];
}

GArray *ch_fit_dup_spread(const ChMesh *mesh, const GArray *nodes, int count)
{
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(int));
    g_autofree double *gaps = g_new0(double, nodes->len + 1);
    ChVec3 last = find_centre(mesh->points, mesh->node_count);
    while (chosen->len < MIN((guint)count, nodes->len)) {
        guint farthest = 0;
        for (guint i = 0; i < nodes->len; i++) {
            double gap = ch_vec3_distance(mesh->points[g_array_index(nodes, int, i)], last);
            gaps[i] = chosen->len < 2 ? gap : fmin(gaps[i], gap);
            farthest = gaps[i] > gaps[farthest] ? i : farthest;
        }
        if (chosen->len > 0 && gaps[farthest] == 0)
            break;
        g_array_append_val(chosen, g_array_index(nodes, int, farthest));
        last = mesh->points[g_array_index(nodes, int, farthest)];
    }
    return chosen;
}
