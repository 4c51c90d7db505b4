/* A vibration test made up from computed modes, as a Universal file. */
#pragma once

#include "support/support.h"

/* A cantilevered plate of 0.6 by 0.35 m. */
#define RIG_PLATE                                                                                  \
    "set settings units=si\nadd part P plate length=0.6 width=0.35 divisions_1=8 divisions_2=6\n"  \
    "add set P part part=P\n" ADD_STEEL                                                            \
    "add section S shell set=P material=Steel thickness=0.004\n"                                   \
    "add set Root plane normal=[1,0,0]\nadd support Root clamped set=Root\n"

enum {
    RIG_MODES = 8
};

/* For each mode of the file, that of the plate, from 1. */
extern const int RIG_ORDER[RIG_MODES];

/* The plate with a mass added and a thicker wall, measured along its normal at 20 points. The modes
 * are shuffled and each has its own size, phase and 5 % of noise; if `is_moved`, the points are
 * turned, shifted and in millimetres. Returns the path. */
char *write_rig_test(gboolean is_moved);
