/* The plies of a laminate, a line for each: its material, its thickness and its angle. It emits
 * "changed" with whether the user has finished typing. */
#pragma once

#include "model/field.h"

#include <gtk/gtk.h>

#define CH_TYPE_PLY_EDITOR (ch_ply_editor_get_type())
G_DECLARE_FINAL_TYPE(ChPlyEditor, ch_ply_editor, CH, PLY_EDITOR, GtkBox)

/* For a field of named rows with those three columns. */
ChPlyEditor *ch_ply_editor_new(const ChField *field);

void ch_ply_editor_load(ChPlyEditor *self, const char *const *materials, const json_t *plies,
                        ChUnits units);
json_t *ch_ply_editor_dup_value(ChPlyEditor *self, GError **error);
