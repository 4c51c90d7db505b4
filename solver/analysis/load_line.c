/* Loads along beams and edges. */
#include "analysis/load_table.h"

#include "base/error.h"
#include "base/number.h"
#include "elements/quadrature.h"

enum {
    GLOBAL,
    SECTION
};

typedef struct {
    ChLoad common;
    ChVec3 force, end_force, start, end, point;
    int axes;
    gboolean varies;
} Line;

/* A line element, or with an `element` of −1 an edge. */
typedef struct {
    int element, count;
    ChShape shape;
    const int *nodes;
    ChVec3 x[CH_MOST_NODES];
} Segment;

static Segment segment_of(const ChMesh *mesh, int element, ChShape shape, const int *nodes)
{
    Segment segment = {element, ch_shape_node_count(shape), shape, nodes};
    for (int a = 0; a < segment.count; a++)
        segment.x[a] = mesh->points[nodes[a]];
    return segment;
}

static GArray *dup_segments(const ChApplication *to, GError **error)
{
    const ChStructure *structure = to->loading->structure;
    const ChMesh *mesh = structure->mesh;
    g_autoptr(ChMembers) members = ch_item_dup_members(structure->model, to->load);
    g_autoptr(GArray) segments = g_array_new(FALSE, FALSE, sizeof(Segment));
    for (guint i = 0; i < members->elements->len; i++) {
        int element = g_array_index(members->elements, int, i);
        ChShape shape = mesh->elements[element].shape;
        Segment segment = segment_of(mesh, element, shape, ch_mesh_element_nodes(mesh, element));
        g_array_append_vals(segments, &segment,
                            structure->active[element] && ch_shape_dimension(shape) == 1);
    }
    if (segments->len > 0)
        return g_steal_pointer(&segments);
    g_autofree guint8 *inside = ch_indices_dup_mask(to->nodes, mesh->node_count);
    gboolean has_faces = FALSE;
    for (guint i = 0; i < structure->skin->edges->len; i++) {
        const ChEdge *edge = &g_array_index(structure->skin->edges, ChEdge, i);
        const ChFace *face = &g_array_index(structure->skin->faces, ChFace, edge->faces[0]);
        Segment segment = segment_of(mesh, -1, edge->shape, edge->nodes);
        g_array_append_vals(segments, &segment, ch_mask_has_all(inside, edge->nodes, edge->shape));
        has_faces |= ch_mask_has_all(inside, face->nodes, face->shape);
    }
    if (segments->len > 0 && !has_faces)
        return g_steal_pointer(&segments);
    ch_fail(error, CH_ERROR_MODEL,
            has_faces ? "its set holds whole faces; choose only edges or beams"
                      : "its set holds no beam or edge");
    return NULL;
}

static ChVec3 find_tangent(const Segment *segment, double at, ChBasis *basis)
{
    ch_basis_evaluate(segment->shape, ch_vec3(at, 0, 0), basis);
    return ch_vec3_combine(segment->x, basis->slopes[0], segment->count);
}

static void share_out(const Segment *segment, const ChSpan *span, double *f)
{
    ChRule rule = ch_rule_for(segment->shape, 0, 4);
    double half = (span->ends[1] - span->ends[0]) / 2;
    for (int p = 0; p < rule.count; p++) {
        ChBasis basis;
        double length = half * ch_vec3_length(find_tangent(
                                   segment, span->ends[0] + half * (1 + rule.points[p].x), &basis));
        ChVec3 force = ch_vec3_mix(span->forces[0], span->forces[1], (1 + rule.points[p].x) / 2);
        for (int i = 0; i < 3 * segment->count; i++)
            f[i] +=
                rule.weights[p] * (half > 0 ? length : 0.5) * basis.values[i / 3] * force.at[i % 3];
    }
}

/* The forces of `span` are along the load's own axes. */
static gboolean add_span(const ChApplication *to, const Segment *segment, ChSpan span,
                         gboolean is_local, GError **error)
{
    const ChElementType *type =
        segment->element >= 0 ? to->loading->structure->types[segment->element] : NULL;
    gboolean is_beam = type && type->family->spread;

    if (is_local && !is_beam)
        return ch_fail(error, CH_ERROR_MODEL, "only a beam has the axes of a section");
    for (int end = 0; end < 2; end++) {
        ChBasis basis;
        ChVec3 frame[] = {ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)};
        if (is_local)
            type->family->outline(type, span.ends[end],
                                  find_tangent(segment, span.ends[end], &basis), frame);
        span.forces[end] =
            ch_vec3_scale(ch_vec3_combine(frame, span.forces[end].at, 3), to->factor);
    }
    double f[CH_BEAM_FREEDOMS] = {0};
    if (is_beam) {
        type->family->spread(type, segment->x, &span, f);
        g_array_append_val(ch_loading_add_to_piece(to->loading, segment->element, f)->spans, span);
    } else {
        share_out(segment, &span, f);
        ch_loading_add_to_nodes(to->loading, segment->nodes, segment->count, 3, f);
    }
    return TRUE;
}

