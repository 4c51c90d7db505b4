/* Conduction against NAFEMS, the STARS manual and closed forms, and the stress that comes of it. */
#include "analysis/heat/coupling.h"
#include "results/quantity.h"
#include "support/responses.h"

#define CONDUCTOR(k) "add set P part part=P\nadd material M conductor conductivity=" #k "\n"
#define ENDS(length)                                                                               \
    "add set A box from=[0,-9,-9] to=[0,9,9]\nadd set B box from=[" #length ",-9,-9] to=[" #length \
    ",9,9]\n"
#define STEADY "add analysis H heat\n"

/* Bars along x, of a section 0.01 square. */
static const char *const BARS[][2] = {
    {"line points=[[0,0,0],[0.1,0,0]] divisions_1=100", "truss area=1e-4"},
    {"line points=[[0,0,0],[0.1,0,0]] divisions_1=20 element=line3",
     "beam profile=rectangle width=0.01 height=0.01"},
    {"plate length=0.1 width=0.01 divisions_1=20 divisions_2=1 element=tri6",
     "plane thickness=0.01"},
    {"plate length=0.1 width=0.01 divisions_1=10 divisions_2=1 element=quad16",
     "membrane thickness=0.01"},
    {"plate length=0.1 width=0.01 divisions_1=20 divisions_2=1", "shell thickness=0.01"},
    {"plate length=0.1 width=0.01 divisions_1=100 divisions_2=1 element=quad4",
     "shell thickness=0.01 heat_layers=2"},
    {"block length=0.1 width=0.01 height=0.01 divisions_1=20 divisions_2=1 divisions_3=1", "solid"},
    {"block length=0.1 width=0.01 height=0.01 divisions_1=20 divisions_2=1 divisions_3=1 "
     "element=tet10",
     "solid"},
    {"block length=0.1 width=0.01 height=0.01 divisions_1=20 divisions_2=1 divisions_3=1 "
     "element=wedge15",
     "solid"},
};

static ChResults *solve_bar(gsize bar, const char *rest)
{
    g_autoptr(ChModel) model =
        build("add part P %s\n" CONDUCTOR(55.6) ENDS(0.1) "add section S %s set=P material=M\n%s",
              BARS[bar][0], BARS[bar][1], rest);
    return solve(model);
}

static double temperature_at(const ChResults *results, ChVec3 point)
{
    return creal(
        value_at(results, "temperature", (int)first_result(results)->steps->len - 1, point));
}

static void test_t2_radiating_bar(void)
{
    for (gsize bar = 0; bar < G_N_ELEMENTS(BARS); bar++) {
        g_autoptr(ChResults) results =
            solve_bar(bar, "add load A prescribed-temperature set=A temperature=726.85\nadd load B "
                           "radiation set=B emissivity=0.98 surroundings=26.85\nadd analysis H "
                           "heat stefan_boltzmann=5.67e-8");
        assert_no_warning(results);
        g_assert_cmpfloat_with_epsilon(temperature_at(results, ch_vec3(0.1, 0, 0)) + 273.15, 927.01,
                                       0.005);
        assert_close(creal(value_at(results, "heat-flux-x", 0, ch_vec3(0.05, 0, 0))),
                     556 * (1000 - 927.01), 1e-4);
        assert_close(figure_of(results, "heat_entering/A"), 0.0556 * (1000 - 927.01), 1e-4);
        assert_close(figure_of(results, "heat_entering/B"), -figure_of(results, "heat_entering/A"),
                     1e-8);
    }
}

static void test_t3_bar_through_time(void)
{
    for (gsize bar = 0; bar < G_N_ELEMENTS(BARS); bar++) {
        g_autoptr(ChResults) results = solve_bar(
            bar,
            "set material M conductivity=35 specific_heat=440.5 density=7200\nadd function F "
            "harmonic frequency=0.0125\nadd load A prescribed-temperature set=A temperature=0\n"
            "add load B prescribed-temperature set=B temperature=100 function=F\nadd analysis H "
            "heat-transient duration=32 initial=0 keep=20");
        assert_no_warning(results);
        assert_close(temperature_at(results, ch_vec3(0.08, 0, 0)), 36.603, 1e-3);
        assert_close(figure_of(results, "heat_entering/A") + figure_of(results, "heat_entering/B"),
                     figure_of(results, "heat_stored"), 1e-7);
    }
}

