#include "Bridge/Leaves.h"

#include "Bridge/ChosenArrays.h"
#include "Bridge/Outputs.h"
#include "Parallel/cop_claim.h"
#include "Parallel/cop_halo.h"
#include "Parallel/cop_redistribute.h"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace coppice {
namespace {

/// The pieces of one mesh, with the fields that it gets.
class LeafInput {
public:
  /// The schema may have COP_SPLIT_ARRAY although the user did not ask for it.
  LeafInput(const Schema &schema, const LeafOptions &options)
      : Options(options), Passed(schema), Splits(schema.IndexOf(COP_SPLIT_ARRAY)),
        Count(static_cast<int>(schema.Models().size())) {
    if (!IsChosen(options.Arrays, COP_SPLIT_ARRAY)) {
      this->Passed.Remove(COP_SPLIT_ARRAY);
    }
  }

  /// `fields` are as in the schema.
  void Add(const cop_grid *grid, const cop_field *fields, bool foreign) {
    std::vector<cop_field> &passed = this->Fields.emplace_back(fields, fields + this->Count);
    if (passed.size() > this->Passed.Models().size()) {
      passed.erase(passed.begin() + this->Splits);
    }
    const cop_field *splits = this->Splits >= 0 ? &fields[this->Splits] : nullptr;
    const bool usable = splits && splits->type == COP_UINT8 && splits->components == 1 &&
                        splits->count >= grid->id_count;
    this->Pieces.push_back({grid, passed.data(), foreign,
                            usable ? static_cast<const uint8_t *>(splits->data) : nullptr});
  }

  void Extract(Job &job, vtkUnstructuredGrid *output) const {
    const cop_leaf_options options{
        this->Options.Form, static_cast<int>(this->Passed.Models().size()),
        this->Options.PassThroughCellIds, this->Options.AddLevelAndCenter};
    Owned<cop_leaves, cop_leaves_free> leaves;
    if (!output ||
        cop_leaves_create(job.Context(), this->Pieces.data(), static_cast<int>(this->Pieces.size()),
                          &options, &leaves) != COP_OK) {
      return;
    }
    const int place = options.form == COP_LEAF_CELLS ? vtkDataObject::CELL : vtkDataObject::POINT;
    AdoptMesh(job, leaves.section.mesh, output);
    this->Passed.AdoptArrays(leaves.section, output, place);
    const auto add = [&](const char *name, vtkAbstractArray *array) {
      array->SetName(name);
      AddKeepingNamesake(output->GetAttributes(place), array);
    };
    if (options.ids) {
      add("vtkOriginalCellIds", AdoptArray(leaves.ids, vtkNew<vtkIdTypeArray>()));
    }
    if (options.places) {
      add("Level", AdoptArray(leaves.levels));
      add("Center", AdoptArray(leaves.centers));
    }
  }

private:
  const LeafOptions &Options;
  Schema Passed;
  int Splits;
  int Count;
  std::vector<std::vector<cop_field>> Fields;
  std::vector<cop_leaf_piece> Pieces;
};

Schema::ArrayFilter ArraysFor(const LeafOptions &options) {
  return [&options](vtkAbstractArray *array) {
    const std::string name = NameOf(array);
    return IsChosen(options.Arrays, name) ||
           (options.Form == COP_LEAF_DUAL && name == COP_SPLIT_ARRAY);
  };
}

// Collective.
void ExtractGrid(Job &job, Blocks &blocks, const Spread &spread, const LeafOptions &options) {
  const std::vector<cop_piece> &pieces = spread.Pieces();
  const int count = static_cast<int>(pieces.size());
  const bool dual = options.Form == COP_LEAF_DUAL;
  Owned<cop_halo, cop_halo_free> halo;
  Owned<cop_claim, cop_claim_free> claim;
  const bool alone = count == 1 && cop_rank_count(job.Context()) == 1;
  if (!alone && dual) {
    cop_halo_exchange(job.Context(), pieces.data(), count, &halo);
  } else if (!alone) {
    cop_claim_create(job.Context(), pieces.data(), count, &claim);
  }
  if (!job.Ok() || (pieces.empty() && blocks.IsComposite())) {
    return;
  }
  const cop_grid *grids = alone ? pieces[0].grid : dual ? halo.own_grids : claim.grids;
  LeafInput input(spread.Common(), options);
  for (int p = 0; p < count; ++p) {
    input.Add(&grids[p], pieces[p].fields, false);
  }
  if (halo.forest.grid.tree_count > 0) {
    std::vector<cop_field> fields(halo.forest.array_count);
    std::transform(halo.forest.arrays, halo.forest.arrays + fields.size(), fields.begin(),
                   [](const cop_array &array) { return cop_array_view(&array); });
    input.Add(&halo.forest.grid, fields.data(), true);
  }
  input.Extract(job, vtkUnstructuredGrid::SafeDownCast(spread.Output(job, blocks)));
}

} // namespace

void ExtractLeaves(Job &job, Blocks &blocks, const LeafOptions &options) {
  const std::vector<Spread> spreads = Spread::FindAll(job, blocks, Every, ArraysFor(options));
  RequireChosen(job, options.Arrays, spreads);
  for (size_t s = 0; s < spreads.size() && job.Ok(); ++s) {
    job.BeginStage(s, spreads.size());
    ExtractGrid(job, blocks, spreads[s], options);
  }
}

void ExtractLeaves(Job &job, vtkHyperTreeGrid *grid, const LeafOptions &options,
                   vtkUnstructuredGrid *output) {
  const GridView view(job, grid);
  const Schema schema(grid, ArraysFor(options));
  const std::vector<FieldView> arrays = schema.ViewsOf(grid);
  LeafInput input(schema, options);
  input.Add(view.Grid(), FieldsOf(arrays).data(), false);
  input.Extract(job, output);
}

} // namespace coppice
