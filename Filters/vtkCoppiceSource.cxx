#include "vtkCoppiceSource.h"

#include "Bridge/Executive.h"
#include "Bridge/Outputs.h"
#include "Bridge/Requests.h"
#include "Source/cop_source.h"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

using Pipeline = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkCoppiceSource);

vtkCoppiceSource::vtkCoppiceSource() {
  coppice::UseOwnExecutive(this);
  this->SetNumberOfInputPorts(0);
}

int vtkCoppiceSource::FillOutputPortInformation(int, vtkInformation *information) {
  information->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkHyperTreeGrid");
  return 1;
}

int vtkCoppiceSource::RequestInformation(vtkInformation *, vtkInformationVector **,
                                         vtkInformationVector *outputs) {
  const int count = this->Model == COP_BLAST ? this->NumberOfTimeSteps : 0;
  std::vector<double> times(count);
  for (int step = 0; step < count; ++step) {
    times[step] = static_cast<double>(step) / std::max(count - 1, 1);
  }
  coppice::OfferPieces(outputs->GetInformationObject(0));
  coppice::OfferTimes(outputs->GetInformationObject(0), times);
  return 1;
}

int vtkCoppiceSource::RequestData(vtkInformation *, vtkInformationVector **,
                                  vtkInformationVector *outputs) {
  vtkInformation *request = outputs->GetInformationObject(0);
  cop_source_options options{};
  options.model = static_cast<cop_model>(this->Model);
  options.levels = this->Levels;
  options.branch = this->BranchFactor;
  std::copy_n(this->RootCells, 3, options.roots);
  options.time = std::clamp(coppice::TimeAskedOf(request), 0.0, 1.0);
  options.piece = Pipeline::GetUpdatePiece(request);
  options.pieces = Pipeline::GetUpdateNumberOfPieces(request);
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    coppice::Forest forest;
    if (cop_source_generate(job.Context(), &options, &forest) != COP_OK) {
      return;
    }
    auto *output = vtkHyperTreeGrid::GetData(request);
    coppice::AdoptForest(forest, output);
    output->GetCellData()->SetActiveScalars("value");
    output->GetCellData()->SetActiveVectors("velocity");
    if (this->Model == COP_BLAST) {
      output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), options.time);
    }
  });
}
