/* The models that are built into the program. */
#pragma once

#include "model/model.h"

typedef struct {
    const char *key, *label;
    int mode; /* that its picture shows, from 1; 0 for the mesh */
} ChExample;

/* Ends with a NULL key. */
extern const ChExample CH_EXAMPLES[];

const ChExample *ch_example_find(const char *key);
ChModel *ch_example_load(const ChExample *example);
