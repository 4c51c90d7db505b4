/* Fields and quantities of any step, whether it holds them or weighs a basis. */
#pragma once

#include "results/quantity.h"

/* A quantity at every site of its location; NAN where it has none. */
typedef struct {
    ChLocation location;
    int count;
    double complex *at;
} ChValues;

/* NULL if the step has no such field. */
ChResultField *ch_result_dup_field(const ChResult *result, int step, const char *name);

/* The field that gives a source its sites, or NULL if the step has none for it. */
const ChResultField *ch_source_get_layout(const ChSource *source, const ChResult *result, int step);

/* That of the first source that has one. */
const ChResultField *ch_quantity_get_layout(const ChQuantity *quantity, const ChResult *result,
                                            int step);

static inline gboolean ch_quantity_is_in(const ChQuantity *quantity, const ChResult *result,
                                         int step)
{
    return ch_quantity_get_layout(quantity, result, step) != NULL;
}

static inline gboolean ch_result_is_of_heat(const ChResult *result)
{
    return result->steps->len > 0 && ch_step_get_field(ch_result_step(result, 0), CH_HEAT_FLUX);
}

/* It is in the step, and is not the motion of what only warms. */
static inline gboolean ch_quantity_suits(const ChQuantity *quantity, const ChResult *result,
                                         int step)
{
    return ch_quantity_is_in(quantity, result, step) &&
           !(ch_result_is_of_heat(result) &&
             g_str_equal(quantity->sources->field, CH_DISPLACEMENT));
}

/* What to show until the user chooses: the displacement, or the temperature where nothing moves. */
const ChQuantity *ch_result_choose_quantity(const ChResult *result, int step);

/* Fills `out`, step by step, for sites that the source covers. */
void ch_source_sample(const ChSource *source, const ChResult *result, const int *steps,
                      int step_count, const int *sites, int site_count, double complex *out);

/* The order of weights that a source takes, and its components in one shape of the basis. */
int ch_source_order(const ChSource *source);
const ChResultField *ch_source_get_shape(const ChSource *source, const ChResult *result, int shape);

/* The quantity must be in the step. The first is all NAN. */
ChValues *ch_values_new(const ChQuantity *quantity, const ChResult *result, int step);
ChValues *ch_values_of_step(const ChQuantity *quantity, const ChResult *result, int step);
ChValues *ch_values_ref(const ChValues *values);
void ch_values_unref(ChValues *values);

/* At one site, for each step; NULL if the quantity has no value there. */
double complex *ch_values_dup_history(const ChQuantity *quantity, const ChResult *result, int site);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChValues, ch_values_unref)
