/* The shader programs, one for each kind of primitive with and without contours. */
#pragma once

#include <epoxy/gl.h>
#include <glib.h>

/* `arity` is the number of vertices in a primitive. Returns 0 on failure. */
GLuint ch_gl_program_new(int arity, gboolean contour, GError **error);
