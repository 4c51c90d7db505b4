/* Condensation, mode synthesis and reduced parts, against the full model. */
#include "support/command.h"
#include "support/support.h"

#define CLAMP_ROOT "add set Root plane normal=[1,0,0]\nadd support Root clamped set=Root\n"
#define BEAM(divisions)                                                                            \
    "add part P line points=[[0,0,0],[2,0,0]] divisions_1=" divisions                              \
    "\nadd set P part part=P\n" ADD_STEEL                                                          \
    "add section S beam set=P material=Steel profile=rectangle width=0.03 height=0.05\n"
#define PLATE                                                                                      \
    "add part P plate length=1 width=0.6 divisions_1=8 divisions_2=5\nadd set P part "             \
    "part=P\n" ADD_STEEL "add section S shell set=P material=Steel thickness=0.01\n"
#define BLOCK                                                                                      \
    "add part P block length=1 width=0.2 height=0.1 divisions_1=8 divisions_2=2 divisions_3=1\n"   \
    "add set P part part=P\n" ADD_STEEL "add section S solid set=P material=Steel\n"

/* A channel of three plates. */
#define CHANNEL                                                                                    \
    "set settings merge_tolerance=1e-6\n"                                                          \
    "add part A plate length=1 width=0.4 element=quad4 divisions_1=10 divisions_2=6\n"             \
    "add part B plate length=1 width=0.3 element=quad4 divisions_1=10 divisions_2=5 "              \
    "rotation=[90,0,0]\n"                                                                          \
    "add part C plate length=1 width=0.2 element=quad4 divisions_1=10 divisions_2=4 "              \
    "rotation=[90,0,0] origin=[0,0.4,0]\n"                                                         \
    "add set A part part=A\nadd set B part part=B\nadd set C part part=C\n"                        \
    "add set All box from=[-9,-9,-9] to=[9,9,9]\n" ADD_STEEL                                       \
    "add section S shell set=All material=Steel thickness=0.005\n"

static double error_of(const ChResults *results, const ChResults *full, int mode)
{
    return frequency(full, mode) == 0 ? frequency(results, mode)
                                      : frequency(results, mode) / frequency(full, mode) - 1;
}

static ChResults *solve_with(const char *journal, const char *analysis)
{
    g_autoptr(ChModel) model = build("%sadd analysis A %s", journal, analysis);
    return solve(model);
}

static void test_guyan_bounds_from_above_and_the_quadratic_is_closer(void)
{
    static const char *const JOURNALS[] = {
        BEAM("40") CLAMP_ROOT, BEAM("40"), PLATE CLAMP_ROOT, PLATE, BLOCK CLAMP_ROOT, BLOCK};
    for (gsize i = 0; i < G_N_ELEMENTS(JOURNALS); i++) {
        g_autoptr(ChResults) full = solve_with(JOURNALS[i], "modal modes=10");
        g_autoptr(ChResults) guyan = solve_with(JOURNALS[i], "condensation master_count=40");
        g_autoptr(ChResults) quadratic =
            solve_with(JOURNALS[i], "condensation master_count=40 method=quadratic");
        g_assert_cmpfloat(figure_of(guyan, "reduced_equations"), ==, 40);
        for (int mode = 1; mode <= 10; mode++) {
            double error = error_of(guyan, full, mode);
            g_assert_cmpfloat(error, >=, 0);
            g_assert_cmpfloat(error, <, 0.06);
            g_assert_cmpfloat(fabs(error_of(quadratic, full, mode)), <=, error / 4 + 1e-9);
        }

        assert_close(figure_of(guyan, "errors_percent/9"), 100 * error_of(guyan, full, 10), 1e-3);
    }
}

/* The static shape of a cantilever gives it the mass 33/140 at its tip. */
static void test_one_master_gives_rayleighs_cantilever(void)
{
    g_autoptr(ChResults) results = solve_with(
        BEAM("10") CLAMP_ROOT
        "set section S shear=false rotary_inertia=false\nadd set Tip nodes-at points=[[2,0,0]]\n",
        "condensation modes=1 masters=set set=Tip freedoms=[\"uz\"]");
    double stiffness = 3 * YOUNG * 0.03 * pow(0.05, 3) / 12 / 8;
    double mass = 33.0 / 140 * DENSITY * 0.03 * 0.05 * 2;
    assert_close(*ch_result_find_matrix(first_result(results), "K")->real, stiffness, 1e-9);
    assert_close(*ch_result_find_matrix(first_result(results), "M")->real, mass, 1e-9);
    assert_close(frequency(results, 1), sqrt(stiffness / mass) / (2 * G_PI), 1e-9);
    assert_close(moved(results, 0, 0, 6, 2) / moved(results, 0, 0, 11, 2), 5.0 / 16, 1e-9);
}

static void test_masters_that_leave_a_body_free_are_completed(void)
{
    g_autoptr(ChResults) results =
        solve_with(BEAM("10"), "condensation modes=8 masters=set set=P freedoms=[\"uz\"]");
    g_assert_nonnull(find_message(results->messages, "4 more masters"));
    g_assert_cmpfloat(frequency(results, 6), ==, 0);
    g_assert_nonnull(find_message(results->messages, "off the full model at mode 7"));
}

