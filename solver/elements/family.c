#include "elements/family.h"

#include "elements/dense.h"

#include <string.h>

extern const ChFamily CH_SOLID, CH_TRANSITION, CH_SHELL, CH_SANDWICH, CH_LAMINATE, CH_MEMBRANE,
    CH_PLANE, CH_BEAM, CH_PIPE, CH_TRUSS, CH_SPRING, CH_POINT_MASS, CH_MASS_MATRIX, CH_RIGID_DISC,
    CH_SHAFT, CH_USER_ELEMENT, CH_REDUCED;

const ChKind *const CH_SECTION_KINDS[] = {
    &CH_SOLID.kind,        &CH_SHELL.kind,      &CH_BEAM.kind,
    &CH_POINT_MASS.kind,   &CH_SPRING.kind,     &CH_TRUSS.kind,
    &CH_PIPE.kind,         &CH_SHAFT.kind,      &CH_LAMINATE.kind,
    &CH_SANDWICH.kind,     &CH_MEMBRANE.kind,   &CH_PLANE.kind,
    &CH_RIGID_DISC.kind,   &CH_TRANSITION.kind, &CH_MASS_MATRIX.kind,
    &CH_USER_ELEMENT.kind, &CH_REDUCED.kind,    NULL,
};

ChElementType *ch_element_type_new(const ChItem *section, const ChModel *model, ChShape shape)
{
    const ChFamily *family = (const ChFamily *)section->kind;
    g_assert(ch_shape_is_among(shape, family->shapes));
    ChElementType *type = g_malloc0(family->type_size);
    *type = (ChElementType){.family = family,
                            .section = section->data,
                            .shape = shape,
                            .nodes = ch_shape_node_count(shape),
                            .model = model,
                            .stress_width = CH_LINE_WIDTH};
    g_autoptr(GPtrArray) names = ch_item_dup_references(section, CH_MATERIALS);
    for (guint i = names->len; i-- > 0;) {
        type->material = ch_model_find(model, CH_MATERIALS, names->pdata[i])->data;
        type->placed |= type->material->axes.frame == CH_AXES_CYLINDRICAL;
    }
    if (type->material)
        type->rod = ch_rod_of(type->material);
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
        local[a] = type->placed ? x[a] : ch_vec3_subtract(x[a], x[0]);
}

void ch_element_stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    ChVec3 local[CH_MOST_NODES];
    localise(type, x, local);
    zero(type, k);
    if (type->family->stiffness)
        type->family->stiffness(type, local, k);
}

void ch_element_mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    ChVec3 local[CH_MOST_NODES];
    localise(type, x, local);
    zero(type, m);
    if (type->family->mass)
        type->family->mass(type, local, lumping, m);
}

gboolean ch_element_damping(const ChElementType *type, const ChVec3 *x, ChLoss loss, double *c)
{
    if (type->family->damping) {
        zero(type, c);
        return type->family->damping(type, x, loss, c);
    }
    double share = type->material ? ch_material_loss(type->material, loss) : 0;
    if (share == 0)
        return FALSE;
    ch_element_stiffness(type, x, c);
    for (int i = 0; i < ch_element_type_size(type) * ch_element_type_size(type); i++)
        c[i] *= share;
    return TRUE;
}

gboolean ch_element_deform_linearly(const ChElementType *type, const ChVec3 *x,
                                    const ChDeformation *deformation, ChReply *reply)
{
    const ChElementState *state = &deformation->state;
    int n = ch_element_type_size(type);
    g_autofree double *own = reply->tangent ? NULL : ch_element_new_matrix(type);
    double *k = reply->tangent ? reply->tangent : own;
    double thermal[CH_MOST_FREEDOMS] = {0};
    ch_element_stiffness(type, x, k);
    if (state->heating)
        type->family->thermal(type, x, state->heating, thermal);
    for (gsize i = 0; i < (gsize)n; i++)
        reply->forces[i] = ch_dense_dot(k + i * n, state->u, n) - thermal[i];
    if (reply->stresses)
        type->family->recover(type, x, state, 1, reply->stations, reply->stresses);
    return TRUE;
}

gboolean ch_element_deform(const ChElementType *type, const ChVec3 *x,
                           const ChDeformation *deformation, ChReply *reply)
{
    ChVec3 local[CH_MOST_NODES];
    localise(type, x, local);
    if (reply->tangent)
        zero(type, reply->tangent);
    /* The weight of a beam under a spin depends on where it is. */
    return (type->family->deform ? type->family->deform : ch_element_deform_linearly)(
        type, deformation->state.load ? x : local, deformation, reply);
}

const char *ch_element_find_fault(const ChElementType *type, const ChVec3 *x)
{
    ChVec3 local[CH_MOST_NODES];
    localise(type, x, local);
    return type->family->find_fault ? type->family->find_fault(type, local) : NULL;
}
