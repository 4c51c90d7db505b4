#include "analysis/rotor_edits.h"

#include "base/error.h"
#include "base/number.h"

static const char PREFIX[] = "station ";

static json_t *dup_stations_of_set(const ChItem *shaft, const ChItem *set)
{
    const ChField *field = set ? ch_kind_find_field(set->kind, "sides") : NULL;
    if (!field || g_strcmp0(ch_item_get_text(set, "part"), shaft->name) != 0)
        return NULL;
    json_t *stations = json_array();
    for (char **side = *(GStrv *)ch_field_slot(field, set->data); *side; side++) {
        int number = 0;
        if (g_str_has_prefix(*side, PREFIX) &&
            ch_number_parse_integer(*side + strlen(PREFIX), &number))
            json_array_append_new(stations, json_integer(number));
    }
    return stations;
}

json_t *ch_rotor_dup_stations(const ChModel *model, const ChItem *shaft, const ChItem *item)
{
    return dup_stations_of_set(shaft, ch_model_find(model, CH_SETS, ch_item_get_text(item, "set")));
}

/* Those above `last_kept` move down by one. */
static json_t *new_sides(const json_t *stations, int last_kept)
{
    json_t *sides = json_array();
    for (size_t i = 0; i < json_array_size(stations); i++) {
        int number = (int)json_integer_value(json_array_get(stations, i));
        json_array_append_new(sides, json_sprintf("%s%d", PREFIX, number - (number > last_kept)));
    }
    return sides;
}

gboolean ch_rotor_move(const ChItem *shaft, const ChItem *item, const json_t *stations,
                       ChEdits *edits, GError **error)
{
    int last = ch_shaft_count_segments(shaft->data) + 1;
    for (size_t i = 0; i < MAX(json_array_size(stations), 1); i++) {
        json_int_t number = json_integer_value(json_array_get(stations, i));
        if (number < 1 || number > last)
            return ch_fail(error, CH_ERROR_INPUT, "The stations run from 1 to %d", last);
    }
    ch_edits_add(edits, CH_EDIT_SET, CH_SETS, ch_item_get_text(item, "set"), NULL,
                 json_pack("{so}", "sides", new_sides(stations, last)));
    return TRUE;
}

static json_t *dup_segments(const ChItem *shaft)
{
    return ch_field_dup_value(ch_kind_find_field(shaft->kind, "segments"), shaft->data);
}

void ch_rotor_add_segment(const ChItem *shaft, ChEdits *edits)
{
    json_t *rows = dup_segments(shaft);
    ChSegment last = ch_shaft_segment(shaft->data, ch_shaft_count_segments(shaft->data) - 1);
    json_array_append_new(
        rows, ch_json_numbers((double[]){last.length, last.diameter + last.taper,
                                         last.bore + last.bore_taper, 0, 0, last.divisions},
                              6));
    ch_edits_add(edits, CH_EDIT_SET, CH_PARTS, shaft->name, NULL,
                 json_pack("{so}", "segments", rows));
}

void ch_rotor_remove_segment(const ChModel *model, const ChItem *shaft, int index, ChEdits *edits)
{
    json_t *rows = dup_segments(shaft);
    json_array_remove(rows, (size_t)index);
    ch_edits_add(edits, CH_EDIT_SET, CH_PARTS, shaft->name, NULL,
                 json_pack("{so}", "segments", rows));
    for (int i = 0; i < ch_model_count(model, CH_SETS); i++) {
        const ChItem *set = ch_model_item(model, CH_SETS, i);
        g_autoptr(json_t) stations = dup_stations_of_set(shaft, set);
        if (stations)
            ch_edits_add(edits, CH_EDIT_SET, CH_SETS, set->name, NULL,
                         json_pack("{so}", "sides", new_sides(stations, index + 1)));
    }
}

/* Bearings go first to the ends, and discs to the stations between. */
static int choose_station(const ChModel *model, const ChItem *shaft, ChCategory category)
{
    int last = ch_shaft_count_segments(shaft->data) + 1;
    int present = 0;
    for (int i = 0; i < ch_model_count(model, category); i++) {
        g_autoptr(json_t) stations =
            ch_rotor_dup_stations(model, shaft, ch_model_item(model, category, i));
        present += (int)json_array_size(stations);
    }
    if (category == CH_SECTIONS)
        return MIN(present + 2, last);
    return present == 0 ? 1 : MAX(last + 1 - present, 1);
}

void ch_rotor_add_fitting(const ChModel *model, const ChItem *shaft, ChCategory category,
                          ChEdits *edits)
{
    gboolean is_disc = category == CH_SECTIONS;
    int station = choose_station(model, shaft, category);
    g_autofree char *name = ch_model_dup_free_name(model, category, is_disc ? "Disc" : "Bearing");
    g_autofree char *set = ch_model_dup_free_name(model, CH_SETS, name);
    ch_edits_add(
        edits, CH_EDIT_ADD, CH_SETS, set, "sides",
        json_pack("{sss[o]}", "part", shaft->name, "sides", json_sprintf("%s%d", PREFIX, station)));
    json_t *values = json_pack("{ssso}", "set", set, "axis",
                               ch_json_numbers(ch_part_transform(shaft).axes[0].at, 3));
    double bore = ch_shaft_segment(shaft->data, MAX(station - 2, 0)).diameter;
    if (is_disc)
        json_object_update_new(values,
                               json_pack("{sfsfsfss?}", "diameter", ch_number_round(5 * bore, 6),
                                         "bore", bore, "width", bore, "material",
                                         ch_model_count(model, CH_MATERIALS)
                                             ? ch_model_item(model, CH_MATERIALS, 0)->name
                                             : NULL));
    ch_edits_add(edits, CH_EDIT_ADD, category, name, is_disc ? "disc" : "bearing", values);
}

void ch_rotor_remove_fitting(const ChModel *model, const ChItem *item, ChEdits *edits)
{
    const char *set = ch_item_get_text(item, "set");
    g_autoptr(json_t) name = json_string(set);
    int uses = 0;
    for (int category = CH_SETS; category < CH_CATEGORY_COUNT; category++) {
        for (int i = 0; i < ch_model_count(model, category); i++) {
            const ChItem *other = ch_model_item(model, category, i);
            for (const ChField *field = other->kind->fields; field->key; field++) {
                g_autoptr(json_t) value =
                    field->target == CH_SETS ? ch_field_dup_value(field, other->data) : NULL;
                uses += json_equal(value, name);
                for (size_t v = 0; v < json_array_size(value); v++)
                    uses += json_equal(json_array_get(value, v), name);
            }
        }
    }
    ch_edits_add(edits, CH_EDIT_REMOVE, item->kind->category, item->name, NULL, NULL);
    if (uses == 1)
        ch_edits_add(edits, CH_EDIT_REMOVE, CH_SETS, set, NULL, NULL);
}
