/* Rotors in the fixed frame, against published rotors and closed forms. */
#include "analysis/dynamics.h"
#include "support/support.h"

#define ROTOR                                                                                      \
    "add set R part part=R\nadd section R shaft set=R material=M\nadd load Spin spin set=R\n"

static const json_t *summary(const ChResults *results, const char *key)
{
    return json_object_get(first_result(results)->summary, key);
}

static double number(const json_t *list, size_t index)
{
    g_assert_true(json_is_number(json_array_get(list, index)));
    return json_number_value(json_array_get(list, index));
}

/* `expected` is like "85.39B 87.80F 274.3", in `unit` hertz; modes that do not whirl are passed
 * over. */
static void assert_modes(ChModel **model, double rpm, double unit, const char *expected)
{
    g_test_message("%g rpm: %s", rpm, expected);
    change(model, "set analysis A speed=%.12g", rpm);
    g_autoptr(ChResults) results = solve(*model);
    g_auto(GStrv) words = g_strsplit(expected, " ", -1);
    size_t mode = 0;
    for (char **word = words; *word; word++, mode++) {
        while (g_strcmp0(json_string_value(json_array_get(summary(results, "whirl"), mode)),
                         "none") == 0)
            mode++;
        char *letter = NULL;
        double hertz = g_ascii_strtod(*word, &letter) * unit;
        assert_close(number(summary(results, "frequencies_hz"), mode), hertz, 3e-4);
        if (*letter)
            g_assert_cmpstr(json_string_value(json_array_get(summary(results, "whirl"), mode)), ==,
                            *letter == 'F' ? "forward" : "backward");
    }
    assert_no_warning(results);
}

/* Of the modes that whirl. The figures have three or four digits. */
static void assert_damping(const ChModel *model, const double *expected, int count)
{
    g_autoptr(ChResults) results = solve(model);
    g_assert_true(json_is_false(summary(results, "complete")));
    for (size_t mode = 0; count > 0; mode++) {
        if (g_strcmp0(json_string_value(json_array_get(summary(results, "whirl"), mode)), "none") ==
            0)
            continue;
        assert_close(number(summary(results, "damping_ratios"), mode), *expected, 1.5e-3);
        expected++;
        count--;
    }
}

#define RADIANS (1 / (2 * G_PI))

/* Friswell, Penny, Garvey and Lees, Dynamics of Rotating Machines, section 5.9. */
static ChModel *new_two_disc_rotor(void)
{
    return build(
        "add part R shaft segments=[[0.5,0.05,0,0,0,2],[0.5,0.05,0,0,0,2],[0.5,0.05,0,0,0,2]]\n"
        "add material M isotropic youngs_modulus=211e9 poissons_ratio=0.299261 density=7810\n" ROTOR
        "add set D1 sides part=R sides=[\"station 2\"]\nadd set D2 sides part=R sides=[\"station "
        "3\"]\n"
        "add set B sides part=R sides=[\"station 1\",\"station 4\"]\n"
        "add section D1 disc set=D1 material=M diameter=0.28 bore=0.05 width=0.07\n"
        "add section D2 disc set=D2 material=M diameter=0.35 bore=0.05 width=0.07\n"
        "add support B bearing set=B kxx=1e6 kyy=1e6\nadd analysis A complex modes=8");
}

