#include "Triage/cop_triage.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Triage/cop_blanking.h"
#include "Triage/cop_block_values.h"
#include "Triage/cop_decide.h"

#include <stdlib.h>
#include <string.h>

/* About so many cells are searched in the time that a triangle is made and drawn. */
static const double CELLS_PER_TRIANGLE = 256;

/* Collective. One rank knows each row and the others add zeros, so the sums are exact. */
static void share_scores(cop_context *context, const cop_triage_table *table) {
  double(*pairs)[2] = cop_alloc(context, table->count, sizeof *pairs);
  for (int64_t r = 0; pairs && r < table->count; ++r) {
    pairs[r][0] = table->rows[r].score;
    pairs[r][1] = table->rows[r].cost;
  }
  if (pairs && cop_reduce_reals(context, *pairs, 2 * (int)table->count, COP_REDUCE_SUM)) {
    for (int64_t r = 0; r < table->count; ++r) {
      table->rows[r].score = pairs[r][0];
      table->rows[r].cost = pairs[r][1];
    }
  }
  free(pairs);
}

/* Without isovalues, the block with the highest score is taken to have a triangle in every 8th
 * cell. */
static void add_cell_costs(const cop_cutting *cutting, bool by_score) {
  const cop_triage_table *table = &cutting->table;
  cop_range scores = {INFINITY, -INFINITY};
  for (const cop_triage_row *row = table->rows; row != table->rows + table->count; ++row) {
    scores = isfinite(row->score) ? cop_range_widen(scores, row->score, row->score) : scores;
  }
  for (cop_triage_row *row = table->rows; row != table->rows + table->count; ++row) {
    int extent[6];
    cop_cutting_extent(cutting, row->id, extent);
    const double part = by_score ? (row->score - scores.least) / (scores.most - scores.least) : 0;
    row->cost += (double)cop_extent_count(extent, true) *
                 (1 / CELLS_PER_TRIANGLE + fmin(fmax(part, 0), 1) / 8);
  }
}

/* Or the thin blocks at the upper ends would be the smallest, whatever they hold. */
static void scale_sizes(const cop_cutting *cutting, bool cells) {
  int extent[6];
  cop_cutting_extent(cutting, 0, extent);
  const double full = (double)cop_extent_count(extent, cells);
  for (int64_t r = 0; r < cutting->table.count; ++r) {
    cop_cutting_extent(cutting, cutting->table.rows[r].id, extent);
    cutting->table.rows[r].score *= full / (double)cop_extent_count(extent, cells);
  }
}

/* Only a box with hidden values is copied, so the others are scored in place at full speed. Returns
 * the memory of each. */
static void **blank_boxes(cop_context *context, const cop_cutting *cutting,
                          const cop_triage_options *options, cop_value_box *boxes,
                          cop_triage_row *const *rows, int64_t count) {
  const cop_triage_domain *domain = cutting->domain;
  if (!domain->has_point_flags && !(options->on_cells && domain->has_cell_flags)) {
    return NULL;
  }
  void **copies = cop_alloc_zeroed(context, count, sizeof *copies);
#pragma omp parallel for schedule(guided) num_threads(cop_threads(context))
  for (int64_t b = 0; b < (copies ? count : 0); ++b) {
    int extent[6];
    cop_cutting_extent(cutting, rows[b]->id, extent);
    uint8_t *hidden = cop_blanking_create(
        context, domain, cutting->holders[cutting->rows[rows[b]->id]], extent, options->on_cells);
    copies[b] = hidden ? cop_value_box_blank(context, options, hidden, &boxes[b]) : NULL;
    free(hidden);
  }
  return copies;
}

