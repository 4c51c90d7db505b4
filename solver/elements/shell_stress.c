#include "elements/shell_stress.h"

#include "elements/dense.h"

/* The three-node shell's shear stiffness is scaled by t² / (t² + this h²), which cures what is
 * left of its locking: Lyly, Stenberg and Vihinen, Comput. Methods Appl. Mech. Eng. 110 (1993) 343.
 */
static const double TRIANGLE_RELIEF = 0.1;

/* The rotation about the normal is tied to that of the surface (Hughes and Brezzi) by springs
 * this many times the bending stiffness: enough that facets do not hinge, too weak to lock. */
static const double DRILLING_OVER_BENDING = 30;
static const double MOST_DRILLING_OVER_SHEAR = 0.02;

enum {
    MOST = CH_SHELL_MOST_FREEDOMS,
    BENDING = CH_SHELL_BENDING,
    SHEAR = CH_SHELL_SHEARING,
    STRAINS = CH_SHELL_STRAINS
};

/* To axes whose first has the components c and s in the present ones. */
static void turn_strains(ChShellStrain *strain, int size, int nodes, double c, double s)
{
    ChShellRow *rows = strain->rows;
    for (int i = 0; i < size; i++) {
        for (ChShellRow *e = rows; e < rows + SHEAR; e += 3) {
            const double before[] = {e[0][i], e[1][i], e[2][i]};
            e[0][i] = c * c * before[0] + s * s * before[1] + c * s * before[2];
            e[1][i] = before[0] + before[1] - e[0][i];
            e[2][i] = 2 * c * s * (before[1] - before[0]) + (c * c - s * s) * before[2];
        }
        double along = c * rows[SHEAR][i] + s * rows[SHEAR + 1][i];
        rows[SHEAR + 1][i] = c * rows[SHEAR + 1][i] - s * rows[SHEAR][i];
        rows[SHEAR][i] = along;
    }
    for (int a = 0; a < nodes; a++) {
        double *g = strain->gradients[a];
        memcpy(g, (double[]){c * g[0] + s * g[1], c * g[1] - s * g[0]}, 2 * sizeof(double));
    }
}

static void move_to_wall(ChShellElement *element, int p)
{
    const ChShell *shell = element->shell;
    const double *shares = shell->shared->table.bases[p].values;
    ChShellStrain *strain = &element->strains[p];
    element->scales[p] = ch_shell_scale_at(shell, shares);
    for (int c = 0; c < 3 && shell->offset != 0; c++)
        for (int i = 0; i < element->size; i++)
            strain->rows[c][i] += shell->offset * strain->rows[BENDING + c][i];
    if (ch_material_is_isotropic(shell->shared->law.reference) && !shell->base.by_ply)
        return;
    ChVec3 axes[3];
    ch_shell_find_axes(shell, element->x, ch_vec3_combine(element->x, shares, shell->base.nodes),
                       ch_vec3_cross(strain->axes[0], strain->axes[1]), axes);
    turn_strains(strain, element->size, shell->base.nodes, ch_vec3_dot(axes[0], strain->axes[0]),
                 ch_vec3_dot(axes[0], strain->axes[1]));
    memcpy(strain->axes, axes, sizeof strain->axes);
}

void ch_shell_scale_law(const ChShellElement *element, int p, const double (*law)[STRAINS],
                        double (*scaled)[STRAINS])
{
    const ChElementType *type = &element->shell->base;
    double scale = element->scales[p];
    double softening = type->rises ? type->rod.modulus / type->material->youngs_modulus : 1;
    for (int i = 0; i < STRAINS; i++)
        for (int j = 0; j < STRAINS; j++)
            scaled[i][j] = law[i][j] * softening * scale * (i / 3 == 1 ? scale : 1) *
                           (j / 3 == 1 ? scale : 1) * (i >= SHEAR ? element->relief : 1);
}

/* Writes the lower triangle over all freedoms. */
static void integrate(const ChShellElement *element, const double (*law)[STRAINS], double *whole)
{
    memset(whole, 0, sizeof(double) * element->size * element->size);
    for (int p = 0; p < element->count; p++) {
        double scaled[STRAINS][STRAINS];
        ch_shell_scale_law(element, p, law, scaled);
        ch_dense_add_form(whole, element->size, element->strains[p].area, (const double *)scaled,
                          STRAINS, (const double *)element->strains[p].rows, MOST);
    }
}

