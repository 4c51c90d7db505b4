#include "analysis/stresses.h"

#include "analysis/findings.h"
#include "elements/beam_section.h"
#include "elements/shell_strain.h"
#include "results/quantity.h"

#include <string.h>

/* Shells whose normals differ by more than 30° do not share a point. */
static const double SMOOTH = 0.866;

enum {
    BATCH = 64,
    STATES = 32,
    MOST_STATIONS = 9
};

/* The fields of each kind of stress, whose components lie side by side in what is recovered. */
static const struct {
    const char *names[2];
    int components[2];
} KINDS[CH_STRESS_KIND_COUNT] = {
    [CH_STRESS_SOLID] = {{CH_STRESS}, {6}},
    [CH_STRESS_SHELL] = {{CH_SHELL_STRESS, CH_SHELL_RESULTANTS}, {12, 8}},
    [CH_STRESS_LINE] = {{CH_BEAM_FORCES, CH_BEAM_STRESS}, {6, 9}},
};

typedef struct {
    int section, sharers;
    int next;      /* another point at the same node, or −1 */
    ChVec3 normal; /* the sum over its sharers */
} Point;

typedef struct ChStressSites {
    const ChStructure *structure;
    ChSites *sites;
    GArray *points;
    int firsts[CH_STRESS_KIND_COUNT + 1];
    int stations;
    int plies;  /* the most of any shell, or 0 if the plies of none are of interest */
    gsize room; /* for what is recovered from one element in one state */
} Layout;

static ChStressKind kind_of(const ChStructure *structure, int element)
{
    const ChElementType *type = structure->types[element];
    return type && type->nodes > 1 ? type->family->stress_kind : CH_STRESS_NONE;
}

static ChVec3 find_normal(const ChPiece *piece, int a)
{
    ChShape shape = piece->type->shape;
    ChBasis basis;
    if (ch_shape_dimension(shape) != 2)
        return ch_vec3_axis(2);
    /* Just inside, since a collapsed corner has none. */
    ch_basis_evaluate(shape, ch_vec3_mix(ch_shape_node(shape, a), ch_shape_centre(shape), 1e-6),
                      &basis);
    return ch_vec3_unit(ch_shell_area_vector(&basis, piece->x, piece->type->nodes));
}

/* `head` is the newest point at the node that may be shared, or −1. */
static int join_point(Layout *layout, int *head, int node, int section, ChVec3 normal)
{
    int index = *head;
    for (Point *point; index >= 0; index = point->next) {
        point = &g_array_index(layout->points, Point, index);
        if (point->section != section || ch_vec3_dot(ch_vec3_unit(point->normal), normal) < SMOOTH)
            continue;
        point->sharers++;
        point->normal = ch_vec3_add(point->normal, normal);
        return index;
    }
    g_array_append_vals(layout->points, (&(Point){section, 1, *head, normal}), 1);
    g_array_append_val(layout->sites->nodes, node);
    return *head = (int)layout->points->len - 1;
}

static int find_nearest_node(ChShape shape, double at)
{
    int nearest = 0;
    for (int a = 1; a < ch_shape_node_count(shape); a++)
        nearest = fabs(ch_shape_node(shape, a).x - at) < fabs(ch_shape_node(shape, nearest).x - at)
                      ? a
                      : nearest;
    return nearest;
}

static void find_room(Layout *layout)
{
    const ChStructure *structure = layout->structure;
    layout->room = (gsize)MOST_STATIONS * CH_LINE_WIDTH;
    for (int element = 0; element < structure->mesh->element_count; element++) {
        const ChElementType *type = structure->types[element];
        layout->room = MAX(layout->room, type ? (gsize)type->nodes * type->stress_width : 0);
        layout->plies = MAX(layout->plies, type && type->by_ply ? ch_element_count_plies(type) : 0);
    }
}

