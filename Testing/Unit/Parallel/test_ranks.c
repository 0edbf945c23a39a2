/* On any number of ranks the core gives what it gives on one, which other tests check. */
#include "any_ranks.h"
#include "spreading.h"

#include "Contour/cop_contour.h"
#include "Grid/cop_descend.h"
#include "Grid/cop_transport.h"
#include "Parallel/cop_halo.h"
#include "Parallel/cop_redistribute.h"
#include "Source/cop_source.h"
#include "Tree/cop_depth.h"

#include <math.h>

static int rank;
static int ranks;

static cop_context new_context(void) {
  return (cop_context){.threads = 1 + rank % 2, .comm = world};
}

/* The named fixtures with every dealing, and some random ones with one each. */
static void for_each_share(void (*check)(const fixture *self, dealing how, const share *part)) {
  for (int number = 0; number < fixture_named_count() + 60; ++number) {
    fixture *self = fixture_create(number);
    for (dealing how = 0; how < DEALINGS; ++how) {
      const bool is_large = self->node_count > 4000 || number >= fixture_named_count();
      if (!is_large || (int)how == (number + ranks) % DEALINGS) {
        share part;
        share_create(self, how, rank, ranks, &part);
        check(self, how, &part);
        share_free(&part);
      }
    }
    fixture_free(self);
  }
}

static cop_contour_piece contour_piece(cop_context *context, const cop_grid *grid,
                                       const share *part) {
  cop_contour_piece piece = {
      grid, {part->fields[0], 0}, .fields = &part->fields[1], .splits = part->fields[3].data};
  cop_range_index *index = NULL;
  (void)cop_range_index_create(context, grid, &piece.scalar, &index);
  piece.index = index;
  return piece;
}

static rows contour_rows(cop_context context, const share *part, bool extend, bool normals) {
  static const double isovalues[] = {0, 0.3};
  const cop_contour_options options = {isovalues, 2, 1, normals, extend};
  cop_halo halo;
  cop_mesh mesh = {0};
  share lent;
  (void)cop_halo_exchange(&context, &part->piece, 1, &halo);
  assert_ok(&context);
  share_of_forest(&halo.forest, &lent);
  if (halo.forest.array_count > 0) {
    cop_contour_piece pieces[2] = {contour_piece(&context, halo.own_grids, part),
                                   contour_piece(&context, &lent.grid, &lent)};
    pieces[1].ranks = halo.ranks;
    (void)cop_contour(&context, pieces, 2, &options, &mesh);
    cop_range_index_free((cop_range_index *)pieces[0].index);
    cop_range_index_free((cop_range_index *)pieces[1].index);
  }
  assert_ok(&context);
  const rows list = rows_of_mesh(&mesh);
  cop_mesh_free(&mesh);
  cop_halo_free(&halo);
  return list;
}

static rows whole_contour(const fixture *self, bool extend, bool normals) {
  share whole;
  share_create(self, DEAL_COPIES, 0, 1, &whole);
  const rows list = contour_rows((cop_context){.threads = 1}, &whole, extend, normals);
  share_free(&whole);
  return list;
}

/* Where triangles cancel, as around a value on the isovalue, a normal is rounding noise. */
static bool has_firm_normals(const fixture *self) {
  return self->spec.values == VALUES_SMOOTH || self->spec.values == VALUES_NOISE;
}

static void check_contour(const fixture *self, dealing how, const share *part) {
  const bool extend = (self->spec.seed + how) % 2;
  const bool normals = has_firm_normals(self);
  assert_rows_add_up(self, contour_rows(new_context(), part, extend, normals),
                     whole_contour(self, extend, normals), 0);
}

TEST(given_any_dealing_when_contoured_expect_the_same_triangles_and_normals) {
  for_each_share(check_contour);
}

typedef struct listing {
  const cop_forest *forest;
  bool ghosts;
  bool leaves_only;
  rows list;
} listing;

static void fill_row(double *row, const double bounds[6], bool leaf, const cop_field *fields,
                     int64_t id) {
  memcpy(row, bounds, 6 * sizeof *row);
  row[6] = leaf;
  row[9] = (double)fixture_get(&fields[0], id, 0);
  row[10] = (double)fixture_get(&fields[1], id, 1);
  row[11] = (double)(fixture_get(&fields[2], id, 1) + 0x1p55L);
}

static bool list_node(void *user, const cop_geometry *geometry, const cop_node *node) {
  listing *self = user;
  const int64_t id = cop_tree_id(node->tree, node->local);
  if (cop_cell_is_ghost(&self->forest->grid, id) == self->ghosts &&
      !(self->leaves_only && node->refined)) {
    share part;
    double bounds[6];
    share_of_forest(self->forest, &part);
    cop_place_bounds(geometry, &node->place, bounds);
    fill_row(rows_add(&self->list), bounds, !node->refined, part.fields, id);
  }
  return true;
}

static rows rows_of_forest(const cop_forest *forest, bool ghosts, bool leaves_only) {
  listing self = {forest, ghosts, leaves_only, {0}};
  cop_context context = {.threads = 1};
  (void)cop_descend(&context, &forest->grid, list_node, &self);
  assert_ok(&context);
  return self.list;
}

