#include "formats/flat.h"

#include "analysis/analysis.h"
#include "analysis/elimination.h"
#include "base/error.h"
#include "base/safe_file.h"
#include "elements/beam_section.h"
#include "elements/beam_station.h"
#include "model/case.h"
#include "model/set.h"

#include <math.h>
#include <string.h>

void ch_flat_warn(ChFlat *flat, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_hash_table_contains(flat->said, text) && flat->contents->messages)
        ch_messages_add(flat->contents->messages, CH_WARNING, (ChPlace){flat->path}, "%s", text);
    g_hash_table_add(flat->said, text);
}

void ch_flat_lose_fields(ChFlat *flat, const ChItem *item, const char *kept)
{
    g_autoptr(ChItem) fresh = ch_item_new(item->kind, item->name, CH_UNITS_NONE);
    for (const ChField *field = item->kind->fields; field->key; field++) {
        g_autoptr(json_t) own = ch_field_dup_value(field, item->data);
        g_autoptr(json_t) usual = ch_field_dup_value(field, fresh->data);
        if (ch_item_uses_field(item, field) && ch_words_find(kept, field->key) < 0 &&
            !json_equal(own, usual))
            ch_flat_lose(flat, "“%s” of the %s “%s”", field->label,
                         ch_category_info(item->kind->category)->singular, item->name);
    }
}

void ch_flat_lose_group(ChFlat *flat, const ChFlatGroup *group)
{
    ch_flat_lose(
        flat,
        "the %s elements of the section “%s”, whose kind, shape or material this format lacks",
        ch_shape_info(group->type->shape)->key, group->section->name);
}

void ch_flat_print(ChFlat *flat, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    for (; *format; format++) {
        char *end = NULL;
        int width = *format == '%' ? (int)strtol(format + 1, &end, 10) : 0;
        format = end ? end : format;
        if (!end)
            g_string_append_c(flat->text, *format);
        else if (*format == 'd')
            g_string_append_printf(flat->text, "%*d", width, va_arg(arguments, int));
        else
            g_string_append_printf(flat->text, "%*s", width,
                                   *format == 's'
                                       ? va_arg(arguments, const char *)
                                       : g_ascii_formatd(number, sizeof number, "%.13g",
                                                         va_arg(arguments, double) + 0.0));
    }
    va_end(arguments);
}

double ch_flat_number(const ChItem *item, const char *key)
{
    const ChField *field = ch_kind_find_field(item->kind, key);
    g_autoptr(json_t) value =
        field && ch_item_uses_field(item, field) ? ch_field_dup_value(field, item->data) : NULL;
    return json_is_true(value) ? 1 : json_number_value(value);
}

gboolean ch_flat_is(const ChFlatGroup *group, const char *key, const char *word)
{
    const char *value = json_string_value(json_object_get(group->values, key));
    return value && ch_words_find(word, value) >= 0;
}

const ChItem *ch_flat_material(const ChFlat *flat, const ChFlatGroup *group)
{
    return ch_model_find(flat->model, CH_MATERIALS, ch_item_get_text(group->section, "material"));
}

ChVec3 ch_flat_axis(const ChFlat *flat, const ChFlatGroup *group, int element)
{
    ChVec3 x[CH_MOST_NODES];
    ChVec3 frame[3];
    ch_mesh_element_points(flat->mesh, element, x);
    ch_beam_section_frame(group->section->data, ch_vec3_subtract(x[1], x[0]), frame);
    return ch_vec3_rotate(frame[1], frame[0], group->profile.principal_angle);
}

ChVec3 ch_flat_third_point(const ChFlat *flat, const ChFlatGroup *group, int element)
{
    ChVec3 x[CH_MOST_NODES];
    ch_mesh_element_points(flat->mesh, element, x);
    return ch_vec3_step(x[0], ch_vec3_distance(x[0], x[1]), ch_flat_axis(flat, group, element));
}

