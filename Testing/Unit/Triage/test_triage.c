/* The compressors against their libraries, a callback, and moving blocks. The ParaView tests
 * compare the other metrics with numpy. */
#include "any_ranks.h"

#include "Binning/cop_samples.h"
#include "Grid/cop_collective.h"
#include "Triage/cop_triage.h"

#include <fpzip.h>
#include <lz4.h>
#include <math.h>
#include <zfp.h>

enum { NX = 23, NY = 14, NZ = 20, PLANE = NX * NY, BLOCKS = 3 * 3 * 3, ROOM = 1 << 14 };

static float values[NZ * PLANE];
static const cop_field LIKE = {NULL, COP_FLOAT32, 1, .name = "value"};
static const cop_triage_domain DOMAIN = {{8, 5, 7}, &LIKE, 1, .close_cracks = true};

static cop_triage_blocks triage(cop_context *context, cop_triage_options options) {
  const int first = (NZ - 1) * cop_rank(context) / cop_rank_count(context);
  const int last = (NZ - 1) * (cop_rank(context) + 1) / cop_rank_count(context);
  const cop_field field = {values + first * PLANE, COP_FLOAT32, 1, (last - first + 1) * PLANE,
                           .name = "value"};
  cop_triage_blocks blocks;
  (void)cop_triage(context, &DOMAIN,
                   &(cop_triage_piece){{0, NX - 1, 0, NY - 1, first, last}, .point_fields = &field},
                   1, &options, &blocks);
  return blocks;
}

/* Returns its count. */
static int copy_block(int id, int size[3], float *to) {
  const int from[3] = {id % 3 * 8, id / 3 % 3 * 5, id / 9 * 7};
  size[0] = from[0] == 16 ? 7 : 9;
  size[1] = from[1] == 10 ? 4 : 6;
  size[2] = from[2] == 14 ? 6 : 8;
  for (int i = 0; i < size[0] * size[1] * size[2]; ++i) {
    to[i] = values[from[0] + i % size[0] + NX * (from[1] + i / size[0] % size[1]) +
                   PLANE * (from[2] + i / size[0] / size[1])];
  }
  return size[0] * size[1] * size[2];
}

static size_t packed_size(cop_metric metric, int id) {
  static char room[ROOM];
  float block[9 * 6 * 8];
  int size[3];
  const int count = copy_block(id, size, block);
  size_t bytes = 0;
  if (metric == COP_METRIC_LZ4) {
    bytes = (size_t)LZ4_compress_default((const char *)block, room, 4 * count, ROOM);
  } else if (metric == COP_METRIC_FPZIP) {
    FPZ *stream = fpzip_write_to_buffer(room, ROOM);
    *stream = (FPZ){FPZIP_TYPE_FLOAT, 32, size[0], size[1], size[2], 1};
    bytes = fpzip_write(stream, block);
    fpzip_write_close(stream);
  } else {
    zfp_field *field = zfp_field_3d(block, zfp_type_float, size[0], size[1], size[2]);
    bitstream *bits = stream_open(room, ROOM);
    zfp_stream *stream = zfp_stream_open(bits);
    zfp_stream_set_reversible(stream);
    bytes = zfp_compress(stream, field);
    zfp_stream_close(stream);
    stream_close(bits);
    zfp_field_free(field);
  }
  return bytes;
}

TEST(given_a_compressor_expect_its_librarys_size_for_a_full_block) {
  for (cop_metric metric = COP_METRIC_FPZIP; metric <= COP_METRIC_LZ4; ++metric) {
    cop_context context = {.threads = 2, .comm = world};
    cop_triage_blocks blocks = triage(&context, (cop_triage_options){.metric = metric});
    assert_ok(&context);
    assert_int_equal(blocks.table.count, BLOCKS);
    for (int id = 0; id < BLOCKS; ++id) {
      const int count = copy_block(id, (int[3]){0}, (float[9 * 6 * 8]){0});
      const double expected = (double)packed_size(metric, id) * (9 * 6 * 8) / count;
      assert_true(fabs(blocks.table.rows[id].score - expected) < 1e-9);
    }
    cop_triage_blocks_free(&blocks);
  }
}

