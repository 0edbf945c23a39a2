#include "vtkCoppiceInputProperty.h"

#include "Stock/Consumers.h"

#include <vtkAlgorithm.h>
#include <vtkAlgorithmOutput.h>
#include <vtkObjectFactory.h>
#include <vtkPVXMLElement.h>
#include <vtkSmartPointer.h>

#include <algorithm>
#include <string>
#include <vector>

namespace {

bool Lists(vtkPVXMLElement *types, const std::string &name) {
  bool found = types->GetAttributeOrEmpty("value") == name;
  for (unsigned int i = 0; !found && i < types->GetNumberOfNestedElements(); ++i) {
    found = Lists(types->GetNestedElement(i), name);
  }
  return found;
}

// By port. Holding them keeps a new one from taking an old one's address.
std::vector<std::vector<vtkSmartPointer<vtkAlgorithmOutput>>>
ConnectionsOf(vtkAlgorithm *algorithm) {
  std::vector<std::vector<vtkSmartPointer<vtkAlgorithmOutput>>> ports;
  for (int port = 0; algorithm && port < algorithm->GetNumberOfInputPorts(); ++port) {
    ports.emplace_back();
    for (int i = 0; i < algorithm->GetNumberOfInputConnections(port); ++i) {
      ports.back().emplace_back(algorithm->GetInputConnection(port, i));
    }
  }
  return ports;
}

} // namespace

vtkStandardNewMacro(vtkCoppiceInputProperty);

bool vtkCoppiceInputProperty::ReadXMLAttributes(vtkSIProxy *proxy, vtkPVXMLElement *element) {
  using coppice::ListedTypes;
  if (vtkPVXMLElement *types = element->FindNestedElementByName("DataTypeDomain")) {
    this->Listed = Lists(types, "vtkHyperTreeGrid") ? ListedTypes::Grids
                   : Lists(types, "vtkDataObject")  ? ListedTypes::Any
                                                    : ListedTypes::Others;
  }
  return this->Superclass::ReadXMLAttributes(proxy, element);
}

// A command such as SetSourceConnection picks its own port, so that is found by what has changed.
bool vtkCoppiceInputProperty::Push(vtkSMMessage *message, int offset) {
  auto *consumer = vtkAlgorithm::SafeDownCast(this->GetVTKObject());
  const auto before = ConnectionsOf(consumer);
  const bool done = this->Superclass::Push(message, offset);
  const auto after = ConnectionsOf(consumer);
  for (size_t port = 0; port < std::min(before.size(), after.size()); ++port) {
    if (after[port] != before[port]) {
      coppice::NoteConnection(consumer, static_cast<int>(port), this->Listed);
    }
  }
  return done;
}
