#include "base/memory.h"

#include <malloc.h>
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

void ch_keep_freed_memory(void)
{
#ifdef M_ARENA_MAX
    enum {
        BLOCK = 31 << 20,
        BLOCKS = 16
    };
    mallopt(M_MMAP_THRESHOLD, BLOCK + (1 << 20));
    mallopt(M_TRIM_THRESHOLD, (BLOCKS + 1) * BLOCK);
    mallopt(M_ARENA_MAX, 1);
    /* The advice outlives the blocks, and nothing is resident until it is used. */
    gpointer blocks[BLOCKS];
    for (int i = 0; i < BLOCKS; i++)
        blocks[i] = ch_prefer_large_pages(g_try_malloc(BLOCK), BLOCK);
    for (int i = 0; i < BLOCKS; i++)
        g_free(blocks[i]);
#endif
}
