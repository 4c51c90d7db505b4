/* Rods, bars and beams. The y of an element is axis 1 of its section, and its z is axis 2. */
#include "base/json.h"
#include "formats/nastran/reader.h"

#include <math.h>

static void read_rod(ChNasReader *reader, const ChBulkCard *card)
{
    ChImport *import = reader->import;
    gboolean is_whole = ch_bulk_is(card, "CONROD");
    const int nodes[] = {ch_bulk_id(card, 2 - is_whole), ch_bulk_id(card, 3 - is_whole)};
    ch_import_element(import, ch_bulk_id(card, 0), "line2", nodes);
    const ChBulkCard *property =
        is_whole ? card
                 : ch_nas_property(reader, card, ch_bulk_is(card, "CROD") ? "PROD" : "PTUBE");
    if (!property)
        return;
    int first = is_whole ? 3 : 1;
    double area = ch_bulk_real(property, first + 1, 0);
    double torsion = ch_bulk_real(property, first + 2, 0);
    gboolean is_tube = ch_bulk_is(property, "PTUBE");
    if (is_tube) {
        double outer = (area + ch_bulk_real(property, 5, area)) / 2;
        double inner = torsion > 0 ? outer - 2 * torsion : 0;
        area = G_PI / 4 * (outer * outer - inner * inner);
        torsion = area * (outer * outer + inner * inner) / 8;
    }
    double added = ch_bulk_real(property, first + 4 - is_tube, 0);
    ChNasMaterial material = ch_nas_material(reader, property, first, CH_NAS_FOR_LINE, NULL,
                                             added != 0 ? added / area : 0);
    ChVec3 chord =
        ch_vec3_subtract(ch_import_point(import, nodes[1]), ch_import_point(import, nodes[0]));
    if (reader->has_rotations)
        ch_import_square(
            import, "Torsion of rods", "stiffness",
            (const ChImportTerm[]){{nodes[0], TRUE, ch_vec3_unit(chord)},
                                   {nodes[1], TRUE, ch_vec3_unit(ch_vec3_scale(chord, -1))}},
            2, material.shear_modulus * torsion / ch_vec3_length(chord));
    ch_nas_section(reader, card, property, "truss",
                   json_pack("{sssf}", "material", material.name, "area", area));
}

/* The corner that reaches as far as the points of stress from `field` on. */
static void add_fibres(json_t *values, const ChBulkCard *property, int field,
                       const double *centroid)
{
    for (int axis = 0; axis < 2; axis++) {
        double reach = 0;
        for (int point = 0; point < 4; point++)
            if (ch_bulk_real(property, field + 2 * point, 0) != 0 ||
                ch_bulk_real(property, field + 2 * point + 1, 0) != 0)
                reach = fmax(reach, fabs(ch_bulk_real(property, field + 2 * point + axis, 0) -
                                         centroid[axis]));
        json_object_set_new(values, axis ? "fibre_2" : "fibre_1", json_real(reach));
    }
}

static json_t *describe_bar(ChNasReader *reader, const ChBulkCard *p)
{
    double product = ch_bulk_real(p, 18, 0);
    json_t *values = ch_import_general(
        reader->import,
        (ChImportProfile){ch_bulk_real(p, 2, 0), ch_bulk_real(p, 4, 0), ch_bulk_real(p, 3, 0),
                          product, ch_bulk_real(p, 5, 0), product == 0 ? ch_bulk_real(p, 16, 0) : 0,
                          product == 0 ? ch_bulk_real(p, 17, 0) : 0});
    json_object_set_new(values, "added_mass",
                        json_real(reader->mass_factor * ch_bulk_real(p, 6, 0)));
    add_fibres(values, p, 8, (double[]){0, 0});
    return values;
}

static gboolean is_station(const ChBulkCard *p, int field)
{
    return ch_words_find("YES YESA NO", ch_bulk_text(p, field)) >= 0;
}

/* A, I1, I2, I12, J and NSM over its length. Returns the field that follows the stations. */
static int find_means(ChNasReader *reader, const ChBulkCard *p, double *means)
{
    int stations[11] = {0};
    int count = 1;
    int field = is_station(p, 8) ? 8 : 16;
    for (; is_station(p, field) && count < 11;
         field += g_str_equal(p->fields[field], "YES") ? 16 : 8)
        stations[count++] = field;
    for (int k = 0; k < 6; k++) {
        double start = ch_bulk_real(p, 2 + k, 0);
        double end = ch_bulk_real(p, stations[count - 1] + 2 + k, start);
        double before[] = {0, start};
        means[k] = start;
        for (int s = 1; s < count; s++) {
            double at = ch_bulk_real(p, stations[s] + 1, 1);
            double value = ch_bulk_real(p, stations[s] + 2 + k, start + at * (end - start));
            means[k] += (at - before[0]) * ((value + before[1]) / 2 - start);
            before[0] = at;
            before[1] = value;
        }
        if (fabs(means[k] - start) > 1e-3 * fabs(start))
            ch_import_remark(reader->import, CH_WARNING, CH_NAS_TAPERED);
    }
    return field;
}

