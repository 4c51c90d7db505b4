#include "scene/glyphs.h"

#include "analysis/constraint.h"
#include "analysis/spin.h"
#include "model/bearing.h"
#include "model/set.h"

static const guint32 HELD_COLOUR = 0x1c71d8;
static const guint32 SPRING_COLOUR = 0x26a269;
static const guint32 LOAD_COLOUR = 0xe01b24;
static const guint32 LINK_COLOUR = 0xc64600;
static const guint32 MASS_COLOUR = 0x9141ac;
static const guint32 HOT_COLOUR = 0xff7800;
static const guint32 COOL_COLOUR = 0x33c7de;
static const guint32 NODE_COLOUR = 0x77767b;
/* The length of a support's cone, in radii of the model. */
static const double SIZE = 0.05;

typedef struct {
    ChGeometry *geometry;
    const ChMesh *mesh;
    guint8 *shown; /* of each node */
    double size;
    const float *reaches; /* how far the sections at each node stand out from it */
} Painter;

/* From a ring round `base` to one round `tip`, closed at the base. */
static void add_cone(const Painter *painter, ChVec3 base, ChVec3 tip, double base_radius,
                     double tip_radius, guint32 rgb)
{
    enum {
        STEPS = 8
    };
    ChColour colour = ch_colour_from_hex(rgb, 1);
    ChVec3 axis = ch_vec3_unit(ch_vec3_subtract(tip, base));
    guint32 centre = ch_geometry_add_vertex(painter->geometry, base, axis, colour);
    for (guint32 step = 0; step < STEPS; step++) {
        ChVec3 out = ch_vec3_rotate(ch_vec3_perpendicular(axis), axis, 2 * G_PI * step / STEPS);
        guint32 low = ch_geometry_add_vertex(painter->geometry,
                                             ch_vec3_step(base, base_radius, out), out, colour);
        guint32 next = centre + 1 + 2 * ((step + 1) % STEPS);
        ch_geometry_add_vertex(painter->geometry, ch_vec3_step(tip, tip_radius, out), out, colour);
        ch_geometry_add(painter->geometry, CH_LIST_CLOSED, (guint32[]){low, next, low + 1});
        ch_geometry_add(painter->geometry, CH_LIST_CLOSED, (guint32[]){next, next + 1, low + 1});
        ch_geometry_add(painter->geometry, CH_LIST_CLOSED, (guint32[]){centre, next, low});
    }
}

static gboolean points_outward(const Painter *painter, ChVec3 point, ChVec3 direction)
{
    return ch_vec3_dot(direction, ch_vec3_subtract(point, painter->geometry->centre)) >
           1e-6 * painter->size;
}

/* A second head marks a moment. */
static void add_arrow(const Painter *painter, ChVec3 point, ChVec3 direction, double length,
                      int heads, guint32 rgb)
{
    /* It stands outside the model, whichever end that puts on the node. */
    ChVec3 tip =
        points_outward(painter, point, direction) ? ch_vec3_step(point, length, direction) : point;
    double head = painter->size;
    add_cone(painter, ch_vec3_step(tip, -length, direction), ch_vec3_step(tip, -head, direction),
             0.08 * head, 0.08 * head, rgb);
    for (int i = 0; i < heads; i++)
        add_cone(painter, ch_vec3_step(tip, -head * (1 + 0.7 * i), direction),
                 ch_vec3_step(tip, -head * 0.7 * i, direction), 0.3 * head, 0, rgb);
}

/* The nodes that are shown and not crowded by an earlier one. */
static GArray *thin_out(const Painter *painter, const GArray *nodes, double spacing)
{
    enum {
        MOST = 400
    };
    GArray *kept = ch_indices_new();
    for (guint i = 0; i < nodes->len && kept->len < MOST; i++) {
        int node = g_array_index(nodes, int, i);
        guint clear = kept->len;
        while (painter->shown[node] && clear > 0 &&
               ch_vec3_distance(painter->mesh->points[g_array_index(kept, int, clear - 1)],
                                painter->mesh->points[node]) > spacing)
            clear--;
        if (painter->shown[node] && clear == 0)
            g_array_append_val(kept, node);
    }
    return kept;
}

