#include "base/memory.h"

#include <malloc.h>
#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

gpointer ch_prefer_large_pages(gpointer block, gsize bytes)
{
    gsize page = (gsize)sysconf(_SC_PAGESIZE);
    gsize skipped = page - (guintptr)block % page;
    if (block && bytes > 1024 * page)
        madvise((char *)block + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
    return block;
}

gpointer ch_claim_pages(gpointer block, gsize bytes)
{
    enum {
        PAGE = 4096,
        RUN = 2048
    };
    gint64 pages = ch_prefer_large_pages(block, bytes) && bytes > (gsize)RUN * PAGE
                       ? (gint64)(bytes / PAGE)
                       : 0;
#pragma omp parallel for schedule(dynamic, RUN) if (pages > 0)
    for (gint64 page = 0; page < pages; page++)
        ((volatile char *)block)[page * PAGE] = 0;
    return block;
}

/* The number after `key` in a file of the kernel, or INFINITY. */
static double read_figure(const char *path, const char *key)
{
    g_autofree char *text = NULL;
    const char *at = g_file_get_contents(path, &text, NULL, NULL) ? strstr(text, key) : NULL;
    char *end = NULL;
    double figure = at ? g_ascii_strtod(at + strlen(key), &end) : 0;
    return at && end > at + strlen(key) ? figure : INFINITY;
}

/* A limit may stand on the group itself, or on any above it. */
static double find_group_room(void)
{
    g_autofree char *text = NULL;
    char *own =
        g_file_get_contents("/proc/self/cgroup", &text, NULL, NULL) ? strstr(text, "0::/") : NULL;
    double room = INFINITY;
    for (char *end = own ? own + strcspn(own, "\n") : NULL; end; end = strrchr(own, '/')) {
        *end = '\0';
        g_autofree char *limit = g_strconcat("/sys/fs/cgroup", own + 3, "/memory.max", NULL);
        g_autofree char *use = g_strconcat("/sys/fs/cgroup", own + 3, "/memory.stat", NULL);
        double used = read_figure(use, "anon ");
        room = fmin(room, read_figure(limit, "") - (isfinite(used) ? used : 0));
    }
    return room;
}

double ch_memory_find_free(void)
{
    struct rlimit limit;
    const char *given = g_getenv("CHLADNI_MEMORY");
    double room = fmin(1024 * read_figure("/proc/meminfo", "MemAvailable:"), find_group_room());
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        room =
            fmin(room, (double)limit.rlim_cur - 1024 * read_figure("/proc/self/status", "VmSize:"));
    if (given && g_ascii_strtod(given, NULL) > 0)
        room = fmin(room, 1e9 * g_ascii_strtod(given, NULL));
    return fmax(room, 0);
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
