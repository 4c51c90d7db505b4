/* Equations, rigid bodies, couplings and ties. */
#include "formats/abaqus/reader.h"
#include "mesh/nearest.h"
#include "model/set.h"

#include <math.h>

typedef struct {
    GArray *nodes;
    int freedom;
    double factor;
} Term;

static void clear_term(gpointer data)
{
    g_array_unref(((Term *)data)->nodes);
}

/* With sets, there is one for each node of the first. */
static void add_equations(ChInpReader *reader, const Term *terms, guint count)
{
    g_autofree ChImportTerm *own = g_new(ChImportTerm, count);
    for (guint n = 0; n < terms->nodes->len; n++) {
        for (guint t = 0; t < count; t++) {
            const GArray *nodes = terms[t].nodes;
            if (nodes->len != 1 && nodes->len != terms->nodes->len) {
                ch_deck_fail(reader->deck, "the sets of this equation differ in size");
                return;
            }
            own[t] = ch_inp_term(reader, g_array_index(nodes, int, n % nodes->len),
                                 terms[t].freedom, terms[t].factor);
        }
        ch_import_equation(reader->import, own, (int)count, NULL);
    }
}

static void read_equations(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    while (ch_deck_next_row(deck) && ch_deck_check_row(deck, 1, 1, "the number of terms")) {
        guint count = (guint)ch_deck_id(deck, 0);
        g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
        g_array_set_clear_func(terms, clear_term);
        while (terms->len < count &&
               ch_deck_expect_row(deck, 3, 3 * (int)MIN(count - terms->len, 100),
                                  "a node, a freedom and a factor for each term"))
            for (int i = 0; i < (int)deck->fields->len; i += 3) {
                Term term = {ch_inp_dup_ids(reader, FALSE, ch_deck_field(deck, i)),
                             ch_deck_freedom(deck, i + 1), ch_deck_number(deck, i + 2, 0)};
                g_array_append_val(terms, term);
            }
        if (!deck->in->error)
            add_equations(reader, &g_array_index(terms, Term, 0), count);
    }
}

static gboolean turns(const ChInpReader *reader, int node)
{
    return reader->turns[ch_mesh_find_node(reader->import->mesh, node)];
}

static void equate(ChInpReader *reader, int node, int leader, int freedom)
{
    ch_import_equation(reader->import,
                       (const ChImportTerm[]){ch_import_term(node, NULL, freedom, 1),
                                              ch_import_term(leader, NULL, freedom, -1)},
                       2, NULL);
}

static void add_mpc(ChInpReader *reader, int type, int node, int leader)
{
    ChImport *import = reader->import;
    ChVec3 along = ch_vec3_unit(
        ch_vec3_subtract(ch_import_point(import, node), ch_import_point(import, leader)));
    if (type == 0)
        ch_import_follow(import, node, turns(reader, node) ? 077 : 007, NULL, leader);
    for (int f = 0; (type == 1 || type == 2) &&
                    f < (type == 2 && turns(reader, node) && turns(reader, leader) ? 6 : 3);
         f++)
        equate(reader, node, leader, f);
    if (type == 3)
        ch_import_equation(
            import,
            (const ChImportTerm[]){{node, FALSE, along}, {leader, FALSE, ch_vec3_scale(along, -1)}},
            2, NULL);
}

/* In CalculiX a BEAM keeps only a distance. */
static void read_mpcs(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    while (ch_deck_next_row(deck)) {
        int type = ch_words_find("BEAM PIN TIE LINK", ch_deck_field(deck, 0));
        if (type < 0)
            ch_deck_fail(deck, "*MPC of type %.20s is not supported; BEAM, PIN, TIE and LINK are",
                         ch_deck_field(deck, 0));
        ch_deck_check_row(deck, 3, 3, "a type and two nodes");
        g_autoptr(GArray) nodes = ch_inp_dup_ids(reader, FALSE, ch_deck_field(deck, 1));
        g_autoptr(GArray) leaders = ch_inp_dup_ids(reader, FALSE, ch_deck_field(deck, 2));
        if (leaders->len != 1 && leaders->len != nodes->len)
            ch_deck_fail(deck, "the two sets differ in size");
        for (guint i = 0; i < nodes->len && !deck->in->error; i++)
            add_mpc(reader, type == 0 && !reader->is_abaqus ? 3 : type,
                    g_array_index(nodes, int, i), g_array_index(leaders, int, i % leaders->len));
    }
}

