/* Large arrays in large pages. Filling a gigabyte in small pages costs more in faults than in
 * arithmetic, above all in a virtual machine. */
#pragma once

#include <glib.h>

/* For memory that has not been touched yet. Returns `block`, which may be NULL. */
gpointer ch_prefer_large_pages(gpointer block, gsize bytes);

/* The same, and all threads then share the faults, which one alone would meet one by one. The
 * content of `block` is kept only if it is all zeros. */
gpointer ch_claim_pages(gpointer block, gsize bytes);

/* Like g_new0(). */
#define ch_new_large(Type, count)                                                                  \
    ((Type *)ch_prefer_large_pages(g_new0(Type, (gsize)(count) + 1), (gsize)(count) * sizeof(Type)))

/* The bytes that the process may still take: the least of what the machine has free, what its
 * control group and its limit of address space allow, and CHLADNI_MEMORY in gigabytes. */
double ch_memory_find_free(void);

/* For a process that builds and drops the same few meshes and pictures over and over: freed blocks
 * of up to 32 MB are kept, in large pages, for reuse by any thread. Call it before threads start.
 */
void ch_keep_freed_memory(void);
