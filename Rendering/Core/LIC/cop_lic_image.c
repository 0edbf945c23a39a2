/* LIC at the points of an image. Each rank does those in its cells, and sends them where they are
 * wanted. */
#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "LIC/cop_convolver.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* In spacings. Points would often lie on faces, where the cell found, and so the line, depends on
 * the partition. */
static const double NUDGE[3] = {1.7e-3, 1.1e-3, 2.3e-3};

typedef struct result {
  int32_t index[3];
  float value;
  float speed;
  float unused; /* letters are made of 8 bytes */
} result;

typedef struct sampling {
  cop_context *context;
  cop_lic_image *image;
  const int (*extents)[6]; /* of each rank */
  cop_mail mail;
  cop_convolver convolver;
} sampling;

static bool has(const int extent[6], const int32_t index[3], int first_axis) {
  bool within = true;
  for (int axis = first_axis; axis < 3; ++axis) {
    within = within && index[axis] >= extent[2 * axis] && index[axis] <= extent[2 * axis + 1];
  }
  return within;
}

static void store(cop_lic_image *image, const result *one) {
  int64_t at = 0;
  for (int axis = 2; axis >= 0; --axis) {
    const int *ends = image->extent + 2 * axis;
    at = at * (ends[1] - ends[0] + 1) + one->index[axis] - ends[0];
  }
  ((float *)image->values.data)[at] = one->value;
  ((float *)image->speeds.data)[at] = one->speed;
  ((uint8_t *)image->valid.data)[at] = 1;
}

static void hand_out(sampling *self, const result *row, int count) {
  for (int rank = 0; count > 0 && rank < cop_rank_count(self->context); ++rank) {
    for (int i = 0; i < count && has(self->extents[rank], row->index, 1); ++i) {
      if (!has(self->extents[rank], row[i].index, 0)) {
        continue;
      }
      if (rank == cop_rank(self->context)) {
        store(self->image, &row[i]);
      } else {
#pragma omp critical(cop_lic_mail)
        (void)cop_mail_write(self->context, &self->mail, rank, &row[i], sizeof *row);
      }
    }
  }
}

/* Returns the steps taken. */
static int64_t sample_row(sampling *self, int64_t number, result *row) {
  const cop_lic_image *image = self->image;
  const cop_flow *flow = self->convolver.flow;
  int32_t index[3] = {0, (int32_t)(number % image->dimensions[1]),
                      (int32_t)(number / image->dimensions[1])};
  cop_spot spot = {.part = NULL};
  int64_t steps = 0;
  int count = 0;
  for (; index[0] < image->dimensions[0]; ++index[0]) {
    double point[3];
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] = image->origin[axis] + index[axis] * image->spacing[axis];
    }
    cop_flow_from_data(flow, point, point);
    for (int axis = 0; axis < 3; ++axis) {
      const bool last = index[axis] > 0 && index[axis] + 1 == image->dimensions[axis];
      point[axis] += (last ? -NUDGE[axis] : NUDGE[axis]) * image->spacing[axis] * flow->scale;
    }
    if (cop_flow_approach(flow, point, COP_OWNED_HOLDER, &spot)) {
      const float speed =
          (float)cop_v4_length(cop_terms_at(spot.solid.kind, spot.solid.flow, spot.at));
      const float value = speed > 0 ? cop_convolve(&self->convolver, &spot, &steps) : 0;
      row[count] = (result){{index[0], index[1], index[2]}, value, speed, 0};
      count += isfinite(speed) != 0;
    }
  }
  hand_out(self, row, count);
  return steps;
}

static void lay_out(cop_context *context, const double bounds[6], cop_lic_image *image) {
  double count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int points = image->dimensions[axis];
    const int *ends = image->extent + 2 * axis;
    const bool any = bounds[0] <= bounds[1];
    const double width = any ? bounds[2 * axis + 1] - bounds[2 * axis] : 1;
    image->origin[axis] = any ? bounds[2 * axis] + (points == 1 ? width / 2 : 0) : 0;
    image->spacing[axis] = width / (points > 1 ? points - 1 : 1);
    count *= fmax(0, 1.0 + ends[1] - ends[0]);
    if (points < 1) {
      cop_fail(context, COP_BAD_INPUT, "The dimension along %c is %d; it must be 1 or more.",
               "XYZ"[axis], points);
    }
  }
  const cop_field likes[3] = {{.type = COP_FLOAT32, .components = 1, .name = "LIC"},
                              {.type = COP_FLOAT32, .components = 1, .name = "Speed"},
                              {.type = COP_UINT8, .components = 1, .name = "vtkValidPointMask"}};
  cop_array *arrays[3] = {&image->values, &image->speeds, &image->valid};
  for (int a = 0; a < 3 && cop_ok(context) && cop_memory_fits(context, 9 * count); ++a) {
    if (cop_array_create(context, &likes[a], (int64_t)count, arrays[a]) == COP_OK) {
      memset(arrays[a]->data, 0, (size_t)count * cop_type_size(likes[a].type));
    }
  }
}

cop_status cop_lic_sample(cop_context *context, const cop_flow *flow,
                          const cop_lic_options *options, cop_lic_image *image) {
  image->values = image->speeds = image->valid = (cop_array){0};
  sampling self = {.context = context, .image = image};
  lay_out(context, flow->bounds, image);
  cop_lic_options resolved = *options;
  if (options->frequency == 0) {
    resolved.frequency = cop_convolver_frequency(flow);
    for (int axis = 0; axis < 3; ++axis) {
      const double finest = image->dimensions[axis] > 1 ? 0.5 / image->spacing[axis] : INFINITY;
      resolved.frequency = fmin(resolved.frequency, finest);
    }
  }
  (void)cop_convolver_prepare(context, flow, &resolved, &self.convolver);
  const int threads = cop_threads(context);
  result *rows = cop_alloc(context, (int64_t)threads * image->dimensions[0], sizeof *rows);
  void *extents = cop_gather_all(context, image->extent, sizeof image->extent);
  self.extents = (const int(*)[6])extents;
  const int64_t count = extents && rows ? (int64_t)image->dimensions[1] * image->dimensions[2] : 0;
  cop_progress progress = cop_progress_begin(context, count);
  int64_t steps = 0;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 8) reduction(+ : steps)
  for (int64_t row = 0; row < count; ++row) {
    if (cop_progress_add(&progress, 1)) {
      steps += sample_row(&self, row, rows + (int64_t)omp_get_thread_num() * image->dimensions[0]);
    }
  }
  image->steps = steps;
  (void)cop_exchange(context, &self.mail);
  for (int64_t l = 0; l < self.mail.count; ++l) {
    const cop_letter *letter = &self.mail.letters[l];
    for (int64_t offset = 0; offset < letter->size;) {
      store(image, cop_letter_read(letter, &offset, sizeof(result)));
    }
  }
  cop_mail_free(&self.mail);
  free(extents);
  free(rows);
  return context->status;
}
