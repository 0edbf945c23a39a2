/* The boxes are halved again and again. Two halves are compared only if their hulls touch, and not
 * once they are known to be one region. */
#include "ADR/cop_regions.h"

#include "ADR/cop_links.h"
#include "Grid/cop_box.h"
#include "Grid/cop_memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct half {
  int64_t first;
  int64_t end;
} half;

/* That of a half with more than one box is kept at its middle. */
typedef struct hull {
  double bounds[6];
  bool connected;
} hull;

typedef struct linker {
  cop_records boxes;
  hull *hulls;
  int64_t *leaders;
  int64_t regions;
} linker;

static int64_t middle_of(half part) {
  return part.first + (part.end - part.first) / 2;
}

static hull hull_of(const linker *self, half part) {
  if (part.end - part.first > 1) {
    return self->hulls[middle_of(part)];
  }
  hull one = {.connected = true};
  memcpy(one.bounds, self->boxes.words + part.first * COP_REGION_WORDS + 1, sizeof one.bounds);
  return one;
}

static int64_t leader_of(const linker *self, int64_t box) {
  while (self->leaders[box] != box) {
    box = self->leaders[box] = self->leaders[self->leaders[box]];
  }
  return box;
}

static bool are_one(const linker *self, half a, half b) {
  return hull_of(self, a).connected && hull_of(self, b).connected &&
         leader_of(self, a.first) == leader_of(self, b.first);
}

static void link_halves(linker *self, half a, half b) {
  if (!cop_boxes_touch(hull_of(self, a).bounds, hull_of(self, b).bounds) || are_one(self, a, b)) {
    return;
  }
  if (a.end - a.first < b.end - b.first) {
    link_halves(self, b, a);
  } else if (a.end - a.first > 1) {
    link_halves(self, (half){a.first, middle_of(a)}, b);
    link_halves(self, (half){middle_of(a), a.end}, b);
  } else {
    self->leaders[leader_of(self, b.first)] = leader_of(self, a.first);
    --self->regions;
  }
}

/* Returns the regions among these boxes. */
static int64_t link_within(linker *self, half part) {
  if (part.end - part.first == 1) {
    self->leaders[part.first] = part.first;
    return 1;
  }
  const half halves[2] = {{part.first, middle_of(part)}, {middle_of(part), part.end}};
  int64_t regions = link_within(self, halves[0]);
  regions += link_within(self, halves[1]);
  self->regions = regions;
  link_halves(self, halves[0], halves[1]);
  hull *whole = &self->hulls[middle_of(part)];
  *whole = hull_of(self, halves[0]);
  cop_box_widen(whole->bounds, hull_of(self, halves[1]).bounds);
  whole->connected = self->regions == 1;
  return self->regions;
}

int64_t cop_regions_count(cop_context *context, cop_records boxes, int64_t first,
                          cop_records links) {
  if (boxes.count < 2) {
    return boxes.count;
  }
  linker self = {boxes, cop_alloc(context, boxes.count, sizeof(hull)),
                 cop_alloc(context, boxes.count, sizeof(int64_t)), 0};
  int64_t regions = self.leaders ? link_within(&self, (half){0, boxes.count}) : 0;
  for (int64_t l = 0; regions > 1 && l < links.count; ++l) {
    const cop_word *link = links.words + l * COP_LINK_WORDS;
    if ((int64_t)link[COP_LINK_EARLIER].bits >= first) {
      const int64_t earlier = leader_of(&self, (int64_t)link[COP_LINK_EARLIER].bits - first);
      const int64_t later = leader_of(&self, (int64_t)link[COP_LINK_LATER].bits - first);
      self.leaders[later] = earlier;
      regions -= later != earlier;
    }
  }
  free(self.hulls);
  free(self.leaders);
  return regions;
}
