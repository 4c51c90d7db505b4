#include "mesh/nearest.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    ChVec3 centre;
    double radius;
    int element;
} Ball;

/* The balls are a balanced tree: the middle of each run parts it along x, y and z in turn. */
struct ChNearest {
    ChMesh *mesh;
    Ball *balls;
    double largest;
};

static int compare(gconstpointer a, gconstpointer b, gpointer data)
{
    double first = ((const Ball *)a)->centre.at[GPOINTER_TO_INT(data)];
    double second = ((const Ball *)b)->centre.at[GPOINTER_TO_INT(data)];
    return (first > second) - (first < second);
}

static void arrange(Ball *balls, int count, int axis)
{
    if (count < 2)
        return;
    g_qsort_with_data(balls, count, sizeof(Ball), compare, GINT_TO_POINTER(axis));
    arrange(balls, count / 2, (axis + 1) % 3);
    arrange(balls + count / 2 + 1, (count - 1) / 2, (axis + 1) % 3);
}

ChNearest *ch_nearest_new(const ChMesh *mesh)
{
    ChNearest *nearest = g_new(ChNearest, 1);
    *nearest = (ChNearest){ch_mesh_ref(mesh), g_new(Ball, mesh->element_count + 1)};
    for (int e = 0; e < mesh->element_count; e++) {
        Ball ball = {ch_mesh_element_centre(mesh, e), .element = e};
        for (int a = 0; a < ch_shape_node_count(mesh->elements[e].shape); a++)
            ball.radius =
                fmax(ball.radius,
                     1.1 * ch_vec3_distance(ball.centre,
                                            mesh->points[ch_mesh_element_nodes(mesh, e)[a]]));
        nearest->balls[e] = ball;
        nearest->largest = fmax(nearest->largest, ball.radius);
    }
    arrange(nearest->balls, mesh->element_count, 0);
    return nearest;
}

void ch_nearest_free(ChNearest *nearest)
{
    ch_mesh_unref(nearest->mesh);
    g_free(nearest->balls);
    g_free(nearest);
}

static ChVec3 keep_within(const ChCell *cell, ChVec3 at)
{
    double sum = 0;
    for (int i = 0; i < cell->dimension; i++) {
        at.at[i] = CLAMP(at.at[i], i < cell->simplex_dimension ? 0 : -1, 1);
        sum += i < cell->simplex_dimension ? at.at[i] : 0;
    }
    for (int i = 0; i < cell->simplex_dimension && sum > 1; i++)
        at.at[i] /= sum;
    return at;
}

/* By the method of Gauss and Newton. */
static ChFoot project(const ChMesh *mesh, int element, ChVec3 point)
{
    ChShape shape = mesh->elements[element].shape;
    const ChCell *cell = ch_shape_info(shape)->cell;
    int count = ch_shape_node_count(shape);
    ChVec3 x[CH_MOST_NODES];
    ch_mesh_element_points(mesh, element, x);
    ChFoot foot = {element};
    ChVec3 at = ch_shape_centre(shape);
    for (int round = 0; round < 20; round++) {
        ch_basis_evaluate(shape, at, &foot.basis);
        foot.point = ch_vec3_combine(x, foot.basis.values, count);
        ChVec3 tangents[3];
        double normal[9];
        ChVec3 change = ch_vec3(0, 0, 0);
        for (int i = 0; i < cell->dimension; i++) {
            tangents[i] = ch_vec3_combine(x, foot.basis.slopes[i], count);
            change.at[i] = ch_vec3_dot(tangents[i], ch_vec3_subtract(point, foot.point));
            for (int j = 0; j <= i; j++)
                normal[3 * i + j] = ch_vec3_dot(tangents[i], tangents[j]);
        }
        if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'U', cell->dimension, 1, normal, 3, change.at,
                               3) != 0)
            break;
        ChVec3 next = keep_within(cell, ch_vec3_add(at, change));
        if (ch_vec3_distance(next, at) < 1e-13)
            break;
        at = next;
    }
    return foot;
}

typedef struct {
    const ChNearest *nearest;
    ChVec3 point;
    double reach;
    ChFoot best;
} Search;

static void visit(Search *search, const Ball *balls, int count, int axis)
{
    if (count == 0)
        return;
    const Ball *middle = balls + count / 2;
    double beyond = search->point.at[axis] - middle->centre.at[axis];
    const Ball *const sides[] = {balls, middle + 1};
    const int counts[] = {count / 2, (count - 1) / 2};
    visit(search, sides[beyond > 0], counts[beyond > 0], (axis + 1) % 3);
    if (ch_vec3_distance(search->point, middle->centre) - middle->radius <= search->reach) {
        ChFoot foot = project(search->nearest->mesh, middle->element, search->point);
        double distance = ch_vec3_distance(foot.point, search->point);
        if (distance <= search->reach) {
            search->best = foot;
            search->reach = distance;
        }
    }
    if (fabs(beyond) - search->nearest->largest <= search->reach)
        visit(search, sides[beyond <= 0], counts[beyond <= 0], (axis + 1) % 3);
}

ChFoot ch_nearest_find(const ChNearest *nearest, ChVec3 point, double reach)
{
    Search search = {nearest, point, reach, {-1}};
    visit(&search, nearest->balls, nearest->mesh->element_count, 0);
    return search.best;
}
