#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 80
};

static const char *skip_digits(const char *text)
{
    while (g_ascii_isdigit(*text))
        text++;
    return text;
}

static const char *skip_sign(const char *text)
{
    return *text == '+' || *text == '-' ? text + 1 : text;
}

gboolean ch_number_parse(const char *text, double *value)
{
    const char *digits = skip_sign(text);
    const char *end = skip_digits(digits);
    gboolean has_point = *end == '.';
    if (has_point)
        end = skip_digits(end + 1);
    if (end - digits == (has_point ? 1 : 0) || strlen(text) > LONGEST_NUMBER)
        return FALSE;

    char plain[LONGEST_NUMBER + 2];
    size_t length = (size_t)(end - text);
    memcpy(plain, text, length);
    plain[length] = '\0';
    if (*end) {
        gboolean has_letter = strchr("eEdD", *end) != NULL;
        /* Fortran may drop the letter, but "1-3" is more likely a slip than 0.001. */
        if (!has_letter && !(has_point && skip_sign(end) != end))
            return FALSE;
        const char *exponent = has_letter ? end + 1 : end;
        const char *first = skip_sign(exponent);
        if (!*first || *skip_digits(first))
            return FALSE;
        plain[length] = 'e';
        g_strlcpy(plain + length + 1, exponent, sizeof plain - length - 1);
    }
    *value = g_ascii_strtod(plain, NULL);
    return isfinite(*value);
}

gboolean ch_number_parse_typed(const char *text, double *value)
{
    g_autofree char *copy = g_strdup(text);
    return ch_number_parse(g_strdelimit(g_strstrip(copy), ",", '.'), value);
}

gboolean ch_number_parse_integer(const char *text, int *value)
{
    const char *digit = skip_sign(text);
    if (!*digit)
        return FALSE;
    gint64 sum = 0;
    for (; *digit; digit++) {
        if (!g_ascii_isdigit(*digit))
            return FALSE;
        sum = 10 * sum + (*digit - '0');
        if (sum > G_MAXINT)
            return FALSE;
    }
    *value = (int)(*text == '-' ? -sum : sum);
    return TRUE;
}

static ChNumberText format(double value, int precision, char conversion)
{
    char pattern[16];
    ChNumberText number;
    g_snprintf(pattern, sizeof pattern, "%%.%d%c", precision, conversion);
    g_ascii_formatd(number.text, sizeof number.text, pattern, value == 0 ? 0 : value);
    char *exponent = strchr(number.text, 'e');
    if (exponent) {
        long power = strtol(exponent + 1, NULL, 10);
        g_snprintf(exponent, 8, "e%ld", power);
    }
    return number;
}

double ch_number_round(double value, int digits)
{
    return isfinite(value) ? g_ascii_strtod(format(value, digits - 1, 'e').text, NULL) : value;
}

ChNumberText ch_number_exact(double value)
{
    for (int digits = 15; digits < 17; digits++) {
        ChNumberText number = ch_number_rounded(value, digits);
        if (g_ascii_strtod(number.text, NULL) == value)
            return number;
    }
    return ch_number_rounded(value, 17);
}

ChNumberText ch_number_rounded(double value, int digits)
{
    ChNumberText number = ch_number_padded(value, digits);
    if (!strchr(number.text, '.'))
        return number;
    char *end = number.text + strcspn(number.text, "e");
    char *cut = end;
    while (cut[-1] == '0')
        cut--;
    if (cut[-1] == '.')
        cut--;
    memmove(cut, end, strlen(end) + 1);
    return number;
}

ChNumberText ch_number_padded(double value, int digits)
{
    if (value == 0 || !isfinite(value))
        return format(value, 0, 'f');
    ChNumberText scientific = format(value, digits - 1, 'e');
    int power = (int)strtol(strchr(scientific.text, 'e') + 1, NULL, 10);
    if (power < -4 || power > 6)
        return scientific;
    return format(value, MAX(digits - 1 - power, 0), 'f');
}

ChNumberText ch_number_grouped(int count)
{
    char digits[16];
    int length = g_snprintf(digits, sizeof digits, "%d", count);
    ChNumberText number = {""};
    for (int i = 0; i < length; i++) {
        if (i > 0 && length > 4 && (length - i) % 3 == 0)
            g_strlcat(number.text, "\u202f", sizeof number.text);
        g_strlcat(number.text, (char[]){digits[i], '\0'}, sizeof number.text);
    }
    return number;
}
