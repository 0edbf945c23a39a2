#include "cloud.h"

#include "Grid/cop_comm.h"

#include <math.h>

static double value_at(cloud_values values, const double at[3]) {
  const double wave = sin(3 * at[0] + 1) + cos(2 * at[1]) * at[2] + 0.3 * at[1] - 0.4;
  return values == CLOUD_STEP ? (wave > 0.2) : values == CLOUD_SMOOTH ? wave : 1e6 + wave;
}

static void spoil(cloud *self, int i) {
  sample *one = &self->samples[i];
  const double values[] = {NAN, INFINITY, FILL_VALUE};
  one->value = i % 23 < 3 ? values[i % 23] : one->value;
  self->flags[i] = i % 23 == 3 ? COP_GHOST : i % 23 == 4 ? COP_HIDDEN_POINT : 0;
  one->at[0] = i % 23 == 5 ? NAN : one->at[0];
  one->vector[0] = i % 5 == 0 ? NAN : i % 5 == 1 ? (float)FILL_VALUE : one->vector[0];
}

cloud cloud_create(const cloud_spec *spec) {
  cloud self = {*spec, fixture_alloc(spec->count, sizeof(sample)), fixture_alloc(spec->count, 1)};
  uint64_t state = 7 + spec->count;
  for (int i = 0; i < spec->count; ++i) {
    sample *one = &self.samples[i];
    const double scale = spec->clustered ? pow(10, -4 * fixture_random(&state)) : 1;
    for (int axis = 0; axis < 3; ++axis) {
      const double offset = (axis + 1) * scale * (fixture_random(&state) - 0.4);
      one->at[axis] = 0.3 + (spec->flat_axes >> axis & 1 ? 0 : offset);
    }
    one->value = value_at(spec->values, one->at);
    one->vector[0] = (float)fixture_random(&state);
    one->vector[1] = (float)one->at[1];
    if (spec->clustered && i % 8 == 7) {
      memcpy(one->at, self.samples[1].at, sizeof one->at);
    }
    self.flags[i] = 0;
    if (spec->spoiled) {
      spoil(&self, i);
    }
  }
  return self;
}

void cloud_free(cloud *self) {
  free(self->samples);
  free(self->flags);
}

cop_bins *cloud_bin(cop_context *context, const cloud *self) {
  const int givers = cop_rank_count(context) > 1 ? cop_rank_count(context) - 1 : 1;
  const int giver = cop_rank(context) - (cop_rank_count(context) > 1);
  const int64_t stride = sizeof(sample) / sizeof(double);
  cop_samples blocks[2];
  cop_field vectors[2];
  for (int b = 0; b < 2 && giver >= 0; ++b) {
    const int first = self->spec.count * (2 * giver + b) / (2 * givers);
    const int count = self->spec.count * (2 * giver + b + 1) / (2 * givers) - first;
    const sample *one = self->samples + first;
    vectors[b] = (cop_field){.data = one->vector,
                             .type = COP_FLOAT32,
                             .components = 2,
                             .count = count,
                             .stride = 2 * stride};
    const cop_field points = {
        .data = one->at, .type = COP_FLOAT64, .components = 3, .count = count, .stride = stride};
    blocks[b] = (cop_samples){.points = points,
                              .point_flags = self->flags + first,
                              .scalar.field = points,
                              .fields = &vectors[b]};
    blocks[b].scalar.field.data = &one->value;
    blocks[b].scalar.field.components = 1;
  }
  cop_bins_options options = {
      .field_count = 1, .fill_values = (double[]){FILL_VALUE}, .fill_value_count = 1};
  memcpy(options.roots, self->spec.roots, sizeof options.roots);
  cop_bins *bins = NULL;
  (void)cop_bins_create(context, blocks, giver >= 0 ? 2 : 0, &options, &bins);
  return bins;
}

typedef struct audit {
  const cloud *input;
  const cop_resample_options *options;
  const cop_forest *forest;
  const cop_tree *tree;
  double bound;
  cop_resample_report found;
  int64_t samples;
  double least_refined; /* priorities */
  double most_unrefined;
} audit;

typedef struct group {
  const sample **members;
  int count;
  double box[6];
  double priority; /* the least error on the way from the root */
} group;

