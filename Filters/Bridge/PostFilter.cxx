#include "Bridge/PostFilter.h"

#include "Bridge/TreeStorage.h"

#include <vtkAlgorithm.h>
#include <vtkBitArray.h>
#include <vtkCommand.h>
#include <vtkCompositeDataSet.h>
#include <vtkExecutive.h>
#include <vtkHyperTree.h>
#include <vtkHyperTreeGrid.h>
#include <vtkInformation.h>
#include <vtkInformationExecutivePortVectorKey.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace coppice {
namespace {

// Never invoked: an observer of this event marks a post filter that has a Lifter.
constexpr unsigned long MarkerEvent = vtkCommand::UserEvent + 0xC0B;

class Lifter : public vtkCommand {
public:
  static Lifter *New() { return new Lifter; }

  void Execute(vtkObject *caller, unsigned long event, void *) override {
    auto *filter = static_cast<vtkAlgorithm *>(caller);
    const auto grids = GridsOf(filter->GetInputDataObject(0, 0));
    if (event == vtkCommand::StartEvent) {
      for (auto *grid : grids) {
        this->Lifted.push_back({grid->GetMask(), TreesOf(grid)});
      }
      for (auto *grid : grids) {
        grid->SetMask(nullptr);
        TreesOf(grid).clear();
      }
    } else {
      this->Restore(grids);
      this->Restore(GridsOf(vtkDataObject::GetData(filter->GetOutputInformation(0))));
      this->Lifted.clear();
    }
  }

private:
  static std::vector<vtkHyperTreeGrid *> GridsOf(vtkDataObject *data) {
    return vtkCompositeDataSet::GetDataSets<vtkHyperTreeGrid>(data);
  }

  void Restore(const std::vector<vtkHyperTreeGrid *> &grids) const {
    for (size_t i = 0; i < grids.size() && i < this->Lifted.size(); ++i) {
      grids[i]->SetMask(this->Lifted[i].Mask);
      TreesOf(grids[i]) = this->Lifted[i].Trees;
    }
  }

  struct Parts {
    vtkSmartPointer<vtkBitArray> Mask;
    TreeMap Trees;
  };

  std::vector<Parts> Lifted;
};

} // namespace

void SpareMaskWalks(vtkInformationVector *outputs) {
  for (int port = 0; port < outputs->GetNumberOfInformationObjects(); ++port) {
    vtkInformation *output = outputs->GetInformationObject(port);
    for (int i = 0; i < vtkExecutive::CONSUMERS()->Length(output); ++i) {
      vtkAlgorithm *consumer = vtkExecutive::CONSUMERS()->GetExecutives(output)[i]->GetAlgorithm();
      if (consumer && consumer->IsA("vtkPVPostFilter") && !consumer->HasObserver(MarkerEvent)) {
        vtkNew<Lifter> lifter;
        consumer->AddObserver(vtkCommand::StartEvent, lifter);
        consumer->AddObserver(vtkCommand::EndEvent, lifter);
        consumer->AddObserver(MarkerEvent, lifter);
      }
    }
  }
}

} // namespace coppice