/* Collective. */
static void score_blocks(cop_context *context, const cop_cutting *cutting,
                         const cop_triage_options *options) {
  const cop_triage_domain *domain = cutting->domain;
  const int field = options->field + (options->on_cells ? domain->point_field_count : 0);
  cop_value_box *boxes = cop_alloc(context, cutting->table.count, sizeof *boxes);
  cop_triage_row **rows = cop_alloc(context, cutting->table.count, sizeof(cop_triage_row *));
  int64_t count = 0;
  for (int64_t r = 0; rows && r < cutting->table.count; ++r) {
    if (cutting->holders[r]) {
      int extent[6];
      cop_cutting_extent(cutting, cutting->table.rows[r].id, extent);
      boxes[count] = cop_holder_box(domain, cutting->holders[r], field, extent);
      boxes[count].scalar.component = options->component;
      (void)cop_scalar_check(context, &boxes[count].scalar, 0);
      rows[count++] = &cutting->table.rows[r];
    }
  }
  void **copies = blank_boxes(context, cutting, options, boxes, rows, count);
  cop_score_all(context, options, boxes, rows, count);
  const bool costs_matter = options->controller || options->spreading == COP_SPREAD_BALANCED;
#pragma omp parallel for schedule(guided) num_threads(cop_threads(context))
  for (int64_t b = 0; b < (costs_matter ? count : 0); ++b) {
    for (int i = 0; i < options->isovalue_count && cop_ok(context); ++i) {
      rows[b]->cost +=
          2 * (double)cop_value_box_crossings(context, &boxes[b], options->isovalues[i]);
    }
  }
  for (int64_t b = 0; copies && b < count; ++b) {
    free(copies[b]);
  }
  free(copies);
  free(boxes);
  free(rows);
  share_scores(context, &cutting->table);
  if (!options->score && cop_metric_compresses(options->metric)) {
    scale_sizes(cutting, options->on_cells);
  }
  add_cell_costs(cutting, options->isovalue_count == 0);
}

/* Collective. */
static bool cut_and_score(cop_context *context, const cop_triage_domain *domain,
                          const cop_triage_piece *pieces, int piece_count,
                          const cop_triage_options *options, cop_cutting *cutting) {
  if (options->field < 0 || options->field >= (options->on_cells ? domain->cell_field_count
                                                                 : domain->point_field_count)) {
    cop_fail(context, COP_BAD_INPUT, "There is no field %d to score.", options->field);
  }
  (void)cop_score_check(context, options, true);
  if (cop_cutting_create(context, domain, pieces, piece_count, cutting)) {
    score_blocks(context, cutting, options);
  }
  return cop_ok(context);
}

static void adopt_mesh(cop_context *context, const cop_triage_domain *domain, cop_stencil *stencil,
                       cop_triage_block *block) {
  const int64_t count = cop_stencil_count(stencil, false);
  if (cop_array_create(context,
                       &(cop_field){.type = COP_FLOAT64, .components = 3, .name = "Points"}, count,
                       &block->points)) {
    return;
  }
  const int *ends = (const int *)stencil->points.data;
  for (int64_t i = 0; i < 3 * count; ++i, ends += 2) {
    const double *axis = domain->axes[i % 3];
    ((double *)block->points.data)[i] =
        axis ? (axis[ends[0]] + axis[ends[1]]) / 2 : ((double)ends[0] + ends[1]) / 2;
  }
  block->connectivity = (cop_array){stencil->connectivity.data, COP_INT64, 1,
                                    .count = stencil->connectivity.size / 8};
  block->offsets =
      (cop_array){stencil->offsets.data, COP_INT64, 1, .count = stencil->offsets.size / 8};
  stencil->connectivity.data = stencil->offsets.data = NULL;
}

/* With its values if they are on this rank. */
static void create_block(cop_context *context, const cop_cutting *cutting,
                         cop_triage_block *block) {
  const cop_triage_row *row = &cutting->table.rows[block->row];
  cop_cutting_extent(cutting, row->id, block->extent);
  cop_stencil stencil = {0};
  if (row->reduced) {
    cop_stencil_create(context, cutting, row->id, &stencil);
  }
  block->point_arrays = cop_alloc_zeroed(context, cutting->field_count, sizeof(cop_array));
  block->cell_arrays =
      block->point_arrays ? block->point_arrays + cutting->domain->point_field_count : NULL;
  for (int f = 0; block->point_arrays && f < cutting->field_count; ++f) {
    const bool cells = cop_field_is_on_cells(cutting->domain, f);
    const int64_t count =
        row->reduced ? cop_stencil_count(&stencil, cells) : cop_extent_count(block->extent, cells);
    (void)cop_array_create(context, cop_domain_field(cutting->domain, f), count,
                           &block->point_arrays[f]);
  }
  if (cop_ok(context) && cutting->holders[block->row]) {
    cop_block_values_fill(context, cutting, row->reduced ? &stencil : NULL, block);
  }
  if (stencil.offsets.size > 0) {
    adopt_mesh(context, cutting->domain, &stencil, block);
  }
  cop_stencil_free(&stencil);
}

