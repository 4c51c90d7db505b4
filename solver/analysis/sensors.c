#include "analysis/sensors.h"

#include "algebra/block.h"

/* Less of a point's motion than this is the rounding of a file. */
static const double UNMEASURED = 1e-4;

double ch_sensors_reach(const ChMesh *mesh)
{
    ChVec3 low;
    ChVec3 high;
    return 0.05 * ch_mesh_bounds(mesh, &low, &high);
}

gboolean ch_sensor_place(const ChTest *test, const ChNearest *nearest, ChAlignment alignment,
                         double reach, ChSensor *sensor)
{
    for (guint first = 0; first < test->points->len; first += CH_TEST_POINT) {
        const double *row = &g_array_index(test->points, double, first);
        if (row[0] != sensor->id)
            continue;
        ChVec3 point = ch_transform_apply(
            &alignment.transform, ch_vec3_scale(ch_vec3(row[1], row[2], row[3]), alignment.scale));
        sensor->foot = ch_nearest_find(nearest, point, reach);
        sensor->gap = ch_vec3_distance(point, sensor->foot.point);
        sensor->direction = ch_vec3_combine(alignment.transform.axes, sensor->own.at, 3);
        return sensor->foot.element >= 0;
    }
    return FALSE;
}

/* [points × modes] a real and an imaginary vector */
static ChVec3 *dup_motions(const ChTest *test, gsize modes)
{
    gsize points = test->points->len / CH_TEST_POINT;
    ChVec3 *motions = g_new0(ChVec3, 2 * points * modes + 1);
    g_autoptr(GHashTable) indices = g_hash_table_new(NULL, NULL);
    for (gsize i = points; i-- > 0;)
        g_hash_table_insert(
            indices, GINT_TO_POINTER((int)g_array_index(test->points, double, CH_TEST_POINT *i)),
            GSIZE_TO_POINTER(i + 1));
    for (guint first = 0; first < test->shapes->len; first += CH_TEST_SHAPE) {
        const double *row = &g_array_index(test->shapes, double, first);
        gsize point = GPOINTER_TO_SIZE(g_hash_table_lookup(indices, GINT_TO_POINTER((int)row[1])));
        for (gsize part = 0; part < 2 && point && row[0] <= (double)modes; part++)
            motions[2 * ((point - 1) * modes + (gsize)row[0] - 1) + part] =
                ch_vec3(row[2 + 3 * part], row[3 + 3 * part], row[4 + 3 * part]);
    }
    return motions;
}

/* The test's axes along which a point moves; or where its sensors were skew, those that its motions
 * span, if there are enough to tell. */
static int find_directions(const ChVec3 *motions, gsize modes, ChVec3 *directions)
{
    double sums[9] = {0};
    double values[3];
    for (gsize i = 0; i < 2 * modes; i++)
        for (int k = 0; k < 9; k++)
            sums[k] += motions[i].at[k / 3] * motions[i].at[k % 3];
    double least = UNMEASURED * UNMEASURED * (sums[0] + sums[4] + sums[8]);
    int count = 0;
    for (gsize axis = 0; axis < 3; axis++)
        if (sums[4 * axis] > least)
            directions[count++] = ch_vec3_axis((int)axis);
    if (count < 2 || modes < 3 || !ch_block_diagonalise(3, sums, values, NULL) ||
        values[count - 1] > least)
        return count;
    count = 1 + (values[1] > least);
    for (gsize k = 0; k < (gsize)count; k++)
        directions[k] = ch_vec3(sums[3 * k], sums[3 * k + 1], sums[3 * k + 2]);
    return count;
}

