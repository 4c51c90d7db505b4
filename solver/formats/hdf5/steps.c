#include "formats/hdf5/steps.h"

#include "results/quantity.h"

#include <math.h>
#include <string.h>

static const char *const LOCATIONS[] = {"nodes", "elements", "points", "supports", "whole", NULL};
static const char *const MOTIONS[] = {"cycle", "loading", "time", "none", NULL};
static const char *const SITE_LISTS[] = {"starts", "members", "nodes", "supports"};

/* The columns of the dataset "mixes". */
enum {
    VALUE,
    ROWS,
    GROUPS,
    WITHIN,
    ACROSS,
    MIX_COLUMNS
};

static void write_step(ChNode group, const ChStep *step)
{
    g_autoptr(json_t) fields = json_array();
    for (guint i = 0; i < step->fields->len; i++) {
        const ChResultField *field = step->fields->pdata[i];
        g_autofree char *imaginary = g_strconcat(field->name, "_imaginary", NULL);
        json_array_append_new(fields, json_pack("{sssssi}", "name", field->name, "at",
                                                LOCATIONS[field->location], "first", field->first));
        ch_node_write(group, field->name, H5T_NATIVE_DOUBLE, field->real, field->count,
                      field->components);
        if (field->imaginary)
            ch_node_write(group, imaginary, H5T_NATIVE_DOUBLE, field->imaginary, field->count,
                          field->components);
    }
    ch_node_set_number(group, "value", step->value);
    ch_node_set_text(group, "remark", step->remark ? step->remark : "");
    ch_node_set_text(group, "title", step->title ? step->title : "");
    ch_node_set_json(group, "fields", fields);
}

static void write_list(ChNode parent, const char *name, const GPtrArray *steps)
{
    g_auto(ChNode) list = ch_node_add_group(parent, name);
    for (guint i = 0; i < steps->len; i++) {
        g_auto(ChNode) member = ch_node_add_member(list, (int)i);
        write_step(member, steps->pdata[i]);
    }
}

static void write_mixes(ChNode group, const ChResult *result)
{
    g_autoptr(GArray) mixes = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) weights = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(json_t) titles = json_array();
    guint width = CH_ORDERS * result->basis->len;
    for (guint i = 0; i < result->steps->len; i++) {
        const ChStep *step = result->steps->pdata[i];
        g_array_append_vals(
            mixes, (double[]){step->value, step->rows, step->groups, step->within, step->across},
            MIX_COLUMNS);
        g_array_append_vals(weights, step->weights, width * step->rows * step->groups);
        if (step->title)
            json_array_append_new(titles, json_pack("[is]", i + 1, step->title));
    }
    ch_node_write(group, "mixes", H5T_NATIVE_DOUBLE, mixes->data, result->steps->len, MIX_COLUMNS);
    ch_node_write(group, "weights", H5T_NATIVE_DOUBLE, weights->data, weights->len / width, width);
    ch_node_set_json(group, "titles", titles);
}

void ch_results_file_write_steps(ChNode group, const ChResult *result)
{
    const GArray *lists[] = {result->sites.starts, result->sites.members, result->sites.nodes,
                             result->sites.supports};
    g_auto(ChNode) sites = ch_node_add_group(group, "sites");
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
        ch_node_write(sites, SITE_LISTS[i], H5T_NATIVE_INT, lists[i]->data, lists[i]->len, 0);
    ch_node_set_text(group, "motion", MOTIONS[result->motion]);
    ch_node_set_text(group, "abscissa", result->abscissa);
    write_list(group, result->basis->len ? "basis" : "steps",
               result->basis->len ? result->basis : result->steps);
    if (result->basis->len)
        write_mixes(group, result);
}

static gboolean are_below(const GArray *indices, guint limit)
{
    for (guint i = 0; i < indices->len; i++)
        if (g_array_index(indices, guint, i) >= limit)
            return FALSE;
    return TRUE;
}

