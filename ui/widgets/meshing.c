#include "widgets/meshing.h"

#include "formats/gmsh/mesher.h"
#include "model/part.h"

typedef struct {
    ChModel *model;
    const ChItem *part; /* of that model */
    char *folder;
} Task;

static void free_task(gpointer data)
{
    Task *task = data;
    ch_model_unref(task->model);
    g_free(task->folder);
    g_free(task);
}

static gpointer mesh_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    Task *task = input;
    return ch_mesher_run(task->model, task->part, task->folder, progress, error);
}

static void free_values(gpointer values)
{
    json_decref(values);
}

/* The mesh joins the step of undo that called for it. */
static void meshed(gpointer document, gpointer input, gpointer values, const GError *error)
{
    Task *task = input;
    const ChItem *part =
        ch_model_find(ch_document_state(document)->model, CH_PARTS, task->part->name);
    g_autofree char *wanted = part ? ch_part_dup_signature(part) : NULL;
    g_autofree char *made = ch_part_dup_signature(task->part);
    g_autoptr(GError) failure = error ? g_error_copy(error) : NULL;
    if (g_strcmp0(wanted, made) != 0)
        return;
    if (!failure && ch_document_complete(
                        document, &(ChEdit){CH_EDIT_SET, CH_PARTS, task->part->name, NULL, values},
                        1, &failure)) {
        ch_document_make_ready(document, task->part->name);
        ch_meshing_start(document);
        return;
    }
    g_autoptr(ChMessages) messages = ch_messages_new();
    ch_messages_add(messages, CH_FAULT, CH_NOWHERE, "%s", failure->message);
    ch_document_set_run_messages(document, messages);
}

static const ChJobKind MESHING = {"Meshing", mesh_in_thread, free_task, free_values, meshed};

void ch_meshing_start(ChDocument *document)
{
    const ChState *state = ch_document_state(document);
    ch_jobs_cancel(ch_document_jobs(document), &MESHING);
    for (int i = 0; i < ch_model_count(state->model, CH_PARTS); i++) {
        const ChItem *part = ch_model_item(state->model, CH_PARTS, i);
        if (!ch_part_needs_meshing(part))
            continue;
        Task task = {ch_model_ref(state->model), part,
                     state->path ? g_path_get_dirname(state->path) : g_get_current_dir()};
        ch_jobs_start(ch_document_jobs(document), &MESHING, document,
                      g_memdup2(&task, sizeof task));
        return;
    }
}

gboolean ch_meshing_is_running(ChDocument *document)
{
    return ch_jobs_running(ch_document_jobs(document), &MESHING);
}
