#include "scene/contour.h"

#include "model/basis.h"

double ch_values_largest(const ChValues *values)
{
    double square = 0;
    for (int i = 0; i < values->count; i++) {
        double own = creal(values->at[i]) * creal(values->at[i]) +
                     cimag(values->at[i]) * cimag(values->at[i]);
        square = own > square ? own : square;
    }
    return sqrt(square);
}

static double complex along_line(const int *members, int count, const double complex *at,
                                 double coordinate)
{
    double position = (1 + coordinate) / 2 * (count - 1);
    int before = CLAMP((int)position, 0, count - 2);
    return at[members[before]] +
           (position - before) * (at[members[before + 1]] - at[members[before]]);
}

static double complex interpolate(const ChSurface *surface, const ChSites *sites,
                                  ChLocation location, const double complex *at,
                                  const ChAnchor *anchor)
{
    const ChMesh *mesh = surface->structure->mesh;
    const ChPatch *patch = ch_surface_patch(surface, anchor->patch);
    const ChFace *face = &patch->face;
    if (location == CH_AT_ELEMENTS)
        return at[face->element];
    const int *starts =
        location == CH_AT_POINTS ? &g_array_index(sites->starts, int, face->element) : NULL;
    if (starts && starts[0] == starts[1])
        return NAN;
    const int *members = starts ? &g_array_index(sites->members, int, starts[0]) : NULL;
    if (members && ch_shape_dimension(face->shape) == 1)
        return along_line(members, starts[1] - starts[0], at, anchor->at[0]);
    ChBasis basis;
    int local[CH_MOST_FACE_NODES] = {0};
    ChShape shape;
    const int *nodes = ch_patch_nodes(surface, patch, &shape);
    ch_basis_evaluate(shape, ch_vec3_from_floats(anchor->at), &basis);
    if (members && !patch->inside)
        ch_shape_face(mesh->elements[face->element].shape, face->side, local);
    double complex sum = 0;
    for (int a = ch_shape_node_count(shape) - 1; a >= 0; a--)
        sum += basis.values[a] * at[!members ? nodes[a] : members[patch->inside ? a : local[a]]];
    return sum;
}

void ch_contour_fill(const ChSurface *surface, const ChResult *result, const ChValues *values,
                     double factor, double none, ChPose *pose)
{
    guint count = surface->geometry->vertices->len;
    g_autofree double complex *nodal =
        values->location == CH_AT_SUPPORTS
            ? g_new0(double complex, surface->structure->mesh->node_count + 1)
            : NULL;
    for (int i = 0; nodal && i < values->count; i++)
        nodal[g_array_index(result->sites.supports, int, i)] =
            isnan(creal(values->at[i])) ? 0 : values->at[i];
#pragma omp parallel for schedule(static) if (count > 20000)
    for (guint vertex = 0; vertex < count; vertex++) {
        double complex value =
            factor * interpolate(surface, &result->sites, values->location,
                                 nodal ? nodal : values->at,
                                 &g_array_index(surface->anchors, ChAnchor, vertex));
        pose->motions[vertex].value[0] = (float)(isnan(creal(value)) ? none : creal(value));
        pose->motions[vertex].value[1] = (float)(isnan(creal(value)) ? none : cimag(value));
    }
}
