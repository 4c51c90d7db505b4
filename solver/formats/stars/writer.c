#include "formats/stars/writer.h"

#include "formats/flat.h"
#include "model/material.h"

#include <string.h>

#define PRINT(...) ch_flat_print(flat, __VA_ARGS__)

/* The lists are written first, since the head of the deck counts them. */
enum {
    NODES,
    ELEMENTS,
    LINES,
    ENDS,
    THICKNESSES,
    MATERIALS,
    LINKS,
    LIST_COUNT
};

typedef struct {
    ChFlat *flat;
    GString *lists[LIST_COUNT];
    int counts[LIST_COUNT];
    int last_node, last_element;
} Writer;

/* Sends what is printed to a list, and returns the number of its new entry. */
static int open_entry(Writer *writer, int list)
{
    writer->flat->text = writer->lists[list];
    return ++writer->counts[list];
}

static int add_node(Writer *writer, int id, ChVec3 point, guint held)
{
    ChFlat *flat = writer->flat;
    open_entry(writer, NODES);
    PRINT("%d %g %g %g", id, point.x, point.y, point.z);
    for (int f = 0; f < 6; f++)
        PRINT(" %d", (int)(held >> f & 1));
    PRINT(" 0 0 0\n");
    return id;
}

static void add_element(Writer *writer, int type, int id, const int *nodes, int material,
                        int property)
{
    ChFlat *flat = writer->flat;
    open_entry(writer, ELEMENTS);
    PRINT("%d %d", type, id);
    for (int a = 0; a < 8; a++)
        PRINT(" %d", nodes[a]);
    PRINT(" %d %d 0 0 0 0\n", material, property);
}

static int add_property(Writer *writer, const ChFlatGroup *group, int type)
{
    ChFlat *flat = writer->flat;
    const ChProfileProperties *p = &group->profile;
    int number = type > 3 ? 0 : open_entry(writer, type == 1 ? LINES : THICKNESSES);
    double shears = ch_flat_number(group->section, "shear");
    if (g_str_equal(group->family, "beam"))
        PRINT("%d %g %g %g %g %g %g\n", number, p->area, p->torsion, p->inertia_1, p->inertia_2,
              shears / p->shear_factor_1, shears / p->shear_factor_2);
    else if (type == 1)
        PRINT("%d %g 0 0 0 0 0\n", number, ch_flat_number(group->section, "area"));
    else if (number)
        PRINT("%d %g %g %g\n", number, ch_flat_number(group->section, "thickness"),
              ch_flat_number(group->section, "bending_thickness"),
              ch_flat_number(group->section, "shear_thickness"));
    if (p->shear_centre[0] != 0 || p->shear_centre[1] != 0)
        ch_flat_lose(flat, "the shear centre of the section “%s”", group->section->name);
    if (g_str_equal(group->family, "beam") && ch_flat_number(group->section, "rotary_inertia") == 0)
        ch_flat_lose(flat, "that the section “%s” has no rotary inertia", group->section->name);
    ch_flat_lose_fields(flat, group->section,
                        CH_FLAT_PROFILE_FIELDS " thickness bending_thickness shear_thickness");
    return number;
}

