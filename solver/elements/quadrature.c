#include "elements/quadrature.h"

/* A root of Legendre's polynomial by Newton's method, with its weight. */
static double find_gauss_point(int count, int index, double *weight)
{
    double x = 2 * index + 1 == count ? 0 : -cos(G_PI * (index + 0.75) / (count + 0.5));
    for (int round = 0; round < 6; round++) {
        double value = 1;
        double before = 0;
        for (int degree = 1; degree <= count; degree++) {
            double next = ((2 * degree - 1) * x * value - (degree - 1) * before) / degree;
            before = value;
            value = next;
        }
        double slope = count * (before - x * value) / (1 - x * x);
        *weight = 2 / ((1 - x * x) * slope * slope);
        x -= value / slope;
    }
    return x;
}

static void add(ChRule *rule, ChVec3 point, double weight)
{
    g_assert(rule->count < CH_MOST_POINTS);
    rule->points[rule->count] = point;
    rule->weights[rule->count++] = weight;
}

/* The points that have every barycentric coordinate but one equal to `a`. */
static void add_orbit(ChRule *rule, int dimension, double a, double weight)
{
    for (int odd = -1; odd < dimension; odd++) {
        ChVec3 point = ch_vec3(a, a, dimension == 3 ? a : 0);
        if (odd >= 0)
            point.at[odd] = 1 - dimension * a;
        add(rule, point, weight);
    }
}

/* Of degree 6: Dunavant, Int. J. Numer. Methods Eng. 21 (1985) 1129. */
static ChRule twelve_point_rule(void)
{
    static const double MIXED[] = {0.053145049844816947, 0.31035245103378440, 0.63650249912139865};
    ChRule rule = {0};
    add_orbit(&rule, 2, 0.24928674517091042, 0.11678627572637937 / 2);
    add_orbit(&rule, 2, 0.063089014491502228, 0.050844906370206817 / 2);
    for (int i = 0; i < 6; i++)
        add(&rule, ch_vec3(MIXED[i % 3], MIXED[(i + 1 + i / 3) % 3], 0), 0.082851075618373575 / 2);
    return rule;
}

/* Degrees 1, 2 and 5; the last is Radon's. */
static ChRule triangle_rule(int count)
{
    if (count == 12)
        return twelve_point_rule();
    ChRule rule = {0};
    if (count != 3)
        add(&rule, ch_vec3(1.0 / 3, 1.0 / 3, 0), count == 1 ? 0.5 : 9.0 / 80);
    if (count == 3)
        add_orbit(&rule, 2, 1.0 / 6, 1.0 / 6);
    for (int sign = -1; count == 7 && sign <= 1; sign += 2)
        add_orbit(&rule, 2, (6 + sign * sqrt(15)) / 21, (155 + sign * sqrt(15)) / 2400);
    return rule;
}

/* Degrees 1, 2 and 5; the last is Walkington's. */
static ChRule tetrahedron_rule(int count)
{
    ChRule rule = {0};
    if (count == 1)
        add(&rule, ch_vec3(0.25, 0.25, 0.25), 1.0 / 6);
    if (count == 4)
        add_orbit(&rule, 3, (5 - sqrt(5)) / 20, 1.0 / 24);
    if (count != 14)
        return rule;
    add_orbit(&rule, 3, 0.31088591926330061, 0.018781320953002642);
    add_orbit(&rule, 3, 0.092735250310891226, 0.012248840519393658);
    for (int i = 0; i < 6; i++) {
        double a = i < 3 ? 0.045503704125649649 : 0.45449629587435035;
        ChVec3 point = ch_vec3(a, a, a);
        point.at[i % 3] = 0.5 - a;
        add(&rule, point, 0.0070910034628469111);
    }
    return rule;
}

ChRule ch_rule_for(ChShape shape, int simplex_points, int gauss_points)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    ChRule rule = {.count = 1, .weights = {1}};
    if (cell->simplex_dimension > 0)
        rule = (cell->simplex_dimension == 2 ? triangle_rule : tetrahedron_rule)(simplex_points);
    for (int axis = cell->simplex_dimension; axis < cell->dimension; axis++) {
        ChRule product = {0};
        int count = ch_shape_base(shape) == CH_SHAPE_HEX36 && axis > 0 ? MIN(gauss_points, 3)
                                                                       : gauss_points;
        for (int g = 0; g < count; g++) {
            double weight = 0;
            double at = find_gauss_point(count, g, &weight);
            for (int p = 0; p < rule.count; p++)
                add(&product, ch_vec3_step(rule.points[p], at, ch_vec3_axis(axis)),
                    rule.weights[p] * weight);
        }
        rule = product;
    }
    return rule;
}

ChRule ch_rule_for_mass(ChShape shape)
{
    gboolean tetrahedron = ch_shape_info(shape)->cell->simplex_dimension == 3;
    if (ch_shape_info(shape)->degree == 3)
        return ch_rule_for(shape, 12, 4);
    if (ch_shape_can_curve(shape))
        return ch_rule_for(shape, tetrahedron ? 14 : 7, 3);
    return ch_rule_for(shape, tetrahedron ? 4 : 3, 2);
}

void ch_tabulation_init(ChTabulation *table, ChShape shape, ChRule rule)
{
    table->rule = rule;
    for (int p = 0; p < rule.count; p++)
        ch_basis_evaluate(shape, rule.points[p], &table->bases[p]);
}
