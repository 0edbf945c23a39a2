#include "Tree/cop_coarse.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_sweep.h"
#include "Grid/cop_values.h"

#include <math.h>

typedef struct evaluation {
  cop_operator operation;
  double fill;
  int branch;
  cop_array *result;
  bool saturated;
} evaluation;

/* An operator, for one family: combine the `members`, add `fills` times the fill value, divide. */
typedef struct recipe {
  uint32_t members;
  int fills;
  int divisor;
} recipe;

COP_INLINE recipe recipe_for(const evaluation *self, const cop_family *family, int width) {
  const uint32_t all = cop_bits_ones(width);
  const uint32_t absent = family->masked | family->empty;
  switch (self->operation) {
  case COP_AVERAGE:
    return (recipe){all & ~family->masked, cop_bits_count(family->masked), width};
  case COP_SPLATTING_AVERAGE:
    return (recipe){all & ~family->masked, cop_bits_count(family->masked), width / self->branch};
  case COP_UNMASKED_AVERAGE:
    return (recipe){all & ~absent, 0, width - cop_bits_count(absent)};
  case COP_ELDER_CHILD:
    return (recipe){all & ~absent & (absent + 1), 0, 1};
  default:
    return (recipe){all & ~absent, 0, 1};
  }
}

COP_INLINE bool has_result(const evaluation *self, recipe how) {
  return how.members || how.fills || self->operation == COP_SUM;
}

COP_INLINE double combine_reals(const evaluation *self, recipe how, double *values, int width) {
  const bool extreme = self->operation == COP_MIN || self->operation == COP_MAX;
  for (uint32_t rest = cop_bits_ones(width) & ~how.members; rest; rest &= rest - 1) {
    values[cop_bits_lowest(rest)] = extreme ? NAN : 0;
  }
  if (extreme) {
    const cop_range range = cop_values_range(values, width);
    return range.least > range.most ? NAN : self->operation == COP_MIN ? range.least : range.most;
  }
  double sum = how.fills ? how.fills * self->fill : 0;
  for (int i = 0; i < width; ++i) {
    sum += values[i];
  }
  return has_result(self, how) ? sum / how.divisor : NAN;
}

static cop_wide combine_integers(const evaluation *self, recipe how, const cop_family *family,
                                 int component) {
  const cop_array *array = self->result;
  if (!has_result(self, how)) {
    return cop_integer_nearest(self->fill);
  }
  cop_wide total = how.fills ? cop_integer_nearest(how.fills * self->fill) : 0;
  for (uint32_t rest = how.members; rest; rest &= rest - 1) {
    const int64_t id = cop_tree_id(family->tree, family->first + cop_bits_lowest(rest));
    const cop_wide value =
        cop_integer_get(array->type, array->data, id * array->components + component);
    if (self->operation != COP_MIN && self->operation != COP_MAX) {
      total += value;
    } else if (rest == how.members || (value < total) == (self->operation == COP_MIN)) {
      total = value;
    }
  }
  const int half = total < 0 ? -(how.divisor / 2) : how.divisor / 2;
  return how.divisor > 1 ? (total + half) / how.divisor : total;
}

COP_INLINE void evaluate_batch(int width, evaluation *self, const cop_batch *batch, int component) {
  const cop_array *array = self->result;
  const cop_reader reader = cop_reader_of(&(cop_scalar){cop_array_view(array), component});
  for (int f = 0; f < batch->count; ++f) {
    const cop_family *family = &batch->families[f];
    const recipe how = recipe_for(self, family, width);
    const int64_t at = cop_tree_id(family->tree, family->parent) * array->components + component;
    if (cop_type_is_real(array->type)) {
      double values[COP_MAX_CHILDREN];
      cop_reader_load(&reader, family->tree, family->first, width, values);
      cop_value_set(array->type, array->data, at, combine_reals(self, how, values, width));
    } else if (!cop_integer_set(array->type, array->data, at,
                                combine_integers(self, how, family, component))) {
      __atomic_store_n(&self->saturated, true, __ATOMIC_RELAXED);
    }
  }
}

/* Averages of whole families of small integers, as images have, need no wide arithmetic. Returns
 * false if the batch is anything else. */
static bool average_narrow(const evaluation *self, const cop_batch *batch) {
  bool plain = self->operation == COP_AVERAGE || self->operation == COP_UNMASKED_AVERAGE;
  for (int f = 0; plain && f < batch->count; ++f) {
    const cop_family *family = &batch->families[f];
    const cop_tree *tree = family->tree;
    plain = !tree->ids && !(family->masked | family->empty) &&
            cop_array_average_narrow(self->result, tree->first_id + family->parent,
                                     tree->first_id + family->first, batch->width);
  }
  return plain;
}

static void evaluate_kernel(void *user, cop_batch *batch) {
  evaluation *self = user;
  if (batch->level == 0 || average_narrow(self, batch)) {
    return;
  }
  for (int c = 0; c < self->result->components; ++c) {
    COP_WITH_WIDTH(batch->width, evaluate_batch, self, batch, c);
  }
}

cop_status cop_coarse_update(cop_context *context, const cop_grid *grid,
                             const cop_coarse_options *options, cop_array *array, bool *saturated) {
  if ((unsigned)options->operation > COP_SPLATTING_AVERAGE) {
    cop_fail(context, COP_BAD_INPUT, "There is no operator %d.", (int)options->operation);
  }
  const cop_field field = cop_array_view(array);
  if (cop_grid_check(context, grid) || !cop_field_check(context, &field, grid->id_count)) {
    return context->status;
  }
  evaluation self = {.operation = options->operation,
                     .fill = options->fill,
                     .branch = grid->lattice.branch,
                     .result = array};
  (void)cop_sweep(context, grid, evaluate_kernel, &self);
  if (saturated) {
    *saturated = self.saturated;
  }
  return context->status;
}

cop_status cop_coarse_evaluate(cop_context *context, const cop_grid *grid, const cop_field *field,
                               const cop_coarse_options *options, cop_array *result,
                               bool *saturated) {
  *result = (cop_array){0};
  if (!cop_field_check(context, field, grid->id_count) ||
      cop_array_create(context, field, field->count, result)) {
    return context->status;
  }
  if (cop_field_stride(field) == field->components) {
    cop_copy(context, result->data, field->data, field->count * cop_field_tuple_size(field));
  } else {
    cop_field_gather(field, NULL, field->count, result->data);
  }
  if (cop_coarse_update(context, grid, options, result, saturated)) {
    cop_array_free(result);
  }
  return context->status;
}
