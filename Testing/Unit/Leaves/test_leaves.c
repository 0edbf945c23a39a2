/* Leaves in all forms, against leaf_oracle.h. ParaView's tests have real ranks and split leaves. */
#include "testing.h"

#include "Leaves/cop_leaves.h"
#include "leaf_oracle.h"

#include <limits.h>

enum { FIELDS = 2, PARTS = 3 };

static const cop_leaf_form forms[] = {COP_LEAF_CELLS, COP_LEAF_CENTERS, COP_LEAF_DUAL};

/* A fixture with its trees dealt out to some pieces. */
typedef struct dealt {
  cop_field fields[FIELDS];
  cop_grid grids[PARTS];
  cop_leaf_piece pieces[PARTS];
  int count;
} dealt;

static void deal(const fixture *self, int count, dealt *parts) {
  *parts = (dealt){.fields = {self->vector, self->typed[COP_INT64]}, .count = count};
  for (int p = 0; p < count; ++p) {
    cop_tree *trees = fixture_alloc(self->grid.tree_count, sizeof *trees);
    parts->grids[p] = self->grid;
    parts->grids[p].trees = trees;
    parts->grids[p].tree_count = 0;
    for (int t = count - 1 - p; t < self->grid.tree_count; t += count) {
      trees[parts->grids[p].tree_count++] = self->grid.trees[t];
    }
    parts->pieces[p] = (cop_leaf_piece){.grid = &parts->grids[p], .fields = parts->fields};
  }
}

static void dealt_free(dealt *parts) {
  for (int p = 0; p < parts->count; ++p) {
    free((void *)parts->grids[p].trees);
  }
}

static cop_leaves try_leaves(cop_context *context, const dealt *parts, cop_leaf_form form) {
  cop_leaves leaves;
  (void)cop_leaves_create(context, parts->pieces, parts->count,
                          &(cop_leaf_options){form, FIELDS, true, true}, &leaves);
  return leaves;
}

static cop_leaves leaves_of(const fixture *self, cop_leaf_form form, int pieces, int threads) {
  dealt parts;
  deal(self, pieces, &parts);
  cop_context context = {.threads = threads};
  const cop_leaves leaves = try_leaves(&context, &parts, form);
  assert_ok(&context);
  dealt_free(&parts);
  return leaves;
}

static int64_t id_at(const cop_leaves *leaves, int64_t leaf) {
  return ((const int64_t *)leaves->ids.data)[leaf];
}

/* Checks that each tuple describes another visible leaf, and returns their nodes. Free those. */
static fixture_node *check_tuples(const fixture *self, const cop_leaves *leaves) {
  const int64_t count = leaves->ids.count;
  int *unseen = fixture_alloc(self->grid.id_count, sizeof *unseen);
  for (int n = 0; n < self->node_count; ++n) {
    unseen[self->nodes[n].id] = self->nodes[n].visible && self->nodes[n].leaf ? n + 1 : 0;
  }
  fixture_assert(self, leaves->levels.count == count && leaves->centers.count == count);
  fixture_assert(self, leaves->section.cell_array_count == FIELDS);
  const cop_field fields[FIELDS] = {self->vector, self->typed[COP_INT64]};
  fixture_node *nodes = fixture_alloc(count, sizeof *nodes);
  for (int64_t leaf = 0; leaf < count; ++leaf) {
    const int64_t id = id_at(leaves, leaf);
    fixture_assert(self, id >= 0 && id < self->grid.id_count && unseen[id] > 0);
    const fixture_node node = nodes[leaf] = self->nodes[unseen[id] - 1];
    unseen[id] = 0;
    fixture_assert(self, ((const int32_t *)leaves->levels.data)[leaf] == node.level);
    for (int axis = 0; axis < 3; ++axis) {
      assert_near(((const double *)leaves->centers.data)[3 * leaf + axis],
                  (node.low[axis] + node.high[axis]) / 2, 1e-13);
    }
    for (int a = 0; a < FIELDS; ++a) {
      const cop_array *array = &leaves->section.cell_arrays[a];
      const size_t size = cop_type_size(fields[a].type) * fields[a].components;
      fixture_assert(self, array->count == count);
      fixture_assert(self, memcmp((const char *)array->data + leaf * size,
                                  (const char *)fields[a].data + id * size, size) == 0);
    }
  }
  free(unseen);
  return nodes;
}

