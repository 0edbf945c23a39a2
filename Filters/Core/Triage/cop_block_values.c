#include "Triage/cop_block_values.h"

#include "Triage/cop_blanking.h"
#include "Triage/cop_mean_tuple.h"

#include <stdlib.h>

/* Tuples of a block, and the same ones in its mask. */
typedef struct tuples {
  cop_value_box box;
  cop_value_box mask;
  const uint8_t *hidden; /* NULL if none is */
} tuples;

typedef struct reducer {
  const cop_triage_domain *domain;
  const cop_holder *holder;
  const int *extent;
  const cop_stencil *stencil;
  uint8_t *hidden[2]; /* of points, and of cells */
} reducer;

static tuples tuples_of(const reducer *self, int field, const int extent[6]) {
  const bool cells = cop_field_is_on_cells(self->domain, field);
  return (tuples){cop_holder_box(self->domain, self->holder, field, extent),
                  cop_extent_box(self->extent, extent, cells), self->hidden[cells]};
}

static int64_t corner_in(const cop_value_box *box, int64_t n) {
  return box->first + (n & 1) * (box->size[0] - 1) +
         (n >> 1 & 1) * (box->size[1] - 1) * box->strides[0] +
         (n >> 2) * (box->size[2] - 1) * box->strides[1];
}

static int64_t corner_of(const void *user, int64_t n, double *weight) {
  const tuples *of = user;
  *weight = !of->hidden || !of->hidden[corner_in(&of->mask, n)];
  return corner_in(&of->box, n);
}

/* For the tuples of the whole block. */
static int64_t each_of(const void *user, int64_t n, double *weight) {
  const tuples *of = user;
  *weight = !of->hidden || !of->hidden[n];
  return cop_value_box_row(&of->box, n / of->box.size[0]) + n % of->box.size[0];
}

static void average(const reducer *self, int field, void *to) {
  const tuples all = tuples_of(self, field, self->extent);
  (void)cop_mean_tuple(&all.box.scalar.field, cop_value_box_count(&all.box), each_of, &all, to);
}

static void reduce_cells(const reducer *self, int field, char *to) {
  const size_t size = cop_field_tuple_size(&self->holder->fields[field]);
  average(self, field, to);
  for (int64_t cell = 1; cell < cop_stencil_count(self->stencil, true); ++cell) {
    memcpy(to + cell * size, to, size);
  }
}

/* A hidden point would hide the whole block, so the mean stands in for it. */
static void reduce_points(const reducer *self, int field, char *to) {
  const cop_field *values = &self->holder->fields[field];
  const size_t size = cop_field_tuple_size(values);
  const cop_stencil_point *points = (const cop_stencil_point *)self->stencil->points.data;
  const char *mean = NULL;
  for (int64_t p = 0; p < cop_stencil_count(self->stencil, false); ++p, to += size) {
    const tuples corners = tuples_of(self, field, points[p].extent);
    const int count = cop_value_box_count(&corners.box) > 1 ? 8 : 1;
    if (cop_mean_tuple(values, count, corner_of, &corners, to)) {
      continue;
    }
    if (mean) {
      memcpy(to, mean, size);
    } else {
      average(self, field, to);
      mean = to;
    }
  }
}

static void reduce(cop_context *context, const cop_cutting *cutting, const cop_stencil *stencil,
                   const cop_triage_block *block) {
  const cop_triage_domain *domain = cutting->domain;
  reducer self = {domain, cutting->holders[block->row], block->extent, .stencil = stencil};
  for (int cells = 0; cells < 2; ++cells) {
    self.hidden[cells] = cop_blanking_create(context, domain, self.holder, block->extent, cells);
  }
  const bool hidden =
      self.hidden[1] && !memchr(self.hidden[1], 0, cop_extent_count(block->extent, true));
  for (int f = 0; f < cutting->field_count; ++f) {
    const bool cells = cop_field_is_on_cells(domain, f);
    const cop_array *array = &block->point_arrays[f];
    if (f == cop_flags_field(domain, cells)) {
      memset(array->data, hidden * (cells ? COP_HIDDEN_CELL : COP_HIDDEN_POINT), array->count);
    } else if (cells) {
      reduce_cells(&self, f, array->data);
    } else {
      reduce_points(&self, f, array->data);
    }
  }
  free(self.hidden[0]);
  free(self.hidden[1]);
}

static void copy(const cop_cutting *cutting, const cop_triage_block *block) {
  const cop_triage_domain *domain = cutting->domain;
  for (int f = 0; f < cutting->field_count; ++f) {
    const cop_value_box box =
        cop_holder_box(domain, cutting->holders[block->row], f, block->extent);
    cop_value_box_copy(&box, block->point_arrays[f].data);
  }
  if (domain->has_point_flags) {
    /* Which piece owned a point says nothing about the blocks. */
    const cop_array *flags = &block->point_arrays[cop_flags_field(domain, false)];
    for (uint8_t *flag = flags->data, *end = flag + flags->count; flag != end; ++flag) {
      *flag &= ~COP_GHOST;
    }
  }
}

void cop_block_values_fill(cop_context *context, const cop_cutting *cutting,
                           const cop_stencil *stencil, const cop_triage_block *block) {
  if (stencil) {
    reduce(context, cutting, stencil, block);
  } else {
    copy(cutting, block);
  }
}
