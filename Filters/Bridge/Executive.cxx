#include "Bridge/Executive.h"

#include "Bridge/OutputGrid.h"

#include <vtkAlgorithm.h>
#include <vtkInformationVector.h>
#include <vtkPVCompositeDataPipeline.h>

namespace coppice {
namespace {

// ParaView replaces an executive of any other class.
class Executive : public vtkPVCompositeDataPipeline {
protected:
  int ExecuteDataObject(vtkInformation *request, vtkInformationVector **inputs,
                        vtkInformationVector *outputs) override {
    const int done = this->vtkPVCompositeDataPipeline::ExecuteDataObject(request, inputs, outputs);
    for (int port = 0; port < outputs->GetNumberOfInformationObjects(); ++port) {
      OutputGrid::Install(outputs->GetInformationObject(port));
    }
    return done;
  }

  void MarkOutputsGenerated(vtkInformation *request, vtkInformationVector **inputs,
                            vtkInformationVector *outputs) override {
    OutputGrid::Finish(outputs);
    this->vtkPVCompositeDataPipeline::MarkOutputsGenerated(request, inputs, outputs);
  }
};

} // namespace

void UseOwnExecutive(vtkAlgorithm *algorithm) {
  const auto executive = vtk::TakeSmartPointer(new Executive);
  executive->InitializeObjectBase();
  algorithm->SetExecutive(executive);
}

bool HasOwnExecutive(vtkAlgorithm *algorithm) {
  return dynamic_cast<Executive *>(algorithm->GetExecutive()) != nullptr;
}

} // namespace coppice
