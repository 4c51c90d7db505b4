/* One suite for every family on every shape that it accepts. */
#include "support/support.h"

#include "analysis/rigid_mass.h"
#include "elements/dense.h"
#include "elements/reduced.h"
#include "elements/user.h"
#include "model/layout.h"

#include <cblas.h>
#include <lapacke.h>

enum {
    MOST = CH_MOST_FREEDOMS
};

/* How it deforms in the patch test. */
typedef enum {
    NO_PATCH,
    SOLID,
    SHEET,
    SLICE,
    RING,
    SHELL,
    BEAM,
    SHAFT,
    TRUSS,
    TRANSITION
} Body;

typedef struct {
    const char *kind, *label, *values;
    Body body;
    double mass_per_size; /* of a unit of length, area or volume, or of a point */
    int rank;             /* where it is not that of its body; −1 for none */
    int released;         /* by which it is less */
} Variant;

#define STEEL "'material': 'Steel', "
#define BAR STEEL "'profile': 'rectangle', 'width': 0.1, 'height': 0.2, 'axis_1': [0.2, 1, 0.4]"
#define TUBE (DENSITY * G_PI / 4 * (0.04 - 0.01))

/* Crystal is steel again, given by its matrix along skew axes. */
static const Variant VARIANTS[] = {
    {"solid", "incompatible", STEEL "'integration': 'incompatible'", SOLID, DENSITY},
    {"solid", "full", STEEL "'integration': 'full'", SOLID, DENSITY},
    {"solid", "reduced", STEEL "'integration': 'reduced'", SOLID, DENSITY},
    {"solid", "selective", STEEL "'integration': 'selective'", SOLID, DENSITY},
    {"solid", "directions",
     STEEL "'integration': 'directions', 'along_r': 'selective', 'along_s': 'selective', "
           "'along_t': 'reduced'",
     SOLID, DENSITY},
    {"solid", "crystal", "'material': 'Crystal', 'integration': 'reduced'", SOLID, DENSITY},
    {"plane", "stress", STEEL "'thickness': 0.05", SHEET, DENSITY * 0.05},
    {"plane", "reduced", "'material': 'Crystal', 'thickness': 0.05, 'integration': 'reduced'",
     SHEET, DENSITY * 0.05},
    {"plane", "strain", STEEL "'state': 'strain', 'thickness': 0.05, 'integration': 'selective'",
     SLICE, DENSITY * 0.05},
    {"plane", "ring", STEEL "'state': 'axisymmetric'", RING, DENSITY *G_PI},
    {"membrane", "slack", STEEL "'thickness': 0.05", SHEET, DENSITY * 0.05},
    {"shell", "plain", STEEL "'thickness': 0.05", SHELL, DENSITY * 0.05},
    {"shell", "offset", STEEL "'thickness': 0.05, 'offset': 0.04, 'added_mass': 7", NO_PATCH,
     DENSITY * 0.05 + 7},
    {"sandwich", "solid",
     STEEL "'core_material': 'Crystal', 'thickness': 0.01, 'top_thickness': 0.015, "
           "'core_thickness': 0.025",
     SHELL, DENSITY * 0.05},
    {"laminate", "solid",
     "'plies': [['Crystal', 0.02, 30], ['Steel', 0.005, 0]], 'symmetric': true", SHELL,
     DENSITY * 0.05},
    {"transition", "mixed", "'material': 'Cork', 'law': 'mixed'", TRANSITION, DENSITY},
    {"transition", "slender", "'material': 'Cork', 'law': 'slender', 'integration': 'selective'",
     TRANSITION, DENSITY},
    {"transition", "solid", "'material': 'Cork', 'law': 'solid', 'integration': 'full'", TRANSITION,
     DENSITY},
    {"beam", "timoshenko", BAR, BEAM, DENSITY * 0.02},
    {"beam", "euler", BAR ", 'shear': false, 'rotary_inertia': false", BEAM, DENSITY * 0.02},
    {"beam", "isoparametric", BAR ", 'form': 'reduced'", BEAM, DENSITY * 0.02},
    {"beam", "shifted", BAR ", 'form': 'full', 'shift_1': 0.01, 'added_mass': 3", NO_PATCH,
     DENSITY * 0.02 + 3},
    {"beam", "hinged",
     BAR ", 'jointed': true, 'start_released': ['m1'], 'end_released': ['m1'], "
         "'start_rotary_springs': [0, 0, 1e6], 'end_rotary_springs': [0, 0, 1e6]",
     NO_PATCH, DENSITY * 0.02, .released = 2},
    {"pipe", "plain", STEEL "'diameter': 0.2, 'wall': 0.05", SHAFT, TUBE},
    {"shaft", "hollow", STEEL "'shear': true", SHAFT, TUBE},
    {"disc", "bored", STEEL "'diameter': 0.2, 'bore': 0.1, 'width': 2, 'axis': [1, -2, 3]",
     NO_PATCH, 2 * TUBE, -1},
    {"truss", "plain", STEEL "'area': 0.01", TRUSS, DENSITY * 0.01, 1},
    {"spring", "axial", "'direction': 'axial', 'stiffness': 5e3", NO_PATCH, 0, 1},
    {"mass", "plain", "'mass': 3, 'inertia': [2, 2, 2]", NO_PATCH, 3, -1},
    {"mass-matrix", "plain",
     "'translation': [[3, 0, 0], [0, 3, 0], [0, 0, 3]], 'rotation': [[2, 0, 0], [0, 2, 0], [0, 0, "
     "2]]",
     NO_PATCH, 3, -1},
};

