/* The sections of all but beams. */
#include "base/json.h"
#include "formats/abaqus/reader.h"
#include "formats/import_beams.h"

#include <math.h>

static gboolean are_alike(const ChInpElement *a, const ChInpElement *b)
{
    return a->type->options == b->type->options && a->type->family == b->type->family &&
           !a->axis_node && !b->axis_node && a->released[0] == b->released[0] &&
           a->released[1] == b->released[1] && a->added_mass == b->added_mass;
}

/* One number serves as the area of a truss and the thickness of a sheet. */
static void fit_solid(ChInpReader *reader, const ChInpType *type, json_t *values)
{
    g_autoptr(json_t) size = json_incref(json_object_get(values, "size"));
    json_object_del(values, "size");
    if (g_str_equal(type->family, "truss") && !size)
        ch_deck_fail(reader->deck, "the section of a truss needs a line with its area");
    if (!g_str_equal(type->family, "solid"))
        json_object_set_new(values, g_str_equal(type->family, "truss") ? "area" : "thickness",
                            json_real(size ? json_real_value(size) : 1));
}

static json_t *dup_values(ChInpReader *reader, int id, const json_t *given)
{
    ChInpElement *element = ch_inp_element(reader, id);
    json_t *values = json_loads(element->type->options, 0, NULL);
    json_object_update_missing(values, (json_t *)given);
    if (g_str_equal(element->type->keyword, "SOLIDSECTION"))
        fit_solid(reader, element->type, values);
    for (int end = 0; end < 2; end++)
        ch_import_release(values, end, element->released[end]);
    if (element->added_mass != 0)
        json_object_set_new(values, "added_mass", json_real(element->added_mass));
    ChVec3 x[CH_MOST_NODES];
    if (element->axis_node && ch_import_find_element(reader->import, id, x) >= 0) {
        element->axis_1 = ch_import_across(
            reader->import, ch_vec3_subtract(x[1], x[0]),
            ch_vec3_subtract(ch_import_point(reader->import, element->axis_node), x[0]));
        json_object_set_new(values, "axis_1", ch_import_vector(element->axis_1));
    }
    return values;
}

static const char *family_of(const ChInpReader *reader, int id, const json_t *values)
{
    return json_object_get(values, "plies") ? "laminate" : ch_inp_element(reader, id)->type->family;
}

void ch_inp_assign(ChInpReader *reader, const char *keyword, json_t *values, double density)
{
    g_autoptr(json_t) given = values;
    ChDeck *deck = reader->deck;
    deck->in->place = deck->card->place;
    const ChInpSet *set = ch_inp_need(reader, CH_INP_ELEMENT_SETS, ch_deck_require(deck, "ELSET"));
    if (!set || set->ids->len == 0)
        return;
    const int *ids = &g_array_index(set->ids, int, 0);
    gboolean is_uniform = TRUE;
    for (guint i = 0; i < set->ids->len && !deck->in->error; i++) {
        ChInpElement *element = ch_inp_element(reader, ids[i]);
        if (g_strcmp0(element->type->keyword, keyword) != 0)
            ch_deck_fail(deck, "this section does not suit element %d, which is a %s", ids[i],
                         element->type->names);
        element->density = density;
        for (size_t k = 0; k < 3; k++)
            element->axis_1.at[k] =
                json_number_value(json_array_get(json_object_get(given, "axis_1"), k));
        is_uniform &= are_alike(element, ch_inp_element(reader, *ids));
    }
    if (is_uniform && !deck->in->error) {
        json_t *own = dup_values(reader, *ids, given);
        json_object_set_new(own, "set", json_string(set->item));
        ch_import_item(reader->import, CH_SECTIONS, family_of(reader, *ids, given), set->item, own);
    }
    ChImportGroup *group = NULL;
    for (guint i = 0; !is_uniform && i < set->ids->len && !deck->in->error; i++) {
        const ChInpElement *element = ch_inp_element(reader, ids[i]);
        if (!group || !are_alike(element, ch_inp_element(reader, ids[i - 1])))
            group = ch_import_group(reader->import, CH_SECTIONS, family_of(reader, ids[i], given),
                                    set->item, set->item, TRUE, dup_values(reader, ids[i], given));
        g_array_append_val(group->ids, ids[i]);
    }
}

