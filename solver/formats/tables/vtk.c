/* Meshes and results for ParaView: one VTU with every step, or a PVD series with one for each. */
#include "base/number.h"
#include "base/safe_file.h"
#include "formats/tables/nodal_fields.h"
#include "model/set.h"

#include <math.h>
#include <string.h>

static void write_array(GString *text, const char *type, const char *name, int width,
                        const void *data, gsize size)
{
    g_autoptr(GByteArray) bytes =
        g_byte_array_append(g_byte_array_new(), (const guint8 *)&(guint64){size}, sizeof(guint64));
    g_byte_array_append(bytes, data, (guint)size);
    g_autofree char *coded = g_base64_encode(bytes->data, bytes->len);
    g_autofree char *head = g_markup_printf_escaped(
        "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"binary\">", type,
        name, width);
    g_string_append_printf(text, "%s%s</DataArray>\n", head, coded);
}

/* A shape that VTK lacks is written with its corners. Returns whether there is such a one. */
static gboolean write_cells(GString *text, const ChMesh *mesh)
{
    static const guint8 TYPES[CH_SHAPE_COUNT] = {1, 3, 21, 35, 5,  22, 0,  9,  23, 28,
                                                 0, 0, 10, 24, 13, 26, 32, 12, 25, 29};
    static const int FACES_AND_CENTRE[] = {26, 24, 23, 25, 21, 22, 20};
    g_autoptr(GArray) nodes = ch_indices_new();
    g_autofree int *ends = g_new(int, mesh->element_count + 1);
    g_autofree int *ids = g_new(int, mesh->element_count + 1);
    g_autofree guint8 *types = g_new(guint8, mesh->element_count + 1);
    gboolean is_cut = FALSE;
    for (int e = 0; e < mesh->element_count; e++) {
        ChShape shape = mesh->elements[e].shape;
        is_cut |= shape >= CH_SHAPE_COUNT || !TYPES[shape];
        shape = shape < CH_SHAPE_COUNT && TYPES[shape] ? shape : ch_shape_linear(shape);
        for (int a = 0; a < ch_shape_node_count(shape); a++)
            g_array_append_val(
                nodes, ch_mesh_element_nodes(mesh, e)[a < 20 ? a : FACES_AND_CENTRE[a - 20]]);
        ends[e] = (int)nodes->len;
        ids[e] = mesh->elements[e].id;
        types[e] = TYPES[shape];
    }
    g_string_append(text, "<Cells>\n");
    write_array(text, "Int32", "connectivity", 1, nodes->data, nodes->len * sizeof(int));
    write_array(text, "Int32", "offsets", 1, ends, mesh->element_count * sizeof(int));
    write_array(text, "UInt8", "types", 1, types, (gsize)mesh->element_count);
    g_string_append(text, "</Cells>\n<CellData>\n");
    write_array(text, "Int32", "element_id", 1, ids, mesh->element_count * sizeof(int));
    g_string_append(text, "</CellData>\n");
    return is_cut;
}

/* All but the fields and the end. */
static GString *begin_grid(const ChContents *contents, const char *path, const ChMesh *mesh)
{
    GString *text = g_string_new(NULL);
    g_string_printf(
        text,
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
        "byte_order=\"%s\" header_type=\"UInt64\">\n"
        "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
        G_BYTE_ORDER == G_LITTLE_ENDIAN ? "LittleEndian" : "BigEndian", mesh->node_count,
        mesh->element_count);
    write_array(text, "Float64", "Points", 3, mesh->points, mesh->node_count * sizeof(ChVec3));
    g_string_append(text, "</Points>\n");
    if (write_cells(text, mesh))
        ch_contents_lose(contents, path, "all but the corners of the shapes that VTK lacks");
    g_string_append(text, "<PointData Vectors=\"displacement\">\n");
    write_array(text, "Int32", "node_id", 1, mesh->node_ids, mesh->node_count * sizeof(int));
    return text;
}