static const char *const TRANSITIONS[] = {"t520", "t523", "t526", "t528", "t530", "t531", "t532",
                                          "t533", "t534", "t535", "t536", "t537", "t538", "t539",
                                          "t620", "t630", "t631", "t632", "t640", "t641", "t642"};

typedef struct {
    const Variant *variant;
    const char *key;
    gboolean gappy; /* some of its nodes are left out, at random */
} Case;

typedef struct {
    ChModel *model;
    ChItem *section;
    GPtrArray *types;
    ChLayout layout;
} Subject;

static void clear_subject(Subject *subject)
{
    g_ptr_array_unref(subject->types);
    ch_item_unref(subject->section);
    ch_model_unref(subject->model);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Subject, clear_subject)

static Subject make_subject(const Case *test)
{
    double g = YOUNG / (2 * (1 + POISSON));
    double l = 2 * g * POISSON / (1 - 2 * POISSON);
    Subject subject = {
        build(ADD_STEEL
              "add material Cork isotropic youngs_modulus=200e9 poissons_ratio=0 density=8000\n"),
        ch_item_new(ch_catalog_find(ch_catalog(), CH_SECTIONS, test->variant->kind), "Section",
                    CH_UNITS_SI),
        g_ptr_array_new_with_free_func(g_free)};
    add_item(
        &subject.model, CH_MATERIALS, "anisotropic", "Crystal",
        "{'density': 8000, 'frame': 'turned', 'rotation': [20, 30, 40], 'stiffness': [[%.17g, "
        "%.17g, %.17g, 0, 0, 0], [%.17g, %.17g, %.17g, 0, 0, 0], [%.17g, %.17g, %.17g, 0, 0, 0], "
        "[0, 0, 0, %.17g, 0, 0], [0, 0, 0, 0, %.17g, 0], [0, 0, 0, 0, 0, %.17g]]}",
        l + 2 * g, l, l, l, l + 2 * g, l, l, l, l + 2 * g, g, g, g);
    g_autoptr(json_t) values = parse_json("{%s}", test->variant->values);
    g_assert_true(ch_item_set_values(subject.section, values, NULL, NULL));
    g_assert_true(ch_layout_from_key(test->key, &subject.layout));
    return subject;
}

