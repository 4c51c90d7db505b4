/* A continuum in the total Lagrangian form: Hooke's law, or von Mises', between Green's strain and
 * the second stress of Piola and Kirchhoff. Incompatible modes enhance that strain. */
#include "elements/continuum_strain.h"
#include "elements/dense.h"
#include "elements/settling.h"
#include "model/plasticity.h"

#include <string.h>

/* The share of its stiffness that the strain keeps which smoothing takes away. Unlike the
 * stabilisation of a linear element, this turns with it. */
static const double STABILISING = 1e-3;

typedef struct {
    ChContinuumElement element;
    const ChDeformation *deformation;
    ChReply *reply;
    ChSettling settling;
    ChVec3 shifts[CH_MOST_POINTS][3];
    double rough_strains[CH_MOST_POINTS][6];
    double rough_rows[CH_MOST_POINTS * 6 * CH_MOST_CONTINUUM_FREEDOMS];
    double stresses[CH_MOST_POINTS][6]; /* that work on the strains before smoothing */
} Work;

int ch_continuum_count_memory(const ChElementType *type)
{
    const ChContinuumTables *shared = ((const ChContinuum *)type)->shared;
    return shared->smoothing.modes +
           (ch_material_yields(type->material) ? shared->table.rule.count * CH_PLASTIC_MEMORY : 0);
}

static void apply_law(gpointer data, int p, const double *strain, double *stress, double *rates)
{
    Work *work = data;
    const ChElementType *type = &work->element.continuum->base;
    const ChElasticity *law = &work->element.laws[p];
    if (!ch_material_yields(type->material)) {
        for (int c = 0; c < 6; c++)
            stress[c] = ch_dense_dot(law->stiffness[c], strain, 6);
        memcpy(rates, law->stiffness, sizeof law->stiffness);
        return;
    }
    int first = work->element.size - work->element.kept + p * CH_PLASTIC_MEMORY;
    ChMaterial material =
        type->rises ? ch_material_at(type->material, ch_dense_dot(work->element.points[p].values,
                                                                  type->rises, type->nodes))
                    : *type->material;
    ChYielding out = ch_plasticity_respond(&material, strain, work->deformation->memory + first,
                                           law->stiffness[2][2] == 0, work->deformation->flows);
    memcpy(stress, out.stress, sizeof out.stress);
    memcpy(rates, out.tangent, sizeof out.tangent);
    memcpy(work->reply->memory + first, out.memory, sizeof out.memory);
}

/* The ratio of volumes, or for a sheet that leaves out the change of its thickness. */
static double find_axes(const Work *work, int p, ChVec3 *axes)
{
    for (int i = 0; i < 3; i++)
        axes[i] = ch_vec3_add(work->element.points[p].axes[i], work->shifts[p][i]);
    return ch_vec3_dot(ch_vec3_cross(axes[0], axes[1]), axes[2]);
}

static gboolean find_strains(Work *work)
{
    ChContinuumElement *element = &work->element;
    const ChElementState *state = &work->deformation->state;
    double strains[CH_MOST_POINTS][6];
    gboolean sound = TRUE;
    for (int p = 0; p < element->count; p++) {
        ChVec3 axes[3];
        if (work->deformation->large)
            ch_continuum_deflect(element, p, state->u, strains[p], work->shifts[p]);
        else
            memset(work->shifts[p], 0, sizeof work->shifts[p]);
        sound &= find_axes(work, p, axes) > 0;
        for (int c = 0; c < 6; c++) {
            if (!work->deformation->large)
                strains[p][c] =
                    ch_dense_dot(ch_continuum_row(element, p, c), state->u, element->kept);
            work->reply->strain = fmax(work->reply->strain, fabs(strains[p][c]));
        }
    }
    if (element->continuum->shared->stabilised) {
        memcpy(work->rough_strains, strains, sizeof strains[0] * element->count);
        memcpy(work->rough_rows, element->strains,
               sizeof(double) * 6 * element->count * element->size);
    }
    ch_continuum_smooth(element, element->strains, element->size);
    ch_continuum_smooth(element, strains[0], 1);
    for (int p = 0; p < element->count; p++) {
        double rise = state->heating ? ch_dense_dot(element->points[p].values, state->heating->mean,
                                                    element->kept / 3)
                                     : 0;
        work->settling.rows[p] = ch_continuum_row(element, p, 0);
        work->settling.measures[p] = element->points[p].measure;
        for (int c = 0; c < 6; c++) {
            work->rough_strains[p][c] = element->continuum->shared->stabilised
                                            ? work->rough_strains[p][c] - strains[p][c]
                                            : 0;
            work->settling.strains[p][c] = strains[p][c] - rise * element->laws[p].expansion[c];
        }
    }
    return sound;
}

