/* A shell as its own frame sees it: its bowing shortens it, and its plies yield level by level. */
#include "elements/corotation.h"
#include "elements/dense.h"
#include "elements/settling.h"
#include "elements/shell_stress.h"
#include "model/plasticity.h"

#include <string.h>

enum {
    BENDING = CH_SHELL_BENDING,
    STRAINS = CH_SHELL_STRAINS,
    MOST = CH_SHELL_MOST_FREEDOMS
};

/* Among the six components of a solid. */
static const int IN_PLANE[] = {0, 1, 3};

typedef struct {
    ChShellElement element;
    const ChDeformation *deformation;
    ChReply *reply;
    ChSettling settling;
    double slopes[CH_MOST_SHELL_POINTS][2][MOST]; /* of the motion along the normal */
    double area;
} Work;

/* Of Simpson's rule, which has the faces, and is exact for a wall that is all plastic in bending.
 */
static int count_levels(const ChShellLaw *law)
{
    return law->count == 1 ? 9 : law->count < 5 ? 5 : 3;
}

/* Where a ply's memory begins at one point; past the last of those, how much there is. */
static int locate_memory(const ChShell *shell, int p, int ply)
{
    const ChShellLaw *law = &shell->shared->law;
    int yielding = 0;
    for (int i = 0; i < law->count; i++)
        yielding += ch_material_yields(law->plies[i].material) * (p + (i < ply));
    return shell->shared->scheme.internal + yielding * count_levels(law) * CH_PLASTIC_MEMORY;
}

int ch_shell_count_memory(const ChElementType *type)
{
    const ChShell *shell = (const ChShell *)type;
    return locate_memory(shell, shell->shared->scheme.rule.count, 0);
}

static ChMaterial find_material(const ChElementType *type, const ChPlyLaw *ply)
{
    ChMaterial material = *ply->material;
    material.youngs_modulus = type->rises ? type->rod.modulus : material.youngs_modulus;
    return material;
}

/* `strain` leaves out the free swelling of the wall, from which that of a ply may differ. */
static void find_ply_strain(const Work *work, int p, const ChPlyLaw *ply, double height,
                            const double *strain, double *own)
{
    const ChShellTables *shared = work->element.shell->shared;
    const ChHeating *heating = work->deformation->state.heating;
    double scale = work->element.scales[p];
    const double heats[] = {
        heating ? ch_dense_dot(shared->table.bases[p].values, heating->mean, work->element.kept / 6)
                : 0,
        heating ? heating->slopes[0] * scale : 0};
    memset(own, 0, 6 * sizeof(double));
    for (int c = 0; c < 3; c++) {
        own[IN_PLANE[c]] = strain[c] + height * scale * strain[BENDING + c];
        for (int kind = 0; kind < 2; kind++)
            own[IN_PLANE[c]] +=
                heats[kind] *
                (shared->law.swelling[kind][c] + height * shared->law.swelling[kind][BENDING + c] -
                 (c < 2) * ply->material->expansion * (kind ? height : 1));
    }
}

/* Adds what yielding takes from the elastic resultants and their rates. */
static void yield_ply(const Work *work, int p, int index, const double *strain, double *resultants,
                      double (*rates)[STRAINS])
{
    const ChShell *shell = work->element.shell;
    const ChPlyLaw *ply = &shell->shared->law.plies[index];
    ChMaterial material = find_material(&shell->base, ply);
    ChElasticity whole = ch_elasticity_of(&material);
    ChElasticity elastic = ch_elasticity_relieved(&whole, CH_FREE_IN_PLANE);
    int levels = count_levels(&shell->shared->law);
    double spacing = (ply->heights[1] - ply->heights[0]) / (levels - 1);
    double scale = work->element.scales[p];
    for (int level = 0, first = locate_memory(shell, p, index); level < levels;
         level++, first += CH_PLASTIC_MEMORY) {
        double height = ply->heights[0] + level * spacing;
        double weight = scale * spacing / 3 * (level % 2 ? 4 : level % (levels - 1) ? 2 : 1);
        const double levers[] = {1, height * scale};
        double own[6];
        find_ply_strain(work, p, ply, height, strain, own);
        ChYielding out = ch_plasticity_respond(&material, own, work->deformation->memory + first,
                                               TRUE, work->deformation->flows);
        memcpy(work->reply->memory + first, out.memory, sizeof out.memory);
        for (int i = 0; i < 6 && out.memory[CH_PLASTIC_EQUIVALENT] > 0; i++) {
            int c = IN_PLANE[i % 3];
            resultants[i] += weight * levers[i / 3] *
                             (out.stress[c] - ch_dense_dot(elastic.stiffness[c], own, 6));
            for (int j = 0; j < 6; j++)
                rates[i][j] +=
                    weight * levers[i / 3] * levers[j / 3] *
                    (out.tangent[c][IN_PLANE[j % 3]] - elastic.stiffness[c][IN_PLANE[j % 3]]);
        }
    }
}

