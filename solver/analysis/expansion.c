/* With C for the sensors, G for the flexibility and F = C G Cᵀ, the static shapes are G Cᵀ F⁻¹. */
#include "analysis/expansion.h"

#include "algebra/block.h"
#include "algebra/triplets.h"
#include "analysis/projection.h"

#include <cblas.h>

enum {
    BATCH = 32
};

ChExpansion *ch_expansion_new(const ChProblem *problem, double hertz, GError **error)
{
    const ChMatrices *matrices = problem->matrices;
    ChExpansion expansion = {problem, -1e-4 * pow(2 * G_PI * hertz, 2)};
    g_autofree double *values =
        ch_sparse_dup_shifted(matrices->stiffness, matrices->mass, expansion.shift);
    if (ch_progress_report(&problem->options->progress, "Factorising", CH_PROGRESS_UNKNOWN, error))
        expansion.factor = ch_cholesky_new(matrices->stiffness, values, &(int){0}, error);
    return expansion.factor ? g_memdup2(&expansion, sizeof expansion) : NULL;
}

void ch_expansion_free(ChExpansion *expansion)
{
    ch_cholesky_free(expansion->factor);
    g_free(expansion);
}

static ChTriplets *dup_readings(const ChProblem *problem, const ChSensor *sensors, int count)
{
    const ChMesh *mesh = problem->structure->mesh;
    g_autofree double *row = g_new0(double, problem->equations->count + 1);
    ChTriplets *readings = ch_triplets_new();
    for (int s = 0; s < count; s++) {
        int element = sensors[s].foot.element;
        for (int a = 0; a < ch_shape_node_count(mesh->elements[element].shape); a++)
            ch_project_load(problem->equations, ch_mesh_element_nodes(mesh, element) + a, 1, 3,
                            ch_vec3_scale(sensors[s].direction, sensors[s].foot.basis.values[a]).at,
                            row);
        for (int i = 0; i < problem->equations->count; i++) {
            ch_triplets_add(readings, s, i, fabs(row[i]) > 1e-10 ? row[i] : 0);
            row[i] = 0;
        }
    }
    return readings;
}

/* G Cᵀ W, for `count` columns of forces at `sensors` sensors. */
static double *dup_deflections(const ChExpansion *expansion, const ChTriplets *readings,
                               gsize sensors, const double *forces, int count)
{
    gsize n = (gsize)expansion->problem->equations->count;
    double *x = g_new0(double, n *count + 1);
    for (gsize j = 0; j < (gsize)count; j++)
        for (guint e = 0; e < readings->len; e++) {
            ChTriplet entry = g_array_index(readings, ChTriplet, e);
            x[j * n + entry.column] += entry.value * forces[j * sensors + entry.row];
        }
    ch_cholesky_solve(expansion->factor, x, count);
    return x;
}

static void add_readings(const ChTriplets *readings, gsize n, const double *x, int count,
                         gsize sensors, double *read)
{
    for (gsize j = 0; j < (gsize)count; j++)
        for (guint e = 0; e < readings->len; e++) {
            ChTriplet entry = g_array_index(readings, ChTriplet, e);
            read[j * sensors + entry.row] += entry.value * x[j * n + entry.column];
        }
}

double *ch_expansion_dup_flexibility(const ChExpansion *expansion, const ChSensor *sensors,
                                     int count, GError **error)
{
    const ChProblem *problem = expansion->problem;
    gsize s = (gsize)count;
    g_autoptr(ChTriplets) readings = dup_readings(problem, sensors, count);
    g_autofree double *flexibility = g_new0(double, s *s + 1);
    for (int first = 0; first < count; first += BATCH) {
        if (!ch_progress_report(&problem->options->progress, "Expanding the test",
                                first / (double)count, error))
            return NULL;
        int width = MIN(BATCH, count - first);
        g_autofree double *units = g_new0(double, s *width);
        for (gsize j = 0; j < (gsize)width; j++)
            units[j * s + first + j] = 1;
        g_autofree double *x = dup_deflections(expansion, readings, s, units, width);
        add_readings(readings, (gsize)problem->equations->count, x, width, s,
                     flexibility + first * s);
    }
    return g_steal_pointer(&flexibility);
}

/* Leaves out what sensors that repeat others, or lie on a support, would add. */
static double *dup_inverse(double *flexibility, int size, GError **error)
{
    gsize s = (gsize)size;
    g_autofree double *values = g_new(double, s + 1);
    if (!ch_block_diagonalise(size, flexibility, values, error))
        return NULL;
    for (gsize k = 0; k < s; k++)
        cblas_dscal(size, values[k] > 1e-13 * values[0] ? 1 / sqrt(values[k]) : 0,
                    flexibility + k * s, 1);
    double *inverse = g_new(double, s *s + 1);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, size, size, size, 1, flexibility, size,
                flexibility, size, 0, inverse, size);
    return inverse;
}

double *ch_expansion_dup_vectors(const ChExpansion *expansion, const ChSensors *sensors,
                                 const double complex *shapes, int count, double complex *images,
                                 GError **error)
{
    const ChProblem *problem = expansion->problem;
    const ChSensor *list = &g_array_index(sensors->list, ChSensor, 0);
    int size = (int)sensors->list->len;
    gsize s = (gsize)size;
    gsize n = (gsize)problem->equations->count;
    g_autofree double *flexibility = ch_expansion_dup_flexibility(expansion, list, size, error);
    g_autofree double *inverse = flexibility ? dup_inverse(flexibility, size, error) : NULL;
    if (!inverse)
        return NULL;
    g_autoptr(ChTriplets) readings = dup_readings(problem, list, size);
    g_autofree double *parts = g_new(double, 2 * s * count + 1);
    for (gsize i = 0; i < s * count; i++) {
        parts[i / s * 2 * s + i % s] = creal(shapes[i]);
        parts[i / s * 2 * s + s + i % s] = cimag(shapes[i]);
    }
    g_autofree double *forces = ch_block_dup_combined(size, inverse, size, parts, 2 * count);
    double *vectors = dup_deflections(expansion, readings, s, forces, 2 * count);
    g_autofree double *loads = g_new(double, 2 * n * count + 1);
    g_autofree double *read = g_new0(double, 2 * s * count + 1);
    ch_sparse_multiply(problem->matrices->mass, vectors, loads, 2 * count);
    ch_cholesky_solve(expansion->factor, loads, 2 * count);
    add_readings(readings, n, loads, 2 * count, s, read);
    g_autofree double *weighed = ch_block_dup_combined(size, inverse, size, read, 2 * count);
    for (gsize i = 0; i < s * count; i++)
        images[i] = weighed[i / s * 2 * s + i % s] + I * weighed[i / s * 2 * s + s + i % s];
    return vectors;
}
