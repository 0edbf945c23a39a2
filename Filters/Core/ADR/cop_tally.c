#include "ADR/cop_tally.h"

#include "Grid/cop_vector.h"

#include <stdlib.h>
#include <string.h>

enum { RUN = 512, ROWS_AHEAD = 6 };

bool cop_tally_pays(const cop_gauge *gauge, const cop_portion *portion, int levels) {
  const double nodes = ldexp(1, levels * gauge->frame->geometry.dimension);
  /* Large states are counted in all over, so they must stay in the cache. */
  const double most_words = gauge->words <= 8 ? 1 << 21 : 1 << 18;
  return portion->box_count > 0 && portion->size > COP_BRICK &&
         nodes * gauge->words <= most_words && 16 * nodes <= (double)portion->size;
}

typedef struct tallying {
  const cop_gauge *gauge;
  const cop_sample_columns *columns;
  const cop_samples *block;
  const int *size;  /* of the block */
  int *starts[3];   /* by axis: the first sample of each of the table's indices, and the end */
  int32_t *offsets; /* for each x from starts[0][0] on: the words before its state, in a row */
  cop_lattice_block *table;
} tallying;

/* A stretch of x in the rows of one row of states. */
typedef struct pencil {
  int64_t corner; /* its first sample */
  int length;
  int height;
  int rows;
  const int32_t *offsets;
  cop_word *states;
} pencil;

COP_INLINE int64_t row_start(const tallying *self, const pencil *at, int row) {
  return at->corner +
         self->size[0] * (row % at->height + (int64_t)self->size[1] * (row / at->height));
}

COP_INLINE void prefetch(const tallying *self, const pencil *at, int row) {
  const cop_field *field = &self->block->scalar.field;
  const int step = (int)cop_field_stride(field) * (field->type == COP_FLOAT64 ? 8 : 4);
  if (row < at->rows && at->length * step <= 1024 && cop_type_is_real(field->type)) {
    const char *bytes = (const char *)field->data + row_start(self, at, row) * step;
    for (int byte = 0; byte < at->length * step; byte += 64) {
      __builtin_prefetch(bytes + byte);
    }
  }
}

/* Columns of floats take their extremes side by side, and only then join their states. */
COP_VECTORISED static void add_float_extremes(const tallying *self, const pencil *at) {
  float least[RUN];
  float most[RUN];
  int32_t counts[RUN];
  const int length = at->length;
  for (int i = 0; i < length; ++i) {
    least[i] = INFINITY;
    most[i] = -INFINITY;
    counts[i] = 0;
  }
  for (int row = 0; row < at->rows; ++row) {
    const float *floats = (const float *)self->block->scalar.field.data + row_start(self, at, row);
    const float *ahead = (const float *)self->block->scalar.field.data +
                         row_start(self, at, row + 2 < at->rows ? row + 2 : row);
    for (int i = 0; i < length; i += 16) {
      __builtin_prefetch(ahead + i);
    }
#pragma omp simd
    for (int i = 0; i < length; ++i) {
      const float value = floats[i] + floats[i] * 0; /* NaN for an infinity */
      least[i] = value < least[i] ? value : least[i];
      most[i] = value > most[i] ? value : most[i];
      counts[i] += !isnan(value);
    }
  }
  for (int i = 0; i < length;) {
    const int32_t offset = at->offsets[i];
    cop_range range = {INFINITY, -INFINITY};
    uint64_t count = 0;
    for (; i < length && at->offsets[i] == offset; ++i) {
      range = cop_range_widen(range, least[i], most[i]);
      count += (uint64_t)counts[i];
    }
    cop_gauge_merge(
        self->gauge, at->states + offset,
        (cop_word[]){{count}, {.value = range.least + 0.0}, {.value = range.most + 0.0}});
  }
}

/* Neighbours tend to share a count, and would wait for each other. */
COP_VECTORISED static void count_bins(const pencil *at, int32_t *restrict bins) {
  cop_word *counts = at->states + 1;
  const int32_t *offsets = at->offsets;
  const int length = at->length;
#pragma omp simd
  for (int i = 0; i < length; ++i) {
    bins[i] += offsets[i];
  }
  const ptrdiff_t eighth = length / 8;
  for (ptrdiff_t i = 0; i < eighth; ++i) {
#pragma GCC unroll 8
    for (int part = 0; part < 8; ++part) {
      ++counts[bins[i + part * eighth]].bits;
    }
  }
  for (ptrdiff_t i = 8 * eighth; i < length; ++i) {
    ++counts[bins[i]].bits;
  }
}

static void add_row(const tallying *self, const pencil *at, int64_t start) {
  const cop_gauge *gauge = self->gauge;
  const float *floats = cop_samples_floats(self->block, self->columns);
  double values[RUN];
  int32_t bins[RUN];
  if (gauge->kind == COP_GAUGE_HISTOGRAM && floats) {
    cop_scale_apply_floats(&gauge->scale, floats + start, at->length, bins);
    count_bins(at, bins);
    return;
  }
  cop_samples_load(self->block, self->columns, start, at->length, values);
  if (gauge->kind == COP_GAUGE_HISTOGRAM) {
    cop_scale_apply(&gauge->scale, values, at->length, bins);
    count_bins(at, bins);
    return;
  }
  for (int i = 0, first = 0; i < at->length; first = i) {
    while (++i < at->length && at->offsets[i] == at->offsets[first]) {
    }
    cop_gauge_add(gauge, at->states + at->offsets[first], values + first, i - first);
  }
}