/* Sets the stresses to what the rough strains have, less their smooth part. */
static void stabilise(Work *work)
{
    const ChContinuumElement *element = &work->element;
    int n = element->size;
    ChReply *reply = work->reply;
    for (int p = 0; p < element->count; p++) {
        double *rows = work->rough_rows + (gsize)p * 6 * n;
        for (int i = 0; i < 6 * n; i++)
            rows[i] -= ch_continuum_row(element, p, 0)[i];
        for (int c = 0; c < 6; c++) {
            work->stresses[p][c] = STABILISING * ch_dense_dot(element->laws[p].stiffness[c],
                                                              work->rough_strains[p], 6);
            for (int i = 0; i < n; i++)
                reply->forces[i] +=
                    element->points[p].measure * work->stresses[p][c] * rows[c * n + i];
        }
        if (reply->tangent)
            ch_dense_add_form(reply->tangent, n, STABILISING * element->points[p].measure,
                              (const double *)element->laws[p].stiffness, 6, rows, n);
    }
    if (reply->tangent)
        ch_dense_mirror(reply->tangent, n);
}

/* Smoothing is its own transpose, so it acts on the stresses in place of the strains' curvature. */
static void add_stressed(Work *work)
{
    const ChContinuumElement *element = &work->element;
    double smooth[CH_MOST_POINTS][6];
    for (int i = 0; i < 6 * element->count; i++)
        smooth[i / 6][i % 6] = work->settling.stresses[i / 6][i % 6] - work->stresses[i / 6][i % 6];
    ch_continuum_smooth(element, smooth[0], 1);
    for (int p = 0; p < element->count; p++) {
        double global[6];
        for (int c = 0; c < 6; c++)
            smooth[p][c] += work->stresses[p][c];
        ch_tensor_to_global(smooth[p], element->points[p].axes, global);
        ch_continuum_add_stressed(element->continuum, &element->points[p], global,
                                  work->reply->tangent);
    }
}

/* Cauchy's stresses. */
static void recover(const Work *work)
{
    const ChContinuumElement *element = &work->element;
    const ChElementType *type = &element->continuum->base;
    double stresses[CH_MOST_POINTS][6];
    double most = type->material->yield_stress;
    gboolean limited = ch_material_yields(type->material) &&
                       (work->deformation->flows || work->reply->plastic_strain > 0);
    ChExtrapolation extrapolation;
    for (int p = 0; p < element->count; p++) {
        ChVec3 axes[3];
        double volume = find_axes(work, p, axes);
        ch_tensor_to_global(work->settling.stresses[p], axes, stresses[p]);
        for (int c = 0; c < 6; c++)
            stresses[p][c] /= volume;
        most = fmax(most, ch_stress_von_mises(stresses[p]));
    }
    ch_extrapolation_init(&extrapolation, type->shape, &element->continuum->shared->table.rule);
    ch_extrapolate(&extrapolation, stresses[0], 6, work->reply->stresses);
    for (gsize a = 0; a < (gsize)type->nodes && limited; a++)
        ch_stress_limit(work->reply->stresses + 6 * a, most, element->laws->stiffness[2][2] == 0);
}

gboolean ch_continuum_deform(const ChElementType *type, const ChVec3 *x,
                             const ChDeformation *deformation, ChReply *reply)
{
    g_autofree Work *work = g_new(Work, 1);
    ChContinuumElement *element = &work->element;
    ch_continuum_find_strains(type, x, element);
    work->deformation = deformation;
    work->reply = reply;
    work->settling =
        (ChSettling){element->count,   6,           element->size, element->kept, element->size,
                     .law = apply_law, .data = work};
    memset(work->stresses, 0, sizeof work->stresses);
    if (!find_strains(work) || !ch_settle(&work->settling, deformation, reply))
        return FALSE;
    if (element->continuum->shared->stabilised)
        stabilise(work);
    if (reply->tangent && deformation->large && !deformation->bare)
        add_stressed(work);
    for (int p = 0; p < element->count && ch_material_yields(type->material); p++)
        reply->plastic_strain = fmax(reply->plastic_strain,
                                     reply->memory[element->size - element->kept +
                                                   p * CH_PLASTIC_MEMORY + CH_PLASTIC_EQUIVALENT]);
    if (reply->stresses)
        recover(work);
    return TRUE;
}
