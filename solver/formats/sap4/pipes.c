/* Straight pipes and bends. */
#include "formats/sap4/reader.h"

#include <math.h>

/* Where its record has what follows the number, the nodes, the material and the section. */
enum {
    REFERENCE = 5,
    PRESSURE,
    STEP = 10,
    RADIUS,
    HAS_CENTRE,
    POINT,
    PIECES = 4
};

static void read_pipe(ChSapGroup *group, ChSapRecord *element)
{
    ChCard card = ch_card_take(group->reader->in, "4 1 4*5 5*10 5", "a pipe");
    element->place = card.place;
    for (int i = 0; i <= STEP; i++)
        element->at[i] = ch_card_real(&card, i + (i > 0));
    if (g_ascii_toupper(*card.fields[1]) != 'B')
        return;
    card = ch_card_take(group->reader->in, "10 x3 2 4*10", "a bend");
    element->at[RADIUS] = ch_card_real(&card, 0);
    element->at[HAS_CENTRE] = g_ascii_toupper(*card.fields[1]) == 'C';
    for (int i = 0; i < 3; i++)
        element->at[POINT + i] = ch_card_real(&card, 2 + i);
    if (!(element->at[RADIUS] > 0))
        ch_lines_fail(group->reader->in, "a bend needs a radius");
}

/* Pressure stretches a closed pipe by p r (1 − 2ν) / 2 E t, which is applied as a heating. */
static void finish_piece(ChSapGroup *group, const double *e, int id, double temperature)
{
    ChSapReader *reader = group->reader;
    ChSapRecord material = ch_sap_material_at(group, e[3], temperature);
    const double *m = material.at;
    const double *s = ch_sap_find(reader, group->properties, e[4], "section");
    if (reader->in->error)
        return;
    double expansion = m[4] != 0 || e[PRESSURE] == 0 ? m[4] : 1e-5;
    ch_import_section(reader->import, id, "pipe", group->name,
                      json_pack("{sssfsfsfsfsbsb}", "material",
                                ch_sap_isotropic(group, e[3], m[2], m[3], expansion, 0), "diameter",
                                s[1], "wall", s[2], "pressure", e[PRESSURE], "added_mass",
                                s[5] != 0 ? s[5] : s[4] / 386.4, "shear", s[3] <= 100,
                                "rotary_inertia", FALSE));
    double stretch = e[PRESSURE] * (s[1] - s[2]) * (1 - 2 * m[3]) / (4 * m[2] * s[2]);
    for (int i = 0; i < CH_SAP_CASES && ch_sap_enter(reader, i); i++) {
        ChVec3 weight = ch_vec3_scale(group->gravity[i], s[4]);
        double strain =
            group->heat[i] * m[4] * (temperature - e[REFERENCE]) + group->pressure[i] * stretch;
        if (ch_vec3_length(weight) > 0)
            ch_import_span(reader->import, id, 0, 1, weight, weight);
        ch_import_heat(reader->import, id, TRUE,
                       (double[]){strain != 0 ? strain / expansion : 0, 0, 0, 0});
    }
}

/* It becomes curved elements on new nodes. */
static void add_bend(ChSapGroup *group, const double *e)
{
    ChSapReader *reader = group->reader;
    ChImport *import = reader->import;
    const ChSapNode *ends[] = {ch_sap_node(reader, e[1]), ch_sap_node(reader, e[2])};
    ChVec3 centre = ch_vec3(e[POINT], e[POINT + 1], e[POINT + 2]);
    if (e[HAS_CENTRE] == 0) {
        ChVec3 inward = ch_vec3_subtract(ch_vec3_mix(ends[0]->point, ends[1]->point, 0.5), centre);
        centre = ch_vec3_step(
            centre, pow(ch_vec3_distance(ends[0]->point, centre), 2) / ch_vec3_dot(inward, inward),
            inward);
    }
    ChVec3 from = ch_vec3_subtract(ends[0]->point, centre);
    ChVec3 to = ch_vec3_subtract(ends[1]->point, centre);
    ChVec3 normal = ch_vec3_cross(from, to);
    if (!(fabs(ch_vec3_length(from) / e[RADIUS] - 1) < 0.02 &&
          fabs(ch_vec3_length(to) / e[RADIUS] - 1) < 0.02 && ch_vec3_length(normal) > 0))
        ch_lines_fail(reader->in,
                      "the nodes and the third point of this bend do not give its radius");
    int ids[2 * PIECES + 1] = {(int)e[1], [2 * PIECES] = (int)e[2]};
    for (int i = 1; i < 2 * PIECES && !reader->in->error; i++) {
        ids[i] = ch_mesh_top_node_id(import->mesh) + 1;
        ch_import_node(import, ids[i],
                       ch_vec3_add(centre, ch_vec3_rotate(from, ch_vec3_unit(normal),
                                                          atan2(ch_vec3_length(normal),
                                                                ch_vec3_dot(from, to)) *
                                                              i / (2 * PIECES))));
    }
    for (int i = 0; i < 2 * PIECES && !reader->in->error; i += 2)
        finish_piece(
            group, e,
            ch_import_element(import, 0, "line3", (const int[]){ids[i], ids[i + 2], ids[i + 1]}),
            (ends[0]->temperature + ends[1]->temperature) / 2);
}

static void add_pipe(ChSapGroup *group, const ChSapRecord *element)
{
    double temperature = 0;
    if (element->at[RADIUS] > 0) {
        add_bend(group, element->at);
        return;
    }
    int id = ch_sap_add_element(group, "line2", element->at + 1, 2, &temperature);
    finish_piece(group, element->at, id, temperature);
    ch_sap_heat(&(ChSapGroup){group->reader}, id, temperature, 0, FALSE);
}

void ch_sap_read_pipes(ChSapGroup *group)
{
    ChSapReader *reader = group->reader;
    for (int n = 0; n < ch_card_int(&group->control, 2) && !reader->in->error; n++) {
        ChCard card = ch_card_take(reader->in, "2*5", "a material");
        for (int k = 0; k < MAX(ch_card_int(&card, 1), 1) && !reader->in->error; k++) {
            ChSapRecord record = {{ch_card_int(&card, 0)}};
            ch_sap_read_record(reader, "4*10", "the constants of a pipe", &record, 1);
            g_array_append_val(group->materials, record);
        }
    }
    ch_sap_read_list(reader, group->properties, ch_card_int(&group->control, 4), "5 5*10",
                     "the section of a pipe");
    for (int n = 0; n < ch_card_int(&group->control, 5) && !reader->in->error; n += 10)
        ch_card_take(reader->in, "10*5", "the branch points");
    ch_sap_read_multipliers(group, "xyztp");
    ch_sap_read_elements(group, &(ChSapElements){read_pipe, add_pipe, 1, 2, STEP});
}
