#include "Parallel/cop_layout.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_values.h"

#include <stdlib.h>
#include <string.h>

static const char *name_of(const cop_field *field) {
  return field->name ? field->name : "";
}

/* The structs travel whole; the reader replaces their pointers by what follows them. */
static void write_layout(cop_context *context, const cop_piece *piece, cop_letter *letter) {
  const cop_lattice *lattice = &piece->grid->lattice;
  (void)cop_letter_write(context, letter, lattice, sizeof *lattice);
  for (int axis = 0; axis < 3; ++axis) {
    (void)cop_letter_write(context, letter, lattice->coordinates[axis],
                           lattice->points[axis] * (int64_t)sizeof(double));
  }
  for (int f = 0; f < piece->field_count; ++f) {
    const char *name = name_of(&piece->fields[f]);
    (void)cop_letter_write(context, letter, &piece->fields[f], sizeof(cop_field));
    (void)cop_letter_write(context, letter, name, (int64_t)strlen(name) + 1);
  }
}

static void read_layout(cop_context *context, const cop_letter *letter, cop_forest *layout) {
  int64_t at = 0;
  cop_lattice lattice = *(const cop_lattice *)cop_letter_read(letter, &at, sizeof lattice);
  for (int axis = 0; axis < 3; ++axis) {
    lattice.coordinates[axis] =
        cop_letter_read(letter, &at, lattice.points[axis] * (int64_t)sizeof(double));
  }
  (void)cop_forest_create(context, &lattice, 0, layout);
  while (at < letter->size) {
    cop_field field = *(const cop_field *)cop_letter_read(letter, &at, sizeof field);
    field.name = cop_letter_read(letter, &at, (int64_t)strlen(letter->data + at) + 1);
    (void)cop_forest_add_array(context, layout, &field);
  }
}

static void compare(cop_context *context, const cop_piece *piece, const cop_forest *layout) {
  if (!cop_lattice_equal(&piece->grid->lattice, &layout->grid.lattice)) {
    cop_fail(context, COP_BAD_INPUT, "The grid's roots differ from those of its first piece.");
  }
  if (piece->field_count != layout->array_count) {
    cop_fail(context, COP_BAD_INPUT, "The grid has %d arrays here, but %d in its first piece.",
             piece->field_count, layout->array_count);
  }
  for (int f = 0; f < piece->field_count && cop_ok(context); ++f) {
    const cop_field *field = &piece->fields[f];
    const cop_array *model = &layout->arrays[f];
    if (field->type != model->type || field->components != model->components ||
        strcmp(name_of(field), model->name) != 0) {
      cop_fail(context, COP_BAD_INPUT,
               "Array '%s' differs in name or type from '%s' in the first piece.", name_of(field),
               model->name);
    }
  }
}

bool cop_layout_of_first(cop_context *context, const cop_piece *pieces, int piece_count,
                         cop_forest *layout) {
  cop_letter letter = {0};
  *layout = (cop_forest){0};
  for (int p = 0; p < piece_count; ++p) {
    const cop_piece *piece = &pieces[p];
    if (cop_grid_check(context, piece->grid) || piece->grid->tree_count == 0) {
      continue;
    }
    for (int f = 0; f < piece->field_count; ++f) {
      (void)cop_field_check(context, &piece->fields[f], piece->grid->id_count);
    }
    if (letter.size == 0) {
      write_layout(context, piece, &letter);
    }
  }
  if (cop_share_first(context, &letter) && letter.size > 0) {
    read_layout(context, &letter, layout);
  }
  free(letter.data);
  return cop_agree(context);
}

bool cop_layout_share(cop_context *context, const cop_piece *pieces, int piece_count,
                      cop_forest *layout) {
  (void)cop_layout_of_first(context, pieces, piece_count, layout);
  for (int p = 0; p < piece_count && cop_ok(context); ++p) {
    if (pieces[p].grid->tree_count > 0) {
      compare(context, &pieces[p], layout);
    }
  }
  return cop_agree(context);
}
