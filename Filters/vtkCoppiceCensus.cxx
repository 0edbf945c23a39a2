#include "vtkCoppiceCensus.h"

#include "Bridge/Census.h"

#include <vtkIdTypeArray.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include <numeric>

namespace {

void AddColumn(vtkTable *table, const char *name, const int64_t *values, int count) {
  vtkNew<vtkIdTypeArray> column;
  column->SetName(name);
  for (int row = 0; row < count; ++row) {
    column->InsertNextValue(values[row]);
  }
  table->AddColumn(column);
}

} // namespace

vtkStandardNewMacro(vtkCoppiceCensus);

int vtkCoppiceCensus::RequestDataObject(vtkInformation *, vtkInformationVector **,
                                        vtkInformationVector *outputs) {
  return SetOutputDataObject(VTK_TABLE, outputs->GetInformationObject(0), /*exact=*/true);
}

int vtkCoppiceCensus::RequestData(vtkInformation *, vtkInformationVector **inputs,
                                  vtkInformationVector *outputs) {
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    const cop_census census =
        coppice::CensusOf(job, coppice::Blocks(job, vtkDataObject::GetData(inputs[0])));
    const int rows = cop_rank(job.Context()) == 0 ? cop_census_depth(&census, INT64_MAX) + 1 : 0;
    int64_t levels[COP_MAX_LEVELS];
    int64_t totals[COP_MAX_LEVELS];
    std::iota(levels, levels + rows, 0);
    std::partial_sum(census.cells, census.cells + rows, totals);
    vtkTable *table = vtkTable::GetData(outputs);
    AddColumn(table, "Level", levels, rows);
    AddColumn(table, "Cells", census.cells, rows);
    AddColumn(table, "Leaves", census.leaves, rows);
    AddColumn(table, "TotalCells", totals, rows);
  });
}