static void lay_out(Layout *layout)
{
    const ChStructure *structure = layout->structure;
    const ChMesh *mesh = structure->mesh;
    guint lines = structure->skin->lines->len;
    layout->stations = lines <= 500 ? MOST_STATIONS : lines <= 2000 ? 5 : 3;
    int total = 0;
    for (int element = 0; element <= mesh->element_count; element++) {
        g_array_append_val(layout->sites->starts, total);
        ChStressKind kind =
            element < mesh->element_count ? kind_of(structure, element) : CH_STRESS_NONE;
        total += kind == CH_STRESS_LINE ? layout->stations
                 : kind                 ? structure->types[element]->nodes
                                        : 0;
    }
    g_array_set_size(layout->sites->members, (guint)total);
    g_autofree int *heads =
        memset(g_new(int, mesh->node_count + 1), 0xff, mesh->node_count * sizeof(int));
    for (ChStressKind kind = CH_STRESS_SOLID; kind < CH_STRESS_KIND_COUNT; kind++) {
        for (int element = 0; element < mesh->element_count; element++) {
            if (kind_of(structure, element) != kind)
                continue;
            ChPiece piece = ch_structure_piece(structure, element);
            int *members = &g_array_index(layout->sites->members, int,
                                          g_array_index(layout->sites->starts, int, element));
            for (int a = 0; kind != CH_STRESS_LINE && a < piece.type->nodes; a++)
                members[a] = join_point(layout, &heads[piece.nodes[a]], piece.nodes[a],
                                        structure->sections[element], find_normal(&piece, a));
            for (int i = 0; kind == CH_STRESS_LINE && i < layout->stations; i++)
                members[i] =
                    join_point(layout, &(int){-1},
                               piece.nodes[find_nearest_node(piece.type->shape,
                                                             2.0 * i / (layout->stations - 1) - 1)],
                               -1, ch_vec3_axis(2));
        }
        layout->firsts[kind + 1] = (int)layout->points->len;
    }
}

static double project(const double *tensor, ChVec3 a, ChVec3 b)
{
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += tensor[i] * a.at[i] * b.at[i] +
               tensor[3 + i] * (a.at[i] * b.at[(i + 1) % 3] + b.at[i] * a.at[(i + 1) % 3]);
    return sum;
}

/* Axis 1 is x as the surface sees it, or z where x is within 0.1° of the normal. */
static void restate_resultants(ChVec3 normal, double *values)
{
    ChVec3 one =
        ch_vec3_unit(ch_vec3_reject(ch_vec3_axis(fabs(normal.x) > 0.9999985 ? 2 : 0), normal));
    ChVec3 two = ch_vec3_cross(normal, one);
    const double *n = values + CH_SHELL_FORCES;
    const double *m = values + CH_SHELL_MOMENTS;
    ChVec3 q =
        ch_vec3(values[CH_SHELL_SHEAR], values[CH_SHELL_SHEAR + 1], values[CH_SHELL_SHEAR + 2]);
    const double local[] = {project(n, one, one), project(n, two, two), project(n, one, two),
                            project(m, one, one), project(m, two, two), project(m, one, two),
                            ch_vec3_dot(q, one),  ch_vec3_dot(q, two)};
    memcpy(values + CH_SHELL_FORCES, local, sizeof local);
}

typedef struct {
    ChResultField *of_kind[CH_STRESS_KIND_COUNT][2], *of_plies[CH_PLY_STRESSES];
} Fields;

/* A wall with fewer plies than the field repeats its last. */
static void add_plies(const Fields *fields, const ChElementType *type, const double *values,
                      int point, double share)
{
    int own = ch_element_count_plies(type);
    for (int c = 0; c < CH_PLY_STRESSES && fields->of_plies[c]; c++) {
        ChResultField *field = fields->of_plies[c];
        for (int i = 0; i < field->components; i++)
            field->real[(gsize)(point - field->first) * field->components + i] +=
                share *
                values[CH_SHELL_PLIES + (2 * MIN(i / 2, own - 1) + i % 2) * CH_PLY_STRESSES + c];
    }
}

