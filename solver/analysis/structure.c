#include "analysis/structure.h"

#include "analysis/findings.h"
#include "mesh/incidence.h"
#include "model/set.h"
#include "model/support.h"

static void clear(gpointer data)
{
    ChStructure *structure = data;
    ch_model_unref(structure->model);
    g_free(structure->types);
    g_free(structure->sections);
    g_free(structure->active);
    g_free(structure->markers);
    g_free(structure->freedoms);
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

/* FALSE if the section needs a material and has none. */
static gboolean find_material(const ChModel *model, const ChItem *section,
                              const ChMaterial **material)
{
    const ChField *field = ch_kind_find_field(section->kind, "material");
    const ChItem *item =
        field ? ch_model_find(model, CH_MATERIALS, *(char **)ch_field_slot(field, section->data))
              : NULL;
    *material = item ? item->data : NULL;
    return item || !field;
}

static void assign_section(ChStructure *structure, int index, ChMessages *findings)
{
    const ChItem *section = ch_model_item(structure->model, CH_SECTIONS, index);
    const ChFamily *family = (const ChFamily *)section->kind;
    g_autoptr(ChMembers) members = ch_findings_dup_members(findings, structure->model, section,
                                                           ((const ChSection *)section->data)->set);
    const ChMaterial *material = NULL;
    gboolean usable = find_material(structure->model, section, &material);
    if (!usable)
        ch_findings_add(findings, CH_FAULT, section, "has no material; choose one");
    if (!members)
        return;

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

ChStructure *ch_structure_new(const ChModel *model, ChMessages *findings)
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
                               .owned_types = g_ptr_array_new_with_free_func(g_free)};
    for (int element = 0; element < mesh->element_count; element++)
        structure->sections[element] = -1;
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++)
        assign_section(structure, i, findings);
    find_markers(structure);
    for (int element = 0; element < mesh->element_count; element++) {
        const ChElementType *type = structure->types[element];
        const int *nodes = ch_mesh_element_nodes(mesh, element);
        structure->active[element] = type != NULL;
        for (int a = 0; type && a < type->nodes; a++)
            structure->freedoms[nodes[a]] = MAX(structure->freedoms[nodes[a]], type->freedoms);
    }
    return structure;
}

guint8 *ch_structure_dup_held(const ChStructure *structure, const char *const *ignored)
{
    const ChModel *model = structure->model;
    guint8 *held = g_new0(guint8, structure->mesh->node_count + 1);
    for (int i = 0; i < ch_model_count(model, CH_SUPPORTS); i++) {
        const ChItem *item = ch_model_item(model, CH_SUPPORTS, i);
        const ChSupport *support = item->data;
        const ChItem *set = ch_model_find(model, CH_SETS, support->set);
        if (!set || (ignored && g_strv_contains(ignored, item->name)))
            continue;
        g_autoptr(GArray) nodes = ch_set_dup_nodes(model, set, NULL);
        for (guint n = 0; nodes && n < nodes->len; n++)
            held[g_array_index(nodes, int, n)] |= support->freedoms;
    }
    return held;
}
