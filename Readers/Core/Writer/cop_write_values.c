#include "Writer/cop_write_values.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_tasks.h"
#include "Grid/cop_values.h"

#include <stdlib.h>
#include <string.h>

enum { WORTH_THREADS = 1 << 16 };

cop_type cop_table_type(cop_table table) {
  return table == COP_TREE_LEVELS                        ? COP_UINT32
         : table == COP_DESCRIPTORS || table == COP_MASK ? COP_UINT8
                                                         : COP_INT64;
}

cop_values cop_cut_table(cop_context *context, const cop_cut_tree *trees, int64_t count,
                         cop_table table) {
  int64_t total = 0;
  for (int64_t t = 0; t < count; ++t) {
    total += cop_table_count(&trees[t], table);
  }
  cop_values values = {.type = cop_table_type(table)};
  values.bits = values.type == COP_UINT8 ? total : -1;
  values.size =
      values.bits >= 0 ? cop_bits_bytes(total) : total * (int64_t)cop_type_size(values.type);
  values.data = values.owned = cop_alloc_zeroed(context, values.size, 1);
  for (int64_t t = 0, at = 0; values.owned && t < count;
       at += cop_table_count(&trees[t++], table)) {
    const cop_cut_tree *tree = &trees[t];
    if (values.bits >= 0) {
      const cop_bit_list *list = table == COP_MASK ? &tree->masked : &tree->refined;
      cop_bits_merge(values.owned, at, list->bits, 0, list->count);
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

static void copy_cells(cop_poller *poller, const cop_field *field, const cop_spans *ids, char *to) {
  const size_t tuple = cop_field_tuple_size(field);
  for (const cop_span *span = ids->items;
       span < ids->items + ids->count && cop_poll(poller, span->count) && cop_ok(poller->context);
       ++span) {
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
  cop_poller poller = {.context = context};
#pragma omp parallel for schedule(dynamic, cop_tasks_share(count, cop_threads(context), 64))       \
    firstprivate(poller) num_threads(cop_threads(context)) if (count > 1 && cells > WORTH_THREADS)
  for (int64_t t = 0; t < todo; ++t) {
    copy_cells(&poller, &trees[t].piece->fields[field], &trees[t].ids, to + starts[t] * tuple);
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
