/* The strains of a continuum at the points of its rule, as rows over its freedoms. */
#pragma once

#include "elements/continuum.h"

typedef struct {
    const ChContinuum *continuum;
    int count;      /* of points */
    int size, kept; /* with and without the incompatible modes */
    ChContinuumPoint points[CH_MOST_POINTS];
    ChElasticity laws[CH_MOST_POINTS];
    double strains[CH_MOST_POINTS * 6 * CH_MOST_CONTINUUM_FREEDOMS];
    double eliminated[CH_MOST_CONTINUUM_FREEDOMS *
                      CH_MOST_CONTINUUM_FREEDOMS]; /* only with incompatible modes */
} ChContinuumElement;

static inline double *ch_continuum_row(const ChContinuumElement *element, int p, int c)
{
    return (double *)element->strains + (gsize)(6 * p + c) * element->size;
}

void ch_continuum_find_strains(const ChElementType *type, const ChVec3 *x,
                               ChContinuumElement *element);

/* Makes the rows at one point the rates of Green's strain at the displacements `u`. Sets that
 * strain, and how far each of the point's axes has moved. */
void ch_continuum_deflect(ChContinuumElement *element, int p, const double *u, double *strain,
                          ChVec3 *shifts);

/* Applies its smoothing to six rows of `size` for each point. */
void ch_continuum_smooth(const ChContinuumElement *element, double *rows, int size);
