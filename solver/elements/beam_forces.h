/* The loads along a beam and the forces within it: operations of its families. */
#pragma once

#include "elements/beam_joints.h"

ChThermal ch_beam_thermal;
ChGeometric ch_beam_geometric;
ChRecover ch_beam_recover;
ChDeform ch_beam_deform;
void ch_beam_correction(const ChElementType *type, const ChVec3 *x, double *n);
void ch_beam_spread(const ChElementType *type, const ChVec3 *x, const ChSpan *span, double *f);
