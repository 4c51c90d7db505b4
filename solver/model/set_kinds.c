/* The ways in which a set can name its members. */
#include "model/set.h"

#include "base/error.h"
#include "base/number.h"
#include "model/coincident.h"

/* A node this share of the model's size away from a plane or a box still counts as on it. */
static const double CLOSENESS = 1e-6;

static gboolean list_ids(const ChMesh *mesh, const ChIdSet *set, gboolean of_elements,
                         GArray *indices, GError **error)
{
    for (guint i = 0; i < set->ids->len; i++) {
        int id = g_array_index(set->ids, int, i);
        int index = of_elements ? ch_mesh_find_element(mesh, id) : ch_mesh_find_node(mesh, id);
        if (index < 0)
            return ch_fail(error, CH_ERROR_MODEL, "there is no %s %d",
                           of_elements ? "element" : "node", id);
        g_array_append_val(indices, index);
    }
    return TRUE;
}

static gboolean list_node_ids(const ChModel *model, gconstpointer data, GArray *nodes,
                              GError **error)
{
    return list_ids(model->mesh, data, FALSE, nodes, error);
}

static gboolean list_element_ids(const ChModel *model, gconstpointer data, GArray *elements,
                                 GError **error)
{
    return list_ids(model->mesh, data, TRUE, elements, error);
}

static const ChField ID_FIELDS[] = {
    {CH_FIELD(ChIdSet, ids, IDS, "Ids"), .help = "The members. In a form, a range reads 1-20."},
    {0},
};

static const ChSetKind NODES = {
    {CH_SETS, "nodes", "Nodes by id", "A list of nodes.", sizeof(ChIdSet), ID_FIELDS},
    .list_nodes = list_node_ids,
};

static const ChSetKind ELEMENTS = {
    {CH_SETS, "elements", "Elements by id", "A list of elements.", sizeof(ChIdSet), ID_FIELDS},
    .list_elements = list_element_ids,
};

ChItem *ch_set_new_of_ids(const char *name, gboolean of_elements, GArray *ids)
{
    ChItem *item = ch_item_new(of_elements ? &ELEMENTS.kind : &NODES.kind, name, CH_UNITS_NONE);
    ChIdSet *set = item->data;
    g_array_unref(set->ids);
    set->ids = g_array_ref(ids);
    return item;
}

typedef struct {
    char *part;
    GStrv sides;
    gboolean shared;
} PartSet;

/* A part that another has used up has no group left, and its sets are empty. */
static gboolean list_part(const ChModel *model, gconstpointer data, GArray *elements,
                          GError **error)
{
    const PartSet *set = data;
    const ChGroup *group = set->part ? ch_mesh_find_group(model->mesh, set->part, NULL) : NULL;
    if (group)
        g_array_append_vals(elements, group->members->data, group->members->len);
    return set->part || ch_fail(error, CH_ERROR_MODEL, "no part is chosen");
}

static gboolean list_sides(const ChModel *model, gconstpointer data, GArray *nodes, GError **error)
{
    const PartSet *set = data;
    if (!set->part)
        return ch_fail(error, CH_ERROR_MODEL, "no part is chosen");
    g_autofree guint *hits = g_new0(guint, model->mesh->node_count + 1);
    guint count = g_strv_length(set->sides);
    for (guint s = 0; s < count; s++) {
        const ChGroup *group = ch_mesh_find_group(model->mesh, set->part, set->sides[s]);
        if (!group)
            return ch_fail(error, CH_ERROR_MODEL, "the part “%s” has no side “%s”", set->part,
                           set->sides[s]);
        for (guint i = 0; i < group->members->len; i++) {
            int node = g_array_index(group->members, int, i);
            hits[node] += hits[node] == s;
            if (!set->shared || hits[node] == count)
                g_array_append_val(nodes, node);
        }
    }
    return TRUE;
}

#define PART_FIELD                                                                                 \
    {                                                                                              \
        CH_FIELD(PartSet, part, REFERENCE, "Part"),                                                \
            .target = CH_PARTS, .help = "The part, with any copies that share its sets."           \
    }

