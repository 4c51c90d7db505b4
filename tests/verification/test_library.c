/* Plane elements, membranes, transitions, dynamic elements and materials with axes, against
 * publications and closed forms. */
#include "support/support.h"

#define MERGE "set settings merge_tolerance=1e-6\n"

static void test_fv32_tapered_membrane(gconstpointer element)
{
    g_autoptr(ChModel) model = build(
        ADD_STEEL
        "add part P patch points=[[0,-2.5,0],[10,-0.5,0],[10,0.5,0],[0,2.5,0]] element=%s "
        "divisions_1=40 divisions_2=12\n"
        "add set All part part=P\nadd section S plane set=All material=Steel thickness=0.05\n",
        (const char *)element);
    hold(&model, AT_X(0), "ux uy");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 6");
    assert_frequencies(results, 1, (const double[]){44.623, 130.03, 162.70, 246.05, 379.90, 391.44},
                       6, 0.01);
    assert_no_warning(results);
}

static void test_fv41_free_cylinder(void)
{
    g_autoptr(ChModel) model = build(
        ADD_STEEL
        "add part P plate length=0.4 width=10 origin=[1.8,0,0] divisions_1=2 divisions_2=16\n"
        "add set All part part=P\nadd section S plane set=All material=Steel state=axisymmetric\n");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 6");
    g_assert_cmpfloat(frequency(results, 1), ==, 0);
    assert_frequencies(results, 2, (const double[]){243.53, 377.41, 394.11, 397.72, 405.28}, 5,
                       0.001);
    assert_close(figure_of(results, "effective_masses/0/1"),
                 DENSITY * G_PI * (2.2 * 2.2 - 1.8 * 1.8) * 10, 1e-9);
    assert_no_warning(results);
}

/* A sector about the equator, held against all but radial motion. The fourth is printed as 2111.7,
 * which the exact solution shows to be a misprint. */
static void test_fv42_hollow_sphere(void)
{
    g_autoptr(ChModel) model = build(
        ADD_STEEL
        "add part P patch coordinates=cylindrical points=[[1.8,0,0],[6,0,0],[6,5,0],[1.8,5,0]] "
        "divisions_1=16 divisions_2=1\n"
        "add set All part part=P\nadd section S plane set=All material=Steel state=axisymmetric\n"
        "add support R fixed set=All frame=cylindrical freedoms=[\"uy\"]\n");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 5");
    assert_frequencies(results, 1, (const double[]){369.91, 838.03, 1451.2, 2117.0, 2795.8}, 5,
                       0.001);
}

static ChVec3 map_ellipses(ChVec3 p, gconstpointer data)
{
    return ch_vec3((2 + 1.25 * p.x) * cos(p.y * G_PI / 2), (1 + 1.75 * p.x) * sin(p.y * G_PI / 2),
                   0);
}

static void test_le1_elliptic_membrane(void)
{
    g_autoptr(ChModel) model = model_of(ch_lattice_build(&(ChLattice){CH_SHAPE_QUAD8,
                                                                      {16, 24},
                                                                      .map = map_ellipses,
                                                                      .grading = {6, 3},
                                                                      .sides = {{NULL, "rim"}}},
                                                         NULL));
    change(&model, "set material Steel youngs_modulus=210e9\nadd section S plane set=All "
                   "material=Steel thickness=0.1\n"
                   "add set Rim sides part=Mesh sides=[\"rim\"]\nadd load P edge-pressure set=Rim "
                   "pressure=-10e6\nadd analysis A static\n");
    hold(&model, AT_X(0), "ux");
    hold(&model, AT_Y(0), "uy");
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "syy", 0, ch_vec3(2, 0, 0))), 92.7e6, 0.005);
    assert_no_warning(results);
}