json_t *ch_flat_dup_plies(const ChFlatGroup *group)
{
    const json_t *v = group->values;
    json_t *plies = json_deep_copy(json_object_get(v, "plies"));
    for (size_t i = json_is_true(json_object_get(v, "symmetric")) ? json_array_size(plies) : 0;
         i-- > 0;)
        json_array_append(plies, json_array_get(plies, i));
    if (plies)
        return plies;
    plies =
        json_pack("[[OOi]]", json_object_get(v, "material"), json_object_get(v, "thickness"), 0);
    if (g_str_equal(group->family, "sandwich")) {
        const char *top =
            json_is_number(json_object_get(v, "top_thickness")) ? "top_thickness" : "thickness";
        json_array_append_new(plies, json_pack("[OOi]", json_object_get(v, "core_material"),
                                               json_object_get(v, "core_thickness"), 0));
        json_array_append_new(
            plies, json_pack("[OOi]", json_object_get(v, "material"), json_object_get(v, top), 0));
    }
    return plies;
}

static void free_group(gpointer data)
{
    ChFlatGroup *group = data;
    json_decref(group->values);
    g_array_unref(group->elements);
    g_free(group);
}

static void add_to_group(ChFlat *flat, GHashTable *by_key, int element)
{
    const ChElementType *type = flat->structure->types[element];
    const ChItem *section =
        ch_model_item(flat->model, CH_SECTIONS, flat->structure->sections[element]);
    const ChBeam *beam =
        ch_words_find("beam pipe shaft", section->kind->key) >= 0 ? (const ChBeam *)type : NULL;
    g_autofree char *key =
        g_strdup_printf("%d %u %a %a", flat->structure->sections[element], type->shape,
                        beam ? beam->profile.area : 0, beam ? beam->profile.torsion : 0);
    ChFlatGroup *group = g_hash_table_lookup(by_key, key);
    if (!group) {
        group = g_new(ChFlatGroup, 1);
        *group = (ChFlatGroup){section, type, beam ? "beam" : section->kind->key,
                               ch_item_dup_values(section), .elements = ch_indices_new()};
        if (beam) {
            group->given = ch_beam_profile_at(beam, 0);
            group->profile = beam->profile;
        }
        g_ptr_array_add(flat->groups, group);
        g_hash_table_insert(by_key, g_steal_pointer(&key), group);
    }
    if (beam && (beam->diameters[0][0] != beam->diameters[1][0] ||
                 beam->diameters[0][1] != beam->diameters[1][1]))
        ch_flat_lose(flat, "the taper within each element of the section “%s”", section->name);
    if (beam && g_str_equal(section->kind->key, "pipe") && type->nodes > 2)
        ch_flat_lose(flat, "the flexibility of the bends of the section “%s”", section->name);
    g_array_append_val(group->elements, element);
}

/* Any symmetric matrix is springs between pairs of freedoms, and to the ground for the rest. */
static void add_springs(ChFlat *flat, const ChPiece *piece)
{
    int f = piece->type->freedoms;
    int n = ch_element_type_size(piece->type);
    g_autofree double *k = ch_element_new_matrix(piece->type);
    ch_piece_stiffness(piece, k);
    for (int i = 0; i < n; i++) {
        double rest = 0;
        for (int j = 0; j < n; j++) {
            rest += k[i * n + j];
            ChFlatSpring spring = {
                {piece->nodes[i / f], piece->nodes[j / f]}, {i % f, j % f}, -k[i * n + j]};
            g_array_append_vals(flat->springs, &spring, j > i && spring.stiffness != 0);
        }
        ChFlatSpring spring = {{piece->nodes[i / f], -1}, {i % f}, rest};
        g_array_append_vals(flat->springs, &spring, fabs(rest) > 1e-13 * fabs(k[i * n + i]));
    }
}

