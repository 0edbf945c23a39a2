/* Making trees and arrays of rows. Only rows travel between ranks, never samples. */
#include "Resample/cop_rows.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORTH_THREADS = 1 << 13 };

static const char *const STATISTICS[COP_RESAMPLE_FIELDS] = {
    [COP_RESAMPLE_COUNT] = "Count",
    [COP_RESAMPLE_ERRORS + COP_STANDARD_DEVIATION] = "StandardDeviation",
    [COP_RESAMPLE_ERRORS + COP_MAX_DEVIATION] = "MaxDeviation",
    [COP_RESAMPLE_ERRORS + COP_NORMALIZED_STANDARD_DEVIATION] = "NormalizedStandardDeviation",
    [COP_RESAMPLE_ERRORS + COP_NORMALIZED_MAX_DEVIATION] = "NormalizedMaxDeviation"};

/* Collective. Lists the runs of this rank's trees. Those from other ranks point into the mail. */
static bool collect(cop_context *context, const cop_bins *bins, const cop_harvest *harvests,
                    cop_mail *mail, cop_runs *runs) {
  const int64_t row_size = cop_row_size(bins);
  for (int h = 0; h < cop_threads(context); ++h) {
    for (int64_t r = 0; r < harvests[h].runs.count; ++r) {
      const cop_run *run = &harvests[h].runs.items[r];
      if (run->rank == cop_rank(context)) {
        (void)cop_runs_add(context, runs, run);
        continue;
      }
      (void)cop_mail_write(context, mail, (int)run->rank, run, sizeof *run);
      (void)cop_mail_write(context, mail, (int)run->rank, run->rows, run->count * row_size);
    }
  }
  (void)cop_exchange(context, mail);
  for (int64_t i = 0; i < mail->count; ++i) {
    for (int64_t at = 0; at < mail->letters[i].size;) {
      cop_run run = *(const cop_run *)cop_letter_read(&mail->letters[i], &at, sizeof run);
      run.rows = (char *)cop_letter_read(&mail->letters[i], &at, run.count * row_size);
      (void)cop_runs_add(context, runs, &run);
    }
  }
  return cop_ok(context);
}

/* Records of a run's root, its code, and its number; in the order of the cells. */
enum { ROOT, CODE, NUMBER, FIRST_ID, ORDER };

static cop_records order_runs(cop_context *context, const cop_runs *runs) {
  const cop_records order = {cop_alloc(context, runs->count, ORDER * sizeof(cop_word)), runs->count,
                             ORDER};
  for (int64_t r = 0; order.words && r < runs->count; ++r) {
    const cop_run *run = &runs->items[r];
    const cop_word record[ORDER] = {{(uint64_t)run->root}, {run->code}, {(uint64_t)r}};
    memcpy(order.words + r * ORDER, record, sizeof record);
  }
  (void)cop_records_sort(context, order);
  return order;
}

static void add_mean(cop_context *context, cop_forest *forest, const char *name, int components) {
  bool taken = false;
  for (int a = COP_RESAMPLE_COUNT; a < COP_RESAMPLE_FIELDS; ++a) {
    taken = taken || strcmp(name, STATISTICS[a]) == 0;
  }
  char other[64];
  (void)snprintf(other, sizeof other, "%.48s_mean", name);
  const cop_field like = {
      .type = COP_FLOAT64, .components = components, .name = taken ? other : name};
  (void)cop_forest_add_array(context, forest, &like);
}

static bool add_arrays(cop_context *context, const cop_sample_columns *columns,
                       cop_forest *forest) {
  add_mean(context, forest, columns->names[0], 1);
  for (int a = COP_RESAMPLE_COUNT; a < COP_RESAMPLE_FIELDS; ++a) {
    const cop_field like = {.type = a == COP_RESAMPLE_COUNT ? COP_INT64 : COP_FLOAT64,
                            .components = 1,
                            .name = STATISTICS[a]};
    (void)cop_forest_add_array(context, forest, &like);
  }
  for (int f = 0; f < columns->field_count; ++f) {
    add_mean(context, forest, columns->names[1 + f], columns->components[f]);
  }
  return cop_ok(context);
}

