#include "model/expression.h"

#include "base/error.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

#define POUND 0.45359237
#define GRAVITY 9.80665
#define INCH 0.0254

enum {
    DEEPEST = 40
};

typedef struct {
    double value; /* in SI */
    ChPowers powers;
} Quantity;

static const struct {
    const char *name;
    Quantity quantity;
    gboolean takes_prefix;
} NAMES[] = {
    {"pi", {G_PI}},
    {"π", {G_PI}},
    {"m", {1, {1}}, TRUE},
    {"in", {INCH, {1}}},
    {"ft", {12 * INCH, {1}}},
    {"g", {1e-3, {0, 1}}, TRUE},
    {"t", {1e3, {0, 1}}},
    {"lb", {POUND, {0, 1}}},
    {"slug", {POUND * GRAVITY / (12 * INCH), {0, 1}}},
    {"s", {1, {0, 0, 1}}, TRUE},
    {"min", {60, {0, 0, 1}}},
    {"N", {1, {1, 1, -2}}, TRUE},
    {"lbf", {POUND * GRAVITY, {1, 1, -2}}},
    {"kip", {1e3 * POUND * GRAVITY, {1, 1, -2}}},
    {"Nm", {1, {2, 1, -2}}, TRUE},
    {"Nmm", {1e-3, {2, 1, -2}}},
    {"Pa", {1, {-1, 1, -2}}, TRUE},
    {"bar", {1e5, {-1, 1, -2}}, TRUE},
    {"psi", {POUND * GRAVITY / (INCH * INCH), {-1, 1, -2}}, TRUE},
    {"ksi", {1e3 * POUND * GRAVITY / (INCH * INCH), {-1, 1, -2}}},
    {"rad", {1, {.angle = 1}}, TRUE},
    {"deg", {G_PI / 180, {.angle = 1}}},
    {"°", {G_PI / 180, {.angle = 1}}},
    {"Hz", {2 * G_PI, {0, 0, -1, 1}}, TRUE},
    {"rpm", {G_PI / 30, {0, 0, -1, 1}}},
};

static const struct {
    const char *name;
    double factor;
} PREFIXES[] = {{"", 1},     {"G", 1e9},  {"M", 1e6},  {"k", 1e3}, {"c", 1e-2},
                {"m", 1e-3}, {"u", 1e-6}, {"µ", 1e-6}, {"μ", 1e-6}};

typedef struct {
    const char *at;
    ChDimension dimension;
    int depth;
    gboolean has_unit;
    GError *error;
} Parser;

G_GNUC_PRINTF(2, 3) static Quantity fail(Parser *parser, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!parser->error)
        parser->error = g_error_new_valist(CH_ERROR, CH_ERROR_INPUT, format, arguments);
    va_end(arguments);
    parser->at = "";
    return (Quantity){1};
}

static gboolean accept(Parser *parser, const char *symbol)
{
    parser->at += strspn(parser->at, " \t");
    gboolean found = g_str_has_prefix(parser->at, symbol);
    parser->at += found ? strlen(symbol) : 0;
    return found;
}

static gboolean same_powers(ChPowers a, ChPowers b)
{
    return a.length == b.length && a.mass == b.mass && a.time == b.time && a.angle == b.angle;
}

/* a times b to a power */
static Quantity multiply(Quantity a, Quantity b, int power)
{
    return (Quantity){power == -1 ? a.value / b.value : a.value * pow(b.value, power),
                      {a.powers.length + power * b.powers.length,
                       a.powers.mass + power * b.powers.mass, a.powers.time + power * b.powers.time,
                       a.powers.angle + power * b.powers.angle}};
}

static Quantity parse_number(Parser *parser)
{
    size_t length = strspn(parser->at, "0123456789.,");
    size_t whole = strspn(parser->at, "0123456789");
    if (parser->at[whole] == ',' && length == whole + 4 && whole >= 1 && whole <= 3 &&
        *parser->at != '0')
        return fail(
            parser,
            "“%.*s” could be read two ways; use a point for decimals, and no comma for thousands",
            (int)length, parser->at);
    if (parser->at[length] && strchr("eEdD", parser->at[length])) {
        size_t start =
            length + 1 + (parser->at[length + 1] == '+' || parser->at[length + 1] == '-');
        size_t digits = strspn(parser->at + start, "0123456789");
        length = digits > 0 ? start + digits : length;
    }
    g_autofree char *text = g_strndup(parser->at, length);
    Quantity number = {0};
    parser->at += length;
    return ch_number_parse_typed(text, &number.value) ? number
                                                      : fail(parser, "“%s” is not a number", text);
}

static gboolean is_letter(const char *at)
{
    return g_unichar_isalpha(g_utf8_get_char(at)) || g_str_has_prefix(at, "°");
}

