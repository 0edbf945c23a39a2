#include "Contour/cop_cases.h"

#include <string.h>

enum { EDGE_NUMBERS = 24, NONE = -1 };

static int edge_between(int a, int b) {
  return cop_bits_lowest(a ^ b) * 8 + (a & b);
}

/* Bit 2 axis + side stands for each of the two faces that hold an edge. */
static unsigned faces_of(int edge) {
  unsigned faces = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (axis != cop_edge_axis(edge)) {
      faces |= 1U << (2 * axis + (cop_edge_start(edge) >> axis & 1));
    }
  }
  return faces;
}

/* Going anticlockwise round a face, seen from outside, links the edge by which each run of high
 * corners is entered to the edge by which it is left. Returns the number of runs. */
static int cut_face(int signs, int axis, int side, bool mirrored, int next[EDGE_NUMBERS]) {
  const int u = 1 << (axis + (side ? 1 : 2)) % 3;
  const int v = 1 << (axis + (side ? 2 : 1)) % 3;
  const int base = side << axis;
  const int ring[4] = {base, base | u, base | u | v, base | v};
  int runs = 0;
  for (int i = 0; i < 4; ++i) {
    if (signs >> ring[i] & 1 || !(signs >> ring[(i + 1) % 4] & 1)) {
      continue;
    }
    int last = i + 1;
    while (signs >> ring[(last + 1) % 4] & 1) {
      ++last;
    }
    const int in = edge_between(ring[i], ring[(i + 1) % 4]);
    const int out = edge_between(ring[last % 4], ring[(last + 1) % 4]);
    next[mirrored ? out : in] = mirrored ? in : out;
    ++runs;
  }
  return runs;
}

/* A diagonal that lies in a face could be chosen by the cell behind that face too, and four
 * triangles would meet there. So the fan starts where it has the fewest flat triangles, and then
 * the fewest such diagonals. */
static void add_fan(const uint8_t *loop, const unsigned *faces, int length,
                    const double *const *points, cop_case *result) {
  int apex = 0;
  int fewest = INT32_MAX;
  for (int start = 0; start < length && fewest > 0; ++start) {
    int flaws = 0;
    for (int step = 1; step < length - 1; ++step) {
      const int next = (start + step) % length;
      const double *corners[3] = {points[loop[start]], points[loop[next]],
                                  points[loop[(next + 1) % length]]};
      flaws += step > 1 && (faces[start] & faces[next]);
      if (corners[0] != corners[1] && corners[0] != corners[2]) {
        flaws += length * cop_triangle_is_flat(corners[0], corners[1], corners[2]);
      }
    }
    if (flaws < fewest) {
      fewest = flaws;
      apex = start;
    }
  }
  for (int step = 1; step < length - 1; ++step) {
    result->corners[result->corner_count++] = loop[apex];
    result->corners[result->corner_count++] = loop[(apex + step) % length];
    result->corners[result->corner_count++] = loop[(apex + step + 1) % length];
  }
}

cop_case cop_case_merge(const cop_case *regular, const double *const *points) {
  cop_case result = *regular;
  uint8_t loop[COP_MAX_EDGES];
  unsigned faces[COP_MAX_EDGES];
  int length = 0;
  result.corner_count = 0;
  for (int i = 0; i < regular->edge_count; ++i) {
    if (length == 0 || points[i] != points[loop[length - 1]]) {
      loop[length] = (uint8_t)i;
      faces[length++] = 0;
    }
    faces[length - 1] |= faces_of(regular->edges[i]);
    if (regular->loop_ends >> i & 1) {
      if (length > 1 && points[i] == points[loop[0]]) {
        faces[0] |= faces[--length];
      }
      add_fan(loop, faces, length, points, &result);
      length = 0;
    }
  }
  return result;
}

static cop_case derive_triangles(int signs, bool mirrored) {
  double middles[COP_MAX_EDGES][3];
  const double *points[COP_MAX_EDGES];
  cop_case result = {0};
  int next[EDGE_NUMBERS];
  memset(next, NONE, sizeof next);
  for (int face = 0; face < 6; ++face) {
    result.ambiguous |= cut_face(signs, face / 2, face % 2, mirrored, next) > 1;
  }
  for (int start = 0; start < EDGE_NUMBERS; ++start) {
    for (int edge = start; next[edge] != NONE;) {
      const int following = next[edge];
      next[edge] = NONE;
      result.loop_ends |= (following == start) << result.edge_count;
      for (int axis = 0; axis < 3; ++axis) {
        middles[result.edge_count][axis] =
            axis == cop_edge_axis(edge) ? 0.5 : cop_edge_start(edge) >> axis & 1;
      }
      points[result.edge_count] = middles[result.edge_count];
      result.edges[result.edge_count++] = (uint8_t)edge;
      edge = following;
    }
  }
  return cop_case_merge(&result, points);
}

static void add_lone_edge(int edge, cop_case *result) {
  result->corners[result->corner_count++] = result->edge_count;
  result->edges[result->edge_count++] = (uint8_t)edge;
}

/* A square is the bottom face of a cube. */
static cop_case derive_lines(int signs, bool mirrored) {
  cop_case result = {0};
  int next[EDGE_NUMBERS];
  memset(next, NONE, sizeof next);
  (void)cut_face(signs, 2, 0, mirrored, next);
  for (int edge = 0; edge < EDGE_NUMBERS; ++edge) {
    if (next[edge] != NONE) {
      add_lone_edge(edge, &result);
      add_lone_edge(next[edge], &result);
    }
  }
  return result;
}

static cop_case derive_vertex(int signs) {
  cop_case result = {0};
  if (signs == 1 || signs == 2) {
    add_lone_edge(0, &result);
  }
  return result;
}

void cop_cases_derive(int dimension, bool mirrored, cop_case cases[256]) {
  for (int signs = 0; signs < 1 << (1 << dimension); ++signs) {
    cases[signs] = dimension == 3   ? derive_triangles(signs, mirrored)
                   : dimension == 2 ? derive_lines(signs, mirrored)
                                    : derive_vertex(signs);
  }
}
