#include "Bridge/Ranks.h"

#include <vtkMultiProcessController.h>

#if COPPICE_PARAVIEW_HAS_MPI
#include <vtkMPI.h>
#include <vtkMPICommunicator.h>
#endif

namespace coppice {
namespace {

cop_comm *Comm = nullptr;

bool FindHandle(int &handle) {
#if COPPICE_PARAVIEW_HAS_MPI
  if (auto *communicator = vtkMPICommunicator::SafeDownCast(
          vtkMultiProcessController::GetGlobalController()->GetCommunicator())) {
    handle = MPI_Comm_c2f(*communicator->GetMPIComm()->GetHandle());
    return true;
  }
#endif
  handle = 0;
  return false;
}

} // namespace

int RankCount() {
  auto *controller = vtkMultiProcessController::GetGlobalController();
  return controller ? controller->GetNumberOfProcesses() : 1;
}

cop_comm *GlobalComm(cop_context *context) {
  if (RankCount() == 1) {
    return nullptr;
  }
  int handle = 0;
  if (!FindHandle(handle)) {
    cop_fail(context, COP_BAD_INPUT, "Coppice was built for a ParaView without MPI.");
  } else if (!Comm) {
    cop_comm_create(context, handle, &Comm);
  }
  return Comm;
}

int ThreadsPerRank() {
  return cop_comm_threads(Comm);
}

} // namespace coppice
