/* The controls that show and change one field of an item, for each type of field. */
#pragma once

#include "model/model.h"

#include <gtk/gtk.h>

typedef struct ChEditor ChEditor;

struct ChEditor {
    const ChField *field;
    GtkWidget *widget;
    gboolean wide;       /* it wants a row of its own */
    GPtrArray *controls; /* the entries, buttons or drop-down in it */
    gboolean typed;      /* it is changed by typing */
    gboolean loading;
    /* `settled` is false while the user is still typing. */
    void (*changed)(ChEditor *editor, gboolean settled, gpointer data);
    gpointer data;
};

/* The caller puts `widget` somewhere, and frees the editor after taking it out again. */
ChEditor *ch_editor_new(const ChField *field, void (*changed)(ChEditor *, gboolean, gpointer),
                        gpointer data);
void ch_editor_free(ChEditor *editor);

void ch_editor_load(ChEditor *editor, const ChModel *model, const ChItem *item);
json_t *ch_editor_dup_value(const ChEditor *editor, const ChModel *model, GError **error);
