/* Which cells each rank gets as ghosts. Claims spread from cell to cell where the cells lie now,
 * one layer in each round. */
#include "Grid/cop_box.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "LIC/cop_deal.h"

#include <stdlib.h>
#include <string.h>

/* That a rank gets a cell. */
typedef struct claim {
  int64_t index;
  int64_t earlier; /* 1 + the cell's claim before this one */
  int32_t rank;
  float left[2]; /* how far lines go on after entering it: downstream, upstream */
} claim;

/* A point beyond a face that has no cell of the same points. */
typedef struct probe {
  double point[3];
  int64_t face; /* 8 index + face */
} probe;

typedef struct spreading {
  cop_context *context;
  const cop_flow *flow;
  const cop_lot *lots;
  cop_records joints; /* a face, and the rank and index of a cell that a probe found beyond it */
  claim *claims;
  int64_t count;
  int64_t capacity;
  int64_t *latest; /* for each cell, 1 + its last claim */
  cop_mail mail;
} spreading;

static int64_t own_neighbour(const cop_part *part, int64_t cell, int face) {
  const int64_t next = cop_part_beside(part, cell, face);
  return next >= 0 && cop_part_owns(part, next) ? part->first + next : -1;
}

static void send_probes(spreading *self, const double (*bounds)[6], int64_t index) {
  const cop_part *part = cop_flow_part(self->flow, index);
  cop_spot spot = {.part = NULL};
  const cop_form *form = &COP_FORMS[part->cells ? part->cells[index - part->first].kind : 0];
  for (int face = 0; face < form->face_count; ++face) {
    if (own_neighbour(part, index - part->first, face) >= 0) {
      continue;
    }
    if (!spot.part) {
      cop_spot_enter(self->flow, part, index - part->first, &spot);
    }
    const int8_t *at = form->faces[face];
    const cop_v4 *corners = form->corners;
    probe one = {.face = 8 * index + face};
    cop_solid_beyond(&spot.solid,
                     (corners[at[0]] + corners[at[1]] + corners[at[2]] + corners[at[3]]) / 4, face,
                     one.point);
    for (int rank = 0; rank < cop_rank_count(self->context); ++rank) {
      if (cop_box_holds(bounds[rank], one.point)) {
        (void)cop_mail_write(self->context, &self->mail, rank, &one, sizeof one);
      }
    }
  }
}

/* Both sides learn of a hit, because a large cell's probe finds one of many small ones. */
static void answer_probes(spreading *self, const cop_letter *letter, cop_mail *answers) {
  const int me = cop_rank(self->context);
  for (int64_t offset = 0; offset < letter->size;) {
    const probe *one = cop_letter_read(letter, &offset, sizeof *one);
    cop_spot spot;
    if (cop_flow_locate(self->flow, one->point, COP_OWNED_HOLDER, &spot)) {
      int face;
      (void)cop_form_depth(&COP_FORMS[spot.solid.kind], spot.at, &face);
      const int64_t index = spot.part->first + spot.cell;
      const int64_t theirs[3] = {one->face, me, index};
      const int64_t mine[3] = {8 * index + face, letter->rank, one->face / 8};
      (void)cop_mail_write(self->context, answers, letter->rank, theirs, sizeof theirs);
      (void)cop_mail_write(self->context, answers, me, mine, sizeof mine);
    }
  }
}

static void find_joints(spreading *self) {
  const cop_flow *flow = self->flow;
  double mine[6] = COP_NO_BOUNDS;
  for (int p = 0; p < flow->part_count; ++p) {
    cop_samples_widen(self->context, &flow->parts[p].block.mesh, mine);
  }
  for (int i = 0; i < 6; ++i) {
    mine[i] = (mine[i] - flow->origin[i / 2]) * flow->scale;
  }
  void *bounds = cop_gather_all(self->context, mine, sizeof mine);
  for (int64_t index = 0; bounds && index < flow->cell_count && cop_poll_at(self->context, index);
       ++index) {
    if (self->lots[index].owner >= 0) {
      send_probes(self, (const double(*)[6])bounds, index);
    }
  }
  free(bounds);
  (void)cop_exchange(self->context, &self->mail);
  cop_mail answers = {0};
  for (int64_t l = 0; l < self->mail.count; ++l) {
    answer_probes(self, &self->mail.letters[l], &answers);
  }
  cop_mail_free(&self->mail);
  self->joints = cop_records_receive(self->context, &answers, 3);
}

/* A way counts only if it leads clearly farther than those of the rank's earlier claims. */
static void add_claim(spreading *self, claim fresh) {
  fresh.earlier = self->latest[fresh.index];
  for (int64_t at = fresh.earlier; at > 0; at = self->claims[at - 1].earlier) {
    const claim *old = &self->claims[at - 1];
    for (int way = 0; old->rank == fresh.rank && way < 2; ++way) {
      fresh.left[way] = fresh.left[way] > 1.1F * old->left[way] ? fresh.left[way] : 0;
    }
  }
  if ((fresh.left[0] > 0 || fresh.left[1] > 0) &&
      cop_reserve(self->context, &self->claims, &self->capacity, self->count + 1, sizeof(claim))) {
    self->claims[self->count++] = fresh;
    self->latest[fresh.index] = self->count;
  }
}