static const ChElementType *get_type(const Subject *subject, ChShape shape)
{
    for (guint i = 0; i < subject->types->len; i++)
        if (((const ChElementType *)subject->types->pdata[i])->shape == shape)
            return subject->types->pdata[i];
    ChElementType *type = ch_element_type_new(subject->section, subject->model, shape);
    if (type->family->fit)
        type->family->fit(type, (double[][2]){{0.2, 0.1}, {0.2, 0.1}});
    g_ptr_array_add(subject->types, type);
    return type;
}

static gboolean is_flat(const Case *test)
{
    return test->variant->body >= SHEET && test->variant->body <= RING;
}

/* The inner nodes of a cubic quadrilateral stay. */
static gboolean can_go(ChShape shape, int slot)
{
    return slot >= ch_shape_info(shape)->cell->corner_count &&
           !(shape == CH_SHAPE_QUAD16 && slot >= 12);
}

static ChShape choose_shape(const Case *test, const Subject *subject, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    ChShape shape = subject->layout.shape;
    int ids[CH_MOST_NODES];
    for (int slot = 0; slot < subject->layout.length; slot++)
        ids[slot] = !test->gappy || !can_go(shape, slot) || g_rand_boolean(random);
    g_assert_true(ch_layout_read_row(&subject->layout, ids, &shape, NULL));
    return shape;
}

/* Slots that share a node meet in their middle. */
static void list_places(const Subject *subject, ChShape shape, ChVec3 *x)
{
    ChVec3 places[CH_MOST_NODES];
    int count = ch_shape_list_nodes(shape, places);
    for (int a = 0; a < count; a++) {
        int twins = 0;
        x[a] = ch_vec3(0, 0, 0);
        for (int b = 0; b < count; b++)
            if (subject->layout.entries[a] == subject->layout.entries[b])
                x[a] = ch_vec3_mix(x[a], places[b], 1.0 / ++twins);
    }
}

/* Stretched, skewed, curved and away from the origin. */
static void make_awkward(const Case *test, const Subject *subject, ChShape shape, ChVec3 *x)
{
    list_places(subject, shape, x);
    for (int a = 0; a < ch_shape_node_count(shape); a++) {
        ChVec3 p = x[a];
        x[a] = ch_vec3(3 + 1.3 * p.x + 0.2 * p.y + 0.11 * p.x * p.y +
                           (test->variant->body == TRANSITION ? 0 : 0.04) * p.z * p.z,
                       -2 + 0.9 * p.y + 0.1 * p.x + 0.07 * p.x * p.x + 0.06 * p.y * p.z,
                       is_flat(test) ? 0
                                     : 5 + 0.7 * p.z + 0.15 * p.x + 0.09 * p.x * p.y +
                                           0.05 * p.y * p.y + 0.03 * p.x * p.z);
    }
}

static double largest(const double *values, int count)
{
    return fabs(values[cblas_idamax(count, values, 1)]);
}

static guint32 count_trials(const Case *test)
{
    return test->gappy ? 4 : 1;
}

static void test_rigid_motion(gconstpointer data)
{
    const Case *test = data;
    g_auto(Subject) subject = make_subject(test);
    for (guint32 trial = 0; trial < count_trials(test); trial++) {
        const ChElementType *type = get_type(&subject, choose_shape(test, &subject, trial));
        int size = ch_element_type_size(type);
        ChVec3 x[CH_MOST_NODES];
        g_autofree double *k = ch_element_new_matrix(type);
        make_awkward(test, &subject, type->shape, x);
        g_assert_null(ch_element_find_fault(type, x));
        ch_element_stiffness(type, x, k);
        /* The rows of K R, like those of M R, are the resultants of the rows of K. */
        double forces[MOST][6];
        double energies[6][6];
        ch_rigid_mass_of_element(type, x, k, ch_vec3(1, 2, 0), forces, energies);
        /* A ring resists all but moving along its axis. */
        for (int i = 0; i < size && test->variant->body == RING; i++)
            forces[i][0] = forces[i][5] = 0;
        g_assert_cmpfloat(largest((double *)forces, 6 * size), <=, 1e-13 * largest(k, size * size));
    }
}

