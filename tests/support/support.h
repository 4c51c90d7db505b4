/* Short ways to build, solve and compare models in tests. JSON here may use ' for ". */
#pragma once

#include "analysis/analysis.h"
#include "formats/format.h"
#include "mesh/lattice.h"
#include "results/peaks.h"
#include "results/probe.h"

/* Every such comparison goes into a ledger beside the test's program. */
void open_ledger(void);
gboolean is_close(double found, double expected, double tolerance);
/* Copies an input to the folder that CHLADNI_SEEDS names, if that is set. */
void keep_seed(const char *data, gsize size);

#define assert_close(found, expected, tolerance)                                                   \
    G_STMT_START                                                                                   \
    {                                                                                              \
        const double compared[] = {(double)(found), (double)(expected)};                           \
        if (!is_close(compared[0], compared[1], (tolerance)))                                      \
            g_assertion_message_cmpnum(G_LOG_DOMAIN, __FILE__, __LINE__, G_STRFUNC,                \
                                       #found " is within " #tolerance " of " #expected,           \
                                       compared[0], "==", compared[1], 'f');                       \
    }                                                                                              \
    G_STMT_END

#define assert_contains(text, part)                                                                \
    G_STMT_START                                                                                   \
    {                                                                                              \
        if (!strstr((text), (part)))                                                               \
            g_assert_cmpstr((text), ==, (part));                                                   \
    }                                                                                              \
    G_STMT_END

/* The material of the NAFEMS vibration tests, which model_of() calls "Steel". */
#define YOUNG 200e9
#define POISSON 0.3
#define DENSITY 8000.0

json_t *parse_json(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* A lattice over the parallelepiped of these three edges from the origin. */
ChMesh *box_mesh(ChShape shape, ChVec3 a, ChVec3 b, ChVec3 c, int na, int nb, int nc);
ChMesh *brick_mesh(ChShape shape, ChVec3 size, int nx, int ny, int nz);

/* Takes the mesh. The model has a set "All" and a material "Steel". */
ChModel *model_of(ChMesh *mesh);

/* Each replaces `*model`. */
void add_item(ChModel **model, ChCategory category, const char *kind, const char *name,
              const char *format, ...) G_GNUC_PRINTF(5, 6);
void set_item(ChModel **model, ChCategory category, const char *name, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Gives "All" a section "Section" of "Steel"; the format is the rest of its JSON members. */
void add_section(ChModel **model, const char *kind, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Holds the nodes in a box; `freedoms` is like "ux uz rx". */
void hold(ChModel **model, ChVec3 from, ChVec3 to, const char *freedoms);
#define EVERYWHERE ch_vec3(-1e9, -1e9, -1e9), ch_vec3(1e9, 1e9, 1e9)
#define AT_X(x) ch_vec3(x, -1e9, -1e9), ch_vec3(x, 1e9, 1e9)
#define AT_Y(y) ch_vec3(-1e9, y, -1e9), ch_vec3(1e9, y, 1e9)
#define AT_Z(z) ch_vec3(-1e9, -1e9, z), ch_vec3(1e9, 1e9, z)
#define CLAMPED "ux uy uz rx ry rz"

/* Runs the model's analyses, which must succeed. */
ChResults *solve(const ChModel *model);

/* Runs a modal analysis with these JSON members, which must succeed and be complete. */
ChResults *solve_modes(const ChModel *model, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Of the first analysis; modes count from 1. */
const ChResult *first_result(const ChResults *results);
double frequency(const ChResults *results, int mode);
int count_modes(const ChResults *results);
void assert_frequencies(const ChResults *results, int first_mode, const double *expected, int count,
                        double tolerance);

/* The first message that holds `part`, or NULL. */
const ChMessage *find_message(const ChMessages *messages, const char *part);

int node_near(const ChMesh *mesh, ChVec3 point);

/* A path in a folder that the test framework removes. */
char *scratch_path(const char *name);
char *write_scratch(const char *name, const char *text);

/* Reads text as a file of that name, which must succeed; or must fail, giving the message. */
ChContents *read_text(const char *name, const char *text);
char *read_error(const char *name, const char *text);

/* Reads and solves it. */
ChResults *solve_text(const char *name, const char *text);
/* Each row changes its first text to its second, and must then get an error with its third. */
void assert_errors(const char *name, const char *text, const char *const (*rows)[3], gsize count);
/* Likewise, but the model must stay the same. */
void assert_same_models(const char *name, const char *text, const char *const (*rows)[2],
                        gsize count);
/* One of the six displacements of a node, by its id, in a step of an analysis; both from 0. */
double moved(const ChResults *results, int analysis, int step, int node, int freedom);

/* `text` with its first `from` changed to `to`. */
char *replaced(const char *text, const char *from, const char *to);

void start_tests(int *argc, char ***argv);

/* Replays a journal on an empty model, which must succeed; or must fail, giving the message. */
ChModel *build(const char *format, ...) G_GNUC_PRINTF(1, 2);
char *build_error(const char *journal);

/* Replays lines of a journal, and replaces `*model`. */
void change(ChModel **model, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The line that adds the material of model_of(). */
#define ADD_STEEL                                                                                  \
    "add material Steel isotropic youngs_modulus=200e9 poissons_ratio=0.3 density=8000\n"

/* Has Gmsh write the solids of this script as a CAD file in the scratch folder. */
char *write_cad(const char *name, const char *solids);

/* Of the first analysis: a quantity at the node nearest to a point, in one step; at its largest
 * there; and at its largest anywhere. */
double complex value_at(const ChResults *results, const char *quantity, int step, ChVec3 point);
ChPeak peak_at(const ChResults *results, const char *quantity, ChVec3 point);
ChPeak peak_of(const ChResults *results, const char *quantity);

/* Likewise in the step of a load factor, which a run that has not ended early must have. */
double at_load(const ChResults *results, const char *quantity, double level, ChVec3 point);

/* A number of its summary, by a path like "cases/0/imbalance". */
double figure_of(const ChResults *results, const char *path);

void assert_no_warning(const ChResults *results);

/* Runs the model's analyses, which must fail, and gives the message. */
char *solve_error(const ChModel *model);
