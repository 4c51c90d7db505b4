/* The models that are built into the program: templates to start from, and examples. */
#pragma once

#include "model/model.h"

typedef struct {
    const char *file, *label;
    int mode; /* that an example's picture shows, from 1; 0 for a template */
} ChExample;

/* Ends with a NULL file. */
extern const ChExample CH_EXAMPLES[];

/* What a new model starts as. */
extern const ChExample CH_EMPTY_TEMPLATE;

/* The empty template if there is none such. */
const ChExample *ch_example_find(const char *file);
ChModel *ch_example_load(const ChExample *example);
