#include "testing.h"

#include "Tree/cop_coarse.h"

#include <math.h>

static const double FILL = 5;

__extension__ typedef __int128 wide;

static bool has_visible_leaf(const fixture *self, int number) {
  const fixture_node *node = &self->nodes[number];
  bool found = node->visible && node->leaf;
  for (int c = 0; node->visible && !node->leaf && !found && c < self->children; ++c) {
    found = has_visible_leaf(self, node->elder + c);
  }
  return found;
}

static long double stored(cop_type type, long double value) {
  const int bits = 8 * (int)cop_type_size(type);
  if (type >= COP_FLOAT32) {
    return type == COP_FLOAT32 ? (float)value : (double)value;
  }
  return type % 2 ? fminl(fmaxl(value, 0), ldexpl(1, bits) - 1)
                  : fminl(fmaxl(value, -ldexpl(1, bits - 1)), ldexpl(1, bits - 1) - 1);
}

static long double mean_of(cop_type type, const long double *values, int count, int divisor) {
  long double sum = 0;
  wide exact = 0;
  for (int i = 0; i < count; ++i) {
    sum += values[i];
    exact += type < COP_FLOAT32 ? (wide)values[i] : 0;
  }
  const wide whole = exact / divisor;
  const wide rest = exact % divisor;
  return type < COP_FLOAT32 ? (long double)(whole + (2 * rest >= divisor) - (2 * rest <= -divisor))
                            : sum / divisor;
}

/* What a coarse cell should hold, given its children's expected values. */
static long double combine(const fixture *self, cop_operator operation, cop_type type, int number,
                           const long double *expected) {
  const int elder = self->nodes[number].elder;
  long double all[COP_MAX_CHILDREN] = {0};
  long double present[COP_MAX_CHILDREN] = {0};
  long double least = NAN;
  long double most = NAN;
  int count = 0;
  for (int c = 0; c < self->children; ++c) {
    all[c] = self->nodes[elder + c].masked ? FILL : expected[elder + c];
    if (has_visible_leaf(self, elder + c)) {
      present[count++] = all[c];
      least = fminl(least, all[c]);
      most = fmaxl(most, all[c]);
    }
  }
  if (operation == COP_AVERAGE || operation == COP_SPLATTING_AVERAGE) {
    return mean_of(type, all, self->children,
                   self->children / (operation == COP_AVERAGE ? 1 : self->spec.branch));
  }
  if (operation == COP_SUM) {
    return mean_of(type, present, count, 1);
  }
  if (count == 0) {
    return type < COP_FLOAT32 ? FILL : NAN;
  }
  return operation == COP_MIN           ? least
         : operation == COP_MAX         ? most
         : operation == COP_ELDER_CHILD ? present[0]
                                        : mean_of(type, present, count, count);
}

static void check_field(const fixture *self, const cop_field *field, cop_operator operation) {
  cop_context context = {.threads = 1 + (int)self->spec.seed % 4};
  cop_array array;
  (void)cop_coarse_evaluate(&context, &self->grid, field, &(cop_coarse_options){operation, FILL},
                            &array, NULL);
  assert_ok(&context);
  const cop_field result = cop_array_view(&array);
  long double *expected = fixture_alloc(self->node_count, sizeof *expected);
  for (int c = 0; c < field->components; ++c) {
    for (int n = self->node_count - 1; n >= 0; --n) {
      const fixture_node *node = &self->nodes[n];
      const bool evaluated = node->visible && !node->leaf;
      const long double got = fixture_get(&result, node->id, c);
      expected[n] = evaluated
                        ? stored(field->type, combine(self, operation, field->type, n, expected))
                        : fixture_get(field, node->id, c);
      const double precision = field->type == COP_FLOAT32 ? 1e-6 : 1e-12;
      const bool rounded = evaluated && field->type >= COP_FLOAT32;
      fixture_assert(self,
                     got == expected[n] || (isnan(got) && isnan(expected[n])) ||
                         (rounded && fabsl(got - expected[n]) < precision * (10 + fabsl(got))));
    }
  }
  free(expected);
  cop_array_free(&array);
}

static void check_operators(const fixture *self) {
  for (cop_operator operation = COP_MIN; operation <= COP_SPLATTING_AVERAGE; ++operation) {
    check_field(self, &self->value, operation);
    check_field(self, &self->vector, operation);
    check_field(self, &self->typed[self->spec.seed % FIXTURE_TYPES], operation);
  }
}

TEST(given_any_grid_when_evaluated_expect_the_oracles_values) {
  fixture_for_each(check_operators);
}

TEST(given_one_large_tree_when_evaluated_on_many_threads_expect_the_oracles_values) {
  fixture *self = fixture_from_spec(
      &(fixture_spec){"large", {1, 1, 1}, 2, 7, SHAPE_FULL, MASK_LEAVES, .seed = 7});
  check_field(self, &self->typed[COP_INT64], COP_UNMASKED_AVERAGE);
  fixture_free(self);
}

TEST(given_a_strided_field_when_evaluated_expect_the_oracles_values) {
  fixture *self = fixture_named("masked_nodes");
  cop_field first = self->vector;
  first.components = 1;
  first.stride = 3;
  check_field(self, &first, COP_SUM);
  fixture_free(self);
}

TEST(given_a_known_family_when_evaluated_expect_the_documented_values) {
  static const double faces[] = {0, 1};
  static const uint32_t elder[] = {1};
  static const uint8_t first_child_masked[] = {0x40};
  static const int8_t values[] = {0, -100, 60, 20, 70};
  static const int8_t expected[] = {20, 70, 127, 39, 50, 60, 78};
  const cop_tree tree = {.node_count = 5, .elder = elder, .elder_count = 1};
  const cop_grid grid = {
      {2, {2, 2, 1}, {faces, faces, faces}, false}, &tree, 1, 5, .mask = first_child_masked};
  const cop_field field = {values, COP_INT8, 1, .count = 5};
  for (cop_operator operation = COP_MIN; operation <= COP_SPLATTING_AVERAGE; ++operation) {
    cop_context context = {0};
    cop_array array;
    bool saturated = false;
    (void)cop_coarse_evaluate(&context, &grid, &field, &(cop_coarse_options){operation, FILL},
                              &array, &saturated);
    assert_ok(&context);
    assert_int_equal(*(int8_t *)array.data, expected[operation]);
    assert_int_equal(saturated, operation == COP_SUM);
    cop_array_free(&array);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_evaluated_expect_the_oracles_values),
      cmocka_unit_test(
          given_one_large_tree_when_evaluated_on_many_threads_expect_the_oracles_values),
      cmocka_unit_test(given_a_strided_field_when_evaluated_expect_the_oracles_values),
      cmocka_unit_test(given_a_known_family_when_evaluated_expect_the_documented_values),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