static Quantity parse_name(Parser *parser)
{
    const char *start = parser->at;
    while (is_letter(parser->at))
        parser->at = g_utf8_next_char(parser->at);
    g_autofree char *word = g_strndup(start, (gsize)(parser->at - start));
    if (parser->dimension == CH_DIMENSION_ACCELERATION && g_str_equal(word, "g")) {
        parser->has_unit = TRUE;
        return (Quantity){GRAVITY, {1, 0, -2}};
    }
    for (gsize p = 0; p < G_N_ELEMENTS(PREFIXES); p++) {
        for (gsize n = 0; n < G_N_ELEMENTS(NAMES) && g_str_has_prefix(word, PREFIXES[p].name);
             n++) {
            if ((p > 0 && !NAMES[n].takes_prefix) ||
                !g_str_equal(word + strlen(PREFIXES[p].name), NAMES[n].name))
                continue;
            parser->has_unit |= !same_powers(NAMES[n].quantity.powers, (ChPowers){0});
            return multiply((Quantity){PREFIXES[p].factor}, NAMES[n].quantity, 1);
        }
    }
    return fail(parser, "“%s” is not a known unit", word);
}

static Quantity parse_sum(Parser *parser);

static Quantity parse_atom(Parser *parser)
{
    gboolean root = accept(parser, "sqrt(");
    if (!root && !accept(parser, "(")) {
        if (is_letter(parser->at))
            return parse_name(parser);
        return *parser->at && strchr("0123456789.,", *parser->at)
                   ? parse_number(parser)
                   : fail(parser, "A number is missing");
    }
    Quantity inner = parse_sum(parser);
    if (!accept(parser, ")"))
        return fail(parser, "A closing bracket is missing");
    if (root && !same_powers(inner.powers, (ChPowers){0}))
        return fail(parser, "Put the unit after the root");
    return root ? (Quantity){sqrt(inner.value)} : inner;
}

static Quantity parse_power(Parser *parser)
{
    if (++parser->depth > DEEPEST)
        return fail(parser, "There are too many brackets or signs");
    Quantity result;
    if (accept(parser, "-") || accept(parser, "−")) {
        result = multiply((Quantity){-1}, parse_power(parser), 1);
    } else if (accept(parser, "+")) {
        result = parse_power(parser);
    } else {
        result = parse_atom(parser);
        double power = accept(parser, "²")   ? 2
                       : accept(parser, "³") ? 3
                       : accept(parser, "⁴") ? 4
                       : accept(parser, "^") ? parse_power(parser).value
                                             : 1;
        if (same_powers(result.powers, (ChPowers){0}))
            result.value = pow(result.value, power);
        else
            result = power == floor(power) && fabs(power) < 9 && parser->depth < 6
                         ? multiply((Quantity){1}, result, (int)power)
                         : fail(parser, "A unit needs a small whole power");
    }
    parser->depth--;
    return result;
}

static Quantity parse_product(Parser *parser)
{
    Quantity product = parse_power(parser);
    for (;;) {
        if (accept(parser, "/"))
            product = multiply(product, parse_power(parser), -1);
        else if (accept(parser, "*") || accept(parser, "·") || accept(parser, "×") ||
                 is_letter(parser->at))
            product = multiply(product, parse_power(parser), 1);
        else
            return product;
    }
}

static Quantity parse_sum(Parser *parser)
{
    Quantity sum = parse_product(parser);
    while (*parser->at == '+' || *parser->at == '-' || g_str_has_prefix(parser->at, "−")) {
        Quantity term = parse_product(parser);
        if (!same_powers(sum.powers, term.powers))
            return fail(parser, "The terms of a sum need units of the same kind");
        sum.value += term.value;
    }
    return sum;
}

gboolean ch_expression_evaluate(const char *text, ChDimension dimension, ChUnits units,
                                double *value, GError **error)
{
    Parser parser = {text, dimension};
    Quantity result = parse_sum(&parser);
    const char *symbol = ch_units_symbol(units, dimension);
    if (*parser.at)
        fail(&parser, "“%s” cannot follow what is before it", parser.at);
    if (!isfinite(result.value))
        fail(&parser, "This is not a finite number");
    if (parser.has_unit && dimension != CH_DIMENSION_NONE && !*symbol)
        fail(&parser, "State the model’s units first, or leave the unit out");
    if (parser.has_unit && !same_powers(result.powers, ch_dimension_powers(dimension)))
        fail(&parser, *symbol ? "That unit cannot be turned into %s" : "This takes no unit%s",
             symbol);
    if (parser.error) {
        g_propagate_error(error, parser.error);
        return FALSE;
    }
    *value = ch_number_round(
        parser.has_unit ? result.value / ch_units_in_si(units, dimension) : result.value, 15);
    return TRUE;
}
