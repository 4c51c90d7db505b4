/* A model reduced to what every deck can hold: groups of like elements, scalar springs, masses at
 * nodes, held freedoms, equations and nodal loads, all in global axes. Nodes are indices. */
#pragma once

#include "analysis/constraint.h"
#include "analysis/load.h"
#include "elements/profile.h"
#include "formats/format.h"
#include "formats/lines.h"

typedef struct {
    const ChItem *section;
    const ChElementType *type;
    const char *family;          /* with "beam" for pipes and shafts too */
    json_t *values;              /* of its section */
    ChProfile given;             /* of a beam */
    ChProfileProperties profile; /* likewise */
    GArray *elements;            /* int: indices */
} ChFlatGroup;

/* On the difference of two freedoms; the second node is −1 for the ground. */
typedef struct {
    int nodes[2], freedoms[2];
    double stiffness;
} ChFlatSpring;

typedef struct {
    int node;
    double matrix[36];
} ChFlatMass;

typedef struct {
    const char *name;
    ChWrench *nodal;
} ChFlatCase;

typedef struct {
    const ChModel *model;
    const ChMesh *mesh;
    ChStructure *structure;
    const char *title;
    GString *text;
    GPtrArray *groups; /* ChFlatGroup */
    GArray *springs, *masses;
    guint8 *held;         /* for each node, a bit for each freedom */
    GPtrArray *relations; /* GArray of ChShare, which add up to zero; the first follows the rest */
    GPtrArray *analyses;  /* ChItem: those of modes, statics and buckling */
    /* private */
    const ChContents *contents;
    const char *path;
    GHashTable *said;
    char *own_title;
} ChFlat;

/* NULL if the model is at fault. */
ChFlat *ch_flat_new(const ChContents *contents, const char *path, GError **error);
gboolean ch_flat_save(ChFlat *flat, GError **error);
void ch_flat_free(ChFlat *flat);

/* Each text is given once. */
void ch_flat_warn(ChFlat *flat, const char *format, ...) G_GNUC_PRINTF(2, 3);
#define ch_flat_lose(flat, ...) ch_flat_warn(flat, "left out: " __VA_ARGS__)
/* The same for each of an item's fields that has been changed and is not among `kept`. */
void ch_flat_lose_fields(ChFlat *flat, const ChItem *item, const char *kept);
void ch_flat_lose_group(ChFlat *flat, const ChFlatGroup *group);

/* Fails if none of the elements could be written. */
gboolean ch_flat_check_not_empty(const ChFlat *flat, int count, GError **error);
/* The first, or NULL. `more` has further fields that are kept, each after a blank. */
const ChItem *ch_flat_keep_one_analysis(ChFlat *flat, const char *more);
/* The ids after this one are free for as many elements or nodes as a deck may add. */
int ch_flat_first_free_id(const ChFlat *flat, gboolean of_elements);
/* A user's text as one short line that no deck takes for a keyword or a comment. */
char *ch_flat_dup_line(const char *text);

/* Takes %d, %s and %g, each with a width; the last writes 13 digits in any locale. */
void ch_flat_print(ChFlat *flat, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* 0 if it is blank or there is no such field. */
double ch_flat_number(const ChItem *item, const char *key);
gboolean ch_flat_is(const ChFlatGroup *group, const char *key, const char *word);
const ChItem *ch_flat_material(const ChFlat *flat, const ChFlatGroup *group);
/* The first principal axis of a beam. */
ChVec3 ch_flat_axis(const ChFlat *flat, const ChFlatGroup *group, int element);
/* A point off a beam along that axis. */
ChVec3 ch_flat_third_point(const ChFlat *flat, const ChFlatGroup *group, int element);
/* Rows of a material's name, a thickness and an angle, from the bottom up. A plain wall has one. */
json_t *ch_flat_dup_plies(const ChFlatGroup *group);

/* ChFlatCase: those that a static or buckling analysis solves. */
GArray *ch_flat_dup_cases(ChFlat *flat, const ChItem *analysis);

#define CH_FLAT_PROFILE_FIELDS                                                                     \
    "set material profile width height diameter wall web flange area inertia_1 inertia_2 product " \
    "torsion shear_factor_1 shear_factor_2 fibre_1 fibre_2 axis_1 shear rotary_inertia diameters"
#define CH_FLAT_ISOTROPIC_FIELDS "youngs_modulus poissons_ratio density expansion"
#define CH_FLAT_ANALYSIS_FIELDS "modes solver cases case inertia_check stresses ignored_supports"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChFlat, ch_flat_free)
