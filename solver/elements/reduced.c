#include "elements/reduced.h"

#include <math.h>
#include <string.h>

typedef struct {
    char *set, *data;
} Section;

enum {
    VERSION,
    UNITS,
    COMPONENTS,
    NODES,
    SLOTS,
    MASTERS,
    HEAD = 8
};
enum {
    ARRAYS = 6
};

G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);

/* In the order of the data, which keeps each aligned. Returns the bytes of them all. */
static double measure(const ChReducedPart *part, double *sizes)
{
    double masters = (double)part->master_count;
    sizes[0] = 24 * (double)part->node_count;
    sizes[1] = sizes[2] = 8 * masters * masters;
    sizes[3] = 4 * (double)part->slot_count;
    sizes[4] = 4 * masters;
    sizes[5] = 4 * masters * (double)part->node_count * part->components;
    double sum = 4 * HEAD;
    for (int i = 0; i < ARRAYS; i++)
        sum += sizes[i];
    return sum;
}

char *ch_reduced_part_dup_text(const ChReducedPart *part)
{
    const gint32 head[HEAD] = {1,
                               part->units,
                               part->components,
                               (int)part->node_count,
                               (int)part->slot_count,
                               (int)part->master_count};
    const void *arrays[] = {part->points, part->stiffness, part->mass,
                            part->slots,  part->masters,   part->shapes};
    double sizes[ARRAYS];
    gsize total = (gsize)measure(part, sizes);
    g_autofree guint8 *bytes = memcpy(g_malloc(total), head, sizeof head);
    for (gsize i = 0, at = sizeof head; i < ARRAYS; at += (gsize)sizes[i++])
        memcpy(bytes + at, arrays[i], (gsize)sizes[i]);
    return g_base64_encode(bytes, total);
}

static gboolean is_sound(const ChReducedPart *part)
{
    gboolean sound = TRUE;
    for (gsize i = 0; i < part->slot_count; i++)
        sound &= part->slots[i] >= 0 && (gsize)part->slots[i] < part->node_count;
    for (gsize i = 0; i < part->master_count; i++)
        sound &= part->masters[i] >= 0 && (gsize)part->masters[i] / 6 < part->node_count &&
                 part->masters[i] % 6 < part->components;
    for (gsize i = 0; i < part->node_count; i++)
        sound &= isfinite(ch_vec3_length(part->points[i]));
    return sound;
}

GBytes *ch_reduced_part_parse(const char *text, ChReducedPart *part)
{
    gsize length = 0;
    guint8 *data = text && strlen(text) > 8 * (gsize)HEAD ? g_base64_decode(text, &length) : NULL;
    g_autoptr(GBytes) bytes = g_bytes_new_take(data, length);
    gint32 head[HEAD] = {0};
    if (!data || length < sizeof head)
        return NULL;
    memcpy(head, data, sizeof head);
    *part = (ChReducedPart){head[UNITS], head[COMPONENTS], (guint32)head[NODES],
                            (guint32)head[SLOTS], (guint32)head[MASTERS]};
    double sizes[ARRAYS];
    if (head[VERSION] != 1 || head[UNITS] < 0 || head[UNITS] >= CH_UNITS_COUNT ||
        (head[COMPONENTS] != 3 && head[COMPONENTS] != 6) || head[SLOTS] < 1 ||
        measure(part, sizes) != (double)length)
        return NULL;
    const void *arrays[ARRAYS];
    for (gsize i = 0, at = sizeof head; i < ARRAYS; at += (gsize)sizes[i++])
        arrays[i] = data + at;
    part->points = arrays[0];
    part->stiffness = arrays[1];
    part->mass = arrays[2];
    part->slots = arrays[3];
    part->masters = arrays[4];
    part->shapes = arrays[5];
    return is_sound(part) ? g_steal_pointer(&bytes) : NULL;
}

static const ChField FIELDS[] = {
    {CH_FIELD(Section, set, REFERENCE, "Set"), .target = CH_SETS,
     .help = "The elements of the part, and of any copies of it. They only show its motion."},
    {CH_FIELD(Section, data, TEXT, "Data"), .hidden = TRUE, .help = "Its matrices and shapes."},
    {0},
};

const ChFamily CH_REDUCED = {
    {CH_SECTIONS, "reduced", "Reduced part…",
     "The stiffness and mass of a part that was reduced and saved. Move, turn and copy its mesh as "
     "any other.",
     sizeof(Section), FIELDS, .menu = "Others"},
    .shapes = (1U << CH_SHAPE_COUNT) - 1,
};
