#include "ADR/cop_portion.h"

#include "Grid/cop_box.h"

#include <stdlib.h>
#include <string.h>

static int64_t size_of(const cop_sample_box *box) {
  return box->of->weight * (box->to[0] - box->from[0]) * (box->to[1] - box->from[1]) *
         (box->to[2] - box->from[2]);
}

static void widen_span(const uint32_t first[3], const uint32_t last[3], cop_span *span) {
  for (int a = 0; a < 3; ++a) {
    span->first[a] = first[a] < span->first[a] ? first[a] : span->first[a];
    span->last[a] = last[a] > span->last[a] ? last[a] : span->last[a];
  }
}

/* False unless the coordinates are finite and in order. */
static bool find_cells(cop_context *context, const cop_frame *frame, cop_lattice_block *lattice,
                       cop_span *span) {
  const cop_samples *block = lattice->block;
  bool usable = true;
  for (int axis = 0; axis < 3; ++axis) {
    const double *points = block->axes[axis];
    const int last = block->dimensions[axis] - 1;
    lattice->size[axis] = last + !(block->on_cells && last > 0);
    for (int i = 0; i <= last; ++i) {
      usable = usable && isfinite(points[i]) &&
               (i == 0 || (points[i] >= points[i - 1]) == (points[last] >= points[0]));
    }
  }
  *span = (cop_span){0};
  for (int a = 0; usable && a < frame->geometry.dimension; ++a) {
    const int axis = frame->geometry.axes[a];
    const double *points = block->axes[axis];
    const int size = lattice->size[axis];
    const int next = size < block->dimensions[axis];
    uint32_t *cells = lattice->cells[a] = cop_alloc(context, size, sizeof *cells);
    for (int i = 0; cells && i < size; ++i) {
      cells[i] = (uint32_t)cop_frame_cell_at(frame, a, (points[i] + points[i + next]) / 2);
      span->first[a] = i == 0 || cells[i] < span->first[a] ? cells[i] : span->first[a];
      span->last[a] = cells[i] > span->last[a] ? cells[i] : span->last[a];
    }
  }
  return usable;
}

static void span_block(cop_context *context, const cop_frame *frame, const cop_samples *block,
                       cop_span *span) {
  double bounds[6] = COP_NO_BOUNDS;
  cop_samples_widen(context, block, bounds);
  cop_span own = {0};
  for (int a = 0; a < frame->geometry.dimension; ++a) {
    /* A cell's centre may leave its points' bounds by a rounding error. */
    const double *ends = bounds + 2 * frame->geometry.axes[a];
    const double slack = block->on_cells ? 1e-12 * fmax(fabs(ends[0]), fabs(ends[1])) : 0;
    own.first[a] = (uint32_t)cop_frame_cell_at(frame, a, ends[0] - slack);
    own.last[a] = (uint32_t)cop_frame_cell_at(frame, a, ends[1] + slack);
  }
  widen_span(own.first, own.last, span);
}

bool cop_stock_create(cop_context *context, cop_bins *bins, const cop_samples *blocks,
                      int block_count, cop_stock *stock) {
  *stock = (cop_stock){bins, cop_alloc_zeroed(context, block_count, sizeof(cop_lattice_block)),
                       .span.first = {UINT32_MAX, UINT32_MAX, UINT32_MAX}};
  cop_portion *all = &stock->all;
  all->boxes = cop_alloc(context, block_count, sizeof *all->boxes);
  cop_samples *others = cop_alloc(context, block_count, sizeof *others);
  int other_count = 0;
  for (int b = 0; others && b < block_count; ++b) {
    cop_lattice_block *lattice = &stock->lattices[all->box_count];
    *lattice = (cop_lattice_block){&blocks[b], .weight = 1};
    cop_span span;
    if (cop_samples_count(&blocks[b]) == 0) {
      continue;
    }
    if (blocks[b].shape == COP_RECTILINEAR && find_cells(context, &bins->frame, lattice, &span)) {
      const int *size = lattice->size;
      all->boxes[all->box_count] = (cop_sample_box){lattice, .to = {size[0], size[1], size[2]}};
      all->size += size_of(&all->boxes[all->box_count++]);
      widen_span(span.first, span.last, &stock->span);
    } else {
      others[other_count++] = blocks[b];
      if (cop_rank_count(context) > 1) {
        span_block(context, &bins->frame, &blocks[b], &stock->span);
      }
    }
  }
  bins->samples.width = 2;
  if (others && cop_bins_insert(context, bins, others, other_count)) {
    all->records = bins->samples;
    all->size += bins->samples.count;
  }
  free(others);
  return cop_ok(context);
}

