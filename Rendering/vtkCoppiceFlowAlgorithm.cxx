#include "vtkCoppiceFlowAlgorithm.h"

#include "LIC/cop_lic.h"

cop_lic_options vtkCoppiceFlowAlgorithm::Convolution() const {
  cop_lic_options options{};
  options.frequency = this->NoiseFrequency;
  options.length = this->KernelLength;
  return options;
}
