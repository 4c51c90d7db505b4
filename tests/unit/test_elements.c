/* One suite for every family on every shape that it accepts. */
#include "analysis/rigid_mass.h"
#include "model/basis.h"
#include "support/support.h"

#include <cblas.h>
#include <lapacke.h>

enum {
    MOST = CH_MOST_FREEDOMS
};

typedef struct {
    const char *kind, *label, *values;
    double mass_per_size; /* of a unit of length, area or volume, or of a point */
    int rank;             /* where it is not that of a body with six rigid modes */
} Variant;

#define BAR "'profile': 'rectangle', 'width': 0.1, 'height': 0.2, 'axis_1': [0.2, 1, 0.4]"

static const Variant VARIANTS[] = {
    {"solid", "full", "'integration': 'full'", DENSITY},
    {"solid", "reduced", "'integration': 'reduced'", DENSITY},
    {"shell", "plain", "'thickness': 0.05", DENSITY * 0.05},
    {"beam", "timoshenko", BAR, DENSITY * 0.02},
    {"beam", "euler", BAR ", 'shear': false, 'rotary_inertia': false", DENSITY * 0.02},
    {"shaft", "hollow", "", DENSITY *G_PI / 4 * (0.04 - 0.01)},
    {"disc", "bored", "'diameter': 0.2, 'bore': 0.1, 'width': 2, 'axis': [1, -2, 3]",
     DENSITY *G_PI / 2 * (0.04 - 0.01), -1},
    {"truss", "plain", "'area': 0.01", DENSITY * 0.01, 1},
    {"spring", "axial", "'direction': 'axial', 'stiffness': 5e3", 0, 1},
    {"mass", "plain", "'mass': 3, 'inertia': [2, 2, 2]", 3, -1},
};

typedef struct {
    const Variant *variant;
    ChShape shape;
} Case;

static const ChMaterial STEEL = {YOUNG, POISSON, DENSITY};

typedef struct {
    ChItem *section;
    ChElementType *type;
    int size;
} Subject;

static void clear_subject(Subject *subject)
{
    g_free(subject->type);
    ch_item_unref(subject->section);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Subject, clear_subject)

static Subject make_subject(const Case *test)
{
    Subject subject = {ch_item_new(ch_catalog_find(ch_catalog(), CH_SECTIONS, test->variant->kind),
                                   "Section", CH_UNITS_SI)};
    g_autoptr(json_t) values = parse_json("{%s}", test->variant->values);
    g_assert_true(ch_item_set_values(subject.section, values, NULL, NULL));
    subject.type = ch_element_type_new(subject.section, &STEEL, test->shape);
    if (subject.type->family->fit)
        subject.type->family->fit(subject.type, (double[][2]){{0.2, 0.1}, {0.2, 0.1}});
    subject.size = ch_element_type_size(subject.type);
    return subject;
}

static ChVec3 turn(ChVec3 vector)
{
    return ch_vec3_rotate(vector, ch_vec3_unit(ch_vec3(1, -2, 3)), 1.1);
}

/* Stretched, skewed, curved and away from the origin. */
static void make_awkward(ChShape shape, ChVec3 *x)
{
    for (int a = 0; a < ch_shape_node_count(shape); a++) {
        ChVec3 p = ch_shape_node(shape, a);
        x[a] = ch_vec3(3 + 1.3 * p.x + 0.2 * p.y + 0.11 * p.x * p.y + 0.04 * p.z * p.z,
                       -2 + 0.9 * p.y + 0.1 * p.x + 0.07 * p.x * p.x + 0.06 * p.y * p.z,
                       5 + 0.7 * p.z + 0.15 * p.x + 0.09 * p.x * p.y + 0.05 * p.y * p.y +
                           0.03 * p.x * p.z);
    }
}

static double largest(const double *values, int count)
{
    return fabs(values[cblas_idamax(count, values, 1)]);
}

static void test_rigid_motion(gconstpointer data)
{
    const Case *test = data;
    g_auto(Subject) subject = make_subject(test);
    ChVec3 x[CH_MOST_NODES];
    double k[MOST * MOST];
    make_awkward(test->shape, x);
    g_assert_null(ch_element_find_fault(subject.type, x));
    ch_element_stiffness(subject.type, x, k);
    /* The rows of K R, like those of M R, are the resultants of the rows of K. */
    double forces[MOST][6];
    double energies[6][6];
    ch_rigid_mass_of_element(subject.type, x, k, ch_vec3(1, 2, 3), forces, energies);
    g_assert_cmpfloat(largest((double *)forces, 6 * subject.size), <=,
                      1e-13 * largest(k, subject.size * subject.size));
}

