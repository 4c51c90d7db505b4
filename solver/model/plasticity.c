#include "model/plasticity.h"

#include "model/elasticity.h"

#include <string.h>

double ch_stress_von_mises(const double *stress)
{
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        double difference = stress[i] - stress[(i + 1) % 3];
        sum += difference * difference / 2 + 3 * stress[3 + i] * stress[3 + i];
    }
    return sqrt(sum);
}

double ch_plasticity_flow(const ChMaterial *material, double trial, double stiffness,
                          double equivalent, double *slope)
{
    const GArray *curve = material->hardening_curve;
    double from[] = {0, material->yield_stress};
    for (guint next = 0;; next += 2) {
        const double *to = curve && next < curve->len ? &g_array_index(curve, double, next) : NULL;
        *slope = to ? (to[1] - from[1]) / (to[0] - from[0]) : material->hardening;
        double excess = trial - from[1] - *slope * (equivalent - from[0]);
        double flow = excess > 1e-10 * from[1] ? excess / (stiffness + *slope) : 0;
        if (!to || equivalent + flow < to[0])
            return flow;
        memcpy(from, to, sizeof from);
    }
}

static ChYielding respond(const ChMaterial *material, const double *strain, const double *memory,
                          gboolean flows)
{
    double mu = ch_material_shear_modulus(material);
    double bulk = material->youngs_modulus / (3 * (1 - 2 * material->poissons_ratio));
    double swelling = strain[0] + strain[1] + strain[2];
    double deviator[6];
    for (int c = 0; c < 6; c++)
        deviator[c] =
            c < 3 ? 2 * mu * (strain[c] - memory[c] - swelling / 3) : mu * (strain[c] - memory[c]);
    double trial = ch_stress_von_mises(deviator);
    double slope = 0;
    double flow =
        flows ? ch_plasticity_flow(material, trial, 3 * mu, memory[CH_PLASTIC_EQUIVALENT], &slope)
              : 0;
    double kept = flow > 0 ? 1 - 3 * mu * flow / trial : 1;
    double along = flow > 0 ? 3 * mu * (3 * mu / (3 * mu + slope) - 1 + kept) / (trial * trial) : 0;
    ChYielding out;
    for (int i = 0; i < 6; i++) {
        out.stress[i] = kept * deviator[i] + (i < 3 ? bulk * swelling : 0);
        out.memory[i] = memory[i] + (1 - kept) * deviator[i] / (i < 3 ? 2 * mu : mu);
        for (int j = 0; j < 6; j++)
            out.tangent[i][j] = (i < 3 && j < 3 ? bulk + 2 * mu * kept * ((i == j) - 1.0 / 3)
                                                : mu * kept * (i == j)) -
                                along * deviator[i] * deviator[j];
    }
    out.memory[CH_PLASTIC_EQUIVALENT] = memory[CH_PLASTIC_EQUIVALENT] + flow;
    return out;
}

ChYielding ch_plasticity_respond(const ChMaterial *material, const double *strain,
                                 const double *memory, gboolean sheet, gboolean flows)
{
    if (!sheet)
        return respond(material, strain, memory, flows);
    double nu = material->poissons_ratio;
    double own[6] = {strain[0], strain[1],
                     memory[2] - nu / (1 - nu) * (strain[0] - memory[0] + strain[1] - memory[1]),
                     strain[3]};
    ChYielding out = respond(material, own, memory, flows);
    for (int round = 0; round < 50 && fabs(out.stress[2]) > 1e-13 * material->yield_stress;
         round++) {
        own[2] -= out.stress[2] / out.tangent[2][2];
        out = respond(material, own, memory, flows);
    }
    ChElasticity law = {0};
    memcpy(law.stiffness, out.tangent, sizeof out.tangent);
    law = ch_elasticity_relieved(&law, CH_FREE_IN_PLANE);
    memcpy(out.tangent, law.stiffness, sizeof out.tangent);
    out.stress[2] = 0;
    return out;
}
