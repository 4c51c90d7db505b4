#include "scene/pose.h"

#include "analysis/load.h"
#include "model/basis.h"

/* A rotation counts as the motion of a point this many radii from its node, so that the rounding
 * error in the translations of a pure twist is not blown up. */
static const double LEVER = 0.02;

/* One part, real or imaginary, of a field at a point. */
typedef struct {
    ChVec3 shift, turn;
    ChVec3 slopes[2]; /* of the shift, in natural coordinates */
} Sample;

typedef struct {
    const ChPatch *patch;
    const ChAnchor *anchor;
    const int *nodes;
    int count;
    ChBasis basis;
    ChVec3 tangents[2];
} Site;

static Sample take_sample(const Site *site, const double *values, int components)
{
    ChVec3 shifts[CH_MOST_NODES];
    ChVec3 turns[CH_MOST_NODES];
    for (int a = 0; a < MAX(site->count, 2); a++) {
        const double *own = values + (gsize)site->nodes[MIN(a, site->count - 1)] * components;
        shifts[a] = ch_vec3(own[0], own[1], own[2]);
        turns[a] = components > 3 ? ch_vec3(own[3], own[4], own[5]) : ch_vec3(0, 0, 0);
    }
    Sample sample = {ch_vec3_combine(shifts, site->basis.values, site->count),
                     ch_vec3_combine(turns, site->basis.values, site->count)};
    for (int alpha = 0; alpha < 2; alpha++)
        sample.slopes[alpha] = ch_vec3_combine(shifts, site->basis.slopes[alpha], site->count);
    if (!site->patch->hermitian)
        return sample;
    /* Hermite's cubic, from what the end rotations add to the chord's. */
    double s = (1 + site->anchor->at[0]) / 2;
    ChVec3 chord = ch_vec3_scale(site->tangents[0], 2);
    ChVec3 sway = ch_vec3_reject(ch_vec3_subtract(shifts[1], shifts[0]), ch_vec3_unit(chord));
    ChVec3 ends[2];
    for (int a = 0; a < 2; a++)
        ends[a] = ch_vec3_subtract(ch_vec3_cross(turns[a], chord), sway);
    sample.shift =
        ch_vec3_add(sample.shift,
                    ch_vec3_combine(ends, (double[]){s * (1 - s) * (1 - s), -s * s * (1 - s)}, 2));
    return sample;
}

static ChVec3 find_tilt(const Site *site, const Sample *sample, ChVec3 normal)
{
    const ChVec3 *t = site->tangents;
    ChVec3 area = ch_vec3_cross(t[0], t[1]);
    double size = ch_vec3_dot(area, normal);
    if (site->patch->inside || fabs(size) <= 0.5 * ch_vec3_length(area))
        return ch_vec3_cross(sample->turn, normal);
    ChVec3 change =
        ch_vec3_add(ch_vec3_cross(sample->slopes[0], t[1]), ch_vec3_cross(t[0], sample->slopes[1]));
    return ch_vec3_scale(ch_vec3_reject(change, normal), 1 / size);
}

static Site locate(const ChSurface *surface, guint vertex)
{
    Site site = {.anchor = &g_array_index(surface->anchors, ChAnchor, vertex)};
    site.patch = ch_surface_patch(surface, site.anchor->patch);
    ChShape shape;
    site.nodes = ch_patch_nodes(surface, site.patch, &shape);
    site.count = ch_shape_node_count(shape);
    ch_basis_evaluate(shape, ch_vec3_from_floats(site.anchor->at), &site.basis);
    for (int a = 0; a < site.count; a++)
        for (int alpha = 0; alpha < 2; alpha++)
            site.tangents[alpha] = ch_vec3_step(site.tangents[alpha], site.basis.slopes[alpha][a],
                                                surface->structure->mesh->points[site.nodes[a]]);
    return site;
}

