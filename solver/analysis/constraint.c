#include "analysis/constraint.h"

#include "analysis/spread.h"
#include "base/error.h"
#include "model/bearing.h"

#include <lapacke.h>

enum {
    ALL_FREEDOMS = 077
};

typedef struct {
    char *set, *reference;
    guint freedoms;
    GArray *terms;
} Constraint;

GPtrArray *ch_relations_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
}

GArray *ch_relations_open(GPtrArray *relations)
{
    GArray *relation = g_array_new(FALSE, FALSE, sizeof(ChShare));
    g_ptr_array_add(relations, relation);
    return relation;
}

static void add_share(GArray *relation, int node, int freedom, double factor)
{
    g_array_append_vals(relation, (&(ChShare){node, freedom, factor}), factor != 0);
}

/* `first` is 0 for the translations and 3 for the rotations. */
static void add_vector(GArray *relation, int node, int first, double factor, ChVec3 vector)
{
    for (int i = 0; i < 3; i++)
        add_share(relation, node, first + i, factor * vector.at[i]);
}

/* Empty if there is no such set. */
static GArray *dup_nodes(const ChStructure *structure, const char *name)
{
    const ChItem *set = ch_model_find(structure->model, CH_SETS, name);
    GArray *nodes = set ? ch_set_dup_nodes(structure->model, set, NULL) : NULL;
    return nodes ? nodes : ch_indices_new();
}

/* −1 unless the reference is one node. */
static int find_reference(const Constraint *constraint, const ChStructure *structure,
                          GError **error)
{
    g_autoptr(GArray) nodes = dup_nodes(structure, constraint->reference);
    if (nodes->len == 1)
        return g_array_index(nodes, int, 0);
    ch_fail(error, CH_ERROR_MODEL, "its reference must be a set of one node, and has %u",
            nodes->len);
    return -1;
}

static int find_furthest(const ChMesh *mesh, const GArray *nodes, int from)
{
    int furthest = from;
    for (guint i = 0; i < nodes->len; i++)
        if (ch_vec3_distance(mesh->points[g_array_index(nodes, int, i)], mesh->points[from]) >
            ch_vec3_distance(mesh->points[furthest], mesh->points[from]))
            furthest = g_array_index(nodes, int, i);
    return furthest;
}

/* Nodes in a row that have no rotations make a rod, which nothing could keep from spinning. */
static gboolean is_rod(const Constraint *constraint, const ChStructure *structure,
                       const GArray *nodes, int *ends)
{
    const ChVec3 *x = structure->mesh->points;
    ends[0] = find_furthest(structure->mesh, nodes, g_array_index(nodes, int, 0));
    ends[1] = find_furthest(structure->mesh, nodes, ends[0]);
    ChVec3 chord = ch_vec3_subtract(x[ends[1]], x[ends[0]]);
    gboolean rod =
        !constraint->reference && constraint->freedoms == ALL_FREEDOMS && ch_vec3_length(chord) > 0;
    for (guint i = 0; rod && i < nodes->len; i++) {
        int node = g_array_index(nodes, int, i);
        rod = structure->freedoms[node] == 3 &&
              ch_vec3_length(ch_vec3_cross(chord, ch_vec3_subtract(x[node], x[ends[0]]))) <
                  1e-9 * ch_vec3_dot(chord, chord);
    }
    return rod;
}

static void relate_rod(const ChVec3 *x, const GArray *nodes, const int *ends, GPtrArray *relations)
{
    ChVec3 chord = ch_vec3_subtract(x[ends[1]], x[ends[0]]);
    GArray *length = ch_relations_open(relations);
    add_vector(length, ends[1], 0, 1, ch_vec3_unit(chord));
    add_vector(length, ends[0], 0, -1, ch_vec3_unit(chord));
    for (guint i = 0; i < 3 * nodes->len; i++) {
        int node = g_array_index(nodes, int, i / 3);
        double share =
            ch_vec3_dot(ch_vec3_subtract(x[node], x[ends[0]]), chord) / ch_vec3_dot(chord, chord);
        GArray *relation = ch_relations_open(relations);
        add_share(relation, node, (int)(i % 3), 1);
        add_share(relation, ends[0], (int)(i % 3), share - 1);
        add_share(relation, ends[1], (int)(i % 3), -share);
    }
}

