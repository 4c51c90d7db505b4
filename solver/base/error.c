#include "base/error.h"

G_DEFINE_QUARK(chladni_error, ch_error)

gboolean ch_fail(GError **error, ChError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(CH_ERROR, (int)code, format, arguments));
    va_end(arguments);
    return FALSE;
}
