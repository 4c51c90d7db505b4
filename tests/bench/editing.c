/* Times picking and editing on models of 100 000 elements, with the calls that the window makes. */
#include "base/memory.h"
#include "model/history.h"
#include "model/journal.h"
#include "model/recovery.h"
#include "scene/highlight.h"
#include "scene/inspection.h"
#include "scene/scene.h"
#include "scene/selection.h"
#include "support/support.h"

enum {
    REPEATS = 5
};

static double milliseconds_since(gint64 start)
{
    return (double)(g_get_monotonic_time() - start) / 1000;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *times)
{
    qsort(times, REPEATS, sizeof *times, compare);
    return times[REPEATS / 2];
}

static void time_picking(const ChInspection *inspection)
{
    static const char *const LABELS[] = {"Pick a node", "Pick a face", "Pick an element",
                                         "Pick a part"};
    const ChGeometry *geometry = inspection->surface->geometry;
    ChCamera camera = {.target = geometry->centre, .span = 2 * geometry->radius};
    ch_camera_set_view(&camera, CH_STANDARD_VIEWS[0].key);
    ChSight sight = {inspection->surface, &camera, {1000, 700}};
    for (int mode = CH_SELECT_NODE; mode <= CH_SELECT_PART; mode++) {
        double times[REPEATS];
        for (int i = 0; i < REPEATS; i++) {
            gint64 start = g_get_monotonic_time();
            g_autoptr(ChMembers) members =
                ch_select_grow(sight.surface, mode, ch_select_seed(sight, mode, 480 + 9 * i, 330));
            g_assert_nonnull(members);
            ch_geometry_unref(ch_highlight_new(sight.surface, members, (ChColour){0}));
            times[i] = milliseconds_since(start);
        }
        g_print("  %-22s %6.1f ms\n", LABELS[mode], median(times));
    }
}

static void time_edit(const ChInspection *before, ChRecovery *record, const char *label,
                      const char *line)
{
    double applied[REPEATS];
    double shown[REPEATS];
    double checked[REPEATS];
    g_autoptr(ChEdits) edits = ch_edits_new();
    g_assert_true(ch_journal_parse_line(line, edits, NULL));
    /* Kept, as they are for undo. */
    g_autoptr(GPtrArray) histories =
        g_ptr_array_new_with_free_func((GDestroyNotify)ch_history_free);
    for (int i = 0; i < REPEATS; i++) {
        ChHistory *history = ch_history_new(ch_inspection_model(before));
        g_ptr_array_add(histories, history);
        gint64 start = g_get_monotonic_time();
        g_assert_true(ch_history_apply(history, ch_edits_get(edits), 1, FALSE, NULL));
        g_autofree char *journal = ch_history_dup_journal(history);
        g_assert_true(ch_recovery_write_edits(record, journal, NULL));
        applied[i] = milliseconds_since(start);
        g_autoptr(ChInspection) drawn =
            ch_inspection_new_after(before, ch_history_model(history), NULL);
        shown[i] = milliseconds_since(start);
        g_autoptr(ChInspection) whole =
            ch_inspection_new_after(drawn, ch_history_model(history), NULL);
        checked[i] = milliseconds_since(start);
    }
    g_print("  %-22s %6.1f ms; ready to draw at %6.1f, checked at %6.1f\n", label, median(applied),
            median(shown), median(checked));
}

static void time_model(ChRecovery *record, const char *part, const char *section)
{
    g_autoptr(ChModel) model =
        build("set settings merge_tolerance=1e-6\nadd part P %s\nadd set P part part=P\n" ADD_STEEL
              "add section S %s set=P material=Steel\nadd set End sides part=P sides=[\"x min\"]",
              part, section);
    g_print("%s: %d elements\n", part, model->mesh->element_count);
    g_autoptr(ChInspection) inspection = ch_inspection_new(model, NULL);
    time_picking(inspection);
    time_edit(inspection, record, "Add a support", "add support Clamp clamped set=End");
    time_edit(inspection, record, "Change a material", "set material Steel density=7800");
    time_edit(inspection, record, "Change a dimension", "set part P length=0.31");
    change(&model, "freeze part P");
    g_autoptr(ChInspection) frozen = ch_inspection_new(model, NULL);
    time_edit(frozen, record, "Move a node", "edit part P nodes=[[1, -0.0001, 0, 0]]");
}

int main(void)
{
    ch_keep_freed_memory();
    g_autofree char *folder = g_dir_make_tmp("chladni-XXXXXX", NULL);
    ChRecovery *record = ch_recovery_new(folder, "Benchmark", NULL, NULL);
    time_model(record, "block element=hex8 divisions_1=100 divisions_2=40 divisions_3=25", "solid");
    time_model(record, "block element=tet10 divisions_1=42 divisions_2=20 divisions_3=20", "solid");
    time_model(record, "plate element=quad4 divisions_1=400 divisions_2=250", "shell");
    ch_recovery_close(record, FALSE);
    return rmdir(folder) != 0;
}