static void add_masses(ChFlat *flat, const ChPiece *piece)
{
    int f = piece->type->freedoms;
    int n = ch_element_type_size(piece->type);
    g_autofree double *m = ch_element_new_matrix(piece->type);
    ch_piece_mass(piece, CH_LUMPING_NONE, m);
    for (int a = 0; a < piece->type->nodes; a++) {
        ChFlatMass mass = {piece->nodes[a]};
        gboolean any = FALSE;
        for (int i = 0; i < f * n; i++) {
            double value = m[a * f * n + i];
            if (i % n / f == a)
                mass.matrix[6 * (i / n) + i % f] = value;
            else if (value != 0)
                ch_flat_lose(flat, "the mass that couples two nodes of a user element");
            any |= value != 0 && i % n / f == a;
        }
        g_array_append_vals(flat->masses, &mass, any);
    }
}

static void add_pieces(ChFlat *flat, const ChRestraints *restraints)
{
    g_autoptr(GHashTable) by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < ch_structure_count_pieces(flat->structure); i++) {
        ChPiece piece = ch_structure_piece(flat->structure, i);
        if (!piece.type)
            continue;
        if (!piece.attachment && piece.type->nodes > 1 &&
            !g_str_equal(piece.type->family->kind.key, "spring")) {
            add_to_group(flat, by_key, i);
            continue;
        }
        add_springs(flat, &piece);
        add_masses(flat, &piece);
    }
    for (guint i = 0; i < restraints->springs->len; i++) {
        ChPiece piece =
            ch_attachment_piece(&g_array_index(restraints->springs, ChAttachment, i), flat->mesh);
        add_springs(flat, &piece);
    }
    for (guint i = 0; i < restraints->links->len; i++)
        ch_flat_lose(
            flat, "the damping, the cross-coupling and the change with speed of the bearing “%s”",
            g_array_index(restraints->links, ChLink, i).bearing->name);
    for (int i = 0; i < ch_model_count(flat->model, CH_SECTIONS); i++) {
        const ChItem *section = ch_model_item(flat->model, CH_SECTIONS, i);
        if (ch_words_find("spring user", section->kind->key) >= 0)
            ch_flat_lose_fields(flat, section,
                                "set direction vector stiffness rotary_stiffness mass");
    }
}

static void add_global_shares(GArray *relation, const ChRestraints *restraints, ChShare share)
{
    const ChNodeFrame *frame = ch_restraints_frame(restraints, share.node);
    ChVec3 axis =
        frame ? frame->axes[share.freedom / 3][share.freedom % 3] : ch_vec3_axis(share.freedom % 3);
    for (int i = 0; i < 3; i++)
        g_array_append_vals(
            relation, &(ChShare){share.node, share.freedom / 3 * 3 + i, share.factor * axis.at[i]},
            fabs(axis.at[i]) > 1e-13);
}

/* Of the first node's shares the largest that is still free comes first. */
static void add_relation(ChFlat *flat, const ChRestraints *restraints, ChShare head,
                         const GArray *leaders, guint8 *taken)
{
    g_autoptr(GArray) relation = g_array_new(FALSE, FALSE, sizeof(ChShare));
    add_global_shares(relation, restraints, head);
    ChShare *shares = &g_array_index(relation, ChShare, 0);
    for (guint i = 1; i < relation->len; i++) {
        if (taken[head.node] & CH_BIT(shares[i].freedom) ||
            (fabs(shares[i].factor) <= fabs(shares->factor) &&
             !(taken[head.node] & CH_BIT(shares->freedom))))
            continue;
        ChShare first = shares[0];
        shares[0] = shares[i];
        shares[i] = first;
    }
    int freedom = shares->freedom;
    taken[head.node] |= CH_BIT(freedom);
    for (guint i = 0; leaders && i < leaders->len; i++)
        add_global_shares(relation, restraints, g_array_index(leaders, ChShare, i));
    if (relation->len == 1)
        flat->held[head.node] |= CH_BIT(freedom);
    else
        g_ptr_array_add(flat->relations, g_steal_pointer(&relation));
}

