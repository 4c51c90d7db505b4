#include "formats/import.h"

#include "analysis/analysis.h"
#include "base/number.h"
#include "mesh/parts.h"
#include "model/basis.h"
#include "model/layout.h"
#include "model/mesh_join.h"
#include "model/set.h"

static void free_group(gpointer data)
{
    g_array_unref(((ChImportGroup *)data)->ids);
    g_free(data);
}

ChImport *ch_import_new(ChLines *in, ChMessages *messages)
{
    ChImport *import = g_new(ChImport, 1);
    *import = (ChImport){
        in,
        messages,
        ch_model_new(ch_catalog()),
        ch_mesh_new(),
        .known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .entries =
            g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
        .case_loads = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)json_decref),
        .groups = g_ptr_array_new_with_free_func(free_group)};
    return import;
}

void ch_import_free(ChImport *import)
{
    ch_model_unref(import->model);
    ch_mesh_unref(import->mesh);
    g_hash_table_unref(import->known);
    g_hash_table_unref(import->counts);
    g_hash_table_unref(import->entries);
    g_hash_table_unref(import->case_loads);
    g_ptr_array_unref(import->groups);
    g_free(import);
}

static void fill_case(gpointer name, gpointer loads, gpointer data)
{
    const ChItem *item = ch_model_find(((ChImport *)data)->model, CH_CASES, name);
    ch_field_set_value(ch_kind_find_field(item->kind, "loads"), item->data, loads, NULL);
}

gboolean ch_import_finish(ChImport *import, const char *title, ChContents *contents, GError **error)
{
    if (!import->in->error) {
        g_autofree char *stem =
            ch_path_dup_stem(((const ChText *)import->in->files->pdata[0])->place.file);
        g_autofree char *trimmed = g_strstrip(g_strdup(title ? title : ""));
        g_hash_table_foreach(import->case_loads, fill_case, import);
        ch_model_add(import->model, ch_part_new_of_mesh(stem, import->mesh));
        ((ChSettings *)ch_model_settings(import->model))->title =
            *trimmed ? g_steal_pointer(&trimmed) : NULL;
        ch_model_finish(import->model, &import->in->error);
    }
    if (import->in->error) {
        g_propagate_error(error, g_error_copy(import->in->error));
        return FALSE;
    }
    contents->model = ch_model_ref(import->model);
    return TRUE;
}

gboolean ch_import_problems(const char *path, ChImportProblem *read, ChContents *contents,
                            GError **error)
{
    g_autoptr(ChLines) in = ch_lines_open(path, error);
    g_autoptr(ChMessages) of_others = ch_messages_new();
    contents->problems = g_ptr_array_new_with_free_func(g_free);
    for (gboolean more = in != NULL; more;) {
        gboolean is_wanted = (int)contents->problems->len + 1 == MAX(contents->problem, 1);
        g_autoptr(ChImport) import = ch_import_new(in, is_wanted ? contents->messages : of_others);
        const char *title = NULL;
        more = read(import, &title);
        g_ptr_array_add(contents->problems, g_strstrip(g_strdup(title ? title : "")));
        if ((is_wanted || in->error) && !ch_import_finish(import, title, contents, error))
            return FALSE;
    }
    return in != NULL;
}

void ch_import_remark(ChImport *import, ChSeverity severity, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_hash_table_contains(import->known, text))
        ch_messages_add(import->messages, severity, import->in->place, "%s", text);
    g_hash_table_insert(import->known, text, NULL);
}

gboolean ch_import_has_room(ChImport *import, double count)
{
    if (count + MAX(import->mesh->node_count, import->mesh->element_count) > CH_MOST_IMPORTED)
        ch_lines_fail(
            import->in,
            "this asks for %.0f more, which passes the limit of 20 000 000 nodes or elements",
            count);
    return !import->in->error;
}

