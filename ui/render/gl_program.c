#include "render/gl_program.h"

#include "base/error.h"

#include <string.h>

static void attach(GLuint program, GLenum stage, const char *name, const char *definitions)
{
    g_autofree char *path = g_strconcat("/org/chladni/Chladni/shaders/", name, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    const char *source = g_bytes_get_data(bytes, NULL);
    const char *body = strchr(source, '\n') + 1;
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 3, (const char *[]){source, definitions, body},
                   (GLint[]){(GLint)(body - source), -1, -1});
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint ch_gl_program_new(ChGlVariant variant, GError **error)
{
    int arity = variant.arity;
    g_autofree char *definitions =
        g_strdup_printf("#define CONTOUR %d\n#define ISOLINES %d\n#define SPACING %d\n#define LINE "
                        "%d\n#define POINT %d\n",
                        variant.contour, variant.isolines, variant.spacing, arity == 2, arity == 1);
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, "scene.vert", definitions);
    if (arity == 2)
        attach(program, GL_GEOMETRY_SHADER, "line.geom", definitions);
    attach(program, GL_FRAGMENT_SHADER, "scene.frag", definitions);
    glLinkProgram(program);
    GLint linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return program;
    char log[512] = "";
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    glDeleteProgram(program);
    ch_fail(error, CH_ERROR_OUTPUT, "OpenGL cannot build the shaders: %s", log);
    return 0;
}
