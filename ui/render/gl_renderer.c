#include "render/gl_renderer.h"

#include "base/error.h"
#include "render/gl_program.h"
#include "scene/passes.h"

#include <string.h>

enum {
    SAMPLES = 4,
    MOST_BANDS = 256,
    FIRST_MOTION_ATTRIBUTE = 3,
    ATTRIBUTES = 8
};

/* A geometry on the graphics card. It holds references, so an address is never mistaken. */
typedef struct {
    ChGeometry *geometry;
    ChPose *pose;
    GLuint array, vertices, motions, lists[CH_LIST_COUNT];
    gboolean used;
} Upload;

struct ChGlRenderer {
    GLuint programs[3][4][2][2]; /* by their variants; 0 until one is needed */
    GLuint bands;
    GLuint framebuffer, renderbuffers[2]; /* multisampled colour and depth */
    int width, height;                    /* of those */
    GPtrArray *uploads;
};

/* What is the same for every pass of a picture. */
typedef struct {
    const ChScene *scene;
    ChShot shot;
    ChColourScale scale;
} Picture;

static void free_upload(gpointer data)
{
    Upload *upload = data;
    glDeleteVertexArrays(1, &upload->array);
    glDeleteBuffers(1, &upload->vertices);
    glDeleteBuffers(1, &upload->motions);
    glDeleteBuffers(CH_LIST_COUNT, upload->lists);
    ch_geometry_unref(upload->geometry);
    g_clear_pointer(&upload->pose, ch_pose_unref);
    g_free(upload);
}

static GLuint get_program(ChGlRenderer *renderer, ChGlVariant variant, GError **error)
{
    GLuint *program =
        &renderer
             ->programs[variant.arity - 1][variant.spacing + 1][variant.contour][variant.isolines];
    if (!*program)
        *program = ch_gl_program_new(variant, error);
    return *program;
}

ChGlRenderer *ch_gl_renderer_new(GError **error)
{
    if (!epoxy_is_desktop_gl() || epoxy_gl_version() < 33) {
        ch_fail(error, CH_ERROR_OUTPUT, "OpenGL 3.3 is not available");
        return NULL;
    }
    ChGlRenderer *renderer = g_new0(ChGlRenderer, 1);
    renderer->uploads = g_ptr_array_new_with_free_func(free_upload);
    glGenTextures(1, &renderer->bands);
    glGenFramebuffers(1, &renderer->framebuffer);
    glGenRenderbuffers(2, renderer->renderbuffers);
    /* Lines use all three stages, so where they build, so will the rest. */
    if (!get_program(renderer, (ChGlVariant){2, -1}, error))
        g_clear_pointer(&renderer, ch_gl_renderer_free);
    return renderer;
}

void ch_gl_renderer_free(ChGlRenderer *renderer)
{
    for (int i = 0; i < 3 * 4 * 2 * 2; i++)
        glDeleteProgram(renderer->programs[i / 16][i / 4 % 4][i / 2 % 2][i % 2]);
    glDeleteTextures(1, &renderer->bands);
    glDeleteFramebuffers(1, &renderer->framebuffer);
    glDeleteRenderbuffers(2, renderer->renderbuffers);
    g_ptr_array_unref(renderer->uploads);
    g_free(renderer);
}

gboolean ch_gl_is_software(void)
{
    const char *name = (const char *)glGetString(GL_RENDERER);
    return name &&
           (strstr(name, "llvmpipe") || strstr(name, "softpipe") || strstr(name, "Software"));
}

static void describe_attribute(GLuint index, GLint size, GLenum type, gsize stride, gsize offset)
{
    glVertexAttribPointer(index, size, type, type != GL_FLOAT, (GLsizei)stride,
                          GSIZE_TO_POINTER(offset));
    glEnableVertexAttribArray(index);
}

static Upload *upload_geometry(const ChGeometry *geometry)
{
    Upload *upload = g_new0(Upload, 1);
    upload->geometry = ch_geometry_ref(geometry);
    glGenVertexArrays(1, &upload->array);
    glGenBuffers(1, &upload->vertices);
    glGenBuffers(1, &upload->motions);
    glGenBuffers(CH_LIST_COUNT, upload->lists);
    glBindVertexArray(upload->array);
    glBindBuffer(GL_ARRAY_BUFFER, upload->vertices);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(geometry->vertices->len * sizeof(ChVertex)),
                 geometry->vertices->data, GL_STATIC_DRAW);
    describe_attribute(0, 3, GL_FLOAT, sizeof(ChVertex), offsetof(ChVertex, position));
    describe_attribute(1, 3, GL_FLOAT, sizeof(ChVertex), offsetof(ChVertex, normal));
    describe_attribute(2, 4, GL_UNSIGNED_BYTE, sizeof(ChVertex), offsetof(ChVertex, colour));
    for (int list = 0; list < CH_LIST_COUNT; list++) {
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, upload->lists[list]);
        glBufferData(GL_ELEMENT_ARRAY_BUFFER,
                     (GLsizeiptr)(geometry->lists[list]->len * sizeof(guint32)),
                     geometry->lists[list]->data, GL_STATIC_DRAW);
    }
    return upload;
}

