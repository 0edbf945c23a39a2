/* Contouring a fixture, and comparing the mesh with that of the dual oracle. */
#ifndef CONTOUR_CHECK_H
#define CONTOUR_CHECK_H

#include "testing.h"

#include "Contour/cop_contour.h"

typedef struct request {
  const cop_field *field; /* the fixture's `value` if NULL */
  int component;
  int threads;
  cop_contour_options options;
  const cop_field *fields;
} request;

cop_context try_contour(const fixture *self, const request *ask, cop_mesh *mesh);

/* The same, for what must succeed. */
cop_mesh contour(const fixture *self, const request *ask);

/* The normal of a triangle, as long as twice its area. */
void area_of(const cop_mesh *mesh, int64_t triangle, double area[3]);

/* The points, edges, cells and fields of the contour at one isovalue. */
void check_against_oracle(const fixture *self, const request *ask);

#endif
