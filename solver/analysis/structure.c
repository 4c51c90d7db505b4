#include "analysis/structure.h"

#include "analysis/constraint.h"
#include "analysis/findings.h"
#include "analysis/inserts.h"
#include "analysis/spread.h"
#include "analysis/tailoring.h"
#include "elements/reduced.h"
#include "elements/user.h"
#include "mesh/incidence.h"
#include "model/set.h"

static void clear(gpointer data)
{
    ChStructure *structure = data;
    ch_model_unref(structure->model);
    g_free(structure->types);
    g_free(structure->sections);
    g_free(structure->active);
    g_free(structure->markers);
    g_free(structure->freedoms);
    ch_skin_unref(structure->skin);
    g_array_unref(structure->attachments);
    g_ptr_array_unref(structure->owned_types);
    g_array_unref(structure->inserts);
}

ChStructure *ch_structure_ref(const ChStructure *structure)
{
    return g_atomic_rc_box_acquire((ChStructure *)structure);
}

void ch_structure_unref(ChStructure *structure)
{
    g_atomic_rc_box_release_full(structure, clear);
}

void ch_structure_attach(ChStructure *structure, ChAttachment attachment)
{
    for (int a = 0; a < attachment.type.nodes; a++)
        structure->freedoms[attachment.nodes[a]] =
            MAX(structure->freedoms[attachment.nodes[a]], attachment.type.freedoms);
    g_array_append_val(structure->attachments, attachment);
}

static void attach_to_nodes(ChStructure *structure, const ChItem *section)
{
    g_autoptr(ChMembers) members = ch_item_dup_members(structure->model, section);
    g_autofree ChElementType *type = ch_element_type_new(section, structure->model, CH_SHAPE_POINT);
    const gboolean *spread = ch_item_get_slot(section, "spread");
    g_autofree double *shares =
        spread && *spread ? ch_spread_dup_shares(structure, members->nodes, TRUE) : NULL;
    int index = ch_model_index_of(structure->model, section);
    for (guint i = 0; i < members->nodes->len; i++) {
        int node = g_array_index(members->nodes, int, i);
        ch_structure_attach(
            structure,
            (ChAttachment){{node}, *type, .share = shares ? shares[node] : 1, .section = index});
    }
}

static void attach_blocks(ChStructure *structure, const ChItem *section, ChMessages *findings)
{
    g_autoptr(GPtrArray) blocks = ch_user_element_dup_blocks(section->data);
    int index = ch_model_index_of(structure->model, section);
    if (blocks->len == 0)
        ch_findings_add(findings, CH_WARNING, section, "has no entries");
    while (blocks->len > 0) {
        ChUserBlock *block = g_ptr_array_steal_index(blocks, blocks->len - 1);
        ChAttachment attachment = {{ch_mesh_find_node(structure->mesh, block->ids[0]),
                                    ch_mesh_find_node(structure->mesh, block->ids[1])},
                                   ch_user_block_type(block),
                                   .share = 1,
                                   .section = index};
        g_ptr_array_add(structure->owned_types, block);
        if (attachment.nodes[0] < 0 || attachment.nodes[1] < 0) {
            ch_findings_add(findings, CH_FAULT, section, "lists node %d, which does not exist",
                            block->ids[attachment.nodes[0] >= 0]);
            return;
        }
        ch_structure_attach(structure, attachment);
    }
}

static gboolean names_points(const ChStructure *structure, const ChItem *section,
                             const ChMembers *members)
{
    const ChItem *set = ch_model_find(structure->model, CH_SETS, ch_item_get_text(section, "set"));
    for (guint i = 0; ((const ChSetKind *)set->kind)->list_elements && i < members->elements->len;
         i++)
        if (structure->mesh->elements[g_array_index(members->elements, int, i)].shape ==
            CH_SHAPE_POINT)
            return TRUE;
    return FALSE;
}

/* One for points alone goes on the nodes of a set that has no point elements. A spring, which also
 * suits lines, goes on those of a set that has no such elements and lists none. */
static gboolean goes_on_nodes(const ChStructure *structure, const ChItem *section,
                              const ChMembers *members)
{
    guint shapes = ((const ChFamily *)section->kind)->shapes;
    const ChItem *set = ch_model_find(structure->model, CH_SETS, ch_item_get_text(section, "set"));
    const int *direction = ch_item_get_slot(section, "direction");
    if (shapes == CH_BIT(CH_SHAPE_POINT))
        return !names_points(structure, section, members);
    gboolean suited = FALSE;
    for (guint i = 0; i < members->elements->len; i++)
        suited |= ch_shape_is_among(
            structure->mesh->elements[g_array_index(members->elements, int, i)].shape, shapes);
    return direction && *direction > 0 && !suited && !((const ChSetKind *)set->kind)->list_elements;
}

