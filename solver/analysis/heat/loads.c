#include "analysis/heat/loads.h"

#include "analysis/load_table.h"
#include "base/error.h"
#include "base/rows.h"
#include "elements/conduction.h"
#include "model/set.h"

enum {
    ON_FACES,
    ON_BOTTOM,
    ON_BOTH,
    ON_EDGES
};

typedef struct {
    ChLoad common;
    int on;
    double temperature, flux, absorptivity, power_density, power;
    double coefficient, ambient, emissivity, surroundings;
    ChVec3 direction;
    char *coefficient_function;
    GArray *by_temperature, *by_node, *held, *sides, *by_element;
} Heat;

void ch_heat_application_free(ChHeatApplication *application)
{
    GArray *lists[] = {application->nodes,   application->exposures, application->held,
                       application->initial, application->powers,    application->sources};
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
        g_clear_pointer(&lists[i], g_array_unref);
    g_free(application);
}

static GArray *new_values(void)
{
    return g_array_new(FALSE, FALSE, sizeof(ChHeatValue));
}

ChHeatApplication *ch_heat_application_new(const ChItem *load, const ChStructure *structure,
                                           GError **error)
{
    g_autoptr(ChHeatApplication) to = g_new(ChHeatApplication, 1);
    *to = (ChHeatApplication){load,
                              structure,
                              ch_load_dup_nodes(load, structure->model, error),
                              g_array_new(FALSE, FALSE, sizeof(ChExposure)),
                              new_values(),
                              new_values(),
                              new_values(),
                              new_values()};
    return to->nodes && ch_load_kind(load)->heat(to, error) ? g_steal_pointer(&to) : NULL;
}

static void add_value(GArray *list, int index, int level, double value)
{
    g_array_append_vals(list, (&(ChHeatValue){index, level, value}), 1);
}

static void expose(const ChHeatApplication *to, int element, int side)
{
    const Heat *load = to->load->data;
    if (ch_conductor_has_side(to->structure->types[element], side))
        g_array_append_vals(
            to->exposures,
            (&(ChExposure){element, side,
                           load->flux * (load->absorptivity > 0 ? load->absorptivity : 1),
                           load->direction, load->coefficient, load->ambient, load->emissivity,
                           load->surroundings, load->by_temperature}),
            1);
}

static void expose_faces(const ChHeatApplication *to, const guint8 *inside, int on)
{
    const ChStructure *structure = to->structure;
    const ChSkin *skin = structure->skin;
    for (guint i = 0; i < skin->faces->len; i++) {
        const ChFace *face = &g_array_index(skin->faces, ChFace, i);
        const ChElementType *type = structure->types[face->element];
        if (!ch_mask_has_all(inside, face->nodes, face->shape) ||
            (type->family->find_plane && on == ON_FACES))
            continue;
        if (ch_shape_dimension(type->shape) == 3 || on != ON_BOTTOM)
            expose(to, face->element,
                   ch_shape_dimension(type->shape) == 3 ? face->side + 1 : CH_SIDE_TOP);
        if (on != ON_FACES)
            expose(to, face->element, CH_SIDE_BOTTOM);
    }
    for (guint i = 0; i < skin->lines->len; i++) {
        int element = g_array_index(skin->lines, int, i);
        if (ch_mask_has_all(inside, ch_mesh_element_nodes(structure->mesh, element),
                            structure->types[element]->shape))
            expose(to, element, CH_SIDE_TOP);
    }
}

/* Free edges of surfaces, and free ends of lines. */
static void expose_edges(const ChHeatApplication *to, const guint8 *inside)
{
    const ChStructure *structure = to->structure;
    const ChSkin *skin = structure->skin;
    g_autofree int *sharers = g_new0(int, structure->mesh->node_count + 1);
    for (guint i = 0; i < skin->edges->len; i++) {
        const ChEdge *edge = &g_array_index(skin->edges, ChEdge, i);
        int element = g_array_index(skin->faces, ChFace, edge->faces[0]).element;
        if (edge->face_count == 1 && ch_shape_dimension(structure->types[element]->shape) == 2 &&
            ch_mask_has_all(inside, edge->nodes, edge->shape))
            expose(to, element, edge->side + 1);
    }
    for (int element = 0; element < structure->mesh->element_count; element++)
        for (int a = 0; structure->types[element] && structure->types[element]->family->conducts &&
                        a < structure->types[element]->nodes;
             a++)
            sharers[ch_mesh_element_nodes(structure->mesh, element)[a]]++;
    for (guint i = 0; i < 2 * skin->lines->len; i++) {
        int element = g_array_index(skin->lines, int, i / 2);
        int node = ch_mesh_element_nodes(structure->mesh, element)[i % 2];
        if (inside[node] && sharers[node] == 1)
            expose(to, element, 1 + (int)(i % 2));
    }
}