static void check_own_leaves(const fixture *self, const fixture_node *nodes, int64_t count) {
  int64_t expected = 0;
  for (int n = 0; n < self->node_count; ++n) {
    expected += fixture_is_own_leaf(&self->nodes[n]);
  }
  fixture_assert(self, count == expected);
  for (int64_t leaf = 0; leaf < count; ++leaf) {
    fixture_assert(self, !nodes[leaf].ghost);
  }
}

static void check_offsets(const fixture *self, const cop_mesh *mesh, int64_t cells, int size) {
  fixture_assert(self, mesh->offsets.count == cells + 1);
  fixture_assert(self, mesh->connectivity.count == cells * size);
  for (int64_t cell = 0; cell <= cells; ++cell) {
    fixture_assert(self, cop_mesh_index(&mesh->offsets, cell) == cell * size);
  }
}

typedef struct numbered_vertex {
  vertex where;
  int64_t point;
} numbered_vertex;

static void check_cells_of(const fixture *self, int pieces) {
  cop_leaves leaves = leaves_of(self, COP_LEAF_CELLS, pieces, 1);
  const cop_mesh *mesh = &leaves.section.mesh;
  const int size = 1 << self->dimension;
  const int64_t count = leaves.ids.count * size;
  fixture_node *nodes = check_tuples(self, &leaves);
  check_own_leaves(self, nodes, leaves.ids.count);
  check_offsets(self, mesh, leaves.ids.count, size);
  numbered_vertex *corners = fixture_alloc(count, sizeof *corners);
  for (int64_t at = 0; at < count; ++at) {
    double position[3];
    const int64_t point = cop_mesh_index(&mesh->connectivity, at);
    corners[at] =
        (numbered_vertex){corner_of(self, &nodes[at / size], (int)(at % size), position), point};
    fixture_assert(self, point >= 0 && point < mesh->points.count);
    for (int axis = 0; axis < 3; ++axis) {
      assert_near(((const double *)mesh->points.data)[3 * point + axis], position[axis], 1e-13);
    }
  }
  /* Vertices and points match one to one. */
  qsort(corners, count, sizeof *corners, by_vertex);
  bool *seen = fixture_alloc(mesh->points.count, sizeof *seen);
  int64_t distinct = 0;
  for (int64_t at = 0; at < count; ++at) {
    const bool again = at > 0 && by_vertex(&corners[at - 1], &corners[at]) == 0;
    fixture_assert(self,
                   again ? corners[at - 1].point == corners[at].point : !seen[corners[at].point]);
    seen[corners[at].point] = true;
    distinct += !again;
  }
  fixture_assert(self, distinct == mesh->points.count);
  free(seen);
  free(corners);
  free(nodes);
  cop_leaves_free(&leaves);
}

static void check_cells(const fixture *self) {
  check_cells_of(self, 1);
  check_cells_of(self, PARTS);
}

static void check_centers(const fixture *self) {
  cop_leaves leaves = leaves_of(self, COP_LEAF_CENTERS, PARTS, 1);
  const cop_mesh *mesh = &leaves.section.mesh;
  fixture_node *nodes = check_tuples(self, &leaves);
  check_own_leaves(self, nodes, leaves.ids.count);
  check_offsets(self, mesh, leaves.ids.count, 1);
  fixture_assert(self, same_array(&mesh->points, &leaves.centers));
  for (int64_t leaf = 0; leaf < leaves.ids.count; ++leaf) {
    fixture_assert(self, cop_mesh_index(&mesh->connectivity, leaf) == leaf);
  }
  free(nodes);
  cop_leaves_free(&leaves);
}

/* Checks that the cells use all points, and stores them with `ids` for corners. Returns their
 * number. */
