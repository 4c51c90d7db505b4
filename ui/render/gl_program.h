/* The shader programs, one for each kind of primitive with and without contours. */
#pragma once

#include <epoxy/gl.h>
#include <glib.h>

/* `arity` is the number of vertices in a primitive. Returns 0 on failure. */
typedef struct {
    int arity;
    int spacing; /* a ChSpacing, or −1 if it has no use for values */
    gboolean contour, isolines;
} ChGlVariant;

GLuint ch_gl_program_new(ChGlVariant variant, GError **error);