static void test_t4_plate_with_convection(void)
{
    g_autoptr(ChModel) model =
        build("add part P plate length=0.6 width=1 divisions_1=30 divisions_2=50\n" CONDUCTOR(
            52) "add section S plane set=P material=M thickness=1\nadd set A sides part=P "
                "sides=[\"y min\"]\n"
                "add set B sides part=P sides=[\"x max\",\"y max\"]\nadd load A "
                "prescribed-temperature set=A temperature=100\nadd load B convection set=B "
                "coefficient=750 ambient=0\n" STEADY);
    g_autoptr(ChResults) results = solve(model);
    assert_close(temperature_at(results, ch_vec3(0.6, 0.2, 0)), 18.254, 5e-4);
}

#define FIN(k)                                                                                     \
    "add part P line points=[[0,0,0],[1,0,0]] divisions_1=8\n" CONDUCTOR(k)                        \
        ENDS(1) "add section S truss set=P material=M area=0.001365 perimeter=0.13091\n"

static void test_stars_fins(void)
{
    g_autoptr(ChModel) cooled =
        build(FIN(132) "add load A prescribed-temperature set=A temperature=250\nadd load C "
                       "convection set=P coefficient=1.6 ambient=70\n" STEADY);
    g_autoptr(ChModel) radiating =
        build(FIN(10.5) "add load A prescribed-temperature set=A temperature=1500\nadd load R "
                        "radiation set=P emissivity=0.6 surroundings=0\nadd analysis H heat "
                        "absolute_zero=0 stefan_boltzmann=0.1713e-8");
    g_autoptr(ChResults) first = solve(cooled);
    g_autoptr(ChResults) second = solve(radiating);
    assert_close(temperature_at(first, ch_vec3(1, 0, 0)), 179.700, 1e-5);
    assert_close(temperature_at(second, ch_vec3(1, 0, 0)), 535.953, 1e-3);
}

static void test_stars_layered_box(void)
{
    static const double LEVELS[] = {1564.6, 1516.98, 1040.79, 993.17};
    g_autoptr(ChModel) model = build(
        "add part P plate length=10 width=10 divisions_1=2 divisions_2=2 element=quad4\n" CONDUCTOR(
            10.5) "add material C conductor conductivity=2.1\n"
                  "add section S sandwich set=P material=M thickness=0.5 core_material=C "
                  "core_thickness=1 heat_layers=1\nadd load F heat-flux set=P on=bottom "
                  "flux=1000\nadd load R radiation set=P emissivity=0.6 surroundings=0\n"
                  "add analysis H heat absolute_zero=0 stefan_boltzmann=0.1713e-8");
    g_autoptr(ChResults) results = solve(model);
    const ChResultField *layers =
        ch_step_get_field(ch_result_step(first_result(results), 0), CH_LAYER_TEMPERATURES);
    for (int i = 0; i < 4 * layers->count; i++)
        assert_close(layers->real[i], LEVELS[i % 4], 1e-5);
    assert_close(creal(value_at(results, "temperature-top", 0, ORIGIN)), LEVELS[3], 1e-5);
    assert_close(creal(value_at(results, "heat-flux-z", 0, ORIGIN)), 1000, 1e-8);
}

/* T = q (R² − r²) / 4k + q R / 2h. */
static void test_wire_with_internal_heat(void)
{
    g_autoptr(ChModel) model =
        build("add part P plate length=2 width=1 divisions_1=2 divisions_2=1\n" CONDUCTOR(5)
                  ENDS(2) "add section S plane set=P material=M state=axisymmetric\n"
                          "add load Q heat-source power_density=100\nadd load C convection set=B "
                          "coefficient=4 ambient=0\n" STEADY);
    g_autoptr(ChResults) results = solve(model);
    assert_close(temperature_at(results, ORIGIN), 45, 1e-10);
    assert_close(figure_of(results, "heat_entering/Q"), 400 * G_PI, 1e-10);
}

