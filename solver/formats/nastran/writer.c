#include "formats/nastran/writer.h"

#include "base/error.h"
#include "elements/beam_section.h"
#include "formats/flat.h"
#include "model/elasticity.h"

#include <math.h>
#include <string.h>

#define PRINT(...) ch_flat_print(flat, __VA_ARGS__)

static void print_small_card(ChFlat *flat, const char *name, const double *values, int count)
{
    g_string_append_printf(flat->text, "%-8s", name);
    for (int i = 0; i < count; i++)
        g_string_append_printf(flat->text, "%s%8.0d", i % 8 == 0 && i > 0 ? "+\n+       " : "",
                               (int)values[i]);
    PRINT("\n");
}

/* A letter for each field: i for a whole number, which is blank if it is 0; r for a real one; and a
 * dash for a blank. The last letter serves for all the rest. Only reals need large fields. */
static void print_card(ChFlat *flat, const char *name, const char *kinds, const double *values,
                       int count)
{
    if (!strchr(kinds, 'r')) {
        print_small_card(flat, name, values, count);
        return;
    }
    PRINT("%s*%s", name, &"       "[strlen(name)]);
    for (int i = 0; i < count; i++, kinds += kinds[1] != '\0') {
        char text[G_ASCII_DTOSTR_BUF_SIZE] = "";
        if (*kinds == 'r')
            g_ascii_formatd(text, sizeof text,
                            values[i] != 0 && fabs(log10(fabs(values[i]))) > 98 ? "%.8E" : "%.9E",
                            values[i] + 0.0);
        else if (*kinds == 'i' && values[i] != 0)
            g_snprintf(text, sizeof text, "%d", (int)values[i]);
        PRINT("%s%16s", i % 4 == 0 && i > 0 ? "\n*       " : "", text);
    }
    PRINT("%s\n", count % 8 > 0 && count % 8 <= 4 ? "\n*" : "");
}

#define CARD(name, kinds, ...)                                                                     \
    print_card(flat, name, kinds, (const double[]){__VA_ARGS__},                                   \
               G_N_ELEMENTS(((const double[]){__VA_ARGS__})))

static double id_of(const ChFlat *flat, int node)
{
    return node < 0 ? 0 : flat->mesh->node_ids[node];
}

static double digits_of(guint freedoms)
{
    double digits = 0;
    for (int f = 0; f < 6; f++)
        digits = freedoms & CH_BIT(f) ? 10 * digits + f + 1 : digits;
    return digits;
}

/* A material has the id of its place for lines, and others for shells and solids. Its axes have the
 * first. */
static double id_of_material(const ChFlat *flat, const ChItem *item, int use)
{
    return 1 + ch_model_index_of(flat->model, item) +
           (ch_material_is_isotropic(item->data) ? 0
                                                 : use * ch_model_count(flat->model, CH_MATERIALS));
}

static void write_axes(ChFlat *flat, double id, const ChAxes *frame)
{
    gboolean is_round = frame->frame == CH_AXES_CYLINDRICAL;
    ChVec3 o = is_round ? frame->axis_point : ch_vec3(0, 0, 0);
    ChVec3 axes[3] = {ch_vec3_perpendicular(ch_vec3_unit(frame->axis)), [2] = frame->axis};
    if (!is_round)
        ch_axes_at(frame, o, axes);
    ChVec3 z = ch_vec3_add(o, axes[2]);
    ChVec3 x = ch_vec3_add(o, axes[0]);
    CARD(is_round ? "CORD2C" : "CORD2R", "iir", id, 0, o.x, o.y, o.z, z.x, z.y, z.z, x.x, x.y, x.z);
}

