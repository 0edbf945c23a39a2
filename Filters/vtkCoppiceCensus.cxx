#include "vtkCoppiceCensus.h"

#include "Bridge/Census.h"
#include "Bridge/Tables.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include <numeric>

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
    int64_t totals[COP_MAX_LEVELS];
    std::partial_sum(census.cells, census.cells + rows, totals);
    vtkTable *table = vtkTable::GetData(outputs);
    coppice::AddColumn(table, "Level", rows, [](size_t row) { return row; });
    coppice::AddColumn(table, "Cells", rows, [&](size_t row) { return census.cells[row]; });
    coppice::AddColumn(table, "Leaves", rows, [&](size_t row) { return census.leaves[row]; });
    coppice::AddColumn(table, "TotalCells", rows, [&](size_t row) { return totals[row]; });
  });
}
