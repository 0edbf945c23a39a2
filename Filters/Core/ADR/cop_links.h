/* The links between the points of a mesh that lie in a feature and share a cell. */
#ifndef COP_LINKS_H
#define COP_LINKS_H

#include "Binning/cop_bin.h"

/* The words of a link: the key of its later point, and the places of both among the boxes. */
enum { COP_LINK_KEY, COP_LINK_LATER, COP_LINK_EARLIER, COP_LINK_WORDS };

/* Whether a block's samples are points that only its cells connect. */
bool cop_links_apply(const cop_samples *block);

/* Collective. Sorted links on rank 0, which has the `boxes` of the points with values in `wanted`,
 * as for cop_regions_count. The caller frees their words. */
cop_records cop_links_gather(cop_context *context, const cop_bins *bins, const cop_samples *blocks,
                             int block_count, cop_range wanted, cop_records boxes);

#endif