void cop_stock_free(cop_stock *stock) {
  for (int b = 0; b < stock->all.box_count; ++b) {
    for (int a = 0; a < 3; ++a) {
      free(stock->lattices[b].cells[a]);
    }
  }
  free(stock->lattices);
  free(stock->all.boxes);
  *stock = (cop_stock){0};
}

cop_span cop_span_of(const cop_frame *frame, uint64_t code) {
  const int dimension = frame->geometry.dimension;
  const int level = cop_code_level(frame, code);
  cop_span span = {0};
  for (int a = 0; a < dimension; ++a) {
    for (int bit = 0; bit < level; ++bit) {
      span.first[a] |= (uint32_t)(code >> (bit * dimension + a) & 1) << bit;
    }
    span.first[a] <<= frame->finest_level - level;
    span.last[a] = span.first[a] + cop_bits_ones(frame->finest_level - level);
  }
  return span;
}

/* The first index at which a run of cells has passed `cell`, in the direction in which it runs. */
COP_INLINE int passing(const uint32_t *cells, int from, int to, uint32_t cell, bool descends) {
  for (int count = to - from; count > 0;) {
    const int half = count / 2;
    from += (cells[from + half] < cell) != descends ? count - half : 0;
    count = half;
  }
  return from;
}

COP_INLINE bool clip_box(const cop_frame *frame, const cop_span *span, cop_sample_box *box) {
  for (int a = 0; a < frame->geometry.dimension; ++a) {
    const int axis = frame->geometry.axes[a];
    const uint32_t *cells = box->of->cells[a];
    const int from = box->from[axis];
    const int to = box->to[axis];
    const bool descends = cells[from] > cells[to - 1];
    const int ends[2] = {passing(cells, from, to, span->first[a], descends),
                         passing(cells, from, to, span->last[a] + 1, descends)};
    box->from[axis] = ends[descends];
    box->to[axis] = ends[!descends];
    if (ends[0] == ends[1]) {
      return false;
    }
    if (box->values) {
      box->values += (box->from[axis] - from) * (axis ? box->strides[axis - 1] : 1);
    }
  }
  return true;
}

cop_portion cop_portion_clip(const cop_frame *frame, const cop_portion *whole, uint64_t code,
                             const cop_span *span, cop_sample_box *room) {
  cop_portion part = {room, .records = whole->records};
  for (int b = 0; b < whole->box_count; ++b) {
    room[part.box_count] = whole->boxes[b];
    if (clip_box(frame, span, &room[part.box_count])) {
      part.size += size_of(&room[part.box_count++]);
    }
  }
  if (whole->records.count > 0) {
    part.records = cop_code_records(frame, whole->records, code);
    part.size += part.records.count;
  }
  return part;
}

