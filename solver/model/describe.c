#include "model/describe.h"

#include "model/part.h"

/* So few nodes are meant one by one, even if a box would hold just them. */
enum {
    FEW_NODES = 4
};

typedef struct {
    const ChModel *model;
    const GArray *indices;
    gboolean of_elements;
    guint8 *chosen;
    int range; /* of indices */
    ChEdits *edits;
} Wish;

static gboolean is_within(const Wish *wish, const GArray *indices)
{
    for (guint i = 0; i < indices->len; i++)
        if (!wish->chosen[g_array_index(indices, int, i)])
            return FALSE;
    return indices->len > 0;
}

static gboolean is_exactly(const Wish *wish, const ChItem *set)
{
    g_autoptr(ChMembers) members = ch_set_dup_members(wish->model, set, NULL);
    const GArray *indices = !members            ? NULL
                            : wish->of_elements ? members->elements
                                                : members->nodes;
    return indices && indices->len == wish->indices->len && is_within(wish, indices);
}

static char *add_set(const Wish *wish, const char *kind, const char *label, json_t *values)
{
    char *name = ch_model_dup_free_name(wish->model, CH_SETS, label);
    ch_edits_add(wish->edits, CH_EDIT_ADD, CH_SETS, name, kind, values);
    return name;
}

/* Takes `values`. Adds the set if it has the wanted members. */
static char *try_set(const Wish *wish, const char *kind, const char *label, json_t *values)
{
    g_autoptr(json_t) kept = values;
    g_autoptr(ChItem) trial =
        ch_item_new(ch_catalog_find(wish->model->catalog, CH_SETS, kind), label, CH_UNITS_NONE);
    return ch_item_set_values(trial, values, NULL, NULL) && is_exactly(wish, trial)
               ? add_set(wish, kind, label, json_incref(values))
               : NULL;
}

static char *try_existing(const Wish *wish)
{
    enum {
        MOST_TRIED = 40
    };
    for (int i = 0; i < MIN(ch_model_count(wish->model, CH_SETS), MOST_TRIED); i++)
        if (is_exactly(wish, ch_model_item(wish->model, CH_SETS, i)))
            return g_strdup(ch_model_item(wish->model, CH_SETS, i)->name);
    return NULL;
}

static gboolean holds_all(const Wish *wish, const GArray *nodes)
{
    g_autofree guint8 *seen = g_new0(guint8, wish->range + 1);
    guint count = 0;
    for (guint i = 0; i < nodes->len; i++) {
        int node = g_array_index(nodes, int, i);
        count += wish->chosen[node] && !seen[node];
        seen[node] = TRUE;
    }
    return count == wish->indices->len;
}

/* The sides of a part that lie within the selection, or else that contain it. */
static json_t *list_sides(const Wish *wish, const char *part, gboolean containing)
{
    const GArray *groups = wish->model->mesh->groups;
    json_t *sides = json_array();
    for (guint g = 0; g < groups->len; g++) {
        const ChGroup *group = &g_array_index(groups, ChGroup, g);
        if (group->side && g_str_equal(group->part, part) &&
            (containing ? holds_all(wish, group->members) : is_within(wish, group->members)))
            json_array_append_new(sides, json_string(group->side));
    }
    return sides;
}

static char *dup_label(const char *part, const json_t *sides, gboolean shared)
{
    if (json_array_size(sides) == 1)
        return g_strdup_printf("%s %s", part, json_string_value(json_array_get(sides, 0)));
    return g_strconcat(part, shared ? " corner" : " sides", NULL);
}

static char *try_part(const Wish *wish, const char *part)
{
    char *name = try_set(wish, "part", part, json_pack("{ss}", "part", part));
    for (int shared = 0; shared < 2 && !name && !wish->of_elements; shared++) {
        json_t *sides = list_sides(wish, part, shared);
        g_autofree char *label = dup_label(part, sides, shared);
        name = try_set(wish, "sides", label,
                       json_pack("{sssosb}", "part", part, "sides", sides, "shared", shared));
    }
    return name;
}

