#include "Parallel/cop_owners.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_node.h"
#include "Grid/cop_order.h"
#include "Grid/cop_poll.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

/* Inclusive root indices. */
typedef struct extent {
  int low[3];
  int high[3];
} extent;

static bool touch(const extent *a, const extent *b) {
  bool touching = true;
  for (int axis = 0; axis < 3; ++axis) {
    touching = touching && a->low[axis] - 1 <= b->high[axis] && b->low[axis] - 1 <= a->high[axis];
  }
  return touching;
}

static extent extent_of_root(const cop_geometry *geometry, int64_t number) {
  const cop_place place = cop_place_of_root(geometry, number);
  const int *root = place.root;
  return (extent){{root[0], root[1], root[2]}, {root[0], root[1], root[2]}};
}

static extent extent_of_all(const cop_geometry *geometry, const cop_owners *owners) {
  extent all = {{INT_MAX, INT_MAX, INT_MAX}, {INT_MIN, INT_MIN, INT_MIN}};
  for (int64_t i = 0; i < owners->count; ++i) {
    const extent one = extent_of_root(geometry, owners->holdings[i].root);
    for (int axis = 0; axis < 3; ++axis) {
      all.low[axis] = one.low[axis] < all.low[axis] ? one.low[axis] : all.low[axis];
      all.high[axis] = one.high[axis] > all.high[axis] ? one.high[axis] : all.high[axis];
    }
  }
  return all;
}

static int by_root_and_rank(const void *a, const void *b) {
  const int order = cop_order_int64(a, b);
  return order ? order : ((const cop_holding *)a)->rank - ((const cop_holding *)b)->rank;
}

static void add(cop_context *context, cop_owners *owners, cop_holding holding) {
  if (cop_reserve(context, &owners->holdings, &owners->capacity, owners->count + 1,
                  sizeof holding)) {
    owners->holdings[owners->count++] = holding;
  }
}

static void list_own(cop_context *context, const cop_geometry *geometry, const cop_piece *piece,
                     cop_owners *owners) {
  const cop_grid *grid = piece->grid;
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    const cop_tree *tree = &grid->trees[t];
    if (cop_family_check(context, grid, geometry, tree, 0, 1, 0) && cop_tree_is_owned(grid, tree)) {
      add(context, owners, (cop_holding){tree->root, cop_rank(context), piece, tree});
    }
  }
}

static void list_neighbours(cop_context *context, const cop_geometry *geometry,
                            cop_owners *owners) {
  const extent mine = extent_of_all(geometry, owners);
  extent *all = cop_gather_all(context, &mine, sizeof mine);
  cop_mail mail = {0};
  for (int rank = 0; all && rank < cop_rank_count(context); ++rank) {
    const bool near = rank != cop_rank(context) && touch(&mine, &all[rank]);
    cop_letter *letter = near ? cop_mail_to(context, &mail, rank) : NULL;
    for (int64_t i = 0; letter && i < owners->count; ++i) {
      const extent root = extent_of_root(geometry, owners->holdings[i].root);
      if (touch(&root, &all[rank])) {
        (void)cop_letter_write(context, letter, &owners->holdings[i].root, sizeof(int64_t));
      }
    }
  }
  free(all);
  (void)cop_exchange(context, &mail);
  for (int64_t i = 0; i < mail.count; ++i) {
    const cop_letter *letter = &mail.letters[i];
    for (int64_t at = 0; at < letter->size;) {
      const int64_t *root = cop_letter_read(letter, &at, sizeof *root);
      add(context, owners, (cop_holding){.root = *root, .rank = letter->rank});
    }
  }
  cop_mail_free(&mail);
}

/* Tells equal copies of a tree from copies that each hide what the other shows. */
static int64_t fingerprint(cop_poller *poller, const cop_holding *holding) {
  const cop_grid *grid = holding->piece->grid;
  uint64_t hash = 0;
  for (uint32_t node = 0; node < holding->tree->node_count && cop_poll(poller, 1); ++node) {
    const int64_t id = cop_tree_id(holding->tree, node);
    const bool hidden = (uint64_t)id >= (uint64_t)grid->id_count || cop_cell_is_ghost(grid, id) ||
                        (grid->mask && cop_bit_get(grid->mask, id));
    hash = hash * 0x100000001b3ULL + 1 + hidden + (cop_tree_elder(holding->tree, node) ? 2 : 0);
  }
  return (int64_t)(hash >> 1);
}

static void refuse_copies(cop_context *context, int64_t root, int rank, int other) {
  cop_fail(context, COP_BAD_INPUT,
           "Ranks %d and %d have different copies of tree %" PRId64
           ". Each tree must be whole on one rank, and masked, a ghost or absent elsewhere.",
           rank, other, root);
}

/* Leaves each root with its lowest holder, to whom the others send their fingerprints. */
static void settle_copies(cop_context *context, cop_owners *owners) {
  cop_mail mail = {0};
  cop_poller poller = {.context = context};
  int64_t count = 0;
  for (int64_t i = 0; i < owners->count; ++i) {
    const cop_holding holding = owners->holdings[i];
    if (count == 0 || holding.root != owners->holdings[count - 1].root) {
      owners->holdings[count++] = holding;
    } else if (holding.tree && cop_ok(context)) {
      const int64_t claim[2] = {holding.root, fingerprint(&poller, &holding)};
      (void)cop_mail_write(context, &mail, owners->holdings[count - 1].rank, claim, sizeof claim);
    }
  }
  owners->count = count;
  (void)cop_exchange(context, &mail);
  for (int64_t i = 0; i < mail.count; ++i) {
    for (int64_t at = 0; at < mail.letters[i].size && cop_ok(context);) {
      const int64_t *claim = cop_letter_read(&mail.letters[i], &at, 2 * sizeof *claim);
      if (claim[1] != fingerprint(&poller, cop_owner_of(owners, claim[0]))) {
        refuse_copies(context, claim[0], cop_rank(context), mail.letters[i].rank);
      }
    }
  }
  cop_mail_free(&mail);
}

bool cop_owners_find(cop_context *context, const cop_geometry *geometry, const cop_piece *pieces,
                     int piece_count, cop_owners *owners) {
  *owners = (cop_owners){0};
  for (int p = 0; p < piece_count; ++p) {
    list_own(context, geometry, &pieces[p], owners);
  }
  list_neighbours(context, geometry, owners);
  if (owners->count > 0) {
    qsort(owners->holdings, owners->count, sizeof(cop_holding), by_root_and_rank);
  }
  settle_copies(context, owners);
  return cop_agree(context);
}

const cop_holding *cop_owner_of(const cop_owners *owners, int64_t root) {
  const cop_holding key = {.root = root};
  return owners->count > 0
             ? bsearch(&key, owners->holdings, owners->count, sizeof key, cop_order_int64)
             : NULL;
}
