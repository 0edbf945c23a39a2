/* Levels, boxes and pieces of every fixture, against its plain list of nodes. */
#include "sample_checks.h"

#include <inttypes.h>
#include <math.h>

enum { DESCRIPTORS, LEVEL_CELLS, ROOTS, LEVELS, MASK, NODES, TABLES };

static void write_tree(const fixture *self, int tree, int table, FILE *file) {
  int *queue = fixture_alloc(self->node_count, sizeof *queue);
  int count = 1;
  int levels = 0;
  queue[0] = self->tree_starts[tree];
  for (int first = 0, end = 1; first < end; first = end, end = count, ++levels) {
    for (int q = first; q < end; ++q) {
      const fixture_node *node = &self->nodes[queue[q]];
      for (int child = 0; !node->leaf && child < self->children; ++child) {
        queue[count++] = node->elder + child;
      }
    }
    for (int q = first; q < end; ++q) {
      const fixture_node *node = &self->nodes[queue[q]];
      if (table == NODES || table == MASK || (table == DESCRIPTORS && count > end)) {
        (void)fprintf(file, "%d ",
                      table == NODES  ? queue[q]
                      : table == MASK ? node->masked
                                      : !node->leaf);
      }
    }
    if (table == LEVEL_CELLS) {
      (void)fprintf(file, "%d ", end - first);
    }
  }
  if (table == ROOTS || table == LEVELS) {
    (void)fprintf(file, "%" PRId64 " ", table == ROOTS ? self->grid.trees[tree].root : levels);
  }
  free(queue);
}

/* Version 2 in ASCII, the trees in descending order. Each cell has its position among the nodes. */
static void write_fixture(const fixture *self, const char *path) {
  static const char *const names[] = {
      "Descriptors", "NumberOfVerticesPerDepth", "TreeIds", "DepthPerTree", "Mask", "node"};
  const cop_lattice *lattice = &self->grid.lattice;
  FILE *file = fopen(path, "w");
  (void)fprintf(file,
                "<VTKFile type='HyperTreeGrid' version='2.0'><HyperTreeGrid BranchFactor='%d' "
                "TransposedRootIndexing='%d' Dimensions='%d %d %d'><Grid>",
                lattice->branch, lattice->transposed, lattice->points[0], lattice->points[1],
                lattice->points[2]);
  for (int axis = 0; axis < 3; ++axis) {
    (void)fprintf(file, "<DataArray type='Float64' Name='%cCoordinates' format='ascii'>",
                  "XYZ"[axis]);
    for (int p = 0; p < lattice->points[axis]; ++p) {
      (void)fprintf(file, "%.17g ", lattice->coordinates[axis][p]);
    }
    (void)fputs("</DataArray>", file);
  }
  (void)fputs("</Grid><Trees>", file);
  for (int table = 0; table < TABLES; ++table) {
    (void)fprintf(file, "%s<DataArray type='%s' Name='%s' format='ascii'>",
                  table == NODES ? "</Trees><CellData>" : "",
                  table == DESCRIPTORS || table == MASK ? "Bit" : "Int32", names[table]);
    for (int tree = (int)self->grid.tree_count - 1; tree >= 0; --tree) {
      write_tree(self, tree, table, file);
    }
    (void)fputs("</DataArray>", file);
  }
  (void)fputs("</CellData></HyperTreeGrid></VTKFile>", file);
  assert_int_equal(fclose(file), 0);
}

static bool meets(const fixture_node *node, const double *box) {
  bool meets = true;
  for (int axis = 0; box && axis < 3; ++axis) {
    const double low = fmin(node->low[axis], node->high[axis]);
    const double high = fmax(node->low[axis], node->high[axis]);
    meets = meets && low < box[2 * axis + 1] && high > box[2 * axis];
  }
  return meets;
}

/* Walks a loaded subtree beside the fixture's, and returns its cells. */
static int64_t compare(const fixture *self, const cop_read_options *options,
                       const cop_dataset *dataset, const cop_tree *tree, uint32_t local,
                       int number) {
  const fixture_node *node = &self->nodes[number];
  const int64_t id = tree->first_id + local;
  const bool inside = meets(node, options->box);
  const uint32_t elder = cop_tree_elder(tree, local);
  fixture_assert(self, ((int32_t *)dataset->cells.items[0].data)[id] == number);
  fixture_assert(self, bit_at(dataset->forest.grid.mask, id) == (node->masked || !inside));
  fixture_assert(self, !elder == (node->leaf || !inside || node->level + 1 == options->levels));
  int64_t cells = 1;
  for (int child = 0; elder && child < self->children; ++child) {
    cells += compare(self, options, dataset, tree, elder + child, node->elder + child);
  }
  return cells;
}

