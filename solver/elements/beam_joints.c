#include "elements/beam_joints.h"

#include "elements/dense.h"

#include <cblas.h>
#include <lapacke.h>

static const ChBeamEnd *get_end(const ChBeam *beam, int end)
{
    static const ChBeamEnd PLAIN = {0};
    const ChBeamSection *section = beam->base.section;
    return !section->jointed || beam->base.plain_ends & CH_BIT(end) ? &PLAIN : &section->ends[end];
}

static double get_spring(const ChBeamEnd *end, int freedom)
{
    return (freedom < 3 ? end->springs : end->rotary_springs).at[freedom % 3];
}

guint ch_joints_get_released(const ChBeam *beam, int end)
{
    guint released = get_end(beam, end)->released;
    for (int freedom = 0; freedom < 6; freedom++)
        released |= get_spring(get_end(beam, end), freedom) > 0 ? CH_BIT(freedom) : 0;
    return released;
}

static void find_frame(const ChBeam *beam, const ChVec3 *x, int node, ChVec3 *frame)
{
    ChBasis basis;
    ch_basis_evaluate(beam->base.shape, ch_shape_node(beam->base.shape, node), &basis);
    ch_beam_section_frame(beam->base.section, ch_vec3_combine(x, basis.slopes[0], beam->base.nodes),
                          frame);
}

void ch_joints_offset(const ChElementType *type, ChVec3 *x)
{
    const ChBeam *beam = (const ChBeam *)type;
    const double *shifts = ((const ChBeamSection *)type->section)->shifts;
    ChVec3 arms[4];
    for (int a = 0; a < type->nodes; a++) {
        ChVec3 frame[3] = {0};
        if (shifts[0] != 0 || shifts[1] != 0)
            find_frame(beam, x, a, frame);
        arms[a] = ch_vec3_add(ch_vec3_combine(frame + 1, shifts, 2),
                              ch_vec3_mix(get_end(beam, 0)->offset, get_end(beam, 1)->offset,
                                          (1 + ch_shape_node(type->shape, a).x) / 2));
    }
    for (int a = 0; a < type->nodes; a++)
        x[a] = ch_vec3_add(x[a], arms[a]);
}

/* Lists the ways in which the beam can part from its offsets, as rows, with their springs. */
static int list_gaps(const ChJoints *joints, const ChBeam *beam, double *gaps, double *springs)
{
    int count = 0;
    for (int end = 0; end < 2; end++) {
        ChVec3 frame[3];
        find_frame(beam, joints->x, end, frame);
        for (int freedom = 0; freedom < 6; freedom++) {
            if (!(ch_joints_get_released(beam, end) & CH_BIT(freedom)))
                continue;
            memcpy(&gaps[count * joints->size + 6 * end + freedom / 3 * 3], frame[freedom % 3].at,
                   sizeof(ChVec3));
            springs[count++] = get_spring(get_end(beam, end), freedom);
        }
    }
    return count;
}

/* So that a node which every beam lets go of has exactly no stiffness there. */
static void drop_rounding(ChJoints *joints)
{
    double length = ch_vec3_distance(joints->x[0], joints->x[1]);
    int n = joints->size;
    for (int i = 0; i < n * n; i++)
        if (fabs(joints->motion[i]) < 1e-11 * pow(length, (i % 6 >= 3) - (i / n % 6 >= 3)))
            joints->motion[i] = 0;
}

