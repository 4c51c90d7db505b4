/* Times drawings of 100 000 elements, from the model to the file. */
#include "export/export.h"
#include "scene/inspection.h"
#include "support/support.h"

#include <glib/gstdio.h>

static const char *const MODELS[][3] = {
    {"4-node shells",
     "cylinder radius=1 length=3 angle=270 element=quad4 divisions_1=400 divisions_2=250", "shell"},
    {"8-node shells, all in sight",
     "plate length=4 width=2.5 element=quad8 divisions_1=400 divisions_2=250", "shell"},
    {"20-node bricks", "block element=hex20 divisions_1=100 divisions_2=50 divisions_3=20",
     "solid"},
};

int main(void)
{
    g_autofree char *folder = g_dir_make_tmp("chladni-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "figure.pdf", NULL);
    g_autoptr(ChItem) order = ch_item_new(&CH_ORDER, "Figure", CH_UNITS_NONE);
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(MODELS); i++) {
        g_autoptr(ChModel) model = build("add part P %s\nadd set P part part=P\n" ADD_STEEL
                                         "add section S %s set=P material=Steel",
                                         MODELS[i / 2][1], MODELS[i / 2][2]);
        gint64 start = g_get_monotonic_time();
        g_autoptr(ChInspection) inspection = ch_inspection_new(model, NULL);
        g_autoptr(ChScene) scene = ch_scene_new();
        ch_scene_adjust(scene, json_pack("{ss}", "style", i % 2 ? "edges" : "hidden-line"));
        ch_scene_show_mesh(scene, inspection->surface);
        g_autoptr(ChExport) export = ch_export_new(order, scene);
        GStatBuf file;
        if (!ch_export_write(export, path, NULL, NULL) || g_stat(path, &file) != 0)
            return 1;
        g_print("PDF of %d %s, %s: %.2f s, %.2f MB\n", model->mesh->element_count, MODELS[i / 2][0],
                i % 2 ? "shaded" : "hidden-line",
                (double)(g_get_monotonic_time() - start) / G_TIME_SPAN_SECOND,
                (double)file.st_size / 1e6);
    }
    g_unlink(path);
    g_rmdir(folder);
    return 0;
}