/* For each face and way, how far lines go on beyond it: 0 unless the ray from the cell's centre
 * leaves by that face or nearly so. */
static void cast_from_centre(const cop_flow *flow, const claim *from, float left[8][2]) {
  const float near_edge = 2; /* at 1.25, no number of layers closes the seams of a dynamo */
  const cop_part *part = cop_flow_part(flow, from->index);
  cop_spot spot;
  cop_heading heading;
  cop_spot_enter(flow, part, from->index - part->first, &spot);
  memset(left, 0, 8 * sizeof *left);
  for (int way = 0; way < 2 && cop_solid_heading(&spot.solid, spot.at, way ? -1 : 1, &heading);
       ++way) {
    cop_v4 hits[2];
    int face;
    cop_form_hits(&COP_FORMS[spot.solid.kind], spot.at, heading.local, hits);
    const float nearest = cop_least_of(hits, &face);
    const cop_v4 rates = 1 / hits[0] + 1 / hits[1];
    const float mean_chord = 2 / (rates[0] + rates[1] + rates[2] + rates[3]);
    for (face = 0; face < 8; ++face) {
      left[face][way] = hits[face / 4][face % 4] <= near_edge * nearest
                            ? fmaxf(from->left[way] - mean_chord, 0)
                            : 0;
    }
  }
}

/* `reach` is how far lines go on beyond every face, or 0 to follow the vectors. */
static void pass_on(spreading *self, claim from, float reach) {
  const cop_part *part = cop_flow_part(self->flow, from.index);
  const cop_records joints = self->joints;
  float left[8][2];
  for (int face = 0; face < 8; ++face) {
    left[face][0] = left[face][1] = reach;
  }
  if (reach == 0) {
    cast_from_centre(self->flow, &from, left);
  }
  for (int face = 0; face < 6; ++face) {
    const int64_t next = own_neighbour(part, from.index - part->first, face);
    if (next >= 0) {
      add_claim(self, (claim){next, 0, from.rank, {left[face][0], left[face][1]}});
    }
  }
  for (int64_t at = cop_records_before(joints, 8 * (uint64_t)from.index);
       at < joints.count && (int64_t)(joints.words[3 * at].bits / 8) == from.index; ++at) {
    const cop_word *joint = joints.words + 3 * at;
    const float *beyond = left[joint[0].bits % 8];
    const claim next = {(int64_t)joint[2].bits, 0, from.rank, {beyond[0], beyond[1]}};
    (void)cop_mail_write(self->context, &self->mail, (int)joint[1].bits, &next, sizeof next);
  }
}

static void spread(spreading *self, const cop_lic_partition_options *options, float reach) {
  int64_t first = 0;
  for (int layer = 0; layer < options->ghost_layers; ++layer) {
    for (const int64_t end = self->count; first < end && cop_poll_at(self->context, first);
         ++first) {
      pass_on(self, self->claims[first],
              options->ghost_method == COP_GHOSTS_BY_VECTORS && layer > 0 ? 0 : reach);
    }
    (void)cop_exchange(self->context, &self->mail);
    for (int64_t l = 0; l < self->mail.count; ++l) {
      const cop_letter *letter = &self->mail.letters[l];
      for (int64_t offset = 0; offset < letter->size;) {
        add_claim(self, *(const claim *)cop_letter_read(letter, &offset, sizeof(claim)));
      }
    }
    cop_mail_free(&self->mail);
    int64_t fresh = self->count - first;
    if (!cop_reduce_integers(self->context, &fresh, 1, COP_REDUCE_SUM) || fresh == 0) {
      break;
    }
  }
}

/* A rank may claim a cell several times. */
static bool is_repeat(const spreading *self, const claim *one) {
  int64_t at = one->earlier;
  while (at > 0 && self->claims[at - 1].rank != one->rank) {
    at = self->claims[at - 1].earlier;
  }
  return at > 0;
}

cop_records cop_deal_ghosts(cop_context *context, const cop_convolver *convolver,
                            const cop_lot *lots, const cop_lic_partition_options *options) {
  const cop_flow *flow = convolver->flow;
  spreading self = {.context = context,
                    .flow = flow,
                    .lots = lots,
                    .latest = cop_alloc_zeroed(context, flow->cell_count, sizeof(int64_t))};
  for (int64_t index = 0; self.latest && index < flow->cell_count && cop_poll_at(context, index);
       ++index) {
    if (lots[index].owner >= 0) {
      add_claim(&self, (claim){index, 0, lots[index].owner, {INFINITY, INFINITY}});
    }
  }
  if (self.latest && cop_rank_count(context) > 1 && options->ghost_layers > 0) {
    find_joints(&self);
    spread(&self, options, (float)(convolver->spacing * convolver->taps));
  }
  cop_records orders = {cop_alloc(context, 2 * self.count, sizeof(cop_word)), 0, 2};
  for (int64_t i = 0; orders.words && i < self.count; ++i) {
    orders.words[2 * orders.count].bits = (uint64_t)self.claims[i].rank;
    orders.words[2 * orders.count + 1].bits = (uint64_t)self.claims[i].index;
    orders.count += !is_repeat(&self, &self.claims[i]);
  }
  free(self.joints.words);
  free(self.claims);
  free(self.latest);
  return orders;
}
