/* Halving the elements divides the error of a frequency by two to the power of twice their degree.
 */
#include "support/support.h"

#include "model/layout.h"

typedef struct Case Case;

struct Case {
    const char *name, *key, *values;
    double (*find_error)(const Case *test, int divisions);
    int divisions, order;
};

static const double SHEAR_MODULUS = YOUNG / (2 * (1 + POISSON));

static ChModel *make_model(const Case *test, ChVec3 size, int divisions)
{
    ChLayout layout;
    g_auto(GStrv) words = g_strsplit(test->name, "-", 2);
    g_assert_true(ch_layout_from_key(test->key, &layout));
    ChModel *model =
        model_of(brick_mesh(layout.shape, size, divisions, divisions,
                            ch_shape_dimension(layout.shape) == 3 ? MAX(divisions / 2, 1) : 1));
    add_item(&model, CH_SECTIONS, *words, "Section", "{'set': 'All', %s%s}",
             g_str_equal(*words, "laminate") ? "" : "'material': 'Steel', ", test->values);
    return model;
}

static double error_of(const ChModel *model, double omega)
{
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
    return 2 * G_PI * frequency(results, 1) / omega - 1;
}

/* A shear wave between smooth walls, with half a wave along x and y; in a ring, Bessel's J₁. */
static double in_box(const Case *test, int divisions)
{
    g_autoptr(ChModel) model = make_model(test, ch_vec3(1, 1, 0.5), divisions);
    for (int side = 0; side < 2; side++) {
        hold(&model, AT_X(side), "ux");
        hold(&model, AT_Y(side), "uy");
        if (ch_mesh_dimension(model->mesh) == 3)
            hold(&model, AT_Z(0.5 * side), "uz");
    }
    return error_of(model,
                    sqrt(SHEAR_MODULUS / DENSITY) *
                        hypot(strstr(test->values, "axisym") ? 3.8317059702075123 : G_PI, G_PI));
}

/* The lower root for a simply supported Timoshenko beam or Mindlin plate with the wavenumber k. */
static double thick_omega(double bending, double shear, double mass, double inertia, double k)
{
    double b = shear * k * k * inertia + (bending * k * k + shear) * mass;
    double c = shear * bending * pow(k, 4);
    return sqrt(2 * c / (b + sqrt(b * b - 4 * mass * inertia * c)));
}

static double of_plate(const Case *test, int divisions)
{
    double t = 0.01;
    /* A quarter of a square of side 2. */
    g_autoptr(ChModel) model = make_model(test, ch_vec3(1, 1, 0), divisions);
    hold(&model, EVERYWHERE, "ux uy rz");
    hold(&model, AT_X(0), "uz rx");
    hold(&model, AT_Y(0), "uz ry");
    hold(&model, AT_X(1), "ry");
    hold(&model, AT_Y(1), "rx");
    return error_of(model, thick_omega(YOUNG * pow(t, 3) / 12 / (1 - POISSON * POISSON),
                                       SHEAR_MODULUS * t * 5 / 6, DENSITY * t,
                                       DENSITY * pow(t, 3) / 12, G_PI / sqrt(2)));
}

static double of_drum(const Case *test, int divisions)
{
    g_autoptr(ChModel) model = make_model(test, ch_vec3(1, 1, 0), divisions);
    hold(&model, EVERYWHERE, "ux uy");
    hold(&model, AT_X(0), "uz");
    hold(&model, AT_Y(0), "uz");
    return error_of(model, G_PI / 2 * sqrt(3e6 / DENSITY));
}

