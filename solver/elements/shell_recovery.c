/* The resultants and stresses of a shell at its nodes. */
#include "elements/shell_stress.h"

enum {
    BENDING = CH_SHELL_BENDING,
    SHEAR = CH_SHELL_SHEARING,
    STRAINS = CH_SHELL_STRAINS
};

static void restate(const double *plane, const ChVec3 *axes, double *tensor)
{
    ch_tensor_to_global((const double[6]){plane[0], plane[1], 0, plane[2]}, axes, tensor);
}

/* Tilts the two axes of one tangent plane into another, without turning them about the normal. */
static void carry_axes(const ChVec3 *axes, ChVec3 normal, ChVec3 *carried)
{
    ChVec3 own = ch_vec3_cross(axes[0], axes[1]);
    double lean = fmax(1 + ch_vec3_dot(own, normal), 1e-3);
    for (int i = 0; i < 2; i++)
        carried[i] =
            ch_vec3_step(axes[i], -ch_vec3_dot(axes[i], normal) / lean, ch_vec3_add(own, normal));
}

/* From two axes to those that begin with `first`. */
static void turn_resultants(double *resultants, const ChVec3 *axes, ChVec3 first)
{
    double c = ch_vec3_dot(first, axes[0]);
    double s = ch_vec3_dot(first, axes[1]);
    for (double *r = resultants; r < resultants + SHEAR; r += 3) {
        double turned[3] = {c * c * r[0] + s * s * r[1] + 2 * c * s * r[2],
                            s * s * r[0] + c * c * r[1] - 2 * c * s * r[2],
                            c * s * (r[1] - r[0]) + (c * c - s * s) * r[2]};
        memcpy(r, turned, sizeof turned);
    }
    double along = c * resultants[SHEAR] + s * resultants[SHEAR + 1];
    resultants[SHEAR + 1] = c * resultants[SHEAR + 1] - s * resultants[SHEAR];
    resultants[SHEAR] = along;
}

void ch_shell_write_faces(const ChShell *shell, const ChVec3 *axes, double *values)
{
    const ChShellLaw *law = &shell->shared->law;
    for (gsize below = 0; below < 2; below++) {
        const ChPlyLaw *ply = &law->plies[below ? 0 : law->count - 1];
        const ChVec3 own[] = {ch_vec3_combine(axes, (double[]){ply->cosine, ply->sine}, 2),
                              ch_vec3_combine(axes, (double[]){-ply->sine, ply->cosine}, 2),
                              axes[2]};
        restate(values + (below ? CH_SHELL_PLIES : shell->base.stress_width - CH_PLY_STRESSES), own,
                values + 6 * below);
    }
}

/* `axes` are those of the law. */
static void write_node(const ChShell *shell, int node, const double *resultants, const ChVec3 *axes,
                       const ChHeating *heating, double *values)
{
    const ChShellLaw *law = &shell->shared->law;
    restate(resultants, axes, values + CH_SHELL_FORCES);
    restate(resultants + BENDING, axes, values + CH_SHELL_MOMENTS);
    memcpy(values + CH_SHELL_SHEAR, ch_vec3_combine(axes, resultants + SHEAR, 2).at,
           sizeof(ChVec3));
    ch_shell_law_find_stresses(law, ch_shell_scale_at_node(shell, node), resultants,
                               heating ? heating->mean[node] : 0, heating ? heating->slopes[0] : 0,
                               values + CH_SHELL_PLIES);
    ch_shell_write_faces(shell, axes, values);
}

/* Components are extrapolated in axes that follow the surface. In fixed axes a hoop force would
 * come out too large by a sixth of the square of the element's angle. */
typedef struct {
    ChVec3 middle[2], at_node[CH_MOST_FACE_NODES][2], of_law[CH_MOST_FACE_NODES][3];
} Axes;

static Axes find_axes(const ChShellElement *element)
{
    const ChElementType *type = &element->shell->base;
    const ChVec3 *x = element->x;
    Axes axes;
    ChVec3 central = ch_vec3_unit(
        ch_shell_area_vector(&element->shell->shared->scheme.own_centre, x, type->nodes));
    carry_axes(element->strains[0].axes, central, axes.middle);
    for (int a = 0; a < type->nodes; a++) {
        ChBasis basis;
        ch_basis_evaluate(type->shape, ch_shape_node(type->shape, a), &basis);
        ChVec3 normal = ch_vec3_unit(ch_shell_area_vector(&basis, x, type->nodes));
        normal = ch_vec3_dot(normal, central) > 1e-3 ? normal : central;
        carry_axes(axes.middle, normal, axes.at_node[a]);
        ch_shell_find_axes(element->shell, x, x[a], normal, axes.of_law[a]);
    }
    return axes;
}

/* Spoils `at_points`. */
static void write_nodes(const ChShellElement *element, const Axes *axes,
                        double (*at_points)[STRAINS], const ChHeating *heating, double *out)
{
    const ChElementType *type = &element->shell->base;
    double at_nodes[CH_MOST_FACE_NODES][STRAINS];
    for (int p = 0; p < element->count; p++) {
        const ChVec3 *own = element->strains[p].axes;
        ChVec3 common[2];
        carry_axes(axes->middle, ch_vec3_cross(own[0], own[1]), common);
        turn_resultants(at_points[p], own, common[0]);
    }
    ch_extrapolate(&element->shell->shared->extrapolation, (const double *)at_points, STRAINS,
                   (double *)at_nodes);
    for (int a = 0; a < type->nodes; a++) {
        turn_resultants(at_nodes[a], axes->at_node[a], axes->of_law[a][0]);
        write_node(element->shell, a, at_nodes[a], axes->of_law[a], heating,
                   out + (gsize)a * type->stress_width);
    }
}

void ch_shell_write_nodes(const ChShellElement *element, const double (*resultants)[STRAINS],
                          const ChHeating *heating, double *out)
{
    Axes axes = find_axes(element);
    double at_points[CH_MOST_SHELL_POINTS][STRAINS];
    write_nodes(element, &axes, memcpy(at_points, resultants, sizeof at_points), heating, out);
}

void ch_shell_recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                      int count, int stations, double *out)
{
    ChShellElement element;
    ch_shell_work_out(type, x, &element, NULL);
    Axes axes = find_axes(&element);
    for (int s = 0; s < count; s++) {
        double at_points[CH_MOST_SHELL_POINTS][STRAINS];
        ch_shell_find_resultants(&element, &states[s], at_points);
        write_nodes(&element, &axes, at_points, states[s].heating,
                    out + (gsize)s * type->nodes * type->stress_width);
    }
}
