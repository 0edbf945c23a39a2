#include "Surface/cop_picture.h"

#include "Grid/cop_memory.h"
#include "Surface/cop_look.h"
#include "Surface/cop_upright.h"

#include <stdlib.h>
#include <string.h>

/* A box is held by its faces in the order of the indices, so descending on such an axis. */
typedef struct box {
  double ends[3][2];
} box;

typedef struct painter {
  const cop_picture_options *options;
  const cop_layer *layer;
  const cop_geometry *geometry;
  const double *eye;
  int flat; /* the axis without extent, or -1 */
  cop_upright upright;
  const cop_tree *tree;
  cop_tile tile;
} painter;

static void sort_ends(const box *node, double bounds[6]) {
  for (int a = 0; a < 3; ++a) {
    const double *ends = node->ends[a];
    bounds[2 * a] = ends[0] < ends[1] ? ends[0] : ends[1];
    bounds[2 * a + 1] = ends[0] > ends[1] ? ends[0] : ends[1];
  }
}

/* Narrows `rect` to the pixels that a box may cover, and returns a bound on its size in pixels
 * that is tight for small boxes. Returns -1 if no pixel is left. */
COP_INLINE double narrow_to(const cop_screen *screen, const cop_camera *camera, const box *node,
                            cop_rect *rect) {
  const double slack = 1e-3; /* pixels, for rounding errors */
  double centre[3] = {screen->rows[0][3], screen->rows[1][3], screen->rows[2][3]};
  double half[3];
  double reach = 0;
  for (int a = 0; a < 3; ++a) {
    const double middle = 0.5 * (node->ends[a][0] + node->ends[a][1]);
    half[a] = 0.5 * fabs(node->ends[a][1] - node->ends[a][0]);
    for (int k = 0; k < 3; ++k) {
      centre[k] += screen->rows[k][a] * middle;
    }
    reach += fabs(screen->rows[2][a]) * half[a];
  }
  if (!(centre[2] > reach)) {
    double bounds[6];
    sort_ends(node, bounds);
    return centre[2] + reach > 0 && cop_camera_sees(camera, bounds) ? INFINITY : -1;
  }
  const double scale = 1 / centre[2];
  const double nearest = 1 / (centre[2] - reach);
  double longest = 0;
  for (int k = 0; k < 2; ++k) {
    const double at = centre[k] * scale;
    double radius = 0;
    for (int a = 0; a < 3; ++a) {
      const double length = fabs(screen->rows[k][a] - at * screen->rows[2][a]) * half[a];
      radius += length;
      longest = length > longest ? length : longest;
    }
    const double low = at - radius * nearest - slack;
    const double high = at + radius * nearest + slack;
    if (!(low < rect->to[k] && high >= rect->from[k])) {
      return -1;
    }
    rect->from[k] = low > rect->from[k] ? (int)low + 1 : rect->from[k];
    rect->to[k] = high < rect->to[k] ? (int)high + 1 : rect->to[k];
    if (rect->from[k] >= rect->to[k]) {
      return -1;
    }
  }
  return 2 * longest * nearest;
}

/* As narrow_to, but also -1 if all of those pixels are drawn. */
COP_INLINE double show_size(const painter *self, const box *node, cop_rect *rect) {
  const double size = narrow_to(self->tile.screen, &self->options->cull.camera, node, rect);
  return size >= 0 && cop_tile_is_open(&self->tile, rect) ? size : -1;
}

/* Whether the eye is on the side of the higher indices of the plane at `cut`. */
COP_INLINE bool is_past(const painter *self, int axis, double cut, const double ends[2]) {
  return (self->eye[axis] - self->eye[3] * cut > 0) == (ends[1] > ends[0]);
}

static void paint_children(painter *self, uint32_t first, const cop_place *parent, const box *whole,
                           const cop_rect *rect);

/* An unmasked node. Its place is needed only if it is opened. */
COP_INLINE void paint_node(painter *self, uint32_t local, bool refined, const box *node,
                           cop_rect rect, const cop_place *parent, int child) {
  const cop_layer *layer = self->layer;
  const double size = show_size(self, node, &rect);
  if (size < 0) {
    return;
  }
  uint32_t color;
  const cop_look look = cop_look_of(layer, self->options, self->tree, local, refined, size, &color);
  if (look == COP_LOOK_AT) {
    double bounds[6];
    sort_ends(node, bounds);
    cop_tile_draw(&self->tile, &rect, bounds, self->flat, color, layer->shown ? 0 : COP_PLAIN);
  } else if (look == COP_LOOK_INTO) {
    const cop_place place = child < 0 ? *parent : cop_place_of_child(self->geometry, parent, child);
    paint_children(self, self->tree->elder[local], &place, node, &rect);
  }
}