ChSensors *ch_sensors_new(const ChTest *test, const ChMesh *mesh, const ChNearest *nearest,
                          ChAlignment alignment)
{
    gsize modes = test->modes->len / CH_TEST_MODE;
    g_autofree ChVec3 *motions = dup_motions(test, modes);
    g_autoptr(GPtrArray) sources = g_ptr_array_new();
    ChSensors *sensors = g_new(ChSensors, 1);
    *sensors =
        (ChSensors){mesh, alignment, g_array_new(FALSE, FALSE, sizeof(ChSensor)), (int)modes};
    double reach = ch_sensors_reach(mesh);
    for (gsize point = 0; point < test->points->len / CH_TEST_POINT; point++) {
        ChVec3 directions[3];
        int count = find_directions(motions + 2 * point * modes, modes, directions);
        for (int k = 0; k < count; k++) {
            ChSensor sensor = {(int)g_array_index(test->points, double, CH_TEST_POINT *point),
                               directions[k]};
            if (!ch_sensor_place(test, nearest, alignment, reach, &sensor)) {
                sensors->strays++;
                break;
            }
            g_array_append_val(sensors->list, sensor);
            g_ptr_array_add(sources, motions + 2 * point * modes);
        }
    }
    gsize count = sensors->list->len;
    sensors->shapes = g_new(double complex, count *modes + 1);
    for (gsize s = 0; s < count; s++)
        for (gsize mode = 0; mode < modes; mode++) {
            const ChVec3 *motion = (const ChVec3 *)sources->pdata[s] + 2 * mode;
            ChVec3 own = g_array_index(sensors->list, ChSensor, s).own;
            sensors->shapes[mode * count + s] =
                ch_vec3_dot(own, motion[0]) + I * ch_vec3_dot(own, motion[1]);
        }
    return sensors;
}

void ch_sensors_free(ChSensors *sensors)
{
    g_array_unref(sensors->list);
    g_free(sensors->shapes);
    g_free(sensors);
}

double complex ch_sensor_read(const ChSensor *sensor, const ChMesh *mesh,
                              const ChResultField *field)
{
    const int *nodes = ch_mesh_element_nodes(mesh, sensor->foot.element);
    double complex sum = 0;
    for (int k = 3 * ch_shape_node_count(mesh->elements[sensor->foot.element].shape) - 1; k >= 0;
         k--) {
        gsize at = (gsize)nodes[k / 3] * field->components + k % 3;
        sum += sensor->foot.basis.values[k / 3] * sensor->direction.at[k % 3] *
               (field->real[at] + I * (field->imaginary ? field->imaginary[at] : 0));
    }
    return sum;
}

int ch_sensor_find_node(const ChSensor *sensor, const ChMesh *mesh)
{
    const int *nodes = ch_mesh_element_nodes(mesh, sensor->foot.element);
    int best = *nodes;
    for (int a = ch_shape_node_count(mesh->elements[sensor->foot.element].shape) - 1; a > 0; a--)
        if (ch_vec3_distance(mesh->points[nodes[a]], sensor->foot.point) <
            ch_vec3_distance(mesh->points[best], sensor->foot.point))
            best = nodes[a];
    return best;
}

/* A mode that no sensor sees reads as zeros, and not as the shape of its rounding error. */
double complex *ch_sensors_dup_readings(const ChSensors *sensors, const ChResult *result)
{
    gsize count = sensors->list->len;
    double complex *readings = g_new0(double complex, count * result->steps->len + 1);
    for (gsize step = 0; step < result->steps->len; step++) {
        const ChResultField *field = ch_step_get_field(result->steps->pdata[step], CH_DISPLACEMENT);
        double complex *own = readings + step * count;
        double peak = 0;
        double seen = 0;
        for (gsize i = 0; i < 3 * (gsize)field->count; i++)
            peak = fmax(peak, fabs(field->real[i / 3 * field->components + i % 3]));
        for (gsize s = 0; s < count; s++) {
            own[s] =
                ch_sensor_read(&g_array_index(sensors->list, ChSensor, s), sensors->mesh, field);
            seen = fmax(seen, cabs(own[s]));
        }
        for (gsize s = 0; s < count && seen < UNMEASURED * peak; s++)
            own[s] = 0;
    }
    return readings;
}
