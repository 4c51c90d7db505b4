#include "analysis/nonlinear/record.h"

#include "analysis/extremes.h"
#include "analysis/inserts.h"
#include "analysis/reactions.h"
#include "analysis/response.h"
#include "analysis/unfolding.h"
#include "base/json.h"
#include "results/quantity.h"

#include <cblas.h>
#include <string.h>

enum {
    COLUMNS = 5
};

ChRecord *ch_record_new(ChNewton *newton, gboolean in_time)
{
    const ChMechanics *mechanics = newton->mechanics;
    ChResult *result = ch_result_new(mechanics->analysis->name, mechanics->analysis->kind->key,
                                     "Step", in_time ? "s" : "");
    result->motion = CH_MOTION_TIME;
    result->abscissa = g_intern_static_string(in_time ? "Time" : CH_LOAD_FACTOR);
    ch_reactions_list_supports(mechanics->structure, mechanics->equations, result->sites.supports);
    ChRecord *record = g_new(ChRecord, 1);
    *record =
        (ChRecord){newton, result,
                   ch_stress_sites_new(mechanics->structure, &result->sites, mechanics->messages),
                   g_array_new(FALSE, FALSE, sizeof(double))};
    return record;
}

void ch_record_free(ChRecord *record)
{
    ch_result_unref(record->result);
    ch_stress_sites_free(record->sites);
    g_array_unref(record->rows);
    g_free(record);
}

static ChResultField *add_field(ChStep *step, const char *name, ChLocation location, int count,
                                int components)
{
    ChResultField *field = ch_result_field_new(name, count, components, FALSE);
    field->location = location;
    g_ptr_array_add(step->fields, field);
    return field;
}

static ChResultField *add_motion(const ChMechanics *mechanics, ChStep *step, const char *name,
                                 const ChWrench *motion, int components)
{
    ChResultField *field = add_field(step, name, CH_AT_NODES, mechanics->nodes, components);
    for (gsize node = 0; node < (gsize)mechanics->nodes; node++)
        memcpy(field->real + node * components, motion[node].at, components * sizeof(double));
    return field;
}

/* Accelerations are absolute. */
static void add_motions(const ChRecord *record, ChStep *step)
{
    const ChMechanics *mechanics = record->newton->mechanics;
    const ChStance *stance = record->newton->start;
    ChResultField *field = add_motion(mechanics, step, CH_DISPLACEMENT, stance->u,
                                      mechanics->equations->has_rotations ? 6 : 3);
    for (gsize node = 0;
         mechanics->large && field->components == 6 && node < (gsize)mechanics->nodes; node++)
        memcpy(field->real + 6 * node + 3,
               ch_turn_vector(&stance->turns[node], stance->u[node].moment).at, sizeof(ChVec3));
    ch_inserts_recover(mechanics->structure->inserts, field);
    if (!*record->result->step_unit)
        return;
    add_motion(mechanics, step, CH_VELOCITY, stance->velocity, 3);
    field = add_motion(mechanics, step, CH_ACCELERATION, stance->acceleration, 3);
    for (int i = 0; i < mechanics->loads; i++) {
        const ChItem *load = ch_model_item(mechanics->structure->model, CH_LOADS, i);
        for (int k = 0; load->kind == &CH_GROUND.kind && k < 3 * mechanics->nodes; k++)
            field->real[k] +=
                stance->factors[i] * ((const ChAcceleration *)load->data)->acceleration.at[k % 3];
    }
}

static void add_reactions(const ChRecord *record, ChStep *step)
{
    const ChMechanics *mechanics = record->newton->mechanics;
    const ChImbalance *imbalance = record->newton->imbalance;
    const ChRestraints *restraints = mechanics->equations->restraints;
    const GArray *supports = record->result->sites.supports;
    if (supports->len == 0)
        return;
    ChWrench *reactions =
        (ChWrench *)add_field(step, CH_REACTION, CH_AT_SUPPORTS, (int)supports->len, 6)->real;
    double *total = add_field(step, CH_TOTAL_REACTION, CH_AT_WHOLE, 1, 6)->real;
    for (guint i = 0; i < supports->len; i++) {
        int node = g_array_index(supports, int, i);
        ChWrench own = imbalance->forces[node];
        cblas_daxpy(6, 1, imbalance->inertia[node].at, 1, own.at, 1);
        ch_node_frame_turn(ch_restraints_frame(restraints, node), FALSE, own.at, 6, 1);
        for (int f = 0; f < 6; f++)
            own.at[f] = restraints->held[node] & CH_BIT(f) ? own.at[f] : 0;
        ch_node_frame_turn(ch_restraints_frame(restraints, node), TRUE, own.at, 6, 1);
        cblas_daxpy(6, 1, imbalance->grounded[node].at, 1, own.at, 1);
        reactions[i] = own;
        ch_wrench_move(own.at, ch_vec3_scale(ch_vec3_step(mechanics->structure->mesh->points[node],
                                                          mechanics->large,
                                                          record->newton->start->u[node].force),
                                             -1));
        cblas_daxpy(6, 1, own.at, 1, total, 1);
    }
}

typedef struct {
    const ChNewton *newton;
    ChLoading *members;
    double *plastic_strains; /* or NULL */
} Recovery;