/* The reference; else the first node that has rotations; else the first. */
static int find_leader(const Constraint *constraint, const ChStructure *structure,
                       const GArray *nodes, GError **error)
{
    if (constraint->reference)
        return find_reference(constraint, structure, error);
    for (guint i = 0; i < nodes->len; i++)
        if (structure->freedoms[g_array_index(nodes, int, i)] == 6)
            return g_array_index(nodes, int, i);
    return g_array_index(nodes, int, 0);
}

static void equip_rigid(const ChItem *item, ChStructure *structure)
{
    const Constraint *constraint = item->data;
    g_autoptr(GArray) nodes = dup_nodes(structure, constraint->set);
    int ends[2];
    if (nodes->len == 0 || is_rod(constraint, structure, nodes, ends))
        return;
    int leader = find_leader(constraint, structure, nodes, NULL);
    for (guint i = 0; i <= nodes->len && leader >= 0; i++) {
        int node = i < nodes->len ? g_array_index(nodes, int, i) : leader;
        structure->freedoms[node] =
            node == leader || !structure->freedoms[node] ? 6 : structure->freedoms[node];
    }
}

static gboolean relate_rigid(const ChItem *item, const ChStructure *structure, GPtrArray *relations,
                             GError **error)
{
    const Constraint *constraint = item->data;
    const ChVec3 *x = structure->mesh->points;
    g_autoptr(GArray) nodes = dup_nodes(structure, constraint->set);
    int ends[2];
    if (nodes->len < (constraint->reference ? 1 : 2))
        return ch_fail(error, CH_ERROR_MODEL, "it needs two nodes or more");
    if (is_rod(constraint, structure, nodes, ends)) {
        relate_rod(x, nodes, ends, relations);
        return TRUE;
    }
    int leader = find_leader(constraint, structure, nodes, error);
    for (guint i = 0; leader >= 0 && i < nodes->len; i++) {
        int node = g_array_index(nodes, int, i);
        for (int f = 0; node != leader && f < structure->freedoms[node]; f++) {
            if (!(constraint->freedoms & CH_BIT(f)))
                continue;
            GArray *relation = ch_relations_open(relations);
            add_share(relation, node, f, 1);
            add_share(relation, leader, f, -1);
            if (f < 3)
                add_vector(relation, leader, 3, -1,
                           ch_vec3_cross(ch_vec3_subtract(x[node], x[leader]), ch_vec3_axis(f)));
        }
    }
    return leader >= 0;
}

static void classify_rigid(const ChItem *item, const ChStructure *structure, ChTie *ties,
                           guint count)
{
    g_autoptr(GArray) nodes = dup_nodes(structure, ((const Constraint *)item->data)->set);
    int ends[2];
    if (is_rod(item->data, structure, nodes, ends)) {
        *ties = (ChTie){ties->shares, item, CH_TIE_LENGTH, ends[1], ends[0]};
        return;
    }
    int leader = find_leader(item->data, structure, nodes, NULL);
    for (ChTie *tie = ties; tie < ties + count; tie++) {
        ChShare follower = g_array_index(tie->shares, ChShare, 0);
        if (follower.freedom < 3)
            *tie = (ChTie){tie->shares, item, CH_TIE_ARM, follower.node, leader, follower.freedom};
    }
}

static void equip_spreader(const ChItem *item, ChStructure *structure)
{
    int reference = find_reference(item->data, structure, NULL);
    if (reference >= 0)
        structure->freedoms[reference] = 6;
}

/* About a line on which all the nodes lie, the reference takes the mean of their own rotations. */
static void relate_turn(const ChStructure *structure, const GArray *nodes, const ChSpread *spread,
                        int reference, ChVec3 axis, double inertia, GPtrArray *relations)
{
    GArray *relation = ch_relations_open(relations);
    add_vector(relation, reference, 3, 1, axis);
    for (guint i = 0; i < nodes->len; i++) {
        int node = g_array_index(nodes, int, i);
        if (inertia > 0) {
            add_vector(relation, node, 0, -1 / inertia, ch_vec3_cross(axis, spread->levers[node]));
        } else if (structure->freedoms[node] == 6) {
            add_vector(relation, node, 3, -spread->shares[node], axis);
        } else {
            g_ptr_array_remove_index(relations, relations->len - 1);
            return;
        }
    }
}