static void write_material(ChFlat *flat, const ChItem *item)
{
    const ChMaterial *m = item->data;
    ChRod rod = ch_rod_of(m);
    double id = id_of_material(flat, item, 0);
    g_autofree char *name = ch_flat_dup_line(item->name);
    PRINT("$ %s\n", name);
    CARD("MAT1", ch_material_is_isotropic(m) ? "ir-r" : "ir", id, rod.modulus, rod.shear_modulus,
         rod.poissons_ratio, m->density, rod.expansion, 0, m->loss_factor);
    ch_flat_lose_fields(flat, item,
                        CH_FLAT_ISOTROPIC_FIELDS
                        " moduli poissons_ratios shear_moduli stiffness expansions "
                        "shear_expansions frame rotation axis_point axis loss_factor");
    if (ch_material_is_isotropic(m))
        return;
    write_axes(flat, id, &m->axes);
    ChElasticity law = ch_elasticity_of(m);
    ChElasticity sheet = ch_elasticity_relieved(&law, CH_BIT(2));
    double(*d)[6] = sheet.stiffness;
    if (m->stiffness)
        CARD("MAT2", "ir", id_of_material(flat, item, 1), d[0][0], d[0][1], d[0][3], d[1][1],
             d[1][3], d[3][3], m->density, law.expansion[0], law.expansion[1], law.expansion[3]);
    else
        CARD("MAT8", "ir", id_of_material(flat, item, 1), m->moduli.x, m->moduli.y,
             m->poissons_ratios.x, m->shear_moduli.x, m->shear_moduli.y, m->shear_moduli.z,
             m->density, m->expansions.x, m->expansions.y);
    double fields[29] = {id_of_material(flat, item, 2), [22] = m->density};
    for (int i = 0, k = 1; i < 6; i++) {
        for (int j = i; j < 6; j++)
            fields[k++] = law.stiffness[i][j];
        fields[23 + i] = law.expansion[i];
    }
    print_card(flat, "MAT9", "ir", fields, 29);
}

static void write_lines(ChFlat *flat, const ChFlatGroup *group, double id)
{
    const ChProfileProperties *p = &group->profile;
    const ChBeamSection *section = g_str_equal(group->family, "beam") ? group->section->data : NULL;
    double material = id_of_material(flat, ch_flat_material(flat, group), 0);
    if (section)
        CARD("PBEAM", "iirrrrrr--------r", id, material, p->area, p->inertia_2, p->inertia_1, 0,
             p->torsion, section->added_mass, 0, 0, 0, 0, 0, 0, 0, 0,
             section->shear * p->shear_factor_1, section->shear * p->shear_factor_2);
    else
        CARD("PROD", "iir", id, material, ch_flat_number(group->section, "area"));
    if (section && (section->rotary_inertia || p->shear_centre[0] != 0 || p->shear_centre[1] != 0))
        ch_flat_lose(flat, "the rotary inertia and any shear centre of the section “%s”",
                     group->section->name);
    for (guint i = 0; i < group->elements->len; i++) {
        int element = g_array_index(group->elements, int, i);
        const int *nodes = ch_mesh_element_nodes(flat->mesh, element);
        double fields[16] = {flat->mesh->elements[element].id, id, id_of(flat, nodes[0]),
                             id_of(flat, nodes[1])};
        if (section)
            memcpy(fields + 4, ch_flat_axis(flat, group, element).at, sizeof(ChVec3));
        for (gsize end = 0; section && section->jointed && end < 2; end++) {
            if (flat->structure->types[element]->plain_ends & CH_BIT(end))
                continue;
            fields[8 + end] = digits_of(section->ends[end].released);
            memcpy(fields + 10 + 3 * end, section->ends[end].offset.at, sizeof(ChVec3));
        }
        print_card(flat, section ? "CBEAM" : "CROD", "iiiirrr-iir", fields,
                   !section           ? 4
                   : section->jointed ? 16
                                      : 7);
    }
    ch_flat_lose_fields(
        flat, group->section,
        CH_FLAT_PROFILE_FIELDS
        " added_mass jointed joints start_released end_released start_offset end_offset");
}

/* Returns the id of the axes of its material, or 0. */
static double write_wall(ChFlat *flat, const ChFlatGroup *group, double id)
{
    g_autoptr(json_t) plies = ch_flat_dup_plies(group);
    gsize count = json_array_size(plies);
    g_autofree double *fields = g_new0(double, 8 + 4 * count);
    g_autoptr(GString) kinds = g_string_new("irr-----");
    double frame = 0;
    for (gsize i = 0; i < count; i++) {
        const json_t *ply = json_array_get(plies, i);
        const ChItem *material =
            ch_model_find(flat->model, CH_MATERIALS, json_string_value(json_array_get(ply, 0)));
        frame = frame != 0 || ch_material_is_isotropic(material->data)
                    ? frame
                    : id_of_material(flat, material, 0);
        memcpy(fields + 8 + 4 * i,
               (double[]){id_of_material(flat, material, 1),
                          json_number_value(json_array_get(ply, 1)),
                          json_number_value(json_array_get(ply, 2)) +
                              ch_flat_number(group->section, "angle")},
               3 * sizeof(double));
        fields[1] -= fields[9 + 4 * i] / 2;
        g_string_append(kinds, "irr-");
    }
    fields[0] = id;
    fields[2] = ch_flat_number(group->section, "added_mass");
    double bends = g_str_equal(group->family, "membrane") ? 0 : fields[8];
    if (count == 1 && (frame == 0 || bends == 0))
        CARD("PSHELL", "iiri-i-r", id, fields[8], fields[9], bends, 0, bends, 0, fields[2]);
    else
        print_card(flat, "PCOMP", kinds->str, fields, 7 + 4 * (int)count);
    ch_flat_lose_fields(flat, group->section,
                        "set material thickness offset angle added_mass from_edge plies "
                        "symmetric top_thickness core_material core_thickness");
    return ch_flat_number(group->section, "from_edge") != 0 ? 0 : frame;
}

