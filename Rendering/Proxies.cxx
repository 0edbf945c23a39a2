#include "Proxies.h"

#include <vtkCollection.h>
#include <vtkCollectionRange.h>
#include <vtkNew.h>
#include <vtkProcessModule.h>
#include <vtkSMProxy.h>
#include <vtkSMSessionClient.h>

namespace coppice {

vtkSMProxy *ProxyOf(vtkObjectBase *object) {
  vtkNew<vtkCollection> all;
  if (auto *session =
          vtkSMSession::SafeDownCast(vtkProcessModule::GetProcessModule()->GetSession())) {
    session->GetAllRemoteObjects(all);
  }
  for (vtkObject *item : vtk::Range(all.Get())) {
    auto *proxy = vtkSMProxy::SafeDownCast(item);
    if (proxy && proxy->GetObjectsCreated() && proxy->GetClientSideObject() == object) {
      return proxy;
    }
  }
  return nullptr;
}

bool IsClient() {
  return vtkSMSessionClient::SafeDownCast(vtkProcessModule::GetProcessModule()->GetSession());
}

} // namespace coppice