static gboolean has_materials(const ChItem *section, ChMessages *findings)
{
    g_autoptr(GPtrArray) names = ch_item_dup_references(section, CH_MATERIALS);
    if (!g_ptr_array_find(names, NULL, NULL))
        return TRUE;
    ch_findings_add(findings, CH_FAULT, section,
                    names->len > 1 ? "lacks one of its materials; choose it"
                                   : "has no material; choose one");
    return FALSE;
}

/* FALSE if the section is one to attach. */
static gboolean assign_section(ChStructure *structure, int index, ChMessages *findings)
{
    const ChItem *section = ch_model_item(structure->model, CH_SECTIONS, index);
    const ChFamily *family = (const ChFamily *)section->kind;
    if (family == &CH_REDUCED)
        ch_inserts_add(structure, section, findings);
    if (family == &CH_USER_ELEMENT || family == &CH_REDUCED)
        return family == &CH_REDUCED;
    g_autoptr(ChMembers) members = ch_findings_dup_members(findings, structure->model, section,
                                                           ch_item_get_text(section, "set"));
    gboolean usable = has_materials(section, findings);
    if (!members)
        return TRUE;
    if (goes_on_nodes(structure, section, members))
        return !usable;
    g_autoptr(GHashTable) types = g_hash_table_new(NULL, NULL);
    ChElementType *type = NULL;
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(int));
    int accepted = 0;
    for (guint i = 0; i < members->elements->len; i++) {
        int element = g_array_index(members->elements, int, i);
        ChShape shape = structure->mesh->elements[element].shape;
        if (!ch_shape_is_among(shape, family->shapes))
            continue;
        type = type && type->shape == shape ? type
                                            : g_hash_table_lookup(types, GUINT_TO_POINTER(shape));
        if (usable && !type) {
            type = ch_element_type_new(section, structure->model, shape);
            g_hash_table_insert(types, GUINT_TO_POINTER(shape), type);
            g_ptr_array_add(structure->owned_types, type);
        }
        if (structure->sections[element] >= 0)
            g_array_append_val(taken, element);
        structure->types[element] = type;
        structure->sections[element] = index;
        accepted++;
    }
    if (accepted == 0)
        ch_findings_add(findings, CH_FAULT, section, "suits no element of its set. %s",
                        family->kind.help);
    if (taken->len > 0)
        ch_findings_point_at_elements(
            ch_findings_add(findings, CH_WARNING, section,
                            "replaces an earlier section on %u of its elements", taken->len),
            structure->mesh, taken);
    return TRUE;
}

/* Meshers write the faces and edges of a solid as elements, only to give them names. */
static void find_markers(ChStructure *structure)
{
    const ChMesh *mesh = structure->mesh;
    g_autoptr(ChIncidence) incidence = NULL;
    for (int element = 0; element < mesh->element_count; element++) {
        const ChCell *cell = ch_shape_info(mesh->elements[element].shape)->cell;
        if (structure->sections[element] >= 0 || cell->dimension == 3)
            continue;
        if (!incidence)
            incidence = ch_incidence_new(mesh, NULL);
        structure->markers[element] =
            ch_incidence_find_sharer(incidence, mesh, element, cell->dimension + 1,
                                     ch_mesh_element_nodes(mesh, element), cell->corner_count) >= 0;
    }
}

/* Whether the same elements join the same nodes, wherever those are. */
static gboolean is_wired_alike(const ChStructure *a, const ChStructure *b)
{
    gsize count = (gsize)a->mesh->element_count;
    if (a->mesh->element_count != b->mesh->element_count ||
        memcmp(a->active, b->active, count) != 0)
        return FALSE;
    if (a->mesh == b->mesh)
        return TRUE;
    for (gsize element = 0; element < count; element++)
        if (a->mesh->elements[element].shape != b->mesh->elements[element].shape)
            return FALSE;
    return count > 0 && memcmp(a->mesh->connectivity, b->mesh->connectivity,
                               a->mesh->connectivity_count * sizeof(int)) == 0;
}

