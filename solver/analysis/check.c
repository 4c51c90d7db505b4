#include "analysis/check.h"

#include "analysis/check_mesh.h"
#include "analysis/constraint.h"
#include "analysis/findings.h"
#include "analysis/heat/loads.h"
#include "analysis/inserts.h"
#include "analysis/load.h"
#include "analysis/restraints.h"
#include "analysis/spin.h"
#include "base/number.h"
#include "model/bearing.h"
#include "model/part.h"

static void check_coverage(const ChStructure *structure, ChMessages *findings)
{
    const ChMesh *mesh = structure->mesh;
    g_autoptr(GArray) bare = ch_indices_new();
    g_autoptr(GArray) markers = ch_indices_new();
    for (int element = 0; element < mesh->element_count; element++) {
        /* A bare point that touches nothing is a leftover of the geometry, such as an arc's centre.
         */
        gboolean leftover = mesh->elements[element].shape == CH_SHAPE_POINT &&
                            !structure->freedoms[*ch_mesh_element_nodes(mesh, element)];
        if (structure->sections[element] < 0)
            g_array_append_val(structure->markers[element] || leftover ? markers : bare, element);
    }
    if (mesh->element_count == 0 && structure->attachments->len == 0)
        ch_messages_add(findings, CH_FAULT, CH_NOWHERE, "the model has no elements; add a part");
    ch_findings_add_for_elements(findings, CH_FAULT, mesh, bare, "has no section; give it one");
    if (bare->len == 0)
        ch_findings_add_for_elements(
            findings, CH_WARNING, mesh, markers,
            "has no section, and is taken only to mark a face, edge or point");
}

static void check_geometry(ChStructure *structure, ChMessages *findings)
{
    const ChMesh *mesh = structure->mesh;
    g_autofree const char **faults = g_new0(const char *, mesh->element_count + 1);
#pragma omp parallel for schedule(dynamic, 256) if (mesh->element_count > 1000)
    for (int element = 0; element < mesh->element_count; element++) {
        ChVec3 x[CH_MOST_NODES];
        ch_mesh_element_points(mesh, element, x);
        if (structure->types[element])
            faults[element] = ch_element_find_fault(structure->types[element], x);
    }
    structure->sound = TRUE;
    for (int first = 0; first < mesh->element_count; first++) {
        const char *fault = faults[first];
        if (!fault)
            continue;
        structure->sound = FALSE;
        g_autoptr(GArray) alike = ch_indices_new();
        for (int element = first; element < mesh->element_count; element++) {
            if (faults[element] == fault) {
                g_array_append_val(alike, element);
                faults[element] = NULL;
            }
        }
        ch_findings_add_for_elements(findings, CH_FAULT, mesh, alike, fault);
    }
}

/* Real solids lie well inside these bounds. Without stated units, only the commonest slip can be
 * told: a modulus in MPa beside a density in kg/m³. */
static gboolean is_plausible(const ChMaterial *material, ChUnits units)
{
    double modulus = ch_rod_of(material).modulus * ch_units_in_si(units, CH_DIMENSION_STRESS);
    double density = material->density * ch_units_in_si(units, CH_DIMENSION_DENSITY);
    gboolean too_soft_for_its_weight = modulus < 5e5 && density > 1500 && density < 25000;
    if (units == CH_UNITS_NONE)
        return !(too_soft_for_its_weight && modulus > 1e4);
    return !too_soft_for_its_weight && modulus < 2e12 && density < 1e5 && density > 0.1;
}

/* Unless all is static and weightless. */
static gboolean needs_mass(const ChModel *model)
{
    static const char *const STEADY[] = {"static", "buckling", "nonlinear-static", "heat", NULL};
    gboolean needs = ch_model_count(model, CH_ANALYSES) == 0;
    for (int i = 0; i < ch_model_count(model, CH_ANALYSES); i++)
        needs |= !g_strv_contains(STEADY, ch_model_item(model, CH_ANALYSES, i)->kind->key);
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++)
        needs |= ch_item_get_slot(ch_model_item(model, CH_LOADS, i), "acceleration") ||
                 ch_item_get_slot(ch_model_item(model, CH_LOADS, i), "speed");
    return needs;
}

