/* Functions that multiply loads: of time, of frequency, and spectra. Their values have no unit. */
#pragma once

#include "model/item.h"

typedef enum {
    CH_OF_TIME,
    CH_OF_FREQUENCY, /* an amplitude, against hertz */
    CH_OF_PERIOD,    /* a response spectrum, against seconds */
    CH_DENSITY,      /* a one-sided power spectral density, against hertz */
} ChDomain;

/* Where a function does anything. */
typedef struct {
    double start, end; /* it may go on for ever */
    double resolution; /* the longest step that follows it; infinite if any does */
    double span;       /* in which a formula shows its form; infinite if it has none */
    GArray *rows;      /* pairs of x and value, without the delay; NULL for a formula */
} ChExtent;

typedef struct {
    ChKind kind;
    ChDomain domain;
    double (*value)(gconstpointer data, double x);
    ChExtent (*extent)(gconstpointer data);
} ChFunctionKind;

extern const ChKind *const CH_FUNCTION_KINDS[];

static inline ChDomain ch_function_domain(const ChItem *function)
{
    return ((const ChFunctionKind *)function->kind)->domain;
}

/* No function is 1 from 0 on. */
double ch_function_value(const ChItem *function, double x);
ChExtent ch_function_extent(const ChItem *function);