/* Over the element's distinct nodes. */
static int find_rank(const Subject *subject, const ChElementType *type, const ChVec3 *x)
{
    int n = ch_element_type_size(type);
    int f = type->freedoms;
    g_autofree double *k = ch_element_new_matrix(type);
    g_autofree double *merged = ch_element_new_matrix(type);
    double values[MOST];
    ch_element_stiffness(type, x, k);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            merged[(subject->layout.entries[i / f] * f + i % f) * n +
                   subject->layout.entries[j / f] * f + j % f] += k[i * n + j];

    g_assert_cmpint(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', n, merged, n, values), ==, 0);
    g_assert_cmpfloat(values[0], >=, -1e-14 * values[n - 1]);
    int rank = 0;
    for (int i = 0; i < n; i++)
        rank += values[i] > 1e-11 * values[n - 1];
    return rank;
}

static int expect_rank(const Case *test, const Subject *subject, const ChElementType *type)
{
    if (test->variant->rank)
        return MAX(test->variant->rank, 0);
    if (is_flat(test))
        return 2 * type->nodes - (test->variant->body == RING ? 1 : 3);
    if (test->variant->body != TRANSITION)
        return ch_element_type_size(type) - 6 - test->variant->released;
    int slots[CH_MOST_NODES] = {0};
    int rank = -6;
    for (int a = 0; a < type->nodes; a++)
        rank += ++slots[subject->layout.entries[a]] <= 2 ? 3 : 0;
    return rank;
}

static void test_rank(gconstpointer data)
{
    const Case *test = data;
    g_auto(Subject) subject = make_subject(test);
    for (guint32 trial = 0; trial < 2 * count_trials(test); trial++) {
        const ChElementType *type = get_type(&subject, choose_shape(test, &subject, trial / 2));
        ChVec3 x[CH_MOST_NODES];
        make_awkward(test, &subject, type->shape, x);
        if (trial % 2)
            list_places(&subject, type->shape, x);
        for (int a = 0; a < type->nodes; a++)
            x[a].x += 2;
        g_assert_cmpint(find_rank(&subject, type, x), ==, expect_rank(test, &subject, type));
    }
}

static gboolean is_inside(ChVec3 point, int dimension)
{
    gboolean inside = TRUE;
    for (int axis = 0; axis < dimension; axis++)
        inside &= fabs(point.at[axis] - 0.5) < 0.49;
    return inside;
}

/* Leaves out half of the nodes that it can. */
static ChMesh *dup_gappy(const ChMesh *whole, const ChLayout *layout, GRand *random)
{
    ChMesh *mesh = ch_mesh_new();
    g_autofree guint8 *gone = g_new0(guint8, whole->node_count);
    for (int node = 0; node < whole->node_count; node++)
        gone[ch_mesh_add_node(mesh, 0, whole->points[node])] = (guint8)g_rand_boolean(random);
    for (int element = 0; element < whole->element_count; element++) {
        int ids[CH_MOST_NODES];
        ChShape shape = CH_SHAPE_POINT;
        for (int a = 0; a < layout->length; a++) {
            int node = ch_mesh_element_nodes(whole, element)[a];
            ids[a] = gone[node] && can_go(layout->shape, a) ? 0 : node + 1;
        }
        g_assert_true(ch_layout_read_row(layout, ids, &shape, NULL));
        for (int a = 0; a < ch_shape_node_count(shape); a++)
            ids[a]--;
        ch_mesh_add_element(mesh, 0, shape, ids, CH_NOWHERE);
    }
    return mesh;
}

/* A point, or one transition whose solid has a volume of 1. */
static ChMesh *make_lone(const Subject *subject)
{
    ChMesh *mesh = ch_mesh_new();
    ChVec3 x[CH_MOST_NODES];
    int nodes[CH_MOST_NODES];
    gboolean is_wedge = ch_shape_info(subject->layout.shape)->cell->simplex_dimension > 0;
    list_places(subject, subject->layout.shape, x);
    for (int a = 0; a < ch_shape_node_count(subject->layout.shape); a++) {
        ch_mesh_add_node(mesh, subject->layout.entries[a] + 1,
                         is_wedge ? ch_vec3(1.5 * x[a].x, x[a].y + 0.2 * x[a].x, x[a].z / 1.5)
                                  : ch_vec3(0.5 + x[a].x / 2, x[a].y / 2, x[a].z / 2));
        nodes[a] = ch_mesh_find_node(mesh, subject->layout.entries[a] + 1);
    }
    ch_mesh_add_element(mesh, 0, subject->layout.shape, nodes, CH_NOWHERE);
    return mesh;
}

/* Of the unit cube's lattice: corners are shaken, other nodes follow, and the outline stays. */
static ChMesh *make_patch(const Case *test, const Subject *subject)
{
    ChShape shape = subject->layout.shape;
    if (shape == CH_SHAPE_POINT || test->variant->body == TRANSITION)
        return make_lone(subject);
    int dimension = ch_shape_dimension(shape);
    int divisions = dimension == 3 && ch_shape_can_curve(shape) ? 2 : 3;
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autoptr(ChMesh) whole = brick_mesh(shape, ch_vec3(1, 1, 1), divisions, divisions, divisions);
    ChMesh *mesh = test->gappy ? dup_gappy(whole, &subject->layout, random) : ch_mesh_ref(whole);
    for (int node = 0; node < mesh->node_count; node++)
        for (int axis = 0; axis < dimension; axis++)
            if (fabs(mesh->points[node].at[axis] - 0.5) < 0.49)
                mesh->points[node].at[axis] += g_rand_double_range(random, -0.07, 0.07);
    for (int element = 0; element < mesh->element_count; element++) {
        ChShape own = mesh->elements[element].shape;
        int corners = ch_shape_info(own)->cell->corner_count;
        ChVec3 x[CH_MOST_NODES];
        ch_mesh_element_points(mesh, element, x);
        for (int a = corners; a < ch_shape_node_count(own); a++) {
            ChBasis basis;
            ch_basis_evaluate(ch_shape_linear(own), ch_shape_node(own, a), &basis);
            mesh->points[ch_mesh_element_nodes(mesh, element)[a]] =
                ch_vec3_combine(x, basis.values, corners);
        }
    }
    return mesh;
}

/* Uniform strain; for shells and beams, uniform curvature and twist too. */
static void exact_motion(Body body, ChVec3 p, double *u)
{
    double motion[6] = {2 * p.x + 3 * p.y + p.z, -p.x + 4 * p.y + 2 * p.z,
                        0.5 * p.x - p.y - 3 * p.z};
    if (body == SHELL) {
        motion[2] = 30 * p.x * p.x - 20 * p.y * p.y + 50 * p.x * p.y;
        motion[3] = -40 * p.y + 50 * p.x;
        motion[4] = -60 * p.x - 50 * p.y;
        motion[5] = -2;
    } else if (body == BEAM || body == SHAFT) {
        memcpy(motion, (double[]){2 * p.x, 10 * p.x * p.x, 0, 7 * p.x, 0, 20 * p.x}, sizeof motion);
    } else if (body == RING || body == TRANSITION) {
        memcpy(motion, (double[6]){2 * p.x, body == RING ? 4 * p.y : 0}, sizeof motion);
    }
    memcpy(u, motion, sizeof motion);
}

/* Twice the energy of that motion in the unit line, square or cube. */
static double exact_energy(Body body)
{
    double g = YOUNG / (2 * (1 + POISSON));
    double lambda = 2 * g * POISSON / (1 - 2 * POISSON);
    double plate = YOUNG / (1 - POISSON * POISSON);
    double sheet = 0.05 * (plate * (4 + 16 + 2 * POISSON * 8) + g * 4);
    /* The beam bends about z, of which axis 1 of its section has the share 0.16 / 1.16. Timoshenko
     * and Goodier give 0.2287 for the torsion of a 2 by 1 rectangle. */
    const double energies[] = {
        [SOLID] = lambda * 9 + 2 * g * (4 + 16 + 9) + g * (4 + 2.25 + 1),
        [SHEET] = sheet,
        [SLICE] = 0.05 * (lambda * 36 + 2 * g * (4 + 16) + g * 4),
        [RING] = G_PI * (lambda * 64 + 2 * g * (4 + 16 + 4)),
        [SHELL] =
            sheet + pow(0.05, 3) / 12 * (plate * (3600 + 1600 - 2 * POISSON * 2400) + g * 10000),
        [BEAM] = YOUNG * (0.02 * 4 + 400 * (0.16 * 0.1 * 0.008 + 0.2 * 0.001) / 12 / 1.16) +
                 g * 49 * 0.2287 * 0.2 * 0.001,
        [SHAFT] = YOUNG * G_PI / 4 * 0.03 * 4 + (YOUNG * 400 + 2 * g * 49) * G_PI / 64 * 0.0015,
        [TRUSS] = YOUNG * 0.01 * 4,
        [TRANSITION] = YOUNG * 4,
    };
    return energies[body];
}

static void test_patch(gconstpointer data)
{
    const Case *test = data;
    Body body = test->variant->body;
    g_auto(Subject) subject = make_subject(test);
    g_autoptr(ChMesh) mesh = make_patch(test, &subject);
    gsize f = (gsize)get_type(&subject, mesh->elements->shape)->freedoms;
    g_autofree double *forces = g_new0(double, mesh->node_count *f);
    double energy = 0;
    for (int element = 0; element < mesh->element_count; element++) {
        const ChElementType *type = get_type(&subject, mesh->elements[element].shape);
        int size = ch_element_type_size(type);
        ChVec3 x[CH_MOST_NODES];
        g_autofree double *k = ch_element_new_matrix(type);
        double u[MOST + 3];
        double force[MOST];
        ch_mesh_element_points(mesh, element, x);
        for (int a = 0; a < type->nodes; a++)
            exact_motion(body, x[a], u + a * f);
        ch_element_stiffness(type, x, k);
        cblas_dsymv(CblasColMajor, CblasLower, size, 1, k, size, u, 1, 0, force, 1);
        energy += cblas_ddot(size, u, 1, force, 1);
        for (int a = 0; a < type->nodes; a++)
            cblas_daxpy((int)f, 1, force + a * f, 1,
                        forces + ch_mesh_element_nodes(mesh, element)[a] * f, 1);
    }
    assert_close(energy, exact_energy(body), body == BEAM ? 1e-5 : 1e-11);
    /* All of a brick-shaped transition between its ends is in balance. */
    int dimension = body == TRANSITION ? 1 : ch_shape_dimension(subject.layout.shape);
    for (int node = 0; node < mesh->node_count; node++)
        if (is_inside(mesh->points[node], dimension) &&
            !(body == TRANSITION && ch_shape_linear(subject.layout.shape) == CH_SHAPE_WEDGE6))
            g_assert_cmpfloat(largest(forces + node * f, (int)f), <,
                              1e-8 * largest(forces, mesh->node_count * (int)f));
}

static void test_total_mass(gconstpointer data)
{
    const Case *test = data;
    g_auto(Subject) subject = make_subject(test);
    g_autoptr(ChMesh) mesh = make_patch(test, &subject);
    for (ChLumping lumping = CH_LUMPING_NONE; lumping <= CH_LUMPING_ROW_SUM; lumping++) {
        ChRigidMass whole = {0};
        for (int element = 0; element < mesh->element_count; element++) {
            const ChElementType *type = get_type(&subject, mesh->elements[element].shape);
            int size = ch_element_type_size(type);
            ChVec3 x[CH_MOST_NODES];
            g_autofree double *m = ch_element_new_matrix(type);
            double values[MOST];
            double loads[MOST][6];
            double part[6][6];
            ch_mesh_element_points(mesh, element, x);
            ch_element_mass(type, x, lumping, m);
            ch_rigid_mass_of_element(type, x, m, whole.about, loads, part);
            ch_rigid_mass_add(&whole, part);
            LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', size, m, size, values);
            g_assert_cmpfloat(values[0], >=, -1e-14 * values[size - 1]);
        }
        double expected = test->variant->mass_per_size;
        for (int axis = 0; axis < 3; axis++)
            g_assert_cmpfloat(fabs(whole.matrix[axis][axis] - expected), <=, 1e-12 * expected);
        if (!lumping && expected > 0)
            assert_close(ch_rigid_mass_centre(&whole).x,
                         test->variant->body == RING ? 2.0 / 3 : 0.5, 1e-12);
    }
}

/* The energy of one motion: in stiffness, and in each kind of mass. */
static void find_energies(const ChElementType *type, const ChVec3 *x, const ChVec3 *motion,
                          double *energies)
{
    int size = ch_element_type_size(type);
    g_autofree double *matrix = ch_element_new_matrix(type);
    for (int which = 0; which < 4; which++) {
        double product[MOST];
        if (which == 0)
            ch_element_stiffness(type, x, matrix);
        else
            ch_element_mass(type, x, which - 1, matrix);
        cblas_dgemv(CblasColMajor, CblasNoTrans, size, size, 1, matrix, size,
                    (const double *)motion, 1, 0, product, 1);
        energies[which] = cblas_ddot(size, (const double *)motion, 1, product, 1);
    }
}

/* Its shape when the numbering starts from the next corner, and the old node for each new one. The
 * two ends of a transition are not alike, so that stays. */
static ChShape renumber(const Case *test, ChShape shape, int *order)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    ChVec3 places[CH_MOST_NODES];
    int count = ch_shape_list_nodes(shape, places);
    for (ChVec3 *p = places; test->variant->body != TRANSITION && p < places + count; p++)
        *p = cell->dimension < 2 ? ch_vec3(-p->x, 0, 0)
             : cell->simplex_dimension
                 ? ch_vec3(1 - p->x - p->y - (cell->simplex_dimension == 3 ? p->z : 0), p->x, p->z)
                 : ch_vec3(-p->y, p->x, p->z);
    g_assert_true(ch_shape_from_places(shape, places, count, &shape, order));
    return shape;
}