/* The gaps open as statics has them. */
static void release(ChJoints *joints, const ChBeam *beam)
{
    int n = joints->size;
    double gaps[12 * CH_BEAM_FREEDOMS] = {0};
    double springs[12];
    int count = list_gaps(joints, beam, gaps, springs);
    double k[CH_BEAM_ENTRIES] = {0};
    double pushed[12 * CH_BEAM_FREEDOMS];
    double own[12 * 12];
    double solved[12 * CH_BEAM_FREEDOMS];
    double opened[12 * CH_BEAM_FREEDOMS];
    ch_beam_own_stiffness(beam, joints->x, k);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, count, n, n, 1, gaps, n, k, n, 0, pushed,
                n);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, count, count, n, 1, pushed, n, gaps, n, 0,
                own, count);
    double diagonal[12];
    for (int i = 0; i < count; i++)
        diagonal[i] = own[i * count + i] += springs[i];
    memcpy(solved, gaps, sizeof gaps);
    joints->loose = LAPACKE_dposv(LAPACK_ROW_MAJOR, 'L', count, n, own, count, solved, n) != 0;
    for (int i = 0; i < count; i++)
        joints->loose |= !(pow(own[i * count + i], 2) > 1e-13 * diagonal[i]);
    if (joints->loose)
        return;
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, n, n, count, 1, gaps, n, solved, n, 0,
                joints->slack, n);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, count, n, n, 1, solved, n, k, n, 0,
                pushed, n);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, count, n, n, -1, pushed, n,
                joints->motion, n, 0, opened, n);
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, n, n, count, 1, gaps, n, opened, n, 1,
                joints->motion, n);
    for (gsize i = 0; i < (gsize)count; i++)
        ch_dense_add_outer(joints->springs, n, springs[i], opened + i * n, opened + i * n);
    drop_rounding(joints);
}

void ch_joints_init(ChJoints *joints, const ChBeam *beam, const ChVec3 *x, gboolean with_releases)
{
    int n = joints->size = 6 * beam->base.nodes;
    gboolean released =
        with_releases && (ch_joints_get_released(beam, 0) || ch_joints_get_released(beam, 1));
    memcpy(joints->x, x, beam->base.nodes * sizeof *x);
    ch_joints_offset(&beam->base, joints->x);
    joints->loose = FALSE;
    joints->plain = !released;
    for (int a = 0; a < beam->base.nodes; a++) {
        joints->arms[a] = ch_vec3_subtract(joints->x[a], x[a]);
        joints->plain &= ch_vec3_length(joints->arms[a]) == 0;
    }
    if (joints->plain)
        return;
    for (int i = 0; i < n * n; i++) {
        joints->motion[i] = i / n == i % n;
        joints->slack[i] = joints->springs[i] = 0;
    }
    for (int a = 0; a < beam->base.nodes; a++)
        for (int i = 0; i < 3; i++)
            ch_dense_add_dyad(joints->motion, n, 6 * a, 6 * a + 3, 1,
                              ch_vec3_cross(ch_vec3_axis(i), joints->arms[a]), ch_vec3_axis(i));
    if (released)
        release(joints, beam);
}

void ch_joints_add_matrix(const ChJoints *joints, const double *inner, double *outer)
{
    double carried[CH_BEAM_ENTRIES];
    if (!joints->plain)
        ch_dense_transform(inner, joints->size, joints->motion, joints->size, carried);
    for (int i = 0; i < joints->size * joints->size; i++)
        outer[i] += joints->plain ? inner[i] : carried[i];
}

void ch_joints_add_load(const ChJoints *joints, const double *inner, double *outer)
{
    if (joints->plain)
        cblas_daxpy(joints->size, 1, inner, 1, outer, 1);
    else
        cblas_dgemv(CblasRowMajor, CblasTrans, joints->size, joints->size, 1, joints->motion,
                    joints->size, inner, 1, 1, outer, 1);
}

void ch_joints_find_motion(const ChJoints *joints, const double *outer, const double *load,
                           double *inner)
{
    gsize n = (gsize)joints->size;
    for (gsize i = 0; i < n; i++)
        inner[i] = joints->plain
                       ? outer[i]
                       : ch_dense_dot(joints->motion + i * n, outer, (int)n) +
                             (load ? ch_dense_dot(joints->slack + i * n, load, (int)n) : 0);
}

void ch_joints_add_swing(const ChJoints *joints, double factor, const double *forces, double *k)
{
    for (int first = 0; !joints->plain && first < joints->size; first += 6)
        ch_dense_add_swing(
            k, joints->size, first + 3, joints->arms[first / 6],
            ch_vec3_scale(ch_vec3(forces[first], forces[first + 1], forces[first + 2]), factor));
}
