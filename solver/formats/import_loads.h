/* The loads of a deck. Nodes and elements are named by their ids. */
#pragma once

#include "analysis/load.h"
#include "formats/import.h"

/* A new, empty load case. */
const char *ch_import_case(ChImport *import, const char *wish);
/* Removes a case that has no load, and then returns FALSE. */
gboolean ch_import_keep_case(ChImport *import, const char *load_case);
/* Sends the loads that follow to a case, with a function and a phase. The names may be NULL. */
void ch_import_enter(ChImport *import, const char *load_case, const char *function, double phase);
/* Makes a load that exists part of another case too. */
void ch_import_add_to_case(ChImport *import, const char *load_case, const char *load);

const char *ch_import_load(ChImport *import, const char *kind, const char *wish, json_t *values);
/* The same, on a set to which `element` is added. */
void ch_import_element_load(ChImport *import, int element, const char *kind, const char *wish,
                            json_t *values);

/* Along or about one of three axes, which are global if they are NULL. */
void ch_import_force(ChImport *import, int node, const ChVec3 *axes, int freedom, double value);
void ch_import_wrench(ChImport *import, int node, ChWrench wrench);
/* A support must hold that freedom. */
void ch_import_displace(ChImport *import, int node, const ChAxes *axes, int freedom, double value);
/* With `rate` 0 for a displacement and 1 for a velocity. */
void ch_import_initial(ChImport *import, int node, const ChVec3 *axes, int freedom, int rate,
                       double value);

/* `face` is as a table of pressures has it, with a pressure at each of its corners. */
void ch_import_pressure(ChImport *import, int element, int face, const double *pressures,
                        ChVec3 direction);
void ch_import_even_pressure(ChImport *import, int element, int face, double pressure);
/* The face of a solid that has all these nodes, from 1; or 0. It lists that face's corners. */
int ch_import_find_face(ChImport *import, int element, const int *nodes, int count, int *corners);

/* The rise, and the gradients through a shell and along axes 1 and 2 of a beam. */
void ch_import_heat(ChImport *import, int id, gboolean of_element, const double *values);
/* A row of that list of a table of heat. */
void ch_import_heat_row(ChImport *import, const char *key, const double *row);
void ch_import_initial_temperature(ChImport *import, int node, int level, double temperature);
/* On a line, between two shares of its length; with equal ones, a force. In global axes. */
void ch_import_span(ChImport *import, int element, double from, double to, ChVec3 first,
                    ChVec3 last);

/* A function of time from pairs of time and value. */
const char *ch_import_history(ChImport *import, const char *wish, const GArray *pairs,
                              gboolean hold);
/* `count` rows of `width` numbers. */
json_t *ch_import_rows(const double *cells, int count, int width);
