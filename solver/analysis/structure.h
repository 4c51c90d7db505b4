/* A model made ready for analysis: each element with its section, each node with its freedoms. */
#pragma once

#include "elements/family.h"
#include "mesh/skin.h"
#include "model/set.h"

/* What acts on one node or between two where the mesh has no element for it: a mass, a spring, a
 * bearing, or a block of a user element. */
typedef struct {
    int nodes[2];
    ChElementType type;
    double stiffness[36]; /* of the size of `type`, if that has no family */
    int section;          /* if it has: an index into the model's */
    double share;         /* and what it takes of that section */
} ChAttachment;

/* An element or an attachment. */
typedef struct {
    const ChElementType *type; /* NULL if it takes no part */
    const int *nodes;
    ChVec3 x[CH_MOST_NODES];
    const ChAttachment *attachment; /* or NULL */
} ChPiece;

typedef struct {
    ChModel *model;
    const ChMesh *mesh;
    const ChElementType **types; /* [element_count]; NULL for an element that takes no part */
    int *sections;               /* [element_count] an index into the model's, or −1 */
    guint8 *active;              /* [element_count] whether it has a type */
    guint8 *markers;     /* [element_count] it has no section, and lies on a higher element */
    guint8 *freedoms;    /* [node_count] 0, 3 or 6 */
    gboolean sound;      /* a check has found no element inverted or degenerate */
    ChSkin *skin;        /* of the active elements */
    GArray *attachments; /* ChAttachment */
    GPtrArray *owned_types;
    GArray *inserts; /* its reduced parts, whose elements have a section and no type */
} ChStructure;

/* Never fails: what is at fault is left out and reported in `findings`. It shares what it can with
 * `earlier`, which may be NULL. */
ChStructure *ch_structure_new(const ChModel *model, const ChStructure *earlier,
                              ChMessages *findings);
ChStructure *ch_structure_ref(const ChStructure *structure);
void ch_structure_unref(ChStructure *structure);

/* While it is being made. */
void ch_structure_attach(ChStructure *structure, ChAttachment attachment);

/* Those of an element's nodes, moved to where its material lies. */
void ch_structure_find_body(const ChStructure *structure, int element, ChVec3 *x);
/* The same for a face of a solid or a whole surface. */
void ch_structure_find_face(const ChStructure *structure, const ChFace *face, ChVec3 *x);

/* The elements, and then the attachments. */
int ch_structure_count_pieces(const ChStructure *structure);
ChPiece ch_structure_piece(const ChStructure *structure, int index);
ChPiece ch_attachment_piece(const ChAttachment *attachment, const ChMesh *mesh);

void ch_piece_stiffness(const ChPiece *piece, double *k);
void ch_piece_mass(const ChPiece *piece, ChLumping lumping, double *m);

static inline gboolean ch_piece_is_spring(const ChPiece *piece)
{
    return piece->type && !(piece->type->family && piece->type->family->mass);
}

/* Whether it has a mass that is not that of a body. */
gboolean ch_piece_is_shapeless(const ChPiece *piece);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChStructure, ch_structure_unref)
