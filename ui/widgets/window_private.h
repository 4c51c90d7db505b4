/* What the files of the window share. */
#pragma once

#include "export/export.h"
#include "model/recovery.h"
#include "widgets/chart_view.h"
#include "widgets/display_panel.h"
#include "widgets/gallery.h"
#include "widgets/inspector.h"
#include "widgets/mesh_table.h"
#include "widgets/message_list.h"
#include "widgets/rotor_editor.h"
#include "widgets/status_bar.h"
#include "widgets/table_view.h"
#include "widgets/tree.h"
#include "widgets/viewport.h"
#include "widgets/welcome.h"
#include "widgets/window.h"

#define CH_CAD_EXTENSIONS ".step .stp .iges .igs .brep"

/* Something to go on with after a question or a save. */
typedef void ChSequel(ChWindow *self, const char *argument);

struct _ChWindow {
    AdwApplicationWindow parent;
    ChDocument *document;
    AdwWindowTitle *heading;
    AdwToastOverlay *toasts;
    AdwToast *toast;
    GtkStack *pages, *panels, *side;
    GtkWidget *model_tools, *solve_tools, *table_tools;
    GtkDropDown *table_chooser;
    GMenu *recent_menu, *example_menu, *template_menu;
    ChWelcome *welcome;
    ChTree *tree;
    ChViewport *viewport;
    ChTableView *table;
    ChChartView *chart;
    ChRotorEditor *rotor;
    GtkPaned *middle;
    ChMeshTable *nodes, *elements;
    ChMessageList *messages;
    ChInspector *inspector;
    ChDisplayPanel *display;
    ChGallery *gallery;
    ChStatusBar *status;

    ChItem *order;    /* of the last export */
    ChExport *export; /* while its file is being chosen */

    GtkFileChooserNative *chooser; /* while one is open */
    ChSequel *chosen;              /* gets its file */
    const ChFormat *export_format;
    ChSequel *after_saving;
    char *after_saving_argument;
    ChRecovery *recovery; /* or NULL */
    gboolean recovery_failed;
};

void ch_window_add_file_actions(ChWindow *self);
void ch_window_add_export_actions(ChWindow *self);
void ch_window_add_edit_actions(ChWindow *self);

void ch_window_add_selection_actions(ChWindow *self);

/* NULL if nothing of the present mesh is selected in the view. */
const ChMembers *ch_window_get_picked(ChWindow *self);
void ch_window_add_cad(ChWindow *self, const char *path);
void ch_window_ask_merge(ChWindow *self);

void ch_window_keep_recovery(ChWindow *self, ChChange changes);
void ch_window_drop_recovery(ChWindow *self, gboolean keep);

void ch_window_open(ChWindow *self, const char *path);

/* Goes on at once if nothing would be lost, and else asks first. */
void ch_window_confirm_discard(ChWindow *self, ChSequel *sequel, const char *argument);

/* Asks for a file to open, or to save if `name` is given. `filters` has a label and then blank-
 * separated extensions for each, and ends with NULL. */
void ch_window_choose_file(ChWindow *self, const char *title, const char *name,
                           const char *const *filters, ChSequel *chosen);

void ch_window_show_error(ChWindow *self, const char *heading, const GError *error);
