#include "analysis/condition.h"

#include "analysis/projection.h"
#include "elements/dense.h"

#include <string.h>

void ch_condition_clear(ChCondition *condition)
{
    g_clear_pointer(&condition->displacement, ch_result_field_unref);
    g_clear_pointer(&condition->acceleration, ch_result_field_unref);
    g_clear_pointer(&condition->loading, ch_loading_free);
}

ChCondition ch_condition_of_mode(const ChEquations *equations, const double *vector,
                                 double eigenvalue)
{
    ChCondition condition = {ch_project_expand(equations, vector, NULL),
                             eigenvalue != 0 ? ch_project_expand(equations, vector, NULL) : NULL};
    for (int i = 0; condition.acceleration &&
                    i < condition.acceleration->count * condition.acceleration->components;
         i++)
        condition.acceleration->real[i] *= -eigenvalue;
    return condition;
}

GArray *ch_conditions_new(void)
{
    GArray *conditions = g_array_new(FALSE, TRUE, sizeof(ChCondition));
    g_array_set_clear_func(conditions, (GDestroyNotify)ch_condition_clear);
    return conditions;
}

void ch_piece_gather(const ChPiece *piece, const ChResultField *field, double *values)
{
    int f = piece->type->freedoms;
    for (int a = 0; a < piece->type->nodes; a++)
        for (int i = 0; i < f; i++)
            values[a * f + i] =
                field ? field->real[(gsize)piece->nodes[a] * field->components + i] : 0;
}

ChElementState ch_condition_of_piece(const ChCondition *condition, const ChPiece *piece, int index)
{
    ChElementState state = {
        .heating = index >= 0 ? ch_loading_get_heating(condition->loading, index) : NULL};
    ch_piece_gather(piece, condition->displacement, state.u);
    if (index < 0 || !piece->type->family->spread)
        return state;
    ch_piece_gather(piece, condition->acceleration, state.acceleration);
    state.load = condition->loading
                     ? g_hash_table_lookup(condition->loading->members, GINT_TO_POINTER(index))
                     : NULL;
    return state;
}

double ch_condition_resist(const ChCondition *condition, const ChPiece *piece, int index,
                           const double *k, const double *m, double *forces)
{
    ChElementState state = ch_condition_of_piece(condition, piece, index);
    int n = ch_element_type_size(piece->type);
    double acceleration[CH_MOST_FREEDOMS];
    double thermal[CH_MOST_FREEDOMS] = {0};
    ch_piece_gather(piece, condition->acceleration, acceleration);
    double energy =
        state.heating ? piece->type->family->thermal(piece->type, piece->x, state.heating, thermal)
                      : 0;
    for (gsize i = 0; i < (gsize)n; i++) {
        double elastic = ch_dense_dot(k + i * n, state.u, n);
        energy += state.u[i] * (elastic / 2 - thermal[i]);
        forces[i] = elastic - thermal[i] + (m ? ch_dense_dot(m + i * n, acceleration, n) : 0);
    }
    return fmax(energy, 0);
}

double *ch_condition_dup_stiffening(const ChCondition *condition, const double *factors,
                                    const ChEquations *equations, const ChSparse *pattern,
                                    gboolean deflected)
{
    const ChStructure *structure = condition->loading->structure;
    ChPatternSum sum = {equations, pattern, g_new0(double, pattern->starts[pattern->size] + 1)};
#pragma omp parallel for ordered schedule(static, 1) if (structure->mesh->element_count > 500)
    for (int element = 0; element < structure->mesh->element_count; element++) {
        ChPiece piece = ch_structure_piece(structure, element);
        if (!piece.type || !piece.type->family->geometric)
            continue;
        g_autofree double *k = ch_element_new_matrix(piece.type);
        ChElementState state = ch_condition_of_piece(condition, &piece, element);
        piece.type->family->geometric(piece.type, piece.x, &state, k);
        if (deflected && piece.type->family->deflected)
            piece.type->family->deflected(piece.type, piece.x, &state, k);
#pragma omp ordered
        ch_pattern_sum_add(&sum, piece.nodes, piece.type->nodes, piece.type->freedoms, k);
    }
    for (int i = 0; i < ch_model_count(structure->model, CH_LOADS); i++) {
        const ChItem *load = ch_model_item(structure->model, CH_LOADS, i);
        g_autoptr(GArray) nodes = factors[i] != 0 && ch_load_kind(load)->stiffen
                                      ? ch_load_dup_nodes(load, structure->model, NULL)
                                      : NULL;
        if (nodes)
            ch_load_kind(load)->stiffen(
                &(ChApplication){load, nodes, factors[i], condition->loading}, ch_pattern_sum_add,
                &sum);
    }
    return sum.values;
}