static void test_friswell_rotors(void)
{
    g_autoptr(ChModel) model = new_two_disc_rotor();
    assert_modes(&model, 0, RADIANS, "86.66B 86.66F 274.31B 274.31F 716.79B 716.79F");
    assert_modes(&model, 4000, RADIANS, "85.39B 87.80F 251.78B 294.71F 600.18B 827.08F");
    g_autoptr(ChResults) undamped = solve(model);
    g_assert_true(json_is_true(summary(undamped, "complete")));
    g_assert_cmpfloat(number(summary(undamped, "damping_ratios"), 3), ==, 0);
    change(&model, "set support B kyy=0.8e6");
    assert_modes(&model, 0, RADIANS, "82.65 86.66 254.52 274.31 679.49 716.79");
    assert_modes(&model, 4000, RADIANS, "82.33 86.86 239.64 287.25 583.49 806.89");
    change(&model, "set support B kyy=0.2e6");
    assert_modes(&model, 4000, 1, "8.545 13.771 22.355 44.064 78.755 120.38");
    change(&model, "set support B kyy=1e6 kxy=0.5e6 kyx=0.5e6");
    assert_modes(&model, 0, 1, "11.663 14.801 33.970 49.194 97.967 126.614");
    assert_modes(&model, 4000, 1, "11.652 14.788 33.155 49.688 89.415 133.785");
    change(&model, "set support B kxy=0 kyx=0 cxx=3000 cyy=3000\nset analysis A modes=7");
    assert_modes(&model, 0, 1, "13.888 13.888 46.541 46.541 103.225 103.225");
    assert_modes(&model, 4000, 1, "13.682 14.072 41.983 50.649 104.248 105.663");
    assert_damping(model, (double[]){0.0474, 0.0536, 0.2704, 0.2404, 0.5236, 0.7089}, 6);
    change(&model, "set analysis A speed=0");
    assert_damping(model, (double[]){0.0506, 0.0506, 0.2585, 0.2585, 0.6579, 0.6579}, 6);
    change(&model, "remove section D1\nset set D2 sides=[\"station 4\"]\nset set B "
                   "sides=[\"station 1\",\"station 3\"]\n"
                   "set support B kxx=1e7 kyy=1e7 cxx=0 cyy=0");
    assert_modes(&model, 0, RADIANS, "90.14 90.14 630.73 630.73 830.43 830.43");
    assert_modes(&model, 4000, RADIANS, "76.19 103.91 565.99 634.23 647.75 1174.20");
}

static void test_lalanne_and_ferraris_rotor(void)
{
    g_autoptr(ChModel) model = build(
        "add part R shaft "
        "segments=[[0.2,0.1,0,0,0,2],[0.3,0.1,0,0,0,3],[0.5,0.1,0,0,0,5],[0.3,0.1,0,0,0,3]]\n"
        "add material M isotropic youngs_modulus=200e9 poissons_ratio=0.3 density=7800\n" ROTOR
        "add set B sides part=R sides=[\"station 1\",\"station 5\"]\n"
        "add support B bearing set=B kxx=5e7 kyy=7e7 cxx=500 cyy=700\nadd analysis A complex "
        "modes=13");
    static const double DISCS[][2] = {{0.24, 0.05}, {0.4, 0.05}, {0.4, 0.06}};
    for (int i = 0; i < 3; i++)
        change(&model,
               "add set D%d sides part=R sides=[\"station %d\"]\nadd section D%d disc set=D%d "
               "material=M bore=0.1 diameter=%g width=%g",
               i, i + 2, i, i, DISCS[i][0], DISCS[i][1]);
    assert_modes(&model, 0, 1, "60.615 63.026 169.50 185.564");
    assert_damping(model, (double[]){0.5033e-3, 0.3988e-3, 3.123e-3, 2.853e-3}, 4);
    assert_modes(&model, 30000, 1, "54.083 68.095 154.31 195.74");
    /* In the last, a sixth of the area is swept forward, so it is called mixed. */
    assert_modes(&model, 25000, 1,
                 "55.411B 67.197F 157.90B 193.64F 249.85B 407.46F 446.71B 622.70B 714.90F 1076.4");
}

static void assert_critical_speeds(const ChResults *results, int order, const double *expected,
                                   int count, double tolerance)
{
    int found = 0;
    const json_t *all = summary(results, "critical_speeds");
    for (size_t i = 0; i < json_array_size(all) && found < count; i++) {
        const json_t *entry = json_array_get(all, i);
        const char *whirl = json_string_value(json_object_get(entry, "whirl"));
        if (json_integer_value(json_object_get(entry, "order")) != order ||
            g_str_equal(whirl, "none"))
            continue;
        g_assert_cmpstr(whirl, ==, found % 2 ? "forward" : "backward");
        assert_close(order * json_number_value(json_object_get(entry, "rpm")), expected[found],
                     tolerance);
        found++;
    }
    g_assert_cmpint(found, ==, count);
}