#define audit_that(SELF, CONDITION) fixture_assert(&(SELF)->input->spec, CONDITION)

static bool near(double ours, double expected, double noise) {
  return isnan(expected) ? isnan(ours) : fabs(ours - expected) <= 1e-9 * fabs(expected) + noise;
}

static double stored(const audit *self, int array, int64_t at) {
  return ((const double *)self->forest->arrays[array].data)[at];
}

static void check_vector(const audit *self, const group *node, int64_t id) {
  for (int c = 0; c < 2; ++c) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < node->count; ++i) {
      const float value = node->members[i]->vector[c];
      const bool valid = !isnan(value) && value != (float)FILL_VALUE;
      sum += valid ? value : 0;
      count += valid;
    }
    audit_that(self, near(stored(self, COP_RESAMPLE_FIELDS, 2 * id + c), count ? sum / count : NAN,
                          1e-12));
  }
}

/* Returns the node's error. */
static double check_statistics(const audit *self, const group *node, int64_t id, int depth) {
  long double sum = 0;
  cop_summary summary = {.count = node->count, .least = INFINITY, .most = -INFINITY};
  for (int i = 0; i < node->count; ++i) {
    sum += node->members[i]->value;
    summary.least = fmin(summary.least, node->members[i]->value);
    summary.most = fmax(summary.most, node->members[i]->value);
  }
  summary.mean = (double)(sum / node->count);
  double largest = 0;
  for (int i = 0; i < node->count; ++i) {
    summary.squares += pow(node->members[i]->value - summary.mean, 2);
    largest = fmax(largest, fabs(node->members[i]->value - summary.mean));
  }
  const double size = fmax(fabs(summary.least), fabs(summary.most));
  const double scale = fmax(fmax(fabs(summary.mean), self->options->mean_floor), 1e-6 * size);
  const double errors[2] = {sqrt(summary.squares / node->count), largest};
  const double noise = 1e-14 * size;
  audit_that(self, near(stored(self, COP_RESAMPLE_MEAN, id), summary.mean, noise));
  for (int e = 0; e < 2; ++e) {
    audit_that(self, near(stored(self, COP_RESAMPLE_ERRORS + e, id), errors[e], noise));
    audit_that(self, near(stored(self, COP_RESAMPLE_ERRORS + 2 + e, id),
                          size > 0 ? errors[e] / scale : 0, size > 0 ? noise / scale : 0));
  }
  check_vector(self, node, id);
  const cop_resample_options *options = self->options;
  if (options->criterion == COP_SUM_OF_SQUARES) {
    return node->count * pow(stored(self, COP_RESAMPLE_ERRORS + COP_STANDARD_DEVIATION, id), 2);
  }
  return options->error ? options->error(options->error_user, &summary, node->box, depth)
                        : stored(self, COP_RESAMPLE_ERRORS + (int)options->criterion, id);
}

static void check_rule(audit *self, const group *node, double error, int depth, bool refined) {
  const cop_resample_options *options = self->options;
  bool meets = options->region != NULL;
  bool inside = meets;
  for (int i = 0; options->region && i < 6; i += 2) {
    meets = meets && node->box[i] < options->region[i + 1] && node->box[i + 1] > options->region[i];
    inside =
        inside && node->box[i] >= options->region[i] && node->box[i + 1] <= options->region[i + 1];
  }
  const bool region_unmet = meets && error > options->region_error_bound;
  const bool unmet = region_unmet || (!inside && error > self->bound);
  if (refined) {
    audit_that(self, depth < options->max_depth);
    audit_that(self, options->leaf_budget ? error > 0 : unmet);
    self->least_refined = fmin(self->least_refined, node->priority);
    return;
  }
  const bool starved = options->leaf_budget && region_unmet && depth < options->max_depth;
  audit_that(self, !unmet || starved || depth == options->max_depth);
  if (depth < options->max_depth && !inside) {
    self->most_unrefined = fmax(self->most_unrefined, node->priority);
    self->found.error_bound = fmax(self->found.error_bound, error);
  }
  self->found.leaves += 1;
  self->found.stopped_leaves += unmet && !starved;
  self->found.starved_leaves += starved;
  self->found.largest_error = fmax(self->found.largest_error, error);
  self->found.region_error = fmax(self->found.region_error, meets ? error : 0);
  self->samples += node->count;
}

