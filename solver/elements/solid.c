/* Isoparametric bricks, wedges and tetrahedra. */
#include "elements/solid_isotropic.h"

typedef struct {
    char *set, *material;
    ChIntegration integration;
} Section;

static void prepare(ChElementType *type)
{
    const ChIntegration *integration = &((const Section *)type->section)->integration;
    ChContinuum *head = (ChContinuum *)type;
    head->is_usual =
        !ch_material_varies(type->material) && ch_isotropic_prepare((ChSolid *)type, integration);
    if (!head->is_usual)
        ch_continuum_prepare((ChContinuumType *)type, integration);
}

static gboolean is_usual(const ChElementType *type)
{
    return ((const ChContinuum *)type)->is_usual;
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    (is_usual(type) ? ch_isotropic_stiffness : ch_continuum_stiffness)(type, x, k);
}

static double thermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                      double *f)
{
    return (is_usual(type) ? ch_isotropic_thermal : ch_continuum_thermal)(type, x, heating, f);
}

static void geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                      double *k)
{
    (is_usual(type) ? ch_isotropic_geometric : ch_continuum_geometric)(type, x, state, k);
}

static void deflected(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                      double *k)
{
    (is_usual(type) ? ch_isotropic_deflected : ch_continuum_deflected)(type, x, state, k);
}

static void recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                    int count, int stations, double *out)
{
    (is_usual(type) ? ch_isotropic_recover : ch_continuum_recover)(type, x, states, count, stations,
                                                                   out);
}

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_SECTION_MATERIAL_FIELD(Section)},
    CH_INTEGRATION_FIELDS(Section),
    {CH_THIRD_DIRECTION_FIELD(Section)},
    {0},
};

const ChFamily CH_SOLID = {
    {CH_SECTIONS, "solid", "Solid", "For bricks, wedges and tetrahedra.", sizeof(Section), FIELDS},
    .shapes = CH_SHAPES_OF_SOLIDS,
    .type_size = sizeof(ChSolid),
    .head_size = sizeof(ChContinuum),
    .prepare = prepare,
    .find_fault = ch_continuum_find_fault,
    .stiffness = stiffness,
    .mass = ch_continuum_mass,
    .geometric = geometric,
    .deflected = deflected,
    .thermal = thermal,
    .recover = recover,
    .deform = ch_continuum_deform,
    .count_memory = ch_continuum_count_memory,
    .conducts = TRUE,
    .stress_kind = CH_STRESS_SOLID,
};