/* Lamé's tube under pressure within, as a slice and as a ring. */
static void test_thick_tube_in_plane_strain_and_as_a_ring(void)
{
    for (int ring = 0; ring < 2; ring++) {
        g_autoptr(ChModel) model =
            build(ADD_STEEL "add part P patch %s element=quad16 divisions_1=6 divisions_2=6\nadd "
                            "set All part part=P\n"
                            "add section S plane set=All material=Steel state=%s\nadd set Bore "
                            "sides part=P sides=[\"edge 4-1\"]\nadd load P edge-pressure set=Bore "
                            "pressure=3e6\nadd analysis A static\n",
                  ring ? "points=[[1,0,0],[2,0,0],[2,1,0],[1,1,0]]"
                       : "coordinates=cylindrical points=[[1,0,0],[2,0,0],[2,90,0],[1,90,0]]",
                  ring ? "axisymmetric" : "strain");
        hold(&model, AT_Y(0), "uy");
        hold(&model, ring ? ch_vec3(0, 1, -1) : ch_vec3(0, 0, -1),
             ring ? ch_vec3(3, 1, 1) : ch_vec3(0, 3, 1), ring ? "uy" : "ux");
        g_autoptr(ChResults) results = solve(model);
        assert_close(creal(value_at(results, "ux", 0, ch_vec3(1, 0, 0))),
                     (1 + POISSON) / YOUNG * 1e6 * (1 - 2 * POISSON + 4), 1e-5);
        assert_close(creal(value_at(results, ring ? "szz" : "syy", 0, ch_vec3(1, 0, 0))), 5e6,
                     0.005);
        assert_close(creal(value_at(results, ring ? "syy" : "szz", 0, ch_vec3(1.5, 0, 0))),
                     2e6 * POISSON, 0.005);
        assert_no_warning(results);
    }
}

static void test_incompatible_modes_bend_exactly(void)
{
    for (int solid = 0; solid < 2; solid++) {
        g_autoptr(ChModel) model = model_of(
            brick_mesh(solid ? CH_SHAPE_HEX8 : CH_SHAPE_QUAD4, ch_vec3(10, 0.2, 1), 2, 1, 1));
        change(&model,
               "set material Steel poissons_ratio=0\nadd section S %s set=All material=Steel\nadd "
               "analysis A static\n",
               solid ? "solid" : "plane thickness=1");
        hold(&model, AT_X(0), solid ? "ux uy uz" : "ux uy");
        for (int top = 0; top < 2; top++)
            change(&model,
                   "add set E%d box from=[10,%g,0] to=[10,%g,1]\nadd load F%d force set=E%d "
                   "force=[%d,0,0]\n",
                   top, 0.2 * top, 0.2 * top, top, top, top ? -1000 : 1000);
        g_autoptr(ChResults) results = solve(model);
        assert_close(creal(value_at(results, "uy", 0, ch_vec3(10, 0, 0))),
                     200 * 100 / (2 * YOUNG * 0.008 / 12), 1e-7);
        assert_close(creal(value_at(results, "sxx", 0, ch_vec3(5, 0, 0))), 200 * 6 / 0.04, 1e-7);
    }
}

/* STARS, table 10. */
static void test_two_dynamic_beams_give_the_row_of_stars(void)
{
    g_autoptr(ChModel) model =
        build("add material M isotropic youngs_modulus=30e6 poissons_ratio=0.3 density=0.1666\nadd "
              "part P line points=[[0,0,0],[60,0,0]] divisions_1=2\nadd set All part part=P\n"
              "add section S beam set=All material=M profile=general area=1 inertia_1=%.17g "
              "inertia_2=%.17g torsion=1 shear=false\n",
              1.0 / 12, 1.0 / 24);
    static const double ROWS[2][6] = {{NAN, NAN, 16.901, 23.897, 57.144, 80.770},
                                      {2.675, 3.782, 16.766, 23.707, 49.864, 70.494}};
    hold(&model, AT_X(0), CLAMPED);
    for (int dynamic = 0; dynamic < 2; dynamic++) {
        change(&model, "set section S dynamic=%s\n", dynamic ? "true" : "false");
        g_autoptr(ChResults) results = solve_modes(model, "'modes': 6");
        for (int mode = dynamic ? 0 : 2; mode < 6; mode++)
            assert_close(2 * G_PI * frequency(results, mode + 1), ROWS[dynamic][mode], 1e-3);
    }
}

/* Timoshenko's beam on simple supports, and then free. */
static void test_dynamic_beams_have_shear_rigid_modes_and_a_count(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_LINE2, ch_vec3(2, 0, 0), 8, 1, 1));
    add_section(&model, "beam",
                "'profile': 'general', 'area': 0.02, 'inertia_1': 1e-4, 'inertia_2': 2e-4, "
                "'torsion': 1e-4, 'dynamic': true");
    g_autoptr(ChResults) unheld = solve_modes(model, "'modes': null, 'max_frequency': 600");
    g_assert_cmpfloat(frequency(unheld, 6), ==, 0);
    g_assert_cmpfloat(frequency(unheld, 7), >, 100);
    assert_no_warning(unheld);
    hold(&model, EVERYWHERE, "ux uy rx rz");
    hold(&model, AT_X(0), "uz");
    hold(&model, AT_X(2), "uz");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
    double shear = 0.85 * YOUNG / 2.6 * 0.02;
    double k = G_PI / 2;
    double b = DENSITY * (shear * k * k * 1e-4 + (YOUNG * 1e-4 * k * k + shear) * 0.02);
    double c = shear * YOUNG * 1e-4 * pow(k, 4);
    assert_close(2 * G_PI * frequency(results, 1),
                 sqrt(2 * c / (b + sqrt(b * b - 4 * DENSITY * DENSITY * 2e-6 * c))), 1e-6);
}

