#include "ADR/cop_adr_cameras.h"

#include "ADR/cop_means.h"
#include "Grid/cop_box.h"
#include "Grid/cop_memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double length_of(const double vector[3]) {
  return hypot(hypot(vector[0], vector[1]), vector[2]);
}

static void find_direction(const double whole[6], const cop_adr_camera *camera, double towards[3]) {
  int flat = -1;
  for (int axis = 0; axis < 3; ++axis) {
    flat = whole[2 * axis] == whole[2 * axis + 1] ? axis : flat;
    towards[axis] = camera->focal_point[axis] - (whole[2 * axis] + whole[2 * axis + 1]) / 2;
  }
  if (flat >= 0 || length_of(towards) < 0.01 * camera->parallel_scale) {
    memset(towards, 0, 3 * sizeof *towards);
    towards[flat < 0 ? 2 : flat] = 1;
  }
}

static void aim(const cop_adr_camera_options *options, const double whole[6],
                cop_adr_camera *camera) {
  double size[3];
  for (int axis = 0; axis < 3; ++axis) {
    size[axis] = camera->bounds[2 * axis + 1] - camera->bounds[2 * axis];
    camera->focal_point[axis] = camera->bounds[2 * axis] + size[axis] / 2;
  }
  camera->parallel_scale = length_of(size) / 2;
  double towards[3];
  memcpy(towards, options->direction, sizeof towards);
  if (length_of(towards) == 0) {
    find_direction(whole, camera, towards);
  }
  const double length = length_of(towards);
  const double angle = (options->view_angle ? options->view_angle : 30) * M_PI / 360;
  const int up = fabs(towards[2]) > 0.9 * length ? 1 : 2;
  const double rise = towards[up] / length;
  for (int axis = 0; axis < 3; ++axis) {
    const double unit = towards[axis] / length;
    camera->position[axis] = camera->focal_point[axis] + unit * camera->parallel_scale / sin(angle);
    camera->view_up[axis] = ((axis == up) - rise * unit) / sqrt(1 - rise * rise);
  }
}

static int by_size(const void *a, const void *b) {
  const cop_adr_camera *first = a;
  const cop_adr_camera *second = b;
  int side = 0;
  while (side < 5 && first->bounds[side] == second->bounds[side]) {
    ++side;
  }
  return first->leaves != second->leaves
             ? (first->leaves < second->leaves) - (first->leaves > second->leaves)
             : (first->bounds[side] > second->bounds[side]) -
                   (first->bounds[side] < second->bounds[side]);
}

static int *cluster(cop_context *context, const cop_adr_leaves *leaves, const int *order, int count,
                    int k, uint64_t seed) {
  double(*centres)[3] = cop_alloc(context, count, sizeof *centres);
  for (int o = 0; centres && o < count; ++o) {
    const cop_adr_leaf leaf = cop_adr_leaf_get(leaves, order[o]);
    for (int axis = 0; axis < 3; ++axis) {
      centres[o][axis] = (leaf.bounds[2 * axis] + leaf.bounds[2 * axis + 1]) / 2;
    }
  }
  int *members = centres ? cop_means_cluster(context, centres, count, k, seed) : NULL;
  free(centres);
  return members;
}

static bool check(cop_context *context, const cop_adr_camera_options *options) {
  if (options->clusters < 1) {
    cop_fail(context, COP_BAD_INPUT, "There are %d clusters; there must be 1 or more.",
             options->clusters);
  } else if (!(options->view_angle >= 0 && options->view_angle < 180)) {
    cop_fail(context, COP_BAD_INPUT, "The view angle is %g; it must be below 180 degrees.",
             options->view_angle);
  } else if (!isfinite(length_of(options->direction))) {
    cop_fail(context, COP_BAD_INPUT, "The cameras' direction is not finite.");
  }
  return cop_ok(context);
}

cop_status cop_adr_cameras(cop_context *context, const cop_adr_leaves *leaves,
                           const cop_adr_camera_options *options, cop_adr_camera *cameras,
                           int *count) {
  int chosen = 0;
  int *order = check(context, options)
                   ? cop_adr_leaves_in_order(context, leaves, options->min_priority, NULL, &chosen)
                   : NULL;
  const int k = chosen < options->clusters ? chosen : options->clusters;
  int *members = order && k > 0 ? cluster(context, leaves, order, chosen, k, options->seed) : NULL;
  *count = 0;
  if (members && cop_ok(context)) {
    double whole[6] = COP_NO_BOUNDS;
    for (int leaf = 0; leaf < cop_adr_leaf_count(leaves); ++leaf) {
      cop_box_widen(whole, cop_adr_leaf_get(leaves, leaf).bounds);
    }
    for (int c = 0; c < k; ++c) {
      cameras[c] = (cop_adr_camera){.bounds = COP_NO_BOUNDS};
    }
    for (int o = 0; o < chosen; ++o) {
      cop_box_widen(cameras[members[o]].bounds, cop_adr_leaf_get(leaves, order[o]).bounds);
      ++cameras[members[o]].leaves;
    }
    qsort(cameras, k, sizeof *cameras, by_size);
    for (; *count < k && cameras[*count].leaves > 0; ++*count) {
      aim(options, whole, &cameras[*count]);
    }
  }
  free(members);
  free(order);
  return context->status;
}