static const ChField PART_FIELDS[] = {PART_FIELD, {0}};

static const ChField SIDE_FIELDS[] = {
    PART_FIELD,
    {CH_FIELD(PartSet, sides, SIDES, "Sides"), .help = "Its named faces, edges or ends."},
    {CH_FIELD(PartSet, shared, BOOLEAN, "Only where they meet"),
     .help = "For the edge between two faces, or the corner between two edges."},
    {0},
};

static const ChSetKind PART = {
    {CH_SETS, "part", "Whole part", "Every element of a part.", sizeof(PartSet), PART_FIELDS},
    .list_elements = list_part,
};

static const ChSetKind SIDES = {
    {CH_SETS, "sides", "Sides of a part",
     "The nodes on faces, edges or ends of a part, whatever its size and divisions.",
     sizeof(PartSet), SIDE_FIELDS},
    .list_nodes = list_sides,
};

ChItem *ch_set_new_of_part(const char *name, const char *part)
{
    ChItem *item = ch_item_new(&PART.kind, name, CH_UNITS_NONE);
    ((PartSet *)item->data)->part = g_strdup(part);
    return item;
}

static double find_tolerance(const ChMesh *mesh)
{
    ChVec3 low;
    ChVec3 high;
    return CLOSENESS * ch_mesh_bounds(mesh, &low, &high);
}

typedef struct {
    ChVec3 point, normal;
} PlaneSet;

static gboolean list_plane(const ChModel *model, gconstpointer data, GArray *nodes, GError **error)
{
    const PlaneSet *plane = data;
    const ChMesh *mesh = model->mesh;
    ChVec3 normal = ch_vec3_unit(plane->normal);
    double tolerance = find_tolerance(mesh);
    for (int node = 0; node < mesh->node_count; node++)
        if (fabs(ch_vec3_dot(normal, ch_vec3_subtract(mesh->points[node], plane->point))) <=
            tolerance)
            g_array_append_val(nodes, node);
    return TRUE;
}

static const ChField PLANE_FIELDS[] = {
    {CH_FIELD(PlaneSet, point, VECTOR, "Point"), .dimension = CH_DIMENSION_LENGTH,
     .help = "Any point of the plane."},
    {CH_FIELD(PlaneSet, normal, VECTOR, "Normal"), .initial = "[1, 0, 0]", .required = TRUE,
     .range = CH_RANGE_NOT_ZERO, .help = "At right angles to the plane."},
    {0},
};

static const ChSetKind PLANE = {
    {CH_SETS, "plane", "On a plane", "The nodes that lie on a plane.", sizeof(PlaneSet),
     PLANE_FIELDS},
    .list_nodes = list_plane,
};

typedef struct {
    ChVec3 from, to;
} BoxSet;

static gboolean list_box(const ChModel *model, gconstpointer data, GArray *nodes, GError **error)
{
    const BoxSet *box = data;
    const ChMesh *mesh = model->mesh;
    double tolerance = find_tolerance(mesh);
    for (int node = 0; node < mesh->node_count; node++) {
        gboolean inside = TRUE;
        for (int axis = 0; axis < 3; axis++) {
            double x = mesh->points[node].at[axis];
            inside &= x >= fmin(box->from.at[axis], box->to.at[axis]) - tolerance &&
                      x <= fmax(box->from.at[axis], box->to.at[axis]) + tolerance;
        }
        if (inside)
            g_array_append_val(nodes, node);
    }
    return TRUE;
}

static const ChField BOX_FIELDS[] = {
    {CH_FIELD(BoxSet, from, VECTOR, "From"), .dimension = CH_DIMENSION_LENGTH,
     .help = "One corner."},
    {CH_FIELD(BoxSet, to, VECTOR, "To"), .dimension = CH_DIMENSION_LENGTH,
     .help = "The opposite corner."},
    {0},
};

