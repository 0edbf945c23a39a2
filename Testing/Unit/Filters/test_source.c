#include "testing.h"

#include "Contour/cop_contour.h"
#include "Source/cop_source.h"

#include <math.h>

static cop_forest generate(cop_source_options options) {
  cop_context context = {0};
  cop_forest forest;
  (void)cop_source_generate(&context, &options, &forest);
  assert_ok(&context);
  return forest;
}

TEST(given_the_standard_shell_when_generated_and_contoured_expect_its_known_figures) {
  static const double zero = 0;
  cop_forest forest = generate((cop_source_options){COP_SHELL, 7, 2, .roots = {8, 8, 8}});
  assert_int_equal(forest.grid.id_count, 4784088);
  cop_context context = {0};
  cop_contour_piece piece = {&forest.grid, .scalar = {cop_array_view(forest.arrays), 0}};
  cop_range_index *index = NULL;
  cop_mesh mesh;
  (void)cop_range_index_create(&context, piece.grid, &piece.scalar, &index);
  piece.index = index;
  (void)cop_contour(&context, &piece, 1, &(cop_contour_options){&zero, .isovalue_count = 1}, &mesh);
  assert_ok(&context);
  assert_int_equal(mesh.points.count, 449146);
  assert_int_equal(mesh.offsets.count - 1, 898288);
  assert_int_equal(cop_range_index_bytes(index), 20 * (4784088 - 4186141) + 8 * 513);
  cop_mesh_free(&mesh);
  cop_range_index_free(index);
  cop_forest_free(&forest);
}

TEST(given_pieces_when_generated_expect_each_tree_once_and_as_in_the_whole) {
  cop_source_options options = {COP_BLAST, 3, 3, {3, 2, 5}, .time = 0.5};
  cop_forest whole = generate(options);
  int seen[30] = {0};
  for (options.pieces = 7; options.piece < options.pieces; ++options.piece) {
    cop_forest piece = generate(options);
    assert_in_range(piece.grid.tree_count, 4, 5);
    for (int t = 0; t < piece.grid.tree_count; ++t) {
      const cop_tree *tree = &piece.grid.trees[t];
      const cop_tree *same = &whole.grid.trees[tree->root];
      seen[tree->root] += 1;
      assert_int_equal(tree->node_count, same->node_count);
      assert_memory_equal((float *)piece.arrays[2].data + 3 * tree->first_id,
                          (float *)whole.arrays[2].data + 3 * same->first_id,
                          12 * tree->node_count);
    }
    cop_forest_free(&piece);
  }
  for (int root = 0; root < 30; ++root) {
    assert_int_equal(seen[root], 1);
  }
  cop_forest_free(&whole);
}

TEST(given_the_mandelbrot_set_when_generated_expect_known_escape_times) {
  /* The centres are -1.75, -0.75 and 0.25, on the real axis or one above or below it. */
  static const float expected[] = {1, 3, 4, 100, 100, 100, 1, 3, 4};
  cop_forest forest = generate((cop_source_options){COP_MANDELBROT, 1, 2, .roots = {3, 3, 9}});
  assert_int_equal(forest.grid.lattice.points[2], 1);
  assert_int_equal(forest.grid.id_count, 9);
  assert_memory_equal(forest.arrays[0].data, expected, sizeof expected);
  cop_forest_free(&forest);
}

TEST(given_the_blast_when_time_passes_expect_a_front_that_moves_as_sedovs) {
  for (int step = 0; step < 2; ++step) {
    cop_forest forest = generate((cop_source_options){COP_BLAST, 1, 2, {200, 1, 1}, .time = step});
    const float *density = forest.arrays[0].data;
    int peak = 100;
    for (int i = 100; i < 200; ++i) {
      peak = density[i] > density[peak] ? i : peak;
    }
    assert_near((peak - 99.5) / 100, 0.8 * pow(step ? 1 : 0.1, 0.4), 0.03);
    assert_true(((float *)forest.arrays[2].data)[3 * peak] > 0);
    assert_near(density[199], 1, 1e-4);
    cop_forest_free(&forest);
  }
}

TEST(given_bad_options_when_generated_expect_the_cause) {
  static const struct {
    cop_source_options options;
    const char *words;
  } cases[] = {{{COP_SHELL, 0, 2, .roots = {1, 1, 1}}, "Levels is 0"},
               {{COP_SHELL, 41, 3, .roots = {1, 1, 1}}, "1 to 40"},
               {{COP_SHELL, 2, 4, .roots = {1, 1, 1}}, "branch factor is 4"},
               {{COP_SHELL, 2, 2, .roots = {1, 0, 1}}, "RootCells is 0 along Y"},
               {{COP_BLAST, 2, 2, {1, 1, 1}, .time = 2}, "time is 2"},
               {{COP_BLAST + 1, 2, 2, .roots = {1, 1, 1}}, "no model 3"}};
  cop_forest forest;
  for (size_t i = 0; i < sizeof cases / sizeof *cases; ++i) {
    cop_context context = {0};
    (void)cop_source_generate(&context, &cases[i].options, &forest);
    assert_failed(&context, COP_BAD_INPUT, cases[i].words);
  }
  cop_context context = {0};
  (void)cop_source_generate(
      &context, &(cop_source_options){COP_SHELL, 1, 2, .roots = {99999, 99999, 99999}}, &forest);
  assert_failed(&context, COP_NO_MEMORY, "Out of memory");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          given_the_standard_shell_when_generated_and_contoured_expect_its_known_figures),
      cmocka_unit_test(given_pieces_when_generated_expect_each_tree_once_and_as_in_the_whole),
      cmocka_unit_test(given_the_mandelbrot_set_when_generated_expect_known_escape_times),
      cmocka_unit_test(given_the_blast_when_time_passes_expect_a_front_that_moves_as_sedovs),
      cmocka_unit_test(given_bad_options_when_generated_expect_the_cause),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
