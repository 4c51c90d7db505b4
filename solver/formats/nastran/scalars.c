/* Springs, dashpots, masses and matrices. */
#include "base/json.h"
#include "formats/nastran/reader.h"

/* The field of the value for the property `id`, on a card that may have several. */
static int find_entry(const ChBulkCard *property, int id)
{
    int field = 0;
    while (field < property->count && ch_bulk_int(property, field, 0) != id)
        field += ch_bulk_is(property, "PELAS") ? 4 : 2;
    return field + 1;
}

static void read_scalar(ChNasReader *reader, const ChBulkCard *card)
{
    static const char *const PROPERTIES[] = {"PELAS", "PDAMP", "PMASS"};
    int kind = MAX(ch_words_find("CELAS1/CELAS2 CDAMP1/CDAMP2 CMASS1/CMASS2", card->name), 0);
    int id = ch_bulk_id(card, 0);
    gboolean is_whole = card->name[5] == '2';
    const ChBulkCard *property =
        is_whole ? card
                 : ch_nas_find(reader, CH_NAS_SCALAR_PROPERTIES, ch_bulk_int(card, 1, id),
                               PROPERTIES[kind], card);
    if (!property)
        return;
    int field = is_whole ? 1 : find_entry(property, ch_bulk_int(card, 1, id));
    double value = ch_bulk_real(property, field, 0);
    int first = ch_bulk_int(card, 2, 0) ? 2 : 4;
    ChImportTerm ends[] = {ch_nas_term(reader, card, first, 1),
                           ch_nas_term(reader, card, 6 - first, kind == 2 ? -1 : 1)};
    if (kind == 2)
        ch_import_square(reader->import, "Scalar masses", "mass", ends, ends[1].node ? 2 : 1,
                         reader->mass_factor * value);
    else
        ch_import_spring(reader->import, id, card->name, ends, kind ? 0 : value, kind ? value : 0,
                         kind ? 0 : ch_bulk_real(property, is_whole ? 6 : field + 1, 0));
}

static void find_bush_axes(ChNasReader *reader, const ChBulkCard *card, const ChVec3 *ends,
                           ChVec3 *axes)
{
    ChVec3 chord = ch_vec3_subtract(ends[1], ends[0]);
    if (ch_bulk_has(card, 7)) {
        ch_nas_axes(reader, ch_bulk_int(card, 7, 0), ends[0], axes, card);
        return;
    }
    if (ch_vec3_length(chord) == 0)
        ch_bulk_fail(card, "its ends coincide, so it needs a CID");
    ch_nas_node_axes(reader, ch_bulk_id(card, 2), axes);
    ChVec3 toward =
        ch_bulk_has_integer(card, 4) && !ch_bulk_has(card, 5)
            ? ch_vec3_subtract(ch_import_point(reader->import, ch_bulk_id(card, 4)), ends[0])
            : ch_vec3_combine(axes, ch_bulk_vector(card, 4).at, 3);
    axes[0] = ch_vec3_unit(chord);
    axes[1] = ch_vec3_length(toward) > 0 ? ch_import_across(reader->import, chord, toward)
                                         : ch_vec3_perpendicular(axes[0]);
    axes[2] = ch_vec3_cross(axes[0], axes[1]);
}

/* Six springs at one point, on a rigid arm from each node. */
static void read_bush(ChNasReader *reader, const ChBulkCard *card)
{
    const ChBulkCard *property = ch_nas_property(reader, card, "PBUSH");
    const int nodes[] = {ch_bulk_id(card, 2), ch_bulk_int(card, 3, 0)};
    const ChVec3 ends[] = {ch_import_point(reader->import, nodes[0]),
                           ch_import_point(reader->import, nodes[nodes[1] != 0])};
    ChVec3 axes[3];
    ChVec3 point = ch_vec3_mix(ends[0], ends[1], ch_bulk_real(card, 8, 0.5));
    if (ch_bulk_int(card, 9, -1) >= 0) {
        ch_nas_axes(reader, ch_bulk_int(card, 9, 0), ends[0], axes, card);
        point = ch_vec3_add(ends[0], ch_vec3_combine(axes, ch_bulk_vector(card, 10).at, 3));
    }
    find_bush_axes(reader, card, ends, axes);
    for (int field = 1; property && field < property->count; field += 8) {
        /* Its structural damping acts in none of the solutions that are read. */
        int kind = ch_bulk_choose(property, field, "GE/RCV K B");
        for (int f = 0; f < 6 && kind > 0; f++) {
            ChImportTerm terms[4];
            int count = 0;
            for (int end = 0; end < 2 && nodes[end]; end++) {
                terms[count] = ch_import_term(nodes[end], axes, f, 1 - 2 * end);
                terms[count + 1] = (ChImportTerm){
                    nodes[end], TRUE,
                    ch_vec3_cross(ch_vec3_subtract(point, ends[end]), terms[count].vector)};
                count += f < 3 ? 2 : 1;
            }
            ch_import_square(reader->import, "Bushes", kind == 1 ? "stiffness" : "damping", terms,
                             count, ch_bulk_real(property, field + 1 + f, 0));
        }
    }
}

