/* The models that the tests of forced motion share, as lines of a journal. */
#pragma once

#include "support/support.h"

/* A mass of 2 at the origin, with ω = 10 along x. */
#define OSCILLATOR                                                                                 \
    "add part P mesh mesh={\"nodes\":[[1,0,0,0]],\"elements\":[]}\nedit part P "                   \
    "elements=[[1,\"point\",1]]\nadd set P part part=P\nadd section M mass set=P mass=2\n"         \
    "add support K elastic set=P stiffness=[200,0,0]\nadd support Guide fixed set=P "              \
    "freedoms=[\"uy\",\"uz\"]\n"

#define ORIGIN ch_vec3(0, 0, 0)

/* NAFEMS test 5. */
#define DEEP_BEAM                                                                                  \
    "add part P line points=[[0,0,0],[10,0,0]] divisions_1=40\nadd set P part part=P\n" ADD_STEEL  \
    "add section S beam set=P material=Steel profile=rectangle width=2 height=2\nadd set A sides " \
    "part=P sides=[\"start\"]\nadd set B sides part=P sides=[\"end\"]\n"                           \
    "add support A fixed set=A freedoms=[\"ux\",\"uy\",\"uz\",\"rx\"]\nadd support B fixed set=B " \
    "freedoms=[\"uy\",\"uz\"]\nadd load L line set=P force=[0,0,1e6]\n"

/* NAFEMS test 13. */
#define THIN_PLATE                                                                                 \
    "add part P plate length=10 width=10 element=quad8 divisions_1=26 divisions_2=26\nadd set P "  \
    "part part=P\n" ADD_STEEL                                                                      \
    "add section S shell set=P material=Steel thickness=0.05\nadd set X sides part=P sides=[\"x "  \
    "min\",\"x max\"]\nadd set Y sides part=P sides=[\"y min\",\"y max\"]\n"                       \
    "add support X fixed set=X freedoms=[\"uz\",\"rx\"]\nadd support Y fixed set=Y "               \
    "freedoms=[\"uz\",\"ry\"]\nadd support Plane fixed set=P "                                     \
    "freedoms=[\"ux\",\"uy\",\"rz\"]\nadd load L pressure set=P pressure=100\n"

/* A bent cantilever of 24 equations. */
#define BRACKET                                                                                    \
    "set settings merge_tolerance=1e-6\nadd part P line points=[[0,0,0],[0,0,3]] "                 \
    "divisions_1=2\nadd part Q line points=[[0,0,3],[2,1,3]] divisions_1=2\nadd set Post part "    \
    "part=P\nadd set Arm part part=Q\nadd set P union sets=[\"Post\",\"Arm\"]\n" ADD_STEEL         \
    "add section S beam set=P material=Steel profile=rectangle width=0.1 height=0.15\nadd set A "  \
    "sides part=P sides=[\"start\"]\nadd set B sides part=Q sides=[\"end\"]\nadd support A "       \
    "clamped set=A\n"

#define BRACKET_TIP ch_vec3(2, 1, 3)

/* A rotor on damped, cross-coupled bearings, free along and about its axis. */
#define DAMPED_ROTOR                                                                               \
    "add part R shaft segments=[[0.5,0.05,0,0,0,2],[1,0.05,0,0,0,4]]\nadd set R part "             \
    "part=R\n" ADD_STEEL "add section R shaft set=R material=Steel\nadd load Spin spin set=R\n"    \
    "add set B sides part=R sides=[\"station 2\"]\nadd section D disc set=B material=Steel\nadd "  \
    "set Ends sides part=R sides=[\"station 1\",\"station 3\"]\n"                                  \
    "add support Ends bearing set=Ends kxx=1e6 kyy=8e5 kxy=5e4 kyx=-5e4 cxx=2000 cyy=2000\n"

#define ROTOR_DISC ch_vec3(0.5, 0, 0)
