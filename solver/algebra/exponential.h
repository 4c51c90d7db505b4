/* The exact step of ẇ = A w + B g for a g that runs in a straight line, from the exponential of one
 * larger matrix. Van Loan, IEEE Trans. Automat. Control 23 (1978) 395. */
#pragma once

#include <glib.h>

/* All by columns. Returns [P Q R], with w₁ = P w₀ + Q g₀ + R g₁. */
double *ch_exponential_dup_step(int size, int inputs, const double *a, const double *b,
                                double step);

/* The same for q̈ + damping q̇ + stiffness q = g, with w = (q, q̇). */
typedef struct {
    double columns[4][2];
} ChOscillator;

ChOscillator ch_oscillator_of(double stiffness, double damping, double step);

static inline void ch_oscillator_advance(const ChOscillator *oscillator, double *q,
                                         double *velocity, double from, double to)
{
    const double(*c)[2] = oscillator->columns;
    double next = c[0][0] * *q + c[1][0] * *velocity + c[2][0] * from + c[3][0] * to;
    *velocity = c[0][1] * *q + c[1][1] * *velocity + c[2][1] * from + c[3][1] * to;
    *q = next;
}
