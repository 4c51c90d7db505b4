#include "formats/borrow.h"

#include "analysis/heat/coupling.h"
#include "analysis/test_data.h"
#include "base/error.h"
#include "elements/reduced.h"
#include "model/mesh_edit.h"
#include "model/mesh_json.h"

void ch_borrow_add_reduced(const ChModel *model, const char *name, const ChMesh *mesh,
                           const char *data, ChEdits *edits)
{
    g_autofree char *part = ch_model_dup_free_name(model, CH_PARTS, name);
    g_autofree char *set = ch_model_dup_free_name(model, CH_SETS, name);
    g_autofree char *section = ch_model_dup_free_name(model, CH_SECTIONS, name);
    ch_edits_add(edits, CH_EDIT_ADD, CH_PARTS, part, "mesh",
                 json_pack("{so}", "mesh", ch_mesh_to_json(mesh)));
    ch_edits_add(edits, CH_EDIT_ADD, CH_SETS, set, "part", json_pack("{ss}", "part", part));
    ch_edits_add(edits, CH_EDIT_ADD, CH_SECTIONS, section, "reduced",
                 json_pack("{ssss?}", "set", set, "data", data));
}

static gboolean borrow_part(const ChModel *model, const char *name, const ChModel *source,
                            ChEdits *edits, GError **error)
{
    const ChItem *section =
        ch_model_count(source, CH_SECTIONS) == 1 ? ch_model_item(source, CH_SECTIONS, 0) : NULL;
    if (!section || section->kind != &CH_REDUCED.kind)
        return ch_fail(error, CH_ERROR_INPUT,
                       "this is no reduced part; solve that analysis of the model, and export it");
    ChUnits from = ch_model_settings(source)->units;
    ChUnits to = ch_model_settings(model)->units;
    g_autoptr(ChMesh) mesh = ch_mesh_dup_scaled(
        source->mesh, from && to ? ch_units_factor(from, to, CH_DIMENSION_LENGTH) : 1);
    g_array_set_size(mesh->groups, 0);
    ch_borrow_add_reduced(model, name, mesh, ch_item_get_text(section, "data"), edits);
    return TRUE;
}

/* Of a test or a load, which replace the values of one that has the name. */
static gboolean borrow_values(const ChModel *model, ChCategory category, const char *name,
                              const ChContents *contents, ChEdits *edits, GError **error)
{
    json_t *values = (category == CH_TESTS ? ch_test_dup_values : ch_coupling_dup_map)(
        contents->results, ch_model_settings(model)->units, error);
    const char *kind =
        category == CH_TESTS ? CH_TEST_KINDS[0]->key : CH_MAPPED_TEMPERATURE.kind.key;
    gboolean exists = ch_model_find(model, category, name) != NULL;
    if (values)
        ch_edits_add(edits, exists ? CH_EDIT_SET : CH_EDIT_ADD, category, name,
                     exists ? NULL : kind, values);
    return values != NULL;
}

gboolean ch_borrow(const ChModel *model, ChCategory category, const char *name, const char *path,
                   ChEdits *edits, GError **error)
{
    g_autoptr(ChContents) contents = ch_contents_read(path, NULL, NULL, error);
    if (!contents)
        return FALSE;
    if (category != CH_PARTS ? borrow_values(model, category, name, contents, edits, error)
                             : borrow_part(model, name, contents->model, edits, error))
        return TRUE;
    g_prefix_error(error, "%s: ", path);
    return FALSE;
}
