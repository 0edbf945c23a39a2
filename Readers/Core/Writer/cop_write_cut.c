#include "Writer/cop_write_cut.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_node.h"
#include "Grid/cop_tasks.h"
#include "Grid/cop_values.h"
#include "Parallel/cop_owners.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { NODES_AT_ONCE = 24, WORTH_THREADS = 1 << 16 };

COP_INLINE void add_span(cop_context *context, cop_spans *spans, int64_t first, int64_t count) {
  cop_span *last = spans->count > 0 ? &spans->items[spans->count - 1] : NULL;
  if (last && last->first + last->count == first) {
    last->count += count;
  } else if (cop_reserve(context, &spans->items, &spans->capacity, spans->count + 1,
                         sizeof(cop_span))) {
    spans->items[spans->count++] = (cop_span){first, count};
  }
}

static int share_of(const cop_context *context, int64_t trees) {
  return cop_tasks_share(trees, cop_threads(context), 64);
}

typedef struct cutter {
  cop_context *context;
  const cop_geometry *geometry;
  cop_grid grid; /* with the writer's own level limit too */
  cop_cut_tree *cut;
  cop_spans next; /* the nodes of the level below */
} cutter;

static void cut_nodes(cutter *self, uint32_t first, int width, int level) {
  cop_cut_tree *cut = self->cut;
  const cop_tree *tree = cut->tree;
  uint32_t refined = cop_family_refined(&self->grid, tree, first, width, level);
  if (self->grid.mask || self->grid.ghosts) {
    const uint32_t masked = cop_family_masked(&self->grid, tree, first, width) |
                            (cop_family_ghosts(&self->grid, tree, first, width) & ~refined);
    refined &= ~masked;
    cut->hides = cut->hides || masked;
    (void)cop_bit_list_add(self->context, &cut->masked, masked, width);
  }
  (void)cop_bit_list_add(self->context, &cut->refined, refined, width);
  for (; refined; refined &= refined - 1) {
    add_span(self->context, &self->next, tree->elder[first + cop_bits_lowest(refined)],
             self->geometry->children);
  }
  for (int i = 0; tree->ids && i < width; ++i) {
    add_span(self->context, &cut->ids, tree->ids[first + i], 1);
  }
  if (!tree->ids) {
    add_span(self->context, &cut->ids, tree->first_id + first, width);
  }
}

/* Returns the level's cells. */
static int64_t cut_level(cutter *self, const cop_spans *nodes, int level) {
  int64_t cells = 0;
  for (const cop_span *span = nodes->items; span < nodes->items + nodes->count; ++span) {
    for (int64_t done = 0; done < span->count; done += NODES_AT_ONCE) {
      const uint32_t first = (uint32_t)(span->first + done);
      const int width =
          span->count - done < NODES_AT_ONCE ? (int)(span->count - done) : NODES_AT_ONCE;
      if (!cop_family_check(self->context, &self->grid, self->geometry, self->cut->tree, first,
                            width, level)) {
        return 0;
      }
      cut_nodes(self, first, width, level);
    }
    cells += span->count;
  }
  return cells;
}

static void cut_tree(cop_context *context, const cop_geometry *geometry, int levels,
                     cop_cut_tree *cut) {
  cutter self = {context, geometry, *cut->piece->grid, cut, {0}};
  if (levels > 0 && (self.grid.level_limit == 0 || levels < self.grid.level_limit)) {
    self.grid.level_limit = levels;
  }
  int64_t level_cells[COP_MAX_LEVELS + 1];
  cop_spans nodes = {0};
  add_span(context, &nodes, 0, 1);
  for (; nodes.count > 0 && cop_ok(context); ++cut->levels) {
    level_cells[cut->levels] = cut_level(&self, &nodes, cut->levels);
    cut->cells += level_cells[cut->levels];
    if (cut->cells > cut->tree->node_count) {
      cop_fail(context, COP_BAD_INPUT, "Tree %" PRId64 " is damaged: a node has two parents.",
               cut->tree->root);
    }
    const cop_spans done = {nodes.items, 0, nodes.capacity};
    nodes = self.next;
    self.next = done;
  }
  cut->refined.count -= cut->levels > 0 ? level_cells[cut->levels - 1] : 0;
  cut->level_cells = cop_duplicate(context, level_cells, cut->levels, sizeof *level_cells);
  free(nodes.items);
  free(self.next.items);
}