/* The planes that split a node along an axis, and its slabs from the nearest to the eye on. */
typedef struct slabs {
  double cuts[4];
  int order[3];
  int count;
} slabs;

COP_INLINE slabs slabs_of(const painter *self, int branch, int axis, const cop_place *parent,
                          const double ends[2]) {
  static const int orders[3][3] = {{0, 1, 2}, {1, 0, 2}, {2, 1, 0}};
  slabs result = {.cuts = {ends[0], ends[1]}, .count = axis == self->flat ? 1 : branch};
  int nearest = 0;
  for (int i = 1; i < result.count; ++i) {
    result.cuts[i] = cop_coordinate(self->geometry, axis, parent->root[axis], parent->level + 1,
                                    (double)(parent->index[axis] * branch + i));
    nearest += is_past(self, axis, result.cuts[i], ends);
  }
  result.cuts[result.count] = ends[1];
  memcpy(result.order, orders[nearest], sizeof result.order);
  return result;
}

/* The digest's sweep has checked these families. */
static void paint_children(painter *self, uint32_t first, const cop_place *parent, const box *whole,
                           const cop_rect *rect) {
  const cop_grid *grid = self->layer->grid;
  const int width = self->geometry->children;
  const uint32_t masked = cop_family_masked(grid, self->tree, first, width);
  const uint32_t refined = cop_family_refined(grid, self->tree, first, width, parent->level + 1);
  slabs s[3];
  for (int a = 0; a < 3; ++a) {
    s[a] = slabs_of(self, grid->lattice.branch, a, parent, whole->ends[a]);
  }
  for (int k = 0; k < s[2].count; ++k) {
    for (int j = 0; j < s[1].count; ++j) {
      for (int i = 0; i < s[0].count; ++i) {
        const int x = s[0].order[i];
        const int y = s[1].order[j];
        const int z = s[2].order[k];
        const int child = x + s[0].count * (y + s[1].count * z);
        if (!(masked >> child & 1)) {
          const box node = {{{s[0].cuts[x], s[0].cuts[x + 1]},
                             {s[1].cuts[y], s[1].cuts[y + 1]},
                             {s[2].cuts[z], s[2].cuts[z + 1]}}};
          paint_node(self, first + child, refined >> child & 1, &node, *rect, parent, child);
        }
      }
    }
  }
}

static void paint_root(painter *self, const int root[3], const box *node, const cop_rect *rect) {
  const cop_grid *grid = self->layer->grid;
  const cop_place place = {.root = {root[0], root[1], root[2]}};
  self->tree = cop_grid_find(grid, cop_root_number(self->geometry, root));
  if (!self->tree || cop_family_masked(grid, self->tree, 0, 1)) {
    return;
  }
  if (self->upright.shape) {
    cop_upright_draw(&self->upright, self->layer, self->options, self->tree, node->ends,
                     &self->tile);
  } else {
    paint_node(self, 0, cop_family_refined(grid, self->tree, 0, 1, 0), node, *rect, &place, -1);
  }
}

/* Halves a block of roots again and again, the nearer half first. */
static void paint_roots(painter *self, const int from[3], const int to[3], cop_rect rect) {
  const cop_lattice *lattice = &self->geometry->lattice;
  box block;
  int axis = 0;
  for (int a = 0; a < 3; ++a) {
    block.ends[a][0] = lattice->coordinates[a][from[a]];
    block.ends[a][1] = lattice->coordinates[a][a == self->flat ? 0 : to[a]];
    axis = to[a] - from[a] > to[axis] - from[axis] ? a : axis;
  }
  if (to[axis] - from[axis] == 1) {
    paint_root(self, from, &block, &rect);
  } else if (show_size(self, &block, &rect) >= 0) {
    const int middle = from[axis] + (to[axis] - from[axis]) / 2;
    const bool past = is_past(self, axis, lattice->coordinates[axis][middle], block.ends[axis]);
    for (int turn = 0; turn < 2; ++turn) {
      int ends[2][3] = {{from[0], from[1], from[2]}, {to[0], to[1], to[2]}};
      ends[turn == past][axis] = middle;
      paint_roots(self, ends[0], ends[1], rect);
    }
  }
}

static void paint_tile(painter *self, const cop_layer *layers, const cop_geometry *geometries,
                       int layer_count) {
  cop_tile *tile = &self->tile;
  for (int y = 0; y < tile->rect.to[1] - tile->rect.from[1]; ++y) {
    memset(tile->texels + (int64_t)y * tile->stride, 0,
           (tile->rect.to[0] - tile->rect.from[0]) * sizeof(cop_texel));
  }
  for (int l = 0; l < layer_count; ++l) {
    if (layers[l].grid->tree_count > 0) {
      self->layer = &layers[l];
      self->geometry = &geometries[l];
      self->flat = geometries[l].dimension == 3 ? -1 : geometries[l].axes[2];
      self->upright = cop_upright_of(tile->screen, self->geometry, !layers[l].shown);
      memset(tile->open, 0xff, sizeof tile->open);
      paint_roots(self, (const int[3]){0}, geometries[l].roots, tile->rect);
      tile->used = true;
    }
  }
}

