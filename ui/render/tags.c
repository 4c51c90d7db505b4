#include "render/tags.h"

#include "render/ink.h"
#include "render/projection.h"
#include "scene/pick.h"

static const double NUMBER_SIZE = 10;
/* On a smaller face, nobody could tell whose number it was. */
static const double LEAST_NUMBERED_AREA = 80;

/* The frame is ruled into squares of this size, of which each number claims those under it. */
enum {
    SQUARE = 4
};

typedef struct {
    cairo_t *cr;
    ChProjection *projection;
    guint8 *claimed;
    int columns, rows;
    double scale; /* units of the frame in one of the model */
} Numberer;

static gboolean claim(const Numberer *numberer, ChVec3 middle, double width, double height)
{
    double left = floor((middle.x - width / 2) / SQUARE);
    double top = floor((middle.y - height / 2) / SQUARE);
    int across = (int)ceil(width / SQUARE) + 1;
    int down = (int)ceil(height / SQUARE) + 1;
    if (!(left >= 0 && top >= 0 && left + across <= numberer->columns &&
          top + down <= numberer->rows))
        return FALSE;
    guint8 *first = numberer->claimed + (int)top * numberer->columns + (int)left;
    for (int row = 0; row < down; row++)
        if (memchr(first + row * numberer->columns, 1, (size_t)across))
            return FALSE;
    for (int row = 0; row < down; row++)
        memset(first + row * numberer->columns, 1, (size_t)across);
    return TRUE;
}

/* A node has a dot, with its number up to the right; an element's number is in its middle. */
static void draw_number(const Numberer *numberer, ChVec3 at, double reach, int id, gboolean of_node)
{
    cairo_t *cr = numberer->cr;
    double width = 0.6 * NUMBER_SIZE * (floor(log10(id)) + 1) + 3;
    ChVec3 middle = of_node ? ch_vec3(at.x + width / 2 + 2, at.y - 7, 0) : at;
    at.z += 1.5 * reach * numberer->scale + 1.5;
    if (!ch_depth_map_shows(numberer->projection->map, at) ||
        !claim(numberer, middle, width + 5, NUMBER_SIZE + 4))
        return;
    ChPalette palette = ch_palette(numberer->projection->scene->dark);
    ChColour ink =
        of_node ? palette.text
                : ch_colour_from_hex(numberer->projection->scene->dark ? 0xffb46b : 0x9c3a00, 1);
    palette.background.alpha = 0.78F;
    ch_ink_set(cr, palette.background);
    cairo_rectangle(cr, middle.x - width / 2, middle.y - 5.5, width, 11);
    cairo_fill(cr);
    ch_ink_set(cr, ink);
    cairo_arc(cr, at.x, at.y, of_node ? 1.8 : 0, 0, 2 * G_PI);
    cairo_fill(cr);
    char text[16];
    g_snprintf(text, sizeof text, "%d", id);
    ch_ink_text(cr, middle.x, middle.y, text,
                (ChTextStyle){NUMBER_SIZE, .align_x = 0.5, .align_y = 0.5});
}

