// ParaView's processes, as a comm for the core.
#ifndef COPPICE_RANKS_H
#define COPPICE_RANKS_H

#include "Grid/cop_comm.h"

namespace coppice {

int RankCount();

/// Null on one rank. The first call is collective; the comm then lasts as long as the process.
cop_comm *GlobalComm(cop_context *context);

/// This rank's share of its node's cores, or 0 for all, until GlobalComm has found out.
int ThreadsPerRank();

} // namespace coppice

#endif
