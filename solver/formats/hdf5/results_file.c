#include "formats/hdf5/results_file.h"

#include <string.h>

const char *const CH_SEVERITY_KEYS[] = {"note", "warning", "error", NULL};
const char *const CH_COLUMN_STYLE_KEYS[] = {"integer", "number", "magnitude",
                                            "percent", "word",   NULL};

static gboolean recognise(GBytes *start, const char *text)
{
    return g_bytes_get_size(start) >= 8 &&
           memcmp(g_bytes_get_data(start, NULL), "\x89HDF\r\n\x1a\n", 8) == 0;
}

const ChFormat CH_FORMAT_HDF5 = {"h5",      "Chladni results",    ".h5",
                                 recognise, ch_results_file_read, ch_results_file_write};