static gboolean add_exposures(const ChHeatApplication *to, GError **error)
{
    int on = ((const Heat *)to->load->data)->on;
    g_autofree guint8 *inside = ch_indices_dup_mask(to->nodes, to->structure->mesh->node_count);
    if (on != ON_EDGES)
        expose_faces(to, inside, on);
    if (to->exposures->len == 0)
        expose_edges(to, inside);
    return to->exposures->len > 0 ||
           ch_fail(error, CH_ERROR_MODEL,
                   "its set holds no whole face, free edge or free end of what conducts");
}

static gboolean add_held(const ChHeatApplication *to, GError **error)
{
    const Heat *load = to->load->data;
    const int levels[] = {CH_ALL_LEVELS, CH_TOP_LEVEL, 1};
    for (guint i = 0; i < to->nodes->len; i++)
        add_value(to->held, g_array_index(to->nodes, int, i), levels[load->on], load->temperature);
    return TRUE;
}

/* Of rows that begin with an id, and end with a value; with three columns a level lies between. */
static gboolean add_rows(const ChHeatApplication *to, const GArray *cells, guint width,
                         gboolean of_elements, GArray *list, GError **error)
{
    ChApplication finder = {.loading = &(ChLoading){to->structure}};
    for (guint first = 0; first < cells->len; first += width) {
        const double *row = &g_array_index(cells, double, first);
        int index = 0;
        if (!ch_load_table_find(&finder, row, of_elements, &index, error))
            return FALSE;
        add_value(list, index, width > 2 ? (int)row[1] : CH_ALL_LEVELS, row[width - 1]);
    }
    return TRUE;
}

static gboolean add_initial(const ChHeatApplication *to, GError **error)
{
    const Heat *load = to->load->data;
    for (guint i = 0; i < to->nodes->len; i++)
        add_value(to->initial, g_array_index(to->nodes, int, i), CH_ALL_LEVELS, load->temperature);
    return add_rows(to, load->by_node, 3, FALSE, to->initial, error);
}

static gboolean add_source(const ChHeatApplication *to, GError **error)
{
    const Heat *load = to->load->data;
    g_autoptr(ChMembers) members =
        load->common.set ? ch_item_dup_members(to->structure->model, to->load) : NULL;
    for (int i = 0; load->power_density != 0 && i < (members ? (int)members->elements->len
                                                             : to->structure->mesh->element_count);
         i++) {
        int element = members ? g_array_index(members->elements, int, i) : i;
        if (to->structure->types[element] && to->structure->types[element]->family->conducts)
            add_value(to->sources, element, CH_ALL_LEVELS, load->power_density);
    }
    for (guint i = 0; load->power != 0 && i < to->nodes->len; i++)
        add_value(to->powers, g_array_index(to->nodes, int, i), CH_ALL_LEVELS, load->power);
    return load->power_density == 0 || to->sources->len > 0 ||
           ch_fail(error, CH_ERROR_MODEL, "its set holds no whole element that conducts");
}

static gboolean add_table(const ChHeatApplication *to, GError **error)
{
    const Heat *load = to->load->data;
    g_autoptr(GArray) sides = new_values();
    if (!add_rows(to, load->held, 3, FALSE, to->held, error) ||
        !add_rows(to, load->by_node, 3, FALSE, to->powers, error) ||
        !add_rows(to, load->by_element, 2, TRUE, to->sources, error) ||
        !add_rows(to, load->sides, 7, TRUE, sides, error))
        return FALSE;
    for (guint i = 0; i < sides->len; i++) {
        const double *row = &g_array_index(load->sides, double, 7 * (gsize)i);
        ChHeatValue side = g_array_index(sides, ChHeatValue, i);
        if (!ch_conductor_has_side(to->structure->types[side.index], side.level))
            return ch_fail(error, CH_ERROR_MODEL, "element %d has no side %d to take heat",
                           (int)*row, side.level);
        g_array_append_vals(to->exposures,
                            (&(ChExposure){side.index, side.level, row[2], .coefficient = row[3],
                                           row[4], row[5], row[6]}),
                            1);
    }
    return TRUE;
}

static const char *check_convection(gconstpointer data)
{
    return ch_rows_ascend(((const Heat *)data)->by_temperature, 2) ? NULL
                                                                   : "The temperatures must ascend";
}

