/* Factors on disk and on several ranks, against the plain solution. */
#include "support/command.h"
#include "support/responses.h"

#include <unistd.h>

#define CLAMPED_PART                                                                               \
    "add set P part part=P\n" ADD_STEEL "add set A sides part=P sides=[\"x min\"]\nadd set B "     \
    "sides part=P sides=[\"x max\"]\nadd support A clamped set=A\nadd load F force set=B "         \
    "force=[0,1e3,1e3]\nadd analysis M modal modes=12\nadd analysis S static\n"

/* A square bar has repeated modes, and a lumped shell has motions without mass. */
static const char *const MODELS[] = {
    "add part P block length=2 width=1 height=1 divisions_1=14 divisions_2=8 "
    "divisions_3=8\n" CLAMPED_PART "add section S solid set=P material=Steel",
    "add part P plate length=2 width=1 divisions_1=40 divisions_2=30\n" CLAMPED_PART
    "add section S shell set=P material=Steel thickness=0.01\nset analysis M mass=lumped",
    DAMPED_ROTOR "add analysis M complex speed=3000\nadd load U force set=B force=[0,1,0]\nadd "
                 "analysis H direct-harmonic max_frequency=100 frequencies=3 refine=false",
    BRACKET "add load F force set=B force=[0,0,1e5]\nadd analysis M modal\nadd analysis N "
            "nonlinear-static steps=2"};

static void assert_alike(const json_t *found, const json_t *expected)
{
    for (size_t i = 0; i < json_array_size(json_object_get(expected, "analyses")); i++) {
        const json_t *pair[] = {json_array_get(json_object_get(found, "analyses"), i),
                                json_array_get(json_object_get(expected, "analyses"), i)};
        double values[2] = {0};
        for (size_t k = 0; k < json_array_size(json_object_get(pair[1], "frequencies_hz")); k++) {
            for (int own = 0; own < 2; own++)
                values[own] = json_number_value(
                    json_array_get(json_object_get(pair[own], "frequencies_hz"), k));
            assert_close(values[0], values[1], 1e-8);
        }
        for (int own = 0; own < 2 && json_object_get(pair[1], "extremes"); own++)
            values[own] = json_number_value(json_object_get(
                json_object_get(json_object_get(pair[own], "extremes"), "displacement"), "value"));
        if (json_object_get(pair[1], "extremes"))
            assert_close(values[0], values[1], 1e-7);
        g_assert_true(json_object_get(pair[0], "complete") == json_object_get(pair[1], "complete"));
    }
}

static void compare(gsize model, const char *command)
{
    g_autofree char *line = g_strconcat(command, " solve model.chladni --json -o out.h5", NULL);
    g_free(write_scratch("model.journal", MODELS[model]));
    g_free(output_of("chladni script model.journal -o model.chladni"));
    g_autoptr(json_t) expected = json_of("chladni solve model.chladni --json");
    g_autoptr(json_t) found = json_of(line);
    assert_alike(found, expected);
    g_free(output_of("chladni check out.h5"));
}

static void test_factors_go_to_disk_or_are_refused_with_the_figure(void)
{
    static const char *const ROOMS[] = {"env CHLADNI_MEMORY=0.09", "env CHLADNI_MEMORY=0.075"};
    for (gsize model = 0; model < G_N_ELEMENTS(ROOMS); model++) {
        g_autofree char *command = g_strconcat(ROOMS[model], " CHLADNI_SCRATCH=. chladni", NULL);
        g_autofree char *diskless =
            g_strconcat(ROOMS[model], " CHLADNI_SCRATCH=none chladni solve model.chladni", NULL);
        compare(model, command);
        g_auto(Run) refused = run(diskless);
        assert_contains(refused.err, "GB in none, which has 0 GB");
    }
    g_auto(Run) refused = run("env CHLADNI_MEMORY=0.001 chladni solve model.chladni");
    assert_contains(refused.err, "GB of memory, and 0.001 GB is free");
    g_assert_cmpint(refused.status, ==, 1);
}

static void test_two_ranks_give_the_serial_answer(void)
{
    if (!g_getenv("CHLADNI_MPI")) {
        g_test_skip("this build has no MPI");
        return;
    }
    g_autofree char *command =
        g_strconcat("env OMP_NUM_THREADS=1 mpirun -n 2 --oversubscribe --mca btl self,vader ",
                    geteuid() == 0 ? "--allow-run-as-root " : "", "chladni-mpi", NULL);
    for (gsize model = 0; model < G_N_ELEMENTS(MODELS); model++)
        compare(model, command);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/scale/factors-go-to-disk-or-are-refused-with-the-figure",
                    test_factors_go_to_disk_or_are_refused_with_the_figure);
    g_test_add_func("/scale/two-ranks-give-the-serial-answer",
                    test_two_ranks_give_the_serial_answer);
    return g_test_run();
}
