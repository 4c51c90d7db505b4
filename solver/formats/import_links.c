#include "formats/import_links.h"

#include "elements/dense.h"
#include "formats/import_loads.h"

#include <lapacke.h>

ChImportTerm ch_import_term(int node, const ChVec3 *axes, int freedom, double factor)
{
    return (ChImportTerm){
        node, freedom >= 3,
        ch_vec3_scale(axes ? axes[freedom % 3] : ch_vec3_axis(freedom % 3), factor)};
}

const char *ch_import_hold(ChImport *import, int node, guint freedoms, const ChAxes *axes,
                           const char *scope)
{
    g_autoptr(GString) wish = g_string_new(freedoms == 077 ? "Clamped" : "Held");
    gboolean in_any_frame =
        ((freedoms & 7) == 0 || (freedoms & 7) == 7) && (freedoms >> 3 == 0 || freedoms >> 3 == 7);
    for (int i = 0; i < 6 && freedoms != 077; i++)
        if (freedoms & CH_BIT(i))
            g_string_append_printf(wish, " %s", CH_FREEDOM_CHOICES[i].key);
    ch_import_point(import, node);
    ChImportGroup *group = ch_import_group(
        import, CH_SUPPORTS, "fixed", wish->str, scope, FALSE,
        ch_import_add_axes(json_pack("{so}", "freedoms", ch_import_freedoms(freedoms)),
                           in_any_frame ? NULL : axes));
    g_array_append_val(group->ids, node);
    return group->item->name;
}

const char *ch_import_equation(ChImport *import, const ChImportTerm *terms, int count,
                               const char *scope)
{
    ChItem *table =
        ch_import_table(import, CH_SUPPORTS, "equations", "Equations", scope, json_object());
    import->equations++;
    for (const ChImportTerm *term = terms; term < terms + count; term++) {
        ch_import_point(import, term->node);
        for (int i = 0; i < 3; i++)
            if (fabs(term->vector.at[i]) > 1e-14 * ch_vec3_length(term->vector))
                ch_import_row(import, table, "terms",
                              (const double[]){import->equations, term->node,
                                               1 + i + 3 * term->turning, term->vector.at[i]});
    }
    return table->name;
}

void ch_import_follow(ChImport *import, int node, guint freedoms, const ChVec3 *axes, int leader)
{
    ChVec3 arm = ch_vec3_subtract(ch_import_point(import, node), ch_import_point(import, leader));
    for (int f = 0; f < 6; f++) {
        ChImportTerm own = ch_import_term(node, axes, f, 1);
        if (freedoms & CH_BIT(f))
            ch_import_equation(
                import,
                (const ChImportTerm[]){own,
                                       ch_import_term(leader, axes, f, -1),
                                       {leader, TRUE, ch_vec3_cross(own.vector, arm)}},
                f < 3 ? 3 : 2, NULL);
    }
}

void ch_import_rigid_body(ChImport *import, const char *wish, int leader, const int *nodes,
                          int count)
{
    for (int i = 0; i <= count; i++)
        ch_import_point(import, i < count ? nodes[i] : leader);
    g_autofree char *hub = g_strconcat(wish, " reference", NULL);
    const char *set = ch_import_set(import, wish, FALSE, nodes, count);
    ch_import_item(import, CH_SUPPORTS, "rigid", wish,
                   json_pack("{ssss}", "set", set, "reference",
                             ch_import_set(import, hub, FALSE, &leader, 1)));
}

/* What a term is worth in each rigid motion about a point, with rotations in units of 1 / size. */
static void find_rigid_row(ChImport *import, ChImportTerm term, ChVec3 point, double size,
                           double *row)
{
    ChVec3 arm = ch_vec3_subtract(ch_import_point(import, term.node), point);
    ChVec3 turn =
        ch_vec3_scale(term.turning ? term.vector : ch_vec3_cross(arm, term.vector), 1 / size);
    for (int i = 0; i < 3; i++) {
        row[i] = term.turning ? 0 : term.vector.at[i];
        row[3 + i] = turn.at[i];
    }
}

