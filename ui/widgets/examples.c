#include "widgets/examples.h"

#include "formats/native/native.h"
#include "widgets/common.h"

const ChExample CH_EXAMPLES[] = {
    {"plate", "Chladni’s plate", 14},
    {"tube", "Thin cylinder", 5},
    {"block", "Cantilever block", 3},
    {0},
};

const ChExample *ch_example_find(const char *key)
{
    for (const ChExample *example = CH_EXAMPLES; example->key; example++)
        if (g_str_equal(example->key, key))
            return example;
    return NULL;
}

ChModel *ch_example_load(const ChExample *example)
{
    g_autofree char *path = g_strdup_printf(CH_RESOURCE("examples/%s.chladni"), example->key);
    g_autoptr(GBytes) text = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    g_autoptr(GError) error = NULL;
    ChModel *model = ch_native_parse(g_bytes_get_data(text, NULL), NULL, &error);
    g_assert_no_error(error);
    return model;
}
