#include "formats/abaqus/writer.h"

#include "formats/flat.h"
#include "model/elasticity.h"

#include <math.h>

#define PRINT(...) ch_flat_print(flat, __VA_ARGS__)

static int id_of(const ChFlat *flat, int node)
{
    return flat->mesh->node_ids[node];
}

static void print_list(ChFlat *flat, const double *values, int count)
{
    for (int i = 0; i < count; i++)
        PRINT("%g%s", values[i], i + 1 == count ? "\n" : i % 8 == 7 ? ",\n" : ", ");
}

static void write_material(ChFlat *flat, int index)
{
    static const int OURS[] = {0, 1, 2, 3, 5, 4};
    const ChItem *item = ch_model_item(flat->model, CH_MATERIALS, index);
    const ChMaterial *m = item->data;
    g_autofree char *name = ch_flat_dup_line(item->name);
    PRINT("** %s\n*MATERIAL, NAME=M%d\n", name, index + 1);
    double c[22] = {m->youngs_modulus, m->poissons_ratio};
    for (int i = 0; i < 9 && !ch_material_is_isotropic(m); i++)
        c[i] = (i < 3 ? m->moduli : i < 6 ? m->poissons_ratios : m->shear_moduli).at[i % 3];
    for (int j = 0, k = 0; j < 6 && m->stiffness; j++)
        for (int i = 0; i <= j; i++)
            c[k++] = g_array_index(m->stiffness, double, 6 * OURS[i] + OURS[j]);
    if (c[0] > 0) {
        PRINT("*ELASTIC%s\n", m->stiffness                  ? ", TYPE=ANISO"
                              : ch_material_is_isotropic(m) ? ""
                                                            : ", TYPE=ENGINEERING CONSTANTS");
        print_list(flat, c, m->stiffness ? 21 : ch_material_is_isotropic(m) ? 2 : 9);
    }
    if (m->conductivity > 0)
        PRINT("*CONDUCTIVITY\n%g\n", m->conductivity);
    if (m->specific_heat > 0)
        PRINT("*SPECIFIC HEAT\n%g\n", m->specific_heat);
    PRINT("*DENSITY\n%g\n", m->density);
    if (m->expansion != 0)
        PRINT("*EXPANSION\n%g\n", m->expansion);
    if (ch_vec3_length(m->expansions) > 0)
        PRINT("*EXPANSION, TYPE=ORTHO\n%g, %g, %g\n", m->expansions.x, m->expansions.y,
              m->expansions.z);
    if (m->loss_factor != 0)
        PRINT("*DAMPING, STRUCTURAL=%g\n", m->loss_factor);
    ch_flat_lose_fields(flat, item,
                        CH_FLAT_ISOTROPIC_FIELDS
                        " moduli poissons_ratios shear_moduli stiffness expansions frame "
                        "rotation axis_point axis loss_factor conductivity specific_heat");
}

/* Returns the number of the material. */
static int write_orientation(ChFlat *flat, const char *material, int set, int ply, double angle)
{
    const ChItem *item = ch_model_find(flat->model, CH_MATERIALS, material);
    const ChAxes *frame = &((const ChMaterial *)item->data)->axes;
    gboolean is_round = frame->frame == CH_AXES_CYLINDRICAL;
    ChVec3 points[3] = {frame->axis_point, ch_vec3_add(frame->axis_point, frame->axis)};
    if (!is_round)
        ch_axes_at(frame, ch_vec3(0, 0, 0), points);
    PRINT("*ORIENTATION, NAME=O%d_%d%s\n", set, ply, is_round ? ", SYSTEM=CYLINDRICAL" : "");
    print_list(flat, (const double *)points, 6);
    if (angle != 0)
        PRINT("3, %g\n", angle);
    return ch_model_index_of(flat->model, item) + 1;
}

