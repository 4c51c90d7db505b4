/* The options of `chladni plot`. Those of the display come from its fields. */
#pragma once

#include "export/export.h"

typedef struct {
    char *output, *analysis, *field, *view, *chart, *unit, *envelope, *function;
    int problem;
    int node, element;
    double at, amplitude; /* NAN if not given */
    gboolean undeformed;
    GArray *steps;   /* int, from 0; NULL if not given */
    json_t *display; /* the values that were given */
    ChItem *order;
} ChPlotOptions;

/* Returns the exit status, and leaves the file in argv[1]. */
int ch_plot_options_parse(ChPlotOptions *options, int argc, char **argv);
void ch_plot_options_clear(ChPlotOptions *options);

/* With its keys spelt as options. */
int ch_plot_options_refuse(const GError *error, const char *key);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ChPlotOptions, ch_plot_options_clear)
