#include "analysis/tailoring.h"

#include <string.h>

#include "analysis/findings.h"
#include "analysis/load.h"
#include "base/error.h"
#include "mesh/shaft.h"
#include "model/case.h"

static ChElementType *copy_type(ChStructure *structure, int element)
{
    const ChFamily *family = structure->types[element]->family;
    ChElementType *own = g_memdup2(structure->types[element],
                                   family->head_size ? family->head_size : family->type_size);
    structure->types[element] = own;
    g_ptr_array_add(structure->owned_types, own);
    return own;
}

/* For each element its row after the id, or NULL. A bore that fills the shaft counts as no row. */
static const double **dup_listed_diameters(const ChStructure *structure)
{
    const double **listed = g_new0(const double *, structure->mesh->element_count + 1);
    for (int i = 0; i < ch_model_count(structure->model, CH_SECTIONS); i++) {
        GArray *const *cells =
            ch_item_get_slot(ch_model_item(structure->model, CH_SECTIONS, i), "diameters");
        for (guint first = 0; cells && first < (*cells)->len; first += 5) {
            const double *row = &g_array_index(*cells, double, first);
            int element = ch_mesh_find_element(structure->mesh, (int)*row);
            if (element >= 0 && structure->sections[element] == i && row[2] < row[1] &&
                row[4] < row[3])
                listed[element] = row + 1;
        }
    }
    return listed;
}

static void fit_shafts(ChStructure *structure, ChMessages *findings)
{
    g_autoptr(GArray) strangers = ch_indices_new();
    g_autofree const double **listed = dup_listed_diameters(structure);
    for (int element = 0; element < structure->mesh->element_count; element++) {
        const ChElementType *shared = structure->types[element];
        double diameters[2][2];
        if (!shared || !shared->family->fit)
            continue;
        if (listed[element])
            memcpy(diameters, listed[element], sizeof diameters);
        if (listed[element] || ch_shaft_find_diameters(structure->model, element, diameters)) {
            shared->family->fit(copy_type(structure, element), diameters);
        } else {
            g_array_append_val(strangers, element);
            structure->types[element] = NULL;
        }
    }
    ch_findings_add_for_elements(findings, CH_FAULT, structure->mesh, strangers,
                                 "is not of a rotor shaft, so it needs a beam section");
}

static void find_joints(ChStructure *structure, int index, ChMessages *findings)
{
    const ChItem *section = ch_model_item(structure->model, CH_SECTIONS, index);
    const char *set = ch_item_get_text(section, "joints");
    g_autoptr(ChMembers) members =
        set && ch_item_uses_field(section, ch_kind_find_field(section->kind, "joints"))
            ? ch_findings_dup_members(findings, structure->model, section, set)
            : NULL;
    if (!members)
        return;
    g_autofree guint8 *is_joint = ch_indices_dup_mask(members->nodes, structure->mesh->node_count);
    ChElementType *made[CH_SHAPE_TRI3][4] = {0};
    gboolean any = FALSE;
    for (int element = 0; element < structure->mesh->element_count; element++) {
        if (structure->sections[element] != index || !structure->types[element])
            continue;
        const int *ends = ch_mesh_element_nodes(structure->mesh, element);
        guint plain = (guint)!is_joint[ends[0]] + 2 * (guint)!is_joint[ends[1]];
        ChElementType **type = &made[structure->types[element]->shape][plain];
        *type = *type ? *type : copy_type(structure, element);
        (*type)->plain_ends = plain;
        structure->types[element] = *type;
        any |= plain != 3;
    }
    if (!any)
        ch_findings_add(findings, CH_WARNING, section,
                        "has none of its joints at an end of its elements");
}

/* For each node its row, after the id. */
static const double **dup_rows_by_node(const ChStructure *structure, const ChItem *section,
                                       const ChField *field, ChMessages *findings)
{
    const GArray *cells = *(GArray **)ch_field_slot(field, section->data);
    const double **rows =
        cells->len ? g_new0(const double *, structure->mesh->node_count + 1) : NULL;
    for (guint first = 0; first < cells->len; first += (guint)ch_field_count_columns(field)) {
        const double *row = &g_array_index(cells, double, first);
        int node = ch_mesh_find_node(structure->mesh, (int)*row);
        if (node < 0) {
            ch_findings_add(findings, CH_FAULT, section, "lists node %d, which does not exist",
                            (int)*row);
            break;
        }
        rows[node] = row + 1;
    }
    return rows;
}

