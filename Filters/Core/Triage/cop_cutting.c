#include "Triage/cop_cutting.h"

#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"
#include "Triage/cop_blanking.h"
#include "Triage/cop_overlap.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A piece without its ghosts. */
typedef struct plot {
  int extent[6];
  int rank;
  int piece;
} plot;

/* In a letter, the values of each field follow it. */
typedef struct fragment {
  int64_t id;
  int extent[6];
} fragment;

typedef struct cutter {
  cop_context *context;
  cop_cutting *cutting;
  const plot *plots;
  int64_t plot_count;
  const plot **homes; /* by id: the plot with most of it */
  int64_t *shares;    /* its cells there, and once the rows are listed, less the block's */
  int64_t *excesses;  /* by id: how many more cells the plots bring than it has */
} cutter;

static int64_t size_along(const int extent[6], int axis, bool cells) {
  const int64_t points = (int64_t)extent[2 * axis + 1] - extent[2 * axis] + 1;
  return points < 1 ? 0 : points - (cells && points > 1);
}

int64_t cop_extent_count(const int extent[6], bool cells) {
  return size_along(extent, 0, cells) * size_along(extent, 1, cells) * size_along(extent, 2, cells);
}

cop_value_box cop_extent_box(const int outer[6], const int extent[6], bool cells) {
  cop_value_box box = {.strides = {size_along(outer, 0, cells),
                                   size_along(outer, 0, cells) * size_along(outer, 1, cells)}};
  for (int axis = 0; axis < 3; ++axis) {
    box.size[axis] = size_along(extent, axis, cells);
    box.first += (extent[2 * axis] - outer[2 * axis]) * (axis ? box.strides[axis - 1] : 1);
  }
  return box;
}

cop_value_box cop_holder_box(const cop_triage_domain *domain, const cop_holder *holder, int field,
                             const int extent[6]) {
  const bool cells = cop_field_is_on_cells(domain, field);
  cop_value_box box = cop_extent_box(holder->extent, extent, cells);
  box.scalar.field = holder->fields[field];
  for (int axis = 0; axis < 3 && !cells; ++axis) {
    box.axes[axis] = domain->axes[axis] ? domain->axes[axis] + extent[2 * axis] : NULL;
  }
  return box;
}

void cop_value_box_copy(const cop_value_box *box, void *to) {
  cop_field row_of_tuples = box->scalar.field;
  const int64_t bytes = box->size[0] * (int64_t)cop_field_tuple_size(&row_of_tuples);
  for (int64_t row = 0; row < box->size[1] * box->size[2]; ++row) {
    row_of_tuples.data = cop_field_tuple(&box->scalar.field, cop_value_box_row(box, row));
    cop_field_gather(&row_of_tuples, NULL, box->size[0], (char *)to + row * bytes);
  }
}

void cop_cutting_extent(const cop_cutting *cutting, int64_t id, int extent[6]) {
  for (int axis = 0; axis < 3; id /= cutting->counts[axis++]) {
    const int64_t size = cutting->domain->block_size[axis];
    const int64_t from = cutting->whole[2 * axis] + id % cutting->counts[axis] * size;
    extent[2 * axis] = (int)from;
    extent[2 * axis + 1] = from + size < cutting->whole[2 * axis + 1]
                               ? (int)(from + size)
                               : cutting->whole[2 * axis + 1];
  }
}

static void trim_ghosts(const cop_triage_piece *piece, int extent[6]) {
  const int64_t size[2] = {size_along(extent, 0, true), size_along(extent, 1, true)};
  int64_t kept[6] = {INT32_MAX, -1, INT32_MAX, -1, INT32_MAX, -1};
  for (int64_t row = 0; row < size[1] * size_along(extent, 2, true); ++row) {
    const uint8_t *flags = piece->cell_flags + row * size[0];
    int64_t ends[6] = {0, size[0] - 1, row % size[1], row % size[1], row / size[1], row / size[1]};
    while (ends[0] < size[0] && (flags[ends[0]] & COP_GHOST)) {
      ++ends[0];
    }
    while (ends[1] > ends[0] && (flags[ends[1]] & COP_GHOST)) {
      --ends[1];
    }
    for (int side = 0; ends[0] < size[0] && side < 6; ++side) {
      kept[side] =
          (side % 2 ? ends[side] > kept[side] : ends[side] < kept[side]) ? ends[side] : kept[side];
    }
  }
  for (int side = 0; side < 6; side += 2) {
    const bool flat = extent[side] == extent[side + 1];
    extent[side + 1] = kept[1] < 0 ? extent[side] - 1 : extent[side] + (int)kept[side + 1] + !flat;
    extent[side] += kept[1] < 0 ? 0 : (int)kept[side];
  }
}

