/* Heat transfer. Each substack becomes one ply, so that a node's freedoms are its levels. */
#include "base/json.h"
#include "formats/stars/reader.h"

#include <math.h>

/* The sides of a sheet are its four edges, its top and its bottom. A line has only the first. */
enum {
    TOP = 4,
    BOTTOM,
    SIDES
};

/* What a side has, with the temperature and the emissivity multiplied so that they can be summed.
 */
enum {
    FLUX,
    COEFFICIENT,
    DRIVE,
    EMISSION,
    FILM_SIZE
};

typedef struct {
    double along, shear, across, through; /* conductivities: 11, 12, 22 and 33 */
    double density, capacity, source;
    double sides[SIDES][FILM_SIZE];
} Thermal;

static Thermal find_thermal(ChStarsReader *reader, int id)
{
    const double *entry = ch_stars_entry(reader, CH_STARS_MATERIALS, id);
    const double *k = entry + 2;
    if (entry[0] < 6 || entry[0] > 8) {
        ch_lines_fail(reader->in, "heat transfer needs a material of type 6, 7 or 8");
        return (Thermal){0};
    }
    gsize n = entry[0] == 6 ? 1 : SIDES;
    const double *h = k + (entry[0] == 8 ? 4 : 1);
    const double *flux = h + n + 1;
    const double *last = flux + 5 * n;
    Thermal thermal = {k[0], 0, k[0], k[0], last[2], last[1] * last[2], h[n]};
    if (entry[0] == 8)
        thermal = (Thermal){k[0], k[1], k[2], k[3], last[2], thermal.capacity, h[n]};
    for (gsize s = 0; s < n; s++) {
        thermal.sides[s][FLUX] = flux[s] + last[0] * flux[2 * n + s];
        thermal.sides[s][COEFFICIENT] = h[s];
        thermal.sides[s][DRIVE] = h[s] * flux[n + s];
        thermal.sides[s][EMISSION] = flux[3 * n + s] * flux[4 * n + s];
    }
    return thermal;
}

static double find_stefan_boltzmann(ChStarsReader *reader)
{
    g_autoptr(GList) entries = g_hash_table_get_values(reader->lists[CH_STARS_MATERIALS]);
    double most = 0;
    for (const GList *link = entries; link; link = link->next) {
        const double *entry = link->data;
        int first = entry[0] == 6 ? 8 : entry[0] == 7 ? 28 : 31;
        for (int s = 0; s < (entry[0] == 6 ? 1 : SIDES); s++)
            most = fmax(most, entry[first + s]);
    }
    return most;
}

/* Of a ply's first axis from the element's first edge, in radians. */
static double find_ply_angle(ChStarsReader *reader, const ChStarsElement *element, int number)
{
    const double *entry =
        number ? ch_stars_entry(reader, CH_STARS_ANGLES, number) : (const double[4]){2};
    if (entry[0] != 1)
        return entry[1];
    ChVec3 x[3];
    for (int a = 0; a < 3; a++)
        x[a] = ch_import_point(reader->import, element->at[CH_STARS_NODES + a]);
    ChVec3 edge = ch_vec3_unit(ch_vec3_subtract(x[1], x[0]));
    ChVec3 side = ch_vec3_unit(ch_vec3_reject(ch_vec3_subtract(x[2], x[0]), edge));
    ChVec3 axis = ch_vec3(entry[1], entry[2], entry[3]);
    return atan2(ch_vec3_dot(axis, side), ch_vec3_dot(axis, edge));
}

static const char *add_conductor(ChStarsReader *reader, const Thermal *sum, double thickness)
{
    ChVec3 k = ch_vec3_scale(ch_vec3(sum->along, sum->across, sum->through), 1 / thickness);
    double shear = fabs(sum->shear) > 1e-12 * sum->along ? sum->shear / thickness : 0;
    return ch_import_shared(
        reader->import, CH_MATERIALS, "conductor", "Conductor",
        json_pack("{sfsosososo}", "conductivity", 0.0, "conductivities", ch_import_vector(k),
                  "cross_conductivities", ch_import_vector(ch_vec3(shear, 0, 0)), "density",
                  ch_json_number(sum->density / thickness), "specific_heat",
                  ch_json_number(sum->density > 0 ? sum->capacity / sum->density : 0)));
}

static void add_ply(Thermal *sum, const Thermal *ply, double thickness, double angle)
{
    double mean = (ply->along + ply->across) / 2;
    double half = (ply->along - ply->across) / 2;
    double turned = half * cos(2 * angle) - ply->shear * sin(2 * angle);
    sum->along += thickness * (mean + turned);
    sum->across += thickness * (mean - turned);
    sum->shear += thickness * (half * sin(2 * angle) + ply->shear * cos(2 * angle));
    sum->through += thickness * ply->through;
    sum->density += thickness * ply->density;
    sum->capacity += thickness * ply->capacity;
}

