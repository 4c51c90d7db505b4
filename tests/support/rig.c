#include "support/rig.h"

#include "model/mesh_join.h"

const int RIG_ORDER[RIG_MODES] = {3, 1, 8, 5, 2, 7, 4, 6};

enum {
    POINTS = 20
};

static ChVec3 place_of(int point)
{
    int row = point / 5;
    return ch_vec3(0.6 * (point % 5) / 4 + (point % 5 ? 0 : 0.075), 0.35 * row / 3, 0);
}

char *write_rig_test(gboolean is_moved)
{
    g_autoptr(ChModel) model = build(
        RIG_PLATE "set section S thickness=0.0041\nadd set Spot nodes-at points=[[0.45,0,0]]\n"
                  "add section M mass set=Spot mass=0.04\nadd analysis A modal");
    g_autoptr(ChResults) results = solve(model);
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    ChTransform moved = is_moved
                            ? ch_transform_of_placement(ch_vec3(1, -2, 0.5), ch_vec3(25, -70, 110))
                            : ch_transform_identity();
    g_autoptr(GString) text = g_string_new("    -1\n    15\n");
    for (int point = 0; point < POINTS; point++) {
        ChVec3 at = ch_vec3_scale(ch_transform_apply(&moved, place_of(point * 7 % POINTS)),
                                  is_moved ? 1000 : 1);
        g_string_append_printf(text, "%d 0 0 8 %.5e %.5e %.5e\n", 101 + point * 7 % POINTS, at.x,
                               at.y, at.z);
    }
    for (int k = 0; k < RIG_MODES; k++) {
        double complex factor = g_rand_double_range(random, 0.1, 9) *
                                cexp(I * g_rand_double_range(random, 0, 2 * G_PI));
        double peak = 0;
        for (int point = 0; point < POINTS; point++)
            peak = fmax(peak, cabs(value_at(results, "uz", RIG_ORDER[k] - 1, place_of(point))));
        double omega = 2 * G_PI * frequency(results, RIG_ORDER[k]);
        g_string_append_printf(text,
                               "    -1\n    -1\n    55\nNONE\nNONE\nNONE\nNONE\nNONE\n1 3 2 8 5 "
                               "3\n2 6 1 %d\n%.5e %.5e 0 0 0 0\n",
                               k + 1, -0.01 * omega, omega);
        for (int point = 0; point < POINTS; point++) {
            double complex noise = g_rand_double_range(random, -0.05, 0.05) +
                                   I * g_rand_double_range(random, -0.05, 0.05);
            double complex value =
                factor *
                (value_at(results, "uz", RIG_ORDER[k] - 1, place_of(point)) + peak * noise);
            g_string_append_printf(text, "%d\n", 101 + point);
            for (int i = 0; i < 3; i++)
                g_string_append_printf(text, " %.5e %.5e", creal(value) * moved.axes[2].at[i],
                                       cimag(value) * moved.axes[2].at[i]);
            g_string_append_c(text, '\n');
        }
    }
    return write_scratch("rig.uff", g_string_append(text, "    -1\n")->str);
}
