/* A cell chains its points in the order of their keys. A node is a run of keys, so the part of a
 * chain within any node is unbroken. */
#include "ADR/cop_links.h"

#include "Grid/cop_progress.h"
#include "Grid/cop_random.h"

#include <stdlib.h>

/* A point goes by its key and the hash of its position, which are alike in all blocks. */
enum { KEY, HASH, NAME };
enum { RUN = 1024 };

static const uint64_t NO_KEY = UINT64_MAX;

bool cop_links_apply(const cop_samples *block) {
  const int64_t cells = cop_samples_cells(block);
  return !block->on_cells &&
         (block->shape == COP_CURVILINEAR ||
          (block->shape == COP_UNSTRUCTURED && cells > 0 && block->connectivity.count > cells));
}

/* A ghost point has a name too: it stands for the copy in another block. */
static cop_word *name_points(cop_context *context, const cop_bins *bins, const cop_samples *block,
                             cop_range wanted) {
  const int64_t count = cop_samples_points(block);
  cop_word *names = cop_alloc(context, count, NAME * sizeof *names);
  for (int64_t p = 0; names && p < count; ++p) {
    const double value = cop_samples_scalar(block, &bins->columns, p);
    const bool hidden = block->point_flags && block->point_flags[p] & COP_HIDDEN_POINT;
    double at[3];
    const bool counts = !hidden && value >= wanted.least && value <= wanted.most &&
                        cop_samples_position(block, p, at);
    names[p * NAME + KEY].bits = counts ? cop_frame_key(&bins->frame, at) : NO_KEY;
    names[p * NAME + HASH].bits = counts ? cop_hash_position(0, at) : 0;
  }
  return names;
}

/* `room` takes two names for each corner. */
static void post_cell(cop_context *context, const cop_samples *block, const cop_corners *corners,
                      const cop_word *names, cop_word *room, cop_mail *mail) {
  cop_records chain = {room, 0, NAME};
  for (int64_t c = 0; c < corners->count; ++c) {
    const cop_word *name = names + cop_corner(block, corners, c) * NAME;
    if (name[KEY].bits != NO_KEY) {
      memcpy(room + chain.count++ * NAME, name, NAME * sizeof *name);
    }
  }
  cop_records_sort_with(context, chain, room + chain.count * NAME);
  for (int64_t c = 1; c < chain.count; ++c) {
    const cop_word *later = room + c * NAME;
    const cop_word link[2 * NAME] = {later[KEY], later[HASH], later[KEY - NAME],
                                     later[HASH - NAME]};
    (void)cop_mail_write(context, mail, 0, link, sizeof link);
  }
}

static void post_block(cop_context *context, const cop_bins *bins, const cop_samples *block,
                       cop_range wanted, cop_mail *mail) {
  cop_word *names = name_points(context, bins, block, wanted);
  cop_word *room = NULL;
  int64_t capacity = 0;
  const int64_t count = names ? cop_samples_cells(block) : 0;
  cop_progress progress = cop_progress_begin(context, count);
  for (int64_t cell = 0; cell < count && (cell % RUN || cop_progress_add(&progress, RUN)); ++cell) {
    cop_corners corners;
    cop_samples_corners(block, cell, &corners);
    const bool left_out =
        block->cell_flags && block->cell_flags[cell] & (COP_GHOST | COP_HIDDEN_CELL);
    if (!left_out && corners.count > 1 &&
        cop_reserve(context, &room, &capacity, corners.count, 2 * NAME * sizeof *room)) {
      post_cell(context, block, &corners, names, room, mail);
    }
  }
  free(room);
  free(names);
}

/* The place of a point among the boxes, or -1. */
static int64_t place_of(cop_records boxes, const cop_word *name) {
  for (int64_t b = cop_records_before(boxes, name[KEY].bits);
       b < boxes.count && boxes.words[b * boxes.width].bits == name[KEY].bits; ++b) {
    const cop_word *box = boxes.words + b * boxes.width + 1;
    if (cop_hash_position(0, (double[3]){box[0].value, box[2].value, box[4].value}) ==
        name[HASH].bits) {
      return b;
    }
  }
  return -1;
}

cop_records cop_links_gather(cop_context *context, const cop_bins *bins, const cop_samples *blocks,
                             int block_count, cop_range wanted, cop_records boxes) {
  cop_mail mail = {0};
  for (const cop_samples *block = blocks; block != blocks + block_count; ++block) {
    if (cop_links_apply(block) && cop_samples_check(context, block, NULL, true)) {
      post_block(context, bins, block, wanted, &mail);
    }
  }
  const cop_records named = cop_records_receive(context, &mail, 2 * NAME);
  cop_records links = {named.words, 0, COP_LINK_WORDS};
  cop_word last[2 * NAME] = {{NO_KEY}};
  for (int64_t n = 0; n < named.count; ++n) {
    const cop_word *pair = named.words + n * named.width;
    if (memcmp(&pair->bits, &last->bits, sizeof last) == 0) {
      continue; /* neighbouring cells make the same link */
    }
    memcpy(last, pair, sizeof last);
    const int64_t later = place_of(boxes, last);
    const int64_t earlier = place_of(boxes, last + NAME);
    if (later >= 0 && earlier >= 0) {
      const cop_word link[COP_LINK_WORDS] = {last[KEY], {(uint64_t)later}, {(uint64_t)earlier}};
      memcpy(links.words + links.count++ * COP_LINK_WORDS, link, sizeof link);
    }
  }
  return links;
}