void cop_triage_block_free(const cop_triage_blocks *blocks, cop_triage_block *merged) {
  cop_arrays_free(merged->point_arrays,
                  merged->point_arrays ? blocks->point_array_count + blocks->cell_array_count : 0);
  cop_array_free(&merged->points);
  cop_array_free(&merged->connectivity);
  cop_array_free(&merged->offsets);
  *merged = (cop_triage_block){0};
}

static int64_t bytes_of(const cop_array *array) {
  return array->count * array->components * (int64_t)cop_type_size(array->type);
}

/* Collective. Both ends of a letter go through their blocks by id, so it needs no labels. */
static void deliver(cop_context *context, const cop_cutting *cutting, cop_triage_blocks *blocks) {
  cop_mail mail = {0};
  int64_t kept = 0;
  for (int64_t b = 0; b < blocks->count; ++b) {
    cop_triage_block *block = &blocks->items[b];
    const int rank = cutting->table.rows[block->row].rank;
    if (rank == cop_rank(context)) {
      blocks->items[kept++] = *block;
      continue;
    }
    for (int f = 0; f < cutting->field_count && cop_ok(context); ++f) {
      (void)cop_mail_write(context, &mail, rank, block->point_arrays[f].data,
                           bytes_of(&block->point_arrays[f]));
    }
    cop_triage_block_free(blocks, block);
  }
  blocks->count = kept;
  int64_t *read = cop_alloc_zeroed(context, cop_rank_count(context), sizeof *read);
  for (int64_t b = 0, count = cop_exchange(context, &mail) ? kept : 0; read && b < count; ++b) {
    const int home = cutting->table.rows[blocks->items[b].row].home;
    const cop_letter *letter = home == cop_rank(context) ? NULL : cop_mail_to(context, &mail, home);
    for (int f = 0; letter && f < cutting->field_count; ++f) {
      const cop_array *array = &blocks->items[b].point_arrays[f];
      memcpy(array->data, cop_letter_read(letter, &read[home], bytes_of(array)), bytes_of(array));
    }
  }
  free(read);
  cop_mail_free(&mail);
}

cop_status cop_triage(cop_context *context, const cop_triage_domain *domain,
                      const cop_triage_piece *pieces, int piece_count,
                      const cop_triage_options *options, cop_triage_blocks *blocks) {
  *blocks = (cop_triage_blocks){.point_array_count = domain->point_field_count,
                                .cell_array_count = domain->cell_field_count};
  cop_cutting cutting;
  if (cut_and_score(context, domain, pieces, piece_count, options, &cutting)) {
    for (int side = 0; side < 6; side += 2) {
      blocks->dimension += cutting.whole[side] < cutting.whole[side + 1];
    }
    cop_triage_decide(context, options, &cutting.table);
    blocks->items = cop_alloc_zeroed(context, cutting.table.count, sizeof *blocks->items);
    for (int64_t r = 0; blocks->items && r < cutting.table.count; ++r) {
      if (cutting.holders[r] || cutting.table.rows[r].rank == cop_rank(context)) {
        blocks->items[blocks->count++].row = r;
      }
    }
    cop_progress progress = cop_progress_begin(context, blocks->count);
#pragma omp parallel for schedule(dynamic) num_threads(cop_threads(context))
    for (int64_t b = 0; b < blocks->count; ++b) {
      if (cop_progress_add(&progress, 1)) {
        create_block(context, &cutting, &blocks->items[b]);
      }
    }
    deliver(context, &cutting, blocks);
    blocks->table = cutting.table;
    cutting.table.rows = NULL;
  }
  cop_cutting_free(&cutting);
  if (!cop_agree(context)) {
    cop_triage_blocks_free(blocks);
  }
  return context->status;
}

cop_status cop_triage_score(cop_context *context, const cop_triage_domain *domain,
                            const cop_triage_piece *pieces, int piece_count,
                            const cop_triage_options *options, cop_triage_table *table) {
  cop_cutting cutting;
  *table = (cop_triage_table){0};
  (void)cut_and_score(context, domain, pieces, piece_count, options, &cutting);
  if (cop_agree(context)) {
    *table = cutting.table;
    cutting.table.rows = NULL;
  }
  cop_cutting_free(&cutting);
  return context->status;
}

void cop_triage_blocks_free(cop_triage_blocks *blocks) {
  for (int64_t b = 0; b < blocks->count; ++b) {
    cop_triage_block_free(blocks, &blocks->items[b]);
  }
  free(blocks->items);
  free(blocks->table.rows);
  *blocks = (cop_triage_blocks){0};
}
