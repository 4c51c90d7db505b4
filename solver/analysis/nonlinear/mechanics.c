#include "analysis/nonlinear/mechanics.h"

#include "analysis/findings.h"
#include "analysis/nonlinear/ties.h"
#include "analysis/problem.h"
#include "analysis/projection.h"
#include "analysis/tailoring.h"
#include "base/error.h"
#include "elements/shell.h"
#include "model/plasticity.h"

#include <cblas.h>
#include <string.h>

void ch_mechanics_free(ChMechanics *mechanics)
{
    for (ChLoadPattern *pattern = mechanics->patterns;
         pattern < mechanics->patterns + mechanics->loads; pattern++) {
        g_clear_pointer(&pattern->loading, ch_loading_free);
        g_clear_pointer(&pattern->imposed, ch_result_field_unref);
        g_clear_pointer(&pattern->nodes, g_array_unref);
    }
    g_clear_pointer(&mechanics->equations, ch_equations_free);
    g_clear_pointer(&mechanics->ties, g_array_unref);
    g_clear_pointer(&mechanics->tangent, ch_tangent_free);
    g_free(mechanics->patterns);
    g_free(mechanics->memory_starts);
    g_free(mechanics);
}

int ch_mechanics_count_unknowns(const ChMechanics *mechanics)
{
    return mechanics->equations->count + (int)mechanics->ties->len;
}

ChPiece ch_mechanics_piece(const ChMechanics *mechanics, int index)
{
    return ch_equations_piece(mechanics->equations, mechanics->structure, index);
}

static gboolean is_on(const ChItem *analysis, const char *key)
{
    const gboolean *slot = ch_item_get_slot(analysis, key);
    return !slot || *slot;
}

static gboolean check_section(const ChMechanics *mechanics, const ChItem *section,
                              const ChElementType *type, GError **error)
{
    const ChFamily *family = (const ChFamily *)section->kind;
    g_autoptr(GPtrArray) names = ch_item_dup_references(section, CH_MATERIALS);
    gboolean yields = FALSE;
    for (guint i = 0; i < names->len && mechanics->yields; i++)
        yields |= ch_material_yields(
            ch_model_find(mechanics->structure->model, CH_MATERIALS, names->pdata[i])->data);
    if (mechanics->large && !family->deform && (family->stiffness || !family->mass))
        ch_findings_add(mechanics->messages, CH_WARNING, section,
                        "stays linear in “%s”, so it must not turn far", mechanics->analysis->name);
    if (yields && !family->count_memory)
        ch_findings_add(mechanics->messages, CH_WARNING, section,
                        "stays elastic in “%s”; only solids, sheets, shells and trusses yield",
                        mechanics->analysis->name);
    return !yields || !type || family->stress_kind != CH_STRESS_SHELL ||
           !((const ChShell *)type)->shared->law.apart ||
           ch_fail(error, CH_ERROR_MODEL,
                   "“%s” bends like another plate, so it cannot yield; give it plies",
                   section->name);
}

static gboolean check_sections(const ChMechanics *mechanics, GError **error)
{
    const ChStructure *structure = mechanics->structure;
    int count = ch_model_count(structure->model, CH_SECTIONS);
    g_autofree const ChElementType **types = g_new0(const ChElementType *, count + 1);
    for (int element = 0; element < structure->mesh->element_count; element++)
        if (structure->types[element])
            types[structure->sections[element]] = structure->types[element];
    for (int i = 0; i < count; i++)
        if (!check_section(mechanics, ch_model_item(structure->model, CH_SECTIONS, i), types[i],
                           error))
            return FALSE;
    return ch_problem_check_materials(structure, error);
}

static gboolean add_pattern(ChMechanics *mechanics, int index, GError **error)
{
    const ChModel *model = mechanics->structure->model;
    const ChItem *load = ch_model_item(model, CH_LOADS, index);
    ChLoadPattern *pattern = &mechanics->patterns[index];
    g_autofree double *alone = g_new0(double, mechanics->loads);
    GError *broken = NULL;
    alone[index] = 1;
    if (!ch_load_kind(load)->add)
        return TRUE;
    pattern->imposed = ch_project_dup_imposed(mechanics->equations, model, alone, &broken);
    if (broken) {
        g_propagate_error(error, broken);
        return FALSE;
    }
    pattern->nodes = ch_load_dup_nodes(load, model, NULL);
    pattern->loading = ch_loading_new(mechanics->structure, CH_LUMPING_NONE);
    return ch_loading_add(pattern->loading, load, 1, error);
}

