/* The models that are built into the program: templates to start from, and examples. */
#pragma once

#include "base/progress.h"
#include "model/model.h"

#include <gtk/gtk.h>

/* Of its picture. */
enum {
    CH_EXAMPLE_WIDTH = 126,
    CH_EXAMPLE_HEIGHT = 92
};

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

/* Solves it for that. NULL if it is cancelled. */
GdkTexture *ch_example_dup_picture(const ChExample *example, const ChProgress *progress);