/* With k = k₀ (1 + T / 100), T + T² / 200 is linear along the bar. */
static void test_conductivity_that_grows_with_temperature(void)
{
    for (gsize bar = 0; bar < G_N_ELEMENTS(BARS); bar++) {
        g_autoptr(ChResults) results =
            solve_bar(bar, "set material M by_temperature=[[-50,0.5,1],[300,4,1]]\nadd load A "
                           "prescribed-temperature set=A temperature=0\nadd load B "
                           "prescribed-temperature set=B temperature=200\n" STEADY);
        assert_close(temperature_at(results, ch_vec3(0.05, 0, 0)), 100 * (sqrt(5) - 1), 1e-5);
        g_assert_cmpfloat(figure_of(results, "iterations"), <, 10);
    }
}

/* With c = c₀ (1 + T / 100), T + T² / 200 grows evenly under an even heat. */
static void test_specific_heat_that_grows_with_temperature(void)
{
    g_autoptr(ChResults) results = solve_bar(
        4, "set material M density=2 specific_heat=5 by_temperature=[[-50,1,0.5],[300,1,4]]\nadd "
           "load Q heat-source power_density=400\nadd load I initial-temperature "
           "temperature=0\nadd analysis H heat-transient duration=10");
    assert_close(temperature_at(results, ORIGIN), 200, 1e-4);
}

/* Across a wide slab the gradient is square to the faces, and the flux leans. */
static void test_turned_axes_lean_the_flux(void)
{
    static const char *const BODIES[][2] = {
        {"block length=1 width=1 height=1 divisions_1=1 divisions_2=1 divisions_3=1 element=hex8",
         "solid"},
        {"plate length=1 width=1 divisions_1=1 divisions_2=1 element=quad4",
         "shell thickness=1 angle=10"},
        {"plate length=1 width=1 divisions_1=1 divisions_2=1 element=quad4",
         "plane thickness=1 angle=10"}};
    for (gsize b = 0; b < G_N_ELEMENTS(BODIES); b++) {
        g_autoptr(ChModel) model =
            build("add part P %s\n" CONDUCTOR(1)
                      ENDS(1) "set material M conductivities=[8,0,0] frame=turned "
                              "rotation=[0,0,%d]\nadd section S %s set=P material=M\n"
                              "add load A prescribed-temperature set=A temperature=1\nadd load B "
                              "prescribed-temperature set=B temperature=0\n" STEADY,
                  BODIES[b][0], b ? 20 : 30, BODIES[b][1]);
        g_autoptr(ChResults) results = solve(model);
        assert_close(creal(value_at(results, "heat-flux-x", 0, ORIGIN)), 7, 1e-10);
        assert_close(creal(value_at(results, "heat-flux-y", 0, ORIGIN)), 2 * sqrt(3), 1e-10);
    }
}

/* A good conductor in the sun takes heat on its shadow, and gives it off all round. */
static void test_sunlit_sphere(void)
{
    g_autoptr(ChModel) model = build("add part P sphere radius=1\n" CONDUCTOR(
        1e7) "add section S shell set=P material=M thickness=0.1\nadd load S incident set=P "
             "flux=1361 absorptivity=0.7 direction=[0,0,-2]\n"
             "add load R radiation set=P emissivity=1 surroundings=-273.15\n" STEADY);
    g_autoptr(ChResults) results = solve(model);
    assert_close(temperature_at(results, ORIGIN) + 273.15, pow(0.7 * 1361 / 4 / 5.670374e-8, 0.25),
                 1e-3);
}

/* T = e^(−∫ h dt / C) for a thin sheet. */
static void test_coefficient_follows_its_function(void)
{
    g_autoptr(ChResults) results =
        solve_bar(4, "set material M density=100 specific_heat=10\nadd function F ramp rise=4\nadd "
                     "load C convection set=P on=both coefficient=5 ambient=0 "
                     "coefficient_function=F\nadd analysis H heat-transient duration=2 initial=80");
    assert_close(temperature_at(results, ORIGIN), 80 * exp(-0.5), 1e-4);
}

