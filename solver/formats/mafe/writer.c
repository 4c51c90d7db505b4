#include "formats/mafe/writer.h"

#include "base/error.h"
#include "formats/flat.h"
#include "formats/mafe/reader.h"
#include "model/basis.h"
#include "model/material.h"

#include <math.h>
#include <string.h>

#define PRINT(...) ch_flat_print(flat, __VA_ARGS__)

typedef struct {
    ChFlat *flat;
    GPtrArray *groups; /* those that it can hold */
    ChVec3 *directors; /* for each node; zero unless it is of a shell */
    double *thicknesses;
    double (*springs)[6];
    int node_count, director_count;
} Writer;

/* As many digits as ten columns hold, with a point, and an exponent without its letter. */
static void print_reals(ChFlat *flat, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        g_autoptr(GString) text = g_string_new("too long for it");
        for (int digits = 9; text->len > 10; digits--) {
            char format[16];
            char number[G_ASCII_DTOSTR_BUF_SIZE];
            g_snprintf(format, sizeof format, "%%#.%dg", digits);
            g_string_assign(text, g_ascii_formatd(number, sizeof number, format, values[i] + 0.0));
            g_string_replace(text, "e+0", "+", 1);
            g_string_replace(text, "e-0", "-", 1);
            g_string_replace(text, "e", "", 1);
            if (g_str_has_prefix(text->str + (*text->str == '-'), "0.") && values[i] != 0)
                g_string_erase(text, *text->str == '-', 1);
        }
        PRINT("%10s", text->str);
    }
}

/* 0 if it has none. */
static int type_of(const ChFlatGroup *group)
{
    static const int TYPES[] = {130, 140, 223, 233, 243, 220, 231, 230, 241,
                                240, 324, 334, 323, 333, 333, 320, 331, 330};
    ChShape shape = group->type->shape;
    if (!ch_material_is_isotropic(group->type->material) ||
        ch_words_find("truss beam shell solid", group->family) < 0 ||
        ch_shape_base(shape) > CH_SHAPE_HEX27)
        return 0;
    if (shape == CH_SHAPE_LINE2)
        return 121 + (ch_flat_number(group->section, "shear") != 0) +
               2 * (ch_flat_number(group->section, "dynamic") != 0);
    int type = TYPES[ch_shape_base(shape) - CH_SHAPE_LINE3];
    if (type < 200 && group->given.shape != CH_PROFILE_RECTANGLE)
        return 0;
    return shape < CH_SHAPE_COUNT ? type
           : type == 330          ? 336
           : type % 10 == 1       ? type + 1
           : type % 10            ? type
                                  : 0;
}

static void add_directors(Writer *writer, const ChFlatGroup *group)
{
    const ChMesh *mesh = writer->flat->mesh;
    double thickness = ch_flat_number(group->section, "thickness");
    for (guint i = 0; i < group->elements->len; i++) {
        int element = g_array_index(group->elements, int, i);
        ChVec3 x[CH_MOST_NODES];
        ch_mesh_element_points(mesh, element, x);
        for (int a = 0; a < group->type->nodes; a++) {
            int node = ch_mesh_element_nodes(mesh, element)[a];
            ChBasis basis;
            ch_basis_evaluate(group->type->shape, ch_shape_node(group->type->shape, a), &basis);
            ChVec3 normal = ch_vec3_unit(
                ch_vec3_cross(ch_vec3_combine(x, basis.slopes[0], group->type->nodes),
                              ch_vec3_combine(x, basis.slopes[1], group->type->nodes)));
            if (writer->thicknesses[node] > 0 &&
                (writer->thicknesses[node] != thickness ||
                 ch_vec3_dot(ch_vec3_unit(writer->directors[node]), normal) < 0.85))
                ch_flat_lose(writer->flat, "the folds of shells and the steps in their "
                                           "thickness; a node has one director");
            writer->director_count += writer->thicknesses[node] == 0;
            writer->thicknesses[node] = thickness;
            writer->directors[node] = ch_vec3_add(writer->directors[node], normal);
        }
    }
}

