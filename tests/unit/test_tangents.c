/* Every tangent of the nonlinear analyses against central differences of its forces. */
#include "analysis/heat/solver.h"
#include "analysis/nonlinear/path.h"
#include "model/case.h"
#include "model/plasticity.h"
#include "support/support.h"

#include <cblas.h>

#define MATERIALS                                                                                  \
    "add material M isotropic youngs_modulus=1000 poissons_ratio=0.3 density=1 expansion=1e-3 "    \
    "yield_stress=4 hardening=20 hardening_curve=[[0.002,5],[0.01,6]] "                            \
    "conductivity=2 specific_heat=3 by_temperature=[[-500,1,1],[900,4,2]]\n"                       \
    "add material O orthotropic moduli=[2000,500,400] poissons_ratios=[0.2,0.2,0.3] "              \
    "shear_moduli=[200,150,100] density=1 expansions=[1e-4,1e-3,1e-3] frame=turned "               \
    "rotation=[10,20,30] conductivities=[3,1,2] specific_heat=2\n"                                 \
    "add set P part part=P\n"
#define ONE " divisions_1=1 divisions_2=1"
#define BLOCK(shape) "block length=1 width=0.8 height=0.6" ONE " divisions_3=1 element=" shape
#define SHEET(shape) "plate length=1 width=0.8 origin=[1,0,0]" ONE " element=" shape
#define PANEL(shape) "cylinder radius=2 length=1 angle=25" ONE " element=" shape
#define ROD(shape) "line points=[[0,0,0],[1,0.3,0.2]] divisions_1=1 element=" shape
#define BAR "beam material=M profile=rectangle width=0.1 height=0.15"

static const char *const ELEMENTS[][2] = {
    {BLOCK("hex8"), "solid material=M"},
    {BLOCK("hex8"), "solid material=M integration=reduced"},
    {BLOCK("hex8"), "solid material=M integration=selective"},
    {BLOCK("hex20"), "solid material=M"},
    {BLOCK("hex20"), "solid material=M integration=reduced"},
    {BLOCK("hex20"), "solid material=M integration=plain"},
    {BLOCK("hex27"), "solid material=O"},
    {BLOCK("hex18"), "solid material=M"},
    {BLOCK("wedge6"), "solid material=M"},
    {BLOCK("wedge15"), "solid material=O integration=reduced"},
    {BLOCK("tet4"), "solid material=M"},
    {BLOCK("tet10"), "solid material=M"},
    {SHEET("quad4"), "plane material=M thickness=0.1"},
    {SHEET("quad8"), "plane material=M state=strain thickness=1 integration=reduced"},
    {SHEET("tri6"), "plane material=M state=axisymmetric"},
    {SHEET("quad4"), "plane material=M state=axisymmetric"},
    {SHEET("tri3"), "plane material=O thickness=0.1"},
    {PANEL("quad4"), "membrane material=M thickness=0.01 tension_1=1 tension_2=2"},
    {PANEL("quad9"), "membrane material=M thickness=0.01"},
    {PANEL("quad4"), "shell material=M thickness=0.1"},
    {PANEL("quad8"), "shell material=M thickness=0.1 offset=0.03"},
    {PANEL("quad9"), "shell material=O thickness=0.1"},
    {PANEL("quad12"), "shell material=M thickness=0.1"},
    {PANEL("quad16"), "shell material=M thickness=0.1"},
    {PANEL("tri3"), "shell material=M thickness=0.1"},
    {PANEL("tri6"), "laminate plies=[[\"M\",0.03,0],[\"O\",0.04,30],[\"M\",0.02,0]]"},
    {PANEL("tri10"), "sandwich material=M thickness=0.02 core_material=O core_thickness=0.1"},
    {ROD("line2"), BAR},
    {ROD("line3"), BAR},
    {ROD("line4"), BAR},
    {"arc radius=2 angle=30 divisions_1=1", "pipe material=M diameter=0.2 wall=0.02"},
    {ROD("line2"), "beam material=M profile=channel width=0.1 height=0.15 web=0.01 flange=0.01"},
    {ROD("line2"), "truss material=M area=0.01"},
    {ROD("line2"), "spring direction=axial stiffness=10"},
};

typedef struct {
    ChPiece piece;
    int size;
    ChDeformation deformation;
    ChHeating heating;
    double memory[2][2000];
} Case;