static void add_pencil(const tallying *self, const pencil *at) {
  if (self->gauge->kind == COP_GAUGE_EXTREMES && cop_samples_floats(self->block, self->columns)) {
    add_float_extremes(self, at);
    return;
  }
  for (int row = -ROWS_AHEAD; row < at->rows; ++row) {
    prefetch(self, at, row + ROWS_AHEAD);
    if (row >= 0) {
      add_row(self, at, row_start(self, at, row));
    }
  }
}

/* Returns how many samples it has read. */
static int64_t fill_row(const tallying *self, int j, int k) {
  const cop_lattice_block *table = self->table;
  const int words = self->gauge->words;
  int *const *starts = self->starts;
  pencil at = {.height = starts[1][j + 1] - starts[1][j],
               .states =
                   table->states + ((int64_t)k * table->size[1] + j) * table->size[0] * words};
  at.rows = at.height * (starts[2][k + 1] - starts[2][k]);
  memset(at.states, 0, (size_t)table->size[0] * words * sizeof(cop_word));
  const int end = starts[0][table->size[0]];
  for (int x = starts[0][0]; x < end; x += RUN) {
    at.corner = x + self->size[0] * (starts[1][j] + (int64_t)self->size[1] * starts[2][k]);
    at.length = end - x < RUN ? end - x : RUN;
    at.offsets = self->offsets + (x - starts[0][0]);
    add_pencil(self, &at);
  }
  for (int i = 0; self->gauge->kind == COP_GAUGE_HISTOGRAM && i < table->size[0]; ++i) {
    cop_word *state = at.states + (int64_t)i * words;
    state->bits =
        (uint64_t)at.rows * (uint64_t)(starts[0][i + 1] - starts[0][i]) - state[words - 1].bits;
    state[words - 1].bits = 0; /* it counted NaN */
  }
  return (int64_t)at.rows * (end - starts[0][0]);
}

static void split_axis(cop_context *context, const cop_sample_box *box, int a, int shift,
                       tallying *self) {
  const cop_geometry *geometry = &self->gauge->frame->geometry;
  const int axis = geometry->axes[a];
  const int from = box->from[axis];
  const uint32_t *cells = a < geometry->dimension ? box->of->cells[a] : NULL;
  int *starts = self->starts[axis] = cop_alloc(context, box->to[axis] - from + 1, sizeof(int));
  uint32_t *coarse = self->table->cells[a] =
      cop_alloc(context, box->to[axis] - from, sizeof(uint32_t));
  int count = 0;
  int longest = 0;
  for (int i = from; coarse && i < box->to[axis]; ++i) {
    if (i == from || (cells && cells[i] >> shift != cells[i - 1] >> shift)) {
      coarse[count] = cells ? cells[i] : 0;
      starts[count++] = i;
    }
    starts[count] = i + 1;
    longest = i + 1 - starts[count - 1] > longest ? i + 1 - starts[count - 1] : longest;
  }
  self->table->size[axis] = count;
  self->table->weight *= longest;
}

static void tally_box(cop_progress *progress, tallying *self, int shift, bool tasks,
                      cop_sample_box *box) {
  cop_context *context = progress->context;
  cop_lattice_block *table = self->table;
  table->weight = 1;
  for (int a = 0; a < 3; ++a) {
    split_axis(context, box, a, shift, self);
  }
  const int *size = table->size;
  table->states = cop_alloc(context, (int64_t)size[0] * size[1] * size[2],
                            self->gauge->words * sizeof(cop_word));
  self->offsets = cop_alloc(context, box->to[0] - box->from[0], sizeof *self->offsets);
  for (int i = 0; self->offsets && i < size[0]; ++i) {
    for (int x = self->starts[0][i]; x < self->starts[0][i + 1]; ++x) {
      self->offsets[x - box->from[0]] = i * self->gauge->words;
    }
  }
  const int rows = self->offsets ? size[1] * size[2] : 0;
  if (tasks) {
#pragma omp taskloop num_tasks(8 * cop_threads(context))
    for (uint64_t task = 0; task < (uint64_t)rows; ++task) {
      const int row = (int)task;
      (void)(cop_ok(context) &&
             cop_progress_add(progress, fill_row(self, row % size[1], row / size[1])));
    }
  }
  for (int row = 0; !tasks && row < rows; ++row) {
    (void)cop_progress_add(progress, fill_row(self, row % size[1], row / size[1]));
  }
  *box = (cop_sample_box){table, .to = {size[0], size[1], size[2]}};
  for (int axis = 0; axis < 3; ++axis) {
    free(self->starts[axis]);
  }
  free(self->offsets);
}

cop_lattice_block *cop_tally_create(cop_progress *progress, const cop_stock *stock,
                                    const cop_gauge *gauge, int last_level, bool tasks,
                                    cop_portion *portion) {
  cop_lattice_block *tables =
      cop_alloc_zeroed(progress->context, portion->box_count, sizeof *tables);
  for (int b = 0; tables && b < portion->box_count; ++b) {
    cop_sample_box *box = &portion->boxes[b];
    tallying self = {gauge, &stock->bins->columns, box->of->block, box->of->size,
                     .table = &tables[b]};
    tally_box(progress, &self, gauge->frame->finest_level - last_level, tasks, box);
  }
  return tables;
}

void cop_tally_free(cop_lattice_block *tables, int count) {
  for (int t = 0; tables && t < count; ++t) {
    for (int a = 0; a < 3; ++a) {
      free(tables[t].cells[a]);
    }
    free(tables[t].states);
  }
  free(tables);
}
