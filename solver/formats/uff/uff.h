/* Universal files: the geometry, the modes and the functions of a test or of another program. */
#pragma once

#include "formats/import.h"

enum {
    CH_UFF_MOST_NUMBERS = 32
};

typedef struct {
    int type; /* 0, 1 or 2 for Cartesian, cylindrical or spherical */
    ChVec3 origin, axes[3];
    int parent; /* that they are stated in */
} ChUffFrame;

typedef struct {
    int id, frames[2]; /* of its point, and of its motion */
    ChVec3 point;
    ChPlace place;
} ChUffNode;

typedef struct {
    int analysis, kind; /* as the file numbers them */
    int width;
    gboolean is_complex;
    double value, damping;
    GArray *rows; /* double: an id and its values */
    ChPlace place;
} ChUffShape;

typedef struct {
    ChLines *in;
    ChImport *import;
    GPtrArray *blocks; /* GBytes: the binary data of each 58b, in order */
    guint next_block;
    GHashTable *frames; /* id → ChUffFrame */
    GArray *nodes;      /* ChUffNode */
    GArray *elements;   /* private */
    GArray *shapes;     /* ChUffShape */
    ChResult *functions;
    const char *title;
} ChUffReader;

/* Whether the dataset goes on. */
gboolean ch_uff_has_line(ChUffReader *reader);
const char *ch_uff_text(ChUffReader *reader);
/* The numbers of the next line, of which there must be `least`; the rest are 0. Returns how many.
 */
int ch_uff_line(ChUffReader *reader, int least, double *numbers);
/* Appends `count` from as many lines as they take. */
void ch_uff_numbers(ChUffReader *reader, double count, GArray *numbers);
int ch_uff_int(ChUffReader *reader, double number);

/* For the dataset of this number. FALSE if it is none of theirs. */
gboolean ch_uff_read_geometry(ChUffReader *reader, int dataset);
void ch_uff_read_shape(ChUffReader *reader, int dataset);
void ch_uff_read_function(ChUffReader *reader, gboolean is_binary, const char *heading);

void ch_uff_add_mesh(ChUffReader *reader);
/* Those of a node's motion. */
void ch_uff_axes(ChUffReader *reader, int frame, ChVec3 point, ChVec3 *axes);
void ch_uff_add_results(ChUffReader *reader, ChResults *results);

/* The descriptor of a shape, or 0; and for each of the file's nodes its index in the shape. */
int ch_uff_describe(ChShape shape, const int **order);

gboolean ch_uff_write(const char *path, const ChContents *contents, GError **error);
/* Once the mesh is made. */
void ch_uff_turn_responses(ChUffReader *reader, const ChMesh *mesh);
