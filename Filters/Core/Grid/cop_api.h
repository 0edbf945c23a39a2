/* What every public header needs to serve both C and C++. */
#ifndef COP_API_H
#define COP_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define COP_BEGIN_DECLS extern "C" {
#define COP_END_DECLS }
#else
#define COP_BEGIN_DECLS
#define COP_END_DECLS
#endif

#endif