/* Fills a motion in the units of the field, divided by `unit`. */
static void move_vertex(const ChSurface *surface, guint vertex, const ChResultField *field,
                        const ChQuantity *quantity, gboolean on_axis, double unit, ChMotion *motion)
{
    Site site = locate(surface, vertex);
    ChVec3 normal = ch_vec3_from_floats(ch_geometry_vertex(surface->geometry, vertex)->normal);
    double components[2][6] = {0};
    for (int part = 0; part < (field->imaginary ? 2 : 1); part++) {
        Sample sample =
            take_sample(&site, part ? field->imaginary : field->real, field->components);
        ChVec3 shift = ch_vec3_add(
            sample.shift, ch_vec3_cross(sample.turn, ch_vec3_from_floats(site.anchor->offset)));
        ChVec3 tilt = ch_vec3_scale(find_tilt(&site, &sample, normal), surface->geometry->radius);
        for (int i = 0; i < 3; i++) {
            components[part][i] = (on_axis ? sample.shift : shift).at[i] / unit;
            components[part][3 + i] = sample.turn.at[i] / unit;
            motion->shift[part][i] = (float)(shift.at[i] / unit);
            motion->tilt[part][i] = (float)(tilt.at[i] / unit);
        }
    }
    const ChSource *source = quantity ? quantity->sources : NULL;
    double complex value =
        source ? ch_source_evaluate(source, components[0] + source->first,
                                    field->imaginary ? components[1] + source->first : NULL)
               : 0;
    motion->value[0] = (float)creal(value);
    motion->value[1] = (float)cimag(value);
}

/* Of the three components from `first` on. */
static double largest_at_nodes(const ChResultField *field, int first)
{
    double largest = 0;
    for (gsize node = 0; node < (gsize)field->count && first < field->components; node++) {
        gsize at = node * field->components + first;
        largest = fmax(largest,
                       creal(ch_source_evaluate(CH_QUANTITIES->sources, field->real + at,
                                                field->imaginary ? field->imaginary + at : NULL)));
    }
    return largest;
}

/* A beam may swing most between its nodes. */
static double largest_at_vertices(const ChPose *pose, guint count, gboolean is_complex)
{
    double largest = 0;
    for (guint vertex = 0; vertex < count; vertex++) {
        ChVec3 real = ch_vec3_from_floats(pose->motions[vertex].shift[0]);
        ChVec3 imaginary = ch_vec3_from_floats(pose->motions[vertex].shift[1]);
        largest = fmax(largest, creal(ch_source_evaluate(CH_QUANTITIES->sources, real.at,
                                                         is_complex ? imaginary.at : NULL)));
    }
    return largest;
}

static void rescale(ChPose *pose, guint count, double motion_factor, double value_factor)
{
    for (guint vertex = 0; vertex < count; vertex++) {
        ChMotion *motion = &pose->motions[vertex];
        for (int part = 0; part < 2; part++) {
            for (int i = 0; i < 3; i++) {
                motion->shift[part][i] *= (float)motion_factor;
                motion->tilt[part][i] *= (float)motion_factor;
            }
            motion->value[part] *= (float)value_factor;
        }
        pose->high = fmax(pose->high, hypotf(motion->value[0], motion->value[1]));
    }
}

ChPose *ch_pose_of_field(const ChSurface *surface, const ChResultField *field, gboolean normalised,
                         double shift, double turn, const ChQuantity *quantity)
{
    guint count = surface->geometry->vertices->len;
    ChPose *pose = ch_pose_new(count);
    if (!field)
        return pose;
    gboolean is_steady = shift > 0 || turn > 0;
    double twist = is_steady ? turn : largest_at_nodes(field, 3);
    double unit = fmax(is_steady ? shift : largest_at_nodes(field, 0),
                       LEVER * surface->geometry->radius * twist);
    if (!(unit > 0))
        return pose;
#pragma omp parallel for schedule(static) if (count > 20000)
    for (guint vertex = 0; vertex < count; vertex++)
        move_vertex(surface, vertex, field, quantity, !normalised, unit, &pose->motions[vertex]);

    double peak = is_steady ? 1 : largest_at_vertices(pose, count, field->imaginary != NULL);
    if (peak < 1e-3)
        peak = 1;
    gboolean of_rotations = quantity && quantity->sources->first >= 3;
    double value_factor = !normalised ? unit : of_rotations && twist > 0 ? unit / twist : 1 / peak;
    rescale(pose, count, CH_SWING / fmax(peak, 1), value_factor);
    pose->factor = CH_SWING / fmax(peak, 1) * surface->geometry->radius / unit;
    pose->value_factor = value_factor / unit;
    /* A component that is only rounding error must not fill the scale. */
    double whole = normalised ? 1 : of_rotations ? twist : unit;
    pose->high = pose->high < 1e-6 * whole ? whole : pose->high;
    return pose;
}