ChStructure *ch_structure_new(const ChModel *model, const ChStructure *earlier,
                              ChMessages *findings)
{
    const ChMesh *mesh = model->mesh;
    ChStructure *structure = g_atomic_rc_box_new(ChStructure);
    *structure = (ChStructure){.model = ch_model_ref(model),
                               .mesh = mesh,
                               .types = g_new0(const ChElementType *, mesh->element_count + 1),
                               .sections = g_new(int, mesh->element_count + 1),
                               .active = g_new0(guint8, mesh->element_count + 1),
                               .markers = g_new0(guint8, mesh->element_count + 1),
                               .freedoms = g_new0(guint8, mesh->node_count + 1),
                               .attachments = g_array_new(FALSE, FALSE, sizeof(ChAttachment)),
                               .owned_types = g_ptr_array_new_with_free_func(g_free),
                               .inserts = ch_inserts_new()};
    for (int element = 0; element < mesh->element_count; element++)
        structure->sections[element] = -1;
    g_autoptr(GPtrArray) to_attach = g_ptr_array_new();
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++)
        if (!assign_section(structure, i, findings))
            g_ptr_array_add(to_attach, (gpointer)ch_model_item(model, CH_SECTIONS, i));
    ch_tailor_types(structure, findings);
    find_markers(structure);
    for (int element = 0; element < mesh->element_count; element++) {
        const ChElementType *type = structure->types[element];
        const int *nodes = ch_mesh_element_nodes(mesh, element);
        structure->active[element] = type != NULL;
        for (int a = 0; type && a < type->nodes; a++)
            structure->freedoms[nodes[a]] = MAX(structure->freedoms[nodes[a]], type->freedoms);
    }
    if (!earlier || !is_wired_alike(structure, earlier))
        structure->skin = ch_skin_new(mesh, structure->active);
    else
        structure->skin = earlier->mesh == mesh ? ch_skin_ref(earlier->skin)
                                                : ch_skin_new_moved(earlier->skin, mesh);
    for (guint i = 0; i < to_attach->len; i++)
        if (((const ChItem *)to_attach->pdata[i])->kind == &CH_USER_ELEMENT.kind)
            attach_blocks(structure, to_attach->pdata[i], findings);
        else
            attach_to_nodes(structure, to_attach->pdata[i]);
    for (int i = 0; i < ch_model_count(model, CH_SUPPORTS); i++) {
        const ChConstraintKind *kind = ch_constraint_kind(ch_model_item(model, CH_SUPPORTS, i));
        if (kind && kind->equip)
            kind->equip(ch_model_item(model, CH_SUPPORTS, i), structure);
    }
    return structure;
}

int ch_structure_count_pieces(const ChStructure *structure)
{
    return structure->mesh->element_count + (int)structure->attachments->len;
}

ChPiece ch_attachment_piece(const ChAttachment *attachment, const ChMesh *mesh)
{
    return (ChPiece){&attachment->type,
                     attachment->nodes,
                     {mesh->points[attachment->nodes[0]],
                      mesh->points[attachment->nodes[attachment->type.nodes - 1]]},
                     attachment};
}

ChPiece ch_structure_piece(const ChStructure *structure, int index)
{
    const ChMesh *mesh = structure->mesh;
    if (index >= mesh->element_count)
        return ch_attachment_piece(
            &g_array_index(structure->attachments, ChAttachment, index - mesh->element_count),
            mesh);
    ChPiece piece = {structure->types[index], ch_mesh_element_nodes(mesh, index)};
    ch_mesh_element_points(mesh, index, piece.x);
    return piece;
}

void ch_structure_find_body(const ChStructure *structure, int element, ChVec3 *x)
{
    const ChElementType *type = structure->types[element];
    ch_mesh_element_points(structure->mesh, element, x);
    if (type && type->family->inflate)
        type->family->inflate(type, x);
}

void ch_structure_find_face(const ChStructure *structure, const ChFace *face, ChVec3 *x)
{
    const ChElementType *type = structure->types[face->element];
    gboolean inflates = type && type->family->inflate;
    ChVec3 body[CH_MOST_NODES];
    int local[CH_MOST_FACE_NODES];
    if (inflates) {
        ch_structure_find_body(structure, face->element, body);
        ch_shape_face(type->shape, face->side, local);
    }
    for (int a = ch_shape_node_count(face->shape) - 1; a >= 0; a--)
        x[a] = inflates ? body[local[a]] : structure->mesh->points[face->nodes[a]];
}

void ch_piece_stiffness(const ChPiece *piece, double *k)
{
    gsize size = (gsize)ch_element_type_size(piece->type);
    if (piece->type->family)
        ch_element_stiffness(piece->type, piece->x, k);
    else
        memcpy(k, piece->attachment->stiffness, size * size * sizeof(double));
}

void ch_piece_mass(const ChPiece *piece, ChLumping lumping, double *m)
{
    int entries = ch_element_type_size(piece->type) * ch_element_type_size(piece->type);
    if (piece->type->family)
        ch_element_mass(piece->type, piece->x, lumping, m);
    for (int i = 0; piece->attachment && i < entries; i++)
        m[i] = piece->type->family ? piece->attachment->share * m[i] : 0;
}

gboolean ch_piece_is_shapeless(const ChPiece *piece)
{
    double m[12 * 12];
    gboolean any = FALSE;
    if (!piece->type->family->shapeless)
        return FALSE;
    ch_piece_mass(piece, CH_LUMPING_NONE, m);
    for (int i = 0; i < ch_element_type_size(piece->type) * ch_element_type_size(piece->type); i++)
        any |= m[i] != 0;
    return any;
}
