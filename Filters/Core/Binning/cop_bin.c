/* Accumulation. A node with few samples is summed from them, and any other from its children in
 * order, so no result depends on who computes it. */
#include "Binning/cop_bin.h"

#include <string.h>

/* Rounding, or overflow, must not take a mean out of its range. */
COP_INLINE double clamp(double mean, cop_range range) {
  mean = mean > range.least ? mean : range.least;
  return mean < range.most ? mean : range.most;
}

COP_INLINE cop_summary summarise(const cop_word *samples, int64_t count, int width) {
  if (count == 0) {
    return (cop_summary){0};
  }
  const double first = samples[1].value;
  cop_range range = {first, first};
  double offsets = 0;
  for (int64_t i = 1; i < count; ++i) {
    const double value = samples[i * width + 1].value;
    offsets += value - first;
    range = cop_range_widen(range, value, value);
  }
  const double mean = clamp(first + offsets / (double)count, range);
  double squares = 0;
  for (int64_t i = 0; i < count; ++i) {
    const double deviation = samples[i * width + 1].value - mean;
    squares += deviation * deviation;
  }
  return (cop_summary){count, mean, squares, range.least, range.most};
}

/* The sum and the count of a column's values. */
static void sum_column(const cop_bins *bins, const cop_bin *bin, int column, double sum[2]) {
  if (bin->sums) {
    memcpy(sum, bin->sums + 2 * (column - 1), 2 * sizeof *sum);
    return;
  }
  sum[0] = sum[1] = 0;
  for (int64_t i = 0; i < bin->summary.count; ++i) {
    const double value = bin->samples[i * bins->samples.width + 1 + column].value;
    sum[0] += isnan(value) ? 0 : value;
    sum[1] += !isnan(value);
  }
}

void cop_bin_averages(const cop_bins *bins, const cop_bin *bin, double *averages) {
  for (int column = 1; column < bins->columns.count; ++column) {
    double sum[2];
    sum_column(bins, bin, column, sum);
    averages[column - 1] = sum[1] > 0 ? sum[0] / sum[1] : NAN;
  }
}

static cop_summary merge_summaries(const cop_bin *children, int count) {
  cop_summary whole = {0};
  cop_range range = {INFINITY, -INFINITY};
  double first = 0;
  double offsets = 0;
  for (int c = 0; c < count; ++c) {
    const cop_summary *part = &children[c].summary;
    if (part->count > 0) {
      first = whole.count == 0 ? part->mean : first;
      whole.count += part->count;
      offsets += (double)part->count * (part->mean - first);
      range = cop_range_widen(range, part->least, part->most);
    }
  }
  if (whole.count == 0) {
    return whole;
  }
  whole.mean = clamp(first + offsets / (double)whole.count, range);
  whole.least = range.least;
  whole.most = range.most;
  for (int c = 0; c < count; ++c) {
    const cop_summary *part = &children[c].summary;
    const double step = part->count > 0 ? part->mean - whole.mean : 0;
    whole.squares += part->squares + (double)part->count * step * step;
  }
  return whole;
}

void cop_bin_merge(const cop_bins *bins, cop_bin *bin) {
  const int count = bins->frame.geometry.children;
  bin->summary = merge_summaries(bin->children, count);
  for (int column = 1; column < bins->columns.count; ++column) {
    double *whole = bin->sums + 2 * (column - 1);
    whole[0] = whole[1] = 0;
    for (int c = 0; c < count; ++c) {
      double sum[2];
      sum_column(bins, &bin->children[c], column, sum);
      whole[0] += sum[0];
      whole[1] += sum[1];
    }
  }
}

/* Gives each child its owner, its samples and their count. */
COP_INLINE void split(const cop_bins *bins, const cop_bin *bin, int level, cop_bin *children) {
  const cop_records samples = {bin->samples, bin->summary.count, bins->samples.width};
  const int count = bins->frame.geometry.children;
  const int shift = cop_frame_shift(&bins->frame, level + 1);
  int64_t ends[COP_BIN_CHILDREN] = {0}; /* may stay 0 for an empty child */
  if (samples.count <= 8 * COP_BIN_FEW) {
    for (int64_t i = 0; i < samples.count; ++i) {
      ends[samples.words[i * samples.width].bits >> shift & (count - 1)] = i + 1;
    }
  } else {
    const uint64_t eldest = samples.words->bits >> shift & ~(uint64_t)(count - 1);
    for (int c = 0; c < count; ++c) {
      ends[c] = cop_records_before(samples, (eldest + c + 1) << shift);
    }
  }
  for (int64_t c = 0, first = 0; c < count; ++c) {
    const int64_t size = ends[c] > first ? ends[c] - first : 0;
    children[c] = (cop_bin){.summary.count = size,
                            .samples = size ? samples.words + first * samples.width : NULL,
                            .owner = bin->owner};
    first += size;
  }
}

const cop_bin *cop_bin_children(const cop_bins *bins, const cop_bin *bin, int level,
                                cop_bin room[COP_BIN_CHILDREN]) {
  if (bin->children) {
    return bin->children;
  }
  split(bins, bin, level, room);
  for (int c = 0; c < bins->frame.geometry.children; ++c) {
    room[c].summary = summarise(room[c].samples, room[c].summary.count, bins->samples.width);
  }
  return room;
}

static void build_from_samples(const cop_bins *bins, cop_bin *bin) {
  bin->summary = summarise(bin->samples, bin->summary.count, bins->samples.width);
  double *sums = bin->sums;
  bin->sums = NULL;
  for (int column = 1; sums && column < bins->columns.count; ++column) {
    sum_column(bins, bin, column, sums + 2 * (column - 1));
  }
  bin->sums = sums;
}

void cop_bin_build(cop_context *context, const cop_bins *bins, cop_arena *arena, cop_bin *bin,
                   int level) {
  if (bin->summary.count <= COP_BIN_FEW || level == bins->frame.finest_level) {
    build_from_samples(bins, bin);
    return;
  }
  const int count = bins->frame.geometry.children;
  const size_t sums = bin->sums ? 0 : cop_bins_sum_count(bins) * sizeof(double);
  cop_bin *children = cop_arena_alloc(context, arena, count * sizeof *children + sums);
  if (!children) {
    return;
  }
  split(bins, bin, level, children);
  for (int c = 0; c < count; ++c) {
    if (children[c].summary.count <= COP_BIN_FEW) { /* the usual case, without a call */
      children[c].summary =
          summarise(children[c].samples, children[c].summary.count, bins->samples.width);
    } else {
      cop_bin_build(context, bins, arena, &children[c], level + 1);
    }
  }
  bin->children = children;
  bin->sums = sums ? (double *)(children + count) : bin->sums;
  cop_bin_merge(bins, bin);
}