static void add_element(const Layout *layout, int element, double *values, int count,
                        Fields *fields)
{
    ChStressKind kind = kind_of(layout->structure, element);
    const ChElementType *type = layout->structure->types[element];
    const int *starts = &g_array_index(layout->sites->starts, int, element);
    for (int state = 0; state < count; state++) {
        for (int member = starts[0]; member < starts[1]; member++, values += type->stress_width) {
            int index = g_array_index(layout->sites->members, int, member);
            const Point *point = &g_array_index(layout->points, Point, index);
            double share = 1.0 / point->sharers;
            if (kind == CH_STRESS_SHELL) {
                restate_resultants(ch_vec3_unit(point->normal), values);
                add_plies(&fields[state], type, values, index, share);
            }
            for (int f = 0; f < 2 && fields[state].of_kind[kind][f]; f++) {
                ChResultField *field = fields[state].of_kind[kind][f];
                for (int c = 0; c < field->components; c++)
                    field->real[(gsize)(index - field->first) * field->components + c] +=
                        share * values[f * KINDS[kind].components[0] + c];
            }
        }
    }
}

static void recover_batch(const Layout *layout, ChLumping lumping, const ChCondition *conditions,
                          int count, int first, double *buffer, Fields *fields)
{
    const ChStructure *structure = layout->structure;
    int end = MIN(first + BATCH, structure->mesh->element_count);
#pragma omp parallel for schedule(dynamic, 4) if (structure->mesh->element_count > BATCH)
    for (int element = first; element < end; element++) {
        if (!kind_of(structure, element))
            continue;
        ChPiece piece = ch_structure_piece(structure, element);
        ChElementState states[STATES];
        for (int s = 0; s < count; s++) {
            /* Lumped mass belongs to the nodes. */
            ChCondition own = {conditions[s].displacement,
                               lumping ? NULL : conditions[s].acceleration, conditions[s].loading};
            states[s] = ch_condition_of_piece(&own, &piece, element);
        }
        piece.type->family->recover(piece.type, piece.x, states, count, layout->stations,
                                    buffer + (gsize)(element - first) * STATES * layout->room);
    }
    for (int element = first; element < end; element++)
        add_element(layout, element, buffer + (gsize)(element - first) * STATES * layout->room,
                    count, fields);
}

/* NULL if it would be empty. */
static ChResultField *add_field(const Layout *layout, ChStep *step, ChStressKind kind,
                                const char *name, int components)
{
    int count = layout->firsts[kind + 1] - layout->firsts[kind];
    if (count == 0 || components == 0)
        return NULL;
    ChResultField *field = ch_result_field_new(name, count, components, FALSE);
    field->location = CH_AT_POINTS;
    field->first = layout->firsts[kind];
    g_ptr_array_add(step->fields, field);
    return field;
}

static void add_fields(const Layout *layout, ChStep *step, Fields *fields)
{
    for (int i = 2 * CH_STRESS_SOLID; i < 2 * CH_STRESS_KIND_COUNT; i++)
        fields->of_kind[i / 2][i % 2] = add_field(layout, step, i / 2, KINDS[i / 2].names[i % 2],
                                                  KINDS[i / 2].components[i % 2]);
    for (int c = 0; c < CH_PLY_STRESSES; c++)
        fields->of_plies[c] =
            add_field(layout, step, CH_STRESS_SHELL, CH_PLY_FIELDS[c], 2 * layout->plies);
}

static void warn_of_sections(const ChModel *model, ChMessages *messages)
{
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++) {
        const ChItem *section = ch_model_item(model, CH_SECTIONS, i);
        const ChProfile *profile = section->kind->fields == CH_BEAM_FIELDS
                                       ? &((const ChBeamSection *)section->data)->profile
                                       : NULL;
        if (profile && profile->shape == CH_PROFILE_GENERAL && profile->fibre_1 == 0 &&
            profile->fibre_2 == 0)
            ch_findings_add(messages, CH_WARNING, section,
                            "gives no outer fibres, so its stresses leave out bending");
    }
}

