/* The response spectrum of a function: read from its rows, or worked out from it as a record. */
#pragma once

#include "model/function.h"

typedef struct ChShock ChShock;

/* NULL for a function of time that never ends. */
ChShock *ch_shock_new(const ChItem *function, GError **error);
void ch_shock_free(ChShock *shock);

/* ω² times the largest displacement of an oscillator. At a period of 0 it is the ground's own peak.
 */
double ch_shock_acceleration(const ChShock *shock, double period, double damping_ratio);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChShock, ch_shock_free)