static void test_rank(gconstpointer data)
{
    const Case *test = data;
    g_auto(Subject) subject = make_subject(test);
    int n = subject.size;
    for (int awkward = 0; awkward < 2; awkward++) {
        ChVec3 x[CH_MOST_NODES];
        make_awkward(test->shape, x);
        for (int a = 0; a < subject.type->nodes && !awkward; a++)
            x[a] = ch_shape_node(test->shape, a);
        double k[MOST * MOST];
        double values[MOST];
        ch_element_stiffness(subject.type, x, k);
        g_assert_cmpint(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', n, k, n, values), ==, 0);
        int rank = 0;
        for (int i = 0; i < n; i++)
            rank += values[i] > 1e-11 * values[n - 1];
        g_assert_cmpfloat(values[0], >=, -1e-14 * values[n - 1]);
        g_assert_cmpint(rank, ==, test->variant->rank ? MAX(test->variant->rank, 0) : n - 6);
    }
}

static ChMesh *make_cubic_patch(void)
{
    static const double ENDS[] = {0, 0.29, 0.71, 1};
    ChMesh *mesh = ch_mesh_new();
    for (int node = 0; node < 10; node++)
        ch_mesh_add_node(
            mesh, 0,
            ch_vec3(node == 9
                        ? 1
                        : ENDS[node / 3] + node % 3 * (ENDS[node / 3 + 1] - ENDS[node / 3]) / 3,
                    0, 0));
    for (int first = 0; first < 9; first += 3)
        ch_mesh_add_element(mesh, 0, CH_SHAPE_LINE4,
                            (int[]){first, first + 3, first + 1, first + 2}, CH_NOWHERE);
    return mesh;
}

/* Of the unit cube's lattice: corners are shaken, middle nodes follow, and the outline stays. */
static ChMesh *make_patch(ChShape shape)
{
    if (shape == CH_SHAPE_LINE4)
        return make_cubic_patch();
    int dimension = ch_shape_dimension(shape);
    ChMesh *mesh = brick_mesh(shape, ch_vec3(1, 1, 1), 3, 3, 3);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (int node = 0; node < mesh->node_count; node++)
        for (int axis = 0; axis < dimension; axis++)
            if (fabs(mesh->points[node].at[axis] - 0.5) < 0.49)
                mesh->points[node].at[axis] += g_rand_double_range(random, -0.07, 0.07);
    const ChCell *cell = ch_shape_info(shape)->cell;
    for (int element = 0; element < mesh->element_count; element++) {
        const int *nodes = ch_mesh_element_nodes(mesh, element);
        ChVec3 *x = mesh->points;
        for (int edge = 0; edge < cell->edge_count && ch_shape_is_quadratic(shape); edge++)
            x[nodes[cell->corner_count + edge]] =
                ch_vec3_mix(x[nodes[cell->edges[edge][0]]], x[nodes[cell->edges[edge][1]]], 0.5);
        if (shape == CH_SHAPE_QUAD9)
            x[nodes[8]] = ch_vec3_mix(x[nodes[4]], x[nodes[6]], 0.5);
    }
    return mesh;
}

/* Uniform strain; for shells and beams, uniform curvature and twist too. */
static void exact_motion(const char *kind, ChVec3 p, double *u)
{
    double motion[6] = {2 * p.x + 3 * p.y + p.z, -p.x + 4 * p.y + 2 * p.z,
                        0.5 * p.x - p.y - 3 * p.z};
    if (g_str_equal(kind, "shell")) {
        motion[2] = 30 * p.x * p.x - 20 * p.y * p.y + 50 * p.x * p.y;
        motion[3] = -40 * p.y + 50 * p.x;
        motion[4] = -60 * p.x - 50 * p.y;
        motion[5] = -2;
    } else if (g_str_equal(kind, "beam") || g_str_equal(kind, "shaft")) {
        memcpy(motion, (double[]){2 * p.x, 10 * p.x * p.x, 0, 7 * p.x, 0, 20 * p.x}, sizeof motion);
    }
    memcpy(u, motion, sizeof motion);
}

/* Twice the energy of that motion in the unit line, square or cube. */
static double exact_energy(const char *kind)
{
    double g = YOUNG / (2 * (1 + POISSON));
    double plate = YOUNG / (1 - POISSON * POISSON);
    if (g_str_equal(kind, "solid"))
        return 2 * g * POISSON / (1 - 2 * POISSON) * 9 + 2 * g * (4 + 16 + 9) + g * (4 + 2.25 + 1);
    if (g_str_equal(kind, "shell"))
        return 0.05 * (plate * (4 + 16 + 2 * POISSON * 8) + g * 4) +
               pow(0.05, 3) / 12 * (plate * (3600 + 1600 - 2 * POISSON * 2400) + g * 10000);
    if (g_str_equal(kind, "truss"))
        return YOUNG * 0.01 * 4;
    if (g_str_equal(kind, "shaft"))
        return YOUNG * G_PI / 4 * 0.03 * 4 + (YOUNG * 400 + 2 * g * 49) * G_PI / 64 * 0.0015;
    /* Bending about z, of which axis 1 of the section has the share 0.16 / 1.16. Timoshenko and
     * Goodier give 0.2287 for the torsion of a 2 by 1 rectangle. */
    return YOUNG * (0.02 * 4 + 400 * (0.16 * 0.1 * 0.008 + 0.2 * 0.001) / 12 / 1.16) +
           g * 49 * 0.2287 * 0.2 * 0.001;
}

static void test_patch(gconstpointer data)
{
    const Case *test = data;
    const char *kind = test->variant->kind;
    g_auto(Subject) subject = make_subject(test);
    g_autoptr(ChMesh) mesh = make_patch(test->shape);
    gsize f = (gsize)subject.type->freedoms;
    g_autofree double *forces = g_new0(double, mesh->node_count *f);
    double energy = 0;
    for (int element = 0; element < mesh->element_count; element++) {
        ChVec3 x[CH_MOST_NODES];
        double k[MOST * MOST];
        double u[MOST + 3];
        double force[MOST];
        ch_mesh_element_points(mesh, element, x);
        for (int a = 0; a < subject.type->nodes; a++)
            exact_motion(kind, x[a], u + a * f);
        ch_element_stiffness(subject.type, x, k);
        cblas_dsymv(CblasColMajor, CblasLower, subject.size, 1, k, subject.size, u, 1, 0, force, 1);
        energy += cblas_ddot(subject.size, u, 1, force, 1);
        for (int a = 0; a < subject.type->nodes; a++)
            cblas_daxpy((int)f, 1, force + a * f, 1,
                        forces + ch_mesh_element_nodes(mesh, element)[a] * f, 1);
    }
    assert_close(energy, exact_energy(kind), g_str_equal(kind, "beam") ? 1e-5 : 1e-11);
    for (int node = 0; node < mesh->node_count; node++) {
        gboolean inside = TRUE;
        for (int axis = 0; axis < ch_shape_dimension(test->shape); axis++)
            inside &= fabs(mesh->points[node].at[axis] - 0.5) < 0.49;
        if (inside)
            g_assert_cmpfloat(largest(forces + node * f, (int)f), <,
                              1e-8 * largest(forces, mesh->node_count * (int)f));
    }
}

static void test_total_mass(gconstpointer data)
{
    const Case *test = data;
    g_auto(Subject) subject = make_subject(test);
    g_autoptr(ChMesh) mesh =
        test->shape == CH_SHAPE_POINT ? ch_mesh_new() : make_patch(test->shape);
    if (test->shape == CH_SHAPE_POINT)
        ch_mesh_add_element(mesh, 0, CH_SHAPE_POINT,
                            (int[]){ch_mesh_add_node(mesh, 0, ch_vec3(0.5, 0, 0))}, CH_NOWHERE);
    for (int lumped = 0; lumped < 2; lumped++) {
        ChRigidMass whole = {0};
        for (int element = 0; element < mesh->element_count; element++) {
            ChVec3 x[CH_MOST_NODES];
            double m[MOST * MOST];
            double values[MOST];
            double loads[MOST][6];
            double part[6][6];
            ch_mesh_element_points(mesh, element, x);
            ch_element_mass(subject.type, x, lumped, m);
            ch_rigid_mass_of_element(subject.type, x, m, whole.about, loads, part);
            ch_rigid_mass_add(&whole, part);
            LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', subject.size, m, subject.size, values);
            g_assert_cmpfloat(values[0], >=, -1e-14 * values[subject.size - 1]);
        }
        double expected = test->variant->mass_per_size;
        for (int axis = 0; axis < 3; axis++)
            g_assert_cmpfloat(fabs(whole.matrix[axis][axis] - expected), <=, 1e-12 * expected);
        if (!lumped && expected > 0)
            assert_close(ch_rigid_mass_centre(&whole).x, 0.5, 1e-12);
    }
}

/* The energy of one motion: in stiffness, in consistent mass and in lumped mass. */
static void find_energies(const Subject *subject, const ChVec3 *x, const ChVec3 *motion,
                          double *energies)
{
    for (int which = 0; which < 3; which++) {
        double matrix[MOST * MOST];
        double product[MOST];
        if (which == 0)
            ch_element_stiffness(subject->type, x, matrix);
        else
            ch_element_mass(subject->type, x, which == 2, matrix);
        cblas_dgemv(CblasColMajor, CblasNoTrans, subject->size, subject->size, 1, matrix,
                    subject->size, (const double *)motion, 1, 0, product, 1);
        energies[which] = cblas_ddot(subject->size, (const double *)motion, 1, product, 1);
    }
}

/* The node that takes the place of `node` when the numbering starts from the next corner. */
static int renumbered(ChShape shape, int node)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    ChVec3 p = ch_shape_node(shape, node);
    ChVec3 image = cell->dimension < 2 ? ch_vec3(-p.x, 0, 0)
                   : cell->simplex_dimension
                       ? ch_vec3(1 - p.x - p.y - (cell->simplex_dimension == 3 ? p.z : 0), p.x, p.z)
                       : ch_vec3(-p.y, p.x, p.z);
    int found = 0;
    while (ch_vec3_distance(ch_shape_node(shape, found), image) > 1e-12)
        found++;
    return found;
}

