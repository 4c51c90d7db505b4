/* Finite rotations, as the three vectors into which they take x, y and z. */
#pragma once

#include "base/vector.h"

typedef struct {
    ChVec3 axes[3];
} ChTurn;

#define CH_NO_TURN ((ChTurn){{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}})

static inline ChVec3 ch_turn_apply(const ChTurn *turn, ChVec3 v)
{
    return ch_vec3_combine(turn->axes, v.at, 3);
}

static inline ChVec3 ch_turn_undo(const ChTurn *turn, ChVec3 v)
{
    return ch_vec3(ch_vec3_dot(turn->axes[0], v), ch_vec3_dot(turn->axes[1], v),
                   ch_vec3_dot(turn->axes[2], v));
}

static inline ChTurn ch_turn_inverse(const ChTurn *turn)
{
    ChTurn inverse = CH_NO_TURN;
    for (int i = 0; i < 3; i++)
        inverse.axes[i] = ch_turn_undo(turn, inverse.axes[i]);
    return inverse;
}

/* `turn`, and then a rotation about `vector` by its length. */
ChTurn ch_turn_further(const ChTurn *turn, ChVec3 vector);

/* The vector of the rotation. Of those that differ by whole turns, it is the nearest to `near`. */
ChVec3 ch_turn_vector(const ChTurn *turn, ChVec3 near);

/* The rotation that is nearest to a matrix of these columns, of which two must be independent. */
ChTurn ch_turn_nearest(const ChVec3 *columns);

/* Turns each run of three among `count` values that lie `stride` apart; or turns it back. */
void ch_turn_values(const ChTurn *turn, int back, double *values, int count, int stride);