static void hold_piece(cop_context *context, const cop_cutting *cutting,
                       const cop_triage_piece *piece, cop_holder *holder) {
  const cop_triage_domain *domain = cutting->domain;
  memcpy(holder->extent, piece->extent, sizeof holder->extent);
  holder->fields = cop_alloc(context, cutting->field_count, sizeof(cop_field));
  for (int f = 0; holder->fields && f < cutting->field_count; ++f) {
    const bool cells = cop_field_is_on_cells(domain, f);
    const cop_field *like = cop_domain_field(domain, f);
    holder->fields[f] =
        cells ? piece->cell_fields[f - domain->point_field_count] : piece->point_fields[f];
    if (cop_field_check(context, &holder->fields[f], cop_extent_count(piece->extent, cells)) &&
        (holder->fields[f].type != like->type ||
         holder->fields[f].components != like->components)) {
      cop_fail(context, COP_BAD_INPUT, "Array '%s' has another type in a piece.",
               like->name ? like->name : "");
    }
    if (f == cop_flags_field(domain, cells) && cop_field_stride(&holder->fields[f]) != 1) {
      cop_fail(context, COP_BAD_INPUT, "The flags of a piece must lie in memory without gaps.");
    }
  }
}

/* Returns the number of ids. */
static int64_t lay_out(const cutter *self) {
  cop_cutting *cutting = self->cutting;
  double ids = self->plot_count > 0;
  for (int axis = 0; axis < 3; ++axis) {
    int *ends = cutting->whole + 2 * axis;
    for (int64_t p = 0; p < self->plot_count; ++p) {
      const int *extent = self->plots[p].extent + 2 * axis;
      ends[0] = p == 0 || extent[0] < ends[0] ? extent[0] : ends[0];
      ends[1] = p == 0 || extent[1] > ends[1] ? extent[1] : ends[1];
    }
    const int size = cutting->domain->block_size[axis];
    if (size < 1) {
      cop_fail(self->context, COP_BAD_INPUT, "The block size along %c is %d; it must be 1 or more.",
               "XYZ"[axis], size);
      return 0;
    }
    ids *= cutting->counts[axis] =
        (int)((size_along(cutting->whole, axis, true) + size - 1) / size);
  }
  if (ids > 1 << 28) {
    cop_fail(self->context, COP_BAD_INPUT, "There would be %.0f blocks. Make them larger.", ids);
  }
  return cop_ok(self->context) ? (int64_t)ids : 0;
}

/* Calls `visit` for each block in which a plot has cells, with their extent. */
static void for_each_part(const cutter *self, const plot *of,
                          void (*visit)(const cutter *, const plot *, const fragment *, void *),
                          void *user) {
  const cop_cutting *cutting = self->cutting;
  int64_t from[3];
  int64_t count[3];
  for (int a = 0; a < 3; ++a) {
    const int64_t first = (int64_t)of->extent[2 * a] - cutting->whole[2 * a];
    const int64_t cells = cutting->whole[2 * a] == cutting->whole[2 * a + 1]
                              ? 1
                              : size_along(of->extent, a, false) - 1;
    from[a] = first / cutting->domain->block_size[a];
    count[a] = cells > 0 ? (first + cells - 1) / cutting->domain->block_size[a] - from[a] + 1 : 0;
  }
  for (int64_t n = 0; n < count[0] * count[1] * count[2]; ++n) {
    fragment part = {.id = from[0] + n % count[0] +
                           cutting->counts[0] *
                               (from[1] + n / count[0] % count[1] +
                                cutting->counts[1] * (from[2] + n / count[0] / count[1]))};
    cop_cutting_extent(cutting, part.id, part.extent);
    for (int side = 0; side < 6; ++side) {
      part.extent[side] =
          (side % 2 ? of->extent[side] < part.extent[side] : of->extent[side] > part.extent[side])
              ? of->extent[side]
              : part.extent[side];
    }
    visit(self, of, &part, user);
  }
}

