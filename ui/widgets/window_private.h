/* What the files of the window share. */
#pragma once

#include "widgets/inspector.h"
#include "widgets/message_list.h"
#include "widgets/status_bar.h"
#include "widgets/table_view.h"
#include "widgets/tree.h"
#include "widgets/viewport.h"
#include "widgets/welcome.h"
#include "widgets/window.h"

/* Something to go on with after a question or a save. */
typedef void ChSequel(ChWindow *self, const char *argument);

struct _ChWindow {
    AdwApplicationWindow parent;
    ChDocument *document;
    AdwWindowTitle *heading;
    AdwToastOverlay *toasts;
    AdwToast *toast;
    GtkStack *pages, *panels;
    GtkWidget *model_tools, *solve_tools, *table_tools;
    GtkDropDown *table_chooser;
    GMenu *recent_menu, *example_menu;
    ChWelcome *welcome;
    ChTree *tree;
    ChViewport *viewport;
    ChTableView *table;
    ChMessageList *messages;
    ChInspector *inspector;
    ChStatusBar *status;

    GtkFileChooserNative *chooser; /* while one is open */
    ChSequel *chosen;              /* gets its file */
    ChSequel *after_saving;
    char *after_saving_argument;
};

void ch_window_add_file_actions(ChWindow *self);
void ch_window_add_export_actions(ChWindow *self);
void ch_window_add_edit_actions(ChWindow *self);

void ch_window_open(ChWindow *self, const char *path);

/* Goes on at once if nothing would be lost, and else asks first. */
void ch_window_confirm_discard(ChWindow *self, ChSequel *sequel, const char *argument);

/* Asks for a file to open, or to save if `name` is given. `filters` has a label and then blank-
 * separated extensions for each, and ends with NULL. */
void ch_window_choose_file(ChWindow *self, const char *title, const char *name,
                           const char *const *filters, ChSequel *chosen);

void ch_window_show_error(ChWindow *self, const char *heading, const GError *error);
