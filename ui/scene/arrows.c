#include "scene/arrows.h"

#include "scene/contour.h"

/* One arrow stands in each cell of a grid over the model. */
enum {
    CELLS = 22
};
static const double LONGEST_IN_RADII = 0.2;

const ChQuantity *ch_arrows_choose_vector(const ChQuantity *quantity)
{
    for (int back = 0; quantity && back <= 3 && back <= quantity - CH_QUANTITIES; back++)
        if (ch_quantity_is_length(quantity - back))
            return quantity - back;
    return CH_QUANTITIES;
}

/* The barbs are linear in the vector too, so the whole arrow grows and shrinks with it. */
static void add_arrow(const ChScene *scene, int node, const ChVec3 *parts, ChGeometry *arrows,
                      GArray *motions)
{
    ChVec3 across[2];
    ChVec3 shifts[2];
    ChVec3 along = ch_vec3_unit(parts[ch_vec3_length(parts[1]) > ch_vec3_length(parts[0])]);
    across[0] = ch_vec3_perpendicular(along);
    across[1] = ch_vec3_cross(along, across[0]);
    ch_scene_find_shifts(scene, node, shifts);
    guint32 first = motions->len;
    for (guint32 i = 0; i < 6; i++) {
        ChMotion motion = {0};
        for (int part = 0; part < 2; part++) {
            ChVec3 reach = ch_vec3_scale(parts[part], i < 2 ? i : 0.76);
            if (i >= 2)
                reach = ch_vec3_step(reach, i % 2 ? 0.09 : -0.09,
                                     ch_vec3_cross(across[i / 4], parts[part]));
            for (int k = 0; k < 3; k++)
                motion.shift[part][k] =
                    (float)(reach.at[k] + scene->amplitude * shifts[part].at[k] / arrows->radius);
        }
        g_array_append_val(motions, motion);
        ch_geometry_add_vertex(arrows, scene->surface->structure->mesh->points[node],
                               ch_vec3(0, 0, 0), (ChColour){0});
        if (i != 1)
            ch_geometry_add(arrows, CH_LIST_EDGES, (guint32[]){first + i, first + 1});
    }
}

static guint8 *dup_outer_nodes(const ChSurface *surface)
{
    guint8 *outer = g_new0(guint8, surface->structure->mesh->node_count + 1);
    for (guint p = 0; p < surface->patches->len; p++) {
        ChShape shape;
        const int *nodes = ch_patch_nodes(surface, ch_surface_patch(surface, p), &shape);
        for (int a = 0; a < ch_shape_node_count(shape); a++)
            outer[nodes[a]] = surface->shown_nodes[nodes[a]];
    }
    return outer;
}

static int find_cell(const ChGeometry *model, ChVec3 point)
{
    int cell = 0;
    for (int k = 0; k < 3; k++)
        cell =
            cell * CELLS +
            (int)CLAMP(CELLS * (0.4999 + (point.at[k] - model->centre.at[k]) / (2 * model->radius)),
                       0, CELLS - 1);
    return cell;
}

ChProp ch_arrows_of(const ChScene *scene, const ChQuantity *vector, double range)
{
    const ChResult *result = scene->subject.result;
    const ChGeometry *model = scene->surface->geometry;
    g_autoptr(ChValues) lengths = ch_values_of_step(vector, result, scene->subject.step);
    double largest = fmax(ch_values_largest(lengths), range);
    if (lengths->location == CH_AT_WHOLE || !(largest > 0))
        return (ChProp){0};
    ChValues *components[3];
    for (int k = 0; k < 3; k++)
        components[k] = ch_values_of_step(vector + 1 + k, result, scene->subject.step);
    g_autofree guint8 *outer = dup_outer_nodes(scene->surface);
    g_autofree guint8 *taken = g_new0(guint8, CELLS * CELLS * CELLS);
    g_autoptr(GArray) motions = g_array_new(FALSE, FALSE, sizeof(ChMotion));
    ChGeometry *arrows = ch_geometry_new(model->centre, model->radius);
    for (int site = 0; site < lengths->count; site++) {
        int node = lengths->location == CH_AT_SUPPORTS
                       ? g_array_index(result->sites.supports, int, site)
                       : site;
        int cell = find_cell(model, scene->surface->structure->mesh->points[node]);
        /* Each reaction is drawn, since a few may carry the whole load. */
        if (!outer[node] || (taken[cell] && lengths->location == CH_AT_NODES))
            continue;
        taken[cell] = TRUE;
        ChVec3 parts[2];
        for (int k = 0; k < 3; k++) {
            parts[0].at[k] = LONGEST_IN_RADII / largest * creal(components[k]->at[site]);
            parts[1].at[k] = LONGEST_IN_RADII / largest * cimag(components[k]->at[site]);
        }
        if (creal(lengths->at[site]) > 0.02 * largest)
            add_arrow(scene, node, parts, arrows, motions);
    }
    for (int k = 0; k < 3; k++)
        ch_values_unref(components[k]);
    return ch_prop_of(arrows, motions);
}
