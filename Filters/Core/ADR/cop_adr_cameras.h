/* Cameras on the clusters of a priority tree's deepest leaves (Nouanesengsy et al. 2014, figure
 * 13).
 */
#ifndef COP_ADR_CAMERAS_H
#define COP_ADR_CAMERAS_H

#include "ADR/cop_adr_leaves.h"

COP_BEGIN_DECLS

typedef struct cop_adr_camera_options {
  int min_priority; /* -1 is the highest that the tree has */
  int clusters;
  uint64_t seed;
  double view_angle; /* in degrees; 0 means 30 */
  /* From a cluster towards its camera. If zero, outwards from the middle of all leaves, or across
   * the plane of a 2D tree. */
  double direction[3];
} cop_adr_camera_options;

/* It sees all of the sphere around `bounds`. */
typedef struct cop_adr_camera {
  double bounds[6];
  double focal_point[3];
  double position[3];
  double view_up[3];
  double parallel_scale;
  int64_t leaves;
} cop_adr_camera;

/* Clusters the leaves' centres by k-means, the best of several seeded k-means++ starts. `cameras`
 * has room for the lesser of the clusters and the leaves. There are fewer if leaves are; the
 * largest cluster comes first.
 */
cop_status cop_adr_cameras(cop_context *context, const cop_adr_leaves *leaves,
                           const cop_adr_camera_options *options, cop_adr_camera *cameras,
                           int *count);

COP_END_DECLS
#endif
