/* A deck of STARS-SOLIDS on its way to being a model. The names are those of its manual. */
#pragma once

#include "formats/import_beams.h"
#include "formats/import_links.h"
#include "formats/import_loads.h"

/* The fields of an element's line. */
enum {
    CH_STARS_TYPE,
    CH_STARS_ID,
    CH_STARS_NODES,
    CH_STARS_MATERIAL = 10,
    CH_STARS_PROPERTY,
    CH_STARS_HEAT,
    CH_STARS_PRESSURE,
    CH_STARS_SPIN,
    CH_STARS_STEP,
    CH_STARS_FIELDS
};

typedef struct {
    int at[CH_STARS_FIELDS];
    ChPlace place;
} ChStarsElement;

/* The numbered lists of a deck. */
typedef enum {
    CH_STARS_FRAMES, /* its type, its origin and its three axes */
    CH_STARS_STACKS, /* the count of plies; the material, thickness and angle of each; the counts in
                        its substacks */
    CH_STARS_ANGLES, /* its mode, and an angle or three axes */
    CH_STARS_LINES,
    CH_STARS_ENDS,
    CH_STARS_THICKNESSES,
    CH_STARS_MATERIALS, /* MT, ISSSR and the constants */
    CH_STARS_HEATS,
    CH_STARS_PRESSURES,
    CH_STARS_TENSIONS,
    CH_STARS_SPINS, /* its rate and a point of its axis */
    CH_STARS_LIST_COUNT
} ChStarsList;

enum {
    CH_STARS_SUBSTACKS = 5,
    CH_STARS_WIDEST = 48 /* no entry of a list is shorter */
};

typedef struct {
    ChLines *in;
    ChImport *import;
    int nn, nel, nlgcs, nc, nbun;
    int counts[CH_STARS_LIST_COUNT];
    int iprob, idrs, iplump, imlump, inmm, indata, incfor, nloop;
    int iuv, iddi, ntts, ndelt;
    json_t *eigen; /* the values that the eigenproblem gives its analysis */
    double loss_factor, speed, rayleigh[2];
    GArray *elements;                       /* ChStarsElement */
    GHashTable *lists[CH_STARS_LIST_COUNT]; /* id → double */
    GHashTable *held;                       /* node → its freedoms that are fixed */
    GPtrArray *cases;                       /* their names */
    gboolean is_axisymmetric, yields;
    gboolean borrows_heat; /* from the results of another deck */
} ChStarsReader;

/* Whether a line of data is next, and not a heading with a dollar sign. */
gboolean ch_stars_has_data(ChStarsReader *reader);
/* The next line of data, in the deck's layout; with NULL `widths` it is always free. */
ChCard ch_stars_card(ChStarsReader *reader, const char *widths, const char *name);
/* `count` numbers, so many to a line. */
void ch_stars_numbers(ChStarsReader *reader, int count, int per_line, double *numbers,
                      const char *name);

/* An entry of a list, or zeros with a failure. */
const double *ch_stars_entry(ChStarsReader *reader, ChStarsList list, int id);
void ch_stars_read_list(ChStarsReader *reader, ChStarsList list);
/* Those of a frame at a point; frame 0 is the global one. */
void ch_stars_axes(ChStarsReader *reader, int frame, ChVec3 point, ChVec3 *axes);

void ch_stars_read_mesh(ChStarsReader *reader);
void ch_stars_add_elements(ChStarsReader *reader);
/* The y and z of a line, after its x. */
void ch_stars_line_axes(ChStarsReader *reader, const ChStarsElement *element, ChVec3 *axes);
int ch_stars_count_nodes(int type);
/* The manual's table has lost the column of this entry, so it is the last of those from `first`. */
int ch_stars_find_extra(const ChStarsElement *element, int first);

/* `part` is 0, or of a sandwich 1 for bending and 2 for shear. `axes` may be NULL. */
const char *ch_stars_material(ChStarsReader *reader, int id, int part, const ChAxes *axes);

/* Returns the kind of the section whose values it gives. */
const char *ch_stars_describe_conductor(ChStarsReader *reader, const ChStarsElement *element,
                                        json_t *values);
/* All that follows the materials in a problem of heat, and its analysis. */
void ch_stars_read_heat(ChStarsReader *reader);

void ch_stars_read_loads(ChStarsReader *reader);
/* Returns the values of its analysis, or NULL if the deck asks for no response. */
json_t *ch_stars_read_response(ChStarsReader *reader);
/* Sends loads to a pulse from the time of the last set to the next TZ, which it returns. */
double ch_stars_enter_pulse(ChStarsReader *reader, const char *load_case, double from);
/* The time step and the duration of an analysis. */
json_t *ch_stars_read_times(ChStarsReader *reader);
void ch_stars_read_damping(ChStarsReader *reader);
void ch_stars_read_matrices(ChStarsReader *reader);