static void test_orientation(gconstpointer data)
{
    const Case *test = data;
    g_auto(Subject) subject = make_subject(test);
    int vectors = subject.type->freedoms / 3;
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    ChVec3 x[2][CH_MOST_NODES] = {0};
    ChVec3 motion[2][CH_MOST_NODES] = {0};
    make_awkward(test->shape, x[0]);
    for (int i = 0; i < subject.size; i++)
        motion[0][i / 3].at[i % 3] = g_rand_double_range(random, -1, 1);
    for (int a = 0; a < subject.type->nodes; a++) {
        int source = renumbered(test->shape, a);
        x[1][a] = ch_vec3_add(turn(x[0][source]), ch_vec3(10, 20, -30));
        for (int v = 0; v < vectors; v++)
            motion[1][a * vectors + v] = turn(motion[0][source * vectors + v]);
    }
    double energies[2][3];
    find_energies(&subject, x[0], motion[0], energies[0]);
    const ChField *axis = ch_kind_find_field(subject.section->kind, "axis_1");
    if (axis)
        *(ChVec3 *)ch_field_slot(axis, subject.section->data) =
            turn(*(ChVec3 *)ch_field_slot(axis, subject.section->data));
    find_energies(&subject, x[1], motion[1], energies[1]);
    for (int which = 0; which < 3; which++)
        g_assert_cmpfloat(fabs(energies[1][which] - energies[0][which]), <=,
                          1e-9 * energies[0][which]);
}

