// Asking a stock item what it is and how it is set, by name: not every ParaView has each class or
// method, and the plugin is not to link all that it may meet.
#ifndef COPPICE_SETTINGS_H
#define COPPICE_SETTINGS_H

#include <vtkAlgorithm.h>
#include <vtkClientServerInterpreter.h>
#include <vtkClientServerInterpreterInitializer.h>
#include <vtkClientServerStream.h>

#include <algorithm>
#include <optional>
#include <vector>

namespace coppice {

using Classes = std::vector<const char *>;

inline bool IsAny(vtkAlgorithm *item, const Classes &classes) {
  return std::any_of(classes.begin(), classes.end(),
                     [&](const char *name) { return item->IsA(name); });
}

/// Nothing if the item has no such getter.
template <typename Value>
std::optional<Value> SettingOf(vtkObjectBase *item, const char *getter) {
  vtkClientServerStream call;
  vtkClientServerStream reply;
  call << vtkClientServerStream::Invoke << item << getter << vtkClientServerStream::End;
  auto *interpreter = vtkClientServerInterpreterInitializer::GetGlobalInterpreter();
  Value value{};
  if (interpreter->HasCommandFunction(item->GetClassName()) &&
      interpreter->CallCommandFunction(item->GetClassName(), item, getter, call, reply) &&
      reply.GetArgument(0, 0, &value)) {
    return value;
  }
  return std::nullopt;
}

} // namespace coppice

#endif
