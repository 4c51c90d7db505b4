#include "analysis/check_mesh.h"

#include "analysis/findings.h"
#include "analysis/restraints.h"
#include "mesh/incidence.h"
#include "mesh/quality.h"
#include "model/coincident.h"

static void check_duplicates(const ChStructure *structure, const guint8 *made_of_material,
                             ChMessages *findings)
{
    const ChMesh *mesh = structure->mesh;
    g_autoptr(ChIncidence) incidence = ch_incidence_new(mesh, made_of_material);
    g_autoptr(GArray) repeats = ch_indices_new();
    for (int element = 0; element < mesh->element_count; element++) {
        const ChCell *cell = ch_shape_info(mesh->elements[element].shape)->cell;
        int other =
            made_of_material[element]
                ? ch_incidence_find_sharer(incidence, mesh, element, cell->dimension,
                                           ch_mesh_element_nodes(mesh, element), cell->corner_count)
                : -1;
        if (other >= 0 && other < element &&
            mesh->elements[other].shape == mesh->elements[element].shape)
            g_array_append_val(repeats, element);
    }
    ch_findings_add_for_elements(findings, CH_WARNING, mesh, repeats,
                                 "has the same nodes as an earlier element, so it counts twice");
}

/* Nodes that a spring joins are in one place on purpose. */
static void check_seams(const ChStructure *structure, const guint8 *made_of_material,
                        ChMessages *findings)
{
    const ChMesh *mesh = structure->mesh;
    g_autofree guint8 *included = g_memdup2(structure->freedoms, mesh->node_count + 1);
    for (int element = 0; element < mesh->element_count; element++)
        if (structure->active[element] && !made_of_material[element] &&
            structure->types[element]->nodes == 2)
            included[ch_mesh_element_nodes(mesh, element)[1]] = FALSE;
    ChVec3 low;
    ChVec3 high;
    g_autofree int *masters =
        ch_mesh_find_coincident(mesh, included, 1e-6 * ch_mesh_bounds(mesh, &low, &high));
    g_autoptr(GArray) doubled = ch_indices_new();
    for (int node = 0; node < mesh->node_count; node++)
        if (masters[node] != node)
            g_array_append_val(doubled, node);
    if (doubled->len == 0)
        return;
    int first = g_array_index(doubled, int, 0);
    g_autofree char *more =
        doubled->len > 1 ? g_strdup_printf(" (and %u more pairs)", doubled->len - 1) : g_strdup("");
    ch_findings_point_at_nodes(ch_messages_add(findings, CH_WARNING, CH_NOWHERE,
                                               "nodes %d and %d%s lie in one place but are not "
                                               "joined; unless that is a crack, merge them",
                                               mesh->node_ids[masters[first]],
                                               mesh->node_ids[first], more),
                               mesh, doubled);
}

static void check_joints(const ChStructure *structure, ChMessages *findings)
{
    g_autofree guint8 *made_of_material = g_new0(guint8, structure->mesh->element_count + 1);
    for (int element = 0; element < structure->mesh->element_count; element++)
        made_of_material[element] =
            structure->active[element] && structure->types[element]->material;
    check_duplicates(structure, made_of_material, findings);
    check_seams(structure, made_of_material, findings);
}

static void check_quality(const ChStructure *structure, ChMessages *findings)
{
    static const char *const TEXTS[] = {
        "is over 100 times as long as it is wide or thick, which costs accuracy",
        "has a corner within 3° of flat or sharp, which costs accuracy",
        "is warped by more than 30°, which costs accuracy; refine the mesh there",
    };
    const ChMesh *mesh = structure->mesh;
    g_autofree guint8 *flaws = g_new0(guint8, mesh->element_count + 1);
#pragma omp parallel for schedule(static) if (mesh->element_count > 5000)
    for (int element = 0; element < mesh->element_count; element++) {
        ChQuality quality = ch_element_quality(mesh, element);
        if (structure->active[element] && !structure->types[element]->family->inflate)
            flaws[element] = quality.stretch > 100  ? 1
                             : quality.skew < 0.052 ? 2
                             : quality.warp > 30    ? 3
                                                    : 0;
    }
    for (int flaw = 1; flaw <= 3; flaw++) {
        g_autoptr(GArray) elements = ch_indices_new();
        for (int element = 0; element < mesh->element_count; element++)
            if (flaws[element] == flaw)
                g_array_append_val(elements, element);
        ch_findings_add_for_elements(findings, CH_WARNING, mesh, elements, TEXTS[flaw - 1]);
    }
}

