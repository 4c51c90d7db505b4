/* Gmsh meshes of versions 2.2 and 4.1, as text or binary. Physical groups become sets. */
#include "analysis/analysis.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/format.h"
#include "formats/gmsh/scanner.h"
#include "formats/gmsh/types.h"
#include "formats/gmsh/writer.h"
#include "mesh/parts.h"
#include "model/set.h"

#include <string.h>

typedef struct {
    int dimension, tag;
    char *name;
    GArray *ids; /* of elements */
} Group;

typedef struct {
    ChScanner in;
    int version; /* 2 or 4; 0 before $MeshFormat */
    gboolean binary;
    ChMesh *mesh;
    GPtrArray *groups;       /* Group, in order of appearance */
    GHashTable *by_tag[4];   /* for each dimension: tag to Group */
    GHashTable *entities[4]; /* for each dimension: tag to a GPtrArray of its groups */
    GHashTable *seen;        /* version 2: the nodes of an element, as GBytes, to its id */
} Reader;

static void free_group(gpointer data)
{
    Group *group = data;
    g_free(group->name);
    g_array_unref(group->ids);
    g_free(group);
}

static Group *get_group(Reader *reader, int dimension, int signed_tag)
{
    int tag = signed_tag == G_MININT ? 0 : ABS(signed_tag); /* the sign is an orientation */
    Group *group = g_hash_table_lookup(reader->by_tag[dimension], GINT_TO_POINTER(tag));
    if (!group) {
        group = g_new(Group, 1);
        *group = (Group){dimension, tag, NULL, g_array_new(FALSE, FALSE, sizeof(int))};
        g_ptr_array_add(reader->groups, group);
        g_hash_table_insert(reader->by_tag[dimension], GINT_TO_POINTER(tag), group);
    }
    return group;
}

static int read_dimension(ChScanner *in)
{
    int dimension = ch_scanner_int(in);
    if (dimension < 0 || dimension > 3)
        ch_scanner_fail(in, "a dimension must be from 0 to 3, not %d", dimension);
    return in->error ? 0 : dimension;
}

static void read_format(Reader *reader)
{
    ChScanner *in = &reader->in;
    in->binary = FALSE;
    double version = ch_scanner_double(in);
    reader->binary = ch_scanner_int(in) != 0;
    reader->version = (int)CLAMP(version, 0, 9);
    if (reader->version != 2 && version != 4.1)
        ch_scanner_fail(in, "version %s is not read; save the mesh as version 4.1 or 2.2",
                        ch_number_rounded(version, 3).text);
    in->size_bytes = ch_scanner_count_line(in);
    if (!reader->binary)
        return;
    if (in->size_bytes != 8 && !(in->size_bytes == 4 && reader->version == 4))
        ch_scanner_fail(in, "values of %d bytes are not read", in->size_bytes);
    if (reader->version == 2)
        in->size_bytes = 4;
    in->binary = TRUE;
    guint32 one = (guint32)ch_scanner_int(in);
    in->swapped = one != 1;
    if (in->swapped && GUINT32_SWAP_LE_BE(one) != 1)
        ch_scanner_fail(in, "the binary data is damaged, perhaps by a change of line ends");
}

static void read_names(Reader *reader)
{
    ChScanner *in = &reader->in;
    in->binary = FALSE;
    for (int left = ch_scanner_count_line(in); left > 0 && !in->error; left--) {
        int dimension = read_dimension(in);
        Group *group = get_group(reader, dimension, ch_scanner_int(in));
        g_autofree char *line = ch_scanner_dup_line(in);
        g_autoptr(GBytes) bytes = g_bytes_new(line, line ? strlen(line) : 0);
        g_free(group->name);
        group->name = ch_text_decode(bytes);
        g_strstrip(g_strdelimit(group->name, "\"", ' '));
    }
}

static void read_entity(Reader *reader, int dimension)
{
    ChScanner *in = &reader->in;
    GPtrArray *groups = g_ptr_array_new();
    g_hash_table_insert(reader->entities[dimension], GINT_TO_POINTER(ch_scanner_int(in)), groups);
    for (int i = 0; i < (dimension == 0 ? 3 : 6); i++)
        ch_scanner_double(in);
    for (int left = ch_scanner_size(in); left > 0 && !in->error; left--)
        g_ptr_array_add(groups, get_group(reader, dimension, ch_scanner_int(in)));
    for (int left = dimension > 0 ? ch_scanner_size(in) : 0; left > 0 && !in->error; left--)
        ch_scanner_int(in);
}

static void read_entities(Reader *reader)
{
    int counts[4];
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = ch_scanner_size(&reader->in);
    for (int dimension = 0; dimension < 4; dimension++)
        for (int i = 0; i < counts[dimension] && !reader->in.error; i++)
            read_entity(reader, dimension);
}

static void refuse_partitions(Reader *reader)
{
    ch_scanner_fail(&reader->in, "a partitioned mesh is not read; save it unpartitioned");
}

