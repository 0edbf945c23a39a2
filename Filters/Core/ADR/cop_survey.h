/* Measuring nodes, where the samples lie.
 *
 * A node is summed depth first, so only the states on one path exist at a time. A node that no
 * other rank reaches into is finished at once. For the rest, each rank sends its state to the rank
 * that the node's code selects. */
#ifndef COP_SURVEY_H
#define COP_SURVEY_H

#include "ADR/cop_portion.h"

/* All zero if this rank has no samples in the node, or is not alone in it. */
typedef struct cop_finding {
  int64_t count;
  double measure;
  const struct cop_finding *children; /* NULL if they are all zero, or cannot matter */
} cop_finding;

typedef struct cop_surveyor cop_surveyor;

typedef struct cop_survey {
  cop_context *context;
  const cop_stock *stock;
  const cop_gauge *gauge;
  cop_span *spans;         /* of all ranks */
  cop_surveyor *surveyors; /* one for each thread */
  cop_records settled;     /* code, count and measure of the shared nodes that this rank merged */
} cop_survey;

/* Collective. Free the survey in either case. */
bool cop_survey_create(cop_context *context, const cop_stock *stock, const cop_gauge *gauge,
                       cop_survey *survey);
void cop_survey_free(cop_survey *survey);

/* Collective. Measures each of the nodes, and all that lie under them down to level `until`. The
 * children of the findings last as long as the survey. */
bool cop_survey_nodes(cop_survey *survey, const uint64_t *codes, int64_t count, int until,
                      cop_finding *findings);

/* What this rank merged for a node in the last call. */
cop_finding cop_survey_settled(const cop_survey *survey, uint64_t code);

/* Whether a measure passes an absolute threshold. */
COP_INLINE bool cop_adr_exceeds(const cop_adr_options *options, double threshold, double measure) {
  return options->below ? measure < threshold : measure > threshold;
}

/* Whether a node at or below the roots is to be refined. */
COP_INLINE bool cop_adr_passes(const cop_adr_options *options, double threshold, int64_t count,
                               double measure) {
  return count > 0 && count >= options->min_samples && cop_adr_exceeds(options, threshold, measure);
}

#endif