void ch_shell_add_drilling(const ChShellElement *element, double factor, double *whole)
{
    const ChShellTables *shared = element->shell->shared;
    double area = 0;
    double scale = 0;
    for (int p = 0; p < element->count; p++) {
        area += element->strains[p].area;
        scale += element->strains[p].area * element->scales[p];
    }
    scale /= area;
    double bending = 2 * pow(scale, 3) /
                     (shared->law.compliance[BENDING][BENDING] +
                      shared->law.compliance[BENDING + 1][BENDING + 1]);
    double shear =
        scale * (shared->law.elastic[SHEAR][SHEAR] + shared->law.elastic[SHEAR + 1][SHEAR + 1]) / 2;
    double drilling =
        factor * fmin(DRILLING_OVER_BENDING * bending / area, MOST_DRILLING_OVER_SHEAR * shear);
    for (int p = 0; p < element->count; p++)
        ch_dense_add_square(whole, element->size, element->strains[p].area * drilling,
                            element->strains[p].drilling);
    /* Nothing feels a bubble's turning about its own director: hold it. */
    ChVec3 normal = ch_vec3_unit(
        ch_shell_area_vector(&shared->scheme.own_centre, element->x, element->shell->base.nodes));
    for (int b = 0; b < shared->scheme.bubbles; b++)
        ch_dense_add_dyad(whole, element->size, element->kept + 6 * b + 3,
                          element->kept + 6 * b + 3, factor * (bending + shear * area), normal,
                          normal);
}

void ch_shell_set_up(const ChElementType *type, const ChVec3 *x, ChShellElement *element)
{
    const ChShell *shell = element->shell = (const ChShell *)type;
    const ChShellScheme *scheme = &shell->shared->scheme;
    ChVec3 given[CH_MOST_FACE_NODES];
    element->x = x;
    element->count = scheme->rule.count;
    element->kept = 6 * type->nodes;
    element->size = element->kept + scheme->internal;
    ch_shell_list_directors(shell, given);
    ch_shell_find_strains(scheme, x, given, element->strains);
    for (int p = 0; p < element->count; p++)
        move_to_wall(element, p);
    double t = shell->shared->law.thickness * ch_shell_scale_at(shell, scheme->own_centre.values);
    element->relief =
        type->shape == CH_SHAPE_TRI3
            ? t * t / (t * t + TRIANGLE_RELIEF * ch_shell_longest_side_squared(type, x))
            : 1;
}

void ch_shell_work_out(const ChElementType *type, const ChVec3 *x, ChShellElement *element,
                       double *k)
{
    ch_shell_set_up(type, x, element);
    integrate(element, element->shell->shared->law.elastic, element->eliminated);
    ch_shell_add_drilling(element, 1, element->eliminated);
    double unused[MOST * MOST];
    ch_dense_condense(element->eliminated, element->size, element->kept, k ? k : unused);
}

void ch_shell_stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    ChShellElement element;
    ch_shell_work_out(type, x, &element, k);
}

/* Each ply damps its own share of the energy. The internal freedoms move as stiffness has them. */
gboolean ch_shell_damping(const ChElementType *type, const ChVec3 *x, ChLoss loss, double *c)
{
    const ChShellLaw *law = &((const ChShell *)type)->shared->law;
    double most = 0;
    for (int i = 0; i < STRAINS; i++)
        most = fmax(most, law->losses[loss][i][i]);
    if (most == 0)
        return FALSE;
    ChShellElement element;
    double whole[MOST * MOST];
    double motions[MOST * MOST];
    ch_shell_work_out(type, x, &element, NULL);
    integrate(&element, law->losses[loss], whole);
    ch_shell_add_drilling(
        &element, law->losses[loss][BENDING][BENDING] / law->elastic[BENDING][BENDING], whole);
    ch_dense_mirror(whole, element.size);
    for (int j = 0; j < element.kept; j++) {
        ChShellRow u = {0};
        u[j] = 1;
        ch_dense_expand(element.eliminated, element.size, element.kept, u);
        for (int i = 0; i < element.size; i++)
            motions[i * element.kept + j] = u[i];
    }
    ch_dense_transform(whole, element.size, motions, element.kept, c);
    return TRUE;
}

/* That of an even swelling is taken from the element's own rows, so that on a curved one it leaves
 * no stress. */
