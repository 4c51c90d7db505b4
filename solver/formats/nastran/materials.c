/* MAT1, MAT2, MAT8 and MAT9. */
#include "base/json.h"
#include "formats/nastran/reader.h"

#include <math.h>

/* What makes a shell rigid in shear, where a deck leaves that out. */
static const double RIGID = 1e3;

static json_t *describe_orthotropic(ChVec3 moduli, ChVec3 ratios, ChVec3 shears, ChVec3 expansions)
{
    return json_pack("{sosososo}", "moduli", ch_json_numbers(moduli.at, 3), "poissons_ratios",
                     ch_json_numbers(ratios.at, 3), "shear_moduli", ch_json_numbers(shears.at, 3),
                     "expansions", ch_json_numbers(expansions.at, 3));
}

/* Where E, G and ν disagree, a line takes E and G, a solid E and ν, and a shell all three. */
static json_t *describe_isotropic(const ChBulkCard *card, ChNasUse use, double *shear_modulus)
{
    double e = ch_bulk_real(card, 1, 0);
    double g = ch_bulk_real(card, 2, 0);
    double nu = ch_bulk_real(card, 3, e != 0 && g != 0 ? e / (2 * g) - 1 : 0);
    double alpha = ch_bulk_real(card, 5, 0);
    e = e != 0 ? e : 2 * g * (1 + nu);
    *shear_modulus = g = g != 0 ? g : e / (2 + 2 * nu);
    gboolean agree = fabs(2 * g * (1 + nu) / e - 1) < 1e-3;
    if (use == CH_NAS_FOR_SOLID || (agree && nu < 0.5))
        return json_pack("{sfsosf}", "youngs_modulus", e, "poissons_ratio", ch_json_number(nu),
                         "expansion", alpha);
    return describe_orthotropic(ch_vec3(e, e, e), ch_vec3(use == CH_NAS_FOR_LINE ? 0 : nu, 0, 0),
                                ch_vec3(g, g, g), ch_vec3(alpha, alpha, alpha));
}

static json_t *describe_ply(const ChBulkCard *card)
{
    double across = ch_bulk_real(card, 2, 0);
    ChVec3 shears = ch_bulk_vector(card, 4);
    for (int i = 1; i < 3; i++)
        shears.at[i] = shears.at[i] > 0 ? shears.at[i] : RIGID * shears.x;
    return describe_orthotropic(ch_vec3(ch_bulk_real(card, 1, 0), across, across),
                                ch_vec3(ch_bulk_real(card, 3, 0), 0, 0), shears,
                                ch_vec3(ch_bulk_real(card, 8, 0), ch_bulk_real(card, 9, 0), 0));
}

/* By the rows of an upper triangle. A MAT2 has those of the plane, or of the shear across it. */
static json_t *describe_matrix(const ChBulkCard *card, ChNasUse use)
{
    static const int ROWS[][6] = {{0, 1, 2, 3, 4, 5}, {0, 1, 3}, {5, 4, 3}};
    int form = ch_bulk_is(card, "MAT9") ? 0 : use == CH_NAS_FOR_SHEAR ? 2 : 1;
    int size = form ? 3 : 6;
    double d[36] = {0};
    double alphas[6] = {0};
    for (gsize i = 0; i < 6; i++)
        d[7 * i] = ch_bulk_real(card, form == 1 && i > 3 ? 6 : 1, 0);
    for (int i = 0, field = 1; i < size - (form == 2); i++) {
        for (int j = i; j < size; j++)
            d[6 * ROWS[form][i] + ROWS[form][j]] = d[6 * ROWS[form][j] + ROWS[form][i]] =
                ch_bulk_real(card, field++, 0);
        alphas[ROWS[form][i]] = ch_bulk_real(card, (form ? 8 : 23) + i, 0);
    }
    return json_pack("{sososo}", "stiffness", ch_import_rows(d, 6, 6), "expansions",
                     ch_json_numbers(alphas, 3), "shear_expansions",
                     ch_json_numbers(alphas + 3, 3));
}

/* Of the density, the reference temperature and the damping. */
static const int FIELDS[][3] = {{4, 6, 7}, {7, 11, 12}, {7, 10, 16}, {22, 29, 30}};
static const char NAMES[] = "MAT1 MAT2 MAT8 MAT9";

ChNasMaterial ch_nas_material(ChNasReader *reader, const ChBulkCard *from, int field, ChNasUse use,
                              const ChAxes *axes, double added)
{
    ChNasMaterial material = {""};
    const ChBulkCard *card = ch_nas_find(reader, CH_NAS_MATERIALS, ch_bulk_id(from, field),
                                         use == CH_NAS_FOR_LINE    ? "MAT1"
                                         : use == CH_NAS_FOR_SOLID ? "MAT1 MAT9"
                                                                   : "MAT1 MAT2 MAT8",
                                         from);
    if (!card)
        return material;
    int kind = ch_words_find(NAMES, card->name);
    json_t *values = kind == 0   ? describe_isotropic(card, use, &material.shear_modulus)
                     : kind == 2 ? describe_ply(card)
                                 : describe_matrix(card, use);
    material.is_directed = !json_object_get(values, "youngs_modulus");
    if (material.is_directed)
        ch_import_add_axes(values, axes);
    json_object_set_new(
        values, "density",
        ch_json_number(reader->mass_factor * (ch_bulk_real(card, FIELDS[kind][0], 0) + added)));
    json_object_set_new(values, "loss_factor", json_real(ch_bulk_real(card, FIELDS[kind][2], 0)));
    g_autofree char *name = g_strdup_printf("%s %s", card->name, ch_bulk_text(card, 0));
    ChPlace place = reader->in->place;
    reader->in->place = card->place;
    material.name = ch_import_table(reader->import, CH_MATERIALS,
                                    !material.is_directed ? "isotropic"
                                    : kind % 2            ? "anisotropic"
                                                          : "orthotropic",
                                    name, name, values)
                        ->name;
    reader->in->place = place;
    return material;
}

double ch_nas_reference_temperature(ChNasReader *reader, const ChBulkCard *element)
{
    gboolean is_whole = ch_bulk_is(element, "CONROD");
    const ChBulkCard *property = is_whole ? element : ch_nas_property(reader, element, NULL);
    if (!property || ch_bulk_is(property, "PCOMP PCOMPG"))
        return property ? ch_bulk_real(property, 5, 0) : 0;
    int id = ch_bulk_id(property, is_whole || !ch_bulk_has(property, 1) ? 3 : 1);
    const ChBulkCard *card = ch_nas_find(reader, CH_NAS_MATERIALS, id, NULL, property);
    return card ? ch_bulk_real(card, FIELDS[MAX(ch_words_find(NAMES, card->name), 0)][1], 0) : 0;
}
