/* Writes a figure in motion: one cycle, whose last frame leads into its first, or a whole history.
 */
#pragma once

#include "base/progress.h"
#include "render/figure.h"
#include "render/paper.h"

/* It moves the figure's scenes. `seconds` may be NAN. A GIF or an MP4 needs the program ffmpeg. */
gboolean ch_animation_write(ChFigure *figure, ChPaper paper, double seconds, const char *path,
                            const ChProgress *progress, GError **error);