static ChEquations *new_equations(const ChStructure *structure, const char *const *ignored,
                                  GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (int i = 0; i < ch_model_count(structure->model, CH_SUPPORTS); i++) {
        const ChItem *support = ch_model_item(structure->model, CH_SUPPORTS, i);
        if (ch_constraint_kind(support) || (ignored && g_strv_contains(ignored, support->name)))
            g_ptr_array_add(names, support->name);
    }
    g_ptr_array_add(names, NULL);
    return ch_equations_new(structure, (const char *const *)names->pdata, error);
}

ChMechanics *ch_mechanics_new(const ChItem *analysis, const ChStructure *structure,
                              const double *used, const ChRunOptions *options, ChMessages *messages,
                              GError **error)
{
    const char *const *const *ignored = ch_item_get_slot(analysis, "ignored_supports");
    int loads = ch_model_count(structure->model, CH_LOADS);
    ChVec3 corners[2];
    double extent = ch_mesh_bounds(structure->mesh, corners, corners + 1);
    g_autoptr(ChMechanics) mechanics = g_new(ChMechanics, 1);
    *mechanics = (ChMechanics){analysis,
                               structure,
                               options,
                               messages,
                               is_on(analysis, "large_displacements"),
                               is_on(analysis, "plasticity"),
                               .nodes = structure->mesh->node_count,
                               .loads = loads,
                               .extent = extent,
                               .lever = extent > 0 ? extent / 10 : 1,
                               .patterns = g_new0(ChLoadPattern, loads + 1)};
    g_autoptr(ChStructure) heatable =
        check_sections(mechanics, error) ? ch_tailor_dup_heated(structure, NULL, error) : NULL;
    mechanics->equations =
        heatable ? new_equations(structure, ignored ? *ignored : NULL, error) : NULL;
    if (!mechanics->equations)
        return NULL;
    mechanics->ties = ch_ties_new(structure, ignored ? *ignored : NULL, mechanics->large);
    mechanics->tangent = ch_tangent_new(ch_mechanics_count_unknowns(mechanics));
    mechanics->pieces = ch_equations_count_pieces(mechanics->equations, structure);
    mechanics->memory_starts = g_new0(gsize, mechanics->pieces + 1);
    for (int i = 0; i < mechanics->pieces; i++)
        mechanics->memory_starts[i + 1] =
            mechanics->memory_starts[i] +
            ch_element_count_memory(ch_mechanics_piece(mechanics, i).type);
    for (int i = 0; i < loads; i++)
        if (used[i] != 0 && !add_pattern(mechanics, i, error))
            return NULL;
    return g_steal_pointer(&mechanics);
}

ChWrench *ch_mechanics_dup_imposed(const ChMechanics *mechanics, const double *factors)
{
    ChWrench *motion = g_new0(ChWrench, mechanics->nodes + 1);
    for (int i = 0; i < mechanics->loads; i++) {
        const ChResultField *field = mechanics->patterns[i].imposed;
        for (int c = 0; field && c < field->components; c++)
            cblas_daxpy(field->count, factors[i], field->real + c, field->components,
                        (double *)motion + c, 6);
    }
    return motion;
}

const ChHeating *ch_mechanics_find_heating(const ChMechanics *mechanics, const double *factors,
                                           int index, ChHeating *room)
{
    gboolean any = FALSE;
    *room = (ChHeating){0};
    for (int i = 0; i < mechanics->loads; i++) {
        const ChHeating *own = ch_loading_get_heating(mechanics->patterns[i].loading, index);
        for (int a = 0; own && a < CH_MOST_NODES; a++)
            room->mean[a] += factors[i] * own->mean[a];
        for (int c = 0; own && c < 3; c++)
            room->slopes[c] += factors[i] * own->slopes[c];
        any |= own != NULL;
    }
    return any ? room : NULL;
}

