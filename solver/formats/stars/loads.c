/* Links, loads and masses. What elements carry, and what is prescribed, is in every load case. */
#include "formats/stars/reader.h"

#include <math.h>

static void press(ChStarsReader *reader, const ChStarsElement *element)
{
    const double *p = ch_stars_entry(reader, CH_STARS_PRESSURES, element->at[CH_STARS_PRESSURE]);
    int type = element->at[CH_STARS_TYPE] % 100;
    int id = element->at[CH_STARS_ID];
    int corners = ch_stars_count_nodes(type);
    if (type == 1) {
        ChVec3 axes[3];
        ch_stars_line_axes(reader, element, axes);
        ch_import_span(reader->import, id, 0, 1, ch_vec3_combine(axes + 1, p, 2),
                       ch_vec3_combine(axes + 1, p, 2));
    } else if (reader->is_axisymmetric) {
        for (gsize edge = 0; edge < (gsize)corners; edge++)
            ch_import_pressure(reader->import, id, (int)(edge + 1) % corners + 1,
                               (double[]){p[2 * edge], p[2 * edge + 1], 0, 0}, ch_vec3(0, 0, 0));
    } else {
        ch_import_even_pressure(reader->import, id, type == 4 || type == 5,
                                type == 4 || type == 5 ? *p : -*p);
    }
}

/* In a dynamic problem each spin is a share of the first. */
static void spin(ChStarsReader *reader, const ChStarsElement *element)
{
    const ChVec3 *entry = (const ChVec3 *)(gconstpointer)ch_stars_entry(reader, CH_STARS_SPINS,
                                                                        element->at[CH_STARS_SPIN]);
    double rpm = ch_vec3_length(entry[0]) * 30 / G_PI;
    if (rpm == 0)
        return;
    json_t *values = json_pack("{soso}", "axis", ch_import_vector(ch_vec3_unit(entry[0])), "point",
                               ch_import_vector(entry[1]));
    if (reader->iprob != 2 && reader->iprob != 4 && reader->iprob != 5) {
        json_object_set_new(values, "speed", json_real(rpm));
        ch_import_element_load(reader->import, element->at[CH_STARS_ID], "centrifugal",
                               "Centrifugal", values);
        return;
    }
    reader->speed = reader->speed > 0 ? reader->speed : rpm;
    json_object_update_new(values,
                           json_pack("{sssf}", "frame", "rotating", "ratio", rpm / reader->speed));
    g_array_append_vals(
        ch_import_group(reader->import, CH_LOADS, "spin", "Spin", NULL, TRUE, values)->ids,
        element->at + CH_STARS_ID, 1);
}

static void load_elements(ChStarsReader *reader)
{
    for (guint i = 0; i < reader->elements->len && !reader->in->error; i++) {
        const ChStarsElement *element = &g_array_index(reader->elements, ChStarsElement, i);
        reader->in->place = element->place;
        if (!element->at[CH_STARS_ID])
            continue;
        if (element->at[CH_STARS_HEAT] && reader->counts[CH_STARS_HEATS]) {
            const double *t = ch_stars_entry(reader, CH_STARS_HEATS, element->at[CH_STARS_HEAT]);
            ch_import_heat(reader->import, element->at[CH_STARS_ID], TRUE,
                           (double[]){t[0], t[2], t[1], t[2]});
        }
        if (element->at[CH_STARS_PRESSURE] && reader->counts[CH_STARS_PRESSURES])
            press(reader, element);
        if (element->at[CH_STARS_SPIN] && reader->counts[CH_STARS_SPINS])
            spin(reader, element);
    }
}

static void prescribe(ChStarsReader *reader, int node, int freedom, const ChVec3 *axes,
                      double value)
{
    ChAxes frame = ch_axes_of_vectors(axes);
    ch_import_hold(reader->import, node, CH_BIT(freedom), &frame, NULL);
    for (guint i = 0; i < reader->cases->len; i++) {
        ch_import_enter(reader->import, reader->cases->pdata[i], NULL, 0);
        ch_import_displace(reader->import, node, &frame, freedom, value);
    }
}

