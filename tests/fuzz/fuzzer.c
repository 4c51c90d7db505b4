/* The entry of libFuzzer. CHLADNI_FUZZ names the parser, which reads from the present folder. */
#include "fuzz/targets.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    if (!g_file_set_contents_full("input", size ? (const char *)data : "", (gssize)size,
                                  G_FILE_SET_CONTENTS_NONE, 0600, NULL))
        g_error("the input cannot be written");
    gboolean is_read = fuzz_parse(g_getenv("CHLADNI_FUZZ"), "input", &error);
    g_assert(is_read == !error);
    return 0;
}
