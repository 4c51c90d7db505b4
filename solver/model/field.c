#include "model/field.h"

#include "base/error.h"
#include "base/number.h"
#include "model/mesh_json.h"

const ChChoice CH_FREEDOM_CHOICES[] = {
    {"ux", "ux"}, {"uy", "uy"}, {"uz", "uz"}, {"rx", "rx"},
    {"ry", "ry"}, {"rz", "rz"}, {NULL, NULL},
};

char *ch_field_dup_range_text(const ChField *field)
{
    ChNumberText low = ch_number_exact(field->low);
    ChNumberText high = ch_number_exact(field->high);
    switch (field->range) {
    case CH_RANGE_POSITIVE:
        return g_strdup("greater than 0");
    case CH_RANGE_NOT_NEGATIVE:
        return g_strdup("0 or more");
    case CH_RANGE_NOT_ZERO:
        return g_strdup("other than zero");
    case CH_RANGE_OPEN:
        return g_strdup_printf("above %s and below %s", low.text, high.text);
    case CH_RANGE_CLOSED:
        return g_strdup_printf("from %s to %s", low.text, high.text);
    default:
        return NULL;
    }
}

static gboolean check_range(const ChField *field, double value, GError **error)
{
    const gboolean holds[] = {
        [CH_RANGE_ANY] = TRUE,
        [CH_RANGE_POSITIVE] = value > 0,
        [CH_RANGE_NOT_NEGATIVE] = value >= 0,
        [CH_RANGE_NOT_ZERO] = value != 0,
        [CH_RANGE_OPEN] = value > field->low && value < field->high,
        [CH_RANGE_CLOSED] = value >= field->low && value <= field->high,
    };
    if (holds[field->range])
        return TRUE;
    g_autofree char *range = ch_field_dup_range_text(field);
    if (value == 0)
        return ch_fail(error, CH_ERROR_INPUT, "must be %s", range);
    return ch_fail(error, CH_ERROR_INPUT, "must be %s, not %s", range,
                   ch_number_rounded(value, 9).text);
}

static json_t *get_number(const ChField *field, gconstpointer slot)
{
    return ch_json_number(*(const double *)slot);
}

static gboolean set_number(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    gboolean blank = field->optional && json_is_null(value);
    if (!blank && !json_is_number(value))
        return ch_fail(error, CH_ERROR_INPUT, "must be a number");
    if (!blank && !check_range(field, json_number_value(value), error))
        return FALSE;
    *(double *)slot = blank ? NAN : json_number_value(value);
    return TRUE;
}

static json_t *get_integer(const ChField *field, gconstpointer slot)
{
    int value = *(const int *)slot;
    return field->optional && value == 0 ? json_null() : json_integer(value);
}

static gboolean is_whole(const json_t *value)
{
    double number = json_number_value(value);
    return json_is_number(value) && number == floor(number) && fabs(number) <= G_MAXINT;
}

static gboolean set_integer(const ChField *field, gpointer slot, const json_t *value,
                            GError **error)
{
    gboolean blank = field->optional && json_is_null(value);
    if (!blank && !is_whole(value))
        return ch_fail(error, CH_ERROR_INPUT, "must be a whole number");
    if (!blank && !check_range(field, json_number_value(value), error))
        return FALSE;
    *(int *)slot = (int)json_number_value(value);
    return TRUE;
}

static json_t *get_boolean(const ChField *field, gconstpointer slot)
{
    return json_boolean(*(const gboolean *)slot);
}

static gboolean set_boolean(const ChField *field, gpointer slot, const json_t *value,
                            GError **error)
{
    if (!json_is_boolean(value))
        return ch_fail(error, CH_ERROR_INPUT, "must be true or false");
    *(gboolean *)slot = json_is_true(value);
    return TRUE;
}

