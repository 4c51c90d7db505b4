#include "elements/profile.h"

#include <math.h>
#include <string.h>

/* Saint-Venant's series. */
static double rectangle_torsion(double width, double height)
{
    double a = fmax(width, height);
    double b = fmin(width, height);
    double sum = 0;
    for (int n = 199; n > 0; n -= 2)
        sum += tanh(n * G_PI * a / (2 * b)) / pow(n, 5);
    return a * b * b * b / 3 * (1 - 192 * b / (pow(G_PI, 5) * a) * sum);
}

static ChProfileProperties rectangle(const ChProfile *profile, double nu)
{
    double b = profile->width;
    double h = profile->height;
    double shear = 10 * (1 + nu) / (12 + 11 * nu);
    return (ChProfileProperties){
        b * h, b * h * h * h / 12, h * b * b * b / 12, rectangle_torsion(b, h), shear, shear};
}

static ChProfileProperties ring(double outer, double inner, double nu)
{
    double inertia = G_PI / 64 * (pow(outer, 4) - pow(inner, 4));
    double m2 = pow(inner / outer, 2);
    double shear =
        6 * (1 + nu) * pow(1 + m2, 2) / ((7 + 6 * nu) * pow(1 + m2, 2) + (20 + 12 * nu) * m2);
    return (ChProfileProperties){
        G_PI / 4 * (outer * outer - inner * inner), inertia, inertia, 2 * inertia, shear, shear};
}

static ChProfileProperties round_bar(const ChProfile *profile, double nu)
{
    return ring(profile->diameter, 0, nu);
}

static ChProfileProperties tube(const ChProfile *profile, double nu)
{
    return ring(profile->diameter, profile->diameter - 2 * profile->wall, nu);
}

/* For shear along the webs, which are `h` high; lengths are between the middles of the walls. */
static double box_shear_factor(double b, double flange, double h, double web, double nu)
{
    double m = b * flange / (h * web);
    double n = b / h;
    return 10 * (1 + nu) * pow(1 + 3 * m, 2) /
           (12 + m * (72 + m * (150 + 90 * m)) + nu * (11 + m * (66 + m * (135 + 90 * m))) +
            10 * n * n * m * (3 + nu + 3 * m));
}

static ChProfileProperties box(const ChProfile *profile, double nu)
{
    double b = profile->width;
    double h = profile->height;
    double web = profile->web;
    double flange = profile->flange;
    double inner_b = b - 2 * web;
    double inner_h = h - 2 * flange;
    return (ChProfileProperties){
        .area = b * h - inner_b * inner_h,
        .inertia_1 = (b * pow(h, 3) - inner_b * pow(inner_h, 3)) / 12,
        .inertia_2 = (h * pow(b, 3) - inner_h * pow(inner_b, 3)) / 12,
        /* Bredt's formula for a thin wall. */
        .torsion = 2 * pow((b - web) * (h - flange), 2) / ((b - web) / flange + (h - flange) / web),
        .shear_factor_1 = box_shear_factor(h - flange, web, b - web, flange, nu),
        .shear_factor_2 = box_shear_factor(b - web, flange, h - flange, web, nu),
    };
}

static void set_polygon(ChOutline *outline, int loop, const double *coordinates, int count)
{
    outline->count = count;
    outline->hollow = loop == 1;
    memcpy(outline->points[loop], coordinates, sizeof(double) * 2 * count);
}

static void set_rectangle(ChOutline *outline, int loop, double left, double bottom, double right,
                          double top)
{
    set_polygon(outline, loop, (double[]){left, bottom, right, bottom, right, top, left, top}, 4);
}

static void set_circle(ChOutline *outline, int loop, double radius, double outer_radius)
{
    enum {
        STEPS = 20
    };
    double coordinates[2 * STEPS];
    for (int i = 0; i < 2 * STEPS; i += 2) {
        coordinates[i] = outer_radius + radius * cos(G_PI * i / STEPS);
        coordinates[i + 1] = outer_radius + radius * sin(G_PI * i / STEPS);
    }
    set_polygon(outline, loop, coordinates, STEPS);
    outline->round = TRUE;
}