/* The plies of an element as rows of a material, a thickness and an angle; `one` is room for a
 * single row. Returns their count. */
static int find_plies(ChStarsReader *reader, const ChStarsElement *element, double *one,
                      const double **plies)
{
    int type = element->at[CH_STARS_TYPE] % 100;
    if (type == 6 || type == 7) {
        const double *stack =
            ch_stars_entry(reader, CH_STARS_STACKS, ch_stars_find_extra(element, 4));
        *plies = stack + 1;
        return (int)stack[0];
    }
    one[0] = element->at[CH_STARS_MATERIAL];
    one[1] = type == 1
                 ? 1
                 : *ch_stars_entry(reader, CH_STARS_THICKNESSES, element->at[CH_STARS_PROPERTY]);
    one[2] = type == 1 ? 0 : ch_stars_find_extra(element, 4);
    *plies = one;
    return 1;
}

const char *ch_stars_describe_conductor(ChStarsReader *reader, const ChStarsElement *element,
                                        json_t *values)
{
    const double *plies = NULL;
    double one[3 + CH_STARS_SUBSTACKS] = {0};
    int count = find_plies(reader, element, one, &plies);
    const double *sizes = plies + 3 * (gsize)count;
    g_autoptr(json_t) rows = json_array();
    Thermal sum = {0};
    double thickness = 0;
    for (int i = 0, taken = 0; i < count; i++, plies += 3) {
        Thermal ply = find_thermal(reader, (int)plies[0]);
        add_ply(&sum, &ply, plies[1], find_ply_angle(reader, element, (int)plies[2]));
        thickness += plies[1];
        if (++taken != sizes[json_array_size(rows)] && i + 1 < count)
            continue;
        json_array_append_new(
            rows, json_pack("[sff]", add_conductor(reader, &sum, thickness), thickness, 0.0));
        sum = (Thermal){0};
        thickness = taken = 0;
    }
    if (element->at[CH_STARS_TYPE] % 100 != 1) {
        json_object_update_new(
            values, json_pack("{sOsbsi}", "plies", rows, "from_edge", TRUE, "heat_layers", 1));
        return "laminate";
    }
    const double *p = ch_stars_entry(reader, CH_STARS_LINES, element->at[CH_STARS_PROPERTY]);
    json_object_update_new(values, json_pack("{sOsfsf}", "material",
                                             json_array_get(json_array_get(rows, 0), 0), "area",
                                             p[0], "perimeter", p[1]));
    return "truss";
}

/* Edges and the volume have the mean of the plies. A face has what the ply nearest to it gives, of
 * those that give it anything. */
static Thermal sum_exposure(ChStarsReader *reader, const ChStarsElement *element)
{
    const double *plies = NULL;
    double one[3] = {0};
    int count = find_plies(reader, element, one, &plies);
    double thickness = 0;
    for (gsize i = 0; i < (gsize)count; i++)
        thickness += plies[3 * i + 1];
    Thermal sum = {0};
    for (int i = 0; i < count; i++, plies += 3) {
        Thermal ply = find_thermal(reader, (int)plies[0]);
        sum.source += plies[1] / thickness * ply.source;
        for (int k = 0; k < SIDES * FILM_SIZE; k++) {
            int side = k / FILM_SIZE;
            double *to = &sum.sides[side][k % FILM_SIZE];
            double own = ply.sides[side][k % FILM_SIZE];
            if (side < TOP)
                *to += plies[1] / thickness * own;
            else if (own != 0 && (side == TOP || *to == 0))
                *to = own;
        }
    }
    return sum;
}

static void expose(ChStarsReader *reader, const ChStarsElement *element, int side,
                   const double *film, double constant)
{
    int type = element->at[CH_STARS_TYPE] % 100;
    double h = film[COEFFICIENT];
    if ((film[FLUX] == 0 && h == 0 && film[EMISSION] == 0) ||
        (side == 3 && ch_stars_count_nodes(type) == 3))
        return;
    ch_import_heat_row(reader->import, "sides",
                       (double[]){element->at[CH_STARS_ID],
                                  type == 1    ? 0
                                  : side < TOP ? side + 1
                                               : TOP - side,
                                  film[FLUX], h, h != 0 ? film[DRIVE] / h : 0,
                                  film[EMISSION] != 0 ? film[EMISSION] / constant : 0, 0});
}

static void add_source(ChStarsReader *reader, const ChStarsElement *element, double source)
{
    if (source != 0)
        ch_import_heat_row(reader->import, "by_element",
                           (double[]){element->at[CH_STARS_ID], source});
}

