/* Times Campbell diagrams of a rotor and of a spinning solid, and compares points with full solves.
 */
#include "analysis/dynamics.h"
#include "bench/full_solve.h"
#include "support/support.h"

static ChResults *time_solve(const ChModel *model, const char *analysis, double *seconds)
{
    g_autoptr(ChMessages) messages = ch_messages_new();
    gint64 start = g_get_monotonic_time();
    ChResults *results = ch_run_analyses(model, &(ChRunOptions){analysis}, messages, NULL);
    *seconds = (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_SECOND;
    g_assert_nonnull(results);
    return results;
}

/* In per cent, at five speeds of the sweep, against solves of the full equations. */
static double find_difference(const ChModel *model, const ChResults *sweep)
{
    const json_t *speeds = json_object_get(first_result(sweep)->summary, "speeds_rpm");
    const json_t *branches = json_object_get(first_result(sweep)->summary, "branches");
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_structure_new(model, NULL, messages);
    g_autoptr(ChDynamics) dynamics =
        ch_dynamics_new(ch_model_find(model, CH_ANALYSES, "Sweep"), structure, 1, 1,
                        &(ChRunOptions){0}, messages, NULL);
    double largest = 0;
    for (size_t fifth = 1; fifth <= 5; fifth++) {
        size_t index = fifth * (json_array_size(speeds) - 1) / 5;
        double hertz[FULL_ROOTS];
        find_full_frequencies(&dynamics->problem,
                              CH_RPM * json_number_value(json_array_get(speeds, index)), hertz);
        for (size_t b = 0; b < json_array_size(branches); b++) {
            double found = json_number_value(json_array_get(
                json_object_get(json_array_get(branches, b), "frequencies_hz"), index));
            double nearest = INFINITY;
            for (int root = 0; root < FULL_ROOTS; root++)
                nearest = fmin(nearest, fabs(found / hertz[root] - 1));
            largest = fmax(largest, nearest);
        }
    }
    return 100 * largest;
}

int main(void)
{
    double seconds = 0;
    g_autoptr(ChModel) rotor = build(
        "add part R shaft "
        "segments=[[0.5,0.05,0,0,0,20],[0.5,0.05,0,0,0,20],[0.5,0.05,0,0,0,20]]\nadd set R part "
        "part=R\n" ADD_STEEL "add section R shaft set=R material=Steel\nadd load Spin spin set=R\n"
        "add set D sides part=R sides=[\"station 2\",\"station 3\"]\nadd section D disc set=D "
        "material=Steel\n"
        "add set B sides part=R sides=[\"station 1\",\"station 4\"]\nadd support B bearing set=B "
        "kxx=1e6 kyy=8e5 cxx=1000 cyy=1000\n"
        "add analysis Sweep campbell modes=8 speeds=100");
    g_autoptr(ChResults) swept = time_solve(rotor, "Sweep", &seconds);
    g_print("Rotor, 60 elements, 8 branches, 100 speeds: %.3f s; differs by %.2g %%\n", seconds,
            find_difference(rotor, swept));

    g_autoptr(ChModel) solid =
        build("add part P block length=1 width=0.3 height=0.1 divisions_1=63 divisions_2=19 "
              "divisions_3=6 origin=[0.2,-0.15,0]\nadd set P part part=P\n" ADD_STEEL
              "add section S solid set=P material=Steel\nadd set Root sides part=P sides=[\"x "
              "min\"]\nadd support Root clamped set=Root\n"
              "add load Spin spin set=P frame=rotating axis=[0,0.5,1]\nadd analysis Modes modal "
              "modes=20\n"
              "add analysis Sweep campbell modes=6 speeds=50 max_speed=6000");
    double modal = 0;
    ch_results_unref(time_solve(solid, "Modes", &modal));
    g_autoptr(ChResults) spun = time_solve(solid, "Sweep", &seconds);
    g_print("Solid, %d equations, 6 branches, 50 speeds: %.1f s, or %.2f modal analyses of %.1f s; "
            "differs by %.2g %%\n",
            (int)json_integer_value(json_object_get(first_result(spun)->summary, "equations")),
            seconds, seconds / modal, modal, find_difference(solid, spun));
    return 0;
}
