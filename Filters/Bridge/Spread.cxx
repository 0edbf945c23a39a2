#include "Bridge/Spread.h"

#include "Bridge/Outputs.h"
#include "Parallel/cop_owners.h"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>

#include <algorithm>

namespace coppice {
namespace {

bool Owns(const cop_grid *grid, const cop_tree *tree) {
  return tree && cop_tree_id(tree, 0) >= 0 && cop_tree_is_owned(grid, tree);
}

bool Overlap(const cop_grid *a, const cop_grid *b) {
  return std::any_of(a->trees, a->trees + a->tree_count, [&](const cop_tree &tree) {
    return Owns(a, &tree) && Owns(b, cop_grid_find(b, tree.root));
  });
}

} // namespace

std::vector<Spread> Spread::FindAll(Job &job, const Blocks &blocks, const BlockFilter &takes,
                                    const Schema::ArrayFilter &wants) {
  const std::vector<Block> &all = blocks.All();
  std::vector<std::unique_ptr<GridView>> waiting(all.size());
  for (size_t b = 0; b < all.size(); ++b) {
    if (HasTrees(all[b].Input) && takes(all[b].Input)) {
      waiting[b] = std::make_unique<GridView>(job, all[b].Input);
    }
  }
  GridView::JoinLattices(job, waiting);
  std::vector<Spread> spreads;
  for (size_t next = 0;;) {
    while (next < all.size() && !waiting[next]) {
      ++next;
    }
    // The lowest rank with a block left names the next grid, and all look for blocks like it.
    const bool offers = next < all.size();
    const std::string group = job.First(offers ? std::to_string(all[next].Group) : "");
    const cop_piece offer{offers ? waiting[next]->Grid() : nullptr, nullptr, 0};
    Forest layout;
    if (group.empty() || !cop_layout_of_first(job.Context(), &offer, offers ? 1 : 0, &layout)) {
      return spreads;
    }
    Spread spread;
    spread.Group = std::stoi(group);
    std::vector<vtkHyperTreeGrid *> grids;
    for (size_t b = next; b < all.size(); ++b) {
      const auto overlaps = [&](const auto &view) {
        return Overlap(waiting[b]->Grid(), view->Grid());
      };
      if (waiting[b] && all[b].Group == spread.Group &&
          cop_lattice_equal(&waiting[b]->Grid()->lattice, &layout.grid.lattice) &&
          std::none_of(spread.Views.begin(), spread.Views.end(), overlaps)) {
        spread.Members.push_back(b);
        spread.Views.push_back(std::move(waiting[b]));
        grids.push_back(all[b].Input);
      } else if (waiting[b] && !blocks.IsComposite()) {
        job.Fail("The grid's roots differ from those on the ranks before this one.");
      }
    }
    spread.Shared = Schema(job, grids, wants);
    if (!job.Ok()) {
      return spreads;
    }
    spread.ViewFields(blocks);
    spreads.push_back(std::move(spread));
  }
}

std::vector<Spread> Spread::FindAllToMove(Job &job, const Blocks &blocks) {
  if (cop_rank_count(job.Context()) > 1) {
    return FindAll(job, blocks);
  }
  for (const Block &block : blocks.All()) {
    ShareGrid(block.Input, vtkHyperTreeGrid::SafeDownCast(block.Output));
  }
  return {};
}

void Spread::ViewFields(const Blocks &blocks) {
  const auto &models = this->Shared.Models();
  for (const size_t member : this->Members) {
    const auto views = this->Shared.ViewsOf(blocks.All()[member].Input);
    this->Arrays.insert(this->Arrays.end(), views.begin(), views.end());
  }
  this->Fields = FieldsOf(this->Arrays);
  for (size_t p = 0; p < this->Views.size(); ++p) {
    this->PieceList.push_back({this->Views[p]->Grid(), this->Fields.data() + p * models.size(),
                               static_cast<int>(models.size())});
  }
}

vtkDataObject *Spread::Output(Job &job, Blocks &blocks) const {
  vtkDataObject *output = this->Members.empty() ? blocks.SpareOutput(this->Group)
                                                : blocks.All()[this->Members.front()].Output;
  if (!output) {
    job.Fail("The composite input has other blocks here than on other ranks.");
  }
  return output;
}

vtkHyperTreeGrid *Spread::Adopt(Job &job, Blocks &blocks, cop_forest &forest) const {
  auto *output = vtkHyperTreeGrid::SafeDownCast(this->Output(job, blocks));
  if (output) {
    this->Shared.Adopt(forest, output);
  }
  return output;
}

} // namespace coppice
