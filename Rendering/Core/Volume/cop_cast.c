#include "Volume/cop_flight.h"

#include "Grid/cop_comm.h"
#include "Grid/cop_memory.h"

#include <omp.h>
#include <stdlib.h>

/* Packets of a tile meet the same nodes, which then stay in the cache. */
enum { TILE = 8 * COP_PACKET_SIDE };

static void open_segment(cop_flight *self, int lane) {
  cop_light *light = &self->light;
  light->colour[0][lane] = light->colour[1][lane] = light->colour[2][lane] = 0;
  light->clear[lane] = 1;
  light->keys[lane] = INFINITY;
  self->reaches[lane] = -INFINITY;
}

void cop_flight_add(cop_flight *self, const cop_segment *segment) {
  cop_segments *list = &self->segments;
  if (self->alone) {
    cop_shot_put(self->frame, segment->pixel, segment->colour);
  } else if (cop_reserve(self->context, &list->items, &list->capacity, list->count + 1,
                         sizeof *segment)) {
    list->items[list->count++] = *segment;
  }
}

static void close_segment(cop_flight *self, int lane) {
  const cop_light *light = &self->light;
  const bool by_depth = self->scene->shader.blend == COP_BLEND_OVER;
  const cop_segment segment = {self->packet.pixels[lane],
                               by_depth ? (float)self->starts[lane] : light->keys[lane],
                               {light->colour[0][lane], light->colour[1][lane],
                                light->colour[2][lane], 1 - light->clear[lane]}};
  if (by_depth ? light->clear[lane] != 1 : light->keys[lane] != INFINITY) {
    cop_flight_add(self, &segment);
  }
}

void cop_flight_shade(cop_flight *self) {
  const float unseen = 1.0F / 1024;
  const cop_shader *shader = &self->scene->shader;
  shader->shade(shader->user, self->body, &self->packet, self->pending, self->pending_count,
                &self->light);
  self->counts.crossings += self->pending_count;
  self->pending_count = 0;
  if (shader->blend == COP_BLEND_OVER) {
    int going = 0;
#pragma omp simd reduction(| : going)
    for (int i = 0; i < COP_LANES; ++i) {
      const float end = self->packet.ends[i];
      self->packet.ends[i] = self->before[i] * self->light.clear[i] < unseen ? -1 : end;
      going |= self->packet.ends[i] > 0;
    }
    self->over = !going;
  }
}

void cop_flight_extend(cop_flight *self, const cop_crossing *next) {
  for (int i = 0; i < COP_LANES; ++i) {
    if (!(next->enter[i] < next->leave[i])) {
      continue;
    }
    const double enter = next->depth + next->enter[i];
    if (enter > self->reaches[i] + 1e-6) {
      if (self->reaches[i] > -INFINITY) {
        if (self->pending_count > 0) {
          cop_flight_shade(self);
        }
        close_segment(self, i);
        self->before[i] *= self->light.clear[i];
        open_segment(self, i);
      }
      /* Its middle, because a sliver's start could round to that of the segment behind it. */
      self->starts[i] = enter + (next->leave[i] - next->enter[i]) / 2;
    }
    self->reaches[i] = next->depth + next->leave[i];
  }
}

/* A maximum below the first entry with opacity shows no more than an empty ray. */
static int first_floor(const cop_shader *shader) {
  int floor = -1;
  while (floor + 1 < COP_ENTRIES && shader->transfer->shown_before[floor + 2] == 0) {
    ++floor;
  }
  return floor;
}

static void fly(cop_flight *self, int x, int y, int floor) {
  cop_packet_aim(self->rays, self->frame, x, y, &self->packet);
  if (self->scene->march) {
    self->scene->march(self->scene->shader.user, self);
    return;
  }
  cop_lanes ends;
  memcpy(ends, self->packet.ends, sizeof ends);
  self->light.floor = floor;
  for (int b = 0; b < self->scene->body_count; ++b) {
    const int64_t crossings = self->counts.crossings;
    self->body = &self->scene->bodies[b];
    self->over = false;
    for (int i = 0; i < COP_LANES; ++i) {
      open_segment(self, i);
      self->before[i] = 1;
      self->packet.ends[i] = ends[i];
    }
    cop_flight_walk(self);
    if (self->pending_count > 0) {
      cop_flight_shade(self);
    }
    for (int i = 0; self->counts.crossings > crossings && i < COP_LANES; ++i) {
      close_segment(self, i);
    }
  }
}

/* Runs on every thread of a team. */
static void fly_tiles(cop_flight *self) {
  const int *size = self->frame->size;
  const int columns = (size[0] + TILE - 1) / TILE;
  const int floor = first_floor(&self->scene->shader);
#pragma omp for schedule(dynamic)
  for (int tile = 0; tile < columns * ((size[1] + TILE - 1) / TILE); ++tile) {
    const int left = tile % columns * TILE;
    const int bottom = tile / columns * TILE;
    for (int y = bottom; y < bottom + TILE && y < size[1]; y += COP_PACKET_SIDE) {
      for (int x = left; x < left + TILE && x < size[0]; x += COP_PACKET_SIDE) {
        fly(self, x, y, floor);
      }
    }
  }
}

cop_status cop_cast(cop_context *context, const cop_scene *scene, const cop_camera *camera,
                    const cop_window *window, int finisher, cop_shot *frame,
                    cop_cast_counts *counts) {
  const int threads = cop_threads(context);
  cop_rays rays;
  cop_segments *lists = cop_alloc_zeroed(context, threads, sizeof *lists);
  int64_t families = 0;
  int64_t crossings = 0;
  (void)cop_rays_create(context, camera, window, &rays);
  if (cop_shot_share(context, frame, finisher) && lists) {
#pragma omp parallel num_threads(threads) reduction(+ : families, crossings)
    {
      cop_flight flight = {.scene = scene,
                           .rays = &rays,
                           .frame = frame,
                           .context = context,
                           .alone = scene->body_count <= 1 && cop_rank_count(context) == 1};
      fly_tiles(&flight);
      lists[omp_get_thread_num()] = flight.segments;
      families += flight.counts.families;
      crossings += flight.counts.crossings;
    }
    (void)cop_composite(context, lists, threads, scene->shader.blend, frame);
  }
  free(lists);
  if (counts) {
    *counts = (cop_cast_counts){families, crossings};
  }
  return context->status;
}
