/* The sets of temperatures. Those of an element take the place of those of its nodes. */
#include "formats/nastran/reader.h"

#include <math.h>

typedef struct {
    double *nodes;         /* NAN where none is given */
    double (*elements)[4]; /* as ch_import_heat() takes them; likewise */
} Field;

static void heat_elements(ChNasReader *reader, const ChBulkCard *card, Field *field)
{
    gboolean is_plate = ch_bulk_is(card, "TEMPP1");
    g_autoptr(GArray) ids = ch_nas_dup_list(reader, card, is_plate ? 8 : 16, CH_NAS_ELEMENTS);
    g_array_append_vals(ids, &(int){ch_bulk_id(card, 1)}, 1);
    double values[4] = {ch_bulk_real(card, 2, 0), ch_bulk_real(card, 3, 0)};
    for (int i = 0; i < 3 && !is_plate; i++)
        values[i ? i + 1 : 0] =
            (ch_bulk_real(card, 2 + 2 * i, 0) + ch_bulk_real(card, 3 + 2 * i, 0)) / 2;
    for (guint n = 0; n < ids->len; n++) {
        ChVec3 x[CH_MOST_NODES];
        int index = ch_import_find_element(reader->import, g_array_index(ids, int, n), x);
        const ChBulkCard *element =
            ch_nas_find(reader, CH_NAS_ELEMENTS, g_array_index(ids, int, n), NULL, card);
        const ChBulkCard *property = element && ch_bulk_is(element, "CBAR CBEAM")
                                         ? ch_nas_property(reader, element, NULL)
                                         : NULL;
        int quarters = 0;
        if (property && ch_bulk_is(property, "PBARL PBEAML"))
            json_decref(ch_nas_library(reader, property, &quarters));
        ChVec3 slopes =
            ch_vec3_rotate(ch_vec3(0, values[2], values[3]), ch_vec3_axis(0), -quarters * G_PI / 2);
        for (int i = 0; i < 4 && index >= 0; i++)
            field->elements[index][i] = i < 2 ? values[i] * (i == 0 || is_plate) : slopes.at[i - 1];
    }
}

static Field read_field(ChNasReader *reader, int id, const ChBulkCard *from)
{
    const ChMesh *mesh = reader->import->mesh;
    Field field = {g_new(double, mesh->node_count + 1),
                   g_malloc0_n(mesh->element_count + 1, sizeof *field.elements)};
    const GPtrArray *cards = id ? ch_nas_find_all(reader, CH_NAS_HEATS, id, from) : NULL;
    double usual = NAN;
    for (guint i = 0; cards && i < cards->len; i++)
        for (int k = 0; ch_bulk_is(cards->pdata[i], "TEMPD") && k < 8; k += 2)
            usual = ch_bulk_int(cards->pdata[i], k, 0) == id
                        ? ch_bulk_real(cards->pdata[i], k + 1, 0)
                        : usual;
    for (int node = 0; node < mesh->node_count; node++)
        field.nodes[node] = usual;
    for (int element = 0; element < mesh->element_count; element++)
        field.elements[element][0] = NAN;
    for (guint i = 0; cards && i < cards->len; i++) {
        const ChBulkCard *card = cards->pdata[i];
        reader->in->place = card->place;
        if (ch_bulk_is(card, "TEMPP1 TEMPRB"))
            heat_elements(reader, card, &field);
        for (int k = 1; ch_bulk_is(card, "TEMP") && ch_bulk_has(card, k) &&
                        ch_nas_find(reader, CH_NAS_GRIDS, ch_bulk_id(card, k), NULL, card);
             k += 2)
            field.nodes[ch_mesh_find_node(mesh, ch_bulk_id(card, k))] =
                ch_bulk_real(card, k + 1, 0);
    }
    return field;
}

/* What an element must add to the temperatures of its nodes. */
static void add_element(ChNasReader *reader, const Field *field, int element, double sign,
                        double *sum, const ChBulkCard *from)
{
    const ChMesh *mesh = reader->import->mesh;
    int count = ch_shape_node_count(mesh->elements[element].shape);
    gboolean has_own = !isnan(field->elements[element][0]);
    for (int a = 0; a < count; a++) {
        int node = ch_mesh_element_nodes(mesh, element)[a];
        if (!has_own && isnan(field->nodes[node]))
            ch_bulk_fail(from, "node %d has no temperature; give a TEMPD", mesh->node_ids[node]);
        sum[0] -= has_own && !isnan(field->nodes[node]) ? sign * field->nodes[node] / count : 0;
    }
    for (int i = 0; i < 4 && has_own; i++)
        sum[i] += sign * field->elements[element][i];
}

void ch_nas_heat(ChNasReader *reader, const ChNasSubcase *subcase, const ChBulkCard *from)
{
    const ChMesh *mesh = reader->import->mesh;
    int initial = subcase->chosen[CH_NAS_INITIAL_HEAT];
    Field fields[] = {read_field(reader, subcase->chosen[CH_NAS_HEAT], from),
                      read_field(reader, initial, from)};
    for (int node = 0; node < mesh->node_count; node++) {
        double rise = 0;
        for (int k = 0; k < 2; k++)
            rise += isnan(fields[k].nodes[node]) ? 0 : (1 - 2 * k) * fields[k].nodes[node];
        ch_import_heat(reader->import, mesh->node_ids[node], FALSE, (double[]){rise, 0, 0, 0});
    }
    for (int element = 0; element < mesh->element_count && !reader->in->error; element++) {
        int id = mesh->elements[element].id;
        const GPtrArray *cards =
            g_hash_table_lookup(reader->groups[CH_NAS_ELEMENTS], GINT_TO_POINTER(id));
        if (!cards)
            continue;
        double sum[4] = {initial ? 0 : -ch_nas_reference_temperature(reader, cards->pdata[0])};
        for (int k = 0; k < (initial ? 2 : 1); k++)
            add_element(reader, &fields[k], element, 1 - 2 * k, sum, from);
        ch_import_heat(reader->import, id, TRUE, sum);
    }
    for (int k = 0; k < 2; k++) {
        g_free(fields[k].nodes);
        g_free(fields[k].elements);
    }
}
