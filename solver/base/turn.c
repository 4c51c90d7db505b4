#include "base/turn.h"

#include <glib.h>

ChTurn ch_turn_further(const ChTurn *turn, ChVec3 vector)
{
    ChTurn further;
    for (int i = 0; i < 3; i++)
        further.axes[i] =
            ch_vec3_rotate(turn->axes[i], ch_vec3_unit(vector), ch_vec3_length(vector));
    return further;
}

ChVec3 ch_turn_vector(const ChTurn *turn, ChVec3 near)
{
    const ChVec3 *r = turn->axes;
    ChVec3 sine = ch_vec3_scale(ch_vec3(r[1].z - r[2].y, r[2].x - r[0].z, r[0].y - r[1].x), 0.5);
    double cosine = (r[0].x + r[1].y + r[2].z - 1) / 2;
    double angle = atan2(ch_vec3_length(sine), cosine);
    ChVec3 axis = ch_vec3_unit(angle < 1e-9 && ch_vec3_length(near) > G_PI ? near : sine);
    if (cosine < -0.5) {
        /* Near half a turn, only the symmetric part tells the axis. */
        int most = r[1].y > r[0].x;
        most = r[2].z > r[most].at[most] ? 2 : most;
        for (int i = 0; i < 3; i++)
            axis.at[i] = r[most].at[i] + r[i].at[most] - 2 * cosine * (i == most);
        axis = ch_vec3_scale(ch_vec3_unit(axis), ch_vec3_dot(axis, sine) < 0 ? -1 : 1);
    }
    return ch_vec3_scale(axis,
                         angle + 2 * G_PI * round((ch_vec3_dot(near, axis) - angle) / (2 * G_PI)));
}

static void find_cofactors(const ChVec3 *columns, ChVec3 *cofactors, double *sizes)
{
    sizes[0] = sizes[1] = 0;
    for (int i = 0; i < 3; i++) {
        cofactors[i] = ch_vec3_cross(columns[(i + 1) % 3], columns[(i + 2) % 3]);
        sizes[0] += ch_vec3_dot(columns[i], columns[i]);
        sizes[1] += ch_vec3_dot(cofactors[i], cofactors[i]);
    }
}

/* A matrix and its cofactors have the same rotation, so their mean at equal size is nearer to it.
 * Higham, SIAM J. Sci. Stat. Comput. 7 (1986) 1160. */
ChTurn ch_turn_nearest(const ChVec3 *columns)
{
    ChTurn turn = {{columns[0], columns[1], columns[2]}};
    double change = 1;
    for (int round = 0; round < 60 && change > 1e-10; round++) {
        ChVec3 cofactors[3];
        double sizes[2];
        find_cofactors(turn.axes, cofactors, sizes);
        change = 0;
        for (int i = 0; i < 3; i++) {
            ChVec3 own = ch_vec3_scale(turn.axes[i], sqrt(3 / sizes[0]));
            ChVec3 dual = ch_vec3_scale(cofactors[i], sqrt(3 / sizes[1]));
            change += ch_vec3_distance(own, dual);
            turn.axes[i] = ch_vec3_mix(own, dual, 0.5);
        }
    }
    return turn;
}

void ch_turn_values(const ChTurn *turn, int back, double *values, int count, int stride)
{
    gsize step = (gsize)stride;
    for (double *v = values; v < values + count * step; v += 3 * step) {
        ChVec3 turned =
            (back ? ch_turn_undo : ch_turn_apply)(turn, ch_vec3(v[0], v[step], v[2 * step]));
        for (gsize i = 0; i < 3; i++)
            v[i * step] = turned.at[i];
    }
}
