#include "elements/tying.h"

#include <lapacke.h>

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
    int degree; /* of the element */
    int term_count, condition_count;
    Term terms[CH_MOST_SAMPLES];
    double conditions[CH_MOST_SAMPLES][CH_MOST_SAMPLES]; /* the weight of each sample in each */
} Scheme;

static double evaluate(Term term, int component, ChVec3 at)
{
    double monomial = pow(at.x, term.i) * pow(at.y, term.j);
    if (term.component == ROTATING)
        return monomial * (double[]){at.y, -at.x, 0}[component];
    return term.component == component ? monomial : 0;
}

/* Adds a sample, or one that it has already, to the next condition. */
static void weigh(Scheme *scheme, ChVec3 point, ChVec3 mix, double weight)
{
    ChTying *tying = scheme->tying;
    int index = 0;
    while (index < tying->count && (ch_vec3_distance(tying->samples[index].point, point) > 0 ||
                                    ch_vec3_distance(tying->samples[index].mix, mix) > 0))
        index++;
    if (weight == 0)
        return;
    tying->count = MAX(tying->count, index + 1);
    tying->samples[index].point = point;
    tying->samples[index].mix = mix;
    scheme->conditions[scheme->condition_count][index] += weight;
}

static void add_sample(Scheme *scheme, ChVec3 point, ChVec3 mix)
{
    weigh(scheme, point, mix, 1);
    scheme->condition_count++;
}

/* The condition that ∫ strain · test is kept. */
static void add_moment(Scheme *scheme, const ChRule *rule, Term test)
{
    for (int p = 0; p < rule->count; p++)
        weigh(scheme, rule->points[p], ch_vec3_axis(test.component),
              rule->weights[p] * pow(rule->points[p].x, test.i) * pow(rule->points[p].y, test.j));
    scheme->condition_count++;
}

static void add_term(Scheme *scheme, int component, int i, int j)
{
    scheme->terms[scheme->term_count++] = (Term){component, i, j};
}

/* The strain along r and that along s, at Gauss's points on `lines` that run that way: the two
 * edges, and then Lobatto's between them. */
static void tie_lines(Scheme *scheme, int lines)
{
    ChRule gauss = ch_rule_for(CH_SHAPE_LINE2, 0, scheme->degree);
    double inner = lines == 4 ? 1 / sqrt(5) : 0;
    for (int c = 0; c < 2; c++) {
        for (int i = 0; i < gauss.count * lines; i++) {
            ChVec3 point = {0};
            point.at[c] = gauss.points[i / lines].x;
            point.at[1 - c] = (double[]){-1, 1, inner, -inner}[i % lines];
            add_sample(scheme, point, ch_vec3_axis(c));
            add_term(scheme, c, c ? i % lines : i / lines, c ? i / lines : i % lines);
        }
    }
}

/* One component, interpolated through Gauss's points. */
static void tie_grid(Scheme *scheme, int component)
{
    ChRule gauss = ch_rule_for(CH_SHAPE_QUAD4, 0, scheme->degree);
    for (int p = 0; p < gauss.count; p++) {
        add_sample(scheme, gauss.points[p], ch_vec3_axis(component));
        add_term(scheme, component, p % scheme->degree, p / scheme->degree);
    }
}

/* Without inner nodes it has too few freedoms to meet every term, so it keeps only the strain on
 * its edges and a few means: on 8 nodes along its centre lines, and on 12 those moments that its
 * edges settle, whatever its shape. */
static void tie_quadrilateral(Scheme *scheme, ChShape shape)
{
    gboolean is_complete = shape != CH_SHAPE_QUAD8 && shape != CH_SHAPE_QUAD12;
    tie_lines(scheme, is_complete ? scheme->degree + 1 : 2);
    for (int c = 0; c < 2 && shape == CH_SHAPE_QUAD8; c++) {
        for (int side = -1; side <= 1; side += 2)
            weigh(scheme, ch_vec3_scale(ch_vec3_axis(c), side / sqrt(3)), ch_vec3_axis(c), 1);
        scheme->condition_count++;
        add_term(scheme, c, 2 * c, 2 - 2 * c);
    }
    if (shape != CH_SHAPE_QUAD12)
        return;
    ChRule rule = ch_rule_for(shape, 0, 3);
    for (int c = 0; c < 2; c++) {
        for (int power = 0; power < 2; power++) {
            add_moment(scheme, &rule, (Term){c, c * power, (1 - c) * power});
            add_term(scheme, c, c * (2 + power), (1 - c) * (2 + power));
        }
    }
    for (int p = 0; p < 2 * rule.count; p++)
        weigh(scheme, rule.points[p / 2], ch_vec3_axis(p % 2),
              (p % 2 ? -1 : 1) * rule.weights[p / 2] * rule.points[p / 2].at[p % 2]);
    scheme->condition_count++;
    add_term(scheme, ROTATING, 1, 1);
}