void ch_import_fit(ChImport *import, int node, guint freedoms, const ChVec3 *axes,
                   const ChImportTerm *terms, int count)
{
    ChVec3 point = ch_import_point(import, node);
    double size = 0;
    for (int i = 0; i < count; i++)
        size += ch_vec3_distance(ch_import_point(import, terms[i].node), point) / count;
    size = size > 0 ? size : 1;
    double normal[36] = {0};
    double values[6] = {0};
    double row[6];
    for (int i = 0; i < count; i++) {
        find_rigid_row(import, terms[i], point, size, row);
        ch_dense_add_outer(normal, 6, 1, row, row);
    }
    if (import->in->error || LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', 6, normal, 6, values) != 0)
        ch_lines_fail(import->in, "the weights at node %d give no finite value", node);
    g_autofree ChImportTerm *relation = g_new(ChImportTerm, count + 1);
    for (int f = 0; f < 6 && !import->in->error; f++) {
        double solved[6] = {0};
        if (!(freedoms & CH_BIT(f)))
            continue;
        relation[0] = ch_import_term(node, axes, f, 1);
        find_rigid_row(import, relation[0], point, size, row);
        for (gsize k = 0; k < 6; k++) {
            double part = ch_dense_dot(normal + 6 * k, row, 6);
            if (values[k] <= 1e-12 * values[5] &&
                fabs(part) > 1e-5 * sqrt(ch_dense_dot(row, row, 6)))
                ch_lines_fail(
                    import->in,
                    "the other nodes do not settle freedom %d of node %d; they may lie on one line",
                    f + 1, node);
            for (int i = 0; i < 6 && values[k] > 1e-12 * values[5]; i++)
                solved[i] += part / values[k] * normal[6 * k + i];
        }
        for (int i = 0; i < count; i++) {
            find_rigid_row(import, terms[i], point, size, row);
            relation[i + 1] =
                (ChImportTerm){terms[i].node, terms[i].turning,
                               ch_vec3_scale(terms[i].vector, -ch_dense_dot(solved, row, 6))};
        }
        ch_import_equation(import, relation, count + 1, NULL);
    }
}

/* One triangle is kept, so an entry of the other is passed over. */
static void add_half(ChImport *import, ChItem *table, const char *matrix, ChImportTerm row,
                     ChImportTerm column, double value)
{
    GArray *cells = *(GArray *const *)ch_item_get_slot(table, matrix);
    for (int i = 0; i < 9; i++) {
        gint64 key[] = {row.node, 1 + i / 3 + 3 * row.turning, column.node,
                        1 + i % 3 + 3 * column.turning, (gint64)(gintptr)cells};
        double entry = value * row.vector.at[i / 3] * column.vector.at[i % 3];
        if (entry == 0 || 8 * key[0] + key[1] > 8 * key[2] + key[3])
            continue;
        g_autoptr(GBytes) bytes = g_bytes_new(key, sizeof key);
        guint end = GPOINTER_TO_UINT(g_hash_table_lookup(import->entries, bytes));
        if (end) {
            g_array_index(cells, double, end - 1) += entry;
            continue;
        }
        ch_import_row(
            import, table, matrix,
            (const double[]){row.node, (double)key[1], column.node, (double)key[3], entry});
        g_hash_table_insert(import->entries, g_steal_pointer(&bytes), GUINT_TO_POINTER(cells->len));
    }
}

static ChItem *get_user(ChImport *import, const char *wish)
{
    return ch_import_table(import, CH_SECTIONS, "user", wish, wish, json_object());
}

void ch_import_entry(ChImport *import, const char *wish, const char *matrix, ChImportTerm row,
                     ChImportTerm column, double value)
{
    ChItem *table = get_user(import, wish);
    ch_import_point(import, row.node);
    ch_import_point(import, column.node);
    add_half(import, table, matrix, row, column, value);
    if (row.node != column.node || row.turning != column.turning ||
        ch_vec3_distance(row.vector, column.vector) > 0)
        add_half(import, table, matrix, column, row, value);
}

void ch_import_square(ChImport *import, const char *wish, const char *matrix,
                      const ChImportTerm *terms, int count, double rate)
{
    ChItem *table = rate != 0 ? get_user(import, wish) : NULL;
    for (int i = 0; table && i < count * count; i++) {
        ch_import_point(import, terms[i % count].node);
        add_half(import, table, matrix, terms[i / count], terms[i % count], rate);
    }
}

void ch_import_spring(ChImport *import, int id, const char *wish, const ChImportTerm *ends,
                      double stiffness, double damping, double loss_factor)
{
    int count = ends[1].node ? 2 : 1;
    if (count == 2 && (ends[0].node == ends[1].node || ends[0].turning != ends[1].turning ||
                       ch_vec3_distance(ends[0].vector, ends[1].vector) > 1e-9)) {
        const ChImportTerm terms[] = {
            ends[0], {ends[1].node, ends[1].turning, ch_vec3_scale(ends[1].vector, -1)}};
        if (loss_factor != 0)
            ch_lines_fail(
                import->in,
                "structural damping is not supported in a spring between unlike freedoms");
        ch_import_square(import, "Springs", "stiffness", terms, 2, stiffness);
        ch_import_square(import, "Springs", "damping", terms, 2, damping);
        return;
    }
    gboolean turning = ends->turning;
    ch_import_section(import,
                      ch_import_element(import, id, count == 2 ? "line2" : "point",
                                        (const int[]){ends[0].node, ends[1].node}),
                      "spring", wish,
                      json_pack("{sssosfsfsf}", "direction", turning ? "about" : "along", "vector",
                                ch_import_vector(ends->vector),
                                turning ? "rotary_stiffness" : "stiffness", stiffness,
                                turning ? "rotary_damping" : "damping", damping, "loss_factor",
                                loss_factor));
}

void ch_import_mass_matrix(ChImport *import, int node, const char *wish, const double *matrix,
                           const ChVec3 *axes)
{
    static const char *const KEYS[] = {"translation", "coupling", "rotation"};
    json_t *values = json_object();
    for (int block = 0; block < 3; block++) {
        double turned[9] = {0};
        for (int i = 0; i < 9; i++)
            ch_dense_add_dyad(
                turned, 3, 0, 0, matrix[6 * (i / 3 + block / 2 * 3) + i % 3 + (block ? 3 : 0)],
                axes ? axes[i / 3] : ch_vec3_axis(i / 3), axes ? axes[i % 3] : ch_vec3_axis(i % 3));
        json_object_set_new(values, KEYS[block], ch_import_rows(turned, 3, 3));
    }
    ch_import_attach(import, node, "mass-matrix", wish, values);
}

void ch_import_masses(ChImport *import, int node, const double *diagonal, const ChVec3 *axes)
{
    double matrix[36] = {0};
    for (gsize i = 0; i < 6; i++)
        matrix[7 * i] = diagonal[i];
    if (ch_dense_dot(diagonal, diagonal, 6) == 0)
        return;
    if (diagonal[0] == diagonal[1] && diagonal[0] == diagonal[2] && !axes)
        ch_import_attach(
            import, node, "mass", "Mass",
            json_pack("{sfso}", "mass", *diagonal, "inertia", ch_json_numbers(diagonal + 3, 3)));
    else
        ch_import_mass_matrix(import, node, "Mass", matrix, axes);
}
