/* The steps of cop_lic_partition. All are collective. */
#ifndef COP_DEAL_H
#define COP_DEAL_H

#include "Binning/cop_records.h"
#include "LIC/cop_convolver.h"
#include "LIC/cop_lic_partition.h"

/* A cell of the flow. */
typedef struct cop_lot {
  float centre[3];
  float weights[3]; /* by cop_lic_balance */
  int32_t owner;    /* -1 unless it is this rank's to give */
} cop_lot;

/* Sets the owners, which are 0 or -1 before, by recursive bisection. */
void cop_deal_owners(cop_context *context, cop_lot *lots, int64_t count, cop_lic_balance balance);

/* Records of a rank and the index of a cell that it gets, as its own or as a ghost. */
cop_records cop_deal_ghosts(cop_context *context, const cop_convolver *convolver,
                            const cop_lot *lots, const cop_lic_partition_options *options);

/* Sends the cells of the sorted records, and joins those that come. */
void cop_deal_cells(cop_context *context, const cop_flow *flow, const cop_lot *lots,
                    cop_records orders, const cop_lic_partition_options *options,
                    cop_lic_share *share);

#endif
