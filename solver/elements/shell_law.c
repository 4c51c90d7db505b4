#include "elements/shell_law.h"

#include "elements/dense.h"

#include <lapacke.h>

enum {
    BENDING = CH_SHELL_BENDING,
    SHEAR = CH_SHELL_SHEARING
};

/* Among the six components: those in the plane, and the shears along x and y. */
static const int IN_PLANE[] = {0, 1, 3};
static const int ACROSS[] = {5, 4};

/* One ply along the reference axes. */
typedef struct {
    double stiffness[3][3], swelling[3], shear_compliance[2][2];
} Sheet;

static void invert_pair(double (*m)[2])
{
    double determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    memcpy(m,
           (double[]){m[1][1] / determinant, -m[0][1] / determinant, -m[1][0] / determinant,
                      m[0][0] / determinant},
           4 * sizeof(double));
}

static Sheet sheet_of(const ChPly *ply)
{
    const ChVec3 reference[] = {ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)};
    ChVec3 own[3];
    for (int i = 0; i < 3; i++)
        own[i] = ch_vec3_rotate(reference[i], reference[2], ply->angle * G_PI / 180);
    ChElasticity whole = ch_elasticity_of(ply->material);
    if (!ch_material_is_isotropic(ply->material))
        whole = ch_elasticity_turned(&whole, own, reference);
    ChElasticity plane = ch_elasticity_relieved(&whole, CH_FREE_IN_PLANE);
    ChElasticity across = ch_elasticity_relieved(&whole, 017);
    Sheet sheet;
    for (int i = 0; i < 9; i++)
        sheet.stiffness[i / 3][i % 3] = plane.stiffness[IN_PLANE[i / 3]][IN_PLANE[i % 3]];
    for (int i = 0; i < 3; i++)
        sheet.swelling[i] = ch_dense_dot(plane.stiffness[IN_PLANE[i]], plane.expansion, 6);
    for (int i = 0; i < 4; i++)
        sheet.shear_compliance[i / 2][i % 2] = across.stiffness[ACROSS[i / 2]][ACROSS[i % 2]];
    invert_pair(sheet.shear_compliance);
    return sheet;
}

/* ∫ zⁿ dz over a ply. */
static double moment(const ChPlyLaw *ply, int n)
{
    return (pow(ply->heights[1], n + 1) - pow(ply->heights[0], n + 1)) / (n + 1);
}

static void describe_ply(ChPlyLaw *law, const ChPly *ply, const Sheet *sheet)
{
    law->material = ply->material;
    double c = law->cosine = cos(ply->angle * G_PI / 180);
    double s = law->sine = sin(ply->angle * G_PI / 180);
    const double turn[3][3] = {
        {c * c, s * s, 2 * c * s}, {s * s, c * c, -2 * c * s}, {-c * s, c * s, c * c - s * s}};
    for (int i = 0; i < 3; i++) {
        law->swelling[0][i] = law->swelling[1][i] = ch_dense_dot(turn[i], sheet->swelling, 3);
        for (int j = 0; j < 3; j++)
            law->stiffness[0][i][j] = law->stiffness[1][i][j] =
                ch_dense_dot(turn[i], sheet->stiffness[j], 3);
    }
}

/* Leaves in `swelling` the resultants of a heating that is held. */
static void add_ply(ChShellLaw *law, const ChPlyLaw *own, const ChMaterial *material,
                    const Sheet *sheet)
{
    for (int i = 0; i < 6; i++) {
        for (int j = 0; j < 6; j++) {
            double share = sheet->stiffness[i % 3][j % 3] * moment(own, i / 3 + j / 3);
            law->elastic[i][j] += share;
            for (ChLoss loss = 0; loss < 2; loss++)
                law->losses[loss][i][j] += ch_material_loss(material, loss) * share;
        }
        for (int kind = 0; kind < 2; kind++)
            law->swelling[kind][i] += sheet->swelling[i % 3] * moment(own, i / 3 + kind);
    }
}

static void find_compliance(ChShellLaw *law)
{
    double factor[6][6];
    for (int i = 0; i < 36; i++) {
        factor[i / 6][i % 6] = law->elastic[i / 6][i % 6];
        law->compliance[i / 6][i % 6] = i / 6 == i % 6;
    }
    LAPACKE_dposv(LAPACK_COL_MAJOR, 'U', 6, 6, factor[0], 6, law->compliance[0], 6);
    LAPACKE_dpotrs(LAPACK_COL_MAJOR, 'U', 6, 2, factor[0], 6, law->swelling[0], 6);
}