static void gather(Writer *writer)
{
    ChFlat *flat = writer->flat;
    for (guint i = 0; i < flat->groups->len; i++) {
        ChFlatGroup *group = flat->groups->pdata[i];
        int type = type_of(group);
        if (type)
            g_ptr_array_add(writer->groups, group);
        else
            ch_flat_lose_group(flat, group);
        writer->node_count += type / 100 == 1 ? (int)group->elements->len : 0;
        if (type / 100 == 2)
            add_directors(writer, group);
    }
    for (guint i = 0; i < flat->springs->len; i++) {
        const ChFlatSpring *s = &g_array_index(flat->springs, ChFlatSpring, i);
        if (s->nodes[1] >= 0 || s->stiffness < 0 ||
            (s->freedoms[0] > 2 && writer->thicknesses[s->nodes[0]] > 0))
            ch_flat_lose(flat, "springs between nodes, skew ones, and those that turn a shell");
        else
            writer->springs[s->nodes[0]][s->freedoms[0]] += s->stiffness;
    }
    if (flat->relations->len > 0)
        ch_flat_lose(flat, "links, equations and skew supports");
}

/* On a shell the rotations are about axes in its surface. */
static void write_codes(const Writer *writer, int node)
{
    ChFlat *flat = writer->flat;
    guint held = flat->held[node] | 077U << flat->structure->freedoms[node];
    if (writer->thicknesses[node] > 0) {
        ChVec3 axes[3];
        ch_mafe_surface_axes(ch_vec3_unit(writer->directors[node]), axes);
        held = (held & 007) | 040;
        for (int k = 0; k < 2; k++) {
            double share = 0;
            for (int i = 0; i < 3; i++)
                share += flat->held[node] & CH_BIT(3 + i) ? pow(axes[k].at[i], 2) : 0;
            held |= share > 0.5 ? CH_BIT(3 + k) : 0;
            if (share > 0.01 && share < 0.99)
                ch_flat_lose(flat, "the exact axes of the rotations that are held on a skew shell");
        }
    }
    PRINT("%5d    ", node + 1);
    for (int f = 0; f < 6; f++)
        PRINT("%d", held & CH_BIT(f) ? 1 : writer->springs[node][f] > 0 ? 2 : 0);
    PRINT("\n");
}

static void write_point(ChFlat *flat, int id, ChVec3 point)
{
    PRINT("%5d    0", id);
    print_reals(flat, point.at, 3);
    PRINT("\n");
}

static void write_points(const Writer *writer)
{
    ChFlat *flat = writer->flat;
    const ChMesh *mesh = flat->mesh;
    PRINT("NODE\nCOOR\n");
    for (int node = 0; node < mesh->node_count; node++) {
        write_point(flat, node + 1, mesh->points[node]);
        if (mesh->node_ids[node] != node + 1)
            ch_flat_lose(flat, "the ids of the nodes, which are numbered from 1 in their order");
    }
    int id = mesh->node_count;
    for (guint g = 0; g < writer->groups->len; g++) {
        const ChFlatGroup *group = writer->groups->pdata[g];
        for (guint i = 0; type_of(group) < 200 && i < group->elements->len; i++)
            write_point(
                flat, ++id,
                g_str_equal(group->family, "beam")
                    ? ch_flat_third_point(flat, group, g_array_index(group->elements, int, i))
                    : ch_vec3(0, 0, 0));
    }
    PRINT("BCND\n");
    for (int node = 0; node < writer->node_count; node++)
        if (node < mesh->node_count)
            write_codes(writer, node);
        else
            PRINT("%5d    111111\n", node + 1);
}