static void test_each_synthesis_converges(void)
{
    static const char *const METHODS[] = {"fixed", "free", "loaded"};
    static const int KEPT[] = {0, 2, 6, 14, 30};
    for (int is_held = 0; is_held < 2; is_held++) {
        const char *journal = is_held ? CHANNEL CLAMP_ROOT : CHANNEL;
        g_autoptr(ChResults) full = solve_with(journal, "modal modes=16");
        for (gsize m = 0; m < G_N_ELEMENTS(METHODS); m++) {
            double before = INFINITY;
            for (gsize k = 0; k < G_N_ELEMENTS(KEPT); k++) {
                g_autofree char *analysis = g_strdup_printf(
                    "synthesis modes=16 compare=false method=%s kept=%d", METHODS[m], KEPT[k]);
                g_autoptr(ChResults) results = solve_with(journal, analysis);
                double worst = 0;
                for (int mode = 1; mode <= (is_held ? 10 : 16); mode++) {
                    g_assert_cmpfloat(error_of(results, full, mode), >, -1e-9);
                    worst = fmax(worst, error_of(results, full, mode));
                }

                g_assert_cmpfloat(worst, <, before + 1e-9);
                before = worst;
            }
            g_assert_cmpfloat(before, <, 1e-3);
        }
    }
}

/* A bar of springs and masses whose inner nodes have their modes all kept. */
static void test_all_modes_of_chosen_components_are_exact(void)
{
    static const char JOURNAL[] = BEAM("6") CLAMP_ROOT
        "add set Left box from=[0,-1,-1] to=[1,1,1]\nadd set Tip nodes-at points=[[2,0,0]]\n"
        "add section M mass set=Tip mass=3\nadd support K elastic set=Tip stiffness=[0,1e4,0]\n";
    g_autoptr(ChResults) full = solve_with(JOURNAL, "modal");
    g_autoptr(ChResults) all = solve_with(JOURNAL, "synthesis kept=99 components={\"Left\":99}");
    for (int mode = 1; mode <= 10; mode++)
        g_assert_cmpfloat(fabs(error_of(all, full, mode)), <, 1e-8);
    g_autoptr(ChResults) few =
        solve_with(JOURNAL, "synthesis kept=3 components={\"Left\":5} chosen=[[2,1],[2,4]]");
    g_assert_cmpfloat(figure_of(few, "reduced_equations"), ==, 6 + 5 + 2);
}

static char *save_part(const char *journal, const char *analysis)
{
    g_autoptr(ChResults) results = solve_with(journal, analysis);
    g_autofree char *stored = scratch_path("part.h5");
    g_assert_true(ch_contents_write(&(ChContents){results->model, results}, stored, NULL, NULL));
    g_free(output_of("chladni convert part.h5 part.chladni-part"));
    return scratch_path("part.chladni-part");
}

#define ARM                                                                                        \
    "set settings units=si merge_tolerance=1e-6\n"                                                 \
    "add part P line points=[[0,0,0],[1,0,0]] divisions_1=30\nadd set P part part=P\n" ADD_STEEL   \
    "add section S beam set=P material=Steel profile=rectangle width=0.02 height=0.03\n"
#define STAR                                                                                       \
    "add part Others circular-pattern sources=[\"P\"] count=3 axis=[0,0,1]\n"                      \
    "add set Hub nodes-at points=[[0,0,0]]\nadd set Tip nodes-at points=[[1,0,0]]\n"
#define SHAKEN                                                                                     \
    "add support K elastic set=Hub stiffness=[1e5,2e5,3e5] rotary_stiffness=[1e3,2e3,3e3]\n"       \
    "add load F force set=Tip force=[1,20,30]\nadd load G gravity acceleration=[0,3,-9]\n"         \
    "add analysis A modal\nadd analysis B static\n"

static void test_copies_of_a_saved_part_act_as_the_full_ones(void)
{
    static const char *const REDUCTIONS[] = {"reduction set=Ends kept=12",
                                             "reduction set=Ends kept=12 method=free"};
    g_autoptr(ChModel) whole = build(ARM STAR SHAKEN);
    g_autoptr(ChResults) full = solve(whole);
    for (gsize i = 0; i < G_N_ELEMENTS(REDUCTIONS); i++) {
        g_autofree char *path =
            save_part(ARM "add set Ends nodes-at points=[[0,0,0],[1,0,0]]\n", REDUCTIONS[i]);
        g_autoptr(ChModel) model = build(
            "set settings units=si merge_tolerance=1e-6\nread part P \"%s\"\n" STAR SHAKEN, path);
        g_autoptr(ChResults) results = solve(model);
        g_assert_cmpfloat(figure_of(results, "equations"), <, 0.5 * figure_of(full, "equations"));
        ChVec3 inside = ch_vec3(-0.25, sqrt(0.1875), 0);
        for (int mode = 1; mode <= 10; mode++)
            g_assert_cmpfloat(fabs(error_of(results, full, mode)), <, 1e-4);
        assert_close(cabs(value_at(results, "displacement", 1, inside)),
                     cabs(value_at(full, "displacement", 1, inside)), 1e-3);
        for (int f = 0; f < 3; f++)
            assert_close(moved(results, 1, 0, 31, f), moved(full, 1, 0, 31, f), 1e-6);
        change(&model, "set settings units=mm-tonne");
        g_autoptr(ChResults) converted = solve(model);
        assert_close(frequency(converted, 7), frequency(results, 7), 1e-7);
        assert_close(moved(converted, 1, 0, 10, 2), 1000 * moved(results, 1, 0, 10, 2), 1e-6);
    }
}

