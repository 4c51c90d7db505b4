/* The menus that offer kinds of item. */
#pragma once

#include "model/model.h"

#include <gio/gio.h>

/* Its entries activate "win.add" or, for the library of materials, "win.add-material". */
GMenuModel *ch_menu_new_of_kinds(ChCategory category);