static void test_nelson_and_mcvaugh_rotor(void)
{
    static const double STATIONS[][3] = {{0, 0.51, 0},
                                         {1.27, 1.02, 0},
                                         {5.08, 0.76, 0},
                                         {7.62, 2.03, 0},
                                         {8.89, 2.03, 0},
                                         {10.16, 3.30, 0},
                                         {10.67, 3.30, 1.52},
                                         {11.43, 2.54, 1.78},
                                         {12.70, 2.54, 0},
                                         {13.46, 1.27, 0},
                                         {16.51, 1.27, 0},
                                         {19.05, 1.52, 0},
                                         {22.86, 1.52, 0},
                                         {26.67, 1.27, 0},
                                         {28.70, 1.27, 0},
                                         {30.48, 3.81, 0},
                                         {31.50, 2.03, 0},
                                         {34.54, 2.03, 1.52},
                                         {35.56}};
    g_autoptr(GString) rows = g_string_new(NULL);
    for (int i = 0; i < 18; i++)
        g_string_append_printf(rows, "%s[%g,%g,%g,0,0,1]", i ? "," : "",
                               (STATIONS[i + 1][0] - STATIONS[i][0]) / 100, STATIONS[i][1] / 50,
                               STATIONS[i][2] / 50);
    g_autoptr(ChModel) model =
        build("add part R shaft segments=[%s]\nadd material M isotropic youngs_modulus=207.8e9 "
              "poissons_ratio=0.3 density=7806\n" ROTOR
              "add set D sides part=R sides=[\"station 5\"]\nadd section D mass set=D mass=1.401 "
              "inertia=[0.00203,0.00136,0.00136]\n"
              "add set B sides part=R sides=[\"station 11\",\"station 15\"]\nadd support B bearing "
              "set=B kxx=4.378e7 kyy=4.378e7\n"
              "add analysis A campbell modes=8 max_speed=100000 orders=[1,2,4]",
              rows->str);
    g_autoptr(ChResults) timoshenko = solve(model);
    assert_critical_speeds(timoshenko, 1, (double[]){15361, 17010, 46354, 49656, 64181, 94850}, 6,
                           2e-4);
    assert_critical_speeds(timoshenko, 2, (double[]){15740, 16564, 47243, 48893, 69087, 84690}, 6,
                           2e-4);
    change(&model, "set section R shear=false");
    g_autoptr(ChResults) rayleigh = solve(model);
    assert_critical_speeds(rayleigh, 1, (double[]){15476, 17159, 46594, 49968, 64754, 96047}, 6,
                           2e-4);
    assert_critical_speeds(rayleigh, 2, (double[]){15863, 16703, 47504, 49190, 69622, 85378}, 6,
                           2e-4);
    assert_critical_speeds(rayleigh, 4, (double[]){16064, 16484, 47942, 48785, 72702, 80541}, 6,
                           2e-4);
    change(&model, "remove analysis A\nadd analysis A speed-map min_stiffness=4.378e5 "
                   "max_stiffness=4.378e9 points=3");
    g_autoptr(ChResults) map = solve(model);
    assert_close(number(summary(map, "critical_1_rpm"), 1), 17159, 2e-4);
    assert_close(number(summary(map, "critical_3_rpm"), 1), 96047, 2e-4);
    assert_no_warning(map);
    change(&model, "remove analysis A\nadd analysis A complex");
    assert_modes(&model, 0, 1.0 / 60, "16271 16271 48369 48369 76318 76318");
    change(&model, "set support B kxx=3.503e7 kyy=3.503e7 kxy=-8.756e6 kyx=-8.756e6");
    assert_modes(&model, 100000, 1.0 / 60, "10762 19656 39069 47539");
    change(&model, "set section R shear=true");
    assert_modes(&model, 100000, 1.0 / 60, "10686 19488 38922 47298");
}