static void check_material(const ChModel *model, const ChItem *item, ChMessages *findings)
{
    const ChMaterial *material = item->data;
    ChUnits units = ch_model_settings(model)->units;
    if (ch_material_only_conducts(material) ||
        (material->density > 0 ? is_plausible(material, units) : !needs_mass(model)))
        return;
    g_autoptr(ChMembers) members = ch_item_dup_members(model, item);
    if (members->elements->len == 0)
        return;
    ChMessage *message =
        material->density == 0
            ? ch_findings_add(findings, CH_WARNING, item,
                              "has no density, so its elements have no mass")
            : ch_findings_add(
                  findings, CH_WARNING, item,
                  "has a modulus of %s and a density of %s, which no real material has%s; "
                  "steel is 2.1e11 and 7850 in SI, and 210000 and 7.85e-9 in mm and tonnes",
                  ch_number_rounded(ch_rod_of(material).modulus, 4).text,
                  ch_number_rounded(material->density, 4).text,
                  units == CH_UNITS_NONE ? " in any usual units" : " in the model’s units");
    ch_findings_point_at_elements(message, model->mesh, members->elements);
}

static void check_part(const ChModel *model, int index, ChMessages *findings)
{
    const ChBuiltPart *built = ch_model_built_part(model, index);
    if (ch_part_needs_meshing(built->part))
        ch_findings_add(findings, CH_FAULT, built->part,
                        "has not been meshed with its present settings");
    else if (built->mesh->node_count == 0)
        ch_findings_add(findings, CH_WARNING, built->part, "is empty");
}

static void check_load(const ChStructure *structure, const ChItem *load, ChMessages *findings)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ChHeatApplication) heat =
        ch_load_kind(load)->heat ? ch_heat_application_new(load, structure, &error) : NULL;
    if (!heat && !error)
        g_free(ch_load_dup_nodal(load, structure, &error));
    if (error)
        ch_findings_add(findings, CH_FAULT, load, "cannot be applied: %s", error->message);
}

static gboolean acts_on(const ChStructure *structure, const ChItem *support, int node)
{
    ChRestraint restraint = ch_support_restrain(support, structure->mesh->points[node]);
    for (int i = 0; i < structure->freedoms[node]; i++)
        if (restraint.held & CH_BIT(i) || restraint.stiffness[i] > 0 ||
            support->kind == &CH_BEARING.kind)
            return TRUE;
    return FALSE;
}

static void check_constraint(const ChStructure *structure, const ChItem *item, ChMessages *findings)
{
    gboolean has_set = ch_kind_find_field(item->kind, "set") != NULL;
    g_autoptr(ChMembers) members = has_set
                                       ? ch_findings_dup_members(findings, structure->model, item,
                                                                 ch_item_get_text(item, "set"))
                                       : NULL;
    g_autoptr(GPtrArray) relations = ch_relations_new();
    g_autoptr(GError) error = NULL;
    if ((members || !has_set) &&
        !ch_constraint_kind(item)->relate(item, structure, relations, &error))
        ch_findings_add(findings, CH_FAULT, item, "cannot be applied: %s", error->message);
}

static void check_support(const ChStructure *structure, const ChItem *item, ChMessages *findings)
{
    const ChSupport *support = item->data;
    if (ch_constraint_kind(item)) {
        check_constraint(structure, item, findings);
        return;
    }
    g_autoptr(ChMembers) members =
        ch_findings_dup_members(findings, structure->model, item, support->set);
    if (!members)
        return;
    if (ch_item_get_text(item, "housing") && members->nodes->len > 0 &&
        ch_restraints_find_housing(structure, item, g_array_index(members->nodes, int, 0)) < 0)
        ch_findings_add(
            findings, CH_FAULT, item,
            "finds no other node in its housing; parts that touch may have been merged");
    for (guint i = 0; i < members->nodes->len; i++)
        if (acts_on(structure, item, g_array_index(members->nodes, int, i)))
            return;
    if (!ch_messages_get_fault(findings))
        ch_findings_point_at_nodes(
            ch_findings_add(findings, CH_WARNING, item, "holds no freedom that its nodes have"),
            structure->mesh, members->nodes);
}

ChStructure *ch_check_model(const ChModel *model, ChMessages *findings)
{
    ChStructure *structure = ch_structure_new(model, NULL, findings);
    ch_check_structure(structure, findings);
    return structure;
}

void ch_check_structure(ChStructure *structure, ChMessages *findings)
{
    const ChModel *model = structure->model;
    for (int i = 0; i < ch_model_count(model, CH_PARTS); i++)
        check_part(model, i, findings);

    check_coverage(structure, findings);
    check_geometry(structure, findings);
    ch_check_mesh(structure, findings);
    ch_spin_check(structure, findings);
    ch_inserts_check(structure, findings);
    for (int i = 0; i < ch_model_count(model, CH_MATERIALS); i++)
        check_material(model, ch_model_item(model, CH_MATERIALS, i), findings);
    for (int i = 0; i < ch_model_count(model, CH_SUPPORTS); i++)
        check_support(structure, ch_model_item(model, CH_SUPPORTS, i), findings);
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++)
        check_load(structure, ch_model_item(model, CH_LOADS, i), findings);
}
