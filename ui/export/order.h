/* What is to be exported, and at what size: the fields of the dialog and of `chladni plot`. */
#pragma once

#include "model/item.h"
#include "render/paper.h"

typedef enum {
    CH_CONTENT_PICTURE,
    CH_CONTENT_ANIMATION,
    CH_CONTENT_SHEET,
    CH_CONTENT_CHART,
    CH_CONTENT_REPORT
} ChContent;

typedef enum {
    CH_MOVIE_GIF,
    CH_MOVIE_MP4,
    CH_MOVIE_FRAMES,
    CH_MOVIE_UNKNOWN
} ChMovieFormat;

/* By ChMovieFormat, each keyed by its extension. */
extern const ChChoice CH_MOVIE_FORMATS[];

typedef struct {
    int content, format, movie, paper;
    double width, height; /* mm; the height may be NAN */
    double dpi, font_size, seconds;
    int first, count, columns;
    int pixels; /* across an animation; 0 to size it like a picture */
    gboolean transparent;
} ChOrder;

extern const ChKind CH_ORDER;

/* The format that it asks for, keyed by its extension. */
const ChChoice *ch_order_format(const ChOrder *order);

/* `view` is the size of the window's picture. `shape` is the height over the width that suits what
 * is drawn, for an order that leaves it open. */
ChPaper ch_order_paper(const ChOrder *order, ChFrame view, double shape);
