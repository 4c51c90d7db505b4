/* Shells and solids. */
#include "base/json.h"
#include "formats/nastran/reader.h"

#include <math.h>

const ChBulkCard *ch_nas_property(ChNasReader *reader, const ChBulkCard *element, const char *names)
{
    const ChBulkCard *defaults = ch_bulk_is(element, "CBAR")    ? reader->bar_defaults
                                 : ch_bulk_is(element, "CBEAM") ? reader->beam_defaults
                                                                : NULL;
    int absent =
        defaults && ch_bulk_has(defaults, 1) ? ch_bulk_id(defaults, 1) : ch_bulk_id(element, 0);
    return ch_nas_find(reader, CH_NAS_PROPERTIES, ch_bulk_int(element, 1, absent), names, element);
}

ChImportGroup *ch_nas_section(ChNasReader *reader, const ChBulkCard *element,
                              const ChBulkCard *property, const char *kind, json_t *values)
{
    g_autofree char *name =
        property == element ? g_strdup(element->name)
                            : g_strdup_printf("%s %s", property->name, ch_bulk_text(property, 0));
    reader->in->place = property->place;
    ChImportGroup *group =
        ch_import_group(reader->import, CH_SECTIONS, kind, name, name, TRUE, values);
    g_array_append_vals(group->ids, &(int){ch_bulk_id(element, 0)}, 1);
    return group;
}

/* An element that adds nothing to its property joins the last such. */
static gboolean join_plain(const ChNasReader *reader, const ChBulkCard *property, int id)
{
    ChImportGroup *group = g_hash_table_lookup(reader->sections, property);
    if (group)
        g_array_append_val(group->ids, id);
    return group != NULL;
}

typedef struct {
    const ChBulkCard *card;
    const ChAxes *axes; /* NULL to start from its first edge */
    gboolean is_directed;
    json_t *values;
} Shell;

static const char *use(ChNasReader *reader, Shell *shell, const ChBulkCard *property, int field,
                       ChNasUse purpose, double added)
{
    ChNasMaterial material = ch_nas_material(reader, property, field, purpose, shell->axes, added);
    shell->is_directed |= material.is_directed;
    return material.name;
}

static const char *describe_wall(ChNasReader *reader, Shell *shell, const ChBulkCard *property,
                                 double thickness)
{
    ch_bulk_refuse(property, 10, "MID4, the coupling of stretching and bending,");
    int bending = ch_bulk_int(property, 3, 0);
    double added = ch_bulk_real(property, 7, 0);
    int main = ch_bulk_has(property, 1) ? 1 : 3;
    shell->values = json_pack(
        "{sssf}", "material",
        use(reader, shell, property, main, CH_NAS_FOR_SHELL, bending > 0 ? 0 : added / thickness),
        "thickness", thickness);
    if (bending < 0)
        json_object_set_new(shell->values, "state", json_string("strain"));
    if (bending <= 0)
        return bending < 0 ? "plane" : "membrane";
    if (main == 3)
        ch_import_remark(reader->import, CH_WARNING,
                         "a PSHELL without MID1 gets the stiffness of MID2 in its plane too");
    json_object_set_new(shell->values, "added_mass", json_real(reader->mass_factor * added));
    double inertia = ch_bulk_real(property, 4, 1);
    /* Without MID3 it is all but rigid in shear. */
    double shear = ch_bulk_has(property, 5) ? 1.2 * ch_bulk_real(property, 6, 1 / 1.2) : 1e3;
    if (inertia != 1)
        json_object_set_new(shell->values, "bending_thickness",
                            ch_json_number(thickness * cbrt(inertia)));
    if (fabs(shear - 1) > 1e-4)
        json_object_set_new(shell->values, "shear_thickness", json_real(thickness * shear));
    if (bending != ch_bulk_int(property, main, 0))
        json_object_set_new(shell->values, "bending_material",
                            json_string(use(reader, shell, property, 3, CH_NAS_FOR_SHELL, 0)));
    const ChBulkCard *across =
        ch_bulk_has(property, 5)
            ? ch_nas_find(reader, CH_NAS_MATERIALS, ch_bulk_id(property, 5), NULL, property)
            : NULL;
    if (across &&
        (ch_bulk_id(property, 5) != ch_bulk_id(property, main) || ch_bulk_is(across, "MAT2")))
        json_object_set_new(shell->values, "shear_material",
                            json_string(use(reader, shell, property, 5, CH_NAS_FOR_SHEAR, 0)));
    return "shell";
}

