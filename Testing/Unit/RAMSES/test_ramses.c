/* What a load gives, against the functions that made the output. */
#include "testing.h"

#include "Grid/cop_node.h"
#include "RAMSES/cop_ramses.h"
#include "ramses_output.h"
#include "scratch_folder.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#define INFO "info_00007.txt"

static const ramses_spec specs[] = {
    {1, 1, 2, 9, .hydro = 3},
    {1, 3, 10, 14, .hydro = 4, .gravity = 2, .boundaries = true},
    {2, 7, 5, 9, .hydro = 4, .gravity = 3, .boundaries = true},
    {2, 5, 6, 6, .hydro = 4, .gravity = 4, .big_endian = true},
    {2, 2, 1, 6, RAMSES_PLANAR, .hydro = 5, .single_precision = true},
    {3, 3, 4, 6, .hydro = 5, .gravity = 4, .old_gravity = true},
    {3, 2, 2, 5, RAMSES_BISECTION, .hydro = 6, .wide = true, .big_endian = true},
    {3, 9, 1, 3, .gravity = 4}};

enum { SPEC_COUNT = sizeof specs / sizeof *specs };

typedef struct check {
  const ramses_spec *spec;
  cop_read_options options;
  cop_dataset data;
  int root_level;
  int last_level;
  int64_t cells[COP_MAX_LEVELS]; /* visible, by depth */
} check;

static bool meets_box(const check *self, ramses_cell cell) {
  const double *box = self->options.box;
  const double width = ldexp(RAMSES_BOX_LENGTH, -cell.level);
  bool meets = true;
  for (int axis = 0; box && axis < self->spec->dimension; ++axis) {
    const double low = (double)cell.index[axis] * width;
    meets = meets && low < box[2 * axis + 1] && low + width > box[2 * axis];
  }
  return meets;
}

static double expected_value(const check *self, int variable, ramses_cell cell) {
  const ramses_spec *spec = self->spec;
  if (cell.level >= spec->level_min ||
      (variable < spec->hydro && spec->level_min < spec->level_max)) {
    return ramses_value(variable, cell);
  }
  double sum = 0;
  int count = 0;
  for (int child = 0; child < 1 << spec->dimension; ++child) {
    if (cell.level >= self->last_level || meets_box(self, ramses_child(cell, child))) {
      sum += expected_value(self, variable, ramses_child(cell, child));
      ++count;
    }
  }
  return sum / count;
}

static void check_array(const check *self, const char *name, int variable, bool vector,
                        ramses_cell cell, int64_t id) {
  const cop_column *column = cop_columns_find(&self->data.cells, name);
  check_that(column && column->components == (vector ? 3 : 1), "%s", name);
  for (int c = 0; c < column->components; ++c) {
    const double expected =
        c < self->spec->dimension ? expected_value(self, variable + c, cell) : 0;
    const double value = ((const double *)column->data)[id * column->components + c];
    check_that(fabs(value - expected) < 1e-10, "%s is %g, not %g, on level %d", name, value,
               expected, cell.level);
  }
}

static void check_values(const check *self, ramses_cell cell, int64_t id) {
  const ramses_spec *spec = self->spec;
  const int end = spec->hydro + spec->gravity;
  if (spec->hydro) {
    check_array(self, "density", 0, false, cell, id);
    check_array(self, "velocity", 1, true, cell, id);
    check_array(self, "pressure", 1 + spec->dimension, false, cell, id);
  }
  if (spec->hydro > spec->dimension + 2) {
    check_array(self, "scalar_00", spec->dimension + 2, false, cell, id);
  }
  if (spec->gravity) {
    check_array(self, "potential", end - spec->dimension - 1, false, cell, id);
    check_array(self, "acceleration", end - spec->dimension, true, cell, id);
  }
  if (spec->gravity > spec->dimension + 1) {
    check_array(self, "total_density", spec->hydro, false, cell, id);
  }
}

static void check_node(check *self, const cop_tree *tree, uint32_t node, ramses_cell cell) {
  const bool visible = meets_box(self, cell);
  const uint32_t elder = cop_tree_elder(tree, node);
  assert_int_equal(!bit_at(self->data.forest.grid.mask, tree->first_id + node), visible);
  assert_int_equal(elder != 0,
                   visible && cell.level < self->last_level && ramses_is_refined(self->spec, cell));
  if (visible) {
    self->cells[cell.level - self->root_level] += 1;
    check_values(self, cell, tree->first_id + node);
  }
  for (int child = 0; elder && child < 1 << self->spec->dimension; ++child) {
    check_node(self, tree, elder + child, ramses_child(cell, child));
  }
}

static ramses_cell cell_of_root(const check *self, int64_t root) {
  const int64_t side = (int64_t)1 << self->root_level;
  return (ramses_cell){self->root_level, {root % side, root / side % side, root / side / side}};
}

/* Loads and checks each piece, and that each root in the box is in one. Returns the most cells of a
 * piece over their mean. */
