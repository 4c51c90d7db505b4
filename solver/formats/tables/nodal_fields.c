#include "formats/tables/nodal_fields.h"

#include "base/error.h"
#include "results/values.h"

#include <math.h>

#define TRIPLE(letter)                                                                             \
    (const char *const[])                                                                          \
    {                                                                                              \
        letter "x", letter "y", letter "z"                                                         \
    }
#define TENSOR(end)                                                                                \
    (const char *const[])                                                                          \
    {                                                                                              \
        "sxx" end, "syy" end, "szz" end, "sxy" end, "syz" end, "szx" end                           \
    }

static const struct {
    const char *name, *field;
    int first, width;
    const char *const *components;
} FIELDS[] = {
    {"displacement", CH_DISPLACEMENT, 0, 3, TRIPLE("u")},
    {"rotation", CH_DISPLACEMENT, 3, 3, TRIPLE("r")},
    {"velocity", CH_VELOCITY, 0, 3, TRIPLE("v")},
    {"acceleration", CH_ACCELERATION, 0, 3, TRIPLE("a")},
    {"stress", CH_STRESS, 0, 6, TENSOR("")},
    {"stress_top", CH_SHELL_STRESS, 0, 6, TENSOR("_top")},
    {"stress_bottom", CH_SHELL_STRESS, 6, 6, TENSOR("_bottom")},
    {"shell_resultants", CH_SHELL_RESULTANTS, 0, 8,
     (const char *const[]){"n11", "n22", "n12", "m11", "m22", "m12", "q1", "q2"}},
    {"reaction", CH_REACTION, 0, 3, TRIPLE("f")},
    {"reaction_moment", CH_REACTION, 3, 3, TRIPLE("m")},
    {"temperature", CH_TEMPERATURE_FIELD, 0, 1, (const char *const[]){"temperature"}},
    {"temperature_top", CH_TEMPERATURE_FIELD, 1, 1, (const char *const[]){"temperature_top"}},
    {"temperature_bottom", CH_TEMPERATURE_FIELD, 2, 1, (const char *const[]){"temperature_bottom"}},
    {"heat_flux", CH_HEAT_FLUX, 0, 3, TRIPLE("heat_flux_")},
};

static double *dup_means(const ChResult *result, const ChResultField *field, const double *values,
                         int first, int width, const ChMesh *mesh)
{
    double *means = g_new0(double, (gsize)width * mesh->node_count + 1);
    g_autofree int *counts = g_new0(int, mesh->node_count + 1);
    const GArray *nodes =
        field->location == CH_AT_POINTS ? result->sites.nodes : result->sites.supports;
    for (gsize i = 0; i < (gsize)field->count; i++) {
        gsize node =
            field->location == CH_AT_NODES ? i : (gsize)g_array_index(nodes, int, field->first + i);
        counts[node]++;
        for (int c = 0; c < width; c++)
            means[node * width + c] +=
                (values[i * field->components + first + c] - means[node * width + c]) /
                counts[node];
    }
    for (gsize i = 0; i < (gsize)width * mesh->node_count; i++)
        means[i] = counts[i / width] ? means[i] : NAN;
    return means;
}

static void clear_field(gpointer data)
{
    g_free(((ChNodalField *)data)->parts[0]);
    g_free(((ChNodalField *)data)->parts[1]);
}

GArray *ch_nodal_fields_new(const ChResult *result, int step, const ChMesh *mesh)
{
    GArray *all = g_array_new(FALSE, FALSE, sizeof(ChNodalField));
    g_array_set_clear_func(all, clear_field);
    for (gsize i = 0; i < G_N_ELEMENTS(FIELDS); i++) {
        g_autoptr(ChResultField) field = ch_result_dup_field(result, step, FIELDS[i].field);
        if (!field || field->components < FIELDS[i].first + FIELDS[i].width)
            continue;
        ChNodalField own = {FIELDS[i].name, FIELDS[i].components, FIELDS[i].width};
        for (int k = 0; k < (field->imaginary ? 2 : 1); k++)
            own.parts[k] = dup_means(result, field, k ? field->imaginary : field->real,
                                     FIELDS[i].first, own.width, mesh);
        g_array_append_val(all, own);
    }
    return all;
}

gboolean ch_nodal_fields_check(const ChContents *contents, const char *path, GError **error)
{
    if (!contents->results)
        return ch_fail(error, CH_ERROR_OUTPUT,
                       "%s: there are no results to write; solve the model first", path);
    for (guint i = 0; i < contents->results->results->len; i++) {
        const ChResult *result = contents->results->results->pdata[i];
        g_autoptr(ChResultField) forces =
            result->steps->len ? ch_result_dup_field(result, 0, CH_BEAM_FORCES) : NULL;
        if (forces)
            ch_contents_lose(contents, path, "the forces and stresses along the beams of “%s”",
                             result->name);
        g_autoptr(ChResultField) flow =
            result->steps->len ? ch_result_dup_field(result, 0, CH_PLASTIC_STRAIN) : NULL;
        if (flow)
            ch_contents_lose(contents, path, "the plastic strains of “%s”", result->name);
        if (result->charts->len > 0)
            ch_contents_lose(contents, path, "the charts of “%s”, which can be exported one by one",
                             result->name);
    }
    return TRUE;
}
