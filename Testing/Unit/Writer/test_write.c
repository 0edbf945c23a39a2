/* What the writer writes, what it does to the files around it, and when it fails. */
#include "testing.h"

#include "Grid/cop_node.h"
#include "Stored/cop_load.h"
#include "Writer/cop_write.h"
#include "scratch_folder.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *const names[] = {"grid.htg", "grid.vtkhdf"};

enum { FORMATS = 1 + COP_HAS_HDF5 };

static fixture *large_fixture(void) {
  return fixture_from_spec(&(fixture_spec){
      "large", {3, 2, 2}, 2, 5, SHAPE_FULL, MASK_LEAVES, .values = VALUES_NOISE, .seed = 1});
}

/* With `vectors`, a .htg file is version 1. */
static void add_step(cop_context *context, cop_writer *writer, const fixture *grid, bool vectors) {
  const cop_field fields[] = {grid->value, grid->vector};
  const cop_piece piece = {&grid->grid, fields, 1 + vectors};
  cop_dataset about = {.forest.grid.lattice = grid->grid.lattice};
  for (int f = 0; f < piece.field_count; ++f) {
    (void)cop_columns_add(context, &about.cells, fields[f].name, COP_NUMBERS, fields[f].type,
                          fields[f].components);
  }
  (void)cop_columns_add_text(context, &about.fields, "note", grid->name);
  (void)cop_writer_add(context, writer, &(cop_write_step){&piece, 1, .about = &about});
  about.forest = (cop_forest){0};
  cop_dataset_free(&about);
}

static void write_grid(cop_context *context, const char *name, const fixture *grid, bool vectors) {
  cop_writer *writer =
      cop_writer_open(context, name, &(cop_write_options){.codec = COP_CODEC_ZLIB});
  add_step(context, writer, grid, vectors);
  (void)cop_writer_close(context, writer);
}

static void assert_holds(const char *name, const char *bytes, size_t size) {
  size_t found_size = 0;
  char *found = scratch_read(name, &found_size);
  assert_int_equal(found_size, size);
  assert_memory_equal(found, bytes, size);
  free(found);
}

static void compare_nodes(const fixture *grid, const fixture_node *node, const cop_dataset *data,
                          const cop_tree *tree, uint32_t local) {
  const int64_t id = tree->first_id + local;
  const uint32_t elder = cop_tree_elder(tree, local);
  fixture_assert(grid, bit_at(data->forest.grid.mask, id) == node->masked);
  fixture_assert(grid, (elder != 0) == (!node->masked && !node->leaf));
  const double value = ((const double *)cop_columns_find(&data->cells, "value")->data)[id];
  fixture_assert(grid, value == fixture_value(grid, node) ||
                           (isnan(value) && isnan(fixture_value(grid, node))));
  for (int child = 0; elder && child < grid->children; ++child) {
    compare_nodes(grid, &grid->nodes[node->elder + child], data, tree, elder + child);
  }
}

static void check_round_trip(const fixture *grid) {
  static int turn;
  const char *name = names[++turn % 5 == 0 ? FORMATS - 1 : 0];
  const cop_write_options options = {.codec = turn % (name == names[0] ? 4 : 2), .mode = turn % 3};
  cop_context context = {0};
  cop_writer *writer = cop_writer_open(&context, name, &options);
  add_step(&context, writer, grid, turn / 4 % 2);
  (void)cop_writer_close(&context, writer);
  cop_dataset data;
  (void)cop_load(&context, name, &(cop_read_options){0}, &data);
  assert_ok(&context);
  for (const fixture_node *node = grid->nodes; node < grid->nodes + grid->node_count; ++node) {
    if (node->parent < 0) {
      const cop_tree *tree = cop_grid_find(&data.forest.grid, grid->grid.trees[node->tree].root);
      fixture_assert(grid, !tree == node->ghost);
      if (tree) {
        compare_nodes(grid, node, &data, tree, 0);
      }
    }
  }
  cop_dataset_free(&data);
}

TEST(each_fixture_reads_back_as_its_visible_part) {
  scratch_enter();
  fixture_for_each(check_round_trip);
}

TEST(a_file_is_the_same_on_any_number_of_threads) {
  fixture *grid = large_fixture();
  scratch_enter();
  for (int vectors = 0; vectors < 2; ++vectors) {
    cop_context contexts[] = {{.threads = 1}, {.threads = 5}};
    write_grid(&contexts[0], "one.htg", grid, vectors);
    write_grid(&contexts[1], "five.htg", grid, vectors);
    assert_ok(&contexts[1]);
    size_t size = 0;
    char *bytes = scratch_read("one.htg", &size);
    assert_non_null(strstr(bytes, vectors ? "version=\"1.0\" byte" : "version=\"2.0\" byte"));
    assert_holds("five.htg", bytes, size);
    free(bytes);
  }
  fixture_free(grid);
}

