#include "results/quantity.h"

const ChQuantity CH_QUANTITIES[] = {
    {"displacement", "Displacement", CH_DISPLACEMENT, 0, 3, CH_DIMENSION_LENGTH},
    {"ux", "Displacement x", CH_DISPLACEMENT, 0, 1, CH_DIMENSION_LENGTH},
    {"uy", "Displacement y", CH_DISPLACEMENT, 1, 1, CH_DIMENSION_LENGTH},
    {"uz", "Displacement z", CH_DISPLACEMENT, 2, 1, CH_DIMENSION_LENGTH},
    {"rotation", "Rotation", CH_DISPLACEMENT, 3, 3, CH_DIMENSION_NONE},
    {0},
};

const ChQuantity *ch_quantity_find(const char *key)
{
    for (const ChQuantity *quantity = CH_QUANTITIES; quantity->key; quantity++)
        if (g_strcmp0(quantity->key, key) == 0)
            return quantity;
    return NULL;
}

gboolean ch_quantity_is_in(const ChQuantity *quantity, const ChResult *result, int step)
{
    g_autoptr(ChNodalField) field = ch_result_dup_field(result, step, quantity->field);
    return field && field->components >= quantity->first + quantity->count;
}

void ch_quantity_evaluate(const ChQuantity *quantity, const double *real, const double *imaginary,
                          double *value)
{
    const double *a = real + quantity->first;
    const double *b = imaginary + quantity->first;
    if (ch_quantity_is_signed(quantity)) {
        value[0] = *a;
        value[1] = *b;
        return;
    }
    /* The major semi-axis of the ellipse a cos θ − b sin θ. */
    double aa = 0;
    double bb = 0;
    double ab = 0;
    for (int i = 0; i < quantity->count; i++) {
        aa += a[i] * a[i];
        bb += b[i] * b[i];
        ab += a[i] * b[i];
    }
    value[0] = sqrt((aa + bb) / 2 + hypot((aa - bb) / 2, ab));
    value[1] = 0;
}
