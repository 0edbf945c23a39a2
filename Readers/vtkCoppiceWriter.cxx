#include "vtkCoppiceWriter.h"

#include "Bridge/Ranks.h"
#include "Bridge/Requests.h"
#include "Bridge/RootLevel.h"
#include "Bridge/Spread.h"
#include "Datasets.h"
#include "Descriptions.h"
#include "Grid/cop_builder.h"
#include "Writer/cop_write.h"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

/// Describes the input's one grid. Returns the level that its roots had at first.
int Describe(coppice::Job &job, const coppice::Blocks &blocks,
             const std::vector<coppice::Spread> &grids, cop_dataset &about) {
  // A grid without trees is no spread, but it may have roots.
  std::vector<vtkHyperTreeGrid *> bare;
  if (grids.empty() && !blocks.All().empty() && blocks.All().front().Input->GetBranchFactor() > 0) {
    bare.push_back(blocks.All().front().Input);
    const coppice::GridView view(job, bare.front());
    cop_forest_create(job.Context(), &view.Grid()->lattice, 0, &about.forest);
  }
  const coppice::Schema schema =
      grids.empty() ? coppice::Schema(job, bare) : grids.front().Common();
  vtkNew<vtkHyperTreeGrid> model;
  for (const auto &array : schema.Models()) {
    model->GetCellData()->AddArray(array);
  }
  if (schema.FieldData()) {
    schema.Describe(model);
  }
  coppice::DescribeGrid(job.Context(), model, about);
  return coppice::RootLevelOf(model);
}

} // namespace

vtkStandardNewMacro(vtkCoppiceWriter);

vtkCoppiceWriter::vtkCoppiceWriter() {
  this->SetNumberOfOutputPorts(0);
}

int vtkCoppiceWriter::RequestDataObject(vtkInformation *, vtkInformationVector **,
                                        vtkInformationVector *) {
  return 1;
}

int vtkCoppiceWriter::RequestUpdateExtent(vtkInformation *, vtkInformationVector **inputs,
                                          vtkInformationVector *) {
  vtkInformation *input = inputs[0]->GetInformationObject(0);
  input->Set(Pipeline::UPDATE_PIECE_NUMBER(), this->Piece);
  input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), coppice::RankCount());
  input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  coppice::AskForWholeExtent(input);
  if (this->Time) {
    input->Set(Pipeline::UPDATE_TIME_STEP(), *this->Time);
  }
  return 1;
}

// One file spans many updates, so Write does the work.
int vtkCoppiceWriter::RequestData(vtkInformation *, vtkInformationVector **,
                                  vtkInformationVector *) {
  return 1;
}

void vtkCoppiceWriter::WriteInput(coppice::Job &job, cop_writer *writer) {
  this->Modified();
  if (!this->GetExecutive()->Update()) {
    job.Fail("Nothing is written, because the input could not be made.");
  }
  vtkDataObject *input = this->GetInputDataObject(0, 0);
  const coppice::Blocks blocks(job, input);
  const auto grids = coppice::Spread::FindAll(job, blocks);
  if (grids.size() > 1) {
    job.Fail("The input has " + std::to_string(grids.size()) +
             " different grids, but a file holds one. Choose it with Extract Block.");
  }
  coppice::Dataset about;
  const int rootLevel = Describe(job, blocks, grids, about);
  cop_write_step step{};
  step.about = &about;
  if (!grids.empty()) {
    step.pieces = grids.front().Pieces().data();
    step.piece_count = static_cast<int>(grids.front().Pieces().size());
  }
  const int depth = std::min<int>(this->Depth, 2 * COP_MAX_LEVELS);
  step.levels = (depth < 0 ? depth : std::max(depth - rootLevel, 0)) + 1;
  if (depth >= 0 && depth < rootLevel) {
    job.Warn("The roots are at level " + std::to_string(rootLevel) +
             " since Coppice Redistribute, so that is the depth written.");
  }
  // A filter's output has the time that was asked for, even if its data have none.
  const bool timed = job.Any(this->GetInputInformation()->Has(Pipeline::TIME_RANGE()) &&
                             input->GetInformation()->Has(vtkDataObject::DATA_TIME_STEP()));
  const double time = this->Time ? *this->Time : coppice::TimeOf(input);
  step.time = this->Time || timed ? &time : nullptr;
  cop_writer_add(job.Context(), writer, &step);
  if (about.warning) {
    job.Warn(about.warning);
  }
}

void vtkCoppiceWriter::WriteSteps(coppice::Job &job) {
  this->Piece = cop_rank(job.Context());
  this->UpdateInformation();
  vtkInformation *input = this->GetInputInformation();
  const auto times = this->WriteTimeSteps ? coppice::TimesOf(input) : std::vector<double>();
  const bool hadTime = input->Has(Pipeline::UPDATE_TIME_STEP());
  const double shownTime = input->Get(Pipeline::UPDATE_TIME_STEP());
  constexpr cop_xml_mode Modes[] = {COP_XML_ASCII, COP_XML_BINARY, COP_XML_APPENDED};
  const cop_write_options options{static_cast<cop_codec>(this->CompressorType),
                                  this->CompressionLevel, Modes[this->DataMode], !times.empty()};
  cop_writer *writer = cop_writer_open(job.Context(), this->FileName.c_str(), &options);
  const size_t steps = std::max<size_t>(times.size(), 1);
  for (size_t s = 0; s < steps && cop_agree(job.Context()); ++s) {
    job.BeginStage(s, steps);
    this->Time = times.empty() ? nullptr : &times[s];
    try {
      this->WriteInput(job, writer);
    } catch (const std::bad_alloc &) {
      cop_fail(job.Context(), COP_NO_MEMORY, "Out of memory.");
    }
  }
  cop_writer_close(job.Context(), writer);
  this->Time = nullptr;
  if (!times.empty()) {
    input->Set(Pipeline::UPDATE_TIME_STEP(), hadTime ? shownTime : times.front());
  }
}

int vtkCoppiceWriter::Write() {
  return coppice::Job::Run(this, true, [&](coppice::Job &job) {
    if (this->GetNumberOfInputConnections(0) == 0) {
      job.Fail("The writer has no input.");
    } else if (this->FileName.empty()) {
      job.Fail("FileName is not set.");
    } else {
      this->WriteSteps(job);
    }
  });
}