static ChReply ask(Case *test, const ChDeformation *deformation, double *tangent)
{
    ChReply reply = {.tangent = tangent, .memory = test->memory[1]};
    g_assert_true(ch_piece_deform(&test->piece, deformation, &reply));
    return reply;
}

/* Strains it by `strain`, at random, and turns it as a whole by `turn`. A plane stays in its plane.
 */
static void deform(Case *test, double strain, ChVec3 turn, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const ChElementType *type = test->piece.type;
    gboolean is_flat = type->family->find_plane != NULL;
    turn = !is_flat ? turn : ch_vec3(0, 0, type->grounded ? 0 : turn.z);
    ChTurn whole = ch_turn_further(&CH_NO_TURN, turn);
    for (int a = 0; a < type->nodes; a++) {
        ChWrench own;
        for (int i = 0; i < 6; i++)
            own.at[i] = is_flat && i == 2
                            ? 0
                            : g_rand_double_range(random, -strain, strain) * (i < 3 ? 0.3 : 10);
        ChTurn bent = ch_turn_further(&CH_NO_TURN, own.moment);
        own.force = ch_vec3_subtract(
            ch_turn_apply(&whole, ch_vec3_add(test->piece.x[a], own.force)), test->piece.x[a]);
        memcpy(test->deformation.state.u + (gsize)a * type->freedoms, own.at,
               type->freedoms * sizeof(double));
        test->deformation.turns[a % CH_MOST_FACE_NODES] = ch_turn_further(&bent, turn);
    }
}

static ChReply ask_nearby(Case *test, int freedom, double h)
{
    ChDeformation moved = test->deformation;
    moved.state.u[freedom] += h;
    if (test->piece.type->freedoms == 6 && freedom % 6 >= 3)
        moved.turns[freedom / 6] =
            ch_turn_further(&moved.turns[freedom / 6], ch_vec3_scale(ch_vec3_axis(freedom % 3), h));
    return ask(test, &moved, NULL);
}

static void compare_tangent(Case *test)
{
    int n = test->size;
    const double h = 1e-7;
    g_autofree double *k = ch_element_new_matrix(test->piece.type);
    ChReply reply = ask(test, &test->deformation, k);
    gboolean turns = test->deformation.large && test->piece.type->freedoms == 6;
    for (int j = 0; j < n; j++) {
        if (test->piece.type->family->find_plane && j % 3 == 2)
            continue;
        ChReply sides[] = {ask_nearby(test, j, h), ask_nearby(test, j, -h)};
        const double *m = reply.forces + j - j % 3;
        ChVec3 skew = ch_vec3_cross(ch_vec3(m[0], m[1], m[2]), ch_vec3_axis(j % 3));
        for (int i = 0; i < n; i++) {
            double own =
                k[i * n + j] - (turns && j % 6 >= 3 && i / 3 == j / 3 ? skew.at[i % 3] / 2 : 0);
            g_assert_cmpfloat_with_epsilon(own, (sides[0].forces[i] - sides[1].forces[i]) / (2 * h),
                                           2e-6 * sqrt(fabs(k[i * n + i] * k[j * n + j])) +
                                               2e-8 * cblas_dasum(n, k, n + 1) / n);
        }
    }
}

/* Its forces turn with it, and a turn alone gives none. */
static void compare_turned(Case *test)
{
    const ChVec3 turn = ch_vec3(0.9, -1.7, 2.1);
    double sizes[3];
    for (int i = 0; i < 3; i++) {
        deform(test, i < 2 ? 0.02 : 0, ch_vec3_scale(turn, i > 0), 5);
        test->deformation.state.heating = NULL;
        sizes[i] = cblas_dnrm2(test->size, ask(test, &test->deformation, NULL).forces, 1);
    }
    assert_close(sizes[1], sizes[0], 1e-9);
    g_assert_cmpfloat(sizes[2], <, 1e-11 * sizes[0]);
}