/* Its products of inertia have the opposite sign to the tensor's. */
static void read_mass(ChNasReader *reader, const ChBulkCard *card)
{
    static const int FIELDS[3][3] = {{8, 9, 11}, {9, 10, 12}, {11, 12, 13}};
    int node = ch_bulk_id(card, 1);
    int frame = ch_bulk_int(card, 2, 0);
    ChVec3 point = ch_import_point(reader->import, node);
    ChVec3 axes[3];
    ch_nas_axes(reader, MAX(frame, 0), point, axes, card);
    ChVec3 offset = frame < 0 ? ch_vec3_subtract(ch_bulk_vector(card, 4), point)
                              : ch_vec3_combine(axes, ch_bulk_vector(card, 4).at, 3);
    double t[3][3] = {0};
    for (int i = 0; i < 81; i++) {
        int a = i / 27;
        int b = i / 9 % 3;
        t[i / 3 % 3][i % 3] += reader->mass_factor * (a == b ? 1 : -1) *
                               ch_bulk_real(card, FIELDS[a][b], 0) * axes[a].at[i / 3 % 3] *
                               axes[b].at[i % 3];
    }
    ch_import_attach(reader->import, node, "mass", "CONM2",
                     json_pack("{sfsososo}", "mass", reader->mass_factor * ch_bulk_real(card, 3, 0),
                               "inertia", ch_import_vector(ch_vec3(t[0][0], t[1][1], t[2][2])),
                               "products", ch_import_vector(ch_vec3(t[0][1], t[0][2], t[1][2])),
                               "offset", ch_import_vector(offset)));
}

static void read_mass_matrix(ChNasReader *reader, const ChBulkCard *card)
{
    int node = ch_bulk_id(card, 1);
    ChVec3 axes[3];
    double matrix[36];
    ch_nas_axes(reader, ch_bulk_int(card, 2, 0), ch_import_point(reader->import, node), axes, card);
    for (int i = 0, field = 3; i < 6; i++)
        for (int j = 0; j <= i; j++)
            matrix[6 * i + j] = matrix[6 * j + i] =
                reader->mass_factor * ch_bulk_real(card, field++, 0);
    ch_import_mass_matrix(reader->import, node, "CONM1", matrix, axes);
}

/* One column of a symmetric matrix, if case control selects that. */
static void read_matrix(ChNasReader *reader, const ChBulkCard *card)
{
    const char *name = ch_bulk_text(card, 0);
    for (int k = 0; k < 2; k++) {
        if (!reader->matrices[k] || g_ascii_strcasecmp(reader->matrices[k], name) != 0)
            continue;
        reader->matrix_found[k] = TRUE;
        if (ch_bulk_int(card, 1, 0) == 0 &&
            (ch_bulk_int(card, 2, 0) != 6 || ch_bulk_int(card, 3, 0) > 2))
            ch_bulk_fail(card, "the matrix must be real and symmetric, of form 6");
        for (int field = 4; ch_bulk_int(card, 1, 0) && field < card->count; field += 4)
            if (ch_bulk_has(card, field))
                ch_import_entry(reader->import, name, k ? "mass" : "stiffness",
                                ch_nas_term(reader, card, field, 1),
                                ch_nas_term(reader, card, 1, 1), ch_bulk_real(card, field + 2, 0));
    }
}

const ChNasCardKind CH_NAS_SCALAR_CARDS[] = {
    {"CELAS1 CELAS2 CDAMP1 CDAMP2 CMASS1 CMASS2", CH_NAS_UNNAMED, read_scalar},
    {"CBUSH", CH_NAS_UNNAMED, read_bush},
    {"CONM2", CH_NAS_UNNAMED, read_mass},
    {"CONM1", CH_NAS_UNNAMED, read_mass_matrix},
    {"DMIG", CH_NAS_UNNAMED, read_matrix},
    {0},
};
