// The cell arrays that a user picked for a filter to pass. To pick none means all.
#ifndef COPPICE_CHOSEN_ARRAYS_H
#define COPPICE_CHOSEN_ARRAYS_H

#include "Bridge/Spread.h"
#include "Parallel/cop_redistribute.h"

#include <algorithm>
#include <set>

namespace coppice {

inline bool IsChosen(const std::set<std::string> &chosen, const std::string &name) {
  return chosen.empty() ? name != COP_SPLIT_ARRAY : chosen.count(name) > 0;
}

/// Fails if there are grids, and a chosen array is in none of them.
inline void RequireChosen(Job &job, const std::set<std::string> &chosen,
                          const std::vector<Spread> &spreads) {
  for (const std::string &name : chosen) {
    const auto lacks = [&](const Spread &spread) { return spread.Common().IndexOf(name) < 0; };
    if (!spreads.empty() && std::all_of(spreads.begin(), spreads.end(), lacks)) {
      job.Fail("The input has no cell array '" + name + "'.");
    }
  }
}

} // namespace coppice

#endif
