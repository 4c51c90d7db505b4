#include "widgets/menus.h"

#include "analysis/analysis.h"
#include "widgets/common.h"

GMenuModel *ch_menu_new_of_kinds(ChCategory category)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GMenu) submenu = NULL;
    const char *heading = NULL;
    for (const ChKind *const *kind = ch_catalog()->kinds[category]; *kind; kind++) {
        if ((*kind)->menu && g_strcmp0((*kind)->menu, heading) != 0) {
            heading = (*kind)->menu;
            g_clear_object(&submenu);
            submenu = g_menu_new();
            g_menu_append_submenu(menu, heading, G_MENU_MODEL(submenu));
        }
        g_autofree char *target =
            g_strconcat(ch_category_info(category)->singular, " ", (*kind)->key, NULL);
        ch_menu_append((*kind)->menu ? submenu : menu, (*kind)->label, "win.add", target);
    }
    if (category == CH_PARTS)
        ch_menu_append(menu, "Reduced part…", "win.add", "section reduced");
    if (category == CH_MATERIALS) {
        g_autoptr(GMenu) library = g_menu_new();
        for (const ChLibraryMaterial *entry = CH_MATERIAL_LIBRARY; entry->name; entry++)
            ch_menu_append(library, entry->name, "win.add-material", entry->name);
        g_menu_append_section(menu, "Library", G_MENU_MODEL(library));
    }
    return G_MENU_MODEL(menu);
}