static gboolean fit_mesh(const ChSites *sites, const ChMesh *mesh)
{
    if (!are_below(sites->starts, sites->members->len + 1) ||
        !are_below(sites->members, sites->nodes->len) ||
        !are_below(sites->nodes, (guint)mesh->node_count) ||
        !are_below(sites->supports, (guint)mesh->node_count))
        return FALSE;
    if (sites->starts->len != (guint)mesh->element_count + 1)
        return sites->nodes->len == 0;
    for (int e = 0; e < mesh->element_count; e++) {
        int count = g_array_index(sites->starts, int, e + 1) - g_array_index(sites->starts, int, e);
        ChShape shape = mesh->elements[e].shape;
        if (count != 0 &&
            (ch_shape_dimension(shape) == 1 ? count < 2 : count != ch_shape_node_count(shape)))
            return FALSE;
    }
    return TRUE;
}

static void read_sites(ChNode parent, const ChMesh *mesh, ChSites *sites)
{
    GArray *lists[] = {sites->starts, sites->members, sites->nodes, sites->supports};
    g_auto(ChNode) group = ch_node_open_group(parent, "sites");
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++) {
        gsize rows = 0;
        gsize columns = 0;
        g_autofree int *data = ch_node_read(group, SITE_LISTS[i], H5T_NATIVE_INT, &rows, &columns);
        g_array_append_vals(lists[i], data, columns == 1 ? (guint)rows : 0);
    }
    *parent.failed |= !fit_mesh(sites, mesh);
}

/* Whatever reads a field by its name takes its location for granted. */
static gboolean is_in_its_place(const ChResultField *field)
{
    static const struct {
        const char *name;
        ChLocation location;
    } KNOWN[] = {{CH_DISPLACEMENT, CH_AT_NODES},
                 {CH_STRESS, CH_AT_POINTS},
                 {CH_SHELL_STRESS, CH_AT_POINTS},
                 {CH_BEAM_STRESS, CH_AT_POINTS},
                 {CH_BEAM_FORCES, CH_AT_POINTS}};
    for (gsize i = 0; i < G_N_ELEMENTS(KNOWN); i++)
        if (g_str_equal(field->name, KNOWN[i].name) && field->location != KNOWN[i].location)
            return FALSE;
    return !g_str_equal(field->name, CH_DISPLACEMENT) || field->components == 3 ||
           field->components == 6;
}

static ChResultField *read_field(ChNode group, json_t *entry, const ChMesh *mesh,
                                 const ChResult *result)
{
    const char *name = "";
    const char *location = "";
    int first = 0;
    *group.failed |=
        json_unpack(entry, "{sssssi}", "name", &name, "at", &location, "first", &first) != 0;
    gsize rows = 0;
    gsize components = 0;
    g_autofree char *imaginary = g_strconcat(name, "_imaginary", NULL);
    ChResultField *field = ch_result_field_new(name, 0, 0, FALSE);
    g_free(field->real);
    field->real = ch_node_read(group, name, H5T_NATIVE_DOUBLE, &rows, &components);
    field->count = (int)rows;
    field->components = (int)components;
    field->location = ch_node_find_key(group, LOCATIONS, location);
    field->first = first;
    if (ch_node_has(group, imaginary))
        field->imaginary = ch_node_read(group, imaginary, H5T_NATIVE_DOUBLE, &rows, &components);
    int sites = ch_result_count_sites(result, mesh, field->location);
    *group.failed |= (int)rows != field->count || (int)components != field->components ||
                     !is_in_its_place(field) ||
                     (field->location == CH_AT_POINTS ? first < 0 || field->count > sites - first
                                                      : first != 0 || field->count != sites);
    return field;
}

/* The shapes of a basis must have the same fields. */
static gboolean is_laid_out_alike(const ChStep *a, const ChStep *b)
{
    gboolean alike = a->fields->len == b->fields->len;
    for (guint i = 0; alike && i < a->fields->len; i++) {
        const ChResultField *one = a->fields->pdata[i];
        const ChResultField *other = b->fields->pdata[i];
        alike = one->name == other->name && one->first == other->first &&
                one->count == other->count && one->components == other->components;
    }
    return alike;
}

