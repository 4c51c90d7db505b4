#include "model/conversion.h"

#include "base/number.h"
#include "model/coordinates.h"
#include "model/mesh_edit.h"
#include "model/part.h"

/* Rounded, so that 0.3 m becomes 300 mm and not 299.99999999999994. */
static void scale(double *values, int count, double factor)
{
    for (int i = 0; i < count; i++)
        values[i] = ch_number_round(values[i] * factor, 14);
}

static void convert_field(ChItem *item, const ChField *field, double factor)
{
    gpointer slot = ch_field_slot(field, item->data);
    if (field->type == CH_FIELD_NUMBER || field->type == CH_FIELD_VECTOR) {
        scale(slot, field->type == CH_FIELD_NUMBER ? 1 : 3, factor);
    } else if (field->type == CH_FIELD_POINTS) {
        g_autoptr(GArray) shared = *(GArray **)slot;
        GArray *points = *(GArray **)slot = g_array_copy(shared);
        for (guint i = 0; i < points->len; i++)
            for (int axis = 0; axis < 3; axis++)
                if (!ch_coordinates_is_angle(ch_item_coordinates(item), axis))
                    scale(&g_array_index(points, ChVec3, i).at[axis], 1, factor);
    } else if (field->type == CH_FIELD_MESH) {
        g_autoptr(ChMesh) shared = *(ChMesh **)slot;
        *(ChMesh **)slot = ch_mesh_dup_scaled(shared, factor);
    }
}

static void convert_rows(ChItem *item, const ChField *field, ChUnits from, ChUnits to)
{
    GArray **slot = ch_field_slot(field, item->data);
    g_autoptr(GArray) shared = *slot;
    *slot = g_array_copy(shared);
    guint width = (guint)ch_field_count_columns(field);
    for (guint i = 0; i < shared->len; i++)
        scale(&g_array_index(*slot, double, i), 1,
              ch_field_cell_factor(field, (int)(i % width),
                                   &g_array_index(shared, double, i - i % width), from, to));
}

void ch_model_convert_units(ChModel *model, ChUnits from, ChUnits to)
{
    for (int category = 0; category < CH_CATEGORY_COUNT; category++) {
        for (int i = 0; i < ch_model_count(model, category); i++) {
            const ChItem *item = ch_model_item(model, category, i);
            ChItem *copy = ch_item_copy(item);
            for (const ChField *field = item->kind->fields; field->key; field++)
                if (field->type == CH_FIELD_ROWS)
                    convert_rows(copy, field, from, to);
                else if (field->type == CH_FIELD_NAMED_ROWS)
                    ch_field_convert_named_rows(field, copy->data, from, to, 14);
                else if (ch_units_factor(from, to, field->dimension) != 1)
                    convert_field(copy, field, ch_units_factor(from, to, field->dimension));
            /* Gmsh's mesh has been scaled with the rest, and still holds. */
            const ChField *signature = ch_kind_find_field(item->kind, "meshed_as");
            if (signature && !ch_part_needs_meshing(item)) {
                ch_field_clear(signature, copy->data);
                *(char **)ch_field_slot(signature, copy->data) = ch_part_dup_signature(copy);
            }
            ch_model_replace(model, item, copy);
        }
    }
}