static void number_patch(const Numberer *numberer, const ChPatch *patch, const float *weights,
                         gboolean of_nodes)
{
    const ChScene *scene = numberer->projection->scene;
    const ChMesh *mesh = scene->surface->structure->mesh;
    ChShape shape;
    const int *nodes = ch_patch_nodes(scene->surface, patch, &shape);
    for (int a = 0; of_nodes && a < ch_shape_node_count(shape); a++)
        if (scene->surface->shown_nodes[nodes[a]])
            draw_number(numberer,
                        ch_projection_place(numberer->projection,
                                            ch_scene_place_node(scene, nodes[a], weights)),
                        patch->reach, mesh->node_ids[nodes[a]], TRUE);
    ChVec3 sum = ch_vec3(0, 0, 0);
    int count = 0;
    double area = 0;
    for (ChList list = 0; !of_nodes && list < CH_LIST_COUNT; list++) {
        ChVec3 corners[3] = {0};
        for (guint i = patch->first[list]; i < patch->end[list]; i++, count++) {
            corners[i % 3] = ch_projection_place(
                numberer->projection,
                ch_scene_place_vertex(
                    scene, g_array_index(scene->surface->geometry->lists[list], guint32, i),
                    weights));
            sum = ch_vec3_add(sum, corners[i % 3]);
            if (ch_list_arity(list) == 3 && i % 3 == 2)
                area += fabs(ch_vec3_cross(ch_vec3_subtract(corners[1], corners[0]),
                                           ch_vec3_subtract(corners[2], corners[0]))
                                 .z) /
                        2;
        }
    }
    /* The middle of a curved face lies a little under it. */
    if (count > 0 && (area > LEAST_NUMBERED_AREA || ch_shape_dimension(shape) < 2))
        draw_number(numberer, ch_vec3_scale(sum, 1.0 / count),
                    patch->reach + 0.04 * scene->surface->grain,
                    mesh->elements[patch->face.element].id, FALSE);
}

void ch_tags_draw_numbers(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    if (!scene->surface || !(scene->view->node_numbers || scene->view->element_numbers))
        return;
    g_autoptr(ChProjection) projection = ch_projection_new(scene, frame, 1);
    Numberer numberer = {cr,
                         projection,
                         NULL,
                         (int)(frame.width / SQUARE),
                         (int)(frame.height / SQUARE),
                         frame.height / scene->camera.span};
    g_autofree guint8 *claimed = numberer.claimed =
        g_new0(guint8, (gsize)numberer.columns * numberer.rows + 1);
    float weights[2];
    float unused[2];
    ch_scene_weights(scene, weights, unused);
    for (int of_nodes = 0; of_nodes < 2; of_nodes++)
        for (guint p = 0; (of_nodes ? scene->view->node_numbers : scene->view->element_numbers) &&
                          p < scene->surface->patches->len;
             p++)
            number_patch(&numberer, ch_surface_patch(scene->surface, p), weights, of_nodes);
}

static double find_overlap(const cairo_rectangle_t *a, const cairo_rectangle_t *b)
{
    return fmax(fmin(a->x + a->width, b->x + b->width) - fmax(a->x, b->x), 0) *
           fmax(fmin(a->y + a->height, b->y + b->height) - fmax(a->y, b->y), 0);
}

/* Off one of the four corners of its point at rest: outward, if that is free. So it keeps its side
 * while the model moves. Returns its offset, and adds it to `taken`. */
static ChVec3 choose_offset(ChVec3 rest, double width, double height, ChFrame frame, GArray *taken)
{
    static const double GAP = 14;
    cairo_rectangle_t best = {0};
    double least = INFINITY;
    for (int corner = 0; corner < 4; corner++) {
        gboolean left = (rest.x < frame.width / 2) != (corner & 1);
        gboolean up = (rest.y < frame.height / 2) != (corner >> 1);
        cairo_rectangle_t box = {rest.x + (left ? -GAP - width : GAP),
                                 rest.y + (up ? -GAP - height : GAP), width, height};
        double cost = corner + width * height -
                      find_overlap(&box, &(cairo_rectangle_t){0, 0, frame.width, frame.height});
        for (guint i = 0; i < taken->len; i++)
            cost += find_overlap(&box, &g_array_index(taken, cairo_rectangle_t, i));
        best = cost < least ? box : best;
        least = fmin(least, cost);
    }
    g_array_append_val(taken, best);
    return ch_vec3(best.x - rest.x, best.y - rest.y, 0);
}

