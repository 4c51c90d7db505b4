/* Materials. Tables against temperature are read at the initial temperature. */
#include "base/json.h"
#include "base/rows.h"
#include "formats/abaqus/reader.h"

#include <math.h>

enum {
    ISOTROPIC,
    ENGINEERING,
    LAMINA,
    ORTHOTROPIC,
    ANISOTROPIC
};

enum {
    WIDEST = 22,
    PIECES = 8
};

/* Rows of a temperature and `count` values. */
typedef struct {
    GArray *cells;
    int count;
} Table;

typedef struct ChInpMaterial {
    char *name;
    ChPlace place;
    int law;
    Table elastic, density, expansion;
    double zero; /* the temperature from which expansion is a mean */
    double rayleigh[2], loss_factor;
    gboolean is_used;
} Material;

static void read_material(ChInpReader *reader)
{
    const char *name = ch_deck_require(reader->deck, "NAME");
    reader->material = g_new(Material, 1);
    *reader->material = (Material){g_strdup(name), reader->deck->in->place};
    ch_inp_define(reader, CH_INP_MATERIALS, name, reader->material);
}

void ch_inp_material_free(Material *material)
{
    g_clear_pointer(&material->elastic.cells, g_array_unref);
    g_clear_pointer(&material->density.cells, g_array_unref);
    g_clear_pointer(&material->expansion.cells, g_array_unref);
    g_free(material->name);
    g_free(material);
}

/* A line holds eight fields, and the temperature comes last. */
static void read_table(ChDeck *deck, Table *table, int count, const char *what)
{
    g_clear_pointer(&table->cells, g_array_unref);
    *table = (Table){g_array_new(FALSE, FALSE, sizeof(double)), count};
    ch_deck_expect_row(deck, 1, 8, what);
    do {
        double row[WIDEST] = {0};
        for (int i = 0; i <= count; i++) {
            if (i % 8 == 0 && i > 0)
                ch_deck_expect_row(deck, 1, 8, what);
            if (i % 8 == 0)
                ch_deck_check_row(deck, 1, MIN(count + 1 - i, 8), what);
            row[(i + 1) % (count + 1)] = ch_deck_number(deck, i % 8, 0);
        }
        g_array_append_vals(table->cells, row, (guint)count + 1);
    } while (ch_deck_next_row(deck));
    if (!ch_rows_ascend(table->cells, count + 1))
        ch_deck_fail(deck, "the temperatures of %s must ascend", deck->card->spelling);
}

static void read_elastic(ChInpReader *reader)
{
    static const int COUNTS[] = {2, 9, 6, 9, 21};
    Material *material = reader->material;
    material->law = ch_deck_choose(
        reader->deck, "TYPE",
        "ISO/ISOTROPIC ENGINEERINGCONSTANTS LAMINA ORTHO/ORTHOTROPIC ANISO/ANISOTROPIC");
    read_table(reader->deck, &material->elastic, COUNTS[material->law],
               material->law ? "its constants, eight to a line"
                             : "Young’s modulus and Poisson’s ratio");
}

static void read_density(ChInpReader *reader)
{
    read_table(reader->deck, &reader->material->density, 1, "the density");
}

static void read_expansion(ChInpReader *reader)
{
    int type = ch_deck_choose(reader->deck, "TYPE", "ISO ORTHO ANISO");
    reader->material->zero = ch_deck_parameter_number(reader->deck, "ZERO", 0);
    read_table(reader->deck, &reader->material->expansion, MAX(3 * type, 1), "the expansion");
}

static void read_damping(ChInpReader *reader)
{
    reader->material->rayleigh[0] = ch_deck_parameter_number(reader->deck, "ALPHA", 0);
    reader->material->rayleigh[1] = ch_deck_parameter_number(reader->deck, "BETA", 0);
    reader->material->loss_factor = ch_deck_parameter_number(reader->deck, "STRUCTURAL", 0);
}

/* It plays no part in a structural analysis. */
static void pass_over(ChInpReader *reader)
{
    while (ch_deck_next_text(reader->deck))
        continue;
}

static gboolean varies(const Table *table)
{
    guint width = (guint)table->count + 1;
    for (guint i = width; table->cells && i < table->cells->len; i++)
        if (i % width && g_array_index(table->cells, double, i) !=
                             g_array_index(table->cells, double, i % width))
            return TRUE;
    return FALSE;
}

static void look_up(const Table *table, double temperature, double *row)
{
    for (int i = 0; i < WIDEST; i++)
        row[i] = 0;
    if (table->cells && table->cells->len > 0)
        ch_rows_interpolate(table->cells, table->count + 1, temperature, row);
}

static double find_start(ChInpReader *reader, const Material *material)
{
    GHashTableIter iterator;
    gpointer value = NULL;
    double start = NAN;
    g_hash_table_iter_init(&iterator, reader->initial_temperatures);
    while (g_hash_table_iter_next(&iterator, NULL, &value)) {
        if (!isnan(start) && start != *(double *)value)
            ch_deck_fail(reader->deck,
                         "the material “%s” depends on temperature, so all nodes must start at one",
                         material->name);
        start = *(double *)value;
    }
    return isnan(start) ? 0 : start;
}

