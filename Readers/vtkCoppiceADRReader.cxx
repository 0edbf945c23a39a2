#include "vtkCoppiceADRReader.h"

#include "Bridge/Arrays.h"
#include "Bridge/Outputs.h"
#include "Bridge/Requests.h"
#include "Database/cop_database.h"

#include <vtkCellArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <set>

using Contents = coppice::Owned<cop_database_contents, cop_database_contents_free>;
using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

// Those of an earlier file go, and the others keep their state.
void ListVariables(const Contents &contents, vtkDataArraySelection *selection) {
  std::set<std::string> names;
  for (int v = 0; v < contents.variable_count; ++v) {
    names.insert(contents.variables[v].name);
    selection->AddArray(contents.variables[v].name);
  }
  for (int index = selection->GetNumberOfArrays() - 1; index >= 0; --index) {
    if (names.count(selection->GetArrayName(index)) == 0) {
      selection->RemoveArrayByIndex(index);
    }
  }
}

} // namespace

vtkStandardNewMacro(vtkCoppiceADRReader);

vtkCoppiceADRReader::vtkCoppiceADRReader() {
  this->SetNumberOfInputPorts(0);
}

vtkMTimeType vtkCoppiceADRReader::GetMTime() {
  return std::max(this->Superclass::GetMTime(), this->PointArrays->GetMTime());
}

// A failure waits for RequestData, where the ranks agree on it and report it once.
int vtkCoppiceADRReader::RequestInformation(vtkInformation *, vtkInformationVector **,
                                            vtkInformationVector *outputs) {
  cop_context context{};
  Contents contents;
  vtkInformation *output = outputs->GetInformationObject(0);
  coppice::OfferPieces(output);
  coppice::OfferTimes(output, {});
  if (cop_database_list(&context, this->FileName.c_str(), &contents) == COP_OK) {
    coppice::OfferTimes(output, {contents.times, contents.times + contents.time_count});
    ListVariables(contents, this->PointArrays);
  }
  return 1;
}

int vtkCoppiceADRReader::RequestData(vtkInformation *, vtkInformationVector **,
                                     vtkInformationVector *outputs) {
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    Contents contents;
    cop_database_list(job.Context(), this->FileName.c_str(), &contents);
    std::vector<const char *> names;
    for (int v = 0; v < contents.variable_count; ++v) {
      const char *name = contents.variables[v].name;
      if (this->PointArrays->ArrayIsEnabled(name) || !this->PointArrays->ArrayExists(name)) {
        names.push_back(name);
      }
    }
    names.push_back(nullptr); // so that an empty list is not null
    vtkInformation *request = outputs->GetInformationObject(0);
    const cop_database_query query{
        coppice::TimeAskedOf(request),
        this->MinPriority,
        std::count(this->Bounds, this->Bounds + 6, 0.0) == 6 ? nullptr : this->Bounds,
        names.data(),
        static_cast<int>(names.size()) - 1,
        Pipeline::GetUpdatePiece(request),
        Pipeline::GetUpdateNumberOfPieces(request)};
    coppice::Owned<cop_database_samples, cop_database_samples_free> samples;
    if (cop_database_read(job.Context(), this->FileName.c_str(), &query, &samples) != COP_OK) {
      return;
    }
    vtkPolyData *output = vtkPolyData::GetData(outputs);
    output->SetVerts(coppice::Vertices(job, samples.points.count));
    vtkNew<vtkPoints> points;
    points->SetData(coppice::AdoptNumbers(samples.points));
    output->SetPoints(points);
    for (int v = 0; v < samples.variable_count; ++v) {
      output->GetPointData()->AddArray(coppice::AdoptArray(samples.variables[v]));
    }
    coppice::AddKeepingNamesake(output->GetPointData(), coppice::AdoptArray(samples.priorities));
    // So that it opens in colour. Filters take the first array by default, and still do.
    output->GetPointData()->SetActiveAttribute(0, vtkDataSetAttributes::SCALARS);
    output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), samples.time);
  });
}
