#include "Bridge/AMRParts.h"

#include "Bridge/DataSetParts.h"
#include "Bridge/Versions.h"
#include "Grid/cop_values.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCompositeDataIterator.h>
#include <vtkHyperTreeGrid.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkRectilinearGrid.h>
#include <vtkUniformGrid.h>
#include <vtkUniformGridAMR.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <cmath>

namespace coppice {
namespace {

// The name of an array on the cells or points of any of the datasets; empty if there is none.
std::string AnyArray(const std::vector<vtkDataSet *> &dataSets, int attribute) {
  for (vtkDataSet *data : dataSets) {
    vtkFieldData *arrays = data->GetAttributes(attribute);
    for (int a = 0; a < arrays->GetNumberOfArrays(); ++a) {
      if (!IsGhostArray(arrays->GetAbstractArray(a))) {
        return "'" + NameOf(arrays->GetAbstractArray(a)) + "'";
      }
    }
  }
  return "";
}

// ParaView's AMR readers describe all levels, but load only those asked for.
void WarnOfMissingLevels(Job &job, vtkUniformGridAMR *amr) {
  int64_t levels[2] = {0, 0}; // described and loaded
  for (unsigned level = 0; amr && level < amr->GetNumberOfLevels(); ++level) {
    for (unsigned block = 0; block < BlockCount(amr, level); ++block) {
      levels[0] = level + 1;
      levels[1] = HasBlock(amr, level, block) ? level + 1 : levels[1];
    }
  }
  if (cop_reduce_integers(job.Context(), levels, 2, COP_REDUCE_MAX) && levels[1] < levels[0]) {
    job.Warn("The reader has loaded " + std::to_string(levels[1]) + " of " +
             std::to_string(levels[0]) + " levels. For all, set its Level to " +
             std::to_string(levels[0] - 1) + ".");
  }
}

void ViewImage(Job &job, vtkImageData *image, cop_amr_part &part) {
  const double *direction = image->GetDirectionMatrix()->GetData();
  for (int i = 0; i < 9; ++i) {
    if (i % 4 != 0 && !(std::abs(direction[i]) < 1e-12)) {
      job.Fail("The image is rotated, but a tree's cells lie along the axes." COP_AMR_ADVICE);
    }
  }
  const int *extent = image->GetExtent();
  for (int axis = 0; axis < 3; ++axis) {
    part.axes[axis] = {extent[2 * axis + 1] - extent[2 * axis] + 1, image->GetOrigin()[axis],
                       image->GetSpacing()[axis] * direction[4 * axis], extent[2 * axis], nullptr};
  }
}

const uint8_t *GhostsOf(Job &job, vtkDataSetAttributes *arrays, vtkIdType count) {
  auto *ghosts =
      vtkUnsignedCharArray::SafeDownCast(arrays->GetArray(vtkDataSetAttributes::GhostArrayName()));
  if (ghosts && ghosts->GetNumberOfValues() < count) {
    job.Fail("The ghost array is shorter than the dataset.");
    return nullptr;
  }
  return ghosts ? ghosts->GetPointer(0) : nullptr;
}

void HideCellsAround(const cop_amr_part &block, int64_t point, uint8_t *cellFlags) {
  for (int corner = 0; corner < 8; ++corner) {
    int64_t rest = point;
    int64_t cell = 0;
    int64_t stride = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const int points = block.axes[axis].points;
      const int cells = std::max(points - 1, 1);
      cell += stride * std::clamp<int64_t>(rest % points - (corner >> axis & 1), 0, cells - 1);
      rest /= points;
      stride *= cells;
    }
    cellFlags[cell] |= COP_HIDDEN_CELL;
  }
}

} // namespace

AMRParts::AMRParts(Job &job, vtkDataObject *input, Samples samples) {
  if (auto *composite = vtkCompositeDataSet::SafeDownCast(input)) {
    const auto leaves = vtk::TakeSmartPointer(composite->NewIterator());
    for (leaves->InitTraversal(); !leaves->IsDoneWithTraversal(); leaves->GoToNextItem()) {
      this->Collect(job, leaves->GetCurrentDataObject(),
                    static_cast<int>(leaves->GetCurrentFlatIndex()));
    }
  } else {
    this->Collect(job, input, 0);
  }
  WarnOfMissingLevels(job, vtkUniformGridAMR::SafeDownCast(input));
  this->ChooseSamples(job, input, samples);
  this->ShareSchema(job, input);
  const auto &models = this->Shared.Models();
  this->Fields.reserve(this->Parts.size() * models.size());
  for (size_t p = 0; p < this->Parts.size() && job.Ok(); ++p) {
    cop_amr_part &part = this->Parts[p];
    this->ViewGeometry(job, this->DataSets[p], part);
    part.flags = this->ViewFlags(job, this->DataSets[p], part);
    part.fields = this->Fields.data() + this->Fields.size();
    for (size_t a = 0; a < models.size(); ++a) {
      this->Fields.push_back(
          this->View(this->Holders[p]->GetCellData()->GetAbstractArray(models[a]->GetName()),
                     this->Shared.StringWidthOf(a)));
    }
  }
}

