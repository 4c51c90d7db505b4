/* Parts that are swept out by another: extruded, revolved, along a curve, or lofted between two. */
#include "base/error.h"
#include "mesh/layers.h"
#include "mesh/recipe.h"

typedef struct {
    ChPlacement placement;
    char *source, *other; /* the path, or the far end of a loft */
    ChVec3 vector, axis_point, axis;
    double angle;
    int divisions;
    double grading;
    gboolean keep_source;
} Swept;

typedef struct {
    const Swept *swept;
    const ChMesh *source, *other;
    GArray *stations; /* ChTransform, for each half layer along a path */
} Sweep;

static double share_at(const Sweep *sweep, int half_layers)
{
    return ch_lattice_parameter(half_layers, 2, sweep->swept->divisions, sweep->swept->grading);
}

/* Until its sources are chosen, a part is empty. */
static gboolean find_sources(const ChItem *part, const ChModel *model, gboolean two, Sweep *sweep,
                             ChMesh **instead, GError **error)
{
    const Swept *swept = part->data;
    *sweep = (Sweep){swept};
    *instead = !swept->source || (two && !swept->other) ? ch_mesh_new() : NULL;
    if (*instead)
        return FALSE;
    sweep->source = ch_model_get_part_mesh(model, swept->source, error);
    sweep->other = two && sweep->source ? ch_model_get_part_mesh(model, swept->other, error) : NULL;
    return sweep->source && (sweep->other || !two);
}

static ChVec3 place_extruded(int node, int half_layers, gconstpointer data)
{
    const Sweep *sweep = data;
    return ch_vec3_step(sweep->source->points[node], share_at(sweep, half_layers),
                        sweep->swept->vector);
}

static ChVec3 place_revolved(int node, int half_layers, gconstpointer data)
{
    const Sweep *sweep = data;
    const Swept *swept = sweep->swept;
    return ch_vec3_add(
        swept->axis_point,
        ch_vec3_rotate(ch_vec3_subtract(sweep->source->points[node], swept->axis_point),
                       ch_vec3_unit(swept->axis),
                       share_at(sweep, half_layers) * swept->angle * G_PI / 180));
}

static ChMesh *build_simple(const ChItem *part, const ChModel *model, GError **error)
{
    Sweep sweep;
    ChMesh *instead = NULL;
    if (!find_sources(part, model, FALSE, &sweep, &instead, error))
        return instead;
    double angle = sweep.swept->angle;
    return ch_layers_build(&(ChLayers){sweep.source, sweep.swept->divisions, angle == 360,
                                       angle > 0 ? place_revolved : place_extruded, &sweep},
                           error);
}

static ChVec3 place_lofted(int node, int half_layers, gconstpointer data)
{
    const Sweep *sweep = data;
    return ch_vec3_mix(sweep->source->points[node], sweep->other->points[node],
                       share_at(sweep, half_layers));
}

static ChMesh *build_loft(const ChItem *part, const ChModel *model, GError **error)
{
    Sweep sweep;
    ChMesh *instead = NULL;
    if (!find_sources(part, model, TRUE, &sweep, &instead, error))
        return instead;
    if (sweep.source->node_count != sweep.other->node_count ||
        sweep.source->element_count != sweep.other->element_count) {
        ch_fail(error, CH_ERROR_MODEL,
                "both ends of a loft need the same elements and divisions; “%s” has %d nodes and "
                "“%s” %d",
                sweep.swept->source, sweep.source->node_count, sweep.swept->other,
                sweep.other->node_count);
        return NULL;
    }
    return ch_layers_build(
        &(ChLayers){sweep.source, sweep.swept->divisions, FALSE, place_lofted, &sweep}, error);
}

/* The ends and middles of a chain of lines, in order; NULL if it is no chain. */
static GArray *walk_path(const ChMesh *path)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(ChVec3));
    for (int element = 0; element < path->element_count; element++) {
        const int *nodes = ch_mesh_element_nodes(path, element);
        ChShape shape = path->elements[element].shape;
        if (ch_shape_dimension(shape) != 1 ||
            (element > 0 && nodes[0] != ch_mesh_element_nodes(path, element - 1)[1]))
            return NULL;
        ChVec3 x[CH_MOST_NODES];
        ChBasis basis;
        ch_mesh_element_points(path, element, x);
        ch_basis_evaluate(shape, ch_shape_centre(shape), &basis);
        ChVec3 middle = ch_vec3_combine(x, basis.values, ch_shape_node_count(shape));
        g_array_append_vals(points, &path->points[nodes[0]], element == 0);
        g_array_append_vals(points, ((ChVec3[]){middle, path->points[nodes[1]]}), 2);
    }
    return points->len > 0 ? g_steal_pointer(&points) : NULL;
}

/* At a joint, halfway between the tangents of the parabolas that meet there. */
static ChVec3 tangent_at(const GArray *points, int index, gboolean closed)
{
    const ChVec3 *p = (const ChVec3 *)(gconstpointer)points->data;
    int last = (int)points->len - 1;
    if (index % 2)
        return ch_vec3_unit(ch_vec3_subtract(p[index + 1], p[index - 1]));
    ChVec3 sum = ch_vec3(0, 0, 0);
    if (index < last || closed)
        sum = ch_vec3_unit(ch_vec3_combine(p + index % last, (double[]){-3, 4, -1}, 3));
    if (index > 0 || closed)
        sum = ch_vec3_add(sum, ch_vec3_unit(ch_vec3_combine(p + (index > 0 ? index : last) - 2,
                                                            (double[]){1, -4, 3}, 3)));
    return ch_vec3_unit(sum);
}