static void read_node(Reader *reader, int id, int parameters)
{
    ChVec3 point;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = ch_scanner_double(&reader->in);
    for (int i = 0; i < parameters; i++)
        ch_scanner_double(&reader->in);
    if (!isfinite(point.x + point.y + point.z))
        ch_scanner_fail(&reader->in, "a coordinate of node %d is not a number", id);
    else if (id == 0 || ch_mesh_add_node(reader->mesh, id, point) < 0)
        ch_scanner_fail(&reader->in,
                        id ? "node %d is defined twice" : "node ids start at 1, not %d", id);
}

/* Version 4 starts a section with its number of blocks, and three numbers that we do not need. */
static int read_block_count(ChScanner *in)
{
    int blocks = ch_scanner_size(in);
    for (int i = 0; i < 3; i++)
        ch_scanner_size(in);
    return blocks;
}

static void read_nodes(Reader *reader)
{
    ChScanner *in = &reader->in;
    if (reader->version == 2) {
        for (int left = ch_scanner_count_line(in); left > 0 && !in->error; left--)
            read_node(reader, ch_scanner_size(in), 0);
        return;
    }
    for (int blocks = read_block_count(in); blocks > 0 && !in->error; blocks--) {
        int dimension = read_dimension(in);
        ch_scanner_int(in);
        int parameters = ch_scanner_int(in) ? dimension : 0;
        g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(int));
        for (int left = ch_scanner_size(in); left > 0 && !in->error; left--)
            g_array_append_vals(ids, (int[]){ch_scanner_size(in)}, 1);
        for (guint i = 0; i < ids->len && !in->error; i++)
            read_node(reader, g_array_index(ids, int, i), parameters);
    }
}

typedef struct {
    ChShape shape;
    int order[CH_MOST_NODES];
} Type;

static Type read_type(ChScanner *in)
{
    Type type = {0};
    int number = ch_scanner_int(in);
    if (!ch_gmsh_find_type(number, &type.shape, type.order))
        ch_scanner_fail(in, "element type %d is not supported: %s", number,
                        ch_gmsh_explain_type(number));
    return type;
}

/* Returns the id that the element ends up with: version 2 repeats an element, under a new id, for
 * each group that it is in. */
static int read_element(Reader *reader, int id, const Type *type)
{
    ChScanner *in = &reader->in;
    int count = ch_shape_node_count(type->shape);
    int key[CH_MOST_NODES + 1] = {(int)type->shape};
    int *nodes = key + 1;
    for (int a = 0; a < count; a++) {
        int node = ch_scanner_size(in);
        nodes[type->order[a]] = ch_mesh_find_node(reader->mesh, node);
        if (nodes[type->order[a]] < 0)
            ch_scanner_fail(in, "element %d uses node %d, which is not defined", id, node);
    }
    if (reader->version == 2) {
        g_autoptr(GBytes) bytes = g_bytes_new(key, (count + 1) * sizeof(int));
        int earlier = GPOINTER_TO_INT(g_hash_table_lookup(reader->seen, bytes));
        if (earlier)
            return earlier;
        g_hash_table_insert(reader->seen, g_steal_pointer(&bytes), GINT_TO_POINTER(id));
    }
    if (!in->error && (id == 0 || ch_mesh_add_element(reader->mesh, id, type->shape, nodes,
                                                      ch_scanner_place(in)) < 0))
        ch_scanner_fail(in, id ? "element %d is defined twice" : "element ids start at 1, not %d",
                        id);
    return id;
}

static void read_tagged_element(Reader *reader, int id, const Type *type, int tags)
{
    int physical = tags > 0 ? ch_scanner_int(&reader->in) : 0;
    for (int i = 1; i < tags && !reader->in.error; i++)
        ch_scanner_int(&reader->in);
    int kept_id = read_element(reader, id, type);
    if (physical != 0)
        g_array_append_val(get_group(reader, ch_shape_dimension(type->shape), physical)->ids,
                           kept_id);
}

static void read_elements_2(Reader *reader)
{
    ChScanner *in = &reader->in;
    for (int left = ch_scanner_count_line(in); left > 0 && !in->error;) {
        /* Binary gives the type once for a run; text gives it after each id. */
        int id = reader->binary ? 0 : ch_scanner_size(in);
        Type type = read_type(in);
        int run = reader->binary ? ch_scanner_size(in) : 1;
        int tags = ch_scanner_size(in);
        for (int i = 0; i < run && !in->error; i++, left--)
            read_tagged_element(reader, reader->binary ? ch_scanner_size(in) : id, &type, tags);
    }
}