/* Returns whether the format has such elements. */
static gboolean write_group(ChFlat *flat, const ChFlatGroup *group, double id)
{
    static const char *const NAMES[] = {"CTRIA3", "CQUAD4", "CTRIA6", "CQUAD8",
                                        "CTETRA", "CPENTA", "CHEXA"};
    static const int THETAS[] = {5, 6, 8, 14};
    const ChShapeInfo *info = ch_shape_info(group->type->shape);
    int kind = ch_words_find("tri3 quad4 tri6 quad8 tet4/tet10 wedge6/wedge15 hex8/hex20 line2",
                             info->key);
    if (kind < 0 || ch_words_find("plane transition", group->family) >= 0) {
        ch_flat_lose_group(flat, group);
        return FALSE;
    }
    if (kind == 7) {
        write_lines(flat, group, id);
        return TRUE;
    }
    double frame = kind < 4 ? write_wall(flat, group, id) : 0;
    if (kind >= 4) {
        const ChItem *material = ch_flat_material(flat, group);
        CARD("PSOLID", "i", id, id_of_material(flat, material, 2),
             ch_material_is_isotropic(material->data) ? 0 : id_of_material(flat, material, 0), 0, 0,
             ch_flat_is(group, "integration", "full"));
        ch_flat_lose_fields(flat, group->section,
                            ch_flat_is(group, "integration", "full") ? "set material integration"
                                                                     : "set material");
    }
    int side = kind > 4 ? kind - 2 : 0;
    double offset = ch_flat_number(group->section, "offset");
    g_autofree char *kinds = kind < 4 && offset != 0
                                 ? g_strdup_printf("%.*sr", THETAS[kind] + 1, "iiiiiiiiiiiiiii")
                                 : g_strdup("i");
    for (guint i = 0; i < group->elements->len; i++) {
        int element = g_array_index(group->elements, int, i);
        int nodes[CH_MOST_NODES];
        int count = ch_mesh_element_row(flat->mesh, element, nodes);
        double fields[24] = {flat->mesh->elements[element].id, id};
        for (int a = 0; a < count; a++)
            fields[2 + a] = nodes[a < 3 * side ? a : a < 4 * side ? a + side : a - side];
        if (frame != 0 || offset != 0)
            memcpy(fields + THETAS[MIN(kind, 3)], (double[]){frame, offset}, 2 * sizeof(double));
        print_card(flat, NAMES[kind], kinds, fields,
                   frame != 0 || offset != 0 ? THETAS[MIN(kind, 3)] + 2 : 2 + count);
    }
    return TRUE;
}

static void write_attachments(ChFlat *flat)
{
    double id = ch_flat_first_free_id(flat, TRUE);
    for (guint i = 0; i < flat->springs->len; i++) {
        const ChFlatSpring *s = &g_array_index(flat->springs, ChFlatSpring, i);
        CARD("CELAS2", "iri", id + 1, s->stiffness, id_of(flat, s->nodes[0]), s->freedoms[0] + 1,
             id_of(flat, s->nodes[1]), s->nodes[1] < 0 ? 0 : s->freedoms[1] + 1);
        id++;
    }
    for (guint i = 0; i < flat->masses->len; i++) {
        const ChFlatMass *mass = &g_array_index(flat->masses, ChFlatMass, i);
        double fields[24] = {++id, id_of(flat, mass->node)};
        for (int row = 0, k = 3; row < 6; row++)
            for (int column = 0; column <= row; column++)
                fields[k++] = mass->matrix[6 * row + column];
        print_card(flat, "CONM1", "iiir", fields, 24);
    }
}

