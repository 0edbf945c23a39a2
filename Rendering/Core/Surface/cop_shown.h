/* The value, and the colour, that a leaf or a node drawn in place of its leaves shows. */
#ifndef COP_SHOWN_H
#define COP_SHOWN_H

#include "Surface/cop_faces.h"

COP_BEGIN_DECLS

/* The mean is by volume. It and the extremes pass over NaN, unless there is nothing else. */
typedef enum cop_coarse_value {
  COP_SHOW_MEAN,
  COP_SHOW_MIN,
  COP_SHOW_MAX,
  COP_SHOW_STORED
} cop_coarse_value;

typedef struct cop_shown {
  cop_reader reader;
  cop_coarse_value coarse;
  double *means;          /* by slot */
  cop_range_index *index; /* for the extremes */
} cop_shown;

/* Creates `shown`, which borrows the scalar's values. Free it in either case. */
cop_status cop_shown_create(cop_context *context, const cop_grid *grid, const cop_digest *digest,
                            const cop_scalar *scalar, cop_coarse_value coarse, cop_shown *shown);
void cop_shown_free(cop_shown *shown);

/* `id` and `slot` are as in cop_face. */
COP_INLINE double cop_shown_value(const cop_shown *shown, int64_t id, int64_t slot) {
  if (slot != COP_NO_SLOT && shown->means) {
    return shown->means[slot];
  }
  if (slot != COP_NO_SLOT && shown->index) {
    const cop_range range = shown->index->ranges[slot];
    return range.least > range.most        ? NAN
           : shown->coarse == COP_SHOW_MIN ? range.least
                                           : range.most;
  }
  if (shown->reader.floats) {
    return shown->reader.floats[id];
  }
  const cop_tree cell = {0, 1, NULL, 0, id, NULL, 0};
  double value;
  cop_reader_load(&shown->reader, &cell, 0, 1, &value);
  return value;
}

/* Creates `array` with each face's value, from `shown[face.piece]`. */
cop_status cop_shown_gather(cop_context *context, const cop_faces *faces,
                            const cop_shown *const *shown, cop_array *array);

/* For values that cannot be blended: makes each small refined node show its first leaf. The
 * digests must have samples. */
void cop_faces_sample(cop_context *context, const cop_face_piece *pieces, cop_faces *faces);

/* Colours for equal steps of the value, or of its logarithm, from `least` to `most`. They are
 * followed by those for values below, values above, NaN, and values without a logarithm. */
typedef struct cop_palette {
  const uint32_t *colors;
  int steps;
  double least;
  double most;
  bool logarithmic; /* then `least` is above 0 */
} cop_palette;

COP_INLINE uint32_t cop_palette_color(const cop_palette *palette, double value) {
  if (!(value >= palette->least && value <= palette->most)) {
    const int special = isnan(value)                         ? 2
                        : palette->logarithmic && value <= 0 ? 3
                                                             : value > palette->most;
    return palette->colors[palette->steps + special];
  }
  const double fraction = palette->logarithmic
                              ? log(value / palette->least) / log(palette->most / palette->least)
                              : (value - palette->least) / (palette->most - palette->least);
  return palette->colors[fraction < 1 ? (int)(fraction * palette->steps) : palette->steps - 1];
}

COP_END_DECLS
#endif
