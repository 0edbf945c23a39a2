/* Checks on what is loaded from the samples. */
#ifndef SAMPLE_CHECKS_H
#define SAMPLE_CHECKS_H

#include "Grid/cop_node.h"
#include "Stored/cop_load.h"
#include "samples.h"
#include "scratch_folder.h"
#include "testing.h"

#include <stdio.h>

/* `text` with every `from` replaced. There must be one. It is valid until the second next call. */
static inline const char *replaced(const char *text, const char *from, const char *to) {
  static char results[2][1 << 14];
  static int turn;
  char *result = results[turn ^= 1];
  char *end = result;
  check_that(strstr(text, from), "there is no \"%s\"", from);
  for (const char *found; (found = strstr(text, from)); text = found + strlen(from)) {
    end += sprintf(end, "%.*s%s", (int)(found - text), text, to);
  }
  (void)sprintf(end, "%s", text);
  return result;
}

static inline cop_dataset loaded(const char *path, cop_read_options options) {
  cop_context context = {0};
  cop_dataset dataset;
  (void)cop_load(&context, path, &options, &dataset);
  assert_ok(&context);
  return dataset;
}

/* The file has the grid of samples.h, and an array of this name with its values. */
static inline void assert_sample(const char *path, int64_t step, const char *name) {
  static const uint32_t elders[] = {1, 3, 5, 7, 0, 0, 0, 0, 0};
  cop_dataset dataset = loaded(path, (cop_read_options){.step = step});
  const cop_grid *grid = &dataset.forest.grid;
  const cop_column *values = cop_columns_find(&dataset.cells, name);
  check_that(values && values->count == 10 && grid->id_count == 10 && grid->tree_count == 2 &&
                 grid->trees[0].node_count == 9 && grid->trees[1].root == 1 && !dataset.warning,
             "%s has other trees or arrays", path);
  assert_memory_equal(grid->lattice.coordinates[0], ((double[]){0, 8, 16}), 3 * sizeof(double));
  for (int cell = 0; cell < 10; ++cell) {
    assert_true(((double *)values->data)[cell] == cell + 0.5);
    assert_int_equal(bit_at(grid->mask, cell), cell == 5);
    assert_true(cell == 9 || cop_tree_elder(grid->trees, cell) == elders[cell]);
  }
  cop_dataset_free(&dataset);
}

/* Loading `path` fails with these words, and names the file `blamed`. */
static inline void assert_refused(const char *path, int64_t step, const char *blamed,
                                  const char *words) {
  cop_context context = {0};
  cop_dataset dataset;
  (void)cop_load(&context, path, &(cop_read_options){.step = step}, &dataset);
  check_that(context.status == COP_BAD_INPUT || context.status == COP_IO_ERROR,
             "status %d, \"%s\", for \"%s\"", (int)context.status, context.message, words);
  assert_failed(&context, context.status, words);
  assert_failed(&context, context.status, blamed);
  cop_dataset_free(&dataset);
}

#endif
