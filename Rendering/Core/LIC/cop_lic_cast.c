#include "LIC/cop_lic_cast.h"

#include "Grid/cop_memory.h"
#include "LIC/cop_sheaf.h"
#include "Volume/cop_flight.h"

#include <omp.h>
#include <stdlib.h>

typedef struct marching {
  const cop_bricks *bricks;
  const cop_lic_look *look;
  double centre[3]; /* of the data, in its units */
  double radius;    /* in the flow's units */
  double step;
  float slowest;
  cop_convolver convolver;
  cop_sheaf **sheaves; /* for each thread */
  bool shown[COP_BRICKS];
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

/* Gives the colour and opacity of sample k. `value` is its LIC, or NaN if that is yet to be
 * found. Streaks read in depth by three cues that need no
 * gradient: dark rims, less light where they point at the eye, and less far away. */
static bool shade(const marching *self, const ray *way, double k, const cop_spot *spot, float value,
                  float colour[4]) {
  const cop_lic_look *look = self->look;
  const cop_v4 vector = cop_terms_at(spot->solid.kind, spot->solid.flow, spot->at);
  const int entry = cop_transfer_find(
      look->transfer, cop_terms_at(spot->solid.kind, spot->solid.place, spot->at)[3]);
  const float speed = (float)cop_v4_length(vector);
  if (entry < 0 || look->transfer->entries[entry].opacity == 0 ||
      !(speed > self->slowest && speed < INFINITY) ||
      !(vector[3] >= look->band.least && vector[3] <= look->band.most)) {
    return false;
  }
  value = (isnan(value) ? cop_convolve(&self->convolver, spot, &(int64_t){0}) : value) /
          self->convolver.bright;
  if (!(value > 0)) {
    return false;
  }
  const float core = value < 1 ? value : 1;
  const cop_v4 sight = {(float)way->step[0], (float)way->step[1], (float)way->step[2], 0};
  const float facing = cop_v4_dot(vector / speed, sight / (float)self->step);
  const float behind = (float)fmax(-1, fmin(1, k * self->step / self->radius));
  const float light = (0.4F + 0.6F * sqrtf(fmaxf(0, 1 - facing * facing))) *
                      fminf(1, 0.15F + 1.7F * core) * (0.9F - 0.35F * behind);
  const cop_entry *paint = &look->transfer->entries[entry];
  for (int c = 0; c < 3; ++c) {
    colour[c] = fminf(1, light * (paint->colour[c] + 0.3F * core * core));
  }
  colour[3] = 1 - expf(-(float)(look->density * look->sample_spacing) * paint->opacity * core);
  return true;
}

static void march(const marching *self, cop_flight *flight, int lane) {
  const ray way = ray_of(self, flight, lane);
  cop_segment segment = {.pixel = flight->packet.pixels[lane]};
  cop_sheaf *sheaf = self->sheaves[omp_get_thread_num()];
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
    float colour[4];
    /* Most samples lie between streaks, and then their cell need not be found. */
    const float value = self->shown[brick] ? cop_sheaf_convolve(sheaf, point) : 0;
    flight->counts.crossings += self->shown[brick];
    if (value == 0 || !cop_flow_approach(self->bricks->flow, point, &spot)) {
      spot.part = NULL;
      if (!flight->alone && segment.colour[3] > 0) { /* another rank may lie here */
        cop_flight_add(flight, &segment);
        segment = (cop_segment){.pixel = segment.pixel};
      }
    } else if (shade(self, &way, k, &spot, value, colour)) {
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

static bool brick_shows(const marching *self, const cop_brick *brick) {
  const cop_lic_look *look = self->look;
  return brick->fastest > self->slowest && brick->band[0] <= look->band.most &&
         brick->band[1] >= look->band.least && brick->colours[0] <= brick->colours[1] &&
         cop_transfer_shows(look->transfer, cop_transfer_find(look->transfer, brick->colours[0]),
                            cop_transfer_find(look->transfer, brick->colours[1]));
}

static void prepare(cop_context *context, const cop_bricks *bricks, const cop_lic_look *look,
                    marching *self) {
  const cop_flow *flow = bricks->flow;
  if (!cop_convolver_prepare(context, flow, &look->lic, &self->convolver)) {
    return;
  }
  self->bricks = bricks;
  self->look = look;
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
