/* Bricks, and solids of 8 to 21 nodes. */
#include "formats/sap4/reader.h"

#include <math.h>

typedef struct {
    const int *corners; /* from 1 */
    double pressures[4];
    ChVec3 surface, weight; /* of a fluid: a point, and its weight in a unit of volume */
} Face;

static void press(ChSapGroup *group, int id, const double *nodes, const Face *face, double factor)
{
    ChSapReader *reader = group->reader;
    int ids[4];
    int corners[4] = {0};
    double pressures[4] = {0};
    for (int a = 0; a < 4; a++)
        ids[a] = (int)nodes[face->corners[a] - 1];
    int side = ch_import_find_face(reader->import, id, ids, 4, corners);
    for (int i = 0; i < 16 && side; i++)
        if (corners[i / 4] == ids[i % 4])
            pressures[i / 4] =
                factor * (face->pressures[i % 4] +
                          fmax(ch_vec3_dot(face->weight,
                                           ch_vec3_subtract(ch_sap_node(reader, ids[i % 4])->point,
                                                            face->surface)),
                               0));
    ch_import_pressure(reader->import, id, side, pressures, ch_vec3(0, 0, 0));
}

static int read_face(ChSapReader *reader, double number)
{
    if (number < 1 || number > 6)
        ch_lines_fail(reader->in, "the face of a load must be from 1 to 6");
    return reader->in->error ? 0 : (int)number - 1;
}

static void read_brick(ChSapGroup *group, ChSapRecord *element)
{
    ch_sap_read_record(group->reader, "12*5 4*2 2*1 10", "a brick", element, 0);
}

/* A positive load pulls on the odd faces. A negative number loads only the element of its card. */
static void add_brick(ChSapGroup *group, const ChSapRecord *element)
{
    static const int FACES[6][4] = {{1, 2, 6, 5}, {4, 3, 7, 8}, {3, 7, 6, 2},
                                    {4, 8, 5, 1}, {8, 5, 6, 7}, {4, 1, 2, 3}};
    ChSapReader *reader = group->reader;
    const double *e = element->at;
    const double *m = ch_sap_find(reader, group->materials, e[10], "material");
    double gravity = g_array_index(group->properties, ChSapRecord, 0).at[0];
    double temperature = 0;
    int id = ch_sap_add_element(group, "hex8", e + 1, 8, &temperature);
    ch_import_orient(reader->import, id);
    double density = ch_sap_weigh(group, id, m[3], gravity > 0 ? m[3] / gravity : 0);
    ch_import_section(
        reader->import, id, "solid", group->name,
        json_pack("{ss}", "material", ch_sap_isotropic(group, e[10], m[1], m[2], m[4], density)));
    ch_sap_heat(group, id, temperature, e[18], FALSE);
    for (int i = 0; i < CH_SAP_CASES && ch_sap_enter(reader, i) && !reader->in->error; i++) {
        if (e[12 + i] == 0 || (e[12 + i] < 0 && element->is_generated))
            continue;
        const double *load = ch_sap_find(reader, group->loads, fabs(e[12 + i]), "distributed load");
        int side = read_face(reader, load[4]);
        double p = load[1] == 2 ? 0 : side % 2 ? load[2] : -load[2];
        press(group, id, e + 1,
              &(Face){FACES[side],
                      {p, p, p, p},
                      ch_vec3(0, load[3], 0),
                      ch_vec3(0, load[1] == 2 ? -load[2] : 0, 0)},
              group->pressure[i]);
    }
}

void ch_sap_read_bricks(ChSapGroup *group)
{
    ChSapReader *reader = group->reader;
    ch_sap_read_list(reader, group->materials, ch_card_int(&group->control, 2), "5 4*10",
                     "the material of a brick");
    ch_sap_read_list(reader, group->loads, ch_card_int(&group->control, 3), "2*5 2*10 5",
                     "a distributed load");
    ch_sap_read_list(reader, group->properties, 1, "10", "the acceleration of gravity");
    ch_sap_read_multipliers(group, "ptxyz");
    ch_sap_read_elements(group, &(ChSapElements){read_brick, add_brick, 1, 8, 11});
}

enum {
    NODES = 15,
    MOST_NODES = 21
};

static void read_solid(ChSapGroup *group, ChSapRecord *element)
{
    int most = ch_card_within(&group->control, 6, 0, MOST_NODES, "MAXNOD");
    ch_sap_read_record(group->reader, "6*5 10 4*5 4*2", "a solid", element, 0);
    ch_sap_read_record(group->reader, "16*5", "the nodes of a solid", element, NODES);
    if (most != 8)
        ch_sap_read_record(group->reader, "5*5", "the nodes of a solid", element, NODES + 16);
    int left = element->at[1] > 0 ? (int)fmin(element->at[1], MOST_NODES)
               : most             ? most
                                  : MOST_NODES;
    for (int a = NODES; a < NODES + MOST_NODES; a++)
        element->at[a] = element->at[a] != 0 && left-- > 0 ? element->at[a] : 0;
}