static const ChChoice SIDES[] = {{"faces", "Faces; top of shells"},
                                 {"bottom", "Bottom of shells"},
                                 {"both", "Both faces"},
                                 {"edges", "Edges and ends"},
                                 {NULL, NULL}};
static const ChChoice LEVELS[] = {
    {"all", "All through"}, {"top", "Top"}, {"bottom", "Bottom"}, {NULL, NULL}};

#define SURFACE                                                                                    \
    CH_LOAD_SET_FIELD("It acts on what has all its nodes in this set."),                           \
    {                                                                                              \
        CH_FIELD(Heat, on, CHOICE, "On"),                                                          \
            .choices = SIDES,                                                                      \
            .help = "The side of a line is a face. Where the set holds no face, and in a plane "   \
                    "model, it acts on free edges and ends."                                       \
    }
#define FUNCTION(what)                                                                             \
    {                                                                                              \
        CH_FIELD(ChLoad, function, REFERENCE, "Function"),                                         \
            .target = CH_FUNCTIONS, .optional = TRUE,                                              \
            .help = "What multiplies " what " through time."                                       \
    }
#define DEGREES(member, text, value)                                                               \
    CH_FIELD(Heat, member, NUMBER, text), .dimension = CH_DIMENSION_DEGREES, .initial = (value),   \
                                          .required = TRUE
#define FLUX                                                                                       \
    CH_FIELD(Heat, flux, NUMBER, "Flux"), .dimension = CH_DIMENSION_HEAT_FLUX, .initial = "1000",  \
                                          .required = TRUE
#define LEVEL_COLUMN                                                                               \
    {                                                                                              \
        .key = "level", .label = "Level", .type = CH_FIELD_INTEGER, .range = CH_RANGE_CLOSED,      \
        .low = -1, .high = 1e6                                                                     \
    }
#define LEVELS_HELP                                                                                \
    "A level is 0 for all through a shell, −1 for its top, or counts from 1 at its bottom."

static const ChField TEMPERATURES[] = {
    CH_NODE_COLUMN, LEVEL_COLUMN, CH_COLUMN("Temperature", DEGREES), {0}};
static const ChField POWERS[] = {CH_NODE_COLUMN, LEVEL_COLUMN, CH_COLUMN("Heat", POWER), {0}};
static const ChField SOURCES[] = {CH_ELEMENT_COLUMN, CH_COLUMN("Heat", POWER_DENSITY), {0}};
static const ChField FACTORS[] = {
    CH_COLUMN("Surface", DEGREES),
    {.key = "factor", .label = "Coefficient ×", .range = CH_RANGE_NOT_NEGATIVE},
    {0}};
static const ChField EXPOSURES[] = {
    CH_ELEMENT_COLUMN,
    {.key = "side",
     .label = "Side",
     .type = CH_FIELD_INTEGER,
     .range = CH_RANGE_CLOSED,
     .low = -1,
     .high = 6},
    CH_COLUMN("Flux", HEAT_FLUX),
    {.key = "coefficient",
     .label = "Coefficient",
     .dimension = CH_DIMENSION_FILM,
     .range = CH_RANGE_NOT_NEGATIVE},
    CH_COLUMN("Fluid", DEGREES),
    {.key = "emissivity", .label = "Emissivity", .range = CH_RANGE_NOT_NEGATIVE},
    CH_COLUMN("Surroundings", DEGREES),
    {0}};

static const ChField HELD_FIELDS[] = {
    CH_LOAD_SET_FIELD(
        "The nodes that have this temperature. A later load replaces an earlier one."),
    {DEGREES(temperature, "Temperature", "100"), .help = "Whatever heat that takes."},
    {CH_FIELD(Heat, on, CHOICE, "In a shell"), .choices = LEVELS,
     .help = "Where it has layers for heat."},
    FUNCTION("the temperature"),
    {0}};

static const ChField FLUX_FIELDS[] = {
    SURFACE, {FLUX, .help = "The heat that enters each unit of area."}, FUNCTION("it"), {0}};

static const ChField SOURCE_FIELDS[] = {CH_LOAD_OPTIONAL_SET_FIELD,
                                        {CH_FIELD(Heat, power_density, NUMBER, "In the volume"),
                                         .dimension = CH_DIMENSION_POWER_DENSITY,
                                         .suggested = "1e5",
                                         .help = "The heat that arises in each unit of it."},
                                        {CH_FIELD(Heat, power, NUMBER, "At each node"),
                                         .dimension = CH_DIMENSION_POWER, .help = "Besides that."},
                                        FUNCTION("both"),
                                        {0}};

