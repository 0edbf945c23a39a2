#include "testing.h"

#include "Tree/cop_threshold.h"

#include <math.h>

static long double scalar_of(const cop_scalar *scalar, int64_t id) {
  if (scalar->component != COP_MAGNITUDE || scalar->field.components == 1) {
    return fixture_get(&scalar->field, id, scalar->component > 0 ? scalar->component : 0);
  }
  long double squares = 0;
  for (int c = 0; c < scalar->field.components; ++c) {
    squares += powl(fixture_get(&scalar->field, id, c), 2);
  }
  return sqrtl(squares);
}

static void check_threshold(const fixture *self, cop_scalar scalar, cop_threshold_options options) {
  cop_context context = {.threads = 1 + (int)self->spec.seed % 4};
  uint8_t *mask = NULL;
  (void)cop_threshold(&context, &self->grid, &scalar, &options, &mask);
  assert_ok(&context);
  bool *kept = fixture_alloc(self->node_count, sizeof *kept);
  for (int n = self->node_count - 1; n >= 0; --n) {
    const fixture_node *node = &self->nodes[n];
    const long double value = scalar_of(&scalar, node->id);
    if (node->leaf && node->visible) {
      kept[n] =
          !isnan(value) && (value >= options.lower && value <= options.upper) != options.invert;
    }
    if (kept[n] && node->parent >= 0) {
      kept[node->parent] = true;
    }
    fixture_assert(self, bit_at(mask, node->id) == (node->visible ? !kept[n] : node->masked));
  }
  free(kept);
  free(mask);
}

static void check_values(const fixture *self) {
  for (int invert = 0; invert < 2; ++invert) {
    check_threshold(self, (cop_scalar){self->value, COP_MAGNITUDE},
                    (cop_threshold_options){-1, 0, invert});
    check_threshold(self, (cop_scalar){self->value, 0},
                    (cop_threshold_options){0.7, INFINITY, invert});
    check_threshold(self, (cop_scalar){self->value, 0}, (cop_threshold_options){1, -1, invert});
    check_threshold(self, (cop_scalar){self->vector, 1},
                    (cop_threshold_options){-0.2, 0.1, invert});
    check_threshold(self, (cop_scalar){self->vector, COP_MAGNITUDE},
                    (cop_threshold_options){1.21, 2.03, invert});
  }
}

TEST(given_any_grid_when_thresholded_expect_the_oracles_mask) {
  fixture_for_each(check_values);
}

TEST(given_each_type_when_thresholded_expect_exact_comparisons) {
  fixture *self = fixture_named("explicit_ids");
  for (int type = 0; type < FIXTURE_TYPES; ++type) {
    const cop_scalar scalar = {self->typed[type], 1};
    check_threshold(self, scalar, (cop_threshold_options){fixture_middle(type), INFINITY, false});
    check_threshold(self, scalar, (cop_threshold_options){-1e300, fixture_middle(type), true});
  }
  fixture_free(self);
}

TEST(given_a_strided_field_when_thresholded_expect_the_oracles_mask) {
  fixture *self = fixture_named("binary");
  cop_field first_two = self->vector;
  first_two.components = 2;
  first_two.stride = 3;
  check_threshold(self, (cop_scalar){first_two, COP_MAGNITUDE},
                  (cop_threshold_options){0.3, 0.8, false});
  fixture_free(self);
}

TEST(given_huge_and_tiny_vectors_when_thresholded_expect_their_true_magnitude) {
  fixture *self = fixture_named("binary");
  double *values = (double *)self->typed[COP_FLOAT64].data;
  for (int i = 0; i < 2 * self->node_count; ++i) {
    values[i] *= i / 2 % 2 ? 1e200 : 1e-200;
  }
  check_threshold(self, (cop_scalar){self->typed[COP_FLOAT64], COP_MAGNITUDE},
                  (cop_threshold_options){5e-200, 5e200, false});
  fixture_free(self);
}

TEST(given_one_large_tree_when_thresholded_on_many_threads_expect_the_oracles_mask) {
  fixture *self = fixture_from_spec(
      &(fixture_spec){"large", {1, 1, 1}, 2, 7, SHAPE_FULL, MASK_NODES, .seed = 7});
  check_values(self);
  fixture_free(self);
}

TEST(given_bad_input_when_thresholded_expect_the_cause_and_no_mask) {
  fixture *self = fixture_named("binary");
  cop_scalar scalar = {self->value, 0};
  cop_context context = {0};
  uint8_t *mask = NULL;
  (void)cop_threshold(&context, &self->grid, &scalar, &(cop_threshold_options){NAN, 1, false},
                      &mask);
  assert_failed(&context, COP_BAD_INPUT, "NaN");
  context = (cop_context){0};
  scalar.field.count = 5;
  (void)cop_threshold(&context, &self->grid, &scalar, &(cop_threshold_options){0, 1, false}, &mask);
  assert_failed(&context, COP_BAD_INPUT, "'value' has 5 values");
  assert_null(mask);
  fixture_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_thresholded_expect_the_oracles_mask),
      cmocka_unit_test(given_each_type_when_thresholded_expect_exact_comparisons),
      cmocka_unit_test(given_a_strided_field_when_thresholded_expect_the_oracles_mask),
      cmocka_unit_test(given_huge_and_tiny_vectors_when_thresholded_expect_their_true_magnitude),
      cmocka_unit_test(
          given_one_large_tree_when_thresholded_on_many_threads_expect_the_oracles_mask),
      cmocka_unit_test(given_bad_input_when_thresholded_expect_the_cause_and_no_mask),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
