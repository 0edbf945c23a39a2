#include "LIC/cop_solid.h"

/* A plane that no point is near. */
#define FAR 1e9F

const cop_form COP_FORMS[4] = {
    [COP_KIND_BRICK] = {.corners = {{0, 0, 0},
                                    {1, 0, 0},
                                    {0, 1, 0},
                                    {1, 1, 0},
                                    {0, 0, 1},
                                    {1, 0, 1},
                                    {0, 1, 1},
                                    {1, 1, 1}},
                        .centre = {0.5F, 0.5F, 0.5F},
                        .planes = {{{1, -1, 0, 0}, {0, 0, 1, -1}, {0}, {0, 1, 0, 1}},
                                   {{0}, {0}, {1, -1}, {0, 1, FAR, FAR}}},
                        .faces = {{0, 2, 6, 4},
                                  {1, 3, 7, 5},
                                  {0, 1, 5, 4},
                                  {2, 3, 7, 6},
                                  {0, 1, 3, 2},
                                  {4, 5, 7, 6}},
                        .corner_count = 8,
                        .face_count = 6,
                        .volume = 1},
    [COP_KIND_TETRA] = {.corners = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                        .centre = {0.25F, 0.25F, 0.25F},
                        .planes = {{{1, 0, 0, -1}, {0, 1, 0, -1}, {0, 0, 1, -1}, {0, 0, 0, 1}},
                                   {{0}, {0}, {0}, {FAR, FAR, FAR, FAR}}},
                        .faces = {{0, 2, 3, 3}, {0, 1, 3, 3}, {0, 1, 2, 2}, {1, 2, 3, 3}},
                        .corner_count = 4,
                        .face_count = 4,
                        .volume = 1.0F / 6},
    [COP_KIND_WEDGE] =
        {.corners = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
         .centre = {1.0F / 3, 1.0F / 3, 0.5F},
         .planes = {{{1, 0, -1, 0}, {0, 1, -1, 0}, {0, 0, 0, 1}, {0, 0, 1, 0}},
                    {{0}, {0}, {-1}, {1, FAR, FAR, FAR}}},
         .faces = {{0, 2, 5, 3}, {0, 1, 4, 3}, {1, 2, 5, 4}, {0, 1, 2, 2}, {3, 4, 5, 5}},
         .corner_count = 6,
         .face_count = 5,
         .volume = 0.5F},
    [COP_KIND_PYRAMID] = {
        .corners = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}},
        .centre = {0.375F, 0.375F, 0.25F},
        .planes = {{{1, -1, 0, 0}, {0, 0, 1, -1}, {0, -1, 0, -1}, {0, 1, 0, 1}},
                   {{0}, {0}, {1}, {0, FAR, FAR, FAR}}},
        .faces = {{0, 3, 4, 4}, {1, 2, 4, 4}, {0, 1, 4, 4}, {3, 2, 4, 4}, {0, 1, 2, 3}},
        .corner_count = 5,
        .face_count = 5,
        .volume = 1.0F / 3}};

bool cop_solid_find(const cop_solid *solid, const double point[3], cop_v4 *at, int *face) {
  const cop_v4 goal = {(float)(point[0] - solid->base[0]), (float)(point[1] - solid->base[1]),
                       (float)(point[2] - solid->base[2]), 0};
  for (int round = 0; round < 10; ++round) {
    float volume;
    const cop_v4 miss = goal - cop_terms_at(solid->kind, solid->place, *at);
    cop_v4 change = cop_solid_solve(solid, *at, miss, &volume);
    change *= 1 / volume;
    const float size = cop_v4_dot(change, change);
    if (!(size < INFINITY)) {
      break;
    }
    *at += change;
    const float depth = cop_form_depth(&COP_FORMS[solid->kind], *at, face);
    if (size < 1e-5F || depth < (round == 0 ? -2.0F : -0.5F)) {
      return depth > -1e-4F;
    }
  }
  *face = -1;
  return false;
}

void cop_solid_position(const cop_solid *solid, cop_v4 at, double point[3]) {
  const cop_v4 offset = cop_terms_at(solid->kind, solid->place, at);
  for (int axis = 0; axis < 3; ++axis) {
    point[axis] = solid->base[axis] + offset[axis];
  }
}

void cop_solid_beyond(const cop_solid *solid, cop_v4 at, int face, double point[3]) {
  const cop_v4 *planes = COP_FORMS[solid->kind].planes[face / 4];
  const cop_v4 inward = {planes[0][face % 4], planes[1][face % 4], planes[2][face % 4], 0};
  cop_solid_position(solid, at - inward * 2e-3F, point);
}
