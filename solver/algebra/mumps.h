/* What every use of MUMPS shares: its calls, its other ranks, and where its factors go. */
#pragma once

#include <dmumps_c.h>
#include <glib.h>
#include <zmumps_c.h>

/* MUMPS's manual counts its parameters from one. */
#define ICNTL(i) icntl[(i)-1]
#define CNTL(i) cntl[(i)-1]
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
    CH_MUMPS_SYMMETRIC = 2,
    CH_MUMPS_ATTEMPTS = 6,
    CH_MUMPS_SINGULAR = -10
};

/* One at a time, from any thread. An instance starts silent. */
void ch_mumps_call(DMUMPS_STRUC_C *mumps, int job);
void ch_mumps_call_complex(ZMUMPS_STRUC_C *mumps, int job);

/* All that another rank must know to join a call. */
typedef struct {
    guint64 instance;
    int job, symmetry;
    gboolean is_complex;
} ChMumpsCall;

typedef struct {
    int communicator; /* as Fortran has it */
    int count, here;  /* of ranks, and of those that share this one's memory */
    void (*announce)(const ChMumpsCall *call); /* NULL on all but the first rank */
} ChRanks;

/* Before any call. */
void ch_mumps_share(const ChRanks *others);
gboolean ch_mumps_is_shared(void);

/* The folder for factors that do not fit in memory. */
const char *ch_mumps_get_scratch(void);

/* Of an instance that has been analysed. */
typedef struct {
    int *icntl;
    const int *infog;
    int size;
    gsize entry_size;
    double besides; /* the bytes that its user will need */
} ChMumpsPlan;

/* Sends the factors to disk if they do not fit in memory, and fails if that is not enough. */
gboolean ch_mumps_plan(ChMumpsPlan plan, GError **error);

/* These return FALSE. */
gboolean ch_mumps_fail(int status, GError **error);
gboolean ch_fail_for_memory(GError **error, int size, double needed, double available);

/* MUMPS gives large sizes as minus the number of millions. */
static inline gint64 ch_mumps_count(int reported)
{
    return reported >= 0 ? reported : -1000000 * (gint64)reported;
}

/* Delayed pivots need more workspace than the analysis foresaw. */
static inline gboolean ch_mumps_wants_more_room(int status)
{
    return status == -8 || status == -9 || status == -17 || status == -20;
}