static void apply_law(gpointer data, int p, const double *strain, double *resultants, double *rates)
{
    const Work *work = data;
    const ChShellLaw *law = &work->element.shell->shared->law;
    ch_shell_scale_law(&work->element, p, law->elastic, (double(*)[STRAINS])rates);
    for (gsize c = 0; c < STRAINS; c++)
        resultants[c] = ch_dense_dot(rates + c * STRAINS, strain, STRAINS);
    for (int i = 0; i < law->count; i++)
        if (ch_material_yields(law->plies[i].material))
            yield_ply(work, p, i, strain, resultants, (double(*)[STRAINS])rates);
}

/* The mean of von Kármán's strains, since their variation would lock a curved element. */
static void add_bowing(Work *work)
{
    ChShellElement *element = &work->element;
    double strain[3] = {0};
    double rows[3][MOST] = {0};
    for (int p = 0; p < element->count; p++) {
        const ChShellStrain *point = &element->strains[p];
        ChVec3 normal = ch_vec3_cross(point->axes[0], point->axes[1]);
        double share = point->area / work->area;
        double w[2];
        for (int axis = 0; axis < 2; axis++) {
            for (int i = 0; i < element->kept; i++)
                work->slopes[p][axis][i] =
                    i % 6 < 3 ? point->gradients[i / 6][axis] * normal.at[i % 6] : 0;
            w[axis] =
                ch_dense_dot(work->slopes[p][axis], work->deformation->state.u, element->kept);
        }
        for (int axis = 0; axis < 2; axis++) {
            strain[axis] += share * w[axis] * w[axis] / 2;
            strain[2] += share * w[0] * w[1] / 2;
            for (int i = 0; i < element->kept; i++) {
                rows[axis][i] += share * w[axis] * work->slopes[p][axis][i];
                rows[2][i] += share * w[1 - axis] * work->slopes[p][axis][i];
            }
        }
    }
    for (int p = 0; p < element->count; p++)
        for (int c = 0; c < 3; c++) {
            work->settling.strains[p][c] += strain[c];
            for (int i = 0; i < element->kept; i++)
                element->strains[p].rows[c][i] += rows[c][i];
        }
}

static void add_stressed(const Work *work)
{
    const ChShellElement *element = &work->element;
    double mean[3] = {0};
    for (int i = 0; i < 3 * element->count; i++)
        mean[i % 3] +=
            element->strains[i / 3].area / work->area * work->settling.stresses[i / 3][i % 3];
    for (int p = 0; p < element->count; p++)
        for (int pair = 0; pair < 4; pair++)
            ch_dense_add_outer(work->reply->tangent, element->kept,
                               element->strains[p].area * mean[pair % 3 ? 2 : pair / 3],
                               work->slopes[p][pair / 2], work->slopes[p][pair % 2]);
}

static void find_strains(Work *work)
{
    const ChShellElement *element = &work->element;
    const ChElementState *state = &work->deformation->state;
    work->area = 0;
    for (int p = 0; p < element->count; p++) {
        double *strain = work->settling.strains[p];
        work->settling.rows[p] = element->strains[p].rows[0];
        work->area += work->settling.measures[p] = element->strains[p].area;
        if (state->heating)
            ch_shell_find_thermal_strain(element, state->heating, p, strain);
        for (int c = 0; c < STRAINS; c++)
            strain[c] =
                ch_dense_dot(element->strains[p].rows[c], state->u, element->kept) - strain[c];
    }
    if (work->deformation->large)
        add_bowing(work);
}

/* The stresses of the plies at one point: those of its strains, less those of the plastic ones. */
static void find_ply_stresses(const Work *work, int p, double *values)
{
    const ChShell *shell = work->element.shell;
    const ChShellLaw *law = &shell->shared->law;
    const ChHeating *heating = work->deformation->state.heating;
    double rates[STRAINS][STRAINS];
    double elastic[STRAINS];
    ch_shell_scale_law(&work->element, p, law->elastic, rates);
    for (int c = 0; c < STRAINS; c++)
        elastic[c] = ch_dense_dot(rates[c], work->settling.strains[p], STRAINS);
    ch_shell_law_find_stresses(law, work->element.scales[p], elastic,
                               heating ? ch_dense_dot(shell->shared->table.bases[p].values,
                                                      heating->mean, shell->base.nodes)
                                       : 0,
                               heating ? heating->slopes[0] : 0, values);
    for (int face = 0; face < 2 * law->count; face++, values += CH_PLY_STRESSES) {
        const ChPlyLaw *ply = &law->plies[face / 2];
        if (!ch_material_yields(ply->material))
            continue;
        int first = locate_memory(shell, p, face / 2) +
                    face % 2 * (count_levels(law) - 1) * CH_PLASTIC_MEMORY;
        const double *plastic = work->reply->memory + first;
        for (int c = 0; c < 3; c++)
            values[c] -= find_material(&shell->base, ply).youngs_modulus /
                         ply->material->youngs_modulus *
                         ch_dense_dot(ply->stiffness[0][c],
                                      (double[]){plastic[0], plastic[1], plastic[3]}, 3);
    }
}

