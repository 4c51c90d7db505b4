/* Puts a model together from what a deck says, a card at a time. What is alike becomes one item.
 * Failures go to the deck's lines, at their present place, and after one nothing more is added.
 *
 * Each function takes the JSON that it is given, and names that come back belong to the model. */
#pragma once

#include "formats/format.h"
#include "formats/lines.h"
#include "model/axes.h"

/* More nodes or elements than this are refused, before a generator makes them. */
enum {
    CH_MOST_IMPORTED = 20000000
};

/* An item, and the ids of the set that it is applied to. */
typedef struct {
    ChItem *item;
    GArray *ids;
} ChImportGroup;

typedef struct {
    ChLines *in;
    ChMessages *messages;
    ChModel *model;
    ChMesh *mesh;
    /* What loads are given now; see ch_import_enter(). */
    const char *load_case, *function;
    double phase;
    /* private */
    GHashTable *known, *counts, *entries, *case_loads;
    GPtrArray *groups;
    ChItem *tables[8];
    int equations;
} ChImport;

ChImport *ch_import_new(ChLines *in, ChMessages *messages);
void ch_import_free(ChImport *import);
/* Gives `contents` the model, or `error` the failure. */
gboolean ch_import_finish(ChImport *import, const char *title, ChContents *contents,
                          GError **error);

/* Reads one problem of a deck into `import`, and returns whether another follows. */
typedef gboolean ChImportProblem(ChImport *import, const char **title);
/* Gives `contents` the problem that it asks for, and counts them all. */
gboolean ch_import_problems(const char *path, ChImportProblem *read, ChContents *contents,
                            GError **error);

/* Each text is given only once. */
void ch_import_remark(ChImport *import, ChSeverity severity, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Fails unless so many more nodes or elements are within the limit. */
gboolean ch_import_has_room(ChImport *import, double count);

void ch_import_node(ChImport *import, int id, ChVec3 point);
/* The origin, with a failure, if there is no such node. */
ChVec3 ch_import_point(ChImport *import, int id);
/* `key` and `ids` are as ch_layout_read_row() takes them. Returns its id, which is the next free
 * one if `id` is 0; or 0 on failure. */
int ch_import_element(ChImport *import, int id, const char *key, const int *ids);
/* Its index, with its points; or −1 with a failure. */
int ch_import_find_element(ChImport *import, int id, ChVec3 *x);
/* Turns a solid the right way out. */
void ch_import_orient(ChImport *import, int id);

/* With a name like `wish`. The second gives an earlier one if that has the same values. */
const char *ch_import_item(ChImport *import, ChCategory category, const char *kind,
                           const char *wish, json_t *values);
const char *ch_import_shared(ChImport *import, ChCategory category, const char *kind,
                             const char *wish, json_t *values);
const char *ch_import_set(ChImport *import, const char *wish, gboolean of_elements, const int *ids,
                          int count);

/* From E and G. It is orthotropic where they give no possible Poisson's ratio. */
const char *ch_import_isotropic(ChImport *import, const char *wish, double modulus,
                                double shear_modulus, double density, double expansion);

/* The item with these values and this scope, on a set of its own. Never NULL. */
ChImportGroup *ch_import_group(ChImport *import, ChCategory category, const char *kind,
                               const char *wish, const char *scope, gboolean of_elements,
                               json_t *values);
void ch_import_section(ChImport *import, int element, const char *kind, const char *wish,
                       json_t *values);
/* A section for points, on a node. */
void ch_import_attach(ChImport *import, int node, const char *kind, const char *wish,
                      json_t *values);

/* The item of this kind that has these values, made with `wish` if it is new, gets one more row. */
ChItem *ch_import_table(ChImport *import, ChCategory category, const char *kind, const char *wish,
                        const char *scope, json_t *values);
void ch_import_row(ChImport *import, ChItem *table, const char *key, const double *row);

/* Rounded to twelve digits of the largest, so that what is alike compares equal. */
json_t *ch_import_vector(ChVec3 vector);
/* Those of ch_axes_at() with these orthonormal, right-handed vectors. */
ChAxes ch_axes_of_vectors(const ChVec3 *vectors);
/* Adds the fields of CH_AXES_FIELDS to `values`, and returns it. NULL is the global frame. */
json_t *ch_import_add_axes(json_t *values, const ChAxes *axes);
json_t *ch_import_freedoms(guint freedoms);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChImport, ch_import_free)
