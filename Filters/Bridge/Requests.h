// What an algorithm offers the pipeline, and what it asks of its inputs.
#ifndef COPPICE_REQUESTS_H
#define COPPICE_REQUESTS_H

#include "Bridge/Job.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <vector>

namespace coppice {

/// When anything upstream last changed. ParaView's post filters change at every update.
inline vtkMTimeType UpstreamTime(vtkAlgorithm *algorithm) {
  vtkMTimeType time = 0;
  for (int port = 0; port < algorithm->GetNumberOfInputPorts(); ++port) {
    for (int i = 0; i < algorithm->GetNumberOfInputConnections(port); ++i) {
      vtkAlgorithm *source = algorithm->GetInputAlgorithm(port, i);
      time = std::max(
          {time, UpstreamTime(source), source->IsA("vtkPVPostFilter") ? 0 : source->GetMTime()});
    }
  }
  return time;
}

inline std::vector<double> TimesOf(vtkInformation *port) {
  auto *key = vtkStreamingDemandDrivenPipeline::TIME_STEPS();
  return {port->Get(key), port->Get(key) + port->Length(key)};
}

/// Offers these ascending times, or none.
inline void OfferTimes(vtkInformation *output, const std::vector<double> &times) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  output->Remove(Pipeline::TIME_STEPS());
  output->Remove(Pipeline::TIME_RANGE());
  if (!times.empty()) {
    const double range[2] = {times.front(), times.back()};
    output->Set(Pipeline::TIME_STEPS(), times.data(), static_cast<int>(times.size()));
    output->Set(Pipeline::TIME_RANGE(), range, 2);
  }
}

/// Before all others if none is asked for.
inline double TimeAskedOf(vtkInformation *output) {
  auto *key = vtkStreamingDemandDrivenPipeline::UPDATE_TIME_STEP();
  return output->Has(key) ? output->Get(key) : VTK_DOUBLE_MIN;
}

/// An output with an extent to fill would run again whenever it is empty: on an empty rank alone,
/// which would then wait for the others.
inline void OfferPieces(vtkInformation *output) {
  output->Remove(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT());
  output->Remove(vtkAlgorithm::CAN_PRODUCE_SUB_EXTENT());
  output->Set(vtkAlgorithm::CAN_HANDLE_PIECE_REQUEST(), 1);
}

/// The pipeline then splits it among the ranks.
inline void AskForWholeExtent(vtkInformation *input) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  if (input->Has(Pipeline::WHOLE_EXTENT())) {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  } else {
    input->Remove(Pipeline::UPDATE_EXTENT()); // an image output's own would crop the blocks
  }
}

/// 0 for data without a time.
inline double TimeOf(vtkDataObject *data) {
  return data->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP());
}

/// Collective. This rank's piece of an input at a time; null once the job has failed.
inline vtkDataObject *InputAt(Job &job, vtkAlgorithm *algorithm, int port, double time) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  if (!job.Any(true)) {
    return nullptr;
  }
  int output = 0;
  vtkAlgorithm *source = algorithm->GetInputAlgorithm(port, 0, output);
  vtkNew<vtkInformationVector> requests;
  requests->SetNumberOfInformationObjects(output + 1);
  vtkInformation *request = requests->GetInformationObject(output);
  request->Set(Pipeline::UPDATE_TIME_STEP(), time);
  request->Set(Pipeline::UPDATE_PIECE_NUMBER(), cop_rank(job.Context()));
  request->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), cop_rank_count(job.Context()));
  request->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  if (const int *extent = source->GetOutputInformation(output)->Get(Pipeline::WHOLE_EXTENT())) {
    request->Set(Pipeline::UPDATE_EXTENT(), extent, 6);
  }
  if (!source->Update(output, requests)) {
    job.Fail("The input failed at time " + std::to_string(time) + ".");
  }
  return job.Any(true) ? source->GetOutputDataObject(output) : nullptr;
}

} // namespace coppice

#endif
