/* Any symmetric mass at a node, such as that which a fluid adds. */
#include "elements/dense.h"
#include "elements/family.h"

#include <lapacke.h>

typedef struct {
    char *set;
    GArray *translation, *coupling, *rotation;
} Section;

static void prepare(ChElementType *type)
{
    type->freedoms = 6;
}

static void fill(const Section *section, double *m)
{
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            m[6 * i + j] = g_array_index(section->translation, double, 3 * i + j);
            m[6 * i + 3 + j] = m[6 * (3 + j) + i] =
                g_array_index(section->coupling, double, 3 * i + j);
            m[6 * (3 + i) + 3 + j] = g_array_index(section->rotation, double, 3 * i + j);
        }
    }
}

static void mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    fill(type->section, m);
}

static const char *find_conflict(gconstpointer data)
{
    const Section *section = data;
    double m[36];
    double scaled[36];
    double values[6];
    if (section->translation->len != 9 || section->coupling->len != 9 ||
        section->rotation->len != 9)
        return "Each block needs three rows";
    fill(section, m);
    for (int i = 0; i < 6; i++) {
        for (int j = 0; j < 6; j++) {
            double size = sqrt(fabs(m[6 * i + i] * m[6 * j + j]));
            if (fabs(m[6 * i + j] - m[6 * j + i]) > 1e-9 * size)
                return "The first and the last block must be symmetric";
            scaled[6 * i + j] = size > 0 ? m[6 * i + j] / size : m[6 * i + j] != 0 ? 2 : 0;
        }
    }
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', 6, scaled, 6, values);
    return values[0] > -1e-9 ? NULL : "Some motion would have a negative kinetic energy";
}

#define COLUMN(name, DIMENSION)                                                                    \
    {                                                                                              \
        .key = (name), .label = (name), .dimension = CH_DIMENSION_##DIMENSION                      \
    }
#define COLUMNS(kind, DIMENSION)                                                                   \
    {                                                                                              \
        COLUMN(kind "x", DIMENSION), COLUMN(kind "y", DIMENSION), COLUMN(kind "z", DIMENSION),     \
        {                                                                                          \
            0                                                                                      \
        }                                                                                          \
    }
#define ZEROS "[[0, 0, 0], [0, 0, 0], [0, 0, 0]]"

static const ChField MASSES[] = COLUMNS("u", MASS);
static const ChField MOMENTS[] = COLUMNS("r", UNBALANCE);
static const ChField INERTIAS[] = COLUMNS("r", INERTIA);

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_FIELD(Section, translation, ROWS, "Translation"), .columns = MASSES,
     .initial = "[[1, 0, 0], [0, 1, 0], [0, 0, 1]]", .required = TRUE,
     .help = "The rows ux, uy and uz, in the first three columns."},
    {CH_FIELD(Section, coupling, ROWS, "Coupling"), .columns = MOMENTS, .initial = ZEROS,
     .help = "The same rows, in the last three."},
    {CH_FIELD(Section, rotation, ROWS, "Rotation"), .columns = INERTIAS, .initial = ZEROS,
     .help = "The rows rx, ry and rz, in the last three."},
    {0},
};

const ChFamily CH_MASS_MATRIX = {
    {CH_SECTIONS, "mass-matrix", "Mass matrix",
     "A whole 6 × 6 mass on the point elements of a set, or else on its nodes.", sizeof(Section),
     FIELDS, find_conflict, "Others"},
    .shapes = CH_BIT(CH_SHAPE_POINT),
    .type_size = sizeof(ChElementType),
    .prepare = prepare,
    .mass = mass,
    .shapeless = TRUE,
};
