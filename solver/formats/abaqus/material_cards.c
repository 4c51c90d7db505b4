/* Materials. Tables against temperature are read at the initial temperature. */
#include "base/json.h"
#include "base/rows.h"
#include "formats/abaqus/material.h"

#include <math.h>

enum {
    ISOTROPIC,
    ENGINEERING,
    LAMINA,
    ORTHOTROPIC,
    ANISOTROPIC
};

enum {
    PIECES = 8
};

static void read_material(ChInpReader *reader)
{
    const char *name = ch_deck_require(reader->deck, "NAME");
    reader->material = g_new(ChInpMaterial, 1);
    *reader->material = (ChInpMaterial){g_strdup(name), reader->deck->in->place};
    ch_inp_define(reader, CH_INP_MATERIALS, name, reader->material);
}

void ch_inp_material_free(ChInpMaterial *material)
{
    g_clear_pointer(&material->elastic.cells, g_array_unref);
    g_clear_pointer(&material->density.cells, g_array_unref);
    g_clear_pointer(&material->expansion.cells, g_array_unref);
    g_clear_pointer(&material->conductivity.cells, g_array_unref);
    g_clear_pointer(&material->specific_heat.cells, g_array_unref);
    g_clear_pointer(&material->plastic, g_array_unref);
    g_free(material->name);
    g_free(material);
}

static void read_elastic(ChInpReader *reader)
{
    static const int COUNTS[] = {2, 9, 6, 9, 21};
    ChInpMaterial *material = reader->material;
    material->law = ch_deck_choose(
        reader->deck, "TYPE",
        "ISO/ISOTROPIC ENGINEERINGCONSTANTS LAMINA ORTHO/ORTHOTROPIC ANISO/ANISOTROPIC");
    ch_inp_table_read(reader->deck, &material->elastic, COUNTS[material->law],
                      material->law ? "its constants, eight to a line"
                                    : "Young’s modulus and Poisson’s ratio");
}

static void read_density(ChInpReader *reader)
{
    ch_inp_table_read(reader->deck, &reader->material->density, 1, "the density");
}

static void read_expansion(ChInpReader *reader)
{
    int type = ch_deck_choose(reader->deck, "TYPE", "ISO ORTHO ANISO");
    reader->material->zero = ch_deck_parameter_number(reader->deck, "ZERO", 0);
    ch_inp_table_read(reader->deck, &reader->material->expansion, MAX(3 * type, 1),
                      "the expansion");
}

static void read_damping(ChInpReader *reader)
{
    reader->material->rayleigh[0] = ch_deck_parameter_number(reader->deck, "ALPHA", 0);
    reader->material->rayleigh[1] = ch_deck_parameter_number(reader->deck, "BETA", 0);
    reader->material->loss_factor = ch_deck_parameter_number(reader->deck, "STRUCTURAL", 0);
}

double ch_inp_find_start(ChInpReader *reader, const char *reason)
{
    GHashTableIter iterator;
    gpointer value = NULL;
    double start = NAN;
    g_hash_table_iter_init(&iterator, reader->initial_temperatures);
    while (g_hash_table_iter_next(&iterator, NULL, &value)) {
        if (!isnan(start) && start != *(double *)value)
            ch_deck_fail(reader->deck, "%s, so all nodes must start at one", reason);
        start = *(double *)value;
    }
    return isnan(start) ? 0 : start;
}

/* The mean from `start`, where the deck has it from its own zero. */
static double mean_expansion(const ChInpMaterial *material, double start, double rise)
{
    double before[CH_INP_WIDEST];
    double after[CH_INP_WIDEST];
    rise = rise == 0 ? 1e-4 : rise;
    ch_inp_table_look_up(&material->expansion, start, before);
    ch_inp_table_look_up(&material->expansion, start + rise, after);
    return after[1] + (after[1] - before[1]) * (start - material->zero) / rise;
}