/* The members of `whole` in the box, whose upper faces count only at the end of the lattice. */
static group select_in(const cop_lattice *lattice, const group *whole, const double box[6]) {
  group part = {fixture_alloc(whole->count, sizeof(sample *)), 0, {0}, whole->priority};
  memcpy(part.box, box, sizeof part.box);
  for (int i = 0; i < whole->count; ++i) {
    bool inside = true;
    for (int axis = 0; axis < 3; ++axis) {
      const double at = whole->members[i]->at[axis];
      const double end = lattice->coordinates[axis][lattice->points[axis] - 1];
      inside =
          inside && at >= box[2 * axis] && (at < box[2 * axis + 1] || box[2 * axis + 1] == end);
    }
    if (inside) {
      part.members[part.count++] = whole->members[i];
    }
  }
  return part;
}

static void check_node(audit *self, const group *parent, const double box[6], uint32_t local,
                       int depth) {
  const cop_grid *grid = &self->forest->grid;
  const cop_tree *tree = self->tree;
  group node = select_in(&grid->lattice, parent, box);
  const int64_t id = tree->first_id + local;
  const bool refined = local < tree->elder_count && tree->elder[local] != COP_NO_CHILD;
  audit_that(self, ((int64_t *)self->forest->arrays[COP_RESAMPLE_COUNT].data)[id] == node.count);
  audit_that(self, bit_at(grid->mask, id) == (node.count == 0));
  audit_that(self, node.count > 0 || !refined);
  if (node.count > 0) {
    const double error = check_statistics(self, &node, id, depth);
    node.priority = fmin(node.priority, error);
    check_rule(self, &node, error, depth, refined);
  }
  for (int corner = 0, child = 0; refined && corner < 8; ++corner) {
    double half[6];
    bool exists = true;
    for (int axis = 0; axis < 3; ++axis) {
      const int upper = corner >> axis & 1;
      exists = exists && (!upper || grid->lattice.points[axis] > 1);
      half[2 * axis + upper] = box[2 * axis + upper];
      half[2 * axis + !upper] = (box[2 * axis] + box[2 * axis + 1]) / 2;
    }
    if (exists) {
      check_node(self, &node, half, tree->elder[local] + child++, depth + 1);
    }
  }
  free((void *)node.members);
}

void cloud_check(const cloud *self, const cop_resample_options *options, const cop_forest *forest,
                 const cop_resample_report *report) {
  group all = {fixture_alloc(self->spec.count, sizeof(sample *)), 0, {0}, INFINITY};
  for (int i = 0; i < self->spec.count; ++i) {
    const sample *one = &self->samples[i];
    if (!self->flags[i] && isfinite(one->value) && one->value != FILL_VALUE && !isnan(one->at[0])) {
      all.members[all.count++] = one;
    }
  }
  audit run = {.input = self,
               .options = options,
               .forest = forest,
               .bound = report->error_bound,
               .least_refined = INFINITY};
  const cop_lattice *lattice = &forest->grid.lattice;
  for (int64_t t = 0; t < forest->grid.tree_count; ++t) {
    run.tree = &forest->grid.trees[t];
    double box[6];
    for (int64_t axis = 0, root = run.tree->root; axis < 3; ++axis) {
      const int active = lattice->points[axis] > 1;
      const int roots = lattice->points[axis] - active;
      box[2 * axis] = lattice->coordinates[axis][root % roots];
      box[2 * axis + 1] = lattice->coordinates[axis][root % roots + active];
      root /= roots;
    }
    check_node(&run, &all, box, 0, 0);
  }
  audit_that(&run, run.samples == all.count);
  audit_that(&run, run.found.leaves == report->leaves);
  audit_that(&run, near(report->largest_error, run.found.largest_error, 0));
  audit_that(&run, near(report->region_error, run.found.region_error, 0));
  audit_that(&run, report->error_bound ==
                       (options->leaf_budget ? run.found.error_bound : options->error_bound));
  audit_that(&run, options->region || run.least_refined >= run.most_unrefined);
  audit_that(&run, report->stopped_leaves == run.found.stopped_leaves);
  audit_that(&run, report->starved_leaves == run.found.starved_leaves);
  free((void *)all.members);
}
