#include "elements/family.h"

#include <string.h>

extern const ChFamily CH_SOLID, CH_SHELL, CH_BEAM, CH_TRUSS, CH_SPRING, CH_POINT_MASS,
    CH_RIGID_DISC, CH_SHAFT;

const ChKind *const CH_SECTION_KINDS[] = {
    &CH_SOLID.kind,      &CH_SHELL.kind,      &CH_BEAM.kind,  &CH_TRUSS.kind, &CH_SPRING.kind,
    &CH_POINT_MASS.kind, &CH_RIGID_DISC.kind, &CH_SHAFT.kind, NULL,
};

ChElementType *ch_element_type_new(const ChItem *section, const ChMaterial *material, ChShape shape)
{
    const ChFamily *family = (const ChFamily *)section->kind;
    g_assert(family->shapes & CH_BIT(shape));
    ChElementType *type = g_malloc0(family->type_size);
    *type = (ChElementType){.family = family,
                            .section = section->data,
                            .material = material,
                            .shape = shape,
                            .nodes = ch_shape_node_count(shape)};
    family->prepare(type);
    return type;
}

static void zero(const ChElementType *type, double *matrix)
{
    memset(matrix, 0, sizeof(double) * ch_element_type_size(type) * ch_element_type_size(type));
}

/* Measured from the first node, coordinates lose no digits to a far origin. */
static void localise(const ChElementType *type, const ChVec3 *x, ChVec3 *local)
{
    for (int a = 0; a < type->nodes; a++)
        local[a] = ch_vec3_subtract(x[a], x[0]);
}

void ch_element_stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    ChVec3 local[CH_MOST_NODES];
    localise(type, x, local);
    zero(type, k);
    if (type->family->stiffness)
        type->family->stiffness(type, local, k);
}

void ch_element_mass(const ChElementType *type, const ChVec3 *x, gboolean lumped, double *m)
{
    ChVec3 local[CH_MOST_NODES];
    localise(type, x, local);
    zero(type, m);
    if (type->family->mass)
        type->family->mass(type, local, lumped, m);
}

const char *ch_element_find_fault(const ChElementType *type, const ChVec3 *x)
{
    ChVec3 local[CH_MOST_NODES];
    localise(type, x, local);
    return type->family->find_fault ? type->family->find_fault(type, local) : NULL;
}