#define PINNED_SHAFT                                                                               \
    "add part R shaft segments=[[1,0.1,0,0,0,60]]\nadd material M isotropic youngs_modulus=200e9 " \
    "poissons_ratio=0.3 density=7800\n" ROTOR                                                      \
    "add set B sides part=R sides=[\"station 1\",\"station 2\"]\nadd support B pinned set=B\nadd " \
    "analysis A complex modes=8\n"

static void test_a_simply_supported_shaft_has_its_closed_form(void)
{
    g_autoptr(ChModel) model = build(PINNED_SHAFT);
    assert_modes(&model, 3000 / CH_RPM, RADIANS,
                 "1216.96B 1252.47F 4712.14B 4838.54F 10099.22B 10338.77F");
    assert_modes(&model, 0, RADIANS, "1234.60 1234.60 4775.04 4775.04 10218.71 10218.71");
    change(&model, "set part R element=line3 segments=[[1,0.1,0,0,0,30]]");
    assert_modes(&model, 3000 / CH_RPM, RADIANS,
                 "1216.96B 1252.47F 4712.14B 4838.54F 10099.22B 10338.77F");
    change(&model, "set part R element=line4 segments=[[1,0.1,0,0,0,8]]");
    assert_modes(&model, 3000 / CH_RPM, RADIANS,
                 "1216.96B 1252.47F 4712.14B 4838.54F 10099.22B 10338.77F");
    change(&model,
           "set section R shear=false\nset part R element=line2 segments=[[1,0.1,0,0,0,30]]");
    assert_modes(&model, 3000 / CH_RPM, RADIANS,
                 "1227.33B 1264.11F 4865.42B 5009.90F 10788.39B 11103.97F");
    assert_modes(&model, 0, RADIANS, "1245.58 1245.58 4937.13 4937.13 10945.04 10945.04");
}

/* The closed form for Rayleigh's beam, at 3000 rad/s and at −6000. Whirl is named by the first
 * spin. */
static void test_two_shafts_turn_at_their_own_ratios(void)
{
    g_autoptr(ChModel) model = build(
        PINNED_SHAFT
        "set section R shear=false\nadd part Q shaft segments=[[1,0.1,0,0,0,30]] origin=[0,1,0]\n"
        "add set Q part part=Q\nadd section Q shaft set=Q material=M shear=false\nadd load Other "
        "spin set=Q ratio=-2\n"
        "add set C sides part=Q sides=[\"station 1\",\"station 2\"]\nadd support C pinned "
        "set=C\nset analysis A modes=4");
    double slenderness = pow(0.025 * G_PI, 2);
    double half_split = 6000 * slenderness / (1 + slenderness);
    double middle = hypot(1245.58, half_split);
    g_autofree char *expected =
        g_strdup_printf("%.2fF 1227.33B 1264.11F %.2fB", middle - half_split, middle + half_split);
    assert_modes(&model, 3000 / CH_RPM, RADIANS, expected);
}

/* Kirchhoff's cone, clamped at its base, has ω L² √(ρ A / E I) = 8.719 and 21.146 with the base's
 * section. */
static void test_a_tapered_shaft_has_the_frequencies_of_a_cone(void)
{
    g_autoptr(ChModel) model = build(
        PINNED_SHAFT
        "set part R segments=[[1,0.1,0,-0.099999,0,20]]\nset section R shear=false "
        "rotary_inertia=false\n"
        "set set B sides=[\"station 1\"]\nadd support C clamped set=B\nset analysis A modes=4");
    assert_modes(&model, 0, 0.025 * sqrt(200e9 / 7800) * RADIANS, "8.719 8.719 21.146 21.146");
}

