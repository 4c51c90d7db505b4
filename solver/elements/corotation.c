#include "elements/corotation.h"

#include "elements/dense.h"

#include <string.h>

/* The weight of the nodes' rotations in the fit, beside their places. It settles a beam's twist. */
static const double TURNS_IN_FIT = 1e-3;

/* Radians between a node and the frame, beyond which the element has no meaning. */
static const double MOST_BENT = 1.3;

enum {
    NODES = CH_MOST_FACE_NODES,
    MOST = 6 * NODES
};

/* The frame R is the rotation of Σ y Xᵀ + w Σ Rₐ. All but it are as it sees them. */
typedef struct {
    int nodes;
    double weight;
    ChTurn frame;
    ChVec3 rest[NODES], places[NODES]; /* X and y, from their means */
    ChTurn turns[NODES];
    ChVec3 angles[NODES];
    ChVec3 compliance[3]; /* (tr U − U)⁻¹, for the stretch U of that sum */
    /* Once the element has answered. */
    ChVec3 forces[NODES], own_moments[NODES], moments[NODES];
    ChVec3 surplus; /* the compliance times the moment that they leave */
} Fit;

static ChVec3 get_vector(const double *values, int first)
{
    return ch_vec3(values[first], values[first + 1], values[first + 2]);
}

/* Fills X and y in global axes, and returns the weight. */
static double centre(const ChElementType *type, const ChVec3 *x, const double *u, ChVec3 *rest,
                     ChVec3 *places)
{
    ChVec3 means[2] = {0};
    double square = 0;
    for (int a = 0; a < type->nodes; a++) {
        means[0] = ch_vec3_step(means[0], 1.0 / type->nodes, ch_vec3_subtract(x[a], x[0]));
        means[1] = ch_vec3_step(means[1], 1.0 / type->nodes, get_vector(u, a * type->freedoms));
    }
    for (int a = 0; a < type->nodes; a++) {
        rest[a] = ch_vec3_subtract(ch_vec3_subtract(x[a], x[0]), means[0]);
        places[a] =
            ch_vec3_add(rest[a], ch_vec3_subtract(get_vector(u, a * type->freedoms), means[1]));
        square += ch_vec3_dot(rest[a], rest[a]) / type->nodes;
    }
    return square > 0 ? TURNS_IN_FIT * square : 1;
}

ChTurn ch_corotation_find_frame(const ChElementType *type, const ChVec3 *x,
                                const ChDeformation *deformation)
{
    ChVec3 rest[CH_MOST_NODES];
    ChVec3 places[CH_MOST_NODES];
    ChVec3 sum[3] = {0};
    double weight = centre(type, x, deformation->state.u, rest, places);
    if (type->freedoms == 3 && type->nodes < 3) {
        ChVec3 axis = ch_vec3_cross(rest[0], places[0]);
        return ch_turn_further(
            &CH_NO_TURN, ch_vec3_scale(ch_vec3_unit(axis), atan2(ch_vec3_length(axis),
                                                                 ch_vec3_dot(rest[0], places[0]))));
    }
    for (int a = 0; a < type->nodes; a++)
        for (int i = 0; i < 3; i++) {
            sum[i] = ch_vec3_step(sum[i], rest[a].at[i], places[a]);
            if (type->freedoms == 6)
                sum[i] = ch_vec3_step(sum[i], weight, deformation->turns[a].axes[i]);
        }
    return ch_turn_nearest(sum);
}

static double trace(const ChVec3 *columns)
{
    return columns[0].x + columns[1].y + columns[2].z;
}

/* (tr A − A) v */
static ChVec3 resist(const ChVec3 *columns, ChVec3 v)
{
    return ch_vec3_subtract(ch_vec3_scale(v, trace(columns)), ch_vec3_combine(columns, v.at, 3));
}

/* (tr A − Aᵀ) v */
static ChVec3 resist_back(const ChTurn *matrix, ChVec3 v)
{
    return ch_vec3_subtract(ch_vec3_scale(v, trace(matrix->axes)), ch_turn_undo(matrix, v));
}

