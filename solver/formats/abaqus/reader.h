/* What the keywords of a deck have said so far. Names may be used before they are defined, so the
 * cards are read in stages, and those of a part once for each of its instances. */
#pragma once

#include "formats/abaqus/deck.h"
#include "formats/import_links.h"
#include "formats/import_loads.h"

typedef struct {
    const char *names;   /* its spellings, as ch_words_find() takes them */
    const char *shape;   /* a key */
    const char *keyword; /* that gives it a section; NULL if it can only mark an edge */
    const char *family;
    const char *options; /* JSON: the values that the type sets in its section */
    gboolean is_planar;  /* a line that stays in the plane of x and y */
} ChInpType;

/* NULL if there is none of this name. */
const ChInpType *ch_inp_find_type(const char *name);

/* Beside each element of the mesh. */
typedef struct {
    const ChInpType *type;
    int axis_node; /* toward which a beam's axis 1 points, or 0 */
    guint released[2];
    double added_mass, density;
    ChVec3 axis_1;
} ChInpElement;

/* An instance of a part, or the rest of the deck. */
typedef struct {
    char *prefix;     /* of its names: "Plate-1.", or "" */
    GPtrArray *cards; /* ChDeckCard */
    int offsets[2];   /* of its nodes' ids, and of its elements' */
    ChVec3 origin, axes[3];
} ChInpScope;

typedef struct {
    char *name;
    gboolean of_elements, is_unsorted;
    ChPlace place;
    GArray *ranges;   /* as the cards give them */
    GArray *ids;      /* int, once the mesh is whole */
    const char *item; /* its name in the model */
} ChInpSet;

/* A side is as a table of pressures has it, or −1 for the back of a shell. */
typedef struct {
    int element, side;
} ChInpFace;

typedef struct {
    GArray *faces; /* ChInpFace */
    GArray *nodes; /* int: ids */
} ChInpSurface;

typedef struct {
    ChAxes axes;
    int normal;   /* the axis that stands on a surface */
    double angle; /* about it, in degrees */
} ChInpOrientation;

/* An amplitude, a spectrum or a spectral density. */
typedef struct {
    char *name;
    GArray *pairs; /* double */
    gboolean of_total_time;
} ChInpCurve;

typedef enum {
    CH_INP_NODE_SETS,
    CH_INP_ELEMENT_SETS,
    CH_INP_SURFACES,
    CH_INP_ORIENTATIONS,
    CH_INP_CURVES,
    CH_INP_MATERIALS,
    CH_INP_NAME_KINDS
} ChInpNameKind;

typedef struct {
    ChDeck *deck;
    ChImport *import;
    gboolean is_abaqus; /* and not CalculiX, where their meanings differ */
    const char *title;
    GPtrArray *scopes;
    ChInpScope *scope;
    guint card; /* in the scope's cards */
    GHashTable *names[CH_INP_NAME_KINDS];
    GPtrArray *sets;       /* ChInpSet, in the order of the deck */
    GArray *elements;      /* ChInpElement */
    guint8 *turns;         /* for each node of the mesh, whether it has rotations */
    GHashTable *frames;    /* node → ChAxes */
    GHashTable *stand_ins; /* node → the node whose rotations its translations stand for */
    GHashTable *thicknesses, *initial_temperatures; /* node → double */
    ChVec3 system[4];                               /* of *SYSTEM: three axes and an origin */
    struct ChInpMaterial *material;                 /* that further properties belong to */
    double rayleigh[2];                             /* of all materials; NAN if they differ */
    gboolean heat_varies; /* a material depends on temperature in a way that is not followed */
    gboolean has_tuned_dashpots;
    gboolean yields, conducts; /* some material that is in use does */
    gboolean counts_levels;    /* the freedoms from 11 on are the temperatures through a shell */
    struct ChInpSteps *steps;
} ChInpReader;

typedef enum {
    CH_INP_NODES,
    CH_INP_ELEMENTS,
    CH_INP_DEFINITIONS,
    CH_INP_SECTIONS,
    CH_INP_LINKS,
    CH_INP_STEPS,
    CH_INP_STAGE_COUNT
} ChInpStage;

typedef enum {
    CH_INP_ANYWHERE,
    CH_INP_MODEL,
    CH_INP_MATERIAL,
    CH_INP_STEP,
    CH_INP_FOLLOWS, /* the card before it reads it */
} ChInpPosition;

typedef struct {
    const char *keyword;
    ChInpStage stage;
    ChInpPosition position;
    const char *parameters; /* those allowed */
    void (*read)(ChInpReader *reader);
} ChInpCard;