static void claim(const cutter *self, const plot *of, const fragment *part,
                  __attribute__((unused)) void *user) {
  self->excesses[part->id] += cop_extent_count(part->extent, true);
  if (cop_extent_count(part->extent, true) > self->shares[part->id]) {
    self->shares[part->id] = cop_extent_count(part->extent, true);
    self->homes[part->id] = of;
  }
}

static void require_home(const cutter *self, __attribute__((unused)) const plot *of,
                         const fragment *part, void *covered) {
  *(bool *)covered = *(bool *)covered && self->homes[part->id];
}

/* A plot with fewer dimensions than the domain has none of its cells. Splitting few cells among
 * many ranks makes such plots, on the faces of others; anywhere else one would be lost. */
static void check_flat(const cutter *self, const plot *of) {
  const int *whole = self->cutting->whole;
  int flat = -1;
  for (int up = 0; up < 2; ++up) {
    plot thick = *of;
    for (int side = 0; side < 6; side += 2) {
      int *ends = thick.extent + side;
      if (ends[0] == ends[1] && whole[side] < whole[side + 1]) {
        const bool rises = ends[0] == whole[side] || (up && ends[1] < whole[side + 1]);
        ends[rises] += rises ? 1 : -1;
        flat = side / 2;
      }
    }
    bool covered = true;
    if (flat >= 0) {
      for_each_part(self, &thick, require_home, &covered);
    }
    if (covered) {
      return;
    }
  }
  cop_fail(self->context, COP_BAD_INPUT,
           "A piece is flat along %c, but the pieces together are not. Triage it by itself.",
           "XYZ"[flat]);
}

static int64_t bytes_of(const cop_cutting *cutting, int field, const int extent[6]) {
  const int64_t bytes = cop_extent_count(extent, cop_field_is_on_cells(cutting->domain, field)) *
                        (int64_t)cop_field_tuple_size(cop_domain_field(cutting->domain, field));
  return (bytes + 7) / 8 * 8;
}

/* Whether one plot has all of a block, and no other has any. */
static bool is_in_place(const cutter *self, int64_t id) {
  return self->shares[id] == 0 && self->excesses[id] == 0;
}

/* Returns how many blocks this rank must put together. */
static int64_t list_rows(const cutter *self, int64_t ids) {
  cop_cutting *cutting = self->cutting;
  int64_t straddling = 0;
  for (int64_t id = 0; id < ids; ++id) {
    const plot *home = self->homes[id];
    cutting->rows[id] = home ? cutting->table.count : -1;
    if (home) {
      int extent[6];
      cop_cutting_extent(cutting, id, extent);
      cop_triage_row *row = &cutting->table.rows[cutting->table.count++];
      *row = (cop_triage_row){.id = id, .home = home->rank, .rank = home->rank};
      for (int f = 0; f < cutting->field_count; ++f) {
        row->bytes += bytes_of(cutting, f, extent);
      }
      self->shares[id] -= cop_extent_count(extent, true);
      self->excesses[id] -= cop_extent_count(extent, true);
      straddling += home->rank == cop_rank(self->context) && !is_in_place(self, id);
    }
  }
  return straddling;
}

static void send_part(const cutter *self, const plot *of, const fragment *part, void *mail) {
  const cop_cutting *cutting = self->cutting;
  const int rank = self->homes[part->id]->rank;
  if (is_in_place(self, part->id)) {
    cutting->holders[cutting->rows[part->id]] = &cutting->all[of->piece];
    return;
  }
  (void)cop_mail_write(self->context, mail, rank, part, sizeof *part);
  for (int f = 0; f < cutting->field_count; ++f) {
    void *place =
        cop_mail_write(self->context, mail, rank, NULL, bytes_of(cutting, f, part->extent));
    const cop_value_box box =
        cop_holder_box(cutting->domain, &cutting->all[of->piece], f, part->extent);
    if (place) {
      cop_value_box_copy(&box, place);
    }
  }
}

