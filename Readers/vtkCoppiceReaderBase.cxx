#include "vtkCoppiceReaderBase.h"

#include "Bridge/Executive.h"
#include "Bridge/Job.h"
#include "Bridge/Ranks.h"
#include "Bridge/Requests.h"
#include "Common/cop_file.h"
#include "Common/cop_series.h"
#include "Datasets.h"

#include <vtkHyperTreeGrid.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>

using Pipeline = vtkStreamingDemandDrivenPipeline;

struct vtkCoppiceReaderBase::Internals {
  ~Internals() { std::free(this->Series.steps); }

  bool HasTime() const { return this->Series.count > 1 || !this->Series.lacks_times; }

  std::vector<std::string> Files;
  std::vector<std::filesystem::file_time_type> Surveyed; ///< When each file had last changed.
  cop_series Series{};
  coppice::Summary Summary; ///< Of the step last looked at.
  std::pair<int64_t, int64_t> Summarized{-1, -1};
  std::string Problem; ///< Why there is no summary.
  std::vector<std::string> Arrays;
  std::map<std::string, bool> Choices;
  bool LoadsOthers = true; ///< Arrays that are not among the choices.
  std::vector<const char *> Chosen;
  std::string Text;
};

vtkCoppiceReaderBase::vtkCoppiceReaderBase() : State(std::make_unique<Internals>()) {
  coppice::UseOwnExecutive(this);
  this->SetNumberOfInputPorts(0);
}

vtkCoppiceReaderBase::~vtkCoppiceReaderBase() = default;

void vtkCoppiceReaderBase::SummaryModified() {
  this->State->Surveyed.clear();
  this->Modified();
}

void vtkCoppiceReaderBase::AddFileName(const char *name) {
  if (name && *name) {
    this->State->Files.emplace_back(name);
  }
  this->SummaryModified();
}

void vtkCoppiceReaderBase::RemoveAllFileNames() {
  this->State->Files.clear();
  this->SummaryModified();
}

int vtkCoppiceReaderBase::GetNumberOfCellArrays() {
  return static_cast<int>(this->State->Arrays.size());
}

const char *vtkCoppiceReaderBase::GetCellArrayName(int index) {
  const bool exists = index >= 0 && index < this->GetNumberOfCellArrays();
  return exists ? this->State->Arrays[index].c_str() : nullptr;
}

int vtkCoppiceReaderBase::GetCellArrayStatus(const char *name) {
  const auto choice = this->State->Choices.find(name ? name : "");
  return choice == this->State->Choices.end() ? this->State->LoadsOthers : choice->second;
}

void vtkCoppiceReaderBase::SetCellArrayStatus(const char *name, int status) {
  this->State->Choices[name ? name : ""] = status != 0;
  // A choice made before the arrays are known cannot name those that it leaves out.
  this->State->LoadsOthers = this->State->LoadsOthers && status && !this->State->Arrays.empty();
  this->Modified();
}

void vtkCoppiceReaderBase::ClearCellArrayStatus() {
  this->State->Choices.clear();
  this->State->LoadsOthers = true;
  this->Modified();
}

const char *vtkCoppiceReaderBase::GetContents() {
  return (this->State->Text = coppice::DescribeContents(this->State->Summary)).c_str();
}

const char *vtkCoppiceReaderBase::GetCellsPerLevel() {
  return (this->State->Text = coppice::DescribeLevels(this->State->Summary)).c_str();
}

const char *vtkCoppiceReaderBase::GetFileBounds() {
  return (this->State->Text = coppice::DescribeBounds(this->State->Summary.bounds)).c_str();
}

double *vtkCoppiceReaderBase::GetWholeBounds() {
  return this->State->Summary.bounds;
}

const char *vtkCoppiceReaderBase::GetLoaded() {
  Internals &state = *this->State;
  state.Text = state.Problem.empty() ? coppice::DescribeLimits(state.Summary, this->Options())
                                     : state.Problem;
  return state.Text.empty() ? "The whole file." : state.Text.c_str();
}

cop_read_options vtkCoppiceReaderBase::Options() {
  cop_read_options options{};
  options.levels = std::min<int>(this->Depth, COP_MAX_LEVELS) + 1;
  const double *box = this->Bounds;
  const bool inverted = box[0] > box[1] && box[2] > box[3] && box[4] > box[5];
  options.box = inverted || std::count(box, box + 6, 0.0) == 6 ? nullptr : box;
  Internals &state = *this->State;
  if (!state.LoadsOthers) {
    state.Chosen.clear();
    for (const auto &[name, wanted] : state.Choices) {
      if (wanted) {
        state.Chosen.push_back(name.c_str());
      }
    }
    options.array_count = static_cast<int>(state.Chosen.size());
    state.Chosen.push_back(nullptr); // so that an empty list is not null
    options.arrays = state.Chosen.data();
  }
  return options;
}