static void test_what_cannot_be_solved_says_why(void)
{
    static const char *const CASES[][2] = {
        {"add load F heat-flux set=B flux=1\n" STEADY, "nothing settles the temperature at node"},
        {STEADY, "no load of heat"},
        {"add load A prescribed-temperature set=A temperature=1\nadd analysis H heat-transient "
         "duration=1",
         "needs a density and a specific heat"},
        {"add analysis M modal", "is for heat alone"},
        {"add load T computed-temperature analysis=Other\n" STEADY,
         "no analysis of heat named “Other”"},
        {"add load T heat-table sides=[[1,3,1,0,0,0,0]]\n" STEADY, "element 1 has no side 3"}};
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(ChModel) model = build(FIN(1) "%s", CASES[i][0]);
        g_autofree char *error = solve_error(model);
        assert_contains(error, CASES[i][1]);
    }
}

/* STARS 11.1: the temperatures of eight elements load a beam of ten. */
static void test_stars_heated_beam(void)
{
    g_autoptr(ChModel) rod =
        build("add part P line points=[[0,0,0],[60,0,0]] divisions_1=8\n" CONDUCTOR(1)
                  ENDS(60) "add section S truss set=P material=M area=1\n"
                           "add load A prescribed-temperature set=A temperature=10\nadd load B "
                           "prescribed-temperature set=B temperature=0\n" STEADY);
    g_autoptr(ChResults) heat = solve(rod);
    g_autoptr(json_t) map = ch_coupling_dup_map(heat, CH_UNITS_NONE, NULL);
    g_autofree char *text = json_dumps(map, JSON_COMPACT);
    g_autoptr(ChModel) model = build(
        "add part P line points=[[0,0,0],[60,0,0]] divisions_1=10\nadd set P part part=P\n" ENDS(
            60) "add material M isotropic youngs_modulus=30e6 poissons_ratio=0.3 density=0.166666 "
                "expansion=6.6e-6\n"
                "add section S beam set=P material=M profile=general area=1 inertia_1=%.17g "
                "inertia_2=%.17g torsion=100 shear=false rotary_inertia=false\nadd support A "
                "clamped set=A\nadd support B clamped set=B",
        1.0 / 12, 1.0 / 24);
    add_item(&model, CH_LOADS, "mapped-temperature", "T", "%s", text);
    change(&model, "set load T reference=0\nadd case C loads loads=[\"T\"]\nadd analysis M modal "
                   "modes=3 preload=C\nadd analysis B buckling modes=1");
    g_autoptr(ChResults) results = solve(model);
    for (int mode = 1; mode <= 3; mode++)
        assert_close(2 * G_PI * frequency(results, mode),
                     ((double[]){16.416, 23.645, 46.105})[mode - 1], 3e-4);
    assert_close(ch_result_step(results->results->pdata[1], 0)->value, 13.849, 3e-4);
    change(&model, "set part P points=[[0,0,0],[70,0,0]]\nset set B to=[70,9,9]");
    g_autofree char *error = solve_error(model);
    assert_contains(error, "from the mesh of its temperatures");
}

/* A free block whose temperature is linear bends without stress, to a curvature of α ∇T. */
static void test_temperatures_pass_between_solid_meshes(void)
{
    static const char BLOCK[] =
        "add part P block length=2 width=1 height=1 %s\nadd set P part part=P\n" ADD_STEEL
        "set material Steel expansion=1e-5 conductivity=1\nadd section S solid set=P "
        "material=Steel\n" ENDS(2);
    g_autoptr(ChModel) warm =
        build(BLOCK, "element=tet4 divisions_1=3 divisions_2=2 divisions_3=3");
    change(&warm, "add load A prescribed-temperature set=A temperature=20\nadd load B "
                  "prescribed-temperature set=B temperature=120\n" STEADY);
    g_autoptr(ChResults) heat = solve(warm);
    g_autoptr(json_t) map = ch_coupling_dup_map(heat, CH_UNITS_NONE, NULL);
    g_autofree char *text = json_dumps(map, JSON_COMPACT);
    g_autoptr(ChModel) model = build(BLOCK, "divisions_1=5 divisions_2=2 divisions_3=2");
    add_item(&model, CH_LOADS, "mapped-temperature", "T", "%s", text);
    hold(&model, AT_Y(0), "uy");
    hold(&model, AT_Z(0), "uz");
    hold(&model, ORIGIN, ORIGIN, "ux");
    change(&model, "add analysis S static");
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "uz", 0, ch_vec3(1.2, 1, 1))), 60e-5, 1e-7);
    g_assert_cmpfloat(peak_of(results, "von-mises").value, <, 1e-6 * YOUNG * 1e-3);
}

