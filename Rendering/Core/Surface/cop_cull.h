/* The faces that a camera needs (Dubois and Lekien 2019, section 3.2). */
#ifndef COP_CULL_H
#define COP_CULL_H

#include "Surface/cop_faces.h"
#include "View/cop_camera.h"

COP_BEGIN_DECLS

typedef struct cop_cull {
  cop_camera camera;
  double threshold; /* a node smaller than this many pixels acts as a leaf */
  double margin;    /* pixels around the view that count as in it, for wide lines */
  bool merge;       /* a uniform node acts as a leaf */
  bool all_around;  /* keep what is outside the view */
  bool opaque;      /* leave out back faces, unless the surface may be open */
  /* If set, faces are cut to this box. It lacks its upper sides, so neighbours share no face. */
  const double *box;
} cop_cull;

/* Creates `faces`, as cop_faces_find does. */
cop_status cop_cull_faces(cop_context *context, const cop_face_piece *pieces, int piece_count,
                          const cop_cull *cull, cop_faces *faces);

COP_END_DECLS
#endif