static char *dup_type(const ChFlatGroup *group)
{
    ChShape shape = group->type->shape;
    gboolean is_reduced = ch_flat_is(group, "integration", "reduced plain");
    const char *suffix = is_reduced                                         ? "R"
                         : ch_flat_is(group, "integration", "incompatible") ? "I"
                                                                            : "";
    int nodes = group->type->nodes;
    int kind =
        ch_words_find("solid plane membrane shell/laminate/sandwich beam truss", group->family);
    if (shape >= CH_SHAPE_COUNT || kind < 0 ||
        ch_words_find("line4 tri10 quad12 quad16 wedge18 hex27 hex36", ch_shape_info(shape)->key) >=
            0 ||
        (kind == 1 && nodes == 9))
        return NULL;
    if (kind == 0)
        return g_strdup_printf("C3D%d%s", nodes,
                               nodes == 8 || (nodes == 20 && is_reduced) ? suffix : "");
    if (kind == 1)
        return g_strdup_printf("C%s%d%s",
                               ch_flat_is(group, "state", "stress")   ? "PS"
                               : ch_flat_is(group, "state", "strain") ? "PE"
                                                                      : "AX",
                               nodes, nodes == 4 || (nodes == 8 && is_reduced) ? suffix : "");
    if (kind < 4)
        return g_strdup_printf(kind == 2 ? "M3D%d%s" : "S%d%s", nodes,
                               kind == 2    ? ""
                               : nodes == 8 ? "R"
                               : nodes == 9 ? "R5"
                                            : "");
    return g_strdup(kind == 5                                      ? "T3D2"
                    : nodes == 3                                   ? "B32R"
                    : ch_flat_number(group->section, "shear") != 0 ? "B31"
                                                                   : "B33");
}

static void write_element(ChFlat *flat, int element)
{
    int nodes[CH_MOST_NODES];
    int count = ch_mesh_element_row(flat->mesh, element, nodes);
    gboolean is_curved = flat->mesh->elements[element].shape == CH_SHAPE_LINE3;
    PRINT("%d", flat->mesh->elements[element].id);
    for (int a = 0; a < count; a++)
        PRINT(",%s%d", a == 15 ? "\n" : " ", nodes[is_curved && a ? 3 - a : a]);
    PRINT("\n");
}

static void write_beam_section(ChFlat *flat, const ChFlatGroup *group, int set, ChVec3 axis)
{
    const ChProfile *p = &group->given;
    const ChProfileProperties *g = &group->profile;
    ChRod rod = group->type->rod;
    if (p->shape > CH_PROFILE_BOX) {
        PRINT("*BEAM GENERAL SECTION, ELSET=E%d, SECTION=GENERAL, DENSITY=%g\n%g, %g, 0, %g, "
              "%g\n%g, %g, %g\n%g, %g, %g\n",
              set, group->type->material->density, g->area, g->inertia_1, g->inertia_2, g->torsion,
              axis.x, axis.y, axis.z, rod.modulus, rod.shear_modulus, rod.expansion);
        PRINT("*SHEAR CENTER\n%g, %g\n*TRANSVERSE SHEAR STIFFNESS\n%g, %g\n", g->shear_centre[0],
              g->shear_centre[1], g->shear_factor_2 * rod.shear_modulus * g->area,
              g->shear_factor_1 * rod.shear_modulus * g->area);
    } else {
        static const char *const NAMES[] = {"RECT", "CIRC", "PIPE", "BOX"};
        const double sizes[][6] = {{p->width, p->height},
                                   {p->diameter, p->diameter},
                                   {p->diameter / 2, p->wall},
                                   {p->width, p->height, p->web, p->flange, p->web, p->flange}};
        PRINT("*BEAM SECTION, ELSET=E%d, MATERIAL=M%d, SECTION=%s\n", set,
              ch_model_index_of(flat->model, ch_flat_material(flat, group)) + 1, NAMES[p->shape]);
        print_list(flat, sizes[p->shape], p->shape == CH_PROFILE_BOX ? 6 : 2);
        print_list(flat, axis.at, 3);
    }
    if (p->shape == CH_PROFILE_ROUND)
        ch_flat_warn(flat,
                     "the round section “%s” has the two diameters of CalculiX; for Abaqus, change "
                     "them to its radius",
                     group->section->name);
    else if (p->shape > CH_PROFILE_BOX || (p->shape > CH_PROFILE_ROUND && group->type->nodes == 2))
        ch_flat_warn(flat, "Abaqus reads the section “%s”, and CalculiX does not",
                     group->section->name);
    ch_flat_lose_fields(flat, group->section,
                        CH_FLAT_PROFILE_FIELDS " shear_centre_1 shear_centre_2");
}

