/* Linked with the stand-in for MPI, as a build against a ParaView without MPI is. */
#include "testing.h"

#include "Grid/cop_comm.h"
#include "Parallel/cop_redistribute.h"

TEST(given_no_mpi_when_a_comm_is_asked_for_expect_the_cause) {
  cop_context context = {0};
  cop_comm *comm = NULL;
  (void)cop_comm_create(&context, 0, &comm);
  assert_failed(&context, COP_BAD_INPUT, "built without MPI");
}

TEST(given_no_mpi_when_a_collective_runs_expect_it_to_act_as_the_one_rank) {
  fixture *self = fixture_named("binary");
  cop_context context = {0};
  cop_forest forest;
  cop_redistribute_report report;
  (void)cop_redistribute(&context, &(cop_piece){&self->grid, &self->value, 1}, 1,
                         &(cop_redistribute_options){0}, &forest, &report);
  assert_ok(&context);
  assert_int_equal(report.heaviest, self->node_count);
  assert_memory_equal(forest.arrays->data, self->value.data, self->node_count * sizeof(double));
  cop_forest_free(&forest);
  fixture_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_no_mpi_when_a_comm_is_asked_for_expect_the_cause),
      cmocka_unit_test(given_no_mpi_when_a_collective_runs_expect_it_to_act_as_the_one_rank),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
