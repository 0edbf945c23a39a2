/* Which blocks are reduced, and where each goes. Every rank comes to the same result. */
#ifndef COP_DECIDE_H
#define COP_DECIDE_H

#include "Triage/cop_triage.h"

/* From each row's score, cost, bytes and home, sets `reduced` and `rank`, and the percentage. */
void cop_triage_decide(cop_context *context, const cop_triage_options *options,
                       cop_triage_table *table);

#endif
