#include "analysis/assembly.h"

#include "analysis/projection.h"
#include "base/error.h"
#include "base/memory.h"

#include <errno.h>
#include <omp.h>

/* Elements are worked out a batch at a time, in parallel, and then added by threads that each own
 * some of the columns. */
enum {
    BATCH = 48
};

typedef struct {
    ChPiece piece;
    double stiffness[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
    double mass[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
    double loads[CH_MOST_FREEDOMS][6];
    double rigid[6][6];
    gboolean tied; /* it reaches equations of other nodes */
} Contribution;

typedef struct {
    const ChStructure *structure;
    const ChEquations *equations;
    ChLumping lumping;
    ChMatrices *matrices;
    double *mass_values; /* in the pattern of the stiffness */
    Contribution *batch;
} Assembler;

void ch_matrices_free(ChMatrices *matrices)
{
    g_clear_pointer(&matrices->stiffness, ch_sparse_free);
    g_clear_pointer(&matrices->mass, ch_sparse_free);
    g_free(matrices->inertia_loads);
    g_free(matrices->idle);
    g_free(matrices);
}

static void turn(const ChEquations *equations, Contribution *out)
{
    const ChElementType *type = out->piece.type;
    ch_project_turn(equations, out->piece.nodes, type->nodes, type->freedoms, out->stiffness);
    ch_project_turn(equations, out->piece.nodes, type->nodes, type->freedoms, out->mass);
    for (gsize a = 0; a < (gsize)type->nodes; a++)
        for (int motion = 0; motion < 6; motion++)
            ch_node_frame_turn(ch_restraints_frame(equations->restraints, out->piece.nodes[a]),
                               FALSE, (double *)out->loads + a * type->freedoms * 6 + motion,
                               type->freedoms, 6);
    out->tied = ch_project_is_tied(equations, out->piece.nodes, type->nodes);
}

static void work_out(const Assembler *assembler, int index, Contribution *out)
{
    out->piece = ch_equations_piece(assembler->equations, assembler->structure, index);
    if (!out->piece.type)
        return;
    ch_piece_stiffness(&out->piece, out->stiffness);
    ch_piece_mass(&out->piece, assembler->lumping, out->mass);
    ch_rigid_mass_of_element(out->piece.type, out->piece.x, out->mass,
                             assembler->matrices->rigid_mass.about, out->loads, out->rigid);
    turn(assembler->equations, out);
}

/* Adds the block that couples the element's node `a` (rows) to its node `b` (columns). */
static void add_block(const Assembler *assembler, const ChElementType *type, const int *nodes,
                      int a, int b, const Contribution *in)
{
    const ChEquations *equations = assembler->equations;
    ChSparse *stiffness = assembler->matrices->stiffness;
    int first_row = equations->first[nodes[a]];
    int first_column = equations->first[nodes[b]];
    if (!equations->widths[nodes[a]] || first_row < first_column)
        return;
    gint64 depth =
        ch_sparse_find(stiffness, first_row, first_column) - stiffness->starts[first_column];
    int f = type->freedoms;
    for (int j = 0; j < f; j++) {
        int column = equations->of[nodes[b]][j];
        if (column < 0)
            continue;
        gint64 base = stiffness->starts[column] + depth - (column - first_column) - first_row;
        int source = (b * f + j) * f * type->nodes + a * f;
        for (int i = 0; i < f; i++) {
            int row = equations->of[nodes[a]][i];
            if (row >= column) {
                stiffness->values[base + row] += in->stiffness[source + i];
                assembler->mass_values[base + row] += in->mass[source + i];
            }
        }
    }
}

static void add_columns(const Assembler *assembler, const Contribution *in, int thread, int threads)
{
    const ChElementType *type = in->piece.type;
    const int *nodes = in->piece.nodes;
    for (int b = 0; b < type->nodes; b++) {
        if (nodes[b] % threads != thread || !assembler->equations->widths[nodes[b]])
            continue;
        for (int a = 0; a < type->nodes; a++)
            add_block(assembler, type, nodes, a, b, in);
        for (int j = 0; j < type->freedoms; j++) {
            int equation = assembler->equations->of[nodes[b]][j];
            for (int motion = 0; equation >= 0 && motion < 6; motion++)
                assembler->matrices->inertia_loads[equation][motion] +=
                    in->loads[b * type->freedoms + j][motion];
        }
    }
}

static void add_tied(const Assembler *assembler, const Contribution *in)
{
    const ChElementType *type = in->piece.type;
    ChSparse *pattern = assembler->matrices->stiffness;
    ch_project_into_pattern(assembler->equations, in->piece.nodes, type->nodes, type->freedoms,
                            in->stiffness, pattern, pattern->values);
    ch_project_into_pattern(assembler->equations, in->piece.nodes, type->nodes, type->freedoms,
                            in->mass, pattern, assembler->mass_values);
    for (int i = 0; i < ch_element_type_size(type); i++)
        for (int motion = 0; motion < 6; motion++)
            ch_project_force(assembler->equations, in->piece.nodes[i / type->freedoms],
                             i % type->freedoms, in->loads[i][motion],
                             (double *)assembler->matrices->inertia_loads + motion, 6);
}

static void add_batch(const Assembler *assembler, int first, int count)
{

#pragma omp parallel if (assembler->structure->mesh->element_count > 4 * BATCH)
    {
#pragma omp for schedule(dynamic, 4)
        for (int i = 0; i < count; i++)
            work_out(assembler, first + i, &assembler->batch[i]);
        for (int i = 0; i < count; i++)
            if (assembler->batch[i].piece.type && !assembler->batch[i].tied)
                add_columns(assembler, &assembler->batch[i], omp_get_thread_num(),
                            omp_get_num_threads());
    }
    for (int i = 0; i < count; i++) {
        Contribution *own = &assembler->batch[i];
        if (own->piece.type)
            ch_rigid_mass_add(&assembler->matrices->rigid_mass, own->rigid);
        if (own->piece.type && own->tied)
            add_tied(assembler, own);
    }
}

/* A freedom that no element stiffens or weighs, such as one across a spring, is coupled to nothing
 * and cannot move. Any stiffness says so. */
static gboolean settle_diagonal(ChMatrices *matrices, GError **error)
{
    ChSparse *stiffness = matrices->stiffness;
    for (int i = 0; i < stiffness->size; i++) {
        double k = ch_sparse_diagonal(stiffness, i);
        double m = ch_sparse_diagonal(matrices->mass, i);
        if (!(fabs(k) < 1e150 && m < 1e150))
            return ch_fail(
                error, CH_ERROR_SOLVE,
                "the stiffness or the mass overflows; check the model’s numbers and units");
        matrices->idle[i] = k == 0;
        if (k == 0 && m == 0)
            stiffness->values[stiffness->starts[i]] = 1;
    }
    return TRUE;
}

ChMatrices *ch_assemble(const ChStructure *structure, const ChEquations *equations,
                        ChLumping lumping, const ChProgress *progress, GError **error)
{
    g_autoptr(ChMatrices) matrices = g_new0(ChMatrices, 1);
    matrices->stiffness = ch_equations_new_matrix(equations);
    matrices->rigid_mass = ch_rigid_mass_empty(structure->mesh);
    matrices->inertia_loads = g_malloc0_n(equations->count + 1, sizeof *matrices->inertia_loads);
    matrices->idle = g_new0(guint8, equations->count + 1);
    gint64 entries = matrices->stiffness->starts[equations->count];
    g_autofree double *mass_values = ch_new_large(double, entries);
    /* A page that is read before it is written faults twice, and interrupts the other threads. */
    ch_claim_pages(matrices->stiffness->values, entries * sizeof(double));
    ch_claim_pages(mass_values, entries * sizeof(double));
    g_autofree Contribution *batch = g_new(Contribution, BATCH);
    Assembler assembler = {structure, equations, lumping, matrices, mass_values, batch};

    int count = ch_equations_count_pieces(equations, structure);
    for (int first = 0; first < count; first += BATCH) {
        if (!ch_progress_report(progress, "Assembling", first / (double)count, error))
            return NULL;
        add_batch(&assembler, first, MIN(BATCH, count - first));
    }
    matrices->mass = ch_sparse_new_compact(matrices->stiffness, mass_values);
    return settle_diagonal(matrices, error) ? g_steal_pointer(&matrices) : NULL;
}

gboolean ch_matrices_stiffen(ChMatrices *matrices, const double *values, GError **error)
{
    ChSparse *stiffness = matrices->stiffness;
    for (int i = 0; i < stiffness->size; i++)
        stiffness->values[stiffness->starts[i]] *= !matrices->idle[i];
    for (gint64 p = 0; p < stiffness->starts[stiffness->size]; p++)
        stiffness->values[p] += values[p];
    return settle_diagonal(matrices, error);
}

gboolean ch_matrices_write(const ChMatrices *matrices, const char *folder, GError **error)
{
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: the folder cannot be made: %s", folder,
                       g_strerror(errno));
    g_autofree char *stiffness = g_build_filename(folder, "K.mtx", NULL);
    g_autofree char *mass = g_build_filename(folder, "M.mtx", NULL);
    return ch_sparse_write(matrices->stiffness, stiffness, error) &&
           ch_sparse_write(matrices->mass, mass, error);
}
