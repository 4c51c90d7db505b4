#include "model/axes.h"

#include "model/mesh_join.h"

#include <string.h>

const ChChoice CH_AXES_CHOICES[] = {{"global", "Global axes"},
                                    {"turned", "Turned axes"},
                                    {"cylindrical", "Cylindrical"},
                                    {NULL, NULL}};

/* By Newton's polar iteration. */
void ch_axes_orthonormalise(ChVec3 *axes)
{
    for (int i = 0; i < 3; i++)
        axes[i] = ch_vec3_unit(axes[i]);
    for (double change = 1; change > 1e-9;) {
        ChVec3 duals[3];
        for (int i = 0; i < 3; i++)
            duals[i] = ch_vec3_cross(axes[(i + 1) % 3], axes[(i + 2) % 3]);
        double determinant = ch_vec3_dot(axes[0], duals[0]);
        change = 0;
        for (int i = 0; i < 3; i++) {
            ChVec3 next = ch_vec3_mix(axes[i], ch_vec3_scale(duals[i], 1 / determinant), 0.5);
            change += ch_vec3_distance(next, axes[i]);
            axes[i] = next;
        }
    }
}

ChVec3 ch_axes_straighten(int system, ChVec3 coordinates)
{
    ChVec3 p = coordinates;
    if (system == 2)
        p = ch_vec3(p.x * sin(p.y * G_PI / 180), p.z, p.x * cos(p.y * G_PI / 180));
    return system == 1 || system == 2
               ? ch_vec3(p.x * cos(p.y * G_PI / 180), p.x * sin(p.y * G_PI / 180), p.z)
               : p;
}

void ch_axes_curve(int system, ChVec3 arm, ChVec3 *axes)
{
    ChVec3 out = ch_vec3_reject(arm, axes[2]);
    if ((system == 1 || system == 2) && ch_vec3_length(out) > 1e-12 * ch_vec3_length(arm)) {
        axes[0] = ch_vec3_unit(out);
        axes[1] = ch_vec3_cross(axes[2], axes[0]);
    }
    if (system != 2)
        return;
    axes[0] = ch_vec3_length(arm) > 0 ? ch_vec3_unit(arm) : axes[2];
    axes[2] = axes[1];
    axes[1] = ch_vec3_cross(axes[2], axes[0]);
}

void ch_axes_at(const ChAxes *axes, ChVec3 point, ChVec3 *vectors)
{
    ChTransform turned = ch_transform_of_placement(
        point, axes->frame == CH_AXES_TURNED ? axes->rotation : ch_vec3(0, 0, 0));
    memcpy(vectors, turned.axes, sizeof turned.axes);
    if (axes->frame != CH_AXES_CYLINDRICAL)
        return;
    ChVec3 offset = ch_vec3_subtract(point, axes->axis_point);
    vectors[2] = ch_vec3_unit(axes->axis);
    ChVec3 radial = ch_vec3_reject(offset, vectors[2]);
    vectors[0] = ch_vec3_length(radial) > 1e-9 * ch_vec3_length(offset)
                     ? ch_vec3_unit(radial)
                     : ch_vec3_perpendicular(vectors[2]);
    vectors[1] = ch_vec3_cross(vectors[2], vectors[0]);
}
