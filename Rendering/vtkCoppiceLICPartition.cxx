#include "vtkCoppiceLICPartition.h"

#include "Bridge/Outputs.h"
#include "Bridge/Tables.h"
#include "FlowInput.h"
#include "LIC/cop_lic_partition.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

namespace {

// The numeric arrays that all blocks have alike.
struct Cargo {
  Cargo(coppice::Job &job, coppice::Samples &blocks) {
    for (const bool onCells : {false, true}) {
      this->OnPoints = static_cast<int>(this->Names.size());
      for (const std::string &name : blocks.ArrayNames(job, onCells)) {
        const cop_field like = blocks.Like(job, onCells, name);
        bool differs = name == vtkDataSetAttributes::GhostArrayName();
        for (size_t b = 0; b < blocks.Blocks().size(); ++b) {
          const cop_field field = blocks.FieldOf(b, onCells, name);
          differs = differs || field.type != like.type || field.components != like.components;
        }
        if (!job.Any(differs)) {
          this->Names.push_back(name);
          this->Likes.push_back(like);
        }
      }
    }
    for (size_t b = 0; b < blocks.Blocks().size(); ++b) {
      for (size_t f = 0; f < this->Names.size(); ++f) {
        this->Fields.push_back(
            blocks.FieldOf(b, static_cast<int>(f) >= this->OnPoints, this->Names[f]));
      }
    }
  }

  int OnPoints = 0;
  std::vector<std::string> Names;
  std::vector<cop_field> Likes;
  std::vector<cop_field> Fields;
};

void Adopt(cop_lic_share &share, const Cargo &cargo, vtkUnstructuredGrid *grid) {
  const auto take = [](cop_array &array, const std::string &name) {
    vtkSmartPointer<vtkDataArray> taken = coppice::AdoptNumbers(array);
    taken->SetName(name.c_str());
    return taken;
  };
  vtkNew<vtkPoints> points;
  points->SetData(take(share.points, "Points"));
  grid->SetPoints(points);
  vtkNew<vtkCellArray> cells;
  cells->SetData(take(share.offsets, "Offsets"), take(share.connectivity, "Connectivity"));
  grid->SetCells(vtkUnsignedCharArray::SafeDownCast(take(share.types, "Types")), cells);
  for (int f = 0; f < share.array_count; ++f) {
    grid->GetAttributes(f < cargo.OnPoints ? vtkDataObject::POINT : vtkDataObject::CELL)
        ->AddArray(take(share.arrays[f], cargo.Names[f]));
  }
  grid->GetCellData()->AddArray(take(share.ghosts, vtkDataSetAttributes::GhostArrayName()));
}

void Tabulate(const cop_lic_load *loads, size_t rows, vtkTable *table) {
  using coppice::AddColumn;
  AddColumn(table, "Rank", rows, [&](size_t r) { return static_cast<int>(r); });
  AddColumn(table, "Cells", rows, [&](size_t r) { return static_cast<int64_t>(loads[r].cells); });
  AddColumn(table, "Ghosts", rows, [&](size_t r) { return static_cast<int64_t>(loads[r].ghosts); });
  AddColumn(table, "Nodes", rows, [&](size_t r) { return loads[r].weights[COP_EQUAL_NODES]; });
  AddColumn(table, "Volume", rows, [&](size_t r) { return loads[r].weights[COP_EQUAL_VOLUME]; });
  AddColumn(table, "Cost", rows, [&](size_t r) { return loads[r].weights[COP_EQUAL_COST]; });
}

} // namespace

vtkStandardNewMacro(vtkCoppiceLICPartition);

vtkCoppiceLICPartition::vtkCoppiceLICPartition() {
  this->SetNumberOfOutputPorts(2);
}

int vtkCoppiceLICPartition::RequestDataObject(vtkInformation *, vtkInformationVector **,
                                              vtkInformationVector *outputs) {
  return SetOutputDataObject(VTK_UNSTRUCTURED_GRID, outputs->GetInformationObject(0), true) &&
         SetOutputDataObject(VTK_TABLE, outputs->GetInformationObject(1), true);
}

int vtkCoppiceLICPartition::RequestData(vtkInformation *request, vtkInformationVector **inputs,
                                        vtkInformationVector *outputs) {
  return coppice::Job::Run(this, request, outputs, [&](coppice::Job &job) {
    coppice::FlowInput input(job, vtkDataObject::GetData(inputs[0]), coppice::ChosenArray(this, 0));
    if (!input.Flow()) {
      return;
    }
    const Cargo cargo(job, input.Blocks());
    const cop_lic_partition_options options{this->Convolution(),
                                            static_cast<cop_lic_balance>(this->Balance),
                                            static_cast<cop_ghost_method>(this->GhostMethod),
                                            this->GhostLayers,
                                            cargo.OnPoints,
                                            static_cast<int>(cargo.Names.size()) - cargo.OnPoints,
                                            cargo.Likes.data(),
                                            cargo.Fields.data()};
    coppice::Owned<cop_lic_share, cop_lic_share_free> share;
    if (cop_lic_partition(job.Context(), input.Flow(), &options, &share) == COP_OK) {
      Adopt(share, cargo, vtkUnstructuredGrid::GetData(outputs, 0));
      Tabulate(share.loads, cop_rank(job.Context()) == 0 ? cop_rank_count(job.Context()) : 0,
               vtkTable::GetData(outputs, 1));
    }
  });
}
