/* The section ELEM. */
#include "formats/mafe/reader.h"
#include "model/layout.h"

#include <math.h>

const char *ch_mafe_shape(int type)
{
    static const char *const SHAPES[] = {"line2", "line3",   "line4",  "quad4",  "tri3",
                                         "quad9", "quad8",   "tri6",   "quad16", "quad12",
                                         "tri10", "hex8",    "wedge6", "tet4",   "hex27",
                                         "hex20", "wedge18", "tet10",  "hex18"};
    char number[16];
    g_snprintf(number, sizeof number, "%d", type);
    int found = ch_words_find("120/121/122/123/124/420/421 130/430/431 140/440/441 220 223 230 "
                              "231/232 233 240 241/242 243 320 323 324 330/336 331/332 333 334 335",
                              number);
    g_snprintf(number, sizeof number, "t%d", type);
    return found >= 0                                   ? SHAPES[found]
           : ch_layout_from_key(number, &(ChLayout){0}) ? g_intern_string(number)
                                                        : NULL;
}

static void read_sets(ChMafeReader *reader)
{
    while (ch_mafe_has_data(reader)) {
        ChCard card = ch_card_take(reader->in, "5*5", "ELST");
        ChMafeSet *set = &reader->sets[ch_card_within(&card, 0, 1, reader->set_count, "IELST") - 1];
        set->type = ch_card_int(&card, 1);
        set->count = ch_card_within(&card, 2, 1, 99999, "NELEM");
        ch_mafe_digits(&card, 3, 3, 3, set->integration);
        set->material = MAX(ch_card_within(&card, 4, 0, CH_MAFE_MOST_SETS, "IMATL"), 1);
        set->place = card.place;
        if (set->type != 900 && !ch_mafe_shape(set->type))
            ch_lines_fail(reader->in, "there is no element of type %d", set->type);
    }
}

static void read_materials(ChMafeReader *reader)
{
    while (ch_mafe_has_data(reader)) {
        ChCard card = ch_card_take(reader->in, "5 4*10 5", "MATL");
        reader->materials[ch_card_within(&card, 0, 1, CH_MAFE_MOST_SETS, "IMATL") - 1] =
            (ChMafeMaterial){ch_card_real(&card, 1),
                             ch_card_real(&card, 2),
                             reader->mass ? ch_card_real(&card, 3) : 0,
                             ch_card_real(&card, 4) != 0 ? ch_card_real(&card, 4) : 1,
                             ch_card_within(&card, 5, 0, 3, "ISSLW"),
                             card.place};
    }
}

static void read_sizes(ChMafeReader *reader)
{
    while (ch_mafe_has_data(reader)) {
        ChCard card = ch_card_take(reader->in, "5 6*10", "the sizes of a set");
        ChMafeSet *set = &reader->sets[ch_card_within(&card, 0, 1, reader->set_count, "IELST") - 1];
        for (int i = 0; i < 6; i++)
            set->sizes[i] = ch_card_real(&card, 1 + i);
    }
}

static ChLayout layout_of(const ChMafeSet *set)
{
    ChLayout layout;
    ch_layout_from_key(ch_mafe_shape(set->type), &layout);
    return layout;
}

static void put(ChMafeReader *reader, ChMafeSet *set, const ChMafeRecord *element)
{
    if (element->id < 1 || element->id > set->count)
        ch_lines_fail(reader->in, "element %d lies outside 1 to NELEM, which is %d", element->id,
                      set->count);
    else
        g_array_index(set->elements, ChMafeRecord, element->id - 1) = *element;
}

static ChMafeRecord read_element(ChMafeReader *reader, const ChMafeSet *set)
{
    ChCard card = ch_card_take(reader->in, "5*5", "CNTV");
    ChMafeRecord element = {ch_card_int(&card, 0), ch_card_within(&card, 3, 0, 3, "IGENE"),
                            ch_card_int(&card, 4), .place = card.place};
    int first = set->type / 100 == 1 || set->type / 100 == 6 ? 0 : 1;
    for (int i = 0, length = layout_of(set).length; first + i <= length; i++) {
        if (i % 16 == 0)
            card = ch_card_take(reader->in, "16*5", "the nodes of an element");
        element.values[first + i] = ch_card_int(&card, i % 16);
    }
    return element;
}

/* Each direction runs from one element to the next. */
static void generate(ChMafeReader *reader, ChMafeSet *set, const ChMafeRecord *masters,
                     int dimension)
{
    int counts[3] = {0};
    for (int k = 0; k < dimension; k++)
        counts[k] = ch_mafe_count_steps(reader, (int)masters[k].values[1],
                                        (int)masters[k + 1].values[1], masters[k].step);
    double total = (counts[0] + 1.0) * (counts[1] + 1) * (counts[2] + 1);
    if (total > set->count)
        ch_lines_fail(reader->in, "this generates %.0f elements, and the set has %d", total,
                      set->count);
    for (int n = 0; !reader->in->error && n < (int)total; n++) {
        ChMafeRecord element = *masters;
        double id = masters->id;
        for (int k = 0, rest = n; k < dimension; rest /= counts[k++] + 1) {
            double share = (double)(rest % (counts[k] + 1)) / MAX(counts[k], 1);
            id += share * (masters[k + 1].id - masters[k].id);
            for (int v = 0; v < CH_MAFE_VALUES; v++)
                element.values[v] += share * (masters[k + 1].values[v] - masters[k].values[v]);
        }
        element.id = (int)lround(id);
        put(reader, set, &element);
    }
}

