/* Writes a model as a deck for Nastran. */
#pragma once

#include "formats/format.h"

#define ch_nas_write NULL