static void test_heat_through_a_shell_bends_it(void)
{
    g_autoptr(ChModel) model =
        build("add part P plate length=1 width=1 divisions_1=2 divisions_2=2\nadd set P part "
              "part=P\n" ADD_STEEL "set material Steel expansion=1e-5 conductivity=50\nadd section "
              "S shell set=P material=Steel thickness=0.02 heat_layers=3\n"
              "add set O box\nadd support O clamped set=O\nadd load Top prescribed-temperature "
              "set=P on=top temperature=50\nadd load Bottom prescribed-temperature set=P on=bottom "
              "temperature=30\nadd load T computed-temperature\nadd analysis S static\n" STEADY);
    g_autoptr(ChResults) results = solve(model);
    assert_no_warning(results);
    assert_close(creal(value_at(results, "uz", 0, ch_vec3(1, 1, 0))), -0.01, 1e-6);
    assert_close(creal(value_at(results, "ux", 0, ch_vec3(1, 0, 0))), 20e-5, 1e-6);
}

static void test_temperatures_at_a_time_load_the_structure(void)
{
    g_autoptr(ChModel) model = build(
        "add part P line points=[[0,0,0],[1,0,0]] divisions_1=2\nadd set P part part=P\n" ADD_STEEL
        "set material Steel expansion=1e-5 conductivity=50 specific_heat=500\nadd section S truss "
        "set=P material=Steel area=1\n"
        "add support A pinned set=P\nadd load Q heat-source power_density=4e6\nadd load T "
        "computed-temperature time=2.5\nadd analysis S static\nadd analysis H heat-transient "
        "duration=10 time_step=1");
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "axial", 0, ORIGIN)), -YOUNG * 2.5e-5, 1e-8);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/heat/t2-radiating-bar", test_t2_radiating_bar);
    g_test_add_func("/heat/t3-bar-through-time", test_t3_bar_through_time);
    g_test_add_func("/heat/t4-plate-with-convection", test_t4_plate_with_convection);
    g_test_add_func("/heat/stars-fins", test_stars_fins);
    g_test_add_func("/heat/stars-layered-box", test_stars_layered_box);
    g_test_add_func("/heat/wire-with-internal-heat", test_wire_with_internal_heat);
    g_test_add_func("/heat/conductivity-that-grows-with-temperature",
                    test_conductivity_that_grows_with_temperature);
    g_test_add_func("/heat/specific-heat-that-grows-with-temperature",
                    test_specific_heat_that_grows_with_temperature);
    g_test_add_func("/heat/turned-axes-lean-the-flux", test_turned_axes_lean_the_flux);
    g_test_add_func("/heat/sunlit-sphere", test_sunlit_sphere);
    g_test_add_func("/heat/coefficient-follows-its-function",
                    test_coefficient_follows_its_function);
    g_test_add_func("/heat/what-cannot-be-solved-says-why", test_what_cannot_be_solved_says_why);
    g_test_add_func("/heat/stars-heated-beam", test_stars_heated_beam);
    g_test_add_func("/heat/temperatures-pass-between-solid-meshes",
                    test_temperatures_pass_between_solid_meshes);
    g_test_add_func("/heat/heat-through-a-shell-bends-it", test_heat_through_a_shell_bends_it);
    g_test_add_func("/heat/temperatures-at-a-time-load-the-structure",
                    test_temperatures_at_a_time_load_the_structure);
    return g_test_run();
}
