#include "widgets/shortcuts.h"

#include "widgets/common.h"

#include <adwaita.h>

/* A row with only a label is a heading. One with no action is bound elsewhere, or is no key. */
static const struct {
    const char *label, *action, *keys[3], *gesture;
} SHORTCUTS[] = {
    {"Model"},
    {"New", "win.new", {"<Control>n"}},
    {"Open", "win.open", {"<Control>o"}},
    {"Save", "win.save", {"<Control>s"}},
    {"Save as", "win.save-as", {"<Control><Shift>s"}},
    {"Undo", "win.undo", {"<Control>z"}},
    {"Redo", "win.redo", {"<Control><Shift>z", "<Control>y"}},
    {"Solve", "win.solve", {"F5", "<Control>Return"}},
    {"Cancel", "win.cancel", {"<Control>period"}},
    {"Hide the selection", NULL, {"h"}},
    {"Show only the selection", NULL, {"i"}},
    {"These shortcuts", "win.shortcuts", {"<Control>question"}},
    {"Close", "window.close", {"<Control>q", "<Control>w"}},
    {"View"},
    {"Turn", .gesture = "Drag"},
    {"Pan", .gesture = "Shift + drag"},
    {"Zoom", .gesture = "Scroll"},
    {"Select in a box", .gesture = "Ctrl + drag"},
    {"Fit", "view.fit", {"<Control>0"}},
    {"Isometric", "view.look::iso", {"<Control>1"}},
    {"Front", "view.look::front", {"<Control>2"}},
    {"Right", "view.look::right", {"<Control>3"}},
    {"Top", "view.look::top", {"<Control>4"}},
    {"Display settings", "win.show-display", {"<Control>d"}},
    {"Results"},
    {"Play or pause", "view.play", {"<Control>space"}},
    {"Next step", "view.next", {"<Control>Page_Down"}},
    {"Previous step", "view.previous", {"<Control>Page_Up"}},
    {"Two views", "view.compare", {"<Control>b"}},
    {"Chart a place", .gesture = "Click"},
    {"Pin a label", .gesture = "Shift + click"},
    {"Export", "win.export::picture", {"<Control>e"}},
    {"Copy the picture", "win.copy-picture::picture", {"<Control><Shift>c"}},
};

void ch_shortcuts_install(GtkApplication *application)
{
    for (gsize i = 0; i < G_N_ELEMENTS(SHORTCUTS); i++)
        if (SHORTCUTS[i].action)
            gtk_application_set_accels_for_action(application, SHORTCUTS[i].action,
                                                  SHORTCUTS[i].keys);
}

void ch_shortcuts_show(GtkWindow *parent)
{
    GtkWidget *columns = g_object_new(GTK_TYPE_BOX, "spacing", 36, "css-classes",
                                      (const char *[]){"keys", NULL}, NULL);
    GtkGrid *grid = NULL;
    for (int i = 0; i < (int)G_N_ELEMENTS(SHORTCUTS); i++) {
        gboolean is_heading = !*SHORTCUTS[i].keys && !SHORTCUTS[i].gesture;
        if (is_heading) {
            grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 14, "row-spacing", 5,
                                "row-homogeneous", TRUE, "valign", GTK_ALIGN_START, NULL);
            gtk_box_append(GTK_BOX(columns), GTK_WIDGET(grid));
        }
        int row = 0;
        while (gtk_grid_get_child_at(grid, 0, row))
            row++;
        GtkWidget *label = ch_label_new(SHORTCUTS[i].label, is_heading ? "heading" : NULL);
        gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_NONE);
        gtk_grid_attach(grid, label, 0, row, 1, 1);
        gtk_grid_attach(grid,
                        *SHORTCUTS[i].keys ? gtk_shortcut_label_new(*SHORTCUTS[i].keys)
                                           : ch_label_new(SHORTCUTS[i].gesture, "dim-label"),
                        1, row, 1, 1);
    }
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(content), adw_header_bar_new());
    gtk_box_append(GTK_BOX(content), columns);
    GtkWidget *window =
        g_object_new(ADW_TYPE_WINDOW, "title", "Shortcuts", "transient-for", parent, "modal", TRUE,
                     "destroy-with-parent", TRUE, "resizable", FALSE, "content", content, NULL);
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                          gtk_named_action_new("window.close")));
    gtk_widget_add_controller(window, keys);
    gtk_window_present(GTK_WINDOW(window));
}