/* Adds to the shear stresses for unit shear forces what they gain from a ply's bottom up to `z`. */
static void climb(const ChShellLaw *law, const ChPlyLaw *ply, const Sheet *sheet, double z,
                  double (*stresses)[2])
{
    for (int force = 0; force < 2; force++) {
        const double *strain = law->compliance[BENDING + force];
        double summed[3];
        for (int i = 0; i < 3; i++)
            summed[i] = (z - ply->heights[0]) *
                        (strain[i] + strain[BENDING + i] * (z + ply->heights[0]) / 2);
        for (int way = 0; way < 2; way++)
            stresses[way][force] -=
                ch_dense_dot(sheet->stiffness[way == force ? way : 2], summed, 3);
    }
}

static void multiply_pairs(double (*a)[2], double (*b)[2], gboolean transpose_a, double (*out)[2])
{
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            out[i][j] = a[transpose_a ? 0 : i][transpose_a ? i : 0] * b[0][j] +
                        a[transpose_a ? 1 : i][transpose_a ? i : 1] * b[1][j];
}

/* The shear stresses that balance cylindrical bending, and their energy. One ply gets the factor
 * 5/6. Rolfes and Rohwer, Int. J. Numer. Methods Eng. 40 (1997) 51. */
static void find_shear(ChShellLaw *law, const ChPly *plies)
{
    ChRule rule = ch_rule_for(CH_SHAPE_LINE2, 0, 3);
    double below[2][2] = {0};
    double energies[3][2][2] = {0}; /* of each loss, and the whole */
    for (int i = 0; i < law->count; i++) {
        ChPlyLaw *ply = &law->plies[i];
        Sheet sheet = sheet_of(&plies[i]);
        double turn[2][2] = {{ply->cosine, ply->sine}, {-ply->sine, ply->cosine}};
        double stresses[2][2];
        for (int p = 0; p < rule.count; p++) {
            double strains[2][2];
            double energy[2][2];
            memcpy(stresses, below, sizeof below);
            climb(law, ply, &sheet,
                  ply->heights[0] + plies[i].thickness * (1 + rule.points[p].x) / 2, stresses);
            multiply_pairs(sheet.shear_compliance, stresses, FALSE, strains);
            multiply_pairs(stresses, strains, TRUE, energy);
            for (int k = 0; k < 12; k++)
                energies[k / 4][k / 2 % 2][k % 2] +=
                    rule.weights[p] * plies[i].thickness / 2 * energy[k / 2 % 2][k % 2] *
                    (k < 8 ? ch_material_loss(plies[i].material, k / 4) : 1);
            if (p == 1)
                multiply_pairs(turn, stresses, FALSE, ply->shear[0]);
        }
        climb(law, ply, &sheet, ply->heights[1], below);
        multiply_pairs(turn, below, FALSE, ply->shear[1]);
    }
    invert_pair(energies[2]);
    for (ChLoss loss = 0; loss < 2; loss++) {
        double half[2][2];
        multiply_pairs(energies[loss], energies[2], FALSE, half);
        multiply_pairs(energies[2], half, FALSE, energies[loss]);
    }
    for (int k = 0; k < 12; k++)
        (k < 8 ? law->losses[k / 4] : law->elastic)[SHEAR + k / 2 % 2][SHEAR + k % 2] =
            energies[k / 4][k / 2 % 2][k % 2];
}

static void choose_reference(ChShellLaw *law, const ChPly *plies, int count)
{
    law->reference = plies->material;
    for (int i = count - 1; i >= 0; i--)
        law->reference =
            ch_material_is_isotropic(plies[i].material) ? law->reference : plies[i].material;
    for (int i = 0; i < 2 * count; i++) {
        ChVec3 axes[2][3];
        ChVec3 point = ch_vec3(0.3 + i % 2, -0.7, 1.1 - 3 * (i % 2));
        ch_axes_at(&law->reference->axes, point, axes[0]);
        ch_axes_at(&plies[i / 2].material->axes, point, axes[1]);
        law->axes_differ |=
            !ch_material_is_isotropic(plies[i / 2].material) &&
            ch_vec3_distance(axes[0][0], axes[1][0]) + ch_vec3_distance(axes[0][1], axes[1][1]) >
                1e-9;
    }
}

