/* Trusses, beams and boundary elements. */
#include "formats/sap4/reader.h"

#include <math.h>

static ChVec3 between(ChSapReader *reader, double from, double to)
{
    return ch_vec3_subtract(ch_sap_node(reader, to)->point, ch_sap_node(reader, from)->point);
}

/* Half goes to each end, without moments. */
static void weigh(ChSapGroup *group, const double *nodes, double per_length)
{
    ChSapReader *reader = group->reader;
    double half = per_length * ch_vec3_length(between(reader, nodes[0], nodes[1])) / 2;
    for (int i = 0; i < CH_SAP_CASES && !reader->in->error && ch_sap_enter(reader, i); i++)
        for (int end = 0; end < 2; end++)
            ch_import_wrench(reader->import, (int)nodes[end],
                             (ChWrench){.force = ch_vec3_scale(group->gravity[i], half)});
}

static void read_truss(ChSapGroup *group, ChSapRecord *element)
{
    ch_sap_read_record(group->reader, "4*5 10 5", "a truss", element, 0);
}

static void add_truss(ChSapGroup *group, const ChSapRecord *element)
{
    const double *e = element->at;
    const double *m = ch_sap_find(group->reader, group->materials, e[3], "material");
    double temperature = 0;
    int id = ch_sap_add_element(group, "line2", e + 1, 2, &temperature);
    ch_import_section(group->reader->import, id, "truss", group->name,
                      json_pack("{sssf}", "material",
                                ch_sap_isotropic(group, e[3], m[1], 0, m[2], m[3]), "area", m[4]));
    weigh(group, e + 1, m[4] * m[5]);
    ch_sap_heat(group, id, temperature, e[4], FALSE);
}

void ch_sap_read_trusses(ChSapGroup *group)
{
    ch_sap_read_list(group->reader, group->materials, ch_card_int(&group->control, 2), "5 5*10",
                     "the material of a truss");
    ch_sap_read_multipliers(group, "xyzt");
    ch_sap_read_elements(group, &(ChSapElements){read_truss, add_truss, 1, 2, 5});
}

static void read_beam(ChSapGroup *group, ChSapRecord *element)
{
    ch_sap_read_record(group->reader, "10*5 2*6 8", "a beam", element, 0);
}

/* Its first digit is that of the axial force. */
static guint read_releases(ChSapReader *reader, double code)
{
    guint released = 0;
    for (int f = 5, rest = (int)fmin(fabs(code), 999999); f >= 0; f--, rest /= 10) {
        if (rest % 10 > 1)
            ch_lines_fail(reader->in, "a code of releases must be six digits, each 0 or 1");
        released |= (guint)(rest % 2) << f;
    }
    return released;
}

/* A released moment carries over by (2 − φ) / (4 + φ), and the shears keep the balance. */
static void release(ChSapReader *reader, double (*f)[6], const guint *released, double length,
                    const double *phi)
{
    for (int end = 0; end < 2; end++) {
        if (released[end] & 006)
            ch_lines_fail(reader->in,
                          "fixed-end forces are not supported on a beam whose shear is released");
        for (int c = 0; c < 6; c += 3) {
            f[1 - end][c] += released[end] & CH_BIT(c) ? f[end][c] : 0;
            f[end][c] *= !(released[end] & CH_BIT(c));
        }
    }
    for (int c = 4; c < 6; c++) {
        double before = f[0][c] + f[1][c];
        for (int end = 0; end < 2; end++)
            if (released[end] & CH_BIT(c)) {
                f[1 - end][c] -= released[1 - end] & CH_BIT(c)
                                     ? 0
                                     : f[end][c] * (2 - phi[c - 4]) / (4 + phi[c - 4]);
                f[end][c] = 0;
            }
        double shear = (f[0][c] + f[1][c] - before) / length * (c == 4 ? -1 : 1);
        f[0][6 - c] += shear;
        f[1][6 - c] -= shear;
    }
}

static void add_fixed_end_forces(ChSapGroup *group, const double *e, const ChVec3 *axes,
                                 const guint *released, const double *phi)
{
    ChSapReader *reader = group->reader;
    for (int i = 0; i < CH_SAP_CASES && ch_sap_enter(reader, i) && !reader->in->error; i++) {
        if (e[6 + i] == 0)
            continue;
        const double *given =
            ch_sap_find(reader, group->loads, e[6 + i], "set of fixed-end forces");
        double f[2][6];
        for (int c = 0; c < 12; c++)
            f[c / 6][c % 6] = -given[1 + c];
        release(reader, f, released, ch_vec3_length(between(reader, e[1], e[2])), phi);
        for (int end = 0; end < 2; end++)
            ch_import_wrench(reader->import, (int)e[1 + end],
                             (ChWrench){.force = ch_vec3_combine(axes, f[end], 3),
                                        .moment = ch_vec3_combine(axes, f[end] + 3, 3)});
        ch_import_remark(reader->import, CH_WARNING,
                         "fixed-end forces load the nodes; add them to the forces that are shown "
                         "for their beams");
    }
}