static void check_pieces(const fixture *self, cop_read_options options) {
  int *owners = fixture_alloc(self->grid.tree_count, sizeof *owners);
  int64_t most = 0;
  int64_t largest_tree = 0;
  int64_t total = 0;
  for (; options.piece < options.pieces; ++options.piece) {
    cop_dataset dataset = loaded("grid.htg", options);
    const cop_grid *grid = &dataset.forest.grid;
    fixture_assert(self, cop_lattice_equal(&grid->lattice, &self->grid.lattice));
    fixture_assert(self,
                   dataset.cells.count == 1 && dataset.cells.items[0].count == grid->id_count);
    for (const cop_tree *tree = grid->trees; tree < grid->trees + grid->tree_count; ++tree) {
      const int64_t t = cop_grid_find(&self->grid, tree->root) - self->grid.trees;
      owners[t] += 1;
      fixture_assert(self, compare(self, &options, &dataset, tree, 0, self->tree_starts[t]) ==
                               tree->node_count);
      largest_tree = tree->node_count > largest_tree ? tree->node_count : largest_tree;
    }
    most = grid->id_count > most ? grid->id_count : most;
    total += grid->id_count;
    cop_dataset_free(&dataset);
  }
  for (int t = 0; t < self->grid.tree_count; ++t) {
    fixture_assert(self, owners[t] == meets(&self->nodes[self->tree_starts[t]], options.box));
  }
  fixture_assert(self, options.box || most <= total / options.pieces + largest_tree);
  free(owners);
}

static void check_summary(const fixture *self) {
  int64_t level_cells[COP_MAX_LEVELS] = {0};
  for (int n = 0; n < self->node_count; ++n) {
    const int level = self->nodes[n].level;
    level_cells[level] += !self->grid.level_limit || level < self->grid.level_limit;
  }
  cop_context context = {0};
  cop_file_summary summary;
  fixture_assert(self, cop_load_summarize(&context, "grid.htg", 0, false, &summary) == COP_OK);
  fixture_assert(self, memcmp(summary.level_cells, level_cells, sizeof level_cells) == 0);
  fixture_assert(self, summary.cells.count == 1 && summary.time_count == 0);
  cop_file_summary_free(&summary);
}

static void check_fixture(const fixture *self) {
  const cop_lattice *lattice = &self->grid.lattice;
  double box[6];
  for (int axis = 0; axis < 3; ++axis) {
    const double first = lattice->coordinates[axis][0];
    const double last = lattice->coordinates[axis][lattice->points[axis] - 1];
    box[2 * axis] =
        fmin(first, last) + (first == last || axis == 1 ? -1 : 0.2137 * fabs(last - first));
    box[2 * axis + 1] = fmax(first, last) - (first == last ? -1 : 0.3371 * fabs(last - first));
  }
  write_fixture(self, "grid.htg");
  check_summary(self);
  check_pieces(self, (cop_read_options){.pieces = 1});
  check_pieces(self, (cop_read_options){.pieces = 3, .levels = 2});
  check_pieces(self, (cop_read_options){.pieces = 2, .box = box});
  check_pieces(self, (cop_read_options){.pieces = 1, .box = box, .levels = 3});
}

TEST(every_fixture_loads_its_levels_box_and_pieces_and_no_other_cell) {
  scratch_enter();
  fixture_for_each(check_fixture);
}

TEST(a_load_can_be_cancelled) {
  scratch_enter();
  scratch_text("grid.htg", SAMPLE_2);
  cop_context context = {.progress = cancel_after, .progress_user = &(int){0}};
  cop_dataset dataset;
  assert_int_equal(cop_load(&context, "grid.htg", &(cop_read_options){0}, &dataset), COP_CANCELLED);
  cop_dataset_free(&dataset);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_fixture_loads_its_levels_box_and_pieces_and_no_other_cell),
      cmocka_unit_test(a_load_can_be_cancelled)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
