/* Gives the elements their sections and materials. */
#include "base/json.h"
#include "formats/stars/reader.h"
#include "model/material.h"

#include <math.h>

/* The upper triangle of the strains in `order`, from `c`. What is left out is uncoupled. */
static void fill(double *d, const int *order, int size, const double *c)
{
    for (int i = 0; i < size; i++)
        for (int j = i; j < size; j++)
            d[6 * order[i] + order[j]] = d[6 * order[j] + order[i]] = *c++;
}

const char *ch_stars_material(ChStarsReader *reader, int id, int part, const ChAxes *axes)
{
    const double *entry = ch_stars_entry(reader, CH_STARS_MATERIALS, id);
    const double *c = entry + 2;
    int type = entry[0] == 22 ? 2 : entry[0] > 10 ? 1 : (int)entry[0];
    g_autofree char *name = g_strdup_printf("Material %d%s", id,
                                            part == 1   ? ", bending"
                                            : part == 2 ? ", shear"
                                                        : "");
    if (type > 5)
        ch_lines_fail(reader->in, "a material of type %d is for heat transfer alone", type);
    if (type == 1 || type == 4 || type == 0) {
        json_t *own = json_pack("{sfsfsfsf}", "youngs_modulus", c[part], "poissons_ratio",
                                c[type == 4 ? 3 + part : 1], "expansion",
                                c[type == 4 ? 6 + part : 2], "density", c[type == 4 ? 9 : 3]);
        if (type == 1 && c[4] > 0) {
            json_object_update_new(own,
                                   json_pack("{sfsf}", "yield_stress", c[4], "hardening", c[5]));
            reader->yields = TRUE;
        }
        return ch_import_table(reader->import, CH_MATERIALS, "isotropic", name, name, own)->name;
    }
    double d[36] = {0};
    const double *a = c + (type == 2 ? 9 : type == 3 ? 21 : 15 + 3 * (part == 1));
    if (type == 3) {
        fill(d, (const int[]){0, 1, 2, 3, 4, 5}, 6, c);
    } else {
        const double *across = c + (type == 2 ? 6 : 12);
        fill(d, (const int[]){0, 1, 3}, 3, c + (part == 1 ? 6 : 0));
        fill(d, (const int[]){4, 5}, 2,
             across[0] > 0 ? across : (const double[]){1e3 * d[21], 0, 1e3 * d[21]});
        d[14] = d[0];
    }
    json_t *values =
        json_pack("{sososos f}", "stiffness", ch_import_rows(d, 6, 6), "expansions",
                  ch_json_numbers(type == 3 ? a : (double[]){a[0], a[1], 0}, 3), "shear_expansions",
                  ch_json_numbers(type == 3 ? a + 3 : (double[]){a[2], 0, 0}, 3), "density",
                  c[type == 2   ? 12
                    : type == 3 ? 27
                                : 24]);
    return ch_import_table(reader->import, CH_MATERIALS, "anisotropic", name, name,
                           ch_import_add_axes(values, axes))
        ->name;
}

int ch_stars_find_extra(const ChStarsElement *element, int first)
{
    int extra = 0;
    for (int i = CH_STARS_NODES + first; i < CH_STARS_MATERIAL; i++)
        extra = element->at[i] ? element->at[i] : extra;
    return extra;
}

void ch_stars_line_axes(ChStarsReader *reader, const ChStarsElement *element, ChVec3 *axes)
{
    const int *nodes = element->at + CH_STARS_NODES;
    ChVec3 start = ch_import_point(reader->import, nodes[0]);
    axes[0] = ch_vec3_unit(ch_vec3_subtract(ch_import_point(reader->import, nodes[1]), start));
    axes[1] = ch_import_across(reader->import, axes[0],
                               ch_vec3_subtract(ch_import_point(reader->import, nodes[2]), start));
    axes[2] = ch_vec3_cross(axes[0], axes[1]);
}