static void check_shell_edges(const ChStructure *structure, ChMessages *findings)
{
    const ChMesh *mesh = structure->mesh;
    const ChSkin *skin = structure->skin;
    g_autoptr(GArray) free_nodes = ch_indices_new();
    g_autoptr(GArray) opposed = ch_indices_new();
    g_autoptr(GArray) folded = ch_indices_new();
    int free_edges = 0;
    for (guint i = 0; i < skin->edges->len; i++) {
        const ChEdge *edge = &g_array_index(skin->edges, ChEdge, i);
        const ChFace *second =
            edge->face_count == 2 ? &g_array_index(skin->faces, ChFace, edge->faces[1]) : NULL;
        const ChElementType *type =
            structure->types[g_array_index(skin->faces, ChFace, edge->faces[0]).element];
        if (ch_shape_dimension(type->shape) != 2)
            continue;
        if (type->family->find_plane) {
            if (second && ch_vec3_length(ch_vec3_cross(
                              ch_face_normal(second, mesh),
                              ch_face_normal(&g_array_index(skin->faces, ChFace, edge->faces[0]),
                                             mesh))) > CH_PLANE_TILT)
                g_array_append_val(folded, second->element);
            continue;
        }
        free_edges += edge->face_count == 1;
        g_array_append_vals(free_nodes, edge->nodes,
                            edge->face_count == 1 ? (guint)ch_shape_node_count(edge->shape) : 0);
        if (second && ch_shape_dimension(mesh->elements[second->element].shape) == 2 &&
            ch_face_runs_along(second, edge))
            g_array_append_val(opposed, second->element);
    }
    ch_indices_make_unique(folded);
    ch_findings_add_for_elements(findings, CH_FAULT, mesh, folded,
                                 "is out of the plane of a plane element beside it; a folded sheet "
                                 "needs a membrane or a shell section");
    ch_indices_make_unique(opposed);
    ch_indices_make_unique(free_nodes);
    ch_findings_add_for_elements(
        findings, ch_model_count(structure->model, CH_LOADS) > 0 ? CH_WARNING : CH_NOTE, mesh,
        opposed,
        "has its normal opposite to a neighbour’s, which matters to pressure and not to modes");
    if (free_edges > 0)
        ch_findings_point_at_nodes(
            ch_messages_add(
                findings, CH_NOTE, CH_NOWHERE,
                "the shells have %d free element edges; any inside the outline is a slit",
                free_edges),
            mesh, free_nodes);
}

static void check_loose_nodes(const ChStructure *structure, ChMessages *findings)
{
    const ChMesh *mesh = structure->mesh;
    g_autofree guint8 *used = g_new0(guint8, mesh->node_count + 1);
    for (int i = 0; i < mesh->connectivity_count; i++)
        used[mesh->connectivity[i]] = TRUE;
    g_autoptr(GArray) loose = ch_indices_new();
    for (int node = 0; node < mesh->node_count; node++)
        if (!used[node] && !structure->freedoms[node])
            g_array_append_val(loose, node);
    if (loose->len == 0)
        return;
    g_autofree char *more =
        loose->len > 1 ? g_strdup_printf(" (and %u more)", loose->len - 1) : g_strdup("");
    ch_findings_point_at_nodes(ch_messages_add(findings, CH_NOTE, CH_NOWHERE,
                                               "node %d%s belongs to no element, and takes no part",
                                               mesh->node_ids[g_array_index(loose, int, 0)], more),
                               mesh, loose);
}

void ch_check_mesh(const ChStructure *structure, ChMessages *findings)
{
    if (structure->sound)
        check_quality(structure, findings);
    check_joints(structure, findings);
    check_shell_edges(structure, findings);
    check_loose_nodes(structure, findings);
}
