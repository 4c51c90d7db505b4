#include "analysis/inserts.h"

#include "analysis/findings.h"
#include "elements/reduced.h"
#include "elements/user.h"
#include "mesh/fit.h"

#include <math.h>

typedef struct {
    ChReducedPart part;
    GBytes *data;
    const ChItem *section;
    int *nodes;   /* of the mesh, for each of the part's */
    guint8 *kept; /* for each of those its freedoms, or 0 if it only follows */
    ChTransform transform;
    double length, force; /* of the part's units, in the model's */
} Insert;

static void clear_insert(gpointer data)
{
    Insert *insert = data;
    g_bytes_unref(insert->data);
    g_free(insert->nodes);
    g_free(insert->kept);
}

GArray *ch_inserts_new(void)
{
    GArray *inserts = g_array_new(FALSE, FALSE, sizeof(Insert));
    g_array_set_clear_func(inserts, clear_insert);
    return inserts;
}

/* Moves `next` past the elements of one copy, and tells whether they are joined as the part's are.
 */
static gboolean match_nodes(Insert *insert, const ChModel *model, const GArray *elements,
                            guint *next)
{
    const ChReducedPart *part = &insert->part;
    const ChMesh *mesh = model->mesh;
    gsize slot = 0;
    gboolean matches = TRUE;
    for (gsize i = 0; i < part->node_count; i++)
        insert->nodes[i] = -1;
    for (; slot < part->slot_count && *next < elements->len; ++*next) {
        int element = g_array_index(elements, int, *next);
        matches &= !g_str_equal(
            ch_model_item(model, CH_PARTS, mesh->elements[element].part)->kind->key, "mirror");
        for (int a = 0; a < ch_shape_node_count(mesh->elements[element].shape); a++, slot++) {
            int *node = &insert->nodes[part->slots[MIN(slot, part->slot_count - 1)]];
            matches &= *node < 0 || *node == ch_mesh_element_nodes(mesh, element)[a];
            *node = ch_mesh_element_nodes(mesh, element)[a];
        }
    }
    for (gsize i = 0; i < part->node_count; i++)
        matches &= insert->nodes[i] >= 0;
    return matches && slot == part->slot_count;
}

static gboolean fit(Insert *insert, const ChMesh *mesh)
{
    int count = (int)insert->part.node_count;
    g_autofree ChVec3 *from = g_new(ChVec3, count);
    g_autofree ChVec3 *to = g_new(ChVec3, count);
    double size = 0;
    for (int i = 0; i < count; i++) {
        from[i] = ch_vec3_scale(insert->part.points[i], insert->length);
        to[i] = mesh->points[insert->nodes[i]];
        size = fmax(size, ch_vec3_distance(from[i], from[0]));
    }
    insert->transform = ch_fit_rigidly(from, to, count);
    for (int i = 0; i < count; i++)
        if (!(ch_vec3_distance(ch_transform_apply(&insert->transform, from[i]), to[i]) <=
              1e-5 * size))
            return FALSE;
    return TRUE;
}

/* What a unit of a freedom in global axes makes of a master. */
static double share_of(const Insert *insert, int master, int freedom)
{
    if (master % 6 / 3 != freedom / 3)
        return 0;
    return insert->transform.axes[master % 3].at[freedom % 3] / (freedom < 3 ? insert->length : 1);
}

/* Of the runs of masters from `rows` and from `columns`, which are each those of one node. */
static ChUserBlock *new_block(const Insert *insert, gsize rows, gsize columns)
{
    const ChReducedPart *part = &insert->part;
    const int *masters = part->masters;
    ChUserBlock *block = g_new0(ChUserBlock, 1);
    block->nodes = rows == columns ? 1 : 2;
    block->freedoms = MAX(insert->kept[masters[rows] / 6], insert->kept[masters[columns] / 6]);
    for (gsize r = rows; r < part->master_count && masters[r] / 6 == masters[rows] / 6; r++)
        for (gsize c = columns; c < part->master_count && masters[c] / 6 == masters[columns] / 6;
             c++)
            for (int k = 0; k < 9; k++) {
                int i = masters[r] % 6 / 3 * 3 + k / 3;
                int j = masters[c] % 6 / 3 * 3 + k % 3;
                double factor = insert->force * insert->length * share_of(insert, masters[r], i) *
                                share_of(insert, masters[c], j);
                j += 6 * (block->nodes - 1);
                for (int m = 0; m < 2; m++) {
                    block->matrices[m][12 * i + j] +=
                        factor * (m ? part->mass : part->stiffness)[r * part->master_count + c];
                    if (block->nodes == 2)
                        block->matrices[m][12 * j + i] = block->matrices[m][12 * i + j];
                }
            }
    return block;
}

static void attach(ChStructure *structure, Insert *insert)
{
    const int *masters = insert->part.masters;
    gsize count = insert->part.master_count;
    for (gsize r = 0; r < count; r++)
        insert->kept[masters[r] / 6] =
            MAX(insert->kept[masters[r] / 6], masters[r] % 6 < 3 ? 3 : 6);
    for (gsize r = 0; r < count; r++)
        for (gsize c = r; c < count; c++) {
            if ((r > 0 && masters[r] / 6 == masters[r - 1] / 6) ||
                (c > r && masters[c] / 6 == masters[c - 1] / 6))
                continue;
            ChUserBlock *block = new_block(insert, r, c);
            g_ptr_array_add(structure->owned_types, block);
            ch_structure_attach(
                structure,
                (ChAttachment){{insert->nodes[masters[r] / 6], insert->nodes[masters[c] / 6]},
                               ch_user_block_type(block),
                               .share = 1,
                               .section = ch_model_index_of(structure->model, insert->section)});
        }
}

