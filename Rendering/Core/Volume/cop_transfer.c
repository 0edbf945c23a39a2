#include "Volume/cop_transfer.h"

#include <float.h>

enum { STEPS = COP_ENTRIES - 3 };

static double unwarp(const cop_transfer *transfer, double warped) {
  if (!transfer->logarithmic) {
    return warped;
  }
  const int64_t bits = (int64_t)fabs(warped);
  double value = 0;
  memcpy(&value, &bits, sizeof value);
  return copysign(value, warped);
}

static double value_of(const cop_transfer *transfer, int entry) {
  const double least = transfer->least;
  const double most = transfer->most;
  if (entry == 0 || entry == COP_ENTRIES - 1) {
    return entry == 0 ? nextafter(least, -INFINITY) : nextafter(most, INFINITY);
  }
  if (entry == 1 || entry == STEPS + 1 || transfer->scale == 0) {
    return entry == 1 ? least : most;
  }
  return fmin(fmax(unwarp(transfer, transfer->start + (entry - 1) / transfer->scale), least), most);
}

static float within_unit(double value) {
  return value > 0 ? (float)fmin(value, 1) : 0;
}

bool cop_transfer_fill(cop_context *context, cop_range range, bool logarithmic,
                       double unit_distance, cop_transfer_fn function, void *user,
                       cop_transfer *transfer) {
  const double solid = 1e12;
  if (!(range.least <= range.most) || !isfinite(range.most - range.least)) {
    cop_fail(context, COP_BAD_INPUT, "The transfer function's range, %g to %g, is not finite.",
             range.least, range.most);
  } else if (!(unit_distance > 0)) {
    cop_fail(context, COP_BAD_INPUT, "The opacity's unit distance is %g; it must be above 0.",
             unit_distance);
  }
  if (!cop_ok(context)) {
    return false;
  }
  transfer->logarithmic = logarithmic && (range.least > 0 || range.most < 0);
  transfer->least = range.least;
  transfer->most = range.most;
  transfer->start = cop_transfer_warp(transfer, range.least);
  const double width = cop_transfer_warp(transfer, range.most) - transfer->start;
  transfer->scale = width > STEPS * DBL_MIN ? STEPS / width : 0;
  transfer->unit_distance = unit_distance;
  transfer->shown_before[0] = 0;
  for (int e = 0; e < COP_ENTRIES; ++e) {
    double colour[4] = {0};
    function(user, value_of(transfer, e), colour);
    const float opacity = within_unit(colour[3]);
    transfer->entries[e] =
        (cop_entry){{within_unit(colour[0]), within_unit(colour[1]), within_unit(colour[2])},
                    opacity,
                    (float)(opacity < 1 ? -log1p(-(double)opacity) : solid)};
    transfer->shown_before[e + 1] = transfer->shown_before[e] + (opacity > 0);
  }
  return true;
}
