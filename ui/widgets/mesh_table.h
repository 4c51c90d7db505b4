/* The model's nodes, or its elements, as a table that can be edited and pasted into. */
#pragma once

#include "widgets/document.h"

#include <gtk/gtk.h>

#define CH_TYPE_MESH_TABLE (ch_mesh_table_get_type())
G_DECLARE_FINAL_TYPE(ChMeshTable, ch_mesh_table, CH, MESH_TABLE, GtkBox)

void ch_mesh_table_bind(ChMeshTable *self, ChDocument *document, gboolean of_elements);
