/* Writes a model as a deck for MAFE. */
#pragma once

#include "formats/format.h"

#define ch_mafe_write NULL
