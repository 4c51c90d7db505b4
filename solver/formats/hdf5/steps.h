/* The steps of one analysis in the results file, with their basis and the sites of their fields. */
#pragma once

#include "formats/hdf5/node.h"
#include "results/result.h"

void ch_results_file_write_steps(ChNode group, const ChResult *result);
void ch_results_file_read_steps(ChNode group, const ChMesh *mesh, ChResult *result);