/* The stretch or the shear along each edge at its Gauss points, and the moments within. */
static void tie_triangle(Scheme *scheme, const ChRule *rule, gboolean stretch)
{
    ChRule gauss = ch_rule_for(CH_SHAPE_LINE2, 0, scheme->degree);
    for (int i = 0; i < 3 * gauss.count; i++) {
        ChVec3 from = ch_shape_node(CH_SHAPE_TRI3, i / gauss.count);
        ChVec3 t = ch_vec3_subtract(ch_shape_node(CH_SHAPE_TRI3, (i / gauss.count + 1) % 3), from);
        add_sample(scheme, ch_vec3_step(from, (1 + gauss.points[i % gauss.count].x) / 2, t),
                   stretch ? ch_vec3(t.x * t.x, t.y * t.y, t.x * t.y) : t);
    }
    for (int i = 0; i < scheme->degree; i++) {
        for (int j = 0; i + j < scheme->degree; j++) {
            for (int c = 0; c < (stretch ? 3 : 2); c++) {
                add_term(scheme, c, i, j);
                if (i + j < scheme->degree - 1)
                    add_moment(scheme, rule, (Term){c, i, j});
            }
            if (!stretch && i + j == scheme->degree - 1)
                add_term(scheme, ROTATING, i, j);
        }
    }
}

/* Finds the field that meets the conditions. */
static void spread(const Scheme *scheme, const ChRule *rule)
{
    ChTying *tying = scheme->tying;
    int n = scheme->condition_count;
    g_assert(scheme->term_count == n && rule->count <= CH_MOST_SHELL_POINTS);
    if (n == 0)
        return;
    double sampled[CH_MOST_SAMPLES][CH_MOST_SAMPLES] = {0};
    double shares[3 * CH_MOST_SHELL_POINTS][CH_MOST_SAMPLES];
    for (int k = 0; k < n; k++) {
        for (int i = 0; i < 3 * tying->count; i++) {
            double value = tying->samples[i / 3].mix.at[i % 3] *
                           evaluate(scheme->terms[k], i % 3, tying->samples[i / 3].point);
            for (int condition = 0; condition < n; condition++)
                sampled[condition][k] += scheme->conditions[condition][i / 3] * value;
        }
        for (int row = 0; row < 3 * rule->count; row++)
            shares[row][k] = evaluate(scheme->terms[k], row % 3, rule->points[row / 3]);
    }
    int pivots[CH_MOST_SAMPLES];
    int status = LAPACKE_dgesv(LAPACK_COL_MAJOR, n, 3 * rule->count, sampled[0], CH_MOST_SAMPLES,
                               pivots, shares[0], CH_MOST_SAMPLES);
    g_assert(status == 0);
    for (int row = 0; row < 3 * rule->count; row++)
        for (int condition = 0; condition < n; condition++)
            for (int sample = 0; sample < tying->count; sample++)
                tying->spread[row / 3][row % 3][sample] +=
                    shares[row][condition] * scheme->conditions[condition][sample];
}

static gboolean is_triangle(ChShape shape)
{
    return ch_shape_linear(shape) == CH_SHAPE_TRI3;
}

void ch_tying_init_membrane(ChTying *tying, ChShape shape, const ChRule *rule)
{
    *tying = (ChTying){0};
    Scheme scheme = {tying, ch_shape_info(shape)->degree};
    if (!ch_shape_can_curve(shape))
        return;
    if (is_triangle(shape))
        tie_triangle(&scheme, rule, TRUE);
    else if (shape != CH_SHAPE_QUAD12)
        tie_quadrilateral(&scheme, shape);
    for (int c = shape == CH_SHAPE_QUAD12 ? 0 : 2; c < 3 && !is_triangle(shape); c++)
        tie_grid(&scheme, c);
    spread(&scheme, rule);
}

void ch_tying_init_shear(ChTying *tying, ChShape shape, const ChRule *rule)
{
    *tying = (ChTying){0};
    Scheme scheme = {tying, ch_shape_info(shape)->degree};
    if (is_triangle(shape))
        tie_triangle(&scheme, rule, FALSE);
    else
        tie_quadrilateral(&scheme, shape);
    spread(&scheme, rule);
}