static gboolean find_fit(const ChElementType *type, const ChVec3 *x,
                         const ChDeformation *deformation, Fit *fit)
{
    ChVec3 stretch[3] = {0};
    ChVec3 s[3];
    gboolean sound = TRUE;
    fit->nodes = type->nodes;
    fit->weight = centre(type, x, deformation->state.u, fit->rest, fit->places);
    fit->frame = ch_corotation_find_frame(type, x, deformation);
    for (int a = 0; a < type->nodes; a++) {
        fit->places[a] = ch_turn_undo(&fit->frame, fit->places[a]);
        for (int i = 0; i < 3; i++) {
            fit->turns[a].axes[i] = ch_turn_undo(&fit->frame, deformation->turns[a].axes[i]);
            stretch[i] = ch_vec3_step(ch_vec3_step(stretch[i], fit->rest[a].at[i], fit->places[a]),
                                      fit->weight, fit->turns[a].axes[i]);
        }
        fit->angles[a] = ch_turn_vector(&fit->turns[a], ch_vec3(0, 0, 0));
        sound &= ch_vec3_length(fit->angles[a]) < MOST_BENT;
    }
    for (int i = 0; i < 3; i++)
        s[i] = resist(stretch, ch_vec3_axis(i));
    for (int i = 0; i < 3; i++)
        fit->compliance[i] = ch_vec3_scale(ch_vec3_cross(s[(i + 1) % 3], s[(i + 2) % 3]),
                                           1 / ch_vec3_dot(s[0], ch_vec3_cross(s[1], s[2])));
    return sound;
}

/* η = (1 − ½θ cot ½θ) / θ², and its derivative with respect to θ². */
static double find_eta(ChVec3 angle, double *slope)
{
    static const double SERIES[] = {1.0 / 12, 1.0 / 720, 1.0 / 30240, 1.0 / 1209600,
                                    1.0 / 47900160};
    double square = ch_vec3_dot(angle, angle);
    double eta = 0;
    *slope = 0;
    for (int n = G_N_ELEMENTS(SERIES) - 1; n >= 0; n--) {
        *slope = *slope * square + eta;
        eta = eta * square + SERIES[n];
    }
    return eta;
}

/* With `half` −½, what a small turn adds to the vector of a rotation; with ½, the transpose. */
static ChVec3 convert(ChVec3 angle, double half, ChVec3 v)
{
    double slope = 0;
    ChVec3 across = ch_vec3_cross(angle, v);
    return ch_vec3_step(ch_vec3_step(v, half, across), find_eta(angle, &slope),
                        ch_vec3_cross(angle, across));
}

/* How the transpose, on a steady moment, changes with the angle. */
static ChVec3 vary_conversion(ChVec3 angle, ChVec3 change, ChVec3 moment)
{
    double slope = 0;
    double eta = find_eta(angle, &slope);
    ChVec3 across = ch_vec3_cross(angle, moment);
    ChVec3 terms[] = {ch_vec3_cross(change, moment), ch_vec3_cross(change, across),
                      ch_vec3_cross(angle, ch_vec3_cross(change, moment)),
                      ch_vec3_cross(angle, across)};
    return ch_vec3_combine(terms, (double[]){0.5, eta, eta, 2 * slope * ch_vec3_dot(angle, change)},
                           4);
}

/* Turns the element's own forces into those on the nodes, which still are as the frame sees them.
 */
static void pass_on(Fit *fit, double *forces)
{
    ChVec3 left = ch_vec3(0, 0, 0);
    for (int a = 0; a < fit->nodes; a++) {
        fit->forces[a] = get_vector(forces, 6 * a);
        fit->own_moments[a] = get_vector(forces, 6 * a + 3);
        fit->moments[a] = convert(fit->angles[a], 0.5, fit->own_moments[a]);
        left = ch_vec3_add(
            left, ch_vec3_add(fit->moments[a], ch_vec3_cross(fit->places[a], fit->forces[a])));
    }
    fit->surplus = ch_vec3_combine(fit->compliance, left.at, 3);
    for (int a = 0; a < fit->nodes; a++)
        for (int i = 0; i < 3; i++) {
            forces[6 * a + i] -= ch_vec3_cross(fit->surplus, fit->rest[a]).at[i];
            forces[6 * a + 3 + i] = fit->moments[a].at[i] -
                                    fit->weight * resist_back(&fit->turns[a], fit->surplus).at[i];
        }
}

