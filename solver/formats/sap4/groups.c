/* What all groups of elements have in common. */
#include "base/json.h"
#include "formats/sap4/reader.h"

#include <math.h>

typedef struct {
    int element;
    double mean, reference, factors[CH_SAP_CASES];
} Heat;

void ch_sap_read_record(ChSapReader *reader, const char *widths, const char *name,
                        ChSapRecord *record, int first)
{
    ChCard card = ch_card_take(reader->in, widths, name);
    for (int i = 0; i < card.count && first + i < CH_SAP_WIDEST; i++)
        record->at[first + i] = ch_card_real(&card, i);
    record->place = first == 0 ? card.place : record->place;
}

void ch_sap_read_list(ChSapReader *reader, GArray *list, int count, const char *widths,
                      const char *name)
{
    for (int i = 0; i < count && !reader->in->error; i++) {
        ChSapRecord record = {0};
        ch_sap_read_record(reader, widths, name, &record, 0);
        g_array_append_val(list, record);
    }
}

const double *ch_sap_find(ChSapReader *reader, const GArray *list, double number, const char *name)
{
    static const ChSapRecord NONE;
    for (guint i = 0; i < list->len; i++)
        if (g_array_index(list, ChSapRecord, i).at[0] == number)
            return g_array_index(list, ChSapRecord, i).at;
    ch_lines_fail(reader->in, "this group has no %s %.0f", name, number);
    return NONE.at;
}

ChSapRecord ch_sap_material_at(ChSapGroup *group, double number, double temperature)
{
    const ChSapRecord *low = (const ChSapRecord *)(gconstpointer)ch_sap_find(
        group->reader, group->materials, number, "material");
    if (group->reader->in->error)
        return *low;
    const ChSapRecord *end = &g_array_index(group->materials, ChSapRecord, group->materials->len);
    while (low + 2 < end && low[2].at[0] == number && low[1].at[1] < temperature)
        low++;
    ChSapRecord found = *low;
    for (int i = 2;
         low + 1 < end && low[1].at[0] == number && low[1].at[1] > low->at[1] && i < CH_SAP_WIDEST;
         i++)
        found.at[i] +=
            (low[1].at[i] - low->at[i]) * (temperature - low->at[1]) / (low[1].at[1] - low->at[1]);
    return found;
}

void ch_sap_read_multipliers(ChSapGroup *group, const char *order)
{
    for (; *order; order++) {
        ChCard card = ch_card_take(group->reader->in, "4*10", "the multipliers of element loads");
        for (int i = 0; i < CH_SAP_CASES; i++)
            *(*order == 't'   ? &group->heat[i]
              : *order == 'p' ? &group->pressure[i]
                              : &group->gravity[i].at[*order - 'x']) = ch_card_real(&card, i);
    }
}

void ch_sap_read_elements(ChSapGroup *group, const ChSapElements *kind)
{
    ChLines *in = group->reader->in;
    ChSapRecord last = {0};
    while (last.at[0] < group->count && !in->error) {
        ChSapRecord next = {0};
        kind->read(group, &next);
        in->place = next.place;
        if (next.at[0] <= last.at[0] || next.at[0] > group->count ||
            (last.at[0] == 0 && next.at[0] != 1))
            ch_lines_fail(in, "elements must ascend from 1 to %d, and %.0f follows %.0f",
                          group->count, next.at[0], last.at[0]);
        while (++last.at[0] < next.at[0] && !in->error) {
            for (int a = kind->first_node; a < kind->first_node + kind->node_count; a++)
                last.at[a] += last.at[a] == 0            ? 0
                              : last.at[kind->step] != 0 ? last.at[kind->step]
                                                         : 1;
            last.is_generated = TRUE;
            kind->add(group, &last);
        }
        kind->add(group, &next);
        last = next;
    }
}

int ch_sap_add_element(ChSapGroup *group, const char *shape, const double *nodes, int count,
                       double *temperature)
{
    int ids[CH_MOST_NODES] = {0};
    int used = 0;
    *temperature = 0;
    for (int a = 0; a < count; a++) {
        ChSapNode *node = nodes[a] != 0 ? ch_sap_node(group->reader, nodes[a]) : NULL;
        ids[a] = node ? (int)(node - group->reader->nodes) : 0;
        *temperature += node ? (node->temperature - *temperature) / ++used : 0;
    }
    return ch_import_element(group->reader->import, 0, shape, ids);
}

gboolean ch_sap_enter(ChSapReader *reader, int load_case)
{
    ch_import_enter(reader->import, reader->cases[load_case], NULL, 0);
    return reader->cases[load_case] != NULL;
}

void ch_sap_heat(ChSapGroup *group, int element, double mean, double reference, gboolean smooth)
{
    ChSapReader *reader = group->reader;
    Heat heat = {element, mean, reference};
    for (int i = 0; i < CH_SAP_CASES; i++) {
        heat.factors[i] = group->heat[i];
        reader->nodal_heat[i] =
            smooth && reader->nodal_heat[i] == 0 ? group->heat[i] : reader->nodal_heat[i];
    }
    if (!reader->heats)
        reader->heats = g_array_new(FALSE, FALSE, sizeof(Heat));
    g_array_append_val(reader->heats, heat);
}

