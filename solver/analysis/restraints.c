#include "analysis/restraints.h"

#include "analysis/load.h"
#include "analysis/spread.h"
#include "elements/dense.h"
#include "model/bearing.h"
#include "model/set.h"

#include <lapacke.h>
#include <string.h>

/* Held directions closer than this angle are one. */
static const double SAME_DIRECTION = 1e-6;

void ch_restraints_free(ChRestraints *restraints)
{
    g_free(restraints->held);
    g_free(restraints->flat);
    g_free(restraints->frame_of);
    g_array_unref(restraints->frames);
    g_array_unref(restraints->springs);
    g_array_unref(restraints->links);
    g_free(restraints);
}

/* Turns the free axes so that the first of them lies along what is new in `direction`, and holds
 * it. */
static void hold_direction(ChRestraints *restraints, int node, int half, ChVec3 direction,
                           double tolerance)
{
    const ChNodeFrame *known = ch_restraints_frame(restraints, node);
    ChNodeFrame frame = known
                            ? *known
                            : (ChNodeFrame){{{ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)},
                                             {ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)}}};
    for (int i = 0; !known && i < 6; i++)
        frame.directions[i / 3][i % 3].at[i % 3] = (restraints->held[node] & CH_BIT(i)) != 0;
    for (int i = 0; i < 3; i++)
        frame.directions[half][i] =
            ch_vec3_step(frame.directions[half][i], direction.at[i], direction);
    if (known)
        g_array_index(restraints->frames, ChNodeFrame, restraints->frame_of[node] - 1) = frame;
    ChVec3 *axes = frame.axes[half];
    ChVec3 given = direction;
    int nearest = -1;
    for (int i = 0; i < 3; i++) {
        if (restraints->held[node] & CH_BIT(3 * half + i))
            direction = ch_vec3_reject(direction, axes[i]);
        else if (nearest < 0 || fabs(ch_vec3_dot(direction, axes[i])) >
                                    fabs(ch_vec3_dot(direction, axes[nearest])))
            nearest = i;
    }
    if (nearest < 0 || ch_vec3_length(direction) < tolerance)
        return;
    restraints->held[node] |= CH_BIT(3 * half + nearest);
    direction = ch_vec3_unit(ch_vec3_scale(direction, ch_vec3_dot(direction, axes[nearest])));
    ChVec3 about = ch_vec3_cross(axes[nearest], direction);
    if (ch_vec3_length(about) < 1e-14 && ch_vec3_length(ch_vec3_cross(given, direction)) < 1e-14)
        return;
    for (int i = 0; i < 3; i++)
        axes[i] = ch_vec3_rotate(axes[i], ch_vec3_unit(about), asin(ch_vec3_length(about)));
    if (!known) {
        g_array_set_size(restraints->frames, restraints->frames->len + 1);
        restraints->frame_of[node] = (int)restraints->frames->len;
    }
    g_array_index(restraints->frames, ChNodeFrame, restraints->frame_of[node] - 1) = frame;
}

static void hold(ChRestraints *restraints, int node, ChRestraint restraint)
{
    for (int i = 0; i < 6; i++)
        if (restraint.held & CH_BIT(i))
            hold_direction(restraints, node, i / 3, restraint.axes[i % 3], SAME_DIRECTION);
}

/* Once for each node, and loosely, since rounded coordinates tilt each element a little. */
static void hold_planes(ChRestraints *restraints, const ChStructure *structure)
{
    g_autofree guint8 *done = g_new0(guint8, structure->mesh->node_count + 1);
    for (int element = 0; element < structure->mesh->element_count; element++) {
        if (!structure->types[element] || !structure->types[element]->family->find_plane)
            continue;
        ChPiece piece = ch_structure_piece(structure, element);
        ChVec3 normal = piece.type->family->find_plane(piece.type, piece.x);
        for (const int *node = piece.nodes; node < piece.nodes + piece.type->nodes; node++) {
            if (done[*node])
                continue;
            done[*node] = TRUE;
            restraints->flat[*node] = !restraints->held[*node];
            hold_direction(restraints, *node, 0, normal, CH_PLANE_TILT);
        }
    }
}

static void add_spring(ChRestraints *restraints, const ChStructure *structure, int node,
                       const ChRestraint *restraint, double share)
{
    int f = structure->freedoms[node];
    ChAttachment spring = {{node}, {.shape = CH_SHAPE_POINT, .nodes = 1, .freedoms = f}};
    for (int i = 0; i < f; i++)
        ch_dense_add_dyad(spring.stiffness, f, i / 3 * 3, i / 3 * 3,
                          share * restraint->stiffness[i], restraint->axes[i % 3],
                          restraint->axes[i % 3]);
    g_array_append_vals(restraints->springs, &spring, f > 0);
}

int ch_restraints_find_housing(const ChStructure *structure, const ChItem *bearing, int node)
{
    const ChItem *set =
        ch_model_find(structure->model, CH_SETS, ((const ChBearing *)bearing->data)->housing);
    g_autoptr(GArray) nodes = set ? ch_set_dup_nodes(structure->model, set, NULL) : NULL;
    const ChVec3 *x = structure->mesh->points;
    int nearest = -1;
    for (guint i = 0; nodes && i < nodes->len; i++) {
        int other = g_array_index(nodes, int, i);
        if (other != node && structure->freedoms[other] > 0 &&
            (nearest < 0 ||
             ch_vec3_distance(x[other], x[node]) < ch_vec3_distance(x[nearest], x[node])))
            nearest = other;
    }
    return nearest;
}