static void add_springs(ChStarsReader *reader, const ChStarsElement *element, gboolean has_length)
{
    const int *nodes = element->at + CH_STARS_NODES;
    const double *k = ch_stars_entry(reader, CH_STARS_ENDS, nodes[3]);
    ChVec3 axes[3];
    if (has_length)
        ch_stars_line_axes(reader, element, axes);
    else
        ch_stars_axes(reader, ch_stars_find_extra(element, 5),
                      ch_import_point(reader->import, *nodes), axes);
    for (int f = 0; f < 6; f++) {
        const ChImportTerm terms[] = {ch_import_term(nodes[0], axes, f, 1),
                                      ch_import_term(nodes[1], axes, f, -1)};
        if (k[f] == -2)
            ch_import_equation(reader->import, terms, 2, NULL);
        else
            ch_import_square(reader->import, "Scalar springs", "stiffness", terms, 2,
                             fmax(k[f], 0));
    }
}

/* A force passes unless it is released, and a moment only through its spring. */
static void add_end(ChStarsReader *reader, json_t *values, int end, int condition)
{
    if (condition < 2) {
        ch_import_release(values, end, condition == 1 ? 070 : 0);
        return;
    }
    const double *k = ch_stars_entry(reader, CH_STARS_ENDS, condition);
    double springs[6];
    guint released = 0;
    for (int f = 0; f < 6; f++) {
        springs[f] = fmax(k[f], 0);
        released |= k[f] == -1 || (k[f] == 0 && f > 2) ? CH_BIT(f) : 0;
    }
    ch_import_release(values, end, released);
    json_object_update_new(values, json_pack("{sbsoso}", "jointed", TRUE,
                                             end ? "end_springs" : "start_springs",
                                             ch_json_numbers(springs, 3),
                                             end ? "end_rotary_springs" : "start_rotary_springs",
                                             ch_json_numbers(springs + 3, 3)));
}

static const char *describe_line(ChStarsReader *reader, const ChStarsElement *element,
                                 json_t *values)
{
    const int *nodes = element->at + CH_STARS_NODES;
    const double *p = ch_stars_entry(reader, CH_STARS_LINES, element->at[CH_STARS_PROPERTY]);
    json_object_set_new(values, "dynamic", json_boolean(reader->iprob == 3));
    if ((nodes[3] == 1 && nodes[4] == 1) || (p[1] == 0 && p[2] == 0 && p[3] == 0)) {
        json_object_set_new(values, "area", json_real(p[0]));
        return "truss";
    }
    ChVec3 axes[3];
    ch_stars_line_axes(reader, element, axes);
    json_object_update_new(
        values, ch_import_general(reader->import, (ChImportProfile){p[0], p[2], p[3], 0, p[1],
                                                                    p[4] > 0 ? 1 / p[4] : 0,
                                                                    p[5] > 0 ? 1 / p[5] : 0}));
    json_object_set_new(values, "axis_1", ch_import_vector(axes[1]));
    for (int end = 0; end < 2; end++)
        add_end(reader, values, end, nodes[3 + end]);
    return "beam";
}

/* Returns the angle from the first edge in degrees, or NAN if it sets `axes` instead. */
static double find_angle(ChStarsReader *reader, int number, ChAxes *axes)
{
    const double *entry =
        number ? ch_stars_entry(reader, CH_STARS_ANGLES, number) : (const double[]){2, 0};
    *axes = entry[0] == 1 ? ch_axes_of_vectors((const ChVec3 *)(gconstpointer)(entry + 1))
                          : (ChAxes){0};
    return entry[0] == 1 ? NAN : entry[1] * 180 / G_PI;
}