void ch_shell_law_init(ChShellLaw *law, const ChPly *plies, int count)
{
    memset(law, 0, offsetof(ChShellLaw, plies));
    law->count = count;
    choose_reference(law, plies, count);
    for (int i = 0; i < count; i++)
        law->thickness += plies[i].thickness;
    double inertias[3] = {0};
    for (int i = 0; i < count; i++) {
        ChPlyLaw *own = &law->plies[i];
        Sheet sheet = sheet_of(&plies[i]);
        own->heights[0] = i > 0 ? own[-1].heights[1] : -law->thickness / 2;
        own->heights[1] = own->heights[0] + plies[i].thickness;
        describe_ply(own, &plies[i], &sheet);
        add_ply(law, own, plies[i].material, &sheet);
        for (int n = 0; n < 3; n++)
            inertias[n] += plies[i].material->density * moment(own, n);
    }
    law->mass = inertias[0];
    law->centroid = law->mass > 0 ? inertias[1] / law->mass : 0;
    law->gyration =
        law->mass > 0 ? sqrt(inertias[2] / law->mass - law->centroid * law->centroid) : 0;
    find_compliance(law);
    find_shear(law, plies);
}

void ch_shell_law_init_apart(ChShellLaw *law, const ChPly *three)
{
    g_autofree ChShellLaw *other = g_new(ChShellLaw, 1);
    ch_shell_law_init(law, three, 1);
    ch_shell_law_init(other, three + 1, 1);
    for (int first = BENDING; first <= SHEAR; first += 3) {
        for (int i = first; i < MIN(first + 3, CH_SHELL_STRAINS); i++) {
            memcpy(law->elastic[i], other->elastic[i], sizeof law->elastic[i]);
            for (ChLoss loss = 0; loss < 2; loss++)
                memcpy(law->losses[loss][i], other->losses[loss][i], sizeof law->elastic[i]);
        }
        if (first == SHEAR)
            break;
        memcpy(law->compliance + BENDING, other->compliance + BENDING, 3 * sizeof *law->compliance);
        memcpy(law->swelling[1], other->swelling[1], sizeof law->swelling[1]);
        memcpy(law->plies->heights, other->plies->heights, sizeof law->plies->heights);
        memcpy(law->plies->stiffness[1], other->plies->stiffness[1],
               sizeof law->plies->stiffness[1]);
        memcpy(law->plies->swelling[1], other->plies->swelling[1], sizeof law->plies->swelling[1]);
        ch_shell_law_init(other, three + 2, 1);
    }
    memcpy(law->plies->shear, other->plies->shear, sizeof law->plies->shear);
    choose_reference(law, three, 3);
    law->apart = three[1].material != three->material || three[1].thickness != three->thickness;
}

void ch_shell_law_find_stresses(const ChShellLaw *law, double scale, const double *resultants,
                                double rise, double gradient, double *out)
{
    double scaled[CH_SHELL_STRAINS];
    double strain[6];
    for (int c = 0; c < CH_SHELL_STRAINS; c++)
        scaled[c] = resultants[c] / (c / 3 == 1 ? scale * scale : scale);
    for (int c = 0; c < 6; c++)
        strain[c] = ch_dense_dot(law->compliance[c], scaled, 6) + rise * law->swelling[0][c] +
                    gradient * scale * law->swelling[1][c];
    for (const ChPlyLaw *ply = law->plies; ply < law->plies + law->count; ply++) {
        for (int face = 0; face < 2; face++, out += CH_PLY_STRESSES) {
            for (int i = 0; i < 3; i++)
                out[i] =
                    ch_dense_dot(ply->stiffness[0][i], strain, 3) - rise * ply->swelling[0][i] +
                    ply->heights[face] * (ch_dense_dot(ply->stiffness[1][i], strain + BENDING, 3) -
                                          gradient * scale * ply->swelling[1][i]);
            for (int i = 0; i < 2; i++)
                out[3 + i] = ch_dense_dot(ply->shear[face][i], scaled + SHEAR, 2);
        }
    }
}