static void write_fields(GString *text, const ChResult *result, int step, const ChMesh *mesh,
                         const char *prefix)
{
    g_autoptr(GArray) fields = ch_nodal_fields_new(result, step, mesh);
    for (guint i = 0; i < fields->len; i++) {
        const ChNodalField *field = &g_array_index(fields, ChNodalField, i);
        for (int k = 0; k < 2 && field->parts[k]; k++) {
            g_autofree char *name = g_strconcat(prefix, field->name, k ? "_imaginary" : "", NULL);
            write_array(text, "Float64", name, field->width, field->parts[k],
                        sizeof(double) * field->width * mesh->node_count);
        }
    }
}

static gboolean save_grid(GString *text, const char *path, GError **error)
{
    g_string_append(text, "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    return ch_safe_file_write(path, text->str, text->len, error);
}

static gboolean write_grid(const char *path, const ChContents *contents, GError **error)
{
    const ChMesh *mesh = (contents->results ? contents->results->model : contents->model)->mesh;
    g_autoptr(GString) text = begin_grid(contents, path, mesh);
    if (contents->results)
        ch_nodal_fields_check(contents, path, NULL);
    for (guint i = 0; contents->results && i < contents->results->results->len; i++) {
        const ChResult *result = contents->results->results->pdata[i];
        for (int step = 0; step < (int)result->steps->len; step++) {
            g_autofree char *prefix = g_strdup_printf("%s %d ", result->name, step + 1);
            write_fields(text, result, step, mesh, prefix);
        }
    }
    return save_grid(text, path, error);
}

/* Times stay times, and other steps are counted. */
static gboolean write_one_series(const char *stem, const ChResult *result, const ChMesh *mesh,
                                 const GString *start, GError **error)
{
    g_autoptr(GString) list = g_string_new(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n");
    for (int step = 0; step < (int)result->steps->len; step++) {
        double time =
            result->motion == CH_MOTION_TIME ? ch_result_step(result, step)->value : step + 1;
        if (isnan(time))
            continue;
        g_autofree char *path = g_strdup_printf("%s_%04d.vtu", stem, step + 1);
        g_autofree char *name = g_filename_display_basename(path);
        g_autofree char *label = ch_result_dup_step_label(result, step);
        g_autofree char *line =
            g_markup_printf_escaped("<DataSet timestep=\"%s\" name=\"%s\" file=\"%s\"/>\n",
                                    ch_number_exact(time).text, label, name);
        g_autoptr(GString) text = g_string_new_len(start->str, (gssize)start->len);
        write_fields(text, result, step, mesh, "");
        if (!save_grid(text, path, error))
            return FALSE;
        g_string_append(list, line);
    }
    g_string_append(list, "</Collection>\n</VTKFile>\n");
    g_autofree char *path = g_strconcat(stem, ".pvd", NULL);
    return ch_safe_file_write(path, list->str, list->len, error);
}

/* Each analysis after the first has a series of its own: name-2.pvd, and so on. */
static gboolean write_series(const char *path, const ChContents *contents, GError **error)
{
    if (!ch_nodal_fields_check(contents, path, error))
        return FALSE;
    const ChMesh *mesh = contents->results->model->mesh;
    g_autoptr(GString) start = begin_grid(contents, path, mesh);
    g_autofree char *first =
        g_strndup(path, strlen(path) - (g_str_has_suffix(path, ".pvd") ? 4 : 0));
    for (guint i = 0; i < contents->results->results->len; i++) {
        g_autofree char *stem = i ? g_strdup_printf("%s-%u", first, i + 1) : g_strdup(first);
        if (!write_one_series(stem, contents->results->results->pdata[i], mesh, start, error))
            return FALSE;
    }
    return TRUE;
}

const ChFormat CH_FORMAT_VTU = {"vtu", "VTK grid", ".vtu", .write = write_grid};
const ChFormat CH_FORMAT_PVD = {"pvd", "ParaView series", ".pvd", .write = write_series};