static void couple(ChInpReader *reader, const char *wish, const GArray *nodes, guint freedoms,
                   int leader, const ChInpOrientation *orientation)
{
    if (freedoms == 077 && nodes->len > 0) {
        ch_import_rigid_body(reader->import, wish, leader, &g_array_index(nodes, int, 0),
                             (int)nodes->len);
        return;
    }
    if (orientation && orientation->angle != 0)
        ch_deck_fail(reader->deck, "the orientation of a coupling cannot be turned further");
    for (guint i = 0; i < nodes->len && !reader->deck->in->error; i++) {
        int node = g_array_index(nodes, int, i);
        ChVec3 axes[3];
        ch_axes_at(orientation ? &orientation->axes : &(ChAxes){0},
                   ch_import_point(reader->import, node), axes);
        if (node != leader)
            ch_import_follow(reader->import, node, freedoms & (turns(reader, node) ? 077 : 007),
                             axes, leader);
    }
}

static const ChInpOrientation *get_orientation(ChInpReader *reader)
{
    const char *name = ch_deck_parameter(reader->deck, "ORIENTATION");
    return name ? ch_inp_need(reader, CH_INP_ORIENTATIONS, name) : NULL;
}

static void read_kinematic_coupling(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    int leader = ch_inp_node(reader, ch_deck_require(deck, "REFNODE"));
    while (ch_deck_next_row(deck) && ch_deck_check_row(deck, 1, 3, "nodes and freedoms")) {
        g_autoptr(GArray) nodes = ch_inp_dup_ids(reader, FALSE, ch_deck_field(deck, 0));
        couple(reader, "Coupling", nodes, deck->fields->len > 1 ? ch_deck_freedoms(deck, 1) : 077,
               leader, get_orientation(reader));
    }
}

static void read_coupling(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChImport *import = reader->import;
    int leader = ch_inp_node(reader, ch_deck_require(deck, "REFNODE"));
    const ChInpSurface *surface =
        ch_inp_need(reader, CH_INP_SURFACES, ch_deck_require(deck, "SURFACE"));
    const char *name = ch_deck_parameter(deck, "CONSTRAINTNAME");
    name = name ? name : "Coupling";
    const ChInpOrientation *orientation = get_orientation(reader);
    gboolean is_rigid = ch_inp_take_card(reader, "KINEMATIC");
    if (!is_rigid && !ch_inp_take_card(reader, "DISTRIBUTING"))
        ch_deck_fail(deck, "*COUPLING needs *KINEMATIC or *DISTRIBUTING after it");
    ch_deck_choose(deck, "WEIGHTINGMETHOD", "UNIFORM");
    guint freedoms = 0;
    while (ch_deck_next_row(deck))
        freedoms |= ch_deck_freedoms(deck, 0);
    if (!surface || deck->in->error)
        return;
    if (is_rigid) {
        couple(reader, name, surface->nodes, freedoms ? freedoms : 077, leader, orientation);
        return;
    }
    g_autofree char *hub = g_strconcat(name, " reference", NULL);
    const char *set =
        ch_import_set(import, name, FALSE, (const int *)(gconstpointer)surface->nodes->data,
                      (int)surface->nodes->len);
    ch_import_item(import, CH_SUPPORTS, "spreader", name,
                   json_pack("{ssss}", "set", set, "reference",
                             ch_import_set(import, hub, FALSE, &leader, 1)));
}