static void read_elements(Reader *reader)
{
    ChScanner *in = &reader->in;
    if (reader->version == 2) {
        read_elements_2(reader);
        return;
    }
    for (int blocks = read_block_count(in); blocks > 0 && !in->error; blocks--) {
        int dimension = read_dimension(in);
        const GPtrArray *groups =
            g_hash_table_lookup(reader->entities[dimension], GINT_TO_POINTER(ch_scanner_int(in)));
        Type type = read_type(in);
        for (int left = ch_scanner_size(in); left > 0 && !in->error; left--) {
            int id = read_element(reader, ch_scanner_size(in), &type);
            for (guint g = 0; groups && g < groups->len; g++)
                g_array_append_val(((Group *)groups->pdata[g])->ids, id);
        }
    }
}

static void read_section(Reader *reader, const char *name)
{
    static const struct {
        const char *name;
        void (*read)(Reader *reader);
    } SECTIONS[] = {
        {"MeshFormat", read_format}, {"PhysicalNames", read_names},
        {"Entities", read_entities}, {"PartitionedEntities", refuse_partitions},
        {"Nodes", read_nodes},       {"Elements", read_elements},
    };
    gsize known = 0;
    while (known < G_N_ELEMENTS(SECTIONS) && g_ascii_strcasecmp(SECTIONS[known].name, name) != 0)
        known++;
    if (known < G_N_ELEMENTS(SECTIONS)) {
        if (known > 0 && reader->version == 0)
            ch_scanner_fail(&reader->in, "$MeshFormat must come before $%s", name);
        reader->in.binary = reader->binary;
        SECTIONS[known].read(reader);
    }
    ch_scanner_end_section(&reader->in, name, known < G_N_ELEMENTS(SECTIONS));
}

static ChModel *build_model(const Reader *reader, const char *path)
{
    static const char *const NOUNS[] = {"Point", "Curve", "Surface", "Volume"};
    ChModel *model = ch_model_new(ch_catalog());
    g_autofree char *stem = ch_path_dup_stem(path);
    ch_model_add(model, ch_part_new_of_mesh(stem, reader->mesh));
    for (guint i = 0; i < reader->groups->len; i++) {
        const Group *group = reader->groups->pdata[i];
        g_autofree char *plain = g_strdup_printf("%s %d", NOUNS[group->dimension], group->tag);
        g_autofree char *name = ch_model_dup_free_name(
            model, CH_SETS, group->name && *group->name ? group->name : plain);
        ch_model_add(model, ch_set_new_of_ids(name, TRUE, group->ids));
    }
    g_autofree char *name = ch_model_dup_free_name(model, CH_SETS, "All");
    ch_model_add(model, ch_set_new_of_part(name, stem));
    ch_model_finish(model, NULL);
    return model;
}

static void read_sections(Reader *reader, const ChProgress *progress)
{
    ChScanner *in = &reader->in;
    for (;;) {
        g_autofree char *line = ch_scanner_dup_line(in);
        if (!line || !ch_progress_report(
                         progress, "Reading",
                         (double)(in->at - in->start) / (double)(in->end - in->start), &in->error))
            break;
        if (*line == '$')
            read_section(reader, line + 1);
    }
    if (reader->mesh->element_count == 0)
        ch_scanner_fail(in, "the file holds no elements; mesh the geometry before saving it");
}

static gboolean read_file(const char *path, ChContents *contents, const ChProgress *progress,
                          GError **error)
{
    g_autoptr(GBytes) bytes = ch_file_read(path, error);
    if (!bytes)
        return FALSE;
    /* The number 1 in a binary file's header has zero bytes, so such a file never decodes. */
    g_autofree char *text = ch_text_decode(bytes);
    const char *start = text ? text : g_bytes_get_data(bytes, NULL);
    Reader reader = {
        .in = {start, start, start + (text ? strlen(text) : g_bytes_get_size(bytes)),
               g_intern_string(path), .line = 1},
        .mesh = ch_mesh_new(),
        .groups = g_ptr_array_new_with_free_func(free_group),
        .seen =
            g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
    };
    for (int dimension = 0; dimension < 4; dimension++) {
        reader.by_tag[dimension] = g_hash_table_new(NULL, NULL);
        reader.entities[dimension] =
            g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    }
    read_sections(&reader, progress);
    if (reader.in.error)
        g_propagate_error(error, reader.in.error);
    else
        contents->model = build_model(&reader, path);
    for (int dimension = 0; dimension < 4; dimension++) {
        g_hash_table_unref(reader.by_tag[dimension]);
        g_hash_table_unref(reader.entities[dimension]);
    }
    g_hash_table_unref(reader.seen);
    g_ptr_array_unref(reader.groups);
    ch_mesh_unref(reader.mesh);
    return contents->model != NULL;
}

static gboolean recognise(GBytes *start, const char *text)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(start, &size);
    return g_strstr_len(data, (gssize)size, "$MeshFormat") || strstr(text, "$MeshFormat");
}

const ChFormat CH_FORMAT_GMSH = {"msh",     "Gmsh mesh",   ".msh",           recognise,
                                 read_file, ch_gmsh_write, .mesh_only = TRUE};