static void add_supports(ChFlat *flat, const ChRestraints *restraints, const char *const *ignored)
{
    ChElimination *elimination = ch_elimination_new(flat->structure, restraints, ignored);
    g_autofree guint8 *taken = g_new0(guint8, flat->mesh->node_count + 1);
    for (int node = 0; node < flat->mesh->node_count; node++)
        for (int f = 0; f < flat->structure->freedoms[node]; f++) {
            const GArray *leaders = ch_elimination_get_leaders(elimination, node, f);
            if (leaders || restraints->held[node] & CH_BIT(f))
                add_relation(flat, restraints, (ChShare){node, f, -1}, leaders, taken);
        }
    ch_elimination_free(elimination);
}

static const char *const *get_ignored(const ChItem *analysis)
{
    static const char *const NONE[] = {NULL};
    const GStrv *slot = ch_item_get_slot(analysis, "ignored_supports");
    return slot && *slot ? (const char *const *)*slot : NONE;
}

/* A deck has one set of supports, which is that of the first. */
static void list_analyses(ChFlat *flat)
{
    for (int i = 0; i < ch_model_count(flat->model, CH_ANALYSES); i++) {
        const ChItem *analysis = ch_model_item(flat->model, CH_ANALYSES, i);
        if (ch_words_find("modal static buckling", analysis->kind->key) >= 0 &&
            (flat->analyses->len == 0 ||
             g_strv_equal(get_ignored(analysis), get_ignored(flat->analyses->pdata[0]))))
            g_ptr_array_add(flat->analyses, (gpointer)analysis);
        else
            ch_flat_lose(flat, "the analysis “%s”, with its loads", analysis->name);
    }
}

ChFlat *ch_flat_new(const ChContents *contents, const char *path, GError **error)
{
    g_autoptr(ChMessages) findings = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_structure_new(contents->model, NULL, findings);
    const ChMessage *fault = ch_messages_get_fault(findings);
    if (fault) {
        ch_fail(error, CH_ERROR_OUTPUT, "%s: only a whole model can be written as a deck: %s", path,
                fault->text);
        return NULL;
    }
    const ChModel *model = contents->model;
    const char *title = ch_model_settings(model)->title;
    ChFlat *flat = g_new(ChFlat, 1);
    *flat = (ChFlat){model,
                     model->mesh,
                     g_steal_pointer(&structure),
                     .text = g_string_new(NULL),
                     .groups = g_ptr_array_new_with_free_func(free_group),
                     .springs = g_array_new(FALSE, FALSE, sizeof(ChFlatSpring)),
                     .masses = g_array_new(FALSE, FALSE, sizeof(ChFlatMass)),
                     .held = g_new0(guint8, model->mesh->node_count + 1),
                     .relations = ch_relations_new(),
                     .analyses = g_ptr_array_new(),
                     .contents = contents,
                     .path = g_intern_string(path),
                     .said = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                     .own_title = ch_flat_dup_line(title ? title : "Model")};
    flat->title = flat->own_title;
    list_analyses(flat);
    const char *const *ignored = flat->analyses->len ? get_ignored(flat->analyses->pdata[0]) : NULL;
    g_autoptr(ChRestraints) restraints = ch_restraints_new(flat->structure, ignored);
    add_pieces(flat, restraints);
    add_supports(flat, restraints, ignored);
    return flat;
}

char *ch_flat_dup_line(const char *text)
{
    char *line =
        g_strdelimit(g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), 64)), "\n\r\t$", ' ');
    for (char *at = line; *at == '*' || *at == ' '; at++)
        *at = ' ';
    if (*g_strstrip(line))
        return line;
    g_free(line);
    return g_strdup("Model");
}

static void clear_case(gpointer data)
{
    g_free(((ChFlatCase *)data)->nodal);
}

