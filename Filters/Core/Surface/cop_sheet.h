/* cop_surface for a 1D or 2D grid, where every visible leaf is a face. The leaves are counted and
 * then written in place: a list of faces in between would take longer than the rest. */
#ifndef COP_SHEET_H
#define COP_SHEET_H

#include "Surface/cop_surface.h"

void cop_sheet(cop_context *context, const cop_surface_input *input, const cop_geometry *geometry,
               cop_section *section, cop_array *ids);

#endif
