// The kept times must be known before any is asked for, so the steps are read in
// RequestInformation. RequestData then needs no other rank, which matters because VTK may repeat it
// on one alone.
#include "vtkCoppiceADRTimeSelect.h"

#include "Bridge/Executive.h"
#include "Bridge/Requests.h"
#include "Bridge/TimeSeries.h"

#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

double TimeAskedFor(vtkInformation *request, vtkInformationVector *outputs) {
  return coppice::TimeAskedOf(coppice::PortThatAsks(request, outputs));
}

} // namespace

vtkStandardNewMacro(vtkCoppiceADRTimeSelect);

vtkCoppiceADRTimeSelect::vtkCoppiceADRTimeSelect() {
  coppice::UseOwnExecutive(this);
  this->SetNumberOfOutputPorts(2);
}

vtkCoppiceADRTimeSelect::~vtkCoppiceADRTimeSelect() = default;

bool vtkCoppiceADRTimeSelect::Configure() {
  coppice::TimeSeries::Settings settings{this->Arrays,
                                         this->FillValues,
                                         this->Bins,
                                         {this->BinRange[0], this->BinRange[1]},
                                         this->VariableCriterion == COP_TOP_OF_CLUSTER};
  if (this->Series && this->Series->GetSettings() == settings &&
      this->SeriesIsInSitu == this->InSitu) {
    return false;
  }
  this->Series = std::make_unique<coppice::TimeSeries>(std::move(settings));
  this->SeriesIsInSitu = this->InSitu;
  return true;
}

void vtkCoppiceADRTimeSelect::Decide(coppice::Job &job) {
  this->Series->Decide(job, {static_cast<cop_step_rule>(this->StepCriterion), this->Interval,
                             this->EntropyChange,
                             static_cast<cop_variable_rule>(this->VariableCriterion),
                             this->Distance, this->Likeness, this->Clusters});
}

int vtkCoppiceADRTimeSelect::RequestDataObject(vtkInformation *, vtkInformationVector **inputs,
                                               vtkInformationVector *outputs) {
  vtkDataObject *input = vtkDataObject::GetData(inputs[0]);
  const int type =
      vtkHyperTreeGrid::SafeDownCast(input) ? VTK_HYPER_TREE_GRID : input->GetDataObjectType();
  return SetOutputDataObject(type, outputs->GetInformationObject(0), /*exact=*/true) &&
         SetOutputDataObject(VTK_TABLE, outputs->GetInformationObject(1), /*exact=*/true);
}

void vtkCoppiceADRTimeSelect::Scan(coppice::Job &job, std::vector<double> times) {
  const vtkMTimeType upstream = coppice::UpstreamTime(this);
  if (job.Any(this->Configure() || upstream != this->Seen)) {
    times.resize(std::max<size_t>(times.size(), 1));
    this->Series->Clear();
    for (size_t t = 0; t < times.size(); ++t) {
      job.BeginStage(t, times.size());
      if (vtkDataObject *data = coppice::InputAt(job, this, 0, times[t])) {
        this->Series->Add(job, data, times[t]);
      }
    }
    this->Seen = job.Ok() ? coppice::UpstreamTime(this) : 0; // running may touch a source
  }
  this->Decide(job);
}

int vtkCoppiceADRTimeSelect::RequestInformation(vtkInformation *, vtkInformationVector **inputs,
                                                vtkInformationVector *outputs) {
  const std::vector<double> times = coppice::TimesOf(inputs[0]->GetInformationObject(0));
  outputs->GetInformationObject(1)->Remove(Pipeline::WHOLE_EXTENT());
  if (this->InSitu) {
    return 1;
  }
  coppice::Job::Run(this, /*allRanks=*/true, [&](coppice::Job &job) { this->Scan(job, times); });
  for (int port = 0; port < 2 && !times.empty(); ++port) {
    vtkInformation *output = outputs->GetInformationObject(port);
    coppice::OfferTimes(output, {});
    for (const auto &step : this->Series->Steps()) {
      if (step.Decision.kept) {
        const double range[2] = {times.front(), times.back()}; // all that was judged
        output->Append(Pipeline::TIME_STEPS(), step.Time);
        output->Set(Pipeline::TIME_RANGE(), range, 2);
      }
    }
  }
  return 1;
}

int vtkCoppiceADRTimeSelect::RequestUpdateExtent(vtkInformation *request,
                                                 vtkInformationVector **inputs,
                                                 vtkInformationVector *outputs) {
  vtkInformation *input = inputs[0]->GetInformationObject(0);
  if (request->Get(Pipeline::FROM_OUTPUT_PORT()) == 1) {
    coppice::AskForWholeExtent(input);
  }
  if (const auto *step =
          this->InSitu ? nullptr : this->Series->KeptAt(TimeAskedFor(request, outputs))) {
    input->Set(Pipeline::UPDATE_TIME_STEP(), step->Time);
  }
  return 1;
}

// Data without a time are a new step whenever they change.
void vtkCoppiceADRTimeSelect::Follow(vtkDataObject *data) {
  const bool fresh = this->Configure();
  const auto &steps = this->Series->Steps();
  const bool timed = data->GetInformation()->Has(vtkDataObject::DATA_TIME_STEP());
  const vtkMTimeType upstream = coppice::UpstreamTime(this);
  const double time = timed ? coppice::TimeOf(data) : static_cast<double>(steps.size());
  const bool isNew = fresh || upstream != this->Seen || (timed && time != this->SeenTime);
  this->Seen = upstream;
  this->SeenTime = isNew ? time : this->SeenTime;
  coppice::Job::Run(this, /*allRanks=*/isNew, [&](coppice::Job &job) {
    if (isNew) {
      this->Series->Add(job, data, time);
    }
    this->Decide(job);
  });
}

int vtkCoppiceADRTimeSelect::RequestData(vtkInformation *request, vtkInformationVector **inputs,
                                         vtkInformationVector *outputs) {
  vtkDataObject *data = vtkDataObject::GetData(inputs[0]);
  vtkDataObject *output = vtkDataObject::GetData(outputs, 0);
  if (this->InSitu) {
    this->Follow(data);
  }
  const auto *step =
      this->Series->KeptAt(this->InSitu ? this->SeenTime : TimeAskedFor(request, outputs));
  coppice::Job::Run(this, /*allRanks=*/false, [&](coppice::Job &) {
    if (step && (!this->InSitu || step->Time == this->SeenTime)) {
      this->Series->Pass(*step, data, output);
      output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), step->Time);
    }
    vtkInformation *port = coppice::PortThatAsks(request, outputs);
    this->Series->Tabulate(vtkTable::GetData(outputs, 1), Pipeline::GetUpdatePiece(port) == 0);
  });
  return 1;
}
