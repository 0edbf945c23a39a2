/* How segments get their colour. The caster finds the cells that rays cross, front to back, and a
 * shader turns those crossings into light. */
#ifndef COP_SHADER_H
#define COP_SHADER_H

#include "Grid/cop_vector.h"
#include "Volume/cop_body.h"
#include "Volume/cop_rays.h"
#include "Volume/cop_transfer.h"

COP_BEGIN_DECLS

/* A packet's way through a leaf, or through a node that stands in for its leaves because it is
 * smaller than a pixel or they all have one entry. */
typedef struct cop_crossing {
  alignas(64) cop_lanes enter; /* from `depth`; a ray misses unless enter < leave */
  cop_lanes leave;
  double depth;
  const cop_tree *tree;
  uint32_t node;
  int entry;  /* of the transfer function */
  float fill; /* see cop_blur */
} cop_crossing;

/* What each ray has gathered since its segment began. */
typedef struct cop_light {
  alignas(64) cop_lanes colour[3]; /* times opacity */
  cop_lanes clear;                 /* 1 - opacity */
  cop_lanes keys;                  /* for COP_BLEND_FRONT; infinite at first */
  int floor; /* the caster skips entries up to this one, which a shader may raise */
} cop_light;

/* Many threads call it. */
typedef void (*cop_shade_fn)(const void *user, const cop_body *body, const cop_packet *packet,
                             const cop_crossing *crossings, int count, cop_light *light);

typedef struct cop_shader {
  cop_shade_fn shade;
  const void *user;
  const cop_transfer *transfer;
  /* With COP_BLEND_OVER the caster skips what is transparent, stops opaque rays, and lets a node
   * stand in with its mean. With COP_BLEND_FRONT a node stands in with its maximum. */
  cop_blend blend;
} cop_shader;

/* Each cell emits and absorbs evenly, which is integrated exactly. */
cop_shader cop_shader_composite(const cop_transfer *transfer);

/* A ray shows the colour and opacity of its greatest value. */
cop_shader cop_shader_maximum(const cop_transfer *transfer);

COP_END_DECLS
#endif