static void check_element(gconstpointer data)
{
    const char *const *texts = data;
    g_autoptr(ChModel) model =
        build("add part P %s\n" MATERIALS "add section S %s set=P", texts[0], texts[1]);
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_structure_new(model, NULL, messages);
    g_autofree Case *test = g_new0(Case, 1);
    test->piece = ch_structure_piece(structure, 0);
    const ChElementType *type = test->piece.type;
    test->size = ch_element_type_size(type);
    test->heating = (ChHeating){{3, 1, 4, 1, 5}, {20, 10, -5}};
    g_assert_cmpint(ch_element_count_memory(type), <=, G_N_ELEMENTS(test->memory[0]));
    for (int variant = 0; variant < 3; variant++) {
        memset(test->memory, 0, sizeof test->memory);
        test->deformation =
            (ChDeformation){.state.heating = type->family->thermal ? &test->heating : NULL,
                            .large = variant > 0,
                            .flows = variant != 1,
                            .memory = test->memory[0]};
        /* The second step starts from what the first has left. */
        deform(test, 0.02, ch_vec3(0, 0, 0), 1);
        ask(test, &test->deformation, NULL);
        memcpy(test->memory[0], test->memory[1], sizeof test->memory[0]);
        deform(test, 0.03, ch_vec3_scale(ch_vec3(2, -1, 0.7), variant > 0), 2);
        compare_tangent(test);
        if (variant == 2 && strstr(texts[1], "M") && type->family->count_memory)
            g_assert_cmpfloat(ask(test, &test->deformation, NULL).plastic_strain, >, 0);
    }
    memset(test->memory, 0, sizeof test->memory);
    if (!strstr(texts[1], "tension"))
        compare_turned(test);
}

/* Unless it is stabilised, which is done in another way. */
static void test_at_rest_it_is_the_linear_element(void)
{
    for (gsize e = 0; e < G_N_ELEMENTS(ELEMENTS); e++) {
        if (strstr(ELEMENTS[e][1], "reduced") || strstr(ELEMENTS[e][1], "selective"))
            continue;
        g_autoptr(ChModel) model = build("add part P %s\n" MATERIALS "add section S %s set=P",
                                         ELEMENTS[e][0], ELEMENTS[e][1]);
        g_autoptr(ChMessages) messages = ch_messages_new();
        g_autoptr(ChStructure) structure = ch_structure_new(model, NULL, messages);
        g_autofree Case *test = g_new0(Case, 1);
        test->piece = ch_structure_piece(structure, 0);
        test->deformation =
            (ChDeformation){.large = TRUE, .flows = TRUE, .memory = test->memory[0]};
        int n = ch_element_type_size(test->piece.type);
        g_autofree double *k = ch_element_new_matrix(test->piece.type);
        g_autofree double *linear = ch_element_new_matrix(test->piece.type);
        deform(test, 0, ch_vec3(0, 0, 0), 1);
        ask(test, &test->deformation, k);
        ch_piece_stiffness(&test->piece, linear);
        cblas_daxpy(n * n, -1, linear, 1, k, 1);
        g_assert_cmpfloat(cblas_dnrm2(n * n, k, 1), <, 1e-10 * cblas_dnrm2(n * n, linear, 1));
    }
}

static void test_return_stays_on_the_hardening_curve(void)
{
    g_autoptr(ChModel) model = build("add part P " ROD("line2") "\n" MATERIALS);
    const ChMaterial *material = ch_model_find(model, CH_MATERIALS, "M")->data;
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int trial = 0; trial < 200; trial++) {
        double strain[6];
        for (int c = 0; c < 6; c++)
            strain[c] = g_rand_double_range(random, -1, 1) * (0.005 + trial * 1e-4);
        ChYielding out = ch_plasticity_respond(material, strain, (double[CH_PLASTIC_MEMORY]){0},
                                               trial % 2, TRUE);
        double p = out.memory[CH_PLASTIC_EQUIVALENT];
        double curve = p < 0.002  ? 4 + 500 * p
                       : p < 0.01 ? 5 + 125 * (p - 0.002)
                                  : 6 + 20 * (p - 0.01);
        g_assert_cmpfloat_with_epsilon(out.memory[0] + out.memory[1] + out.memory[2], 0, 1e-15);
        assert_close(p > 0 ? ch_stress_von_mises(out.stress)
                           : fmax(ch_stress_von_mises(out.stress), 4),
                     curve, 1e-10);
    }
}

#define HELD                                                                                       \
    "add set A sides part=P sides=[\"x min\"]\nadd support A clamped set=A\nadd set B sides "      \
    "part=P sides=[\"x max\"]\n"
