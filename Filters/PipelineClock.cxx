#include "PipelineClock.h"

#include <vtkAlgorithm.h>
#include <vtkCommand.h>
#include <vtkExecutive.h>
#include <vtkInformation.h>
#include <vtkInformationExecutivePortVectorKey.h>
#include <vtkPVDataRepresentation.h>
#include <vtkPVView.h>
#include <vtkRenderWindow.h>

#include <algorithm>

namespace coppice {

void PipelineClock::Restart(vtkAlgorithm *algorithm) {
  this->Forget();
  this->Total = {};
  this->Since = std::chrono::steady_clock::now();
  this->Follow(algorithm);
}

void PipelineClock::Follow(vtkAlgorithm *algorithm) {
  if (!algorithm || !this->Watch(algorithm)) {
    return;
  }
  if (auto *display = vtkPVDataRepresentation::SafeDownCast(algorithm)) {
    auto *view = vtkPVView::SafeDownCast(display->GetView());
    if (view && view->GetRenderWindow()) {
      this->Watch(view->GetRenderWindow());
    }
  }
  for (int port = 0; port < algorithm->GetNumberOfOutputPorts(); ++port) {
    vtkInformation *output = algorithm->GetOutputInformation(port);
    for (int i = 0; i < vtkExecutive::CONSUMERS()->Length(output); ++i) {
      this->Follow(vtkExecutive::CONSUMERS()->GetExecutives(output)[i]->GetAlgorithm());
    }
  }
}

bool PipelineClock::Watch(vtkObject *object) {
  if (std::any_of(this->All.begin(), this->All.end(),
                  [&](const Watched &one) { return one.Object == object; })) {
    return false;
  }
  this->All.push_back(
      {object, object->AddObserver(vtkCommand::EndEvent, this, &PipelineClock::Notice, -9), false});
  return true;
}

// A filter that takes no composite ends once for each block, so algorithms count until a frame has.
void PipelineClock::Notice(vtkObject *object, unsigned long, void *) {
  auto *window = vtkRenderWindow::SafeDownCast(object);
  const auto isDone = [&](const Watched &one) {
    return one.Done && (!window || one.Object == object);
  };
  if (std::any_of(this->All.begin(), this->All.end(), isDone)) {
    return;
  }
  for (Watched &one : this->All) {
    if (window && one.Object == object) {
      window->WaitForCompletion();
      one.Done = true;
    }
  }
  this->Total = std::chrono::steady_clock::now() - this->Since;
}

void PipelineClock::Forget() {
  for (const Watched &one : this->All) {
    if (one.Object) {
      one.Object->RemoveObserver(one.Observer);
    }
  }
  this->All.clear();
}

} // namespace coppice
