// Asking a stock item what it is and how it is set, and setting it, by name: not every ParaView has
// each class or method, and the plugin is not to link all that it may meet.
#ifndef COPPICE_SETTINGS_H
#define COPPICE_SETTINGS_H

#include <vtkAlgorithm.h>
#include <vtkClientServerInterpreter.h>
#include <vtkClientServerInterpreterInitializer.h>
#include <vtkClientServerStream.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

class vtkPlane;

namespace coppice {

using Classes = std::vector<const char *>;

inline bool IsAny(vtkAlgorithm *item, const Classes &classes) {
  return std::any_of(classes.begin(), classes.end(),
                     [&](const char *name) { return item->IsA(name); });
}

/// False if the item has no such method.
template <typename... Arguments>
bool Call(vtkObjectBase *item, const std::string &method, vtkClientServerStream &reply,
          Arguments... arguments) {
  vtkClientServerStream call;
  ((call << vtkClientServerStream::Invoke << item << method.c_str()) << ... << arguments)
      << vtkClientServerStream::End;
  auto *interpreter = vtkClientServerInterpreterInitializer::GetGlobalInterpreter();
  return interpreter->HasCommandFunction(item->GetClassName()) &&
         interpreter->CallCommandFunction(item->GetClassName(), item, method.c_str(), call, reply);
}

/// Nothing if the item has no such setting.
template <typename Value>
std::optional<Value> SettingOf(vtkObjectBase *item, const std::string &name) {
  vtkClientServerStream reply;
  Value value{};
  const bool known = Call(item, "Get" + name, reply) && reply.GetArgument(0, 0, &value);
  return known ? std::optional(value) : std::nullopt;
}

inline void SetSetting(vtkObjectBase *item, const std::string &name, int value) {
  vtkClientServerStream reply;
  Call(item, "Set" + name, reply, value);
}

/// Whether it is a Clip or a Slice that is set to keep whole cells.
bool Crinkles(vtkAlgorithm *item);

/// The writer inside one that writes series or gathers ranks, or else the item itself.
vtkAlgorithm *WriterOf(vtkAlgorithm *item);

/// Of a Slice, the filter inside it that cuts.
vtkAlgorithm *CutterOf(vtkAlgorithm *item);

/// Null unless it is a Slice by a plane.
vtkPlane *PlaneOf(vtkAlgorithm *item);

} // namespace coppice

#endif