#define PLATE                                                                                      \
    "add part P plate length=1 width=0.5 divisions_1=3 divisions_2=2\n" MATERIALS                  \
    "set material M yield_stress=null hardening_curve=[]\n" HELD
#define SHELL PLATE "add section S shell set=P material=M thickness=0.05\n"

static ChWrench *dup_random_motion(const ChMechanics *mechanics)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    ChWrench *motion = g_new0(ChWrench, mechanics->nodes + 1);
    for (int i = 0; i < 6 * mechanics->nodes; i++)
        motion[i / 6].at[i % 6] =
            mechanics->equations->of[i / 6][i % 6] >= 0 ? g_rand_double_range(random, -1, 1) : 0;
    return motion;
}

/* Sets the reverse of the rates of the forces and the gaps along a motion, and factorises the
 * tangent. */
static void find_changes(ChNewton *newton, const ChWrench *motion, ChWrench *change, double *gaps)
{
    const ChMechanics *mechanics = newton->mechanics;
    memset(change, 0, mechanics->nodes * sizeof(ChWrench));
    memset(gaps, 0, mechanics->ties->len * sizeof(double));
    for (int side = 0; side < 3; side++) {
        double h = (double[]){1e-6, -1e-6, 0}[side];
        ch_stance_copy(newton->now, newton->start);
        ch_newton_move(newton, NULL, h, motion);
        g_assert_true(ch_imbalance_find(mechanics, newton->start, newton->now, &(ChTrial){0},
                                        newton->imbalance));
        cblas_daxpy(6 * mechanics->nodes, h != 0 ? -0.5 / h : 0,
                    (const double *)newton->imbalance->forces, 1, (double *)change, 1);
        cblas_daxpy((int)mechanics->ties->len, h != 0 ? -0.5 / h : 0, newton->imbalance->gaps, 1,
                    gaps, 1);
    }
    g_assert_true(ch_tangent_factorise(mechanics->tangent, NULL));
}

/* In balance, since only there is the moment on a node that of its loads. The factor is used as the
 * iteration uses it: it must give back the motion that changed the forces. */
static void check_structure(gconstpointer journal)
{
    g_autoptr(ChModel) model = build("%s\nadd analysis N nonlinear-static", (const char *)journal);
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_structure_new(model, NULL, messages);
    g_autofree double *factors = ch_case_dup_factors(model, NULL);
    g_autoptr(ChMechanics) mechanics =
        ch_mechanics_new(ch_model_item(model, CH_ANALYSES, 0), structure, factors,
                         &(ChRunOptions){0}, messages, NULL);
    g_autoptr(ChNewton) newton = ch_newton_new(mechanics);
    g_assert_true(ch_path_follow(newton, factors, &(ChPath){4, .most_shift = NAN}, NULL));
    g_assert_cmpfloat(ch_motion_largest(newton->start->u, mechanics->nodes, 0), >, 0.03);
    int n = 6 * mechanics->nodes;
    g_autofree ChWrench *motion = dup_random_motion(mechanics);
    g_autofree ChWrench *change = g_new0(ChWrench, mechanics->nodes + 1);
    g_autofree double *gaps = g_new0(double, mechanics->ties->len + 1);
    find_changes(newton, motion, change, gaps);
    /* The motion must keep the ties. */
    g_autofree ChWrench *breach =
        ch_newton_dup_solution(mechanics, memset(change, 0, n * sizeof(double)), gaps, NULL);
    cblas_daxpy(n, -1, (const double *)breach, 1, (double *)motion, 1);
    find_changes(newton, motion, change, gaps);
    g_autofree ChWrench *found = ch_newton_dup_solution(mechanics, change, gaps, NULL);
    cblas_daxpy(n, -1, (const double *)motion, 1, (double *)found, 1);
    g_assert_cmpfloat(ch_motion_largest(found, mechanics->nodes, 1), <, 1e-4);
}

