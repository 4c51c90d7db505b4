/* Membranes, plane and axisymmetric elements, and plates. */
#include "base/json.h"
#include "formats/sap4/reader.h"

#include <math.h>

static void find_corners(ChSapReader *reader, const double *nodes, ChVec3 *x)
{
    for (int a = 0; a < 4; a++)
        x[a] = ch_sap_node(reader, nodes[a] != 0 ? nodes[a] : nodes[2])->point;
}

static ChVec3 find_normal(const ChVec3 *x)
{
    return ch_vec3_unit(ch_vec3_cross(ch_vec3_subtract(x[2], x[0]), ch_vec3_subtract(x[3], x[1])));
}

static int add_surface(ChSapGroup *group, const double *nodes, double *temperature)
{
    gboolean is_triangle = nodes[3] == 0 || nodes[3] == nodes[2];
    return ch_sap_add_element(group, is_triangle ? "tri3" : "quad4", nodes, is_triangle ? 3 : 4,
                              temperature);
}

static void read_plane(ChSapGroup *group, ChSapRecord *element)
{
    ch_sap_read_record(group->reader, "6*5 2*10 2*5 10", "a plane element", element, 0);
}

/* The angle of its material is from the first edge of a membrane, and else from y. */
static void add_plane(ChSapGroup *group, const ChSapRecord *element)
{
    static const char *const STATES[] = {"axisymmetric", "strain", "stress"};
    ChSapReader *reader = group->reader;
    const double *e = element->at;
    gboolean is_membrane = ch_card_int(&group->control, 0) == 3;
    int state = is_membrane ? 2 : ch_card_within(&group->control, 4, 0, 2, "the kind of analysis");
    double temperature = 0;
    int id = add_surface(group, e + 1, &temperature);
    ChSapRecord material = ch_sap_material_at(group, e[5], temperature);
    const double *m = material.at;
    ChVec3 x[4];
    ChVec3 axes[3];
    find_corners(reader, e + 1, x);
    axes[2] = is_membrane ? find_normal(x) : ch_vec3_axis(0);
    axes[0] =
        ch_vec3_rotate(is_membrane ? ch_vec3_unit(ch_vec3_subtract(x[1], x[0])) : ch_vec3_axis(1),
                       axes[2], m[14] * G_PI / 180);
    axes[1] = ch_vec3_cross(axes[2], axes[0]);
    const double c[] = {m[2], m[3], m[4], m[5], m[6], m[7], m[8], m[8], m[8], m[9], m[10], m[11]};
    json_t *values =
        json_pack("{sssfss}", "material",
                  ch_sap_orthotropic(group, e[5], c, ch_sap_weigh(group, id, m[12], m[13]), axes),
                  "thickness", state == 2 ? e[10] : 1, "integration",
                  ch_card_int(&group->control, 5) ? "full" : "incompatible");
    if (!is_membrane)
        json_object_update_new(values,
                               json_pack("{sss[iii]}", "state", STATES[state], "axis", 0, 0, 1));
    reader->ring = state == 0 ? 2 * G_PI : reader->ring;
    ch_import_section(reader->import, id, is_membrane ? "membrane" : "plane", group->name, values);
    ch_sap_heat(group, id, temperature, e[6], TRUE);
    for (int i = 0; i < CH_SAP_CASES && ch_sap_enter(reader, i); i++)
        ch_import_even_pressure(reader->import, id, 1, e[7] * group->pressure[i]);
}

/* Its records have the temperature, the seven constants, three expansions, the two densities and
 * the angle. */
void ch_sap_read_planes(ChSapGroup *group)
{
    ChSapReader *reader = group->reader;
    for (int n = 0; n < ch_card_int(&group->control, 2) && !reader->in->error; n++) {
        ChCard card = ch_card_take(reader->in, "2*5 3*10", "a material");
        for (int k = 0; k < MAX(ch_card_int(&card, 1), 1) && !reader->in->error; k++) {
            ChSapRecord record = {{ch_card_int(&card, 0)}};
            ch_sap_read_record(reader, "8*10", "elastic constants", &record, 1);
            ch_sap_read_record(reader, "3*10", "expansions", &record, 9);
            for (int i = 0; i < 3; i++)
                record.at[12 + i] = ch_card_real(&card, 2 + i);
            g_array_append_val(group->materials, record);
        }
    }
    for (int i = 0; i < CH_SAP_CASES; i++) {
        ChCard card = ch_card_take(reader->in, "5*10", "the multipliers of element loads");
        group->heat[i] = ch_card_real(&card, 0);
        group->pressure[i] = ch_card_real(&card, 1);
        group->gravity[i] = ch_card_vector(&card, 2);
    }
    ch_sap_read_elements(group, &(ChSapElements){read_plane, add_plane, 1, 4, 9});
}

