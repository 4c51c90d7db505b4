#include "widgets/examples.h"

#include "analysis/analysis.h"
#include "formats/native/native.h"
#include "model/journal.h"
#include "render/figure.h"
#include "scene/portrayal.h"
#include "widgets/common.h"
#include "widgets/easel.h"

const ChExample CH_EXAMPLES[] = {
    {"templates/beam.journal", "Beam"},
    {"templates/frame.journal", "Frame"},
    {"templates/plate.journal", "Plate"},
    {"templates/cylinder.journal", "Cylinder"},
    {"templates/block.journal", "Block"},
    {"templates/bladed-disc.journal", "Bladed disc"},
    {"templates/rotor.journal", "Rotor"},
    {"examples/plate.chladni", "Chladni’s plate", 14},
    {"examples/bell.chladni", "Bell", 5},
    {"examples/fork.chladni", "Tuning fork", 6},
    {"examples/rotor.chladni", "Overhung rotor", 3},
    {"examples/fan.chladni", "Spinning fan", 1},
    {"examples/earthquake.chladni", "Earthquake", 614},
    {"examples/test.chladni", "Test and model", 5},
    {"examples/heated.chladni", "Heated plate", 31},
    {"examples/roof.chladni", "Snapping roof", 24},
    {0},
};

const ChExample CH_EMPTY_TEMPLATE = {"templates/empty.journal", "Untitled"};

const ChExample *ch_example_find(const char *file)
{
    for (const ChExample *example = CH_EXAMPLES; example->file; example++)
        if (g_str_equal(example->file, file))
            return example;
    return &CH_EMPTY_TEMPLATE;
}

ChModel *ch_example_load(const ChExample *example)
{
    g_autofree char *path = g_strconcat(CH_RESOURCE(""), example->file, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    g_autoptr(ChModel) empty = ch_model_new_empty(ch_catalog());
    g_autoptr(GError) error = NULL;
    const char *text = g_bytes_get_data(bytes, NULL);
    ChModel *model = example->mode ? ch_native_parse(text, NULL, &error)
                                   : ch_journal_replay(empty, text, CH_NOWHERE, &error);
    g_assert_no_error(error);
    return model;
}

GdkTexture *ch_example_dup_picture(const ChExample *example, const ChProgress *progress)
{
    g_autoptr(ChModel) model = ch_example_load(example);
    g_autoptr(ChInspection) inspection = ch_inspection_new(model, NULL);
    g_autoptr(ChScene) scene = ch_scene_new();
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(ChResults) results =
        example->mode ? ch_run_analyses(model,
                                        &(ChRunOptions){ch_model_item(model, CH_ANALYSES, 0)->name,
                                                        .threads = 1, .progress = *progress},
                                        messages, NULL)
                      : NULL;
    /* A cancelled run may return its first few steps. */
    if (g_cancellable_is_cancelled(progress->cancellable))
        return NULL;
    ch_scene_adjust(scene, json_pack("{sb}", "nodal_lines",
                                     example->mode > 0 && strstr(example->file, "/plate")));
    if (results)
        ch_scene_show_step(scene, inspection->surface, results->results->pdata[0],
                           example->mode - 1,
                           ch_result_choose_quantity(results->results->pdata[0], 0));
    else
        ch_scene_show_mesh(scene, inspection->surface);
    /* Drawn as if twice the size, so that lines are fine. */
    ChFrame frame = {2 * CH_EXAMPLE_WIDTH, 2 * CH_EXAMPLE_HEIGHT};
    ch_scene_adjust(scene,
                    json_pack("{sbsbsb}", "legend", FALSE, "captions", FALSE, "axes", FALSE));
    scene->transparent = TRUE;
    ch_scene_fit(scene, frame);
    return ch_texture_of_image(ch_figure_dup_view(NULL, scene, frame, 1, TRUE));
}