/* A blank material or thickness is that of the ply before. Returns the offset of its middle. */
static double describe_plies(ChNasReader *reader, Shell *shell, const ChBulkCard *property)
{
    gboolean is_global = ch_bulk_is(property, "PCOMPG");
    gboolean mirrored = ch_bulk_choose(property, 7, "- SYM");
    json_t *plies = json_array();
    const char *material = "";
    double thickness = 0;
    double sum = 0;
    for (int field = 8 + is_global; field < property->count; field += is_global ? 8 : 4) {
        if (!ch_bulk_has(property, field) && !ch_bulk_has(property, field + 1) &&
            !ch_bulk_has(property, field + 2) && !ch_bulk_has(property, field + 3))
            continue;
        if (ch_bulk_has(property, field) || !*material)
            material = use(reader, shell, property, field, CH_NAS_FOR_SHELL, 0);
        thickness = ch_bulk_real(property, field + 1, thickness);
        sum += thickness * (1 + mirrored);
        json_array_append_new(
            plies, json_pack("[sff]", material, thickness, ch_bulk_real(property, field + 2, 0)));
    }
    shell->is_directed = TRUE;
    shell->values = json_pack("{sosbsf}", "plies", plies, "symmetric", mirrored, "added_mass",
                              reader->mass_factor * ch_bulk_real(property, 2, 0));
    return ch_bulk_real(property, 1, -sum / 2) + sum / 2;
}

/* The fields of THETA, ZOFFS, TFLAG and T1. */
static const struct {
    const char *shape;
    int nodes, corners, theta, flag, thicknesses;
} SHELLS[] = {{"tri3", 3, 3, 5, 9, 10},
              {"quad4", 4, 4, 6, 9, 10},
              {"tri6", 6, 3, 8, 13, 10},
              {"quad8", 8, 4, 14, 16, 10}};

/* Returns the mean of the corners, which is added to `rows` by node if they differ. */
static double read_thicknesses(const ChBulkCard *card, int kind, double usual, json_t *rows)
{
    int corners = SHELLS[kind].corners;
    double own[4] = {0};
    double mean = 0;
    gboolean is_share = ch_bulk_int(card, SHELLS[kind].flag, 0) == 1;
    gboolean varies = FALSE;
    for (int a = 0; a < corners; a++) {
        own[a] = ch_bulk_real(card, SHELLS[kind].thicknesses + a, 0) * (is_share ? usual : 1);
        own[a] = own[a] > 0 ? own[a] : usual;
        varies |= own[a] != own[0];
        mean += own[a] / corners;
    }
    for (int a = 0; varies && a < SHELLS[kind].nodes; a++)
        if (ch_bulk_int(card, 2 + a, 0))
            json_array_append_new(
                rows, json_pack("[if]", ch_bulk_id(card, 2 + a),
                                (own[a % corners] + own[(a + a / corners) % corners]) / 2));
    return varies ? mean : own[0];
}

/* A membrane cannot take its angle from an edge, so its material is turned for it. */
static ChAxes find_edge_axes(const ChVec3 *x)
{
    ChVec3 axes[3] = {ch_vec3_unit(ch_vec3_subtract(x[1], x[0]))};
    axes[2] = ch_vec3_unit(ch_vec3_cross(axes[0], ch_vec3_subtract(x[2], x[0])));
    axes[1] = ch_vec3_cross(axes[2], axes[0]);
    return ch_axes_of_vectors(axes);
}

