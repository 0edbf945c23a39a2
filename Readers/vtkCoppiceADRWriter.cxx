#include "vtkCoppiceADRWriter.h"

#include "Bridge/Partitions.h"
#include "Bridge/RankedSamples.h"
#include "Bridge/Tables.h"
#include "Bridge/Upstream.h"
#include "Database/cop_database.h"

#include <vtkObjectFactory.h>

using Pipeline = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkCoppiceADRWriter);

vtkCoppiceADRWriter::vtkCoppiceADRWriter() {
  this->SetNumberOfInputPorts(2);
}

int vtkCoppiceADRWriter::FillInputPortInformation(int, vtkInformation *information) {
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

int vtkCoppiceADRWriter::RequestInformation(vtkInformation *, vtkInformationVector **,
                                            vtkInformationVector *outputs) {
  vtkInformation *output = outputs->GetInformationObject(0);
  output->Remove(Pipeline::WHOLE_EXTENT());
  output->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  if (this->WriteTimeSteps) {
    output->Remove(Pipeline::TIME_STEPS());
    output->Remove(Pipeline::TIME_RANGE());
  }
  return 1;
}

int vtkCoppiceADRWriter::RequestUpdateExtent(vtkInformation *, vtkInformationVector **inputs,
                                             vtkInformationVector *) {
  coppice::AskForWholeExtent(inputs[0]->GetInformationObject(0));
  return 1;
}

void vtkCoppiceADRWriter::WriteStep(coppice::Job &job, vtkDataObject *input, vtkDataObject *tree,
                                    double time) {
  const coppice::Leaves leaves = coppice::LeavesOfTree(job, tree);
  if (!leaves || cop_adr_leaf_count(leaves.get()) == 0) {
    return; // nothing was kept of this step
  }
  coppice::RankedSamples ranked(job, input, tree);
  coppice::Samples &samples = ranked.Views();
  std::vector<std::string> names =
      this->Arrays.empty() ? samples.ArrayNames(job, samples.OnCells()) : this->Arrays;
  names.erase(
      std::remove_if(names.begin(), names.end(),
                     [&](const auto &name) { return coppice::WasDropped(job, input, name); }),
      names.end());
  std::vector<cop_samples> blocks = ranked.Blocks();
  std::vector<cop_field> fields(blocks.size() * names.size());
  std::vector<cop_field> variables;
  for (size_t v = 0; v < names.size(); ++v) {
    variables.push_back(samples.Like(job, samples.OnCells(), names[v]));
    variables[v].name = names[v].c_str();
    if (variables[v].components == 0) {
      job.Fail("The input has no numeric " + std::string(samples.OnCells() ? "cell" : "point") +
               " array '" + names[v] + "'.");
    }
    for (size_t b = 0; b < blocks.size(); ++b) {
      blocks[b].fields = &fields[b * names.size()];
      fields[b * names.size() + v] = samples.FieldOf(b, samples.OnCells(), names[v]);
    }
  }
  const cop_database_options options{time,
                                     static_cast<cop_scheme>(this->Scheme),
                                     job.Count("SamplesPerLeaf", this->SamplesPerLeaf, 1),
                                     static_cast<uint64_t>(this->Seed),
                                     this->MinPriority,
                                     ranked.Options().merge_borders,
                                     variables.data(),
                                     static_cast<int>(variables.size()),
                                     ranked.Options().by_value,
                                     ranked.Options().fill_values,
                                     ranked.Options().fill_value_count};
  cop_database_report report;
  if ((!names.empty() || this->Arrays.empty()) &&
      cop_database_write(job.Context(), this->FileName.c_str(), leaves.get(), blocks.data(),
                         static_cast<int>(blocks.size()), &options, &report) == COP_OK) {
    this->Steps.push_back({time, report.partitions, report.samples});
  }
}

int vtkCoppiceADRWriter::RequestData(vtkInformation *, vtkInformationVector **inputs,
                                     vtkInformationVector *outputs) {
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    vtkDataObject *input = vtkDataObject::GetData(inputs[0]);
    const auto times = this->WriteTimeSteps ? coppice::TimesOf(inputs[0]->GetInformationObject(0))
                                            : std::vector<double>();
    const auto state = [&] {
      return std::vector<double>{static_cast<double>(this->GetMTime()),
                                 static_cast<double>(coppice::UpstreamTime(this)),
                                 times.empty() ? coppice::TimeOf(input) : 0};
    };
    if (job.Any(state() != this->Written)) {
      this->Steps.clear();
      if (times.empty()) {
        this->WriteStep(job, input, vtkDataObject::GetData(inputs[1]), coppice::TimeOf(input));
      }
      for (size_t t = 0; t < times.size(); ++t) {
        job.BeginStage(t, times.size());
        vtkDataObject *tree = coppice::InputAt(job, this, 1, times[t]);
        if (vtkDataObject *data = coppice::InputAt(job, this, 0, times[t])) {
          this->WriteStep(job, data, tree, times[t]);
        }
      }
      this->Written = job.Ok() ? state() : std::vector<double>();
    }
    vtkTable *table = vtkTable::GetData(outputs);
    const size_t rows = cop_rank(job.Context()) == 0 ? this->Steps.size() : 0;
    coppice::AddColumn(table, "Time", rows, [&](size_t r) { return this->Steps[r].Time; });
    coppice::AddColumn(table, "Partitions", rows,
                       [&](size_t r) { return this->Steps[r].Partitions; });
    coppice::AddColumn(table, "Samples", rows, [&](size_t r) { return this->Steps[r].Samples; });
  });
}