/* A tree with a masked root belongs to nobody, but a lone piece keeps it as that one cell. */
static void list_trees(cop_context *context, const cop_geometry *geometry,
                       const cop_write_step *step, cop_cut *cut) {
  cop_owners owners;
  const bool found = cop_owners_find(context, geometry, step->pieces, step->piece_count, &owners);
  const cop_grid *lone =
      cop_rank_count(context) == 1 && step->piece_count == 1 ? step->pieces->grid : NULL;
  const int64_t count = !found ? 0 : lone ? lone->tree_count : owners.count;
  cut->trees = cop_alloc(context, count, sizeof *cut->trees);
  for (int64_t t = 0; cut->trees && t < count; ++t) {
    const cop_tree *tree = lone ? &lone->trees[t] : owners.holdings[t].tree;
    if (tree && !(lone && cop_cell_is_ghost(lone, cop_tree_id(tree, 0)))) {
      cut->trees[cut->count++] =
          (cop_cut_tree){.piece = lone ? step->pieces : owners.holdings[t].piece, .tree = tree};
    }
  }
  free(owners.holdings);
}

static int64_t table_count(const cop_cut_tree *tree, cop_table table) {
  return table == COP_DESCRIPTORS   ? tree->refined.count
         : table == COP_MASK        ? tree->cells
         : table == COP_LEVEL_CELLS ? tree->levels
                                    : 1;
}

static void sum_up(cop_context *context, cop_cut *cut) {
  int64_t sums[COP_TABLES + 1] = {0};
  for (int64_t t = 0; t < cut->count; ++t) {
    for (cop_table table = 0; table < COP_TABLES; ++table) {
      sums[table] += table_count(&cut->trees[t], table);
    }
    sums[COP_TABLES] += cut->trees[t].hides;
  }
  cut->cells = sums[COP_MASK];
  (void)cop_reduce_integers(context, sums, COP_TABLES + 1, COP_REDUCE_SUM);
  memcpy(cut->totals, sums, sizeof cut->totals);
  cut->hides = sums[COP_TABLES] > 0;
}

bool cop_cut_make(cop_context *context, const cop_write_step *step, cop_cut *cut) {
  *cut = (cop_cut){0};
  if (!cop_layout_share(context, step->pieces, step->piece_count, &cut->layout)) {
    return false;
  }
  if (cut->layout.grid.lattice.branch != 0) {
    const cop_geometry geometry = cop_geometry_of(&cut->layout.grid.lattice);
    list_trees(context, &geometry, step, cut);
#pragma omp parallel for schedule(dynamic, share_of(context, cut->count))                          \
    num_threads(cop_threads(context))
    for (int64_t t = 0; t < cut->count; ++t) {
      cut_tree(context, &geometry, step->levels, &cut->trees[t]);
    }
  } else if (cop_rank(context) == 0 && step->about->forest.grid.lattice.branch == 0) {
    cop_fail(context, COP_BAD_INPUT, "The input is empty.");
  } else if (cop_rank(context) == 0) {
    (void)cop_forest_create(context, &step->about->forest.grid.lattice, 0, &cut->layout);
  }
  sum_up(context, cut);
  return cop_ok(context);
}

void cop_cut_free(cop_cut *cut) {
  for (int64_t t = 0; t < cut->count; ++t) {
    free(cut->trees[t].level_cells);
    free(cut->trees[t].ids.items);
    free(cut->trees[t].refined.bits);
    free(cut->trees[t].masked.bits);
  }
  free(cut->trees);
  cop_forest_free(&cut->layout);
  *cut = (cop_cut){0};
}

void cop_bits_append(uint8_t *to, int64_t at, const uint8_t *from, int64_t count) {
  const int shift = (int)(at & 7);
  to += at >> 3;
  unsigned carry = 0;
  for (int64_t i = 0; i < cop_bits_bytes(count); ++i) {
    const unsigned byte = 8 * i + 8 <= count ? from[i] : from[i] & 0xff00U >> (count & 7);
    to[i] |= (uint8_t)(carry | byte >> shift);
    carry = byte << (8 - shift);
  }
  to[cop_bits_bytes(count)] |= (uint8_t)carry;
}

cop_type cop_table_type(cop_table table) {
  return table == COP_TREE_LEVELS                        ? COP_UINT32
         : table == COP_DESCRIPTORS || table == COP_MASK ? COP_UINT8
                                                         : COP_INT64;
}