/* Without a name, that of the part. */
static ChInpOrientation find_orientation(ChInpReader *reader, const char *name)
{
    const ChInpOrientation *found = name ? ch_inp_need(reader, CH_INP_ORIENTATIONS, name) : NULL;
    return found ? *found : (ChInpOrientation){ch_axes_of_vectors(reader->scope->axes), 2};
}

static ChAxes find_solid_axes(ChInpReader *reader)
{
    ChInpOrientation own = find_orientation(reader, ch_deck_parameter(reader->deck, "ORIENTATION"));
    if (own.angle == 0)
        return own.axes;
    if (own.axes.frame == CH_AXES_CYLINDRICAL)
        ch_deck_fail(reader->deck, "a cylindrical orientation cannot be turned further here");
    ChVec3 axes[3];
    ch_axes_at(&own.axes, ch_vec3(0, 0, 0), axes);
    ChVec3 about = axes[own.normal];
    for (int i = 0; i < 3; i++)
        axes[i] = ch_vec3_rotate(axes[i], about, own.angle * G_PI / 180);
    return ch_axes_of_vectors(axes);
}

/* The axis that follows the normal is the one that is projected. */
static ChInpOrientation find_surface_axes(ChInpReader *reader, const char *name)
{
    ChInpOrientation own = find_orientation(reader, name);
    ChVec3 axes[6];
    if (own.axes.frame == CH_AXES_CYLINDRICAL) {

        if (own.normal == 1)
            ch_deck_fail(reader->deck, "a shell’s normal cannot be the tangential axis");
        return own;
    }
    ch_axes_at(&own.axes, ch_vec3(0, 0, 0), axes);
    ch_axes_at(&own.axes, ch_vec3(0, 0, 0), axes + 3);
    own.axes = ch_axes_of_vectors(axes + (own.normal + 1) % 3);
    return own;
}

static void read_solid_section(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChAxes axes = find_solid_axes(reader);
    double density = 0;
    if (ch_deck_parameter_number(deck, "OFFSET", 0) != 0)
        ch_deck_fail(deck, "a solid section can have no offset");
    json_t *values =
        json_pack("{ss}", "material",
                  ch_inp_use_material(reader, ch_deck_require(deck, "MATERIAL"), &axes, &density));
    if (ch_deck_next_row(deck) && ch_deck_check_row(deck, 1, 1, "at most an area or a thickness"))
        json_object_set_new(values, "size", json_real(ch_deck_number(deck, 0, 0)));
    ch_inp_assign(reader, "SOLIDSECTION", values, density);
}

/* Returns the thickness, and the mean density. */
static double read_plies(ChInpReader *reader, json_t *values, double *density)
{
    ChDeck *deck = reader->deck;
    json_t *plies = json_array();
    double thickness = 0;
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 3, 5, "a thickness, a count and a material")) {
        const char *turn = ch_deck_field(deck, 3);
        gboolean is_named = ch_inp_find(reader, CH_INP_ORIENTATIONS, turn) != NULL;
        ChInpOrientation own =
            find_surface_axes(reader, is_named ? turn : ch_deck_parameter(deck, "ORIENTATION"));
        double ply = ch_deck_number(deck, 0, 0);
        double ply_density = 0;
        json_array_append_new(
            plies,
            json_pack("[sff]",
                      ch_inp_use_material(reader, ch_deck_field(deck, 2), &own.axes, &ply_density),
                      ply, own.angle + (is_named ? 0 : ch_deck_number(deck, 3, 0))));
        thickness += ply;
        *density += ply * ply_density;
    }
    *density /= thickness;
    gboolean mirrored = ch_deck_parameter(deck, "SYMMETRIC") != NULL;
    json_object_set_new(values, "plies", plies);
    json_object_set_new(values, "symmetric", json_boolean(mirrored));
    return thickness * (1 + mirrored);
}

