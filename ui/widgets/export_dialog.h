/* Asks what to export and at what size, beside a picture of the result. */
#pragma once

#include "export/export.h"
#include "widgets/document.h"

#include <adwaita.h>

#define CH_TYPE_EXPORT_DIALOG (ch_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(ChExportDialog, ch_export_dialog, CH, EXPORT_DIALOG, AdwWindow)

/* Takes `export`, and unless it is cancelled hands it back to `chosen` with the order changed. */
void ch_export_dialog_show(GtkWindow *parent, ChDocument *document, ChExport *export,
                           void (*chosen)(GtkWindow *parent, ChExport *export,
                                          gboolean to_clipboard));
