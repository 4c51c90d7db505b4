/* Element families. A mesh gives only an element's shape; the kind of its section is its family.
 *
 * Element matrices are dense and symmetric, in global axes, node by node: ux, uy, uz and, where a
 * node has six freedoms, rx, ry, rz. */
#pragma once

#include "elements/profile.h"
#include "elements/state.h"
#include "model/material.h"
#include "model/model.h"

/* The struct of every section begins like this. */
typedef struct {
    char *set;
} ChSection;

#define CH_SECTION_SET_FIELD(Struct)                                                               \
    CH_FIELD(Struct, set, REFERENCE, "Set"), .target = CH_SETS,                                    \
                                             .help = "The elements that have this section."

#define CH_SECTION_MATERIAL_FIELD(Struct)                                                          \
    CH_FIELD(Struct, material, REFERENCE, "Material"), .target = CH_MATERIALS,                     \
                                                       .help = "What they are made of."

typedef struct ChFamily ChFamily;
typedef struct ChRotation ChRotation;

/* A section on one shape. A family extends this with whatever it can work out beforehand. */
typedef struct {
    const ChFamily *family;
    gconstpointer section;      /* the section's struct */
    const ChMaterial *material; /* NULL for a family without one */
    ChShape shape;
    int nodes;
    int freedoms; /* at each node: 3 or 6 */
} ChElementType;

/* The `rotate` of a rigid body at a node. */
void ch_point_rotate(const ChElementType *type, const ChVec3 *x, const ChRotation *rotation);

/* Adds the nodal loads of a heating, and returns its strain energy while the nodes are held. */
typedef double ChThermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                         double *f);

/* Adds the stiffness that comes of the stress in a state. */
typedef void ChGeometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                         double *k);

/* Writes, for each of `count` states, the values of the family's ChStressKind. */
typedef void ChRecover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                       int count, int stations, double *out);

/* The matrices and loads are zero on entry. */
struct ChFamily {
    ChKind kind;
    guint shapes;     /* a bit for each that it accepts */
    size_t type_size; /* of its extension of ChElementType */
    /* Sets `freedoms`, and the family's own members. */
    void (*prepare)(ChElementType *type);
    /* What makes an element unusable, to follow "element 7 ", or NULL. May itself be NULL. */
    const char *(*find_fault)(const ChElementType *type, const ChVec3 *x);
    void (*stiffness)(const ChElementType *type, const ChVec3 *x, double *k); /* NULL for none */
    void (*mass)(const ChElementType *type, const ChVec3 *x, gboolean lumped,
                 double *m); /* likewise */
    ChThermal *thermal;      /* NULL for none, like the next two */
    ChGeometric *geometric;
    ChRecover *recover;
    ChStressKind stress_kind;
    /* Adds the nodal loads of a span. NULL if the shape functions share it out. */
    void (*spread)(const ChElementType *type, const ChVec3 *x, const ChSpan *span, double *f);
    /* See ch_element_rotate(). NULL if the mass of its translations says it all. */
    void (*rotate)(const ChElementType *type, const ChVec3 *x, const ChRotation *rotation);
    /* For a shaft: takes the diameter and the bore at each end of one element. */
    void (*fit)(ChElementType *type, double (*diameters)[2]);
    /* G in the fixed frame, for a spin of `velocity`; FALSE unless it is round about that. NULL if
     * it never is. */
    gboolean (*gyroscopic)(const ChElementType *type, const ChVec3 *x, ChVec3 velocity, double *g);
    /* For drawing, and NULL where there is none: the section of a line with its frame (the tangent
     * and axes 1 and 2), and the thickness of a surface. A disc has both. */
    ChOutline (*outline)(const ChElementType *type, double at, ChVec3 tangent, ChVec3 *frame);
    double (*thickness)(const ChElementType *type);
    gboolean hermitian; /* its two-node elements bend to a cubic */
};

extern const ChKind *const CH_SECTION_KINDS[];

/* Borrows from `section` and `material`. Free it with g_free(). */
ChElementType *ch_element_type_new(const ChItem *section, const ChMaterial *material,
                                   ChShape shape);

static inline int ch_element_type_size(const ChElementType *type)
{
    return type->nodes * type->freedoms;
}

/* Each fills a matrix of ch_element_type_size() squared. */
void ch_element_stiffness(const ChElementType *type, const ChVec3 *x, double *k);
void ch_element_mass(const ChElementType *type, const ChVec3 *x, gboolean lumped, double *m);
const char *ch_element_find_fault(const ChElementType *type, const ChVec3 *x);
