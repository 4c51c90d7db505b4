#include "analysis/earlier_modes.h"

#include "analysis/test_data.h"
#include "base/error.h"

ChItem *ch_earlier_modes_dup_analysis(const ChItem *user, const ChModel *model, int count)
{
    const ChItem *named = ch_model_find(model, CH_ANALYSES, ch_item_get_text(user, "analysis"));
    if (named)
        return ch_item_ref(named);
    g_autoptr(ChItem) usual = ch_item_new(ch_catalog_find(model->catalog, CH_ANALYSES, "modal"),
                                          user->name, CH_UNITS_NONE);
    g_autoptr(json_t) values = json_pack("{si}", "modes", count);
    return ch_item_dup_changed(usual, values, NULL);
}

ChResult *ch_earlier_modes_dup(const ChItem *analysis, const ChStructure *structure,
                               const ChRunOptions *options, ChMessages *messages, GError **error)
{
    g_autoptr(ChResult) result =
        ch_analysis_dup_result(analysis, structure, options, messages, error);
    if (result && !(ch_result_has_modes(result) &&
                    ch_result_step(result, (int)result->steps->len - 1)->value > 0)) {
        ch_fail(error, CH_ERROR_MODEL, "“%s” yields no modes of vibration", analysis->name);
        return NULL;
    }
    return g_steal_pointer(&result);
}
