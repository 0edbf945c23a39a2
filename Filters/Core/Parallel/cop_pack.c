/* Parcels into letters: select each one's nodes, make room, and fill it. */
#include "Parallel/cop_parcel.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_node.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_values.h"

#include <stdlib.h>
#include <string.h>

/* The first family of a selection is its top node alone. */
typedef struct family {
  uint32_t first;
  uint32_t masked;
  uint32_t refined;
  uint8_t level;
  uint8_t sides; /* that the parent touches */
} family;

typedef struct selection {
  family *families; /* breadth-first */
  int64_t count;
  int64_t capacity;
  cop_parcel_label label;
  int64_t offset; /* in its letter */
} selection;

static unsigned sides_of_child(const cop_geometry *geometry, unsigned sides, int child) {
  for (int i = 0; i < geometry->dimension; ++i) {
    const int axis = geometry->axes[i];
    const int digit = geometry->digit[child][axis];
    sides &= ~((digit > 0 ? 1U : 0) << 2 * axis);
    sides &= ~((digit < geometry->lattice.branch - 1 ? 2U : 0) << 2 * axis);
  }
  return sides;
}

static void select_nodes(cop_context *context, const cop_geometry *geometry,
                         const cop_parcel *parcel, selection *chosen) {
  const cop_grid *grid = parcel->piece->grid;
  const cop_tree *tree = parcel->tree;
  chosen->label = (cop_parcel_label){
      .root = parcel->root, .note = parcel->note, .has_ghosts = grid->ghosts != NULL};
  if (!cop_reserve(context, &chosen->families, &chosen->capacity, 1, sizeof(family))) {
    return;
  }
  chosen->families[chosen->count++] =
      (family){.first = parcel->node, .level = (uint8_t)parcel->level, .sides = COP_ALL_SIDES};
  cop_poller poller = {.context = context};
  for (int64_t f = 0; f < chosen->count && cop_poll(&poller, geometry->children); ++f) {
    const int width = f > 0 ? geometry->children : 1;
    if (!cop_reserve(context, &chosen->families, &chosen->capacity, chosen->count + width,
                     sizeof(family))) {
      return;
    }
    family *self = &chosen->families[f];
    if (!cop_family_check(context, grid, geometry, tree, self->first, width, self->level)) {
      return;
    }
    uint8_t sides[COP_MAX_CHILDREN] = {COP_ALL_SIDES};
    self->masked = cop_family_masked(grid, tree, self->first, width);
    for (int i = 0; f > 0 && parcel->wanted != COP_WHOLE && i < width; ++i) {
      sides[i] = (uint8_t)sides_of_child(geometry, self->sides, i);
      self->masked |= (uint32_t)(~parcel->wanted >> sides[i] & 1) << i;
    }
    self->refined = cop_family_refined(grid, tree, self->first, width, self->level) & ~self->masked;
    for (uint32_t rest = self->refined; rest; rest &= rest - 1) {
      const int i = cop_bits_lowest(rest);
      chosen->families[chosen->count++] = (family){
          .first = tree->elder[self->first + i], .level = self->level + 1, .sides = sides[i]};
    }
    chosen->label.node_count += width;
    chosen->label.value_count += width - cop_bits_count(self->masked);
  }
}

static void write_flags(const cop_forest *layout, int children, const cop_parcel *parcel,
                        const selection *chosen, char *bytes) {
  cop_bit_writer writers[COP_PART_ARRAYS];
  for (int part = 0; part < COP_PART_ARRAYS; ++part) {
    writers[part] = (cop_bit_writer){.bits = (uint8_t *)bytes +
                                             cop_parcel_offset(layout, &chosen->label, part)};
  }
  for (int64_t f = 0, at = 0; f < chosen->count; ++f) {
    const family *self = &chosen->families[f];
    const int width = f > 0 ? children : 1;
    cop_bit_writer_set(&writers[COP_PART_REFINED], at, self->refined);
    cop_bit_writer_set(&writers[COP_PART_MASKED], at, self->masked);
    cop_bit_writer_set(&writers[COP_PART_GHOST], at,
                       cop_family_ghosts(parcel->piece->grid, parcel->tree, self->first, width));
    at += width;
  }
  for (int part = 0; part < COP_PART_ARRAYS; ++part) {
    cop_bit_writer_flush(&writers[part]);
  }
}

