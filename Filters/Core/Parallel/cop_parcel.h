/* Sending subtrees, whole or only where they touch their sides, and making trees of them.
 *
 * A parcel holds three bits per node (refined, masked, ghost) and the values of the unmasked ones.
 * Nothing under a mask or the level limit travels. */
#ifndef COP_PARCEL_H
#define COP_PARCEL_H

#include "Grid/cop_geometry.h"
#include "Parallel/cop_layout.h"

COP_BEGIN_DECLS

/* Sides are bits: 2 axis for the lower one, and 2 axis + 1 for the upper. */
enum { COP_ALL_SIDES = 63 };

#define COP_WHOLE UINT64_MAX

typedef struct cop_parcel {
  const cop_piece *piece;
  const cop_tree *tree;
  uint32_t node; /* unmasked */
  int level;
  /* Bit s is set if nodes are wanted that touch the set s of the subtree's sides; the others arrive
   * masked. */
  uint64_t wanted;
  int rank;     /* where it goes */
  int64_t root; /* the root that it becomes */
  int note;     /* arrives with it */
} cop_parcel;

typedef struct cop_receipt {
  int sender;
  int note;
} cop_receipt;

/* Collective. Sends the parcels, and creates `forest` from those that arrive, with the lattice and
 * arrays of `layout`. A masked cell repeats the values of the cell before it, so that it widens no
 * range. Sets `*receipts` to one for each tree. Free both in either case. */
bool cop_parcels_exchange(cop_context *context, const cop_forest *layout, const cop_parcel *parcels,
                          int64_t parcel_count, cop_forest *forest, cop_receipt **receipts);

/* What starts a parcel in a letter. The three bit arrays and each array's values follow. */
typedef struct cop_parcel_label {
  int64_t root;
  int64_t node_count;
  int64_t value_count;
  int32_t note;
  int32_t has_ghosts; /* if not, there are two bit arrays */
} cop_parcel_label;

/* Where part `part` of a parcel starts: 0 to 2 are the bit arrays, 3 + a is array a, and the one
 * after the last is the parcel's end. */
int64_t cop_parcel_offset(const cop_forest *layout, const cop_parcel_label *label, int part);

enum { COP_PART_REFINED, COP_PART_MASKED, COP_PART_GHOST, COP_PART_ARRAYS };

/* The two halves of cop_parcels_exchange. */
void cop_parcels_pack(cop_context *context, const cop_forest *layout, const cop_parcel *parcels,
                      int64_t parcel_count, cop_mail *mail);
void cop_parcels_unpack(cop_context *context, const cop_forest *layout, const cop_mail *mail,
                        cop_forest *forest, cop_receipt **receipts);

COP_END_DECLS
#endif
