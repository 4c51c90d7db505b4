#include "scene/passes.h"

const ChVec3 CH_LIGHT = {.at = {-0.28, 0.48, 0.8314}};

/* With more lines than this, a ghost is only an outline. */
enum {
    MOST_GHOST_LINES = 30000
};

static void add_pass(GArray *passes, ChPass pass, ChList list)
{
    pass.list = list;
    if (pass.geometry && pass.geometry->lists[list]->len > 0)
        g_array_append_val(passes, pass);
}

static void add_triangles(GArray *passes, ChPass pass)
{
    add_pass(passes, pass, CH_LIST_CLOSED);
    add_pass(passes, pass, CH_LIST_OPEN);
}

static ChPass in_colour(ChPass pass, ChColour colour, double width)
{
    pass.paint = CH_PAINT_FLAT;
    pass.colour = colour;
    pass.width = width;
    return pass;
}

static void add_faces(const ChScene *scene, ChPass painted, GArray *passes)
{
    const ChView *view = scene->view;
    gboolean contoured = painted.paint == CH_PAINT_CONTOUR;
    gboolean only_lines =
        contoured && view->contours == CH_CONTOURS_ISOLINES && scene->part != CH_SHOW_PHASE;
    ChPass faces = only_lines ? in_colour(painted, ch_colour_from_hex(0xf2f2f2, 1), 0) : painted;
    faces.shading = contoured ? 0.38 : 0.5;
    if (view->style == CH_STYLE_HIDDEN_LINE) {
        faces = in_colour(
            painted, scene->transparent ? (ChColour){0} : ch_palette(scene->dark).background, 0);
        faces.blank = TRUE;
    }
    if (view->style != CH_STYLE_WIREFRAME)
        add_triangles(passes, faces);
    painted.isolines = painted.decal = TRUE;
    painted.width = 1.8;
    if (only_lines)
        add_triangles(passes, painted);
    else if (contoured && view->contours == CH_CONTOURS_OUTLINED && scene->part != CH_SHOW_PHASE)
        add_triangles(passes, in_colour(painted, ch_palette(scene->dark).edge, 0.9));
}

/* `scale` is the units of the frame in one of the model. Lines thin out where they would crowd out
 * the colours. */
static void add_lines(const ChScene *scene, ChPass painted, double scale, GArray *passes)
{
    ChPalette palette = ch_palette(scene->dark);
    ChStyle style = scene->view->style;
    const ChSurface *surface = scene->surface;
    gboolean filled = style == CH_STYLE_EDGES || style == CH_STYLE_SHADED;
    double room = surface->grain > 0 ? CLAMP(scale * surface->grain / 8, 0.25, 1) : 1;
    ChPass line =
        in_colour(painted, filled ? palette.mesh_line : palette.wire, (filled ? 0.8 : 0.65) * room);
    if (style == CH_STYLE_WIREFRAME && painted.paint == CH_PAINT_CONTOUR)
        line.paint = CH_PAINT_CONTOUR;
    if (style != CH_STYLE_SHADED)
        add_pass(passes, line, CH_LIST_MESH_LINES);
    if (!filled)
        add_pass(passes, line, CH_LIST_RULINGS);
    line.colour = filled ? palette.edge : palette.wire;
    line.width = surface->look.shrunk
                     ? 0.6 * room
                     : 1.2 * CLAMP(scale * surface->bar_size / 45, filled ? 0.15 : 0.4, 1);
    add_pass(passes, line, CH_LIST_EDGES);
    /* Bars and points are cased, so that any colour shows on any ground. */
    for (ChList list = CH_LIST_BARS; list <= CH_LIST_POINTS; list++) {
        painted.width = list == CH_LIST_BARS ? (filled ? 3.4 : 2) : 9;
        add_pass(passes, in_colour(painted, palette.wire, painted.width + (filled ? 1.6 : 0)),
                 list);
        if (filled || line.paint == CH_PAINT_CONTOUR)
            add_pass(passes, painted, list);
    }
}

static void add_ghost(const ChScene *scene, GArray *passes)
{
    const ChGeometry *geometry = scene->surface->geometry;
    ChPass pass =
        in_colour((ChPass){geometry, scene->pose}, ch_colour_from_hex(0x8a8f98, 0.9F), 0.4);
    if (geometry->lists[CH_LIST_MESH_LINES]->len <= 2 * MOST_GHOST_LINES &&
        scene->view->style != CH_STYLE_SHADED)
        add_pass(passes, pass, CH_LIST_MESH_LINES);
    add_pass(passes, pass, CH_LIST_RULINGS);
    pass.width = isinf(scene->surface->bar_size) ? 1 : 0.5;
    add_pass(passes, pass, CH_LIST_EDGES);
    pass.width = 1.4;
    add_pass(passes, pass, CH_LIST_BARS);
}