static void recover(gpointer data, int element, int stations, double *out)
{
    const Recovery *recovery = data;
    const ChMechanics *mechanics = recovery->newton->mechanics;
    const ChStance *stance = recovery->newton->start;
    ChPiece piece = ch_mechanics_piece(mechanics, element);
    g_autofree double *memory = g_new(double, ch_element_count_memory(piece.type) + 1);
    ChReply reply = {.memory = memory, .stresses = out, .stations = stations};
    ChDeformation deformation;
    ChHeating heating;
    ch_mechanics_describe(mechanics, stance, stance, element, &piece, &deformation);
    deformation.state.heating =
        ch_mechanics_find_heating(mechanics, stance->factors, element, &heating);
    deformation.state.load =
        g_hash_table_lookup(recovery->members->members, GINT_TO_POINTER(element));
    ch_piece_deform(&piece, &deformation, &reply);
    if (recovery->plastic_strains)
        recovery->plastic_strains[element] = reply.plastic_strain;
}

static void add_stresses(const ChRecord *record, ChStep *step)
{
    const ChMechanics *mechanics = record->newton->mechanics;
    const ChModel *model = mechanics->structure->model;
    g_autoptr(ChLoading) members = ch_loading_new(mechanics->structure, CH_LUMPING_NONE);
    for (int i = 0; i < mechanics->loads; i++)
        if (mechanics->patterns[i].loading &&
            g_hash_table_size(mechanics->patterns[i].loading->members) > 0)
            ch_loading_add(members, ch_model_item(model, CH_LOADS, i),
                           record->newton->start->factors[i], NULL);
    gboolean yields = FALSE;
    for (int i = 0; i < ch_model_count(model, CH_MATERIALS); i++)
        yields |=
            mechanics->yields &&
            ((const ChMaterial *)ch_model_item(model, CH_MATERIALS, i)->data)->yield_stress > 0;
    ch_stress_sites_add(record->sites, step, recover,
                        &(Recovery){record->newton, members,
                                    yields ? add_field(step, CH_PLASTIC_STRAIN, CH_AT_ELEMENTS,
                                                       model->mesh->element_count, 1)
                                                 ->real
                                           : NULL});
}

static ChResult *dup_described(const ChRecord *record)
{
    const ChNewton *newton = record->newton;
    ChUnits units = ch_model_settings(newton->mechanics->structure->model)->units;
    ChResult *result = ch_result_dup_steps(record->result);
    ChTable *table = ch_table_new("steps", "Steps", FALSE);
    ch_table_add_column(table, "step", "Step", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, *result->step_unit ? "time" : "load_factor", result->abscissa,
                        result->step_unit, CH_COLUMN_NUMBER);
    ch_table_add_column(table, "displacement", "Largest displacement",
                        ch_units_symbol(units, CH_DIMENSION_LENGTH), CH_COLUMN_NUMBER);
    if (newton->plastic_strain > 0)
        ch_table_add_column(table, "plastic_strain", "Plastic strain", "", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "iterations", "Iterations", "", CH_COLUMN_INTEGER);
    for (guint first = 0; first < record->rows->len; first += COLUMNS) {
        const double *row = &g_array_index(record->rows, double, first);
        ch_table_add_row(
            table, newton->plastic_strain > 0 ? row : (double[]){row[0], row[1], row[2], row[4]});
    }
    g_ptr_array_add(result->tables, table);
    json_object_update_new(
        result->summary,
        json_pack("{sisisbsosbso}", "equations", newton->mechanics->equations->count, "iterations",
                  (int)newton->iterations->len, CH_LARGE_DISPLACEMENTS, newton->mechanics->large,
                  "plastic_strain", ch_json_number(newton->plastic_strain), CH_FINISHED, FALSE,
                  "steps", ch_table_to_json(table)));
    if (record->describe)
        record->describe(record, result);
    g_ptr_array_add(result->charts,
                    ch_unfolding_new_convergence(newton->iterations, (int)result->steps->len));
    return result;
}

gboolean ch_record_add(ChRecord *record, double value, const char *remark, GError **error)
{
    ChNewton *newton = record->newton;
    const ChRunOptions *options = newton->mechanics->options;
    ChStep *step = ch_result_add_step(record->result, value, remark);
    add_motions(record, step);
    add_stresses(record, step);
    add_reactions(record, step);
    newton->step = (int)record->result->steps->len;
    const double row[COLUMNS] = {newton->step, value,
                                 ch_motion_largest(newton->start->u, newton->mechanics->nodes, 0),
                                 newton->plastic_strain, newton->rounds};
    g_array_append_vals(record->rows, row, COLUMNS);
    if (newton->step > 1 && ch_unfolding_is_due(options, &record->shown)) {
        g_autoptr(ChResult) preview = dup_described(record);
        options->preview(preview, options->progress.data);
    }
    double numbers = 0;
    for (guint i = 0; i < step->fields->len; i++)
        numbers += (double)((ChResultField *)step->fields->pdata[i])->count *
                   ((ChResultField *)step->fields->pdata[i])->components;
    return ch_response_check_size(numbers * (newton->step + 1), "keep fewer steps", error);
}

ChResult *ch_record_dup_result(const ChRecord *record, const GError *failure, GError **error)
{
    const ChMechanics *mechanics = record->newton->mechanics;
    if (failure && record->result->steps->len < 2) {
        g_propagate_error(error, g_error_copy(failure));
        return NULL;
    }
    ChResult *result = dup_described(record);
    ChTable *largest =
        ch_extremes_new_table(result, ch_model_settings(mechanics->structure->model)->units, FALSE);
    json_object_set_new(
        result->summary, "extremes",
        ch_extremes_add(largest, result, mechanics->structure->mesh, 0, (int)result->steps->len));
    g_ptr_array_add(result->tables, largest);
    ch_newton_comment(record->newton);
    ch_unfolding_conclude(result, mechanics->analysis, failure, mechanics->messages);
    return result;
}
