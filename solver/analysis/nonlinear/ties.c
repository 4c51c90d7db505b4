#include "analysis/nonlinear/ties.h"

#include "elements/dense.h"

static void clear_tie(gpointer data)
{
    g_array_unref(((ChTie *)data)->shares);
}

GArray *ch_ties_new(const ChStructure *structure, const char *const *ignored, gboolean large)
{
    GArray *ties = g_array_new(FALSE, FALSE, sizeof(ChTie));
    g_array_set_clear_func(ties, clear_tie);
    for (int i = 0; i < ch_model_count(structure->model, CH_SUPPORTS); i++) {
        const ChItem *item = ch_model_item(structure->model, CH_SUPPORTS, i);
        const ChConstraintKind *kind = ch_constraint_kind(item);
        g_autoptr(GPtrArray) relations = ch_relations_new();
        if (kind && !(ignored && g_strv_contains(ignored, item->name)))
            kind->relate(item, structure, relations, NULL);
        guint first = ties->len;
        for (guint r = 0; r < relations->len; r++)
            g_array_append_vals(ties, (&(ChTie){g_array_ref(relations->pdata[r]), item}), 1);
        if (large && relations->len > 0 && kind->classify)
            kind->classify(item, structure, &g_array_index(ties, ChTie, first), relations->len);
    }
    return ties;
}

static ChVec3 find_chord(const ChTie *tie, const ChMesh *mesh)
{
    return ch_vec3_subtract(mesh->points[tie->node], mesh->points[tie->leader]);
}

static ChVec3 find_shift(const ChTie *tie, const ChStance *stance)
{
    return ch_vec3_subtract(stance->u[tie->node].force, stance->u[tie->leader].force);
}

static void add_vector(GArray *shares, int node, int first, double sign, ChVec3 vector)
{
    for (int i = 0; i < 3; i++)
        g_array_append_vals(shares, (&(ChShare){node, first + i, sign * vector.at[i]}), 1);
}

double ch_tie_measure(const ChTie *tie, const ChMesh *mesh, const ChStance *stance, GArray *shares)
{
    g_array_set_size(shares, 0);
    if (tie->form == CH_TIE_LINEAR) {
        double gap = 0;
        g_array_append_vals(shares, tie->shares->data, tie->shares->len);
        for (guint i = 0; i < shares->len; i++) {
            ChShare share = g_array_index(shares, ChShare, i);
            gap += share.factor * stance->u[share.node].at[share.freedom];
        }
        return gap;
    }
    ChVec3 rest = find_chord(tie, mesh);
    ChVec3 now = ch_vec3_add(rest, find_shift(tie, stance));
    ChVec3 along = tie->form == CH_TIE_LENGTH ? ch_vec3_unit(now) : ch_vec3_axis(tie->axis);
    add_vector(shares, tie->node, 0, 1, along);
    add_vector(shares, tie->leader, 0, -1, along);
    if (tie->form == CH_TIE_LENGTH)
        return ch_vec3_length(now) - ch_vec3_length(rest);
    ChVec3 arm = ch_turn_apply(&stance->turns[tie->leader], rest);
    add_vector(shares, tie->leader, 3, -1, ch_vec3_cross(arm, along));
    return ch_vec3_dot(along,
                       ch_vec3_subtract(find_shift(tie, stance), ch_vec3_subtract(arm, rest)));
}

void ch_tie_stiffen(const ChTie *tie, const ChMesh *mesh, const ChStance *stance, double force,
                    ChMatrixSink *sink, gpointer data)
{
    double k[6 * 6] = {0};
    if (tie->form == CH_TIE_LENGTH) {
        ch_dense_add_string(k, ch_vec3_add(find_chord(tie, mesh), find_shift(tie, stance)), force);
        sink(data, (const int[]){tie->leader, tie->node}, 2, 3, k);
    } else if (tie->form == CH_TIE_ARM) {
        ch_dense_add_swing(k, 6, 3,
                           ch_turn_apply(&stance->turns[tie->leader], find_chord(tie, mesh)),
                           ch_vec3_scale(ch_vec3_axis(tie->axis), force));
        sink(data, &tie->leader, 1, 6, k);
    }
}
