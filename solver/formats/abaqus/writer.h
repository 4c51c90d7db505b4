/* Writes a model as a deck for CalculiX or Abaqus. */
#pragma once

#include "formats/format.h"

#define ch_inp_write NULL