cop_values cop_cut_table(cop_context *context, const cop_cut_tree *trees, int64_t count,
                         cop_table table) {
  int64_t total = 0;
  for (int64_t t = 0; t < count; ++t) {
    total += table_count(&trees[t], table);
  }
  cop_values values = {.type = cop_table_type(table)};
  values.bits = values.type == COP_UINT8 ? total : -1;
  values.size =
      values.bits >= 0 ? cop_bits_bytes(total) : total * (int64_t)cop_type_size(values.type);
  values.data = values.owned = cop_alloc_zeroed(context, values.size + 1, 1);
  for (int64_t t = 0, at = 0; values.owned && t < count; at += table_count(&trees[t++], table)) {
    const cop_cut_tree *tree = &trees[t];
    if (values.bits >= 0) {
      const cop_bit_list *list = table == COP_MASK ? &tree->masked : &tree->refined;
      cop_bits_append(values.owned, at, list->bits, list->count);
    } else if (table == COP_LEVEL_CELLS) {
      memcpy((int64_t *)values.owned + at, tree->level_cells, tree->levels * sizeof(int64_t));
    } else {
      (void)cop_integer_set(values.type, values.owned, at,
                            table == COP_TREE_ROOTS ? tree->tree->root : tree->levels);
    }
  }
  return values;
}

static bool is_in_order(const cop_cut_tree *trees, int64_t count, int field) {
  bool in_order = count > 0;
  for (int64_t t = 0; in_order && t < count; ++t) {
    const cop_field *view = &trees[t].piece->fields[field];
    in_order =
        trees[t].ids.count == 1 && trees[t].piece == trees[0].piece &&
        cop_field_stride(view) == view->components &&
        (t == 0 || trees[t].ids.items->first == trees[t - 1].ids.items->first + trees[t - 1].cells);
  }
  return in_order;
}

static void copy_cells(const cop_field *field, const cop_spans *ids, char *to) {
  const size_t tuple = cop_field_tuple_size(field);
  for (const cop_span *span = ids->items; span < ids->items + ids->count; ++span) {
    if (cop_field_stride(field) == field->components) {
      memcpy(to, (const char *)field->data + span->first * tuple, span->count * tuple);
    } else {
      cop_field view = *field;
      view.data = cop_field_tuple(field, span->first);
      cop_field_gather(&view, NULL, span->count, to);
    }
    to += span->count * tuple;
  }
}

static void gather(cop_context *context, const cop_cut_tree *trees, int64_t count, int field,
                   int64_t cells, char *to) {
  const size_t tuple = cop_field_tuple_size(&trees->piece->fields[field]);
  int64_t *starts = cop_alloc(context, count, sizeof *starts);
  for (int64_t t = 0; starts && t < count; ++t) {
    starts[t] = t > 0 ? starts[t - 1] + trees[t - 1].cells : 0;
  }
  const int64_t todo = starts ? count : 0;
#pragma omp parallel for schedule(dynamic, share_of(context, count))                               \
    num_threads(cop_threads(context)) if (cells > WORTH_THREADS)
  for (int64_t t = 0; t < todo; ++t) {
    copy_cells(&trees[t].piece->fields[field], &trees[t].ids, to + starts[t] * tuple);
  }
  free(starts);
}

static void replace(cop_values *values, void *data, int64_t size) {
  free(values->owned);
  values->data = values->owned = data;
  values->size = data ? size : 0;
}

void cop_values_pack_bits(cop_context *context, cop_values *values) {
  uint8_t *bits = cop_bits_new(context, values->size, NULL);
  if (bits) {
    cop_bits_pack(values->data, values->size, bits);
  }
  values->bits = bits ? values->size : 0;
  replace(values, bits, cop_bits_bytes(values->bits));
}

static void unpad_strings(cop_context *context, cop_values *values, int64_t count) {
  char *texts = cop_alloc(context, values->size + count, 1);
  int64_t size = 0;
  for (int64_t i = 0; texts && i < count; ++i) {
    const char *row = (const char *)values->data + i * (values->size / count);
    const size_t length = strnlen(row, values->size / count);
    memcpy(texts + size, row, length);
    texts[size + length] = '\0';
    size += (int64_t)length + 1;
  }
  replace(values, texts, size);
}

cop_values cop_cut_values(cop_context *context, const cop_cut_tree *trees, int64_t count, int field,
                          const cop_column *column, cop_kind kind) {
  cop_values values = {.bits = -1, .type = column->type};
  int64_t cells = 0;
  for (int64_t t = 0; t < count; ++t) {
    cells += trees[t].cells;
  }
  if (count > 0) {
    const cop_field *view = &trees->piece->fields[field];
    values.size = cells * (int64_t)cop_field_tuple_size(view);
    if (is_in_order(trees, count, field)) {
      values.data = cop_field_tuple(view, trees->ids.items->first);
    } else {
      replace(&values, cop_alloc(context, values.size, 1), values.size);
      gather(context, trees, count, field, cells, values.owned);
    }
  }
  if (kind == COP_BITS) {
    cop_values_pack_bits(context, &values);
  } else if (kind == COP_STRINGS) {
    unpad_strings(context, &values, cells * column->components);
  }
  return values;
}
