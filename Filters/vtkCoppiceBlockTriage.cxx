#include "vtkCoppiceBlockTriage.h"

#include "Bridge/ArrayChoice.h"
#include "Bridge/CellArrays.h"
#include "Bridge/Outputs.h"
#include "Bridge/Requests.h"
#include "Bridge/Spread.h"
#include "Bridge/Tables.h"
#include "Bridge/TriageBlocks.h"
#include "PipelineClock.h"

#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>
#include <vtkPartitionedDataSet.h>

struct vtkCoppiceBlockTriage::State {
  struct Step {
    double Time;
    double Percent;
    double Target;
    double Seconds; ///< NaN until the next step begins.
  };

  cop_controller Controller{};
  coppice::PipelineClock Clock;
  std::vector<Step> History;
  vtkMTimeType Upstream = 0;
};

namespace {

void FreeRows(cop_triage_table *table) {
  std::free(table->rows);
}

// The name of the cells' scores, which is none of the input's; empty for no scores.
template <typename Has>
std::string ScoreName(coppice::Job &job, bool wanted, Has has) {
  std::string name = "Score";
  for (int number = 2; wanted && has(name); ++number) {
    name = "Score" + std::to_string(number);
  }
  if (name != "Score") {
    job.Warn("The input has a cell array 'Score', so the blocks' scores are in '" + name + "'.");
  }
  return wanted ? name : "";
}

void Tabulate(const cop_triage_table &blocks, size_t rows, vtkTable *table) {
  using coppice::AddColumn;
  AddColumn(table, "BlockId", rows, [&](size_t r) { return blocks.rows[r].id; });
  AddColumn(table, "Score", rows, [&](size_t r) { return blocks.rows[r].score; });
  AddColumn(table, "Reduced", rows, [&](size_t r) { return blocks.rows[r].reduced; });
  AddColumn(table, "Rank", rows, [&](size_t r) { return blocks.rows[r].rank; });
  AddColumn(table, "FromRank", rows, [&](size_t r) { return blocks.rows[r].home; });
  AddColumn(table, "Cost", rows, [&](size_t r) { return blocks.rows[r].cost; });
}

} // namespace

vtkStandardNewMacro(vtkCoppiceBlockTriage);

vtkCoppiceBlockTriage::vtkCoppiceBlockTriage() : Held(std::make_unique<State>()) {
  this->SetNumberOfOutputPorts(3);
}

vtkCoppiceBlockTriage::~vtkCoppiceBlockTriage() = default;

int vtkCoppiceBlockTriage::RequestDataObject(vtkInformation *, vtkInformationVector **inputs,
                                             vtkInformationVector *outputs) {
  const bool trees = vtkHyperTreeGrid::GetData(inputs[0]) != nullptr;
  return SetOutputDataObject(trees ? VTK_HYPER_TREE_GRID : VTK_PARTITIONED_DATA_SET,
                             outputs->GetInformationObject(0), true) &&
         SetOutputDataObject(VTK_TABLE, outputs->GetInformationObject(1), true) &&
         SetOutputDataObject(VTK_TABLE, outputs->GetInformationObject(2), true);
}

// A step is a new time, or new data without one. Catalyst hands over its first step twice.
void vtkCoppiceBlockTriage::BeginStep(coppice::Job &job, vtkDataObject *input) {
  State &held = *this->Held;
  const vtkMTimeType upstream = coppice::UpstreamTime(this);
  const double time = coppice::TimeOf(input);
  const bool timed = input->GetInformation()->Has(vtkDataObject::DATA_TIME_STEP());
  if (job.Any(held.History.empty() || held.History.back().Time != time ||
              (!timed && held.Upstream != upstream))) {
    double seconds = this->ReportedTime > 0 ? this->ReportedTime : held.Clock.Seconds();
    if (cop_reduce_reals(job.Context(), &seconds, 1, COP_REDUCE_MAX) && !held.History.empty()) {
      held.History.back().Seconds = seconds;
      cop_controller_report(&held.Controller, seconds);
    }
    held.History.push_back({time, 0, 0, NAN});
    held.Upstream = upstream;
  }
  if (this->TargetTime == 0) {
    held.Controller = {};
  }
  held.Controller.kind = static_cast<cop_controller_kind>(this->Controller);
  held.Controller.target = this->TargetTime;
  held.Clock.Restart(this);
}

cop_triage_options vtkCoppiceBlockTriage::Options() {
  cop_triage_options options{};
  options.component = this->Component();
  options.metric = static_cast<cop_metric>(this->Metric);
  options.bins = this->Bins;
  std::copy_n(this->BinRange, 2, options.range);
  options.percent = this->Percent;
  options.controller = this->TargetTime != 0 ? &this->Held->Controller : nullptr;
  options.spreading = static_cast<cop_spreading>(this->Redistribution);
  options.seed = static_cast<uint64_t>(this->Seed);
  options.isovalues = this->Isosurfaces.data();
  options.isovalue_count = static_cast<int>(this->Isosurfaces.size());
  return options;
}