static void upload_pose(Upload *upload, const ChPose *pose)
{
    g_clear_pointer(&upload->pose, ch_pose_unref);
    for (GLuint index = FIRST_MOTION_ATTRIBUTE; index < ATTRIBUTES; index++)
        glDisableVertexAttribArray(index);
    if (!pose)
        return;
    upload->pose = ch_pose_ref(pose);
    glBindBuffer(GL_ARRAY_BUFFER, upload->motions);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(upload->geometry->vertices->len * sizeof(ChMotion)),
                 pose->motions, GL_STATIC_DRAW);
    /* The four vectors and the value lie one after another. */
    for (GLuint i = 0; i < ATTRIBUTES - FIRST_MOTION_ATTRIBUTE; i++)
        describe_attribute(FIRST_MOTION_ATTRIBUTE + i, i < 4 ? 3 : 2, GL_FLOAT, sizeof(ChMotion),
                           sizeof(float) * 3 * i);
}

static void bind_pass(ChGlRenderer *renderer, const ChPass *pass)
{
    Upload *upload = NULL;
    for (guint i = 0; i < renderer->uploads->len && !upload; i++)
        if (((Upload *)renderer->uploads->pdata[i])->geometry == pass->geometry)
            upload = renderer->uploads->pdata[i];
    if (!upload) {
        upload = upload_geometry(pass->geometry);
        g_ptr_array_add(renderer->uploads, upload);
    }
    upload->used = TRUE;
    glBindVertexArray(upload->array);
    if (upload->pose != pass->pose)
        upload_pose(upload, pass->pose);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, upload->lists[pass->list]);
}

static void find_transform(const Picture *picture, const ChGeometry *geometry, float *transform)
{
    ChShot shot = picture->shot;
    float width = (float)shot.tile.width;
    float height = (float)shot.tile.height;
    graphene_matrix_t whole;
    graphene_matrix_t crop;
    graphene_matrix_t matrix;
    ch_camera_matrix(&picture->scene->camera, (ChFrame){shot.width, shot.height}, geometry->centre,
                     geometry->radius, &whole);
    graphene_matrix_init_from_2d(&crop, (float)shot.width / width, 0, 0,
                                 (float)shot.height / height,
                                 (float)(shot.width - 2 * shot.tile.x) / width - 1,
                                 1 - (float)(shot.height - 2 * shot.tile.y) / height);
    graphene_matrix_multiply(&whole, &crop, &matrix);
    graphene_matrix_to_float(&matrix, transform);
}

static void set_uniforms(GLuint program, const Picture *picture, const ChPass *pass)
{
    const ChScene *scene = picture->scene;
    float transform[16];
    find_transform(picture, pass->geometry, transform);
    ChVec3 axes[3];
    ch_camera_axes(&scene->camera, axes);
    ChVec3 light = ch_vec3_combine(axes, CH_LIGHT.at, 3);
    float motion_weights[2];
    float value_weights[2];
    ch_scene_weights(scene, motion_weights, value_weights);
    ChColourScale scale = picture->scale;
    ChColour colour = pass->paint == CH_PAINT_FLAT ? pass->colour : (ChColour){1, 1, 1, 1};

    glUseProgram(program);
    glUniformMatrix4fv(glGetUniformLocation(program, "transform"), 1, GL_FALSE, transform);
    glUniform3f(glGetUniformLocation(program, "light"), (float)light.x, (float)light.y,
                (float)light.z);
    glUniform1f(glGetUniformLocation(program, "shading"),
                ch_list_arity(pass->list) == 3 ? (float)pass->shading : 0);
    glUniform2fv(glGetUniformLocation(program, "motion_weights"), 1, pass->motion);
    glUniform2fv(glGetUniformLocation(program, "value_weights"), 1, value_weights);
    glUniform3f(glGetUniformLocation(program, "value_range"), (float)scale.low, (float)scale.high,
                (float)scale.none);
    glUniform2f(glGetUniformLocation(program, "counts"), (float)scale.bands, (float)scale.steps);
    glUniform4f(glGetUniformLocation(program, "flat_colour"), colour.red, colour.green, colour.blue,
                colour.alpha);
    glUniform1f(glGetUniformLocation(program, "own_share"), pass->paint == CH_PAINT_VERTEX ? 1 : 0);
    glUniform1f(glGetUniformLocation(program, "width"), (float)(pass->width * picture->shot.scale));
    glUniform2f(glGetUniformLocation(program, "half_size"), (float)picture->shot.tile.width / 2,
                (float)picture->shot.tile.height / 2);
}