static void add_bearing(ChRestraints *restraints, ChLink link, const ChRestraint *restraint)
{
    int count = link.nodes[1] < 0 ? 1 : 2;
    ChAttachment spring = {
        {link.nodes[0], link.nodes[1]},
        {.shape = count == 1 ? CH_SHAPE_POINT : CH_SHAPE_LINE2, .nodes = count, .freedoms = 3}};
    for (int a = 0; a < count; a++)
        for (int b = 0; b < count; b++)
            for (int i = 0; i < 3; i++)
                ch_dense_add_dyad(spring.stiffness, 3 * count, 3 * a, 3 * b,
                                  (a == b ? 1 : -1) * restraint->stiffness[i], restraint->axes[i],
                                  restraint->axes[i]);
    g_array_append_val(restraints->springs, spring);
    g_array_append_val(restraints->links, link);
}

static void add_support(ChRestraints *restraints, const ChStructure *structure,
                        const ChItem *support, const GArray *nodes)
{
    g_autofree double *shares = ch_kind_find_field(support->kind, "stiffness")
                                    ? ch_spread_dup_shares(structure, nodes, TRUE)
                                    : NULL;
    for (guint n = 0; n < nodes->len; n++) {
        int node = g_array_index(nodes, int, n);
        ChRestraint restraint = ch_support_restrain(support, structure->mesh->points[node]);
        hold(restraints, node, restraint);
        if (shares)
            add_spring(restraints, structure, node, &restraint, shares[node]);
        if (support->kind == &CH_BEARING.kind && structure->freedoms[node] > 0)
            add_bearing(
                restraints,
                (ChLink){support, {node, ch_restraints_find_housing(structure, support, node)}},
                &restraint);
    }
}

static void add_prescribed(ChRestraints *restraints, const ChModel *model, const ChItem *load)
{
    g_autoptr(GArray) nodes =
        ch_load_kind(load)->prescribe && *(const gboolean *)ch_item_get_slot(load, "holds")
            ? ch_load_dup_nodes(load, model, NULL)
            : NULL;
    for (guint n = 0; nodes && n < nodes->len; n++) {
        int node = g_array_index(nodes, int, n);
        double values[6];
        hold(restraints, node,
             ch_load_kind(load)->prescribe(load->data, model->mesh->points[node], values));
    }
}

void ch_restraints_resolve(const ChRestraints *restraints, int node, const ChRestraint *restraint,
                           double *values)
{
    const ChNodeFrame *frame = ch_restraints_frame(restraints, node);
    for (gsize half = 0; half < 2; half++) {
        double matrix[3][3];
        double *along = values + 3 * half;
        for (int i = 0; i < 3; i++) {
            gboolean given = (restraint->held & CH_BIT(3 * half + i)) != 0;
            ChVec3 pull = frame ? ch_vec3_combine(frame->directions[half], restraint->axes[i].at, 3)
                                : restraint->axes[i];
            for (int j = 0; j < 3; j++)
                matrix[j][i] = given ? i == j : ch_vec3_dot(pull, restraint->axes[j]);
            along[i] = given ? along[i] : 0;
        }
        double singular_values[3];
        int rank = 0;
        LAPACKE_dgelss(LAPACK_COL_MAJOR, 3, 3, 1, matrix[0], 3, along, 3, singular_values, 1e-10,
                       &rank);
        memcpy(along, ch_vec3_combine(restraint->axes, along, 3).at, sizeof(ChVec3));
    }
    ch_node_frame_turn(frame, FALSE, values, 6, 1);
    for (int i = 0; i < 6; i++)
        values[i] = restraints->held[node] & CH_BIT(i) ? values[i] : 0;
}

ChRestraints *ch_restraints_new(const ChStructure *structure, const char *const *ignored)
{
    const ChModel *model = structure->model;
    ChRestraints *restraints = g_new(ChRestraints, 1);
    *restraints = (ChRestraints){g_new0(guint8, model->mesh->node_count + 1),
                                 g_new0(guint8, model->mesh->node_count + 1),
                                 g_new0(int, model->mesh->node_count + 1),
                                 g_array_new(FALSE, FALSE, sizeof(ChNodeFrame)),
                                 g_array_new(FALSE, FALSE, sizeof(ChAttachment)),
                                 g_array_new(FALSE, FALSE, sizeof(ChLink))};
    for (int i = 0; i < ch_model_count(model, CH_SUPPORTS); i++) {
        const ChItem *support = ch_model_item(model, CH_SUPPORTS, i);
        const ChItem *set = ch_model_find(model, CH_SETS, ((const ChSupport *)support->data)->set);
        g_autoptr(GArray) nodes = set && !(ignored && g_strv_contains(ignored, support->name))
                                      ? ch_set_dup_nodes(model, set, NULL)
                                      : NULL;
        if (nodes)
            add_support(restraints, structure, support, nodes);
    }
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++)
        add_prescribed(restraints, model, ch_model_item(model, CH_LOADS, i));
    hold_planes(restraints, structure);
    return restraints;
}

void ch_node_frame_turn(const ChNodeFrame *frame, gboolean back, double *values, int count,
                        gsize stride)
{
    for (int half = 0; frame && half < count / 3; half++) {
        double *v = values + stride * 3 * half;
        ChVec3 given = ch_vec3(v[0], v[stride], v[2 * stride]);
        ChVec3 global = ch_vec3_combine(frame->axes[half], given.at, 3);
        for (int i = 0; i < 3; i++)
            v[i * stride] = back ? global.at[i] : ch_vec3_dot(frame->axes[half][i], given);
    }
}
