#include "gui/driver.h"

#include "widgets/application.h"

#include <gdk/x11/gdkx.h>

static GtkApplication *get_application(void)
{
    return GTK_APPLICATION(g_application_get_default());
}

static gboolean set_flag(gpointer flag)
{
    *(gboolean *)flag = TRUE;
    return G_SOURCE_REMOVE;
}

void run_for(guint milliseconds)
{
    gboolean over = FALSE;
    g_timeout_add_full(G_PRIORITY_DEFAULT, milliseconds, set_flag, &over, NULL);
    while (!over)
        g_main_context_iteration(NULL, TRUE);
}

static void on_communicated(GObject *process, GAsyncResult *result, gpointer output)
{
    g_assert_true(
        g_subprocess_communicate_finish(G_SUBPROCESS(process), result, output, NULL, NULL));
}

/* The window keeps running meanwhile. */
static GBytes *run_tool(const char *const *argv)
{
    g_autoptr(GSubprocess) process = g_subprocess_newv(argv, G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL);
    GBytes *output = NULL;
    g_assert_nonnull(process);
    g_subprocess_communicate_async(process, NULL, NULL, on_communicated, (gpointer)&output);
    while (!output)
        g_main_context_iteration(NULL, TRUE);
    g_assert_true(g_subprocess_get_successful(process));
    return output;
}

void give_up(const char *what)
{
    g_autofree char *path = g_test_build_filename(G_TEST_BUILT, "gui-failure.png", NULL);
    g_bytes_unref(run_tool((const char *[]){"import", "-window", "root", path, NULL}));
    g_error("gave up waiting for %s; %s shows the screen", what, path);
}

void run_xdotool(const char *words)
{
    g_autofree char *line = g_strconcat("xdotool ", words, NULL);
    g_auto(GStrv) argv = g_strsplit(g_strstrip(line), " ", -1);
    g_bytes_unref(run_tool((const char *const *)argv));
    run_for(150);
}

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
int patience = 200;
#else
int patience = 40;
#endif

void start_gui_tests(int *argc, char ***argv)
{

    g_test_init(argc, argv, NULL);
    g_assert_nonnull(ch_application_new());
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                 FALSE, NULL);
}

void settle(const Driver *driver)
{
    run_for(50);
    wait_until(!ch_jobs_running(ch_document_jobs(ch_window_document(driver->window)), NULL));
    run_for(100);
}

Driver start_window(const char *path)
{
    Driver driver = {ch_window_new(get_application(), path)};
    driver.state = ch_document_state(ch_window_document(driver.window));
    gtk_window_present(GTK_WINDOW(driver.window));
    wait_until(gtk_window_is_active(GTK_WINDOW(driver.window)));
    settle(&driver);
    return driver;
}

void close_window(Driver *driver)
{
    if (gtk_application_get_windows(get_application()))
        gtk_window_destroy(GTK_WINDOW(driver->window));
    run_for(200);
}

static gboolean answers_to(GtkWidget *widget, const char *text)
{
    return g_strcmp0(gtk_widget_get_name(widget), text) == 0 ||
           g_strcmp0(gtk_widget_get_tooltip_text(widget), text) == 0 ||
           (GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), text));
}

/* The last match, so that an entry wins over the label before it. */
static GtkWidget *search(GtkWidget *widget, GType panel, gboolean inside, const char *text)
{
    /* A tooltip that is showing has the text of its control, but lies beside it. */
    if (!gtk_widget_get_mapped(widget) || g_str_equal(gtk_widget_get_css_name(widget), "tooltip"))
        return NULL;
    inside |= G_TYPE_CHECK_INSTANCE_TYPE(widget, panel);
    if (inside && answers_to(widget, text))
        return widget;
    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_last_child(widget); child && !found;
         child = gtk_widget_get_prev_sibling(child))
        found = search(child, panel, inside, text);
    return found;
}

GtkWidget *find_control_in(GType panel, const char *text)
{
    GListModel *windows = gtk_window_get_toplevels();
    GtkWidget *found = NULL;
    for (guint i = g_list_model_get_n_items(windows); i-- > 0 && !found;) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
        found = search(window, panel, FALSE, text);
    }
    return found;
}

GtkWidget *find_control(const char *text)
{
    GtkWidget *in_menu = find_control_in(GTK_TYPE_POPOVER, text);
    return in_menu ? in_menu : find_control_in(GTK_TYPE_WIDGET, text);
}

