#include "FlowInput.h"

#include "Bridge/Versions.h"

#include <vtkDataSet.h>
#include <vtkHyperTreeGrid.h>

namespace coppice {

FlowInput::FlowInput(Job &job, vtkDataObject *input, ArrayChoice vectors, const ArrayChoice &colour,
                     const ArrayChoice &band)
    : Viewed(job, input, true), Views(this->Viewed.Blocks().size()) {
  for (size_t b = 0; b < this->Views.size(); ++b) {
    this->Views[b].mesh = this->Viewed.Blocks()[b];
    this->ViewCells(job, this->Viewed.Leaves()[b], this->Views[b]);
  }
  if (job.Any(!this->Views.empty())) {
    vectors = vectors.Name.empty() ? this->FirstVectors(job) : vectors;
    for (const auto &[choice, channel] :
         {std::pair{vectors, &cop_flow_block::vectors}, {band, &cop_flow_block::band}}) {
      if (!choice.Name.empty() && !this->Attach(choice, channel)) {
        job.Fail("The input, or a block of it, has no numeric array '" + choice.Name + "'.");
      }
    }
    this->Coloured =
        !colour.Name.empty() && !job.Any(!this->Attach(colour, &cop_flow_block::colour));
    // ParaView picks vtkBlockColors by itself, and only its surfaces have such arrays.
    if (!this->Coloured && !colour.Name.empty() && colour.Name.rfind("vtk", 0) != 0) {
      job.Warn("A block has no numeric array '" + colour.Name + "', so all get the solid colour.");
    }
  }
  this->Prepared.reset(
      cop_flow_create(job.Context(), this->Views.data(), static_cast<int>(this->Views.size())));
}

ArrayChoice FlowInput::FirstVectors(Job &job) {
  for (const bool onCells : {false, true}) {
    for (const std::string &name : this->Viewed.ArrayNames(job, onCells)) {
      if (this->Viewed.Like(job, onCells, name).components == 3) {
        return {name, onCells};
      }
    }
  }
  job.Fail("LIC needs vectors, and the input has no array of 3 components. Merge Vector "
           "Components makes one.");
  return {};
}

bool FlowInput::Attach(const ArrayChoice &choice, cop_channel cop_flow_block::*channel) {
  for (size_t b = 0; b < this->Views.size(); ++b) {
    cop_channel &found = this->Views[b].*channel;
    for (const bool onCells : {choice.OnCells, !choice.OnCells}) {
      if (found.values.field.components == 0) {
        const cop_field field = this->Viewed.FieldOf(b, onCells, choice.Name);
        found = {{field, field.components > 1 ? choice.Component : COP_MAGNITUDE}, onCells};
      }
    }
    if (found.values.field.components == 0) {
      return false;
    }
  }
  return true;
}

void FlowInput::ViewCells(Job &job, vtkDataObject *leaf, cop_flow_block &block) {
  if (auto *grid = vtkHyperTreeGrid::SafeDownCast(leaf)) {
    block.trees = this->Grids.emplace_back(job, grid).Grid();
  } else if (block.mesh.shape == COP_UNSTRUCTURED) {
    auto *data = vtkDataSet::SafeDownCast(leaf);
    std::vector<uint8_t> &types = this->Types.emplace_back(data->GetNumberOfCells() + 1);
    for (vtkIdType cell = 0, count = data->GetNumberOfCells(); cell < count && job.Ok(); ++cell) {
      const int type = types[cell] = static_cast<uint8_t>(data->GetCellType(cell));
      if (type != COP_EMPTY_CELL && (type < COP_TETRAHEDRON || type > COP_PYRAMID)) {
        job.Fail(std::string("LIC cannot follow cells of the type ") +
                 CellTypeNames::GetClassNameFromTypeId(type) +
                 ". Apply Tetrahedralize to 3D cells, and Extract Cells By Type to drop others.");
      }
    }
    block.types = types.data();
  }
}

} // namespace coppice