/* Damping that turns with a shaft makes forward whirl unstable from its critical speed on. */
static void test_damping_in_the_shaft_destabilises_it_at_its_critical_speed(void)
{
    g_autoptr(ChModel) model = build(
        PINNED_SHAFT "set section R shear=false\nset material M damping=1e-5\nremove analysis A\n"
                     "add analysis A campbell modes=2 max_speed=20000");
    g_autoptr(ChResults) results = solve(model);
    double slenderness = G_PI * G_PI * 0.025 * 0.025;
    double critical = G_PI * sqrt(200e9 / 7800 * slenderness / (1 - slenderness)) / CH_RPM;
    assert_close(json_number_value(json_object_get(summary(results, "instability"), "rpm")),
                 critical, 1e-4);
    g_assert_nonnull(find_message(results->messages, "branch 2 unstable"));
}

/* A mass of 10 on a shaft that is rigid and weighs nothing: m r̈ + c ṙ + (k − i q) r = u Ω² e^{iΩt}.
 */
#define JEFFCOTT                                                                                   \
    "add part R shaft segments=[[0.05,0.2,0,0,0,1],[0.05,0.2,0,0,0,1]]\nadd material M isotropic " \
    "youngs_modulus=2e14 poissons_ratio=0.3 density=1e-3\n" ROTOR                                  \
    "add set D sides part=R sides=[\"station 2\"]\nadd section D mass set=D mass=10\nadd set B "   \
    "sides part=R sides=[\"station 1\",\"station 3\"]\n"                                           \
    "add support B bearing set=B kxx=5e4 kyy=5e4 cxx=10 cyy=10\nadd support Guide fixed set=D "    \
    "freedoms=[\"ux\",\"rx\",\"ry\",\"rz\"]\n"

static void test_cross_coupling_from_a_table_sets_the_onset_of_instability(void)
{
    g_autoptr(ChModel) model =
        build(JEFFCOTT "set support B tabulated=true "
                       "table=[[0,5e4,5e4,10,10,0,0,0,0],[4000,5e4,5e4,10,10,2000,-2000,0,0]]\n"
                       "add analysis A campbell modes=2 max_speed=5000");
    g_autoptr(ChResults) results = solve(model);
    /* At q = c ω, with ω = 100. */
    assert_close(json_number_value(json_object_get(summary(results, "instability"), "rpm")), 2000,
                 1e-4);
    g_assert_nonnull(find_message(results->messages, "branch 2 unstable"));
    g_assert_nonnull(find_message(results->messages, "“B” has no coefficients for 5000 rpm"));
}

static void test_unbalance_response_has_its_closed_form(void)
{
    g_autoptr(ChModel) model =
        build(JEFFCOTT "add load U unbalance set=D amount=1e-3\nadd analysis A unbalance "
                       "min_speed=200 max_speed=3000 speeds=8");
    g_autoptr(ChResults) results = solve(model);
    double highest = 0;
    for (size_t i = 0; i < json_array_size(summary(results, "speeds_rpm")); i++) {
        double speed = number(summary(results, "speeds_rpm"), i) * CH_RPM;
        double complex r = 1e-3 * speed * speed / CMPLX(1e5 - 10 * speed * speed, 20 * speed);
        assert_close(number(json_object_get(summary(results, "amplitude"), "2"), i), cabs(r), 1e-4);
        assert_close(number(json_object_get(summary(results, "phase"), "2"), i),
                     -carg(r) * 180 / G_PI, 1e-4);
        assert_close(number(json_object_get(summary(results, "forces"), "1 B"), i),
                     cabs(r * CMPLX(5e4, 10 * speed)), 1e-4);
        highest = fmax(highest, cabs(r));
    }
    assert_close(highest, 1e-3 * 100 / 20, 0.01);
}