static int find_choice(const ChField *field, const json_t *value, GError **error)
{
    g_autoptr(GString) keys = g_string_new(NULL);
    for (int i = 0; field->choices[i].key; i++) {
        if (g_strcmp0(field->choices[i].key, json_string_value(value)) == 0)
            return i;
        g_string_append_printf(keys, "%s\"%s\"", i ? ", " : "", field->choices[i].key);
    }
    ch_fail(error, CH_ERROR_INPUT, "must be one of %s", keys->str);
    return -1;
}

static json_t *get_choice(const ChField *field, gconstpointer slot)
{
    return json_string(field->choices[*(const int *)slot].key);
}

static gboolean set_choice(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    int choice = find_choice(field, value, error);
    if (choice >= 0)
        *(int *)slot = choice;
    return choice >= 0;
}

static json_t *get_flags(const ChField *field, gconstpointer slot)
{
    json_t *keys = json_array();
    for (int i = 0; field->choices[i].key; i++)
        if (*(const guint *)slot & CH_BIT(i))
            json_array_append_new(keys, json_string(field->choices[i].key));
    return keys;
}

static gboolean set_flags(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    if (!json_is_array(value))
        return ch_fail(error, CH_ERROR_INPUT, "must be a list such as [\"%s\"]",
                       field->choices[0].key);
    guint flags = 0;
    for (size_t i = 0; i < json_array_size(value); i++) {
        int choice = find_choice(field, json_array_get(value, i), error);
        if (choice < 0)
            return FALSE;
        flags |= CH_BIT(choice);
    }
    *(guint *)slot = flags;
    return TRUE;
}

static json_t *get_text(const ChField *field, gconstpointer slot)
{
    const char *text = *(char *const *)slot;
    return text ? json_string(text) : json_null();
}

static gboolean set_text(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    if (!json_is_string(value) && !json_is_null(value))
        return ch_fail(error, CH_ERROR_INPUT, "must be text in quotes");
    g_free(*(char **)slot);
    *(char **)slot = json_string_length(value) > 0 ? g_strdup(json_string_value(value)) : NULL;
    return TRUE;
}

static json_t *get_vector(const ChField *field, gconstpointer slot)
{
    return ch_json_numbers(((const ChVec3 *)slot)->at, 3);
}

static gboolean set_vector(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    ChVec3 vector;
    if (json_unpack((json_t *)value, "[FFF!]", &vector.x, &vector.y, &vector.z) != 0)
        return ch_fail(error, CH_ERROR_INPUT, "must be three numbers");
    for (int axis = 0; axis < 3; axis++)
        if (!check_range(
                field, field->range == CH_RANGE_NOT_ZERO ? ch_vec3_length(vector) : vector.at[axis],
                error))
            return FALSE;
    *(ChVec3 *)slot = vector;
    return TRUE;
}

static json_t *get_points(const ChField *field, gconstpointer slot)
{
    const GArray *points = *(GArray *const *)slot;
    json_t *rows = json_array();
    for (guint i = 0; i < points->len; i++)
        json_array_append_new(rows, get_vector(field, &g_array_index(points, ChVec3, i)));
    return rows;
}

static gboolean set_points(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(ChVec3));
    for (ChVec3 point; set_vector(field, &point, json_array_get(value, points->len), NULL);)
        g_array_append_val(points, point);
    if (!json_is_array(value) || points->len < json_array_size(value))
        return ch_fail(error, CH_ERROR_INPUT, "must be a list of [x, y, z]");
    g_clear_pointer((GArray **)slot, g_array_unref);
    *(GArray **)slot = g_steal_pointer(&points);
    return TRUE;
}

int ch_field_count_columns(const ChField *field)
{
    int count = 1;
    while (field->columns[count].key)
        count++;
    return count;
}

char *ch_field_dup_headings(const ChField *field, ChUnits units)
{
    GString *text = g_string_new(NULL);
    for (const ChField *column = field->columns; column->key; column++) {
        const char *unit = ch_units_symbol(units, column->dimension);
        g_string_append_printf(text, "%s%s", text->len ? ", " : "", column->label);
        if (*unit)
            g_string_append_printf(text, " (%s)", unit);
    }
    return g_string_free(text, FALSE);
}

