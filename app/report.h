/* What `solve` and `check` print on standard output. */
#pragma once

#include "analysis/structure.h"
#include "results/result.h"

/* The object that `--json` prints, with "model" and "warnings". */
json_t *ch_report_new(const ChStructure *structure, const ChMessages *messages);

/* The texts of the messages of one severity. */
json_t *ch_report_list_messages(const ChMessages *messages, ChSeverity severity);

void ch_report_print_notes(const ChMessages *messages);
void ch_report_print_json(const json_t *report);

/* The title, the counts and the mass, from the same report. */
void ch_report_print_model(const json_t *report, const ChModel *model);