static double read_wall(ChInpReader *reader, json_t *values, double *density)
{
    ChDeck *deck = reader->deck;
    ChInpOrientation own = find_surface_axes(reader, ch_deck_parameter(deck, "ORIENTATION"));
    json_object_set_new(values, "material",
                        json_string(ch_inp_use_material(reader, ch_deck_require(deck, "MATERIAL"),
                                                        &own.axes, density)));
    gboolean by_node = ch_deck_parameter(deck, "NODALTHICKNESS") != NULL;
    if (by_node)
        ch_deck_next_row(deck);
    else
        ch_deck_expect_row(deck, 1, 2, "the thickness");
    double thickness = ch_deck_number(deck, 0, 0);
    ch_deck_integer(deck, 1, 0); /* points through the thickness, which count only for heat */
    g_autoptr(GList) nodes = by_node ? g_hash_table_get_keys(reader->thicknesses) : NULL;
    json_t *rows = nodes ? json_array() : NULL;
    for (const GList *link = nodes; link; link = link->next) {
        int node = GPOINTER_TO_INT(link->data);
        json_array_append_new(rows,
                              json_pack("[if]", node, *ch_inp_value_at(reader->thicknesses, node)));
        thickness = thickness > 0 ? thickness : *ch_inp_value_at(reader->thicknesses, node);
    }
    if (rows)
        json_object_set_new(values, "node_thicknesses", rows);
    json_object_set_new(values, "thickness", json_real(thickness));
    json_object_set_new(values, "angle", json_real(own.angle));
    return thickness;
}

static void read_shell_section(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    double offset = ch_deck_parameter_is(deck, "OFFSET", "SPOS") ? 0.5
                    : ch_deck_parameter_is(deck, "OFFSET", "SNEG")
                        ? -0.5
                        : ch_deck_parameter_number(deck, "OFFSET", 0);
    if (offset != 0 && ch_deck_parameter(deck, "NODALTHICKNESS"))
        ch_deck_fail(deck, "OFFSET is not supported together with NODAL THICKNESS");
    json_t *values = json_pack("{sf}", "added_mass", ch_deck_parameter_number(deck, "DENSITY", 0));
    double density = 0;
    double thickness =
        (ch_deck_parameter(deck, "COMPOSITE") ? read_plies : read_wall)(reader, values, &density);
    json_object_set_new(values, "offset", json_real(0 - offset * thickness));
    /* Abaqus has a temperature at each of its points, and CalculiX two or three. */
    gboolean is_layered = ch_deck_parameter(deck, "COMPOSITE") != NULL;
    if (reader->conducts)
        json_object_set_new(values, "heat_layers",
                            json_integer(is_layered || !reader->counts_levels
                                             ? 2
                                             : CLAMP(ch_deck_integer(deck, 1, 5), 1, 21) - 1));
    ch_inp_assign(reader, "SHELLSECTION", values, density);
}

static void read_membrane_section(ChInpReader *reader)
{
    json_t *values = json_object();
    double density = 0;
    read_wall(reader, values, &density);
    ch_inp_assign(reader, "MEMBRANESECTION", values, density);
}

static void read_thicknesses(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    while (ch_deck_next_row(deck) && ch_deck_check_row(deck, 2, 2, "a node and a thickness")) {
        g_autoptr(GArray) nodes = ch_inp_dup_ids(reader, FALSE, ch_deck_field(deck, 0));
        double thickness = ch_deck_number(deck, 1, 0);
        for (guint i = 0; i < nodes->len; i++)
            g_hash_table_insert(reader->thicknesses, GINT_TO_POINTER(g_array_index(nodes, int, i)),
                                g_memdup2(&thickness, sizeof thickness));
    }
}