/* From the corner of the box round it. */
static ChOutline trace(const ChProfile *profile)
{
    ChOutline outline = {0};
    double b = profile->width;
    double h = profile->height;
    double w = profile->web;
    double f = profile->flange;
    double left = (b - w) / 2;
    double right = (b + w) / 2;
    switch (profile->shape) {
    case CH_PROFILE_ROUND:
    case CH_PROFILE_TUBE:
        set_circle(&outline, 0, profile->diameter / 2, profile->diameter / 2);
        if (profile->shape == CH_PROFILE_TUBE)
            set_circle(&outline, 1, profile->diameter / 2 - profile->wall, profile->diameter / 2);
        break;
    case CH_PROFILE_I:
        set_polygon(&outline, 0,
                    (double[]){0, 0, b, 0, b, f,     right, f,     right, h - f, b, h - f,
                               b, h, 0, h, 0, h - f, left,  h - f, left,  f,     0, f},
                    12);
        break;
    case CH_PROFILE_CHANNEL:
        set_polygon(&outline, 0, (double[]){0, 0, b, 0, b, f, w, f, w, h - f, b, h - f, b, h, 0, h},
                    8);
        break;
    case CH_PROFILE_TEE:
        set_polygon(&outline, 0,
                    (double[]){left, 0, right, 0, right, h - f, b, h - f, b, h, 0, h, 0, h - f,
                               left, h - f},
                    8);
        break;
    case CH_PROFILE_ANGLE:
        set_polygon(&outline, 0, (double[]){0, 0, b, 0, b, f, w, f, w, h, 0, h}, 6);
        break;
    case CH_PROFILE_GENERAL:
        b = sqrt(profile->given.area * sqrt(profile->given.inertia_2 / profile->given.inertia_1));
        set_rectangle(&outline, 0, 0, 0, b, profile->given.area / b);
        break;
    default:
        set_rectangle(&outline, 0, 0, 0, b, h);
        if (profile->shape == CH_PROFILE_BOX)
            set_rectangle(&outline, 1, w, f, b - w, h - f);
    }
    return outline;
}

/* Of the outer polygon, by Green's theorem: ∫ 1, x, y, x², y², x y. */
static void integrate(const ChOutline *outline, double *moments)
{
    memset(moments, 0, 6 * sizeof(double));
    for (int i = 0; i < outline->count; i++) {
        const double *p = outline->points[0][i];
        const double *q = outline->points[0][(i + 1) % outline->count];
        double cross = p[0] * q[1] - q[0] * p[1];
        moments[0] += cross / 2;
        for (int k = 0; k < 2; k++) {
            moments[1 + k] += cross * (p[k] + q[k]) / 6;
            moments[3 + k] += cross * (p[k] * p[k] + p[k] * q[k] + q[k] * q[k]) / 12;
        }
        moments[5] += cross * (2 * p[0] * p[1] + p[0] * q[1] + q[0] * p[1] + 2 * q[0] * q[1]) / 24;
    }
}

ChOutline ch_profile_outline(const ChProfile *profile)
{
    ChOutline outline = trace(profile);
    double moments[6];
    integrate(&outline, moments);
    for (int k = 0; k < 2; k++) {
        outline.corner[k] = -moments[1 + k] / moments[0];
        for (int i = 0; i < 2 * outline.count; i++)
            outline.points[i % 2][i / 2][k] += outline.corner[k];
    }
    return outline;
}

/* From the corner of the box round it, by the theory of thin walls. */
static void find_shear_centre(const ChProfile *profile, double *centre)
{
    double b = profile->width - profile->web / 2;
    double h = profile->height - profile->flange;
    centre[0] = profile->shape == CH_PROFILE_ANGLE ? profile->web / 2 : profile->width / 2;
    centre[1] = profile->shape == CH_PROFILE_ANGLE ? profile->flange / 2 : profile->height / 2;
    if (profile->shape == CH_PROFILE_TEE)
        centre[1] = profile->height - profile->flange / 2;
    if (profile->shape == CH_PROFILE_CHANNEL)
        centre[0] = profile->web / 2 -
                    3 * b * b * profile->flange / (6 * b * profile->flange + h * profile->web);
}

