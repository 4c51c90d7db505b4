/* Puts the sets of elements in the model, with their sections. Their ids run on from set to set. */
#include "base/json.h"
#include "elements/profile.h"
#include "formats/mafe/reader.h"
#include "model/layout.h"
#include "model/set.h"

#include <math.h>

typedef struct {
    ChMafeReader *reader;
    const ChMafeSet *set;
    const ChMafeMaterial *material;
    const char *name, *material_name;
    int length; /* of a row of nodes */
    GArray *ids;
} Job;

static const ChMafeRecord *get_element(const Job *job, int n)
{
    return &g_array_index(job->set->elements, ChMafeRecord, n);
}

static ChVec3 get_point(const Job *job, int n, int entry)
{
    return ch_mafe_node(job->reader, (int)get_element(job, n)->values[entry])->point;
}

static void add_section(const Job *job, const char *kind, json_t *values)
{
    ChImport *import = job->reader->import;
    json_object_update_new(
        values, json_pack("{ssss}", "material", job->material_name, "set",
                          ch_import_set(import, job->name, TRUE, &g_array_index(job->ids, int, 0),
                                        (int)job->ids->len)));
    ch_import_item(import, CH_SECTIONS, kind, job->name, values);
}

static const char *form_of(const ChMafeSet *set)
{
    return set->integration[0] == 1 || set->integration[0] == 2 ? "reduced" : "full";
}

/* An isoparametric beam is a rectangle. It may curve in the plane of r and s, so t is its axis 1.
 */
static json_t *describe_rectangle(const Job *job)
{
    double about_s = job->set->sizes[1];
    double about_t = job->set->sizes[2];
    double area = sqrt(12 * sqrt(about_s * about_t));
    ChProfile rectangle = {CH_PROFILE_RECTANGLE, .width = sqrt(12 * about_s / area),
                           .height = sqrt(12 * about_t / area)};
    double shear = job->material->shear_factor;
    json_t *values = ch_import_general(
        job->reader->import,
        (ChImportProfile){area, about_t, about_s, 0, ch_profile_properties(&rectangle, 0).torsion,
                          shear, shear});
    json_object_update_new(values, json_pack("{sssoso}", "form", form_of(job->set), "fibre_1",
                                             ch_json_number(rectangle.width / 2), "fibre_2",
                                             ch_json_number(rectangle.height / 2)));
    return values;
}

static void add_beams(const Job *job)
{
    ChImport *import = job->reader->import;
    const double *s = job->set->sizes;
    int kind = job->set->type % 10;
    if (s[0] == 0 && s[1] == 0 && s[2] == 0) {
        add_section(job, "truss", json_pack("{sfsb}", "area", s[3], "dynamic", kind > 2));
        return;
    }
    gboolean shears = kind % 2 == 0;
    gboolean is_lumped = job->reader->mass < 3;
    for (int n = 0; n < job->set->count && !import->in->error; n++) {
        import->in->place = get_element(job, n)->place;
        ChVec3 chord = ch_vec3_subtract(get_point(job, n, 2), get_point(job, n, 1));
        ChVec3 across = ch_import_across(
            import, chord, ch_vec3_subtract(get_point(job, n, 0), get_point(job, n, 1)));
        import->in->place = job->set->place;
        json_t *values =
            kind == 0 ? describe_rectangle(job)
                      : ch_import_general(import, (ChImportProfile){s[3], s[1], s[2], 0, s[0],
                                                                    shears * s[4] / s[3],
                                                                    shears * s[5] / s[3]});
        json_object_update_new(
            values,
            json_pack("{sssosbsbsb}", "material", job->material_name, "axis_1",
                      ch_import_vector(kind ? across : ch_vec3_cross(ch_vec3_unit(chord), across)),
                      "dynamic", kind > 2, "rotary_inertia", kind == 0 || (shears && !is_lumped),
                      "massless_twist", kind > 0 && is_lumped));
        ch_import_section(import, g_array_index(job->ids, int, n), "beam", job->name, values);
    }
}

/* The nodes that turn, each once, with the entry at which each is first found. */
static GArray *dup_slender_nodes(const Job *job)
{
    GArray *pairs = ch_indices_new();
    g_autofree guint8 *seen = g_new0(guint8, job->reader->node_count + 1);
    for (int i = 0; i < job->set->count * job->length; i++) {
        int node = (int)get_element(job, i / job->length)->values[1 + i % job->length];
        if (node && !seen[node] && job->reader->nodes[node].turns)
            g_array_append_vals(pairs, ((int[]){node, i % job->length}), 2);
        seen[node] = TRUE;
    }
    return pairs;
}

static const double *need_director(const Job *job, int node)
{
    static const double NONE[] = {0, 0, 1, 1};
    const double *director = g_hash_table_lookup(
        job->reader->directors, GINT_TO_POINTER(job->reader->nodes[node].director));
    if (!director)
        ch_lines_fail(job->reader->in, "node %d of this set needs a vector from MIDN", node);
    return director ? director : NONE;
}

static void add_shells(const Job *job)
{
    g_autoptr(GArray) pairs = dup_slender_nodes(job);
    json_t *thicknesses = json_array();
    json_t *directors = json_array();
    double usual = pairs->len ? need_director(job, g_array_index(pairs, int, 0))[3] : 1;
    for (guint i = 0; i < pairs->len; i += 2) {
        int node = g_array_index(pairs, int, i);
        const double *d = need_director(job, node);
        json_array_append_new(directors, json_pack("[ifff]", node, d[0], d[1], d[2]));
        if (d[3] != usual)
            json_array_append_new(thicknesses, json_pack("[if]", node, d[3]));
    }
    double shear = 1.2 * job->material->shear_factor;
    add_section(job, "shell",
                json_pack("{sfsososo}", "thickness", usual, "node_thicknesses", thicknesses,
                          "directors", directors, "shear_thickness",
                          ch_json_number(fabs(shear - 1) > 1e-3 ? shear * usual : NAN)));
}