static cop_geometry *geometries_of(cop_context *context, const cop_layer *layers, int count) {
  cop_geometry *geometries = cop_alloc(context, count, sizeof *geometries);
  for (int l = 0; geometries && l < count; ++l) {
    if (layers[l].grid->tree_count > 0) {
      geometries[l] = cop_geometry_of(&layers[l].grid->lattice);
      if (geometries[l].dimension == 1 || !layers[l].digest->samples) {
        cop_fail(context, COP_BAD_INPUT, "A picture needs a 2D or 3D grid with its samples.");
      }
    }
  }
  return geometries;
}

static void find_sole_face(const cop_layer *layers, const cop_geometry *geometries, int count,
                           cop_picture *picture) {
  for (int l = 0; l < count; ++l) {
    if (layers[l].grid->tree_count == 0) {
      continue;
    }
    const int flat = geometries[l].axes[2];
    const uint32_t face = 1 + flat + (layers[l].shown ? 0 : COP_PLAIN);
    const double plane = geometries[l].lattice.coordinates[flat][0];
    if (geometries[l].dimension == 3 ||
        (picture->sole_face && (picture->sole_face != face || picture->sole_plane != plane))) {
      picture->sole_face = 0;
      return;
    }
    picture->sole_face = face;
    picture->sole_plane = plane;
  }
}

/* Sizes the picture to the pixels that the bounds may cover. False if there are none. */
static bool frame(cop_context *context, const cop_picture_options *options,
                  const cop_screen *screen, cop_picture *picture) {
  const cop_camera *camera = &options->cull.camera;
  const double *b = options->bounds;
  cop_rect rect = {.to = {camera->size[0], camera->size[1]}};
  if (b[0] > b[1] ||
      narrow_to(screen, camera, &(box){{{b[0], b[1]}, {b[2], b[3]}, {b[4], b[5]}}}, &rect) < 0 ||
      !cop_reserve(context, &picture->texels, &picture->capacity,
                   (int64_t)(rect.to[0] - rect.from[0]) * (rect.to[1] - rect.from[1]),
                   sizeof(cop_texel))) {
    return false;
  }
  for (int k = 0; k < 2; ++k) {
    picture->origin[k] = rect.from[k];
    picture->size[k] = rect.to[k] - rect.from[k];
  }
  return true;
}

static cop_tile tile_of(const cop_picture *picture, const cop_screen *screen, int x, int y) {
  const int corner[2] = {x, y};
  cop_tile tile = {.screen = screen,
                   .texels = picture->texels + (int64_t)y * picture->size[0] + x,
                   .stride = picture->size[0]};
  for (int k = 0; k < 2; ++k) {
    const int left = picture->size[k] - corner[k];
    tile.rect.from[k] = picture->origin[k] + corner[k];
    tile.rect.to[k] = tile.rect.from[k] + (left < COP_TILE ? left : COP_TILE);
  }
  return tile;
}

cop_status cop_picture_draw(cop_context *context, const cop_layer *layers, int layer_count,
                            const cop_picture_options *options, cop_picture *picture) {
  const cop_camera *camera = &options->cull.camera;
  *picture = (cop_picture){.texels = picture->texels, .capacity = picture->capacity};
  cop_geometry *geometries = geometries_of(context, layers, layer_count);
  cop_screen screen;
  if (cop_camera_check(context, camera) && cop_screen_of(camera, options->edge_width, &screen) &&
      frame(context, options, &screen, picture)) {
    double eye[4];
    cop_camera_eye(camera, eye);
    bool cut = false;
#pragma omp parallel for collapse(2) schedule(dynamic) reduction(||                                \
                                                                 : cut)                            \
    num_threads(cop_threads(context))
    for (int y = 0; y < picture->size[1]; y += COP_TILE) {
      for (int x = 0; x < picture->size[0]; x += COP_TILE) {
        painter self = {.options = options, .eye = eye, .tile = tile_of(picture, &screen, x, y)};
        paint_tile(&self, layers, geometries, layer_count);
        cut = cut || self.tile.cut;
      }
    }
    picture->cut = cut;
    if (options->edge_width <= 0) {
      find_sole_face(layers, geometries, layer_count, picture);
    }
  }
  free(geometries);
  return context->status;
}

void cop_picture_free(cop_picture *picture) {
  free(picture->texels);
  *picture = (cop_picture){0};
}
