/* The stand-in for builds without MPI, where every context has one rank and no comm. */
#include "Grid/cop_comm.h"

cop_status cop_comm_create(cop_context *context, int handle, cop_comm **comm) {
  (void)handle;
  *comm = NULL;
  return cop_fail(context, COP_BAD_INPUT,
                  "Coppice was built without MPI, so it cannot run on several ranks.");
}
