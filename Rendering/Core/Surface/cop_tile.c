#include "Surface/cop_tile.h"

/* Gauss-Jordan elimination with partial pivoting. */
static bool invert(const double matrix[4][4], double inverse[4][4]) {
  double m[4][8];
  for (int i = 0; i < 16; ++i) {
    m[i / 4][i % 4] = matrix[i / 4][i % 4];
    m[i / 4][4 + i % 4] = i / 4 == i % 4;
  }
  for (int c = 0; c < 4; ++c) {
    int pivot = c;
    for (int r = c; r < 4; ++r) {
      pivot = fabs(m[r][c]) > fabs(m[pivot][c]) ? r : pivot;
    }
    const double scale = m[pivot][c];
    if (scale == 0) {
      return false;
    }
    for (int k = 0; k < 8; ++k) {
      const double value = m[pivot][k] / scale;
      m[pivot][k] = m[c][k];
      m[c][k] = value;
    }
    for (int r = 0; r < 4; ++r) {
      const double factor = r == c ? 0 : m[r][c];
      for (int k = 0; k < 8; ++k) {
        m[r][k] -= factor * m[c][k];
      }
    }
  }
  for (int i = 0; i < 16; ++i) {
    inverse[i / 4][i % 4] = m[i / 4][4 + i % 4];
  }
  return true;
}

bool cop_screen_of(const cop_camera *camera, double edge_width, cop_screen *screen) {
  double back[4][4];
  if (!invert(camera->clip, back)) {
    return false;
  }
  const double width = camera->size[0];
  const double height = camera->size[1];
  screen->edge_width = edge_width;
  screen->near_w = 1 / (back[3][3] - back[3][2]);
  screen->far_w = 1 / (back[3][3] + back[3][2]);
  for (int k = 0; k < 4; ++k) {
    const double w = screen->rows[2][k] = camera->clip[3][k];
    screen->rows[0][k] = (camera->clip[0][k] * width + w * (width - 1)) / 2;
    screen->rows[1][k] = (camera->clip[1][k] * height + w * (height - 1)) / 2;
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double *m = back[axis];
    const double linear[3] = {m[0] * (1 / width - 1) + m[1] * (1 / height - 1) + m[3],
                              2 * m[0] / width, 2 * m[1] / height};
    for (int k = 0; k < 3; ++k) {
      const double depth = k == 0 ? m[2] : 0;
      screen->origin[k][axis] = (linear[k] - depth) * screen->near_w;
      screen->direction[k][axis] = (linear[k] + depth) * screen->far_w - screen->origin[k][axis];
    }
    screen->parallel[axis] =
        COP_PARALLEL_PIXELS * (fabs(linear[1]) + fabs(linear[2])) * fabs(screen->far_w);
  }
  return true;
}

typedef struct ray {
  double origin[3];
  double direction[3];
} ray;

COP_INLINE ray ray_at(const cop_screen *screen, int x, int y) {
  ray result;
  for (int a = 0; a < 3; ++a) {
    result.origin[a] = screen->origin[0][a] + y * screen->origin[2][a] + x * screen->origin[1][a];
    result.direction[a] =
        screen->direction[0][a] + y * screen->direction[2][a] + x * screen->direction[1][a];
  }
  return result;
}

/* The axis of the face by which the ray enters the box, or -1. Boxes that share a face compute the
 * same number for it, so no ray slips between them. A ray that lies in a face belongs to the box
 * at higher coordinates. */
COP_INLINE int enter_box(const cop_screen *screen, const ray *r, const double bounds[6],
                         double *t) {
  double enter = -INFINITY;
  double leave = INFINITY;
  int face = 0;
  for (int a = 0; a < 3; ++a) {
    if (fabs(r->direction[a]) <= screen->parallel[a]) {
      if (r->origin[a] < bounds[2 * a] || r->origin[a] >= bounds[2 * a + 1]) {
        return -1;
      }
      continue;
    }
    const double slope = 1 / r->direction[a];
    const double low = (bounds[2 * a] - r->origin[a]) * slope;
    const double high = (bounds[2 * a + 1] - r->origin[a]) * slope;
    const double first = low < high ? low : high;
    const double last = low > high ? low : high;
    face = first > enter ? a : face;
    enter = first > enter ? first : enter;
    leave = last < leave ? last : leave;
  }
  *t = enter;
  return enter <= leave && leave >= 0 && enter <= 1 ? face : -1;
}

