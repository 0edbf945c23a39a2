/* A view, and volume rendering by intersecting each ray with every leaf of a fixture. */
#ifndef RAY_ORACLE_H
#define RAY_ORACLE_H

#include "testing.h"

#include "Volume/cop_cast.h"

enum { WIDE = 22, HIGH = 18, PIXELS = WIDE * HIGH };

typedef struct view {
  double eye[3];
  double axes[3][3]; /* right, up and forward */
  double slope;      /* half the view's width: at distance 1, or anywhere if parallel */
  bool parallel;
  double near;
  double far;
  double shift[2];      /* of the rays on the screen, in pixels */
  double walls[PIXELS]; /* the distance of opaque geometry; 0 for none */
} view;

typedef struct picture {
  uint8_t pixels[PIXELS][4];
  cop_cast_counts counts;
} picture;

/* A seeded view of a fixture: from outside or inside, in either projection. */
view view_of(const fixture *self, uint64_t seed);

/* A seeded view along an axis, in which a row and a column of rays lie in the faces of a node. */
view view_in_faces(const fixture *self, uint64_t seed);

/* Values from -1 to 1 go from blue to red. Those near 0 are transparent. */
void test_colours(void *user, double value, double colour[4]);

/* A table of `colours` from -1 to 1, valid until the next call. */
const cop_transfer *transfer_of(cop_transfer_fn colours, double unit_distance);

picture cast_view(cop_context *context, const cop_scene *scene, const view *seen);

/* What test_colours should give. */
picture brute_force(const fixture *self, const view *seen, double unit_distance, cop_blend blend);

/* The pixels that differ from brute_force with the rays moved a little in each of four ways. */
int count_wrong_on_every_side(const fixture *self, const view *seen, double unit_distance,
                              const picture *drawn);

/* The pixels in which a channel differs by more than `levels`. */
int count_different(const picture *a, const picture *b, int levels);

#endif
