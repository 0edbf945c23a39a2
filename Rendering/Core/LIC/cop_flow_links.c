/* The cells of an unstructured block, and which of them share a face. */
#include "Binning/cop_records.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_random.h"
#include "LIC/cop_flow_parts.h"

#include <inttypes.h>
#include <stdlib.h>

static void read_cell(cop_context *context, const cop_part *part, int64_t id, cop_linked *cell) {
  static const cop_kind KINDS[] = {COP_KIND_TETRA, COP_KIND_BRICK, COP_KIND_BRICK, COP_KIND_WEDGE,
                                   COP_KIND_PYRAMID};
  const int type = part->block.types[id];
  *cell = (cop_linked){.beside = {-1, -1, -1, -1, -1, -1}};
  if (!cop_part_shows(part, id)) {
    return;
  }
  if (type < COP_TETRAHEDRON || type > COP_PYRAMID) {
    cop_fail(context, COP_BAD_INPUT, "LIC cannot follow cells of type %d. Tetrahedralize them.",
             type);
    return;
  }
  cop_corners corners;
  cop_samples_corners(&part->block.mesh, id, &corners);
  cell->kind = (uint8_t)KINDS[type - COP_TETRAHEDRON];
  if (corners.count != COP_FORMS[cell->kind].corner_count) {
    cop_fail(context, COP_BAD_INPUT, "Cell %" PRId64 " has %" PRId64 " points; its type has %d.",
             id, corners.count, COP_FORMS[cell->kind].corner_count);
    return;
  }
  for (int c = 0; c < corners.count; ++c) {
    const int from = type == COP_HEXAHEDRON ? c ^ (c >> 1 & 1) : c;
    cell->corners[c] = (int32_t)cop_corner(&part->block.mesh, &corners, from);
  }
}

/* The same for any order of the points. 0 if the face has collapsed, or there is none. */
static uint64_t face_key(const cop_linked *cell, int face) {
  const cop_form *form = &COP_FORMS[cell->kind];
  const int8_t *corners = form->faces[face];
  uint64_t key = 0;
  for (int i = 0; face < form->face_count && i < 3 + (corners[2] != corners[3]); ++i) {
    for (int j = 0; j < i; ++j) {
      if (cell->corners[corners[i]] == cell->corners[corners[j]]) {
        return 0;
      }
    }
    key += cop_hash(0, (uint64_t)cell->corners[corners[i]]);
  }
  return key;
}

/* Faces are given as 6 cell + face. */
static void link_to(cop_linked *cells, uint64_t from, uint64_t to) {
  cop_linked *cell = &cells[from / 6];
  const cop_linked *other = &cells[to / 6];
  const int8_t *mine = COP_FORMS[cell->kind].faces[from % 6];
  const int8_t *theirs = COP_FORMS[other->kind].faces[to % 6];
  int anchors = 0;
  for (int a = 0; a < 3; ++a) {
    int at = 0;
    while (other->corners[theirs[at]] != cell->corners[mine[a + a / 2]]) {
      if (++at == 4) {
        return;
      }
    }
    anchors |= theirs[at] << 3 * a;
  }
  cell->beside[from % 6] = (int32_t)(to / 6);
  cell->anchors[from % 6] = (uint16_t)anchors;
}

void cop_part_link(cop_context *context, cop_part *part) {
  part->cells = cop_alloc(context, part->count, sizeof *part->cells);
  const cop_records faces = {cop_alloc(context, 12 * part->count, sizeof(cop_word)),
                             6 * part->count, 2};
  if (!part->cells || !faces.words) {
    free(faces.words);
    return;
  }
#pragma omp parallel for num_threads(cop_threads(context))
  for (int64_t id = 0; id < part->count; ++id) {
    if (!cop_poll_at(context, id)) {
      continue;
    }
    read_cell(context, part, id, &part->cells[id]);
    for (int64_t face = 6 * id; face < 6 * id + 6; ++face) {
      faces.words[2 * face].bits = face_key(&part->cells[id], (int)(face % 6));
      faces.words[2 * face + 1].bits = (uint64_t)face;
    }
  }
  if (cop_records_sort(context, faces)) {
#pragma omp parallel for num_threads(cop_threads(context))
    for (int64_t at = 1; at < faces.count; ++at) {
      const cop_word *pair = faces.words + 2 * (at - 1);
      if (cop_poll_at(context, at) && pair[0].bits && pair[0].bits == pair[2].bits &&
          (at == 1 || pair[-2].bits != pair[0].bits)) {
        link_to(part->cells, pair[1].bits, pair[3].bits);
        link_to(part->cells, pair[3].bits, pair[1].bits);
      }
    }
  }
  free(faces.words);
}
