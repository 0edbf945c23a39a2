#include "vtkCoppiceLICVolume.h"

#include "Bridge/Tables.h"
#include "FlowInput.h"
#include "LIC/cop_lic.h"

#include <vtkCharArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

void FreeArrays(cop_lic_image *image) {
  for (cop_array *array : {&image->values, &image->speeds, &image->valid}) {
    cop_array_free(array);
  }
}

} // namespace

vtkStandardNewMacro(vtkCoppiceLICVolume);

int vtkCoppiceLICVolume::RequestDataObject(vtkInformation *, vtkInformationVector **,
                                           vtkInformationVector *outputs) {
  return SetOutputDataObject(VTK_IMAGE_DATA, outputs->GetInformationObject(0), /*exact=*/true);
}

int vtkCoppiceLICVolume::RequestInformation(vtkInformation *, vtkInformationVector **,
                                            vtkInformationVector *outputs) {
  int extent[6] = {};
  for (int axis = 0; axis < 3; ++axis) {
    extent[2 * axis + 1] = std::max(this->Dimensions[axis], 1) - 1;
  }
  vtkInformation *output = outputs->GetInformationObject(0);
  output->Set(Pipeline::WHOLE_EXTENT(), extent, 6);
  output->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
  output->Remove(vtkDataObject::ORIGIN());
  output->Remove(vtkDataObject::SPACING());
  output->Remove(vtkDataObject::DIRECTION());
  return 1;
}

int vtkCoppiceLICVolume::RequestData(vtkInformation *, vtkInformationVector **inputs,
                                     vtkInformationVector *outputs) {
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    const coppice::FlowInput input(job, vtkDataObject::GetData(inputs[0]),
                                   coppice::ChosenArray(this, 0));
    cop_lic_options options = this->Convolution();
    options.sparsity = this->Sparsity;
    options.kernel = static_cast<cop_kernel>(this->Kernel);
    options.seed = static_cast<uint64_t>(this->Seed);
    cop_lic_image sampled{};
    const std::unique_ptr<cop_lic_image, decltype(&FreeArrays)> owner(&sampled, FreeArrays);
    std::copy_n(this->Dimensions, 3, sampled.dimensions);
    outputs->GetInformationObject(0)->Get(Pipeline::UPDATE_EXTENT(), sampled.extent);
    if (!input.Flow() ||
        cop_lic_sample(job.Context(), input.Flow(), &options, &sampled) != COP_OK) {
      return;
    }
    auto *image = vtkImageData::GetData(outputs);
    image->SetExtent(sampled.extent);
    image->SetOrigin(sampled.origin);
    image->SetSpacing(sampled.spacing);
    image->GetPointData()->AddArray(coppice::AdoptArray(sampled.values));
    image->GetPointData()->AddArray(coppice::AdoptArray(sampled.speeds));
    const vtkNew<vtkCharArray> like; // as the masks of VTK's probes, which mix theirs with it
    image->GetPointData()->AddArray(coppice::AdoptArray(sampled.valid, like));
    image->GetPointData()->SetActiveScalars("LIC");
    coppice::AddFigure(image, "IntegrationSteps", sampled.steps);
  });
}
