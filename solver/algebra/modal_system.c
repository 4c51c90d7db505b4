#include "algebra/modal_system.h"

#include "base/error.h"

#include <lapacke.h>
#include <math.h>

ChModalSystem *ch_modal_system_new(int size, gboolean coupled)
{
    gsize entries = coupled ? (gsize)size * size : 0;
    ChModalSystem *system = g_new(ChModalSystem, 1);
    *system = (ChModalSystem){size,
                              g_new0(double, size + 1),
                              g_new0(double, size + 1),
                              g_new0(double complex, size + 1),
                              g_new0(double, entries),
                              g_new0(double complex, entries),
                              1,
                              INFINITY};
    return system;
}

void ch_modal_system_free(ChModalSystem *system)
{
    g_free(system->mass);
    g_free(system->damping);
    g_free(system->stiffness);
    g_free(system->coupled_damping);
    g_free(system->coupled_stiffness);
    g_free(system);
}

/* 1 / ω, or 0 for a rigid motion. */
static double find_slowness(const ChModalSystem *system, gsize i)
{
    return creal(system->stiffness[i]) > 0 ? sqrt(system->mass[i] / creal(system->stiffness[i]))
                                           : 0;
}

gboolean ch_modal_system_make_viscous(ChModalSystem *system)
{
    gsize n = (gsize)system->size;
    gboolean any = FALSE;
    for (gsize at = 0; system->coupled_stiffness && at < n * n; at++) {
        any |= cimag(system->coupled_stiffness[at]) != 0;
        system->coupled_damping[at] +=
            cimag(system->coupled_stiffness[at]) *
            sqrt(find_slowness(system, at / n) * find_slowness(system, at % n));
        system->coupled_stiffness[at] = creal(system->coupled_stiffness[at]);
    }
    for (gsize i = 0; i < n; i++) {
        any |= cimag(system->stiffness[i]) != 0;
        system->damping[i] += cimag(system->stiffness[i]) * find_slowness(system, i);
        system->stiffness[i] = creal(system->stiffness[i]);
    }
    return any;
}

static double complex get_impedance(const ChModalSystem *system, double omega, gsize i, gsize j)
{
    return ch_modal_system_stiffness(system, i, j) +
           I * omega * ch_modal_system_damping(system, i, j) -
           (i == j ? omega * omega * system->mass[i] : 0);
}

gboolean ch_modal_system_respond(const ChModalSystem *system, double omega, double complex *x,
                                 int count)
{
    gsize n = (gsize)system->size;
    if (!system->coupled_stiffness) {
        for (gsize at = 0; at < n * count; at++) {
            if (get_impedance(system, omega, at % n, at % n) == 0)
                return FALSE;
            x[at] /= get_impedance(system, omega, at % n, at % n);
        }
        return TRUE;
    }
    g_autofree double complex *matrix = g_new(double complex, n *n + 1);
    g_autofree int *pivots = g_new(int, n + 1);
    for (gsize at = 0; at < n * n; at++)
        matrix[at] = get_impedance(system, omega, at % n, at / n);
    return LAPACKE_zgesv(LAPACK_COL_MAJOR, system->size, count, matrix, system->size, pivots, x,
                         system->size) == 0;
}

ChRoots *ch_modal_system_dup_roots(const ChModalSystem *system)
{
    gsize n = (gsize)system->size;
    g_autofree double *mass = g_new0(double, n *n + 1);
    g_autofree double *damping = g_new0(double, n *n + 1);
    g_autofree double complex *stiffness = g_new0(double complex, n *n + 1);
    for (gsize at = 0; at < n * n; at++) {
        mass[at] = at % n == at / n ? system->mass[at % n] : 0;
        damping[at] = ch_modal_system_damping(system, at % n, at / n);
        stiffness[at] = ch_modal_system_stiffness(system, at % n, at / n);
    }
    g_autofree double *no_splitter = g_new0(double, n *n + 1);
    return ch_roots_find(
        &(ChDenseQuadratic){system->size, mass, damping, stiffness, no_splitter, system->scale});
}

typedef struct {
    ChSystem base;
    const ChModalSystem *modes;
    double *factors; /* the diagonal, or L and U */
    int *pivots;
} Steppable;

static void resist(ChSystem *system, const double *u, const double *v, const double *a, double *y)
{
    const ChModalSystem *modes = ((Steppable *)system)->modes;
    gsize n = (gsize)modes->size;
    for (gsize i = 0; i < n; i++)
        y[i] = modes->mass[i] * a[i] + modes->damping[i] * v[i] + creal(modes->stiffness[i]) * u[i];
    for (gsize j = 0; modes->coupled_stiffness && j < n; j++)
        for (gsize i = 0; i < n; i++)
            y[i] += modes->coupled_damping[j * n + i] * v[j] +
                    creal(modes->coupled_stiffness[j * n + i]) * u[j];
}

static gboolean factorise(ChSystem *system, double damping, double stiffness, GError **error)
{
    Steppable *self = (Steppable *)system;
    const ChModalSystem *modes = self->modes;
    gsize n = (gsize)modes->size;
    for (gsize at = 0; at < (self->pivots ? n * n : n); at++) {
        gsize i = at % n;
        gsize j = self->pivots ? at / n : i;
        self->factors[at] = (i == j ? modes->mass[i] : 0) +
                            damping * ch_modal_system_damping(modes, i, j) +
                            stiffness * creal(ch_modal_system_stiffness(modes, i, j));
    }
    return !self->pivots ||
           LAPACKE_dgetrf(LAPACK_COL_MAJOR, modes->size, modes->size, self->factors, modes->size,
                          self->pivots) == 0 ||
           ch_fail(error, CH_ERROR_SOLVE, "the equations of a step are singular");
}

static void solve(ChSystem *system, double *x)
{
    Steppable *self = (Steppable *)system;
    if (self->pivots)
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', system->size, 1, self->factors, system->size,
                            self->pivots, x, system->size);
    for (int i = 0; !self->pivots && i < system->size; i++)
        x[i] /= self->factors[i];
}

static double find_highest(ChSystem *system, double step)
{
    const ChModalSystem *modes = ((Steppable *)system)->modes;
    double highest = 0;
    for (gsize i = 0; i < (gsize)modes->size; i++)
        highest = fmax(highest, creal(ch_modal_system_stiffness(modes, i, i)) / modes->mass[i]);
    return highest;
}

static void free_steppable(ChSystem *system)
{
    g_free(((Steppable *)system)->factors);
    g_free(((Steppable *)system)->pivots);
    g_free(system);
}

ChSystem *ch_modal_system_dup_steppable(const ChModalSystem *system)
{
    gsize n = (gsize)system->size;
    Steppable *self = g_new(Steppable, 1);
    *self = (Steppable){{system->size, resist, factorise, solve, find_highest, free_steppable},
                        system,
                        g_new(double, system->coupled_stiffness ? n *n : n),
                        system->coupled_stiffness ? g_new(int, n) : NULL};
    return &self->base;
}