// A failure waits for RequestData, where the ranks agree on it and report it once.
void vtkCoppiceReaderBase::SummarizeStep(vtkTypeInt64 file, vtkTypeInt64 step) {
  Internals &state = *this->State;
  if (state.Summarized == std::pair<int64_t, int64_t>(file, step)) {
    return;
  }
  cop_context context{};
  context.threads = coppice::ThreadsPerRank();
  cop_file_summary_free(&state.Summary);
  this->Summarize(&context, state.Files[file].c_str(), step, false, &state.Summary);
  if (cop_file_blame(&context, state.Files[file].c_str()) != COP_OK) {
    cop_file_summary_free(&state.Summary);
  }
  state.Problem = context.message;
  state.Summarized = {file, step};
}

void vtkCoppiceReaderBase::Survey() {
  Internals &state = *this->State;
  std::vector<std::filesystem::file_time_type> changes;
  for (const std::string &file : state.Files) {
    std::error_code ignored;
    changes.push_back(std::filesystem::last_write_time(file, ignored));
  }
  if (!changes.empty() && changes == state.Surveyed) {
    return;
  }
  state.Surveyed = changes;
  state.Summarized = {-1, -1};
  state.Series.count = 0;
  state.Series.lacks_times = state.Files.empty();
  state.Arrays.clear();
  cop_context memory{};
  for (size_t f = 0; f < state.Files.size(); ++f) {
    coppice::Summary other;
    if (f == 0) {
      this->SummarizeStep(0, 0);
    } else {
      cop_context context{};
      this->Summarize(&context, state.Files[f].c_str(), 0, true, &other);
    }
    cop_series_add(&memory, &state.Series, f == 0 ? &state.Summary : &other);
  }
  cop_series_finish(&state.Series);
  for (int64_t a = 0; !state.Files.empty() && a < state.Summary.cells.count; ++a) {
    state.Arrays.emplace_back(state.Summary.cells.items[a].name);
  }
}

int vtkCoppiceReaderBase::FillOutputPortInformation(int, vtkInformation *information) {
  information->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkHyperTreeGrid");
  return 1;
}

int vtkCoppiceReaderBase::RequestInformation(vtkInformation *, vtkInformationVector **,
                                             vtkInformationVector *outputs) {
  this->Survey();
  const cop_series &series = this->State->Series;
  std::vector<double> times(this->State->HasTime() ? series.count : 0);
  for (size_t s = 0; s < times.size(); ++s) {
    times[s] = series.steps[s].time;
  }
  coppice::OfferPieces(outputs->GetInformationObject(0));
  coppice::OfferTimes(outputs->GetInformationObject(0), times);
  return 1;
}

int vtkCoppiceReaderBase::RequestData(vtkInformation *, vtkInformationVector **,
                                      vtkInformationVector *outputs) {
  vtkInformation *request = outputs->GetInformationObject(0);
  Internals &state = *this->State;
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    if (state.Series.count == 0) {
      return job.Fail("FileName is not set.");
    }
    const cop_step step = cop_series_find(&state.Series, coppice::TimeAskedOf(request));
    const char *path = state.Files[step.file].c_str();
    cop_read_options options = this->Options();
    options.piece = Pipeline::GetUpdatePiece(request);
    options.pieces = Pipeline::GetUpdateNumberOfPieces(request);
    options.step = step.step;
    coppice::Dataset dataset;
    if (!cop_read_options_check(job.Context(), &options)) {
      return;
    }
    this->Read(job.Context(), path, &options, &dataset);
    this->BytesRead = dataset.bytes_read;
    if (cop_file_blame(job.Context(), path) != COP_OK) {
      return;
    }
    if (options.levels > 0 || options.box || options.arrays) {
      this->SummarizeStep(step.file, step.step);
      const std::string limits = coppice::DescribeLimits(state.Summary, options);
      if (!limits.empty()) {
        cop_columns_add_text(job.Context(), &dataset.fields, "CoppiceLimitedLoad", limits.c_str());
      }
    }
    if (dataset.warning) {
      job.Warn(dataset.warning);
    }
    auto *output = vtkHyperTreeGrid::GetData(request);
    coppice::AdoptDataset(dataset, output);
    if (state.HasTime()) {
      output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), step.time);
    }
  });
}
