/* The ray caster.
 *
 * Packets of rays go down the trees front to back. They skip subtrees that the transfer function
 * hides, stop at nodes smaller than a pixel, and end at opaque geometry or once they are opaque.
 * The picture is the same at any number of threads. */
#ifndef COP_CAST_H
#define COP_CAST_H

#include "Volume/cop_shader.h"

COP_BEGIN_DECLS

struct cop_flight;

typedef struct cop_scene {
  const cop_body *bodies; /* this rank's */
  int body_count;
  /* Whether a body, of any rank, may lie within the roots of another. Otherwise segments only end
   * between roots, and there are fewer. */
  bool nested;
  cop_shader shader;
  double pixel_threshold; /* a node up to this many pixels wide stands in for its leaves */
  /* In place of bodies: takes a packet through any medium, with the shader's `user`, and gives its
   * segments to cop_flight_add. */
  void (*march)(const void *user, struct cop_flight *flight);
} cop_scene;

/* What this rank did. */
typedef struct cop_cast_counts {
  int64_t families;  /* that a packet was tested against */
  int64_t crossings; /* that the shader got */
} cop_cast_counts;

/* Collective. Draws all ranks' bodies into a new frame of the window's size, whose depths are set.
 * `finisher` is as for cop_shot_share. `counts` may be NULL. */
cop_status cop_cast(cop_context *context, const cop_scene *scene, const cop_camera *camera,
                    const cop_window *window, int finisher, cop_shot *frame,
                    cop_cast_counts *counts);

COP_END_DECLS
#endif