static int64_t read_cells(const fixture *self, const cop_mesh *mesh, const int64_t *ids,
                          id_cell *cells, int64_t room) {
  const int size = 1 << self->dimension;
  const int64_t count = mesh->offsets.count - 1;
  fixture_assert(self, count <= room);
  check_offsets(self, mesh, count, size);
  bool *used = fixture_alloc(mesh->points.count, sizeof *used);
  for (int64_t at = 0; at < count * size; ++at) {
    const int64_t point = cop_mesh_index(&mesh->connectivity, at);
    fixture_assert(self, point >= 0 && point < mesh->points.count);
    cells[at / size].ids[at % size] = ids[point];
    used[point] = true;
  }
  fixture_assert(self, !memchr(used, 0, mesh->points.count));
  free(used);
  return count;
}

static void check_same_cells(const fixture *self, id_cell *cells, int64_t found,
                             const id_cell *expected, int64_t count) {
  normalise_cells(1 << self->dimension, cells, found);
  fixture_assert(self, found == count && memcmp(cells, expected, count * sizeof *cells) == 0);
}

/* Each piece in turn is the only one that is not foreign, as on ranks. A field carries the ids. */
static int64_t read_cells_by_piece(const fixture *self, id_cell *cells, int64_t room) {
  int64_t *ids = fixture_alloc(self->grid.id_count, sizeof *ids);
  for (int64_t id = 0; id < self->grid.id_count; ++id) {
    ids[id] = id;
  }
  dealt parts;
  deal(self, PARTS, &parts);
  parts.fields[0] =
      (cop_field){.data = ids, .type = COP_INT64, .components = 1, .count = self->grid.id_count};
  int64_t found = 0;
  for (int own = 0; own < PARTS; ++own) {
    for (int p = 0; p < PARTS; ++p) {
      parts.pieces[p].foreign = p != own;
    }
    cop_context context = {.threads = 1};
    cop_leaves leaves = try_leaves(&context, &parts, COP_LEAF_DUAL);
    assert_ok(&context);
    found += read_cells(self, &leaves.section.mesh, leaves.section.cell_arrays[0].data,
                        cells + found, room - found);
    cop_leaves_free(&leaves);
  }
  dealt_free(&parts);
  free(ids);
  return found;
}

static void check_dual(const fixture *self) {
  int64_t count = 0;
  id_cell *expected = dual_cells_of(self, &count);
  id_cell *cells = fixture_alloc(count, sizeof *cells);
  cop_leaves leaves = leaves_of(self, COP_LEAF_DUAL, 1, 1);
  free(check_tuples(self, &leaves));
  fixture_assert(self, same_array(&leaves.section.mesh.points, &leaves.centers));
  const int64_t found = read_cells(self, &leaves.section.mesh, leaves.ids.data, cells, count);
  for (const id_cell *cell = cells; self->dimension == 2 && cell != cells + found; ++cell) {
    fixture_assert(self, cell->ids[0] != cell->ids[1] && cell->ids[1] != cell->ids[2]);
  }
  check_same_cells(self, cells, found, expected, count);
  check_same_cells(self, cells, read_cells_by_piece(self, cells, count), expected, count);
  cop_leaves_free(&leaves);
  free(cells);
  free(expected);
}

static void check_threads(const fixture *self) {
  for (int f = 0; f < 3; ++f) {
    cop_leaves one = leaves_of(self, forms[f], 1, 1);
    cop_leaves many = leaves_of(self, forms[f], 1, 3);
    fixture_assert(self, same_array(&one.ids, &many.ids));
    fixture_assert(self, same_array(&one.section.mesh.points, &many.section.mesh.points));
    fixture_assert(self,
                   same_array(&one.section.mesh.connectivity, &many.section.mesh.connectivity));
    cop_leaves_free(&one);
    cop_leaves_free(&many);
  }
}