static void write_wall(ChFlat *flat, const ChFlatGroup *group, int set)
{
    g_autoptr(json_t) plies = ch_flat_dup_plies(group);

    g_autofree int *materials = g_new0(int, json_array_size(plies));
    double thickness = 0;
    for (size_t i = 0; i < json_array_size(plies); i++) {
        const json_t *ply = json_array_get(plies, i);
        materials[i] = write_orientation(
            flat, json_string_value(json_array_get(ply, 0)), set, (int)i,
            json_number_value(json_array_get(ply, 2)) + ch_flat_number(group->section, "angle"));
        thickness += json_number_value(json_array_get(ply, 1));
    }
    gboolean is_shell = !g_str_equal(group->family, "membrane");
    PRINT("*%s SECTION, ELSET=E%d", is_shell ? "SHELL" : "MEMBRANE", set);
    if (ch_flat_number(group->section, "offset") != 0)
        PRINT(", OFFSET=%g", -ch_flat_number(group->section, "offset") / thickness);
    if (json_array_size(plies) == 1)
        PRINT(", MATERIAL=M%d, ORIENTATION=O%d_0\n%g\n", *materials, set, thickness);
    for (size_t i = 0; json_array_size(plies) > 1 && i < json_array_size(plies); i++)
        PRINT("%s%g, , M%d, O%d_%d\n", i ? "" : ", COMPOSITE\n",
              json_number_value(json_array_get(json_array_get(plies, i), 1)), materials[i], set,
              (int)i);
    ch_flat_lose_fields(flat, group->section,
                        "set material thickness offset angle plies symmetric top_thickness "
                        "core_material core_thickness");
}

/* Whether the type that is written integrates as the section does. */
static gboolean keeps_integration(const ChFlatGroup *group)
{
    switch (group->type->shape) {
    case CH_SHAPE_WEDGE6:
        return ch_flat_is(group, "integration", "reduced");
    case CH_SHAPE_HEX8:
    case CH_SHAPE_QUAD4:
    case CH_SHAPE_QUAD8:
        return ch_flat_is(group, "integration", "incompatible full reduced");
    case CH_SHAPE_HEX20:
        return ch_flat_is(group, "integration", "incompatible full plain");
    default:
        return !ch_flat_is(group, "integration", "reduced plain selective directions");
    }
}

static void write_solid_section(ChFlat *flat, const ChFlatGroup *group, int set)
{
    const ChItem *material = ch_flat_material(flat, group);
    gboolean is_directed = !ch_material_is_isotropic(material->data);
    if (is_directed)
        write_orientation(flat, material->name, set, 0, ch_flat_number(group->section, "angle"));
    PRINT("*SOLID SECTION, ELSET=E%d, MATERIAL=M%d", set,
          ch_model_index_of(flat->model, material) + 1);
    if (is_directed)
        PRINT(", ORIENTATION=O%d_0", set);
    double size =
        ch_flat_number(group->section, "area") + ch_flat_number(group->section, "thickness");
    PRINT("\n");
    print_list(flat, &size, size > 0);
    if (!keeps_integration(group))
        ch_flat_lose(flat, "the integration of the section “%s”", group->section->name);
    ch_flat_lose_fields(
        flat, group->section,
        "set material area thickness state angle integration along_r along_s along_t");
}