/* That mean is not straight between the deck's rows, nor level beyond them. */
static GArray *dup_rises(const ChInpMaterial *material, double start)
{
    g_autoptr(GArray) knots = ch_inp_tables_dup_knots(&material->elastic, &material->expansion);
    g_array_append_val(knots, start);
    gboolean curves = ch_inp_table_varies(&material->expansion) && start != material->zero;
    g_array_sort(knots, ch_numbers_compare);
    double ends[] = {g_array_index(knots, double, 0), g_array_index(knots, double, knots->len - 1)};
    for (int i = 0; curves && i < 6; i++) {
        double beyond = start + (ends[i % 2] - start) * (2 << i / 2);
        g_array_append_val(knots, beyond);
    }
    g_array_sort(knots, ch_numbers_compare);
    GArray *rises = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < knots->len; i++) {
        double from = g_array_index(knots, double, i) - start;
        double to = i + 1 < knots->len ? g_array_index(knots, double, i + 1) - start : from;
        int pieces = i + 1 == knots->len ? 1 : to == from ? 0 : curves ? PIECES : 1;
        for (int k = 0; k < pieces; k++) {
            double rise = from + (to - from) * k / pieces;
            g_array_append_val(rises, rise);
        }
    }
    return rises;
}

static json_t *describe_isotropic(const ChInpMaterial *material, double start, const double *c)
{
    g_autoptr(GArray) rises = dup_rises(material, start);
    double expansion = mean_expansion(material, start, 0);
    for (guint i = 0; i < rises->len && fabs(expansion) < 1e-12; i++)
        expansion = mean_expansion(material, start, g_array_index(rises, double, i));
    json_t *rows = json_array();
    for (guint i = 0; i < rises->len && (ch_inp_table_varies(&material->elastic) ||
                                         ch_inp_table_varies(&material->expansion));
         i++) {
        double rise = g_array_index(rises, double, i);
        double hot[CH_INP_WIDEST];
        ch_inp_table_look_up(&material->elastic, start + rise, hot);
        const double row[] = {rise, hot[1] / c[0], c[1] != 0 ? hot[2] / c[1] : 1,
                              expansion != 0 ? mean_expansion(material, start, rise) / expansion
                                             : 1};
        json_array_append_new(rows, ch_json_numbers(row, 4));
    }
    return json_pack("{sfsfsfso}", "youngs_modulus", c[0], "poissons_ratio", c[1], "expansion",
                     expansion, "when_heated", rows);
}

/* The deck runs down the columns of the upper triangle, in the order 11, 22, 33, 12, 13, 23. */
static json_t *describe_matrix(int law, const double *c)
{
    static const int OURS[] = {0, 1, 2, 3, 5, 4};
    double d[36] = {0};
    for (int j = 0; j < 6; j++)
        for (int i = law == ORTHOTROPIC && j > 2 ? j : 0; i <= j; i++)
            d[6 * OURS[i] + OURS[j]] = d[6 * OURS[j] + OURS[i]] = *c++;
    return json_pack("{so}", "stiffness", ch_import_rows(d, 6, 6));
}

static json_t *describe_constants(int law, const double *c)
{
    double g = c[0] / (2 + 2 * c[1]);
    const double *all = law == ENGINEERING ? c
                        : law == LAMINA
                            ? (const double[]){c[0], c[1], c[1], c[2], 0, 0, c[3], c[4], c[5]}
                            : (const double[]){c[0], c[0], c[0], c[1], c[1], c[1], g, g, g};
    return json_pack("{sososo}", "moduli", ch_json_numbers(all, 3), "poissons_ratios",
                     ch_json_numbers(all + 3, 3), "shear_moduli", ch_json_numbers(all + 6, 3));
}