static void test_a_dynamic_rod_has_its_effective_mass(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_LINE2, ch_vec3(1, 0, 0), 4, 1, 1));
    add_section(&model, "truss", "'area': 0.01, 'dynamic': true");
    hold(&model, EVERYWHERE, "uy uz");
    hold(&model, AT_X(0), "ux");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 2");
    assert_close(figure_of(results, "effective_masses/0/0"), 80 * 8 / (G_PI * G_PI), 1e-3);
    g_assert_cmpfloat(figure_of(results, "equations"), ==, 4);
}

static void test_a_dynamic_membrane_is_nearer_than_a_plain_one(void)
{
    double errors[2];
    for (int dynamic = 0; dynamic < 2; dynamic++) {
        g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_QUAD4, ch_vec3(1, 1, 0), 4, 4, 1));
        add_section(&model, "membrane",
                    "'thickness': 0.001, 'tension_1': 1e6, 'tension_2': 1e6, 'dynamic': %s",
                    dynamic ? "true" : "false");
        for (int side = 0; side < 2; side++) {
            hold(&model, AT_X(side), "ux uy uz");
            hold(&model, AT_Y(side), "ux uy uz");
        }
        g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
        errors[dynamic] = frequency(results, 1) / sqrt(1e6 / DENSITY / 2) - 1;
    }
    g_assert_cmpfloat(errors[1], >, 0);
    g_assert_cmpfloat(errors[1], <, errors[0] / 4);
}

typedef struct {
    const char *key, *solid, *slender;
} Joint;

/* A cantilever of length 1 whose first 0.3 is solid, beside one that is solid throughout. */
static void test_transition(gconstpointer data)
{
    const Joint *joint = data;
    gboolean to_shell = joint->key[1] == '5';
    double width = to_shell ? 0.2 : 0.05;
    int across = to_shell ? 4 : 1;
    g_autoptr(ChModel) whole =
        model_of(brick_mesh(CH_SHAPE_HEX20, ch_vec3(1, width, 0.03), 30, 4, 2));
    add_section(&whole, "solid", "'integration': 'full'");
    hold(&whole, AT_X(0), "ux uy uz");
    g_autoptr(ChResults) expected = solve_modes(whole, "'modes': 4");
    g_autoptr(ChModel) model = build(
        MERGE ADD_STEEL "add part A block length=0.3 width=%g height=0.03 element=%s "
                        "divisions_1=12 divisions_2=%d divisions_3=1\n"
                        "add part T transition element=%s length=0.025 width=%g height=0.03 "
                        "divisions_2=4 origin=[0.3,0,0]\n"
                        "add set A part part=A\nadd set T part part=T\nadd section A solid set=A "
                        "material=Steel\nadd section T transition set=T material=Steel\n",
        width, joint->solid, across, joint->key, width);
    if (to_shell)
        change(&model,
               "add part B plate length=0.675 width=0.2 element=%s divisions_1=20 divisions_2=4 "
               "origin=[0.325,0,0.015]\nadd set B part part=B\nadd section B shell set=B "
               "material=Steel thickness=0.03\n",
               joint->slender);
    else
        change(&model,
               "add part B line points=[[0.325,0.025,0.015],[1,0.025,0.015]] element=%s\nadd set B "
               "part part=B\nadd section B beam set=B material=Steel profile=rectangle width=0.05 "
               "height=0.03\n",
               joint->slender);
    hold(&model, AT_X(0), "ux uy uz");

    g_autoptr(ChResults) results = solve_modes(model, "'modes': 4");
    for (int mode = 1; mode <= 4; mode++) {
        g_test_message("%s mode %d: %.2f %%", joint->key, mode,
                       100 * (frequency(results, mode) / frequency(expected, mode) - 1));
        assert_close(frequency(results, mode), frequency(expected, mode), 0.02);
    }
    assert_no_warning(results);
}