void ch_import_node(ChImport *import, int id, ChVec3 point)
{
    if (id <= 0 || import->mesh->node_count >= CH_MOST_IMPORTED)
        ch_lines_fail(import->in,
                      id <= 0 ? "a node’s id must be 1 or more, not %d"
                              : "node %d is one more than the limit of 20 000 000",
                      id);
    if (!import->in->error && ch_mesh_add_node(import->mesh, id, point) < 0)
        ch_lines_fail(import->in, "node %d is defined twice", id);
}

ChVec3 ch_import_point(ChImport *import, int id)
{
    int node = ch_mesh_find_node(import->mesh, id);
    if (node < 0)
        ch_lines_fail(import->in, "node %d is not defined", id);
    return node < 0 ? ch_vec3(0, 0, 0) : import->mesh->points[node];
}

int ch_import_element(ChImport *import, int id, const char *key, const int *ids)
{
    ChLayout layout;
    ChShape shape = CH_SHAPE_POINT;
    int nodes[CH_MOST_NODES];
    g_autoptr(GError) error = NULL;
    ch_layout_from_key(key, &layout);
    memcpy(nodes, ids, layout.length * sizeof(int));
    if (import->mesh->element_count >= CH_MOST_IMPORTED || id < 0 ||
        (id == 0 && ch_mesh_top_element_id(import->mesh) == G_MAXINT))
        ch_lines_fail(
            import->in,
            "element %d has an id out of range, or is one more than the limit of 20 000 000", id);
    if (!ch_layout_read_row(&layout, nodes, &shape, &error))
        ch_lines_fail(import->in, "element %d %s", id, error->message);
    for (int a = 0; !import->in->error && a < ch_shape_node_count(shape); a++) {
        int node = ch_mesh_find_node(import->mesh, nodes[a]);
        if (node < 0)
            ch_lines_fail(import->in, "element %d uses node %d, which is not defined", id,
                          nodes[a]);
        nodes[a] = node;
    }
    int index = import->in->error
                    ? -1
                    : ch_mesh_add_element(import->mesh, id, shape, nodes, import->in->place);
    if (index < 0)
        ch_lines_fail(import->in, "element %d is defined twice", id);
    return index < 0 ? 0 : import->mesh->elements[index].id;
}

int ch_import_find_element(ChImport *import, int id, ChVec3 *x)
{
    int element = import->in->error ? -1 : ch_mesh_find_element(import->mesh, id);
    if (element < 0)
        ch_lines_fail(import->in, "element %d is not defined", id);
    else
        ch_mesh_element_points(import->mesh, element, x);
    return element;
}

void ch_import_orient(ChImport *import, int id)
{
    ChVec3 x[CH_MOST_NODES];
    ChVec3 tangents[3];
    ChBasis centre;
    int element = ch_import_find_element(import, id, x);
    if (element < 0)
        return;
    ChShape shape = ch_shape_linear(import->mesh->elements[element].shape);
    ch_basis_evaluate(shape, ch_shape_centre(shape), &centre);
    for (int axis = 0; axis < 3; axis++)
        tangents[axis] = ch_vec3_combine(x, centre.slopes[axis], ch_shape_node_count(shape));
    if (ch_vec3_dot(tangents[0], ch_vec3_cross(tangents[1], tangents[2])) < 0)
        ch_mesh_flip_element(import->mesh, element);
}

/* Numbers go on from the last that was tried, since a deck may ask for one name many times. */
static char *dup_name(ChImport *import, ChCategory category, const char *wish)
{
    g_autofree char *trimmed = g_strstrip(g_strdelimit(g_strdup(wish), "\t\n", ' '));
    char *key = g_strdup_printf("%d %s", category, trimmed);
    int number = GPOINTER_TO_INT(g_hash_table_lookup(import->counts, key));
    char *name = NULL;
    do {
        g_free(name);
        name = ++number == 1 && *trimmed ? g_strdup(trimmed)
                                         : g_strchug(g_strdup_printf("%s %d", trimmed, number));
    } while (ch_model_find(import->model, category, name));
    g_hash_table_insert(import->counts, key, GINT_TO_POINTER(number));
    return name;
}