static const char *add_material(ChInpReader *reader, ChInpMaterial *material, const ChAxes *axes,
                                double *density)
{
    gboolean is_tabulated =
        ch_inp_table_varies(&material->elastic) || ch_inp_table_varies(&material->expansion);
    g_autofree char *reason =
        g_strdup_printf("the material “%s” depends on temperature", material->name);
    double start = is_tabulated || ch_inp_table_varies(&material->density)
                       ? ch_inp_find_start(reader, reason)
                       : 0;
    double c[CH_INP_WIDEST];
    double a[CH_INP_WIDEST];
    ch_inp_table_look_up(&material->density, start, c);
    *density = c[1];
    ch_inp_table_look_up(&material->elastic, start, c);
    ch_inp_table_look_up(&material->expansion, start, a);
    int expansions = material->expansion.count;
    gboolean is_matrix = material->law >= ORTHOTROPIC;
    gboolean is_plain =
        material->law == ISOTROPIC && expansions <= 1 && material->conductivity.count <= 1;
    if (!material->elastic.cells) {
        json_t *own = json_pack("{sf}", "density", *density);
        ch_inp_describe_conduction(reader, material, material->conductivity.count > 1, own);
        return ch_import_table(reader->import, CH_MATERIALS, "conductor", material->name,
                               material->name, ch_import_add_axes(own, is_plain ? NULL : axes))
            ->name;
    }
    json_t *values = is_plain    ? describe_isotropic(material, start, c + 1)
                     : is_matrix ? describe_matrix(material->law, c + 1)
                                 : describe_constants(material->law, c + 1);
    if ((expansions == 6 || material->conductivity.count == 6) && !is_matrix)
        ch_deck_fail(reader->deck, "%s, TYPE=ANISO needs *ELASTIC, TYPE=ORTHO or ANISO",
                     expansions == 6 ? "*EXPANSION" : "*CONDUCTIVITY");
    if (!is_plain) {
        reader->heat_varies |= is_tabulated;
        json_object_set_new(
            ch_import_add_axes(values, axes), "expansions",
            ch_json_numbers(expansions > 1 ? a + 1 : (double[]){a[1], a[1], a[1]}, 3));
    }
    if (is_matrix)
        json_object_set_new(values, "shear_expansions",
                            ch_json_numbers((double[]){2 * a[4], 2 * a[6], 2 * a[5]}, 3));
    ch_inp_describe_yielding(reader, material, !is_plain, values);
    ch_inp_describe_conduction(reader, material, !is_plain, values);
    json_object_set_new(values, "density", json_real(*density));
    json_object_set_new(values, "loss_factor", json_real(material->loss_factor));
    return ch_import_table(reader->import, CH_MATERIALS,
                           is_plain    ? "isotropic"
                           : is_matrix ? "anisotropic"
                                       : "orthotropic",
                           material->name, material->name, values)
        ->name;
}

const char *ch_inp_use_material(ChInpReader *reader, const char *name, const ChAxes *axes,
                                double *density)
{
    ChInpMaterial *material = ch_inp_need(reader, CH_INP_MATERIALS, name);
    if (!material)
        return "";
    ChPlace place = reader->deck->in->place;
    reader->deck->in->place = material->place;
    if (!material->elastic.cells && !material->conductivity.cells)
        ch_deck_fail(reader->deck, "the material “%s” has no *ELASTIC", material->name);
    material->is_used = TRUE;
    reader->conducts |= material->conductivity.cells != NULL;
    const char *item = add_material(reader, material, axes, density ? density : &(double){0});
    reader->deck->in->place = place;
    return item;
}

static int compare_places(gconstpointer a, gconstpointer b)
{
    return ((const ChInpMaterial *)a)->place.line - ((const ChInpMaterial *)b)->place.line;
}

/* Damping that one material has alone counts for all, as it does in CalculiX. */
void ch_inp_finish_materials(ChInpReader *reader)
{
    g_autoptr(GList) materials =
        g_list_sort(g_hash_table_get_values(reader->names[CH_INP_MATERIALS]), compare_places);
    gboolean first = TRUE;
    for (const GList *link = materials; link; link = link->next) {
        ChInpMaterial *material = link->data;
        const double *own = material->rayleigh;
        if (material->is_used && (reader->is_abaqus || own[0] != 0 || own[1] != 0)) {
            for (int i = 0; i < 2; i++)
                reader->rayleigh[i] = first || reader->rayleigh[i] == own[i] ? own[i] : NAN;
            first = FALSE;
        }
        reader->deck->in->place = material->place;
        if (!material->is_used && material->elastic.cells)
            add_material(reader, material, NULL, &(double){0});
    }
}

const ChInpCard CH_INP_MATERIAL_CARDS[] = {
    {"MATERIAL", CH_INP_DEFINITIONS, CH_INP_MODEL, "NAME", read_material},
    {"ELASTIC", CH_INP_DEFINITIONS, CH_INP_MATERIAL, "TYPE", read_elastic},
    {"DENSITY", CH_INP_DEFINITIONS, CH_INP_MATERIAL, "", read_density},
    {"EXPANSION", CH_INP_DEFINITIONS, CH_INP_MATERIAL, "TYPE ZERO", read_expansion},
    {"DAMPING", CH_INP_DEFINITIONS, CH_INP_MATERIAL, "ALPHA BETA STRUCTURAL", read_damping},
    {0},
};
