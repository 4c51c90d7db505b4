/* The fields of one item, as its kind describes them. What is typed takes effect as it is typed. */
#pragma once

#include "widgets/document.h"

#include <gtk/gtk.h>

#define CH_TYPE_FORM (ch_form_get_type())
G_DECLARE_FINAL_TYPE(ChForm, ch_form, CH, FORM, GtkGrid)

void ch_form_bind(ChForm *self, ChDocument *document);

/* An item that is in no model. */
typedef struct {
    const ChItem *(*get)(gpointer data); /* it may give NULL when it is closing */
    gboolean (*set)(gpointer data, const json_t *values, GError **error);
    gpointer data;
} ChFormTarget;

void ch_form_bind_to(ChForm *self, ChDocument *document, ChFormTarget target);

/* `item` is of the document's model, or the target's. */
void ch_form_show(ChForm *self, const ChItem *item);

/* Applies what is still being typed. FALSE if any value is marked as bad. */
gboolean ch_form_settle(ChForm *self);