static const ChField CONVECTION_FIELDS[] = {
    SURFACE,
    {CH_FIELD(Heat, coefficient, NUMBER, "Coefficient"), .dimension = CH_DIMENSION_FILM,
     .initial = "25", .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "The flux for each degree between the surface and the fluid."},
    {DEGREES(ambient, "Fluid at", "20"), .help = "Its temperature."},
    FUNCTION("the fluid’s temperature"),
    {CH_FIELD(Heat, coefficient_function, REFERENCE, "Of the coefficient"), .target = CH_FUNCTIONS,
     .optional = TRUE, .advanced = TRUE, .help = "What multiplies that through time."},
    {CH_FIELD(Heat, by_temperature, ROWS, "By temperature"), .columns = FACTORS, .advanced = TRUE,
     .help = "What multiplies the coefficient as the surface warms."},
    {0}};

static const ChField RADIATION_FIELDS[] = {
    SURFACE,
    {CH_FIELD(Heat, emissivity, NUMBER, "Emissivity"), .initial = "0.8", .required = TRUE,
     .range = CH_RANGE_CLOSED, .high = 1, .help = "1 for a black surface."},
    {DEGREES(surroundings, "Surroundings at", "20"),
     .help = "The surface sees only those, and none of the model."},
    FUNCTION("their temperature"),
    {0}};

static const ChField INCIDENT_FIELDS[] = {
    SURFACE,
    {FLUX, .help = "On each unit of area that faces it."},
    {CH_FIELD(Heat, absorptivity, NUMBER, "Absorptivity"), .initial = "0.8", .required = TRUE,
     .range = CH_RANGE_CLOSED, .low = 1e-6, .high = 1, .help = "The share that enters."},
    {CH_FIELD(Heat, direction, VECTOR, "Direction"),
     .help = "The way that it travels, or zero for square on every face. Faces that turn away get "
             "none, but nothing casts a shadow."},
    FUNCTION("it"),
    {0}};

static const ChField INITIAL_FIELDS[] = {CH_LOAD_OPTIONAL_SET_FIELD,
                                         {DEGREES(temperature, "Temperature", "20"),
                                          .help = "In place of that which the analysis gives."},
                                         {CH_FIELD(Heat, by_node, ROWS, "By node"),
                                          .columns = TEMPERATURES, .advanced = TRUE,
                                          .help = "For nodes that differ. " LEVELS_HELP},
                                         {0}};

static const ChField TABLE_FIELDS[] = {
    {CH_FIELD(Heat, held, ROWS, "Temperatures"), .columns = TEMPERATURES,
     .help = "Those that are prescribed. " LEVELS_HELP},
    {CH_FIELD(Heat, by_node, ROWS, "Heat at nodes"), .columns = POWERS,
     .help = "Lines for one node add up."},
    {CH_FIELD(Heat, by_element, ROWS, "Heat in elements"), .columns = SOURCES,
     .help = "In each unit of volume."},
    {CH_FIELD(Heat, sides, ROWS, "On sides"), .columns = EXPOSURES,
     .help = "A side is a solid’s face, a surface’s edge or a line’s end, as in Abaqus; 0 for the "
             "top of a surface or the side of a line; or −1 for the bottom."},
    FUNCTION("all heats and temperatures"),
    {0}};

#define KIND(key, label, help, fields, check, apply)                                               \
    {                                                                                              \
        {CH_LOADS, key, label, help, sizeof(Heat), fields, check, "Heat"}, .heat = (apply)         \
    }

const ChLoadKind CH_HEAT_LOADS[] = {
    KIND("prescribed-temperature", "Prescribed temperature", "Holds nodes at a temperature.",
         HELD_FIELDS, NULL, add_held),
    KIND("heat-flux", "Heat flux", "Heat that enters through a surface.", FLUX_FIELDS, NULL,
         add_exposures),
    KIND("heat-source", "Internal heat", "Heat that arises within.", SOURCE_FIELDS, NULL,
         add_source),
    KIND("convection", "Convection", "A fluid that warms or cools a surface.", CONVECTION_FIELDS,
         check_convection, add_exposures),
    KIND("radiation", "Radiation", "Between a grey surface and its surroundings.", RADIATION_FIELDS,
         NULL, add_exposures),
    KIND("incident", "Incident radiation", "Radiant heat from a distant source, such as the sun.",
         INCIDENT_FIELDS, NULL, add_exposures),
    KIND("initial-temperature", "Initial temperature",
         "How warm a set is when a heat history begins.", INITIAL_FIELDS, NULL, add_initial),
    KIND("heat-table", "Heat by node and element",
         "All of those for lists of nodes and elements, as decks have them.", TABLE_FIELDS, NULL,
         add_table),
};