static void add_row(rows *list, const share *part, const fixture_node *node, int copy, int split,
                    int branch) {
  double bounds[6];
  for (int axis = 0; axis < 3; ++axis) {
    const int parts = node->low[axis] == node->high[axis] ? 1 : (int)pow(branch, split);
    const double size = fabs(node->high[axis] - node->low[axis]) / parts;
    bounds[2 * axis] = fmin(node->low[axis], node->high[axis]) + copy % parts * size;
    bounds[2 * axis + 1] = bounds[2 * axis] + size;
    copy /= parts;
  }
  fill_row(rows_add(list), bounds, node->leaf, part->fields, node->id);
}

static bool touches_root(const fixture *self, const fixture_node *node, const fixture_node *root) {
  const int64_t last = (int64_t)powl(self->spec.branch, node->level) - 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int step = root->root[axis] - node->root[axis];
    if (step != 0 && (abs(step) > 1 || node->index[axis] != (step < 0 ? 0 : last))) {
      return false;
    }
  }
  return true;
}

static void check_ghosts(const fixture *self, dealing how, const share *part) {
  cop_context context = new_context();
  cop_forest forest;
  rows own = {0};
  rows ghosts = {0};
  (void)cop_ghosts_add(&context, &part->piece, 1, &forest);
  assert_ok(&context);
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    unsigned holders = 0;
    for (int t = 0; node->visible && !node->ghost && t < self->grid.tree_count; ++t) {
      const fixture_node *root = &self->nodes[self->tree_starts[t]];
      holders |= (unsigned)(root->visible && !root->ghost && touches_root(self, node, root))
                 << rank_of_tree(self, how, t, ranks);
    }
    for (int holder = 0; holder < ranks; ++holder) {
      const bool is_owner = holder == rank_of_tree(self, how, node->tree, ranks);
      if (holders >> holder & 1) {
        add_row(is_owner ? &own : &ghosts, part, node, 0, 0, 0);
        (is_owner ? own.items[own.count - 1] : ghosts.items[ghosts.count - 1])[7] = holder;
      }
    }
  }
  for (int are_ghosts = 0; are_ghosts < 2; ++are_ghosts) {
    const rows mine = rows_of_forest(&forest, are_ghosts, false);
    for (int r = 0; r < mine.count; ++r) {
      mine.items[r][7] = rank;
    }
    assert_rows_add_up(self, mine, are_ghosts ? ghosts : own, 1e-14);
  }
  share ghosted;
  share_of_forest(&forest, &ghosted);
  if (!self->spec.ghosts) {
    assert_rows_add_up(self, contour_rows(new_context(), &ghosted, true, false),
                       whole_contour(self, true, false), 0);
  }
  cop_forest_free(&forest);
}

TEST(given_any_dealing_when_ghosts_are_added_expect_just_the_touching_nodes_and_the_same_contour) {
  for_each_share(check_ghosts);
}

static void check_redistribution(const fixture *self, __attribute__((unused)) dealing how,
                                 const share *part) {
  cop_context context = new_context();
  cop_forest forest;
  cop_redistribute_report report;
  cop_census census = {0};
  (void)cop_redistribute(&context, &part->piece, 1, &(cop_redistribute_options){0}, &forest,
                         &report);
  (void)cop_census_add(&context, &forest.grid, &census);
  assert_ok(&context);
  rows expected = {0};
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    const int split = node->level < report.root_level ? report.root_level - node->level : 0;
    for (int copy = 0; node->visible && !node->ghost && (node->leaf || !split) &&
                       copy < pow(self->children, split);
         ++copy) {
      add_row(&expected, part, node, copy, split, self->spec.branch);
    }
  }
  const rows mine = rows_of_forest(&forest, false, false);
  int heaviest = 0;
  MPI_Allreduce(&mine.count, &heaviest, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
  fixture_assert(self, report.cells == expected.count && report.heaviest == heaviest);
  fixture_assert(self, heaviest <= 1.1 * expected.count / ranks || expected.count < 20 * ranks ||
                           self->spec.shape == SHAPE_CORNER);
  assert_rows_add_up(self, mine, expected, 1e-14);
  share moved;
  share_of_forest(&forest, &moved);
  if (!self->spec.ghosts) {
    assert_rows_add_up(self, contour_rows(new_context(), &moved, true, false),
                       whole_contour(self, true, false), 1e-13);
  }
  cop_forest_free(&forest);
}

TEST(given_any_dealing_when_redistributed_expect_balance_the_same_cells_and_the_same_contour) {
  for_each_share(check_redistribution);
}

static int64_t halo_bytes(int levels) {
  cop_context context = new_context();
  cop_forest forest;
  cop_halo halo;
  share part;
  (void)cop_source_generate(
      &context, &(cop_source_options){COP_SHELL, levels, 2, {4, 4, 4}, 0, rank, ranks}, &forest);
  share_of_forest(&forest, &part);
  int64_t bytes = -cop_comm_traffic(world).bytes;
  (void)cop_halo_exchange(&context, &part.piece, 1, &halo);
  bytes += cop_comm_traffic(world).bytes;
  assert_ok(&context);
  cop_halo_free(&halo);
  cop_forest_free(&forest);
  MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
  return bytes;
}

