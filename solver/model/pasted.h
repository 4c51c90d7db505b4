/* Rows of nodes and elements, as they come from a spreadsheet. A first row of headings is passed
 * over. Each returns the number of rows read, or −1 with an error that names the row. */
#pragma once

#include "model/handwork.h"

/* "id x y z", or "x y z" for a new node. */
int ch_paste_nodes(ChHandwork *work, const char *text, ChUnits units, GError **error);

/* "id shape node…". The shape may be left out where the number of nodes tells it. */
int ch_paste_elements(ChHandwork *work, const char *text, GError **error);