static const char *describe_laminate(ChStarsReader *reader, const ChStarsElement *element,
                                     json_t *values)
{
    const double *stack = ch_stars_entry(reader, CH_STARS_STACKS, ch_stars_find_extra(element, 4));
    json_t *plies = json_array();
    int from_edge = 0;
    for (const double *ply = stack + 1; ply < stack + 1 + 3 * (gsize)stack[0]; ply += 3) {
        ChAxes axes;
        double angle = find_angle(reader, (int)ply[2], &axes);
        from_edge += !isnan(angle);
        json_array_append_new(plies,
                              json_pack("[sff]", ch_stars_material(reader, (int)ply[0], 0, &axes),
                                        ply[1], isnan(angle) ? 0 : angle));
    }
    if (from_edge > 0 && from_edge != stack[0])
        ch_lines_fail(reader->in, "the plies of a stack must all have one IMAMD");
    json_object_update_new(values, json_pack("{sosb}", "plies", plies, "from_edge", from_edge > 0));
    return "laminate";
}

/* From the way that a section measures angles without `from_edge`. */
static double find_edge_angle(ChStarsReader *reader, const ChStarsElement *element)
{
    ChVec3 x[3];
    ChVec3 axes[3];
    for (int a = 0; a < 3; a++)
        x[a] = ch_import_point(reader->import, element->at[CH_STARS_NODES + a]);
    ChVec3 edge = ch_vec3_subtract(x[1], x[0]);
    ch_material_axes_on_surface(&(ChMaterial){0}, x[0],
                                ch_vec3_unit(ch_vec3_cross(edge, ch_vec3_subtract(x[2], x[0]))),
                                axes);
    double angle = atan2(ch_vec3_dot(edge, axes[1]), ch_vec3_dot(edge, axes[0])) * 180 / G_PI;
    return isfinite(angle) ? round(1e6 * angle) / 1e6 : 0;
}

static const char *describe_sheet(ChStarsReader *reader, const ChStarsElement *element,
                                  json_t *values)
{
    int id = element->at[CH_STARS_MATERIAL];
    const double *material = ch_stars_entry(reader, CH_STARS_MATERIALS, id);
    gboolean is_taut = element->at[CH_STARS_TYPE] % 100 == 11;
    gboolean is_directed =
        material[0] == 2 || material[0] == 3 || material[0] == 5 || material[0] == 22;
    ChAxes axes;
    double angle = find_angle(reader, is_taut ? 0 : ch_stars_find_extra(element, 4), &axes);
    json_object_set_new(values, "material", json_string(ch_stars_material(reader, id, 0, &axes)));
    const double *t = material[0] == 12 ? (const double[3]){1}
                                        : ch_stars_entry(reader, CH_STARS_THICKNESSES,
                                                         element->at[CH_STARS_PROPERTY]);
    json_object_set_new(values, "thickness", json_real(t[0]));
    if ((is_directed || is_taut) && !isnan(angle))
        json_object_set_new(values, "angle", json_real(angle + find_edge_angle(reader, element)));
    if (is_taut) {
        const double *tension =
            ch_stars_entry(reader, CH_STARS_TENSIONS, MAX(ch_stars_find_extra(element, 4), 1));
        json_object_update_new(values, json_pack("{sfsfsb}", "tension_1", tension[0], "tension_2",
                                                 tension[1], "dynamic", reader->iprob == 3));
        return "membrane";
    }
    if (material[0] > 10 || material[1] == 1) {
        json_object_set_new(values, "state",
                            json_string(material[0] == 12 ? "axisymmetric"
                                        : is_directed     ? "stress"
                                                          : "strain"));
        return "plane";
    }
    for (int part = 1; part < 3; part++) {
        if (t[part] > 0 && t[part] != t[0])
            json_object_set_new(values, part == 1 ? "bending_thickness" : "shear_thickness",
                                json_real(t[part]));
        if (material[0] > 3)
            json_object_set_new(values, part == 1 ? "bending_material" : "shear_material",
                                json_string(ch_stars_material(reader, id, part, &axes)));
    }
    return "shell";
}