static void enable(GLenum capability, gboolean enabled)
{
    if (enabled)
        glEnable(capability);
    else
        glDisable(capability);
}

static void draw_pass(ChGlRenderer *renderer, const Picture *picture, const ChPass *pass)
{
    static const GLenum PRIMITIVES[] = {GL_POINTS, GL_LINES, GL_TRIANGLES};
    int arity = ch_list_arity(pass->list);
    gboolean opaque = arity == 3 && !pass->decal;
    bind_pass(renderer, pass);
    gboolean contour = pass->paint == CH_PAINT_CONTOUR;
    ChGlVariant variant = {arity, contour || pass->isolines ? (int)picture->scale.spacing : -1,
                           contour, pass->isolines};
    set_uniforms(get_program(renderer, variant, NULL), picture, pass);
    enable(GL_DEPTH_TEST, !pass->ghost);
    enable(GL_BLEND, !opaque);
    enable(GL_CULL_FACE, pass->list == CH_LIST_CLOSED);
    /* Faces step back, so that the lines and tints on them are seen. */
    enable(GL_POLYGON_OFFSET_FILL, arity == 3);
    glPolygonOffset((float)picture->shot.scale * (opaque ? 1.6F : 0.8F), opaque ? 60 : 30);
    glDepthMask(opaque ? GL_TRUE : GL_FALSE);
    glDrawElements(PRIMITIVES[arity - 1], (GLsizei)pass->geometry->lists[pass->list]->len,
                   GL_UNSIGNED_INT, NULL);
}

static void load_bands(const ChGlRenderer *renderer, ChColourScale scale)
{
    ChColour colours[MOST_BANDS];
    for (int band = -1; band <= scale.bands + 1; band++)
        colours[band + 1] = ch_colour_scale_colour(&scale, band);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_1D, renderer->bands);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, scale.bands + 3, 0, GL_RGBA, GL_FLOAT, colours);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
}

static void draw_passes(ChGlRenderer *renderer, const Picture *picture)
{
    ChShot shot = picture->shot;
    ChColour background =
        picture->scene->transparent ? (ChColour){0} : ch_palette(picture->scene->dark).background;
    glViewport(0, 0, shot.tile.width, shot.tile.height);
    glDepthMask(GL_TRUE);
    glClearColor(background.red, background.green, background.blue, background.alpha);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDepthFunc(GL_LEQUAL);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    load_bands(renderer, picture->scale);
    g_autoptr(GArray) passes = ch_scene_dup_passes(
        picture->scene, (ChFrame){shot.width / shot.scale, shot.height / shot.scale});
    for (guint i = 0; i < passes->len; i++)
        draw_pass(renderer, picture, &g_array_index(passes, ChPass, i));
    glBindVertexArray(0);
    for (guint i = renderer->uploads->len; i-- > 0;) {
        Upload *upload = renderer->uploads->pdata[i];
        if (upload->used)
            upload->used = FALSE;
        else
            g_ptr_array_remove_index(renderer->uploads, i);
    }
}

static gboolean bind_multisampled(ChGlRenderer *renderer, int width, int height)
{
    static const GLenum FORMATS[] = {GL_RGBA8, GL_DEPTH_COMPONENT24};
    static const GLenum ATTACHMENTS[] = {GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT};
    glBindFramebuffer(GL_FRAMEBUFFER, renderer->framebuffer);
    for (int i = 0; i < 2 && (width != renderer->width || height != renderer->height); i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, renderer->renderbuffers[i]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, SAMPLES, FORMATS[i], width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, ATTACHMENTS[i], GL_RENDERBUFFER,
                                  renderer->renderbuffers[i]);
    }
    renderer->width = width;
    renderer->height = height;
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

void ch_gl_renderer_draw(ChGlRenderer *renderer, const ChScene *scene, ChShot shot)
{
    if (shot.tile.width == 0)
        shot.tile = (cairo_rectangle_int_t){0, 0, shot.width, shot.height};
    int width = shot.tile.width;
    int height = shot.tile.height;
    GLint target = 0;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &target);
    gboolean multisampled = shot.smooth && bind_multisampled(renderer, width, height);
    if (!multisampled)
        glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)target);
    draw_passes(renderer, &(Picture){scene, shot, ch_scene_colour_scale(scene)});
    if (!multisampled)
        return;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)target);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)target);
}
