#include "LIC/cop_lic_cast.h"

#include "Grid/cop_comm.h"
#include "Grid/cop_memory.h"
#include "LIC/cop_sheaf.h"
#include "Volume/cop_flight.h"

#include <omp.h>
#include <stdlib.h>

/* How much of a brick the transfer function and the band let through. */
enum { HIDDEN, PARTLY_SHOWN, SHOWN };

typedef struct marching {
  const cop_bricks *bricks;
  const cop_lic_look *look;
  double centre[3]; /* of the data, in its units */
  double radius;    /* in the flow's units */
  double step;
  float slowest;
  cop_holder holder; /* so that no two ranks take one sample */
  cop_convolver convolver;
  cop_sheaf **sheaves; /* for each thread */
  uint8_t shown[COP_BRICKS];
} marching;

/* In the flow's units. Sample k lies at origin + k * step, at the depth `depth` + k * `rise`. */
typedef struct ray {
  double origin[3];
  double step[3];
  double depth;
  double rise;
  double first;
  double last;
} ray;

/* Samples count from a plane through the data's centre, so all ranks agree on them. Each pixel
 * shifts them, which turns bands into a fine grain. */
static ray ray_of(const marching *self, const cop_flight *flight, int lane) {
  const cop_packet *packet = &flight->packet;
  const cop_flow *flow = self->bricks->flow;
  const int row = packet->pixels[lane] / flight->frame->size[0];
  const double shift =
      0.7548777 * (packet->pixels[lane] % flight->frame->size[0]) + 0.5698403 * row;
  ray way = {.rise = self->step / (packet->lengths[lane] * packet->unit * flow->scale)};
  way.depth = cop_rays_depth(flight->rays, self->centre) + (shift - floor(shift)) * way.rise;
  way.first = -way.depth / way.rise;
  way.last = (packet->ends[lane] - way.depth) / way.rise;
  for (int axis = 0; axis < 3; ++axis) {
    const double direction =
        packet->direction[axis] + packet->unit * packet->directions[axis][lane];
    const double origin = packet->origin[axis] + packet->unit * packet->origins[axis][lane];
    way.origin[axis] = (origin + way.depth * direction - flow->origin[axis]) * flow->scale;
    way.step[axis] = direction * way.rise * flow->scale;
    const double low = (self->bricks->bounds[2 * axis] - way.origin[axis]) / way.step[axis];
    const double high = (self->bricks->bounds[2 * axis + 1] - way.origin[axis]) / way.step[axis];
    way.first = fmax(way.first, fmin(low, high));
    way.last = fmin(way.last, fmax(low, high));
  }
  return way;
}

/* The colour at a spot, or NULL where the data are hidden. */
static const cop_entry *paint_at(const marching *self, const cop_spot *spot) {
  const cop_lic_look *look = self->look;
  const cop_v4 vector = cop_terms_at(spot->solid.kind, spot->solid.flow, spot->at);
  const int entry = cop_transfer_find(
      look->transfer, cop_terms_at(spot->solid.kind, spot->solid.place, spot->at)[3]);
  const float speed = (float)cop_v4_length(vector);
  return entry >= 0 && look->transfer->entries[entry].opacity > 0 && speed > self->slowest &&
                 speed < INFINITY && vector[3] >= look->band.least && vector[3] <= look->band.most
             ? &look->transfer->entries[entry]
             : NULL;
}

/* The LIC at a point. With 0 the spot may have no cell; otherwise it has, and `*paint` is set.
 *
 * Most samples lie between streaks, so where all shows, the noise is summed before the cell is
 * looked for. Elsewhere the cell comes first, so that hidden data are not convolved. */
static float sample(const marching *self, const double point[3], int shown, cop_spot *spot,
                    const cop_entry **paint) {
  cop_sheaf *sheaf = self->sheaves[omp_get_thread_num()];
  float value = shown == SHOWN ? cop_sheaf_convolve(sheaf, point) : shown == HIDDEN ? 0 : NAN;
  if (value == 0 || !cop_flow_approach(self->bricks->flow, point, self->holder, spot)) {
    spot->part = NULL;
    return 0;
  }
  *paint = paint_at(self, spot);
  if (!*paint) {
    return 0;
  }
  value = shown == SHOWN ? value : cop_sheaf_convolve(sheaf, point);
  return isnan(value) ? cop_convolve(&self->convolver, spot, &(int64_t){0}) : value;
}

/* Gives the colour and opacity of sample k. Streaks read in depth by three cues that need no
 * gradient: dark rims, less light where they point at the eye, and less far away. */
static void shade(const marching *self, const ray *way, double k, const cop_spot *spot,
                  const cop_entry *paint, float value, float colour[4]) {
  const cop_lic_look *look = self->look;
  const cop_v4 vector = cop_terms_at(spot->solid.kind, spot->solid.flow, spot->at);
  const float speed = (float)cop_v4_length(vector);
  const float core = fminf(1, value / self->convolver.bright);
  const cop_v4 sight = {(float)way->step[0], (float)way->step[1], (float)way->step[2], 0};
  const float facing = cop_v4_dot(vector / speed, sight / (float)self->step);
  const float behind = (float)fmax(-1, fmin(1, k * self->step / self->radius));
  const float light = (0.4F + 0.6F * sqrtf(fmaxf(0, 1 - facing * facing))) *
                      fminf(1, 0.15F + 1.7F * core) * (0.9F - 0.35F * behind);
  for (int c = 0; c < 3; ++c) {
    colour[c] = fminf(1, light * (paint->colour[c] + 0.3F * core * core));
  }
  colour[3] = 1 - expf(-(float)(look->density * look->sample_spacing) * paint->opacity * core);
}

