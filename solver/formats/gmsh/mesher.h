/* Has the gmsh program mesh a part. */
#pragma once

#include "base/progress.h"
#include "model/model.h"

/* The values that give a part of `model` its mesh, to be set by an edit. A relative file name is
 * taken from `folder`. Cancelling kills Gmsh. */
json_t *ch_mesher_run(const ChModel *model, const ChItem *part, const char *folder,
                      const ChProgress *progress, GError **error);
