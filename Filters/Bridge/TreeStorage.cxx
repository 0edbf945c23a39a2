#include "Bridge/TreeStorage.h"

#include <vtkHyperTree.h>
#include <vtkHyperTreeGrid.h>
#include <vtkVersionMacros.h>

#include <algorithm>
#include <memory>
#include <type_traits>
#include <vector>

#if VTK_VERSION_NUMBER < VTK_VERSION_CHECK(9, 2, 0) ||                                             \
    VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 5, 20250000)
#error "Coppice knows the trees of VTK 9.2 to 9.5 (ParaView 5.11 to 6.0) only."
#endif

namespace coppice {
namespace {

struct Arrays {
  std::vector<unsigned int> Elder;
  std::vector<vtkIdType> Ids;
};

// Laid out as vtkCompactHyperTree, the only kind of tree in these versions, which has no header.
struct CompactTree : vtkHyperTree {
  std::shared_ptr<Arrays> Storage;

  static Arrays &ArraysOf(vtkHyperTree *tree) {
    char *end = reinterpret_cast<char *>(tree) + sizeof(vtkHyperTree);
    return **reinterpret_cast<std::shared_ptr<Arrays> *>(end);
  }

  static vtkHyperTreeData &CountsOf(vtkHyperTree *tree) { return *(tree->*&CompactTree::Datas); }
};

struct OpenGrid : vtkHyperTreeGrid {
  static TreeMap &MapOf(vtkHyperTreeGrid *grid) { return grid->*&OpenGrid::HyperTrees; }
};

static_assert(sizeof(CompactTree) == sizeof(vtkHyperTree) + sizeof(std::shared_ptr<Arrays>),
              "the storage must follow vtkHyperTree directly");
static_assert(sizeof(vtkIdType) == sizeof(int64_t), "Coppice needs VTK_USE_64BIT_IDS");

} // namespace

cop_tree ViewTree(vtkHyperTree *tree) {
  const Arrays &arrays = CompactTree::ArraysOf(tree);
  const vtkHyperTreeData &counts = CompactTree::CountsOf(tree);
  cop_tree view{};
  view.node_count = counts.NumberOfVertices;
  view.elder = arrays.Elder.data();
  view.elder_count = counts.NumberOfVertices > 1 ? static_cast<int64_t>(arrays.Elder.size()) : 0;
  view.first_id = counts.GlobalIndexStart;
  view.levels = static_cast<int>(counts.NumberOfLevels);
  if (!arrays.Ids.empty()) {
    // The table may stop short of the nodes under a mask.
    view.ids = reinterpret_cast<const int64_t *>(arrays.Ids.data());
    view.node_count = std::min(view.node_count, static_cast<int64_t>(arrays.Ids.size()));
  }
  return view;
}

TreeMap &TreesOf(vtkHyperTreeGrid *grid) {
  return OpenGrid::MapOf(grid);
}

void FillTree(const cop_tree &from, vtkHyperTree *to) {
  if (from.elder_count > 0) {
    CompactTree::ArraysOf(to).Elder.assign(from.elder, from.elder + from.elder_count);
  } else {
    CompactTree::ArraysOf(to).Elder.assign(1, COP_NO_CHILD);
  }
  vtkHyperTreeData &counts = CompactTree::CountsOf(to);
  counts.NumberOfLevels = from.levels;
  counts.NumberOfVertices = from.node_count;
  counts.NumberOfNodes = (from.node_count - 1) / to->GetNumberOfChildren();
  counts.GlobalIndexStart = from.first_id;
}

} // namespace coppice
