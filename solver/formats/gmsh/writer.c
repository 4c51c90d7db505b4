#include "formats/gmsh/writer.h"

#include "analysis/structure.h"
#include "base/number.h"
#include "base/safe_file.h"
#include "formats/gmsh/types.h"

enum {
    LAST_TYPE = 39
};

/* Returns how many it has written. A group has the number of its section, four times, plus its
 * dimension. */
static int write_elements(GString *text, const ChStructure *structure, guint8 *used,
                          const ChContents *contents, const char *path)
{
    int numbers[CH_SHAPE_COUNT] = {0};
    int orders[CH_SHAPE_COUNT][CH_MOST_NODES];
    for (int number = 1; number <= LAST_TYPE; number++) {
        ChShape shape = 0;
        int order[CH_MOST_NODES];
        if (ch_gmsh_find_type(number, &shape, order) &&
            ch_gmsh_find_type(number, &shape, orders[shape]))
            numbers[shape] = number;
    }
    const ChMesh *mesh = structure->mesh;
    int count = 0;
    for (int e = 0; e < mesh->element_count; e++) {
        ChShape shape = mesh->elements[e].shape;
        if (shape >= CH_SHAPE_COUNT || !numbers[shape])
            continue;
        int group = 4 * (structure->sections[e] + 1) + ch_shape_dimension(shape);
        used[group] = TRUE;
        g_string_append_printf(text, "%d %d 2 %d %d", mesh->elements[e].id, numbers[shape],
                               group < 4 ? 0 : group, group + 1);
        for (int a = 0; a < ch_shape_node_count(shape); a++)
            g_string_append_printf(
                text, " %d", mesh->node_ids[ch_mesh_element_nodes(mesh, e)[orders[shape][a]]]);
        g_string_append_c(text, '\n');
        count++;
    }
    if (count < mesh->element_count)
        ch_contents_lose(contents, path, "%d elements of shapes that Gmsh lacks",
                         mesh->element_count - count);
    return count;
}

gboolean ch_gmsh_write(const char *path, const ChContents *contents, GError **error)
{
    const ChModel *model = contents->model;
    const ChMesh *mesh = model->mesh;
    g_autoptr(ChMessages) unused = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_structure_new(model, NULL, unused);
    int groups = 4 * (ch_model_count(model, CH_SECTIONS) + 1);
    g_autofree guint8 *used = g_new0(guint8, groups);
    g_autoptr(GString) elements = g_string_new(NULL);
    int count = write_elements(elements, structure, used, contents, path);
    g_autoptr(GString) names = g_string_new(NULL);
    int name_count = 0;
    for (int group = 4; group < groups; group++) {
        g_autofree char *name = g_strdelimit(
            g_strdup(ch_model_item(model, CH_SECTIONS, group / 4 - 1)->name), "\"\n", '\'');
        if (used[group])
            g_string_append_printf(names, "%d %d \"%s\"\n", group % 4, group, name);
        name_count += used[group];
    }
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text,
                    "$MeshFormat\n2.2 0 "
                    "8\n$EndMeshFormat\n$PhysicalNames\n%d\n%s$EndPhysicalNames\n$Nodes\n%d\n",
                    name_count, names->str, mesh->node_count);
    for (int node = 0; node < mesh->node_count; node++)
        g_string_append_printf(
            text, "%d %s %s %s\n", mesh->node_ids[node], ch_number_exact(mesh->points[node].x).text,
            ch_number_exact(mesh->points[node].y).text, ch_number_exact(mesh->points[node].z).text);
    g_string_append_printf(text, "$EndNodes\n$Elements\n%d\n%s$EndElements\n", count,
                           elements->str);
    if (groups > 4)
        ch_contents_lose(contents, path, "all but the mesh and the names of its sections");
    return ch_safe_file_write(path, text->str, text->len, error);
}
