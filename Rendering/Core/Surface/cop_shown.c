#include "Surface/cop_shown.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_sweep.h"

#include <stdlib.h>

typedef struct averaging {
  const cop_grid *grid;
  const cop_digest *digest;
  cop_shown *shown;
  double *weights; /* by slot: the part of the node that has values */
} averaging;

COP_INLINE void average_family(int width, const averaging *self, const cop_family *family) {
  const cop_tree *tree = family->tree;
  const int64_t base = self->digest->first_slot[tree - self->grid->trees];
  double values[COP_MAX_CHILDREN];
  cop_reader_load(&self->shown->reader, tree, family->first, width, values);
  double sum = 0;
  double total = 0;
  for (int i = 0; i < width; ++i) {
    double weight = (family->masked >> i & 1) || isnan(values[i]) ? 0 : 1.0 / width;
    if (family->refined >> i & 1) {
      const int64_t below = base + cop_family_slot(tree->elder[family->first + i], width);
      values[i] = self->shown->means[below];
      weight = self->weights[below] / width;
    }
    if (weight > 0) {
      sum += weight * values[i];
      total += weight;
    }
  }
  const int64_t slot = base + cop_family_slot(family->first, width);
  self->shown->means[slot] = total > 0 ? sum / total : NAN;
  self->weights[slot] = total;
}

static void average_kernel(void *user, cop_batch *batch) {
  for (int f = 0; batch->level > 0 && f < batch->count; ++f) {
    COP_WITH_WIDTH(batch->width, average_family, user, &batch->families[f]);
  }
}

cop_status cop_shown_create(cop_context *context, const cop_grid *grid, const cop_digest *digest,
                            const cop_scalar *scalar, cop_coarse_value coarse, cop_shown *shown) {
  *shown = (cop_shown){.coarse = coarse};
  if (grid->tree_count == 0 || !cop_scalar_check(context, scalar, grid->id_count)) {
    return context->status;
  }
  shown->reader = cop_reader_of(scalar);
  if (coarse == COP_SHOW_MEAN) {
    const int64_t slots = digest->first_slot[grid->tree_count];
    averaging self = {grid, digest, shown, cop_alloc(context, slots, sizeof(double))};
    shown->means = cop_alloc(context, slots, sizeof(double));
    cop_sweep(context, grid, average_kernel, &self);
    free(self.weights);
  } else if (coarse != COP_SHOW_STORED) {
    cop_range_index_create(context, grid, scalar, &shown->index);
  }
  return context->status;
}

void cop_shown_free(cop_shown *shown) {
  free(shown->means);
  cop_range_index_free(shown->index);
  *shown = (cop_shown){0};
}

typedef struct gathering {
  const cop_shown *const *shown;
  double *values;
} gathering;

static void gather_run(void *user, const cop_face_run *run) {
  const gathering *self = user;
  for (int64_t f = 0; f < run->count; ++f) {
    const cop_face *face = &run->faces[f];
    self->values[run->start + f] = cop_shown_value(self->shown[face->piece], face->id, face->slot);
  }
}

cop_status cop_shown_gather(cop_context *context, const cop_faces *faces,
                            const cop_shown *const *shown, cop_array *array) {
  const cop_field like = {.type = COP_FLOAT64, .components = 1};
  if (!cop_array_create(context, &like, faces->count, array)) {
    cop_faces_visit(context, faces, gather_run, &(gathering){shown, array->data});
  }
  return context->status;
}

static void sample_run(void *user, const cop_face_run *run) {
  const cop_face_piece *pieces = user;
  for (cop_face *face = run->faces; face != run->faces + run->count; ++face) {
    if (face->slot != COP_NO_SLOT) {
      face->id = pieces[face->piece].digest->samples[face->slot];
    }
  }
}

void cop_faces_sample(cop_context *context, const cop_face_piece *pieces, cop_faces *faces) {
  cop_faces_visit(context, faces, sample_run, (void *)pieces);
}
