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
namespace {

// Null unless the object is a representation in a view.
vtkRenderWindow *WindowOf(vtkObject *object) {
  auto *display = vtkPVDataRepresentation::SafeDownCast(object);
  auto *view = display ? vtkPVView::SafeDownCast(display->GetView()) : nullptr;
  return view ? view->GetRenderWindow() : nullptr;
}

bool IsShownIn(vtkObject *object, vtkObject *window) {
  return WindowOf(object) == window &&
         vtkPVDataRepresentation::SafeDownCast(object)->GetVisibility();
}

} // namespace

void PipelineClock::Restart(vtkAlgorithm *algorithm) {
  this->Forget();
  this->Total = {};
  this->Follow(algorithm);
  this->Notice(algorithm, vtkCommand::StartEvent, nullptr);
}

void PipelineClock::Follow(vtkAlgorithm *algorithm) {
  if (!this->Watch(algorithm)) {
    return;
  }
  this->Watch(WindowOf(algorithm));
  for (int port = 0; port < algorithm->GetNumberOfOutputPorts(); ++port) {
    vtkInformation *output = algorithm->GetOutputInformation(port);
    for (int i = 0; i < vtkExecutive::CONSUMERS()->Length(output); ++i) {
      this->Follow(vtkExecutive::CONSUMERS()->GetExecutives(output)[i]->GetAlgorithm());
    }
  }
}

bool PipelineClock::Watch(vtkObject *object) {
  if (!object || std::any_of(this->All.begin(), this->All.end(),
                             [&](const Watched &one) { return one.Object == object; })) {
    return false;
  }
  Watched &one = this->All.emplace_back();
  one.Object = object;
  one.Observers = {object->AddObserver(vtkCommand::StartEvent, this, &PipelineClock::Notice, 9),
                   object->AddObserver(vtkCommand::EndEvent, this, &PipelineClock::Notice, -9)};
  return true;
}

void PipelineClock::Notice(vtkObject *object, unsigned long event, void *) {
  for (Watched &one : this->All) {
    if (one.Object != object || one.Done) {
      continue;
    }
    if (event == vtkCommand::StartEvent) {
      this->Begin(one);
    } else if (one.Depth > 0 && --one.Depth == 0) {
      this->End(one);
    }
  }
}

void PipelineClock::Begin(Watched &one) {
  const auto isShown = [&](const Watched &other) { return IsShownIn(other.Object, one.Object); };
  const bool isWindow = vtkRenderWindow::SafeDownCast(one.Object) != nullptr;
  if ((isWindow && std::none_of(this->All.begin(), this->All.end(), isShown)) || one.Depth++ > 0) {
    return;
  }
  // Between a view's update and its frame, the data travel to where they are drawn.
  one.Since = isWindow && IsShownIn(this->Last, one.Object) ? this->LastEnd
                                                            : std::chrono::steady_clock::now();
  one.Before = this->Total;
  this->Last = nullptr;
}

void PipelineClock::End(Watched &one) {
  if (auto *window = vtkRenderWindow::SafeDownCast(one.Object)) {
    window->WaitForCompletion();
  }
  one.Done = true;
  this->Last = one.Object;
  this->LastEnd = std::chrono::steady_clock::now();
  this->Total = one.Before + (this->LastEnd - one.Since);
}

void PipelineClock::Forget() {
  for (const Watched &one : this->All) {
    for (const unsigned long observer : one.Observers) {
      if (one.Object) {
        one.Object->RemoveObserver(observer);
      }
    }
  }
  this->All.clear();
  this->Last = nullptr;
}

} // namespace coppice
