/* The error domain for everything a user can cause. */
#pragma once

#include <gio/gio.h>

#define CH_ERROR (ch_error_quark())

typedef enum {
    CH_ERROR_INPUT, /* a file or a typed value cannot be read */
    CH_ERROR_MODEL, /* the model is incomplete or contradicts itself */
    CH_ERROR_SOLVE, /* an analysis cannot be carried out */
    CH_ERROR_OUTPUT,
} ChError;

GQuark ch_error_quark(void);

/* Sets `error` and returns FALSE, so that a caller can fail in one statement. */
gboolean ch_fail(GError **error, ChError code, const char *format, ...) G_GNUC_PRINTF(3, 4);