/* Rows are too short for the processor to foresee the next. */
static void load_box(const cop_stock *stock, const cop_sample_box *box, double *values) {
  enum { ROWS_AHEAD = 12, LINE = 64 };
  const cop_samples *block = box->of->block;
  const int *size = box->of->size;
  const int length = box->to[0] - box->from[0];
  const int height = box->to[1] - box->from[1];
  const int rows = height * (box->to[2] - box->from[2]);
  const int64_t step =
      cop_field_stride(&block->scalar.field) * (int64_t)cop_type_size(block->scalar.field.type);
  const int64_t corner = box->from[0] + size[0] * (box->from[1] + (int64_t)size[1] * box->from[2]);
  const int64_t skip = (int64_t)(size[1] - height) * size[0];
  int64_t at[2] = {corner, corner}; /* to prefetch, and to read */
  int row_in_plane[2] = {0};
  for (int row = -ROWS_AHEAD; row < rows; ++row) {
    for (int64_t byte = 0; row + ROWS_AHEAD < rows && byte < length * step + LINE - step;
         byte += LINE) {
      __builtin_prefetch((const char *)block->scalar.field.data + at[0] * step +
                         (byte < length * step ? byte : length * step - 1));
    }
    if (row >= 0) {
      cop_samples_load(block, &stock->bins->columns, at[1], length, values + row * length);
    }
    for (int k = 0; k < 1 + (row >= 0); ++k) {
      const bool ends = ++row_in_plane[k] == height;
      at[k] += size[0] + (ends ? skip : 0);
      row_in_plane[k] = ends ? 0 : row_in_plane[k];
    }
  }
}

void cop_portion_load(const cop_stock *stock, cop_portion *portion, double *brick) {
  for (cop_sample_box *box = portion->boxes; box != portion->boxes + portion->box_count; ++box) {
    load_box(stock, box, brick);
    box->values = brick;
    box->strides[0] = box->to[0] - box->from[0];
    box->strides[1] = box->strides[0] * (box->to[1] - box->from[1]);
    brick += size_of(box);
  }
}

static void copy_box(const cop_sample_box *box, double *to) {
  const int length = box->to[0] - box->from[0];
  for (int k = 0; k < box->to[2] - box->from[2]; ++k) {
    for (int j = 0; j < box->to[1] - box->from[1]; ++j, to += length) {
      memcpy(to, box->values + k * box->strides[1] + j * box->strides[0], length * sizeof *to);
    }
  }
}

static void merge_box(const cop_sample_box *box, const cop_gauge *gauge, cop_word *state) {
  const int *size = box->of->size;
  for (int k = box->from[2]; k < box->to[2]; ++k) {
    for (int j = box->from[1]; j < box->to[1]; ++j) {
      for (int i = box->from[0]; i < box->to[0]; ++i) {
        cop_gauge_merge(gauge, state,
                        box->of->states +
                            (i + size[0] * (j + (int64_t)size[1] * k)) * gauge->words);
      }
    }
  }
}

static void add_box(const cop_stock *stock, cop_sample_box box, const cop_gauge *gauge,
                    cop_word *state, double *room) {
  if (size_of(&box) > COP_BRICK) { /* samples too close for keys to tell apart */
    const int axis = box.to[2] - box.from[2] > 1 ? 2 : box.to[1] - box.from[1] > 1;
    cop_sample_box lower = box;
    lower.to[axis] = box.from[axis] += (box.to[axis] - box.from[axis]) / 2;
    add_box(stock, lower, gauge, state, room);
    add_box(stock, box, gauge, state, room);
    return;
  }
  if (box.values) {
    copy_box(&box, room);
  } else {
    load_box(stock, &box, room);
  }
  cop_gauge_add(gauge, state, room, size_of(&box));
}

void cop_portion_add(const cop_stock *stock, const cop_portion *portion, const cop_gauge *gauge,
                     cop_word *state, double *room) {
  for (int b = 0; b < portion->box_count; ++b) {
    if (portion->boxes[b].of->states) {
      merge_box(&portion->boxes[b], gauge, state);
    } else {
      add_box(stock, portion->boxes[b], gauge, state, room);
    }
  }
  const cop_records records = portion->records;
  for (int64_t first = 0; first < records.count; first += COP_BRICK) {
    const int64_t count = records.count - first < COP_BRICK ? records.count - first : COP_BRICK;
    for (int64_t i = 0; i < count; ++i) {
      room[i] = records.words[2 * (first + i) + 1].value;
    }
    cop_gauge_add(gauge, state, room, count);
  }
}
