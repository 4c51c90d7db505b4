#include "analysis/motion_terms.h"

#include "algebra/cholesky.h"
#include "analysis/condition.h"
#include "analysis/projection.h"
#include "analysis/spin.h"
#include "base/error.h"
#include "elements/rotation.h"

enum {
    MOST_ENTRIES = CH_MOST_FREEDOMS * CH_MOST_FREEDOMS
};

static void add(const ChEquations *equations, const ChPiece *piece, double factor,
                const double *matrix, ChTriplets *whole)
{
    double scaled[MOST_ENTRIES];
    int n = ch_element_type_size(piece->type);
    for (int i = 0; factor != 0 && i < n * n; i++)
        scaled[i] = factor * matrix[i];
    if (factor != 0)
        ch_project_into_triplets(equations, piece->nodes, piece->type->nodes, piece->type->freedoms,
                                 scaled, whole);
}

/* Damping in a shaft resists the rate of strain that the shaft itself feels: β K (u̇ − Ω × u). */
static void add_damping(const ChEquations *equations, const ChPiece *piece, ChVec3 fixed_frame_spin,
                        ChQuadratic *problem)
{
    double k[MOST_ENTRIES];
    int n = ch_element_type_size(piece->type);
    if (ch_element_damping(piece->type, piece->x, CH_LOSS_STRUCTURAL, k))
        add(equations, piece, 1, k, problem->lists[CH_TERM_STRUCTURAL]);
    if (!ch_element_damping(piece->type, piece->x, CH_LOSS_VISCOUS, k))
        return;
    add(equations, piece, 1, k, problem->lists[CH_TERM_DAMPING]);
    for (int i = 0; i < n * n; i += 3) {
        ChVec3 turned = ch_vec3_cross(fixed_frame_spin, ch_vec3(k[i], k[i + 1], k[i + 2]));
        memcpy(k + i, turned.at, sizeof turned);
    }
    add(equations, piece, piece->type->material != NULL, k, problem->lists[CH_TERM_CIRCULATORY]);
}

void ch_motion_terms_retune(const ChStructure *structure, const ChEquations *equations,
                            double hertz, ChTriplets *damping)
{
    for (int index = 0; index < ch_structure_count_pieces(structure); index++) {
        if (index < structure->mesh->element_count &&
            !(structure->types[index] && structure->types[index]->family->retune))
            continue;
        ChPiece piece = ch_structure_piece(structure, index);
        g_autofree double *c = ch_element_new_matrix(piece.type);
        if (piece.type->family->retune && piece.type->family->retune(piece.type, piece.x, hertz, c))
            add(equations, &piece, 1, c, damping);
    }
}

static void add_rotor(const ChEquations *equations, const ChPiece *piece, ChVec3 velocity,
                      ChVec3 reference, ChQuadratic *problem, ChVec3 *axes)
{
    double g[MOST_ENTRIES];
    ch_piece_gyroscopic(piece, velocity, g);
    add(equations, piece, 1, g, problem->lists[CH_TERM_GYROSCOPIC]);
    for (int a = 0; a < piece->type->nodes; a++)
        axes[piece->nodes[a]] =
            ch_vec3_scale(ch_vec3_unit(velocity), ch_vec3_dot(velocity, reference) < 0 ? -1 : 1);
}

static void add_rotating(const ChEquations *equations, const ChPiece *piece, const ChSpin *spin,
                         ChQuadratic *problem, double *load)
{
    g_autofree double *coriolis = ch_element_new_matrix(piece->type);
    g_autofree double *softening = ch_element_new_matrix(piece->type);
    double pull[CH_MOST_FREEDOMS] = {0};
    ChRotation rotation = {ch_spin_velocity(spin), spin->point, coriolis, softening, pull};
    ch_element_rotate(piece->type, piece->x, &rotation);
    double share = piece->attachment ? piece->attachment->share : 1;
    add(equations, piece, share, coriolis, problem->lists[CH_TERM_GYROSCOPIC]);
    add(equations, piece, share, softening, problem->lists[CH_TERM_CENTRIFUGAL]);
    for (int i = 0; i < ch_element_type_size(piece->type); i++)
        pull[i] *= share;
    ch_project_load(equations, piece->nodes, piece->type->nodes, piece->type->freedoms, pull, load);
}

/* Spoils `load`. */
static gboolean add_prestress(const ChStructure *structure, const ChEquations *equations,
                              double *load, ChQuadratic *problem, GError **error)
{
    int singular = -1;
    g_autoptr(ChCholesky) factor =
        ch_cholesky_new(problem->stiffness, problem->stiffness->values, &singular, error);
    if (singular >= 0) {
        g_clear_error(error);
        ch_fail(error, CH_ERROR_MODEL,
                "a structure in the rotating frame must be held against every rigid motion");
    }
    if (!factor)
        return FALSE;
    ch_cholesky_solve(factor, load, 1);
    g_autoptr(ChResultField) field = ch_project_expand(equations, load, NULL);
    for (int element = 0; element < structure->mesh->element_count; element++) {
        ChPiece piece = ch_structure_piece(structure, element);
        if (!piece.type || !piece.type->family->geometric)
            continue;
        g_autofree double *k = ch_element_new_matrix(piece.type);
        ChElementState state = ch_condition_of_piece(&(ChCondition){field}, &piece, element);
        piece.type->family->geometric(piece.type, piece.x, &state, k);
        add(equations, &piece, 1, k, problem->lists[CH_TERM_CENTRIFUGAL]);
    }
    return TRUE;
}

gboolean ch_motion_terms_assemble(const ChStructure *structure, const ChEquations *equations,
                                  gboolean spinning, ChQuadratic *problem, ChVec3 *axes,
                                  GError **error)
{
    g_autofree const ChSpin **spins = ch_spin_dup_of_pieces(structure);
    g_autofree double *load = g_new0(double, equations->count + 1);
    const ChSpin *first = ch_spin_get_first(structure->model);
    for (int index = 0; index < ch_structure_count_pieces(structure); index++) {
        ChPiece piece = ch_structure_piece(structure, index);
        const ChSpin *spin = spinning ? spins[index] : NULL;
        gboolean is_rotor = spin && spin->frame == CH_FRAME_FIXED;
        if (!piece.type)
            continue;
        add_damping(equations, &piece, is_rotor ? ch_spin_velocity(spin) : ch_vec3(0, 0, 0),
                    problem);
        if (is_rotor)
            add_rotor(equations, &piece, ch_spin_velocity(spin), ch_spin_velocity(first), problem,
                      axes);
        else if (spin)
            add_rotating(equations, &piece, spin, problem, load);
    }
    for (int node = 0; node < structure->mesh->node_count; node++) {
        double cross[9];
        for (int i = 0; i < 9; i++)
            cross[i] = ch_vec3_cross(axes[node], ch_vec3_axis(i % 3)).at[i / 3];
        ch_project_into_triplets(equations, &node, 1, 3, cross, problem->lists[CH_TERM_SPLITTER]);
    }
    if (spinning && first && first->frame == CH_FRAME_ROTATING &&
        !add_prestress(structure, equations, load, problem, error))
        return FALSE;
    for (int term = CH_TERM_DAMPING; term < CH_TERM_COUNT; term++)
        ch_triplets_merge(problem->lists[term], equations->count);
    return TRUE;
}