static void add_case(ChFlat *flat, GArray *cases, const char *name)
{
    const ChModel *model = flat->model;
    g_autofree double *factors = ch_case_dup_factors(model, name);
    g_autoptr(ChLoading) loading = ch_loading_new(flat->structure, CH_LUMPING_NONE);
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++) {
        const ChItem *load = ch_model_item(model, CH_LOADS, i);
        if (factors[i] != 0 &&
            (g_str_has_prefix(load->kind->key, "temperature") || !ch_load_kind(load)->add ||
             !ch_loading_add(loading, load, factors[i], NULL)))
            ch_flat_lose(flat, "the load “%s”", load->name);
    }
    g_array_append_vals(
        cases,
        &(ChFlatCase){name ? name : "All loads",
                      g_memdup2(loading->nodal, flat->mesh->node_count * sizeof(ChWrench))},
        1);
}

GArray *ch_flat_dup_cases(ChFlat *flat, const ChItem *analysis)
{
    GArray *cases = g_array_new(FALSE, FALSE, sizeof(ChFlatCase));
    g_array_set_clear_func(cases, clear_case);
    const GStrv *named = ch_item_get_slot(analysis, "cases");
    for (char **name = named ? *named : NULL; name && *name; name++)
        add_case(flat, cases, *name);
    for (int i = 0, count = named && cases->len == 0 ? ch_model_count(flat->model, CH_CASES) : 0;
         i < count; i++)
        add_case(flat, cases, ch_model_item(flat->model, CH_CASES, i)->name);
    if (cases->len == 0 && !g_str_equal(analysis->kind->key, "modal"))
        add_case(flat, cases, ch_item_get_text(analysis, "case"));
    return cases;
}

const ChItem *ch_flat_keep_one_analysis(ChFlat *flat, const char *more)
{
    for (guint i = 1; i < flat->analyses->len; i++)
        ch_flat_lose(flat, "the analysis “%s”, since such a deck has only one",
                     ((const ChItem *)flat->analyses->pdata[i])->name);
    if (flat->analyses->len == 0)
        return NULL;
    g_autofree char *kept = g_strconcat(CH_FLAT_ANALYSIS_FIELDS, more, NULL);
    ch_flat_lose_fields(flat, flat->analyses->pdata[0], kept);
    return flat->analyses->pdata[0];
}

int ch_flat_first_free_id(const ChFlat *flat, gboolean of_elements)
{
    const ChMesh *mesh = flat->mesh;
    gint64 room = (gint64)mesh->element_count + flat->springs->len + 2 * (gint64)flat->masses->len;
    int top = of_elements ? ch_mesh_top_element_id(mesh) : ch_mesh_top_node_id(mesh);
    if (top + room <= G_MAXINT)
        return top;
    int start = 0;
    for (int id = 1; id - start <= room; id++)
        start = (of_elements ? ch_mesh_find_element(mesh, id) : ch_mesh_find_node(mesh, id)) >= 0
                    ? id
                    : start;
    return start;
}

gboolean ch_flat_check_not_empty(const ChFlat *flat, int count, GError **error)
{
    return count > 0 ||
           ch_fail(error, CH_ERROR_OUTPUT,
                   "%s: this format has none of the model’s kinds of element", flat->path);
}

gboolean ch_flat_save(ChFlat *flat, GError **error)
{
    return ch_safe_file_write(flat->path, flat->text->str, flat->text->len, error);
}

void ch_flat_free(ChFlat *flat)
{
    ch_structure_unref(flat->structure);
    g_string_free(flat->text, TRUE);
    g_ptr_array_unref(flat->groups);
    g_array_unref(flat->springs);
    g_array_unref(flat->masses);
    g_free(flat->held);
    g_ptr_array_unref(flat->relations);
    g_ptr_array_unref(flat->analyses);
    g_hash_table_unref(flat->said);
    g_free(flat->own_title);
    g_free(flat);
}