/* The temperatures of nodes reach every element, so each takes back what is not its own. */
void ch_sap_finish_heats(ChSapReader *reader)
{
    for (int i = 0; reader->heats && i < CH_SAP_CASES && ch_sap_enter(reader, i); i++) {
        for (int id = 1; id <= reader->node_count; id++)
            ch_import_heat(
                reader->import, id, FALSE,
                (double[]){reader->nodal_heat[i] * reader->nodes[id].temperature, 0, 0, 0});
        for (guint n = 0; n < reader->heats->len; n++) {
            const Heat *heat = &g_array_index(reader->heats, Heat, n);
            ch_import_heat(reader->import, heat->element, TRUE,
                           (double[]){(heat->factors[i] - reader->nodal_heat[i]) * heat->mean -
                                          heat->factors[i] * heat->reference,
                                      0, 0, 0});
        }
    }
    g_clear_pointer(&reader->heats, g_array_unref);
}

double ch_sap_weigh(ChSapGroup *group, int element, double weight, double mass)
{
    ChSapReader *reader = group->reader;
    double density = mass;
    for (int i = 0; i < CH_SAP_CASES && weight != 0 && ch_sap_enter(reader, i); i++) {
        if (ch_vec3_length(group->gravity[i]) == 0)
            continue;
        if (mass == 0)
            ch_import_remark(
                reader->import, CH_NOTE,
                "a material without a mass density has its weight density in its place");
        density = mass != 0 ? mass : weight;
        ch_import_element_load(
            reader->import, element, "gravity", "Gravity",
            json_pack("{so}", "acceleration",
                      ch_import_vector(ch_vec3_scale(group->gravity[i], weight / density))));
    }
    return density;
}

static const char *add_material(ChSapGroup *group, double number, const char *kind, json_t *values)
{
    g_autofree char *name = g_strdup_printf("%s, material %.0f", group->name, number);
    return ch_import_table(group->reader->import, CH_MATERIALS, kind, name, name, values)->name;
}

const char *ch_sap_isotropic(ChSapGroup *group, double number, double modulus, double ratio,
                             double expansion, double density)
{
    return add_material(group, number, "isotropic",
                        json_pack("{sfsfsfsf}", "youngs_modulus", modulus, "poissons_ratio", ratio,
                                  "expansion", expansion, "density", density));
}

const char *ch_sap_orthotropic(ChSapGroup *group, double number, const double *c, double density,
                               const ChVec3 *axes)
{
    gboolean is_isotropic = TRUE;
    for (int i = 0; i < 12; i++)
        is_isotropic &=
            i / 3 == 2 ? fabs(2 * c[i] * (1 + c[3]) / c[0] - 1) < 1e-3 : c[i] == c[i - i % 3];
    if (is_isotropic)
        return ch_sap_isotropic(group, number, c[0], c[3], c[9], density);
    ChAxes frame = axes ? ch_axes_of_vectors(axes) : (ChAxes){0};
    json_t *values = json_pack(
        "{sososososf}", "moduli", ch_json_numbers(c, 3), "poissons_ratios",
        ch_json_numbers((double[]){c[3] * c[0] / c[1], c[4] * c[0] / c[2], c[5] * c[1] / c[2]}, 3),
        "shear_moduli", ch_json_numbers(c + 6, 3), "expansions", ch_json_numbers(c + 9, 3),
        "density", density);
    return add_material(group, number, "orthotropic", ch_import_add_axes(values, &frame));
}

void ch_sap_read_group(ChSapReader *reader, int number)
{
    static void (*const READ[13])(ChSapGroup *) = {NULL,
                                                   ch_sap_read_trusses,
                                                   ch_sap_read_beams,
                                                   ch_sap_read_planes,
                                                   ch_sap_read_planes,
                                                   ch_sap_read_bricks,
                                                   ch_sap_read_plates,
                                                   ch_sap_read_boundaries,
                                                   ch_sap_read_solids,
                                                   [12] = ch_sap_read_pipes};
    g_autofree char *name = g_strdup_printf("Group %d", number);
    g_autoptr(GArray) materials = g_array_new(FALSE, FALSE, sizeof(ChSapRecord));
    g_autoptr(GArray) properties = g_array_new(FALSE, FALSE, sizeof(ChSapRecord));
    g_autoptr(GArray) loads = g_array_new(FALSE, FALSE, sizeof(ChSapRecord));
    ChSapGroup group = {reader,    ch_card_take(reader->in, "14*5", "the control card of a group"),
                        name,      0,
                        materials, properties,
                        loads};
    int type = ch_card_within(&group.control, 0, 1, 12, "a type of element");
    group.count = ch_card_within(&group.control, 1, 1, 99999, "a count of elements");
    if (!READ[type])
        ch_lines_fail(reader->in, "there is no element of type %d", type);
    else if (!reader->in->error)
        READ[type](&group);
}