static char *try_union(const Wish *wish)
{
    const GArray *groups = wish->model->mesh->groups;
    g_autoptr(GArray) covered = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint g = 0; g < groups->len && !wish->of_elements; g++) {
        const ChGroup *group = &g_array_index(groups, ChGroup, g);
        if (group->side && is_within(wish, group->members))
            g_array_append_vals(covered, group->members->data, group->members->len);
    }
    if (!holds_all(wish, covered))
        return NULL;
    json_t *names = json_array();
    for (int i = 0; i < ch_model_count(wish->model, CH_PARTS); i++) {
        const char *part = ch_model_item(wish->model, CH_PARTS, i)->name;
        g_autoptr(json_t) sides = list_sides(wish, part, FALSE);
        g_autofree char *label = dup_label(part, sides, FALSE);
        g_autofree char *name =
            json_array_size(sides)
                ? add_set(wish, "sides", label, json_pack("{sssO}", "part", part, "sides", sides))
                : NULL;
        if (name)
            json_array_append_new(names, json_string(name));
    }
    return add_set(wish, "union", "Sides", json_pack("{so}", "sets", names));
}

static char *try_ids(const Wish *wish)
{
    const ChMesh *mesh = wish->model->mesh;
    int top = 0; /* of the ids that are the user's own, which come first */
    for (int i = 0; i < ch_model_count(wish->model, CH_PARTS); i++) {
        const ChBuiltPart *built = ch_model_built_part(wish->model, i);
        if (((const ChPartKind *)built->part->kind)->keeps_ids && !built->consumed)
            top = MAX(top, wish->of_elements
                               ? built->offsets.elements + ch_mesh_top_element_id(built->mesh)
                               : built->offsets.nodes + ch_mesh_top_node_id(built->mesh));
    }
    g_autoptr(json_t) ids = json_array();
    for (guint i = 0; i < wish->indices->len; i++) {
        int index = g_array_index(wish->indices, int, i);
        int id = wish->of_elements ? mesh->elements[index].id : mesh->node_ids[index];
        if (id > top)
            return NULL;
        json_array_append_new(ids, json_integer(id));
    }
    g_autofree char *single =
        g_strdup_printf("%s %" JSON_INTEGER_FORMAT, wish->of_elements ? "Element" : "Node",
                        json_integer_value(json_array_get(ids, 0)));
    return add_set(wish, wish->of_elements ? "elements" : "nodes",
                   json_array_size(ids) == 1 ? single
                   : wish->of_elements       ? "Elements"
                                             : "Nodes",
                   json_pack("{sO}", "ids", ids));
}

static char *try_box(const Wish *wish, const GArray *nodes)
{
    ChVec3 low = ch_vec3(INFINITY, INFINITY, INFINITY);
    ChVec3 high = ch_vec3_scale(low, -1);
    for (guint i = 0; i < nodes->len; i++) {
        for (int axis = 0; axis < 3; axis++) {
            low.at[axis] =
                MIN(low.at[axis], wish->model->mesh->points[g_array_index(nodes, int, i)].at[axis]);
            high.at[axis] = MAX(high.at[axis],
                                wish->model->mesh->points[g_array_index(nodes, int, i)].at[axis]);
        }
    }
    if (!wish->of_elements && nodes->len <= FEW_NODES)
        return NULL;
    return try_set(
        wish, "box", "Region",
        json_pack("{soso}", "from", ch_json_numbers(low.at, 3), "to", ch_json_numbers(high.at, 3)));
}

static char *add_places(const Wish *wish)
{
    json_t *points = json_array();
    for (guint i = 0; i < wish->indices->len; i++) {
        int index = g_array_index(wish->indices, int, i);
        ChVec3 point = wish->of_elements ? ch_mesh_element_centre(wish->model->mesh, index)
                                         : wish->model->mesh->points[index];
        json_array_append_new(points, ch_json_numbers(point.at, 3));
    }
    return add_set(wish, wish->of_elements ? "elements-at" : "nodes-at",
                   wish->of_elements ? "Elements" : "Points", json_pack("{so}", "points", points));
}

char *ch_describe_members(const ChModel *model, const ChMembers *members, gboolean of_elements,
                          ChEdits *edits)
{
    Wish wish = {model,
                 of_elements ? members->elements : members->nodes,
                 of_elements,
                 NULL,
                 of_elements ? model->mesh->element_count : model->mesh->node_count,
                 edits};
    g_autofree guint8 *chosen = ch_indices_dup_mask(wish.indices, wish.range);
    wish.chosen = chosen;
    char *name = try_existing(&wish);
    for (int i = 0; i < ch_model_count(model, CH_PARTS) && !name; i++)
        name = try_part(&wish, ch_model_item(model, CH_PARTS, i)->name);
    name = name ? name : try_union(&wish);
    name = name ? name : try_ids(&wish);
    name = name ? name : try_box(&wish, members->nodes);
    return name ? name : add_places(&wish);
}