ChStressSites *ch_stress_sites_new(const ChStructure *structure, ChSites *sites,
                                   ChMessages *messages)
{
    Layout *layout = g_new(Layout, 1);
    *layout = (Layout){structure, sites, g_array_new(FALSE, FALSE, sizeof(Point))};
    lay_out(layout);
    find_room(layout);
    warn_of_sections(structure->model, messages);
    return layout;
}

void ch_stress_sites_free(ChStressSites *layout)
{
    g_array_unref(layout->points);
    g_free(layout);
}

void ch_stress_sites_add(const ChStressSites *layout, ChStep *step, ChStressSource *source,
                         gpointer data)
{
    int elements = layout->structure->mesh->element_count;
    g_autofree double *buffer = g_new0(double, layout->room *BATCH);
    Fields fields = {0};
    add_fields(layout, step, &fields);
    for (int first = 0; first < elements; first += BATCH) {
        int count = MIN(BATCH, elements - first);
#pragma omp parallel for schedule(dynamic, 4)
        for (int i = 0; i < count; i++)
            if (kind_of(layout->structure, first + i))
                source(data, first + i, layout->stations, buffer + i * layout->room);
        for (int i = 0; i < count; i++)
            add_element(layout, first + i, buffer + i * layout->room, 1, &fields);
    }
}

gboolean ch_stresses_add(const ChProblem *problem, const GArray *conditions, const GPtrArray *steps,
                         ChResult *result, GError **error)
{
    g_autoptr(ChStressSites) layout =
        ch_stress_sites_new(problem->structure, &result->sites, problem->messages);
    int elements = problem->structure->mesh->element_count;
    g_autofree double *buffer = g_new0(double, layout->room *BATCH *STATES);
    for (guint done = 0; done < conditions->len; done += STATES) {
        int count = (int)MIN(STATES, conditions->len - done);
        Fields fields[STATES] = {0};
        for (int s = 0; s < count; s++)
            add_fields(layout, steps->pdata[done + s], &fields[s]);
        for (int first = 0; first < elements; first += BATCH) {
            if (!ch_progress_report(&problem->options->progress, "Finding stresses",
                                    (done + count * first / (double)elements) / conditions->len,
                                    error))
                return FALSE;
            recover_batch(layout, problem->lumping, &g_array_index(conditions, ChCondition, done),
                          count, first, buffer, fields);
        }
    }
    return TRUE;
}

void ch_stresses_add_energies(const ChProblem *problem, const GArray *conditions,
                              const GPtrArray *steps)
{
    const ChStructure *structure = problem->structure;
    g_autofree double **energies = g_new0(double *, conditions->len + 1);
    for (guint s = 0; s < conditions->len; s++) {
        ChResultField *field =
            ch_result_field_new(CH_STRAIN_ENERGY, structure->mesh->element_count, 1, FALSE);
        field->location = CH_AT_ELEMENTS;
        energies[s] = field->real;
        g_ptr_array_add(((ChStep *)steps->pdata[s])->fields, field);
    }
#pragma omp parallel for schedule(dynamic, 16) if (structure->mesh->element_count > BATCH)
    for (int element = 0; element < structure->mesh->element_count; element++) {
        ChPiece piece = ch_structure_piece(structure, element);
        double k[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
        double forces[CH_MOST_FREEDOMS];
        if (piece.type)
            ch_piece_stiffness(&piece, k);
        for (guint s = 0; piece.type && s < conditions->len; s++)
            energies[s][element] = ch_condition_resist(&g_array_index(conditions, ChCondition, s),
                                                       &piece, element, k, NULL, forces);
    }
}
