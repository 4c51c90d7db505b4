#include "scene/orbits.h"

enum {
    MOST_LINES = 400,
    MOST_ORBITS = 24,
    STEPS = 40
};

static ChVec3 read_shift(const ChResultField *field, const double *part, int node, double factor)
{
    const double *values = part + (gsize)node * field->components;
    return ch_vec3_scale(ch_vec3(values[0], values[1], values[2]), factor);
}

static void add_orbit(ChGeometry *orbits, ChVec3 centre, ChVec3 real, ChVec3 imaginary,
                      ChColour colour)
{
    guint32 first = orbits->vertices->len;
    for (guint32 step = 0; step < STEPS; step++) {
        double angle = 2 * G_PI * step / STEPS;
        ch_geometry_add_vertex(
            orbits, ch_vec3_step(ch_vec3_step(centre, cos(angle), real), sin(angle), imaginary),
            ch_vec3(0, 0, 0), colour);
        ch_geometry_add(orbits, CH_LIST_EDGES,
                        (guint32[]){first + step, first + (step + 1) % STEPS});
    }
}

ChGeometry *ch_orbits_new(const ChSurface *surface, const ChResultField *field, double factor,
                          ChColour colour)
{
    const ChMesh *mesh = surface->structure->mesh;
    const GArray *lines = surface->skin->lines;
    if (!field->imaginary || lines->len > MOST_LINES)
        return NULL;
    g_autoptr(ChGeometry) orbits =
        ch_geometry_new(surface->geometry->centre, surface->geometry->radius);
    g_autofree guint8 *seen = g_new0(guint8, mesh->node_count + 1);
    guint count = 0;
    for (guint i = 0; i < 2 * lines->len; i++) {
        int node = ch_mesh_element_nodes(mesh, g_array_index(lines, int, i / 2))[i % 2];
        ChVec3 real = read_shift(field, field->real, node, factor);
        ChVec3 imaginary = read_shift(field, field->imaginary, node, factor);
        if (!seen[node] && count++ % (lines->len / MOST_ORBITS + 1) == 0 &&
            ch_vec3_length(ch_vec3_cross(real, imaginary)) > 1e-5 * orbits->radius * orbits->radius)
            add_orbit(orbits, mesh->points[node], real, imaginary, colour);
        seen[node] = TRUE;
    }
    return orbits->vertices->len ? g_steal_pointer(&orbits) : NULL;
}
