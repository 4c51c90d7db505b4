/* Pairs measured modes with computed ones. */
#pragma once

#include "analysis/sensors.h"

/* Returns a result with the same steps, in which modes of one frequency, which may be mixed at
 * will, are turned to face the measured ones. */
ChResult *ch_pairing_dup_turned(const ChResult *modes, const ChSensors *sensors,
                                const ChItem *analysis);

/* For each measured mode, the step of its partner or −1. The most alike go first, of those with at
 * least that MAC whose frequencies are within the share `tolerance`. */
int *ch_pairing_dup_partners(const ChResult *modes, const ChTest *test, const ChSensors *sensors,
                             double least_mac, double tolerance);