/* Each list ends with a NULL keyword. */
extern const ChInpCard CH_INP_MESH_CARDS[], CH_INP_SET_CARDS[], CH_INP_FRAME_CARDS[],
    CH_INP_MATERIAL_CARDS[], CH_INP_SECTION_CARDS[], CH_INP_BEAM_CARDS[], CH_INP_LINK_CARDS[],
    CH_INP_CURVE_CARDS[], CH_INP_LOAD_CARDS[], CH_INP_STEP_CARDS[], CH_INP_PROCEDURE_CARDS[],
    CH_INP_PROPERTY_CARDS[], CH_INP_HEAT_CARDS[];

/* Moves on to the next card if it has this keyword. */
gboolean ch_inp_take_card(ChInpReader *reader, const char *keyword);

/* Names belong to the present scope, and are looked for there and then in the whole deck. */
void ch_inp_define(ChInpReader *reader, ChInpNameKind kind, const char *name, gpointer value);
gpointer ch_inp_find(const ChInpReader *reader, ChInpNameKind kind, const char *name);
/* The same, but its lack is a failure. */
gpointer ch_inp_need(ChInpReader *reader, ChInpNameKind kind, const char *name);

/* Deals the cards out to scopes, of which the rest of the deck is the last. */
void ch_inp_build_scopes(ChInpReader *reader);
void ch_inp_scope_free(ChInpScope *scope);
/* Of an instance; NULL if there is none. */
const ChInpScope *ch_inp_find_scope(const ChInpReader *reader, const char *name);
int ch_inp_shift_id(ChInpReader *reader, const ChInpScope *scope, gboolean of_elements, gint64 id);

/* From a part's coordinates to the model's. */
ChVec3 ch_inp_place(const ChInpReader *reader, ChVec3 point);
ChVec3 ch_inp_aim(const ChInpReader *reader, ChVec3 direction);
/* Three axes, of which the first runs along `first` and the second toward `second`. */
void ch_inp_span_axes(ChInpReader *reader, ChVec3 first, ChVec3 second, ChVec3 *axes);
/* The frame of a node's freedoms, or NULL; and its axes there. */
const ChAxes *ch_inp_find_frame(ChInpReader *reader, int node, ChVec3 *axes);
/* Turns the freedom of a node that stands in for another's rotations into that rotation. */
void ch_inp_resolve(const ChInpReader *reader, int *node, int *freedom);
ChImportTerm ch_inp_term(ChInpReader *reader, int node, int freedom, double factor);

/* The set that NSET= or ELSET= names, which is made if it is new; NULL without that parameter. */
ChInpSet *ch_inp_open_set(ChInpReader *reader, gboolean of_elements);
void ch_inp_add_member(ChInpReader *reader, ChInpSet *set, int id);
/* The ids that exist of those that a number, "Instance.number" or a set stands for. */
GArray *ch_inp_dup_ids(ChInpReader *reader, gboolean of_elements, const char *text);
/* Exactly one. */
int ch_inp_node(ChInpReader *reader, const char *text);
/* Each element of the mesh must be one of its own. */
ChInpElement *ch_inp_element(const ChInpReader *reader, int id);
void ch_inp_add_sets(ChInpReader *reader);
void ch_inp_set_free(ChInpSet *set);
void ch_inp_surface_free(ChInpSurface *surface);
/* The nodes of a face, as indices, and its shape. */
ChShape ch_inp_face_nodes(const ChInpReader *reader, ChInpFace face, int *nodes);

/* Once the mesh is whole. */
void ch_inp_finish_mesh(ChInpReader *reader);

/* Its name in the model, with these axes, which may be NULL. `density` may be NULL too. */
const char *ch_inp_use_material(ChInpReader *reader, const char *name, const ChAxes *axes,
                                double *density);
/* The one initial temperature. `reason` says why there must be only one. */
double ch_inp_find_start(ChInpReader *reader, const char *reason);
void ch_inp_finish_materials(ChInpReader *reader);
void ch_inp_material_free(struct ChInpMaterial *material);

/* Gives the elements of ELSET= a section that has these values, which it takes. */
void ch_inp_assign(ChInpReader *reader, const char *keyword, json_t *values, double density);

void ch_inp_curve_free(ChInpCurve *curve);
double ch_inp_curve_at(const ChInpCurve *curve, double x);

struct ChInpSteps *ch_inp_steps_new(void);
void ch_inp_finish_steps(ChInpReader *reader);
void ch_inp_steps_free(struct ChInpSteps *steps);

/* The number under a node, or NULL. */
static inline const double *ch_inp_value_at(GHashTable *table, int node)
{
    return g_hash_table_lookup(table, GINT_TO_POINTER(node));
}
