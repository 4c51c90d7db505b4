#include "export/sheet.h"

#include "scene/portrayal.h"

int ch_sheet_choose_columns(int count)
{
    return count <= 3    ? MAX(count, 1)
           : count == 4  ? 2
           : count <= 12 ? 3
           : count <= 24 ? 4
                         : (int)ceil(sqrt(0.7 * count));
}

/* Modes have no size, so they need no legends; other steps each have their own. */
GPtrArray *ch_sheet_dup_scenes(const ChScene *scene, const GArray *steps, int columns,
                               ChFrame frame, gboolean fitted)
{
    const ChResult *result = scene->subject.result;
    ChFrame cell = {frame.width / columns, frame.height / ceil(steps->len / (double)columns)};
    GPtrArray *scenes = g_ptr_array_new_with_free_func((GDestroyNotify)ch_scene_free);
    g_autoptr(ChScene) next = ch_scene_copy(scene);
    next->phase = 0;
    for (guint i = 0; i < steps->len; i++) {
        ch_scene_adjust(
            next, json_pack("{sbsb}", "legend",
                            scene->view->legend && (!result->normalised || steps->len <= 2), "axes",
                            scene->view->axes && i == (steps->len - 1) / columns * columns));
        ch_scene_show_step(next, scene->surface, result, g_array_index(steps, int, i),
                           scene->subject.quantity);
        g_clear_pointer(&next->subcaption, g_free);
        if (fitted && i == 0)
            ch_scene_fit(next, cell);
        g_ptr_array_add(scenes, ch_scene_copy(next));
    }
    return scenes;
}