static void add_beam(ChSapGroup *group, const ChSapRecord *element)
{
    ChSapReader *reader = group->reader;
    const double *e = element->at;
    const double *m = ch_sap_find(reader, group->materials, e[4], "material");
    const double *p = ch_sap_find(reader, group->properties, e[5], "property");
    int id = ch_sap_add_element(group, "line2", e + 1, 2, &(double){0});
    ChVec3 chord = between(reader, e[1], e[2]);
    ChVec3 axes[3] = {ch_vec3_unit(chord),
                      ch_import_across(reader->import, chord, between(reader, e[1], e[3]))};
    axes[2] = ch_vec3_cross(axes[0], axes[1]);
    json_t *values = ch_import_general(
        reader->import, (ChImportProfile){p[1], p[5], p[6], 0, p[4], p[2] / p[1], p[3] / p[1]});
    json_object_update_new(values, json_pack("{sssosbsb}", "material",
                                             ch_sap_isotropic(group, e[4], m[1], m[2], 0, m[3]),
                                             "axis_1", ch_import_vector(axes[1]), "rotary_inertia",
                                             FALSE, "massless_twist", TRUE));
    guint released[2];
    double phi[2];
    for (int k = 0; k < 2; k++) {
        released[k] = read_releases(reader, e[10 + k]);
        ch_import_release(values, k, released[k]);
        phi[k] =
            p[3 - k] > 0 ? 24 * (1 + m[2]) * p[5 + k] / (p[3 - k] * ch_vec3_dot(chord, chord)) : 0;
    }
    ch_import_section(reader->import, id, "beam", group->name, values);
    weigh(group, e + 1, p[1] * m[4]);
    add_fixed_end_forces(group, e, axes, released, phi);
}

void ch_sap_read_beams(ChSapGroup *group)
{
    ChSapReader *reader = group->reader;
    ch_sap_read_list(reader, group->materials, ch_card_int(&group->control, 4), "5 4*10",
                     "the material of a beam");
    ch_sap_read_list(reader, group->properties, ch_card_int(&group->control, 2), "5 6*10",
                     "the property of a beam");
    ch_sap_read_multipliers(group, "xyz");
    for (int i = 0; i < ch_card_int(&group->control, 3) && !reader->in->error; i++) {
        ch_sap_read_list(reader, group->loads, 1, "5 6*10", "fixed-end forces");
        ch_sap_read_record(reader, "x5 6*10", "fixed-end forces",
                           &g_array_index(group->loads, ChSapRecord, i), 7);
    }
    ch_sap_read_elements(group, &(ChSapElements){read_beam, add_beam, 1, 2, 12});
}

/* A spring to the ground, whose foot the element loads move. */
static void add_boundary(ChSapGroup *group, const double *e, int node)
{
    ChSapReader *reader = group->reader;
    ChVec3 along = ch_vec3_unit(
        e[2] == 0 ? between(reader, e[0], e[1])
                  : ch_vec3_cross(between(reader, e[1], e[2]), between(reader, e[3], e[4])));
    double stiffness = reader->ring * (e[10] != 0 ? e[10] : 1e10);
    if (ch_vec3_length(along) == 0)
        ch_lines_fail(reader->in, "these nodes give the boundary element no direction");
    for (int turning = 0; turning < 2; turning++) {
        if (e[5 + turning] == 0)
            continue;
        ch_import_spring(reader->import, 0, group->name,
                         (const ChImportTerm[]){{node, turning, along}, {0}}, stiffness, 0, 0);
        for (int i = 0; i < CH_SAP_CASES && ch_sap_enter(reader, i); i++) {
            ChVec3 load = ch_vec3_scale(along, stiffness * e[8 + turning] * group->pressure[i]);
            ch_import_wrench(reader->import, node,
                             turning ? (ChWrench){.moment = load} : (ChWrench){.force = load});
        }
    }
}

void ch_sap_read_boundaries(ChSapGroup *group)
{
    ChSapReader *reader = group->reader;
    ch_sap_read_multipliers(group, "p");
    ChSapRecord last = {0};
    for (int done = 0; done < group->count && !reader->in->error; done++) {
        ChSapRecord next = {0};
        ch_sap_read_record(reader, "8*5 3*10", "a boundary element", &next, 0);
        int end = (int)(ch_sap_node(reader, next.at[0]) - reader->nodes);
        int step = (int)CLAMP(last.at[7], 0, 99999);
        for (int node = (int)last.at[0] + step; step && node < end && !reader->in->error;
             node += step, done++)
            add_boundary(group, last.at, node);
        add_boundary(group, next.at, end);
        last = next;
    }
}
