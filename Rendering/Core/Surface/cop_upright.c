#include "Surface/cop_upright.h"

#include "Surface/cop_look.h"

/* A slant below this moves no pixel of any screen. */
static const double SLANT = 1e-9;

cop_upright cop_upright_of(const cop_screen *screen, const cop_geometry *geometry, bool plain) {
  const int flat = geometry->axes[2];
  const double t = (geometry->lattice.coordinates[flat][0] - screen->origin[0][flat]) /
                   screen->direction[0][flat];
  cop_upright result = {0};
  bool upright = geometry->dimension == 2 && screen->edge_width <= 0 && t >= 0 && t <= 1;
  for (int k = 0; k < 2; ++k) {
    double step[3];
    for (int a = 0; a < 3; ++a) {
      step[a] = screen->origin[1 + k][a] + t * screen->direction[1 + k][a];
    }
    const int second = fabs(step[geometry->axes[1]]) > fabs(step[geometry->axes[0]]);
    const int axis = result.axes[k] = geometry->axes[second];
    result.origin[k] = screen->origin[0][axis] + t * screen->direction[0][axis];
    result.step[k] = step[axis];
    upright = upright &&
              fabs(step[geometry->axes[!second]]) + fabs(step[flat]) < SLANT * fabs(step[axis]);
  }
  if (upright && result.axes[0] != result.axes[1]) {
    result.shape = cop_texel_shape(screen, t, flat, plain ? COP_PLAIN : 0);
  }
  return result;
}

typedef struct filler {
  const cop_layer *layer;
  const cop_picture_options *options;
  const cop_tree *tree;
  cop_texel *texels; /* of the tile, whose corner is the origin here */
  int stride;
  uint32_t shape;
  bool alone;     /* no other layer has drawn here */
  int corner;     /* the child at the lowest x and y */
  int strides[2]; /* from a child to the next along x and y */
} filler;

/* Where a node lies, and the pixels of the tile whose centres it holds. */
typedef struct patch {
  double low[2];
  double size[2];
  cop_rect rect;
} patch;

/* The first pixel at or after `position`, within the given ones. */
COP_INLINE int pixel_at(double position, int from, int to) {
  const double within = position < from ? from : position < to ? position : to;
  return COP_TILE - (int)(COP_TILE - within);
}

COP_INLINE void fill(const filler *self, cop_rect rect, uint32_t color) {
  const cop_texel texel = {color, self->shape};
  const bool alone = self->alone;
  const int64_t stride = self->stride;
  cop_texel *row = self->texels + rect.from[1] * stride;
  for (int y = rect.from[1]; y < rect.to[1]; ++y, row += stride) {
    for (int x = rect.from[0]; x < rect.to[0]; ++x) {
      if (alone || cop_texel_covers(texel.shape, row[x].shape)) {
        row[x] = texel;
      }
    }
  }
}

static void fill_children(const filler *self, uint32_t first, int level, const patch *whole);

COP_INLINE void fill_node(const filler *self, uint32_t local, bool refined, int level,
                          const patch *node) {
  const double size = node->size[0] > node->size[1] ? node->size[0] : node->size[1];
  uint32_t color;
  const cop_look look =
      cop_look_of(self->layer, self->options, self->tree, local, refined, size, &color);
  if (look == COP_LOOK_AT) {
    fill(self, node->rect, color);
  } else if (look == COP_LOOK_INTO) {
    fill_children(self, self->tree->elder[local], level + 1, node);
  }
}

/* The digest's sweep has checked these families. */
COP_INLINE void fill_family(int branch, const filler *self, uint32_t first, int level,
                            const patch *whole) {
  const cop_grid *grid = self->layer->grid;
  double size[2];
  int cuts[2][4];
  for (int k = 0; k < 2; ++k) {
    size[k] = whole->size[k] / branch;
    cuts[k][0] = whole->rect.from[k];
    cuts[k][branch] = whole->rect.to[k];
    for (int i = 1; i < branch; ++i) {
      cuts[k][i] = pixel_at(whole->low[k] + i * size[k], cuts[k][0], cuts[k][branch]);
    }
  }
  const uint32_t masked = cop_family_masked(grid, self->tree, first, branch * branch);
  const uint32_t refined = cop_family_refined(grid, self->tree, first, branch * branch, level);
  uint32_t rest = 0;
  for (int j = 0; j < branch; ++j) {
    for (int i = 0; i < branch; ++i) {
      rest |= (uint32_t)((cuts[0][i] < cuts[0][i + 1]) & (cuts[1][j] < cuts[1][j + 1]))
              << (i + branch * j);
    }
  }
  for (; rest; rest &= rest - 1) {
    const int i = cop_bits_lowest(rest) % branch;
    const int j = cop_bits_lowest(rest) / branch;
    const int child = self->corner + i * self->strides[0] + j * self->strides[1];
    const patch node = {{whole->low[0] + i * size[0], whole->low[1] + j * size[1]},
                        {size[0], size[1]},
                        {{cuts[0][i], cuts[1][j]}, {cuts[0][i + 1], cuts[1][j + 1]}}};
    if (!(masked >> child & 1)) {
      fill_node(self, first + child, refined >> child & 1, level, &node);
    }
  }
}

static void fill_children(const filler *self, uint32_t first, int level, const patch *whole) {
  if (self->layer->grid->lattice.branch == 2) {
    fill_family(2, self, first, level, whole);
  } else {
    fill_family(3, self, first, level, whole);
  }
}

void cop_upright_draw(const cop_upright *upright, const cop_layer *layer,
                      const cop_picture_options *options, const cop_tree *tree,
                      const double ends[3][2], cop_tile *tile) {
  const int branch = layer->grid->lattice.branch;
  filler self = {
      layer, options, tree, tile->texels, tile->stride, upright->shape, .alone = !tile->used};
  patch root;
  for (int k = 0; k < 2; ++k) {
    const int pixels = tile->rect.to[k] - tile->rect.from[k];
    double at[2];
    for (int end = 0; end < 2; ++end) {
      at[end] = (ends[upright->axes[k]][end] - upright->origin[k]) / upright->step[k] -
                tile->rect.from[k];
    }
    const bool flipped = at[1] < at[0];
    const int stride = upright->axes[k] < upright->axes[!k] ? 1 : branch;
    self.corner += flipped ? (branch - 1) * stride : 0;
    self.strides[k] = flipped ? -stride : stride;
    root.low[k] = at[flipped];
    root.size[k] = at[!flipped] - at[flipped];
    root.rect.from[k] = pixel_at(at[flipped], 0, pixels);
    root.rect.to[k] = pixel_at(at[!flipped], 0, pixels);
  }
  fill_node(&self, 0, cop_family_refined(layer->grid, tree, 0, 1, 0), 0, &root);
}