/* For a unit change of one freedom: that of the element's own freedoms, and that of the forces on
 * the nodes while its own stay as they are. */
static void vary(const Fit *fit, const double *forces, int freedom, double *motion, double *change)
{
    int node = freedom / 6;
    gboolean turns = freedom % 6 >= 3;
    ChVec3 unit = ch_turn_undo(&fit->frame, ch_vec3_axis(freedom % 3));
    ChVec3 push = turns ? ch_vec3_scale(resist(fit->turns[node].axes, unit), fit->weight)
                        : ch_vec3_cross(fit->rest[node], unit);
    ChVec3 spin = ch_vec3_combine(fit->compliance, push.at, 3);
    ChVec3 stretch[3] = {0};
    ChVec3 left = ch_vec3(0, 0, 0);
    ChVec3 moments[NODES];
    for (int a = 0; a < fit->nodes; a++) {
        ChVec3 shift = ch_vec3_step(ch_vec3_cross(fit->places[a], spin),
                                    turns ? 0 : (a == node) - 1.0 / fit->nodes, unit);
        ChVec3 turn = ch_vec3_subtract(ch_vec3_scale(unit, turns && a == node), spin);
        ChVec3 angle = convert(fit->angles[a], -0.5, turn);
        ChTurn rate;
        for (int i = 0; i < 3; i++) {
            rate.axes[i] = ch_vec3_cross(turn, fit->turns[a].axes[i]);
            stretch[i] = ch_vec3_step(ch_vec3_step(stretch[i], fit->rest[a].at[i], shift),
                                      fit->weight, rate.axes[i]);
            motion[6 * a + i] = shift.at[i];
            motion[6 * a + 3 + i] = angle.at[i];
        }
        moments[a] = vary_conversion(fit->angles[a], angle, fit->own_moments[a]);
        left = ch_vec3_add(left, ch_vec3_add(moments[a], ch_vec3_cross(shift, fit->forces[a])));
        moments[a] = ch_vec3_step(moments[a], -fit->weight, resist_back(&rate, fit->surplus));
    }
    ChVec3 surplus = ch_vec3_combine(fit->compliance,
                                     ch_vec3_subtract(left, resist(stretch, fit->surplus)).at, 3);
    for (int a = 0; a < fit->nodes; a++) {
        ChVec3 force = ch_vec3_subtract(ch_vec3_cross(spin, get_vector(forces, 6 * a)),
                                        ch_vec3_cross(surplus, fit->rest[a]));
        ChVec3 moment = ch_vec3_add(
            ch_vec3_cross(spin, get_vector(forces, 6 * a + 3)),
            ch_vec3_step(moments[a], -fit->weight, resist_back(&fit->turns[a], surplus)));
        for (int i = 0; i < 3; i++) {
            change[6 * a + i] = force.at[i];
            change[6 * a + 3 + i] = moment.at[i];
        }
    }
    ch_turn_values(&fit->frame, FALSE, change, 6 * fit->nodes, 1);
}

static void find_tangent(const Fit *fit, gboolean bare, ChReply *reply)
{
    gsize n = 6 * (gsize)fit->nodes;
    g_autofree double *motions = g_new0(double, n *n + 1);
    double changes[MOST * MOST];
    for (gsize j = 0; j < n; j++) {
        double motion[MOST] = {0};
        vary(fit, reply->forces, (int)j, motion, changes + j * n);
        for (gsize i = 0; i < n; i++)
            motions[i * n + j] = motion[i];
    }
    ch_dense_transform(reply->tangent, (int)n, motions, (int)n, reply->tangent);
    for (gsize j = 0; j < n && !bare; j++)
        for (gsize i = 0; i < n; i++)
            reply->tangent[i * n + j] += (changes[i * n + j] + changes[j * n + i]) / 2;
}