/* A freedom that a node's line fixes is at 0, if the node has such a level. */
static void hold_at_zero(ChStarsReader *reader, const ChStarsElement *element)
{
    const double *plies = NULL;
    double one[3 + CH_STARS_SUBSTACKS] = {0};
    int type = element->at[CH_STARS_TYPE] % 100;
    gsize count = (gsize)find_plies(reader, element, one, &plies);
    int levels = type == 1 ? 1 : 2;
    while (levels > 1 && levels <= CH_STARS_SUBSTACKS && plies[3 * count + levels - 1] > 0)
        levels++;
    for (int i = 0; i < levels * ch_stars_count_nodes(type); i++) {
        int node = element->at[CH_STARS_NODES + i / levels];
        int level = i % levels + 1;
        if (GPOINTER_TO_UINT(g_hash_table_lookup(reader->held, GINT_TO_POINTER(node))) &
            CH_BIT(level - 1))
            ch_import_heat_row(reader->import, "held", (double[]){node, level, 0});
    }
}

static void read_temperatures(ChStarsReader *reader)
{
    while (reader->counts[CH_STARS_HEATS] && !reader->in->error) {
        ChCard card = ch_stars_card(reader, "2*5 10", "an initial temperature");
        if (ch_card_int(&card, 0) <= 0)
            break;
        ch_import_point(reader->import, ch_card_int(&card, 0));
        ch_import_initial_temperature(reader->import, ch_card_int(&card, 0),
                                      ch_card_within(&card, 1, 1, 6, "NDOF"),
                                      ch_card_real(&card, 2));
    }
    for (int done = 0;
         done < reader->nbun && !reader->in->error && (done == 0 || ch_stars_has_data(reader));
         done++) {
        ChCard card = ch_stars_card(reader, "4*5 10 2*5", "a prescribed temperature");
        int first = MAX(ch_card_within(&card, 1, 0, 6, "IDOFJ"), 1);
        ch_import_point(reader->import, ch_card_int(&card, 0));
        for (int level = first; level <= MAX(ch_card_within(&card, 6, 0, 6, "NDBCON"), first);
             level++)
            ch_import_heat_row(reader->import, "held",
                               (double[]){ch_card_int(&card, 0), level, ch_card_real(&card, 4)});
    }
}

static void read_pulse(ChStarsReader *reader, GHashTable *by_id)
{
    for (int id; !reader->in->error;) {
        ChCard card = ch_stars_card(reader, "2*5 3*15", "a pulse of heat");
        if ((id = ch_card_int(&card, 0)) <= 0)
            return;
        const ChStarsElement *element = g_hash_table_lookup(by_id, GINT_TO_POINTER(id));
        if (!element) {
            ch_lines_fail(reader->in, "there is no element %d", id);
            return;
        }
        int side = MAX(ch_card_within(&card, 1, 0, SIDES, "ISURF"), 1) - 1;
        side = element->at[CH_STARS_TYPE] % 100 == 1 ? 0 : side;
        double h = sum_exposure(reader, element).sides[side][COEFFICIENT];
        add_source(reader, element, ch_card_real(&card, 2));
        expose(reader, element, side,
               (double[FILM_SIZE]){ch_card_real(&card, 3) + h * ch_card_real(&card, 4)}, 1);
    }
}

void ch_stars_read_heat(ChStarsReader *reader)
{
    ChImport *import = reader->import;
    const char *load_case = ch_import_case(import, "Heating");
    double constant = find_stefan_boltzmann(reader);
    g_autoptr(GHashTable) by_id = g_hash_table_new(NULL, NULL);
    ChPlace place = reader->in->place;
    ch_import_enter(import, load_case, NULL, 0);
    for (guint i = 0; i < reader->elements->len && !reader->in->error; i++) {
        ChStarsElement *element = &g_array_index(reader->elements, ChStarsElement, i);
        reader->in->place = element->place;
        g_hash_table_insert(by_id, GINT_TO_POINTER(element->at[CH_STARS_ID]), element);
        Thermal sum = sum_exposure(reader, element);
        add_source(reader, element, sum.source);
        for (int side = 0; side < SIDES; side++)
            expose(reader, element, side, sum.sides[side], constant);
        hold_at_zero(reader, element);
    }
    read_temperatures(reader);
    double time = 0;
    for (int i = 0; i < reader->ntts && !reader->in->error; i++) {
        time = ch_stars_enter_pulse(reader, load_case, time);
        read_pulse(reader, by_id);
    }
    json_t *values = reader->idrs ? ch_stars_read_times(reader) : json_object();
    json_object_update_new(
        values, json_pack("{sssfsf}", "case", load_case, "initial", 0.0, "absolute_zero", 0.0));
    if (constant > 0)
        json_object_set_new(values, "stefan_boltzmann", json_real(constant));
    reader->in->place = place;
    ch_import_item(import, CH_ANALYSES, reader->idrs ? "heat-transient" : "heat", "Heat", values);
}