static void read_plate(ChSapGroup *group, ChSapRecord *element)
{
    ch_sap_read_record(group->reader, "8*5 4*10", "a plate", element, 0);
}

/* `m` has the density, three expansions, and the six constants of plane stress. */
static const char *add_plate_material(ChSapGroup *group, const double *m, const ChVec3 *axes)
{
    const double *c = m + 5;
    double ratio = c[1] / c[0];
    if (c[0] == c[3] && c[2] == 0 && c[4] == 0 && fabs(2 * c[5] / (c[0] - c[1]) - 1) < 1e-3 &&
        m[2] == m[3] && m[4] == 0)
        return ch_sap_isotropic(group, m[0], c[0] * (1 - ratio * ratio), ratio, m[2], m[1]);
    const double d[36] = {c[0],        c[1], 0, c[2], [6] = c[1],  c[3],       0, c[4], [14] = c[0],
                          [18] = c[2], c[4], 0, c[5], [28] = c[5], [35] = c[5]};
    ChAxes frame = ch_axes_of_vectors(axes);
    g_autofree char *name = g_strdup_printf("%s, material %.0f", group->name, m[0]);
    json_t *values =
        json_pack("{sosfs[ffi]s[fii]}", "stiffness", ch_import_rows(d, 6, 6), "density", m[1],
                  "expansions", m[2], m[3], 0, "shear_expansions", m[4], 0, 0);
    return ch_import_shared(group->reader->import, CH_MATERIALS, "anisotropic", name,
                            ch_import_add_axes(values, &frame));
}

/* It is thin, so it is made all but rigid in shear. Its pressure acts along its normal. */
static void add_plate(ChSapGroup *group, const ChSapRecord *element)
{
    ChSapReader *reader = group->reader;
    const double *e = element->at;
    const double *m = ch_sap_find(reader, group->materials, MAX(e[6], 1), "material");
    double temperature = 0;
    int id = add_surface(group, e + 1, &temperature);
    ChVec3 x[4];
    ChVec3 axes[3];
    find_corners(reader, e + 1, x);
    axes[2] = find_normal(x);
    axes[0] = ch_vec3_unit(ch_vec3_subtract(ch_vec3_add(x[1], x[2]), ch_vec3_add(x[0], x[3])));
    axes[1] = ch_vec3_cross(axes[2], axes[0]);
    if (reader->in->error)
        return;
    ch_import_section(reader->import, id, "shell", group->name,
                      json_pack("{sssfsf}", "material", add_plate_material(group, m, axes),
                                "thickness", e[8], "shear_thickness", 1e3 * e[8]));
    ch_sap_weigh(group, id, m[1], m[1]);
    ch_sap_heat(group, id, temperature, temperature - e[10], FALSE);
    for (int i = 0; i < CH_SAP_CASES && ch_sap_enter(reader, i); i++) {
        ch_import_even_pressure(reader->import, id, 0, -e[9] * group->pressure[i]);
        ch_import_heat(reader->import, id, TRUE, (double[]){0, e[11] * group->heat[i], 0, 0});
    }
}

void ch_sap_read_plates(ChSapGroup *group)
{
    ChSapReader *reader = group->reader;
    for (int n = 0; n < ch_card_int(&group->control, 2) && !reader->in->error; n++) {
        ch_sap_read_list(reader, group->materials, 1, "10 x20 4*10", "the material of a plate");
        ch_sap_read_record(reader, "6*10", "elastic constants",
                           &g_array_index(group->materials, ChSapRecord, n), 5);
    }
    ch_sap_read_multipliers(group, "ptxyz");
    ch_sap_read_elements(group, &(ChSapElements){read_plate, add_plate, 1, 4, 7});
}