/* A ring can only turn about its axis. */
static ChVec3 turn(const Case *test, ChVec3 vector)
{
    return ch_vec3_rotate(
        vector, test->variant->body == RING ? ch_vec3_axis(1) : ch_vec3_unit(ch_vec3(1, -2, 3)),
        1.1);
}

static void test_orientation(gconstpointer data)
{
    const Case *test = data;
    g_auto(Subject) subject = make_subject(test);
    const ChElementType *type = get_type(&subject, choose_shape(test, &subject, 1));
    int vectors = type->freedoms / 3;
    int order[CH_MOST_NODES];
    ChShape renumbered = renumber(test, type->shape, order);
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    ChVec3 x[2][CH_MOST_NODES] = {0};
    ChVec3 motion[2][2 * CH_MOST_NODES] = {0};
    make_awkward(test, &subject, type->shape, x[0]);
    for (int i = 0; i < ch_element_type_size(type); i++)
        motion[0][i / 3].at[i % 3] = g_rand_double_range(random, -1, 1);
    for (int a = 0; a < type->nodes; a++) {
        x[1][a] =
            ch_vec3_add(turn(test, x[0][order[a]]),
                        test->variant->body == RING ? ch_vec3(0, 20, 0) : ch_vec3(10, 20, -30));
        for (int v = 0; v < vectors; v++)
            motion[1][a * vectors + v] = turn(test, motion[0][order[a] * vectors + v]);
    }
    double energies[2][4];
    find_energies(type, x[0], motion[0], energies[0]);
    ChVec3 *axis = (ChVec3 *)ch_item_get_slot(subject.section, "axis_1");
    if (axis)
        *axis = turn(test, *axis);
    find_energies(get_type(&subject, renumbered), x[1], motion[1], energies[1]);
    for (int which = 0; which < 4; which++)
        g_assert_cmpfloat(fabs(energies[1][which] - energies[0][which]), <=,
                          1e-9 * energies[0][which]);
}

