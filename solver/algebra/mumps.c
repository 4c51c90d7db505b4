#include "algebra/mumps.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"

#include <string.h>
#include <sys/statvfs.h>

enum {
    WORLD = -987654,
    FOLDER_LENGTH = 255,
    OUT_OF_CORE_FAILURE = -90
};

/* MUMPS keeps state in Fortran modules. */
static GMutex lock;
static ChRanks ranks = {WORLD, 1, 1};

void ch_mumps_share(const ChRanks *others)
{
    ranks = *others;
}

gboolean ch_mumps_is_shared(void)
{
    return ranks.count > 1;
}

static void announce(ChMumpsCall call, int *communicator)
{
    if (call.job == CH_MUMPS_START)
        *communicator = ranks.communicator;
    if (ranks.announce)
        ranks.announce(&call);
}

static void silence(int *icntl, int job)
{
    for (int stream = 0; stream < 4 && job == CH_MUMPS_START; stream++)
        icntl[stream] = 0;
}

static void name_scratch(char *folder, int job)
{
    if (job == CH_MUMPS_START)
        g_strlcpy(folder, ch_mumps_get_scratch(), FOLDER_LENGTH);
}

void ch_mumps_call(DMUMPS_STRUC_C *mumps, int job)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    announce((ChMumpsCall){(guintptr)mumps, job, mumps->sym, FALSE}, &mumps->comm_fortran);
    mumps->job = job;
    dmumps_c(mumps);
    silence(mumps->icntl, job);
    name_scratch(mumps->ooc_tmpdir, job);
}

void ch_mumps_call_complex(ZMUMPS_STRUC_C *mumps, int job)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    announce((ChMumpsCall){(guintptr)mumps, job, mumps->sym, TRUE}, &mumps->comm_fortran);
    mumps->job = job;
    zmumps_c(mumps);
    silence(mumps->icntl, job);
    name_scratch(mumps->ooc_tmpdir, job);
}

/* Not /tmp, which is often in memory. */
const char *ch_mumps_get_scratch(void)
{
    const char *given = g_getenv("CHLADNI_SCRATCH");
    return given && *given ? given : "/var/tmp";
}

gboolean ch_fail_for_memory(GError **error, int size, double needed, double available)
{
    return ch_fail(error, CH_ERROR_SOLVE,
                   "%d equations need about %s GB of memory, and %s GB is free; use a coarser mesh",
                   size, ch_number_rounded(needed / 1e9, 2).text,
                   ch_number_rounded(available / 1e9, 2).text);
}

gboolean ch_mumps_plan(ChMumpsPlan plan, GError **error)
{
    const ChMumpsPlan *mumps = &plan;
    double available = ch_memory_find_free();
    double in_core = 1e6 * mumps->INFOG(16) * ranks.here + plan.besides;
    double out_of_core = 1e6 * mumps->INFOG(26) * ranks.here + plan.besides;
    gboolean discards = mumps->ICNTL(31) != 0;
    mumps->ICNTL(22) = !discards && in_core > available;
    if ((discards || in_core > available) && out_of_core > available)
        return ch_fail_for_memory(error, plan.size, out_of_core, available);
    if (!mumps->ICNTL(22))
        return TRUE;
    struct statvfs disk;
    double room = statvfs(ch_mumps_get_scratch(), &disk) == 0
                      ? (double)disk.f_bavail * (double)disk.f_frsize
                      : 0;
    double factors = (double)ch_mumps_count(mumps->INFOG(3)) * (double)plan.entry_size;
    return factors < room ||
           ch_fail(error, CH_ERROR_SOLVE,
                   "%d equations need about %s GB of memory, and %s GB is free; or %s GB in %s, "
                   "which has %s GB. CHLADNI_SCRATCH can name another folder",
                   plan.size, ch_number_rounded(in_core / 1e9, 2).text,
                   ch_number_rounded(available / 1e9, 2).text,
                   ch_number_rounded(factors / 1e9, 2).text, ch_mumps_get_scratch(),
                   ch_number_rounded(room / 1e9, 2).text);
}

gboolean ch_mumps_fail(int status, GError **error)
{
    if (status == OUT_OF_CORE_FAILURE)
        return ch_fail(error, CH_ERROR_SOLVE,
                       "the factors cannot be kept in %s; CHLADNI_SCRATCH can name another folder",
                       ch_mumps_get_scratch());
    return ch_fail(error, CH_ERROR_SOLVE, "%s (MUMPS status %d)",
                   status == CH_MUMPS_SINGULAR ? "the equations are singular"
                                               : "there is not enough memory for the factors",
                   status);
}
