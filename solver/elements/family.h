/* Element families. A mesh gives only an element's shape; the kind of its section is its family.
 *
 * Element matrices are dense and symmetric, in global axes, node by node: ux, uy, uz and, where a
 * node has six freedoms, rx, ry, rz. */
#pragma once

#include "elements/deformation.h"
#include "elements/profile.h"
#include "model/elasticity.h"
#include "model/model.h"

#define CH_SECTION_SET_FIELD(Struct)                                                               \
    CH_FIELD(Struct, set, REFERENCE, "Set"), .target = CH_SETS,                                    \
                                             .help = "The elements that have this section."

#define CH_SECTION_MATERIAL_FIELD(Struct)                                                          \
    CH_FIELD(Struct, material, REFERENCE, "Material"), .target = CH_MATERIALS,                     \
                                                       .help = "What they are made of."

/* Its help is the family's own. */
#define CH_SECTION_DYNAMIC_FIELD(Struct)                                                           \
    CH_FIELD(Struct, dynamic, BOOLEAN, "Dynamic element"), .advanced = TRUE
/* The first column of a table of values by node. A section may have two. */
#define CH_NODE_COLUMN                                                                             \
    {                                                                                              \
        .key = "node", .label = "Node", .type = CH_FIELD_INTEGER, .range = CH_RANGE_POSITIVE       \
    }

typedef struct ChFamily ChFamily;
typedef struct ChRotation ChRotation;

/* For each such table and each node of one element, the row after its id; or NULL. */
typedef struct {
    const double *rows[2][CH_MOST_NODES];
} ChNodeRows;

/* A section on one shape. A family extends this with whatever it can work out beforehand. */
typedef struct {
    const ChFamily *family;
    gconstpointer section;      /* the section's struct */
    const ChMaterial *material; /* the first, or NULL for a family without one */
    ChShape shape;
    int nodes;
    int freedoms; /* at each node: 3 or 6 */
    const ChModel *model;
    ChRod rod;         /* of its material */
    int stress_width;  /* of what is recovered at each node or station */
    gboolean by_ply;   /* the stresses of its plies are of interest */
    gboolean placed;   /* it matters where it lies */
    gboolean grounded; /* it resists some rigid motion, as a ring or a taut sheet does */
    gboolean dynamic;  /* it has a correction */

    /* These are set in a copy for one element. */
    const double *rises;       /* at its nodes, where they change its material; else NULL */
    const ChNodeRows *by_node; /* or NULL */
    guint plain_ends; /* a bit for each end of a line that is not among its section's joints */
} ChElementType;

static inline const double *ch_element_node_row(const ChElementType *type, int table, int node)
{
    return type->by_node ? type->by_node->rows[table][node] : NULL;
}

/* The `rotate` of a rigid body on a node. */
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

/* Fills a reply. FALSE if it is turned inside out, or so bent that it has no answer. */
typedef gboolean ChDeform(const ChElementType *type, const ChVec3 *x,
                          const ChDeformation *deformation, ChReply *reply);

