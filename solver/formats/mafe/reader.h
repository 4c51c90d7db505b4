/* One problem of a MAFE deck on its way to being a model. */
#pragma once

#include "formats/import_beams.h"
#include "formats/import_links.h"
#include "formats/import_loads.h"

enum {
    CH_MAFE_VALUES = 28,
    CH_MAFE_MOST_SETS = 100,
    CH_MAFE_SYNTHESIS = 4 /* the first ICOND of three that join substructures */
};

/* A line that can take part in a generation, which interpolates its values. */
typedef struct {
    int id, generator, step;
    double values[CH_MAFE_VALUES];
    ChPlace place;
} ChMafeRecord;

typedef struct {
    gboolean is_defined, is_used, turns, is_of_line;
    ChVec3 point;
    int codes[6];
    int director;
    ChPlace place;
} ChMafeNode;

typedef struct {
    int type, count, integration[3], material;
    double sizes[6]; /* those of GEOM, SECT or DIME */
    ChPlace place;
    GArray *elements; /* ChMafeRecord: the auxiliary node, and then the others */
} ChMafeSet;

typedef struct {
    double modulus, ratio, density, shear_factor;
    int law;
    ChPlace place;
} ChMafeMaterial;

typedef struct {
    ChLines *in;
    ChImport *import;
    const char *title;
    int node_count, set_count, eigensolver, integrator, modes, mass;
    guint deleted;
    ChMafeNode *nodes;        /* by their ids */
    GHashTable *directors;    /* id → a direction and a thickness */
    GArray *springs, *masses; /* ChMafeRecord */
    GArray *entries;          /* of user elements */
    ChVec3 cylinder[4];       /* its axis, the radii at 0° and at 90°, and its origin */
    ChMafeSet sets[CH_MAFE_MOST_SETS];
    ChMafeMaterial materials[CH_MAFE_MOST_SETS];
    double speeds[3];
    GHashTable *tapes; /* unit → ChLines */
    int condensation, substructure_count;
    int substructure;         /* which this is, from 1; or 0 */
    GPtrArray *substructures; /* the roots of their file names */
    json_t *reduction;        /* the values of a condensation or a synthesis, or NULL */
} ChMafeReader;

/* It has read the section PROB. */
ChMafeReader *ch_mafe_reader_new(ChImport *import);
void ch_mafe_reader_free(ChMafeReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChMafeReader, ch_mafe_reader_free)

/* The sections NODE and ELEM. */
void ch_mafe_read_structure(ChMafeReader *reader);
void ch_mafe_add_structure(ChMafeReader *reader);
/* Both of those, for a deck that has the sections NODE and VECT of a synthesis. */
void ch_mafe_read_synthesis(ChMafeReader *reader);
void ch_mafe_renumber_user_entries(ChMafeReader *reader, const int *ids);

/* The index of the next line among `keywords`, which is then taken; any other is a failure. */
int ch_mafe_take_keyword(ChMafeReader *reader, const char *keywords);
/* Whether a line of data is next. */
gboolean ch_mafe_has_data(ChMafeReader *reader);
/* The next line of data, or a blank one if a keyword is next. */
ChCard ch_mafe_card(ChMafeReader *reader, const char *widths, const char *name);
/* Digits in single columns, from a field that holds them all. */
void ch_mafe_digits(const ChCard *card, int index, int count, int highest, int *digits);

typedef void ChMafeEmit(ChMafeReader *reader, const ChMafeRecord *record, gpointer data);

typedef struct {
    const char *name, *widths;
    int count; /* of values between the id and the generator */
    /* The shape whose nodes are the lines of each generator from 1, ending with a point. */
    ChShape shapes[8];
} ChMafeTable;

/* Reads lines up to the next keyword, and emits them with all that they generate. */
void ch_mafe_read_table(ChMafeReader *reader, const ChMafeTable *table, ChMafeEmit *emit,
                        gpointer data);
/* How many steps lead from one number to another, or 0 with a failure. */
int ch_mafe_count_steps(ChMafeReader *reader, int from, int to, int step);
void ch_mafe_append(ChMafeReader *reader, const ChMafeRecord *record, gpointer array);

/* A scratch node, with a failure, if there is no such id. */
ChMafeNode *ch_mafe_node(ChMafeReader *reader, int id);
/* The first is y × the director, or z where that is y. */
void ch_mafe_surface_axes(ChVec3 director, ChVec3 *axes);
/* Those of a freedom: on a shell the rotations are about axes in its surface. */
void ch_mafe_axes(ChMafeReader *reader, int node, int freedom, ChVec3 *axes);
/* Whether the model has this freedom, held or not. */
gboolean ch_mafe_has_freedom(ChMafeReader *reader, int id, int freedom);

void ch_mafe_read_nodes(ChMafeReader *reader);
void ch_mafe_read_elements(ChMafeReader *reader);
void ch_mafe_read_user(ChMafeReader *reader, ChMafeSet *set);
/* Returns whether another problem follows. */
gboolean ch_mafe_read_algorithms(ChMafeReader *reader);

/* The key of a type's shape, or NULL. */
const char *ch_mafe_shape(int type);
/* Once the elements are read, in this order. */
void ch_mafe_add_nodes(ChMafeReader *reader);
void ch_mafe_add_sets(ChMafeReader *reader);
void ch_mafe_add_user_entries(ChMafeReader *reader);
