/* Works out the stresses and strain energies of conditions, as fields of a result. */
#pragma once

#include "analysis/problem.h"

/* For results that gain their steps one at a time. It fills `sites`, which it borrows. */
typedef struct ChStressSites ChStressSites;

ChStressSites *ch_stress_sites_new(const ChStructure *structure, ChSites *sites,
                                   ChMessages *messages);
void ch_stress_sites_free(ChStressSites *layout);

/* Writes what a ChRecover would for one state. It is called from several threads. */
typedef void ChStressSource(gpointer data, int element, int stations, double *out);

void ch_stress_sites_add(const ChStressSites *layout, ChStep *step, ChStressSource *source,
                         gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChStressSites, ch_stress_sites_free)

/* Gives `result` its points of stress, and each of `steps` the fields of its condition. */
gboolean ch_stresses_add(const ChProblem *problem, const GArray *conditions, const GPtrArray *steps,
                         ChResult *result, GError **error);

void ch_stresses_add_energies(const ChProblem *problem, const GArray *conditions,
                              const GPtrArray *steps);