/* The lines with one dependent freedom make one equation, wherever they stand. */
static void read_links(ChStarsReader *reader)
{
    g_autoptr(GHashTable) by_freedom = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) equations = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int done = 0;
         done < reader->nbun && !reader->in->error && (done == 0 || ch_stars_has_data(reader));) {
        ChCard card = ch_stars_card(reader, "4*5 10 2*5", "a displacement condition");
        const int nodes[] = {ch_card_int(&card, 0), ch_card_int(&card, 2)};
        const int firsts[] = {ch_card_within(&card, 1, 1, 6, "IDOFJ") - 1,
                              ch_card_within(&card, 3, 1, 6, "IDOFJP") - 1};
        ChVec3 axes[2][3];
        for (int i = 0; i < 2; i++)
            ch_stars_axes(reader, ch_card_int(&card, 5), ch_import_point(reader->import, nodes[i]),
                          axes[i]);
        int count = MAX(ch_card_within(&card, 6, 0, 6 - MAX(firsts[1] - firsts[0], 0), "NDBCON") -
                            firsts[0],
                        1);
        for (int k = 0; k < count; k++, done++) {
            if (nodes[0] == nodes[1] && firsts[0] == firsts[1]) {
                prescribe(reader, nodes[0], firsts[0] + k, axes[0], ch_card_real(&card, 4));
                continue;
            }
            g_autofree char *key = g_strdup_printf("%d %d", nodes[0], firsts[0] + k);
            GArray *terms = g_hash_table_lookup(by_freedom, key);
            if (!terms) {
                terms = g_array_append_vals(
                    g_array_new(FALSE, FALSE, sizeof(ChImportTerm)),
                    (ChImportTerm[]){ch_import_term(nodes[0], axes[0], firsts[0] + k, -1)}, 1);
                g_ptr_array_add(equations, terms);
                g_hash_table_insert(by_freedom, g_steal_pointer(&key), terms);
            }
            g_array_append_vals(terms,
                                (ChImportTerm[]){ch_import_term(nodes[1], axes[1], firsts[1] + k,
                                                                ch_card_real(&card, 4))},
                                1);
        }
        /* NBUN may count lines, and not the conditions that they stand for. */
        done -= done >= reader->nbun && count > 1 && ch_stars_has_data(reader) ? count - 1 : 0;
    }
    for (guint i = 0; i < equations->len; i++)
        ch_import_equation(reader->import,
                           &g_array_index((GArray *)equations->pdata[i], ChImportTerm, 0),
                           (int)((GArray *)equations->pdata[i])->len, NULL);
}

typedef struct {
    int node;
    double values[6];
    ChVec3 axes[3];
} Nodal;

/* FALSE at the end of the list. */
static gboolean read_nodal(ChStarsReader *reader, const char *name, Nodal *nodal)
{
    ChCard card = ch_stars_card(reader, "2*5 10 2*5", name);
    *nodal = (Nodal){ch_card_int(&card, 0)};
    if (nodal->node <= 0)
        return FALSE;
    int first = ch_card_within(&card, 1, 1, 6, "IDOF");
    for (int f = first; f <= MAX(ch_card_within(&card, 3, 0, 6, "IDOFE"), first); f++)
        nodal->values[f - 1] = ch_card_real(&card, 2);
    ch_stars_axes(reader, ch_card_int(&card, 4), ch_import_point(reader->import, nodal->node),
                  nodal->axes);
    guint held =
        ch_card_int(&card, 4)
            ? 0
            : GPOINTER_TO_UINT(g_hash_table_lookup(reader->held, GINT_TO_POINTER(nodal->node)));
    for (int f = 3; f < 6; f++)
        nodal->values[f] *= !(held & CH_BIT(f));
    return !reader->in->error;
}

static void read_masses(ChStarsReader *reader)
{
    for (Nodal nodal; reader->imlump && read_nodal(reader, "a nodal mass", &nodal);)
        ch_import_masses(reader->import, nodal.node, nodal.values,
                         ch_axes_of_vectors(nodal.axes).frame == CH_AXES_GLOBAL ? NULL
                                                                                : nodal.axes);
    while (reader->inmm && !reader->in->error) {
        ChCard card = ch_stars_card(reader, "2*5", "a mass matrix");
        int node = ch_card_int(&card, 0);
        if (node <= 0)
            return;
        double matrix[36] = {0};
        ChVec3 axes[3];
        ch_stars_axes(reader, ch_card_int(&card, 1), ch_import_point(reader->import, node), axes);
        ch_stars_numbers(reader, 36, 6, matrix, "a mass matrix");
        for (int i = 0; i < 36; i++)
            matrix[i] = matrix[6 * MIN(i / 6, i % 6) + MAX(i / 6, i % 6)];
        ch_import_mass_matrix(reader->import, node, "Mass matrix", matrix, axes);
    }
}

void ch_stars_read_loads(ChStarsReader *reader)
{
    ChImport *import = reader->import;
    int count = reader->iprob == 8 && reader->iplump ? MAX(reader->nc, 1) : 1;
    for (int i = 0; i < count; i++) {
        g_autofree char *name =
            reader->iprob < 8 ? g_strdup("Prestress") : g_strdup_printf("Case %d", i + 1);
        g_ptr_array_add(reader->cases, (gpointer)ch_import_case(import, name));
    }
    read_links(reader);
    for (int i = 0; i < count; i++) {
        ch_import_enter(import, reader->cases->pdata[i], NULL, 0);
        for (Nodal nodal; reader->iplump && read_nodal(reader, "a nodal load", &nodal);)
            ch_import_wrench(
                import, nodal.node,
                (ChWrench){.force = ch_vec3_combine(nodal.axes, nodal.values, 3),
                           .moment = ch_vec3_combine(nodal.axes, nodal.values + 3, 3)});
        load_elements(reader);
        if (reader->borrows_heat)
            ch_import_add_to_case(import, reader->cases->pdata[i],
                                  ch_import_shared(import, CH_LOADS, "mapped-temperature",
                                                   "Temperatures",
                                                   json_pack("{sf}", "reference", 0.0)));
    }
    if ((reader->iprob < 8 || reader->idrs) &&
        !ch_import_keep_case(import, reader->cases->pdata[0]))
        g_ptr_array_set_size(reader->cases, 0);
    read_masses(reader);
}
