/* What 10 000 steps of a modal time history add to the modal solve, and how soon a step is drawn.
 */
#include "render/offscreen.h"
#include "scene/inspection.h"
#include "scene/portrayal.h"
#include "support/support.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static const char MODEL[] =
    "add part P block length=1 width=0.3 height=0.1 divisions_1=63 divisions_2=19 "
    "divisions_3=6\nadd set P part part=P\n" ADD_STEEL
    "add section S solid set=P material=Steel\nadd set Root sides part=P sides=[\"x min\"]\nadd "
    "support Root clamped set=Root\n"
    "add set Tip sides part=P sides=[\"x max\"]\nadd function Blow impulse duration=0.002\nadd "
    "load Blow force set=Tip force=[0,300,1000] function=Blow\n";

static double seconds_since(gint64 start)
{
    return (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_SECOND;
}

/* From the choice of a step until its picture has been drawn and read back. */
static void time_steps(const ChModel *model, const ChResult *result, const char *key)
{
    g_autoptr(ChInspection) inspection = ch_inspection_new(model, NULL);
    g_autoptr(ChScene) scene = ch_scene_new();
    g_autoptr(ChOffscreen) offscreen = ch_offscreen_new();
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double first = 0;
    double slowest = 0;
    g_assert_nonnull(offscreen);
    for (int i = 0; i <= 50; i++) {
        gint64 start = g_get_monotonic_time();
        ch_scene_show_step(scene, inspection->surface, result,
                           g_rand_int_range(random, 0, (int)result->steps->len),
                           ch_quantity_find(key));
        if (i == 0)
            ch_scene_fit(scene, (ChFrame){1000, 600});
        cairo_surface_destroy(ch_offscreen_render(offscreen, scene, (ChShot){1000, 600, 1}));
        *(i ? &slowest : &first) = fmax(i ? slowest : 0, seconds_since(start));
    }
    g_print(
        "  %s: a step is drawn in at most %.0f ms; the first, with its colour range, in %.0f ms\n",
        key, 1000 * slowest, 1000 * first);
}

/* Each has a process of its own, so that the peaks of memory are separate. */
static void measure(const char *analysis)
{
    if (fork() != 0) {
        wait(NULL);
        return;
    }
    g_autoptr(ChModel) model = build("%sadd analysis A %s", MODEL, analysis);
    gint64 start = g_get_monotonic_time();
    g_autoptr(ChResults) results = solve(model);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    g_print("%s: %.0f equations, %u steps, %.2f s, %ld MB\n", first_result(results)->type,
            figure_of(results, "equations"), first_result(results)->steps->len,
            seconds_since(start), usage.ru_maxrss / 1024);
    if (first_result(results)->motion == CH_MOTION_TIME) {
        time_steps(model, first_result(results), "displacement");
        time_steps(model, first_result(results), "von-mises");
    }
    _exit(0);
}

int main(void)
{
    for (int round = 0; round < 3; round++) {
        measure("modal modes=20");
        measure("transient modes=20 damping_ratio=0.02 duration=0.1 time_step=1e-5");
    }
    return 0;
}
