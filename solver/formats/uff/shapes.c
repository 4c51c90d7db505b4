/* Datasets 55 and 2414: values at the nodes. */
#include "formats/measured.h"
#include "formats/uff/uff.h"
#include "results/quantity.h"

#include <math.h>

enum {
    TEMPERATURE = 5,
    TRANSIENT = 4,
    HARMONIC = 5,
    BUCKLING = 6
};

static gboolean is_modal(int analysis)
{
    return analysis == 2 || analysis == 3 || analysis == 7;
}

/* Its frequency, time or factor, and a mode's damping ratio. */
static void read_values(ChUffReader *reader, int dataset, ChUffShape *shape)
{
    double n[CH_UFF_MOST_NUMBERS];
    g_autoptr(GArray) numbers = g_array_new(FALSE, TRUE, sizeof(double));
    ch_uff_line(reader, 2, n);
    if (dataset == 55)
        ch_uff_numbers(reader, n[0] - 6, numbers);
    else
        ch_uff_text(reader);
    g_array_set_size(numbers, 0);
    ch_uff_numbers(reader, dataset == 55 ? n[1] : 12, numbers);
    const double *v = &g_array_index(g_array_set_size(numbers, 12), double, 0);
    const double *root = dataset == 55 ? v : v + 6;
    shape->value = dataset == 55 || shape->analysis == TRANSIENT
                       ? v[0]
                       : v[shape->analysis == BUCKLING ? 2 : 1];
    shape->damping = dataset == 55 ? v[2] : v[4];
    if (is_modal(shape->analysis) && shape->analysis != 2 && hypot(root[0], root[1]) > 0) {
        shape->value = fabs(root[1]) / (2 * G_PI);
        shape->damping = -root[0] / hypot(root[0], root[1]);
    }
}

void ch_uff_read_shape(ChUffReader *reader, int dataset)
{
    double n[CH_UFF_MOST_NUMBERS] = {1};
    ChUffShape shape = {.place = reader->in->place};
    for (int i = 0; i < 2 && dataset == 2414; i++)
        ch_uff_text(reader);
    if (dataset == 2414)
        ch_uff_line(reader, 1, n);
    gboolean is_at_nodes = n[0] == 1;
    for (int i = 0; i < 5; i++)
        ch_uff_text(reader);
    ch_uff_line(reader, 6, n);
    shape.analysis = abs(ch_uff_int(reader, n[1]));
    shape.kind = ch_uff_int(reader, n[3]);
    shape.is_complex = n[4] >= 5;
    shape.width = ch_uff_int(reader, n[5]);
    gboolean moves = (shape.width == 3 || shape.width == 6) && n[2] < 4 &&
                     (shape.kind <= 1 || shape.kind == 8 ||
                      (is_modal(shape.analysis) && shape.kind > 10 && shape.kind < 13));
    if (!is_at_nodes || !(moves || (shape.kind == TEMPERATURE && shape.width == 1))) {
        ch_import_remark(
            reader->import, CH_WARNING,
            "results of type %d%s are passed over; motions and temperatures of nodes are read",
            shape.kind, is_at_nodes ? "" : " on elements");
        return;
    }
    read_values(reader, dataset, &shape);
    shape.rows = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_val(reader->shapes, shape);
    while (ch_uff_has_line(reader))
        ch_uff_numbers(reader, 1, shape.rows),
            ch_uff_numbers(reader, shape.width * (1 + shape.is_complex), shape.rows);
}

static ChResultField *make_field(ChUffReader *reader, const ChUffShape *shape, const ChMesh *mesh)
{
    ChResultField *field =
        ch_result_field_new(shape->width == 1 ? CH_TEMPERATURE_FIELD : CH_DISPLACEMENT,
                            mesh->node_count, shape->width, shape->is_complex);
    int parts = 1 + shape->is_complex;
    for (guint first = 0; first < shape->rows->len && !reader->in->error;
         first += 1 + (guint)(shape->width * parts)) {
        const double *row = &g_array_index(shape->rows, double, first);
        int node = ch_mesh_find_node(mesh, ch_uff_int(reader, *row));
        if (node < 0) {
            ch_import_remark(reader->import, CH_WARNING,
                             "values at nodes that have no place are passed over");
            continue;
        }
        ChVec3 axes[3];
        ch_uff_axes(reader,
                    reader->nodes->len && shape->width > 1
                        ? g_array_index(reader->nodes, ChUffNode, node).frames[1]
                        : 0,
                    mesh->points[node], axes);
        for (int k = 0; k < shape->width * parts; k++)
            for (int i = 0, c = k / parts; i < MIN(shape->width, 3); i++)
                (k % parts ? field->imaginary
                           : field->real)[(gsize)node * shape->width + c / 3 * 3 + i] +=
                    row[1 + k] * axes[c % 3].at[i];
    }
    return field;
}

static ChResult *begin_result(const ChUffShape *shape)
{
    int kind = shape->kind == TEMPERATURE                                    ? 5
               : is_modal(shape->analysis)                                   ? 0
               : shape->analysis >= TRANSIENT && shape->analysis <= BUCKLING ? shape->analysis - 3
                                                                             : 4;
    if (kind == 0)
        return ch_measured_modes_new();
    static const char *const NAMES[][3] = {{0},
                                           {"History", "Step", "s"},
                                           {"Response", "Step", "Hz"},
                                           {"Buckling", "Mode", ""},
                                           {"Deflections", "Case", ""},
                                           {"Temperatures", "Step", ""}};
    ChResult *result = ch_result_new(NAMES[kind][0], "measured", NAMES[kind][1], NAMES[kind][2]);
    result->normalised = kind == 3;
    result->motion = kind == 1   ? CH_MOTION_TIME
                     : kind == 4 ? CH_MOTION_LOADING
                     : kind == 5 ? CH_MOTION_NONE
                                 : CH_MOTION_CYCLE;
    result->abscissa = g_intern_static_string(kind == 1 ? "Time" : "");

    return result;
}

void ch_uff_add_results(ChUffReader *reader, ChResults *results)
{
    const ChMesh *mesh = results->model->mesh;
    for (guint i = 0; i < reader->shapes->len; i++) {
        const ChUffShape *shape = &g_array_index(reader->shapes, ChUffShape, i);
        g_autoptr(ChResult) fresh = begin_result(shape);
        ChResult *result = NULL;
        for (guint k = 0; k < results->results->len; k++)
            result = g_str_equal(((ChResult *)results->results->pdata[k])->name, fresh->name)
                         ? results->results->pdata[k]
                         : result;
        if (!result)
            g_ptr_array_add(results->results, result = ch_result_ref(fresh));
        reader->in->place = shape->place;
        if (result->tables->len > 0) {
            ch_measured_modes_add(result, shape->value, shape->damping,
                                  make_field(reader, shape, mesh));
            continue;
        }
        ChStep *step = ch_result_add_step(
            result, *result->step_unit || result->normalised ? shape->value : NAN, NULL);
        if (shape->width == 1)
            g_ptr_array_add(step->fields,
                            ch_result_field_new(CH_DISPLACEMENT, mesh->node_count, 3, FALSE));
        g_ptr_array_add(step->fields, make_field(reader, shape, mesh));
    }
}