TEST(a_size_limit_at_any_point_leaves_the_old_file_and_no_other) {
  fixture *grid = large_fixture();
  struct rlimit usual;
  assert_true(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
  for (int form = 0; form < 2 * FORMATS; ++form) {
    scratch_enter();
    const char *name = names[form / 2];
    scratch_write(name, "old", 3);
    for (rlim_t limit = 0; limit < 300000; limit = 3 * limit + 2500) {
      cop_context context = {0};
      assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){limit, usual.rlim_max}), 0);
      write_grid(&context, name, grid, form % 2);
      assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
      assert_failed(&context, COP_IO_ERROR, "': File too large");
      assert_failed(&context, COP_IO_ERROR, name);
      assert_holds(name, "old", 3);
      assert_int_equal(scratch_count_files(), 1);
    }
  }
  fixture_free(grid);
}

static bool stop_late(void *kill, double fraction) {
  if (fraction > 0.3 && kill) {
    (void)raise(SIGKILL);
  }
  return fraction <= 0.3;
}

TEST(a_kill_or_a_cancel_leaves_the_old_file) {
  fixture *grid = large_fixture();
  for (int format = 0; format < FORMATS; ++format) {
    scratch_enter();
    scratch_write(names[format], "old", 3);
    cop_context context = {.threads = 1, .progress = stop_late};
    write_grid(&context, names[format], grid, false);
    assert_int_equal(context.status, COP_CANCELLED);
    assert_int_equal(scratch_count_files(), 1);
    const pid_t child = fork();
    if (child == 0) {
      write_grid(&(cop_context){1, stop_late, .progress_user = grid}, names[format], grid, false);
      _exit(0);
    }
    int status = 0;
    assert_true(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
    assert_int_equal(scratch_count_files(), 2);
    assert_holds(names[format], "old", 3);
  }
  fixture_free(grid);
}

TEST(a_replaced_file_keeps_its_permissions_and_its_links) {
  fixture *grid = fixture_create(0);
  scratch_enter();
  scratch_write("real.htg", "old", 3);
  assert_true(chmod("real.htg", 0640) == 0 && symlink("real.htg", "link.htg") == 0);
  cop_context context = {0};
  write_grid(&context, "link.htg", grid, false);
  assert_ok(&context);
  struct stat facts;
  assert_true(lstat("link.htg", &facts) == 0 && S_ISLNK(facts.st_mode));
  assert_true(stat("real.htg", &facts) == 0 && (facts.st_mode & 0777) == 0640 && facts.st_size > 3);
  assert_int_equal(mkdir("folder.htg", 0700), 0);
  write_grid(&context, "folder.htg", grid, false);
  assert_failed(&context, COP_IO_ERROR, "folder.htg': It is a folder");
  fixture_free(grid);
}

TEST(a_tree_with_a_cycle_is_refused) {
  fixture *grid = large_fixture();
  scratch_enter();
  ((uint32_t *)grid->grid.trees[0].elder)[2] = 1;
  cop_context context = {0};
  write_grid(&context, "grid.htg", grid, false);
  assert_failed(&context, COP_BAD_INPUT, "damaged");
  assert_int_equal(scratch_count_files(), 0);
  fixture_free(grid);
}

TEST(steps_that_one_vtkhdf_file_cannot_hold_are_refused) {
  if (!COP_HAS_HDF5) {
    skip();
  }
  fixture *grids[] = {fixture_create(0), large_fixture()};
  scratch_enter();
  for (int fault = 0; fault < 2; ++fault) {
    cop_context context = {0};
    cop_writer *writer = cop_writer_open(&context, names[1], &(cop_write_options){.series = true});
    add_step(&context, writer, grids[0], false);
    assert_ok(&context);
    add_step(&context, writer, grids[fault], fault == 0);
    (void)cop_writer_close(&context, writer);
    assert_failed(&context, COP_BAD_INPUT,
                  fault ? "roots changes" : "'vector' exists at some times");
    assert_int_equal(scratch_count_files(), 0);
  }
  fixture_free(grids[0]);
  fixture_free(grids[1]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_kill_or_a_cancel_leaves_the_old_file), /* before there are threads */
      cmocka_unit_test(each_fixture_reads_back_as_its_visible_part),
      cmocka_unit_test(a_file_is_the_same_on_any_number_of_threads),
      cmocka_unit_test(a_size_limit_at_any_point_leaves_the_old_file_and_no_other),
      cmocka_unit_test(a_replaced_file_keeps_its_permissions_and_its_links),
      cmocka_unit_test(a_tree_with_a_cycle_is_refused),
      cmocka_unit_test(steps_that_one_vtkhdf_file_cannot_hold_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