/* Torsion is Σ b t³ / 3; the web carries the shear along it, and the flanges 5/6 of theirs. */
static ChProfileProperties open_walled(const ChProfile *profile, double nu)
{
    ChOutline outline = ch_profile_outline(profile);
    double m[6];
    double centre[2];
    integrate(&outline, m);
    find_shear_centre(profile, centre);
    int flanges = profile->shape == CH_PROFILE_I || profile->shape == CH_PROFILE_CHANNEL ? 2 : 1;
    double web_height = profile->height - flanges * profile->flange;
    double turn =
        profile->shape == CH_PROFILE_ANGLE
            ? (fabs(m[3] - m[4]) > 1e-12 * m[3] ? atan(2 * m[5] / (m[3] - m[4])) / 2 : G_PI / 4)
            : 0;
    double c = cos(turn);
    double s = sin(turn);
    double across = 5.0 / 6 * flanges * profile->width * profile->flange / m[0];
    double along = (flanges == 2 ? 1 : 5.0 / 6) * profile->height * profile->web / m[0];
    double e1 = centre[0] + outline.corner[0];
    double e2 = centre[1] + outline.corner[1];
    return (ChProfileProperties){
        .area = m[0],
        .inertia_1 = c * c * m[4] + s * s * m[3] - 2 * s * c * m[5],
        .inertia_2 = c * c * m[3] + s * s * m[4] + 2 * s * c * m[5],
        .torsion = (flanges * profile->width * pow(profile->flange, 3) +
                    web_height * pow(profile->web, 3)) /
                   3,
        .shear_factor_1 = 1 / (c * c / across + s * s / along),
        .shear_factor_2 = 1 / (s * s / across + c * c / along),
        .principal_angle = turn,
        .shear_centre = {c * e1 + s * e2, c * e2 - s * e1},
    };
}

static ChProfileProperties general(const ChProfile *profile, double nu)
{
    ChProfileProperties own = profile->given;
    double gap = own.inertia_2 - own.inertia_1;
    if (profile->product == 0)
        return own;
    own.principal_angle = gap != 0 ? atan(2 * profile->product / gap) / 2 : G_PI / 4;
    double moved =
        gap * pow(sin(own.principal_angle), 2) - profile->product * sin(2 * own.principal_angle);
    own.inertia_1 += moved;
    own.inertia_2 -= moved;
    const double *centre = profile->given.shear_centre;
    own.shear_centre[0] =
        cos(own.principal_angle) * centre[0] + sin(own.principal_angle) * centre[1];
    own.shear_centre[1] =
        cos(own.principal_angle) * centre[1] - sin(own.principal_angle) * centre[0];
    return own;
}

ChProfileProperties ch_profile_properties(const ChProfile *profile, double poissons_ratio)
{
    static ChProfileProperties (*const FORMULAS[CH_PROFILE_COUNT])(const ChProfile *, double) = {
        [CH_PROFILE_RECTANGLE] = rectangle, [CH_PROFILE_ROUND] = round_bar,
        [CH_PROFILE_TUBE] = tube,           [CH_PROFILE_BOX] = box,
        [CH_PROFILE_I] = open_walled,       [CH_PROFILE_CHANNEL] = open_walled,
        [CH_PROFILE_TEE] = open_walled,     [CH_PROFILE_ANGLE] = open_walled,
        [CH_PROFILE_GENERAL] = general,
    };
    return FORMULAS[profile->shape](profile, poissons_ratio);
}

const char *ch_profile_find_conflict(const ChProfile *profile)
{
    if (profile->shape == CH_PROFILE_GENERAL &&
        pow(profile->product, 2) >= profile->given.inertia_1 * profile->given.inertia_2)
        return "The product of inertia is too large for the second moments";
    if (profile->shape == CH_PROFILE_TUBE && 2 * profile->wall > profile->diameter)
        return "The wall is thicker than the radius";
    int webs = profile->shape == CH_PROFILE_BOX ? 2 : 1;
    int flanges = profile->shape <= CH_PROFILE_CHANNEL ? 2 : 1;
    gboolean walled = profile->shape >= CH_PROFILE_BOX && profile->shape <= CH_PROFILE_ANGLE;
    if (walled &&
        (webs * profile->web >= profile->width || flanges * profile->flange >= profile->height))
        return "The walls fill the whole section";
    return NULL;
}
