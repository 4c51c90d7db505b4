#include "model/coincident.h"

/* A hashed grid whose cells are much wider than the tolerance, so most searches look in one. */
typedef struct {
    ChVec3 origin;
    double width;
    guint mask;
    int *first; /* [mask + 1] a node plus one, or 0 */
    int *next;  /* [node_count] likewise */
} Grid;

static gint64 cell_of(const Grid *grid, double coordinate, int axis)
{
    /* The odd fraction keeps the nodes of a regular mesh off the walls of the cells. */
    return (gint64)floor((coordinate - grid->origin.at[axis]) / grid->width + 0.371);
}

static guint bucket_of(const Grid *grid, gint64 i, gint64 j, gint64 k)
{
    guint64 hash = (guint64)i * 0x9e3779b97f4a7c15U + (guint64)j * 0xc2b2ae3d27d4eb4fU +
                   (guint64)k * 0x165667b19e3779f9U;
    return (guint)(hash >> 32) & grid->mask;
}

static int find_near(const Grid *grid, const ChMesh *mesh, int node, double tolerance)
{
    ChVec3 point = mesh->points[node];
    gint64 from[3];
    gint64 to[3];
    for (int axis = 0; axis < 3; axis++) {
        from[axis] = cell_of(grid, point.at[axis] - tolerance, axis);
        to[axis] = cell_of(grid, point.at[axis] + tolerance, axis);
    }
    int best = node;
    for (gint64 i = from[0]; i <= to[0]; i++)
        for (gint64 j = from[1]; j <= to[1]; j++)
            for (gint64 k = from[2]; k <= to[2]; k++)
                for (int n = grid->first[bucket_of(grid, i, j, k)]; n; n = grid->next[n - 1])
                    if (n - 1 < best && ch_vec3_distance(point, mesh->points[n - 1]) <= tolerance)
                        best = n - 1;
    return best;
}

int *ch_mesh_find_coincident(const ChMesh *mesh, const guint8 *included, double tolerance)
{
    Grid grid = {.mask = (2U << g_bit_storage((gulong)mesh->node_count)) - 1};
    ChVec3 high;
    double size = ch_mesh_bounds(mesh, &grid.origin, &high);
    grid.width = fmax(fmax(8 * tolerance, 1e-4 * size), G_MINDOUBLE);
    grid.first = g_new0(int, grid.mask + 1);
    grid.next = g_new0(int, mesh->node_count + 1);
    int *masters = g_new(int, mesh->node_count + 1);
    for (int node = 0; node < mesh->node_count; node++) {
        gboolean wanted = isfinite(size) && (!included || included[node]);
        masters[node] = wanted ? find_near(&grid, mesh, node, tolerance) : node;
        if (!wanted || masters[node] != node)
            continue;
        ChVec3 x = mesh->points[node];
        guint bucket = bucket_of(&grid, cell_of(&grid, x.x, 0), cell_of(&grid, x.y, 1),
                                 cell_of(&grid, x.z, 2));
        grid.next[node] = grid.first[bucket];
        grid.first[bucket] = node + 1;
    }
    g_free(grid.first);
    g_free(grid.next);
    return masters;
}
