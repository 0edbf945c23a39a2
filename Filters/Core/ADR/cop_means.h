/* Lloyd's k-means, from k-means++ starts (Arthur and Vassilvitskii 2007). */
#ifndef COP_MEANS_H
#define COP_MEANS_H

#include "Grid/cop_context.h"

/* The cluster, below `k`, of each of at least `k` points. The caller frees the list. NULL on
 * failure. */
int *cop_means_cluster(cop_context *context, const double (*points)[3], int count, int k,
                       uint64_t seed);

#endif