/* CalculiX gives the rotations of a body to a second node, as its translations. */
static void read_rigid_body(ChInpReader *reader)
{
    static const char *const SETS[] = {"NSET", "TIENSET", "PINNSET", "ELSET"};
    ChDeck *deck = reader->deck;
    const ChMesh *mesh = reader->import->mesh;
    g_autoptr(GArray) whole = ch_indices_new();
    g_autoptr(GArray) pinned = ch_indices_new();
    for (int k = 0; k < 4; k++) {
        const char *name = ch_deck_parameter(deck, SETS[k]);
        g_autoptr(GArray) ids = name ? ch_inp_dup_ids(reader, k == 3, name) : ch_indices_new();
        g_array_append_vals(k == 2 ? pinned : whole, ids->data, k < 3 ? ids->len : 0);
        for (guint i = 0; k == 3 && i < ids->len; i++) {
            int element = ch_mesh_find_element(mesh, g_array_index(ids, int, i));
            for (int a = 0; a < ch_shape_node_count(mesh->elements[element].shape); a++)
                g_array_append_val(whole, mesh->node_ids[ch_mesh_element_nodes(mesh, element)[a]]);
        }
    }
    ch_indices_make_unique(whole);
    if (!ch_deck_parameter(deck, "REFNODE") && !ch_deck_parameter(deck, "ROTNODE") &&
        whole->len > 0) {
        couple(reader, "Rigid body", whole, 077, g_array_index(whole, int, 0), NULL);
        return;
    }
    int leader = ch_inp_node(reader, ch_deck_require(deck, "REFNODE"));
    if (ch_deck_parameter(deck, "ROTNODE"))
        g_hash_table_insert(reader->stand_ins,
                            GINT_TO_POINTER(ch_inp_node(reader, ch_deck_require(deck, "ROTNODE"))),
                            GINT_TO_POINTER(leader));
    couple(reader, "Rigid body", whole, 077, leader, NULL);
    couple(reader, "Rigid body", pinned, 007, leader, NULL);
}

/* Its nodes have their ids. `size` gets the mean length of a face. */
static ChMesh *dup_faces(const ChInpReader *reader, const ChInpSurface *surface, double *size)
{
    const ChMesh *mesh = reader->import->mesh;
    ChMesh *faces = ch_mesh_new();
    for (guint i = 0; i < surface->nodes->len; i++) {
        int id = g_array_index(surface->nodes, int, i);
        ch_mesh_add_node(faces, id, mesh->points[ch_mesh_find_node(mesh, id)]);
    }
    for (guint i = 0; i < surface->faces->len; i++) {
        int nodes[CH_MOST_NODES];
        ChShape shape =
            ch_inp_face_nodes(reader, g_array_index(surface->faces, ChInpFace, i), nodes);
        *size +=
            ch_vec3_distance(mesh->points[nodes[0]], mesh->points[nodes[1]]) / surface->faces->len;
        for (int a = 0; a < ch_shape_node_count(shape); a++)
            nodes[a] = ch_mesh_find_node(faces, mesh->node_ids[nodes[a]]);
        ch_mesh_add_element(faces, 0, shape, nodes, CH_NOWHERE);
    }
    return faces;
}

/* Across a gap a shell carries the node on an arm, and a solid draws it in. */
static void tie_node(ChInpReader *reader, int node, const ChMesh *faces, const ChFoot *foot)
{
    ChImport *import = reader->import;
    const int *nodes = ch_mesh_element_nodes(faces, foot->element);
    int count = ch_shape_node_count(faces->elements[foot->element].shape);
    gboolean has_arm = TRUE;
    for (int a = 0; a < count; a++)
        has_arm &= turns(reader, faces->node_ids[nodes[a]]);
    if (!has_arm && !ch_deck_parameter_is(reader->deck, "ADJUST", "NO"))
        import->mesh->points[ch_mesh_find_node(import->mesh, node)] = foot->point;
    ChVec3 arm = ch_vec3_subtract(ch_import_point(import, node), foot->point);
    gboolean rotations =
        has_arm && turns(reader, node) && !ch_deck_parameter(reader->deck, "NOROTATION");
    for (int f = 0; f < (rotations ? 6 : 3); f++) {
        ChImportTerm terms[2 * CH_MOST_FACE_NODES + 1] = {ch_import_term(node, NULL, f, 1)};
        int used = 1;
        for (int a = 0; a < count; a++) {
            double share = foot->basis.values[a];
            if (fabs(share) < 1e-10)
                continue;
            terms[used++] = ch_import_term(faces->node_ids[nodes[a]], NULL, f, -share);
            if (has_arm && f < 3)
                terms[used++] =
                    (ChImportTerm){faces->node_ids[nodes[a]], TRUE,
                                   ch_vec3_scale(ch_vec3_cross(terms->vector, arm), share)};
        }
        ch_import_equation(import, terms, used, NULL);
    }
}

