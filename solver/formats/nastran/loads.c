/* The sets of loads. */
#include "formats/nastran/reader.h"
#include "model/set.h"

#include <math.h>
#include <string.h>

static ChVec3 between(ChNasReader *reader, const ChBulkCard *card, int from, int to)
{
    return ch_vec3_subtract(ch_import_point(reader->import, ch_bulk_id(card, to)),
                            ch_import_point(reader->import, ch_bulk_id(card, from)));
}

static ChVec3 aim(ChNasReader *reader, const ChBulkCard *card, int frame, ChVec3 point, int first)
{
    ChVec3 axes[3];
    ch_nas_axes(reader, ch_bulk_int(card, frame, 0), point, axes, card);
    return ch_vec3_combine(axes, ch_bulk_vector(card, first).at, 3);
}

static void add_force(ChNasReader *reader, const ChBulkCard *card)
{
    int node = ch_bulk_id(card, 1);
    char form = card->name[strlen(card->name) - 1];
    ChVec3 direction =
        form == '1' ? ch_vec3_unit(between(reader, card, 3, 4))
        : form == '2'
            ? ch_vec3_unit(ch_vec3_cross(between(reader, card, 3, 4), between(reader, card, 5, 6)))
            : aim(reader, card, 2, ch_import_point(reader->import, node), 4);
    ChVec3 load = ch_vec3_scale(direction, ch_bulk_real(card, g_ascii_isdigit(form) ? 2 : 3, 0));
    ch_import_wrench(reader->import, node,
                     *card->name == 'F' ? (ChWrench){.force = load} : (ChWrench){.moment = load});
}

/* A quadrilateral is four triangles that overlap, each with half the pressure. */
static void add_pload(ChNasReader *reader, const ChBulkCard *card)
{
    int count = ch_bulk_int(card, 5, 0) ? 4 : 3;
    for (int first = 0; first < (count == 4 ? 4 : 1); first++) {
        const int fields[] = {2 + first, 2 + (first + 1) % count, 2 + (first + 2) % count};
        ChVec3 twice = ch_vec3_cross(between(reader, card, fields[0], fields[1]),
                                     between(reader, card, fields[0], fields[2]));
        for (int a = 0; a < 3; a++)
            ch_import_wrench(reader->import, ch_bulk_id(card, fields[a]),
                             (ChWrench){.force = ch_vec3_scale(twice, ch_bulk_real(card, 1, 0) /
                                                                          (count == 4 ? 12 : 6))});
    }
}

static void add_pload1(ChNasReader *reader, const ChBulkCard *card)
{
    const ChBulkCard *element =
        ch_nas_find(reader, CH_NAS_ELEMENTS, ch_bulk_id(card, 1), "CBAR CBEAM", card);
    int type = ch_bulk_choose(card, 2, "FX FY FZ FXE FYE FZE");
    int scale = ch_bulk_choose(card, 3, "LE FR LEPR FRPR");
    if (!element)
        return;
    ChVec3 axes[3];
    ChVec3 offsets[2];
    double length = ch_nas_line_axes(reader, element, axes, offsets);
    ChVec3 direction = type < 3 ? ch_vec3_axis(type) : axes[type - 3];
    double from = ch_bulk_real(card, 4, 0) / (scale % 2 ? 1 : length);
    double to = ch_bulk_has(card, 6) ? ch_bulk_real(card, 6, 0) / (scale % 2 ? 1 : length) : from;
    if (!(from >= 0 && from <= to && to < 1.001))
        ch_bulk_fail(card, "X1 and X2 must ascend, and lie on the element");
    if (scale > 1 && type < 3 && from != to)
        direction = ch_vec3_scale(direction, ch_vec3_length(ch_vec3_reject(axes[0], direction)));
    ch_import_span(reader->import, ch_bulk_id(card, 1), fmin(from, 1), fmin(to, 1),
                   ch_vec3_scale(direction, ch_bulk_real(card, 5, 0)),
                   ch_vec3_scale(direction, ch_bulk_real(card, 7, ch_bulk_real(card, 5, 0))));
}

static void add_pload2(ChNasReader *reader, const ChBulkCard *card)
{
    g_autoptr(GArray) ids = ch_nas_dup_list(reader, card, 2, CH_NAS_ELEMENTS);
    for (guint i = 0; i < ids->len; i++)
        if (ch_nas_find_all(reader, CH_NAS_ELEMENTS, g_array_index(ids, int, i), card))
            ch_import_even_pressure(reader->import, g_array_index(ids, int, i), 0,
                                    -ch_bulk_real(card, 1, 0));
}

/* It has G1, and G3 if that is given; that of a tetrahedron lacks G4. `start` gets G1's corner. */
static int find_face(ChNasReader *reader, const ChBulkCard *card, const ChBulkCard *element,
                     int *start, int *corner_count)
{
    int nodes[4] = {ch_bulk_id(card, 6), ch_bulk_int(card, 7, 0)};
    int count = nodes[1] ? 2 : 1;
    if (ch_bulk_is(element, "CTETRA")) {
        int apex = nodes[1];
        count = 0;
        for (int a = 0; a < 4; a++)
            if (ch_bulk_id(element, 2 + a) != apex)
                nodes[count++] = ch_bulk_id(element, 2 + a);
    }
    int corners[4] = {0};
    int face = ch_import_find_face(reader->import, ch_bulk_id(element, 0), nodes, count, corners);
    *corner_count = corners[3] ? 4 : 3;
    while (*start < 4 && corners[*start] != ch_bulk_id(card, 6))
        ++*start;
    if (!face || *start == 4 || (*corner_count == 4 && corners[(*start + 2) % 4] != nodes[1]))
        ch_bulk_fail(card, "its nodes name no face of element %d", ch_bulk_id(element, 0));
    return face;
}