/* After the fields, its memory has a byte for each cell that has arrived. */
static cop_holder *holder_for(const cutter *self, int64_t id) {
  cop_cutting *cutting = self->cutting;
  cop_holder **holder = &cutting->holders[cutting->rows[id]];
  if (!*holder) {
    cop_holder *made = *holder = &cutting->all[cutting->holder_count++];
    cop_cutting_extent(cutting, id, made->extent);
    made->fields = cop_alloc(self->context, cutting->field_count, sizeof(cop_field));
    char *memory = made->memory = cop_alloc_zeroed(
        self->context,
        cutting->table.rows[cutting->rows[id]].bytes + cop_extent_count(made->extent, true), 1);
    for (int f = 0; memory && f < cutting->field_count;
         memory += bytes_of(cutting, f++, made->extent)) {
      made->fields[f] = *cop_domain_field(cutting->domain, f);
      made->fields[f].data = memory;
      made->fields[f].stride = 0;
    }
  }
  return (*holder)->memory ? *holder : NULL;
}

static void place_part(const cop_cutting *cutting, const cop_holder *part, const cop_holder *holder,
                       char *marks) {
  for (int f = 0; f <= cutting->field_count; ++f) {
    const bool marking = f == cutting->field_count;
    const cop_value_box box =
        cop_extent_box(holder->extent, part->extent, cop_field_is_on_cells(cutting->domain, f));
    const int64_t size = marking ? 1 : (int64_t)cop_field_tuple_size(&holder->fields[f]);
    const char *from = marking ? NULL : part->fields[f].data;
    char *to = marking ? marks : (char *)holder->fields[f].data;
    for (int64_t row = 0; row < box.size[1] * box.size[2]; ++row) {
      char *start = to + cop_value_box_row(&box, row) * size;
      (void)(marking ? memset(start, 1, box.size[0])
                     : memcpy(start, from + row * box.size[0] * size, box.size[0] * size));
    }
  }
}

static void place_parts(const cutter *self, const cop_letter *letter) {
  const cop_cutting *cutting = self->cutting;
  cop_holder view = {.fields = cop_alloc(self->context, cutting->field_count, sizeof(cop_field))};
  for (int64_t at = 0; view.fields && at < letter->size && cop_ok(self->context);) {
    const fragment *part = cop_letter_read(letter, &at, sizeof *part);
    memcpy(view.extent, part->extent, sizeof view.extent);
    for (int f = 0; f < cutting->field_count; ++f) {
      view.fields[f] = *cop_domain_field(cutting->domain, f);
      view.fields[f].data = cop_letter_read(letter, &at, bytes_of(cutting, f, part->extent));
      view.fields[f].stride = 0;
    }
    const cop_holder *holder = holder_for(self, part->id);
    if (!holder) {
      break;
    }
    char *marks = (char *)holder->memory + cutting->table.rows[cutting->rows[part->id]].bytes;
    if (self->excesses[part->id] > 0) {
      cop_overlap_place(self->context, cutting, &view, holder, marks);
    } else {
      place_part(cutting, &view, holder, marks);
    }
  }
  free(view.fields);
}

/* Collective. */
static void assemble(const cutter *self) {
  const cop_cutting *cutting = self->cutting;
  cop_mail mail = {0};
  for (const plot *of = self->plots; of != self->plots + self->plot_count; ++of) {
    if (of->rank == cop_rank(self->context)) {
      for_each_part(self, of, send_part, &mail);
    }
  }
  (void)cop_exchange(self->context, &mail);
  for (int64_t l = 0; l < mail.count; ++l) {
    place_parts(self, &mail.letters[l]);
  }
  cop_mail_free(&mail);
  for (int64_t r = 0; r < cutting->table.count; ++r) {
    const cop_holder *holder = cutting->holders[r];
    if (holder && holder->memory &&
        memchr((char *)holder->memory + cutting->table.rows[r].bytes, 0,
               cop_extent_count(holder->extent, true))) {
      cop_fail(self->context, COP_BAD_INPUT, "The pieces leave a gap in block %" PRId64 ".",
               cutting->table.rows[r].id);
    }
  }
}