static void test_a_turned_solid_part_keeps_its_mass_and_its_rigid_modes(void)
{
    g_autofree char *path =
        save_part(BLOCK "add set End plane normal=[1,0,0]\n", "reduction set=End kept=30");
    g_autoptr(ChResults) full = solve_with(BLOCK, "modal modes=9");
    g_autoptr(ChModel) model = build("read part P \"%s\"\nset part P rotation=[20,30,40] "
                                     "origin=[5,6,7]\nadd analysis A modal modes=9",
                                     path);
    g_autoptr(ChResults) results = solve(model);
    double mass = 0;
    for (int mode = 1; mode <= 9; mode++) {
        g_autofree char *key = g_strdup_printf("effective_masses/%d/1", mode - 1);
        mass += figure_of(results, key);
        g_assert_cmpfloat(fabs(error_of(results, full, mode)), <, 1e-3);
    }
    assert_close(mass, DENSITY * 0.02, 1e-8);
}

static void test_a_part_is_used_only_as_it_was_reduced(void)
{
    static const char *const ROWS[][2] = {
        {"add support S clamped set=P", "inside a reduced part"},
        {"add load L force set=P force=[1,0,0]", "inside a reduced part"},
        {"add section M mass set=P mass=1", "inside a reduced part"},
        {"add part Q mirror sources=[\"P\"] normal=[1,0,0]", "not mirrored"},
        {"edit part P nodes=[[3,0.3,0.3,0.3]]", "does not fit"},
        {"set section P data=\"AAAA\"", "no sound data"},
    };
    g_autofree char *path =
        save_part(BLOCK "add set End plane normal=[1,0,0]\n", "reduction set=End kept=0");
    for (gsize i = 0; i < G_N_ELEMENTS(ROWS); i++) {
        g_autoptr(ChModel) model = build("read part P \"%s\"\n%s", path, ROWS[i][0]);
        g_autofree char *message = solve_error(model);
        assert_contains(message, ROWS[i][1]);
    }
}

static void test_reduced_matrices_are_exported(void)
{
    g_autoptr(ChResults) results =
        solve_with(BEAM("10") CLAMP_ROOT,
                   "condensation method=quadratic masters=listed listed=[[11,3],[6,3]] modes=2");
    g_autofree char *path = scratch_path("a.h5");
    g_assert_true(ch_contents_write(&(ChContents){results->model, results}, path, NULL, NULL));
    g_free(output_of("chladni convert a.h5 beam.mtx"));
    for (int k = 0; k < 3; k++) {
        g_autofree char *text =
            output_of((const char *[]){"cat beam.mtx", "cat beam-M.mtx", "cat beam-N.mtx"}[k]);
        assert_contains(text, ": node 11, uz\n");
        g_assert_cmpfloat(
            g_ascii_strtod(strstr(text, "\n2 2\n") + 5, NULL), ==,
            *ch_result_find_matrix(first_result(results), (const char *[]){"K", "M", "N"}[k])
                 ->real);
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/reduction/guyan-bounds-from-above-and-the-quadratic-is-closer",
                    test_guyan_bounds_from_above_and_the_quadratic_is_closer);
    g_test_add_func("/reduction/one-master-gives-rayleighs-cantilever",
                    test_one_master_gives_rayleighs_cantilever);
    g_test_add_func("/reduction/masters-that-leave-a-body-free-are-completed",
                    test_masters_that_leave_a_body_free_are_completed);
    g_test_add_func("/reduction/each-synthesis-converges", test_each_synthesis_converges);
    g_test_add_func("/reduction/all-modes-of-chosen-components-are-exact",
                    test_all_modes_of_chosen_components_are_exact);
    g_test_add_func("/reduction/copies-of-a-saved-part-act-as-the-full-ones",
                    test_copies_of_a_saved_part_act_as_the_full_ones);
    g_test_add_func("/reduction/a-turned-solid-part-keeps-its-mass-and-its-rigid-modes",
                    test_a_turned_solid_part_keeps_its_mass_and_its_rigid_modes);
    g_test_add_func("/reduction/a-part-is-used-only-as-it-was-reduced",
                    test_a_part_is_used_only_as_it_was_reduced);
    g_test_add_func("/reduction/reduced-matrices-are-exported", test_reduced_matrices_are_exported);
    return g_test_run();
}
