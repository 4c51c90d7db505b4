/* How long work reports where it is and learns that it was cancelled. */
#pragma once

#include <gio/gio.h>

/* The fraction of a stage whose length cannot be known. */
#define CH_PROGRESS_UNKNOWN (-1.0)

typedef struct {
    GCancellable *cancellable; /* or NULL */
    /* Called on the working thread, or NULL. `stage` is a string literal. */
    void (*report)(const char *stage, double fraction, gpointer data);
    gpointer data;
} ChProgress;

/* Returns FALSE with G_IO_ERROR_CANCELLED when the work should stop. `progress` may be NULL. */
gboolean ch_progress_report(const ChProgress *progress, const char *stage, double fraction,
                            GError **error);
