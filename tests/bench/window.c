/* Opens, solves, plays and exports a deck in the real window, and times its main loop meanwhile. */
#include "gui/driver.h"
#include "widgets/window_private.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

typedef struct {
    gint64 last, longest;
} Watch;

static gboolean beat(gpointer data)
{
    Watch *watch = data;
    gint64 now = g_get_monotonic_time();
    watch->longest = MAX(watch->longest, now - watch->last);
    watch->last = now;
    return G_SOURCE_CONTINUE;
}

static void finish(const Driver *driver, Watch *watch, const char *what)
{
    gint64 start = g_get_monotonic_time();
    run_for(300);
    while (ch_jobs_running(ch_document_jobs(ch_window_document(driver->window)), NULL))
        run_for(100);
    double seconds = (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_SECOND;
    run_for(1000);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    g_print("%s: %.1f s, %.1f GB at most so far; the longest stall is %.0f ms\n", what, seconds,
            (double)usage.ru_maxrss * 1024 / 1e9, (double)watch->longest / 1000);
    watch->longest = 0;
}

/* The file chooser is GTK's, so it is answered from inside. */
static void export(const Driver *driver, Watch *watch, const char *content, const char *name)
{
    g_autofree char *path = g_build_filename(g_get_user_cache_dir(), name, NULL);
    g_autofree char *what = g_strconcat("Exporting ", name, NULL);
    gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.export", "s", content);
    finish(driver, watch, "Its dialog and preview");
    click("Save As…");
    run_for(1500);
    gtk_native_dialog_hide(GTK_NATIVE_DIALOG(driver->window->chooser));
    g_clear_object(&driver->window->chooser);
    run_for(300);
    g_print("GTK’s file chooser: the longest stall is %.0f ms\n", (double)watch->longest / 1000);
    watch->longest = 0;
    driver->window->chosen(driver->window, path);
    finish(driver, watch, what);
    g_assert_cmpint(g_unlink(path), ==, 0);
}

int main(int argc, char **argv)
{
    start_gui_tests(&argc, &argv);
    patience = 3600;
    g_auto(Driver) driver = start_window(NULL);
    Watch watch = {g_get_monotonic_time()};
    guint source = g_timeout_add_full(G_PRIORITY_HIGH, 2, beat, &watch, NULL);
    ch_window_open(driver.window, argv[1]);
    finish(&driver, &watch, "Opening");
    press("F5");
    finish(&driver, &watch, "Solving");
    g_assert_true(driver.state->showing_results);
    g_autofree char *equations = json_dumps(
        json_object_get(ch_state_result(driver.state)->summary, "equations"), JSON_ENCODE_ANY);
    g_assert_true(
        json_is_true(json_object_get(ch_state_result(driver.state)->summary, "complete")));
    g_print("%s equations\n", equations);
    ChCanvas *canvas = ch_window_canvas(driver.window);
    guint frames = ch_canvas_count_frames(canvas);
    run_for(5000);
    g_print("A mode of %d elements at %.0f × %.0f: %.1f frames a second\n",
            driver.state->model->mesh->element_count, ch_canvas_frame(canvas).width,
            ch_canvas_frame(canvas).height, (ch_canvas_count_frames(canvas) - frames) / 5.0);
    export(&driver, &watch, "picture", "mode.png");
    export(&driver, &watch, "picture", "mode.pdf");
    export(&driver, &watch, "animation", "mode.gif");
    g_source_remove(source);
    return 0;
}