static void find_node_rows(ChStructure *structure, int index, ChMessages *findings)
{
    const ChItem *section = ch_model_item(structure->model, CH_SECTIONS, index);
    const double **tables[2] = {0};
    int count = 0;
    for (const ChField *field = section->kind->fields;
         field->key && ((const ChFamily *)section->kind)->shapes; field++)
        if (field->type == CH_FIELD_ROWS && g_str_equal(field->columns->key, "node") && count < 2)
            tables[count++] = dup_rows_by_node(structure, section, field, findings);
    for (int element = 0; (tables[0] || tables[1]) && element < structure->mesh->element_count;
         element++) {
        if (structure->sections[element] != index || !structure->types[element])
            continue;
        ChNodeRows own = {0};
        gboolean any = FALSE;
        for (int i = 0; i < 2 * structure->types[element]->nodes; i++) {
            own.rows[i % 2][i / 2] =
                tables[i % 2]
                    ? tables[i % 2][ch_mesh_element_nodes(structure->mesh, element)[i / 2]]
                    : NULL;
            any |= own.rows[i % 2][i / 2] != NULL;
        }
        if (!any)
            continue;
        ChNodeRows *kept = g_memdup2(&own, sizeof own);
        g_ptr_array_add(structure->owned_types, kept);
        copy_type(structure, element)->by_node = kept;
    }
    g_free(tables[0]);
    g_free(tables[1]);
}

/* A solid or a sheet follows the temperature from point to point; the others take its mean. */
ChElementType *ch_tailor_dup_heated_type(const ChElementType *type, const ChHeating *heating)
{
    gsize size = type->family->head_size ? type->family->head_size : type->family->type_size;
    ChElementType *own = memcpy(g_malloc(size + sizeof heating->mean), type, size);
    double mean = 0;
    for (int a = 0; a < own->nodes; a++)
        mean += heating->mean[a] / own->nodes;
    ChMaterial heated = ch_material_at(own->material, mean);
    own->rises = memcpy((char *)own + size, heating->mean, sizeof heating->mean);
    own->rod = ch_rod_of(&heated);
    return own;
}
static gboolean heat_element(ChStructure *structure, int element, const ChHeating *heating,
                             GError **error)
{
    const ChItem *section =
        ch_model_item(structure->model, CH_SECTIONS, structure->sections[element]);
    g_autoptr(GPtrArray) names = ch_item_dup_references(section, CH_MATERIALS);
    gboolean varies = FALSE;
    gboolean mixed = FALSE;
    for (guint i = 0; i < names->len; i++) {
        varies |= ch_material_varies(
            ch_model_find(structure->model, CH_MATERIALS, names->pdata[i])->data);
        mixed |= !g_str_equal(names->pdata[i], names->pdata[0]);
    }
    if (!varies || mixed)
        return !varies ||
               ch_fail(error, CH_ERROR_MODEL,
                       "“%s” has several materials, so none can change when heated", section->name);
    ChElementType *own = ch_tailor_dup_heated_type(structure->types[element], heating);
    structure->types[element] = own;
    g_ptr_array_add(structure->owned_types, own);
    return TRUE;
}

ChStructure *ch_tailor_dup_heated(const ChStructure *structure, const char *load_case,
                                  GError **error)
{
    const ChModel *model = structure->model;
    gboolean varies = FALSE;
    for (int i = 0; i < ch_model_count(model, CH_MATERIALS); i++)
        varies |= ch_material_varies(ch_model_item(model, CH_MATERIALS, i)->data);
    g_autofree double *factors = ch_case_dup_factors(model, load_case);
    g_autoptr(ChLoading) loading = ch_loading_new(structure, CH_LUMPING_NONE);
    for (int i = 0; varies && i < ch_model_count(model, CH_LOADS); i++)
        if (factors[i] != 0 &&
            !ch_loading_add(loading, ch_model_item(model, CH_LOADS, i), factors[i], error))
            return NULL;
    if (!loading->heatings)
        return ch_structure_ref(structure);
    g_autoptr(ChMessages) unused = ch_messages_new();
    g_autoptr(ChStructure) heated = ch_structure_new(model, structure, unused);
    heated->sound = structure->sound;
    for (int element = 0; element < model->mesh->element_count; element++)
        if (heated->types[element] &&
            !heat_element(heated, element, &loading->heatings[element], error))
            return NULL;
    return g_steal_pointer(&heated);
}

void ch_tailor_types(ChStructure *structure, ChMessages *findings)
{
    fit_shafts(structure, findings);
    for (int index = 0; index < ch_model_count(structure->model, CH_SECTIONS); index++) {
        find_joints(structure, index, findings);
        find_node_rows(structure, index, findings);
    }
}