COP_INLINE int enter_flat(const cop_screen *screen, const ray *r, const double bounds[6], int flat,
                          double *t) {
  *t = (bounds[2 * flat] - r->origin[flat]) / r->direction[flat];
  bool hit = *t >= 0 && *t <= 1 && fabs(r->direction[flat]) > screen->parallel[flat];
  for (int a = 0; a < 3; ++a) {
    const double at = r->origin[a] + *t * r->direction[a];
    hit &= (a == flat) | ((at >= bounds[2 * a]) & (at <= bounds[2 * a + 1]));
  }
  return hit ? flat : -1;
}

/* How much of the pixel the face's edges cover, by its distance from them on the screen. */
static uint32_t edge_cover(const cop_screen *screen, const ray *r, const double bounds[6], int face,
                           double t) {
  double nearest = INFINITY;
  for (int a = (face + 1) % 3; a != face; a = (a + 1) % 3) {
    double squares = 0;
    for (int k = 1; k < 3; ++k) {
      const double slide = screen->origin[k][face] + t * screen->direction[k][face];
      const double step = screen->origin[k][a] + t * screen->direction[k][a] -
                          slide * r->direction[a] / r->direction[face];
      squares += step * step;
    }
    const double at = r->origin[a] + t * r->direction[a];
    nearest = fmin(nearest, fmin(at - bounds[2 * a], bounds[2 * a + 1] - at) / sqrt(squares));
  }
  const double cover = 0.5 + 0.5 * screen->edge_width - nearest;
  return cover >= 1 ? COP_EDGE_MOST : cover > 0 ? (uint32_t)(cover * COP_EDGE_MOST + 0.5) : 0;
}

COP_INLINE void draw_box(int flat, cop_tile *tile, const cop_rect *rect, const double bounds[6],
                         uint32_t color, uint32_t plain) {
  const cop_screen *screen = tile->screen;
  const uint64_t columns = cop_tile_columns(tile, rect);
  for (int y = rect->from[1]; y < rect->to[1]; ++y) {
    const int row = y - tile->rect.from[1];
    uint64_t open = tile->open[row];
    for (uint64_t rest = open & columns; rest; rest &= rest - 1) {
      const int column = __builtin_ctzll(rest);
      const ray r = ray_at(screen, tile->rect.from[0] + column, y);
      double t;
      const int face =
          flat < 0 ? enter_box(screen, &r, bounds, &t) : enter_flat(screen, &r, bounds, flat, &t);
      if (face < 0) {
        continue;
      }
      open &= ~(1ULL << column);
      if (t < 0) {
        tile->cut = true;
        continue;
      }
      const uint32_t shape = cop_texel_shape(screen, t, face, plain) |
                             (screen->edge_width > 0 ? edge_cover(screen, &r, bounds, face, t) : 0);
      cop_texel *texel = &tile->texels[(int64_t)row * tile->stride + column];
      if (cop_texel_covers(shape, texel->shape)) {
        *texel = (cop_texel){color, shape};
      }
    }
    tile->open[row] = open;
  }
}

void cop_tile_draw(cop_tile *tile, const cop_rect *rect, const double bounds[6], int flat,
                   uint32_t color, uint32_t plain) {
  if (flat < 0) {
    draw_box(-1, tile, rect, bounds, color, plain);
  } else if (flat == 2) {
    draw_box(2, tile, rect, bounds, color, plain);
  } else {
    draw_box(flat, tile, rect, bounds, color, plain);
  }
}