/* It is added even if it is refused, so that callers always have one. */
static ChItem *add_item(ChImport *import, ChCategory category, const char *kind, const char *wish,
                        const json_t *values)
{
    g_autofree char *name = dup_name(import, category, wish);
    ChItem *item = ch_item_new(ch_catalog_find(ch_catalog(), category, kind), name, CH_UNITS_NONE);
    item->place = import->in->place;
    ch_model_add(import->model, item);
    if (!values)
        ch_lines_fail(import->in, "these numbers give no finite value");
    if (!import->in->error && !ch_item_set_values(item, values, NULL, &import->in->error))
        ch_item_prefix_error(item, &import->in->error);
    return item;
}

const char *ch_import_item(ChImport *import, ChCategory category, const char *kind,
                           const char *wish, json_t *values)
{
    g_autoptr(json_t) own = values;
    return add_item(import, category, kind, wish, own)->name;
}

static char *dup_key(char role, ChCategory category, const char *kind, const char *scope,
                     const json_t *values)
{
    GString *key = g_string_new(NULL);
    g_string_printf(key, "\t%c%d %s\t%s\t", role, category, kind, scope ? scope : "");
    if (values)
        ch_json_append_line(key, values);
    return g_string_free(key, FALSE);
}

ChItem *ch_import_table(ChImport *import, ChCategory category, const char *kind, const char *wish,
                        const char *scope, json_t *values)
{
    g_autoptr(json_t) own = values;
    g_autofree char *key = dup_key('i', category, kind, scope, own);
    ChItem *item = g_hash_table_lookup(import->known, key);
    if (item)
        return item;
    item = add_item(import, category, kind, wish, own);
    g_hash_table_insert(import->known, g_steal_pointer(&key), item);
    return item;
}

const char *ch_import_shared(ChImport *import, ChCategory category, const char *kind,
                             const char *wish, json_t *values)
{
    return ch_import_table(import, category, kind, wish, NULL, values)->name;
}

const char *ch_import_isotropic(ChImport *import, const char *wish, double modulus,
                                double shear_modulus, double density, double expansion)
{
    double ratio = modulus / (2 * shear_modulus) - 1;
    if (ratio < 0.5 || !(shear_modulus > 0))
        return ch_import_table(import, CH_MATERIALS, "isotropic", wish, wish,
                               json_pack("{sfsosfsf}", "youngs_modulus", modulus, "poissons_ratio",
                                         ch_json_number(ch_number_round(ratio, 14)), "density",
                                         density, "expansion", expansion))
            ->name;
    return ch_import_table(import, CH_MATERIALS, "orthotropic", wish, wish,
                           json_pack("{s[fff]s[iii]s[fff]sfs[fff]}", "moduli", modulus, modulus,
                                     modulus, "poissons_ratios", 0, 0, 0, "shear_moduli",
                                     shear_modulus, shear_modulus, shear_modulus, "density",
                                     density, "expansions", expansion, expansion, expansion))
        ->name;
}

void ch_import_row(ChImport *import, ChItem *table, const char *key, const double *row)
{
    const ChField *field = ch_kind_find_field(table->kind, key);
    for (int i = 0; i < ch_field_count_columns(field); i++)
        if (!isfinite(row[i]))
            ch_lines_fail(import->in, "these numbers give no finite value");
    g_array_append_vals(*(GArray **)ch_field_slot(field, table->data), row,
                        (guint)ch_field_count_columns(field));
}

static const char *add_set(ChImport *import, const char *wish, gboolean of_elements, GArray *ids)
{
    g_autofree char *name = dup_name(import, CH_SETS, wish);
    ChItem *set = ch_set_new_of_ids(name, of_elements, ids);
    set->place = import->in->place;
    ch_model_add(import->model, set);
    return set->name;
}

