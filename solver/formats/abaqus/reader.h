/* What the keywords of a deck have said so far. Names may be used before they are defined, so the
 * model is put together only at the end. */
#pragma once

#include "formats/abaqus/deck.h"
#include "formats/format.h"

typedef struct {
    const char *name;
    ChShape shape;
    const char *keyword; /* that gives it a section; NULL if it can only mark a surface */
    const char *family;
    const char *options; /* JSON: the values that the type sets in its section */
} ChInpType;

typedef struct {
    int id;
    const ChInpType *type;
    guint start; /* in the reader's `connectivity` */
    ChPlace place;
} ChInpElement;

typedef struct {
    int first, last, step; /* a step of 0 is a single id that was written out */
    ChPlace place;
} ChInpRange;

typedef struct {
    char *name;
    gboolean of_elements;
    ChPlace place;
    GArray *ranges;     /* ChInpRange */
    const ChItem *item; /* once it is in the model */
} ChInpSet;

/* A material, section or analysis on its way to being an item. */
typedef struct {
    char *name;     /* of a section: its set */
    char *keyword;  /* of a section */
    char *material; /* of a section, or NULL */
    json_t *values;
    ChPlace place;
    int freedom_count; /* of a spring: how many were named */
} ChInpEntry;

/* It acts from step `from` (0: the start) up to but not in step `until`. */
typedef struct {
    char *set; /* NULL for a single node */
    int node;
    guint freedoms;
    int from, until;
    ChPlace place;
} ChInpBoundary;

typedef struct {
    ChDeck *deck;
    ChMessages *messages;
    ChModel *model;
    ChMesh *mesh;         /* only nodes, until the end */
    GArray *elements;     /* ChInpElement; the mesh gets them in this order */
    GArray *connectivity; /* int: node ids */
    GPtrArray *sets;      /* ChInpSet */
    GHashTable *sets_by_key[2], *materials_by_key;
    GPtrArray *materials, *sections, *steps; /* ChInpEntry */
    GArray *boundaries;                      /* ChInpBoundary */
    ChInpEntry *material;                    /* that further properties belong to, or NULL */
    ChInpEntry *step;                        /* that is open, or NULL */
    char *title;
} ChInpReader;

typedef enum {
    CH_INP_ANYWHERE,
    CH_INP_MODEL,
    CH_INP_MATERIAL,
    CH_INP_STEP
} ChInpScope;

typedef struct {
    const char *keyword;
    ChInpScope scope;
    const char *parameters; /* those allowed, each with a blank before and after */
    void (*read)(ChInpReader *reader);
} ChInpCard;

/* Each list ends with a NULL keyword. */
extern const ChInpCard CH_INP_MESH_CARDS[], CH_INP_PROPERTY_CARDS[], CH_INP_STEP_CARDS[];

ChInpEntry *ch_inp_add_entry(ChInpReader *reader, GPtrArray *list, const char *name);
ChInpSet *ch_inp_find_set(const ChInpReader *reader, gboolean of_elements, const char *name);

/* Adds an item with these values and a name like `wish`. NULL, with the deck failed, if invalid. */
const ChItem *ch_inp_add_item(ChInpReader *reader, ChCategory category, const char *kind,
                              const char *wish, const json_t *values, ChPlace place);

/* Adds a set of `ids` with a name like `wish`. */
const ChItem *ch_inp_add_id_set(ChInpReader *reader, const char *wish, gboolean of_elements,
                                GArray *ids, ChPlace place);

/* At the end, in this order. */
void ch_inp_finish_mesh(ChInpReader *reader);
void ch_inp_finish_properties(ChInpReader *reader);
void ch_inp_finish_steps(ChInpReader *reader);
