#include "elements/tying.h"

#include <lapacke.h>

static const double GAUSS_2[] = {-0.57735026918962576, 0.57735026918962576};
static const double MIDDLE[] = {0};
static const double ENDS[] = {-1, 1, 0}; /* and then the middle */

/* A member of the assumed field: r^i s^j in one component, or times (s, −r) for ROTATING. */
enum {
    ROTATING = 3
};

typedef struct {
    int component, i, j;
} Term;

/* The field has as many terms as there are conditions, each a sum of samples. */
typedef struct {
    ChTying *tying;
    int term_count, condition_count;
    Term terms[CH_MOST_SAMPLES];
    int conditions[CH_MOST_SAMPLES]; /* of each sample */
} Scheme;

static double evaluate(Term term, int component, ChVec3 at)
{
    double monomial = pow(at.x, term.i) * pow(at.y, term.j);
    if (term.component == ROTATING)
        return monomial * (double[]){at.y, -at.x, 0}[component];
    return term.component == component ? monomial : 0;
}

static void add_sample(Scheme *scheme, ChVec3 point, ChVec3 mix, gboolean new_condition)
{
    int index = scheme->tying->count++;
    scheme->condition_count += new_condition;
    scheme->conditions[index] = scheme->condition_count - 1;
    scheme->tying->samples[index].point = point;
    for (int c = 0; c < 3; c++)
        scheme->tying->samples[index].mix[c] = mix.at[c];
}

static void add_term(Scheme *scheme, int component, int i, int j)
{
    scheme->terms[scheme->term_count++] = (Term){component, i, j};
}

/* One component, interpolated through a grid of points. */
static void add_grid(Scheme *scheme, int component, const double *r, int r_count, const double *s,
                     int s_count)
{
    for (int i = 0; i < r_count; i++) {
        for (int j = 0; j < s_count; j++) {
            add_sample(scheme, ch_vec3(r[i], s[j], 0), ch_vec3_axis(component), TRUE);
            add_term(scheme, component, i, j);
        }
    }
}

/* The strains along r and along s of a quadratic quadrilateral. The 8-node one has no bubble to
 * meet the terms r s² and r² s, so it keeps only the mean along its centre lines. */
static void tie_quadratic_quadrilateral(Scheme *scheme, ChShape shape)
{
    int lines = shape == CH_SHAPE_QUAD9 ? 3 : 2;
    add_grid(scheme, 0, GAUSS_2, 2, ENDS, lines);
    add_grid(scheme, 1, ENDS, lines, GAUSS_2, 2);
    for (int c = 0; c < 2 && lines == 2; c++) {
        for (int g = 0; g < 2; g++)
            add_sample(scheme, ch_vec3_scale(ch_vec3_axis(c), GAUSS_2[g]), ch_vec3_axis(c), g == 0);
        add_term(scheme, c, 2 * c, 2 - 2 * c);
    }
}

/* Linear terms in each component of a quadratic triangle, whose means are kept. */
static void add_linear_terms(Scheme *scheme, int components, const ChRule *rule)
{
    for (int c = 0; c < components; c++) {
        add_term(scheme, c, 0, 0);
        add_term(scheme, c, 1, 0);
        add_term(scheme, c, 0, 1);
        for (int p = 0; p < rule->count; p++)
            add_sample(scheme, rule->points[p], ch_vec3_scale(ch_vec3_axis(c), rule->weights[p]),
                       p == 0);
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
    int n = scheme->condition_count;
    g_assert(scheme->term_count == n && rule->count <= CH_MOST_SHELL_POINTS);
    if (n == 0)
        return;
    double sampled[CH_MOST_SAMPLES][CH_MOST_SAMPLES] = {0};
    for (int k = 0; k < n; k++) {
        for (int c = 0; c < 3; c++) {
            for (int sample = 0; sample < tying->count; sample++)
                sampled[scheme->conditions[sample]][k] +=
                    tying->samples[sample].mix[c] *
                    evaluate(scheme->terms[k], c, tying->samples[sample].point);
            for (int p = 0; p < rule->count; p++)
                tying->spread[p][c][k] = evaluate(scheme->terms[k], c, rule->points[p]);
        }
    }
    int pivots[CH_MOST_SAMPLES];
    int status = LAPACKE_dgesv(LAPACK_COL_MAJOR, n, 3 * rule->count, sampled[0], CH_MOST_SAMPLES,
                               pivots, tying->spread[0][0], CH_MOST_SAMPLES);
    g_assert(status == 0);
    for (int row = 0; row < 3 * rule->count; row++)
        for (int sample = tying->count - 1; sample >= 0; sample--)
            tying->spread[row / 3][row % 3][sample] =
                tying->spread[row / 3][row % 3][scheme->conditions[sample]];
}

/* The stretch or the shear along each edge of a triangle, at its Gauss points. */
static void tie_triangle_edges(Scheme *scheme, gboolean quadratic, gboolean stretch)
{
    for (int edge = 0; edge < 3; edge++) {
        for (int g = 0; g <= quadratic; g++) {
            ChVec3 t;
            ChVec3 point = on_edge(edge, quadratic ? GAUSS_2[g] : 0, &t);
            add_sample(scheme, point, stretch ? ch_vec3(t.x * t.x, t.y * t.y, t.x * t.y) : t, TRUE);
        }
    }
}

void ch_tying_init_membrane(ChTying *tying, ChShape shape, const ChRule *rule)
{
    *tying = (ChTying){0};
    Scheme scheme = {.tying = tying};
    if (shape == CH_SHAPE_TRI6) {
        tie_triangle_edges(&scheme, TRUE, TRUE);
        add_linear_terms(&scheme, 3, rule);
    } else if (ch_shape_is_quadratic(shape)) {
        tie_quadratic_quadrilateral(&scheme, shape);
        add_grid(&scheme, 2, GAUSS_2, 2, GAUSS_2, 2);
    }
    spread(&scheme, rule);
}

void ch_tying_init_shear(ChTying *tying, ChShape shape, const ChRule *rule)
{
    *tying = (ChTying){0};
    Scheme scheme = {.tying = tying};
    if (shape == CH_SHAPE_TRI3) {
        tie_triangle_edges(&scheme, FALSE, FALSE);
        add_term(&scheme, 0, 0, 0);
        add_term(&scheme, 1, 0, 0);
        add_term(&scheme, ROTATING, 0, 0);
    } else if (shape == CH_SHAPE_TRI6) {
        tie_triangle_edges(&scheme, TRUE, FALSE);
        add_linear_terms(&scheme, 2, rule);
        add_term(&scheme, ROTATING, 1, 0);
        add_term(&scheme, ROTATING, 0, 1);
    } else if (shape == CH_SHAPE_QUAD4) {
        add_grid(&scheme, 0, MIDDLE, 1, ENDS, 2);
        add_grid(&scheme, 1, ENDS, 2, MIDDLE, 1);
    } else {
        tie_quadratic_quadrilateral(&scheme, shape);
    }
    spread(&scheme, rule);
}
