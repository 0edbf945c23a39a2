/* However the trees and the opaque geometry are dealt out, the ranks draw the picture of the whole.
 */
#include "../Parallel/spreading.h"
#include "any_ranks.h"
#include "ray_oracle.h"

#include "Parallel/cop_claim.h"

static int lit_pixels;

/* Each wall stays on one rank, and the others get one behind it or none. */
static view walls_of_rank(view seen, int rank, int ranks) {
  for (int p = 0; p < PIXELS; ++p) {
    if (seen.walls[p] > 0 && p / 3 % ranks != rank) {
      seen.walls[p] = p % 2 ? 0 : (seen.walls[p] + seen.far) / 2;
    }
  }
  return seen;
}

static void check_dealing(const fixture *self, dealing how, cop_shader shader, view seen) {
  cop_context context = {.threads = 1, .comm = world};
  const int rank = cop_rank(&context);
  const int ranks = cop_rank_count(&context);
  const view mine = walls_of_rank(seen, rank, ranks);
  share part;
  cop_claim claim;
  cop_body body;
  share_create(self, how, rank, ranks, &part);
  (void)cop_claim_create(&context, &part.piece, 1, &claim);
  (void)cop_body_create(&context, claim.grids, &(cop_scalar){self->value, 0}, NULL, &body);
  picture drawn = cast_view(&context, &(cop_scene){&body, 1, .shader = shader}, &mine);
  assert_ok(&context);
  for (int p = 0; p < PIXELS; ++p) { /* only the rank whose geometry shows may draw over it */
    fixture_assert(self, drawn.pixels[p][3] == 0 || mine.walls[p] == seen.walls[p]);
  }
  MPI_Allreduce(MPI_IN_PLACE, drawn.pixels, sizeof drawn.pixels, MPI_UINT8_T, MPI_SUM,
                MPI_COMM_WORLD);
  cop_body_free(&body);
  cop_context alone = {.threads = 1};
  (void)cop_body_create(&alone, &self->grid, &(cop_scalar){self->value, 0}, NULL, &body);
  const picture whole = cast_view(&alone, &(cop_scene){&body, 1, .shader = shader}, &seen);
  assert_ok(&alone);
  fixture_assert(self, count_different(&drawn, &whole, 1) == 0);
  lit_pixels += count_different(&whole, &(picture){0}, 20);
  cop_body_free(&body);
  cop_claim_free(&claim);
  share_free(&part);
}

static void check_fixture(const fixture *self) {
  const cop_transfer *transfer = transfer_of(test_colours, 0.4);
  const cop_shader over = cop_shader_composite(transfer);
  const uint64_t seed = self->spec.seed;
  if (self->dimension == 3) {
    check_dealing(self, DEAL_SCATTERED, over, view_of(self, seed + DEAL_SCATTERED));
    check_dealing(self, seed % DEALINGS, seed % 3 ? over : cop_shader_maximum(transfer),
                  view_of(self, seed + seed % DEALINGS));
  }
  if (self->dimension == 3 && self->node_count > 0) {
    check_dealing(self, DEAL_SCATTERED, over, view_in_faces(self, seed));
  }
}

TEST(given_any_dealing_when_cast_expect_the_picture_of_one_rank) {
  for (int number = 0; number < fixture_named_count() + 30; ++number) {
    fixture *self = fixture_create(number);
    check_fixture(self);
    fixture_free(self);
  }
  assert_true(lit_pixels > PIXELS);
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_dealing_when_cast_expect_the_picture_of_one_rank),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return run_on_any_ranks(run_all);
}