static json_t *describe_integration(const ChMafeSet *set)
{
    static const char *const KINDS[] = {"full", "reduced", "selective", "full"};
    const int *digits = set->integration;
    if (digits[0] % 3 == digits[1] % 3 && digits[0] % 3 == digits[2] % 3)
        return json_pack("{ss}", "integration", KINDS[*digits]);
    return json_pack("{ssssssss}", "integration", "directions", "along_r", KINDS[digits[0]],
                     "along_s", KINDS[digits[1]], "along_t", KINDS[digits[2]]);
}

static void add_solids(const Job *job)
{
    add_section(job, "solid", describe_integration(job->set));
}

/* A taper runs from the first node of the set to the second of its last element. */
static void add_shafts(const Job *job)
{
    const double *s = job->set->sizes;
    ChVec3 start = get_point(job, 0, 1);
    double length = ch_vec3_distance(start, get_point(job, job->set->count - 1, 2));
    json_t *rows = json_array();
    for (int n = 0; n < job->set->count; n++) {
        double row[5] = {g_array_index(job->ids, int, n)};
        for (int i = 0; i < 4; i++)
            row[1 + i] =
                s[i % 2] + (job->set->type % 10
                                ? (s[2 + i % 2] - s[i % 2]) *
                                      ch_vec3_distance(start, get_point(job, n, 1 + i / 2)) / length
                                : 0);
        json_array_append_new(rows, ch_json_numbers(row, 5));
    }
    add_section(job, "shaft", json_pack("{soss}", "diameters", rows, "form", form_of(job->set)));
    ChImportGroup *spin = ch_import_group(
        job->reader->import, CH_LOADS, "spin", "Spin", NULL, TRUE,
        json_pack("{so}", "axis",
                  ch_import_vector(ch_vec3_unit(ch_vec3_subtract(get_point(job, 0, 2), start)))));
    g_array_append_vals(spin->ids, job->ids->data, job->ids->len);
}

static void add_transitions(const Job *job)
{
    static const char *const LAWS[] = {"mixed", "mixed", "slender", "solid"};
    g_autoptr(GArray) pairs = dup_slender_nodes(job);
    json_t *rows = json_array();
    int first_entry = job->length - (job->set->type / 10 % 10 - 1);
    for (guint i = 0; i < pairs->len; i += 2) {
        int node = g_array_index(pairs, int, i);
        int own = g_array_index(pairs, int, i + 1) - first_entry;
        if (job->set->type < 600)
            json_array_append_new(rows, json_pack("[ifi]", node, need_director(job, node)[3], 0));
        else if (own >= 0)
            json_array_append_new(rows, json_pack("[iff]", node, job->set->sizes[2 * own + 1],
                                                  job->set->sizes[2 * own]));
    }
    json_t *values = describe_integration(job->set);
    json_object_update_new(values,
                           json_pack("{sssfso}", "law", LAWS[job->material->law], "shear_factor",
                                     job->material->shear_factor, "node_sizes", rows));
    add_section(job, "transition", values);
}

static void add_set(ChMafeReader *reader, const ChMafeSet *set)
{
    static void (*const ADD[])(const Job *) = {add_beams,  add_shells,      add_solids,
                                               add_shafts, add_transitions, add_transitions};
    const ChMafeMaterial *material = &reader->materials[set->material - 1];
    g_autofree char *owner =
        reader->substructure ? g_strdup_printf("%d.", reader->substructure) : g_strdup("");
    g_autofree char *name = g_strdup_printf("Set %s%d", owner, (int)(set - reader->sets) + 1);
    g_autofree char *material_name = g_strdup_printf("Material %s%d", owner, set->material);
    g_autoptr(GArray) ids = ch_indices_new();
    ChLayout layout;
    ch_layout_from_key(ch_mafe_shape(set->type), &layout);
    reader->in->place = material->place.file ? material->place : set->place;
    if (!material->place.file)
        ch_lines_fail(reader->in, "MATL has no material %d", set->material);
    Job job = {
        reader,
        set,
        material,
        name,
        ch_import_table(reader->import, CH_MATERIALS, "isotropic", material_name, material_name,
                        json_pack("{sfsfsf}", "youngs_modulus", material->modulus, "poissons_ratio",
                                  material->ratio, "density", material->density))
            ->name,
        layout.length,
        ids};
    for (int n = 0; n < set->count; n++) {
        int nodes[CH_MOST_NODES] = {0};
        for (int a = 0; a < layout.length; a++)
            nodes[a] = (int)get_element(&job, n)->values[1 + a];
        reader->in->place = get_element(&job, n)->place;
        g_array_append_vals(
            ids, (int[]){ch_import_element(reader->import, 0, ch_mafe_shape(set->type), nodes)}, 1);
    }
    reader->in->place = set->place;
    if (!reader->in->error)
        ADD[set->type / 100 - 1](&job);
}

void ch_mafe_add_sets(ChMafeReader *reader)
{
    ChPlace place = reader->in->place;
    for (int i = 0; i < reader->set_count && !reader->in->error; i++)
        if (reader->sets[i].elements)
            add_set(reader, &reader->sets[i]);
    reader->in->place = place;
}