static double of_beam(const Case *test, int divisions)
{
    gboolean is_pipe = g_str_has_prefix(test->name, "pipe");
    double area = is_pipe ? G_PI * (0.01 - 0.0025) : 0.02;
    double inertia = is_pipe ? G_PI / 4 * (1e-4 - 6.25e-6) : 1e-4;
    g_autoptr(ChModel) model = make_model(test, ch_vec3(4, 0, 0), divisions);
    hold(&model, EVERYWHERE, "ux uy rx rz");
    hold(&model, AT_X(0), "uz");
    hold(&model, AT_X(4), "uz");
    if (strstr(test->values, "false"))
        return error_of(model, pow(G_PI / 4, 2) * sqrt(YOUNG * inertia / (DENSITY * area)));
    return error_of(model, thick_omega(YOUNG * inertia, 0.85 * SHEAR_MODULUS * area, DENSITY * area,
                                       DENSITY * inertia, G_PI / 4));
}

static double of_rod(const Case *test, int divisions)
{
    g_autoptr(ChModel) model = make_model(test, ch_vec3(1, 0, 0), divisions);
    hold(&model, EVERYWHERE, "uy uz");
    hold(&model, AT_X(0), "ux");
    return error_of(model, G_PI / 2 * sqrt(YOUNG / DENSITY));
}

/* A rod of a solid, a transition, and a shell or a beam, whose elements are all as long. */
static double of_joined_rod(const Case *test, int divisions)
{
    double h = 0.5 / divisions;
    gboolean is_linear = test->order == 2;
    g_autoptr(ChModel) model =
        build("set settings merge_tolerance=1e-6\nadd material M isotropic "
              "youngs_modulus=200e9 poissons_ratio=0 density=8000\n"
              "add part A block length=0.5 width=0.1 height=0.1 element=%s divisions_1=%d "
              "divisions_2=1 divisions_3=1\n"
              "add part T transition element=%s length=%.17g width=0.1 height=0.1 divisions_2=1 "
              "origin=[0.5,0,0]\n",
              is_linear ? "hex8" : "hex27", divisions, test->key, h);
    if (test->key[1] == '5')
        change(&model,
               "add part B plate length=%.17g width=0.1 element=%s divisions_1=%d divisions_2=1 "
               "origin=[%.17g,0,0.05]\nadd set B part part=B\nadd section B shell set=B material=M "
               "thickness=0.1\n",
               0.5 - h, is_linear ? "quad4" : "quad9", divisions - 1, 0.5 + h);
    else
        change(&model,
               "add part B line points=[[%.17g,0.05,0.05],[1,0.05,0.05]] element=%s "
               "divisions_1=%d\nadd set B part part=B\nadd section B beam set=B material=M "
               "profile=rectangle width=0.1 height=0.1\n",
               0.5 + h, is_linear ? "line2" : "line3", divisions - 1);
    change(&model, "add set A part part=A\nadd set T part part=T\nadd section A solid set=A "
                   "material=M\nadd section T transition set=T material=M\n");
    hold(&model, EVERYWHERE, "uy uz rx ry rz");
    hold(&model, AT_X(0), "ux");
    return error_of(model, G_PI / 2 * sqrt(YOUNG / DENSITY));
}

#define FULL "'integration': 'full'"
#define SHEET "'thickness': 0.01"
#define TAUT SHEET ", 'tension_1': 1e6, 'tension_2': 2e6"
#define RING "'state': 'axisymmetric'"
#define BAR                                                                                        \
    "'profile': 'general', 'area': 0.02, 'inertia_1': 1e-4, 'inertia_2': 1e-4, 'torsion': 1e-4"
#define THIN ", 'shear': false, 'rotary_inertia': false"
#define PIPE "'diameter': 0.2, 'wall': 0.05" THIN

