/* Parts that repeat others: copies, mirror images and patterns. The originals stay as they are. */
#include "mesh/lattice.h"
#include "model/part.h"

typedef struct {
    ChPlacement placement;
    GStrv sources;
    ChVec3 step, point, direction;
    int count;
    double angle;
    gboolean inherit;
} Copies;

typedef ChTransform Place(const Copies *copies, int number);

/* The copy's own sides are those of its sources; their sets reach it only if it inherits. */
static void rename_groups(ChMesh *mesh, const ChMesh *copied, gboolean inherit)
{
    for (guint g = 0; g < copied->groups->len; g++) {
        const ChGroup *group = &g_array_index(copied->groups, ChGroup, g);
        if (group->side)
            g_array_append_vals(ch_mesh_open_group(mesh, NULL, group->side), group->members->data,
                                group->members->len);
        if (inherit)
            g_array_append_vals(ch_mesh_open_group(mesh, group->part, group->side),
                                group->members->data, group->members->len);
    }
}

static ChMesh *build_copies(const ChItem *part, const ChModel *model, int count, Place *place,
                            GError **error)
{
    const Copies *copies = part->data;
    g_autoptr(ChMesh) copied = ch_mesh_new();
    for (char **name = copies->sources; *name; name++) {
        const ChMesh *source = ch_model_get_part_mesh(model, *name, error);
        if (!source || !ch_lattice_check_count((double)source->element_count * count, error))
            return NULL;
        for (int number = 1; number <= count; number++) {
            ChTransform transform = place(copies, number);
            if (!ch_mesh_append(copied, source, &transform,
                                ch_mesh_choose_offsets(copied, source, FALSE), error))
                return NULL;
        }
    }
    ChMesh *mesh = ch_mesh_new();
    ch_mesh_append(mesh, copied, NULL, (ChIdOffsets){0}, NULL);
    g_array_set_size(mesh->groups, 0);
    rename_groups(mesh, copied, copies->inherit);
    return mesh;
}

static ChTransform place_stepped(const Copies *copies, int number)
{
    return ch_transform_of_placement(ch_vec3_scale(copies->step, number), ch_vec3(0, 0, 0));
}

static ChTransform keep_point(ChTransform transform, ChVec3 point)
{
    transform.origin = ch_vec3_subtract(point, ch_vec3_combine(transform.axes, point.at, 3));
    return transform;
}

static ChTransform place_mirrored(const Copies *copies, int number)
{
    ChVec3 normal = ch_vec3_unit(copies->direction);
    ChTransform transform = ch_transform_identity();
    for (int axis = 0; axis < 3; axis++)
        transform.axes[axis] = ch_vec3_step(transform.axes[axis], -2 * normal.at[axis], normal);
    return keep_point(transform, copies->point);
}

static ChTransform place_turned(const Copies *copies, int number)
{
    double pitch = isnan(copies->angle) ? 360.0 / copies->count : copies->angle;
    ChTransform transform = ch_transform_identity();
    for (int axis = 0; axis < 3; axis++)
        transform.axes[axis] = ch_vec3_rotate(transform.axes[axis], ch_vec3_unit(copies->direction),
                                              number * pitch * G_PI / 180);
    return keep_point(transform, copies->point);
}

static ChMesh *build_stepped(const ChItem *part, const ChModel *model, GError **error)
{
    return build_copies(part, model, MAX(((const Copies *)part->data)->count - 1, 1), place_stepped,
                        error);
}

static ChMesh *build_mirrored(const ChItem *part, const ChModel *model, GError **error)
{
    return build_copies(part, model, 1, place_mirrored, error);
}

static ChMesh *build_turned(const ChItem *part, const ChModel *model, GError **error)
{
    return build_copies(part, model, ((const Copies *)part->data)->count - 1, place_turned, error);
}

#define SOURCES                                                                                    \
    {                                                                                              \
        CH_FIELD(Copies, sources, REFERENCES, "Sources"),                                          \
            .target = CH_PARTS, .help = "The earlier parts that are repeated."                     \
    }
#define STEP(text, sentence)                                                                       \
    {                                                                                              \
        CH_FIELD(Copies, step, VECTOR, text), .dimension = CH_DIMENSION_LENGTH,                    \
                                              .initial = "[0, 0, 0.2]", .required = TRUE,          \
                                              .help = (sentence)                                   \
    }
#define COUNT(value)                                                                               \
    {                                                                                              \
        CH_FIELD(Copies, count, INTEGER, "Count"), .initial = (value), .required = TRUE,           \
                                                   .range = CH_RANGE_CLOSED, .low = 2,             \
                                                   .high = 10000, .help = "With the original."     \
    }
#define DIRECTION(name, text, value, sentence)                                                     \
    {                                                                                              \
        .key = (name), .offset = offsetof(Copies, direction), .type = CH_FIELD_VECTOR,             \
        .label = (text), .initial = (value), .range = CH_RANGE_NOT_ZERO, .help = (sentence)        \
    }
#define REST                                                                                       \
    {CH_FIELD(Copies, inherit, BOOLEAN, "Share their sets"), .initial = "true",                    \
     .help = "Sets that name a source, or its sides, cover the copies too, and so do their "       \
             "sections, supports and loads."},                                                     \
        CH_PLACEMENT_FIELDS

static const ChField COPY[] = {SOURCES, STEP("Offset", "From the original."), REST, {0}};
static const ChField LINEAR[] = {
    SOURCES, COUNT("3"), STEP("Step", "From each to the next."), REST, {0}};

static const ChField MIRROR[] = {
    SOURCES,
    {CH_FIELD(Copies, point, VECTOR, "Point on the plane"), .dimension = CH_DIMENSION_LENGTH,
     .help = "Any point of the mirror."},
    DIRECTION("normal", "Normal", "[1, 0, 0]", "At right angles to the mirror."),
    REST,
    {0},
};

static const ChField CIRCULAR[] = {
    SOURCES,
    COUNT("6"),
    {CH_FIELD(Copies, point, VECTOR, "Point on the axis"), .dimension = CH_DIMENSION_LENGTH,
     .help = "Any point of the axis."},
    DIRECTION("axis", "Axis", "[0, 0, 1]", "The direction of the axis."),
    {CH_FIELD(Copies, angle, NUMBER, "Step"), .dimension = CH_DIMENSION_ANGLE, .optional = TRUE,
     .range = CH_RANGE_NOT_ZERO, .help = "From each to the next. Blank to fill the circle."},
    REST,
    {0},
};

#define KIND(key, label, help, fields)                                                             \
    {                                                                                              \
        CH_PARTS, key, label, help, sizeof(Copies), fields, NULL, "From other parts"               \
    }

const ChPartKind CH_COPY = {KIND("copy", "Copy", "Parts again, somewhere else.", COPY),
                            build_stepped};
const ChPartKind CH_MIRROR = {KIND("mirror", "Mirror image", "Parts reflected in a plane.", MIRROR),
                              build_mirrored};
const ChPartKind CH_LINEAR_PATTERN = {
    KIND("linear-pattern", "Linear pattern", "Parts repeated along a line.", LINEAR),
    build_stepped};
const ChPartKind CH_CIRCULAR_PATTERN = {
    KIND("circular-pattern", "Circular pattern", "Parts repeated about an axis.", CIRCULAR),
    build_turned};
