#include "scene/diagram.h"

#include "model/basis.h"

/* In radii of the model. */
static const double HEIGHT = 0.16;

typedef struct {
    ChVec3 foot, tip;
    double value;
} Ordinate;

static Ordinate find_ordinate(const ChPiece *piece, int component, double at, double value,
                              double scale)
{
    ChBasis basis;
    ch_basis_evaluate(piece->type->shape, ch_vec3(at, 0, 0), &basis);
    ChVec3 tangent = ch_vec3_combine(piece->x, basis.slopes[0], piece->type->nodes);
    ChVec3 frame[3];
    ch_vec3_frame_about(tangent, frame);
    if (piece->type->family->outline)
        piece->type->family->outline(piece->type, at, tangent, frame);
    ChVec3 way = component == 1   ? frame[1]
                 : component == 5 ? ch_vec3_scale(frame[1], -1)
                                  : frame[2];
    ChVec3 foot = ch_vec3_combine(piece->x, basis.values, piece->type->nodes);
    return (Ordinate){foot, ch_vec3_step(foot, scale * value, way), value};
}

static void add_panel(ChGeometry *geometry, Ordinate from, Ordinate to, gboolean first,
                      gboolean last)
{
    guint32 rgb = from.value + to.value >= 0 ? 0xd6604d : 0x4368d0;
    const ChVec3 corners[] = {from.foot, from.tip, to.foot, to.tip};
    guint32 start = geometry->vertices->len;
    for (int i = 0; i < 8; i++)
        ch_geometry_add_vertex(geometry, corners[i % 4], ch_vec3(0, 0, 0),
                               ch_colour_from_hex(rgb, i < 4 ? 0.35F : 1));
    ch_geometry_add(geometry, CH_LIST_OPEN, (guint32[]){start, start + 1, start + 2});
    ch_geometry_add(geometry, CH_LIST_OPEN, (guint32[]){start + 1, start + 3, start + 2});
    ch_geometry_add(geometry, CH_LIST_EDGES, (guint32[]){start + 5, start + 7});
    if (first)
        ch_geometry_add(geometry, CH_LIST_MESH_LINES, (guint32[]){start + 4, start + 5});
    if (last)
        ch_geometry_add(geometry, CH_LIST_MESH_LINES, (guint32[]){start + 6, start + 7});
}

ChGeometry *ch_diagram_new(const ChSurface *surface, const ChResult *result,
                           const ChQuantity *quantity, const ChValues *values, double range)
{
    ChGeometry *geometry = ch_geometry_new(surface->geometry->centre, surface->geometry->radius);
    for (guint line = 0; range > 0 && line < surface->skin->lines->len; line++) {
        int element = g_array_index(surface->skin->lines, int, line);
        ChPiece piece = ch_structure_piece(surface->structure, element);
        const int *starts = &g_array_index(result->sites.starts, int, element);
        int last = starts[1] - starts[0] - 1;
        Ordinate before = {0};
        for (int i = 0; piece.type && i <= last; i++) {
            double complex value =
                values->at[g_array_index(result->sites.members, int, starts[0] + i)];
            Ordinate next = find_ordinate(&piece, quantity->sources[0].first, 2.0 * i / last - 1,
                                          cimag(value) == 0 ? creal(value) : cabs(value),
                                          HEIGHT * geometry->radius / range);
            gboolean crosses = before.value * next.value < 0;
            ChVec3 zero = ch_vec3_mix(before.foot, next.foot,
                                      crosses ? before.value / (before.value - next.value) : 0);
            if (crosses)
                add_panel(geometry, before, (Ordinate){zero, zero}, i == 1, FALSE);
            if (i > 0)
                add_panel(geometry, crosses ? (Ordinate){zero, zero} : before, next, i == 1,
                          i == last);
            before = next;
        }
    }
    return geometry;
}
