// What the process that drives ParaView has: the proxies of a view's objects, and maybe a server.
#ifndef COPPICE_PROXIES_H
#define COPPICE_PROXIES_H

class vtkObjectBase;
class vtkSMProxy;

namespace coppice {

/// Null on a server, and on the ranks of pvbatch that run no script.
vtkSMProxy *ProxyOf(vtkObjectBase *object);

/// Whether this process is the client of a server.
bool IsClient();

} // namespace coppice

#endif