/* Collective. */
static void cut(cutter *self, const cop_triage_piece *pieces, int piece_count) {
  cop_context *context = self->context;
  cop_cutting *cutting = self->cutting;
  const int64_t ids = lay_out(self);
  self->homes = cop_alloc_zeroed(context, ids, sizeof(plot *));
  self->shares = cop_alloc_zeroed(context, ids, sizeof(int64_t));
  self->excesses = cop_alloc_zeroed(context, ids, sizeof(int64_t));
  cutting->rows = cop_alloc(context, ids, sizeof(int64_t));
  cutting->table.rows = cop_alloc(context, ids, sizeof(cop_triage_row));
  cutting->holders = cop_alloc_zeroed(context, ids, sizeof(cop_holder *));
  if (cutting->holders) {
    for (int64_t p = 0; p < self->plot_count; ++p) {
      for_each_part(self, &self->plots[p], claim, NULL);
    }
    for (int64_t p = 0; p < self->plot_count; ++p) {
      check_flat(self, &self->plots[p]);
    }
    cutting->all =
        cop_alloc_zeroed(context, piece_count + list_rows(self, ids), sizeof(cop_holder));
  }
  for (int p = 0; cutting->all && p < piece_count; ++p) {
    hold_piece(context, cutting, &pieces[p], &cutting->all[cutting->holder_count++]);
  }
  if (cutting->all && cop_ok(context)) {
    assemble(self);
  }
  for (int64_t h = 0; h < cutting->holder_count && cop_ok(context); ++h) {
    cop_blanking_find(cutting->domain, &cutting->all[h]);
  }
  free(self->homes);
  free(self->shares);
  free(self->excesses);
}

static void check_flags(cop_context *context, const cop_triage_domain *domain, bool cells) {
  if (!(cells ? domain->has_cell_flags : domain->has_point_flags)) {
    return;
  }
  const int count = cells ? domain->cell_field_count : domain->point_field_count;
  const cop_field *last =
      count > 0 ? cop_domain_field(domain, cop_flags_field(domain, cells)) : NULL;
  if (!last || last->type != COP_UINT8 || last->components != 1) {
    cop_fail(context, COP_BAD_INPUT, "The last %s field must hold flags, an unsigned byte each.",
             cells ? "cell" : "point");
  }
}

bool cop_cutting_create(cop_context *context, const cop_triage_domain *domain,
                        const cop_triage_piece *pieces, int piece_count, cop_cutting *cutting) {
  *cutting =
      (cop_cutting){domain, .field_count = domain->point_field_count + domain->cell_field_count};
  check_flags(context, domain, false);
  check_flags(context, domain, true);
  cop_letter plots = {0};
  for (int p = 0; p < piece_count; ++p) {
    plot mine = {.rank = cop_rank(context), .piece = p};
    memcpy(mine.extent, pieces[p].extent, sizeof mine.extent);
    if (pieces[p].cell_flags && cop_extent_count(mine.extent, true) > 0) {
      trim_ghosts(&pieces[p], mine.extent);
    }
    (void)(cop_extent_count(mine.extent, true) > 0 &&
           cop_letter_write(context, &plots, &mine, sizeof mine));
  }
  if (cop_share_all(context, &plots)) {
    cut(&(cutter){context, cutting, (const plot *)plots.data,
                  .plot_count = plots.size / (int64_t)sizeof(plot)},
        pieces, piece_count);
  }
  free(plots.data);
  return cop_agree(context);
}

void cop_cutting_free(cop_cutting *cutting) {
  for (int64_t h = 0; h < cutting->holder_count; ++h) {
    free(cutting->all[h].fields);
    free(cutting->all[h].memory);
  }
  free(cutting->all);
  free(cutting->holders);
  free(cutting->rows);
  free(cutting->table.rows);
  *cutting = (cop_cutting){0};
}