static void recover(const Work *work)
{
    const ChShellElement *element = &work->element;
    const ChElementType *type = &element->shell->base;
    const ChShellTables *shared = element->shell->shared;
    double *out = work->reply->stresses;
    ch_shell_write_nodes(element, work->settling.stresses, work->deformation->state.heating, out);
    const ChMaterial *outer[] = {shared->law.plies[shared->law.count - 1].material,
                                 shared->law.plies[0].material};
    if (work->reply->plastic_strain == 0) {
        for (gsize i = 0; i < 2 * (gsize)type->nodes && work->deformation->flows; i++)
            if (ch_material_yields(outer[i % 2]))
                ch_stress_limit(out + i / 2 * type->stress_width + i % 2 * 6,
                                outer[i % 2]->yield_stress, TRUE);
        return;
    }
    gsize width = (gsize)type->stress_width;
    g_autofree double *at_points = g_new0(double, width * element->count);
    g_autofree double *at_nodes = g_new0(double, width * type->nodes);
    double most[2];
    for (int face = 0; face < 2; face++)
        most[face] = ch_material_yields(outer[face]) ? outer[face]->yield_stress : INFINITY;
    for (int p = 0; p < element->count; p++) {
        const ChVec3 *axes = element->strains[p].axes;
        double *values = at_points + p * width;
        find_ply_stresses(work, p, values + CH_SHELL_PLIES);
        ch_shell_write_faces(element->shell,
                             (ChVec3[]){axes[0], axes[1], ch_vec3_cross(axes[0], axes[1])}, values);
        for (gsize face = 0; face < 2; face++)
            most[face] = fmax(most[face], ch_stress_von_mises(values + 6 * face));
    }
    ch_extrapolate(&shared->extrapolation, at_points, (int)width, at_nodes);
    for (gsize a = 0; a < (gsize)type->nodes; a++) {
        memcpy(at_nodes + a * width + CH_SHELL_FORCES, out + a * width + CH_SHELL_FORCES,
               (CH_SHELL_PLIES - CH_SHELL_FORCES) * sizeof(double));
        for (gsize face = 0; face < 2; face++)
            ch_stress_limit(at_nodes + a * width + 6 * face, most[face], TRUE);
    }
    memcpy(out, at_nodes, width * type->nodes * sizeof(double));
}

static gboolean deform_locally(const ChElementType *type, const ChVec3 *x,
                               const ChDeformation *deformation, ChReply *reply)
{
    g_autofree Work *work = g_new(Work, 1);
    ChShellElement *element = &work->element;
    ch_shell_set_up(type, x, element);
    ch_shell_add_drilling(
        element, 1, memset(element->eliminated, 0, sizeof(double) * element->size * element->size));
    work->deformation = deformation;
    work->reply = reply;
    work->settling = (ChSettling){element->count,
                                  STRAINS,
                                  element->size,
                                  element->kept,
                                  MOST,
                                  .springs = element->eliminated,
                                  .u = deformation->state.u,
                                  .law = apply_law,
                                  .data = work};
    find_strains(work);
    if (!ch_settle(&work->settling, deformation, reply))
        return FALSE;
    if (reply->tangent && deformation->large && !deformation->bare)
        add_stressed(work);
    for (int i = element->size - element->kept + CH_PLASTIC_EQUIVALENT,
             end = ch_shell_count_memory(type);
         i < end; i += CH_PLASTIC_MEMORY)
        reply->plastic_strain = fmax(reply->plastic_strain, reply->memory[i]);
    for (int i = 0; i < 3 * element->count; i++)
        reply->strain = fmax(reply->strain, fabs(work->settling.strains[i / 3][i % 3]));
    if (reply->stresses)
        recover(work);
    return TRUE;
}

gboolean ch_shell_deform(const ChElementType *type, const ChVec3 *x,
                         const ChDeformation *deformation, ChReply *reply)
{
    return ch_corotate(type, x, deformation, deform_locally, reply);
}
