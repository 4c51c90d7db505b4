#include "widgets/common.h"

GtkWidget *ch_label_new(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text ? text : "", "xalign", 0.0F,
                                    "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    if (style)
        gtk_widget_add_css_class(label, style);
    return label;
}

GtkWidget *ch_paragraph_new(const char *text, const char *style)
{
    GtkWidget *label = ch_label_new(text, style);
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_NONE, "wrap", TRUE, "wrap-mode",
                 PANGO_WRAP_WORD_CHAR, "max-width-chars", 24, NULL);
    return label;
}

void ch_widget_describe(GtkWidget *widget, const char *name)
{
    gtk_widget_set_tooltip_text(widget, name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void ch_widget_set_style(GtkWidget *widget, const char *style, gboolean present)
{
    if (present)
        gtk_widget_add_css_class(widget, style);
    else
        gtk_widget_remove_css_class(widget, style);
}

void ch_widget_remove_children(GtkWidget *widget)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(widget));)
        gtk_widget_unparent(child);
}

/* GTK 4.8 can do this only through the list inside the view. */
void ch_column_view_scroll_to(GtkColumnView *view, guint row)
{
    for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(view)); child;
         child = gtk_widget_get_next_sibling(child))
        if (GTK_IS_LIST_VIEW(child) && gtk_widget_get_height(child) > 0)
            gtk_widget_activate_action(child, "list.scroll-to-item", "u", row);
}

void ch_menu_append(GMenu *menu, const char *label, const char *action, const char *target)
{
    /* A single underscore would mark a mnemonic. */
    g_autoptr(GString) plain = g_string_new(label);
    g_string_replace(plain, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(plain->str, NULL);
    g_menu_item_set_action_and_target_value(item, action,
                                            target ? g_variant_new_string(target) : NULL);
    g_menu_append_item(menu, item);
}

void ch_widget_notify(GtkWidget *widget, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    gtk_widget_activate_action(widget, "win.notify", "s", valid);
}

gboolean ch_widget_apply_edits(GtkWidget *widget, ChDocument *document, const ChEdits *edits)
{
    g_autoptr(GError) error = NULL;
    if (edits->len > 0 &&
        !ch_document_edit(document, ch_edits_get(edits), (int)edits->len, FALSE, &error)) {
        g_autofree char *sentence = ch_dup_sentence(error->message);
        ch_widget_notify(widget, "%s", sentence);
    }
    return error == NULL;
}

gboolean ch_widget_apply_handwork(GtkWidget *widget, ChDocument *document, const ChHandwork *work)
{
    g_autoptr(ChEdits) edits = ch_edits_new();
    ch_handwork_finish(work, edits);
    if (!ch_widget_apply_edits(widget, document, edits))
        return FALSE;
    for (const ChEdit *edit = ch_edits_get(edits); edit < ch_edits_get(edits) + edits->len;
         edit++) {
        if (edit->verb == CH_EDIT_FREEZE)
            ch_widget_notify(widget, "“%s” is now a mesh by hand, without sizes or divisions",
                             edit->name);
        if (edit->verb == CH_EDIT_MESH && json_object_get(edit->values, "elements"))
            ch_document_make_ready(document, edit->name);
    }
    return TRUE;
}

char *ch_dup_point_text(ChVec3 point, double size, const char *unit)
{
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = fabs(point.at[axis]) > 1e-9 * size ? point.at[axis] : 0;
    return g_strdup_printf("(%s, %s, %s)%s%s", ch_number_rounded(point.x, 5).text,
                           ch_number_rounded(point.y, 5).text, ch_number_rounded(point.z, 5).text,
                           *unit ? " " : "", unit);
}

char *ch_dup_sentence(const char *text)
{
    char *sentence = g_strdup(text);
    *sentence = g_ascii_toupper(*sentence);
    return sentence;
}