TEST(given_any_metric_expect_the_same_bits_as_on_one_rank_and_thread) {
  for (cop_metric metric = COP_METRIC_RANGE; metric <= COP_METRIC_MEAN; ++metric) {
    cop_triage_blocks alone =
        triage(&(cop_context){.threads = 1}, (cop_triage_options){.metric = metric, .percent = 40});
    cop_triage_blocks spread = triage(&(cop_context){.threads = 3, .comm = world},
                                      (cop_triage_options){.metric = metric, .percent = 40});
    assert_int_equal(spread.table.count, BLOCKS);
    for (int id = 0; id < BLOCKS; ++id) {
      assert_memory_equal(&alone.table.rows[id].score, &spread.table.rows[id].score,
                          sizeof(double));
      assert_int_equal(alone.table.rows[id].reduced, spread.table.rows[id].reduced);
    }
    cop_triage_blocks_free(&alone);
    cop_triage_blocks_free(&spread);
  }
}

/* Pairs of blocks tie, and the last come first. */
static double by_id(__attribute__((unused)) void *user, const double *block, const int64_t size[3],
                    int64_t id) {
  float expected[9 * 6 * 8];
  int sizes[3];
  const int last = copy_block((int)id, sizes, expected) - 1;
  return size[1] == sizes[1] && block[last] == expected[last] ? (double)(-id >> 1) : NAN;
}

TEST(given_any_redistribution_expect_each_block_once_with_its_values) {
  for (cop_spreading how = COP_SPREAD_NONE; how <= COP_SPREAD_BALANCED; ++how) {
    cop_context context = {.comm = world};
    const cop_triage_options options = {.score = by_id,
                                        .percent = 42,
                                        .spreading = how,
                                        .isovalues = &(double){0.1},
                                        .isovalue_count = 1};
    cop_triage_blocks blocks = triage(&context, options);
    assert_ok(&context);
    int64_t owners[BLOCKS] = {0};
    for (const cop_triage_block *block = blocks.items; block != blocks.items + blocks.count;
         ++block) {
      const cop_triage_row *row = &blocks.table.rows[block->row];
      float expected[9 * 6 * 8];
      ++owners[row->id];
      assert_int_equal(row->rank, cop_rank(&context));
      assert_int_equal(row->reduced, row->id >= 17 || row->id == 15); /* 11 of 27 */
      if (!row->reduced) {
        assert_memory_equal(block->point_arrays->data, expected,
                            4 * copy_block((int)row->id, (int[3]){0}, expected));
      }
    }
    (void)cop_reduce_integers(&context, owners, BLOCKS, COP_REDUCE_SUM);
    for (int id = 0; id < BLOCKS; ++id) {
      assert_int_equal(owners[id], 1);
    }
    cop_triage_block merged;
    cop_array rows;
    assert_int_equal(cop_triage_merge(&context, &DOMAIN, &blocks, &merged, &rows), COP_OK);
    assert_int_equal(merged.point_arrays->count, merged.points.count);
    cop_array_free(&rows);
    cop_triage_block_free(&blocks, &merged);
    cop_triage_blocks_free(&blocks);
  }
}