void ch_mechanics_describe(const ChMechanics *mechanics, const ChStance *start, const ChStance *now,
                           int index, const ChPiece *piece, ChDeformation *deformation)
{
    int f = piece->type->freedoms;
    *deformation = (ChDeformation){.large = mechanics->large,
                                   .flows = mechanics->yields,
                                   .memory = start->memory + mechanics->memory_starts[index]};
    for (int a = 0; a < piece->type->nodes; a++) {
        memcpy(deformation->state.u + (gsize)a * f, now->u[piece->nodes[a]].at, f * sizeof(double));
        if (a < CH_MOST_FACE_NODES)
            deformation->turns[a] = now->turns[piece->nodes[a]];
    }
}

gboolean ch_piece_deform(const ChPiece *piece, const ChDeformation *deformation, ChReply *reply)
{
    const ChElementType *type = piece->type;
    int n = ch_element_type_size(type);
    if (type->family) {
        g_autofree ChElementType *heated =
            type->material && ch_material_varies(type->material)
                ? ch_tailor_dup_heated_type(type, deformation->state.heating
                                                      ? deformation->state.heating
                                                      : &(ChHeating){0})
                : NULL;
        return ch_element_deform(heated ? heated : type, piece->x, deformation, reply);
    }
    cblas_dgemv(CblasRowMajor, CblasNoTrans, n, n, 1, piece->attachment->stiffness, n,
                deformation->state.u, 1, 0, reply->forces, 1);
    if (reply->tangent)
        ch_piece_stiffness(piece, reply->tangent);
    return TRUE;
}

ChStance *ch_stance_new(const ChMechanics *mechanics)
{
    gsize nodes = (gsize)mechanics->nodes;
    ChStance *stance = g_new(ChStance, 1);
    stance->size = nodes * (3 * sizeof(ChWrench) + sizeof(ChTurn)) +
                   sizeof(double) * (mechanics->loads + mechanics->ties->len +
                                     mechanics->memory_starts[mechanics->pieces] + 1);
    stance->u = g_malloc0(stance->size);
    stance->velocity = stance->u + nodes;
    stance->acceleration = stance->velocity + nodes;
    stance->turns = (ChTurn *)(stance->acceleration + nodes);
    stance->factors = (double *)(stance->turns + nodes);
    stance->multipliers = stance->factors + mechanics->loads;
    stance->memory = stance->multipliers + mechanics->ties->len;
    for (gsize node = 0; node < nodes; node++)
        stance->turns[node] = CH_NO_TURN;
    return stance;
}

void ch_stance_free(ChStance *stance)
{
    g_free(stance->u);
    g_free(stance);
}

void ch_stance_copy(ChStance *to, const ChStance *from)
{
    memcpy(to->u, from->u, from->size);
}

void ch_stance_move(const ChMechanics *mechanics, ChStance *stance, double share,
                    const ChWrench *motion)
{
    cblas_daxpy(6 * mechanics->nodes, share, (const double *)motion, 1, (double *)stance->u, 1);
    for (int node = 0; mechanics->large && node < mechanics->nodes; node++)
        if (mechanics->structure->freedoms[node] == 6)
            stance->turns[node] =
                ch_turn_further(&stance->turns[node], ch_vec3_scale(motion[node].moment, share));
}

ChVec3 *ch_stance_dup_points(const ChMechanics *mechanics, const ChStance *stance)
{
    ChVec3 *points = g_new(ChVec3, mechanics->nodes + 1);
    for (int node = 0; node < mechanics->nodes; node++)
        points[node] = ch_vec3_add(mechanics->structure->mesh->points[node], stance->u[node].force);
    return points;
}

double ch_motion_largest(const ChWrench *motion, int nodes, double lever)
{
    double largest = 0;
    for (int node = 0; node < nodes; node++)
        largest = fmax(largest, fmax(ch_vec3_length(motion[node].force),
                                     lever * ch_vec3_length(motion[node].moment)));
    return largest;
}

double ch_motion_dot(const ChMechanics *mechanics, const ChWrench *a, const ChWrench *b)
{
    double sum = 0;
    for (int node = 0; node < mechanics->nodes; node++)
        sum += ch_vec3_dot(a[node].force, b[node].force) +
               mechanics->lever * mechanics->lever * ch_vec3_dot(a[node].moment, b[node].moment);
    return sum;
}
