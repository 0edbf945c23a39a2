#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_random.h"
#include "LIC/cop_convolver.h"
#include "LIC/cop_deal.h"

#include <stdlib.h>
#include <string.h>

static float volume_at(const cop_spot *spot) {
  float volume;
  (void)cop_solid_solve(&spot->solid, spot->at, spot->at, &volume);
  return isfinite(volume) ? fabsf(volume) * COP_FORMS[spot->solid.kind].volume : 0;
}

/* A cell has one trial particle, and more if it is many grains large. */
static void weigh_cell(const cop_convolver *convolver, bool traces, cop_spot *spot, cop_lot *lot) {
  double centre[3];
  cop_solid_position(&spot->solid, spot->at, centre);
  for (int axis = 0; axis < 3; ++axis) {
    lot->centre[axis] = isfinite(centre[axis]) ? (float)centre[axis] : 0;
  }
  const int trials = 1 + (int)fmin(255, volume_at(spot) / pow(2 * convolver->grain, 3));
  uint64_t hash = cop_hash_position(0, centre);
  for (int trial = 0; trial < trials;) {
    int face;
    for (int axis = 0; axis < 3; ++axis) {
      hash = cop_hash(hash, 0);
      spot->at[axis] = (float)cop_hash_fraction(hash);
    }
    if (cop_form_depth(&COP_FORMS[spot->solid.kind], spot->at, &face) >= 0) {
      const float volume = volume_at(spot) / (float)trials;
      int64_t steps = 0;
      if (traces && volume > 0) {
        (void)cop_convolve(convolver, spot, &steps);
      }
      lot->weights[COP_EQUAL_VOLUME] += volume;
      lot->weights[COP_EQUAL_COST] += volume * (float)steps;
      ++trial;
    }
  }
}

/* Each point is shared evenly among its cells. A leaf of a tree counts as one. */
static void count_nodes(cop_context *context, const cop_part *part, cop_lot *lots) {
  const cop_samples *mesh = &part->block.mesh;
  int32_t *uses = cop_alloc_zeroed(context, cop_samples_points(mesh), sizeof *uses);
  for (int pass = 0; uses && pass < 2; ++pass) {
    for (int64_t cell = 0; cell < part->count && cop_poll_at(context, cell); ++cell) {
      cop_corners corners;
      cop_samples_corners(mesh, cell, &corners);
      for (int c = 0; lots[cell].owner == 0 && c < (part->knots ? corners.count : 1); ++c) {
        int32_t *count = &uses[cop_corner(mesh, &corners, c)];
        *count += pass == 0;
        lots[cell].weights[COP_EQUAL_NODES] += pass ? 1 / (float)*count : 0;
      }
    }
  }
  free(uses);
}

static void weigh(cop_context *context, const cop_convolver *convolver, bool traces,
                  cop_lot *lots) {
  const cop_flow *flow = convolver->flow;
  cop_progress progress = cop_progress_begin(context, flow->cell_count);
  for (const cop_part *part = flow->parts; part < flow->parts + flow->part_count; ++part) {
#pragma omp parallel for num_threads(cop_threads(context)) schedule(dynamic, 256)
    for (int64_t cell = 0; cell < part->count; ++cell) {
      cop_lot *lot = &lots[part->first + cell];
      *lot = (cop_lot){.owner = cop_part_owns(part, cell) ? 0 : -1};
      if (cop_progress_add(&progress, 1) && lot->owner == 0) {
        cop_spot spot;
        cop_spot_enter(flow, part, cell, &spot);
        weigh_cell(convolver, traces, &spot, lot);
      }
    }
    count_nodes(context, part, lots + part->first);
  }
}

static cop_lic_load *tally(cop_context *context, const cop_flow *flow, const cop_lot *lots,
                           cop_records orders) {
  const int ranks = cop_rank_count(context);
  const double cube = pow(flow->scale, -3);
  cop_lic_load *loads = cop_alloc_zeroed(context, ranks, sizeof *loads);
  for (int64_t i = 0; loads && i < orders.count; ++i) {
    const cop_lot *lot = &lots[orders.words[2 * i + 1].bits];
    cop_lic_load *load = &loads[orders.words[2 * i].bits];
    const bool own = load == &loads[lot->owner];
    load->cells += own;
    load->ghosts += !own;
    for (int w = 0; own && w < 3; ++w) {
      load->weights[w] += lot->weights[w] * (w == COP_EQUAL_NODES ? 1 : cube);
    }
  }
  (void)cop_reduce_reals(context, (double *)loads, ranks * (int)(sizeof *loads / sizeof(double)),
                         COP_REDUCE_SUM);
  return loads;
}