/* A cone for each held translation, with a plate behind it if the rotation about it is held. */
static void add_arrow_at(const Painter *painter, int node, ChVec3 direction, int heads)
{
    ChVec3 point = painter->mesh->points[node];
    add_arrow(
        painter,
        ch_vec3_step(point,
                     (points_outward(painter, point, direction) ? 1 : -1) * painter->reaches[node],
                     direction),
        direction, 3.2 * painter->size, heads, LOAD_COLOUR);
}

static void add_restraint(const Painter *painter, ChVec3 point, const ChRestraint *restraint,
                          int freedoms)
{
    for (int i = 0; i < freedoms; i++) {
        if (!(restraint->held & CH_BIT(i)) && restraint->stiffness[i] == 0)
            continue;
        ChVec3 axis = restraint->axes[i % 3];
        double side = ch_vec3_dot(axis, ch_vec3_subtract(point, painter->geometry->centre)) >
                              1e-6 * painter->size
                          ? painter->size
                          : -painter->size;
        guint32 rgb = restraint->held & CH_BIT(i) ? HELD_COLOUR : SPRING_COLOUR;
        if (i < 3)
            add_cone(painter, ch_vec3_step(point, 0.8 * side, axis), point, 0.26 * painter->size, 0,
                     rgb);
        else
            add_cone(painter, ch_vec3_step(point, 1.25 * side, axis),
                     ch_vec3_step(point, 0.7 * side, axis), 0.26 * painter->size, 0, rgb);
    }
}

/* Four cones that stand on the shaft's surface. */
static void add_bearing(const Painter *painter, const ChStructure *structure, int node,
                        const ChRestraint *restraint)
{
    double radius = 0;
    for (guint i = 0; i < 2 * structure->skin->lines->len; i++) {
        int element = g_array_index(structure->skin->lines, int, i / 2);
        const ChElementType *type = structure->types[element];
        ChVec3 frame[3];
        if (ch_mesh_element_nodes(structure->mesh, element)[i % 2] == node && type->family->outline)
            radius = fmax(
                radius,
                -type->family->outline(type, i % 2 ? 1 : -1, restraint->axes[2], frame).corner[0]);
    }
    for (int i = 0; i < 4; i++) {
        ChVec3 out = ch_vec3_scale(restraint->axes[i % 2], i < 2 ? 1 : -1);
        ChVec3 tip = ch_vec3_step(painter->mesh->points[node], radius, out);
        add_cone(painter, ch_vec3_step(tip, painter->size, out), tip, 0.4 * painter->size, 0,
                 SPRING_COLOUR);
    }
}

/* A line from the middle of what is linked, or from its reference, to each of its nodes. */
static void add_link(const Painter *painter, const ChModel *model, const ChItem *link)
{
    g_autoptr(ChMembers) members = ch_item_dup_members(model, link);
    const ChItem *reference = ch_model_find(model, CH_SETS, ch_item_get_text(link, "reference"));
    g_autoptr(GArray) hub = reference ? ch_set_dup_nodes(model, reference, NULL) : NULL;
    const GArray *around = hub && hub->len ? hub : members->nodes;
    ChVec3 centre = ch_vec3(0, 0, 0);
    for (guint i = 0; i < around->len; i++)
        centre = ch_vec3_step(centre, 1.0 / around->len,
                              painter->mesh->points[g_array_index(around, int, i)]);
    ChColour colour = ch_colour_from_hex(LINK_COLOUR, 1);
    guint32 middle = ch_geometry_add_vertex(painter->geometry, centre, ch_vec3(0, 0, 0), colour);
    g_autoptr(GArray) nodes = thin_out(painter, members->nodes, painter->size);
    for (guint i = 0; i < nodes->len; i++)
        ch_geometry_add(painter->geometry, CH_LIST_EDGES,
                        (guint32[]){middle, ch_geometry_add_vertex(
                                                painter->geometry,
                                                painter->mesh->points[g_array_index(nodes, int, i)],
                                                ch_vec3(0, 0, 0), colour)});
    if (around->len > 0)
        ch_geometry_add(painter->geometry, CH_LIST_POINTS, &middle);
}

