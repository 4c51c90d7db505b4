/* Runs programs as a script does: in the scratch folder, with no display and a decimal comma. */
#pragma once

#include "base/json.h"

typedef struct {
    int status;
    char *out, *err;
} Run;

/* The first word that is "chladni" or "chladni-mpi" is that built program. */
Run run(const char *line);
void clear_run(Run *run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

/* These must succeed. */
char *output_of(const char *line);
json_t *json_of(const char *line);
