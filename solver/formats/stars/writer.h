/* Writes a model as a deck for STARS-SOLIDS. */
#pragma once

#include "formats/format.h"

#define ch_stars_write NULL