static void add_prescribed(const Painter *painter, const ChStructure *structure, const ChItem *load)
{
    g_autoptr(GArray) all = ch_load_dup_nodes(load, structure->model, NULL);
    g_autoptr(GArray) nodes = all ? thin_out(painter, all, 3 * painter->size) : NULL;
    for (guint i = 0; nodes && i < nodes->len; i++) {
        ChVec3 point = painter->mesh->points[g_array_index(nodes, int, i)];
        double values[6];
        ChRestraint restraint = ch_load_kind(load)->prescribe(load->data, point, values);
        add_restraint(painter, point, &restraint,
                      MAX(structure->freedoms[g_array_index(nodes, int, i)], 3));
        for (gsize half = 0; half < 2; half++) {
            ChVec3 motion = ch_vec3_combine(restraint.axes, values + 3 * half, 3);
            if (ch_vec3_length(motion) > 0)
                add_arrow(painter, point, ch_vec3_unit(motion), 3.2 * painter->size, 1 + (int)half,
                          HELD_COLOUR);
        }
    }
}

static void add_support(const Painter *painter, const ChStructure *structure, const ChItem *support)
{
    const ChItem *set = ch_model_find(structure->model, CH_SETS, ch_item_get_text(support, "set"));
    g_autoptr(GArray) all = set ? ch_set_dup_nodes(structure->model, set, NULL) : NULL;
    g_autoptr(GArray) nodes = all ? thin_out(painter, all, 2 * painter->size) : NULL;
    for (guint i = 0; nodes && i < nodes->len; i++) {
        int node = g_array_index(nodes, int, i);
        ChRestraint restraint = ch_support_restrain(support, painter->mesh->points[node]);
        if (support->kind == &CH_BEARING.kind)
            add_bearing(painter, structure, node, &restraint);
        else
            add_restraint(painter, painter->mesh->points[node], &restraint,
                          MAX(structure->freedoms[node], 3));
    }
}

/* Consistent loads point backward at the corners of quadratic elements, so the arrows stand where
 * the load is strong. */
static void add_load(const Painter *painter, const ChItem *load, const ChWrench *nodal,
                     ChWrench total)
{
    total.force = ch_vec3_scale(total.force, load->kind == &CH_GROUND.kind ? -1 : 1);
    if (!ch_item_get_text(load, "set") && !ch_kind_find_field(load->kind, "axis")) {
        if (ch_vec3_length(total.force) > 0)
            add_arrow(painter,
                      ch_vec3_step(painter->geometry->centre, -0.5 * painter->geometry->radius,
                                   ch_vec3_unit(total.force)),
                      ch_vec3_unit(total.force), 5 * painter->size, 1, LOAD_COLOUR);
        return;
    }
    /* The moments that stand for a load along a beam are nothing that the user applied. */
    for (int heads = 1; heads <= (ch_item_get_slot(load, "moment") ? 2 : 1); heads++) {
        double sum = 0;
        int loaded = 0;
        for (int node = 0; node < painter->mesh->node_count; node++) {
            double size = ch_vec3_length(heads == 1 ? nodal[node].force : nodal[node].moment);
            sum += size;
            loaded += size > 0;
        }
        g_autoptr(GArray) strong = ch_indices_new();
        for (int node = 0; node < painter->mesh->node_count && loaded > 0; node++)
            if (ch_vec3_length(heads == 1 ? nodal[node].force : nodal[node].moment) >=
                (loaded > 4 ? 0.8 : 0.1) * sum / loaded)
                g_array_append_val(strong, node);
        g_autoptr(GArray) nodes = thin_out(painter, strong, 3 * painter->size);
        for (guint i = 0; i < nodes->len; i++) {
            int node = g_array_index(nodes, int, i);
            add_arrow_at(painter, node,
                         ch_vec3_unit(heads == 1 ? nodal[node].force : nodal[node].moment), heads);
        }
    }
}

