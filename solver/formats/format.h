/* The file formats. Each reads into the one model, and the solver never knows which it was. */
#pragma once

#include "base/progress.h"
#include "results/result.h"

/* What a file holds. */
typedef struct {
    ChModel *model;
    ChResults *results;   /* or NULL */
    ChMessages *messages; /* warnings from reading and writing; may be NULL for the latter */
    const struct ChFormat *format;
    int problem;         /* which of the file's this is, from 1; 0 if none was asked for */
    GPtrArray *problems; /* their titles, or NULL in a format that holds one */
} ChContents;

typedef struct ChFormat {
    const char *key, *label, *extension;
    /* From the start of the file, as bytes and decoded; `text` is "" if it is not text. */
    gboolean (*recognise)(GBytes *start, const char *text);
    /* Sets the model, and the results if there are any. NULL, like the last, if it is only written.
     */
    gboolean (*read)(const char *path, ChContents *contents, const ChProgress *progress,
                     GError **error);
    /* NULL if the format is only read. */
    gboolean (*write)(const char *path, const ChContents *contents, GError **error);
    gboolean mesh_only;           /* it cannot hold materials or sections */
    const char *other_extensions; /* with blanks between them, or NULL */
} ChFormat;

/* Ends with NULL. */
extern const ChFormat *const CH_FORMATS[];
extern const ChFormat CH_FORMAT_NATIVE, CH_FORMAT_HDF5, CH_FORMAT_ABAQUS, CH_FORMAT_GMSH,
    CH_FORMAT_NASTRAN, CH_FORMAT_MAFE, CH_FORMAT_STARS, CH_FORMAT_SAP4, CH_FORMAT_UFF,
    CH_FORMAT_VTU, CH_FORMAT_PVD, CH_FORMAT_CSV, CH_FORMAT_MATRIX_MARKET, CH_FORMAT_REDUCED_PART;

const ChFormat *ch_format_find(const char *key);
const ChFormat *ch_format_for_extension(const char *path);

/* A NULL `format` is found from the content, and else from the extension. */
ChContents *ch_contents_read(const char *path, const ChFormat *format, const ChProgress *progress,
                             GError **error);

/* The same for one of several problems, from 1. With 0 it is the first, and a warning says so. */
ChContents *ch_contents_read_problem(const char *path, const ChFormat *format, int problem,
                                     const ChProgress *progress, GError **error);

/* A NULL `format` is found from the extension. */
gboolean ch_contents_write(const ChContents *contents, const char *path, const ChFormat *format,
                           GError **error);
/* For a writer to name what it leaves out. */
void ch_contents_lose(const ChContents *contents, const char *path, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void ch_contents_free(ChContents *contents);

/* A file's name without folder and extension, as UTF-8. */
char *ch_path_dup_stem(const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChContents, ch_contents_free)