static void read_connections(ChMafeReader *reader, ChMafeSet *set)
{
    ChMafeRecord masters[4];
    while (ch_mafe_has_data(reader)) {
        masters[0] = read_element(reader, set);
        put(reader, set, masters);
        for (int dimension; (dimension = masters->generator) && !reader->in->error;
             masters[0] = masters[dimension]) {
            for (int k = 1; k <= dimension; k++)
                masters[k] = read_element(reader, set);
            generate(reader, set, masters, dimension);
        }
    }
}

/* Its corners are those at the ends of r, then s, then t. */
static void read_block(ChMafeReader *reader, ChMafeSet *set)
{
    ChCard sizes = ch_mafe_card(reader, "7*5", "BLCK");
    ChCard corners = ch_mafe_card(reader, "4*5", "the corners of BLCK");
    ChShape shape = layout_of(set).shape;
    const ChShapeInfo *info = ch_shape_info(shape);
    int dimension = ch_card_within(&sizes, 0, 2, 3, "IBTYP");
    int counts[] = {1, 1, 1};
    double steps[3] = {0};
    for (int k = 0; k < dimension; k++) {
        counts[k] = ch_card_within(&sizes, 1 + k, 1, set->count, "a count of elements");
        steps[k] = ((double)ch_card_int(&corners, k + 1) - ch_card_int(&corners, k)) / counts[k];
    }
    if (set->type > 400 || info->cell->dimension != dimension || info->cell->simplex_dimension > 0)
        ch_lines_fail(reader->in, "this block does not suit elements of type %d", set->type);
    if ((double)counts[0] * counts[1] * counts[2] != set->count)
        ch_lines_fail(reader->in, "this block must have the %d elements of its set", set->count);
    for (int n = 0; n < set->count && !reader->in->error; n++) {
        ChMafeRecord element = {n + 1, .place = corners.place};
        for (int a = 0; a < ch_shape_node_count(shape); a++) {
            element.values[1 + a] = ch_card_int(&corners, 0);
            for (int k = 0, rest = n; k < dimension; rest /= counts[k++])
                element.values[1 + a] +=
                    steps[k] * (rest % counts[k] + (1 + ch_shape_node(shape, a).at[k]) / 2);
        }
        put(reader, set, &element);
    }
}

static void use_nodes(ChMafeReader *reader, ChMafeSet *set)
{
    int family = set->type / 100;
    gboolean is_truss =
        family == 1 && set->sizes[0] == 0 && set->sizes[1] == 0 && set->sizes[2] == 0;
    ChLayout layout = layout_of(set);
    int uses[CH_MAFE_VALUES] = {0};
    for (int a = 0; a < ch_shape_node_count(layout.shape); a++)
        uses[1 + layout.entries[a]]++;
    for (int n = 0; n < set->count && !reader->in->error; n++) {
        ChMafeRecord *element = &g_array_index(set->elements, ChMafeRecord, n);
        reader->in->place = element->id ? element->place : reader->in->place;
        if (!element->id)
            ch_lines_fail(reader->in, "element %d of set %d is not defined", n + 1,
                          (int)(set - reader->sets) + 1);
        for (int v = is_truss; v <= layout.length; v++) {
            if (fabs(element->values[v] - round(element->values[v])) > 1e-6)
                ch_lines_fail(reader->in,
                              "this generation gives element %d no whole numbers for its nodes",
                              n + 1);
            element->values[v] = round(element->values[v]);
            if (element->values[v] == 0)
                continue;
            ChMafeNode *node = ch_mafe_node(reader, (int)element->values[v]);
            if (!node->is_defined)
                ch_lines_fail(reader->in, "node %.0f has no coordinates", element->values[v]);
            gboolean turns = v > 0 && !is_truss && (family > 4 ? uses[v] > 1 : family != 3);
            node->is_used |= v > 0;
            node->turns |= turns;
            node->is_of_line |= turns && family != 2 && family != 5;
        }
    }
}

static void read_set(ChMafeReader *reader, int index, gboolean is_block)
{
    if (index >= reader->set_count || !reader->sets[index].type) {
        ch_lines_fail(reader->in, "ELST has no set %d for these elements", index + 1);
        return;
    }
    ChMafeSet *set = &reader->sets[index];
    if (set->type == 900) {
        ch_mafe_read_user(reader, set);
        return;
    }
    set->elements =
        g_array_set_size(g_array_new(FALSE, TRUE, sizeof(ChMafeRecord)), (guint)set->count);
    (is_block ? read_block : read_connections)(reader, set);
    ChPlace place = reader->in->place;
    use_nodes(reader, set);
    reader->in->place = place;
}

void ch_mafe_read_elements(ChMafeReader *reader)
{
    int done = 0;
    ch_mafe_take_keyword(reader, "ELEM");
    for (int kind; (kind = ch_mafe_take_keyword(
                        reader, "EXIT ELST MATL GEOM/SECT/DIME GYRO CNTV BLCK/BLK")) > 0;) {
        if (kind == 1 && done > 0)
            ch_lines_fail(reader->in, "ELST must come before the elements");
        if (kind <= 3) {
            (kind == 1 ? read_sets : kind == 2 ? read_materials : read_sizes)(reader);
        } else if (kind == 4) {
            ChCard card = ch_mafe_card(reader, "3*10", "GYRO");
            for (int i = 0; i < 3; i++)
                reader->speeds[i] = ch_card_real(&card, i);
        } else {
            read_set(reader, done++, kind == 6);
        }
    }
    if (done < reader->set_count)
        ch_lines_fail(reader->in, "set %d has no CNTV or BLCK", done + 1);
}
