/* Numbers to and from text, the same in every locale. */
#pragma once

#include <glib.h>

/* A formatted number, returned by value so that it needs no freeing. */
typedef struct {
    char text[40];
} ChNumberText;

/* Reads a finite number in C or Fortran notation: 1.5e3, 1.5D+3, 1.5+3, .5 */
gboolean ch_number_parse(const char *text, double *value);

/* As ch_number_parse(), and a decimal comma is accepted. */
gboolean ch_number_parse_typed(const char *text, double *value);

gboolean ch_number_parse_integer(const char *text, int *value);

/* The shortest text that reads back as the same double. */
ChNumberText ch_number_exact(double value);

/* The nearest number of so many significant digits. */
double ch_number_round(double value, int digits);

/* At most `digits` significant digits, without trailing zeros. */
ChNumberText ch_number_rounded(double value, int digits);

/* Exactly `digits` significant digits, so that the numbers of a column look alike. */
ChNumberText ch_number_padded(double value, int digits);

/* A count with its thousands set apart by narrow spaces. */
ChNumberText ch_number_grouped(int count);