/* The fixture set is so small that it is cut into single windows, which skips the recursion. */
static void for_each_large(void (*check)(const fixture *self)) {
  static const fixture_spec specs[] = {
      {"large",
       {5, 4, 4},
       2,
       5,
       .mask = MASK_NODES,
       .axes = AXES_DESCENDING,
       .missing_percent = 10},
      {"large_ternary", {7, 7, 6}, 3, 3, .mask = MASK_LEAVES, .ghosts = true},
      {"large_plane", {7, 0, 6}, 2, 8, .mask = MASK_LEAVES, .axes = AXES_DESCENDING},
      {"large_ternary_plane", {0, 9, 8}, 3, 5, .explicit_ids = true, .transposed = true},
      {"large_line", {0, 0, 60}, 2, 16, .mask = MASK_LEAVES},
      {"large_ternary_line", {60, 0, 0}, 3, 9, .axes = AXES_DESCENDING}};
  for (size_t s = 0; s < sizeof specs / sizeof *specs; ++s) {
    fixture *self = fixture_from_spec(&specs[s]);
    check(self);
    fixture_free(self);
  }
}

static void check_all(const fixture *self) {
  check_cells_of(self, PARTS);
  check_centers(self);
  check_dual(self);
  check_threads(self);
}

TEST(cells_are_the_own_leaves_and_share_each_corner) {
  fixture_for_each(check_cells);
}

TEST(centers_are_those_of_the_own_leaves) {
  fixture_for_each(check_centers);
}

TEST(dual_cells_join_the_leaves_around_each_vertex_once) {
  fixture_for_each(check_dual);
}

TEST(large_grids_are_right_and_the_same_at_every_thread_count) {
  for_each_large(check_all);
}

TEST(a_cancel_at_any_report_stops_the_job) {
  fixture *self = fixture_named("masked_nodes");
  dealt parts;
  deal(self, 1, &parts);
  for (int f = 0; f < 3; ++f) {
    int allowed = 0;
    for (int left = -1; left < 0; allowed += 1 + allowed / 8) {
      left = allowed;
      cop_context context = {.threads = 1, .progress = cancel_after, .progress_user = &left};
      cop_leaves leaves = try_leaves(&context, &parts, forms[f]);
      assert_int_equal(context.status, left < 0 ? COP_CANCELLED : COP_OK);
      cop_leaves_free(&leaves);
    }
    assert_true(allowed > 10);
  }
  dealt_free(&parts);
  fixture_free(self);
}

static void assert_refused(const dealt *parts, cop_status status, const char *words) {
  for (int f = 0; f < 3; ++f) {
    cop_context context = {0};
    cop_leaves leaves = try_leaves(&context, parts, forms[f]);
    assert_failed(&context, status, words);
    cop_leaves_free(&leaves);
  }
}

TEST(bad_input_and_a_lack_of_memory_are_named) {
  fixture *self = fixture_from_spec(&(fixture_spec){"full", {2, 1, 1}, 2, 6, .shape = SHAPE_FULL});
  dealt parts;
  deal(self, 2, &parts);
  parts.fields[0].count = 5;
  assert_refused(&parts, COP_BAD_INPUT, "has 5 values");
  parts.fields[0] = self->vector;
  parts.fields[1].components = INT_MAX;
  assert_refused(&parts, COP_NO_MEMORY, "Out of memory");
  parts.fields[1] = self->value;
  parts.pieces[1].fields = self->typed;
  assert_refused(&parts, COP_BAD_INPUT, "differ in their arrays");
  parts.pieces[1].fields = parts.fields;
  parts.grids[1].lattice.transposed = true;
  assert_refused(&parts, COP_BAD_INPUT, "differ in their roots");
  parts.grids[1].lattice.transposed = false;
  ((cop_tree *)parts.grids[1].trees)->node_count -= 1;
  assert_refused(&parts, COP_BAD_INPUT, "damaged");
  dealt_free(&parts);
  fixture_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(cells_are_the_own_leaves_and_share_each_corner),
      cmocka_unit_test(centers_are_those_of_the_own_leaves),
      cmocka_unit_test(dual_cells_join_the_leaves_around_each_vertex_once),
      cmocka_unit_test(large_grids_are_right_and_the_same_at_every_thread_count),
      cmocka_unit_test(a_cancel_at_any_report_stops_the_job),
      cmocka_unit_test(bad_input_and_a_lack_of_memory_are_named)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
