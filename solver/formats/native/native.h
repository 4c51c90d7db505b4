/* The model as the text of a .chladni file. */
#pragma once

#include "model/model.h"

char *ch_native_dup_text(const ChModel *model);

/* `text` is UTF-8; `path` names it in errors. */
ChModel *ch_native_parse(const char *text, const char *path, GError **error);
