/* The model's items by category, and its results. */
#pragma once

#include "widgets/document.h"

#include <adwaita.h>

#define CH_TYPE_TREE (ch_tree_get_type())
G_DECLARE_FINAL_TYPE(ChTree, ch_tree, CH, TREE, AdwBin)

void ch_tree_bind(ChTree *self, ChDocument *document);
