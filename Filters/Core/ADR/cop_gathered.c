#include "ADR/cop_gathered.h"

#include "ADR/cop_gauge.h"
#include "ADR/cop_links.h"
#include "ADR/cop_regions.h"
#include "Grid/cop_box.h"
#include "Grid/cop_progress.h"

#include <stdlib.h>
#include <string.h>

enum { RUN = 256 };

static bool is_cloud(const cop_samples *block) {
  return !block->on_cells && block->shape != COP_RECTILINEAR && !cop_links_apply(block);
}

static cop_range wanted_by(const cop_adr_options *options) {
  return options->callback ? (cop_range){-INFINITY, INFINITY}
                           : (cop_range){options->feature_range[0], options->feature_range[1]};
}

/* Collective. */
static double link_length(cop_context *context, const cop_frame *frame, const cop_samples *blocks,
                          int block_count) {
  int64_t points = 0;
  for (const cop_samples *block = blocks; block != blocks + block_count; ++block) {
    for (int64_t p = 0, count = is_cloud(block) ? cop_samples_points(block) : 0; p < count; ++p) {
      points += cop_samples_wants(block, p);
    }
  }
  (void)cop_reduce_integers(context, &points, 1, COP_REDUCE_SUM);
  double bounds[6];
  cop_code_bounds(frame, COP_TOP_CODE, bounds);
  double volume = 1;
  for (int a = 0; a < frame->geometry.dimension; ++a) {
    volume *= bounds[2 * frame->geometry.axes[a] + 1] - bounds[2 * frame->geometry.axes[a]];
  }
  return 1.5 * pow(volume / (double)(points + !points), 1.0 / frame->geometry.dimension);
}

/* A rectilinear point has the cell before it, so its box touches those of its neighbours alone.
 * That of a mesh's point is the point, and touches only its copies. */
static void box_of(const cop_samples *block, int64_t id, const double at[3], double link,
                   double box[6]) {
  const double size = is_cloud(block) ? link : 0;
  for (int side = 0; side < 6; ++side) {
    box[side] = at[side / 2] + (side % 2 - 0.5) * size;
  }
  double other[3];
  if (block->on_cells) {
    cop_corners corners;
    cop_samples_corners(block, id, &corners);
    for (int64_t c = 0; c < corners.count; ++c) {
      cop_samples_point(block, cop_corner(block, &corners, c), other);
      cop_box_include(box, other);
    }
  } else if (block->shape == COP_RECTILINEAR) {
    for (int axis = 0; axis < 3; ++axis) {
      const int last = block->dimensions[axis] - 1;
      const double *points = block->axes[axis];
      const int i = (int)(id % (last + 1));
      other[axis] = points[points[last] < points[0] ? i + (i < last) : i - (i > 0)];
      id /= last + 1;
    }
    cop_box_include(box, other);
  }
}

static void post_block(cop_context *context, const cop_bins *bins, const cop_samples *block,
                       const cop_adr_options *options, double link, cop_mail *mail) {
  const int64_t count = cop_samples_count(block);
  const cop_range wanted = wanted_by(options);
  cop_progress progress = cop_progress_begin(context, count);
  double values[RUN];
  for (int64_t first = 0; first < count && cop_progress_add(&progress, RUN); first += RUN) {
    const int size = count - first < RUN ? (int)(count - first) : RUN;
    cop_samples_load(block, &bins->columns, first, size, values);
    for (int i = 0; i < size; ++i) {
      double at[3];
      if (values[i] >= wanted.least && values[i] <= wanted.most &&
          cop_samples_position(block, first + i, at)) {
        cop_word record[COP_REGION_WORDS] = {{cop_frame_key(&bins->frame, at)},
                                             {.value = values[i]}};
        if (!options->callback) {
          double box[6];
          box_of(block, first + i, at, link, box);
          memcpy(record + 1, box, sizeof box);
        }
        (void)cop_mail_write(context, mail, 0, record,
                             options->callback ? 2 * sizeof *record : sizeof record);
      }
    }
  }
}

cop_gathered cop_gathered_create(cop_context *context, const cop_bins *bins,
                                 const cop_samples *blocks, int block_count,
                                 const cop_adr_options *options) {
  const double link = options->link_length > 0 || options->callback
                          ? options->link_length
                          : link_length(context, &bins->frame, blocks, block_count);
  cop_mail mail = {0};
  for (int b = 0; b < block_count; ++b) {
    post_block(context, bins, &blocks[b], options, link, &mail);
  }
  cop_gathered gathered = {
      .samples = cop_records_receive(context, &mail, options->callback ? 2 : COP_REGION_WORDS)};
  if (!options->callback) {
    gathered.links =
        cop_links_gather(context, bins, blocks, block_count, wanted_by(options), gathered.samples);
  }
  return gathered;
}

void cop_gathered_free(cop_gathered *gathered) {
  free(gathered->samples.words);
  free(gathered->links.words);
  *gathered = (cop_gathered){0};
}

static cop_records part_in(const cop_frame *frame, cop_records all, uint64_t code) {
  return all.count ? cop_code_records(frame, all, code) : all;
}

double cop_gathered_measure(cop_context *context, const cop_frame *frame,
                            const cop_gathered *gathered, const cop_adr_options *options,
                            uint64_t code) {
  const cop_records records = part_in(frame, gathered->samples, code);
  const cop_adr_callback *callback = options->callback;
  if (records.count == 0) {
    return 0;
  }
  if (!callback) {
    const int64_t first = (records.words - gathered->samples.words) / records.width;
    return (double)cop_regions_count(context, records, first,
                                     part_in(frame, gathered->links, code));
  }
  void *state = cop_alloc_zeroed(context, 1, callback->state_size);
  double values[RUN];
  for (int64_t first = 0; state && first < records.count; first += RUN) {
    const int size = records.count - first < RUN ? (int)(records.count - first) : RUN;
    for (int i = 0; i < size; ++i) {
      values[i] = records.words[2 * (first + i) + 1].value;
    }
    callback->add(callback->user, state, values, size);
  }
  const double measure = state ? cop_callback_read(callback, frame, state, code) : 0;
  free(state);
  return measure;
}