static void write_node_lists(const Writer *writer)
{
    ChFlat *flat = writer->flat;
    const char *heading = "CSTF\n";
    for (int k = 0; k < 6 * flat->mesh->node_count; k++) {
        if (writer->springs[k / 6][k % 6] == 0 || flat->held[k / 6] & CH_BIT(k % 6))
            continue;
        PRINT("%s%5d%5d", heading, k / 6 + 1, k % 6 + 1);
        print_reals(flat, &writer->springs[k / 6][k % 6], 1);
        PRINT("\n");
        heading = "";
    }
    for (int pass = 0; pass < 2 && writer->director_count; pass++) {
        PRINT("%s\n", pass ? "MIDN" : "MIDV");
        for (int node = 0, number = 0; node < flat->mesh->node_count; node++) {
            ChVec3 d = ch_vec3_unit(writer->directors[node]);
            if (writer->thicknesses[node] == 0)
                continue;
            number++;
            PRINT("%5d%5d", pass ? node + 1 : number, pass ? number : 0);
            print_reals(flat, (double[]){d.x, d.y, d.z, writer->thicknesses[node]}, pass ? 0 : 4);
            PRINT("\n");
        }
    }
    for (guint i = 0; i < flat->masses->len; i++) {
        const ChFlatMass *mass = &g_array_index(flat->masses, ChFlatMass, i);
        PRINT("%s%5d", i ? "" : "CMAS\n", mass->node + 1);
        for (int k = 0; k < 36; k++) {
            print_reals(flat, mass->matrix + k, k % 7 == 0);
            if (k % 7 && mass->matrix[k] != 0)
                ch_flat_lose(flat, "the offsets and the products of inertia of masses");
        }
        PRINT("\n");
    }
    if (flat->masses->len > 0)
        PRINT("%5d\n", writer->node_count);
    PRINT("EXIT\n");
}

static void write_sets(const Writer *writer)
{
    ChFlat *flat = writer->flat;
    for (int pass = 0; pass < 3; pass++) {
        const char *heading = pass == 0 ? "ELEM\nELST\n" : pass == 1 ? "MATL\n" : "GEOM\n";
        for (int g = 0; g < (int)writer->groups->len; g++) {
            const ChFlatGroup *group = writer->groups->pdata[g];
            const ChMaterial *m = group->type->material;
            const ChProfileProperties *p = &group->profile;
            int type = type_of(group);
            if (pass == 2 && type > 200)
                continue;
            PRINT("%s%5d", heading, g + 1);
            heading = "";
            if (pass == 0)
                PRINT("%5d%5d%5d%5d", type, (int)group->elements->len,
                      type == 130 || type == 140 ||
                              ch_flat_is(group, "integration", "reduced plain") ||
                              (type == 320 && !ch_flat_is(group, "integration", "full"))
                          ? 111
                      : type / 100 == 2 ? 222
                                        : 333,
                      g + 1);
            else if (pass == 1)
                print_reals(flat,
                            (double[]){m->youngs_modulus, m->poissons_ratio, m->density,
                                       p->area > 0 ? p->shear_factor_1 : 5.0 / 6},
                            4);
            else
                print_reals(
                    flat,
                    (double[]){p->torsion, p->inertia_1, p->inertia_2,
                               p->area > 0 ? p->area : ch_flat_number(group->section, "area"),
                               p->area * p->shear_factor_1, p->area * p->shear_factor_2},
                    6);
            PRINT("\n");
            ch_flat_lose_fields(flat, group->section,
                                CH_FLAT_PROFILE_FIELDS " thickness dynamic integration");
            ch_flat_lose_fields(flat, ch_flat_material(flat, group), CH_FLAT_ISOTROPIC_FIELDS);
            if (ch_flat_is(group, "integration", "selective directions plain") ||
                (ch_flat_is(group, "integration", "incompatible") && type > 300 &&
                 ch_shape_degree_along(group->type->shape, 2) == 1 &&
                 ch_shape_linear(group->type->shape) != CH_SHAPE_TET4))
                ch_flat_lose(flat, "the integration of the section “%s”", group->section->name);
            if (p->shear_centre[0] != 0 || p->shear_centre[1] != 0 ||
                ch_flat_number(group->section, "shear") !=
                    ch_flat_number(group->section, "rotary_inertia"))
                ch_flat_lose(
                    flat,
                    "the shear centre of “%s”, or its having only one of shear and rotary inertia",
                    group->section->name);
        }
    }
}

