#include "vtkCoppiceADRWriter.h"

#include "Bridge/RankedSamples.h"
#include "Bridge/Requests.h"
#include "Bridge/Tables.h"
#include "Bridge/TimeSeries.h"
#include "Database/cop_database.h"

#include <vtkObjectFactory.h>

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

// The blocks, with the arrays to store as their fields.
struct StoredArrays {
  StoredArrays(coppice::Job &job, coppice::RankedSamples &ranked,
               const std::vector<std::string> &names)
      : Blocks(ranked.Blocks()), Fields(this->Blocks.size() * names.size()) {
    coppice::Samples &samples = ranked.Views();
    for (size_t v = 0; v < names.size(); ++v) {
      this->Likes.push_back(samples.Like(job, samples.OnCells(), names[v]));
      this->Likes[v].name = names[v].c_str();
      if (this->Likes[v].components == 0) {
        job.Fail("The input has no numeric " + std::string(samples.OnCells() ? "cell" : "point") +
                 " array '" + names[v] + "'.");
      }
      for (size_t b = 0; b < this->Blocks.size(); ++b) {
        cop_field *fields = &this->Fields[b * names.size()];
        fields[v] = samples.FieldOf(b, samples.OnCells(), names[v]);
        this->Blocks[b].fields = fields;
        const bool counts =
            !ranked.Options().by_value || this->Blocks[b].scalar.field.components > 0;
        if (counts && fields[v].components == 0) {
          job.Warn("A block has no array '" + names[v] +
                   "'. It is stored as NaN there, or as 0 for integers.");
        }
      }
    }
  }

  std::vector<cop_samples> Blocks;
  std::vector<cop_field> Fields;
  std::vector<cop_field> Likes;
};

// It may reach beyond the steps, as after Coppice ADR Time Select.
std::array<double, 2> RangeOf(vtkInformation *input, const std::vector<double> &times) {
  const double *range = input->Get(Pipeline::TIME_RANGE());
  return {range ? std::min(range[0], times.front()) : times.front(),
          range ? std::max(range[1], times.back()) : times.back()};
}

} // namespace

vtkStandardNewMacro(vtkCoppiceADRWriter);

vtkCoppiceADRWriter::vtkCoppiceADRWriter() {
  this->SetNumberOfInputPorts(2);
}

int vtkCoppiceADRWriter::FillInputPortInformation(int port, vtkInformation *information) {
  information->Set(INPUT_IS_OPTIONAL(), port == 1); // see RequireTree
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

int vtkCoppiceADRWriter::RequestInformation(vtkInformation *, vtkInformationVector **,
                                            vtkInformationVector *outputs) {
  vtkInformation *output = outputs->GetInformationObject(0);
  coppice::OfferPieces(output);
  if (this->WriteTimeSteps) {
    coppice::OfferTimes(output, {});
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
  coppice::Leaves leaves = coppice::LeavesOfTree(job, tree);
  coppice::RankedSamples ranked(job, input, tree);
  const std::set<std::string> dropped = coppice::DroppedFrom(job, input, ranked.Views().OnCells());
  if (!leaves || !job.Any(!ranked.Blocks().empty())) {
    return; // nothing was kept of this step
  }
  const std::vector<std::string> names = this->NamesToStore(job, ranked.Views(), dropped, time);
  if (names.empty() && !dropped.empty()) {
    return;
  }
  const StoredArrays arrays(job, ranked, names);
  const auto blockCount = static_cast<int>(arrays.Blocks.size());
  const bool unranked =
      dropped.count(ranked.Scalars()) > 0 && cop_adr_leaf_count(leaves.get()) == 0;
  if (unranked) {
    cop_adr_leaves *whole = nullptr;
    cop_adr_leaves_around(job.Context(), arrays.Blocks.data(), blockCount, &whole);
    leaves.reset(whole);
    job.Warn("Steps that leave '" + ranked.Scalars() +
             "' out have no tree, so each is stored as one partition of priority 0.");
  }
  const cop_adr_select_options &counting = ranked.Options();
  const cop_database_options options{time,
                                     static_cast<cop_scheme>(this->Scheme),
                                     job.Count("SamplesPerLeaf", this->SamplesPerLeaf, 1),
                                     static_cast<uint64_t>(this->Seed),
                                     unranked ? 0 : this->MinPriority,
                                     counting.merge_borders,
                                     arrays.Likes.data(),
                                     static_cast<int>(arrays.Likes.size()),
                                     counting.by_value,
                                     counting.fill_values,
                                     counting.fill_value_count};
  cop_database_report report;
  if (leaves && cop_database_write(job.Context(), this->FileName.c_str(), leaves.get(),
                                   arrays.Blocks.data(), blockCount, &options, &report) == COP_OK) {
    this->Steps.push_back({time, report.partitions, report.samples});
    if (report.samples == 0) {
      job.Warn("A step has no sample in a leaf of at least MinPriority, so the file stays as it "
               "was at that time.");
    }
  }
}

std::vector<std::string> vtkCoppiceADRWriter::NamesToStore(coppice::Job &job,
                                                           const coppice::Samples &samples,
                                                           const std::set<std::string> &dropped,
                                                           double time) {
  std::vector<std::string> wanted = this->Arrays;
  if (wanted.empty()) {
    wanted = samples.ArrayNames(job, samples.OnCells());
    wanted.insert(wanted.end(), dropped.begin(), dropped.end());
  }
  std::vector<std::string> names;
  for (const std::string &name : wanted) {
    std::vector<double> &times = this->Times[name];
    if (dropped.count(name) == 0 && std::count(names.begin(), names.end(), name) == 0) {
      names.push_back(name);
      times.push_back(time);
    }
  }
  return names;
}

// Steps beyond the input's times may be an earlier part of the same run, so they stay.
void vtkCoppiceADRWriter::RemoveOlderRuns(coppice::Job &job, const std::array<double, 2> &range) {
  if (std::none_of(this->Steps.begin(), this->Steps.end(), [](auto &s) { return s.Samples > 0; })) {
    return;
  }
  std::vector<cop_database_series> series;
  for (auto &[name, times] : this->Times) {
    std::sort(times.begin(), times.end());
    series.push_back({name.c_str(), times.data(), static_cast<int64_t>(times.size())});
  }
  int64_t others = 0;
  cop_database_prune(job.Context(), this->FileName.c_str(), range.data(), series.data(),
                     static_cast<int>(series.size()), &others);
  if (others > 0) {
    job.Warn("'" + this->FileName + "' still has these arrays at " + std::to_string(others) +
             " times before or after the input's, from another run.");
  }
}

int vtkCoppiceADRWriter::RequestData(vtkInformation *, vtkInformationVector **inputs,
                                     vtkInformationVector *outputs) {
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    if (!coppice::RequireTree(job, vtkDataObject::GetData(inputs[1]))) {
      return;
    }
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
      this->Times.clear();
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
      if (!times.empty()) {
        this->RemoveOlderRuns(job, RangeOf(inputs[0]->GetInformationObject(0), times));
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