static json_t *get_rows(const ChField *field, gconstpointer slot)
{
    const GArray *cells = *(GArray *const *)slot;
    int width = ch_field_count_columns(field);
    json_t *rows = json_array();
    for (guint first = 0; first < cells->len; first += (guint)width)
        json_array_append_new(rows, ch_json_numbers(&g_array_index(cells, double, first), width));
    return rows;
}

static gboolean read_cell(const ChField *field, const json_t *rows, size_t index, double *number,
                          GError **error)
{
    size_t width = (size_t)ch_field_count_columns(field);
    const json_t *row = json_array_get(rows, index / width);
    const json_t *cell = json_array_get(row, index % width);
    const ChField *column = &field->columns[index % width];
    int whole = 0;
    if (json_array_size(row) != width)
        return ch_fail(error, CH_ERROR_INPUT, "must have %zu %s in row %zu", width,
                       field->type == CH_FIELD_ROWS ? "numbers" : "entries", index / width + 1);
    gboolean valid =
        column->type == CH_FIELD_REFERENCE
            ? json_is_string(cell) || json_is_null(cell) ||
                  ch_fail(error, CH_ERROR_INPUT, "must be a name in quotes")
            : set_number(column, number, cell, error) &&
                  (column->type != CH_FIELD_INTEGER || set_integer(column, &whole, cell, error));
    if (!valid)
        g_prefix_error(error, "row %zu: %s ", index / width + 1, column->label);
    return valid;
}

static GArray *dup_cells(const ChField *field, const json_t *value, GError **error)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(double));
    if (!json_is_array(value)) {
        ch_fail(error, CH_ERROR_INPUT, "must be a list of rows");
        return NULL;
    }
    for (size_t i = 0; i < json_array_size(value) * ch_field_count_columns(field); i++) {
        double number = 0;
        if (!read_cell(field, value, i, &number, error))
            return NULL;
        g_array_append_val(cells, number);
    }
    return g_steal_pointer(&cells);
}

static gboolean set_rows(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    GArray *cells = dup_cells(field, value, error);
    if (!cells)
        return FALSE;
    g_clear_pointer((GArray **)slot, g_array_unref);
    *(GArray **)slot = cells;
    return TRUE;
}

static gboolean set_named_rows(const ChField *field, gpointer slot, const json_t *value,
                               GError **error)
{
    g_autoptr(GArray) cells = dup_cells(field, value, error);
    if (!cells)
        return FALSE;
    json_decref(*(json_t **)slot);
    *(json_t **)slot = json_deep_copy(value);
    return TRUE;
}

/* An entry of a matrix has one more length in its unit for each rotation among its freedoms. */
double ch_field_cell_factor(const ChField *field, int column, const double *row, ChUnits from,
                            ChUnits to)
{
    double factor = ch_units_factor(from, to, field->columns[column].dimension);
    for (int other = 0; row && field->columns[column].dimension && other < column; other++)
        if (field->columns[other].choices == CH_FREEDOM_CHOICES && row[other] > 3)
            factor *= ch_units_factor(from, to, CH_DIMENSION_LENGTH);
    return factor;
}

void ch_field_convert_named_rows(const ChField *field, gpointer data, ChUnits from, ChUnits to,
                                 int digits)
{
    json_t *rows = *(json_t **)ch_field_slot(field, data);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *row = json_array_get(rows, i);
        for (size_t c = 1; c < json_array_size(row); c++)
            json_array_set_new(
                row, c,
                json_real(ch_number_round(json_number_value(json_array_get(row, c)) *
                                              ch_field_cell_factor(field, (int)c, NULL, from, to),
                                          digits)));
    }
}

static json_t *get_names(const ChField *field, gconstpointer slot)
{
    json_t *names = json_array();
    for (char **name = *(const GStrv *)slot; *name; name++)
        json_array_append_new(names, json_string(*name));
    return names;
}