/* Two equal masses in a chain of two equal springs have ω² = (3 ∓ √5) k / 2 m. */
static void test_a_bearing_acts_on_its_housing(void)
{
    g_autoptr(ChModel) model = build(
        JEFFCOTT
        "add part H mesh\nedit part H nodes=[[100,0.05,0,-1]] elements=[[100,\"point\",100]]\n"
        "add set H part part=H\nadd section H mass set=H mass=10\nadd support Foot elastic set=H "
        "stiffness=[1e9,1e5,1e5]\n"
        "set support B housing=H cxx=0 cyy=0\nadd analysis A complex modes=4");
    assert_modes(&model, 1000, RADIANS, "61.8034 61.8034 161.803 161.803");
}

static void test_any_axis_and_either_sense_give_the_same_whirl(void)
{
    static const double TURNS[][6] = {
        {0, 0, 90, 0, 1, 0}, {0, -90, 0, 0, 0, 1}, {0, -45, 45, 0.5, 0.5, M_SQRT1_2}};
    for (int trial = 0; trial < 6; trial++) {
        const double *t = TURNS[trial / 2];
        g_autoptr(ChModel) model = new_two_disc_rotor();
        g_autofree char *axis = g_strdup_printf("axis=[%g,%g,%.15g]", t[3], t[4], t[5]);
        change(&model,
               "set part R rotation=[%g,%g,%g]\nset section D1 %s\nset section D2 %s\nset support "
               "B %s\nset load Spin %s ratio=%d",
               t[0], t[1], t[2], axis, axis, axis, axis, trial % 2 ? -2 : 2);
        assert_modes(&model, 2000, RADIANS, "85.39B 87.80F 251.78B 294.71F");
        /* The picture shows Re(φ e^{iθ}), which moves from the real part toward minus the
         * imaginary. */
        g_autoptr(ChResults) results = solve(model);
        g_autoptr(ChResultField) forward =
            ch_result_dup_field(first_result(results), 1, CH_DISPLACEMENT);
        ChVec3 from = ch_vec3(forward->real[18], forward->real[19], forward->real[20]);
        ChVec3 toward =
            ch_vec3(-forward->imaginary[18], -forward->imaginary[19], -forward->imaginary[20]);
        g_assert_cmpfloat(ch_vec3_dot(ch_vec3_cross(from, toward), ch_vec3(t[3], t[4], t[5])) *
                              (trial % 2 ? -1 : 1),
                          >, 0.5);
    }
}

static void test_an_isotropic_rotor_has_the_same_shapes_however_it_is_solved(void)
{
    g_autoptr(ChModel) model = new_two_disc_rotor();
    g_autoptr(ChResults) one = solve(model);
    change(&model, "set analysis A modes=13");
    g_autoptr(ChResults) other = solve(model);
    for (int mode = 0; mode < 7; mode++) {
        g_autoptr(ChResultField) a = ch_result_dup_field(first_result(one), mode, CH_DISPLACEMENT);
        g_autoptr(ChResultField) b =
            ch_result_dup_field(first_result(other), mode, CH_DISPLACEMENT);
        for (int i = 0; i < a->count * a->components; i++)
            g_assert_cmpfloat(hypot(a->real[i] - b->real[i], a->imaginary[i] - b->imaginary[i]), <,
                              1e-5);
    }
}

