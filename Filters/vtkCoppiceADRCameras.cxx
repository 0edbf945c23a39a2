#include "vtkCoppiceADRCameras.h"

#include "ADR/cop_adr_cameras.h"
#include "Bridge/RankedSamples.h"
#include "Bridge/Tables.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

namespace {

void AddBoxes(const std::vector<cop_adr_camera> &cameras, vtkPolyData *output) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  vtkNew<vtkCellArray> edges;
  vtkNew<vtkIdTypeArray> clusters;
  clusters->SetName("Cluster");
  for (const cop_adr_camera &camera : cameras) {
    const double *ends = camera.bounds;
    for (int corner = 0; corner < 8; ++corner) {
      const vtkIdType id = points->InsertNextPoint(ends[corner & 1], ends[2 + (corner >> 1 & 1)],
                                                   ends[4 + (corner >> 2)]);
      for (int step = 1; step < 8; step *= 2) {
        if (corner & step) {
          edges->InsertNextCell({id - step, id});
          clusters->InsertNextValue(id / 8);
        }
      }
    }
  }
  output->SetPoints(points);
  output->SetLines(edges);
  output->GetCellData()->SetScalars(clusters);
}

void AddRows(const std::vector<cop_adr_camera> &cameras, vtkTable *table) {
  using coppice::AddColumn;
  const size_t rows = cameras.size();
  AddColumn(table, "Cluster", rows, [](size_t r) { return r; });
  AddColumn(table, "Leaves", rows, [&](size_t r) { return cameras[r].leaves; });
  AddColumn(
      table, "Bounds", rows, [&](size_t r) { return cameras[r].bounds; }, 6);
  AddColumn(
      table, "Position", rows, [&](size_t r) { return cameras[r].position; }, 3);
  AddColumn(
      table, "FocalPoint", rows, [&](size_t r) { return cameras[r].focal_point; }, 3);
  AddColumn(
      table, "ViewUp", rows, [&](size_t r) { return cameras[r].view_up; }, 3);
  AddColumn(table, "ParallelScale", rows, [&](size_t r) { return cameras[r].parallel_scale; });
}

} // namespace

vtkStandardNewMacro(vtkCoppiceADRCameras);

vtkCoppiceADRCameras::vtkCoppiceADRCameras() {
  this->SetNumberOfOutputPorts(2);
}

int vtkCoppiceADRCameras::RequestDataObject(vtkInformation *, vtkInformationVector **,
                                            vtkInformationVector *outputs) {
  return SetOutputDataObject(VTK_POLY_DATA, outputs->GetInformationObject(0), /*exact=*/true) &&
         SetOutputDataObject(VTK_TABLE, outputs->GetInformationObject(1), /*exact=*/true);
}

int vtkCoppiceADRCameras::RequestData(vtkInformation *request, vtkInformationVector **inputs,
                                      vtkInformationVector *outputs) {
  return coppice::Job::Run(this, request, outputs, [&](coppice::Job &job) {
    const coppice::Leaves leaves = coppice::LeavesOfTree(job, vtkDataObject::GetData(inputs[0]));
    std::vector<cop_adr_camera> cameras;
    if (leaves && cop_rank(job.Context()) == 0) {
      const double *towards = this->Direction;
      const cop_adr_camera_options options{this->MinPriority,
                                           this->Clusters,
                                           static_cast<uint64_t>(this->Seed),
                                           this->ViewAngle,
                                           {towards[0], towards[1], towards[2]}};
      cameras.resize(std::clamp(this->Clusters, 0, cop_adr_leaf_count(leaves.get())));
      int count = 0;
      cop_adr_cameras(job.Context(), leaves.get(), &options, cameras.data(), &count);
      cameras.resize(count);
    }
    AddBoxes(cameras, vtkPolyData::GetData(outputs, 0));
    AddRows(cameras, vtkTable::GetData(outputs, 1));
  });
}