static const ChSetKind BOX = {
    {CH_SETS, "box", "In a box", "The nodes in a box, which may be as thin as a line or a point.",
     sizeof(BoxSet), BOX_FIELDS},
    .list_nodes = list_box,
};

typedef struct {
    GArray *points;
} PointSet;

/* Finds each point among the nodes of `candidates`. */
static gboolean list_at(const ChMesh *candidates, double tolerance, const PointSet *set,
                        const char *noun, GArray *indices, GError **error)
{
    g_autoptr(ChMesh) both = ch_mesh_new();
    for (int i = 0; i < candidates->node_count + (int)set->points->len; i++)
        ch_mesh_add_node(both, 0,
                         i < candidates->node_count
                             ? candidates->points[i]
                             : g_array_index(set->points, ChVec3, i - candidates->node_count));
    g_autofree int *masters = ch_mesh_find_coincident(both, NULL, tolerance);
    for (int i = candidates->node_count; i < both->node_count; i++) {
        ChVec3 p = both->points[i];
        if (masters[i] >= candidates->node_count)
            return ch_fail(error, CH_ERROR_MODEL, "there is no %s at (%s, %s, %s); pick it again",
                           noun, ch_number_rounded(p.x, 6).text, ch_number_rounded(p.y, 6).text,
                           ch_number_rounded(p.z, 6).text);
        g_array_append_val(indices, masters[i]);
    }
    return TRUE;
}

static gboolean list_nodes_at(const ChModel *model, gconstpointer data, GArray *nodes,
                              GError **error)
{
    return list_at(model->mesh, find_tolerance(model->mesh), data, "node", nodes, error);
}

static gboolean list_elements_at(const ChModel *model, gconstpointer data, GArray *elements,
                                 GError **error)
{
    g_autoptr(ChMesh) centres = ch_mesh_new();
    for (int element = 0; element < model->mesh->element_count; element++)
        ch_mesh_add_node(centres, 0, ch_mesh_element_centre(model->mesh, element));
    return list_at(centres, find_tolerance(model->mesh), data, "element centred", elements, error);
}

static const ChField POINT_FIELDS[] = {
    {CH_FIELD(PointSet, points, POINTS, "Points"), .dimension = CH_DIMENSION_LENGTH,
     .help = "It is an error if the mesh has nothing at one of them."},
    {0},
};

static const ChSetKind NODES_AT = {
    {CH_SETS, "nodes-at", "Nodes by place", "The nodes at given points.", sizeof(PointSet),
     POINT_FIELDS},
    .list_nodes = list_nodes_at,
};

static const ChSetKind ELEMENTS_AT = {
    {CH_SETS, "elements-at", "Elements by place",
     "The elements whose corners are centred on given points.", sizeof(PointSet), POINT_FIELDS},
    .list_elements = list_elements_at,
};

typedef struct {
    GStrv sets;
} UnionSet;

static gboolean list_union(const ChModel *model, gconstpointer data, GArray *nodes, GError **error)
{
    for (char **name = ((const UnionSet *)data)->sets; *name; name++) {
        g_autoptr(GArray) more =
            ch_set_dup_nodes(model, ch_model_find(model, CH_SETS, *name), error);
        if (!more)
            return FALSE;
        g_array_append_vals(nodes, more->data, more->len);
    }
    return TRUE;
}

static const ChField UNION_FIELDS[] = {
    {CH_FIELD(UnionSet, sets, REFERENCES, "Sets"), .target = CH_SETS, .help = "Earlier sets."},
    {0}};

static const ChSetKind UNION = {
    {CH_SETS, "union", "Union of sets", "The nodes of several sets together.", sizeof(UnionSet),
     UNION_FIELDS},
    .list_nodes = list_union,
};

const ChKind *const CH_SET_KINDS[] = {
    &PART.kind,        &SIDES.kind, &PLANE.kind,    &BOX.kind,   &NODES_AT.kind,
    &ELEMENTS_AT.kind, &NODES.kind, &ELEMENTS.kind, &UNION.kind, NULL};