static void test_branches_do_not_depend_on_the_number_of_speeds(void)
{
    static const char *const BEARINGS[] = {"kyy=1e6", "kyy=0.8e6", "kyy=0.97e6 cxx=200 cyy=100"};
    for (gsize b = 0; b < G_N_ELEMENTS(BEARINGS); b++) {
        g_autoptr(ChModel) model = new_two_disc_rotor();
        change(&model,
               "set support B %s\nremove analysis A\nadd analysis A campbell modes=9 "
               "max_speed=30000 speeds=5",
               BEARINGS[b]);
        g_autoptr(ChResults) few = solve(model);
        change(&model, "set analysis A speeds=200");
        g_autoptr(ChResults) many = solve(model);
        for (size_t i = 0; i < 9; i++) {
            const json_t *one =
                json_object_get(json_array_get(summary(few, "branches"), i), "frequencies_hz");
            const json_t *other =
                json_object_get(json_array_get(summary(many, "branches"), i), "frequencies_hz");
            assert_close(number(one, json_array_size(one) - 1),
                         number(other, json_array_size(other) - 1), 1e-5);
        }
        size_t count = json_array_size(summary(many, "critical_speeds"));
        g_assert_cmpuint(count, >=, 8);
        g_assert_cmpuint(json_array_size(summary(few, "critical_speeds")), ==, count);
        for (size_t i = 0; i < count; i++) {
            const json_t *one = json_array_get(summary(few, "critical_speeds"), i);
            const json_t *other = json_array_get(summary(many, "critical_speeds"), i);
            g_assert_true(
                json_equal(json_object_get(one, "branch"), json_object_get(other, "branch")));
            assert_close(json_number_value(json_object_get(one, "rpm")),
                         json_number_value(json_object_get(other, "rpm")), 1e-5);
        }
    }
}

static void test_too_few_branches_and_crooked_axes_are_reported(void)
{
    g_autoptr(ChModel) model = new_two_disc_rotor();
    change(&model, "remove analysis A\nadd analysis A campbell modes=2");
    g_autoptr(ChResults) results = solve(model);
    g_assert_nonnull(find_message(results->messages, "may miss a critical speed"));
    static const char *const CASES[][2] = {{"section D1", "not round"},
                                           {"support B", "other than"},
                                           {"load Spin", "not a round beam"}};
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(ChModel) crooked = ch_model_ref(model);
        g_autoptr(ChMessages) messages = ch_messages_new();
        change(&crooked, "set %s axis=[0,0,1]", CASES[i][0]);
        g_assert_null(ch_run_analyses(crooked, &(ChRunOptions){0}, messages, NULL));
        g_assert_nonnull(find_message(messages, CASES[i][1]));
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/rotors/friswell-rotors", test_friswell_rotors);
    g_test_add_func("/rotors/lalanne-and-ferraris-rotor", test_lalanne_and_ferraris_rotor);
    g_test_add_func("/rotors/nelson-and-mcvaugh-rotor", test_nelson_and_mcvaugh_rotor);
    g_test_add_func("/rotors/a-simply-supported-shaft-has-its-closed-form",
                    test_a_simply_supported_shaft_has_its_closed_form);
    g_test_add_func("/rotors/a-tapered-shaft-has-the-frequencies-of-a-cone",
                    test_a_tapered_shaft_has_the_frequencies_of_a_cone);
    g_test_add_func("/rotors/damping-in-the-shaft-destabilises-it-at-its-critical-speed",
                    test_damping_in_the_shaft_destabilises_it_at_its_critical_speed);
    g_test_add_func("/rotors/cross-coupling-from-a-table-sets-the-onset-of-instability",
                    test_cross_coupling_from_a_table_sets_the_onset_of_instability);
    g_test_add_func("/rotors/unbalance-response-has-its-closed-form",
                    test_unbalance_response_has_its_closed_form);
    g_test_add_func("/rotors/a-bearing-acts-on-its-housing", test_a_bearing_acts_on_its_housing);
    g_test_add_func("/rotors/any-axis-and-either-sense-give-the-same-whirl",
                    test_any_axis_and_either_sense_give_the_same_whirl);
    g_test_add_func("/rotors/an-isotropic-rotor-has-the-same-shapes-however-it-is-solved",
                    test_an_isotropic_rotor_has_the_same_shapes_however_it_is_solved);
    g_test_add_func("/rotors/branches-do-not-depend-on-the-number-of-speeds",
                    test_branches_do_not_depend_on_the_number_of_speeds);
    g_test_add_func("/rotors/too-few-branches-and-crooked-axes-are-reported",
                    test_too_few_branches_and_crooked_axes_are_reported);
    g_test_add_func("/rotors/two-shafts-turn-at-their-own-ratios",
                    test_two_shafts_turn_at_their_own_ratios);
    return g_test_run();
}
