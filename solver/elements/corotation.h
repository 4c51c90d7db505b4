/* Lets an element that is made for small motions turn through any angle, by following it in the
 * frame that fits it best. Felippa and Haugen, Comput. Methods Appl. Mech. Eng. 194 (2005) 2285. */
#pragma once

#include "elements/family.h"

/* For an element with six freedoms a node. `local` is given the motion that the frame sees. */
gboolean ch_corotate(const ChElementType *type, const ChVec3 *x, const ChDeformation *deformation,
                     ChDeform *local, ChReply *reply);

/* The frame of any element. */
ChTurn ch_corotation_find_frame(const ChElementType *type, const ChVec3 *x,
                                const ChDeformation *deformation);

/* Turns the tensors among what was recovered in one state, or turns them back: a shell's with its
 * nodes, so that those of neighbours agree, and a solid's with `frame`. Resultants stay in the
 * element's axes. */
void ch_corotation_turn_stresses(const ChElementType *type, const ChTurn *frame,
                                 const ChDeformation *deformation, gboolean back, double *values);

/* The `deform` of a bar between two nodes, with this force along it and this rate of that force. */
double ch_bar_find_stretch(const ChVec3 *x, const ChDeformation *deformation, ChVec3 *chord);
void ch_bar_reply(ChVec3 chord, const ChDeformation *deformation, double force, double rate,
                  ChReply *reply);