/* On the axis, beyond the end of what spins. */
static void add_spin(const Painter *painter, const ChModel *model, const ChItem *load)
{
    const ChSpin *spin = load->data;
    g_autoptr(ChMembers) members = ch_item_dup_members(model, load);
    if (members->nodes->len == 0)
        return;
    ChVec3 axis = ch_vec3_unit(ch_spin_velocity(spin));
    ChVec3 point = spin->frame == CH_FRAME_ROTATING
                       ? spin->point
                       : painter->mesh->points[g_array_index(members->nodes, int, 0)];
    double reach = -INFINITY;
    for (guint i = 0; i < members->nodes->len; i++)
        reach =
            fmax(reach,
                 ch_vec3_dot(axis, ch_vec3_subtract(
                                       painter->mesh->points[g_array_index(members->nodes, int, i)],
                                       point)));
    add_arrow(painter, ch_vec3_step(point, reach + painter->size, axis), axis, 4 * painter->size, 2,
              LOAD_COLOUR);
}

/* From the rim, the way that it pulls when the rotor has not yet turned. */
static void add_unbalance(const Painter *painter, const ChModel *model, const ChItem *load)
{
    g_autoptr(ChMembers) members = ch_item_dup_members(model, load);
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++) {
        const ChItem *spin = ch_model_item(model, CH_LOADS, i);
        if (spin->kind != &CH_SPIN.kind)
            continue;
        g_autoptr(ChMembers) spinning = ch_item_dup_members(model, spin);
        g_autofree guint8 *spins = ch_indices_dup_mask(spinning->nodes, model->mesh->node_count);
        ChVec3 frame[3];
        ch_vec3_frame_about(ch_spin_velocity(spin->data), frame);
        ChVec3 direction = ch_vec3_rotate(frame[1], frame[0],
                                          ((const ChUnbalance *)load->data)->phase * G_PI / 180);
        for (guint n = 0; n < members->nodes->len; n++) {
            int node = g_array_index(members->nodes, int, n);
            if (spins[node] && painter->shown[node])
                add_arrow(painter,
                          ch_vec3_step(
                              painter->mesh->points[node],
                              painter->reaches[node] +
                                  (points_outward(painter, painter->mesh->points[node], direction)
                                       ? 0
                                       : 3 * painter->size),
                              direction),
                          direction, 3 * painter->size, 1, LOAD_COLOUR);
        }
    }
}

/* Beads on its set, which are cool for convection and radiation. */
static void add_heat(const Painter *painter, const ChModel *model, const ChItem *load)
{
    gboolean cools = ch_item_get_slot(load, "ambient") || ch_item_get_slot(load, "emissivity");
    g_autoptr(GArray) all =
        ch_item_get_text(load, "set") ? ch_load_dup_nodes(load, model, NULL) : NULL;
    g_autoptr(GArray) nodes = all ? thin_out(painter, all, (cools ? 4 : 3) * painter->size) : NULL;
    for (guint i = 0; nodes && i < 2 * nodes->len; i++) {
        int node = g_array_index(nodes, int, i / 2);
        double reach = (cools ? 0.3 : 0.4) * painter->size;
        ChVec3 point = painter->mesh->points[node];
        add_cone(painter, point,
                 ch_vec3_step(point, (i % 2 ? 1 : -1) * (reach + 1.5 * painter->reaches[node]),
                              ch_vec3_axis(2)),
                 reach + painter->reaches[node], 0, cools ? COOL_COLOUR : HOT_COLOUR);
    }
}

static float *dup_reaches(const ChSurface *surface)
{
    float *reaches = g_new0(float, surface->structure->mesh->node_count + 1);
    for (guint p = 0; p < surface->patches->len; p++) {
        const ChPatch *patch = ch_surface_patch(surface, p);
        for (int a = 0; patch->reach > 0 && a < ch_shape_node_count(patch->face.shape); a++)
            reaches[patch->face.nodes[a]] = MAX(reaches[patch->face.nodes[a]], patch->reach);
    }
    return reaches;
}

/* A line for each pair of nodes that a user element couples, and a coil for a spring to the ground.
 */