void vtkCoppiceBlockTriage::SortBlocks(coppice::Job &job, vtkDataObject *input,
                                       vtkDataObject *output, cop_triage_table &table) {
  const coppice::RegularPieces pieces(job, input);
  if (!job.Ok() || pieces.Lattice().IsEmpty()) {
    return;
  }
  const coppice::ArrayChoice chosen = coppice::ChosenArray(this);
  std::string name = chosen.Name;
  for (const bool onCells : {false, true}) {
    const auto &names = pieces.Arrays(onCells).All();
    name = name.empty() && !names.empty() ? names[0] : name;
  }
  cop_triage_options options = this->Options();
  options.on_cells = chosen.OnCells != (pieces.Arrays(chosen.OnCells).IndexOf(name) < 0);
  options.field = pieces.Arrays(options.on_cells).IndexOf(name);
  if (options.field < 0) {
    job.Fail("The input has no numeric point or cell array '" + name + "'.");
  }
  cop_triage_domain domain = pieces.Domain();
  std::copy_n(this->BlockSize, 3, domain.block_size);
  domain.close_cracks = this->CloseCracks;
  coppice::Owned<cop_triage_blocks, cop_triage_blocks_free> blocks;
  cop_triage(job.Context(), &domain, pieces.Pieces().data(),
             static_cast<int>(pieces.Pieces().size()), &options, &blocks);
  const auto has = [&](const std::string &one) { return pieces.Arrays(true).IndexOf(one) >= 0; };
  coppice::AdoptBlocks(
      job, pieces, blocks,
      {name, options.on_cells, ScoreName(job, this->ScoreCells, has), this->MergeReduced},
      vtkPartitionedDataSet::SafeDownCast(output));
  output->GetFieldData()->ShallowCopy(input->GetFieldData());
  std::swap(table, blocks.table);
}

void vtkCoppiceBlockTriage::SortTrees(coppice::Job &job, vtkDataObject *input,
                                      vtkDataObject *output, cop_triage_table &table) {
  const coppice::Blocks blocks(job, input);
  const std::string name = this->ChooseScalars(job, blocks);
  const auto spreads = coppice::Spread::FindAll(
      job, blocks, [&](auto *grid) { return coppice::FindNumbers(grid, name) != nullptr; });
  if (spreads.size() > 1) {
    job.Fail(
        "The input has several grids, whose trees cannot be ranked together. Extract one block.");
  }
  if (spreads.size() != 1) {
    return;
  }
  const coppice::Schema &schema = spreads[0].Common();
  cop_triage_options options = this->Options();
  options.field = schema.IndexOf(name);
  const std::string scores =
      ScoreName(job, this->ScoreCells, [&](const auto &one) { return schema.IndexOf(one) >= 0; });
  options.score_name = scores.c_str();
  coppice::Forest forest;
  const auto &pieces = spreads[0].Pieces();
  if (cop_triage_trees(job.Context(), pieces.data(), static_cast<int>(pieces.size()), &options,
                       &forest, &table) != COP_OK) {
    return;
  }
  vtkSmartPointer<vtkHyperTreeGrid> grid = vtkHyperTreeGrid::SafeDownCast(output);
  if (!grid) {
    grid = vtkSmartPointer<vtkHyperTreeGrid>::New();
    vtkPartitionedDataSet::SafeDownCast(output)->SetPartition(0, grid);
  }
  schema.Adopt(forest, grid);
}

int vtkCoppiceBlockTriage::RequestData(vtkInformation *request, vtkInformationVector **inputs,
                                       vtkInformationVector *outputs) {
  return coppice::Job::Run(this, request, outputs, [&](coppice::Job &job) {
    vtkDataObject *input = vtkDataObject::GetData(inputs[0]);
    this->BeginStep(job, input);
    coppice::Owned<cop_triage_table, FreeRows> table;
    if (job.Any(!vtkCompositeDataSet::GetDataSets<vtkHyperTreeGrid>(input).empty())) {
      this->SortTrees(job, input, vtkDataObject::GetData(outputs, 0), table);
    } else {
      this->SortBlocks(job, input, vtkDataObject::GetData(outputs, 0), table);
    }
    if (!job.Ok()) {
      return;
    }
    auto &steps = this->Held->History;
    steps.back().Percent = table.percent;
    steps.back().Target = this->TargetTime;
    const bool speaks = cop_rank(job.Context()) == 0;
    Tabulate(table, speaks ? table.count : 0, vtkTable::GetData(outputs, 1));
    vtkTable *history = vtkTable::GetData(outputs, 2);
    const size_t rows = speaks ? steps.size() : 0;
    coppice::AddColumn(history, "Time", rows, [&](size_t r) { return steps[r].Time; });
    coppice::AddColumn(history, "Percent", rows, [&](size_t r) { return steps[r].Percent; });
    coppice::AddColumn(history, "TargetTime", rows, [&](size_t r) { return steps[r].Target; });
    coppice::AddColumn(history, "Seconds", rows, [&](size_t r) { return steps[r].Seconds; });
  });
}
