#include "elements/profile.h"

#include <math.h>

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

static ChProfileProperties general(const ChProfile *profile, double nu)
{
    return profile->given;
}

ChProfileProperties ch_profile_properties(const ChProfile *profile, double poissons_ratio)
{
    static ChProfileProperties (*const FORMULAS[CH_PROFILE_COUNT])(const ChProfile *, double) = {
        [CH_PROFILE_RECTANGLE] = rectangle, [CH_PROFILE_ROUND] = round_bar,
        [CH_PROFILE_TUBE] = tube,           [CH_PROFILE_BOX] = box,
        [CH_PROFILE_GENERAL] = general,
    };
    return FORMULAS[profile->shape](profile, poissons_ratio);
}

const char *ch_profile_find_conflict(const ChProfile *profile)
{
    if (profile->shape == CH_PROFILE_TUBE && 2 * profile->wall > profile->diameter)
        return "The wall is thicker than the radius";
    if (profile->shape == CH_PROFILE_BOX &&
        (2 * profile->web >= profile->width || 2 * profile->flange >= profile->height))
        return "The walls fill the box";
    return NULL;
}