static void read_list(ChNode parent, gboolean of_shapes, const ChMesh *mesh, ChResult *result)
{
    g_auto(ChNode) list = ch_node_open_group(parent, of_shapes ? "basis" : "steps");
    for (int i = 0, count = ch_node_count_members(list); i < count && !*parent.failed; i++) {
        g_auto(ChNode) member = ch_node_open_member(list, i);
        g_autofree char *remark = ch_node_dup_text(member, "remark");
        g_autofree char *title = ch_node_dup_text(member, "title");
        g_autoptr(json_t) fields = ch_node_dup_json(member, "fields");
        double value = ch_node_get_number(member, "value");
        ChStep *step = of_shapes ? ch_result_add_shape(result, value)
                                 : ch_result_add_step(result, value, *remark ? remark : NULL);
        step->title = *title ? g_steal_pointer(&title) : NULL;
        for (size_t f = 0; f < json_array_size(fields); f++)
            g_ptr_array_add(step->fields,
                            read_field(member, json_array_get(fields, f), mesh, result));
        *parent.failed |= of_shapes && !is_laid_out_alike(step, result->basis->pdata[0]);
    }
}

static gboolean is_sound(const double *mix, gsize rows_left)
{
    for (int column = ROWS; column < MIX_COLUMNS; column++)
        if (mix[column] != floor(mix[column]) || mix[column] < (column <= GROUPS) ||
            (column > GROUPS && mix[column] >= CH_MIX_COUNT))
            return FALSE;
    double rows = mix[ROWS] * mix[GROUPS];
    return rows <= (double)rows_left && (mix[WITHIN] > CH_MIX_COMPLEX || rows == 1 + mix[WITHIN]);
}

static void read_mixes(ChNode group, ChResult *result)
{
    gsize count = 0;
    gsize columns = 0;
    gsize rows = 0;
    gsize width = 0;
    g_autofree double *mixes = ch_node_read(group, "mixes", H5T_NATIVE_DOUBLE, &count, &columns);
    g_autofree double *weights = ch_node_read(group, "weights", H5T_NATIVE_DOUBLE, &rows, &width);
    *group.failed |=
        columns != MIX_COLUMNS || width == 0 || width != (gsize)CH_ORDERS * result->basis->len;
    for (gsize i = 0, used = 0; i < count && !*group.failed; i++) {
        const double *mix = mixes + i * MIX_COLUMNS;
        *group.failed |= !is_sound(mix, rows - used);
        if (*group.failed)
            return;
        ChStep *step = ch_result_add_mix(result, mix[VALUE], (ChMix)mix[WITHIN], (int)mix[ROWS],
                                         (int)mix[GROUPS]);
        step->across = (ChMix)mix[ACROSS];
        memcpy(step->weights, weights + used * width,
               sizeof(double) * width * step->rows * step->groups);
        used += (gsize)step->rows * step->groups;
    }
    g_autoptr(json_t) titles = ch_node_dup_json(group, "titles");
    for (size_t i = 0; i < json_array_size(titles) && !*group.failed; i++) {
        int number = 0;
        const char *title = NULL;
        *group.failed |= json_unpack(json_array_get(titles, i), "[is]", &number, &title) != 0 ||
                         number < 1 || (gsize)number > count ||
                         ch_result_step(result, number - 1)->title;
        if (!*group.failed)
            ((ChStep *)result->steps->pdata[number - 1])->title = g_strdup(title);
    }
}

void ch_results_file_read_steps(ChNode group, const ChMesh *mesh, ChResult *result)
{
    gboolean has_basis = ch_node_has(group, "basis");
    result->motion = ch_node_find_key(group, MOTIONS, ch_node_get_interned(group, "motion"));
    result->abscissa = ch_node_get_interned(group, "abscissa");
    read_sites(group, mesh, &result->sites);
    read_list(group, has_basis, mesh, result);
    if (has_basis)
        read_mixes(group, result);
}
