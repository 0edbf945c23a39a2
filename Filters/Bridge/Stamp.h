// Telling whether an input has changed, so that views of it and indexes can be kept.
//
// A grid's own modification time does not serve: ParaView hands a filter a new shallow copy at each
// update.
#ifndef COPPICE_STAMP_H
#define COPPICE_STAMP_H

#include <cstdint>
#include <cstring>
#include <vector>

class vtkDataSet;
class vtkHyperTreeGrid;

namespace coppice {

class Blocks;

/// Equal for data of one shape that share unmodified trees, points, cells and arrays.
using Stamp = std::vector<uint64_t>;

Stamp StampOf(vtkHyperTreeGrid *grid);
Stamp StampOf(vtkDataSet *data);
Stamp StampOf(const Blocks &blocks);

/// Adds plain values of at most 8 bytes, and their number.
template <typename Value>
void AddList(Stamp &stamp, const Value *values, size_t count) {
  stamp.push_back(count);
  for (size_t i = 0; i < count; ++i) {
    std::memcpy(&stamp.emplace_back(), values + i, sizeof(Value));
  }
}

template <typename List>
void AddList(Stamp &stamp, const List &list) {
  AddList(stamp, list.data(), list.size());
}

} // namespace coppice

#endif
