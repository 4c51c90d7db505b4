/* The ways in which a set can name its members. */
#include "model/set.h"

#include "base/error.h"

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
} PartSet;

static gboolean list_part(const ChModel *model, gconstpointer data, GArray *elements,
                          GError **error)
{
    const PartSet *set = data;
    if (!set->part)
        return ch_fail(error, CH_ERROR_MODEL, "no part is chosen");
    int part = ch_model_index_of(model, ch_model_find(model, CH_PARTS, set->part));
    for (int element = 0; element < model->mesh->element_count; element++)
        if (model->mesh->elements[element].part == part)
            g_array_append_val(elements, element);
    return TRUE;
}

static const ChField PART_FIELDS[] = {
    {CH_FIELD(PartSet, part, REFERENCE, "Part"), .target = CH_PARTS, .help = "The part."},
    {0},
};

static const ChSetKind PART = {
    {CH_SETS, "part", "Whole part", "Every element of a part.", sizeof(PartSet), PART_FIELDS},
    .list_elements = list_part,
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

const ChKind *const CH_SET_KINDS[] = {&PART.kind,  &PLANE.kind,    &BOX.kind,
                                      &NODES.kind, &ELEMENTS.kind, NULL};