/* The reference moves as the rigid body that fits the set best. */
static gboolean relate_spreader(const ChItem *item, const ChStructure *structure,
                                GPtrArray *relations, GError **error)
{
    const ChMesh *mesh = structure->mesh;
    int reference = find_reference(item->data, structure, error);
    if (reference < 0)
        return FALSE;
    g_autoptr(GArray) nodes = dup_nodes(structure, ((const Constraint *)item->data)->set);
    for (guint i = nodes->len; i-- > 0;)
        if (g_array_index(nodes, int, i) == reference ||
            !structure->freedoms[g_array_index(nodes, int, i)])
            g_array_remove_index(nodes, i);
    if (nodes->len == 0)
        return ch_fail(error, CH_ERROR_MODEL, "its set has no other node of an element");
    g_autoptr(ChSpread) spread = ch_spread_new(structure, nodes);
    double axes[3][3];
    double inertias[3];
    memcpy(axes, spread->inertia, sizeof axes);
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', 3, axes[0], 3, inertias);
    for (int i = 0; i < 3; i++)
        relate_turn(structure, nodes, spread, reference,
                    ch_vec3(axes[i][0], axes[i][1], axes[i][2]),
                    inertias[i] > 1e-10 * inertias[2] ? inertias[i] : 0, relations);
    for (int f = 0; f < 3; f++) {
        GArray *relation = ch_relations_open(relations);
        add_share(relation, reference, f, 1);
        add_vector(relation, reference, 3, 1,
                   ch_vec3_cross(ch_vec3_subtract(spread->centre, mesh->points[reference]),
                                 ch_vec3_axis(f)));
        for (guint i = 0; i < nodes->len; i++)
            add_share(relation, g_array_index(nodes, int, i), f,
                      -spread->shares[g_array_index(nodes, int, i)]);
    }
    return TRUE;
}

static gboolean relate_coupled(const ChItem *item, const ChStructure *structure,
                               GPtrArray *relations, GError **error)
{
    const Constraint *constraint = item->data;
    g_autoptr(GArray) nodes = dup_nodes(structure, constraint->set);
    guint before = relations->len;
    for (int f = 0; f < 6; f++) {
        int leader = -1;
        for (guint i = 0; constraint->freedoms & CH_BIT(f) && i < nodes->len; i++) {
            int node = g_array_index(nodes, int, i);
            if (f >= structure->freedoms[node])
                continue;
            if (leader >= 0)
                g_array_append_vals(ch_relations_open(relations),
                                    ((ChShare[]){{node, f, 1}, {leader, f, -1}}), 2);
            leader = leader < 0 ? node : leader;
        }
    }
    return relations->len > before ||
           ch_fail(error, CH_ERROR_MODEL, "no two of its nodes have those freedoms");
}

/* The rows of a table of several begin with the number of their equation. */
static guint count_columns(const ChItem *item)
{
    return (guint)ch_field_count_columns(item->kind->fields);
}

/* A node of such a table needs no element. */
static void equip_equations(const ChItem *item, ChStructure *structure)
{
    const GArray *cells = ((const Constraint *)item->data)->terms;
    for (guint first = 0; first < cells->len; first += 4) {
        int node = ch_mesh_find_node(structure->mesh, (int)g_array_index(cells, double, first + 1));
        if (node >= 0)
            structure->freedoms[node] =
                MAX(structure->freedoms[node], g_array_index(cells, double, first + 2) > 3 ? 6 : 3);
    }
}

static gboolean relate_equation(const ChItem *item, const ChStructure *structure,
                                GPtrArray *relations, GError **error)
{
    const GArray *cells = ((const Constraint *)item->data)->terms;
    guint width = count_columns(item);
    GArray *relation = NULL;
    for (guint first = 0; first < cells->len; first += width) {
        const double *row = &g_array_index(cells, double, first + width - 3);
        int node = ch_mesh_find_node(structure->mesh, (int)row[0]);
        if (node < 0)
            return ch_fail(error, CH_ERROR_MODEL, "there is no node %.0f", row[0]);
        if (row[1] > structure->freedoms[node])
            return ch_fail(error, CH_ERROR_MODEL, "node %.0f has no freedom %s", row[0],
                           CH_FREEDOM_CHOICES[(int)row[1] - 1].key);
        relation = width > 3 && first > 0 && row[-1] != row[-5] ? NULL : relation;
        relation = relation || row[2] == 0 ? relation : ch_relations_open(relations);
        if (relation)
            add_share(relation, node, (int)row[1] - 1, row[2]);
    }
    return relation || ch_fail(error, CH_ERROR_MODEL, "it has no terms");
}