static gboolean is_behind(const ChScene *scene, ChFrame frame, const ChVec3 *axes,
                          const float *weights, ChVec3 at)
{
    const ChSurface *surface = scene->surface;
    ChHit hit = ch_pick_moved(surface, scene->pose, weights, &scene->camera, frame, at.x, at.y);
    return hit.patch >= 0 &&
           ch_camera_project(&scene->camera, axes, frame, hit.point).z >
               at.z + 3 +
                   frame.height / scene->camera.span *
                       (3 * ch_surface_patch(surface, hit.patch)->reach + 0.2 * surface->grain);
}

/* One whose place is out of sight says so, or it would seem to be of the face in front. */
static void draw_label(cairo_t *cr, const ChScene *scene, ChFrame frame, const ChLabel *label,
                       GArray *taken)
{
    static const ChTextStyle STYLES[] = {{CH_FONT, TRUE}, {CH_FONT - 2}};
    ChPalette palette = ch_palette(scene->dark);
    ChVec3 axes[3];
    float weights[2];
    float unused[2];
    ch_camera_axes(&scene->camera, axes);
    ch_scene_weights(scene, weights, unused);
    ChVec3 at = ch_camera_project(&scene->camera, axes, frame,
                                  ch_scene_place_node(scene, label->node, weights));
    if (!(at.x >= 0 && at.y >= 0 && at.x <= frame.width && at.y <= frame.height))
        return;
    g_autofree char *place = g_strconcat(
        label->place,
        label != &scene->probe && is_behind(scene, frame, axes, weights, at) ? ", behind" : "",
        NULL);
    double width = fmax(ch_ink_text_width(cr, label->value, STYLES[0]),
                        ch_ink_text_width(cr, place, STYLES[1])) +
                   10;
    double height = *label->value ? 33 : 18;
    ChVec3 box = ch_vec3_add(
        at, choose_offset(ch_camera_project(&scene->camera, axes, frame,
                                            scene->surface->structure->mesh->points[label->node]),
                          width, height, frame, taken));
    box = ch_vec3(fmax(fmin(box.x, frame.width - width - 1), 1),
                  fmax(fmin(box.y, frame.height - height - 1), 1), 0);
    cairo_move_to(cr, at.x, at.y);
    cairo_line_to(cr, CLAMP(at.x, box.x, box.x + width), CLAMP(at.y, box.y, box.y + height));
    ch_ink_stroke(cr, palette.text, 0.9);
    cairo_rectangle(cr, box.x, box.y, width, height);
    cairo_new_sub_path(cr);
    cairo_arc(cr, at.x, at.y, 3, 0, 2 * G_PI);
    ch_ink_set(cr, palette.background);
    cairo_fill_preserve(cr);
    ch_ink_stroke(cr, palette.text, 0.8);
    ch_ink_text(cr, box.x + 5, box.y + 1, label->value, STYLES[0]);
    ch_ink_text(cr, box.x + 5, box.y + height - 17, place, STYLES[1]);
}

void ch_tags_draw_labels(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(cairo_rectangle_t));
    g_array_append_vals(taken, &(cairo_rectangle_t){0, 0, CH_CAPTION_WIDTH, CH_CAPTION_HEIGHT},
                        scene->view->captions);
    g_array_append_vals(
        taken, &(cairo_rectangle_t){frame.width - 0.7 * CH_LEGEND_WIDTH, 0, CH_LEGEND_WIDTH, 290},
        scene->view->legend);
    g_array_append_vals(
        taken, &(cairo_rectangle_t){frame.width - 2 * CH_LEGEND_WIDTH, 0, 2 * CH_LEGEND_WIDTH, 42},
        scene->view->legend);
    gboolean probes = *scene->probe.place != '\0';
    for (guint i = 0; scene->labels && i < scene->labels->len; i++) {
        const ChLabel *label = &g_array_index(scene->labels, ChLabel, i);
        draw_label(cr, scene, frame, label, taken);
        probes &= !g_str_equal(label->place, scene->probe.place);
    }
    if (probes)
        draw_label(cr, scene, frame, &scene->probe, taken);
}
