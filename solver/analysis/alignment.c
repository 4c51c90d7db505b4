/* The automatic fit is by iterated closest points: Besl and McKay, IEEE Trans. PAMI 14 (1992) 239.
 */
#include "analysis/alignment.h"

#include "base/error.h"
#include "mesh/fit.h"
#include "model/set.h"

enum {
    MOST_POINTS = 40,
    LANDMARKS = 500,
    ROUGH_ROUNDS = 25,
    FINE_ROUNDS = 150,
    MOST_REFINED = 16
};

typedef struct {
    ChVec3 points[MOST_POINTS]; /* of the test, scaled */
    int count;
    ChVec3 landmarks[LANDMARKS];
    int landmark_count;
    const ChNearest *nearest;
    double size;
} Fit;

typedef struct {
    ChTransform transform;
    double gap; /* the root of the mean square */
} Trial;

static ChVec3 point_of(const ChTest *test, gsize index)
{
    const double *row = &g_array_index(test->points, double, CH_TEST_POINT *index);
    return ch_vec3(row[1], row[2], row[3]);
}

/* The change of units that is nearest to a ratio of sizes. */
static double choose_scale(double ratio)
{
    static const double FACTORS[] = {10, 25.4, 1 / 0.0254, 100, 1000};
    double best = 1;
    for (gsize i = 0; i < G_N_ELEMENTS(FACTORS); i++) {
        double factor = ratio > 1 ? FACTORS[i] : 1 / FACTORS[i];
        best = fabs(log(ratio / factor)) < fabs(log(ratio / best)) ? factor : best;
    }
    return best;
}

static gboolean align_pairs(const ChTest *test, const ChMesh *mesh, ChAlignment *alignment,
                            GError **error)
{
    gsize count = test->pairs->len / 2;
    g_autofree ChVec3 *from = g_new0(ChVec3, count + 1);
    g_autofree ChVec3 *to = g_new0(ChVec3, count + 1);
    for (gsize i = 0; i < count; i++) {
        const double *pair = &g_array_index(test->pairs, double, 2 * i);
        int node = ch_mesh_find_node(mesh, (int)pair[1]);
        gsize point = 0;
        while (CH_TEST_POINT * point < test->points->len &&
               g_array_index(test->points, double, CH_TEST_POINT *point) != pair[0])
            point++;
        if (node < 0 || CH_TEST_POINT * point == test->points->len)
            return ch_fail(error, CH_ERROR_MODEL,
                           "a pair of its test names %s %.0f, which does not exist",
                           node < 0 ? "node" : "point", pair[node < 0]);
        from[i] = point_of(test, point);
        to[i] = mesh->points[node];
    }
    double spreads[2][3];
    ch_fit_axes(from, (int)count, spreads[0]);
    ch_fit_axes(to, (int)count, spreads[1]);
    if (!(spreads[0][1] > 1e-4 * spreads[0][0] && spreads[1][1] > 1e-4 * spreads[1][0]))
        return ch_fail(error, CH_ERROR_MODEL,
                       "its test needs three pairs of points that are not in a line");
    alignment->scale = choose_scale(spreads[1][0] / spreads[0][0]);
    for (gsize i = 0; i < count; i++)
        from[i] = ch_vec3_scale(from[i], alignment->scale);
    alignment->transform = ch_fit_rigidly(from, to, (int)count);
    return TRUE;
}

static ChVec3 find_landmark(const Fit *fit, ChVec3 point)
{
    ChVec3 best = fit->landmarks[0];
    double least = INFINITY;
    for (int i = 0; i < fit->landmark_count; i++) {
        ChVec3 gap = ch_vec3_subtract(fit->landmarks[i], point);
        best = ch_vec3_dot(gap, gap) < least ? fit->landmarks[i] : best;
        least = fmin(least, ch_vec3_dot(gap, gap));
    }
    return best;
}

/* Finely, onto the elements themselves; with no rounds it only measures. */
static Trial improve(const Fit *fit, ChTransform transform, gboolean finely, int rounds)
{
    Trial trial = {transform, INFINITY};
    for (int round = 0;; round++) {
        ChVec3 targets[MOST_POINTS];
        double sum = 0;
        for (int i = 0; i < fit->count; i++) {
            ChVec3 point = ch_transform_apply(&trial.transform, fit->points[i]);
            targets[i] = find_landmark(fit, point);
            ChFoot foot =
                finely ? ch_nearest_find(fit->nearest, point, ch_vec3_distance(point, targets[i]))
                       : (ChFoot){-1};
            targets[i] = foot.element >= 0 ? foot.point : targets[i];
            sum += pow(ch_vec3_distance(point, targets[i]), 2) / fit->count;
        }
        gboolean has_settled = sqrt(sum) > 0.999 * trial.gap || sqrt(sum) < 1e-6 * fit->size;
        trial.gap = sqrt(sum);
        if (has_settled || round == rounds)
            return trial;
        trial.transform = ch_fit_rigidly(fit->points, targets, fit->count);
    }
}

