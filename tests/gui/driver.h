/* Works the real window as a person does: every click and key comes from the X server. The test
 * only looks inside to find where a control is, and what became of the document. */
#pragma once

#include "support/support.h"
#include "widgets/window.h"

typedef struct {
    ChWindow *window;
    const ChState *state;
} Driver;

/* In seconds. */
extern int patience;

/* Keeps the window running until the condition holds, and fails if that takes too long. */
#define wait_until(condition)                                                                      \
    for (gint64 deadline = g_get_monotonic_time() + patience * G_TIME_SPAN_SECOND; !(condition);   \
         run_for(20))                                                                              \
        if (g_get_monotonic_time() > deadline)                                                     \
    give_up(#condition)

void start_gui_tests(int *argc, char ***argv);
void run_for(guint milliseconds);
G_NORETURN void give_up(const char *what);

/* `path` may be NULL. */
Driver start_window(const char *path);
Driver start_with(const char *journal);
void close_window(Driver *driver);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Driver, close_window)

/* Until no work is running. */
void settle(const Driver *driver);

/* Clicks Solve, and waits for the whole of fresh results. */
void solve_in(const Driver *driver);

/* A visible control by its name, its text or its tooltip, in an open menu or dialog first. */
GtkWidget *find_control(const char *text);

/* The same, among the descendants of a panel of this type. */
GtkWidget *find_control_in(GType panel, const char *text);

void click_widget(GtkWidget *widget);
void click(const char *text);
void press(const char *keys);
void type_text(const char *text);

/* Replaces the text of an entry, and presses Enter. */
void fill(const char *name, const char *text);

/* Types a path into the file chooser that is about to open. */
void choose_file(const char *path);

#define CLICK "mousedown 1 sleep 0.04 mouseup 1"

void run_xdotool(const char *words);

/* The middle of a widget. */
void find_on_screen(GtkWidget *widget, double *x, double *y);

/* Runs xdotool with these words, after moving the pointer to a point of a widget. */
void point_at(GtkWidget *widget, double x, double y, const char *words);

/* The same, at a point of the model in the view. */
void point_at_model(const Driver *driver, ChVec3 point, const char *words);

/* What the X server shows of a widget, as RGB bytes. */
GBytes *grab_pixels(GtkWidget *widget);

/* The share of bytes that differ visibly. */
double share_changed(GBytes *before, GBytes *after);