TEST(given_four_times_the_cells_when_exchanged_expect_about_twice_the_bytes) {
  const int64_t coarse = halo_bytes(5);
  assert_int_equal(coarse > 0, ranks > 1);
  assert_true(halo_bytes(6) <= 2.5 * coarse);
}

TEST(given_letters_longer_than_a_part_when_exchanged_expect_them_whole) {
  cop_context context = new_context();
  cop_mail mail = {0};
  const int64_t usual = world->largest_part;
  world->largest_part = 1000;
  for (int to = 0; to < ranks; to += 2) {
    for (int64_t word = 0; word < 250 * (rank + 1) + to; ++word) {
      const int64_t content = word * 100 + rank * 10 + to;
      (void)cop_letter_write(&context, cop_mail_to(&context, &mail, to), &content, sizeof content);
    }
  }
  assert_true(cop_exchange(&context, &mail));
  world->largest_part = usual;
  assert_int_equal(mail.count, rank % 2 ? 0 : ranks);
  for (int from = 0; from < mail.count; ++from) {
    assert_int_equal(mail.letters[from].size, 8 * (250 * (from + 1) + rank));
    for (int64_t word = 0; word < mail.letters[from].size / 8; ++word) {
      assert_int_equal(((int64_t *)mail.letters[from].data)[word], word * 100 + from * 10 + rank);
    }
  }
  cop_mail_free(&mail);
}

static void run_exchanges(cop_context *context, const share *part) {
  cop_forest moved;
  cop_forest ghosted;
  cop_redistribute_report report;
  (void)cop_redistribute(context, &part->piece, 1, &(cop_redistribute_options){0}, &moved, &report);
  (void)cop_ghosts_add(context, &part->piece, 1, &ghosted);
  assert_int_equal(ghosted.array_count, context->status == COP_OK ? 3 : 0);
  cop_forest_free(&moved);
  cop_forest_free(&ghosted);
}

TEST(given_a_cancel_on_one_rank_at_any_report_when_exchanging_expect_all_to_stop) {
  fixture *self = fixture_named("binary");
  share part;
  share_create(self, DEAL_RUNS, rank, ranks, &part);
  int reports = 0;
  for (cop_status status = COP_CANCELLED; status != COP_OK; reports += 1 + reports / 6) {
    int left = reports;
    cop_context context = new_context();
    context.progress = rank == ranks - 1 ? cancel_after : NULL;
    context.progress_user = &left;
    run_exchanges(&context, &part);
    MPI_Bcast(&left, 1, MPI_INT, ranks - 1, MPI_COMM_WORLD);
    status = context.status;
    assert_int_equal(status, left < 0 ? COP_CANCELLED : COP_OK);
  }
  assert_true(reports > 5);
  share_free(&part);
  fixture_free(self);
}

TEST(given_a_fault_on_one_rank_when_exchanging_expect_its_message_on_all) {
  static const char *const causes[] = {"'vector' has 1 values", "is damaged", "has 2 arrays here",
                                       "roots differ", "different copies of tree"};
  for (int fault = 0; fault < (ranks > 1 ? 5 : 2); ++fault) {
    fixture *self = fixture_named("masked_leaves");
    share part;
    share_create(self, fault == 4 ? DEAL_COPIES : DEAL_RUNS, rank, ranks, &part);
    if (rank == ranks - 1) {
      part.fields[1].count = fault == 0 ? 1 : part.fields[1].count;
      part.piece.field_count -= fault == 2;
      part.grid.lattice.transposed = fault == 3;
      part.grid.mask = fault == 4 ? NULL : part.grid.mask;
      for (int t = 0; fault == 1 && t < part.grid.tree_count; ++t) {
        ((uint32_t *)part.grid.trees[t].elder)[0] = 999999;
      }
    }
    cop_context context = new_context();
    run_exchanges(&context, &part);
    assert_failed(&context, COP_BAD_INPUT, causes[fault]);
    assert_int_equal(strncmp(context.message, "Rank ", 5) == 0, ranks > 1);
    share_free(&part);
    fixture_free(self);
  }
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_dealing_when_contoured_expect_the_same_triangles_and_normals),
      cmocka_unit_test(
          given_any_dealing_when_ghosts_are_added_expect_just_the_touching_nodes_and_the_same_contour),
      cmocka_unit_test(
          given_any_dealing_when_redistributed_expect_balance_the_same_cells_and_the_same_contour),
      cmocka_unit_test(given_four_times_the_cells_when_exchanged_expect_about_twice_the_bytes),
      cmocka_unit_test(given_letters_longer_than_a_part_when_exchanged_expect_them_whole),
      cmocka_unit_test(given_a_cancel_on_one_rank_at_any_report_when_exchanging_expect_all_to_stop),
      cmocka_unit_test(given_a_fault_on_one_rank_when_exchanging_expect_its_message_on_all),
  };
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return run_on_any_ranks(run_all);
}
