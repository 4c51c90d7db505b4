/* Ways to word what is found in a model, so that each message names and can select its place. */
#pragma once

#include "model/set.h"

/* `file:line: section “Plate” ` followed by the text. */
ChMessage *ch_findings_add(ChMessages *findings, ChSeverity severity, const ChItem *item,
                           const char *format, ...) G_GNUC_PRINTF(4, 5);

/* `file:line: element 7 (and 3 more) ` followed by the text; nothing if `elements` is empty. */
void ch_findings_add_for_elements(ChMessages *findings, ChSeverity severity, const ChMesh *mesh,
                                  const GArray *elements, const char *text);

/* Adds the ids of these indices to a message. */
void ch_findings_point_at_elements(ChMessage *message, const ChMesh *mesh, const GArray *elements);
void ch_findings_point_at_nodes(ChMessage *message, const ChMesh *mesh, const GArray *nodes);

/* The members of the set that `item` is applied to; NULL, with a fault, if there are none. */
ChMembers *ch_findings_dup_members(ChMessages *findings, const ChModel *model, const ChItem *item,
                                   const char *set);