static void read_added_mass(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    g_autoptr(GArray) ids = ch_inp_dup_ids(reader, TRUE, ch_deck_require(deck, "ELSET"));
    ch_deck_require(deck, "UNITS");
    const char *family =
        ch_deck_choose(deck, "UNITS", "MASSPERAREA MASSPERLENGTH") ? "beam" : "shell";
    ch_deck_expect_row(deck, 1, 1, "the mass");
    for (guint i = 0; i < ids->len; i++) {
        ChInpElement *element = ch_inp_element(reader, g_array_index(ids, int, i));
        if (!g_str_equal(element->type->family, family))
            ch_deck_fail(deck, "element %d is no %s", g_array_index(ids, int, i), family);
        element->added_mass += ch_deck_number(deck, 0, 0);
    }
}

static void read_mass(ChInpReader *reader)
{
    ch_deck_expect_row(reader->deck, 1, 1, "the mass");
    ch_inp_assign(reader, "MASS", json_pack("{sf}", "mass", ch_deck_number(reader->deck, 0, 0)), 0);
}

static void read_rotary_inertia(ChInpReader *reader)
{
    static const int PAIRS[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    ChAxes frame = find_solid_axes(reader);
    ChVec3 axes[3];
    if (frame.frame == CH_AXES_CYLINDRICAL)
        ch_deck_fail(reader->deck, "a rotary inertia needs a rectangular orientation");
    ch_axes_at(&frame, ch_vec3(0, 0, 0), axes);
    ch_deck_expect_row(reader->deck, 1, 6, "I11, I22, I33, I12, I13 and I23");
    double tensor[6] = {0};
    for (int i = 0; i < 36; i++) {
        const int *to = PAIRS[i / 6];
        ChVec3 u = axes[PAIRS[i % 6][0]];
        ChVec3 v = axes[PAIRS[i % 6][1]];
        tensor[i / 6] += ch_deck_number(reader->deck, i % 6, 0) *
                         (u.at[to[0]] * v.at[to[1]] + (i % 6 < 3 ? 0 : v.at[to[0]] * u.at[to[1]]));
    }
    ch_inp_assign(reader, "ROTARYINERTIA",
                  json_pack("{sisoso}", "mass", 0, "inertia", ch_json_numbers(tensor, 3),
                            "products", ch_json_numbers(tensor + 3, 3)),
                  0);
}

/* Returns the first rate. A dashpot's further lines are against frequency. */
static double read_rates(ChInpReader *reader, gboolean is_dashpot, json_t *values)
{
    ChDeck *deck = reader->deck;
    ch_deck_expect_row(deck, 1, 3, is_dashpot ? "the damping" : "the stiffness");
    double rate = ch_deck_number(deck, 0, 0);
    g_autoptr(json_t) rows = json_array();
    do {
        double row[] = {ch_deck_number(deck, 1, 0), ch_deck_number(deck, 0, 0) / rate};
        json_array_append_new(rows, ch_json_numbers(row, 2));
    } while (is_dashpot && ch_deck_next_row(deck));
    if (json_array_size(rows) > 1) {
        json_object_set(values, "by_frequency", rows);
        reader->has_tuned_dashpots = TRUE;
    }
    return rate;
}

/* Those that are not axial have their freedoms on a line before the rate. */
static void read_spring(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    const char *keyword = deck->card->keyword;
    gboolean is_dashpot = g_str_equal(keyword, "DASHPOT");
    g_autoptr(GArray) ids = ch_inp_dup_ids(reader, TRUE, ch_deck_require(deck, "ELSET"));
    const ChInpType *type =
        ids->len ? ch_inp_element(reader, g_array_index(ids, int, 0))->type : NULL;
    json_t *values = json_object();
    int freedom = 0;
    int other = 0;
    ChVec3 axes[3];
    if (type && !g_str_has_suffix(type->names, "A")) {
        ChAxes frame = find_solid_axes(reader);
        ch_axes_at(&frame, ch_vec3(0, 0, 0), axes);
        ch_deck_expect_row(deck, 1, 2, "the freedom at each node");
        freedom = ch_deck_freedom(deck, 0);
        if (frame.frame == CH_AXES_CYLINDRICAL)
            ch_deck_fail(deck, "%s needs a rectangular orientation", deck->card->spelling);
        other = *ch_deck_field(deck, 1) && g_str_has_suffix(type->names, "2")
                    ? ch_deck_freedom(deck, 1)
                    : freedom;
        json_object_set_new(values, "direction", json_string(freedom < 3 ? "along" : "about"));
        json_object_set_new(values, "vector", ch_import_vector(axes[freedom % 3]));
    }
    double rate = read_rates(reader, is_dashpot, values);
    /* One between unlike freedoms, or within one node, is part of a user element. */
    for (guint i = 0; other != freedom && i < ids->len && !deck->in->error; i++) {
        int nodes[CH_MOST_NODES] = {0};
        ch_mesh_element_row(reader->import->mesh,
                            ch_mesh_find_element(reader->import->mesh, g_array_index(ids, int, i)),
                            nodes);
        ch_import_spring(reader->import, 0, "",
                         (const ChImportTerm[]){ch_import_term(nodes[0], axes, freedom, 1),
                                                ch_import_term(nodes[1], axes, other, 1)},
                         is_dashpot ? 0 : rate, is_dashpot ? rate : 0, 0);
    }
    rate *= other == freedom;
    json_object_set_new(values, freedom < 3 ? "stiffness" : "rotary_stiffness",
                        json_real(is_dashpot ? 0 : rate));
    json_object_set_new(values, freedom < 3 ? "damping" : "rotary_damping",
                        json_real(is_dashpot ? rate : 0));
    ch_inp_assign(reader, keyword, values, 0);
}

#define SHELL_PARAMETERS                                                                           \
    "ELSET MATERIAL ORIENTATION OFFSET COMPOSITE SYMMETRIC NODALTHICKNESS DENSITY LAYUP POISSON "  \
    "CONTROLS SECTIONINTEGRATION"

const ChInpCard CH_INP_SECTION_CARDS[] = {
    {"SOLIDSECTION", CH_INP_SECTIONS, CH_INP_MODEL, "ELSET MATERIAL ORIENTATION OFFSET",
     read_solid_section},
    {"SHELLSECTION", CH_INP_SECTIONS, CH_INP_MODEL, SHELL_PARAMETERS, read_shell_section},
    {"SHELLGENERALSECTION", CH_INP_SECTIONS, CH_INP_MODEL, SHELL_PARAMETERS, read_shell_section},
    {"MEMBRANESECTION", CH_INP_SECTIONS, CH_INP_MODEL, "ELSET MATERIAL ORIENTATION POISSON",
     read_membrane_section},
    {"NODALTHICKNESS", CH_INP_DEFINITIONS, CH_INP_MODEL, "", read_thicknesses},
    {"NONSTRUCTURALMASS", CH_INP_DEFINITIONS, CH_INP_MODEL, "ELSET UNITS", read_added_mass},
    {"MASS", CH_INP_SECTIONS, CH_INP_MODEL, "ELSET", read_mass},
    {"ROTARYINERTIA", CH_INP_SECTIONS, CH_INP_MODEL, "ELSET ORIENTATION", read_rotary_inertia},
    {"SPRING", CH_INP_SECTIONS, CH_INP_MODEL, "ELSET ORIENTATION", read_spring},
    {"DASHPOT", CH_INP_SECTIONS, CH_INP_MODEL, "ELSET ORIENTATION", read_spring},
    {0},
};