static void to_screen(GtkWidget *widget, double *x, double *y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    GdkSurface *surface = gtk_native_get_surface(native);
    double shift_x = 0;
    double shift_y = 0;
    gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), *x, *y, x, y);
    gtk_native_get_surface_transform(native, &shift_x, &shift_y);
    for (; GDK_IS_POPUP(surface); surface = gdk_popup_get_parent(GDK_POPUP(surface))) {
        shift_x += gdk_popup_get_position_x(GDK_POPUP(surface));
        shift_y += gdk_popup_get_position_y(GDK_POPUP(surface));
    }
    g_autofree char *id = g_strdup_printf("%lu", gdk_x11_surface_get_xid(surface));
    g_autoptr(GBytes) info = run_tool((const char *[]){"xwininfo", "-id", id, NULL});
    g_autofree char *text = g_strndup(g_bytes_get_data(info, NULL), g_bytes_get_size(info));
    *x += shift_x + g_ascii_strtod(strstr(text, "upper-left X:") + 13, NULL);
    *y += shift_y + g_ascii_strtod(strstr(text, "upper-left Y:") + 13, NULL);
}

void find_on_screen(GtkWidget *widget, double *x, double *y)
{
    *x = gtk_widget_get_width(widget) / 2.0;
    *y = gtk_widget_get_height(widget) / 2.0;
    to_screen(widget, x, y);
}

void point_at(GtkWidget *widget, double x, double y, const char *words)
{
    to_screen(widget, &x, &y);
    g_autofree char *line = g_strdup_printf(
        "mousemove %.0f %.0f sleep 0.04 mousemove %.0f %.0f sleep 0.08 %s", x - 1, y, x, y, words);
    run_xdotool(line);
}

void point_at_model(const Driver *driver, ChVec3 point, const char *words)
{
    settle(driver);
    ChCanvas *canvas = ch_window_canvas(driver->window);
    ChSight sight = ch_canvas_sight(canvas);
    ChVec3 axes[3];
    ch_camera_axes(sight.camera, axes);
    ChVec3 at = ch_camera_project(sight.camera, axes, sight.frame, point);
    point_at(GTK_WIDGET(canvas), at.x, at.y, words);
    settle(driver);
}

void click_widget(GtkWidget *widget)
{
    g_assert_nonnull(widget);
    g_autoptr(GtkWidget) kept = g_object_ref(widget);
    point_at(kept, gtk_widget_get_width(kept) / 2.0, gtk_widget_get_height(kept) / 2.0, CLICK);
}

void click(const char *text)
{
    g_test_message("click %s", text);
    wait_until(find_control(text) && gtk_widget_get_width(find_control(text)) > 0);
    run_for(60);
    click_widget(find_control(text));
}

void press(const char *keys)
{
    g_autofree char *line = g_strconcat("key ", keys, NULL);
    run_xdotool(line);
}

void type_text(const char *text)
{
    g_bytes_unref(run_tool((const char *[]){"xdotool", "type", "--delay", "8", "--", text, NULL}));
    run_for(100);
}

void fill(const char *name, const char *text)
{
    click(name);
    press("ctrl+a BackSpace");
    type_text(text);
    press("Return");
}

static GtkWindow *find_active_dialog(void)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
        if (GTK_IS_FILE_CHOOSER(window) && gtk_window_is_active(window) &&
            gtk_widget_get_mapped(GTK_WIDGET(window)))
            return window;
    }
    return NULL;
}

void choose_file(const char *path)
{
    wait_until(find_active_dialog());
    run_for(500);
    press(gtk_file_chooser_get_action(GTK_FILE_CHOOSER(find_active_dialog())) ==
                  GTK_FILE_CHOOSER_ACTION_OPEN
              ? "ctrl+l"
              : "ctrl+a");
    /* Pasted, since completion races with typing. */
    gdk_clipboard_set_text(gdk_display_get_clipboard(gdk_display_get_default()), path);
    press("ctrl+v");
    run_for(600);
    press("Return");
    wait_until(!find_active_dialog());
    run_for(200);
}

GBytes *grab_pixels(GtkWidget *widget)
{
    double x = 0;
    double y = 0;
    to_screen(widget, &x, &y);
    g_autofree char *area = g_strdup_printf("%dx%d+%.0f+%.0f", gtk_widget_get_width(widget),
                                            gtk_widget_get_height(widget), x, y);
    return run_tool((const char *[]){"import", "-silent", "-window", "root", "-crop", area,
                                     "-depth", "8", "rgb:-", NULL});
}

double share_changed(GBytes *before, GBytes *after)
{
    gsize size = g_bytes_get_size(before);
    const guchar *a = g_bytes_get_data(before, NULL);
    const guchar *b = g_bytes_get_data(after, NULL);
    g_assert_cmpuint(size, ==, g_bytes_get_size(after));
    double changed = 0;
    for (gsize i = 0; i < size; i++)
        changed += abs(a[i] - b[i]) > 16;
    return changed / (double)size;
}

Driver start_with(const char *journal)
{
    g_autoptr(ChModel) model = build("%s", journal);
    g_autofree char *path = scratch_path("model.chladni");
    g_assert_true(ch_contents_write(&(ChContents){model}, path, NULL, NULL));
    return start_window(path);
}

void solve_in(const Driver *driver)
{
    click("Solve");
    wait_until(driver->state->results && !driver->state->provisional &&
               !ch_state_is_stale(driver->state));
    settle(driver);
}