static void write_connections(const Writer *writer)
{
    ChFlat *flat = writer->flat;
    int third = flat->mesh->node_count;
    for (guint g = 0; g < writer->groups->len; g++) {
        const ChFlatGroup *group = writer->groups->pdata[g];
        PRINT("CNTV\n");
        for (guint i = 0; i < group->elements->len; i++) {
            int nodes[CH_MOST_NODES] = {0};
            int count =
                ch_mesh_element_row(flat->mesh, g_array_index(group->elements, int, i), nodes);
            PRINT("%5d%5d\n", (int)i + 1, group->type->nodes);
            if (type_of(group) < 200)
                PRINT("%5d", ++third);
            for (int a = 0; a < (type_of(group) == 333 ? 18 : count); a++)
                PRINT("%s%5d", a == 16 ? "\n" : "",
                      nodes[a] ? ch_mesh_find_node(flat->mesh, nodes[a]) + 1 : 0);
            PRINT("\n");
        }
    }
}

static void write_deck(const Writer *writer)
{
    static const int MASSES[] = {3, 2, 1};
    ChFlat *flat = writer->flat;
    for (guint i = flat->analyses->len; i-- > 0;)
        if (!g_str_equal(((const ChItem *)flat->analyses->pdata[i])->kind->key, "modal"))
            ch_flat_lose(flat, "the analysis “%s”, with its loads",
                         ((const ChItem *)g_ptr_array_steal_index(flat->analyses, i))->name);
    const ChItem *analysis = ch_flat_keep_one_analysis(flat, " min_frequency max_frequency mass");
    int modes = analysis ? (int)ch_flat_number(analysis, "modes") : 10;
    const double band[] = {analysis ? ch_flat_number(analysis, "min_frequency") : 0,
                           analysis ? ch_flat_number(analysis, "max_frequency") : 0};
    PRINT("PROB\nTITL\n%s\nMESH\n%5d    000000%5d%5d%5d%5d\n", flat->title, writer->node_count,
          (int)writer->groups->len, (int)writer->groups->len, writer->node_count,
          writer->director_count);
    PRINT("DYNA\n    0    3    0%5d\nMASS\n%5d%5d\n", modes ? modes : 100,
          MASSES[analysis ? *(const int *)ch_item_get_slot(analysis, "mass") : 0],
          flat->masses->len > 0);
    PRINT("EXEC\n    1    1    0\nPRNT\n    2    0    0    0    0    1\nPLOT\n    0\nEXIT\n");
    write_points(writer);
    write_node_lists(writer);
    write_sets(writer);
    write_connections(writer);
    PRINT("EXIT\nALGO\nEIGV\n    0    0    0       0.0    1    1    1       0.0%5d",
          band[0] + band[1] > 0);
    print_reals(flat, band, 2);
    PRINT("\nSTOP\n");
}

gboolean ch_mafe_write(const char *path, const ChContents *contents, GError **error)
{
    g_autoptr(ChFlat) flat = ch_flat_new(contents, path, error);
    if (!flat)
        return FALSE;
    int count = flat->mesh->node_count;
    g_autoptr(GPtrArray) groups = g_ptr_array_new();
    g_autofree ChVec3 *directors = g_new0(ChVec3, count + 1);
    g_autofree double *thicknesses = g_new0(double, count + 1);
    g_autofree double(*springs)[6] = g_malloc0_n(count + 1, sizeof *springs);
    Writer writer = {flat, groups, directors, thicknesses, springs, count};
    gather(&writer);
    if (MAX(writer.node_count, flat->mesh->element_count) > 99999 ||
        groups->len > CH_MAFE_MOST_SETS)
        return ch_fail(error, CH_ERROR_OUTPUT,
                       "%s: MAFE takes up to 99 999 nodes and 100 sets of elements", path);
    write_deck(&writer);
    return ch_flat_check_not_empty(flat, (int)groups->len, error) && ch_flat_save(flat, error);
}
