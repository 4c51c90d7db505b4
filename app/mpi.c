/* chladni-mpi: the first rank is `chladni solve`, and the others join each of its calls to MUMPS.
 */
#include "algebra/mumps.h"
#include "command.h"

#include <mpi.h>

enum {
    FINISHED = 0, /* in place of a job */
    NAP = 200     /* microseconds */
};

/* A rank that waits sleeps, and so leaves its core to the threads of the first. */
static void broadcast(ChMumpsCall *call)
{
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibcast(call, sizeof *call, MPI_BYTE, 0, MPI_COMM_WORLD, &request);
    for (int done = 0, tries = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), !done; tries++)
        if (tries > 1000)
            g_usleep(NAP);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

static void announce(const ChMumpsCall *call)
{
    broadcast((ChMumpsCall[]){*call});
}

typedef struct {
    guint64 name;
    DMUMPS_STRUC_C of_reals;
    ZMUMPS_STRUC_C of_complex;
} Instance;

static void serve(void)
{
    g_autoptr(GHashTable) instances =
        g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (ChMumpsCall call = {0}; broadcast(&call), call.job != FINISHED;) {
        if (call.job == CH_MUMPS_START)
            g_hash_table_add(instances, g_memdup2(&(Instance){call.instance,
                                                              {.sym = call.symmetry, .par = 1},
                                                              {.sym = call.symmetry, .par = 1}},
                                                  sizeof(Instance)));
        Instance *own = g_hash_table_lookup(instances, &call.instance);
        if (call.is_complex)
            ch_mumps_call_complex(&own->of_complex, call.job);
        else
            ch_mumps_call(&own->of_reals, call.job);
        if (call.job == CH_MUMPS_END)
            g_hash_table_remove(instances, &call.instance);
    }
}

static int count_neighbours(void)
{
    MPI_Comm here = MPI_COMM_NULL;
    int count = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &here);
    MPI_Comm_size(here, &count);
    MPI_Comm_free(&here);
    return count;
}

static int dispatch(int argc, char **argv)
{
    return argc > 1 && g_str_equal(argv[1], "solve")
               ? ch_command_solve(argc - 1, argv + 1)
               : ch_command_misuse("use it as: mpirun -n N chladni-mpi solve FILE [OPTION…]");
}

int main(int argc, char **argv)
{
    int rank = 0;
    int count = 1;
    int status = CH_EXIT_DONE;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &(int){0});
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    ch_mumps_share(&(ChRanks){MPI_Comm_c2f(MPI_COMM_WORLD), count, count_neighbours(),
                              rank == 0 ? announce : NULL});
    if (rank == 0) {
        status = ch_command_main(dispatch, argc, argv);
        announce(&(ChMumpsCall){.job = FINISHED});
    } else {
        serve();
    }
    MPI_Finalize();
    return status;
}
