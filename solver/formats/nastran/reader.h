/* A Nastran deck on its way to being a model. */
#pragma once

#include "formats/import_beams.h"
#include "formats/import_links.h"
#include "formats/import_loads.h"
#include "formats/nastran/bulk.h"

#define CH_NAS_PASSED_OVER                                                                         \
    "requests and parameters that steer output are passed over; all results are kept"
#define CH_NAS_TAPERED "a tapered beam is taken with its mean section; divide it finely"

/* What a subcase selects, each by the id of a set. */
typedef enum {
    CH_NAS_LOAD,
    CH_NAS_SPC,
    CH_NAS_MPC,
    CH_NAS_METHOD,
    CH_NAS_HEAT,
    CH_NAS_INITIAL_HEAT,
    CH_NAS_STATSUB,
    CH_NAS_PRELOAD,
    CH_NAS_CHOICE_COUNT
} ChNasChoice;

/* Its texts last as long as the lines. */
typedef struct {
    int id;
    ChPlace place;
    const char *label;
    int chosen[CH_NAS_CHOICE_COUNT];
    gboolean combines;
    GArray *factors;       /* double: of a SUBCOM, for the subcases before it; or NULL */
    const char *load_case; /* its name in the model */
} ChNasSubcase;

/* The kinds of card that others name by their first field. */
typedef enum {
    CH_NAS_UNNAMED,
    CH_NAS_GRIDS,
    CH_NAS_FRAMES,
    CH_NAS_MATERIALS,
    CH_NAS_PROPERTIES,
    CH_NAS_SCALAR_PROPERTIES,
    CH_NAS_ELEMENTS,
    CH_NAS_METHODS,
    CH_NAS_SPCS,
    CH_NAS_MPCS,
    CH_NAS_LOADS,
    CH_NAS_HEATS,
    CH_NAS_GROUP_COUNT
} ChNasGroup;

typedef struct {
    ChLines *in;
    ChImport *import;
    int solution; /* 101, 103 or 105; 0 for bulk data alone */
    const char *title;
    const char *matrices[2]; /* the names of K2GG and M2GG */
    gboolean matrix_found[2];
    GArray *subcases; /* ChNasSubcase */
    ChBulk *bulk;
    GHashTable *groups[CH_NAS_GROUP_COUNT]; /* id → GPtrArray of ChBulkCard */
    GHashTable *frames;                     /* id → ChNasFrame */
    GHashTable *sections;                   /* of plain elements: by their property */
    GHashTable *cases;                      /* by the set that they were made of */
    const ChBulkCard *grid_defaults, *bar_defaults, *beam_defaults;
    double mass_factor;
    gboolean coupled_mass, has_rotations;
    int depth; /* of frames within frames */
} ChNasReader;

typedef struct {
    const char *names;
    ChNasGroup group;
    /* Once the nodes are there. NULL if the card is read when another names it. */
    void (*read)(ChNasReader *reader, const ChBulkCard *card);
} ChNasCardKind;

/* Each ends with NULL names. */
extern const ChNasCardKind CH_NAS_ELEMENT_CARDS[], CH_NAS_LINE_CARDS[], CH_NAS_SCALAR_CARDS[],
    CH_NAS_LINK_CARDS[];

/* Executive and case control. Returns the first line of bulk data if it has taken that. */
char *ch_nas_read_control(ChNasReader *reader);

/* The cards with this id. Their lack is a failure at `from`, and gives NULL. */
const GPtrArray *ch_nas_find_all(ChNasReader *reader, ChNasGroup group, int id,
                                 const ChBulkCard *from);
/* Likewise the one, which must have one of `names`. */
const ChBulkCard *ch_nas_find(ChNasReader *reader, ChNasGroup group, int id, const char *names,
                              const ChBulkCard *from);

/* The ids from field `first` on, with THRU, up to a field of another kind. Ranges keep those that
 * are in `group`. */
GArray *ch_nas_dup_list(ChNasReader *reader, const ChBulkCard *card, int first, ChNasGroup group);
void ch_nas_add_range(ChNasReader *reader, GArray *ids, int first, int last, ChNasGroup group);

void ch_nas_add_nodes(ChNasReader *reader);
/* The axes of a frame at a point. */
void ch_nas_axes(ChNasReader *reader, int id, ChVec3 point, ChVec3 *axes, const ChBulkCard *from);
ChAxes ch_nas_frame(ChNasReader *reader, int id, ChVec3 point, const ChBulkCard *from);
/* Those of a node's freedoms. */
ChAxes ch_nas_node_axes(ChNasReader *reader, int node, ChVec3 *axes);
/* The node in one field and its one freedom in the next; a blank node gives node 0. */
ChImportTerm ch_nas_term(ChNasReader *reader, const ChBulkCard *card, int index, double factor);

typedef enum {
    CH_NAS_FOR_LINE,
    CH_NAS_FOR_SHELL,
    CH_NAS_FOR_SHEAR,
    CH_NAS_FOR_SOLID
} ChNasUse;

typedef struct {
    const char *name;
    double shear_modulus;
    gboolean is_directed;
} ChNasMaterial;

/* That which `field` names. `axes` may be NULL, and `added` is to its density. */
ChNasMaterial ch_nas_material(ChNasReader *reader, const ChBulkCard *from, int field, ChNasUse use,
                              const ChAxes *axes, double added);
/* Of an element's card. */
double ch_nas_reference_temperature(ChNasReader *reader, const ChBulkCard *element);

/* That which an element names, which must have one of `names` unless those are NULL. */
const ChBulkCard *ch_nas_property(ChNasReader *reader, const ChBulkCard *element,
                                  const char *names);
/* Gives an element the section of these values, which is named after its property. */
ChImportGroup *ch_nas_section(ChNasReader *reader, const ChBulkCard *element,
                              const ChBulkCard *property, const char *kind, json_t *values);

/* The profile of a PBARL or PBEAML, with its added mass. Its axis 1 is the element's y after
 * `quarters` right angles about x. */
json_t *ch_nas_library(ChNasReader *reader, const ChBulkCard *card, int *quarters);
/* The x, y and z of a bar or beam; returns the length between its offsets. */
double ch_nas_line_axes(ChNasReader *reader, const ChBulkCard *card, ChVec3 *axes, ChVec3 *offsets);

/* Adds the supports of a set, and puts their names among the keys of `names`. */
void ch_nas_add_supports(ChNasReader *reader, ChNasGroup group, int id, json_t *names,
                         const ChBulkCard *from);
/* Loads the present case with the values of a set of SPC, but for those that `load` replaces. */
void ch_nas_displace(ChNasReader *reader, int spc, int load, const ChBulkCard *from);

/* The load case of a set. */
const char *ch_nas_load_case(ChNasReader *reader, int id, const ChBulkCard *from);
/* Adds the temperatures of a subcase to the present case. */
void ch_nas_heat(ChNasReader *reader, const ChNasSubcase *subcase, const ChBulkCard *from);

void ch_nas_add_analyses(ChNasReader *reader);
