#include "base/progress.h"

gboolean ch_progress_report(const ChProgress *progress, const char *stage, double fraction,
                            GError **error)
{
    if (!progress)
        return TRUE;
    if (g_cancellable_set_error_if_cancelled(progress->cancellable, error))
        return FALSE;
    if (progress->report)
        progress->report(stage, fraction, progress->data);
    return TRUE;
}