/* Lays one frame on another in each of the 24 ways, and again an eighth of a turn on. */
static void add_trials(const Fit *fit, ChTransform from, ChTransform to, GArray *trials)
{
    for (int way = 0; way < 72; way++) {
        int first = way % 6;
        int second = way / 6 % 6;
        if (first % 3 == second % 3)
            continue;
        ChVec3 axes[3] = {ch_vec3_scale(to.axes[first % 3], first < 3 ? 1 : -1),
                          ch_vec3_scale(to.axes[second % 3], second < 3 ? 1 : -1)};
        axes[2] = ch_vec3_cross(axes[0], axes[1]);
        ChTransform turn;
        for (int i = 0; i < 3; i++)
            turn.axes[i] = ch_vec3_rotate(
                ch_vec3_combine(
                    axes, (double[]){from.axes[0].at[i], from.axes[1].at[i], from.axes[2].at[i]},
                    3),
                axes[2], way < 36 ? 0 : G_PI / 4);
        turn.origin = ch_vec3_subtract(to.origin, ch_vec3_combine(turn.axes, from.origin.at, 3));
        Trial trial = improve(fit, turn, FALSE, ROUGH_ROUNDS);
        gboolean is_new = TRUE;
        for (guint k = 0; k < trials->len; k++) {
            Trial *other = &g_array_index(trials, Trial, k);
            if (ch_vec3_dot(other->transform.axes[0], trial.transform.axes[0]) > 0.99 &&
                ch_vec3_dot(other->transform.axes[1], trial.transform.axes[1]) > 0.99) {
                *other = trial.gap < other->gap ? trial : *other;
                is_new = FALSE;
            }
        }
        g_array_append_vals(trials, &trial, is_new);
    }
}

static int by_gap(gconstpointer a, gconstpointer b)
{
    double difference = ((const Trial *)a)->gap - ((const Trial *)b)->gap;
    return (difference > 0) - (difference < 0);
}

static void add_best(Fit *fit, GArray *alignments)
{
    double spreads[2][3];
    ChTransform model = ch_fit_axes(fit->landmarks, fit->landmark_count, spreads[1]);
    ch_fit_axes(fit->points, fit->count, spreads[0]);
    double scale = spreads[0][0] > 0 ? choose_scale(spreads[1][0] / spreads[0][0]) : 1;
    for (int i = 0; i < fit->count; i++)
        fit->points[i] = ch_vec3_scale(fit->points[i], scale);
    ChTransform own = ch_fit_axes(fit->points, fit->count, spreads[0]);
    ChTransform upright[2] = {ch_transform_identity(), ch_transform_identity()};
    upright[0].origin = own.origin;
    upright[1].origin = model.origin;
    g_autoptr(GArray) trials = g_array_new(FALSE, FALSE, sizeof(Trial));
    add_trials(fit, upright[0], upright[1], trials);
    add_trials(fit, own, model, trials);
    g_array_sort(trials, by_gap);
    g_array_set_size(trials, MIN(trials->len, MOST_REFINED));
    for (guint k = 0; k < trials->len; k++)
        g_array_index(trials, Trial, k) =
            improve(fit, g_array_index(trials, Trial, k).transform, TRUE, FINE_ROUNDS);
    g_array_append_vals(trials, (Trial[]){improve(fit, ch_transform_identity(), TRUE, 0)}, 1);
    g_array_sort(trials, by_gap);
    for (guint k = 0; k < trials->len; k++)
        g_array_append_vals(alignments,
                            &(ChAlignment){scale, g_array_index(trials, Trial, k).transform},
                            g_array_index(trials, Trial, k).gap <=
                                g_array_index(trials, Trial, 0).gap + 0.005 * fit->size);
}

static gboolean lies_on(const Fit *fit, const ChTest *test, const ChMesh *mesh)
{
    double spreads[2][3];
    ch_fit_axes(fit->points, fit->count, spreads[0]);
    ch_fit_axes(fit->landmarks, fit->landmark_count, spreads[1]);
    gsize count = test->points->len / CH_TEST_POINT;
    gsize near = 0;
    for (gsize i = 0; i < count; i++)
        near += ch_nearest_find(fit->nearest, point_of(test, i), 0.5 * ch_sensors_reach(mesh))
                    .element >= 0;
    return 10 * near >= 9 * count && (count < 2 || spreads[0][0] > 0.11 * spreads[1][0]);
}

GArray *ch_alignments_new(const ChTest *test, const ChMesh *mesh, const ChNearest *nearest,
                          gboolean *is_fitted, GError **error)
{
    g_autoptr(GArray) alignments = g_array_new(FALSE, FALSE, sizeof(ChAlignment));
    ChAlignment given = {1, ch_transform_identity()};
    *is_fitted = FALSE;
    if (test->align == CH_ALIGN_PLACED)
        given = (ChAlignment){test->scale, ch_transform_of_placement(test->origin, test->rotation)};
    if (test->align == CH_ALIGN_PAIRS && !align_pairs(test, mesh, &given, error))
        return NULL;
    if (test->align == CH_ALIGN_AUTOMATIC) {
        gsize count = test->points->len / CH_TEST_POINT;
        g_autoptr(GArray) nodes = g_array_append_vals(ch_indices_new(), mesh->connectivity,
                                                      (guint)mesh->connectivity_count);
        ch_indices_make_unique(nodes);
        g_autoptr(GArray) spread = ch_fit_dup_spread(mesh, nodes, LANDMARKS);
        ChVec3 box[2];
        Fit fit = {.count = (int)MIN(count, MOST_POINTS),
                   .landmark_count = (int)spread->len,
                   .nearest = nearest,
                   .size = ch_mesh_bounds(mesh, box, box + 1)};
        for (int i = 0; i < fit.count; i++)
            fit.points[i] = point_of(test, i * count / fit.count);
        for (int i = 0; i < fit.landmark_count; i++)
            fit.landmarks[i] = mesh->points[g_array_index(spread, int, i)];
        *is_fitted = !lies_on(&fit, test, mesh);
        if (*is_fitted)
            add_best(&fit, alignments);
    }
    g_array_append_vals(alignments, &given, !*is_fitted);
    return g_steal_pointer(&alignments);
}