/* Beams make a set for each run that has one axis. Returns the number of the last set. */
static int write_group(ChFlat *flat, const ChFlatGroup *group, int set)
{
    g_autofree char *type = dup_type(group);
    g_autofree char *name = ch_flat_dup_line(group->section->name);
    gboolean is_beam = g_str_equal(group->family, "beam");
    const int *elements = &g_array_index(group->elements, int, 0);
    if (!type)
        ch_flat_lose_group(flat, group);
    for (guint i = 0; type && i < group->elements->len;) {
        ChVec3 axis = is_beam ? ch_flat_axis(flat, group, elements[i]) : ch_vec3(0, 0, 0);
        PRINT("** %s\n*ELEMENT, TYPE=%s, ELSET=E%d\n", name, type, ++set);
        for (; i < group->elements->len &&
               (!is_beam || ch_vec3_distance(axis, ch_flat_axis(flat, group, elements[i])) < 1e-9);
             i++)
            write_element(flat, elements[i]);
        if (is_beam)
            write_beam_section(flat, group, set, axis);
        else
            (ch_words_find("solid plane truss", group->family) >= 0 ? write_solid_section
                                                                    : write_wall)(flat, group, set);
    }
    return set;
}

/* CalculiX takes a line without a decimal point for one of freedoms. */
static void write_springs(ChFlat *flat, int *id)
{
    for (guint i = 0; i < flat->springs->len; i++) {
        const ChFlatSpring *s = &g_array_index(flat->springs, ChFlatSpring, i);
        char rate[G_ASCII_DTOSTR_BUF_SIZE];
        PRINT("*ELEMENT, TYPE=SPRING%d, ELSET=K%d\n%d, %d", s->nodes[1] < 0 ? 1 : 2, (int)i + 1,
              ++*id, id_of(flat, s->nodes[0]));
        if (s->nodes[1] >= 0)
            PRINT(", %d", id_of(flat, s->nodes[1]));
        PRINT("\n*SPRING, ELSET=K%d\n%d", (int)i + 1, s->freedoms[0] + 1);
        if (s->nodes[1] >= 0)
            PRINT(", %d", s->freedoms[1] + 1);
        PRINT("\n%s\n", g_ascii_formatd(rate, sizeof rate, "%.12e", s->stiffness));
    }
}

static void write_masses(ChFlat *flat, int *id)
{
    for (guint i = 0; i < flat->masses->len; i++) {
        const ChFlatMass *mass = &g_array_index(flat->masses, ChFlatMass, i);
        const double *m = mass->matrix;
        for (int k = 0; k < 18; k++)
            if (m[k] != (k % 7 ? 0 : m[0]))
                ch_flat_lose(flat, "the offset of a mass, or its being unlike along x, y and z");
        if (m[0] != 0)
            PRINT("*ELEMENT, TYPE=MASS, ELSET=P%d\n%d, %d\n*MASS, ELSET=P%d\n%g\n", (int)i + 1,
                  ++*id, id_of(flat, mass->node), (int)i + 1, m[0]);
        if (m[21] + m[28] + m[35] == 0)
            continue;
        PRINT("*ELEMENT, TYPE=ROTARYI, ELSET=R%d\n%d, %d\n*ROTARY INERTIA, ELSET=R%d\n", (int)i + 1,
              ++*id, id_of(flat, mass->node), (int)i + 1);
        print_list(flat, (double[]){m[21], m[28], m[35], m[22], m[23], m[29]}, 6);
        ch_flat_warn(flat, "Abaqus reads rotary inertia, and CalculiX does not");
    }
}