void AMRParts::Collect(Job &job, vtkDataObject *leaf, int order) {
  auto *data = vtkDataSet::SafeDownCast(leaf);
  if (!leaf || (data && data->GetNumberOfPoints() == 0)) {
    return;
  }
  if (leaf->IsA("vtkHyperTreeGrid")) {
    job.Fail("The input is a HyperTreeGrid already.");
  } else if (!leaf->IsA("vtkImageData") && !leaf->IsA("vtkRectilinearGrid") &&
             !leaf->IsA("vtkUnstructuredGrid")) {
    job.Fail(
        std::string("The input has a ") + leaf->GetClassName() +
        ", but only AMR, image, rectilinear and unstructured grids can be trees." COP_AMR_ADVICE);
  } else if (data && data->GetNumberOfCells() > 0) {
    this->DataSets.push_back(data);
    this->Parts.emplace_back().order = order;
  } else {
    job.Fail("The input has points but no cells." COP_AMR_ADVICE);
  }
}

void AMRParts::ChooseSamples(Job &job, vtkDataObject *input, Samples samples) {
  const std::string onCells = job.First(AnyArray(this->DataSets, vtkDataObject::CELL));
  const std::string onPoints = job.First(AnyArray(this->DataSets, vtkDataObject::POINT));
  const bool cellsOnly =
      job.Any(input->IsA("vtkUniformGridAMR") ||
              std::any_of(this->DataSets.begin(), this->DataSets.end(),
                          [](vtkDataSet *data) { return data->IsA("vtkUnstructuredGrid"); }));
  this->Points = samples == Samples::Points || (samples == Samples::Automatic && !cellsOnly &&
                                                onCells.empty() && !onPoints.empty());
  if (samples == Samples::Automatic && !this->Points && !onPoints.empty()) {
    job.Warn("Point arrays, such as " + onPoints +
             ", are left out. Apply Point Data to Cell Data first, or set Leaves From to Cells to "
             "accept that.");
  }
}

// A schema is made of HyperTreeGrids, so an empty one holds each dataset's arrays.
void AMRParts::ShareSchema(Job &job, vtkDataObject *input) {
  std::vector<vtkHyperTreeGrid *> holders;
  for (vtkDataSet *data : this->DataSets) {
    auto &holder = this->Holders.emplace_back(vtkSmartPointer<vtkHyperTreeGrid>::New());
    vtkCellData *arrays = holder->GetCellData();
    arrays->ShallowCopy(AttributesOf(data, !this->Points));
    if (vtkDataArray *scalars = arrays->GetScalars(); scalars && NameOf(scalars).empty()) {
      const auto named = vtk::TakeSmartPointer(scalars->NewInstance());
      named->ShallowCopy(scalars);
      named->SetName("Scalars");
      arrays->SetScalars(named);
    }
    holders.push_back(holder);
  }
  if (!holders.empty() && input->GetFieldData()) {
    holders.front()->GetFieldData()->ShallowCopy(input->GetFieldData());
  }
  this->Shared = Schema(job, holders);
  for (size_t a = 0; a < this->Shared.Models().size(); ++a) {
    this->ModelFields.push_back(
        this->View(this->Shared.Models()[a], this->Shared.StringWidthOf(a)));
  }
}

void AMRParts::ViewGeometry(Job &job, vtkDataSet *data, cop_amr_part &part) {
  if (auto *image = vtkImageData::SafeDownCast(data)) {
    ViewImage(job, image, part);
  } else if (auto *mesh = vtkUnstructuredGrid::SafeDownCast(data)) {
    part.cells = {
        mesh->GetNumberOfCells(), static_cast<const uint8_t *>(this->View(CellTypesOf(mesh)).data),
        this->View(mesh->GetPoints()->GetData()), this->View(mesh->GetCells()->GetOffsetsArray()),
        this->View(mesh->GetCells()->GetConnectivityArray())};
  } else if (auto *grid = vtkRectilinearGrid::SafeDownCast(data)) {
    const std::vector<vtkDataArray *> axes = AxesOf(grid);
    for (int axis = 0; axis < 3; ++axis) {
      const int points = grid->GetDimensions()[axis];
      const cop_field field = axes[axis] ? this->View(axes[axis]) : cop_field{};
      if (field.count < points) {
        job.Fail(std::string("The grid has more points along ") + "XYZ"[axis] +
                 " than coordinates.");
        return;
      }
      std::vector<double> &coordinates = this->Coordinates.emplace_back(points);
      for (int i = 0; i < points; ++i) {
        coordinates[i] = cop_value_get(field.type, field.data, int64_t{i} * field.components);
      }
      part.axes[axis] = {points, 0, 0, 0, coordinates.data()};
    }
  }
}

const uint8_t *AMRParts::ViewFlags(Job &job, vtkDataSet *data, const cop_amr_part &part) {
  const vtkIdType points = data->GetNumberOfPoints();
  const vtkIdType cells = data->GetNumberOfCells();
  const uint8_t *pointFlags = GhostsOf(job, data->GetPointData(), points);
  const uint8_t *cellFlags = GhostsOf(job, data->GetCellData(), cells);
  if (this->Points || !pointFlags || part.cells.count > 0 || !job.Ok()) {
    return this->Points ? pointFlags : cellFlags;
  }
  // In a block, a blanked point hides its cells.
  std::vector<uint8_t> &flags = this->Flags.emplace_back(cells);
  if (cellFlags) {
    std::copy_n(cellFlags, cells, flags.data());
  }
  for (vtkIdType point = 0; point < points; ++point) {
    if (pointFlags[point] & COP_HIDDEN_POINT) {
      HideCellsAround(part, point, flags.data());
    }
  }
  return flags.data();
}

cop_field AMRParts::View(vtkAbstractArray *array, int stringWidth) {
  return this->Views.emplace_back(array, stringWidth).Field();
}

} // namespace coppice