/* Its nodes lie at the shear centre. */
static json_t *describe_beam(ChNasReader *reader, const ChBulkCard *p)
{
    double m[6];
    int field = find_means(reader, p, m);
    json_t *values = ch_import_general(
        reader->import, (ChImportProfile){m[0], m[2], m[1], m[3], m[4], ch_bulk_real(p, field, 1),
                                          ch_bulk_real(p, field + 1, 1)});
    json_object_set_new(values, "added_mass", json_real(reader->mass_factor * m[5]));
    ch_bulk_refuse(p, field + 4, "NSI, an added inertia in twisting,");
    double centroid[2];
    for (int i = 0; i < 2; i++) {
        centroid[i] = ch_bulk_real(p, field + 12 + i, 0);
        centroid[i] = (centroid[i] + ch_bulk_real(p, field + 14 + i, centroid[i])) / 2;
        if (m[5] != 0 && ch_bulk_real(p, field + 8 + i, 0) != centroid[i])
            ch_import_remark(reader->import, CH_WARNING,
                             "the added mass of a PBEAM is put at its centroid");
        json_object_set_new(values, i ? "shift_2" : "shift_1", json_real(centroid[i]));
        json_object_set_new(values, i ? "shear_centre_2" : "shear_centre_1",
                            json_real(0 - centroid[i]));
    }
    if (!is_station(p, 8))
        add_fibres(values, p, 8, centroid);
    return values;
}

double ch_nas_line_axes(ChNasReader *reader, const ChBulkCard *card, ChVec3 *axes, ChVec3 *offsets)
{
    ChImport *import = reader->import;
    const ChBulkCard *defaults =
        ch_bulk_is(card, "CBAR") ? reader->bar_defaults : reader->beam_defaults;
    const ChBulkCard *source =
        defaults && !ch_bulk_has(card, 4) && !ch_bulk_has(card, 5) && !ch_bulk_has(card, 6)
            ? defaults
            : card;
    int code = ch_bulk_choose(defaults && !ch_bulk_has(card, 7) ? defaults : card, 7,
                              "GGG GGO GOG GOO BGG BGO BOG BOO");
    ChVec3 ends[2];
    ChVec3 frames[2][3];
    for (int end = 0; end < 2; end++) {
        ends[end] = ch_import_point(import, ch_bulk_id(card, 2 + end));
        ch_nas_node_axes(reader, ch_bulk_id(card, 2 + end), frames[end]);
    }
    gboolean by_node =
        ch_bulk_has_integer(source, 4) && !ch_bulk_has(source, 5) && !ch_bulk_has(source, 6);
    ChVec3 toward = by_node
                        ? ch_vec3_subtract(ch_import_point(import, ch_bulk_id(source, 4)), ends[0])
                    : code & 4 ? ch_bulk_vector(source, 4)
                               : ch_vec3_combine(frames[0], ch_bulk_vector(source, 4).at, 3);
    ChVec3 chord = ch_vec3_subtract(ends[1], ends[0]);
    for (int shifted = 0; shifted < 2; shifted++) {
        axes[0] = ch_vec3_unit(chord);
        axes[1] = ch_import_across(import, chord, toward);
        axes[2] = ch_vec3_cross(axes[0], axes[1]);
        for (int end = 0; end < 2 && !shifted; end++) {
            offsets[end] = ch_vec3_combine(code & (2 - end) ? axes : frames[end],
                                           ch_bulk_vector(card, 10 + 3 * end).at, 3);
            chord = ch_vec3_step(chord, 2 * end - 1, offsets[end]);
        }
    }
    return ch_vec3_length(chord);
}

static void read_bar(ChNasReader *reader, const ChBulkCard *card)
{
    gboolean is_bar = ch_bulk_is(card, "CBAR");
    ch_import_element(reader->import, ch_bulk_id(card, 0), "line2",
                      (const int[]){ch_bulk_id(card, 2), ch_bulk_id(card, 3)});
    const ChBulkCard *property =
        ch_nas_property(reader, card, is_bar ? "PBAR PBARL" : "PBEAM PBEAML");
    ch_bulk_refuse(card, 16, "warping");
    ch_bulk_refuse(card, 17, "warping");
    if (!property)
        return;
    ChVec3 axes[3];
    ChVec3 offsets[2];
    ch_nas_line_axes(reader, card, axes, offsets);
    int quarters = 0;
    json_t *values = ch_bulk_is(property, "PBARL PBEAML")
                         ? ch_nas_library(reader, property, &quarters)
                     : is_bar ? describe_bar(reader, property)
                              : describe_beam(reader, property);
    const char *material = ch_nas_material(reader, property, 1, CH_NAS_FOR_LINE, NULL, 0).name;
    if (ch_bulk_is(property, "PBAR") && ch_bulk_real(property, 3, 0) == 0 &&
        ch_bulk_real(property, 4, 0) == 0 && ch_bulk_real(property, 5, 0) == 0 &&
        card->count <= 8) {
        json_decref(values);
        double area = ch_bulk_real(property, 2, 0);
        material = ch_nas_material(reader, property, 1, CH_NAS_FOR_LINE, NULL,
                                   ch_bulk_real(property, 6, 0) / area)
                       .name;
        ch_nas_section(reader, card, property, "truss",
                       json_pack("{sssf}", "material", material, "area", area));
        return;
    }
    json_object_update_new(
        values, json_pack("{sssosbsb}", "material", material, "axis_1",
                          ch_import_vector(ch_vec3_rotate(axes[1], axes[0], quarters * G_PI / 2)),
                          "rotary_inertia", FALSE, "massless_twist", is_bar));
    for (int end = 0; end < 2; end++) {
        guint pins = ch_bulk_freedoms(card, 8 + end);
        ch_import_release(values, end,
                          quarters % 2 ? (pins & 011) | (pins & 022) << 1 | (pins & 044) >> 1
                                       : pins);
        ch_import_offset(values, end, offsets[end]);
    }
    ch_nas_section(reader, card, property, "beam", values);
}

const ChNasCardKind CH_NAS_LINE_CARDS[] = {
    {"CROD CONROD CTUBE", CH_NAS_ELEMENTS, read_rod},
    {"CBAR CBEAM", CH_NAS_ELEMENTS, read_bar},
    {0},
};