/* It acts along the normal of a shell, and into a solid. */
static void press(ChNasReader *reader, const ChBulkCard *card, int id)
{
    const ChBulkCard *element =
        ch_nas_find(reader, CH_NAS_ELEMENTS, id,
                    "CQUAD4 CQUADR CQUAD8 CTRIA3 CTRIAR CTRIA6 CTETRA CPENTA CHEXA", card);
    if (!element)
        return;
    const ChMesh *mesh = reader->import->mesh;
    int start = 0;
    int count = 4;
    int face = ch_bulk_is(element, "CTETRA CPENTA CHEXA")
                   ? find_face(reader, card, element, &start, &count)
                   : 0;
    ChVec3 direction =
        aim(reader, card, 8, ch_mesh_element_centre(mesh, ch_mesh_find_element(mesh, id)), 9);
    double pressures[4] = {0};
    for (int a = 0; a < count; a++)
        pressures[(start + a) % count] = ch_bulk_real(card, 2 + a, ch_bulk_real(card, 2, 0)) *
                                         (face || ch_vec3_length(direction) > 0 ? 1 : -1);
    ch_import_pressure(reader->import, id, face, pressures, direction);
}

static void add_pload4(ChNasReader *reader, const ChBulkCard *card)
{
    ch_bulk_choose(card, 12, "SURF");
    g_autoptr(GArray) ids = ch_indices_new();
    if (g_str_equal(ch_bulk_text(card, 6), "THRU"))
        ch_nas_add_range(reader, ids, ch_bulk_id(card, 1), ch_bulk_id(card, 7), CH_NAS_ELEMENTS);
    else
        press(reader, card, ch_bulk_id(card, 1));
    for (guint i = 0; i < ids->len; i++)
        press(reader, card, g_array_index(ids, int, i));
}

static void add_gravity(ChNasReader *reader, const ChBulkCard *card)
{
    ChVec3 acceleration =
        ch_vec3_scale(aim(reader, card, 1, ch_vec3(0, 0, 0), 3), ch_bulk_real(card, 2, 0));
    ch_import_load(reader->import, "gravity", "Gravity",
                   json_pack("{so}", "acceleration", ch_import_vector(acceleration)));
}

/* Its speed is in turns for each unit of time. */
static void add_rotation(ChNasReader *reader, const ChBulkCard *card)
{
    ch_bulk_refuse(card, 8, "RACC, an angular acceleration,");
    ChVec3 point = ch_bulk_int(card, 1, 0) ? ch_import_point(reader->import, ch_bulk_id(card, 1))
                                           : ch_vec3(0, 0, 0);
    ChVec3 axis = aim(reader, card, 2, point, 4);
    ch_import_load(reader->import, "centrifugal", "Centrifugal",
                   json_pack("{sfsoso}", "speed",
                             60 * ch_bulk_real(card, 3, 0) * ch_vec3_length(axis), "axis",
                             ch_import_vector(axis), "point", ch_import_vector(point)));
}

static const char *combine(ChNasReader *reader, const ChBulkCard *card, const char *name)
{
    json_t *factors = json_object();
    for (int field = 2; field < card->count; field += 2) {
        if (!ch_bulk_has(card, field + 1))
            continue;
        const ChBulkCard *first =
            ch_nas_find(reader, CH_NAS_LOADS, ch_bulk_id(card, field + 1), NULL, card);
        if (first && ch_bulk_is(first, "LOAD SPCD"))
            ch_bulk_fail(card, "it cannot name a %s", first->name);
        const char *part = ch_nas_load_case(reader, ch_bulk_id(card, field + 1), card);
        json_object_set_new(factors, part,
                            json_real(json_number_value(json_object_get(factors, part)) +
                                      ch_bulk_real(card, 1, 0) * ch_bulk_real(card, field, 0)));
    }
    return ch_import_item(reader->import, CH_CASES, "combination", name,
                          json_pack("{so}", "factors", factors));
}

const char *ch_nas_load_case(ChNasReader *reader, int id, const ChBulkCard *from)
{
    static void (*const ADD[])(ChNasReader *, const ChBulkCard *) = {
        add_force, add_pload, add_pload1, add_pload2, add_pload4, add_gravity, add_rotation};
    const char *name = g_hash_table_lookup(reader->cases, GINT_TO_POINTER(id));
    const GPtrArray *cards = ch_nas_find_all(reader, CH_NAS_LOADS, id, from);
    if (name || !cards)
        return name ? name : "";
    g_autofree char *wish = g_strdup_printf("Load %d", id);
    gboolean combines = ch_bulk_is(cards->pdata[0], "LOAD");
    name = combines ? combine(reader, cards->pdata[0], wish) : ch_import_case(reader->import, wish);
    g_hash_table_insert(reader->cases, GINT_TO_POINTER(id), (gpointer)name);
    ch_import_enter(reader->import, name, NULL, 0);
    for (guint i = combines; i < cards->len && !reader->in->error; i++) {
        const ChBulkCard *card = cards->pdata[i];
        int kind = ch_words_find(
            "FORCE/FORCE1/FORCE2/MOMENT/MOMENT1/MOMENT2 PLOAD PLOAD1 PLOAD2 PLOAD4 GRAV RFORCE",
            card->name);
        reader->in->place = card->place;
        if (ch_bulk_is(card, "LOAD") || (combines && kind >= 0))
            ch_bulk_fail(card, "a LOAD must have an id of its own");
        else if (kind >= 0)
            ADD[kind](reader, card);
    }
    return name;
}