static void tie(ChInpReader *reader, const ChInpSurface *follower, const ChInpSurface *leader)
{
    double size = 0;
    ChMesh *faces = dup_faces(reader, leader, &size);
    g_autoptr(ChNearest) nearest = ch_nearest_new(faces);
    double reach = ch_deck_parameter_number(reader->deck, "POSITIONTOLERANCE", 0);
    guint missed = 0;
    for (guint i = 0; i < follower->nodes->len; i++) {
        int node = g_array_index(follower->nodes, int, i);
        ChFoot foot = ch_nearest_find(nearest, ch_import_point(reader->import, node),
                                      reach > 0 ? reach : size / 20);
        missed += foot.element < 0;
        if (foot.element >= 0 && ch_mesh_find_node(faces, node) < 0)
            tie_node(reader, node, faces, &foot);
    }
    if (missed == follower->nodes->len)
        ch_deck_fail(reader->deck,
                     "no node of the first surface is near the second; give a POSITION TOLERANCE");
    else if (missed > 0)
        ch_import_remark(reader->import, CH_WARNING,
                         "%u of the %u nodes of “%s” are not near “%s”, and are not tied", missed,
                         follower->nodes->len, ch_deck_field(reader->deck, 0),
                         ch_deck_field(reader->deck, 1));
    ch_mesh_unref(faces);
}

static void read_ties(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    while (ch_deck_next_row(deck) && ch_deck_check_row(deck, 2, 2, "two surfaces")) {
        const ChInpSurface *follower = ch_inp_need(reader, CH_INP_SURFACES, ch_deck_field(deck, 0));
        const ChInpSurface *leader = ch_inp_need(reader, CH_INP_SURFACES, ch_deck_field(deck, 1));
        if (leader && leader->faces->len == 0)
            ch_deck_fail(deck, "the second surface must be one of faces");
        else if (follower && leader)
            tie(reader, follower, leader);
    }
}

const ChInpCard CH_INP_LINK_CARDS[] = {
    {"EQUATION", CH_INP_LINKS, CH_INP_MODEL, "", read_equations},
    {"MPC", CH_INP_LINKS, CH_INP_MODEL, "", read_mpcs},
    {"RIGIDBODY", CH_INP_SECTIONS, CH_INP_MODEL, "NSET ELSET TIENSET PINNSET REFNODE ROTNODE",
     read_rigid_body},
    {"KINEMATICCOUPLING", CH_INP_LINKS, CH_INP_MODEL, "REFNODE ORIENTATION",
     read_kinematic_coupling},
    {"COUPLING", CH_INP_LINKS, CH_INP_MODEL, "REFNODE SURFACE CONSTRAINTNAME ORIENTATION",
     read_coupling},
    {"KINEMATIC", CH_INP_LINKS, CH_INP_FOLLOWS, ""},
    {"DISTRIBUTING", CH_INP_LINKS, CH_INP_FOLLOWS, "WEIGHTINGMETHOD"},
    {"TIE", CH_INP_LINKS, CH_INP_MODEL, "NAME POSITIONTOLERANCE ADJUST NOROTATION TYPE", read_ties},
    {0},
};