/* The part of a segment between the planes through the load's start and end; FALSE if none is. */
static gboolean find_span(const Line *load, const Segment *segment, ChSpan *span)
{
    *span = (ChSpan){{-1, 1}, {load->force, load->force}};
    if (!load->varies)
        return TRUE;
    ChVec3 run = ch_vec3_subtract(load->end, load->start);
    double shares[2];
    for (int end = 0; end < 2; end++)
        shares[end] = ch_vec3_dot(ch_vec3_subtract(segment->x[end], load->start), run) /
                      ch_vec3_dot(run, run);
    gboolean across = fabs(shares[1] - shares[0]) < 1e-9;
    for (int end = 0; end < 2; end++) {
        double kept = CLAMP(shares[end], 0, 1);
        span->forces[end] = ch_vec3_mix(load->force, load->end_force, kept);
        if (!across)
            span->ends[end] = 2 * (kept - shares[0]) / (shares[1] - shares[0]) - 1;
    }
    return across ? fabs(shares[0] - 0.5) < 0.5 + 1e-9 : span->ends[1] - span->ends[0] > 1e-9;
}

static gboolean add_line(const ChApplication *to, GError **error)
{
    g_autoptr(GArray) segments = dup_segments(to, error);
    gboolean any = FALSE;
    for (guint i = 0; segments && i < segments->len; i++) {
        ChSpan span;
        if (!find_span(to->load->data, &g_array_index(segments, Segment, i), &span))
            continue;
        if (!add_span(to, &g_array_index(segments, Segment, i), span,
                      ((const Line *)to->load->data)->axes == SECTION, error))
            return FALSE;
        any = TRUE;
    }
    return any || (segments && ch_fail(error, CH_ERROR_MODEL,
                                       "none of its set lies between its start and its end"));
}

/* The natural coordinate that is nearest to a point, by repeated projection onto the tangent. */
static double find_nearest(const Segment *segment, ChVec3 point, double *distance)
{
    double at = 0;
    for (int round = 0; round < 12; round++) {
        ChBasis basis;
        ChVec3 tangent = find_tangent(segment, at, &basis);
        ChVec3 miss =
            ch_vec3_subtract(point, ch_vec3_combine(segment->x, basis.values, segment->count));
        *distance = ch_vec3_length(miss);
        at = fmax(fmin(at + ch_vec3_dot(miss, tangent) / ch_vec3_dot(tangent, tangent), 1), -1);
    }
    return at;
}

static gboolean add_point(const ChApplication *to, GError **error)
{
    const Line *load = to->load->data;
    g_autoptr(GArray) segments = dup_segments(to, error);
    if (!segments)
        return FALSE;
    const Segment *nearest = &g_array_index(segments, Segment, 0);
    double least = INFINITY;
    for (guint i = 0; i < segments->len; i++) {
        double distance = 0;
        find_nearest(&g_array_index(segments, Segment, i), load->point, &distance);
        nearest = distance < least ? &g_array_index(segments, Segment, i) : nearest;
        least = fmin(least, distance);
    }
    double at = find_nearest(nearest, load->point, &least);
    if (least > 0.01 * ch_vec3_distance(nearest->x[0], nearest->x[1]))
        return ch_fail(error, CH_ERROR_MODEL, "its point lies %s from the nearest line of its set",
                       ch_number_rounded(least, 3).text);
    return add_span(to, nearest, (ChSpan){{at, at}, {load->force, load->force}},
                    load->axes == SECTION, error);
}

static gboolean add_table(const ChApplication *to, GError **error)
{
    const ChLoadTable *load = to->load->data;
    const ChMesh *mesh = to->loading->structure->mesh;
    for (guint is_spread = 0; is_spread < 2; is_spread++) {
        const GArray *cells = is_spread ? load->rows : load->more_rows;
        for (guint first = 0; first < cells->len; first += 5 + 4 * is_spread) {
            const double *row = &g_array_index(cells, double, first);
            const double *f = row + 2 + is_spread;
            int element = 0;
            if (!ch_load_table_find(to, row, TRUE, &element, error))
                return FALSE;
            if (ch_shape_dimension(mesh->elements[element].shape) != 1 ||
                row[1 + is_spread] < row[1])
                return ch_fail(error, CH_ERROR_MODEL,
                               "element %d is no line, or its load ends before it starts",
                               (int)*row);
            Segment segment = segment_of(mesh, element, mesh->elements[element].shape,
                                         ch_mesh_element_nodes(mesh, element));
            ChSpan span = {{2 * row[1] - 1, 2 * row[1 + is_spread] - 1},
                           {ch_vec3(f[0], f[1], f[2]),
                            is_spread ? ch_vec3(f[3], f[4], f[5]) : ch_vec3(f[0], f[1], f[2])}};
            if (!is_spread || span.ends[0] < span.ends[1])
                add_span(to, &segment, span, FALSE, error);
        }
    }
    return TRUE;
}