static void add_solid(ChSapGroup *group, const ChSapRecord *element)
{
    static const int FACES[6][4] = {{1, 4, 8, 5}, {2, 3, 7, 6}, {1, 5, 6, 2},
                                    {4, 8, 7, 3}, {1, 2, 3, 4}, {5, 6, 7, 8}};
    ChSapReader *reader = group->reader;
    const double *e = element->at;
    double temperature = 0;
    int id = ch_sap_add_element(group, "hex27", e + NODES, MOST_NODES, &temperature);
    ch_import_orient(reader->import, id);
    ChSapRecord material = ch_sap_material_at(group, e[3], temperature);
    ChVec3 axes[3];
    if (e[4] != 0) {
        const double *set = ch_sap_find(reader, group->properties, e[4], "set of material axes");
        ChVec3 origin = ch_sap_node(reader, set[1])->point;
        axes[0] = ch_vec3_unit(ch_vec3_subtract(ch_sap_node(reader, set[2])->point, origin));
        axes[1] = ch_import_across(reader->import, axes[0],
                                   ch_vec3_subtract(ch_sap_node(reader, set[3])->point, origin));
        axes[2] = ch_vec3_cross(axes[0], axes[1]);
    }
    double density = ch_sap_weigh(group, id, material.at[14], material.at[15]);
    ch_import_section(reader->import, id, "solid", group->name,
                      json_pack("{ssss}", "material",
                                ch_sap_orthotropic(group, e[3], material.at + 2, density,
                                                   e[4] != 0 ? axes : NULL),
                                "integration", "full"));
    ch_sap_heat(group, id, temperature, e[6], TRUE);
    for (int i = 0; i < CH_SAP_CASES && ch_sap_enter(reader, i) && !reader->in->error; i++) {
        if (e[11 + i] == 0)
            continue;
        const double *load = ch_sap_find(reader, group->loads, e[11 + i], "distributed load");
        Face face = {FACES[read_face(reader, load[1])],
                     .surface = ch_vec3(load[4], load[5], load[6])};
        for (int a = 0; a < 4 && load[2] != 2; a++)
            face.pressures[a] = load[3 + a] != 0 ? load[3 + a] : load[3];
        if (load[2] == 2)
            face.weight = ch_vec3_scale(
                ch_vec3_unit(ch_vec3_subtract(ch_vec3(load[7], load[8], load[9]), face.surface)),
                load[3]);
        press(group, id, e + NODES, &face, group->pressure[i]);
    }
}

/* The records of its materials have the temperature, twelve constants and the two densities. */
void ch_sap_read_solids(ChSapGroup *group)
{
    ChSapReader *reader = group->reader;
    for (int n = 0; n < ch_card_int(&group->control, 2) && !reader->in->error; n++) {
        ChCard card = ch_card_take(reader->in, "2*5 2*10", "a material");
        for (int k = 0; k < MAX(ch_card_int(&card, 1), 1) && !reader->in->error; k++) {
            ChSapRecord record = {{ch_card_int(&card, 0)}};
            ch_sap_read_record(reader, "7*10", "elastic constants", &record, 1);
            ch_sap_read_record(reader, "6*10", "shear moduli and expansions", &record, 8);
            record.at[14] = ch_card_real(&card, 2);
            record.at[15] =
                ch_card_real(&card, 3) != 0 ? ch_card_real(&card, 3) : record.at[14] / 386.4;
            g_array_append_val(group->materials, record);
        }
    }
    ch_sap_read_list(reader, group->properties, ch_card_int(&group->control, 4), "4*5",
                     "a set of material axes");
    for (int n = 0; n < ch_card_int(&group->control, 5) && !reader->in->error; n++) {
        ch_sap_read_list(reader, group->loads, 1, "3*5", "a distributed load");
        ch_sap_read_record(reader, "7*10", "a distributed load",
                           &g_array_index(group->loads, ChSapRecord, n), 3);
    }
    for (int n = 0; n < ch_card_int(&group->control, 7) && !reader->in->error; n++)
        ch_card_take(reader->in, "7*5", "a request for stresses");
    ch_sap_read_multipliers(group, "xyztp");
    ch_sap_read_elements(group, &(ChSapElements){read_solid, add_solid, NODES, MOST_NODES, 7});
}
