/* The segments, discs and bearings of a shaft as tables, beside its section. */
#pragma once

#include "widgets/document.h"

#include <adwaita.h>

#define CH_TYPE_ROTOR_EDITOR (ch_rotor_editor_get_type())
G_DECLARE_FINAL_TYPE(ChRotorEditor, ch_rotor_editor, CH, ROTOR_EDITOR, GtkBox)

/* It shows the shaft that was last selected, and hides itself while the model has none. */
void ch_rotor_editor_bind(ChRotorEditor *self, ChDocument *document);

/* Applies what has been typed and not yet entered. */
void ch_rotor_editor_settle(ChRotorEditor *self);