static const Case CASES[] = {
    {"solid", "tet4", FULL, in_box, 8, 2},
    {"solid", "tet10", FULL, in_box, 6, 4},
    {"solid", "wedge6", FULL, in_box, 6, 2},
    {"solid", "wedge15", FULL, in_box, 4, 4},
    {"solid", "wedge18", FULL, in_box, 4, 4},
    {"solid", "hex8", FULL, in_box, 4, 2},
    {"solid-incompatible", "hex8", "'integration': 'incompatible'", in_box, 4, 2},
    {"solid", "hex18", FULL, in_box, 4, 4},
    {"solid", "hex20", FULL, in_box, 4, 4},
    {"solid", "hex27", FULL, in_box, 2, 4},
    {"solid-selective", "hex27", "'integration': 'selective'", in_box, 2, 4},
    {"solid-reduced", "hex27", "'integration': 'reduced'", in_box, 2, 4},
    {"plane", "tri3", SHEET, in_box, 8, 2},
    {"plane", "quad4", SHEET, in_box, 4, 2},
    {"plane", "tri6", SHEET, in_box, 4, 4},
    {"plane", "quad8", SHEET, in_box, 4, 4},
    {"plane-strain", "quad9", SHEET ", 'state': 'strain'", in_box, 4, 4},
    {"plane", "tri10", SHEET, in_box, 4, 6},
    {"plane", "quad12", SHEET, in_box, 4, 6},
    {"plane", "quad16", SHEET, in_box, 4, 6},
    {"plane-ring", "tri3", RING, in_box, 8, 2},
    {"plane-ring", "quad4", RING, in_box, 8, 2},
    {"plane-ring", "quad8", RING, in_box, 4, 4},
    {"membrane", "quad4", TAUT, of_drum, 4, 2},
    {"membrane", "tri6", TAUT, of_drum, 4, 4},
    {"membrane", "quad16", TAUT, of_drum, 2, 6},
    {"shell", "tri3", SHEET, of_plate, 8, 2},
    {"shell", "quad4", SHEET, of_plate, 4, 2},
    {"shell", "tri6", SHEET, of_plate, 4, 4},
    {"shell", "quad8", SHEET, of_plate, 2, 4},
    {"shell", "quad9", SHEET, of_plate, 2, 4},
    {"shell", "tri10", SHEET, of_plate, 2, 6},
    /* A thin plate whose rotations are cubic deflects by r² s², which this one lacks. */
    {"shell", "quad12", SHEET, of_plate, 2, 4},
    {"shell", "quad16", SHEET, of_plate, 1, 6},
    {"sandwich", "quad9", "'thickness': 0.002, 'core_material': 'Steel', 'core_thickness': 0.006",
     of_plate, 2, 4},
    {"laminate", "quad9", "'plies': [['Steel', 0.003, 0], ['Steel', 0.007, 45]]", of_plate, 2, 4},
    {"beam-cubic", "line2", BAR THIN, of_beam, 4, 4},
    {"beam", "line2", BAR ", 'form': 'reduced'", of_beam, 8, 2},
    {"beam", "line3", BAR, of_beam, 4, 4},
    {"beam", "line4", BAR, of_beam, 2, 6},
    {"beam-dynamic", "line2", BAR THIN ", 'dynamic': true", of_beam, 2, 8},
    {"pipe", "line2", PIPE, of_beam, 4, 4},
    {"truss", "line2", "'area': 0.01", of_rod, 4, 2},
    {"truss-dynamic", "line2", "'area': 0.01, 'dynamic': true", of_rod, 4, 4},
    {"transition", "t520", "", of_joined_rod, 2, 2},
    {"transition", "t530", "", of_joined_rod, 2, 4},
    {"transition", "t620", "", of_joined_rod, 2, 2},
    {"transition", "t630", "", of_joined_rod, 2, 4},
};

static void test_rate(gconstpointer data)
{
    const Case *test = data;
    double coarse = test->find_error(test, test->divisions);
    double fine = test->find_error(test, 2 * test->divisions);
    g_test_message("errors %.3g and %.3g: order %.2f", coarse, fine, log2(fabs(coarse / fine)));
    g_assert_cmpfloat(log2(fabs(coarse / fine)), >, test->order - 0.3);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    for (const Case *test = CASES; test < CASES + G_N_ELEMENTS(CASES); test++) {
        g_autofree char *path = g_strdup_printf("/convergence/%s-%s", test->name, test->key);
        g_test_add_data_func(path, test, test_rate);
    }
    return g_test_run();
}
