#include "Volume/cop_shader.h"

/* exp(-x) for x from 0 to 64, within 0.0002. */
COP_INLINE float decay(float x) {
  float growth = 1 + x * (1.0F / 8 + x * (1.0F / 128 + x * (1.0F / 3072)));
  growth *= growth;
  growth *= growth;
  return 1 / (growth * growth);
}

COP_VECTORISED static void absorb(const void *user, const cop_body *body, const cop_packet *packet,
                                  const cop_crossing *crossings, int count,
                                  cop_light *__restrict light) {
  const cop_transfer *transfer = user;
  const float units = (float)fmin(packet->unit / transfer->unit_distance, 1e20);
  (void)body;
  for (const cop_crossing *at = crossings; at < crossings + count; ++at) {
    const cop_entry entry = transfer->entries[at->entry];
    const float extinction = entry.extinction * at->fill * units;
    cop_lanes depths;
    /* Two loops, or the compiler branches around the clamped cases. */
#pragma omp simd
    for (int i = 0; i < COP_LANES; ++i) {
      const float depth = (at->leave[i] - at->enter[i]) * packet->lengths[i] * extinction;
      depths[i] = depth > 0 ? depth : 0;
    }
#pragma omp simd
    for (int i = 0; i < COP_LANES; ++i) {
      depths[i] = depths[i] < 64 ? depths[i] : 64;
    }
#pragma omp simd
    for (int i = 0; i < COP_LANES; ++i) {
      const float gained = light->clear[i] * (1 - decay(depths[i]));
      light->colour[0][i] += gained * entry.colour[0];
      light->colour[1][i] += gained * entry.colour[1];
      light->colour[2][i] += gained * entry.colour[2];
      light->clear[i] -= gained;
    }
  }
}

cop_shader cop_shader_composite(const cop_transfer *transfer) {
  return (cop_shader){absorb, transfer, transfer, COP_BLEND_OVER};
}

COP_VECTORISED static void keep_greatest(const void *user, const cop_body *body,
                                         const cop_packet *packet, const cop_crossing *crossings,
                                         int count, cop_light *__restrict light) {
  const cop_transfer *transfer = user;
  (void)body;
  for (const cop_crossing *at = crossings; at < crossings + count; ++at) {
    const float key = (float)-at->entry;
#pragma omp simd
    for (int i = 0; i < COP_LANES; ++i) {
      const float met = at->enter[i] < at->leave[i] ? key : INFINITY;
      light->keys[i] = met < light->keys[i] ? met : light->keys[i];
    }
  }
  int floor = COP_ENTRIES;
  for (int i = 0; i < COP_LANES; ++i) {
    const int greatest = light->keys[i] <= 0 ? (int)-light->keys[i] : -1;
    floor = packet->ends[i] > 0 && greatest < floor ? greatest : floor;
    if (greatest >= 0) {
      const cop_entry *entry = &transfer->entries[greatest];
      for (int c = 0; c < 3; ++c) {
        light->colour[c][i] = entry->colour[c] * entry->opacity;
      }
      light->clear[i] = 1 - entry->opacity;
    }
  }
  light->floor = floor > light->floor ? floor : light->floor;
}

cop_shader cop_shader_maximum(const cop_transfer *transfer) {
  return (cop_shader){keep_greatest, transfer, transfer, COP_BLEND_FRONT};
}
