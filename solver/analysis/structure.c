#include "analysis/structure.h"

#include "analysis/constraint.h"
#include "analysis/findings.h"
#include "analysis/spread.h"
#include "mesh/incidence.h"
#include "mesh/shaft.h"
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
    g_array_unref(structure->masses);
    g_ptr_array_unref(structure->owned_types);
}

ChStructure *ch_structure_ref(const ChStructure *structure)
{
    return g_atomic_rc_box_acquire((ChStructure *)structure);
}

void ch_structure_unref(ChStructure *structure)
{
    g_atomic_rc_box_release_full(structure, clear);
}

/* A section for points alone goes on the nodes of a set that has no point elements. */
static void attach_masses(ChStructure *structure, const ChItem *section)
{
    g_autoptr(ChMembers) members = ch_item_dup_members(structure->model, section);
    const ChItem *made_of =
        ch_model_find(structure->model, CH_MATERIALS, ch_item_get_text(section, "material"));
    g_autofree ChElementType *type =
        ch_element_type_new(section, made_of ? made_of->data : NULL, CH_SHAPE_POINT);
    const ChField *field = ch_kind_find_field(section->kind, "spread");
    gboolean spread = field && *(const gboolean *)ch_field_slot(field, section->data);
    g_autofree double *shares =
        spread ? ch_spread_dup_shares(structure, members->nodes, TRUE) : NULL;
    for (guint i = 0; i < members->nodes->len; i++) {
        int node = g_array_index(members->nodes, int, i);
        ChAttachment mass = {{node},
                             *type,
                             .share = shares ? shares[node] : 1,
                             .section = ch_model_index_of(structure->model, section)};
        ch_element_mass(type, &structure->mesh->points[node], FALSE, mass.mass);
        for (int entry = 0; shares && entry < 36; entry++)
            mass.mass[entry] *= shares[node];
        structure->freedoms[node] = MAX(structure->freedoms[node], type->freedoms);
        g_array_append_val(structure->masses, mass);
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

/* Gives each element of a shaft a type of its own. */
static void fit_shafts(ChStructure *structure, ChMessages *findings)
{
    g_autoptr(GArray) strangers = ch_indices_new();
    for (int element = 0; element < structure->mesh->element_count; element++) {
        const ChElementType *shared = structure->types[element];
        double diameters[2][2];
        if (!shared || !shared->family->fit)
            continue;
        if (!ch_shaft_find_diameters(structure->model, element, diameters)) {
            g_array_append_val(strangers, element);
            structure->types[element] = NULL;
            continue;
        }
        ChElementType *own = g_memdup2(shared, shared->family->type_size);
        own->family->fit(own, diameters);
        structure->types[element] = own;
        g_ptr_array_add(structure->owned_types, own);
    }
    ch_findings_add_for_elements(findings, CH_FAULT, structure->mesh, strangers,
                                 "is not of a rotor shaft, so it needs a beam section");
}

/* FALSE if the section is one to attach. */
static gboolean assign_section(ChStructure *structure, int index, ChMessages *findings)
{
    const ChItem *section = ch_model_item(structure->model, CH_SECTIONS, index);
    const ChFamily *family = (const ChFamily *)section->kind;
    g_autoptr(ChMembers) members = ch_findings_dup_members(findings, structure->model, section,
                                                           ((const ChSection *)section->data)->set);
    const ChItem *made_of =
        ch_model_find(structure->model, CH_MATERIALS, ch_item_get_text(section, "material"));
    const ChMaterial *material = made_of ? made_of->data : NULL;
    gboolean usable = material || !ch_kind_find_field(section->kind, "material");
    if (!usable)
        ch_findings_add(findings, CH_FAULT, section, "has no material; choose one");
    if (!members)
        return TRUE;
    if (family->shapes == CH_BIT(CH_SHAPE_POINT) && !names_points(structure, section, members))
        return !usable;

    ChElementType *types[CH_SHAPE_COUNT] = {0};
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(int));
    int accepted = 0;
    for (guint i = 0; i < members->elements->len; i++) {
        int element = g_array_index(members->elements, int, i);
        ChShape shape = structure->mesh->elements[element].shape;
        if (!(family->shapes & CH_BIT(shape)))
            continue;
        if (usable && !types[shape]) {
            types[shape] = ch_element_type_new(section, material, shape);
            g_ptr_array_add(structure->owned_types, types[shape]);
        }
        if (structure->sections[element] >= 0)
            g_array_append_val(taken, element);
        structure->types[element] = types[shape];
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
                               .masses = g_array_new(FALSE, FALSE, sizeof(ChAttachment)),
                               .owned_types = g_ptr_array_new_with_free_func(g_free)};
    for (int element = 0; element < mesh->element_count; element++)
        structure->sections[element] = -1;
    g_autoptr(GPtrArray) to_attach = g_ptr_array_new();
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++)
        if (!assign_section(structure, i, findings))
            g_ptr_array_add(to_attach, (gpointer)ch_model_item(model, CH_SECTIONS, i));
    fit_shafts(structure, findings);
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
        attach_masses(structure, to_attach->pdata[i]);
    for (int i = 0; i < ch_model_count(model, CH_SUPPORTS); i++) {
        const ChConstraintKind *kind = ch_constraint_kind(ch_model_item(model, CH_SUPPORTS, i));
        if (kind && kind->equip)
            kind->equip(ch_model_item(model, CH_SUPPORTS, i), structure);
    }
    return structure;
}

int ch_structure_count_pieces(const ChStructure *structure)
{
    return structure->mesh->element_count + (int)structure->masses->len;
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
            &g_array_index(structure->masses, ChAttachment, index - mesh->element_count), mesh);
    ChPiece piece = {structure->types[index], ch_mesh_element_nodes(mesh, index)};
    ch_mesh_element_points(mesh, index, piece.x);
    return piece;
}

void ch_piece_stiffness(const ChPiece *piece, double *k)
{
    if (piece->attachment)
        memcpy(k, piece->attachment->stiffness, sizeof piece->attachment->stiffness);
    else
        ch_element_stiffness(piece->type, piece->x, k);
}

void ch_piece_mass(const ChPiece *piece, gboolean lumped, double *m)
{
    if (piece->attachment)
        memcpy(m, piece->attachment->mass, sizeof piece->attachment->mass);
    else
        ch_element_mass(piece->type, piece->x, lumped, m);
}
