#include "results/quantity.h"

#include "elements/fibres.h"
#include "model/plasticity.h"

#include <math.h>

static double length(const double *v)
{
    return sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

/* By the Lode angle; 0 is the largest. */
static double principal(const double *s, int which)
{
    double mean = (s[0] + s[1] + s[2]) / 3;
    double radius = 2 * ch_stress_von_mises(s) / 3;
    double d[6];
    for (int i = 0; i < 6; i++)
        d[i] = radius > 0 ? (s[i] - (i < 3 ? mean : 0)) / radius : 0;
    double determinant = d[0] * d[1] * d[2] + 2 * d[3] * d[4] * d[5] - d[0] * d[4] * d[4] -
                         d[1] * d[5] * d[5] - d[2] * d[3] * d[3];
    return mean + radius * cos((acos(CLAMP(4 * determinant, -1, 1)) - 2 * G_PI * which) / 3);
}

static double tensor_bound(const double *s)
{
    return fabs(s[0] + s[1] + s[2]) / 3 + 2 * ch_stress_von_mises(s) / 3;
}

static double greatest(const double *s)
{
    return principal(s, 0);
}

static double middle(const double *s)
{
    return principal(s, 1);
}

static double least(const double *s)
{
    return principal(s, 2);
}

static double greatest_of_two(const double *s)
{
    return fmax(greatest(s), greatest(s + 6));
}

static double least_of_two(const double *s)
{
    return fmin(least(s), least(s + 6));
}

static double bound_of_two(const double *s)
{
    return fmax(tensor_bound(s), tensor_bound(s + 6));
}

/* The axial stress of a beam that lies furthest toward `sign`. */
static double find_fibre(const double *v, double sign)
{
    double most = sign * v[0];
    for (int i = 1; i < CH_FIBRES; i++)
        most = MAX(most, sign * v[i]);
    return sign * (most + sqrt(v[CH_FIBRES] * v[CH_FIBRES] + v[CH_FIBRES + 1] * v[CH_FIBRES + 1]));
}

static double fibre_size(const double *v)
{
    return fmax(find_fibre(v, 1), -find_fibre(v, -1));
}

static double beam_von_mises(const double *v)
{
    double axial = fibre_size(v);
    return sqrt(axial * axial + 3 * v[CH_FIBRES + 2] * v[CH_FIBRES + 2]);
}

static double beam_greatest(const double *v)
{
    return find_fibre(v, 1) / 2 + hypot(find_fibre(v, 1) / 2, v[CH_FIBRES + 2]);
}

static double beam_least(const double *v)
{
    return find_fibre(v, -1) / 2 - hypot(find_fibre(v, -1) / 2, v[CH_FIBRES + 2]);
}

static double size(const double *v)
{
    return fabs(*v);
}

static double tension(const double *v)
{
    return fmax(*v, 0);
}

static double compression(const double *v)
{
    return fmax(-*v, 0);
}

#define PLY_FIELD(name) "ply_stress_" name
const char *const CH_PLY_FIELDS[] = {PLY_FIELD("1"), PLY_FIELD("2"), PLY_FIELD("12"),
                                     PLY_FIELD("13"), PLY_FIELD("23")};

static const ChReducer SIZE = {1, size, size, TRUE};
static const ChReducer TENSION = {1, tension, size};
static const ChReducer COMPRESSION = {1, compression, size, .needs_signs = TRUE};
static const ChReducer LENGTH = {3, length, length, TRUE};
static const ChReducer MISES = {6, ch_stress_von_mises, ch_stress_von_mises, TRUE};
static const ChReducer PRINCIPAL[] = {{6, greatest, tensor_bound, .needs_signs = TRUE},
                                      {6, middle, tensor_bound, .needs_signs = TRUE},
                                      {6, least, tensor_bound, .needs_signs = TRUE}};
static const ChReducer SHELL_PRINCIPAL[] = {
    {12, greatest_of_two, bound_of_two, .needs_signs = TRUE},
    {12, least_of_two, bound_of_two, .needs_signs = TRUE}};
static const ChReducer BEAM_PRINCIPAL[] = {{9, beam_greatest, beam_von_mises, .needs_signs = TRUE},
                                           {9, beam_least, beam_von_mises, .needs_signs = TRUE}};
static const ChReducer BEAM_MISES = {9, beam_von_mises, beam_von_mises};
static const ChReducer FIBRE = {8, fibre_size, fibre_size};

#define ONE(key, label, group, DIMENSION, field, component)                                        \
    {                                                                                              \
        key, label, group, CH_DIMENSION_##DIMENSION, TRUE,                                         \
        {                                                                                          \
            {                                                                                      \
                field, component                                                                   \
            }                                                                                      \
        }                                                                                          \
    }
#define VECTOR(key, prefix, label, group, DIMENSION, field, first)                                 \
    {key, label, NULL, CH_DIMENSION_##DIMENSION, FALSE, {{field, first, &LENGTH}}},                \
        ONE(prefix "x", label " x", group, DIMENSION, field, first),                               \
        ONE(prefix "y", label " y", group, DIMENSION, field, (first) + 1),                         \
        ONE(prefix "z", label " z", group, DIMENSION, field, (first) + 2)
#define STRESS(name, c)                                                                            \
    {                                                                                              \
        "s" name, "Stress " name, "Stresses", CH_DIMENSION_STRESS, TRUE,                           \
        {                                                                                          \
            {CH_STRESS, c},                                                                        \
            {                                                                                      \
                CH_SHELL_STRESS, c                                                                 \
            }                                                                                      \
        }                                                                                          \
    }
#define BOTTOM(name, c)                                                                            \
    ONE("s" name "-bottom", "Stress " name ", bottom", "Shell Faces", STRESS, CH_SHELL_STRESS,     \
        6 + (c))
#define SHELL(key, label, DIMENSION, c)                                                            \
    ONE(key, label, "Shell Resultants", DIMENSION, CH_SHELL_RESULTANTS, c)
#define PLY(key, label, name, reducer)                                                             \
    {                                                                                              \
        "ply-" key, label, "Worst Ply", CH_DIMENSION_STRESS, FALSE,                                \
        {                                                                                          \
            {                                                                                      \
                PLY_FIELD(name), 0, &(reducer), CH_ALL_LAYERS                                      \
            }                                                                                      \
        }                                                                                          \
    }
#define BEAM(key, label, DIMENSION, c)                                                             \
    ONE(key, label, "Beam Diagrams", DIMENSION, CH_BEAM_FORCES, c)

const ChQuantity CH_QUANTITIES[] = {
    VECTOR("displacement", "u", "Displacement", "Components of Motion", LENGTH, CH_DISPLACEMENT, 0),
    VECTOR("rotation", "r", "Rotation", "Components of Motion", RADIANS, CH_DISPLACEMENT, 3),
    VECTOR("velocity", "v", "Velocity", "Components of Motion", VELOCITY, CH_VELOCITY, 0),
    VECTOR("acceleration", "a", "Acceleration", "Components of Motion", ACCELERATION,
           CH_ACCELERATION, 0),
    {"von-mises",
     "Von Mises stress",
     NULL,
     CH_DIMENSION_STRESS,
     FALSE,
     {{CH_STRESS, 0, &MISES}, {CH_SHELL_STRESS, 0, &MISES, 2}, {CH_BEAM_STRESS, 0, &BEAM_MISES}}},
    {"principal-1",
     "Greatest principal stress",
     "Stresses",
     CH_DIMENSION_STRESS,
     TRUE,
     {{CH_STRESS, 0, PRINCIPAL},
      {CH_SHELL_STRESS, 0, SHELL_PRINCIPAL},
      {CH_BEAM_STRESS, 0, BEAM_PRINCIPAL}}},
    {"principal-2",
     "Middle principal stress",
     "Stresses",
     CH_DIMENSION_STRESS,
     TRUE,
     {{CH_STRESS, 0, PRINCIPAL + 1}, {CH_SHELL_STRESS, 0, PRINCIPAL + 1}}},
    {"principal-3",
     "Least principal stress",
     "Stresses",
     CH_DIMENSION_STRESS,
     TRUE,
     {{CH_STRESS, 0, PRINCIPAL + 2},
      {CH_SHELL_STRESS, 0, SHELL_PRINCIPAL + 1},
      {CH_BEAM_STRESS, 0, BEAM_PRINCIPAL + 1}}},
    {"fibre-stress",
     "Outer-fibre stress",
     "Stresses",
     CH_DIMENSION_STRESS,
     FALSE,
     {{CH_BEAM_STRESS, 0, &FIBRE}}},
    STRESS("xx", 0),
    STRESS("yy", 1),
    STRESS("zz", 2),
    STRESS("xy", 3),
    STRESS("yz", 4),
    STRESS("zx", 5),
    {"von-mises-top",
     "Von Mises, top",
     "Shell Faces",
     CH_DIMENSION_STRESS,
     FALSE,
     {{CH_SHELL_STRESS, 0, &MISES}}},
    {"von-mises-bottom",
     "Von Mises, bottom",
     "Shell Faces",
     CH_DIMENSION_STRESS,
     FALSE,
     {{CH_SHELL_STRESS, 6, &MISES}}},
    BOTTOM("xx", 0),
    BOTTOM("yy", 1),
    BOTTOM("zz", 2),
    BOTTOM("xy", 3),
    BOTTOM("yz", 4),
    BOTTOM("zx", 5),
    SHELL("n11", "Membrane force N11", LINE_FORCE, 0),
    SHELL("n22", "Membrane force N22", LINE_FORCE, 1),
    SHELL("n12", "Membrane shear N12", LINE_FORCE, 2),
    SHELL("m11", "Bending moment M11", LINE_MOMENT, 3),
    SHELL("m22", "Bending moment M22", LINE_MOMENT, 4),
    SHELL("m12", "Twisting moment M12", LINE_MOMENT, 5),
    SHELL("q1", "Shear force Q1", LINE_FORCE, 6),
    SHELL("q2", "Shear force Q2", LINE_FORCE, 7),
    PLY("tension-1", "Tension along fibres", "1", TENSION),
    PLY("compression-1", "Compression along fibres", "1", COMPRESSION),
    PLY("tension-2", "Tension across fibres", "2", TENSION),
    PLY("compression-2", "Compression across fibres", "2", COMPRESSION),
    PLY("shear-12", "Ply shear 12", "12", SIZE),
    PLY("shear-13", "Ply shear 13", "13", SIZE),
    PLY("shear-23", "Ply shear 23", "23", SIZE),
    BEAM("axial", "Axial force", FORCE, 0),
    BEAM("shear-1", "Shear along 1", FORCE, 1),
    BEAM("shear-2", "Shear along 2", FORCE, 2),
    BEAM("torque", "Torque", MOMENT, 3),
    BEAM("moment-1", "Moment about 1", MOMENT, 4),
    BEAM("moment-2", "Moment about 2", MOMENT, 5),
    ONE("strain-energy", "Strain energy", NULL, ENERGY, CH_STRAIN_ENERGY, 0),
    {"plastic-strain", "Plastic strain", NULL, CH_DIMENSION_NONE, FALSE, {{CH_PLASTIC_STRAIN}}},
    ONE("temperature", "Temperature", NULL, DEGREES, CH_TEMPERATURE_FIELD, 0),
    ONE("temperature-top", "Temperature, top", NULL, DEGREES, CH_TEMPERATURE_FIELD, 1),
    ONE("temperature-bottom", "Temperature, bottom", NULL, DEGREES, CH_TEMPERATURE_FIELD, 2),
    VECTOR("heat-flux", "heat-flux-", "Heat flux", "Components of Flux", HEAT_FLUX, CH_HEAT_FLUX,
           0),
    VECTOR("reaction", "reaction-", "Reaction", "Reactions", FORCE, CH_REACTION, 0),
    VECTOR("reaction-moment", "reaction-moment-", "Reaction moment", "Reactions", MOMENT,
           CH_REACTION, 3),
    VECTOR("total-reaction", "total-reaction-", "Total reaction", "Reactions", FORCE,
           CH_TOTAL_REACTION, 0),
    {0},
};

const ChQuantity *ch_quantity_find(const char *key)
{
    for (const ChQuantity *quantity = CH_QUANTITIES; quantity->key; quantity++)
        if (g_strcmp0(quantity->key, key) == 0)
            return quantity;
    return NULL;
}

gboolean ch_quantity_is_length(const ChQuantity *quantity)
{
    return quantity->sources[0].reducer == &LENGTH;
}

static double reduce_at(const ChReducer *reducer, const double *real, const double *imaginary,
                        double angle)
{
    double v[12];
    double c = cos(angle);
    double s = sin(angle);
    for (int i = 0; i < reducer->count; i++)
        v[i] = c * real[i] - s * imaginary[i];
    return reducer->value(v);
}

static double reduce_over_cycle(const ChReducer *reducer, const double *real,
                                const double *imaginary)
{
    enum {
        SAMPLES = 16,
        HALVINGS = 7
    };
    if (reducer->quadratic) {
        /* The square is mean + a cos 2θ + b sin 2θ. */
        double first = pow(reducer->value(real), 2);
        double mean = (first + pow(reducer->value(imaginary), 2)) / 2;
        return sqrt(mean + hypot(first - mean,
                                 pow(reduce_at(reducer, real, imaginary, G_PI / 4), 2) - mean));
    }
    double best = 0;
    double angle = 0;
    for (int trial = 0; trial < SAMPLES + 2 * HALVINGS; trial++) {
        int halving = (trial - SAMPLES) / 2;
        double at = trial < SAMPLES ? 2 * G_PI * trial / SAMPLES
                                    : angle + (trial % 2 ? -G_PI : G_PI) / (SAMPLES << halving);
        double value = reduce_at(reducer, real, imaginary, at);
        angle = fabs(value) > fabs(best) ? at : angle;
        best = fabs(value) > fabs(best) ? value : best;
    }
    return best;
}

double complex ch_source_evaluate(const ChSource *source, const double *real,
                                  const double *imaginary)
{
    const ChReducer *reducer = source->reducer;
    if (!reducer)
        return CMPLX(*real, imaginary ? *imaginary : 0);
    double largest = -INFINITY;
    for (int first = 0; first < ch_source_width(source); first += reducer->count) {
        double value = imaginary ? reduce_over_cycle(reducer, real + first, imaginary + first)
                                 : reducer->value(real + first);
        largest = MAX(largest, value);
    }
    return largest;
}