static gboolean set_names(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    size_t count = json_array_size(value);
    g_auto(GStrv) names = g_new0(char *, count + 1);
    for (size_t i = 0; i < count && (i == 0 || names[i - 1]); i++)
        names[i] = g_strdup(json_string_value(json_array_get(value, i)));
    if (!json_is_array(value) || g_strv_length(names) < count)
        return ch_fail(error, CH_ERROR_INPUT, "must be a list of names");
    g_strfreev(*(GStrv *)slot);
    *(GStrv *)slot = g_steal_pointer(&names);
    return TRUE;
}

static json_t *get_json(const ChField *field, gconstpointer slot)
{
    return json_deep_copy(*(json_t *const *)slot);
}

static gboolean set_weights(const ChField *field, gpointer slot, const json_t *value,
                            GError **error)
{
    gboolean valid = json_is_object(value);
    const char *name = NULL;
    json_t *weight = NULL;
    json_object_foreach ((json_t *)value, name, weight)
        valid &= json_is_number(weight);
    if (!valid)
        return ch_fail(error, CH_ERROR_INPUT, "must be like {\"Name\": 1.5}");
    json_decref(*(json_t **)slot);
    *(json_t **)slot = json_deep_copy(value);
    return TRUE;
}

static json_t *get_ids(const ChField *field, gconstpointer slot)
{
    const GArray *ids = *(GArray *const *)slot;
    json_t *list = json_array();
    for (guint i = 0; i < ids->len; i++)
        json_array_append_new(list, json_integer(g_array_index(ids, int, i)));
    return list;
}

static gboolean set_ids(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(int));
    for (size_t i = 0; i < json_array_size(value) && is_whole(json_array_get(value, i)); i++) {
        int id = (int)json_number_value(json_array_get(value, i));
        if (id > 0)
            g_array_append_val(ids, id);
    }
    if (!json_is_array(value) || ids->len < json_array_size(value))
        return ch_fail(error, CH_ERROR_INPUT, "must be a list of positive whole numbers");
    g_clear_pointer((GArray **)slot, g_array_unref);
    *(GArray **)slot = g_steal_pointer(&ids);
    return TRUE;
}

static json_t *get_mesh(const ChField *field, gconstpointer slot)
{
    return ch_mesh_to_json(*(ChMesh *const *)slot);
}

static gboolean set_mesh(const ChField *field, gpointer slot, const json_t *value, GError **error)
{
    ChMesh *mesh = ch_mesh_from_json(value, error);
    if (!mesh)
        return FALSE;
    g_clear_pointer((ChMesh **)slot, ch_mesh_unref);
    *(ChMesh **)slot = mesh;
    return TRUE;
}

static gpointer copy_text(gpointer text)
{
    return g_strdup(text);
}

static gpointer copy_names(gpointer names)
{
    return g_strdupv(names);
}

static gpointer copy_array(gpointer array)
{
    return g_array_ref(array);
}

static gpointer copy_json(gpointer value)
{
    return json_deep_copy(value);
}

static void free_json(gpointer value)
{
    json_decref(value);
}

static gpointer copy_mesh(gpointer mesh)
{
    return ch_mesh_ref(mesh);
}

