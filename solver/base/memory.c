#include "base/memory.h"

#include <sys/mman.h>
#include <unistd.h>

gpointer ch_prefer_large_pages(gpointer block, gsize bytes)
{
    gsize page = (gsize)sysconf(_SC_PAGESIZE);
    gsize skipped = page - (guintptr)block % page;
    if (block && bytes > 1024 * page)
        madvise((char *)block + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
    return block;
}
