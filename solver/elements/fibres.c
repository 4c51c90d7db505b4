#include "elements/fibres.h"

#include <glib.h>
#include <math.h>

/* The largest shear stress over G times the rate of twist: Saint-Venant's for a rectangle, Bredt's
 * for a box, and that of thin walls, without the peaks at their inner corners. */
static double find_shear_lever(const ChProfile *profile, double torsion)
{
    if (profile->shape == CH_PROFILE_GENERAL)
        return 0;
    if (profile->shape == CH_PROFILE_BOX)
        return torsion /
               (2 * (profile->width - profile->web) * (profile->height - profile->flange) *
                fmin(profile->web, profile->flange));
    if (profile->shape != CH_PROFILE_RECTANGLE)
        return fmax(profile->web, profile->flange);
    double narrow = fmin(profile->width, profile->height);
    double sum = 0;
    for (int n = 1; n < 20; n += 2)
        sum += 1 / (n * n * cosh(n * G_PI * fmax(profile->width, profile->height) / (2 * narrow)));
    return narrow * (1 - 8 * sum / (G_PI * G_PI));
}

ChFibres ch_profile_fibres(const ChProfile *profile, const ChProfileProperties *properties)
{
    /* Among the points of the outline. */
    static const int HULLS[CH_PROFILE_COUNT][CH_FIBRES] = {
        [CH_PROFILE_RECTANGLE] = {0, 1, 2, 3}, [CH_PROFILE_BOX] = {0, 1, 2, 3},
        [CH_PROFILE_I] = {0, 1, 6, 7},         [CH_PROFILE_CHANNEL] = {0, 1, 6, 7},
        [CH_PROFILE_TEE] = {0, 1, 3, 4, 5, 6}, [CH_PROFILE_ANGLE] = {0, 1, 2, 4, 5},
    };
    if (profile->shape == CH_PROFILE_ROUND || profile->shape == CH_PROFILE_TUBE)
        return (ChFibres){.radius = profile->diameter / 2,
                          .torsion_stress = profile->diameter / 2 / properties->torsion};
    ChFibres fibres = {.torsion_stress =
                           find_shear_lever(profile, properties->torsion) / properties->torsion};
    ChOutline outline = ch_profile_outline(profile);
    double c = cos(properties->principal_angle);
    double s = sin(properties->principal_angle);
    for (int i = 0; i < CH_FIBRES; i++) {
        const double stated[] = {i & 1 ? profile->fibre_1 : -profile->fibre_1,
                                 i & 2 ? profile->fibre_2 : -profile->fibre_2};
        const double *point = profile->shape == CH_PROFILE_GENERAL
                                  ? stated
                                  : outline.points[0][HULLS[profile->shape][i]];
        fibres.corners[i][0] = c * point[0] + s * point[1];
        fibres.corners[i][1] = c * point[1] - s * point[0];
    }
    return fibres;
}
