#include "model/elasticity.h"

#include <lapacke.h>

/* The two axes of each component. */
static const int PAIRS[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {2, 0}};

/* Leaves NAN unless the matrix is positive definite. */
static void invert(double (*matrix)[6])
{
    gboolean definite = LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'U', 6, matrix[0], 6) == 0 &&
                        LAPACKE_dpotri(LAPACK_COL_MAJOR, 'U', 6, matrix[0], 6) == 0;
    for (int i = 0; i < 6; i++)
        for (int j = 0; j <= i; j++)
            matrix[j][i] = matrix[i][j] = definite ? matrix[i][j] : NAN;
}

static void set_orthotropic(const ChMaterial *material, double (*matrix)[6])
{
    for (int i = 0; i < 3; i++) {
        int low = MIN(i, (i + 1) % 3);
        int high = MAX(i, (i + 1) % 3);
        matrix[i][i] = 1 / material->moduli.at[i];
        matrix[low][high] = matrix[high][low] =
            -material->poissons_ratios.at[low + high - 1] / material->moduli.at[low];
        matrix[3 + i][3 + i] = 1 / material->shear_moduli.at[low + high - 1];
    }
    invert(matrix);
}

ChElasticity ch_elasticity_of(const ChMaterial *material)
{
    ChElasticity law = {0};
    for (int i = 0; i < 3; i++) {
        law.expansion[i] = material->expansion + material->expansions.at[i];
        law.expansion[3 + i] = material->shear_expansions.at[i];
    }
    if (material->stiffness) {
        memcpy(law.stiffness, material->stiffness->data, sizeof law.stiffness);
    } else if (ch_material_only_conducts(material)) {
        for (int i = 0; i < 6; i++)
            law.stiffness[i][i] = i < 3 ? 1 : 0.5;
    } else if (!ch_material_is_isotropic(material)) {
        set_orthotropic(material, law.stiffness);
    } else {
        double mu = ch_material_shear_modulus(material);
        double lambda = 2 * mu * material->poissons_ratio / (1 - 2 * material->poissons_ratio);
        for (int i = 0; i < 3; i++) {
            for (int j = 0; j < 3; j++)
                law.stiffness[i][j] = lambda + 2 * mu * (i == j);
            law.stiffness[3 + i][3 + i] = mu;
        }
    }
    return law;
}

gboolean ch_elasticity_is_stable(const ChElasticity *law)
{
    ChElasticity inverse = *law;
    if (!isnan(law->stiffness[0][0]))
        invert(inverse.stiffness);
    return !isnan(inverse.stiffness[0][0]);
}

/* The matrix that takes strains along `from` to strains along `to`. */
static void find_strain_turn(const ChVec3 *from, const ChVec3 *to, double (*turn)[6])
{
    double c[3][3];
    for (int i = 0; i < 9; i++)
        c[i / 3][i % 3] = ch_vec3_dot(to[i / 3], from[i % 3]);
    for (int row = 0; row < 6; row++) {
        const double *u = c[PAIRS[row][0]];
        const double *v = c[PAIRS[row][1]];
        for (int column = 0; column < 6; column++) {
            const int *pair = PAIRS[column];
            turn[row][column] =
                (u[pair[0]] * v[pair[1]] + u[pair[1]] * v[pair[0]]) * (row < 3 ? 0.5 : 1);
        }
    }
}

ChElasticity ch_elasticity_turned(const ChElasticity *law, const ChVec3 *from, const ChVec3 *to)
{
    double forth[6][6];
    double back[6][6];
    double half[6][6] = {0};
    ChElasticity turned = {0};
    find_strain_turn(from, to, forth);
    find_strain_turn(to, from, back);
    for (int i = 0; i < 6; i++) {
        for (int k = 0; k < 6; k++) {
            turned.expansion[i] += forth[i][k] * law->expansion[k];
            for (int j = 0; j < 6; j++)
                half[i][j] += law->stiffness[i][k] * back[k][j];
        }
    }
    for (int i = 0; i < 6; i++)
        for (int k = 0; k < 6; k++)
            for (int j = 0; j < 6; j++)
                turned.stiffness[i][j] += back[k][i] * half[k][j];
    return turned;
}

ChElasticity ch_elasticity_relieved(const ChElasticity *law, guint free)
{
    ChElasticity left = *law;
    for (int p = 0; p < 6; p++) {
        if (!(free & CH_BIT(p)))
            continue;
        double column[6];
        memcpy(column, left.stiffness[p], sizeof column);
        for (int i = 0; i < 6; i++)
            for (int j = 0; j < 6; j++)
                left.stiffness[i][j] =
                    i == p || j == p ? 0 : left.stiffness[i][j] - column[i] * column[j] / column[p];
    }
    return left;
}

void ch_tensor_to_global(const double *local, const ChVec3 *axes, double *global)
{
    for (int row = 0; row < 6; row++) {
        int i = PAIRS[row][0];
        int j = PAIRS[row][1];
        global[row] = 0;
        for (int c = 0; c < 6; c++) {
            ChVec3 u = axes[PAIRS[c][0]];
            ChVec3 v = axes[PAIRS[c][1]];
            global[row] += local[c] * (u.at[i] * v.at[j] + (c < 3 ? 0 : v.at[i] * u.at[j]));
        }
    }
}

void ch_material_axes_on_surface(const ChMaterial *material, ChVec3 point, ChVec3 normal,
                                 ChVec3 *axes)
{
    ch_axes_at(&material->axes, point, axes);
    gboolean stands_up = fabs(ch_vec3_dot(axes[0], normal)) > cos(10 * G_PI / 180);
    axes[0] = ch_vec3_unit(ch_vec3_reject(axes[stands_up], normal));
    axes[1] = ch_vec3_cross(normal, axes[0]);
    axes[2] = normal;
}

ChRod ch_rod_of(const ChMaterial *material)
{
    if (ch_material_is_isotropic(material))
        return (ChRod){material->youngs_modulus, ch_material_shear_modulus(material),
                       material->poissons_ratio, material->expansion};
    ChElasticity law = ch_elasticity_of(material);
    invert(law.stiffness);
    double(*s)[6] = law.stiffness;
    return (ChRod){1 / s[0][0], 2 / (s[3][3] + s[5][5]),
                   CLAMP(-(s[0][1] + s[0][2]) / (2 * s[0][0]), 0, 0.5), law.expansion[0]};
}