static ChVec3 turn_by(ChVec3 turn, ChVec3 v)
{
    return ch_vec3_rotate(v, ch_vec3_unit(turn), ch_vec3_length(turn));
}

/* Each node turns what stands out from it, and a beam is the cubic between its turned ends. */
static void move_far(const ChSurface *surface, guint vertex, const ChResultField *field,
                     const ChQuantity *quantity, ChMotion *motion)
{
    Site site = locate(surface, vertex);
    ChPatch straight = *site.patch;
    gboolean hermitian = straight.hermitian;
    straight.hermitian = FALSE;
    site.patch = &straight;
    Sample sample = take_sample(&site, field->real, field->components);
    ChVec3 normal = ch_vec3_from_floats(ch_geometry_vertex(surface->geometry, vertex)->normal);
    ChVec3 offset = ch_vec3_from_floats(site.anchor->offset);
    ChVec3 chord = ch_vec3_scale(site.tangents[0], 2);
    ChVec3 moved[] = {ch_vec3_add(site.tangents[0], sample.slopes[0]),
                      ch_vec3_add(site.tangents[1], sample.slopes[1])};
    ChVec3 turned[2] = {0};
    double s = (1 + site.anchor->at[0]) / 2;
    for (int a = 0; a < site.count; a++) {
        const double *own = field->real + (gsize)site.nodes[a] * field->components;
        ChVec3 turn = field->components > 3 ? ch_vec3(own[3], own[4], own[5]) : ch_vec3(0, 0, 0);
        turned[0] = ch_vec3_step(turned[0], site.basis.values[a], turn_by(turn, offset));
        turned[1] = ch_vec3_step(turned[1], site.basis.values[a], turn_by(turn, normal));
        if (hermitian)
            sample.shift = ch_vec3_step(sample.shift, a ? -s * s * (1 - s) : s * (1 - s) * (1 - s),
                                        ch_vec3_step(turn_by(turn, chord), -2, moved[0]));
    }
    double facing =
        ch_vec3_dot(ch_vec3_unit(ch_vec3_cross(site.tangents[0], site.tangents[1])), normal);
    if (!straight.inside && fabs(facing) > 0.5 && ch_vec3_length(sample.turn) == 0)
        turned[1] =
            ch_vec3_scale(ch_vec3_unit(ch_vec3_cross(moved[0], moved[1])), copysign(1, facing));
    for (int i = 0; i < 3; i++) {
        motion->shift[0][i] = (float)((sample.shift.at[i] + turned[0].at[i] - offset.at[i]) /
                                      surface->geometry->radius);
        motion->tilt[0][i] = (float)(turned[1].at[i] - normal.at[i]);
    }
    const ChWrench values = {{sample.shift, sample.turn}};
    motion->value[0] =
        quantity ? (float)creal(ch_source_evaluate(quantity->sources,
                                                   values.at + quantity->sources->first, NULL))
                 : 0;
}

ChPose *ch_pose_of_large_field(const ChSurface *surface, const ChResultField *field, double shift,
                               const ChQuantity *quantity)
{
    guint count = surface->geometry->vertices->len;
    ChPose *pose = ch_pose_new(count);
    for (guint vertex = 0; vertex < count; vertex++)
        move_far(surface, vertex, field, quantity, &pose->motions[vertex]);
    pose->factor = pose->value_factor = 1;
    pose->high = shift;
    return pose;
}

void ch_pose_take_sizes(ChPose *pose, guint count)
{
    for (guint vertex = 0; vertex < count; vertex++) {
        float *value = pose->motions[vertex].value;
        value[0] = hypotf(value[0], value[1]);
        value[1] = 0;
    }
}