static double check_load(check *self, int asked_root_level) {
  const ramses_spec *spec = self->spec;
  const int pieces = self->options.pieces ? self->options.pieces : 1;
  self->root_level =
      (int)fmin(asked_root_level ? asked_root_level : 9 / spec->dimension, spec->level_min);
  self->last_level = self->options.levels ? self->root_level + self->options.levels - 1 : 99;
  const int64_t roots = (int64_t)1 << spec->dimension * self->root_level;
  int *holders = fixture_alloc(roots, sizeof *holders);
  double most = 0;
  double total = 0;
  for (self->options.piece = 0; self->options.piece < pieces; ++self->options.piece) {
    cop_context context = {.threads = 1 + self->options.piece % 3};
    (void)cop_ramses_read(&context, INFO, asked_root_level, &self->options, &self->data);
    assert_ok(&context);
    const cop_grid *grid = &self->data.forest.grid;
    assert_int_equal(cop_lattice_root_count(&grid->lattice), roots);
    assert_true(grid->lattice.coordinates[0][grid->lattice.points[0] - 1] == RAMSES_BOX_LENGTH);
    for (int64_t t = 0; t < grid->tree_count; ++t) {
      holders[grid->trees[t].root] += 1;
      check_node(self, &grid->trees[t], 0, cell_of_root(self, grid->trees[t].root));
    }
    most = fmax(most, (double)grid->id_count);
    total += (double)grid->id_count;
    cop_dataset_free(&self->data);
  }
  for (int64_t root = 0; root < roots; ++root) {
    assert_int_equal(holders[root], meets_box(self, cell_of_root(self, root)));
  }
  free(holders);
  return most * pieces / total;
}

TEST(any_output_with_any_limits_gives_its_cells_and_values) {
  const double inner[6] = {0.3, 2.1, 1, 3.3, -1, 1.7};
  const double outside[6] = {5, 6, 0, 1, 0, 1};
  for (const ramses_spec *spec = specs; spec < specs + SPEC_COUNT; ++spec) {
    ramses_enter(spec);
    double box[6];
    memcpy(box, inner, sizeof box);
    box[2] = spec->dimension > 1 ? box[2] : 0;
    for (int form = 0; form < 12; ++form) {
      const cop_read_options options = {
          .levels = form % 3, .box = form / 3 % 2 ? box : NULL, .pieces = form / 6 ? 3 : 0};
      (void)check_load(&(check){.spec = spec, .options = options}, form % 4 == 3 ? 1 : 0);
    }
    (void)check_load(&(check){.spec = spec, .options.box = outside}, 0);
  }
}

TEST(the_summary_counts_the_cells_that_a_load_gives) {
  for (const ramses_spec *spec = specs; spec < specs + SPEC_COUNT; spec += 2) {
    ramses_enter(spec);
    check whole = {.spec = spec};
    (void)check_load(&whole, 0);
    cop_context context = {0};
    cop_file_summary summary;
    assert_int_equal(cop_ramses_summarize(&context, INFO, 0, false, &summary), COP_OK);
    assert_memory_equal(summary.level_cells, whole.cells, sizeof whole.cells);
    assert_true(summary.time_count == 1 && summary.times[0] == RAMSES_TIME);
    assert_true(summary.bounds[1] == RAMSES_BOX_LENGTH);
    assert_non_null(cop_columns_find(&summary.cells, "velocity"));
    cop_file_summary_free(&summary);
  }
}

TEST(pieces_have_about_equal_cells) {
  ramses_enter(&specs[2]);
  assert_true(check_load(&(check){.spec = &specs[2], .options.pieces = 5}, 0) < 1.1);
}

static void mark_owners(const check *self, ramses_cell cell, bool *needed) {
  if (meets_box(self, cell) && cell.level < self->spec->level_max) {
    needed[ramses_owner(self->spec, cell)] |= cell.level + 1 >= self->root_level;
    for (int child = 0; child < 1 << self->spec->dimension; ++child) {
      mark_owners(self, ramses_child(cell, child), needed);
    }
  }
}

TEST(a_box_needs_no_file_of_the_cpus_that_it_misses) {
  const ramses_spec spec = {2, 23, 4, 7, .hydro = 4, .gravity = 3};
  for (int corner = 0; corner < 5; ++corner) {
    ramses_enter(&spec);
    const double x = 0.2 + 0.7 * corner;
    const double y = 0.1 + 0.7 * (corner * 2 % 5);
    check limited = {&spec, {.box = (double[]){x, x + 0.6, y, y + 0.5, 0, 0}}, .root_level = 4};
    bool needed[23] = {0};
    mark_owners(&limited, (ramses_cell){0}, needed);
    int removed = 0;
    for (int file = 0; file < 3 * spec.cpus; ++file) {
      char name[64];
      (void)snprintf(name, sizeof name, "%s_00007.out%05d",
                     (const char *[]){"amr", "hydro", "grav"}[file % 3], file / 3 + 1);
      removed += !needed[file / 3] && unlink(name) == 0;
    }
    assert_true(removed >= 3 * 16);
    (void)check_load(&limited, 0);
  }
}

static int64_t bytes_for(cop_read_options options) {
  cop_context context = {0};
  cop_dataset data;
  assert_int_equal(cop_ramses_read(&context, INFO, 0, &options, &data), COP_OK);
  assert_int_equal(data.cells.count, options.arrays ? options.array_count : 3);
  const int64_t bytes = data.bytes_read;
  cop_dataset_free(&data);
  return bytes;
}

TEST(limits_cut_the_bytes_read) {
  ramses_enter(&(ramses_spec){3, 1, 5, 6, .hydro = 5});
  const int64_t whole = bytes_for((cop_read_options){0});
  assert_true(bytes_for((cop_read_options){.levels = 1}) < whole / 50);
  assert_true(bytes_for((cop_read_options){.arrays = (const char *[]){"pressure"}, 1}) < whole / 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_output_with_any_limits_gives_its_cells_and_values),
      cmocka_unit_test(the_summary_counts_the_cells_that_a_load_gives),
      cmocka_unit_test(pieces_have_about_equal_cells),
      cmocka_unit_test(a_box_needs_no_file_of_the_cpus_that_it_misses),
      cmocka_unit_test(limits_cut_the_bytes_read)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