static void write_supports(ChFlat *flat)
{
    for (guint i = 0; i < flat->relations->len; i++) {
        const GArray *relation = flat->relations->pdata[i];
        PRINT("%s%d\n", i ? "" : "*EQUATION\n", (int)relation->len);
        for (guint k = 0; k < relation->len; k++) {
            ChShare share = g_array_index(relation, ChShare, k);
            PRINT("%d, %d, %g%s", id_of(flat, share.node), share.freedom + 1, share.factor,
                  k % 4 == 3 || k + 1 == relation->len ? "\n" : ", ");
        }
    }
    const char *heading = "*BOUNDARY\n";
    for (int node = 0; node < flat->mesh->node_count; node++)
        for (int f = 0; f < 6; f++) {
            int first = f;
            while (flat->held[node] & CH_BIT(f))
                f++;
            if (f > first)
                PRINT("%s%d, %d, %d\n", heading, id_of(flat, node), first + 1, f);
            heading = f > first ? "" : heading;
        }
}

static void write_steps(ChFlat *flat, const ChItem *analysis)
{
    g_autoptr(GArray) cases = ch_flat_dup_cases(flat, analysis);
    int modes = (int)ch_flat_number(analysis, "modes");
    ch_flat_lose_fields(flat, analysis, CH_FLAT_ANALYSIS_FIELDS " min_frequency max_frequency");
    if (cases->len == 0) {
        PRINT("*STEP\n*FREQUENCY\n%d", modes ? modes : 100);
        if (ch_flat_number(analysis, "min_frequency") + ch_flat_number(analysis, "max_frequency") >
            0)
            PRINT(", %g, %g", ch_flat_number(analysis, "min_frequency"),
                  ch_flat_number(analysis, "max_frequency") > 0
                      ? ch_flat_number(analysis, "max_frequency")
                      : 1e12);
        PRINT("\n*NODE FILE\nU\n*END STEP\n");
    }
    for (guint i = 0; i < cases->len; i++) {
        const ChFlatCase *own = &g_array_index(cases, ChFlatCase, i);
        g_autofree char *name = ch_flat_dup_line(own->name);
        PRINT("** %s\n*STEP\n%s\n", name, modes ? "*BUCKLE" : "*STATIC");
        if (modes)
            PRINT("%d\n", modes);
        PRINT("*CLOAD, OP=NEW\n");
        for (int k = 0; k < 6 * flat->mesh->node_count; k++)
            if (own->nodal[k / 6].at[k % 6] != 0)
                PRINT("%d, %d, %g\n", id_of(flat, k / 6), k % 6 + 1, own->nodal[k / 6].at[k % 6]);
        PRINT("*NODE FILE\nU\n*END STEP\n");
    }
}

gboolean ch_inp_write(const char *path, const ChContents *contents, GError **error)
{
    g_autoptr(ChFlat) flat = ch_flat_new(contents, path, error);
    if (!flat)
        return FALSE;
    const ChMesh *mesh = flat->mesh;
    PRINT("*HEADING\n%s\n*NODE, NSET=NALL\n", flat->title);
    for (int node = 0; node < mesh->node_count; node++)
        PRINT("%d, %g, %g, %g\n", mesh->node_ids[node], mesh->points[node].x, mesh->points[node].y,
              mesh->points[node].z);
    for (int i = 0; i < ch_model_count(flat->model, CH_MATERIALS); i++)
        write_material(flat, i);
    int sets = 0;
    for (guint i = 0; i < flat->groups->len; i++)
        sets = write_group(flat, flat->groups->pdata[i], sets);
    if (flat->groups->len > 0 && !ch_flat_check_not_empty(flat, sets, error))
        return FALSE;
    int id = ch_flat_first_free_id(flat, TRUE);
    write_springs(flat, &id);
    write_masses(flat, &id);
    write_supports(flat);
    for (guint i = 0; i < flat->analyses->len; i++)
        write_steps(flat, flat->analyses->pdata[i]);
    return ch_flat_save(flat, error);
}