#define SET(sentence)                                                                              \
    {                                                                                              \
        CH_FIELD(Constraint, set, REFERENCE, "Set"), .target = CH_SETS, .help = (sentence)         \
    }
#define FREEDOMS(value, sentence)                                                                  \
    {                                                                                              \
        CH_FIELD(Constraint, freedoms, FLAGS, "Tied"), .choices = CH_FREEDOM_CHOICES,              \
                                                       .initial = (value), .help = (sentence)      \
    }

static const ChField RIGID_FIELDS[] = {
    SET("The nodes that move as one body. Two make a rigid link."),
    {CH_FIELD(Constraint, reference, REFERENCE, "Reference"), .target = CH_SETS, .optional = TRUE,
     .help = "One node, which needs no element, that leads the body and can take its loads, masses "
             "and supports."},
    FREEDOMS("[\"ux\", \"uy\", \"uz\", \"rx\", \"ry\", \"rz\"]",
             "Those that follow, in global axes: ux, uy and rz make a rigid floor."),
    {0},
};

static const ChField SPREADER_FIELDS[] = {
    SET("The nodes that share the load, by their area or length."),
    {CH_FIELD(Constraint, reference, REFERENCE, "Reference"), .target = CH_SETS,
     .help = "One node, which needs no element, that follows their mean motion."},
    {0},
};

static const ChField COUPLED_FIELDS[] = {SET("The nodes that move alike."),
                                         FREEDOMS("[\"ux\", \"uy\", \"uz\"]", "In global axes."),
                                         {0}};

static const ChField TERM_COLUMNS[] = {
    {.key = "equation", .label = "Equation", .type = CH_FIELD_INTEGER},
    {.key = "node", .label = "Node", .type = CH_FIELD_INTEGER, .range = CH_RANGE_POSITIVE},
    {.key = "freedom",
     .label = "Freedom (1 to 6)",
     .type = CH_FIELD_INTEGER,
     .range = CH_RANGE_CLOSED,
     .low = 1,
     .high = 6},
    {.key = "factor", .label = "Factor"},
    {0},
};

static const ChField EQUATION_FIELDS[] = {
    {CH_FIELD(Constraint, terms, ROWS, "Terms"), .columns = TERM_COLUMNS + 1, .required = TRUE,
     .help = "They add up to zero. The freedoms are ux, uy, uz, rx, ry and rz, in global axes. "
             "Factors are not converted with the units."},
    {0},
};

static const ChField TABLE_FIELDS[] = {
    {CH_FIELD(Constraint, terms, ROWS, "Terms"), .columns = TERM_COLUMNS, .required = TRUE,
     .help = "Each run of lines with one number is an equation. Its nodes need no element."},
    {0},
};

#define KIND(key, label, help, fields)                                                             \
    {                                                                                              \
        {                                                                                          \
            CH_SUPPORTS, key, label, help, sizeof(Constraint), fields, .menu = "Links"             \
        }                                                                                          \
    }

static const ChConstraintKind KINDS[] = {
    {KIND("rigid", "Rigid body", "Makes nodes move as one body.", RIGID_FIELDS), relate_rigid,
     equip_rigid, classify_rigid},
    {KIND("spreader", "Load spreader",
          "Passes a load or a mass at one node on to a set, without stiffening it.",
          SPREADER_FIELDS),
     relate_spreader, equip_spreader, .is_geometric = TRUE},
    {KIND("coupled", "Coupled freedoms",
          "Gives nodes the same motion in chosen freedoms, as at a hinge.", COUPLED_FIELDS),
     relate_coupled},
    {KIND("equation", "Equation", "Any linear relation between freedoms.", EQUATION_FIELDS),
     relate_equation},
    {KIND("equations", "Table of equations", "Many such relations, as decks have them.",
          TABLE_FIELDS),
     relate_equation, equip_equations},
};

const ChKind *const CH_SUPPORT_KINDS[] = {
    &CH_PLAIN_SUPPORTS[0].kind, &CH_PLAIN_SUPPORTS[1].kind, &CH_PLAIN_SUPPORTS[2].kind,
    &CH_PLAIN_SUPPORTS[3].kind, &CH_PLAIN_SUPPORTS[4].kind, &CH_BEARING.kind,
    &KINDS[0].support.kind,     &KINDS[1].support.kind,     &KINDS[2].support.kind,
    &KINDS[3].support.kind,     &KINDS[4].support.kind,     NULL};
