/* A picture of LIC, which is computed at the rays' samples and only where they show. */
#ifndef COP_LIC_CAST_H
#define COP_LIC_CAST_H

#include "LIC/cop_bricks.h"
#include "LIC/cop_lic.h"
#include "Volume/cop_cast.h"

COP_BEGIN_DECLS

typedef struct cop_lic_look {
  cop_lic_options lic;
  const cop_transfer *transfer; /* of the flow's colour; its unit distance is not used */
  cop_range band;               /* what shows of the flow's band */
  double slowest;               /* what shows of the speed, as a fraction of the greatest */
  double density;               /* the optical depth of a streak's core, per grain of noise */
  double sample_spacing;        /* along a ray, in grains */
  double line_tolerance;        /* in grains; see cop_sheaf.h */
} cop_lic_look;

/* Collective. As cop_cast; `counts` has the samples in bricks that show as its crossings. */
cop_status cop_lic_cast(cop_context *context, const cop_bricks *bricks, const cop_lic_look *look,
                        const cop_camera *camera, const cop_window *window, int finisher,
                        cop_shot *frame, cop_cast_counts *counts);

COP_END_DECLS
#endif