void ch_corotation_turn_stresses(const ChElementType *type, const ChTurn *frame,
                                 const ChDeformation *deformation, gboolean back, double *values)
{
    int tensors = type->family->stress_kind == CH_STRESS_SHELL
                      ? 2
                      : type->family->stress_kind == CH_STRESS_SOLID;
    for (int i = 0; i < tensors * type->nodes; i++) {
        double *tensor = values + (gsize)(i / tensors * type->stress_width + i % tensors * 6);
        double own[6];
        ChTurn turn = tensors == 2 ? deformation->turns[i / 2] : *frame;
        turn = back ? ch_turn_inverse(&turn) : turn;
        ch_tensor_to_global(memcpy(own, tensor, sizeof own), turn.axes, tensor);
    }
}

/* The caller frees its spans. */
static ChMemberLoad turn_load(const ChTurn *frame, const ChMemberLoad *load)
{
    ChMemberLoad turned = *load;
    turned.spans = g_array_copy(load->spans);
    ch_turn_values(frame, TRUE, turned.equivalent, CH_BEAM_FREEDOMS, 1);
    for (int i = 0; i < 4; i++)
        turned.body[i] = ch_turn_undo(frame, load->body[i]);
    for (guint i = 0; i < 2 * turned.spans->len; i++)
        ch_turn_values(frame, TRUE, g_array_index(turned.spans, ChSpan, i / 2).forces[i % 2].at, 3,
                       1);
    return turned;
}

gboolean ch_corotate(const ChElementType *type, const ChVec3 *x, const ChDeformation *deformation,
                     ChDeform *local, ChReply *reply)
{
    Fit fit = {0};
    if (!deformation->large)
        return local(type, x, deformation, reply);
    if (!find_fit(type, x, deformation, &fit))
        return FALSE;
    ChDeformation seen = *deformation;
    for (int i = 0; i < 3 * type->nodes; i++) {
        seen.state.u[i / 3 * 6 + i % 3] = fit.places[i / 3].at[i % 3] - fit.rest[i / 3].at[i % 3];
        seen.state.u[i / 3 * 6 + 3 + i % 3] = fit.angles[i / 3].at[i % 3];
    }
    ChMemberLoad load =
        seen.state.load ? turn_load(&fit.frame, seen.state.load) : (ChMemberLoad){0};
    g_autoptr(GArray) spans = load.spans;
    seen.state.load = spans ? &load : NULL;
    if (!local(type, x, &seen, reply))
        return FALSE;
    pass_on(&fit, reply->forces);
    if (reply->tangent)
        find_tangent(&fit, deformation->bare, reply);
    ch_turn_values(&fit.frame, FALSE, reply->forces, 6 * type->nodes, 1);
    if (reply->stresses)
        ch_corotation_turn_stresses(type, &fit.frame, deformation, FALSE, reply->stresses);
    return TRUE;
}

double ch_bar_find_stretch(const ChVec3 *x, const ChDeformation *deformation, ChVec3 *chord)
{
    ChVec3 rest = ch_vec3_subtract(x[1], x[0]);
    ChVec3 shift =
        ch_vec3_subtract(get_vector(deformation->state.u, 3), get_vector(deformation->state.u, 0));
    *chord = deformation->large ? ch_vec3_add(rest, shift) : rest;
    return ch_vec3_dot(ch_vec3_add(rest, *chord), shift) /
           (ch_vec3_length(rest) + ch_vec3_length(*chord));
}

void ch_bar_reply(ChVec3 chord, const ChDeformation *deformation, double force, double rate,
                  ChReply *reply)
{
    ChVec3 along = ch_vec3_unit(chord);
    for (int i = 0; i < 6; i++)
        reply->forces[i] = (i < 3 ? -force : force) * along.at[i % 3];
    for (int block = 0; block < 4 && reply->tangent; block++)
        ch_dense_add_dyad(reply->tangent, 6, block / 2 * 3, block % 2 * 3, block % 3 ? -rate : rate,
                          along, along);
    if (reply->tangent && deformation->large && !deformation->bare)
        ch_dense_add_string(reply->tangent, chord, force);
    for (int i = 0; reply->stresses && i < reply->stations * CH_LINE_WIDTH; i++)
        reply->stresses[i] = i % CH_LINE_WIDTH ? 0 : force;
}