static void test_a_transition_passes_bending_stress_on(void)
{
    g_autoptr(ChModel) model = build(
        MERGE
        "add material M isotropic youngs_modulus=200e9 poissons_ratio=0 density=8000 "
        "expansion=1e-5\n"
        "add part T transition element=t531 length=0.1 width=0.2 height=0.02 divisions_2=2\nadd "
        "set All part part=T\nadd section T transition set=All material=M\n"
        "add set End sides part=T sides=[\"end\"]\nadd load M force set=End force=[400,0,0] "
        "moment=[0,8,0]\nadd analysis A static\n");
    hold(&model, AT_X(0), "ux uy uz");
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "sxx", 0, ch_vec3(0, 0.1, 0.02))),
                 400 / 0.004 + 8 * 6 / (0.2 * 4e-4), 1e-6);
    assert_no_warning(results);
}

#define WOOD                                                                                       \
    "add material W orthotropic moduli=[12e9,1e9,0.6e9] poissons_ratios=[0.4,0.45,0.5] "           \
    "shear_moduli=[0.8e9,0.7e9,0.05e9] density=500 expansions=[4e-6,30e-6,40e-6]"

/* Jones, Mechanics of Composite Materials, 2.8: a pull at 30° to the grain, and a free swelling. */
static void test_a_material_keeps_its_own_axes(void)
{
    static const char *const SECTIONS[] = {"solid", "plane thickness=1", "shell thickness=1",
                                           "membrane thickness=1"};
    double c = 0.75;
    double s = 0.25;
    double compliance = c * c / 12e9 + c * s * (1 / 0.8e9 - 0.8 / 12e9) + s * s / 1e9;
    double coupling = sqrt(c * s) * (c * (2 / 12e9 + 0.8 / 12e9 - 1 / 0.8e9) -
                                     s * (2 / 1e9 + 0.8 / 12e9 - 1 / 0.8e9));
    for (int i = 0; i < 4; i++) {
        g_autoptr(ChModel) model =
            model_of(brick_mesh(i ? CH_SHAPE_QUAD9 : CH_SHAPE_HEX27, ch_vec3(2, 1, 1), 2, 1, 1));
        change(
            &model,
            WOOD
            " frame=turned rotation=[0,0,30]\nadd section S %s set=All material=W\nadd set End box "
            "from=[2,0,0] to=[2,1,1]\n"
            "add load F force set=End force=[1000,0,0]\nadd load T temperature rise=10\nadd case F "
            "loads loads=[\"F\"]\nadd case T loads loads=[\"T\"]\nadd analysis A static\n",
            SECTIONS[i]);
        hold(&model, AT_X(0), "ux");
        hold(&model, ch_vec3(0, 0, 0), ch_vec3(0, 0, 1), "uy");
        hold(&model, AT_Z(0), "uz");
        g_autoptr(ChResults) results = solve(model);
        assert_close(creal(value_at(results, "ux", 0, ch_vec3(2, 0, 0))), 2000 * compliance, 1e-9);
        assert_close(creal(value_at(results, "uy", 0, ch_vec3(2, 0, 0))), 2000 * coupling, 1e-9);
        assert_close(creal(value_at(results, "ux", 1, ch_vec3(2, 0, 0))),
                     20 * (c * 4e-6 + s * 30e-6), 1e-9);
        assert_close(creal(value_at(results, "uy", 1, ch_vec3(2, 0, 0))),
                     20 * 2 * sqrt(c * s) * (4e-6 - 30e-6), 1e-9);
        g_assert_cmpfloat(creal(value_at(results, "von-mises", 1, ch_vec3(1, 0, 0))), <, 1e-3);
    }
}

/* A thin ring far from the origin breathes with its modulus round the hoop. */
static void test_cylindrical_axes_follow_a_ring(void)
{
    g_autoptr(ChModel) model = build(
        WOOD
        " frame=cylindrical axis_point=[5,7,0]\nadd part P patch coordinates=cylindrical "
        "points=[[0.995,0,0],[1.005,0,0],[1.005,30,0],[0.995,30,0]] "
        "divisions_1=1 divisions_2=6 origin=[5,7,0]\nadd set All part part=P\nadd section S plane "
        "set=All material=W\nadd set Ends sides part=P sides=[\"edge 1-2\",\"edge 3-4\"]\n"
        "add support R fixed set=All frame=cylindrical axis_point=[5,7,0] freedoms=[\"uy\"]\n");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
    assert_close(2 * G_PI * frequency(results, 1), sqrt(1e9 / 500), 1e-3);
}

