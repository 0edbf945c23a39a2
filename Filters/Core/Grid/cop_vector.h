/* Vector instructions, chosen at run time. */
#ifndef COP_VECTOR_H
#define COP_VECTOR_H

#include <stdint.h> /* tells which C library this is */

/* Compiles a function for wider vectors too. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__)
#define COP_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define COP_VECTORISED
#endif

#endif
