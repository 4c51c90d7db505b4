/* A function as a chart, to see it before it is used. */
#pragma once

#include "model/function.h"
#include "results/chart.h"

ChChart *ch_function_dup_chart(const ChItem *function);