static void test_every_family_is_in_the_suite(void)
{
    for (const ChKind *const *kind = CH_SECTION_KINDS; *kind; kind++) {
        /* Those have whatever matrices they are given. */
        gboolean found = *kind == &CH_USER_ELEMENT.kind || *kind == &CH_REDUCED.kind;
        for (gsize i = 0; i < G_N_ELEMENTS(VARIANTS); i++)
            found |= g_str_equal(VARIANTS[i].kind, (*kind)->key);
        g_assert_true(found);
    }
}

static void add_cases(Case test)
{
    static const struct {
        const char *name;
        GTestDataFunc function;
    } CHECKS[] = {{"rigid-motion-makes-no-force", test_rigid_motion},
                  {"has-no-spurious-mode", test_rank},
                  {"has-the-total-mass", test_total_mass},
                  {"ignores-orientation-and-numbering", test_orientation},
                  {"passes-the-patch-test", test_patch}};
    for (gsize i = 0; i < G_N_ELEMENTS(CHECKS) - (test.variant->body == NO_PATCH); i++) {
        g_autofree char *path =
            g_strdup_printf("/elements/%s-%s-%s%s/%s", test.variant->kind, test.variant->label,
                            test.key, test.gappy ? "-gappy" : "", CHECKS[i].name);
        g_test_add_data_func_full(path, g_memdup2(&test, sizeof test), CHECKS[i].function, g_free);
    }
}

