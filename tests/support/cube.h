/* The .inp decks that the tests of steps share. */
#pragma once

#include "support/support.h"

/* A unit cube with E = 1000, ν = 0.25 and ρ = 2, free to stretch. */
#define CUBE_MESH                                                                                  \
    "*NODE\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n"              \
    "*ELEMENT,TYPE=C3D8,ELSET=Cube\n1,1,2,3,4,5,6,7,8\n*NSET,NSET=Foot,GENERATE\n1,4\n"            \
    "*NSET,NSET=Top,GENERATE\n5,8\n*NSET,NSET=All\nFoot,Top\n*SURFACE,NAME=Lid\nCube,S2\n"
#define MATERIAL "*MATERIAL,NAME=M\n*ELASTIC\n1000,0.25\n*DENSITY\n2\n*EXPANSION\n1e-3\n"
#define SOLID "*SOLID SECTION,ELSET=Cube,MATERIAL=M\n"
#define SUPPORTS "*BOUNDARY\nFoot,3\n1,1,2\n2,2\n"
#define CUBE CUBE_MESH MATERIAL SOLID SUPPORTS
#define STATIC(loads) "*STEP\n*STATIC\n" loads "*END STEP\n"

/* A mass of 1 on a spring of 4π², which rings at 1 Hz. */
#define OSCILLATOR                                                                                 \
    "*NODE\n1\n2,1\n*ELEMENT,TYPE=SPRINGA,ELSET=K\n1,1,2\n*ELEMENT,TYPE=MASS,ELSET=M\n2,2\n"       \
    "*SPRING,ELSET=K\n\n39.47841760435743\n*MASS,ELSET=M\n1\n*BOUNDARY\n1,1,3\n2,2,3\n"