void ch_inserts_add(ChStructure *structure, const ChItem *section, ChMessages *findings)
{
    const ChModel *model = structure->model;
    g_autoptr(ChMembers) members =
        ch_findings_dup_members(findings, model, section, ch_item_get_text(section, "set"));
    ChReducedPart part;
    g_autoptr(GBytes) data = ch_reduced_part_parse(ch_item_get_text(section, "data"), &part);
    if (!data)
        ch_findings_add(findings, CH_FAULT, section,
                        "has no sound data; add the reduced part from its file again");
    if (!members)
        return;
    for (guint i = 0; i < members->elements->len; i++) {
        structure->sections[g_array_index(members->elements, int, i)] =
            ch_model_index_of(model, section);
        structure->types[g_array_index(members->elements, int, i)] = NULL;
    }
    ChUnits units = ch_model_settings(model)->units;
    for (guint next = 0; data && next < members->elements->len;) {
        int first = g_array_index(members->elements, int, next);
        gboolean converts = units != CH_UNITS_NONE && part.units != CH_UNITS_NONE;
        Insert insert = {
            part,
            g_bytes_ref(data),
            section,
            g_new(int, part.node_count),
            g_new0(guint8, part.node_count),
            .length = converts ? ch_units_factor(part.units, units, CH_DIMENSION_LENGTH) : 1,
            .force = converts ? ch_units_factor(part.units, units, CH_DIMENSION_FORCE) : 1};
        if (!match_nodes(&insert, model, members->elements, &next) || !fit(&insert, model->mesh)) {
            ch_findings_add(findings, CH_FAULT, section,
                            "does not fit the elements from %d on; a reduced part can be moved, "
                            "turned and copied, but not mirrored or changed",
                            model->mesh->elements[first].id);
            clear_insert(&insert);
            return;
        }
        attach(structure, &insert);
        g_array_append_val(structure->inserts, insert);
    }
}

/* Counts, for each node, the parts in which it only follows. */
static int *dup_followers(const ChStructure *structure)
{
    int *counts = g_new0(int, structure->mesh->node_count + 1);
    for (guint k = 0; k < structure->inserts->len; k++) {
        const Insert *insert = &g_array_index(structure->inserts, Insert, k);
        for (gsize i = 0; i < insert->part.node_count; i++)
            counts[insert->nodes[i]] += !insert->kept[i];
    }
    return counts;
}

static void report(const ChStructure *structure, const ChItem *item, const char *what,
                   const GArray *nodes, ChMessages *findings)
{
    if (nodes->len > 0)
        ch_findings_point_at_nodes(
            ch_findings_add(findings, CH_FAULT, item,
                            "%s node %d, which is inside a reduced part; only its interface can be "
                            "joined, held or loaded",
                            what, structure->mesh->node_ids[g_array_index(nodes, int, 0)]),
            structure->mesh, nodes);
}

void ch_inserts_check(const ChStructure *structure, ChMessages *findings)
{
    const ChModel *model = structure->model;
    if (structure->inserts->len == 0)
        return;
    g_autofree int *followers = dup_followers(structure);
    g_autoptr(GArray) nodes = ch_indices_new();
    for (int node = 0; node < model->mesh->node_count; node++)
        g_array_append_vals(nodes, &node, followers[node] > !structure->freedoms[node]);
    report(structure, g_array_index(structure->inserts, Insert, 0).section, "is joined at", nodes,
           findings);
    for (ChCategory category = CH_SUPPORTS; category <= CH_LOADS; category++)
        for (int i = 0; i < ch_model_count(model, category); i++) {
            const ChItem *item = ch_model_item(model, category, i);
            if (!ch_item_get_text(item, "set") || g_str_equal(item->kind->key, "gravity") ||
                g_str_equal(item->kind->key, "initial"))
                continue;
            g_autoptr(ChMembers) members = ch_item_dup_members(model, item);
            g_array_set_size(nodes, 0);
            for (guint n = 0; n < members->nodes->len; n++)
                g_array_append_vals(nodes, &g_array_index(members->nodes, int, n),
                                    followers[g_array_index(members->nodes, int, n)] > 0);
            report(structure, item, "acts on", nodes, findings);
        }
}

static void recover(const Insert *insert, ChResultField *field)
{
    const ChReducedPart *part = &insert->part;
    gsize width = part->node_count * part->components;
    g_autofree double *own = g_new0(double, width);
    for (gsize r = 0; r < part->master_count; r++) {
        const double *motion =
            field->real + (gsize)insert->nodes[part->masters[r] / 6] * field->components;
        double weight = 0;
        for (int f = 0; f < field->components; f++)
            weight += share_of(insert, part->masters[r], f) * motion[f];
        for (gsize i = 0; i < width; i++)
            own[i] += weight * part->shapes[r * width + i];
    }
    for (gsize i = 0; i < part->node_count; i++)
        for (int first = 0; !insert->kept[i] && first < MIN(part->components, field->components);
             first += 3) {
            ChVec3 motion =
                ch_vec3_combine(insert->transform.axes, own + i * part->components + first, 3);
            for (int f = 0; f < 3; f++)
                field->real[(gsize)insert->nodes[i] * field->components + first + f] =
                    motion.at[f] * (first ? 1 : insert->length);
        }
}

void ch_inserts_recover(const GArray *inserts, ChResultField *field)
{
    for (guint k = 0; k < inserts->len; k++)
        recover(&g_array_index(inserts, Insert, k), field);
}
