/* What every use of MUMPS shares. */
#pragma once

#include <glib.h>

/* MUMPS's manual counts its parameters from one. */
#define ICNTL(i) icntl[(i)-1]
#define INFO(i) info[(i)-1]
#define INFOG(i) infog[(i)-1]

enum {
    CH_MUMPS_START = -1,
    CH_MUMPS_END = -2,
    CH_MUMPS_ANALYSE = 1,
    CH_MUMPS_FACTORISE = 2,
    CH_MUMPS_SOLVE = 3
};

enum {
    CH_MUMPS_WORLD = -987654,
    CH_MUMPS_SYMMETRIC = 2,
    CH_MUMPS_ATTEMPTS = 6,
    CH_MUMPS_SINGULAR = -10
};

/* MUMPS keeps state in Fortran modules, so calls to it are made under this. */
GMutex *ch_mumps_get_lock(void);

/* Delayed pivots need more workspace than the analysis foresaw. */
static inline gboolean ch_mumps_wants_more_room(int status)
{
    return status == -8 || status == -9 || status == -17 || status == -20;
}
