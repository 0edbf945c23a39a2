#include "Leaves/cop_leaves.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_values.h"
#include "Leaves/cop_vertices.h"

#include <stdlib.h>
#include <string.h>

static bool check(cop_context *context, const cop_leaf_piece *pieces, int piece_count,
                  const cop_leaf_options *options) {
  if ((unsigned)options->form > COP_LEAF_DUAL) {
    cop_fail(context, COP_BAD_INPUT, "The form is %d; it must be 0, 1 or 2.", (int)options->form);
  }
  const cop_lattice *lattice = NULL;
  for (const cop_leaf_piece *piece = pieces; piece != pieces + piece_count; ++piece) {
    if (piece->grid->tree_count == 0) {
      continue;
    }
    if (lattice && !cop_lattice_equal(lattice, &piece->grid->lattice)) {
      cop_fail(context, COP_BAD_INPUT, "The parts of the grid differ in their roots.");
    }
    lattice = &piece->grid->lattice;
    for (int a = 0; a < options->field_count; ++a) {
      const cop_field *field = &piece->fields[a];
      if (cop_field_check(context, field, piece->grid->id_count) &&
          (field->type != pieces->fields[a].type ||
           field->components != pieces->fields[a].components)) {
        cop_fail(context, COP_BAD_INPUT, "The parts of the grid differ in their arrays.");
      }
    }
  }
  return cop_ok(context);
}

static void create_vertices(cop_context *context, int64_t count, cop_mesh *mesh) {
  if (!cop_mesh_create(context, count, count, 1, mesh)) {
    cop_array_free(&mesh->points);
    cop_copy(context, mesh->connectivity.data, mesh->offsets.data,
             count * cop_type_size(mesh->offsets.type));
  }
}

/* Moves the tuples that are kept to the front. `numbers` has the kept ones before each. */
static void compact(cop_array *array, const int64_t *numbers) {
  const size_t size = cop_type_size(array->type) * (size_t)array->components;
  char *tuples = array->data;
  for (int64_t from = 0, to = 0; tuples && from < array->count; from = to + 1) {
    for (to = from; to < array->count && numbers[to + 1] > numbers[to]; ++to) {
    }
    memmove(tuples + numbers[from] * size, tuples + from * size, (to - from) * size);
  }
  array->count = tuples ? numbers[array->count] : 0;
}

static void renumber(cop_context *context, const uint8_t *used, cop_leaves *leaves) {
  cop_section *section = &leaves->section;
  const cop_array connectivity = section->mesh.connectivity;
  const int64_t count = section->mesh.points.count;
  int64_t *numbers = cop_alloc(context, count + 1, sizeof *numbers);
  if (!numbers) {
    return;
  }
  numbers[0] = 0;
  for (int64_t p = 0; p < count; ++p) {
    numbers[p + 1] = numbers[p] + used[p];
  }
#pragma omp parallel for firstprivate(connectivity) num_threads(cop_threads(context))
  for (int64_t at = 0; at < connectivity.count; ++at) {
    cop_mesh_set_index(&connectivity, at, numbers[cop_mesh_index(&connectivity, at)]);
  }
  compact(&section->mesh.points, numbers);
  compact(&leaves->ids, numbers);
  compact(&leaves->levels, numbers);
  for (int a = 0; a < section->cell_array_count && cop_poll_now(context); ++a) {
    compact(&section->cell_arrays[a], numbers);
  }
  free(numbers);
}

static void drop_unused_points(cop_context *context, cop_leaves *leaves) {
  const cop_array connectivity = leaves->section.mesh.connectivity;
  const int64_t count = leaves->section.mesh.points.count;
  uint8_t *used = cop_alloc_zeroed(context, count, 1);
  if (!used) {
    return;
  }
#pragma omp parallel for firstprivate(connectivity) num_threads(cop_threads(context))
  for (int64_t at = 0; at < connectivity.count; ++at) {
    __atomic_store_n(&used[cop_mesh_index(&connectivity, at)], 1, __ATOMIC_RELAXED);
  }
  if (memchr(used, 0, count)) {
    renumber(context, used, leaves);
  }
  free(used);
}

/* The mesh has its points, and nothing else. */
static void join_centers(cop_context *context, const cop_numbering *numbering,
                         const cop_leaf_options *options, cop_leaves *leaves) {
  cop_mesh *mesh = &leaves->section.mesh;
  const cop_array points = mesh->points;
  *mesh = (cop_mesh){0};
  if (options->form == COP_LEAF_CENTERS) {
    create_vertices(context, numbering->leaf_count, mesh);
  } else {
    cop_vertices_as_cells(context, numbering, mesh);
  }
  mesh->points = points;
  if (options->form == COP_LEAF_DUAL) {
    drop_unused_points(context, leaves);
  }
  const cop_field like = cop_array_view(&mesh->points);
  if (options->places && !cop_array_create(context, &like, like.count, &leaves->centers)) {
    cop_copy(context, leaves->centers.data, like.data, like.count * sizeof(double[3]));
  }
}

cop_status cop_leaves_create(cop_context *context, const cop_leaf_piece *pieces, int piece_count,
                             const cop_leaf_options *options, cop_leaves *leaves) {
  cop_numbering numbering = {0};
  *leaves = (cop_leaves){0};
  if (check(context, pieces, piece_count, options) &&
      cop_numbering_create(context, pieces, piece_count, options, &numbering, leaves)) {
    if (options->form == COP_LEAF_CELLS) {
      cop_vertices_as_points(context, &numbering, &leaves->section.mesh);
    } else {
      join_centers(context, &numbering, options, leaves);
    }
  }
  cop_numbering_free(&numbering);
  return context->status;
}

void cop_leaves_free(cop_leaves *leaves) {
  cop_section_free(&leaves->section);
  cop_array_free(&leaves->ids);
  cop_array_free(&leaves->levels);
  cop_array_free(&leaves->centers);
}