/* Without `traces`, all costs are 0. */
static void deal(cop_context *context, const cop_flow *flow,
                 const cop_lic_partition_options *options, bool traces, cop_lic_share *share) {
  if (options->ghost_layers < 0) {
    cop_fail(context, COP_BAD_INPUT, "The ghost layers are %d; they must be 0 or more.",
             options->ghost_layers);
  } else if ((unsigned)options->balance > COP_EQUAL_COST ||
             (unsigned)options->ghost_method > COP_GHOSTS_BY_VECTORS) {
    cop_fail(context, COP_BAD_INPUT, "There is no such balance or ghost method.");
  }
  cop_convolver convolver;
  cop_lot *lots = cop_alloc(context, flow->cell_count, sizeof *lots);
  if (lots && cop_convolver_prepare(context, flow, &options->lic, &convolver)) {
    weigh(context, &convolver, traces, lots);
  }
  if (cop_agree(context) && lots) {
    cop_deal_owners(context, lots, flow->cell_count, options->balance);
    const cop_records orders = cop_deal_ghosts(context, &convolver, lots, options);
    share->loads = tally(context, flow, lots, orders);
    if (cop_records_sort(context, orders)) {
      cop_deal_cells(context, flow, lots, orders, options, share);
    }
    free(orders.words);
  }
  free(lots);
}

/* Collective. Which of the moving arrays are the vectors, or -1. */
static int64_t find_vectors(cop_context *context, const cop_flow *flow,
                            const cop_lic_partition_options *options) {
  int64_t found = -1;
  const cop_channel *vectors = flow->part_count > 0 ? &flow->parts->block.vectors : NULL;
  for (int f = 0; vectors && f < options->point_field_count + options->cell_field_count; ++f) {
    const cop_field *own = &vectors->values.field;
    const char *name = options->likes[f].name;
    const bool same =
        options->fields[f].data == own->data || (name && own->name && strcmp(name, own->name) == 0);
    found = same && vectors->on_cells == (f >= options->point_field_count) ? f : found;
  }
  return cop_reduce_integers(context, &found, 1, COP_REDUCE_MAX) ? found : -1;
}

/* Trial lines would end at the edges of the input's pieces, which may be thin. So the trial runs on
 * a first partition, with its ghosts. */
static void deal_twice(cop_context *context, const cop_flow *flow,
                       cop_lic_partition_options options, int64_t vectors, cop_lic_share *share) {
  cop_lic_share first = {0};
  options.balance = COP_EQUAL_NODES;
  deal(context, flow, &options, false, &first);
  cop_field *fields = cop_alloc(context, first.array_count, sizeof *fields);
  if (cop_agree(context) && fields && first.arrays) {
    for (int f = 0; f < first.array_count; ++f) {
      fields[f] = cop_array_view(&first.arrays[f]);
    }
    const cop_flow_block block =
        cop_lic_share_view(&first, (int)vectors, vectors >= options.point_field_count);
    cop_flow *moved = cop_flow_create(context, &block, first.types.count > 0);
    options.balance = COP_EQUAL_COST;
    options.fields = fields;
    if (moved) {
      deal(context, moved, &options, true, share);
    }
    cop_flow_free(moved);
  }
  free(fields);
  cop_lic_share_free(&first);
}

cop_status cop_lic_partition(cop_context *context, const cop_flow *flow,
                             const cop_lic_partition_options *options, cop_lic_share *share) {
  *share = (cop_lic_share){0};
  const int64_t vectors = find_vectors(context, flow, options);
  if (vectors >= 0 && options->balance == COP_EQUAL_COST && cop_rank_count(context) > 1) {
    deal_twice(context, flow, *options, vectors, share);
  } else {
    deal(context, flow, options, true, share);
  }
  (void)cop_agree(context);
  return context->status;
}

cop_flow_block cop_lic_share_view(const cop_lic_share *share, int vectors, bool on_cells) {
  return (cop_flow_block){.mesh = {COP_UNSTRUCTURED, cop_array_view(&share->points),
                                   .offsets = cop_array_view(&share->offsets),
                                   .connectivity = cop_array_view(&share->connectivity),
                                   .cell_flags = share->ghosts.data},
                          .types = share->types.data,
                          .vectors = {{cop_array_view(&share->arrays[vectors]), 0}, on_cells}};
}

void cop_lic_share_free(cop_lic_share *share) {
  cop_array_free(&share->points);
  cop_array_free(&share->offsets);
  cop_array_free(&share->connectivity);
  cop_array_free(&share->types);
  cop_array_free(&share->ghosts);
  cop_arrays_free(share->arrays, share->array_count);
  free(share->loads);
  *share = (cop_lic_share){0};
}
