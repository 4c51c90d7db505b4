/* Marks a hot function to be compiled for each width of vector unit, chosen when the program loads.
 */
#pragma once

#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define CH_VECTORISED __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
/* With fused multiply-adds too. Not for elements, whose rigid motions rest on products that cancel
 * exactly. */
#define CH_FUSED CH_VECTORISED __attribute__((optimize("fp-contract=fast")))
#else
#define CH_FUSED
#define CH_VECTORISED
#endif