static const char *find_conflict(gconstpointer data)
{
    const Line *load = data;
    return load->varies && ch_vec3_distance(load->start, load->end) == 0
               ? "The start and the end must differ"
               : NULL;
}

static const ChChoice AXES[] = {
    {"global", "Global axes"}, {"section", "Beam, axis 1, axis 2"}, {NULL, NULL}};

#define AXES_FIELD                                                                                 \
    {                                                                                              \
        CH_FIELD(Line, axes, CHOICE, "Along"), .choices = AXES,                                    \
                                               .help = "What the three components mean."           \
    }
#define IF_VARYING .when = "varies", .is = CH_BIT(TRUE)

static const ChField LINE_FIELDS[] = {
    CH_LOAD_SET_FIELD("Its line elements are loaded, or if it has none its edges."),
    {CH_FIELD(Line, force, VECTOR, "Force"), .dimension = CH_DIMENSION_LINE_FORCE,
     .initial = "[0, 0, -1000]", .required = TRUE, .help = "On each unit of true length."},
    AXES_FIELD,
    {CH_FIELD(Line, varies, BOOLEAN, "Varies, or is partial"),
     .help = "It then runs in a straight line from a start to an end, and is zero beyond them."},
    {CH_FIELD(Line, start, VECTOR, "Start"), .dimension = CH_DIMENSION_LENGTH, IF_VARYING,
     .help = "Where it has the force above."},
    {CH_FIELD(Line, end, VECTOR, "End"), .dimension = CH_DIMENSION_LENGTH, .initial = "[1, 0, 0]",
     .required = TRUE, IF_VARYING, .help = "Only the distance toward this point counts."},
    {CH_FIELD(Line, end_force, VECTOR, "Force at the end"), .dimension = CH_DIMENSION_LINE_FORCE,
     .required = TRUE, IF_VARYING, .help = "Likewise on each unit of length."},
    CH_LOAD_FIELDS,
    {0},
};

static const ChField POINT_FIELDS[] = {
    CH_LOAD_SET_FIELD("The beams or edges on which the point lies."),
    {CH_FIELD(Line, point, VECTOR, "At"), .dimension = CH_DIMENSION_LENGTH, .required = TRUE,
     .help = "It needs no node."},
    {CH_FIELD(Line, force, VECTOR, "Force"), .dimension = CH_DIMENSION_FORCE,
     .initial = "[0, 0, -100]", .required = TRUE, .help = "The whole force."},
    AXES_FIELD,
    CH_LOAD_FIELDS,
    {0},
};

#define SHARE(text)                                                                                \
    {                                                                                              \
        .key = (text), .label = (text), .range = CH_RANGE_CLOSED, .high = 1                        \
    }
#define TRIPLE(name, DIMENSION)                                                                    \
    CH_COLUMN(name " x", DIMENSION), CH_COLUMN(name " y", DIMENSION),                              \
        CH_COLUMN(name " z", DIMENSION)

static const ChField SPANS[] = {CH_ELEMENT_COLUMN,
                                SHARE("From"),
                                SHARE("To"),
                                TRIPLE("First", LINE_FORCE),
                                TRIPLE("Last", LINE_FORCE),
                                {0}};
static const ChField POINTS[] = {CH_ELEMENT_COLUMN, SHARE("At"), TRIPLE("Force", FORCE), {0}};

static const ChField TABLE_FIELDS[] = {
    {CH_FIELD(ChLoadTable, rows, ROWS, "Spread"), .columns = SPANS,
     .help = "Between two shares of the element’s length, in global axes."},
    {.key = "forces",
     .offset = offsetof(ChLoadTable, more_rows),
     .type = CH_FIELD_ROWS,
     .label = "At points",
     .columns = POINTS,
     .help = "At one such share."},
    CH_LOAD_FIELDS,
    {0},
};

const ChLoadKind CH_LINE_TABLE = {{CH_LOADS, "line-table", "Line loads by element",
                                   "Loads along each of a list of beams or trusses.",
                                   sizeof(ChLoadTable), TABLE_FIELDS, .menu = "Tables"},
                                  add_table};

const ChLoadKind CH_LINE_LOAD = {{CH_LOADS, "line", "Line load", "Spread along beams or edges.",
                                  sizeof(Line), LINE_FIELDS, find_conflict},
                                 add_line};

const ChLoadKind CH_BEAM_FORCE = {{CH_LOADS, "beam-force", "Force on a beam",
                                   "At any point between its nodes.", sizeof(Line), POINT_FIELDS,
                                   .menu = "Other forces"},
                                  add_point};
