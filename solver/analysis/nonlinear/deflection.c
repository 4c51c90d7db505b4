#include "analysis/nonlinear/deflection.h"

#include "analysis/nonlinear/path.h"
#include "analysis/projection.h"
#include "analysis/tailoring.h"
#include "elements/corotation.h"
#include "model/case.h"

#include <cblas.h>
#include <string.h>

/* Of a central difference, in radians or in lengths of an edge. */
static const double NUDGE = 1e-5;

/* An element at rest, seen in the frame to which it has turned. */
typedef struct {
    ChElementType base;
    ChFamily family;
    const ChElementType *inner;
    ChVec3 x[CH_MOST_NODES];
    ChTurn frame;
    ChDeformation deformation; /* with neither heat nor memory */
    double tangent[];
} Turned;

static void turn_matrix(const Turned *turned, double *matrix)
{
    int n = ch_element_type_size(turned->inner);
    for (gsize i = 0; i < (gsize)n; i++)
        ch_turn_values(&turned->frame, FALSE, matrix + i * n, n, 1);
    for (int i = 0; i < n; i++)
        ch_turn_values(&turned->frame, FALSE, matrix + i, n, n);
}

static ChElementState turn_back(const Turned *turned, ChElementState state)
{
    ch_turn_values(&turned->frame, TRUE, state.u, ch_element_type_size(turned->inner), 1);
    ch_turn_values(&turned->frame, TRUE, state.acceleration, CH_BEAM_FREEDOMS, 1);
    return state;
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    memcpy(k, ((const Turned *)type)->tangent,
           sizeof(double) * ch_element_type_size(type) * ch_element_type_size(type));
}

static void mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    const Turned *turned = (const Turned *)type;
    ch_element_mass(turned->inner, turned->x, lumping, m);
    turn_matrix(turned, m);
}

static gboolean damping(const ChElementType *type, const ChVec3 *x, ChLoss loss, double *c)
{
    const Turned *turned = (const Turned *)type;
    if (!type->material)
        return ch_element_damping(turned->inner, x, loss, c);
    gboolean damps = ch_element_damping(turned->inner, turned->x, loss, c);
    turn_matrix(turned, c);
    return damps;
}

static double thermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                      double *f)
{
    const Turned *turned = (const Turned *)type;
    double energy = turned->inner->family->thermal(turned->inner, turned->x, heating, f);
    ch_turn_values(&turned->frame, FALSE, f, ch_element_type_size(type), 1);
    return energy;
}

static void geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                      double *k)
{
    const Turned *turned = (const Turned *)type;
    ChElementState own = turn_back(turned, *state);
    turned->inner->family->geometric(turned->inner, turned->x, &own, k);
    turn_matrix(turned, k);
}

/* Adds the rate at which a motion changes the stresses that the element itself sees. Its bent shape
 * counts, without which a slender one would seem to stretch as it bends further. */
static void add_stress_rates(const Turned *turned, const double *motion, int stations, gsize size,
                             double *out)
{
    const ChElementType *type = turned->inner;
    int f = type->freedoms;
    double length = ch_vec3_length(ch_vec3_subtract(turned->x[1], turned->x[0]));
    double most = 0;
    for (int i = 0; i < f * type->nodes; i++)
        most = fmax(most, fabs(motion[i]) / (i % f < 3 ? length : 1));
    g_autofree double *memory = g_new0(double, 2 * (gsize)ch_element_count_memory(type) + 1);
    g_autofree double *stresses = g_new(double, size);
    for (int sign = -1; sign <= 1 && most > 0; sign += 2) {
        double share = sign * NUDGE / most;
        ChDeformation near = turned->deformation;
        near.memory = memory;
        cblas_daxpy(f * type->nodes, share, motion, 1, near.state.u, 1);
        for (gsize a = 0; f == 6 && a < (gsize)type->nodes; a++) {
            const double *turn = motion + 6 * a + 3;
            near.turns[a] = ch_turn_further(
                &near.turns[a], ch_vec3_scale(ch_vec3(turn[0], turn[1], turn[2]), share));
        }
        ch_element_deform(type, turned->x, &near,
                          &(ChReply){.memory = memory + ch_element_count_memory(type),
                                     .stresses = memset(stresses, 0, size * sizeof(double)),
                                     .stations = stations});
        ChTurn frame = ch_corotation_find_frame(type, turned->x, &near);
        ch_corotation_turn_stresses(type, &frame, &near, TRUE, stresses);
        cblas_daxpy((int)size, 1 / (2 * share), stresses, 1, out, 1);
    }
}

static void recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                    int count, int stations, double *out)
{
    const Turned *turned = (const Turned *)type;
    ChStressKind kind = type->family->stress_kind;
    gsize size = (gsize)(kind == CH_STRESS_LINE ? stations : type->nodes) * type->stress_width;
    for (int s = 0; s < count; s++, out += size) {
        ChElementState own = turn_back(turned, states[s]);
        if (type->material)
            memset(own.u, 0, sizeof own.u);
        turned->inner->family->recover(turned->inner, turned->x, &own, 1, stations, out);
        if (type->material)
            add_stress_rates(turned, states[s].u, stations, size, out);
        ch_corotation_turn_stresses(type, &turned->frame, &turned->deformation, FALSE, out);
        if (kind != CH_STRESS_SHELL)
            continue;
        ch_corotation_turn_stresses(type, NULL, &turned->deformation, FALSE, out + CH_SHELL_FORCES);
        for (gsize a = 0; a < (gsize)type->nodes; a++)
            ch_turn_values(&turned->deformation.turns[a], FALSE,
                           out + a * type->stress_width + CH_SHELL_SHEAR, 3, 1);
    }
}