static void test_an_unstable_material_is_refused(void)
{
    g_autofree char *ratios = build_error(
        "add material W orthotropic moduli=[1e9,10e9,1e9] poissons_ratios=[0.4,0.3,0.3]\n");
    g_autofree char *rows = build_error("add material W anisotropic stiffness=[[1,0,0,0,0,0]]\n");
    assert_contains(ratios, "too large for these moduli");
    assert_contains(rows, "six rows");
}

/* A trapezoid's corners at its long side stand for more of it. */
static void test_row_sums_and_scaling_share_the_mass_out(void)
{
    ChMesh *mesh = brick_mesh(CH_SHAPE_QUAD4, ch_vec3(1, 1, 0), 1, 1, 1);
    mesh->points[node_near(mesh, ch_vec3(1, 0, 0))].x = 3;
    g_autoptr(ChModel) model = model_of(mesh);
    add_section(&model, "plane", "'thickness': 1");
    g_autofree ChElementType *type =
        ch_element_type_new(ch_model_item(model, CH_SECTIONS, 0), model, CH_SHAPE_QUAD4);
    ChVec3 x[4];
    double m[144];
    ch_mesh_element_points(model->mesh, 0, x);
    ch_element_mass(type, x, CH_LUMPING_ROW_SUM, m);
    assert_close(m[0], DENSITY * 7 / 12, 1e-12);
    ch_element_mass(type, x, CH_LUMPING_SCALED, m);
    assert_close(m[0], DENSITY * 5 / 8, 1e-12);
}

int main(int argc, char **argv)
{
    static const char *const SHEETS[] = {"quad4", "quad8", "tri6", "quad12"};
    static const Joint JOINTS[] = {
        {"t520", "hex8", "quad4"},  {"t530", "hex27", "quad9"}, {"t531", "hex20", "quad8"},
        {"t532", "hex18", "quad9"}, {"t620", "hex8", "line2"},  {"t630", "hex27", "line3"},
        {"t631", "hex20", "line2"}, {"t632", "hex18", "line3"}, {"t640", "hex27", "line4"},
        {"t641", "hex20", "line4"}, {"t642", "hex18", "line4"}};
    start_tests(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(SHEETS); i++) {
        g_autofree char *path = g_strconcat("/library/fv32-tapered-membrane/", SHEETS[i], NULL);
        g_test_add_data_func(path, SHEETS[i], test_fv32_tapered_membrane);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(JOINTS); i++) {
        g_autofree char *path =
            g_strconcat("/library/a-joined-cantilever-matches-a-solid-one/", JOINTS[i].key, NULL);
        g_test_add_data_func(path, &JOINTS[i], test_transition);
    }
    g_test_add_func("/library/fv41-free-cylinder", test_fv41_free_cylinder);
    g_test_add_func("/library/fv42-hollow-sphere", test_fv42_hollow_sphere);
    g_test_add_func("/library/le1-elliptic-membrane", test_le1_elliptic_membrane);
    g_test_add_func("/library/thick-tube-in-plane-strain-and-as-a-ring",
                    test_thick_tube_in_plane_strain_and_as_a_ring);
    g_test_add_func("/library/incompatible-modes-bend-exactly",
                    test_incompatible_modes_bend_exactly);
    g_test_add_func("/library/two-dynamic-beams-give-the-row-of-stars",
                    test_two_dynamic_beams_give_the_row_of_stars);
    g_test_add_func("/library/dynamic-beams-have-shear-rigid-modes-and-a-count",
                    test_dynamic_beams_have_shear_rigid_modes_and_a_count);
    g_test_add_func("/library/a-dynamic-rod-has-its-effective-mass",
                    test_a_dynamic_rod_has_its_effective_mass);
    g_test_add_func("/library/a-dynamic-membrane-is-nearer-than-a-plain-one",
                    test_a_dynamic_membrane_is_nearer_than_a_plain_one);
    g_test_add_func("/library/a-transition-passes-bending-stress-on",
                    test_a_transition_passes_bending_stress_on);
    g_test_add_func("/library/a-material-keeps-its-own-axes", test_a_material_keeps_its_own_axes);
    g_test_add_func("/library/cylindrical-axes-follow-a-ring", test_cylindrical_axes_follow_a_ring);
    g_test_add_func("/library/an-unstable-material-is-refused",
                    test_an_unstable_material_is_refused);
    g_test_add_func("/library/row-sums-and-scaling-share-the-mass-out",
                    test_row_sums_and_scaling_share_the_mass_out);
    return g_test_run();
}