static void write_supports(ChFlat *flat)
{
    for (int node = 0; node < flat->mesh->node_count; node++)
        if (flat->held[node])
            CARD("SPC1", "i", 1, digits_of(flat->held[node]), id_of(flat, node));
    for (guint i = 0; i < flat->relations->len; i++) {
        const GArray *relation = flat->relations->pdata[i];
        g_autofree double *fields = g_new0(double, 4 * relation->len + 8);
        g_autoptr(GString) kinds = g_string_new(NULL);
        fields[0] = 1;
        for (gsize k = 0; k < relation->len; k++) {
            ChShare share = g_array_index(relation, ChShare, k);
            memcpy(fields + 4 * k + 1 - k % 2,
                   (double[]){id_of(flat, share.node), share.freedom + 1, share.factor},
                   3 * sizeof(double));
            g_string_append(kinds, k % 2 ? "iir-" : "iiir");
        }
        print_card(flat, "MPC", kinds->str, fields, 4 * (int)relation->len);
    }
}

static void write_control(ChFlat *flat, const ChItem *analysis, const GArray *cases)
{
    int kind = analysis ? ch_words_find("static modal buckling", analysis->kind->key) : 1;
    gboolean is_held = FALSE;
    for (int node = 0; node < flat->mesh->node_count; node++)
        is_held |= flat->held[node] != 0;
    PRINT("SOL %d\nCEND\nTITLE = %s\nDISPLACEMENT = ALL\n%s%s", 101 + 2 * kind, flat->title,
          is_held ? "SPC = 1\n" : "", flat->relations->len ? "MPC = 1\n" : "");
    for (guint i = 0; cases && i < cases->len; i++) {
        g_autofree char *name = ch_flat_dup_line(g_array_index(cases, ChFlatCase, i).name);
        PRINT("SUBCASE %d\n  LABEL = %s\n  LOAD = %d\n", (int)i + 1, name, (int)i + 1);
    }
    PRINT("%s%sBEGIN BULK\nPARAM,AUTOSPC,YES\n", kind == 2 ? "SUBCASE 2\n" : "",
          kind ? "  METHOD = 1\n" : "");
    const int *mass = analysis ? ch_item_get_slot(analysis, "mass") : NULL;
    if (!mass || *mass == CH_LUMPING_NONE)
        PRINT("PARAM,COUPMASS,1\n");
    double low = analysis ? ch_flat_number(analysis, "min_frequency") : 0;
    double high = analysis ? ch_flat_number(analysis, "max_frequency") : 0;
    if (kind)
        CARD("EIGRL", ((char[]){'i', low > 0 ? 'r' : '-', high > 0 ? 'r' : '-', 'i', '\0'}), 1, low,
             high, analysis ? ch_flat_number(analysis, "modes") : 10);
}

gboolean ch_nas_write(const char *path, const ChContents *contents, GError **error)
{
    g_autoptr(ChFlat) flat = ch_flat_new(contents, path, error);
    if (!flat)
        return FALSE;
    const ChMesh *mesh = flat->mesh;
    if (MAX(ch_mesh_top_node_id(mesh), ch_mesh_top_element_id(mesh)) > 99999999)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: Nastran takes ids only up to 99 999 999", path);
    const ChItem *analysis = ch_flat_keep_one_analysis(flat, " min_frequency max_frequency mass");
    g_autoptr(GArray) cases = analysis ? ch_flat_dup_cases(flat, analysis) : NULL;
    write_control(flat, analysis, cases);
    for (int node = 0; node < mesh->node_count; node++)
        CARD("GRID", "iir", mesh->node_ids[node], 0, mesh->points[node].x, mesh->points[node].y,
             mesh->points[node].z);
    for (int i = 0; i < ch_model_count(flat->model, CH_MATERIALS); i++)
        write_material(flat, ch_model_item(flat->model, CH_MATERIALS, i));
    int written = 0;
    for (guint i = 0; i < flat->groups->len; i++)
        written += write_group(flat, flat->groups->pdata[i], i + 1);
    if (flat->groups->len > 0 && !ch_flat_check_not_empty(flat, written, error))
        return FALSE;
    write_attachments(flat);
    write_supports(flat);
    for (guint i = 0; cases && i < cases->len; i++)
        for (int k = 0; k < 2 * mesh->node_count; k++) {
            const ChWrench *load = &g_array_index(cases, ChFlatCase, i).nodal[k / 2];
            ChVec3 v = k % 2 ? load->moment : load->force;
            if (ch_vec3_length(v) > 0)
                CARD(k % 2 ? "MOMENT" : "FORCE", "iiir", i + 1, id_of(flat, k / 2), 0, 1, v.x, v.y,
                     v.z);
        }
    PRINT("ENDDATA\n");
    return ch_flat_save(flat, error);
}