static const struct {
    json_t *(*get)(const ChField *field, gconstpointer slot);
    gboolean (*set)(const ChField *field, gpointer slot, const json_t *value, GError **error);
    gpointer (*copy)(gpointer value); /* NULL, like `release`, for plain values */
    GDestroyNotify release;
    const char *empty; /* JSON; NULL where zero bytes will do */
} TYPES[CH_FIELD_TYPE_COUNT] = {
    [CH_FIELD_NUMBER] = {get_number, set_number},
    [CH_FIELD_INTEGER] = {get_integer, set_integer},
    [CH_FIELD_BOOLEAN] = {get_boolean, set_boolean},
    [CH_FIELD_CHOICE] = {get_choice, set_choice},
    [CH_FIELD_FLAGS] = {get_flags, set_flags},
    [CH_FIELD_TEXT] = {get_text, set_text, copy_text, g_free},
    [CH_FIELD_FILE] = {get_text, set_text, copy_text, g_free},
    [CH_FIELD_VECTOR] = {get_vector, set_vector},
    [CH_FIELD_POINTS] = {get_points, set_points, copy_array, (GDestroyNotify)g_array_unref, "[]"},
    [CH_FIELD_ROWS] = {get_rows, set_rows, copy_array, (GDestroyNotify)g_array_unref, "[]"},
    [CH_FIELD_NAMED_ROWS] = {get_json, set_named_rows, copy_json, free_json, "[]"},
    [CH_FIELD_SIDES] = {get_names, set_names, copy_names, (GDestroyNotify)g_strfreev, "[]"},
    [CH_FIELD_REFERENCE] = {get_text, set_text, copy_text, g_free},
    [CH_FIELD_REFERENCES] = {get_names, set_names, copy_names, (GDestroyNotify)g_strfreev, "[]"},
    [CH_FIELD_WEIGHTS] = {get_json, set_weights, copy_json, free_json, "{}"},
    [CH_FIELD_IDS] = {get_ids, set_ids, copy_array, (GDestroyNotify)g_array_unref, "[]"},
    [CH_FIELD_MESH] = {get_mesh, set_mesh, copy_mesh, (GDestroyNotify)ch_mesh_unref,
                       "{\"nodes\": [], \"elements\": []}"},
};

json_t *ch_field_dup_value(const ChField *field, gconstpointer data)
{
    return TYPES[field->type].get(field, ch_field_slot(field, data));
}

gboolean ch_field_set_value(const ChField *field, gpointer data, const json_t *value,
                            GError **error)
{
    return TYPES[field->type].set(field, ch_field_slot(field, data), value, error);
}

/* Rounds after converting, since an initial value is only a suggestion. */
static void convert(json_t *value, double factor)
{
    for (size_t i = 0; i < json_array_size(value); i++) {
        json_t *entry = json_array_get(value, i);
        if (json_is_number(entry))
            json_array_set_new(value, i,
                               json_real(ch_number_round(json_number_value(entry) * factor, 5)));
        else
            convert(entry, factor);
    }
}

void ch_field_initialise(const ChField *field, gpointer data, ChUnits units)
{
    const char *text = field->initial    ? field->initial
                       : field->optional ? "null"
                                         : TYPES[field->type].empty;
    if (!text)
        return;
    g_autoptr(json_t) holder = json_pack("[o]", json_loads(text, JSON_DECODE_ANY, NULL));
    double factor = ch_units_factor(CH_UNITS_SI, units, field->dimension);
    if (factor != 1)
        convert(holder, factor);
    gboolean valid = ch_field_set_value(field, data, json_array_get(holder, 0), NULL);
    g_assert(valid);
    if (field->type == CH_FIELD_NAMED_ROWS)
        ch_field_convert_named_rows(field, data, CH_UNITS_SI, units, 5);
    GArray *cells = field->type == CH_FIELD_ROWS ? *(GArray **)ch_field_slot(field, data) : NULL;
    for (guint i = 0; cells && i < cells->len; i++) {
        factor = ch_units_factor(CH_UNITS_SI, units,
                                 field->columns[i % ch_field_count_columns(field)].dimension);
        g_array_index(cells, double, i) =
            ch_number_round(g_array_index(cells, double, i) * factor, 5);
    }
}

void ch_field_detach(const ChField *field, gpointer data)
{
    gpointer *slot = ch_field_slot(field, data);
    if (TYPES[field->type].copy)
        *slot = TYPES[field->type].copy(*slot);
}

void ch_field_clear(const ChField *field, gpointer data)
{
    gpointer *slot = ch_field_slot(field, data);
    if (TYPES[field->type].release && *slot)
        TYPES[field->type].release(*slot);
}