/* The matrices and loads are zero on entry. */
struct ChFamily {
    ChKind kind;
    guint shapes;     /* a bit for each base that it accepts */
    size_t type_size; /* of its extension of ChElementType */
    size_t head_size; /* of the start of that, which a copy for one element needs; 0 for all */
    /* Sets `freedoms`, and the family's own members. */
    void (*prepare)(ChElementType *type);
    /* What makes an element unusable, to follow "element 7 ", or NULL. May itself be NULL. */
    const char *(*find_fault)(const ChElementType *type, const ChVec3 *x);
    void (*stiffness)(const ChElementType *type, const ChVec3 *x, double *k); /* NULL for none */
    void (*mass)(const ChElementType *type, const ChVec3 *x, ChLumping lumping,
                 double *m); /* likewise */
    /* Returns FALSE if there is none. NULL if it is the material's share of the stiffness. */
    gboolean (*damping)(const ChElementType *type, const ChVec3 *x, ChLoss loss, double *c);
    /* What a frequency adds to its viscous damping; FALSE if nothing. NULL if that never is so. */
    gboolean (*retune)(const ChElementType *type, const ChVec3 *x, double hertz, double *c);
    /* N of a dynamic element, whose forces are (K − ω² M − ω⁴ N) u. */
    void (*correction)(const ChElementType *type, const ChVec3 *x, double *n);
    /* The normal of the plane that its nodes cannot leave. NULL if they move in space. */
    ChVec3 (*find_plane)(const ChElementType *type, const ChVec3 *x);
    /* What a length of a surface's edge stands for in area, where the nodes have these shares. */
    double (*depth)(const ChElementType *type, ChVec3 place, const double *shares);
    /* Moves the points of its nodes to where its material lies. NULL if that is where they are. */
    void (*inflate)(const ChElementType *type, ChVec3 *x);
    ChThermal *thermal; /* NULL for none, like the next two */
    ChGeometric *geometric;
    ChRecover *recover;
    /* Adds what the displacements of a state do to the elastic stiffness. NULL to leave it out. */
    ChGeometric *deflected;
    ChStressKind stress_kind;
    ChDeform *deform; /* NULL if it is linear however far it moves */
    /* How many numbers it remembers from step to step. NULL for none. */
    int (*count_memory)(const ChElementType *type);
    gboolean conducts; /* heat */
    /* The area of a line that conducts, and its perimeter. */
    double (*girth)(const ChElementType *type, double at, double *perimeter);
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
     * and axes 1 and 2), and how far a surface reaches along its normal at the bottom and on top,
     * at a node. A disc has both. */
    ChOutline (*outline)(const ChElementType *type, double at, ChVec3 tangent, ChVec3 *frame);
    void (*reach)(const ChElementType *type, int node, double *heights);
    /* Whether it bends to the cubic through the motions of its two nodes. NULL if it never does. */
    gboolean (*is_hermitian)(const ChElementType *type);
    gboolean shapeless; /* its mass is that of no body, so it cannot spin */
};

extern const ChKind *const CH_SECTION_KINDS[];

/* Borrows from `section` and `model`, which must have all its materials. Free it with g_free(). */
ChElementType *ch_element_type_new(const ChItem *section, const ChModel *model, ChShape shape);

static inline double ch_material_loss(const ChMaterial *material, ChLoss loss)
{
    return loss == CH_LOSS_VISCOUS ? material->damping : material->loss_factor;
}

/* In a plane model, angles turn about +z, or else +y or +x, whichever way the nodes run. */
static inline ChVec3 ch_plane_upright(ChVec3 normal)
{
    return ch_vec3_scale(normal, 100 * normal.z + 10 * normal.y + normal.x < 0 ? -1 : 1);
}

/* Of a shell. */
static inline int ch_element_count_plies(const ChElementType *type)
{
    return (type->stress_width - CH_SHELL_PLIES) / (2 * CH_PLY_STRESSES);
}

static inline int ch_element_type_size(const ChElementType *type)
{
    return type->nodes * type->freedoms;
}

/* Filled with zeros. */
static inline double *ch_element_new_matrix(const ChElementType *type)
{
    return g_new0(double, (gsize)ch_element_type_size(type) * ch_element_type_size(type));
}

/* Each fills a matrix of ch_element_type_size() squared. */
void ch_element_stiffness(const ChElementType *type, const ChVec3 *x, double *k);
void ch_element_mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m);
/* FALSE, with nothing filled, if it has none. */
gboolean ch_element_damping(const ChElementType *type, const ChVec3 *x, ChLoss loss, double *c);
const char *ch_element_find_fault(const ChElementType *type, const ChVec3 *x);

/* The first goes to the second where a family has no `deform`. */
ChDeform ch_element_deform, ch_element_deform_linearly;

static inline int ch_element_count_memory(const ChElementType *type)
{
    return type && type->family && type->family->count_memory ? type->family->count_memory(type)
                                                              : 0;
}
