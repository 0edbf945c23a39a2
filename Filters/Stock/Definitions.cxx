#include "Stock/Definitions.h"

#include <vtkCallbackCommand.h>
#include <vtkNew.h>
#include <vtkPVProxyDefinitionIterator.h>
#include <vtkPVSessionBase.h>
#include <vtkPVXMLElement.h>
#include <vtkProcessModule.h>
#include <vtkSIProxyDefinitionManager.h>
#include <vtkSessionIterator.h>
#include <vtkSmartPointer.h>

#include <string>
#include <vector>

namespace coppice {
namespace {

using Manager = vtkSIProxyDefinitionManager;

std::vector<Manager *> Managers() {
  std::vector<Manager *> managers;
  if (vtkProcessModule *process = vtkProcessModule::GetProcessModule()) {
    const auto each = vtk::TakeSmartPointer(process->NewSessionIterator());
    for (each->InitTraversal(); !each->IsDoneWithTraversal(); each->GoToNextItem()) {
      auto *session = vtkPVSessionBase::SafeDownCast(each->GetCurrentSession());
      if (session && session->GetProxyDefinitionManager()) {
        managers.push_back(session->GetProxyDefinitionManager());
      }
    }
  }
  return managers;
}

void WatchInputs(vtkPVXMLElement *element) {
  if (element->GetName() == std::string("InputProperty") && !element->GetAttribute("si_class")) {
    element->AddAttribute("si_class", "vtkCoppiceInputProperty");
  }
  for (unsigned int i = 0; i < element->GetNumberOfNestedElements(); ++i) {
    WatchInputs(element->GetNestedElement(i));
  }
}

void OfferForGrids(vtkPVXMLElement *proxy) {
  vtkPVXMLElement *input = proxy ? proxy->FindNestedElementByName("InputProperty") : nullptr;
  vtkPVXMLElement *types = input ? input->FindNestedElementByName("DataTypeDomain") : nullptr;
  const std::string grid = "vtkHyperTreeGrid";
  for (unsigned int i = 0; types && i < types->GetNumberOfNestedElements(); ++i) {
    if (types->GetNestedElement(i)->GetAttributeOrEmpty("value") == grid) {
      return;
    }
  }
  if (types) {
    vtkNew<vtkPVXMLElement> type;
    type->SetName("DataType");
    type->AddAttribute("value", grid.c_str());
    types->AddNestedElement(type);
  }
}

// A filter that runs on the client too is left out, since a client that shows nothing needs no
// plugin.
bool IsWatched(const std::string &group, vtkPVXMLElement *proxy) {
  const std::string kind = proxy->GetName();
  return group == "representations" ? kind == "SpreadSheetRepresentationProxy" ||
                                          kind.find("ChartRepresentationProxy") != std::string::npos
                                    : !proxy->GetAttribute("processes");
}

void WatchDefinitions(vtkObject *caller, unsigned long, void *, void *) {
  auto *manager = Manager::SafeDownCast(caller);
  const auto each = vtk::TakeSmartPointer(manager->NewIterator(Manager::CORE_DEFINITIONS));
  for (const char *group :
       {"filters", "internal_filters", "representations", "writers", "internal_writers"}) {
    each->AddTraversalGroupName(group);
  }
  for (each->GoToFirstItem(); !each->IsDoneWithTraversal(); each->GoToNextItem()) {
    if (IsWatched(each->GetGroupName(), each->GetProxyDefinition())) {
      WatchInputs(each->GetProxyDefinition());
    }
  }
  OfferForGrids(manager->GetProxyDefinition("filters", "ExtractSelection", false));
}

// True the first time for each subject and event.
bool Observe(vtkObject *subject, unsigned long event, vtkCallbackCommand *command) {
  return !subject->HasObserver(event, command) && subject->AddObserver(event, command, 1) > 0;
}

vtkSmartPointer<vtkCallbackCommand> Calling(void (*call)(vtkObject *, unsigned long, void *,
                                                         void *)) {
  auto command = vtkSmartPointer<vtkCallbackCommand>::New();
  command->SetCallback(call);
  return command;
}

} // namespace

void WatchStockInputs() {
  static const auto onSession =
      Calling([](vtkObject *, unsigned long, void *, void *) { WatchStockInputs(); });
  static const auto onDefinitions = Calling(WatchDefinitions);
  if (vtkProcessModule *process = vtkProcessModule::GetProcessModule()) {
    Observe(process, vtkCommand::ConnectionCreatedEvent, onSession);
  }
  for (Manager *manager : Managers()) {
    if (Observe(manager, Manager::ProxyDefinitionsUpdated, onDefinitions)) {
      WatchDefinitions(manager, 0, nullptr, nullptr);
    }
  }
}

} // namespace coppice