/* Two planes of ones that overlap in three columns. The last column is hidden, and holds 9. */
TEST(given_hidden_points_in_overlapping_pieces_expect_no_trace_of_their_values) {
  enum { WIDTH = 7, COUNT = WIDTH * 5 };
  float plane[2][COUNT];
  uint8_t flags[2][COUNT];
  for (int i = 0; i < COUNT; ++i) {
    const bool hidden = i % WIDTH == WIDTH - 1;
    plane[0][i] = 1;
    plane[1][i] = hidden ? 9 : 1;
    flags[0][i] = 0;
    flags[1][i] = hidden ? COP_HIDDEN_POINT : COP_GHOST;
  }
  cop_field fields[2][2];
  cop_triage_piece pieces[2];
  for (int p = 0; p < 2; ++p) {
    fields[p][0] = (cop_field){plane[p], COP_FLOAT32, 1, .count = COUNT};
    fields[p][1] = (cop_field){flags[p], COP_UINT8, 1, .count = COUNT};
    pieces[p] = (cop_triage_piece){{4 * p, 4 * p + WIDTH - 1, 0, 4}, .point_fields = fields[p]};
  }
  const cop_triage_domain domain = {
      {5, 2, 1}, fields[0], 2, .close_cracks = true, .has_point_flags = true};
  cop_context context = {.threads = 2, .comm = world};
  const cop_triage_options options = {.percent = 75,
                                      .spreading = COP_SPREAD_BALANCED,
                                      .isovalues = &(double){0.5},
                                      .isovalue_count = 1};
  cop_triage_blocks blocks;
  (void)cop_triage(&context, &domain, pieces, 2, &options, &blocks);
  assert_ok(&context);
  assert_int_equal(blocks.table.count, 4);
  for (const cop_triage_block *block = blocks.items; block != blocks.items + blocks.count;
       ++block) {
    const cop_triage_row *row = &blocks.table.rows[block->row];
    assert_true(row->score == 0 && row->cost < 1); /* no triangle */
    for (int64_t p = 0; p < block->point_arrays->count; ++p) {
      const bool hidden = !row->reduced && p % 6 == 5;
      assert_true(((float *)block->point_arrays[0].data)[p] == (hidden ? 9 : 1));
      assert_int_equal(((uint8_t *)block->point_arrays[1].data)[p], hidden * COP_HIDDEN_POINT);
    }
  }
  cop_triage_blocks_free(&blocks);
}

static void check_trees(const fixture *self) {
  cop_context context = {.threads = 2};
  cop_forest forest;
  cop_triage_table table;
  (void)cop_triage_trees(&context, &(cop_piece){&self->grid, &self->value, 1}, 1,
                         &(cop_triage_options){.percent = 100}, &forest, &table);
  assert_ok(&context);
  int64_t roots = 0; /* of the trees that have a leaf to score */
  for (int n = 0, last = -1; n < self->node_count; ++n) {
    if (fixture_is_own_leaf(&self->nodes[n]) && self->nodes[n].tree != last) {
      last = self->nodes[n].tree;
      ++roots;
    }
  }
  fixture_assert(self, table.count == roots && forest.grid.id_count == roots);
  for (int64_t t = 0; t < table.count; ++t) {
    double sums[2] = {0};
    for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
      if (fixture_is_own_leaf(node) && !isnan(fixture_value(self, node)) &&
          self->grid.trees[node->tree].root == table.rows[t].id) {
        sums[0] += fixture_value(self, node) * pow(self->children, -node->level);
        sums[1] += pow(self->children, -node->level);
      }
    }
    if (isfinite(sums[0] / sums[1])) {
      fixture_assert(self, fabs(((double *)forest.arrays->data)[t] - sums[0] / sums[1]) < 1e-9);
    }
  }
  free(table.rows);
  cop_forest_free(&forest);
}

TEST(given_any_grid_of_trees_when_all_are_reduced_expect_roots_with_the_mean_by_volume) {
  fixture_for_each(check_trees);
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_a_compressor_expect_its_librarys_size_for_a_full_block),
      cmocka_unit_test(given_any_metric_expect_the_same_bits_as_on_one_rank_and_thread),
      cmocka_unit_test(given_any_redistribution_expect_each_block_once_with_its_values),
      cmocka_unit_test(given_hidden_points_in_overlapping_pieces_expect_no_trace_of_their_values),
      cmocka_unit_test(
          given_any_grid_of_trees_when_all_are_reduced_expect_roots_with_the_mean_by_volume)};
  for (int i = 0; i < NZ * PLANE; ++i) {
    values[i] = i == 700 ? NAN : i % PLANE < 120 ? 0 : sinf((float)(i % NX) * (float)i / 9e3F);
  }
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return run_on_any_ranks(run_all);
}
