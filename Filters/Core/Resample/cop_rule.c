#include "Resample/cop_rule.h"

void cop_rule_locate(const cop_rule *rule, const cop_summary *summary, cop_verdict *verdict) {
  const cop_resample_options *options = &rule->options;
  const cop_frame *frame = &rule->bins->frame;
  const cop_place place = cop_code_place(frame, verdict->code);
  if (verdict->overlap == COP_PARTLY_INSIDE) {
    verdict->overlap = cop_box_overlap(options->region, &frame->geometry, &place);
  }
  if (options->error) {
    double bounds[6];
    cop_place_bounds(&frame->geometry, &place, bounds);
    verdict->error =
        cop_greater(options->error(options->error_user, summary, bounds, place.level), 0);
  }
}

static void find_roots(cop_context *context, const cop_rule *rule, const cop_bin *bin,
                       uint64_t code, cop_candidates *roots) {
  const cop_frame *frame = &rule->bins->frame;
  const int level = cop_code_level(frame, code);
  const cop_place place = cop_code_place(frame, code);
  if (!cop_rule_reaches(rule, bin) || cop_root_number(&frame->geometry, place.root) < 0) {
    return;
  }
  if (level == frame->root_level) {
    const cop_verdict above = {.priority = INFINITY,
                               .depth = -1,
                               .overlap = rule->options.region ? COP_PARTLY_INSIDE : COP_OUTSIDE};
    const cop_verdict verdict =
        cop_rule_judge(rule, &above, code, &bin->summary, cop_deviations_of(rule, &bin->summary));
    (void)cop_candidates_add(context, roots, bin, &verdict);
    return;
  }
  cop_bin room[COP_BIN_CHILDREN];
  const cop_bin *children = cop_bin_children(rule->bins, bin, level, room);
  for (int c = 0; c < frame->geometry.children && cop_ok(context); ++c) {
    find_roots(context, rule, &children[c], cop_code_child(frame, code, c), roots);
  }
}

bool cop_rule_roots(cop_context *context, const cop_rule *rule, cop_candidates *roots) {
  find_roots(context, rule, rule->bins->top, COP_TOP_CODE, roots);
  return cop_ok(context);
}