static const char *const STRUCTURES[][2] = {
    {"pressure", SHELL "add load L pressure set=P pressure=0.04"},
    {"fluid", SHELL "add load L hydrostatic set=P density=0.02 surface=[0,0,1] gravity=[0.3,0,-1]"},
    {"moment", SHELL "add load L force set=B force=[0,0,0] moment=[0.002,0.003,0.001]"},
    {"held-rotation", SHELL "add support R fixed set=B freedoms=[\"rx\"]\nadd set C box "
                            "from=[1,0,0] to=[1,0,0]\nadd load L force set=C force=[0,0,0.01]"},
    {"edge-pressure", PLATE "add section S plane set=P material=M thickness=0.1\nadd set E sides "
                            "part=P sides=[\"y max\"]\nadd load L edge-pressure set=E pressure=4"},
    {"spin", SHELL "add load L centrifugal speed=9 axis=[1,0,1]"},
    {"rigid-body", SHELL "add support R rigid set=B\nadd set C box from=[1,0.5,0] "
                         "to=[1,0.5,0]\nadd load L force set=C force=[0.002,0,0.01]"},
    {"rigid-rod",
     PLATE "add section S plane set=P material=M thickness=0.1\nadd support R rigid set=B\nadd set "
           "C box from=[1,0.5,0] to=[1,0.5,0]\nadd load L force set=C force=[-0.5,0.3,0]"},
};

static void test_heat_of_every_kind(void)
{
    static const char *const BODIES[][2] = {
        {BLOCK("hex20"), "solid material=M"},
        {BLOCK("hex8"), "solid material=M"},
        {SHEET("tri6"), "plane material=M state=axisymmetric"},
        {PANEL("quad8"), "laminate plies=[[\"M\",0.03,0],[\"O\",0.04,30]] heat_layers=2"},
        {ROD("line3"), BAR}};
    for (gsize b = 0; b < G_N_ELEMENTS(BODIES); b++) {
        g_autoptr(ChModel) model = build(
            "add part P %s\n" MATERIALS
            "add section S %s set=P\nadd load R radiation set=P emissivity=0.7 surroundings=30\n"
            "add load C convection set=P on=edges coefficient=5 ambient=10 "
            "by_temperature=[[-500,1],[900,3]]\nadd analysis H heat-transient duration=1",
            BODIES[b][0], BODIES[b][1]);
        if (b < 2)
            change(&model, "set load C on=faces");

        g_autoptr(ChMessages) messages = ch_messages_new();
        g_autoptr(ChStructure) structure = ch_structure_new(model, NULL, messages);
        g_autoptr(ChHeatSolver) solver =
            ch_heat_solver_new(ch_model_item(model, CH_ANALYSES, 0), structure, TRUE,
                               &(ChRunOptions){0}, messages, NULL);
        g_autoptr(GRand) random = g_rand_new_with_seed(11);
        double values[4][100] = {
            0}; /* the temperatures, a change of them, that of the flows, and the past */
        int n = solver->network->count;
        for (int i = 0; i < 2 * n; i++)
            values[i % 2][i / 2] = g_rand_double_range(random, 100, 300);
        for (int side = 0; side < 3; side++) {
            double h = (double[]){1e-6, -1e-6, 0}[side];
            for (int i = 0; i < n; i++)
                solver->temperatures[i] = values[0][i] + h * values[1][i];
            ch_heat_solver_evaluate(solver, 0, 2, values[3]);
            cblas_daxpy(n, h != 0 ? 0.5 / h : 0, solver->state.flows, 1, values[2], 1);
        }
        g_assert_true(ch_tangent_factorise(solver->state.tangent, NULL));
        ch_tangent_solve(solver->state.tangent, values[2]);
        for (int i = 0; i < n; i++)
            assert_close(values[2][i], values[1][i], 1e-6);
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    for (gsize e = 0; e < G_N_ELEMENTS(ELEMENTS); e++) {
        g_autofree char *path = g_strdup_printf("/tangents/element/%zu-%.5s", e, ELEMENTS[e][1]);
        g_test_add_data_func(g_strchomp(path), ELEMENTS[e], check_element);
    }
    for (gsize s = 0; s < G_N_ELEMENTS(STRUCTURES); s++) {
        g_autofree char *path = g_strconcat("/tangents/structure/", STRUCTURES[s][0], NULL);
        g_test_add_data_func(path, STRUCTURES[s][1], check_structure);
    }
    g_test_add_func("/tangents/at-rest-it-is-the-linear-element",
                    test_at_rest_it_is_the_linear_element);
    g_test_add_func("/tangents/return-stays-on-the-hardening-curve",
                    test_return_stays_on_the_hardening_curve);
    g_test_add_func("/tangents/heat-of-every-kind", test_heat_of_every_kind);
    return g_test_run();
}
