#include "formats/gmsh/mesher.h"

#include "base/error.h"
#include "base/safe_file.h"
#include "base/text.h"
#include "formats/format.h"
#include "mesh/parts.h"
#include "model/mesh_json.h"
#include "model/part.h"
#include "model/set.h"

static gboolean copy_shape(const ChItem *part, const char *from_folder, const char *scratch,
                           GError **error)
{
    const char *name = ch_item_get_text(part, "file");
    if (!name)
        return TRUE;
    g_autofree char *source =
        g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(from_folder, name, NULL);
    g_autofree char *target = g_strconcat(scratch, "/shape", ch_cad_extension(name), NULL);
    g_autoptr(GBytes) bytes = ch_file_read(source, error);
    return bytes && ch_safe_file_write(target, g_bytes_get_data(bytes, NULL),
                                       g_bytes_get_size(bytes), error);
}

/* Gmsh's first complaint, without its prefix. */
static char *dup_complaint(GBytes *output)
{
    g_autofree char *text =
        g_utf8_make_valid(g_bytes_get_size(output) ? g_bytes_get_data(output, NULL) : "",
                          (gssize)g_bytes_get_size(output));
    const char *line = strstr(text, "Error   : ");
    return line ? g_strndup(line + 10, strcspn(line + 10, "\n\033")) : NULL;
}

static gboolean run_gmsh(const char *scratch, const ChProgress *progress, GError **error)
{
    g_autofree char *program = g_find_program_in_path("gmsh");
    if (!program)
        return ch_fail(
            error, CH_ERROR_MODEL,
            "meshing needs the Gmsh program; on Debian or Ubuntu, run: sudo apt install gmsh");
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_subprocess_launcher_set_cwd(launcher, scratch);
    /* The user's own settings of Gmsh must not change the mesh. */
    g_subprocess_launcher_setenv(launcher, "GMSH_HOME", scratch, TRUE);
    g_autoptr(GSubprocess) process =
        g_subprocess_launcher_spawn(launcher, error, program, "part.geo", "-v", "1", "-save",
                                    "-format", "msh41", "-o", "part.msh", NULL);
    g_autoptr(GBytes) output = NULL;
    if (!process)
        return FALSE;
    if (!g_subprocess_communicate(process, NULL, progress ? progress->cancellable : NULL, &output,
                                  NULL, error)) {
        g_subprocess_force_exit(process);
        g_subprocess_wait(process, NULL, NULL);
        return FALSE;
    }
    g_autofree char *complaint = dup_complaint(output);
    if (complaint || !g_subprocess_get_successful(process))
        return ch_fail(error, CH_ERROR_MODEL, "Gmsh could not mesh it: %s",
                       complaint ? complaint : "it stopped without saying why");
    return TRUE;
}

/* Keeps the highest elements, and turns the named faces and edges into sides. */
static ChMesh *extract(const ChModel *meshed)
{
    const ChMesh *all = meshed->mesh;
    int dimension = ch_mesh_dimension(all);
    ChMesh *mesh = ch_mesh_new();
    g_autofree int *kept = g_new0(int, all->node_count + 1); /* the new node plus one */
    for (int element = 0; element < all->element_count; element++) {
        ChShape shape = all->elements[element].shape;
        if (ch_shape_dimension(shape) < dimension)
            continue;
        int nodes[CH_MOST_NODES];
        for (int a = 0; a < ch_shape_node_count(shape); a++) {
            int node = ch_mesh_element_nodes(all, element)[a];
            if (!kept[node])
                kept[node] = 1 + ch_mesh_add_node(mesh, 0, all->points[node]);
            nodes[a] = kept[node] - 1;
        }
        ch_mesh_add_element(mesh, 0, shape, nodes, CH_NOWHERE);
    }
    for (int i = 0; i < ch_model_count(meshed, CH_SETS); i++) {
        const ChItem *set = ch_model_item(meshed, CH_SETS, i);
        if (!g_str_has_prefix(set->name, "face ") && !g_str_has_prefix(set->name, "edge "))
            continue;
        g_autoptr(GArray) nodes = ch_set_dup_nodes(meshed, set, NULL);
        GArray *side = ch_mesh_open_group(mesh, NULL, set->name);
        for (guint n = 0; n < nodes->len; n++)
            if (kept[g_array_index(nodes, int, n)])
                g_array_append_vals(side, (int[]){kept[g_array_index(nodes, int, n)] - 1}, 1);
    }
    return mesh;
}

static json_t *mesh_in(const char *scratch, const ChModel *model, const ChItem *part,
                       const char *folder, const ChProgress *progress, GError **error)
{
    g_autofree char *script =
        ((const ChPartKind *)part->kind)->dup_script(part, ch_model_settings(model)->units, error);
    g_autofree char *script_path = g_build_filename(scratch, "part.geo", NULL);
    g_autofree char *mesh_path = g_build_filename(scratch, "part.msh", NULL);
    if (!script || !copy_shape(part, folder, scratch, error) ||
        !ch_safe_file_write(script_path, script, strlen(script), error) ||
        !ch_progress_report(progress, "Meshing", CH_PROGRESS_UNKNOWN, error) ||
        !run_gmsh(scratch, progress, error))
        return NULL;
    g_autoptr(ChContents) contents = ch_contents_read(mesh_path, &CH_FORMAT_GMSH, NULL, NULL);
    if (!contents || ch_mesh_dimension(contents->model->mesh) < 2) {
        ch_fail(error, CH_ERROR_MODEL, "Gmsh made no elements of it");
        return NULL;
    }
    g_autoptr(ChMesh) mesh = extract(contents->model);
    g_autofree char *signature = ch_part_dup_signature(part);
    return json_pack("{soss}", "mesh", ch_mesh_to_json(mesh), "meshed_as", signature);
}

json_t *ch_mesher_run(const ChModel *model, const ChItem *part, const char *folder,
                      const ChProgress *progress, GError **error)
{
    g_autofree char *scratch = g_dir_make_tmp("chladni-XXXXXX", error);
    json_t *values = scratch ? mesh_in(scratch, model, part, folder, progress, error) : NULL;
    if (scratch)
        ch_folder_remove(scratch);
    if (!values)
        ch_item_prefix_error(part, error);
    return values;
}