static void test_shape_functions_belong_to_their_nodes(void)
{
    for (ChShape shape = 0; shape < CH_SHAPE_COUNT; shape++) {
        for (int a = 0; a < ch_shape_node_count(shape); a++) {
            ChBasis basis;
            ch_basis_evaluate(shape, ch_shape_node(shape, a), &basis);
            for (int b = 0; b < ch_shape_node_count(shape); b++)
                g_assert_cmpfloat_with_epsilon(basis.values[b], a == b, 1e-14);
        }
    }
}

static void test_every_family_is_in_the_suite(void)
{
    for (const ChKind *const *kind = CH_SECTION_KINDS; *kind; kind++) {
        gboolean found = FALSE;
        for (gsize i = 0; i < G_N_ELEMENTS(VARIANTS); i++)
            found |= g_str_equal(VARIANTS[i].kind, (*kind)->key);
        g_assert_true(found);
    }
}

static void add_case(const Variant *variant, ChShape shape, const char *name,
                     GTestDataFunc function)
{
    g_autofree char *path = g_strdup_printf("/elements/%s-%s-%s/%s", variant->kind, variant->label,
                                            ch_shape_info(shape)->key, name);
    g_test_add_data_func_full(path, g_memdup2(&(Case){variant, shape}, sizeof(Case)), function,
                              g_free);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/elements/shape-functions-belong-to-their-nodes",
                    test_shape_functions_belong_to_their_nodes);
    g_test_add_func("/elements/every-family-is-in-the-suite", test_every_family_is_in_the_suite);
    for (const Variant *variant = VARIANTS; variant < VARIANTS + G_N_ELEMENTS(VARIANTS);
         variant++) {
        const ChFamily *family =
            (const ChFamily *)ch_catalog_find(ch_catalog(), CH_SECTIONS, variant->kind);
        for (ChShape shape = 0; shape < CH_SHAPE_COUNT; shape++) {
            /* A spring to the ground is meant to resist rigid motion; test_modal.c covers it. */
            if (!(family->shapes & CH_BIT(shape)) || (family->stiffness && shape == CH_SHAPE_POINT))
                continue;
            add_case(variant, shape, "rigid-motion-makes-no-force", test_rigid_motion);
            add_case(variant, shape, "has-no-spurious-mode", test_rank);
            add_case(variant, shape, "has-the-total-mass", test_total_mass);
            add_case(variant, shape, "ignores-orientation-and-numbering", test_orientation);
            if (family->stiffness && ch_kind_find_field(&family->kind, "material"))
                add_case(variant, shape, "passes-the-patch-test", test_patch);
        }
    }
    return g_test_run();
}
