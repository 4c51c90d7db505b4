/* The section NODE. */
#include "formats/mafe/reader.h"

#include <math.h>
#include <string.h>

ChMafeNode *ch_mafe_node(ChMafeReader *reader, int id)
{
    if (id < 1 || id > reader->node_count)
        ch_lines_fail(reader->in, "node %d lies outside 1 to NNODE, which is %d", id,
                      reader->node_count);
    return &reader->nodes[reader->in->error ? 0 : id];
}

/* A cylinder is defined by two lines: its origin, which is a node, and then its axis. */
static void emit_point(ChMafeReader *reader, const ChMafeRecord *record, gpointer data)
{
    gboolean *has_origin = data;
    const double *v = record->values;
    ChVec3 point = ch_vec3(v[1], v[2], v[3]);
    if (*has_origin) {
        if (ch_vec3_length(point) == 0)
            ch_lines_fail(reader->in, "the axis of a cylinder needs a direction");
        ch_vec3_frame_about(point, reader->cylinder);
        *has_origin = FALSE;
        return;
    }
    if (v[0] != 0 && v[0] != 1 && v[0] != 2)
        ch_lines_fail(reader->in, "ICTYP must be 0, 1 or 2, and the same throughout a generation");
    *has_origin = v[0] == 2;
    if (v[0] == 2)
        reader->cylinder[3] = point;
    if (v[0] == 1)
        point = ch_vec3_combine(
            reader->cylinder,
            (double[]){v[1], v[2] * cos(v[3] * G_PI / 180), v[2] * sin(v[3] * G_PI / 180), 1}, 4);
    ChMafeNode *node = ch_mafe_node(reader, record->id);
    node->is_defined = TRUE;
    node->point = point;
    node->place = record->place;
}

/* What is generated has the code of the first line, or with IGENE 2 of the second. */
static void read_codes(ChMafeReader *reader)
{
    ChMafeRecord last = {0};
    int codes[2][6] = {0};
    while (ch_mafe_has_data(reader)) {
        ChCard card = ch_card_take(reader->in, "5 10 2*5", "BCND");
        int id = ch_card_int(&card, 0);
        memcpy(codes[0], codes[1], sizeof *codes);
        ch_mafe_digits(&card, 1, 6, 3, codes[1]);
        int count = last.generator ? ch_mafe_count_steps(reader, last.id, id, last.step) : 1;
        for (int i = 1; i <= count; i++) {
            ChMafeNode *node = ch_mafe_node(reader, id - (count - i) * (last.step ? last.step : 1));
            memcpy(node->codes, codes[i == count || last.generator == 2], sizeof *codes);
        }
        last = (ChMafeRecord){id, ch_card_within(&card, 2, 0, 2, "IGENE"), ch_card_int(&card, 3)};
    }
}

/* Euler's angles turn about z, and then about the new x. */
static void emit_director(ChMafeReader *reader, const ChMafeRecord *record, gpointer data)
{
    const double *v = record->values;
    ChVec3 direction =
        v[0] == 0
            ? ch_vec3_unit(ch_vec3(v[1], v[2], v[3]))
            : ch_vec3_rotate(ch_vec3_rotate(ch_vec3_axis(2), ch_vec3_axis(0), v[2] * G_PI / 180),
                             ch_vec3_axis(2), v[1] * G_PI / 180);
    if (ch_vec3_length(direction) == 0 || !(v[4] > 0))
        ch_lines_fail(reader->in, "vector %d needs a direction and a thickness", record->id);
    g_hash_table_insert(
        reader->directors, GINT_TO_POINTER(record->id),
        g_memdup2((double[]){direction.x, direction.y, direction.z, v[4]}, 4 * sizeof(double)));
}

static void emit_link(ChMafeReader *reader, const ChMafeRecord *record, gpointer data)
{
    int director = (int)lround(fmin(fabs(record->values[0]), 1e6));
    if (!g_hash_table_contains(reader->directors, GINT_TO_POINTER(director)))
        ch_lines_fail(reader->in, "MIDV has no vector %d", director);
    ch_mafe_node(reader, record->id)->director = director;
}

void ch_mafe_read_nodes(ChMafeReader *reader)
{
    static const ChMafeTable POINTS = {"COOR",
                                       "2*5 3*10 2*5",
                                       4,
                                       {CH_SHAPE_LINE2, CH_SHAPE_QUAD4, CH_SHAPE_QUAD8,
                                        CH_SHAPE_HEX8, CH_SHAPE_HEX20, CH_SHAPE_LINE3,
                                        CH_SHAPE_LINE4}};
    static const ChMafeTable SPRINGS = {"CSTF", "2*5 10 2*5", 2, {CH_SHAPE_LINE2, CH_SHAPE_QUAD4}};
    static const ChMafeTable DIRECTORS = {"MIDV", "2*5 4*10 2*5", 5, {CH_SHAPE_LINE2}};
    static const ChMafeTable LINKS = {"MIDN", "5*5", 1, {CH_SHAPE_LINE2, CH_SHAPE_QUAD4}};
    static const ChMafeTable MASSES = {"CMAS", "5 6*10 2*5", 6, {CH_SHAPE_LINE2}};
    ch_mafe_take_keyword(reader, "NODE");
    for (int kind;
         (kind = ch_mafe_take_keyword(reader, "EXIT COOR BCND CSTF MIDV MIDN CMAS")) > 0;) {
        if (kind == 1)
            ch_mafe_read_table(reader, &POINTS, emit_point, &(gboolean){FALSE});
        else if (kind == 2)
            read_codes(reader);
        else if (kind == 3 || kind == 6)
            ch_mafe_read_table(reader, kind == 3 ? &SPRINGS : &MASSES, ch_mafe_append,
                               kind == 3 ? reader->springs : reader->masses);
        else
            ch_mafe_read_table(reader, kind == 4 ? &DIRECTORS : &LINKS,
                               kind == 4 ? emit_director : emit_link, NULL);
    }
}

