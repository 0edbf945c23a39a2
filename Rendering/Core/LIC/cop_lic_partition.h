/* Sharing a flow's cells among the ranks for LIC, with the ghost cells that its lines need (Liao et
 * al. 2019, sections 4 and 5). Nothing is gathered on one rank. */
#ifndef COP_LIC_PARTITION_H
#define COP_LIC_PARTITION_H

#include "LIC/cop_lic.h"

COP_BEGIN_DECLS

typedef enum cop_lic_balance {
  COP_EQUAL_NODES,
  COP_EQUAL_VOLUME,
  COP_EQUAL_COST /* volume times the integration steps of trial particles */
} cop_lic_balance;

typedef enum cop_ghost_method {
  COP_GHOSTS_BY_LAYERS, /* across all faces */
  COP_GHOSTS_BY_VECTORS /* across the faces that the flow passes */
} cop_ghost_method;

typedef struct cop_lic_partition_options {
  cop_lic_options lic; /* for the length of the trial lines */
  cop_lic_balance balance;
  cop_ghost_method ghost_method;
  int ghost_layers;
  /* The arrays that move: those on points, then those on cells. `likes` has their names, types and
   * components, and `fields` all of them for each block in turn. With the vectors among them, the
   * cost is found on a first partition, and is truer. */
  int point_field_count;
  int cell_field_count;
  const cop_field *likes;
  const cop_field *fields;
} cop_lic_partition_options;

typedef struct cop_lic_load {
  double weights[3]; /* by cop_lic_balance, in the data's units */
  double cells;
  double ghosts;
} cop_lic_load;

/* An unstructured grid, as VTK stores it. */
typedef struct cop_lic_share {
  cop_array points;
  cop_array offsets;
  cop_array connectivity;
  cop_array types;
  cop_array ghosts; /* COP_GHOST or 0 */
  cop_array *arrays;
  int array_count;
  cop_lic_load *loads; /* of each rank */
} cop_lic_share;

/* Collective. The input's ghost cells are left behind. Free the share in either case. */
cop_status cop_lic_partition(cop_context *context, const cop_flow *flow,
                             const cop_lic_partition_options *options, cop_lic_share *share);
void cop_lic_share_free(cop_lic_share *share);

/* A view of a share for cop_flow_create. Its vectors are the share's array number `vectors`. */
cop_flow_block cop_lic_share_view(const cop_lic_share *share, int vectors, bool on_cells);

COP_END_DECLS
#endif
