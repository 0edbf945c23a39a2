#include "Triage/cop_decide.h"

#include "Binning/cop_records.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_random.h"

#include <math.h>
#include <stdlib.h>

/* The cost of a reduced block, in triangles. */
static const double TRIFLE = 1;

/* What a full block adds to the time by being a dataset of its own. */
static const double OVERHEAD = 100;

/* Moving more to come closer to the mean than this is not worth the bytes. */
static const double TOLERANCE = 0.02;

static double cost_of(const cop_triage_row *row) {
  return row->reduced ? fmin(TRIFLE, row->cost) : row->cost;
}

typedef enum order_kind { BY_SCORE, BY_HASH, BY_COST_PER_BYTE } order_kind;

/* Sorts records of a key and a row. */
static bool sort_rows(cop_context *context, const cop_triage_table *table, order_kind kind,
                      uint64_t seed, cop_records order) {
  for (int64_t r = 0; r < table->count; ++r) {
    const cop_triage_row *row = &table->rows[r];
    order.words[2 * r].bits =
        kind == BY_HASH    ? cop_hash(seed, (uint64_t)row->id)
        : kind == BY_SCORE ? isnan(row->score) ? 0 : cop_sort_key(row->score)
                           : cop_sort_key(row->reduced ? 0 : -row->cost / (double)(row->bytes + 1));
    order.words[2 * r + 1].bits = (uint64_t)r;
  }
  return cop_records_sort(context, order);
}

static cop_triage_row *row_at(const cop_triage_table *table, cop_records order, int64_t place) {
  return &table->rows[order.words[2 * place + 1].bits];
}

static double ask_controller(cop_context *context, cop_controller *controller,
                             const cop_triage_table *table, cop_records order) {
  double *costs = cop_alloc_zeroed(context, table->count + 1, sizeof *costs);
  if (!costs) {
    return 0;
  }
  for (int64_t n = 0; n < table->count; ++n) {
    costs[table->count] += fmin(TRIFLE, table->rows[n].cost);
  }
  for (int64_t n = table->count - 1; n >= 0; --n) {
    costs[n] = costs[n + 1] + row_at(table, order, n)->cost + OVERHEAD;
  }
  const double percent = cop_controller_choose(controller, costs, table->count);
  free(costs);
  return percent;
}

/* The first round moves only what fits its receiver; the second whatever lowers the heavier load.
 */
static void balance(cop_context *context, const cop_triage_table *table, cop_records order) {
  const int ranks = cop_rank_count(context);
  double *loads = cop_alloc_zeroed(context, ranks, sizeof *loads);
  double most = 0;
  for (int64_t r = 0; loads && r < table->count; ++r) {
    loads[table->rows[r].rank] += cost_of(&table->rows[r]);
    most += cost_of(&table->rows[r]) * (1 + TOLERANCE) / ranks;
  }
  for (int64_t turn = 0; loads && turn < 2 * table->count; ++turn) {
    cop_triage_row *row = row_at(table, order, turn % table->count);
    if (loads[row->rank] <= most) {
      continue;
    }
    int lightest = 0;
    for (int rank = 1; rank < ranks; ++rank) {
      lightest = loads[rank] < loads[lightest] ? rank : lightest;
    }
    if (loads[lightest] + cost_of(row) < (turn < table->count ? most : loads[row->rank])) {
      loads[row->rank] -= cost_of(row);
      loads[lightest] += cost_of(row);
      row->rank = lightest;
    }
  }
  free(loads);
}

void cop_triage_decide(cop_context *context, const cop_triage_options *options,
                       cop_triage_table *table) {
  const cop_records order = {cop_alloc(context, table->count, 2 * sizeof(cop_word)), table->count,
                             2};
  if (!order.words || !sort_rows(context, table, BY_SCORE, 0, order)) {
    free(order.words);
    return;
  }
  table->percent = options->controller ? ask_controller(context, options->controller, table, order)
                                       : options->percent;
  for (int64_t n = cop_percent_of(table->percent, table->count) - 1; n >= 0; --n) {
    row_at(table, order, n)->reduced = true;
  }
  if (options->spreading == COP_SPREAD_BALANCED) {
    if (sort_rows(context, table, BY_COST_PER_BYTE, 0, order)) {
      balance(context, table, order);
    }
  } else if (options->spreading == COP_SPREAD_ROUND_ROBIN ||
             (options->spreading == COP_SPREAD_SHUFFLE &&
              sort_rows(context, table, BY_HASH, options->seed, order))) {
    for (int64_t n = 0; n < table->count; ++n) {
      row_at(table, order, table->count - 1 - n)->rank = (int)(n % cop_rank_count(context));
    }
  }
  free(order.words);
}
