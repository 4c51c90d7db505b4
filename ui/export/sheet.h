/* Several steps of one result, each under its own label. */
#pragma once

#include "scene/scene.h"

/* The height of a cell over its width. */
#define CH_SHEET_CELL_SHAPE 0.8

int ch_sheet_choose_columns(int count);

/* ChScene: `scene` at each of the steps, for its cell of `frame`. */
GPtrArray *ch_sheet_dup_scenes(const ChScene *scene, const GArray *steps, int columns,
                               ChFrame frame, gboolean fitted);
