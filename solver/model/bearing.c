#include "model/bearing.h"

enum {
    KXX,
    KYY,
    CXX,
    CYY,
    KXY,
    KYX,
    CXY,
    CYX,
    WIDTH = 1 + CH_BEARING_COEFFICIENTS
};

static const double *get_row(const ChBearing *bearing, guint row)
{
    return &g_array_index(bearing->table, double, (gsize)row *WIDTH);
}

gboolean ch_bearing_covers(const ChBearing *bearing, double rpm)
{
    return !bearing->tabulated || (rpm >= *get_row(bearing, 0) &&
                                   rpm <= *get_row(bearing, bearing->table->len / WIDTH - 1));
}

static void find_coefficients(const ChBearing *bearing, double rpm, double *c)
{
    memcpy(c, bearing->tabulated ? get_row(bearing, 0) + 1 : bearing->coefficients,
           sizeof bearing->coefficients);
    for (guint row = 1; bearing->tabulated && row < bearing->table->len / WIDTH; row++) {
        const double *low = get_row(bearing, row - 1);
        const double *high = get_row(bearing, row);
        double share = (rpm - *low) / (*high - *low);
        for (int i = 0; i < CH_BEARING_COEFFICIENTS; i++)
            c[i] += CLAMP(share, 0, 1) * (high[1 + i] - low[1 + i]);
    }
}

/* As xx, xy, yx, yy. */
static void find_springs(const ChBearing *bearing, double *k)
{
    double c[CH_BEARING_COEFFICIENTS];
    find_coefficients(bearing, 0, c);
    double shared = (c[KXY] + c[KYX]) / 2;
    k[0] = fmax(c[KXX], 0);
    k[3] = fmax(c[KYY], 0);
    k[1] = k[2] = shared * shared > k[0] * k[3] ? 0 : shared;
}

static ChRestraint restrain(gconstpointer data, ChVec3 point)
{
    const ChBearing *bearing = data;
    ChVec3 frame[3];
    double k[4];
    ch_vec3_frame_about(bearing->axis, frame);
    find_springs(bearing, k);
    double angle = atan2(2 * k[1], k[0] - k[3]) / 2;
    double mean = (k[0] + k[3]) / 2;
    double radius = hypot((k[0] - k[3]) / 2, k[1]);
    return (ChRestraint){.axes = {ch_vec3_rotate(frame[1], frame[0], angle),
                                  ch_vec3_rotate(frame[2], frame[0], angle), frame[0]},
                         .stiffness = {mean + radius, fmax(mean - radius, 0), bearing->axial}};
}

ChBearingMatrices ch_bearing_at(const ChBearing *bearing, double rpm)
{
    static const int STIFFNESSES[] = {KXX, KXY, KYX, KYY};
    static const int DAMPINGS[] = {CXX, CXY, CYX, CYY};
    ChVec3 frame[3];
    double c[CH_BEARING_COEFFICIENTS];
    double springs[4];
    ch_vec3_frame_about(bearing->axis, frame);
    find_coefficients(bearing, rpm, c);
    find_springs(bearing, springs);
    ChBearingMatrices matrices = {0};
    for (int local = 0; local < 4; local++) {
        for (int global = 0; global < 9; global++) {
            double weight =
                frame[1 + local / 2].at[global / 3] * frame[1 + local % 2].at[global % 3];
            matrices.stiffness[global] += weight * c[STIFFNESSES[local]];
            matrices.coupling[global] += weight * (c[STIFFNESSES[local]] - springs[local]);
            matrices.damping[global] += weight * c[DAMPINGS[local]];
        }
    }
    return matrices;
}

static const char *find_conflict(gconstpointer data)
{
    const ChBearing *bearing = data;
    for (guint row = 1; bearing->tabulated && row < bearing->table->len / WIDTH; row++)
        if (*get_row(bearing, row) <= *get_row(bearing, row - 1))
            return "The speeds of the table must rise";
    return bearing->tabulated && bearing->table->len == 0 ? "The table needs a row" : NULL;
}