void ch_shell_find_thermal_strain(const ChShellElement *element, const ChHeating *heating, int p,
                                  double *strain)
{
    const ChShellTables *shared = element->shell->shared;
    const double(*swelling)[6] = shared->law.swelling;
    int nodes = element->kept / 6;
    double rise = ch_dense_dot(shared->table.bases[p].values, heating->mean, nodes);
    double even = (swelling[0][0] + swelling[0][1]) / 2;
    double scale = element->scales[p];
    for (int c = 0; c < STRAINS; c++) {
        strain[c] = c < SHEAR
                        ? (rise * swelling[0][c] + heating->slopes[0] * scale * swelling[1][c]) /
                                  (c < BENDING ? 1 : scale) -
                              (c < 2) * rise * even
                        : 0;
        for (int i = 0; i < 3 * nodes; i++)
            strain[c] += rise * even * element->strains[p].rows[c][i / 3 * 6 + i % 3] *
                         (element->x[i / 3].at[i % 3] - element->x[0].at[i % 3]);
        if (element->shell->base.rises && even != 0)
            strain[c] *= element->shell->base.rod.expansion / even;
    }
}

static void apply_law(const ChShellElement *element, int p, const double *strain,
                      double *resultants)
{
    double law[STRAINS][STRAINS];
    ch_shell_scale_law(element, p, element->shell->shared->law.elastic, law);
    for (int c = 0; c < STRAINS; c++)
        resultants[c] = ch_dense_dot(law[c], strain, STRAINS);
}

/* Fills `f` over all freedoms, as elimination leaves it, and returns the energy. */
static double find_thermal_load(const ChShellElement *element, const ChHeating *heating, double *f)
{
    double energy = 0;
    memset(f, 0, sizeof(ChShellRow));
    for (int p = 0; heating && p < element->count; p++) {
        double strain[STRAINS];
        double resultants[STRAINS];
        ch_shell_find_thermal_strain(element, heating, p, strain);
        apply_law(element, p, strain, resultants);
        for (int c = 0; c < STRAINS; c++) {
            energy += element->strains[p].area * resultants[c] * strain[c] / 2;
            for (int i = 0; i < element->size; i++)
                f[i] += element->strains[p].area * resultants[c] * element->strains[p].rows[c][i];
        }
    }
    return energy - ch_dense_condense_load(element->eliminated, element->size, element->kept, f);
}

double ch_shell_thermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                        double *f)
{
    ChShellElement element;
    ChShellRow whole;
    ch_shell_work_out(type, x, &element, NULL);
    double energy = find_thermal_load(&element, heating, whole);
    memcpy(f, whole, element.kept * sizeof(double));
    return energy;
}

void ch_shell_find_resultants(const ChShellElement *element, const ChElementState *state,
                              double (*resultants)[STRAINS])
{
    ChShellRow u;
    find_thermal_load(element, state->heating, u);
    memcpy(u, state->u, element->kept * sizeof(double));
    ch_dense_expand(element->eliminated, element->size, element->kept, u);
    for (int p = 0; p < element->count; p++) {
        double strain[STRAINS] = {0};
        if (state->heating)
            ch_shell_find_thermal_strain(element, state->heating, p, strain);
        for (int c = 0; c < STRAINS; c++)
            strain[c] = ch_dense_dot(element->strains[p].rows[c], u, element->size) - strain[c];
        apply_law(element, p, strain, resultants[p]);
    }
}

/* From the membrane forces alone. */
void ch_shell_geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                        double *k)
{
    ChShellElement element;
    double resultants[CH_MOST_SHELL_POINTS][STRAINS];
    ch_shell_work_out(type, x, &element, NULL);
    ch_shell_find_resultants(&element, state, resultants);
    for (int p = 0; p < element.count; p++) {
        const double *n = resultants[p];
        for (int a = 0; a < type->nodes; a++) {
            for (int b = 0; b < type->nodes; b++) {
                const double *g = element.strains[p].gradients[a];
                const double *h = element.strains[p].gradients[b];
                double work =
                    n[0] * g[0] * h[0] + n[1] * g[1] * h[1] + n[2] * (g[0] * h[1] + g[1] * h[0]);
                ch_dense_add_identity(k, element.kept, 6 * a, 6 * b,
                                      element.strains[p].area * work);
            }
        }
    }
}