/* Returns whether any row is masked. */
static bool copy_run(const cop_bins *bins, const cop_run *run, int64_t id, const cop_forest *forest,
                     uint8_t *refined_bits) {
  const cop_array *arrays = forest->arrays;
  cop_bit_writer refined = {.bits = refined_bits};
  cop_bit_writer masked = {.bits = (uint8_t *)forest->grid.mask};
  bool any_masked = false;
  for (int64_t r = 0; r < run->count; ++r, ++id) {
    const cop_row *row = (const cop_row *)(run->rows + r * cop_row_size(bins));
    const double *mean = row->means;
    ((double *)arrays[COP_RESAMPLE_MEAN].data)[id] = *mean++;
    ((int64_t *)arrays[COP_RESAMPLE_COUNT].data)[id] = (int64_t)row->count;
#pragma GCC unroll 4
    for (int criterion = 0; criterion < COP_SUM_OF_SQUARES; ++criterion) {
      ((double *)arrays[COP_RESAMPLE_ERRORS + criterion].data)[id] =
          cop_deviations_error(row->deviations, criterion);
    }
    for (int a = COP_RESAMPLE_FIELDS; a < forest->array_count; ++a) {
      for (int c = 0; c < arrays[a].components; ++c) {
        ((double *)arrays[a].data)[id * arrays[a].components + c] = *mean++;
      }
    }
    cop_bit_writer_set(&refined, id, row->refined);
    cop_bit_writer_set(&masked, id, row->masked);
    any_masked |= row->masked;
  }
  cop_bit_writer_flush(&refined);
  cop_bit_writer_flush(&masked);
  return any_masked;
}

/* Creates the forest, and sets the first ids of its trees and of the runs. */
static bool lay_out(cop_context *context, const cop_bins *bins, const cop_runs *runs,
                    cop_records order, cop_forest *forest) {
  int64_t tree_count = 0;
  for (int64_t r = 0; r < order.count; ++r) {
    const cop_word *record = order.words + r * ORDER;
    tree_count += r == 0 || record[ROOT].bits != record[ROOT - ORDER].bits;
  }
  cop_tree *trees = cop_forest_create(context, &bins->frame.geometry.lattice, tree_count, forest);
  for (int64_t r = 0, t = 0; trees && r < order.count; ++r) {
    cop_word *record = order.words + r * ORDER;
    const cop_run *run = &runs->items[record[NUMBER].bits];
    if (t == 0 || run->root != trees[t - 1].root) {
      trees[t].root = run->root;
      trees[t++].first_id = forest->grid.id_count;
    }
    record[FIRST_ID].bits = (uint64_t)forest->grid.id_count;
    forest->grid.id_count += run->count;
  }
  return cop_ok(context);
}

static void fill(cop_context *context, const cop_bins *bins, const cop_runs *runs,
                 cop_records order, cop_forest *forest) {
  cop_grid *grid = &forest->grid;
  cop_tree *trees = (cop_tree *)grid->trees;
  uint8_t *refined = cop_bits_new(context, grid->id_count, NULL);
  grid->mask = cop_bits_new(context, grid->id_count, NULL);
  bool any_masked = false;
  cop_progress progress = cop_progress_begin(context, grid->id_count);
  if (cop_ok(context)) {
#pragma omp parallel num_threads(cop_threads(context)) if (grid->id_count > WORTH_THREADS)
    {
#pragma omp for schedule(guided) reduction(| : any_masked)
      for (int64_t r = 0; r < order.count; ++r) {
        const cop_word *record = order.words + r * ORDER;
        const cop_run *run = &runs->items[record[NUMBER].bits];
        if (cop_progress_add(&progress, run->count)) {
          any_masked |= copy_run(bins, run, (int64_t)record[FIRST_ID].bits, forest, refined);
        }
      }
#pragma omp for schedule(guided) nowait
      for (int64_t t = 0; t < grid->tree_count; ++t) {
        const int64_t end = t + 1 < grid->tree_count ? trees[t + 1].first_id : grid->id_count;
        (void)cop_tree_describe(context, &bins->frame.geometry, &trees[t], refined,
                                trees[t].first_id, end - trees[t].first_id);
      }
    }
  }
  if (!any_masked) {
    free((void *)grid->mask);
    grid->mask = NULL;
  }
  free(refined);
}

bool cop_rows_assemble(cop_context *context, const cop_bins *bins, const cop_harvest *harvests,
                       cop_forest *forest) {
  cop_mail mail = {0};
  cop_runs runs = {0};
  if (collect(context, bins, harvests, &mail, &runs)) {
    const cop_records order = order_runs(context, &runs);
    if (order.words && cop_ok(context) && lay_out(context, bins, &runs, order, forest) &&
        add_arrays(context, &bins->columns, forest)) {
      fill(context, bins, &runs, order, forest);
    }
    free(order.words);
  }
  free(runs.items);
  cop_mail_free(&mail);
  return cop_ok(context);
}