static void write_values(cop_context *context, const cop_field *field, int children,
                         const cop_tree *tree, const selection *chosen, char *bytes) {
  enum { BATCH = 512 };
  int64_t ids[BATCH + COP_MAX_CHILDREN];
  int count = 0;
  cop_poller poller = {.context = context};
  for (int64_t f = 0; f < chosen->count && cop_poll(&poller, children); ++f) {
    const family *self = &chosen->families[f];
    for (int i = 0; i < (f > 0 ? children : 1); ++i) {
      ids[count] = cop_tree_id(tree, self->first + i);
      count += !(self->masked >> i & 1);
    }
    if (count >= BATCH || f + 1 == chosen->count) {
      cop_field_gather(field, ids, count, bytes);
      bytes += count * cop_field_tuple_size(field);
      count = 0;
    }
  }
}

static void fill(cop_context *context, const cop_forest *layout, int children,
                 const cop_parcel *parcel, const selection *chosen, char *bytes) {
  const cop_parcel_label *label = &chosen->label;
  memset(bytes, 0, cop_parcel_offset(layout, label, COP_PART_ARRAYS));
  memcpy(bytes, label, sizeof *label);
  write_flags(layout, children, parcel, chosen, bytes);
  for (int a = 0, part = COP_PART_ARRAYS; a < layout->array_count; ++a, ++part) {
    memset(bytes + cop_parcel_offset(layout, label, part + 1) - 8, 0, 8); /* the padding */
    write_values(context, &parcel->piece->fields[a], children, parcel->tree, chosen,
                 bytes + cop_parcel_offset(layout, label, part));
  }
}

static void make_room(cop_context *context, const cop_forest *layout, const cop_parcel *parcels,
                      selection *chosen, int64_t count, cop_mail *mail) {
  for (int64_t p = 0; p < count && cop_ok(context); ++p) {
    cop_letter *letter = cop_mail_to(context, mail, parcels[p].rank);
    if (letter) {
      chosen[p].offset = letter->size;
      letter->size +=
          cop_parcel_offset(layout, &chosen[p].label, COP_PART_ARRAYS + layout->array_count);
    }
  }
  for (int64_t i = 0; i < mail->count; ++i) {
    mail->letters[i].data = cop_alloc(context, mail->letters[i].size, 1);
    mail->letters[i].capacity = mail->letters[i].size;
  }
}

void cop_parcels_pack(cop_context *context, const cop_forest *layout, const cop_parcel *parcels,
                      int64_t parcel_count, cop_mail *mail) {
  const cop_geometry geometry = cop_geometry_of(&layout->grid.lattice);
  selection *chosen = cop_alloc_zeroed(context, parcel_count, sizeof *chosen);
  if (!chosen) {
    return;
  }
  cop_progress progress = cop_progress_begin(context, 2 * parcel_count);
#pragma omp parallel for schedule(guided) num_threads(cop_threads(context)) if (parcel_count > 1)
  for (int64_t p = 0; p < parcel_count; ++p) {
    if (cop_progress_add(&progress, 1)) {
      select_nodes(context, &geometry, &parcels[p], &chosen[p]);
    }
  }
  make_room(context, layout, parcels, chosen, parcel_count, mail);
#pragma omp parallel for schedule(guided) num_threads(cop_threads(context)) if (parcel_count > 1)
  for (int64_t p = 0; p < parcel_count; ++p) {
    if (cop_progress_add(&progress, 1)) {
      fill(context, layout, geometry.children, &parcels[p], &chosen[p],
           cop_mail_to(context, mail, parcels[p].rank)->data + chosen[p].offset);
    }
    free(chosen[p].families);
  }
  free(chosen);
}
