#include "widgets/examples.h"

#include "analysis/analysis.h"
#include "formats/native/native.h"
#include "model/journal.h"
#include "widgets/common.h"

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