/* The mean from `start`, where the deck has it from its own zero. */
static double mean_expansion(const Material *material, double start, double rise)
{
    double before[WIDEST];
    double after[WIDEST];
    rise = rise == 0 ? 1e-4 : rise;
    look_up(&material->expansion, start, before);
    look_up(&material->expansion, start + rise, after);
    return after[1] + (after[1] - before[1]) * (start - material->zero) / rise;
}

static int compare(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* That mean is not straight between the deck's rows, nor level beyond them. */
static GArray *dup_rises(const Material *material, double start)
{
    g_autoptr(GArray) knots = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_val(knots, start);
    for (int t = 0; t < 2; t++) {
        const Table *table = t ? &material->expansion : &material->elastic;
        for (guint i = 0; table->cells && i < table->cells->len; i += (guint)table->count + 1)
            g_array_append_val(knots, g_array_index(table->cells, double, i));
    }
    gboolean curves = varies(&material->expansion) && start != material->zero;
    g_array_sort(knots, compare);
    double ends[] = {g_array_index(knots, double, 0), g_array_index(knots, double, knots->len - 1)};
    for (int i = 0; curves && i < 6; i++) {
        double beyond = start + (ends[i % 2] - start) * (2 << i / 2);
        g_array_append_val(knots, beyond);
    }
    g_array_sort(knots, compare);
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

static json_t *describe_isotropic(const Material *material, double start, const double *c)
{
    g_autoptr(GArray) rises = dup_rises(material, start);
    double expansion = mean_expansion(material, start, 0);
    for (guint i = 0; i < rises->len && fabs(expansion) < 1e-12; i++)
        expansion = mean_expansion(material, start, g_array_index(rises, double, i));
    json_t *rows = json_array();
    for (guint i = 0;
         i < rises->len && (varies(&material->elastic) || varies(&material->expansion)); i++) {
        double rise = g_array_index(rises, double, i);
        double hot[WIDEST];
        look_up(&material->elastic, start + rise, hot);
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

static const char *add_material(ChInpReader *reader, Material *material, const ChAxes *axes,
                                double *density)
{
    gboolean is_tabulated = varies(&material->elastic) || varies(&material->expansion);
    double start = is_tabulated || varies(&material->density) ? find_start(reader, material) : 0;
    double c[WIDEST];
    double a[WIDEST];
    look_up(&material->density, start, c);
    *density = c[1];
    look_up(&material->elastic, start, c);
    look_up(&material->expansion, start, a);
    int expansions = material->expansion.count;
    gboolean is_matrix = material->law >= ORTHOTROPIC;
    gboolean is_plain = material->law == ISOTROPIC && expansions <= 1;
    json_t *values = is_plain    ? describe_isotropic(material, start, c + 1)
                     : is_matrix ? describe_matrix(material->law, c + 1)
                                 : describe_constants(material->law, c + 1);
    if (expansions == 6 && !is_matrix)
        ch_deck_fail(reader->deck, "*EXPANSION, TYPE=ANISO needs *ELASTIC, TYPE=ORTHO or ANISO");
    if (!is_plain) {
        reader->heat_varies |= is_tabulated;
        json_object_set_new(
            ch_import_add_axes(values, axes), "expansions",
            ch_json_numbers(expansions > 1 ? a + 1 : (double[]){a[1], a[1], a[1]}, 3));
    }
    if (is_matrix)
        json_object_set_new(values, "shear_expansions",
                            ch_json_numbers((double[]){2 * a[4], 2 * a[6], 2 * a[5]}, 3));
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
    Material *material = ch_inp_need(reader, CH_INP_MATERIALS, name);
    if (!material)
        return "";
    ChPlace place = reader->deck->in->place;
    reader->deck->in->place = material->place;
    if (!material->elastic.cells)
        ch_deck_fail(reader->deck, "the material “%s” has no *ELASTIC", material->name);
    material->is_used = TRUE;
    const char *item = add_material(reader, material, axes, density ? density : &(double){0});
    reader->deck->in->place = place;
    return item;
}

static int compare_places(gconstpointer a, gconstpointer b)
{
    return ((const Material *)a)->place.line - ((const Material *)b)->place.line;
}

/* Damping that one material has alone counts for all, as it does in CalculiX. */
void ch_inp_finish_materials(ChInpReader *reader)
{
    g_autoptr(GList) materials =
        g_list_sort(g_hash_table_get_values(reader->names[CH_INP_MATERIALS]), compare_places);
    gboolean first = TRUE;
    for (const GList *link = materials; link; link = link->next) {
        Material *material = link->data;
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
    {"CONDUCTIVITY", CH_INP_DEFINITIONS, CH_INP_MATERIAL, "TYPE", pass_over},
    {"SPECIFICHEAT", CH_INP_DEFINITIONS, CH_INP_MATERIAL, "", pass_over},
    {0},
};