static const double *get_director(const ChMafeReader *reader, const ChMafeNode *node)
{
    return node->is_of_line
               ? NULL
               : g_hash_table_lookup(reader->directors, GINT_TO_POINTER(node->director));
}

void ch_mafe_surface_axes(ChVec3 director, ChVec3 *axes)
{
    axes[2] = director;
    axes[0] = ch_vec3_cross(ch_vec3_axis(1), axes[2]);
    axes[0] = ch_vec3_length(axes[0]) > 1e-6 ? ch_vec3_unit(axes[0]) : ch_vec3_axis(2);
    axes[1] = ch_vec3_cross(axes[2], axes[0]);
}

void ch_mafe_axes(ChMafeReader *reader, int node, int freedom, ChVec3 *axes)
{
    const double *director = freedom < 3 ? NULL : get_director(reader, ch_mafe_node(reader, node));
    ch_mafe_surface_axes(
        director ? ch_vec3(director[0], director[1], director[2]) : ch_vec3_axis(2), axes);
}

gboolean ch_mafe_has_freedom(ChMafeReader *reader, int id, int freedom)
{
    const ChMafeNode *node = ch_mafe_node(reader, id);
    return node->is_used && !(reader->deleted & CH_BIT(freedom)) && (freedom < 3 || node->turns) &&
           (freedom < 5 || !get_director(reader, node));
}

/* A shell of MAFE's has no rotation about its normal, so ours is left free. */
static void hold(ChMafeReader *reader, int id)
{
    const ChMafeNode *node = &reader->nodes[id];
    guint held = reader->deleted;
    for (int f = 0; f < 6; f++)
        held |= node->codes[f] % 2 ? CH_BIT(f) : 0;
    held &= !node->turns ? 007 : get_director(reader, node) ? 037 : 077;
    ChVec3 axes[3];
    ch_mafe_axes(reader, id, 3, axes);
    ChAxes frame = ch_axes_of_vectors(axes);
    guint apart = frame.frame == CH_AXES_GLOBAL ? 0 : held & 070;
    if (held & ~apart)
        ch_import_hold(reader->import, id, held & ~apart, NULL, NULL);
    if (apart)
        ch_import_hold(reader->import, id, apart, &frame, NULL);
}

/* A mass along a deleted freedom means nothing, so it is made like the others. */
static void add_mass(ChMafeReader *reader, const ChMafeRecord *record)
{
    double diagonal[6];
    double largest = fmax(record->values[0], fmax(record->values[1], record->values[2]));
    const ChMafeNode *node = ch_mafe_node(reader, record->id);
    for (int f = 0; f < 6; f++)
        diagonal[f] = f >= 3                        ? record->values[f] * node->turns
                      : reader->deleted & CH_BIT(f) ? largest
                                                    : record->values[f];
    if (!node->is_used)
        return;
    ChVec3 axes[3];
    ch_mafe_axes(reader, record->id, 3, axes);
    if (ch_axes_of_vectors(axes).frame != CH_AXES_GLOBAL) {
        ch_import_masses(reader->import, record->id,
                         (double[]){0, 0, 0, diagonal[3], diagonal[4], 0}, axes);
        diagonal[3] = diagonal[4] = diagonal[5] = 0;
    }
    ch_import_masses(reader->import, record->id, diagonal, NULL);
}

static void add_spring(ChMafeReader *reader, const ChMafeRecord *record)
{
    double freedom = record->values[0];
    if (freedom < 1 || freedom > 6 || freedom != floor(freedom))
        ch_lines_fail(reader->in,
                      "IDIRC must be from 1 to 6, and the same throughout a generation");
    if (reader->in->error || !ch_mafe_has_freedom(reader, record->id, (int)freedom - 1))
        return;
    ChVec3 axes[3];
    ch_mafe_axes(reader, record->id, (int)freedom - 1, axes);
    ch_import_square(reader->import, "Elastic supports", "stiffness",
                     (ChImportTerm[]){ch_import_term(record->id, axes, (int)freedom - 1, 1)}, 1,
                     record->values[1]);
}

void ch_mafe_add_nodes(ChMafeReader *reader)
{
    ChPlace place = reader->in->place;
    for (int id = 1; id <= reader->node_count && !reader->in->error; id++) {
        if (!reader->nodes[id].is_used)
            continue;
        reader->in->place = reader->nodes[id].place;
        if (ch_mesh_find_node(reader->import->mesh, id) < 0) /* or an earlier substructure has it */
            ch_import_node(reader->import, id, reader->nodes[id].point);
        hold(reader, id);
    }
    for (int k = 0; k < 2; k++) {
        const GArray *records = k ? reader->masses : reader->springs;
        for (guint i = 0; i < records->len && !reader->in->error; i++) {
            reader->in->place = g_array_index(records, ChMafeRecord, i).place;
            (k ? add_mass : add_spring)(reader, &g_array_index(records, ChMafeRecord, i));
        }
    }
    reader->in->place = place;
}