#define COEFFICIENT(name, index, DIMENSION)                                                        \
    .key = (name), .label = (name), .offset = offsetof(ChBearing, coefficients[index]),            \
    .type = CH_FIELD_NUMBER, .dimension = CH_DIMENSION_##DIMENSION, .when = "tabulated",           \
    .is = CH_BIT(FALSE)

static const ChField COLUMNS[] = {
    {"speed", .label = "Speed", .dimension = CH_DIMENSION_SPEED, .range = CH_RANGE_NOT_NEGATIVE},
    {COEFFICIENT("kxx", KXX, STIFFNESS)},
    {COEFFICIENT("kyy", KYY, STIFFNESS)},
    {COEFFICIENT("cxx", CXX, DAMPING)},
    {COEFFICIENT("cyy", CYY, DAMPING)},
    {COEFFICIENT("kxy", KXY, STIFFNESS)},
    {COEFFICIENT("kyx", KYX, STIFFNESS)},
    {COEFFICIENT("cxy", CXY, DAMPING)},
    {COEFFICIENT("cyx", CYX, DAMPING)},
    {0},
};

static const ChField FIELDS[] = {
    {CH_FIELD(ChBearing, set, REFERENCE, "Set"), .target = CH_SETS,
     .help = "Each of its nodes gets one such bearing."},
    {CH_FIELD(ChBearing, axis, VECTOR, "Axis"), .initial = "[1, 0, 0]", .required = TRUE,
     .range = CH_RANGE_NOT_ZERO,
     .help = "Along the shaft. The bearing’s own x and y are global x and y on an axis z, y and z "
             "on an axis x, and z and x on an axis y."},
    {CH_FIELD(ChBearing, tabulated, BOOLEAN, "Varies with speed"),
     .help = "Its coefficients then come from a table."},
    {COEFFICIENT("kxx", KXX, STIFFNESS), .initial = "1e7", .required = TRUE,
     .help = "Direct stiffness along its x."},
    {COEFFICIENT("kyy", KYY, STIFFNESS), .initial = "1e7", .required = TRUE,
     .help = "Direct stiffness along its y."},
    {COEFFICIENT("cxx", CXX, DAMPING), .help = "Direct damping along its x."},
    {COEFFICIENT("cyy", CYY, DAMPING), .help = "Direct damping along its y."},
    {COEFFICIENT("kxy", KXY, STIFFNESS), .advanced = TRUE,
     .help = "The force against x for a displacement along y."},
    {COEFFICIENT("kyx", KYX, STIFFNESS), .advanced = TRUE,
     .help = "The force against y for a displacement along x."},
    {COEFFICIENT("cxy", CXY, DAMPING), .advanced = TRUE,
     .help = "The force against x for a velocity along y."},
    {COEFFICIENT("cyx", CYX, DAMPING), .advanced = TRUE,
     .help = "The force against y for a velocity along x."},
    {CH_FIELD(ChBearing, table, ROWS, "Table"), .columns = COLUMNS, .when = "tabulated",
     .is = CH_BIT(TRUE), .required = TRUE, .initial = "[[0, 1e7, 1e7, 0, 0, 0, 0, 0, 0]]",
     .help = "Against the speed of the analysis."},
    {CH_FIELD(ChBearing, axial, NUMBER, "Axial"), .dimension = CH_DIMENSION_STIFFNESS,
     .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE, .help = "Stiffness along the shaft."},
    {CH_FIELD(ChBearing, housing, REFERENCE, "Housing"), .target = CH_SETS, .advanced = TRUE,
     .help = "It acts on the nearest other node of this set, in a housing or another shaft. Blank "
             "for the ground."},
    {0},
};

const ChSupportKind CH_BEARING = {
    {CH_SUPPORTS, "bearing", "Bearing",
     "A bearing or a seal, from a shaft to the ground or to a housing.", sizeof(ChBearing), FIELDS,
     find_conflict},
    restrain,
};
