/* cop_forest_grow: all trees gain one level at a time, so one deep tree still uses every thread. */
#include "Grid/cop_builder.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"

#include <stdlib.h>

/* A family whose members are to be asked; at level 0, a root. */
typedef struct bud {
  cop_place parent;
  int64_t tree;
  uint32_t refined;
} bud;

typedef struct growth {
  cop_context *context;
  cop_geometry geometry;
  cop_bit_list *descriptors; /* per tree */
  bud *buds;
  int64_t bud_count;
  int level; /* of the buds' members */
} growth;

static int width_of(const growth *self) {
  return self->level > 0 ? self->geometry.children : 1;
}

static cop_place member_of(const growth *self, const bud *family, int member) {
  return self->level > 0 ? cop_place_of_child(&self->geometry, &family->parent, member)
                         : family->parent;
}

/* Returns how many members are refined. */
static int64_t ask(growth *self, cop_refine_fn refine, void *user) {
  enum { SHARE = 256 };
  cop_progress progress = cop_progress_begin(self->context, self->bud_count);
  int64_t refined = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : refined) num_threads(cop_threads(self->context))
  for (int64_t start = 0; start < self->bud_count; start += SHARE) {
    const bool going = cop_progress_add(&progress, SHARE);
    for (int64_t b = start; going && b < start + SHARE && b < self->bud_count; ++b) {
      for (int member = 0; member < width_of(self); ++member) {
        const cop_place place = member_of(self, &self->buds[b], member);
        const bool split = refine(user, &self->geometry, &place);
        self->buds[b].refined |= (uint32_t)split << member;
        refined += split;
      }
    }
  }
  return refined;
}

/* Records the answers, and replaces the buds by the `next_count` of the next level. */
static void advance(growth *self, int64_t next_count) {
  bud *next = cop_alloc(self->context, next_count, sizeof *next);
  int64_t count = 0;
  for (int64_t b = 0; b < self->bud_count && cop_ok(self->context); ++b) {
    const bud *family = &self->buds[b];
    (void)cop_bit_list_add(self->context, &self->descriptors[family->tree], family->refined,
                           width_of(self));
    for (uint32_t rest = family->refined; rest && count < next_count; rest &= rest - 1) {
      next[count++] =
          (bud){.parent = member_of(self, family, cop_bits_lowest(rest)), .tree = family->tree};
    }
  }
  free(self->buds);
  self->buds = next;
  self->bud_count = count;
  self->level += 1;
}

cop_status cop_forest_grow(cop_context *context, cop_forest *forest, int levels, size_t cell_bytes,
                           cop_refine_fn refine, void *user) {
  if (!cop_ok(context)) {
    return context->status;
  }
  cop_tree *trees = (cop_tree *)forest->grid.trees;
  const int64_t tree_count = forest->grid.tree_count;
  growth self = {.context = context,
                 .geometry = cop_geometry_of(&forest->grid.lattice),
                 .descriptors = cop_alloc_zeroed(context, tree_count, sizeof(cop_bit_list)),
                 .buds = cop_alloc(context, tree_count, sizeof(bud))};
  if (levels < 1 || levels > self.geometry.max_levels) {
    cop_fail(context, COP_BAD_INPUT, "Levels is %d; with branch factor %d it must be 1 to %d.",
             levels, self.geometry.lattice.branch, self.geometry.max_levels);
  }
  for (int64_t t = 0; self.buds && t < tree_count; ++t) {
    self.buds[self.bud_count++] =
        (bud){.parent = cop_place_of_root(&self.geometry, trees[t].root), .tree = t};
  }
  double bytes = 0;
  while (cop_ok(context) && self.bud_count > 0 && self.level + 1 < levels) {
    const int64_t refined = ask(&self, refine, user);
    const int64_t next_count = self.level + 2 < levels ? refined : 0;
    bytes += (double)refined * self.geometry.children * (double)cell_bytes;
    (void)cop_memory_fits(context, bytes + (double)(self.bud_count + next_count) * sizeof(bud));
    advance(&self, next_count);
  }
  free(self.buds);
  if (self.descriptors) {
#pragma omp parallel for schedule(guided) num_threads(cop_threads(context))
    for (int64_t t = 0; t < tree_count; ++t) {
      const cop_bit_list *bits = &self.descriptors[t];
      (void)cop_tree_describe(context, &self.geometry, &trees[t], bits->bits, 0, bits->count);
      free(bits->bits);
    }
  }
  free(self.descriptors);
  cop_forest_number(forest);
  return context->status;
}