const char *ch_import_set(ChImport *import, const char *wish, gboolean of_elements, const int *ids,
                          int count)
{
    g_autoptr(GArray) own = g_array_append_vals(ch_indices_new(), ids, (guint)count);
    return add_set(import, wish, of_elements, own);
}

ChImportGroup *ch_import_group(ChImport *import, ChCategory category, const char *kind,
                               const char *wish, const char *scope, gboolean of_elements,
                               json_t *values)
{
    g_autoptr(json_t) own = values;
    g_autofree char *key = dup_key(of_elements ? 'e' : 'n', category, kind, scope, own);
    ChImportGroup *group = g_hash_table_lookup(import->known, key);
    if (group)
        return group;
    group = g_new(ChImportGroup, 1);
    group->ids = ch_indices_new();
    json_object_set_new(own, "set", json_string(add_set(import, wish, of_elements, group->ids)));
    group->item = add_item(import, category, kind, wish, own);
    g_ptr_array_add(import->groups, group);
    g_hash_table_insert(import->known, g_steal_pointer(&key), group);
    return group;
}

void ch_import_section(ChImport *import, int element, const char *kind, const char *wish,
                       json_t *values)
{
    g_array_append_val(ch_import_group(import, CH_SECTIONS, kind, wish, wish, TRUE, values)->ids,
                       element);
}

/* A set holds a node once, so a second of the same goes to a set of its own. */
void ch_import_attach(ChImport *import, int node, const char *kind, const char *wish,
                      json_t *values)
{
    char *key = g_strdup_printf("\tattached %d", node);
    int earlier = GPOINTER_TO_INT(g_hash_table_lookup(import->counts, key));
    g_autofree char *scope = g_strdup_printf("%d", earlier);
    g_hash_table_insert(import->counts, key, GINT_TO_POINTER(earlier + 1));
    ch_import_point(import, node);
    g_array_append_val(ch_import_group(import, CH_SECTIONS, kind, wish, scope, FALSE, values)->ids,
                       node);
}

json_t *ch_import_vector(ChVec3 vector)
{
    double length = ch_vec3_length(vector);
    for (int i = 0; i < 3; i++)
        vector.at[i] = fabs(vector.at[i]) > 1e-12 * length || !isfinite(length)
                           ? ch_number_round(vector.at[i], 12)
                           : 0;
    return ch_json_numbers(vector.at, 3);
}

ChAxes ch_axes_of_vectors(const ChVec3 *vectors)
{
    double level = hypot(vectors[0].x, vectors[0].y);
    ChVec3 radians =
        level > 1e-9 ? ch_vec3(atan2(vectors[1].z, vectors[2].z), atan2(-vectors[0].z, level),
                               atan2(vectors[0].y, vectors[0].x))
                     : ch_vec3(atan2(-vectors[2].y, vectors[1].y), atan2(-vectors[0].z, level), 0);
    return (ChAxes){ch_vec3_length(radians) > 1e-13 ? CH_AXES_TURNED : CH_AXES_GLOBAL,
                    ch_vec3_scale(radians, 180 / G_PI)};
}

json_t *ch_import_add_axes(json_t *values, const ChAxes *axes)
{
    if (!axes || axes->frame == CH_AXES_GLOBAL)
        return values;
    json_object_set_new(values, "frame", json_string(CH_AXES_CHOICES[axes->frame].key));
    if (axes->frame == CH_AXES_TURNED) {
        json_object_set_new(values, "rotation", ch_import_vector(axes->rotation));
    } else {
        json_object_set_new(values, "axis_point", ch_import_vector(axes->axis_point));
        json_object_set_new(values, "axis", ch_import_vector(axes->axis));
    }
    return values;
}

json_t *ch_import_freedoms(guint freedoms)
{
    json_t *keys = json_array();
    for (int i = 0; i < 6; i++)
        if (freedoms & CH_BIT(i))
            json_array_append_new(keys, json_string(CH_FREEDOM_CHOICES[i].key));
    return keys;
}
