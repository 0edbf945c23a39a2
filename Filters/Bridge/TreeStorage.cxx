#include "Bridge/TreeStorage.h"

#include <vtkHyperTree.h>
#include <vtkHyperTreeGrid.h>
#include <vtkVersionMacros.h>

#include <algorithm>
#include <memory>
#include <type_traits>
#include <vector>

#if VTK_VERSION_NUMBER < VTK_VERSION_CHECK(9, 2, 0) ||                                             \
    VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 8, 0)
#error "Coppice knows the trees of VTK 9.2 to 9.7 (ParaView 5.11 to 6.2) only."
#endif

namespace coppice {
namespace {

// An explicit instantiation may name a private member, which is the language's one way in.
using DataMember = std::shared_ptr<vtkHyperTreeData> vtkHyperTree::*;
DataMember MemberOfData();

template <DataMember Member>
struct Opener {
  friend DataMember MemberOfData() { return Member; }
};
template struct Opener<&vtkHyperTree::Datas>;

vtkHyperTreeData &CountsOf(vtkHyperTree *tree) {
  return *(tree->*MemberOfData());
}

struct Arrays {
  std::vector<unsigned int> &Elder;
  std::vector<vtkIdType> &Ids;
};

template <typename Tree>
Arrays ArraysOf(Tree *tree) {
  if constexpr (std::is_abstract_v<Tree>) {
    // Up to VTK 9.5 every tree is a vtkCompactHyperTree, which has no header and adds one member.
    struct Storage {
      std::vector<unsigned int> Elder;
      std::vector<vtkIdType> Ids;
    };
    struct CompactTree : Tree {
      std::shared_ptr<Storage> Added;
    };
    static_assert(sizeof(CompactTree) == sizeof(Tree) + sizeof(std::shared_ptr<Storage>),
                  "the storage must follow vtkHyperTree directly");
    char *end = reinterpret_cast<char *>(tree) + sizeof(Tree);
    Storage &storage = **reinterpret_cast<std::shared_ptr<Storage> *>(end);
    return {storage.Elder, storage.Ids};
  } else {
    auto &data = *(tree->*MemberOfData());
    return {data.ParentToElderChild, data.GlobalIndexTable};
  }
}

struct OpenGrid : vtkHyperTreeGrid {
  static TreeMap &MapOf(vtkHyperTreeGrid *grid) { return grid->*&OpenGrid::HyperTrees; }
};

static_assert(sizeof(vtkIdType) == sizeof(int64_t), "Coppice needs VTK_USE_64BIT_IDS");

} // namespace

cop_tree ViewTree(vtkHyperTree *tree) {
  const Arrays arrays = ArraysOf(tree);
  const vtkHyperTreeData &counts = CountsOf(tree);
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
    ArraysOf(to).Elder.assign(from.elder, from.elder + from.elder_count);
  } else {
    ArraysOf(to).Elder.assign(1, COP_NO_CHILD);
  }
  vtkHyperTreeData &counts = CountsOf(to);
  counts.NumberOfLevels = from.levels;
  counts.NumberOfVertices = from.node_count;
  counts.NumberOfNodes = (from.node_count - 1) / to->GetNumberOfChildren();
  counts.GlobalIndexStart = from.first_id;
}

} // namespace coppice