static void add_attached_spring(const Painter *painter, const ChAttachment *attachment)
{
    enum {
        BENDS = 8
    };
    ChVec3 point = painter->mesh->points[attachment->nodes[0]];
    ChColour colour = ch_colour_from_hex(LINK_COLOUR, 1);
    for (int i = 0; i <= (attachment->type.nodes > 1 ? 1 : BENDS); i++) {
        ChVec3 coil = ch_vec3(i > 0 && i < BENDS ? (i % 2 - 0.5) : 0, 0, -2.5 * i / BENDS);
        guint32 vertex = ch_geometry_add_vertex(painter->geometry,
                                                attachment->type.nodes > 1
                                                    ? painter->mesh->points[attachment->nodes[i]]
                                                    : ch_vec3_step(point, painter->size, coil),
                                                ch_vec3(0, 0, 0), colour);
        if (i > 0)
            ch_geometry_add(painter->geometry, CH_LIST_EDGES, (guint32[]){vertex - 1, vertex});
    }
}

static void add_attachments(const Painter *painter, const ChStructure *structure,
                            gboolean with_discs)
{
    g_autoptr(GArray) all = ch_indices_new();
    for (guint i = 0; i < structure->attachments->len; i++) {
        const ChAttachment *attachment = &g_array_index(structure->attachments, ChAttachment, i);
        const ChFamily *family = attachment->type.family;
        if ((attachment->type.nodes > 1 || !family->mass) && painter->shown[attachment->nodes[0]])
            add_attached_spring(painter, attachment);
        else if (!family->stiffness && (with_discs || !family->outline))
            g_array_append_val(all, attachment->nodes[0]);
    }
    g_autoptr(GArray) nodes = thin_out(painter, all, 2 * painter->size);
    for (guint i = 0; i < 2 * nodes->len; i++) {
        ChVec3 point = painter->mesh->points[g_array_index(nodes, int, i / 2)];
        add_cone(painter, point,
                 ch_vec3_step(point, (i % 2 ? 0.8 : -0.8) * painter->size, ch_vec3_axis(2)),
                 0.7 * painter->size, 0, MASS_COLOUR);
    }
}

ChGeometry *ch_glyphs_new(const ChSurface *surface, ChWrench *resultants)
{
    const ChStructure *structure = surface->structure;
    const ChModel *model = structure->model;
    g_autofree float *reaches = dup_reaches(surface);
    Painter painter = {ch_geometry_new(surface->geometry->centre, surface->geometry->radius),
                       model->mesh, surface->shown_nodes, SIZE * surface->geometry->radius,
                       reaches};
    for (int i = 0; i < ch_model_count(model, CH_SUPPORTS); i++)
        if (ch_constraint_kind(ch_model_item(model, CH_SUPPORTS, i)))
            add_link(&painter, model, ch_model_item(model, CH_SUPPORTS, i));
        else
            add_support(&painter, structure, ch_model_item(model, CH_SUPPORTS, i));
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++) {
        g_autofree ChWrench *nodal =
            ch_load_dup_nodal(ch_model_item(model, CH_LOADS, i), structure, NULL);
        resultants[i] = nodal ? ch_load_resultant(nodal, model->mesh) : (ChWrench){0};
        if (ch_model_item(model, CH_LOADS, i)->kind == &CH_SPIN.kind)
            add_spin(&painter, model, ch_model_item(model, CH_LOADS, i));
        else if (ch_model_item(model, CH_LOADS, i)->kind == &CH_UNBALANCE.kind)
            add_unbalance(&painter, model, ch_model_item(model, CH_LOADS, i));
        else if (ch_load_kind(ch_model_item(model, CH_LOADS, i))->prescribe)
            add_prescribed(&painter, structure, ch_model_item(model, CH_LOADS, i));
        else if (ch_load_kind(ch_model_item(model, CH_LOADS, i))->heat)
            add_heat(&painter, model, ch_model_item(model, CH_LOADS, i));
        else if (nodal)
            add_load(&painter, ch_model_item(model, CH_LOADS, i), nodal, resultants[i]);
    }
    add_attachments(&painter, structure, surface->look.plain || surface->skin->lines->len == 0);
    for (guint i = 0; i < surface->loose_nodes->len; i++) {
        guint32 dot = ch_geometry_add_vertex(
            painter.geometry, model->mesh->points[g_array_index(surface->loose_nodes, int, i)],
            ch_vec3(0, 0, 0), ch_colour_from_hex(NODE_COLOUR, 1));
        ch_geometry_add(painter.geometry, CH_LIST_POINTS, &dot);
    }
    return painter.geometry;
}
