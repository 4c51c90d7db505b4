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

void ch_rows_reset(GtkStringList *rows, guint count)
{
    g_autofree const char **blanks = g_new0(const char *, count + 1);
    for (guint i = 0; i < count; i++)
        blanks[i] = "";
    gtk_string_list_splice(rows, 0, g_list_model_get_n_items(G_LIST_MODEL(rows)), blanks);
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

char *ch_dup_sentence(const char *text)
{
    char *sentence = g_strdup(text);
    *sentence = g_ascii_toupper(*sentence);
    return sentence;
}