static void march(const marching *self, cop_flight *flight, int lane) {
  const ray way = ray_of(self, flight, lane);
  cop_segment segment = {.pixel = flight->packet.pixels[lane]};
  cop_spot spot;
  spot.part = NULL;
  float clear = 1; /* of this rank's samples so far */
  const int64_t count =
      way.first <= way.last ? (int64_t)(floor(way.last) - ceil(way.first)) + 1 : 0;
  for (int64_t i = 0; i < count && clear > 1.0F / 256; ++i) {
    const double k = ceil(way.first) + (double)i;
    double point[3];
    int brick = 0;
    for (int axis = 2; axis >= 0; --axis) {
      point[axis] = way.origin[axis] + k * way.step[axis];
      brick = brick * COP_BRICK_SIDE + cop_brick_along(self->bricks, axis, point[axis]);
    }
    const cop_entry *paint = NULL;
    const float value = sample(self, point, self->shown[brick], &spot, &paint);
    flight->counts.crossings += self->shown[brick] != HIDDEN;
    if (!spot.part && !flight->alone && segment.colour[3] > 0) { /* another rank may lie here */
      cop_flight_add(flight, &segment);
      segment = (cop_segment){.pixel = segment.pixel};
    } else if (value > 0) {
      float colour[4];
      shade(self, &way, k, &spot, paint, value, colour);
      segment.key = segment.colour[3] > 0 ? segment.key : (float)k;
      const float gained = (1 - segment.colour[3]) * colour[3];
      for (int c = 0; c < 4; ++c) {
        segment.colour[c] += gained * (c < 3 ? colour[c] : 1);
      }
      clear *= 1 - colour[3];
    }
  }
  if (segment.colour[3] > 0) {
    cop_flight_add(flight, &segment);
  }
}

static void march_packet(const void *user, cop_flight *flight) {
  const marching *self = user;
  for (int lane = 0; lane < COP_LANES && self->bricks->bounds[0] <= self->bricks->bounds[1];
       ++lane) {
    if (flight->packet.ends[lane] > 0) {
      march(self, flight, lane);
    }
  }
}

static uint8_t brick_shows(const marching *self, const cop_brick *brick) {
  const cop_lic_look *look = self->look;
  if (!(brick->fastest > self->slowest && brick->band[0] <= look->band.most &&
        brick->band[1] >= look->band.least && brick->colours[0] <= brick->colours[1])) {
    return HIDDEN;
  }
  const int first = cop_transfer_find(look->transfer, brick->colours[0]);
  const int last = cop_transfer_find(look->transfer, brick->colours[1]);
  const int entries = cop_transfer_count_shown(look->transfer, first, last);
  const bool whole = entries > last - first && brick->band[0] >= look->band.least &&
                     brick->band[1] <= look->band.most;
  return whole ? SHOWN : entries > 0 ? PARTLY_SHOWN : HIDDEN;
}

static void prepare(cop_context *context, const cop_bricks *bricks, const cop_lic_look *look,
                    marching *self) {
  const cop_flow *flow = bricks->flow;
  if (!cop_convolver_prepare(context, flow, &look->lic, &self->convolver)) {
    return;
  }
  self->bricks = bricks;
  self->look = look;
  self->holder = cop_rank_count(context) > 1 ? COP_SOLE_HOLDER : COP_OWNED_HOLDER;
  self->step = look->sample_spacing * self->convolver.grain;
  self->slowest = (float)(fmax(look->slowest, 0) * bricks->fastest);
  for (int axis = 0; axis < 3; ++axis) {
    const double *ends = flow->bounds + 2 * axis;
    self->centre[axis] = (ends[0] + ends[1]) / 2;
    self->radius = hypot(self->radius, (ends[1] - ends[0]) * flow->scale / 3);
  }
  if (!(self->step > 1e-5 && self->step < INFINITY)) {
    cop_fail(context, COP_BAD_INPUT,
             "A ray would need over 100,000 samples. Raise the sample "
             "spacing, or lower the noise frequency.");
  } else if (!(look->density >= 0)) {
    cop_fail(context, COP_BAD_INPUT, "The density is %g; it must be 0 or more.", look->density);
  } else if (!(look->line_tolerance >= 0)) {
    cop_fail(context, COP_BAD_INPUT, "The line tolerance is %g; it must be 0 or more.",
             look->line_tolerance);
  }
  self->sheaves = cop_alloc_zeroed(context, cop_threads(context), sizeof(cop_sheaf *));
  for (int t = 0; self->sheaves && t < cop_threads(context); ++t) {
    self->sheaves[t] = cop_sheaf_create(context, &self->convolver, look->line_tolerance);
  }
  for (int b = 0; b < COP_BRICKS && cop_ok(context); ++b) {
    self->shown[b] = brick_shows(self, &bricks->items[b]);
  }
}

cop_status cop_lic_cast(cop_context *context, const cop_bricks *bricks, const cop_lic_look *look,
                        const cop_camera *camera, const cop_window *window, int finisher,
                        cop_shot *frame, cop_cast_counts *counts) {
  marching *self = cop_alloc_zeroed(context, 1, sizeof *self);
  if (self) {
    prepare(context, bricks, look, self);
  }
  const cop_scene scene = {.march = march_packet,
                           .shader = {.user = self, .transfer = look->transfer}};
  (void)cop_cast(context, &scene, camera, window, finisher, frame, counts);
  for (int t = 0; self && self->sheaves && t < cop_threads(context); ++t) {
    cop_sheaf_free(self->sheaves[t]);
  }
  free(self ? (void *)self->sheaves : NULL);
  free(self);
  return context->status;
}