static void add_variant(const Variant *variant)
{
    const ChFamily *family =
        (const ChFamily *)ch_catalog_find(ch_catalog(), CH_SECTIONS, variant->kind);
    for (gsize i = 0; variant->body == TRANSITION && i < G_N_ELEMENTS(TRANSITIONS); i++)
        add_cases((Case){variant, TRANSITIONS[i]});
    /* The last is only for transitions. */
    for (ChShape shape = 0; variant->body != TRANSITION && shape < CH_SHAPE_HEX36; shape++) {
        /* A spring to the ground is meant to resist rigid motion; test_modal.c covers it. */
        if (!ch_shape_is_among(shape, family->shapes) ||
            (family->stiffness && shape == CH_SHAPE_POINT))
            continue;
        add_cases((Case){variant, ch_shape_info(shape)->key});
        if (ch_shape_can_curve(shape) && ch_shape_dimension(shape) > 1)
            add_cases((Case){variant, ch_shape_info(shape)->key, TRUE});
    }
    for (int i = 0; variant->body == SOLID && i < 2; i++)
        add_cases((Case){variant, i ? "hex18" : "wedge12"});
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/elements/every-family-is-in-the-suite", test_every_family_is_in_the_suite);
    for (gsize i = 0; i < G_N_ELEMENTS(VARIANTS); i++)
        add_variant(&VARIANTS[i]);
    return g_test_run();
}