static double depth(const ChElementType *type, ChVec3 place, const double *shares)
{
    return ((const Turned *)type)
        ->inner->family->depth(((const Turned *)type)->inner, place, shares);
}

static ChVec3 find_plane(const ChElementType *type, const ChVec3 *x)
{
    const Turned *turned = (const Turned *)type;
    return turned->inner->family->find_plane(turned->inner, turned->x);
}

static ChFamily wrap(const ChFamily *inner)
{
    return (ChFamily){inner->kind,
                      inner->shapes,
                      .stiffness = stiffness,
                      .mass = inner->mass ? mass : NULL,
                      .damping = damping,
                      .retune = inner->retune,
                      .find_plane = inner->find_plane ? find_plane : NULL,
                      .depth = inner->depth ? depth : NULL,
                      .thermal = inner->thermal ? thermal : NULL,
                      .geometric = geometric,
                      .recover = recover,
                      .stress_kind = inner->stress_kind};
}

static void turn_element(const ChDeflection *deflection, int element)
{
    const ChMechanics *mechanics = deflection->mechanics;
    const ChStance *stance = deflection->newton->start;
    ChStructure *structure = deflection->structure;
    ChPiece piece = ch_mechanics_piece(mechanics, element);
    gsize n = (gsize)ch_element_type_size(piece.type);
    g_autofree double *memory = g_new(double, ch_element_count_memory(piece.type) + 1);
    ChDeformation deformation;
    ChHeating heating;
    ch_mechanics_describe(mechanics, stance, stance, element, &piece, &deformation);
    deformation.flows = FALSE;
    deformation.state.heating =
        ch_mechanics_find_heating(mechanics, stance->factors, element, &heating);
    Turned *turned = g_malloc0(sizeof(Turned) + n * n * sizeof(double));
    turned->inner = structure->types[element];
    if (piece.type->material && ch_material_varies(piece.type->material)) {
        turned->inner = ch_tailor_dup_heated_type(turned->inner, &heating);
        g_ptr_array_add(structure->owned_types, (gpointer)turned->inner);
    }
    turned->base = *turned->inner;
    turned->family = wrap(piece.type->family);
    turned->base.family = &turned->family;
    turned->base.dynamic = FALSE;
    turned->frame = piece.type->material
                        ? ch_corotation_find_frame(piece.type, piece.x, &deformation)
                        : CH_NO_TURN;
    memcpy(turned->x, piece.x, sizeof piece.x);
    turned->deformation = deformation;
    turned->deformation.state.heating = NULL;
    ch_piece_deform(&piece, &deformation, &(ChReply){.tangent = turned->tangent, .memory = memory});
    structure->types[element] = &turned->base;
    g_ptr_array_add(structure->owned_types, turned);
}

ChDeflection *ch_deflection_new(const ChItem *analysis, const ChStructure *structure,
                                const char *load_case, const ChRunOptions *options,
                                ChMessages *messages, GError **error)
{
    g_autofree double *factors = ch_case_dup_factors(structure->model, load_case);
    g_autoptr(ChDeflection) deflection = g_new0(ChDeflection, 1);
    deflection->mechanics =
        ch_mechanics_new(analysis, structure, factors, options, messages, error);
    deflection->newton = deflection->mechanics ? ch_newton_new(deflection->mechanics) : NULL;
    if (!deflection->newton || !ch_path_reach(deflection->newton, load_case, error))
        return NULL;
    ch_newton_comment(deflection->newton);
    g_autoptr(ChMessages) unused = ch_messages_new();
    deflection->structure = ch_structure_new(structure->model, structure, unused);
    deflection->structure->sound = structure->sound;
    for (int element = 0; element < structure->mesh->element_count; element++)
        if (structure->types[element] && structure->types[element]->family->deform)
            turn_element(deflection, element);
    ChMesh *mesh = g_memdup2(structure->mesh, sizeof(ChMesh));
    mesh->points = ch_stance_dup_points(deflection->mechanics, deflection->newton->start);
    deflection->structure->mesh = mesh;
    g_ptr_array_add(deflection->structure->owned_types, mesh->points);
    g_ptr_array_add(deflection->structure->owned_types, mesh);
    return g_steal_pointer(&deflection);
}

void ch_deflection_free(ChDeflection *deflection)
{
    g_clear_pointer(&deflection->structure, ch_structure_unref);
    g_clear_pointer(&deflection->newton, ch_newton_free);
    g_clear_pointer(&deflection->mechanics, ch_mechanics_free);
    g_free(deflection);
}

double *ch_deflection_dup_stiffening(const ChDeflection *deflection, const ChEquations *equations,
                                     const ChSparse *pattern)
{
    ChPatternSum sum = {equations, pattern, g_new0(double, pattern->starts[pattern->size] + 1)};
    ch_mechanics_stiffen(deflection->mechanics, deflection->newton->start, ch_pattern_sum_add,
                         &sum);
    return sum.values;
}