static void read_shell(ChNasReader *reader, const ChBulkCard *card)
{
    int kind = MAX(ch_words_find("CTRIA3/CTRIAR CQUAD4/CQUADR CTRIA6 CQUAD8", card->name), 0);
    int nodes[CH_MOST_NODES] = {0};
    for (int a = 0; a < SHELLS[kind].nodes; a++)
        nodes[a] = ch_bulk_int(card, 2 + a, 0);
    int id = ch_import_element(reader->import, ch_bulk_id(card, 0), SHELLS[kind].shape, nodes);
    const ChBulkCard *property = ch_nas_property(reader, card, "PSHELL PCOMP PCOMPG");
    gboolean is_plain = card->count <= 2 + SHELLS[kind].nodes;
    ChVec3 x[CH_MOST_NODES];
    if (!property || (is_plain && join_plain(reader, property, id)) ||
        ch_import_find_element(reader->import, id, x) < 0)
        return;
    int theta = SHELLS[kind].theta;
    gboolean has_frame = ch_bulk_has_integer(card, theta);
    gboolean is_wall = ch_bulk_is(property, "PSHELL");
    gboolean is_flat = is_wall && ch_bulk_int(property, 3, 0) <= 0;
    ChAxes axes = has_frame ? ch_nas_frame(reader, ch_bulk_int(card, theta, 0),
                                           ch_vec3_mix(x[0], x[2], 0.5), card)
                            : find_edge_axes(x);
    Shell shell = {card, has_frame || is_flat ? &axes : NULL};
    g_autoptr(json_t) rows = json_array();
    double offset = ch_bulk_real(card, theta + 1, 0);
    const char *family = "laminate";
    if (is_wall)
        family = describe_wall(reader, &shell, property,
                               read_thicknesses(card, kind, ch_bulk_real(property, 2, 0), rows));
    else
        offset += describe_plies(reader, &shell, property);
    if (json_array_size(rows) > 0 && !is_flat)
        json_object_set(shell.values, "node_thicknesses", rows);
    if (offset != 0)
        json_object_set_new(shell.values, "offset", json_real(offset));
    if (shell.is_directed && !has_frame)
        json_object_set_new(shell.values, "angle", json_real(ch_bulk_real(card, theta, 0)));
    if (shell.is_directed && !shell.axes)
        json_object_set_new(shell.values, "from_edge", json_true());
    ChImportGroup *group = ch_nas_section(reader, card, property, family, shell.values);
    if (is_plain && !(is_flat && shell.is_directed))
        g_hash_table_insert(reader->sections, (gpointer)property, group);
}

/* The deck has the nodes of the upright edges before those of the top. */
static void read_solid(ChNasReader *reader, const ChBulkCard *card)
{
    static const struct {
        const char *shape;
        int nodes, side;
    } SOLIDS[] = {{"tet10", 10, 0}, {"wedge15", 15, 3}, {"hex20", 20, 4}};
    int kind = MAX(ch_words_find("CTETRA CPENTA CHEXA", card->name), 0);
    int side = SOLIDS[kind].side;
    int nodes[CH_MOST_NODES] = {0};
    for (int a = 0; a < SOLIDS[kind].nodes; a++)
        nodes[a < 3 * side ? a : a < 4 * side ? a + side : a - side] = ch_bulk_int(card, 2 + a, 0);
    int id = ch_import_element(reader->import, ch_bulk_id(card, 0), SOLIDS[kind].shape, nodes);
    ch_import_orient(reader->import, id);
    const ChBulkCard *property = ch_nas_property(reader, card, "PSOLID");
    if (!property || join_plain(reader, property, id))
        return;
    ch_bulk_choose(property, 6, "SMECH");
    int frame = ch_bulk_int(property, 2, 0);
    const ChMesh *mesh = reader->import->mesh;
    ChAxes axes = ch_nas_frame(reader, MAX(frame, 0),
                               ch_mesh_element_centre(mesh, mesh->element_count - 1), property);
    ChNasMaterial material = ch_nas_material(reader, property, 1, CH_NAS_FOR_SOLID, &axes, 0);
    if (frame < 0 && material.is_directed)
        ch_bulk_fail(property, "a material in the axes of its element is not supported");
    gboolean is_full = ch_bulk_choose(property, 5, "REDUCED/0 FULL/1");
    ChImportGroup *group =
        ch_nas_section(reader, card, property, "solid",
                       json_pack("{ssss}", "material", material.name, "integration",
                                 is_full ? "full" : "incompatible"));
    if (!material.is_directed || frame == 0)
        g_hash_table_insert(reader->sections, (gpointer)property, group);
}

const ChNasCardKind CH_NAS_ELEMENT_CARDS[] = {
    {"CQUAD4 CQUADR CQUAD8 CTRIA3 CTRIAR CTRIA6", CH_NAS_ELEMENTS, read_shell},
    {"CTETRA CPENTA CHEXA", CH_NAS_ELEMENTS, read_solid},
    {0},
};
