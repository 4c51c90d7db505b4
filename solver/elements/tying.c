#include "elements/tying.h"

#include <lapacke.h>

static const double GAUSS_2[] = {-0.57735026918962576, 0.57735026918962576};
static const double GAUSS_3[] = {-0.77459666924148338, 0, 0.77459666924148338};
static const double GAUSS_1[] = {0};
static const double ENDS[] = {-1, 1};

/* A member of the assumed field: r^i s^j in one component, or times (s, −r) for ROTATING. */
enum { ROTATING = 3 };

typedef struct {
    int component, i, j;
} Term;

typedef struct {
    ChTying *tying;
    int term_count;
    Term terms[CH_MOST_SAMPLES];
} Scheme;

static double evaluate(Term term, int component, ChVec3 at)
{
    double monomial = pow(at.x, term.i) * pow(at.y, term.j);
    if (term.component == ROTATING)
        return monomial * (double[]){at.y, -at.x, 0}[component];
    return term.component == component ? monomial : 0;
}

static void add_sample(Scheme *scheme, ChVec3 point, ChVec3 mix)
{
    int index = scheme->tying->count++;
    scheme->tying->samples[index].point = point;
    for (int c = 0; c < 3; c++)
        scheme->tying->samples[index].mix[c] = mix.at[c];
}

static void add_term(Scheme *scheme, int component, int i, int j)
{
    scheme->terms[scheme->term_count++] = (Term){component, i, j};
}

/* One component, interpolated through a grid of points. */
static void add_grid(Scheme *scheme, int component, const double *r, int r_count, const double *s, int s_count)
{
    for (int i = 0; i < r_count; i++) {
        for (int j = 0; j < s_count; j++) {
            add_sample(scheme, ch_vec3(r[i], s[j], 0), ch_vec3_axis(component));
            add_term(scheme, component, i, j);
        }
    }
}

static void add_linear_terms(Scheme *scheme, int components)
{
    for (int c = 0; c < components; c++) {
        add_term(scheme, c, 0, 0);
        add_term(scheme, c, 1, 0);
        add_term(scheme, c, 0, 1);
    }
}

/* The point at `along` (−1 to 1) of a triangle's edge, and that edge as a vector. */
static ChVec3 on_edge(int edge, double along, ChVec3 *tangent)
{
    ChVec3 from = ch_shape_node(CH_SHAPE_TRI3, edge);
    *tangent = ch_vec3_subtract(ch_shape_node(CH_SHAPE_TRI3, (edge + 1) % 3), from);
    return ch_vec3_step(from, (1 + along) / 2, *tangent);
}

/* Finds the field that takes the sampled values. */
static void spread(const Scheme *scheme, const ChRule *rule)
{
    ChTying *tying = scheme->tying;
    int n = tying->count;
    g_assert(scheme->term_count == n && rule->count <= CH_MOST_SHELL_POINTS);
    if (n == 0)
        return;
    double sampled[CH_MOST_SAMPLES][CH_MOST_SAMPLES] = {0};
    for (int k = 0; k < n; k++) {
        for (int c = 0; c < 3; c++) {
            for (int sample = 0; sample < n; sample++)
                sampled[sample][k] += tying->samples[sample].mix[c] * evaluate(scheme->terms[k], c, tying->samples[sample].point);
            for (int p = 0; p < rule->count; p++)
                tying->spread[p][c][k] = evaluate(scheme->terms[k], c, rule->points[p]);
        }
    }
    int pivots[CH_MOST_SAMPLES];
    int status = LAPACKE_dgesv(LAPACK_COL_MAJOR, n, 3 * rule->count, sampled[0], CH_MOST_SAMPLES, pivots,
                               tying->spread[0][0], CH_MOST_SAMPLES);
    g_assert(status == 0);
}

void ch_tying_init_membrane(ChTying *tying, ChShape shape, const ChRule *rule)
{
    *tying = (ChTying){0};
    Scheme scheme = {.tying = tying};
    if (shape == CH_SHAPE_TRI6) {
        /* The stretch along each edge: twice on the edge, and once toward the opposite corner. */
        add_linear_terms(&scheme, 3);
        for (int edge = 0; edge < 3; edge++) {
            ChVec3 t;
            ChVec3 inner = ch_vec3_mix(on_edge(edge, 0, &t), ch_shape_node(shape, (edge + 2) % 3), GAUSS_2[1]);
            ChVec3 stretch = ch_vec3(t.x * t.x, t.y * t.y, t.x * t.y);
            add_sample(&scheme, on_edge(edge, GAUSS_2[0], &t), stretch);
            add_sample(&scheme, on_edge(edge, GAUSS_2[1], &t), stretch);
            add_sample(&scheme, inner, stretch);
        }
    } else if (ch_shape_is_quadratic(shape)) {
        add_grid(&scheme, 0, GAUSS_2, 2, GAUSS_3, 3);
        add_grid(&scheme, 1, GAUSS_3, 3, GAUSS_2, 2);
        add_grid(&scheme, 2, GAUSS_2, 2, GAUSS_2, 2);
    }
    spread(&scheme, rule);
}

/* Nédélec's edge elements: the shear along each edge is sampled at its Gauss points. */
static void tie_triangle_shear(Scheme *scheme, gboolean quadratic)
{
    for (int edge = 0; edge < 3; edge++) {
        for (int g = 0; g <= quadratic; g++) {
            ChVec3 tangent;
            ChVec3 point = on_edge(edge, quadratic ? GAUSS_2[g] : 0, &tangent);
            add_sample(scheme, point, tangent);
        }
    }
    if (quadratic)
        add_linear_terms(scheme, 2);
    else
        add_term(scheme, ROTATING, 0, 0);
    for (int c = 0; c < 2; c++) {
        if (quadratic) {
            add_sample(scheme, ch_shape_centre(CH_SHAPE_TRI6), ch_vec3_axis(c));
            add_term(scheme, ROTATING, c, 1 - c);
        } else {
            add_term(scheme, c, 0, 0);
        }
    }
}

void ch_tying_init_shear(ChTying *tying, ChShape shape, const ChRule *rule)
{
    *tying = (ChTying){0};
    Scheme scheme = {.tying = tying};
    if (ch_shape_info(shape)->cell->corner_count == 3) {
        tie_triangle_shear(&scheme, ch_shape_is_quadratic(shape));
    } else if (ch_shape_is_quadratic(shape)) {
        add_grid(&scheme, 0, GAUSS_2, 2, GAUSS_3, 3);
        add_grid(&scheme, 1, GAUSS_3, 3, GAUSS_2, 2);
    } else {
        add_grid(&scheme, 0, GAUSS_1, 1, ENDS, 2);
        add_grid(&scheme, 1, ENDS, 2, GAUSS_1, 1);
    }
    spread(&scheme, rule);
}