static void add_group(Writer *writer, const ChFlatGroup *group)
{
    ChFlat *flat = writer->flat;
    int type =
        1 + ch_words_find("line2 quad4 tri3 hex8 tet4", ch_shape_info(group->type->shape)->key);
    if (type == 0 || ch_words_find("truss beam shell solid", group->family) < 0 ||
        !ch_material_is_isotropic(group->type->material)) {
        ch_flat_lose_group(flat, group);
        return;
    }
    const ChMaterial *m = group->type->material;
    int material = open_entry(writer, MATERIALS);
    PRINT("%d 1 0\n%g %g %g %g\n", material, m->youngs_modulus, m->poissons_ratio, m->expansion,
          m->density);
    ch_flat_lose_fields(flat, ch_flat_material(flat, group), CH_FLAT_ISOTROPIC_FIELDS);
    int property = add_property(writer, group, type);
    for (guint i = 0; i < group->elements->len; i++) {
        int element = g_array_index(group->elements, int, i);
        int nodes[CH_MOST_NODES] = {0};
        ch_mesh_element_row(flat->mesh, element, nodes);
        if (type == 1) {
            const ChVec3 *points = flat->mesh->points;
            const int *ends = ch_mesh_element_nodes(flat->mesh, element);
            gboolean is_truss = g_str_equal(group->family, "truss");
            nodes[2] =
                add_node(writer, ++writer->last_node,
                         is_truss ? ch_vec3_add(points[*ends],
                                                ch_vec3_perpendicular(ch_vec3_unit(ch_vec3_subtract(
                                                    points[ends[1]], points[*ends]))))
                                  : ch_flat_third_point(flat, group, element),
                         077);
            nodes[3] = nodes[4] = is_truss;
        }
        add_element(writer, type, flat->mesh->elements[element].id, nodes, material, property);
    }
}

/* One between two places would turn with its element, so its far end is tied to a node beside it.
 */
static void add_spring(Writer *writer, const ChFlatSpring *spring)
{
    ChFlat *flat = writer->flat;
    const ChMesh *mesh = flat->mesh;
    int freedom = spring->freedoms[0];
    gboolean is_grounded = spring->nodes[1] < 0;
    int twin = add_node(writer, ++writer->last_node, mesh->points[spring->nodes[0]],
                        is_grounded ? 077 : 077 & ~CH_BIT(freedom));
    if (!is_grounded) {
        open_entry(writer, LINKS);
        PRINT("%d %d %d %d 1 0 0\n", twin, freedom + 1, mesh->node_ids[spring->nodes[1]],
              spring->freedoms[1] + 1);
    }
    int condition = -2 - open_entry(writer, ENDS);
    PRINT("%d", condition);
    for (int f = 0; f < 6; f++)
        PRINT(" %g", f == freedom ? spring->stiffness : 0);
    PRINT("\n");
    add_element(writer, 1, ++writer->last_element,
                (const int[8]){mesh->node_ids[spring->nodes[0]], twin, 0, condition}, 0, 0);
}

static void add_links(Writer *writer)
{
    ChFlat *flat = writer->flat;
    for (guint i = 0; i < flat->springs->len; i++)
        if (g_array_index(flat->springs, ChFlatSpring, i).stiffness > 0)
            add_spring(writer, &g_array_index(flat->springs, ChFlatSpring, i));
        else
            ch_flat_lose(flat,
                         "the part of a skew or coupled spring that is negative along the axes");
    for (guint i = 0; i < flat->relations->len; i++) {
        const GArray *relation = flat->relations->pdata[i];
        const ChShare *shares = &g_array_index(relation, ChShare, 0);
        for (guint k = 1; k < relation->len; k++) {
            open_entry(writer, LINKS);
            PRINT("%d %d %d %d %g 0 0\n", flat->mesh->node_ids[shares->node], shares->freedom + 1,
                  flat->mesh->node_ids[shares[k].node], shares[k].freedom + 1,
                  -shares[k].factor / shares->factor);
        }
    }
}

static void write_head(const Writer *writer, const ChItem *analysis, int cases)
{
    ChFlat *flat = writer->flat;
    const int *n = writer->counts;
    int problem = !analysis || g_str_equal(analysis->kind->key, "modal") ? 1
                  : g_str_equal(analysis->kind->key, "static")           ? 8
                                                                         : 9;
    PRINT("%s\n%d,%d,%d,4,%d,%d,0,0,0,0\n0,0,0,%d,%d,%d,0,0,0,0\n%d,1,0,0,%d,0,%d,0\n2,0,0,0,0,2,1,"
          "1,0,0\n",
          flat->title, n[NODES], n[ELEMENTS], n[MATERIALS], n[LINES], n[THICKNESSES], cases,
          n[LINKS], n[ENDS], problem, cases > 0, flat->masses->len > 0);
    int modes = analysis ? (int)ch_flat_number(analysis, "modes") : 10;
    double high = analysis ? 2 * G_PI * ch_flat_number(analysis, "max_frequency") : 0;
    if (problem != 8)
        PRINT("%d,%d,0,%g,%g,0\n", modes ? 1 : 2, MAX(modes, 1), high > 0 ? high : 1e9,
              analysis ? 2 * G_PI * ch_flat_number(analysis, "min_frequency") : 0);
}

