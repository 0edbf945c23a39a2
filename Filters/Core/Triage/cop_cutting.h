/* A regular domain cut into blocks, each whole on one rank: in place if one piece holds it, and
 * else put together from the pieces that it straddles. */
#ifndef COP_CUTTING_H
#define COP_CUTTING_H

#include "Triage/cop_score.h"

/* Fields are numbered through the point fields and then the cell fields. */
typedef struct cop_holder {
  int extent[6];
  cop_field *fields;
  void *memory;  /* of a block that was put together */
  bool hides[2]; /* whether the flags hide any point, and any cell */
} cop_holder;

typedef struct cop_cutting {
  const cop_triage_domain *domain;
  int field_count;
  int whole[6];
  int counts[3]; /* of blocks */
  cop_triage_table table;
  int64_t *rows;        /* by id; -1 where no piece is */
  cop_holder **holders; /* by row; NULL on other ranks */
  cop_holder *all;      /* this rank's pieces, and then the blocks put together */
  int64_t holder_count;
} cop_cutting;

/* Collective. Sets each row's id, bytes, home and rank. Free the cutting in either case. */
bool cop_cutting_create(cop_context *context, const cop_triage_domain *domain,
                        const cop_triage_piece *pieces, int piece_count, cop_cutting *cutting);
void cop_cutting_free(cop_cutting *cutting);

void cop_cutting_extent(const cop_cutting *cutting, int64_t id, int extent[6]);

COP_INLINE bool cop_field_is_on_cells(const cop_triage_domain *domain, int field) {
  return field >= domain->point_field_count;
}

COP_INLINE const cop_field *cop_domain_field(const cop_triage_domain *domain, int field) {
  return cop_field_is_on_cells(domain, field)
             ? &domain->cell_fields[field - domain->point_field_count]
             : &domain->point_fields[field];
}

/* The place of an extent's points or cells among those of `outer`. It has no scalar. */
cop_value_box cop_extent_box(const int outer[6], const int extent[6], bool cells);

/* The field that holds the flags of the points or cells; -1 if there is none. */
COP_INLINE int cop_flags_field(const cop_triage_domain *domain, bool cells) {
  return !(cells ? domain->has_cell_flags : domain->has_point_flags)
             ? -1
             : domain->point_field_count + (cells ? domain->cell_field_count : 0) - 1;
}

/* The tuples of a field within an extent that the holder covers. */
cop_value_box cop_holder_box(const cop_triage_domain *domain, const cop_holder *holder, int field,
                             const int extent[6]);

/* The points of an extent, or its cells. */
int64_t cop_extent_count(const int extent[6], bool cells);

/* Copies a box's tuples to packed memory. */
void cop_value_box_copy(const cop_value_box *box, void *to);

#endif
