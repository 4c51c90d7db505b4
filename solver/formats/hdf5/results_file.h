/* The HDF5 results file; docs/files.md gives its layout. */
#pragma once

#include "formats/format.h"

#define CH_RESULTS_FORMAT_NAME "chladni-results"
enum {
    CH_RESULTS_VERSION = 1
};

/* The names under which ChSeverity and ChColumnStyle are stored; each list ends with NULL. */
extern const char *const CH_SEVERITY_KEYS[];
extern const char *const CH_COLUMN_STYLE_KEYS[];

gboolean ch_results_file_read(const char *path, ChContents *contents, const ChProgress *progress,
                              GError **error);
gboolean ch_results_file_write(const char *path, const ChContents *contents, GError **error);