static void write_loads(ChFlat *flat, const GArray *cases)
{
    const ChMesh *mesh = flat->mesh;
    for (guint i = 0; cases && i < cases->len; i++) {
        const ChWrench *nodal = g_array_index(cases, ChFlatCase, i).nodal;
        PRINT("%s", i ? "" : "$ NODAL LOAD DATA\n");
        for (int k = 0; k < 6 * mesh->node_count; k++)
            if (nodal[k / 6].at[k % 6] != 0)
                PRINT("%d %d %g 0 0\n", mesh->node_ids[k / 6], k % 6 + 1, nodal[k / 6].at[k % 6]);
        PRINT("-1 0 0 0 0\n");
    }
    for (guint i = 0; i < flat->masses->len; i++) {
        const ChFlatMass *mass = &g_array_index(flat->masses, ChFlatMass, i);
        PRINT("%s%d 0\n", i ? "" : "$ NODAL MASS MATRICES\n", mesh->node_ids[mass->node]);
        for (int k = 0; k < 36; k++)
            PRINT("%g%s", mass->matrix[k], k % 6 == 5 ? "\n" : " ");
    }
    PRINT("%s", flat->masses->len ? "-1 0\n" : "");
}

gboolean ch_stars_write(const char *path, const ChContents *contents, GError **error)
{
    static const char *const HEADINGS[] = {"NODAL DATA",
                                           "ELEMENT CONNECTIVITY",
                                           "LINE ELEMENT BASIC PROPERTIES",
                                           "LINE ELEMENT SPECIAL END CONDITIONS",
                                           "SHELL ELEMENT THICKNESSES",
                                           "ELEMENT MATERIAL PROPERTIES",
                                           "DISPLACEMENT BOUNDARY CONDITIONS"};
    g_autoptr(ChFlat) flat = ch_flat_new(contents, path, error);
    if (!flat)
        return FALSE;
    const ChMesh *mesh = flat->mesh;
    GString *whole = flat->text;
    Writer writer = {flat, .last_node = ch_flat_first_free_id(flat, FALSE),
                     .last_element = ch_flat_first_free_id(flat, TRUE)};
    for (int i = 0; i < LIST_COUNT; i++)
        writer.lists[i] = g_string_new(NULL);
    for (int node = 0; node < mesh->node_count; node++)
        add_node(&writer, mesh->node_ids[node], mesh->points[node],
                 flat->held[node] | 077U << flat->structure->freedoms[node]);
    for (guint i = 0; i < flat->groups->len; i++)
        add_group(&writer, flat->groups->pdata[i]);
    add_links(&writer);
    flat->text = whole;
    const ChItem *analysis = ch_flat_keep_one_analysis(flat, " min_frequency max_frequency");
    g_autoptr(GArray) cases = analysis ? ch_flat_dup_cases(flat, analysis) : NULL;
    write_head(&writer, analysis, cases ? (int)cases->len : 0);
    for (int i = 0; i < LIST_COUNT; i++) {
        if (writer.counts[i])
            PRINT("$ %s\n%s", HEADINGS[i], writer.lists[i]->str);
        g_string_free(writer.lists[i], TRUE);
    }
    write_loads(flat, cases);
    return ch_flat_check_not_empty(flat, writer.counts[ELEMENTS], error) &&
           ch_flat_save(flat, error);
}