/* Carries the section along the path, turning it as little as it can. */
static GArray *find_stations(const GArray *points, gboolean closed)
{
    GArray *stations = g_array_new(FALSE, FALSE, sizeof(ChTransform));
    ChTransform station = ch_transform_identity();
    for (int i = 0; i < (int)points->len; i++) {
        ChVec3 from = tangent_at(points, MAX(i - 1, 0), closed);
        ChVec3 to = tangent_at(points, i, closed);
        ChVec3 about = ch_vec3_cross(from, to);
        for (int axis = 0; axis < 3; axis++)
            station.axes[axis] =
                ch_vec3_rotate(station.axes[axis], ch_vec3_unit(about),
                               atan2(ch_vec3_length(about), ch_vec3_dot(from, to)));
        station.origin =
            ch_vec3_subtract(g_array_index(points, ChVec3, i),
                             ch_vec3_combine(station.axes, g_array_index(points, ChVec3, 0).at, 3));
        g_array_append_val(stations, station);
    }
    return stations;
}

static ChVec3 place_on_path(int node, int half_layers, gconstpointer data)
{
    const Sweep *sweep = data;
    return ch_transform_apply(&g_array_index(sweep->stations, ChTransform, half_layers),
                              sweep->source->points[node]);
}

static ChMesh *build_along(const ChItem *part, const ChModel *model, GError **error)
{
    Sweep sweep;
    ChMesh *instead = NULL;
    if (!find_sources(part, model, TRUE, &sweep, &instead, error))
        return instead;
    g_autoptr(GArray) points = walk_path(sweep.other);
    if (!points) {
        ch_fail(error, CH_ERROR_MODEL,
                "the path “%s” must be one chain of lines, each starting where the last ends",
                sweep.swept->other);
        return NULL;
    }
    gboolean closed = ch_mesh_element_nodes(sweep.other, 0)[0] ==
                      ch_mesh_element_nodes(sweep.other, sweep.other->element_count - 1)[1];
    g_autoptr(GArray) stations = find_stations(points, closed);
    sweep.stations = stations;
    return ch_layers_build(
        &(ChLayers){sweep.source, sweep.other->element_count, closed, place_on_path, &sweep},
        error);
}

static gboolean consumes(const ChItem *part, const char *other)
{
    const Swept *swept = part->data;
    return !swept->keep_source &&
           (g_strcmp0(swept->source, other) == 0 || g_strcmp0(swept->other, other) == 0);
}

#define SOURCE                                                                                     \
    {                                                                                              \
        CH_FIELD(Swept, source, REFERENCE, "Source"),                                              \
            .target = CH_PARTS, .help = "An earlier part of points, lines or surfaces."            \
    }
#define OTHER(name, text, sentence)                                                                \
    {                                                                                              \
        .key = (name), .offset = offsetof(Swept, other), .type = CH_FIELD_REFERENCE,               \
        .label = (text), .target = CH_PARTS, .help = (sentence)                                    \
    }
#define DIVISIONS(count)                                                                           \
    CH_DIVISIONS_FIELD(Swept, divisions, "Divisions", count),                                      \
        CH_GRADING_FIELD(Swept, grading, "Grading")
#define REST                                                                                       \
    {CH_FIELD(Swept, keep_source, BOOLEAN, "Keep the source"),                                     \
     .help = "Otherwise its own elements leave the model."},                                       \
        CH_PLACEMENT_FIELDS

static const ChField EXTRUDE[] = {
    SOURCE,
    {CH_FIELD(Swept, vector, VECTOR, "Along"), .dimension = CH_DIMENSION_LENGTH,
     .initial = "[0, 0, 0.1]", .required = TRUE, .range = CH_RANGE_NOT_ZERO,
     .help = "The direction and distance."},
    DIVISIONS("4"),
    REST,
    {0},
};

static const ChField REVOLVE[] = {
    SOURCE,
    {CH_FIELD(Swept, axis_point, VECTOR, "Point on the axis"), .dimension = CH_DIMENSION_LENGTH,
     .help = "Any point of the axis."},
    {CH_FIELD(Swept, axis, VECTOR, "Axis"), .initial = "[0, 0, 1]", .range = CH_RANGE_NOT_ZERO,
     .help = "The direction of the axis."},
    {CH_FIELD(Swept, angle, NUMBER, "Angle"), .dimension = CH_DIMENSION_ANGLE, .initial = "360",
     .range = CH_RANGE_CLOSED, .low = 0.001, .high = 360, .help = "How far it turns."},
    DIVISIONS("24"),
    REST,
    {0},
};

static const ChField SWEEP[] = {SOURCE,
                                OTHER("path", "Path",
                                      "An earlier part of lines. The source should stand at its "
                                      "start; each line gives one layer."),
                                REST,
                                {0}};
static const ChField LOFT[] = {
    SOURCE,
    OTHER("target", "Target", "An earlier part with the same elements and divisions."),
    DIVISIONS("8"),
    REST,
    {0}};

#define KIND(key, label, help, fields)                                                             \
    {                                                                                              \
        CH_PARTS, key, label, help, sizeof(Swept), fields, NULL, "From other parts"                \
    }

const ChPartKind CH_EXTRUDE = {
    KIND("extrude", "Extrusion", "What a part sweeps out along a straight line.", EXTRUDE),
    build_simple, consumes};
const ChPartKind CH_REVOLVE = {
    KIND("revolve", "Revolution", "What a part sweeps out about an axis.", REVOLVE), build_simple,
    consumes};
const ChPartKind CH_SWEEP = {KIND("sweep", "Sweep", "What a part sweeps out along a curve.", SWEEP),
                             build_along, consumes};
const ChPartKind CH_LOFT = {KIND("loft", "Loft", "Joins two parts by straight lines.", LOFT),
                            build_loft, consumes};