static void add_layer(const ChGeometry *geometry, GArray *passes)
{
    ChPass pass = {geometry, .paint = CH_PAINT_VERTEX, .shading = 0.4};
    add_pass(passes, pass, CH_LIST_CLOSED);
    pass.decal = TRUE;
    add_pass(passes, pass, CH_LIST_OPEN);
    pass.width = 1;
    add_pass(passes, pass, CH_LIST_MESH_LINES);
    pass.width = 2;
    add_pass(passes, pass, CH_LIST_EDGES);
    pass.ghost = TRUE;
    pass.width = 4;
    add_pass(passes, pass, CH_LIST_BARS);
    pass.width = geometry->lists[CH_LIST_POINTS]->len > 200 ? 4 : 7;
    add_pass(passes, pass, CH_LIST_POINTS);
}

static ChPass of_prop(const ChScene *scene, ChPropKind kind, const float *motion, double width)
{
    return (ChPass){scene->props[kind].geometry,
                    scene->props[kind].pose,
                    {motion[0], motion[1]},
                    .paint = CH_PAINT_VERTEX,
                    .width = width};
}

static void add_props(const ChScene *scene, const float *motion, GArray *passes)
{
    ChPalette palette = ch_palette(scene->dark);
    add_pass(passes, of_prop(scene, CH_PROP_ORBITS, motion, 1.1), CH_LIST_EDGES);

    ChPass diagram = of_prop(scene, CH_PROP_DIAGRAM, motion, 0.7);
    diagram.decal = TRUE;
    add_pass(passes, diagram, CH_LIST_OPEN);
    add_pass(passes, diagram, CH_LIST_MESH_LINES);
    add_pass(passes, of_prop(scene, CH_PROP_DIAGRAM, motion, 1.5), CH_LIST_EDGES);

    /* Sand on the dark foot of viridis, and ink on anything else. */
    gboolean on_dark = ch_scene_has_contours(scene)
                           ? ch_scene_colour_scale(scene).map == CH_COLOURS_UNIFORM &&
                                 scene->view->contours != CH_CONTOURS_ISOLINES
                           : scene->dark && scene->view->style >= CH_STYLE_HIDDEN_LINE;
    add_pass(passes,
             in_colour(of_prop(scene, CH_PROP_NODAL_LINES, motion, 0),
                       on_dark ? ch_colour_from_hex(0xfff3d6, 1) : palette.edge, 2.4),
             CH_LIST_EDGES);

    float turn[2];
    ch_scene_turn(scene, turn);
    add_pass(passes,
             in_colour(of_prop(scene, CH_PROP_ARROWS, turn, 0),
                       ch_colour_from_hex(scene->dark ? 0xff7b72 : 0xd01820, 1), 1.4),
             CH_LIST_EDGES);

    ChPass marks = of_prop(scene, CH_PROP_MARKS, motion, 6);
    marks.ghost = TRUE;
    add_pass(passes, in_colour(marks, palette.background, 8.5), CH_LIST_POINTS);
    add_pass(passes, marks, CH_LIST_POINTS);

    ChPass marker = of_prop(scene, CH_PROP_MARKER, motion, 10);
    marker.ghost = TRUE;
    add_pass(passes, in_colour(marker, palette.text, 13), CH_LIST_POINTS);
    add_pass(passes, marker, CH_LIST_POINTS);
}

GArray *ch_scene_dup_passes(const ChScene *scene, ChFrame frame)
{
    GArray *passes = g_array_new(FALSE, FALSE, sizeof(ChPass));
    ChPass painted = {scene->surface ? scene->surface->geometry : NULL, scene->pose,
                      .paint = ch_scene_has_contours(scene) ? CH_PAINT_CONTOUR : CH_PAINT_VERTEX};
    float unused[2];
    ch_scene_weights(scene, painted.motion, unused);
    if (scene->surface) {
        add_faces(scene, painted, passes);
        add_lines(scene, painted, frame.height / scene->camera.span, passes);
    }
    if (scene->surface && scene->field && scene->view->ghost)
        add_ghost(scene, passes);
    for (int layer = 0; layer < CH_LAYER_COUNT; layer++)
        if (scene->layers[layer])
            add_layer(scene->layers[layer], passes);
    add_props(scene, painted.motion, passes);
    return passes;
}