static void add_rigid(ChStarsReader *reader, const ChStarsElement *element)
{
    const int *nodes = element->at + CH_STARS_NODES;
    int freedom = ch_stars_find_extra(element, 5);
    ChVec3 along = ch_vec3_unit(ch_vec3_subtract(ch_import_point(reader->import, nodes[1]),
                                                 ch_import_point(reader->import, nodes[0])));
    if (freedom < -1 || freedom > 6)
        ch_lines_fail(reader->in, "the freedom of a rigid element must be from -1 to 6");
    else if (freedom == 0 && (nodes[3] || nodes[4]))
        ch_import_equation(reader->import,
                           (const ChImportTerm[]){{nodes[0], FALSE, along},
                                                  {nodes[1], FALSE, ch_vec3_scale(along, -1)}},
                           2, NULL);
    else
        ch_import_follow(reader->import, nodes[0], freedom > 0 ? CH_BIT(freedom - 1) : 077, NULL,
                         nodes[1]);
}

/* Returns its id, or 0 if it is only a link or springs. */
static int add_element(ChStarsReader *reader, const ChStarsElement *element, int id)
{
    ChImport *import = reader->import;
    int type = element->at[CH_STARS_TYPE] % 100;
    const int *nodes = element->at + CH_STARS_NODES;
    int count = ch_stars_count_nodes(type);
    reader->in->place = element->place;
    gboolean is_solid = type == 4 || type == 5;
    if (reader->iprob == 10 && (is_solid || type == 8 || type == 11))
        ch_lines_fail(reader->in, "an element of type %d has no part in heat transfer", type);
    if (type == 8) {
        add_rigid(reader, element);
        return 0;
    }
    if (type == 1 && nodes[3] < 0) {
        gboolean has_length = ch_vec3_distance(ch_import_point(import, nodes[0]),
                                               ch_import_point(import, nodes[1])) > 0;
        add_springs(reader, element, has_length);
        if (!has_length || !element->at[CH_STARS_MATERIAL] ||
            ch_stars_entry(reader, CH_STARS_MATERIALS, element->at[CH_STARS_MATERIAL])[2] == 0)
            return 0;
    }
    id = ch_import_element(import, id,
                           type == 1    ? "line2"
                           : type == 4  ? "hex8"
                           : type == 5  ? "tet4"
                           : count == 4 ? "quad4"
                                        : "tri3",
                           nodes);
    json_t *values = json_object();
    if ((type == 1 || is_solid) && reader->iprob != 10)
        json_object_set_new(
            values, "material",
            json_string(ch_stars_material(reader, element->at[CH_STARS_MATERIAL], 0, NULL)));
    const char *kind = is_solid
                           ? "solid"
                           : (reader->iprob == 10      ? ch_stars_describe_conductor
                              : type == 1              ? describe_line
                              : type == 6 || type == 7 ? describe_laminate
                                                       : describe_sheet)(reader, element, values);
    g_autofree char *name = g_strdup_printf("%c%ss", g_ascii_toupper(*kind),
                                            g_str_equal(kind, "truss") ? "russe" : kind + 1);
    ch_import_section(import, id, kind, name, values);
    return id;
}

/* The further copies of an element get ids after all the others. */
void ch_stars_add_elements(ChStarsReader *reader)
{
    GArray *elements = reader->elements;
    for (guint i = 0, count = elements->len; i < count && !reader->in->error; i++) {
        ChStarsElement copy = g_array_index(elements, ChStarsElement, i);
        copy.at[CH_STARS_ID] = 0;
        for (int n = 1; n < copy.at[CH_STARS_TYPE] / 100 &&
                        ch_import_has_room(reader->import, (double)elements->len +
                                                               copy.at[CH_STARS_TYPE] / 100.0 - n);
             n++)
            g_array_append_val(elements, copy);
    }
    for (guint i = 0; i < elements->len && !reader->in->error; i++) {
        ChStarsElement *element = &g_array_index(elements, ChStarsElement, i);
        element->at[CH_STARS_ID] = add_element(reader, element, element->at[CH_STARS_ID]);
    }
}
