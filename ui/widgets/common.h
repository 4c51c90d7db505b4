/* Small things that several panels need. */
#pragma once

#include "model/handwork.h"
#include "widgets/document.h"

#include <adwaita.h>

#define CH_RESOURCE(path) "/org/chladni/Chladni/" path

/* Left-aligned, ending in an ellipsis if need be. `style` is a CSS class or NULL. */
GtkWidget *ch_label_new(const char *text, const char *style);

/* Left-aligned and wrapping. */
GtkWidget *ch_paragraph_new(const char *text, const char *style);

/* Sets the tooltip, and the name that a screen reader speaks. */
void ch_widget_describe(GtkWidget *widget, const char *name);

void ch_widget_set_style(GtkWidget *widget, const char *style, gboolean present);

/* Of a GtkBox or a GtkGrid. */
void ch_widget_remove_children(GtkWidget *widget);

void ch_column_view_scroll_to(GtkColumnView *view, guint row);

void ch_menu_append(GMenu *menu, const char *label, const char *action, const char *target);

/* Shows plain text for a moment in the window of `widget`. */
void ch_widget_notify(GtkWidget *widget, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Each makes one step of undo, or says in the window of `widget` why it cannot. */
gboolean ch_widget_apply_edits(GtkWidget *widget, ChDocument *document, const ChEdits *edits);
gboolean ch_widget_apply_handwork(GtkWidget *widget, ChDocument *document, const ChHandwork *work);

/* "(1, 0, 2.5) m", with what is rounding error beside `size` made zero. */
char *ch_dup_point_text(ChVec3 point, double size, const char *unit);

/* `text` with a capital first letter. */
char *ch_dup_sentence(const char *text);
